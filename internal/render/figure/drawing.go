package figure

import (
	"math"

	"github.com/gusset/gusset/internal/model"
)

// drawing is a canvas with a model laid out on it.
type drawing struct {
	*canvas
	*layout
	m      *model.Model
	words  *wording
	centre Point
	joints []joint
	bands  []band
	// marked holds the points of members where a load starts, ends or acts.
	marked []landmark
	// measured holds the strips between members and the dimensions along them.
	measured [][]Point
}

// joint is what surrounds a node.
type joint struct {
	star
	elements []int
	rigid    int     // how many beams hold it without a hinge
	half     float64 // of its thickest member
}

// occupant is the kind of thing that takes a sector.
type occupant uint8

const (
	byMember occupant = 1 << iota
	bySupport
	byLoad
	byAny = byMember | bySupport | byLoad
)

// sector is a range of directions around a point in which something is drawn.
type sector struct {
	direction Point
	half      float64 // of its opening
	by        occupant
	depth     float64 // how far a support reaches
}

// star is all the sectors that are taken around a point.
type star []sector

// clearance returns the angle from a direction to the nearest sector of those kinds.
func (s star) clearance(direction Point, kinds occupant) float64 {
	least := math.Pi
	for _, taken := range s {
		if taken.by&kinds != 0 {
			least = min(least, math.Acos(clamp(direction.dot(taken.direction), -1, 1))-taken.half)
		}
	}
	return least
}

// freest returns the direction furthest from all sectors, leaning towards preferred.
func (s star) freest(preferred Point) Point {
	best, highest := preferred, math.Inf(-1)
	for _, direction := range compass {
		if score := s.clearance(direction, byAny) + 0.15*direction.dot(preferred); score > highest+1e-9 {
			best, highest = direction, score
		}
	}
	return best
}

// splits reports whether something lies strictly inside the angle between two directions.
func (s star) splits(from, to Point) bool {
	return s.clearance(from.add(to).unit(), byAny) < math.Abs(turn(from, to))/2-7*degree
}

func (s *star) take(direction Point, half float64, by occupant) {
	*s = append(*s, sector{direction: direction, half: half, by: by})
}

func newDrawing(m *model.Model, plan *layout, words *wording, c *canvas) *drawing {
	d := &drawing{canvas: c, layout: plan, m: m, words: words, joints: make([]joint, len(m.Nodes))}
	d.centre = boundsOf(plan.nodes...).centre()
	total := 0.0
	for _, r := range d.rods {
		total += r.span()
	}
	d.scene.crowded = len(m.Elements) > 120 || len(m.Elements) > 12 && total < 24*float64(len(m.Elements))
	d.chooseThicknesses(total / float64(max(1, len(m.Elements))))
	for i, e := range m.Elements {
		r := d.rods[i]
		first, last := e.Ends()
		d.join(first, i, r.a, r.direction(), e.Type == model.Bending && !e.Hinges[0])
		d.join(last, i, r.b, r.direction().neg(), e.Type == model.Bending && !e.Hinges[1])
		if e.Type == model.Bar3 {
			d.join(e.Nodes[1], i, d.nodes[e.Nodes[1]], r.direction(), false)
			d.joints[e.Nodes[1]].take(r.direction().neg(), 0, byMember)
		}
		d.scene.members = append(d.scene.members, member{e.ID, [2]string{m.Nodes[first].ID, m.Nodes[last].ID}, r.a, r.b, r.half, false})
	}
	return d
}

// join records that an element leaves a node from end, in a direction.
func (d *drawing) join(node, element int, end, direction Point, rigid bool) {
	j := &d.joints[node]
	j.elements = append(j.elements, element)
	j.half = max(j.half, d.rods[element].half)
	if rigid {
		j.rigid++
	}
	offset := end.sub(d.nodes[node])
	if offset.length() > 0.01 {
		j.take(offset.unit(), 0, byMember)
	}
	if offset.length() < 12 {
		j.take(direction, 0, byMember)
	}
}

// outward returns the direction from the middle of the structure to p, or else fallback.
func (d *drawing) outward(p, fallback Point) Point {
	if p.sub(d.centre).length() < 1 {
		return fallback
	}
	return p.sub(d.centre).unit()
}

// outerSide returns the normal of an element that points away from the structure: upward
// where that does not decide.
func (d *drawing) outerSide(element int) Point {
	r := d.rods[element]
	side := r.direction().normal().facing(Point{-0.01, 1})
	if r.a.sub(d.centre).dot(side) < -1 {
		return side.neg()
	}
	return side
}
