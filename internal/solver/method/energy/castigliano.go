package energy

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

func (s *solver) byCastigliano(m motion) {
	load := s.soleLoad(m)
	if load == nil {
		s.byFictitiousLoad(m)
		return
	}
	if slices.ContainsFunc(s.Asked, m.hasUnitForce) || s.all {
		s.derivatives(m, s.fictitious(), "energy.added_intro")
	}
	s.byOwnLoad(m, load)
}

// fictitious returns a symbol for a force that the model does not use.
func (s *solver) fictitious() *algebra.Node {
	for _, name := range []string{"Q", "Phi", "Psi"} {
		if math.IsNaN(s.Model.Value(name)) {
			return algebra.Sym(name)
		}
	}
	return algebra.Sym("Q_f")
}

// byOwnLoad differentiates the energy with respect to the only load.
func (s *solver) byOwnLoad(m motion, load *algebra.Node) {
	sign := one
	if s.Graph.Sign(load) < 0 {
		sign = algebra.Neg(one)
	}
	size := s.Hide(quantity.Force, algebra.Mul(sign, load))
	q := s.Graph.Add(m.Is(s.fromEnergy(algebra.Mul(sign, size.Ref()))))
	id := s.Model.Nodes[m.node].ID
	s.Graph.Step(steps.Step{Title: lang.M("energy.castigliano", m.Symbol), Yields: []*steps.Quantity{q}, Weight: 2, Explain: func(v *steps.Values) []steps.Item {
		force := statics.Plain(v, size)
		named := v.Formula(force)
		if force.Op != algebra.OpSym {
			force = s.fictitious()
			named = notation.Chain(v.Formula(force), named)
		}
		key, front := "energy.own_load", lang.Math("")
		if sign != one {
			key, front = "energy.own_load_against", "-"
		}
		derivative := notation.F(`%s\frac{\partial U}{\partial %s}`, front, v.Formula(force))
		ratio := notation.F(`%s\frac{2U}{%s}`, front, v.Formula(force))
		return []steps.Item{
			steps.Say(key, named, id, v.Formula(force), q.Symbol),
			steps.Equation{Math: notation.Chain(q.Symbol, derivative, ratio, statics.Outcome(v, q)), Note: sense(v, m, q)},
		}
	}})
}

// derivatives finds how the forces vary with a force that is added in the direction of a motion.
func (s *solver) derivatives(m motion, added *algebra.Node, intro string) []*steps.Quantity {
	symbol := notation.Formula(added)
	return s.unitForces(m, lang.M("energy.fictitious", m.Symbol), steps.Say(intro, s.Model.Nodes[m.node].ID, m.words, symbol, "S"+s.virtual()+"_i"))
}

// byFictitiousLoad adds a force, differentiates the energy with respect to it, and takes it away.
func (s *solver) byFictitiousLoad(m motion) {
	added, intro := s.fictitious(), "energy.fictitious_intro"
	if slices.ContainsFunc(s.Loads, func(l statics.Load) bool {
		return l.Node == m.node && !s.Vanishes(l.Force.Dot(m.direction))
	}) {
		intro = "energy.added_intro"
	}
	unit := s.derivatives(m, added, intro)
	// The table shows each member's own derivative, so EA stays inside the terms.
	apart := *s
	apart.shared = nil
	p := apart.work(unit, s.forces, s.extensions)
	q := apart.addWork(m, unit, p, steps.Slipped("half", algebra.Mul(two, p.value)))
	halves := make([]*steps.Quantity, len(unit))
	for i, member := range s.Members {
		if member.Flexibility != nil && s.elastic {
			halves[i] = s.HideIn(member.Flexibility.Dim(0), algebra.Div(member.Flexibility.Ref(), two))
		}
	}
	s.Graph.Step(steps.Step{Title: lang.M("energy.castigliano", m.Symbol), Yields: []*steps.Quantity{q}, Weight: 1 + s.rows(), Explain: func(v *steps.Values) []steps.Item {
		symbol := v.Formula(added)
		loaded := func(i int) *algebra.Node { return algebra.Add(s.forces[i].Ref(), algebra.Mul(unit[i].Ref(), added)) }
		columns := []column{{head: notation.F("N_i(%s)", symbol), cell: func(i int) lang.Math {
			if s.Members[i].Varies() {
				return plus(s.Members[i].Force(v, s.forces[i]), statics.Filled(v, algebra.Mul(unit[i].Ref(), added)))
			}
			return statics.Filled(v, loaded(i))
		}}}
		slope := notation.F(`\frac{\partial N_i}{\partial %s}`, symbol)
		energy, words := lang.Math("U"), steps.Say("energy.derive", symbol)
		term := notation.F(`\left.\frac{\partial U_i}{\partial %s}\right|_{%s=0}`, symbol, symbol)
		general := apart.term("N_i") + `\,` + slope
		if s.elastic {
			columns = append(columns, s.flexibilities(v), column{head: notation.F("U_i(%s)", symbol), cell: func(i int) lang.Math {
				if s.Forces[i].IsBar() && v.Precise(unit[i])[0] == 0 {
					return statics.Cell(v, v.Graph.Find(quantity.MemberEnergy.Of(s.Model.Elements[i].ID)))
				}
				half, square := statics.Plain(v, halves[i]), algebra.Pow(loaded(i), 2)
				if half.Op == algebra.OpDiv {
					return statics.Filled(v, algebra.Div(algebra.Mul(square, half.Args[0]), half.Args[1]))
				}
				return statics.Filled(v, algebra.Mul(square, half))
			}})
		} else {
			words = steps.Say("energy.derive_varying", symbol)
			if s.imposed() {
				energy, words = "U^{*}", steps.Say("energy.derive_imposed", symbol)
			}
			term = slope + `\,\Delta L_i`
			general = term
			columns = append(columns, quantities(v, slope, unit), quantities(v, `\Delta L_i`, s.extensions))
		}
		derivative := notation.F(`\left.\frac{\partial %s}{\partial %s}\right|_{%s=0}`, energy, symbol, symbol)
		return append(append([]steps.Item{words}, s.legend()...), s.table(append(columns, p.column(v, term))...),
			steps.Equation{Math: notation.Chain(q.Symbol, derivative, `\sum `+general, statics.Outcome(v, q)), Note: sense(v, m, q)})
	}})
}
