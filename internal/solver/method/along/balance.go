package along

import (
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// balance returns a force at a cut as it is written by hand: one term for each load before the cut,
// not multiplied out, as in M = R·x − P·(x − a) − q·x²/2.
func balance(v *steps.Values, f force, before member.Loads) *algebra.Node {
	arm := func(from *algebra.Node) *algebra.Node {
		return algebra.Sub(v.Graph.Abscissa(), v.Let("", from, units.Length))
	}
	// signed sets the sign of a load in front of its term. In symbols the load has its own.
	signed := func(load *algebra.Node, dim units.Dim) *algebra.Node {
		if load = algebra.Add(load); v.InSymbols() || !v.KnownFormula(load) {
			return load
		} else if v.ValueOf(load) < 0 {
			return algebra.Neg(v.Let("", algebra.Neg(load), dim))
		}
		return v.Let("", load, dim)
	}
	acting := func(along, across member.Poly) member.Poly {
		switch f.at {
		case quantity.NAt:
			return member.Poly{}.Minus(along)
		case quantity.VAt:
			return across.Times(member.Poly{v.Model.Convention.Shear(algebra.Int(1))})
		}
		return across
	}
	bending := f.at == quantity.MAt

	var terms []*algebra.Node
	for _, p := range before.Points {
		term := signed(acting(member.Poly{p.Along}, member.Poly{p.Across}).Coefficient(0), units.Force)
		if bending {
			terms = append(terms, signed(algebra.Neg(algebra.Add(p.Couple)), f.at.Dim))
			term = algebra.Mul(term, arm(p.At))
		}
		terms = append(terms, term)
	}
	for _, s := range before.Spreads {
		// The intensity is Σ cₖ·tᵏ, with t measured from the start of the load. Over a length ℓ, the
		// term k has the resultant cₖ·ℓᵏ⁺¹/(k + 1), which acts at ℓ/(k + 2) from the far end.
		for k, c := range acting(s.Along, s.Across).Of(member.Poly{s.From, algebra.Int(1)}) {
			length, divisor := arm(s.From), k+1
			if s.To != nil {
				length = v.Let("", algebra.Sub(s.To, s.From), units.Length)
			}
			lever, power := algebra.Int(1), k+1
			if bending && s.To == nil {
				power, divisor = k+2, (k+1)*(k+2)
			} else if bending {
				lever = arm(algebra.Sub(s.To, algebra.Div(algebra.Sub(s.To, s.From), algebra.Int(k+2))))
			}
			intensity := signed(c, units.Force.Div(units.Length.Pow(int8(k+1))))
			terms = append(terms, algebra.Div(algebra.Mul(intensity, algebra.Pow(length, power), lever), algebra.Int(divisor)))
		}
	}
	return algebra.Add(terms...)
}
