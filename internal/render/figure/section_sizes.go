package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// dimensionAll gives the size and the place of every part: heights in a chain on the right, and widths
// in a chain below or, where all the parts are centred on one line, each on its own.
func (p *profile) dimensionAll() {
	var sized []model.Part
	for i, part := range p.Parts {
		alike := func(other model.Part) bool {
			return p.words.identical(part.Size[0], other.Size[0]) && p.words.identical(part.Wall, other.Wall)
		}
		if part.Shape != model.Rectangle && !slices.ContainsFunc(sized, alike) {
			p.dimensionRound(i)
			sized = append(sized, part)
		}
	}
	offCentre := func(part model.Part) bool {
		return !p.words.identical(part.Centre[model.Across], p.Parts[0].Centre[model.Across])
	}
	if slices.ContainsFunc(p.Parts, offCentre) {
		p.dimensionChain(model.Across)
	} else {
		p.dimensionWidths()
	}
	p.placeLabels()
	p.dimensionChain(model.Up)
}

// length writes a dimension. The unit of a number is left to the caption.
func (p *profile) length(n *algebra.Node) lang.Math {
	if !constant(n) {
		return p.words.value(n, units.Length)
	}
	p.unit = p.m.SectionUnits().Of(units.Length)
	return number(sigfig.Round(n.Eval(nil)/p.unit.Size(), 10))
}

// dimensionChain measures from edge to edge of the rectangles, and to the centres of the round parts.
func (p *profile) dimensionChain(w model.Way) {
	c, side := &chain{axis: up}, right
	if w == model.Across {
		c, side = &chain{axis: right}, down
	}
	for i, part := range p.Parts {
		box := p.boxOf(p.outline.Of(i)[0])
		if part.Shape != model.Rectangle {
			c.add(p.words, box.centre(), algebra.Add(part.Centre[w]))
			continue
		}
		reach := c.axis.times(box.size().dot(c.axis) / 2)
		outer := box.centre().step(side, math.Abs(box.size().dot(side))/2)
		c.add(p.words, outer.sub(reach), part.Edge(w, -1))
		c.add(p.words, outer.add(reach), part.Edge(w, 1))
	}
	if len(c.stations) < 2 {
		return
	}
	slices.SortFunc(c.stations, func(a, b station) int { return cmp.Compare(a.at, b.at) })
	distance := func(from, to station) *algebra.Node {
		return p.words.simplify(algebra.Sub(to.coordinate, from.coordinate))
	}
	level := max(p.bounds.low.dot(side), p.bounds.high.dot(side)) + 11
	at := func(s station) Point { return c.axis.times(s.at).step(side, level) }
	witness := func(s station) {
		p.drawWitness(slices.MaxFunc(s.points, func(a, b Point) int { return cmp.Compare(a.dot(side), b.dot(side)) }).step(side, -2), at(s).step(side, 3), side)
	}
	// A gap that is a difference, such as h − 2t, is left out if the whole has a name.
	first, last := c.stations[0], c.stations[len(c.stations)-1]
	whole, implied := distance(first, last), -1
	for i := 1; i < len(c.stations); i++ {
		if isSum(distance(c.stations[i-1], c.stations[i])) && !isSum(whole) {
			implied = i
		}
	}
	for _, s := range c.stations {
		witness(s)
	}
	for i := 1; i < len(c.stations); i++ {
		if from, to := c.stations[i-1], c.stations[i]; i != implied {
			p.drawSize(at(from), at(to), side, p.length(distance(from, to)))
		}
	}
	p.placeLabels()
	if implied > 0 {
		level = max(p.bounds.low.dot(side), p.bounds.high.dot(side)) + 11
		witness(first)
		witness(last)
		p.drawSize(at(first), at(last), side, p.length(whole))
		p.placeLabels()
	}
}

// drawSize draws a dimension line. The label of a short one may stand past either of its ends.
func (p *profile) drawSize(a, b, side Point, label lang.Math) {
	p.drawMeasure(a, b, side, label)
	t, along := &p.waiting[len(p.waiting)-1], b.sub(a).unit()
	t.spots = []spot{{a.towards(b, 0.5), side, 0}, {b.step(side, 2), side.add(along).unit(), 6}, {a.step(side, 2), side.sub(along).unit(), 6}, {b, along, 7}, {a, along.neg(), 7}}
}

// dimensionWidths measures each rectangle, but for its mirror image: above or below the section if it
// reaches there, and otherwise across itself.
func (p *profile) dimensionWidths() {
	var done []*algebra.Node
	for i, part := range p.Parts {
		width, box := part.Size[model.Across], p.boxOf(p.outline.Of(i)[0])
		repeated := slices.ContainsFunc(done, func(other *algebra.Node) bool { return p.words.identical(width, other) })
		if part.Shape != model.Rectangle || repeated && p.outline.Symmetric(model.Up) {
			continue
		}
		done = append(done, width)
		y, side := box.low.Y, down
		if box.low.Y > 0.01 {
			y, side = box.high.Y, up
		}
		a, b := Point{box.low.X, y}, Point{box.high.X, y}
		if side == down && !part.Hole || side == up && !part.Hole && y > p.frame.high.Y-0.01 {
			p.line(guide, a.step(side, 2), a.step(side, 12))
			p.line(guide, b.step(side, 2), b.step(side, 12))
			p.drawSize(a.step(side, 9), b.step(side, 9), side, p.length(width))
			continue
		}
		a.Y = box.low.Y + 0.2*box.size().Y
		b.Y = a.Y
		if label := (tag{math: p.length(width), size: smallSize}); 2*p.measure(label).half.X+6 < box.size().X && box.size().Y > 18 {
			p.drawSize(a, b, up, label.math)
		} else {
			p.arrow(slimPointer, a.step(left, 10), a)
			p.arrow(slimPointer, b.step(right, 10), b)
			label.anchor, label.spots = a.step(left, 10), []spot{{a.step(left, 10), left, 0}, {b.step(right, 10), right, 2}}
			p.label(label)
		}
	}
}

// dimensionRound points at a round part with its diameter, and at the wall of a tube with its thickness.
func (p *profile) dimensionRound(i int) {
	part, box := p.Parts[i], p.boxOf(p.outline.Of(i)[0])
	callout := func(direction Point, label lang.Math) {
		tip := box.centre().step(direction, box.size().X/2)
		tail := tip.step(direction, 10)
		for n := 0; n < 200 && len(p.Parts) > 1 && tail.X > -6 && tail.Y > -6 && tail.Y < p.frame.high.Y+6; n++ {
			tail = tail.step(direction, 1) // out of the section
		}
		p.arrow(slimPointer, tail, tip)
		p.label(tag{math: label, size: smallSize, anchor: tail, spots: spotsAround(tail, 0, direction)})
	}
	callout(heading(140*degree), `\emptyset\,`+p.length(part.Size[model.Up]))
	if part.Shape == model.Tube {
		direction := heading(205 * degree)
		inner := box.centre().step(direction, p.boxOf(p.outline.Of(i)[1]).size().X/2)
		p.arrow(slimPointer, inner.step(direction, -9), inner)
		callout(direction, p.length(part.Wall))
	}
}
