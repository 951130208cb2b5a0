package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// drawFrame draws a light grid across each member, on which the largest value reaches the edge. Its
// size and its labels are the same whatever is drawn in it, so that it holds still as a student types.
func drawFrame(s sketch.Frame, l lang.Language) *Scene {
	largest := 0.0
	for _, trace := range slices.Concat(s.Drawn, s.Right) {
		for _, p := range trace.Points {
			largest = max(largest, math.Abs(p.Y))
		}
	}
	reach, positive := 28.0, 1.0
	if s.Model.Kind == model.Beam || s.Model.Kind == model.Axial {
		reach = 44
	}
	if s.Flip {
		positive = -1
	}
	return drawModel(s.Model, "figure.title_frame_of_diagram", l, 1.2, nil, func(d *drawing) {
		across := func(element int) Point { return d.rods[element].direction().normal().times(positive) }
		outline := func(trace sketch.Trace) []Point {
			foot := func(p sketch.Point) Point { return d.along(d.m, trace.Element, p.X) }
			points := []Point{foot(trace.Points[0])}
			for _, p := range trace.Points {
				points = append(points, foot(p).step(across(trace.Element), orZero(0.94*reach*p.Y/largest)))
			}
			return append(points, foot(trace.Points[len(trace.Points)-1]))
		}
		for _, trace := range s.Drawn {
			d.paint(Style{Filled: true, Fill: pale}, true, outline(trace)...)
		}
		for _, element := range s.Elements {
			d.drawGrid(d.rods[element], across(element), reach)
		}
		for _, key := range s.Keys {
			d.markKey(key, reach)
		}
		for _, trace := range s.Drawn {
			d.paint(Style{Width: 0.9, Stroke: dark}, false, outline(trace)...)
		}
		for _, trace := range s.Right {
			d.paint(Style{Width: 1.4, Dash: 3}, false, outline(trace)...)
		}
		for i, r := range d.rods {
			if slices.Contains(s.Elements, i) {
				d.line(Style{Width: 1.6}, r.a, r.b)
			} else {
				d.drawRod(r, d.m.Elements[i].Type, look{outline: middle, thin: true})
			}
		}
		for _, p := range d.nodes {
			d.circle(solid, p, 1.7)
		}
		d.nameNodes(everywhere)
	})
}

// drawGrid rules both sides of a member, and marks the side of positive values.
func (d *drawing) drawGrid(r rod, positive Point, reach float64) {
	for _, share := range []float64{-1, -0.5, 0.5, 1} {
		d.paint(Style{Width: 0.3, Stroke: light}, false, r.a.step(positive, share*reach), r.b.step(positive, share*reach))
	}
	var spots []spot
	for i, share := range []float64{0.5, 0.35, 0.65, 0.2, 0.8} {
		spots = append(spots, spot{at: r.a.towards(r.b, share).step(positive, 0.75*reach), cost: float64(i)})
	}
	d.label(tag{math: "+", size: smallSize, rank: noteRank, spare: true, spots: spots})
}

// markKey writes the name of a value at the edge of the grid, on the side of its place that it is for.
func (d *drawing) markKey(key sketch.Key, reach float64) {
	foot, along, out := d.along(d.m, key.Element, key.X), d.rods[key.Element].direction(), d.outerSide(key.Element)
	if !key.Loose {
		d.line(Style{Width: 0.4, Stroke: middle, Dash: 1.5}, foot.step(out, -reach), foot.step(out, reach))
	}
	t := tag{math: key.Label, size: smallSize, rank: loadRank}
	shift := key.Lean * (d.measure(t).reach(along) + 1.5)
	t.anchor = foot.step(along, shift).step(out, reach)
	for i, side := range []Point{out, out.neg()} {
		edge := foot.step(along, shift).step(side, reach)
		t.spots = append(t.spots, spot{edge, side, 5 * float64(i)}, spot{edge, side.neg(), 9 + 5*float64(i)})
	}
	d.label(t)
}

// drawSigns draws a slice of beam with the positive forces on both its faces.
func drawSigns(s sketch.Signs, l lang.Language) *Scene {
	const halfLength, halfDepth = 17, 9
	slice := around(Point{}, halfLength, halfDepth)
	c := newCanvas(slice, lang.M("figure.title_signs"), l)
	c.box(Style{Width: edge, Filled: true, Fill: plainLook.fill}, slice)
	for _, out := range []Point{right.neg(), right} {
		face := out.times(halfLength)
		shear := down.times(out.X) // it turns the slice clockwise
		if s.Convention.CounterShear {
			shear = shear.neg()
		}
		line := face.step(out, 5)
		c.arrow(smallPointer, line.step(shear, -13), line.step(shear, 13))
		c.put("V", smallSize, line.step(shear, 13), shear)

		// A sagging moment turns each face so that its top goes inward.
		curve := arc(face, 17, out.angle()-out.X*45*degree, out.X*90*degree)
		tip := curve[len(curve)-1]
		c.line(fine, curve[:len(curve)-1]...)
		c.head(smallPointer, tip, tip.sub(curve[len(curve)-3]).unit())
		c.put("M", smallSize, tip.step(out, 2), out.add(up).unit())
		if s.Axial {
			c.arrow(smallPointer, face.step(out, 21), face.step(out, 38))
			c.put("N", smallSize, face.step(out, 38), out)
		}
	}
	c.arrow(slimPointer, Point{-10, -halfDepth - 8}, Point{6, -halfDepth - 8})
	c.put(s.Abscissa, smallSize, Point{5, -halfDepth - 8}, right)
	return c.finish()
}
