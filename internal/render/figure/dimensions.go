package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// landmark is a point of an element, at a distance from its first node.
type landmark struct {
	element  int
	distance *algebra.Node
}

// station is a coordinate that a chain of dimensions stops at, with the points that have it.
type station struct {
	at         float64 // on the page
	coordinate *algebra.Node
	points     []Point
}

// chain is the stations along one axis.
type chain struct {
	axis     Point
	stations []station
	// twins coincide with a station only for the present values, so have dimensions of their own.
	twins []station
}

func (c *chain) find(p Point) int {
	return slices.IndexFunc(c.stations, func(s station) bool { return math.Abs(s.at-p.dot(c.axis)) < 1e-6 })
}

func (c *chain) add(w *wording, p Point, coordinate *algebra.Node) {
	fresh := station{p.dot(c.axis), coordinate, []Point{p}}
	same := func(s station) bool { return w.identical(s.coordinate, coordinate) }
	switch i := c.find(p); {
	case i < 0:
		c.stations = append(c.stations, fresh)
	case same(c.stations[i]):
		c.stations[i].points = append(c.stations[i].points, p)
	case !slices.ContainsFunc(c.twins, same):
		c.twins = append(c.twins, fresh)
	}
}

// measure is one dimension: two stations, and the row it is on, counted outward.
type measure struct {
	from, to station
	label    lang.Math
	row      int
}

// dimension shows where every node and load is. It places all labels that wait.
func (d *drawing) dimension() {
	chains := [2]*chain{{axis: right}, {axis: up}}
	if d.straight {
		for n, node := range d.m.Nodes {
			chains[0].add(d.words, d.nodes[n], node.X)
		}
	} else {
		d.locateNodes(chains)
	}
	d.locateLoads(chains)
	d.placeLabels()
	frame := d.bounds
	for _, c := range chains {
		slices.SortFunc(c.stations, func(a, b station) int { return cmp.Compare(a.at, b.at) })
		d.drawChain(c, frame)
	}
}

// locateLoads adds the positions of loads to the chains, or measures them along their member
// if it is inclined.
func (d *drawing) locateLoads(chains [2]*chain) {
	inclined := make([][]*algebra.Node, len(d.rods))
	for _, mark := range d.marked {
		r, e := d.rods[mark.element], d.m.Elements[mark.element]
		if mark.distance.IsZero() {
			continue
		}
		first, _ := e.Ends()
		axis := 0
		if math.Abs(r.direction().Y) > 0.5 {
			axis = 1
		}
		c := chains[axis]
		if !r.direction().upright() || c.find(r.a) < 0 {
			inclined[mark.element] = append(inclined[mark.element], mark.distance)
			continue
		}
		offset := mark.distance
		if r.direction().dot(c.axis) < 0 {
			offset = algebra.Neg(offset)
		}
		c.add(d.words, d.along(d.m, mark.element, d.m.Eval(mark.distance)), algebra.Add(coordinate(d.m.Nodes[first], axis), offset))
	}
	for element, distances := range inclined {
		if len(distances) > 0 {
			d.measureAlong(element, distances)
		}
	}
}

func coordinate(n model.Node, axis int) *algebra.Node { return [...]*algebra.Node{n.X, n.Y}[axis] }

// measureAlong draws a chain of dimensions parallel to an element, from its first node.
func (d *drawing) measureAlong(element int, distances []*algebra.Node) {
	r := d.rods[element]
	slices.SortStableFunc(distances, func(a, b *algebra.Node) int { return cmp.Compare(d.m.Eval(a), d.m.Eval(b)) })
	end := d.along(d.m, element, d.m.Eval(distances[len(distances)-1]))
	var offset Point
	lowest := math.Inf(1)
	for _, reach := range [...]float64{20, -20, 28, -28, 40, -40} {
		shift := d.outerSide(element).times(reach)
		beyond := shift.step(shift.unit(), 4)
		if cost := math.Abs(reach) + 0.5*d.ink.along(r.a.add(beyond), end.add(beyond), 6); cost < lowest {
			offset, lowest = shift, cost
		}
	}
	side := offset.unit()
	witness := func(p Point) { d.line(guide, p.step(side, r.half+2), p.add(offset).step(side, 3)) }
	from, before := r.a, (*algebra.Node)(nil)
	witness(from)
	for _, distance := range distances {
		to := d.along(d.m, element, d.m.Eval(distance))
		if to.near(from) {
			continue
		}
		witness(to)
		d.drawMeasure(from.add(offset), to.add(offset), side, d.words.value(algebra.Sub(distance, before), units.Length))
		d.measured = append(d.measured, []Point{from, to, to.add(offset), from.add(offset)})
		from, before = to, distance
	}
}

// drawMeasure draws a dimension line, labelled on the given side if there is room.
func (d *drawing) drawMeasure(a, b, side Point, label lang.Math) {
	along := b.sub(a).unit()
	d.line(hairline, a, b)
	if b.sub(a).length() > 2.6*slimPointer.length {
		d.head(slimPointer, a, along.neg())
		d.head(slimPointer, b, along)
	} else {
		tick := along.add(along.normal()).times(1.6)
		d.line(fine, a.sub(tick), a.add(tick))
		d.line(fine, b.sub(tick), b.add(tick))
	}
	mid := a.towards(b, 0.5)
	d.label(tag{math: label, size: smallSize, rank: angleRank, anchor: mid, subject: subject{aMeasure, a, b, 0}, spots: []spot{
		{mid, side, 0}, {mid, side.neg(), 5}, {a.towards(b, 0.35), side, 8}, {a.towards(b, 0.65), side, 8},
	}})
}

// measures returns the dimensions of a chain, whose stations are in order.
func (d *drawing) measures(c *chain) []measure {
	between := func(from, to station, row int) (measure, bool) {
		length := d.words.simplify(algebra.Sub(to.coordinate, from.coordinate))
		return measure{from, to, d.words.write(length, units.Length), row}, isSum(length)
	}
	steps, sums := make([]measure, max(0, len(c.stations)-1)), make([]bool, len(c.stations))
	for i := range steps {
		steps[i], sums[i] = between(c.stations[i], c.stations[i+1], 0)
	}
	// A remainder such as L - a reads better as the length that it is part of, on the next row.
	free := 0 // the first station that no such length has covered
	whole := func(i int) (measure, bool) {
		for extra := 1; extra <= 3; extra++ {
			for from := max(free, i-extra); from <= i && from+extra < len(steps); from++ {
				to := from + extra + 1
				if slices.Contains(sums[from:i], true) || slices.Contains(sums[i+1:to], true) {
					continue
				}
				if m, sum := between(c.stations[from], c.stations[to], 1); !sum {
					free = to
					return m, true
				}
			}
		}
		return measure{}, false
	}
	var list, outer []measure
	row := 0
	for i, step := range steps {
		if !d.lengthMatters(step.from.at, step.to.at) {
			continue
		}
		if sums[i] && !d.scene.crowded {
			if m, ok := whole(i); ok {
				outer, row = append(outer, m), 1
				continue
			}
		}
		list = append(list, step)
	}
	list = append(d.mergeRepeats(list), outer...)
	for _, twin := range c.twins {
		if len(c.stations) < 2 {
			break
		}
		row++
		m, _ := between(c.stations[0], twin, row)
		if twin.at-c.stations[0].at < 1 {
			m, _ = between(twin, c.stations[len(c.stations)-1], row)
		}
		list = append(list, m)
	}
	return list
}

// lengthMatters reports whether a stretch needs a dimension, which one that only springs of
// an axial model span does not.
func (d *drawing) lengthMatters(from, to float64) bool {
	if d.m.Kind != model.Axial {
		return true
	}
	mid := (from + to) / 2
	for i, r := range d.rods {
		if d.m.Elements[i].Type != model.Spring && (r.a.X-mid)*(r.b.X-mid) < 0 {
			return true
		}
	}
	return false
}

// mergeRepeats writes a run of equal dimensions too narrow for their labels as one, n × a.
func (d *drawing) mergeRepeats(list []measure) []measure {
	var merged []measure
	for start, end := 0, 0; start < len(list); start = end {
		m := list[start]
		for end++; end < len(list) && list[end].label == m.label && list[end].from.at == list[end-1].to.at; {
			end++
		}
		if end-start < 3 || m.to.at-m.from.at > 2*d.measure(tag{math: m.label, size: smallSize}).half.X+12 {
			merged = append(merged, list[start:end]...)
			continue
		}
		m.to, m.label = list[end-1].to, lang.Math(strconv.Itoa(end-start))+`\times `+m.label
		merged = append(merged, m)
	}
	return merged
}

// drawChain draws a chain outside frame, on the side that its points are nearer to.
func (d *drawing) drawChain(c *chain, frame rect) {
	list := d.measures(c)
	if len(list) == 0 {
		return
	}
	outermost := func(s station, side Point) Point {
		return slices.MaxFunc(s.points, func(p, q Point) int { return cmp.Compare(p.dot(side), q.dot(side)) })
	}
	edge := func(side Point) float64 { return max(frame.low.dot(side), frame.high.dot(side)) }
	travel := func(side Point) (sum float64) {
		for _, s := range c.stations {
			sum += edge(side) - outermost(s, side).dot(side)
		}
		return sum / float64(len(c.stations))
	}
	side, labelSide, level, pitch := down, up, 14.0, 16.0
	if c.axis == up {
		side, level = right, 9
		if travel(left)+4 < travel(right) {
			side = left
		}
		labelSide = side
		for _, m := range list {
			pitch = max(pitch, 2*d.measure(tag{math: m.label, size: smallSize}).half.X+10)
		}
	} else if !d.straight && travel(up)+45 < travel(down) {
		side, level = up, 8
	}
	level += edge(side)
	at := func(s station, row int) Point {
		return c.axis.times(s.at).step(side, level+pitch*float64(row))
	}
	witnessed := map[float64]bool{}
	for _, m := range slices.Backward(list) {
		for _, s := range [...]station{m.from, m.to} {
			if !witnessed[s.at] {
				witnessed[s.at] = true
				d.drawWitness(outermost(s, side), at(s, m.row).step(side, 3), side)
			}
		}
	}
	for _, m := range list {
		d.drawMeasure(at(m.from, m.row), at(m.to, m.row), labelSide, m.label)
	}
	d.placeLabels()
}

// drawWitness draws the thin line from a point out to its dimension, broken around all that
// is in its way.
func (d *drawing) drawWitness(from, to, side Point) {
	const stride, shortest = 2.0, 6.0
	length := to.sub(from).dot(side)
	var runs [][2]float64
	start := 4.0
	for t := start; t < length-shortest; t += stride {
		if d.ink.count(around(from.step(side, t), 1.6, 1.6)) > 0 {
			if t-stride-start >= shortest {
				runs = append(runs, [2]float64{start, t - stride})
			}
			start = t + stride
		}
	}
	for _, run := range append(runs, [2]float64{start, length}) {
		d.line(guide, from.step(side, run[0]), from.step(side, run[1]))
	}
}
