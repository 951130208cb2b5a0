package statics

import (
	"math"
	"math/big"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Plain returns a quantity as it reads best inside a formula or a table: its closed form or, if
// that would not help, its rounded value with its unit.
func Plain(v *steps.Values, q *steps.Quantity) *algebra.Node {
	if closed := closedForm(v, q); closed != nil {
		return closed
	}
	return rounded(v, q)
}

// closedForm returns that of a quantity, or nil where its value says more: if it is too long,
// if it is only a number in SI, or if the exercise gives its loads as numbers.
func closedForm(v *steps.Values, q *steps.Quantity) *algebra.Node {
	if v.Closed(q) == "" {
		return nil
	}
	cells, _ := v.Exact(q)
	n := cells[0]
	pure := q.Dim(0) == (units.Dim{}) || q.Measure == quantity.Length && q.Hidden
	switch {
	case n.IsZero() || !v.Known(q):
		return n
	case hasNumberOver(n, datumBits), !pure && leaves(n, algebra.OpSym) == 0:
		return nil
	case hasNumericLoad(v.Model) && leaves(n, algebra.OpSym) == 0 && (leaves(n, algebra.OpCall) > 0 || hasNumberOver(n, simpleBits)):
		return nil
	case hasNumericLoad(v.Model) && (q.Measure == quantity.Displacement || q.Measure == quantity.Energy || q.Measure == quantity.Moment):
		return nil
	}
	return n
}

const (
	datumBits  = 13 // past this, a number is a value in SI that has merged with the symbols
	simpleBits = 4  // past this, a fraction says less than its decimal
)

func hasNumberOver(n *algebra.Node, bits int) bool {
	if n.Op == algebra.OpNum {
		return max(n.Rat.Num().BitLen(), n.Rat.Denom().BitLen()) > bits
	}
	return slices.ContainsFunc(n.Args, func(a *algebra.Node) bool { return hasNumberOver(a, bits) })
}

// hasNumericLoad reports whether a model has a load that is given as a number, not as a symbol.
func hasNumericLoad(m *model.Model) bool {
	return slices.ContainsFunc(m.NodalLoads, func(l model.NodalLoad) bool {
		force := algebra.Add(l.Fx, l.Fy)
		return !force.IsZero() && leaves(force, algebra.OpSym) == 0
	})
}

// Outcome writes "closed form = value", or only the value where that says more.
func Outcome(v *steps.Values, q *steps.Quantity) lang.Math {
	if closedForm(v, q) == nil && v.Known(q) {
		return v.Measure(q)
	}
	return v.Outcome(q)
}

func rounded(v *steps.Values, q *steps.Quantity) *algebra.Node {
	u := v.Unit(q)
	if q.Dims != nil && q.Measure == quantity.Other {
		u = units.SI(q.Dim(0))
	}
	x := sigfig.Round(v.Precise(q)[0]/u.Size(), 4)
	if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return zero
	}
	number := algebra.Float(math.Abs(x))
	if u.Name != "" {
		number = &algebra.Node{Op: algebra.OpMul, Args: []*algebra.Node{number, {Op: algebra.OpUnit, Unit: &u}}}
	}
	return algebra.Mul(signOf(x), number)
}

// leaves counts the nodes of one kind in a formula.
func leaves(n *algebra.Node, op algebra.Op) int {
	count := 0
	if n.Op == op {
		count++
	}
	for _, a := range n.Args {
		count += leaves(a, op)
	}
	return count
}

// Line writes "symbol = working = closed form = value", with nothing said twice.
func Line(v *steps.Values, q *steps.Quantity, working lang.Math) lang.Math {
	if working == v.Closed(q) {
		working = ""
	}
	return notation.Chain(q.Symbol, working, Outcome(v, q))
}

// Cell writes a quantity for a table.
func Cell(v *steps.Values, q *steps.Quantity) lang.Math { return v.Formula(Plain(v, q)) }

// labels writes quantities for a figure: in closed form if they are all short, else as values.
func labels(v *steps.Values, quantities []*steps.Quantity) []lang.Math {
	const room = 5
	long := slices.ContainsFunc(quantities, func(q *steps.Quantity) bool {
		n := Plain(v, q)
		return leaves(n, algebra.OpSym)+leaves(n, algebra.OpNum) > room || leaves(n, algebra.OpAdd)+leaves(n, algebra.OpUnit) > 0
	})
	written := make([]lang.Math, len(quantities))
	for i, q := range quantities {
		written[i] = Cell(v, q)
		if long && v.Known(q) {
			written[i] = v.Measure(q)
		}
	}
	return written
}

// written writes a formula with its hidden quantities worked out, and the others as symbols.
func written(v *steps.Values, formula *algebra.Node) lang.Math {
	return v.Formula(expand(v, formula, func(q *steps.Quantity) bool { return q.Hidden }))
}

// Filled writes a formula with all its quantities worked out.
func Filled(v *steps.Values, formula *algebra.Node) lang.Math {
	return v.Formula(expand(v, formula, func(*steps.Quantity) bool { return true }))
}

// expand puts the chosen quantities in, and tidies the ones, zeros and signs that result.
func expand(v *steps.Values, n *algebra.Node, chosen func(*steps.Quantity) bool) *algebra.Node {
	if n.Op == algebra.OpSym {
		if q := v.Graph.Get(n.Name); q != nil && q.Ref().Name == n.Name && chosen(q) {
			return signInFront(Plain(v, q))
		}
	}
	if len(n.Args) == 0 {
		return n
	}
	args := make([]*algebra.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = expand(v, a, chosen)
	}
	switch n.Op {
	case algebra.OpAdd:
		return algebra.Add(args...)
	case algebra.OpMul:
		return algebra.Mul(args...)
	case algebra.OpNeg:
		return algebra.Neg(args[0])
	case algebra.OpDiv:
		return algebra.Div(args[0], args[1])
	case algebra.OpPow:
		if args[0].IsZero() {
			return zero
		}
	}
	return &algebra.Node{Op: n.Op, Name: n.Name, Args: args}
}

// signInFront brings the sign of a number or of a fraction to its front.
func signInFront(n *algebra.Node) *algebra.Node {
	switch {
	case n.Op == algebra.OpNum && n.Rat.Sign() < 0:
		return algebra.Neg(algebra.Num(new(big.Rat).Neg(n.Rat)))
	case n.Op == algebra.OpDiv:
		return algebra.Div(signInFront(n.Args[0]), n.Args[1])
	}
	return n
}
