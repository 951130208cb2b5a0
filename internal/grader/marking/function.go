package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Value returns what a text in a box of one value comes to, in SI, for drawing it. Unlike Reading.Values
// it is there where a symbol has no value, by that symbol's stand-in.
func Value(box engine.Box, text string, l lang.Language) (x float64, ok bool) {
	var r Result
	if err := (&paper{rules: Rules{Language: l}}).target(box).read(text, &r, nil); err != nil || len(r.answer.Cells) != 1 {
		return 0, false
	}
	x = r.answer.Cells[0].Value
	return x, math.Abs(x) < 1e100
}

// tracks reports whether a formula in x is as expected all over the stretch of its box. A general
// formula must be so at other values of the parameters, and any must at other values of the symbols
// that have none.
func (t *target) tracks(c answertext.Cell, expected expectation, tolerance float64) bool {
	points := []*steps.Values{t.Values}
	if t.Form == model.Symbolic {
		points = append(points, t.otherPoints()...)
	} else if !t.Values.Model.AllKnown() {
		params := t.Values.Params()
		for trial := range pointCount {
			moved := factsOf(t.Values).move(params, trial)
			for i, p := range params {
				if !p.Unknown {
					moved[i] = p.Value
				}
			}
			if point := t.Values.At(moved); t.Values.Graph.Holds(point) {
				points = append(points, point)
			}
		}
	}
	return !slices.ContainsFunc(points, func(point *steps.Values) bool { return !t.tracksAt(point, c, expected, tolerance) })
}

// tracksAt compares at one value of the parameters. The tolerance is on the greatest value over the
// stretch, since a function may pass through zero. On top of it comes what rounding each coefficient to
// four digits can do, which far from the origin may be more.
func (t *target) tracksAt(point *steps.Values, c answertext.Cell, expected expectation, tolerance float64) bool {
	const places, rounding = 9, 5e-4
	s, abscissa := t.Quantity.Stretch(), factsOf(t.Values).index[t.Values.Model.Abscissa()]
	from, to := point.Eval(s.From), point.Eval(s.To)
	var gap, greatest, terms float64
	for k := range places {
		there := changed(point, abscissa, from+(to-from)*float64(k)/(places-1))
		want := expected(there)[0]
		gap, greatest = max(gap, math.Abs(there.Eval(c.Expr)-want)), max(greatest, math.Abs(want))
	}
	for power, coefficient := range s.Poly {
		terms += math.Abs(point.Eval(coefficient) * math.Pow(to, float64(power)))
	}
	if gap <= tolerance*greatest+min(rounding, tolerance/20)*terms {
		return !math.IsInf(greatest, 0)
	}
	return t.vanishes(0, greatest) && gap < zeroShare*t.scale(0)
}

// wantsPolynomial reports whether the key of a box is a polynomial in x with numbers for coefficients.
func (t *target) wantsPolynomial() bool {
	if !t.Function() || !t.Valued() {
		return false
	}
	closed, x := t.closedForm(), t.Values.Model.Abscissa()
	return t.Form != model.Symbolic || closed == nil || !contains(closed[0], func(n *algebra.Node) bool { return n.Op == algebra.OpSym && n.Name != x })
}

// polynomialText writes it in the box's unit and the working unit of length.
func (t *target) polynomialText() string {
	const digits = 7
	s, x := t.Quantity.Stretch(), t.Values.Graph.Abscissa()
	var terms []*algebra.Node
	for power, coefficient := range s.Poly {
		c := t.Values.Eval(coefficient)
		if t.vanishes(0, c*math.Pow(t.Values.Eval(s.To), float64(power))) {
			continue
		}
		size := math.Abs(c) * math.Pow(t.Values.Working(units.Length).Size(), float64(power)) / t.Unit.Size()
		term := algebra.Mul(algebra.Float(sigfig.Round(size, digits)), algebra.Pow(x, power))
		if c < 0 {
			term = algebra.Neg(term)
		}
		terms = append(terms, term)
	}
	return algebra.Add(terms...).String()
}
