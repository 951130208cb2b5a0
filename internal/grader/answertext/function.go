package answertext

import (
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Function says how to read a formula in the distance along a member, such as 49x - 6x². Its numbers
// have lost their units, so it is worked as by hand: each symbol and each unit stands for its number
// in the working units, and so does the result. A formula that is all symbols comes out the same.
type Function struct {
	X     string
	Units model.Units
}

// rangePattern matches a stretch that is stated after a formula: "for 0 < x < 2", "(x ≥ 1.5 m)". Its
// bounds have no sign, so that no term of the formula can be taken for one.
var rangePattern = memo.Pattern(`(?i)(?:[,;]?\s+(?:for|if|when|with|pour|si|avec)\s+|[,;]\s+|\s+[(\[]\s*)(?:[\w.,/ ]{1,12}(?:[<>]=?|[≤≥])\s*)?(?:x|xi|ξ)\s*(?:[<>]=?|[≤≥])[\w.,/ ]{1,12}[)\]]?$`)

// withoutRange drops the stretch after a formula in x, since the box has its own.
func (b *Box) withoutRange(text string) string {
	if b.Function == nil {
		return text
	}
	return rangePattern().ReplaceAllString(text, "")
}

func unitOf(system model.Units, dim units.Dim) *algebra.Node {
	return &algebra.Node{Op: algebra.OpUnit, Unit: new(system.Of(dim))}
}

// inUnits returns the number that a formula gives when its symbols and units are counted in a system.
func (b *Box) inUnits(n *algebra.Node, system model.Units) *algebra.Node {
	switch n.Op {
	case algebra.OpSym:
		return algebra.Div(n, unitOf(system, b.Symbols.dim(n.Name)))
	case algebra.OpUnit:
		return algebra.Div(n, unitOf(system, n.Unit.Dim))
	}
	changed := *n
	changed.Args = make([]*algebra.Node, len(n.Args))
	for i, arg := range n.Args {
		changed.Args[i] = b.inUnits(arg, system)
	}
	return &changed
}

// asFunction makes a cell of such a formula.
func (b *Box) asFunction(n *algebra.Node) Cell {
	f := b.Function
	cellOf := func(expr *algebra.Node) Cell {
		return Cell{Written: n, Expr: expr, Value: expr.Eval(b.Value), Symbolic: true, Fits: true}
	}
	onlyX := !contains(n, func(n *algebra.Node) bool { return n.Op == algebra.OpSym && n.Name != f.X })
	if onlyX && !has(n, algebra.OpUnit) {
		return cellOf(algebra.Mul(b.inUnits(n, f.Units), &algebra.Node{Op: algebra.OpUnit, Unit: &b.Unit}))
	}
	c := cellOf(algebra.Mul(b.inUnits(n, f.Units), unitOf(f.Units, b.Dims[0])))
	// In a closed form of the solver, a datum that has no name is a number in SI.
	if inSI := cellOf(n); !onlyX && !b.isRight(0, c) && b.isRight(0, inSI) {
		return inSI
	}
	return c
}
