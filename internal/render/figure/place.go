package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// rank orders labels: those with the fewest good places choose first.
type rank int

const (
	angleRank rank = iota
	loadRank
	nodeRank
	valueRank
	elementRank
	noteRank
)

// tag is a label that has no place yet.
type tag struct {
	math    lang.Math
	size    float64
	rank    rank
	ringed  bool
	spare   bool  // leave it out if none of its spots is free
	anchor  Point // where a leader points, should none of its spots be free
	stretch Point // how far from the anchor, either way, a leader may also point
	spots   []spot
	subject subject // if it is a node, a member or a force
	// doubt, if set, is the cost of a place from which the label could be taken for another's.
	doubt func(centre Point, f footprint) float64
}

// spot is a candidate place: the label stands just beyond a point, or on it if side is zero.
type spot struct {
	at, side Point
	cost     float64
}

const (
	clearance = 0.9 // the least blank around a label
	ambiguous = 7   // the doubt from which a label needs a leader, or a larger scale
)

var compass = func() (directions [16]Point) {
	for i := range directions {
		directions[i] = heading(float64(i) * math.Pi / 8)
	}
	return directions
}()

// spotsAround returns spots all around p, the cheapest on the side of preferred.
func spotsAround(p Point, radius float64, preferred Point) []spot {
	spots := make([]spot, len(compass))
	for i, side := range compass {
		spots[i] = spot{p.step(side, radius), side, 1.5*(1-side.dot(preferred)) + 0.4*float64(i%2)}
	}
	return spots
}

// spotsBeside returns spots on both sides of ab, the cheapest midway on the side of preferred.
func spotsBeside(a, b Point, reach float64, preferred Point) []spot {
	side := b.sub(a).unit().normal().facing(preferred)
	spots := make([]spot, 0, 18)
	for _, t := range [...]float64{0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8} {
		p, cost := a.towards(b, t), 16*math.Abs(t-0.5)
		spots = append(spots, spot{p.step(side, reach), side, cost}, spot{p.step(side, -reach), side.neg(), cost + 1.5})
	}
	return spots
}

// label queues a label, to be placed once all that it must avoid is drawn.
func (c *canvas) label(t tag) {
	if t.math != "" {
		c.waiting = append(c.waiting, t)
	}
}

func (c *canvas) placeLabels() {
	for _, draw := range c.lastly {
		draw()
	}
	c.lastly = nil
	slices.SortStableFunc(c.waiting, func(a, b tag) int { return cmp.Compare(a.rank, b.rank) })
	for _, t := range c.waiting {
		c.place(t)
	}
	c.waiting = c.waiting[:0]
}

// footprint is the room that a label takes around its centre.
type footprint struct {
	half   Point
	round  bool
	origin Point // of its baseline, from its centre
}

func (c *canvas) measure(t tag) footprint {
	box := typeset.Measure(t.math, t.size, c.scene.Language)
	height := max(box.Height, 0.5*t.size)
	f := footprint{half: Point{box.Width / 2, (height + box.Depth) / 2}}
	f.origin = Point{-f.half.X, box.Depth - f.half.Y}
	if t.ringed {
		if radius := f.half.length() + 1; radius < 8 {
			radius = max(radius, 5.4)
			f.half, f.round = Point{radius, radius}, true
		} else {
			f.half = f.half.add(Point{2.2, 2.2})
		}
	}
	return f
}

// reach returns how far the footprint extends from its centre in a direction.
func (f footprint) reach(side Point) float64 {
	if f.round {
		return f.half.X
	}
	return math.Abs(side.X)*f.half.X + math.Abs(side.Y)*f.half.Y
}

func (f footprint) at(centre Point) rect { return around(centre, f.half.X, f.half.Y) }

func (c *canvas) fits(f footprint, centre Point) bool {
	if !f.round {
		return c.ink.count(f.at(centre).grown(clearance)) == 0
	}
	r := f.half.X + clearance
	return c.ink.count(around(centre, 0.8*r, 0.8*r)) == 0 &&
		c.ink.count(around(centre, r, 0.55*r)) == 0 && c.ink.count(around(centre, 0.55*r, r)) == 0
}

// place writes a label at its cheapest free spot, if need be a little smaller, or else
// further off with a leader.
func (c *canvas) place(t tag) {
	f, paths := c.measure(t), len(c.scene.Paths)
	centre, found := c.search(t, f)
	if !found && t.spare {
		return
	}
	if !found {
		c.strain++
	}
	if !found && t.size > tinySize {
		small := t
		small.size = tinySize
		centre, found = c.search(small, c.measure(small))
		if found {
			t, f = small, c.measure(small)
		}
	}
	if !found {
		if c.scene.crowded {
			return
		}
		c.strain++
		centre = c.lead(t, f)
	} else if t.stretch != (Point{}) && t.doubt != nil && t.doubt(centre, f) > ambiguous {
		c.strain++
		c.tie(t, f, centre)
	}
	if t.subject.sort != 0 {
		c.scene.names = append(c.scene.names, naming{t.subject, len(c.scene.Labels), len(c.scene.Paths) > paths})
	}
	c.write(t, f, centre)
}

// tie draws a short leader from a label to its member, unless another label is in the way.
func (c *canvas) tie(t tag, f footprint, centre Point) {
	foot := closest(centre, t.anchor.step(t.stretch, -1.8), t.anchor.step(t.stretch, 1.8))
	foot = foot.step(t.stretch.unit().facing(t.anchor.sub(foot)), 6) // slanted, to be long enough to see
	end := f.at(centre).grown(0.8).nearest(foot)
	if f.round {
		end = centre.step(foot.sub(centre).unit(), f.half.X+0.3)
	}
	if !c.crossesLabel(foot, end) {
		c.drawLeader(foot, end)
	}
}

func (c *canvas) drawLeader(subject, label Point) {
	c.line(hairline, subject, label)
	c.circle(solid, subject, 0.8)
}

func (c *canvas) crossesLabel(a, b Point) bool {
	return slices.ContainsFunc(c.written, func(r rect) bool { return r.touches(a, b, clearance) })
}

// search returns the centre of a label at its cheapest free spot.
func (c *canvas) search(t tag, f footprint) (best Point, found bool) {
	lowest := math.Inf(1)
	for _, gap := range [...]float64{2.2, 3.6, 6, 9} {
		for _, s := range t.spots {
			cost := s.cost + 0.9*gap
			if cost >= lowest {
				continue
			}
			centre := s.at.step(s.side, f.reach(s.side)+gap)
			if !c.fits(f, centre) {
				continue
			}
			cost += 0.035 * c.ink.count(f.at(centre).grown(3.5))
			if t.doubt != nil && cost < lowest {
				cost += t.doubt(centre, f)
			}
			if cost < lowest && !c.scene.crowded && c.strays(t.subject, centre) {
				cost += 20
			}
			if cost < lowest {
				best, lowest, found = centre, cost, true
			}
		}
	}
	return best, found
}

// strays reports whether a label would be nearer to another member, force, dimension or angle than to its own.
func (c *canvas) strays(own subject, centre Point) bool {
	if own.sort == 0 || own.sort == aNode {
		return false
	}
	away := distance(centre, own.a, own.b)
	return slices.ContainsFunc(c.waiting, func(t tag) bool {
		return t.subject.sort == own.sort && distance(centre, t.subject.a, t.subject.b) < away-0.01
	})
}

// lead finds a free place further off and draws a leader to it. If there is none it returns
// the anchor, and Collisions will tell.
func (c *canvas) lead(t tag, f footprint) Point {
	anchors := []Point{t.anchor}
	if t.stretch != (Point{}) {
		anchors = append(anchors, t.anchor.add(t.stretch), t.anchor.sub(t.stretch))
	}
	best, lowest := t.anchor, math.Inf(1)
	var leader [2]Point
	for radius := 14.0; radius < min(lowest, 120); radius += 7 {
		for _, anchor := range anchors {
			for _, side := range compass {
				centre := anchor.step(side, radius+f.reach(side))
				if c.ink.count(f.at(centre).grown(2)) > 0 {
					continue
				}
				end := f.at(centre).grown(1).nearest(anchor)
				if c.crossesLabel(anchor, end) {
					continue
				}
				if cost := radius + 0.4*c.ink.along(anchor, end, 1.5) + 0.4*c.ink.count(around(anchor, 5, 5)); cost < lowest {
					best, leader, lowest = centre, [2]Point{anchor, end}, cost
				}
			}
		}
	}
	if best != t.anchor {
		c.drawLeader(leader[0], leader[1])
	}
	return best
}

func (c *canvas) write(t tag, f footprint, centre Point) {
	box := f.at(centre)
	switch {
	case f.round:
		c.circle(Style{Width: 0.45}, centre, f.half.X)
		c.scene.Circles[len(c.scene.Circles)-1].ring = true
	case t.ringed:
		c.box(Style{Width: 0.45}, box)
	}
	c.scene.Labels = append(c.scene.Labels, Label{t.math, t.size, centre.add(f.origin)})
	c.written = append(c.written, box)
	c.ink.rect(box.grown(0.6))
	c.bounds = c.bounds.union(box)
}

// put writes a label at once, just beyond a point, whatever is there.
func (c *canvas) put(m lang.Math, size float64, at, side Point) {
	if m == "" {
		return
	}
	t := tag{math: m, size: size}
	f := c.measure(t)
	c.write(t, f, at.step(side, f.reach(side)+2.2))
}

// caption writes a line under all that is drawn.
func (c *canvas) caption(m lang.Math) {
	c.placeLabels()
	c.put(m, smallSize, Point{c.bounds.centre().X, c.bounds.low.Y - 3}, down)
}
