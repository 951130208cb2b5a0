package engine

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// endOnALine closes the last question that is calculated with a remark, unless its method has
// left a check or a remark of its own there.
func endOnALine(parts []Part) {
	var results []Box
	last := -1
	for i, p := range parts {
		for _, b := range p.Boxes {
			if b.Measured() {
				results, last = append(results, b), i
			} else if b.Solved() && last >= 0 && b.Values == results[0].Values { // a verdict on those results
				last = i
			}
		}
	}
	if last < 0 || parts[last].EndsOnALine() {
		return
	}
	for _, b := range slices.Backward(results) {
		if remark := dependence(b.Values, b.Quantity); remark != nil {
			step := &steps.Step{Explain: func(*steps.Values) []steps.Item { return []steps.Item{remark} }}
			parts[last].Steps = append(parts[last].Steps, Worked{Title: lang.M("steps.remark"), Closing: true, steps: []*steps.Step{step}, values: b.Values})
			return
		}
	}
}

// EndsOnALine reports whether words or an equation come after the answers and after any figure of them.
func (p Part) EndsOnALine() bool {
	if len(p.Steps) == 0 || !p.Steps[len(p.Steps)-1].Closing {
		return false
	}
	items := p.Steps[len(p.Steps)-1].Items()
	return len(items) > 0 && !slices.ContainsFunc(items, func(item steps.Item) bool { _, drawn := item.(steps.Figure); return drawn })
}

// dependence says how a single value varies with the data, which it finds by changing each in turn.
// It names those to a power of which the value is proportional or, if there is none, the one that
// moves it most. It is nil for a value that is zero, or that no parameter moves.
func dependence(v *steps.Values, q *steps.Quantity) steps.Item {
	if !q.Scalar() || q.Stretch() != nil || q.Symbol == "" || v.Precise(q)[0] == 0 {
		return nil
	}
	var point []float64
	for _, p := range v.Params() {
		point = append(point, p.Value)
	}
	// growth is the factor on the result for a factor on one parameter, or NaN where the formulas change.
	growth := func(param int, factor float64) float64 {
		moved := slices.Clone(point)
		moved[param] *= factor
		if there := v.At(moved); v.Graph.Holds(there) {
			return there.Value(q) / v.Value(q)
		}
		return math.NaN()
	}
	var above, below []*algebra.Node
	strongest, change := "", 0.0
	for i, p := range v.Model.Params {
		if p.Unit.Dim == (units.Dim{}) { // an angle or a count has no natural scale
			continue
		}
		// A power is whole or half, and must hold both ways.
		halves := math.Round(2 * math.Log2(growth(i, 2)))
		holds := func(factor float64) bool { return math.Abs(growth(i, factor)/math.Pow(factor, halves/2)-1) < 1e-9 }
		if halves != 0 && holds(2) && holds(0.5) && holds(1.1) {
			factor := algebra.Pow(algebra.Sym(p.Name), int(math.Abs(halves))/2)
			if int(halves)%2 != 0 {
				factor = algebra.Call("sqrt", algebra.Pow(algebra.Sym(p.Name), int(math.Abs(halves))))
			}
			if halves > 0 {
				above = append(above, factor)
			} else {
				below = append(below, factor)
			}
		} else if percent := 100 * (growth(i, 1.1) - 1); v.Known(q) && math.Abs(percent) > max(math.Abs(change), 1e-3) {
			strongest, change = p.Name, percent
		}
	}
	switch {
	case above != nil || below != nil:
		return steps.Say("steps.proportional", q.Symbol, notation.Flat(algebra.Div(algebra.Mul(above...), algebra.Mul(below...))))
	case strongest != "":
		return steps.Say("steps.sensitive", q.Symbol, notation.Symbol(strongest), notation.Digits(1+change/100, 3))
	}
	return nil
}
