package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/units"
)

// A space truss is drawn as a plane one is, from the projections of its nodes. This file has what takes
// the place of dimension lines. The axes pass through the origin, and a dashed path leads from each node
// down to the ground and from there to each horizontal axis, where its coordinate is written.

// mostTraced is the number of nodes beyond which their paths would bury the truss. A table gives the
// coordinates in any case.
const mostTraced = 8

var (
	axisPen  = hairline
	tracePen = Style{Width: 0.4, Stroke: middle, Dash: 1.6}
)

// drawSpaceTruss is Structure for a space truss.
func drawSpaceTruss(m *model.Model, l lang.Language) *Scene {
	v, low, high := viewOf(m), r3.Vec{}, r3.Vec{}
	nodes := nowhere
	for n := range m.Nodes {
		p := m.Place(n)
		low, high = r3.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}, r3.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
		nodes = nodes.union(boundsOf(v.of(p)))
	}
	var axes [model.AboutZ][2]Point // from end to end, in metres
	var extra []Point
	for _, d := range m.Kind.Axes() {
		for end, corner := range [2]r3.Vec{low, high} {
			axes[d][end] = v.of(r3.Scale(r3.Dot(corner, d.Unit()), d.Unit()))
		}
		extra = append(extra, axes[d][:]...)
	}
	traced := len(m.Nodes) <= mostTraced && nodes.union(boundsOf(extra...)).size().length() < 1.8*nodes.size().length()
	if !traced {
		extra = nil
	}
	return drawModel(m, "figure.title_space-truss", l, 1.2, extra, func(d *drawing) {
		if traced {
			d.traceNodes(axes)
		}
		d.drawMembers(nil)
		d.drawSupports()
		d.drawLoads(everywhere)
		if traced {
			d.endAxes(axes)
		}
		d.nameNodes(everywhere)
		d.nameElements(everywhere)
		captions := d.nameProperties()
		if !traced {
			d.drawTriad()
		}
		for _, caption := range captions {
			d.caption(caption)
		}
	})
}

// traceNodes draws the axes as far as the truss goes, and the path from each node to them.
func (d *drawing) traceNodes(axes [model.AboutZ][2]Point) {
	for _, ends := range axes {
		d.line(axisPen, d.project(ends[0]), d.project(ends[1]))
	}
	onPage := func(p r3.Vec) Point { return d.project(d.view.of(p)) }
	part := func(p r3.Vec, axis model.Direction) r3.Vec { return r3.Scale(r3.Dot(p, axis.Unit()), axis.Unit()) }
	var drawn [][2]Point
	trace := func(from, to r3.Vec) {
		a, b := onPage(from), onPage(to)
		covers := func(line [2]Point) bool { return distance(a, line[0], line[1])+distance(b, line[0], line[1]) < 0.01 }
		if !a.near(b) && !slices.ContainsFunc(drawn, covers) {
			d.line(tracePen, a, b)
			drawn = append(drawn, [2]Point{a, b})
		}
	}
	for _, ends := range axes {
		drawn = append(drawn, [2]Point{d.project(ends[0]), d.project(ends[1])})
	}
	vertical := d.m.Vertical()
	first, second := groundAxes(vertical)
	marked := []Point{onPage(r3.Vec{})}
	for n, node := range d.m.Nodes {
		p := d.m.Place(n)
		foot := r3.Sub(p, part(p, vertical))
		trace(p, foot)
		trace(foot, part(p, first))
		trace(foot, part(p, second))
		for _, axis := range d.m.Kind.Axes() {
			mark := onPage(part(p, axis))
			if slices.ContainsFunc(marked, mark.near) {
				continue
			}
			marked = append(marked, mark)
			d.markCoordinate(mark, axis, d.words.value(node.Coordinate(axis), units.Length))
		}
	}
}

// markCoordinate puts a tick on an axis, with its value if there is room. At a node, the value comes
// after the name of the axis, lest it be read as part of the node's.
func (d *drawing) markCoordinate(at Point, axis model.Direction, value lang.Math) {
	side := d.view.axis(axis).normal().facing(d.outward(at, down))
	if slices.ContainsFunc(d.nodes, at.near) {
		value = lang.Math(axis.Letter()) + "=" + value
	} else {
		d.line(axisPen, at.step(side, 2.2), at.step(side, -2.2))
	}
	spots := spotsAround(at, 1.5, side)
	d.label(tag{math: value, size: tinySize, rank: noteRank, spare: true, anchor: at, spots: spots})
}

// endAxes carries each axis on past all that is drawn on its way, and names it.
func (d *drawing) endAxes(axes [model.AboutZ][2]Point) {
	const shortest, longest = 26, 110
	for _, axis := range d.m.Kind.Axes() {
		from, along := d.project(axes[axis][1]), d.view.axis(axis)
		length := float64(shortest)
		for length < longest && d.ink.count(around(from.step(along, length+2), 10, 10)) > 0 {
			length += 4
		}
		tip := from.step(along, length)
		d.line(axisPen, from.step(along, jointRadius), tip.step(along, -3))
		d.head(smallPointer, tip, along)
		d.put(lang.Math(axis.Letter()), textSize, tip, along)
	}
}

// drawTriad shows the directions of the three axes, to the left of all that is drawn.
func (d *drawing) drawTriad() {
	const arm = 15
	d.placeLabels()
	origin := Point{d.bounds.low.X - 2*arm, d.bounds.low.Y + arm}
	for _, axis := range d.m.Kind.Axes() {
		along := d.view.axis(axis)
		d.arrow(smallPointer, origin, origin.step(along, arm))
		d.put(lang.Math(axis.Letter()), tinySize, origin.step(along, arm), along)
	}
}

// footing returns what a direction is worth for the ground of a pin in space. One at the lowest level
// stands on the floor, and one at the highest hangs from a ceiling.
func (d *drawing) footing(node int, direction Point) float64 {
	if d.view == frontView {
		return 0
	}
	height := func(n int) float64 { return d.m.Eval(d.m.Nodes[n].Coordinate(d.m.Vertical())) }
	for n := range d.m.Nodes {
		if (height(n)-height(node))*direction.Y > 0 {
			return 0
		}
	}
	return 35 * math.Abs(direction.Y)
}

// shortOfBars returns the length at which an arrow stops before the first bar in its way. In space a
// node at the back is hemmed in by the bars in front. An arrow that gets too short calls for a larger scale.
func (d *drawing) shortOfBars(from, direction Point, length float64) float64 {
	const blank, readable, shortest = 4.5, 17, 9
	if d.m.Kind != model.SpaceTruss {
		return length
	}
	for _, r := range d.rods {
		reach := length + blank
		if share, _, crosses := crossing(from, from.step(direction, reach), r.a, r.b); crosses {
			length = max(share*reach-blank, shortest)
		}
	}
	if length < readable {
		d.strain++
	}
	return length
}

// drawLinks draws a support that holds some of the axes, as a short pinned link along each.
func (d *drawing) drawLinks(s model.Support) {
	p, j, vertical := d.nodes[s.Node], &d.joints[s.Node], d.m.Vertical()
	first, second := groundAxes(vertical)
	for _, axis := range [...]model.Direction{vertical, first, second} {
		if !s.Linked[axis] {
			continue
		}
		towards := d.bestSide(s.Node, groundward, d.view.axis(axis), d.view.axis(axis).neg())
		length := 19.0
		if j.clearance(towards, bySupport) < 35*degree { // its ground goes beyond that of its neighbour
			length = 34
		}
		end := p.step(towards, length)
		d.line(Style{Width: 1.1}, p, end)
		d.ground(end.step(towards, wheelRadius), towards, 6.5)
		d.circle(whiteFilled, end, wheelRadius)
		j.star = append(j.star, sector{towards, 18 * degree, bySupport, length + hatchDepth})
	}
}
