package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
)

// addEnergy adds the true strain energy, from the internal forces along each member.
func (s *solution) addEnergy() {
	if !s.wants(quantity.U, quantity.MemberEnergy) {
		return
	}
	var parts []*steps.Quantity
	var laws []lang.Math
	for _, e := range s.members {
		formula, law := s.energyOf(e)
		parts, laws = append(parts, s.hidden("energy."+e.ID, quantity.MemberEnergy.SymbolWith(notation.ID(e.ID)), quantity.Energy, formula)), append(laws, law)
	}
	for _, d := range s.dofs {
		if d.spring != nil {
			formula := div(mul(d.spring, pow(sub(d.motion(), d.foot), 2)), num(2))
			symbol := quantity.MemberEnergy.SymbolWith(d.label)
			parts, laws = append(parts, s.hidden("energy-support."+d.displacement.Name, symbol, quantity.Energy, formula)), append(laws, "")
		}
	}
	var terms, work []*node
	for _, part := range parts {
		terms = append(terms, part.Ref())
	}
	sum := add(terms...)
	total := s.g.Add(steps.For(quantity.U.Whole()).Is(sum, steps.Slipped("half", mul(num(2), sum))))
	settles := false
	for _, d := range s.dofs {
		work = append(work, mul(s.loadAt(d), d.motion()))
		settles = settles || !d.imposed.IsZero() || !d.foot.IsZero()
	}
	if len(s.m.MemberLoads) == 0 && !settles && !slices.ContainsFunc(s.members, func(e *element) bool { return e.Type == model.Bar3 }) {
		offer(total, div(add(work...), num(2)))
	}
	s.step("energy", 1+float64(len(parts))/4, append(list(total), parts...), func(v *steps.Values) (items []steps.Item) {
		for i, part := range parts {
			if laws[i] == "" {
				items = append(items, equation(v.Line(part)))
			} else {
				items = append(items, equation(notation.Chain(part.Symbol, laws[i], v.Amount(part.Ref(), quantity.Energy))))
			}
		}
		return append(items, equation(v.Line(total)))
	})
}

// energyOf returns a member's energy and, where that is an integral, the way to write it.
func (s *solution) energyOf(e *element) (energy *node, law lang.Math) {
	switch {
	case e.Type == model.Spring:
		return div(pow(e.n.Ref(), 2), mul(num(2), e.K)), ""
	case e.Rigid:
		return num(0), ""
	case e.Type == model.Bar && e.loads.Empty():
		return div(mul(pow(e.n.Ref(), 2), e.length), mul(num(2), e.AxialRigidity())), ""
	}
	var laws []lang.Math
	integrate := func(force member.Law, rigidity *node, integrand lang.Math) {
		energy = add(energy, force.Energy(s.g, rigidity))
		laws = append(laws, notation.F(`\int_0^{%s} %s\,\mathrm{d}x`, e.table[0].Symbol, integrand))
	}
	if e.n != nil && !e.Inextensible {
		integrate(s.internalForces(e).N, e.AxialRigidity(), `\frac{N(x)^2}{2EA}`)
	}
	if e.Type == model.Bending {
		integrate(s.internalForces(e).M, e.BendingRigidity(), `\frac{M(x)^2}{2EI}`)
	}
	return energy, notation.Join(" + ", laws...)
}
