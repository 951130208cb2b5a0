package energy

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// addExtensions adds that of each member under some forces: the real ones, or
// those of the released structure. Only the extensions that are more than a force times a
// flexibility, or are asked for, get a step.
func (s *solver) addExtensions(forces []*steps.Quantity, released bool) []*steps.Quantity {
	extensions := make([]*steps.Quantity, len(forces))
	title, delta := lang.M("energy.extensions"), lang.Math(`\Delta L`)
	if released {
		title, delta = lang.M("energy.extensions_released"), `\Delta L^{0}`
	}
	for i, m := range s.Members {
		if !m.Deforms() {
			continue
		}
		q, force := s.Hidden(quantity.Displacement), forces[i]
		if s.Forces[i].IsBar() {
			id := s.Model.Elements[i].ID
			q.Symbol = notation.Sub(delta, id)
			if !released {
				q = steps.For(quantity.Extension.Of(id))
			}
		} else {
			q.Symbol = notation.F(`%s(%s)`, delta, s.Label(i))
		}
		q = q.Is(m.Extension(force.Ref()))
		if m.Varies() {
			q.Slips = []steps.Slip{steps.Slipped("constant-force", algebra.Add(algebra.Mul(force.Ref(), m.Flexibility.Ref()), m.Imposed))}
		}
		extensions[i] = s.Graph.Add(q)
		if m.Varies() || !m.Imposed.IsZero() || s.Asks(q.What) {
			step := s.explainExtension(i, force, extensions[i])
			step.Title, step.Yields, step.Weight = title, extensions[i:i+1], 1
			s.Graph.Step(step)
		}
	}
	return extensions
}

func (s *solver) explainExtension(member int, force, extension *steps.Quantity) steps.Step {
	m := s.Members[member]
	if m.Varies() {
		integral, after := s.Stretch(member, force)
		return steps.Step{After: after, Explain: func(v *steps.Values) []steps.Item {
			rule := integral(v)
			if !m.Imposed.IsZero() {
				rule = notation.Sum(rule, v.PutIn(m.Imposed, units.Length))
			}
			return []steps.Item{steps.Equation{Math: statics.ByRule(v, extension, rule)}}
		}}
	}
	var elastic *algebra.Node
	if m.Flexibility != nil {
		ratio := m.Flexibility.Cells[0]
		elastic = algebra.Mul(force.Ref(), ratio)
		if ratio.Op == algebra.OpDiv {
			elastic = algebra.Div(algebra.Mul(force.Ref(), ratio.Args[0]), ratio.Args[1])
		}
	}
	return steps.Step{Explain: func(v *steps.Values) (items []steps.Item) {
		if !s.Forces[member].IsBar() {
			items = append(items, steps.Say("energy.settles", s.Model.Nodes[s.Forces[member].Node].ID, s.Label(member)))
		}
		line := steps.LineOf(extension)
		line.Formula = algebra.Add(elastic, m.Imposed)
		return append(items, steps.Equation{Math: v.Write(line)})
	}}
}

// products is a sum over the members, with the terms that a table shows of it.
type products struct {
	terms []*steps.Quantity // by member, times EA where that is shared; nil for what does not deform
	sum   *steps.Quantity
	value *algebra.Node // of the whole sum, EA included
}

// work adds the work of unit forces through the extensions that other forces cause.
// Where extensions is nil, they are those of elasticity alone.
func (s *solver) work(unit, forces, extensions []*steps.Quantity) products {
	p := products{terms: make([]*steps.Quantity, len(unit))}
	dim := forces[0].Dim(0).Div(units.Stiffness)
	if s.shared != nil {
		dim = forces[0].Dim(0).Mul(units.Length)
	}
	hide := func(formula *algebra.Node) *steps.Quantity {
		switch {
		case dim == units.Moment:
			return s.Hide(quantity.Moment, formula)
		case dim == units.Length && s.shared == nil:
			return s.Hide(quantity.Displacement, formula)
		}
		return s.HideIn(dim, formula)
	}
	var refs []*algebra.Node
	for i, m := range s.Members {
		var term *algebra.Node
		switch {
		case !m.Deforms():
			continue
		case s.shared != nil:
			term = algebra.Mul(unit[i].Ref(), forces[i].Ref(), m.Length.Ref())
		case extensions != nil:
			term = algebra.Mul(unit[i].Ref(), extensions[i].Ref())
		case m.Flexibility != nil:
			term = algebra.Mul(unit[i].Ref(), forces[i].Ref(), m.Flexibility.Ref())
		default:
			term = zero
		}
		p.terms[i] = hide(term)
		refs = append(refs, p.terms[i].Ref())
	}
	p.sum = hide(algebra.Add(refs...))
	p.value = p.sum.Ref()
	if s.shared != nil {
		p.value = algebra.Div(p.value, s.shared)
	}
	return p
}
