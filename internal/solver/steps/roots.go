package steps

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// The root of a cubic has a value but no closed form. Times symbols that have no value, it makes results
// that have neither, such as ω = 0.445·√(k/m). Their squares are still expansions.

// ownFormula returns that of a cell which has no closed form, unless it is the unknown of a system.
func (v *Values) ownFormula(n *algebra.Node) *algebra.Node {
	q, cell := v.quantityOf(n.Name)
	if n.Op != algebra.OpSym || q == nil || q.matrix != nil || !v.unclosed(q) {
		return nil
	}
	return algebra.Add(q.Cells[cell])
}

// expandSquare returns the expansion of n², in which square roots drop out of products and quotients.
func (v *Values) expandSquare(n *algebra.Node) (e expansion, ok bool) {
	if own := v.ownFormula(n); own != nil {
		return v.expandSquare(own)
	}
	switch {
	case n.Op == algebra.OpCall && n.Name == "sqrt":
		return v.expand(n.Args[0])
	case n.Op == algebra.OpMul || n.Op == algebra.OpDiv:
		squares := make([]*algebra.Node, len(n.Args))
		for i, a := range n.Args {
			squares[i] = algebra.Pow(a, 2)
		}
		return v.expand(rebuilt(n, squares))
	}
	e, ok = v.expand(n)
	return e.times(e), ok
}

// asRoot writes a formula whose square is a single term, or else nothing.
func (v *Values) asRoot(formula *algebra.Node, dim units.Dim) lang.Math {
	square, ok := v.expandSquare(formula)
	if !ok || len(square) != 1 {
		return ""
	}
	own, front := dim.Pow(2), lang.Math("")
	for name, power := range square[0].powers {
		own = own.Div(v.dimOf(name).Pow(int8(power)))
	}
	if own == (units.Dim{}) {
		front, square = notation.Number(math.Sqrt(square[0].number)), expansion{{1, square[0].powers}}
	}
	if v.ValueOf(formula) < 0 {
		front = "-" + front
	}
	p := putting{v: v, digits: notation.Significant, withUnits: true}
	return front + `\sqrt{` + notation.Numbers(p.sum(square, dim.Pow(2)), p.text) + "}"
}

// symbolsCancel reports whether the symbols that have no value drop out of a quantity with no closed form.
func (v *Values) symbolsCancel(q *Quantity) bool {
	if cancel, done := v.cancel[q]; done {
		return cancel
	}
	if v.cancel == nil {
		v.cancel = map[*Quantity]bool{}
	}
	v.cancel[q] = !slices.ContainsFunc(q.Cells, func(cell *algebra.Node) bool {
		e, ok := v.expand(algebra.Add(cell))
		return !ok || slices.ContainsFunc(e, func(t term) bool { return len(t.powers) > 0 })
	})
	return v.cancel[q]
}
