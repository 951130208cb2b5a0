package figure

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/units"
)

// drawAxes shows the directions of x and y, in an empty corner if there is one. An axial
// model with bars gets the x axis itself, since shape functions depend on its origin.
func (d *drawing) drawAxes() {
	const arm, room = 17, 29
	if d.m.Kind == model.Axial {
		d.drawAbscissa()
		return
	}
	if first := d.leftmost(); d.straight && !d.words.identical(d.m.Nodes[first].X, nil) {
		d.put("x="+d.words.value(d.m.Nodes[first].X, units.Length), smallSize, Point{d.nodes[first].X, d.bounds.low.Y}, down)
	}
	b := d.bounds
	origin := Point{b.low.X - room - 5, b.low.Y + 3}
	if b.size().X+room+5 > widestScene {
		origin = Point{b.low.X + 3, b.high.Y - 8}
		for d.ink.count(rect{origin, origin.add(Point{room, room})}.grown(5)) > 0 {
			origin.Y += 4
		}
	} else if d.straight {
		origin.Y = 0
	}
	for _, corner := range [...]Point{b.low, {b.low.X, b.high.Y - room}, {b.high.X - room, b.high.Y - room}, {b.high.X - room, b.low.Y}, {b.low.X - room/2, b.low.Y}, {b.low.X - room/2, b.high.Y - room}} {
		if d.ink.count(rect{corner, corner.add(Point{room, room})}.grown(5)) == 0 {
			origin = corner.add(Point{3, 3})
			break
		}
	}
	d.arrow(smallPointer, origin, origin.step(right, arm))
	d.arrow(smallPointer, origin, origin.step(up, arm))
	d.put("x", smallSize, origin.step(right, arm), right)
	d.put("y", smallSize, origin.step(up, arm), up)
}

func (d *drawing) leftmost() int {
	return slices.Index(d.nodes, slices.MinFunc(d.nodes, func(p, q Point) int { return cmp.Compare(p.X, q.X) }))
}

func (d *drawing) drawAbscissa() {
	node := slices.IndexFunc(d.m.Nodes, func(n model.Node) bool { return d.words.identical(n.X, nil) })
	if node < 0 {
		node = d.leftmost()
	}
	start := Point{d.nodes[node].X, d.bounds.low.Y - 8}
	d.arrow(smallPointer, start, start.step(right, 26))
	d.put("x", smallSize, start.step(right, 26), right)
	if slices.ContainsFunc(d.m.Elements, func(e model.Element) bool { return e.Type != model.Spring }) {
		d.line(fine, start.step(up, 3), start.step(down, 3))
		origin := notation.Number(0)
		if x := d.m.Nodes[node].X; !d.words.identical(x, nil) {
			origin = d.words.value(x, units.Length)
		}
		d.put(origin, smallSize, start.step(left, 1), left)
	}
}
