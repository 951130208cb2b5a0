package stiffness

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// The orders of the largest assembled and reduced matrices that are printed unasked.
const largestShown, largestReduced = 12, 20

// rowNames writes the degrees of freedom that stand beside a matrix.
func rowNames(q *steps.Quantity) lang.Math {
	if len(q.Labels) == 1 || len(q.Labels) > largestReduced {
		return ""
	}
	return `\;` + notation.Column(q.Labels...)
}

// matrixEquations writes a matrix in the form that is of use by hand: in closed form, with
// its values too if it is small, and in values alone for the large ones of a frame.
func (s *solution) matrixEquations(v *steps.Values, q *steps.Quantity) []steps.Item {
	const small, longestRow = 3, 220
	shown := v.Show(q)
	if q.Cols <= small {
		shown = v.Outcome(q)
	} else if (s.m.Kind == model.Frame || len(shown) > longestRow*q.Rows) && q.Cols > 4 && v.Known(q) {
		shown = v.Measure(q)
	}
	return []steps.Item{equation(notation.Chain(q.Symbol, shown) + rowNames(q))}
}

// closedForm writes a formula simplified, if that leaves it short and not a mere number in SI.
func closedForm(v *steps.Values, formula *node, longest int) lang.Math {
	closed, ok := v.Simplify(formula)
	if !ok {
		return ""
	}
	symbols := 0
	closed.EachSymbol(func(string) { symbols++ })
	text := notation.Formula(closed)
	if v.Model.AllKnown() && (symbols == 0 || len(text) > longest) {
		return ""
	}
	return text
}

func measure(v *steps.Values, formula *node, unit units.Unit) lang.Math {
	if !v.Model.AllKnown() {
		return ""
	}
	if x := v.Eval(formula); x != 0 {
		return notation.Measure(x, unit)
	}
	return "0"
}

// outcome writes "closed form = value" for a formula that is no quantity of its own.
func outcome(v *steps.Values, formula *node, unit units.Unit) lang.Math {
	return notation.Chain(closedForm(v, formula, 120), measure(v, formula, unit))
}

// longestLabel is the length of TeX past which a closed form gives way to its value.
const longestLabel = 24

// label writes a formula briefly.
func label(v *steps.Values, formula *node, unit units.Unit) lang.Math {
	if closed := closedForm(v, formula, longestLabel); closed != "" {
		return closed
	}
	return measure(v, formula, unit)
}

// simplest writes a product of parameters with its number in front: E(2A) is 2EA.
func simplest(product *node) lang.Math {
	var numbers, others []*node
	var collect func(n *node)
	collect = func(n *node) {
		switch n.Op {
		case algebra.OpMul:
			for _, factor := range n.Args {
				collect(factor)
			}
		case algebra.OpNum:
			numbers = append(numbers, n)
		default:
			others = append(others, n)
		}
	}
	collect(product)
	if len(numbers) != 1 {
		return notation.Formula(product)
	}
	return notation.Formula(mul(append(numbers, others...)...))
}

// worked writes "symbol = formula with the earlier results in it = outcome". The middle is
// left out where it would be too long to help.
func worked(v *steps.Values, q *steps.Quantity, formulas ...lang.Math) lang.Math {
	const longest = 420
	middle := v.Substituted(q.Cells[0])
	if len(middle) > longest && v.Known(q) {
		middle = v.Applied(q.Cells[0])
	}
	if len(middle) > longest {
		middle = ""
	}
	parts := append(append([]lang.Math{q.Symbol}, formulas...), middle)
	if closed := v.Closed(q); closed != "" && closed == middle {
		parts = parts[:len(parts)-1]
	}
	return notation.Chain(append(parts, v.Outcome(q))...)
}

// writeTerms writes a sum of forces term by term: in kN, or in closed form where there are no values.
func writeTerms(v *steps.Values, terms []*node) (sum lang.Math) {
	for _, t := range terms {
		if v.Eval(t) == 0 {
			continue
		}
		text := notation.Number(v.Eval(t) / 1000)
		if closed, ok := v.Simplify(t); ok && !v.Model.AllKnown() {
			text = notation.Formula(closed)
		}
		if sum != "" && text[0] != '-' {
			sum += " + "
		}
		sum += text
	}
	return sum
}

// writeTotal writes the sum of terms, which is 0 where it is within their round-off.
func writeTotal(v *steps.Values, total *steps.Quantity, terms []*node) lang.Math {
	var size float64
	for _, t := range terms {
		size += math.Abs(v.Eval(t))
	}
	if sum := v.Precise(total)[0]; math.Abs(sum) > 1e-7*size {
		return notation.Number(sum / 1000)
	}
	return "0"
}
