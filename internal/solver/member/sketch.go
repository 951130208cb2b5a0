package member

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// samples is the number of pieces in which a curve is drawn.
const samples = 24

// curve is a Poly with values for coefficients.
type curve []float64

func (p Poly) curve(v *steps.Values) curve {
	values := make(curve, len(p))
	for i, c := range p {
		values[i] = v.Eval(c)
	}
	return values
}

func (p curve) at(x float64) (y float64) {
	for _, c := range slices.Backward(p) {
		y = y*x + c
	}
	return y
}

func (p curve) constant() bool {
	return !slices.ContainsFunc(p[min(1, len(p)):], func(c float64) bool { return c != 0 })
}

// turningPoint returns where sign·p is highest between a and b, by ternary search.
func (p curve) turningPoint(a, b, sign float64) float64 {
	for range 60 {
		left, right := a+(b-a)/3, b-(b-a)/3
		if sign*p.at(left) < sign*p.at(right) {
			a = left
		} else {
			b = right
		}
	}
	return a
}

// Diagram samples one law for each element, and notes its values at the ends of the stretches and
// at the peaks. Label writes a value; a peak of the third degree or above has no formula, and is noted
// only if its law has values. Scale is the size of the loads, against which round-off is told from a value.
func Diagram(v *steps.Values, laws []Law, scale float64, label func(formula *algebra.Node, value float64) lang.Math) sketch.Diagram {
	drawing := sketch.Diagram{Model: v.Model, Curves: make([][]sketch.Point, len(laws))}
	for i, law := range laws {
		for _, s := range law {
			p, from, to := s.Poly.curve(v), v.Eval(s.From), v.Eval(s.To)
			note := func(x float64, formula *algebra.Node) {
				drawing.Notes = append(drawing.Notes, sketch.Note{Element: i, At: sketch.Point{X: x, Y: p.at(x)}, Label: label(formula, p.at(x))})
			}
			width := (to - from) / samples
			for k := range samples + 1 {
				x := from + float64(k)*width
				y := p.at(x)
				drawing.Curves[i], scale = append(drawing.Curves[i], sketch.Point{X: x, Y: y}), max(scale, math.Abs(y))
				before, after := y-p.at(x-width), p.at(x+width)-y
				if k == 0 || k == samples || before*after > 0 || before == 0 {
					continue
				}
				if c := s.Poly; c.Degree() == 2 { // the top of a parabola
					top := algebra.Neg(algebra.Div(c.Coefficient(1), algebra.Mul(two, c[2])))
					note(v.Eval(top), c.At(top))
				} else if v.KnownFormula(c.At(s.To)) {
					note(p.turningPoint(x-width, x+width, before), nil)
				}
			}
			if p.constant() {
				note((from+to)/2, s.Poly.At(s.From))
			} else {
				note(from, s.Poly.At(s.From))
				note(to, s.Poly.At(s.To))
			}
		}
	}
	drawing.Notes = worthNoting(v, drawing.Notes, 1e-9*scale)
	return drawing
}

// worthNoting drops the zeros, and a value that is already written at the same place.
func worthNoting(v *steps.Values, notes []sketch.Note, noise float64) (kept []sketch.Note) {
	var places []sketch.Point
	for _, n := range notes {
		axis := AxisOf(v.Model, n.Element)
		length := v.Eval(axis.Length)
		x, y := v.Model.Position(v.Model.Elements[n.Element].Nodes[0])
		if length > 0 {
			x, y = x+n.At.X*v.Eval(axis.Cos), y+n.At.X*v.Eval(axis.Sin)
		}
		repeated := false
		for i, other := range kept {
			near := math.Hypot(places[i].X-x, places[i].Y-y) < 1e-6*length
			repeated = repeated || near && other.Label == n.Label
		}
		if !repeated && math.Abs(n.At.Y) > noise {
			kept, places = append(kept, n), append(places, sketch.Point{X: x, Y: y})
		}
	}
	return kept
}

// Deflected returns the displacements of evenly spaced points of a beam, in global axes, given
// those of its ends. Its deflection from its chord is its Curvature integrated twice.
func Deflected(v *steps.Values, axis Axis, curvature Law, first, last sketch.Point) []sketch.Point {
	cos, sin := v.Eval(axis.Cos), v.Eval(axis.Sin)
	sag := fromTangent(v, curvature, v.Eval(axis.Length))
	moves := make([]sketch.Point, samples+1)
	for k := range moves {
		share := float64(k) / samples
		offset := sag[k] - share*sag[samples]
		moves[k] = sketch.Point{X: first.X + share*(last.X-first.X) - sin*offset, Y: first.Y + share*(last.Y-first.Y) + cos*offset}
	}
	return moves
}

// fromTangent returns a beam's deflection from the tangent at its first node, at even steps,
// by the midpoint rule.
func fromTangent(v *steps.Values, curvature Law, length float64) (sag [samples + 1]float64) {
	width, slope := length/samples, 0.0
	current := curvature[0].Poly.curve(v)
	for k := range samples {
		x := (float64(k) + 0.5) * width
		for len(curvature) > 1 && x > v.Eval(curvature[0].To) {
			curvature = curvature[1:]
			current = curvature[0].Poly.curve(v)
		}
		turn := current.at(x) * width
		sag[k+1], slope = sag[k]+(slope+turn/2)*width, slope+turn
	}
	return sag
}
