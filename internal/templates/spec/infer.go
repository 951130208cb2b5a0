package spec

import (
	"slices"

	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// use is a formula together with what it must measure.
type use struct {
	formula *algebra.Node
	want    units.Unit
}

// inferUnits finds what the parameters written without a unit measure, from where they are
// used: L = 2 is in metres if it places a node, and alpha = 30 in degrees if it has a cosine.
func (r *reader) inferUnits() map[string]units.Unit {
	inferred := map[string]units.Unit{}
	open := func(n *algebra.Node, intoCalls bool) (names []string) {
		anyPart(n, intoCalls, func(part *algebra.Node) bool {
			if _, done := inferred[part.Name]; part.Op == algebra.OpSym && !done && r.declared[part.Name].bare && !slices.Contains(names, part.Name) {
				names = append(names, part.Name)
			}
			return false
		})
		return names
	}
	var angle func(n *algebra.Node)
	angle = func(n *algebra.Node) {
		if n.Op == algebra.OpAdd || n.Op == algebra.OpNeg {
			for _, term := range n.Args {
				angle(term)
			}
		} else if names := open(n, false); len(names) == 1 && !r.holdsAngle(n) && !usesPi(n) {
			inferred[names[0]] = degree
		}
	}
	for _, u := range r.uses {
		if u.want.Angle {
			angle(u.formula)
		}
		anyPart(u.formula, true, func(part *algebra.Node) bool {
			if part.Op == algebra.OpCall && slices.Contains([]string{"sin", "cos", "tan"}, part.Name) {
				angle(part.Args[0])
			}
			return false
		})
	}
	for found := true; found; {
		found = false
		for _, u := range r.uses {
			if names := open(u.formula, true); len(names) == 1 {
				if unit, ok := r.fittingUnit(u, names[0], inferred); ok {
					inferred[names[0]], found = unit, true
				}
			}
		}
	}
	return inferred
}

// fittingUnit returns the unit that one parameter must have for a formula to measure what it should.
func (r *reader) fittingUnit(u use, name string, inferred map[string]units.Unit) (units.Unit, bool) {
	if u.formula.Op == algebra.OpSym {
		return u.want, true
	}
	candidates := []units.Unit{pure, u.want, length, area, inertia, force, perLength, stress,
		units.SI(units.Stress.Div(units.Length)), units.SI(units.Mass), units.SI(units.Time)}
	for _, candidate := range candidates {
		dim, _, err := algebra.Dimension(u.formula, func(symbol string) units.Dim {
			if unit, ok := inferred[symbol]; ok {
				return unit.Dim
			} else if symbol == name {
				return candidate.Dim
			}
			return r.dimOf(symbol)
		})
		if err == nil && dim == u.want.Dim && (candidate.Dim != pure.Dim || !isTerm(u.formula, name) || u.want.Dim == pure.Dim) {
			return candidate, true
		}
	}
	return pure, false
}

// isTerm reports whether a symbol is, up to a number, a whole term of a sum. A bare number fits
// in any sum, so its dimension does not show such a symbol to be a pure number.
func isTerm(n *algebra.Node, name string) bool {
	if n.Op == algebra.OpAdd || n.Op == algebra.OpNeg {
		return slices.ContainsFunc(n.Args, func(term *algebra.Node) bool { return isTerm(term, name) })
	}
	return usesSymbols(n) && !anyPart(n, true, func(part *algebra.Node) bool {
		return part.Op == algebra.OpUnit && !part.Unit.Angle || part.Op == algebra.OpSym && part.Name != name
	})
}
