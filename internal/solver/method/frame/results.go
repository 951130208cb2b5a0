package frame

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// Conclude adds what follows from the real state by statics: the rest of the reactions,
// the internal forces at the named points, stresses and end forces.
func (s *State) Conclude() {
	for _, support := range s.Model.Supports {
		s.addReactions(support)
	}
	s.addRoutes()
	s.addCuts()
	for i, e := range s.Model.Elements {
		name := quantity.Sigma.Of(e.ID)
		if n := s.Graph.Find(quantity.N.Of(e.ID)); n != nil && e.A != nil && e.Type != model.Spring && s.Wants(name) {
			sigma := s.Graph.Add(steps.For(name).Is(div(n.Ref(), e.A)))
			n.Also = append(n.Also, []*node{mul(sigma.Ref(), e.A)})
			s.Show(lang.M("frame.stresses"), 0.5, sigma)
		}
		if s.Wants(quantity.EndForces.Of(e.ID)) {
			s.addEndForces(i)
		}
	}
}

// addReactions adds the components of a support's reaction that are not unknowns themselves.
func (s *State) addReactions(support model.Support) {
	_, normal := s.Slope(support)
	for _, part := range []struct {
		kind   *quantity.Kind
		along  Vector
		exists bool
	}{
		{quantity.Rx, Right, s.Plane()}, {quantity.Ry, Up, true}, {quantity.Rn, normal, support.Slides()}, {quantity.Mz, Vector{}, s.Clamped(support.Node)},
	} {
		name := part.kind.Of(s.Model.Nodes[support.Node].ID)
		if !part.exists || s.Graph.Find(name) != nil {
			continue
		}
		var terms []*node
		for _, force := range s.Restraints(support.Node) {
			if f := s.Forces[force]; f.Turns() && part.kind == quantity.Mz {
				terms = append(terms, s.Value(force))
			} else if !f.Turns() && part.kind != quantity.Mz {
				terms = append(terms, s.projecting(part.along).terms([]Load{{Size: s.Value(force), Along: f.Along}})...)
			}
		}
		q := s.Graph.Add(steps.For(name).Is(add(terms...)))
		s.Show(lang.M("frame.components"), 0.25, q)
		if len(terms) == 1 && len(s.Restraints(support.Node)) == 1 { // a roller's reaction, from one component
			force := s.Restraints(support.Node)[0]
			s.Quantity(force).Also = append(s.Quantity(force).Also, []*node{div(q.Ref(), s.Forces[force].Along.Dot(part.along))})
		}
	}
}

// mostRoutes bounds the other equations that are tried for one force.
const mostRoutes = 12

// addRoutes lets a student reach a reaction or a bar force by any other equation that holds it,
// from the others as they found them.
func (s *State) addRoutes() {
	if s.Asked == nil {
		return
	}
	for link, q := range s.found {
		if q == nil || q.Hidden {
			continue
		}
		for _, b := range s.parts.plan.bodies {
			for _, e := range b.sums {
				// An equation through a hinge would take that force from the key, not from the student.
				through := slices.ContainsFunc(e.actions, func(act action) bool { return s.parts.links[act.link].force < 0 })
				if len(q.Also) >= mostRoutes || through && len(e.actions) > 3 || len(e.actions) < 2 || !slices.ContainsFunc(e.actions, func(act action) bool { return act.link == link }) {
					continue
				}
				if s.decide(func(l *layout) bool { return s.parts.solves(l, []*equation{e}, []int{link}) }) {
					q.Also = append(q.Also, []*node{Isolated(s.coefficient(e, link), s.balance(e, link))})
				}
			}
		}
	}
}

// addEndForces adds what its nodes exert on an element, in its axes. Those on the last end follow
// from the equilibrium of the element.
func (s *State) addEndForces(element int) {
	e, first, loads := s.Model.Elements[element], s.Start(element), s.along(element).Resultant()
	across := neg(add(first.Across, loads.Across))
	ends := [2][3]*node{
		{first.Along, first.Across, first.Couple},
		{neg(add(first.Along, loads.Along)), across, neg(add(first.Couple, loads.Couple, mul(across, s.Axis(element).Length)))},
	}
	q := steps.For(quantity.EndForces.Of(e.ID))
	for side, n := range e.Nodes {
		for d, carried := range [...]bool{s.Plane() || !s.Bends(element), s.Bends(element), s.Bends(element)} {
			if carried {
				q.Cells, q.Dims = append(q.Cells, add(ends[side][d])), append(q.Dims, [...]units.Dim{units.Force, units.Force, units.Moment}[d])
				q.Labels = append(q.Labels, notation.F([...]string{"f_{%sx}", "f_{%sy}", "m_{%s}"}[d], s.NodeID(n)))
			}
		}
	}
	q.Rows = len(q.Cells)
	added := s.Graph.Add(q)
	s.Step(lang.M("frame.end_forces"), 1.5, []*steps.Quantity{added}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("frame.end_forces_of", e.ID), steps.Equation{Math: notation.Chain(added.Symbol, notation.Vector(added.Labels...), v.Show(added))}}
	})
}
