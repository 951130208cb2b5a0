package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

const axleRadius, axleArrow = 3.0, 19.0

// drawAxle draws a wheel that stands on a point, under its load. It returns the tail of the arrow.
func (c *canvas) drawAxle(foot Point) (tail Point) {
	tip := foot.step(up, 2*axleRadius+0.8)
	c.circle(whiteFilled, foot.step(up, axleRadius+0.3), axleRadius)
	c.arrow(forcePointer, tip.step(up, axleArrow), tip)
	return tip.step(up, axleArrow)
}

// drawVehicle draws the model's axles above all else, since they have no place of their own. Their
// spacings are as wide as their labels need, and not to scale.
func (d *drawing) drawVehicle() {
	axles := d.m.Axles()
	if len(axles) == 0 {
		return
	}
	d.placeLabels()
	width := func(label lang.Math) float64 { return 2 * d.measure(tag{math: label, size: textSize}).half.X }
	var loads, gaps []lang.Math
	xs := []float64{0}
	for i, axle := range axles {
		loads = append(loads, d.words.value(axle.Load, units.Force))
		if i > 0 {
			gaps = append(gaps, d.words.value(algebra.Sub(axle.Offset, axles[i-1].Offset), units.Length))
			xs = append(xs, xs[i-1]+max(36, width(gaps[i-1])+10, (width(loads[i-1])+width(loads[i]))/2+6))
		}
	}
	length := xs[len(xs)-1]
	start := Point{d.area().centre().X - length/2, d.bounds.high.Y + 8}
	d.line(Style{Width: 0.5, Stroke: middle}, start.step(left, 10), start.step(right, length+10))
	for i, x := range xs {
		tail := d.drawAxle(start.step(right, x))
		d.put(loads[i], textSize, tail, up)
		if i > 0 {
			level := tail.step(down, axleArrow-9)
			d.drawMeasure(level.step(left, x-xs[i-1]-1), level.step(left, 1), up, gaps[i-1])
		}
	}
	d.arrow(smallPointer, start.add(Point{-9, axleRadius + 1}), start.add(Point{-27, axleRadius + 1}))
	d.arrow(smallPointer, start.add(Point{length + 9, axleRadius + 1}), start.add(Point{length + 27, axleRadius + 1}))
}

// drawTrain draws a beam with axles on it, and an influence line under it.
func drawTrain(s sketch.Train, l lang.Language) *Scene {
	return drawModel(s.Model, "moving.title_train", l, 0.64, nil, func(d *drawing) {
		on := func(x float64) Point { return d.project(Point{orZero(x), d.world[0].Y}) }
		d.drawMembers(nil)
		d.drawSupports()
		for _, axle := range s.Axles {
			tail := d.drawAxle(on(axle.At.X).step(up, d.rods[0].half))
			d.label(tag{math: axle.Label, size: smallSize, rank: loadRank, anchor: tail, spots: spotsAround(tail, 0, up)})
		}
		for _, section := range s.Sections {
			p := on(section.At.X)
			d.line(regular, p.step(up, 4.5), p.step(down, 4.5))
			d.label(tag{math: section.Label, size: smallSize, rank: nodeRank, anchor: p, spots: spotsAround(p, 4.5, down)})
		}
		d.nameNodes(everywhere)
		d.placeLabels()
		for _, m := range s.Measures {
			level := Point{0, d.bounds.low.Y - 13}
			for _, x := range [...]float64{m.From, m.To} {
				d.drawWitness(on(x), on(x).add(level).step(down, 3), down)
			}
			d.drawMeasure(on(m.From).add(level), on(m.To).add(level), up, m.Label)
		}
		if s.Line != nil {
			d.drawInfluence(s, on)
		}
	})
}

// drawInfluence draws a line under all else, positive upward. On finds the place of an abscissa on the beam.
func (d *drawing) drawInfluence(s sketch.Train, on func(x float64) Point) {
	const amplitude = 20
	highest, greatest := 0.0, 0.0
	for _, p := range s.Line {
		highest, greatest = max(highest, orZero(p.Y)), max(greatest, math.Abs(orZero(p.Y)))
	}
	gain := orZero(amplitude / greatest)
	level := d.bounds.low.Y - gain*highest - 13
	at := func(x, y float64) Point { return Point{on(x).X, level + gain*orZero(y)} }
	first, last := at(s.Line[0].X, 0), at(s.Line[len(s.Line)-1].X, 0)
	outline := []Point{first}
	for _, p := range s.Line {
		outline = append(outline, at(p.X, p.Y))
	}
	outline = append(outline, last)
	d.paint(Style{Filled: true, Fill: 230}, true, outline...)
	d.line(Style{Width: 0.8}, outline...)
	d.line(Style{Width: 1.1}, first, last)
	for i, note := range s.Notes {
		foot, crest := at(note.At.X, 0), at(note.At.X, note.At.Y)
		if slices.Contains(s.Notes[:i], note) {
			continue
		}
		if !crest.near(foot) {
			d.line(hairline, foot, crest)
		}
		d.label(tag{math: note.Label, size: smallSize, rank: loadRank, anchor: crest, spots: spotsAround(crest, 0, up.facing(crest.sub(foot)))})
	}
}
