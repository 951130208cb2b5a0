package steps

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
)

// Undecided reports whether the sign of a scalar may hang on symbols that have no value.
func (v *Values) Undecided(q *Quantity) bool {
	if v.Known(q) {
		return false
	}
	cells, ok := v.Exact(q)
	return !ok || subtractsSymbols(cells[0])
}

func subtractsSymbols(n *algebra.Node) bool {
	if n.Op == algebra.OpAdd && hasSymbol(n) && slices.ContainsFunc(n.Args, hasMinus) {
		return true
	}
	return slices.ContainsFunc(n.Args, subtractsSymbols)
}

func hasSymbol(n *algebra.Node) bool {
	return n.Op == algebra.OpSym || slices.ContainsFunc(n.Args, hasSymbol)
}

func hasMinus(n *algebra.Node) bool {
	return n.Op == algebra.OpNeg || n.Op == algebra.OpNum && n.Rat.Sign() < 0 || n.Op == algebra.OpDiv && hasMinus(n.Args[0])
}

// Sense names that of an axial force or stress, if it is certain.
func (v *Values) Sense(q *Quantity) lang.Msg {
	switch force := v.Precise(q)[0]; {
	case v.Undecided(q):
		return lang.Msg{}
	case force > 0:
		return lang.M("steps.tension")
	case force < 0:
		return lang.M("steps.compression")
	}
	return lang.M("steps.unloaded")
}

// Comparing runs work, whose calls to Sign pick one result among several rather than lay out the
// structure. See Values.OneCase.
func (g *Graph) Comparing(work func()) {
	first := len(g.guards)
	work()
	for i := first; i < len(g.guards); i++ {
		g.guards[i].compares = true
	}
}

// OneCase says which case the results are for, where a symbol with no value could reverse one
// of the graph's comparisons. It is empty where none could.
func (v *Values) OneCase() lang.Msg {
	var standIns lang.List
	for i, p := range v.Model.Params {
		reverses := func(factor float64) bool {
			params := slices.Clone(v.params)
			params[i] *= factor
			there, reversed := v.At(params), false
			for _, c := range v.Graph.guards {
				if !c.holds(there) {
					reversed = true
					if !c.compares {
						return false // it would be another structure
					}
				}
			}
			return reversed
		}
		if p.Unknown && slices.ContainsFunc([]float64{1e-3, 0.3, 0.7, 1.4, 2, 3, 1e3}, reverses) {
			standIns = append(standIns, notation.Chain(notation.Symbol(p.Name), notation.WithUnit(notation.Digits(p.Value/p.Unit.Size(), 3), p.Unit)))
		}
	}
	if standIns == nil {
		return lang.Msg{}
	}
	return lang.M("steps.one_case", standIns)
}
