package figure

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
)

// angleLabel names the acute angle between a line and an axis.
type angleLabel struct {
	math       lang.Math
	numeric    bool
	supplement bool // it is 180° less an obtuse angle of the model
	whole      bool // it names instead the whole angle from the x axis, which may be obtuse
}

func degrees(angle float64) angleLabel {
	return angleLabel{math: notation.Digits(angle/degree, 5) + `^{\circ}`, numeric: true}
}

// acute returns the angle between a direction and the horizontal.
func acute(dx, dy float64) float64 { return math.Atan2(math.Abs(dy), math.Abs(dx)) }

// slope names the inclination of the line along (dx, dy) from the axis that it returns, if
// that is a round number of degrees or an angle that the formulas hold.
func (w *wording) slope(dx, dy *algebra.Node) (label angleLabel, axis Point, ok bool) {
	now, nudged := acute(w.m.Eval(dx), w.m.Eval(dy)), acute(dx.Eval(w.probe), dy.Eval(w.probe))
	if agree(now, nudged) {
		hundredths := 100 * now / degree
		return degrees(now), right, math.Abs(hundredths-math.Round(hundredths)) < 1e-7
	}
	written := func(now, nudged float64) *algebra.Node {
		return find(algebra.Add(dx, dy), func(n *algebra.Node) bool { return agree(w.m.Eval(n), now) && agree(n.Eval(w.probe), nudged) })
	}
	if angle := written(now, nudged); angle != nil {
		return angleLabel{math: notation.Angle(angle)}, right, true
	}
	if angle := written(math.Pi/2-now, math.Pi/2-nudged); angle != nil {
		return angleLabel{math: notation.Angle(angle)}, up, true
	}
	if angle := written(math.Pi-now, math.Pi-nudged); angle != nil {
		return angleLabel{math: notation.Angle(algebra.Sub(algebra.Call("pi"), angle)), supplement: true}, right, true
	}
	return angleLabel{}, right, false
}

// inclination names an angle that is given from the x axis, as the acute one that it makes
// with an axis where it can.
func (w *wording) inclination(angle *algebra.Node) (label angleLabel, axis Point) {
	label, axis, ok := w.slope(algebra.Call("cos", angle), algebra.Call("sin", angle))
	if now := w.m.Eval(angle); heading(now).upright() {
		return angleLabel{math: notation.Chain(notation.Angle(angle), degrees(now).math), whole: true}, right
	}
	if !ok && !label.numeric || label.supplement {
		return angleLabel{math: notation.Angle(angle), whole: true}, right
	}
	return label, axis
}

// wedge is an angle to be marked at a vertex, from a reference direction and through a sweep.
type wedge struct {
	vertex, from Point
	sweep        float64
}

// inkIn returns how much is drawn inside a wedge and along its reference line.
func (c *canvas) inkIn(w wedge) float64 {
	bisector := heading(w.from.angle() + w.sweep/2)
	return c.ink.count(around(w.vertex.step(bisector, 28), 5, 5)) +
		c.ink.along(w.vertex.step(w.from, 8), w.vertex.step(w.from, 28), 2)
}

// markAngle draws the arc of a wedge, far enough out for its label to fit between the sides
// but no further than limit, and returns its radius.
func (c *canvas) markAngle(w wedge, label lang.Math, limit float64) float64 {
	t := tag{math: label, size: smallSize, rank: angleRank}
	start := w.from.angle()
	bisector, f := heading(start+w.sweep/2), c.measure(t)
	radius := 16.0
	for radius < limit && !c.fits(f, w.vertex.step(bisector, radius+2.2+f.reach(bisector))) {
		radius += 3
	}
	inside := radius < limit
	if !inside {
		radius = clamp(0.6*limit, 16, 26)
	}
	c.line(hairline, arc(w.vertex, radius, start, w.sweep)...)
	t.anchor = w.vertex.step(bisector, radius)
	t.subject = subject{anAngle, w.vertex.step(w.from, radius), w.vertex.step(heading(start+w.sweep), radius), 0}
	for _, part := range [...]float64{0.5, 0.4, 0.6, 0.25, 0.75} {
		side := heading(start + w.sweep*part)
		t.spots = append(t.spots, spot{w.vertex.step(side, radius), side, 20 * math.Abs(part-0.5)})
	}
	if !inside {
		outward := w.from.normal().facing(bisector).neg()
		t.spots = append(t.spots, spot{w.vertex.step(w.from, radius), outward, 8}, spot{w.vertex.step(w.from, radius+5), outward, 9})
	}
	c.label(t)
	return radius
}

// markFromLine marks an angle and draws the dashed line that it is measured from.
func (c *canvas) markFromLine(w wedge, label lang.Math, limit float64) float64 {
	radius := c.markAngle(w, label, limit)
	c.line(reference, w.vertex, w.vertex.step(w.from, radius+7))
	return radius
}
