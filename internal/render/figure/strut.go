package figure

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// drawStrut draws a strut lying down, buckled, with its effective length: the half wave between two
// points where it has no curvature.
func drawStrut(s sketch.Strut, l lang.Language) *Scene {
	const rise = 11.0
	length := 130 / max(s.Factor, 1)
	// shape is the deflection at a share of the length. The half wave runs between two shares.
	shape, from, to := func(x float64) float64 { return math.Sin(math.Pi * x) }, 0.0, 1.0
	switch s.Factor {
	case 0.5:
		shape, from, to = func(x float64) float64 { return (1 - math.Cos(2*math.Pi*x)) / 2 }, 0.25, 0.75
	case 0.7:
		const k = 4.4934 // the first root of tan k = k
		shape, from = func(x float64) float64 { return (math.Sin(k*(1-x))/-math.Sin(k) + 1 - x) / 1.4 }, 0.3
	case 2:
		shape, from = func(x float64) float64 { return 1 - math.Cos(math.Pi*x/2) }, -1
	}
	d := &drawing{canvas: newCanvas(rect{Point{from * length, -20}, Point{length, rise}}, lang.M("buckling.figure"), l)}
	at := func(x float64) Point { return Point{x * length, rise * shape(x)} }
	curve := func(style Style, from, to float64) {
		points := make([]Point, 41)
		for i := range points {
			points[i] = at(from + (to-from)*float64(i)/40)
		}
		d.line(style, points...)
	}
	pin := func(p Point) {
		d.polygon(whiteFilled, p, p.add(Point{-4.5, -7}), p.add(Point{4.5, -7}))
		d.circle(whiteFilled, p, 1.8)
	}
	d.line(reference, Point{}, Point{length, 0})
	curve(heavy, 0, 1)
	switch s.Factor {
	case 1:
		pin(Point{})
	case 2:
		curve(reference, -1, 0) // its mirror image completes the half wave
		fallthrough
	default:
		d.ground(Point{}, left, 9)
	}
	switch s.Factor {
	case 0.5:
		d.ground(Point{length - 6, 2.5}, up, 7)
		d.ground(Point{length - 6, -2.5}, down, 7)
	case 0.7, 1:
		pin(at(1))
	}
	d.arrow(forcePointer, at(1).step(right, 28), at(1).step(right, 4))
	d.put(`N_{\mathrm{cr}}`, smallSize, at(1).step(right, 28), right)
	for _, x := range []float64{from, to} {
		d.drawWitness(at(x), Point{x * length, -21}, down)
	}
	d.drawMeasure(Point{from * length, -18}, Point{to * length, -18}, up, "L_e")
	return d.finish()
}
