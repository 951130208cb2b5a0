package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// localMotion returns the displacement in one of a member's local slots.
func (e *element) localMotion(at slot) *node {
	var terms []*node
	for _, row := range e.rows {
		terms = append(terms, mul(e.turn(at, row), row.dof.motion()))
	}
	return add(terms...)
}

// elasticForce returns a row of k·u in local axes, with what its ties carry: an end force before the
// loads are taken out.
func (e *element) elasticForce(row int) *node {
	terms := []*node{e.tieForce(e.local[row])}
	for column, at := range e.local {
		terms = append(terms, mul(e.matrix[row*len(e.local)+column], e.localMotion(at)))
	}
	return add(terms...)
}

// elongation returns the difference of the ends' displacements, projected on the member.
func (e *element) elongation() *node {
	half := len(e.rows) / 2
	var terms []*node
	for i, first := range e.rows[:half] {
		terms = append(terms, mul(sub(e.rows[half+i].dof.motion(), first.dof.motion()), e.turn(slot{}, first)))
	}
	return add(terms...)
}

// addEndForces adds each member's end forces, axial force and stress.
func (s *solution) addEndForces() {
	endRule := s.say("end_forces", "end_force_rule")
	for _, e := range s.members {
		if e.byEndForces() {
			s.addFullEndForces(e, endRule)
		}
	}
	wording := "force_rule"
	if slices.ContainsFunc(s.members, func(e *element) bool { return e.equivalent.local != nil && !e.byEndForces() }) {
		wording = "force_rule_equivalent"
	}
	axialRule := s.say("forces", wording)
	for _, e := range s.members {
		if e.local[0].direction == alongX {
			s.addAxialForce(e, axialRule)
		}
	}
	endForces, stresses := s.wants(quantity.EndForces), s.wants(quantity.Sigma)
	for _, e := range s.members {
		if endForces && !e.byEndForces() {
			s.addAxialEndForces(e)
		}
	}
	for _, e := range s.members {
		if stresses && e.n != nil && e.A != nil {
			sigma := s.g.Add(steps.For(quantity.Sigma.Of(e.ID)).Is(div(e.n.Ref(), e.A)))
			e.n.Also = append(e.n.Also, []*node{mul(sigma.Ref(), e.A)})
			s.step("stresses", 0.5, list(sigma), func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Equation{Math: v.Line(sigma), Note: v.Sense(sigma)}}
			})
		}
	}
}

// byEndForces reports whether the member's axial force is read from its end forces, rather
// than the other way round.
func (e *element) byEndForces() bool { return len(e.local) > 2 }

func (s *solution) endForceVector(e *element, cells []*node) steps.Quantity {
	return forceVector(steps.For(quantity.EndForces.Of(e.ID)), slotDirections(e.local), s.labels(e, e.local, true), cells)
}

func (s *solution) addFullEndForces(e *element, rule *steps.Quantity) {
	var cells, elastic []*node
	for i, at := range e.local {
		elastic = append(elastic, e.elasticForce(i))
		cells = append(cells, sub(elastic[i], e.localLoad(at)))
	}
	q := s.endForceVector(e, cells)
	if e.equivalent.local != nil {
		q.Slips = []steps.Slip{{Mistake: "fixed-end", Cells: elastic}}
	}
	e.fe = s.g.Add(q)
	s.step("end_forces", 1.5, list(e.fe), func(v *steps.Values) []steps.Item { return s.explainEndForces(v, e) }, rule)
}

func (s *solution) addAxialForce(e *element, rule *steps.Quantity) {
	q, after := steps.For(quantity.N.Of(e.ID)), list(rule)
	if e.byEndForces() {
		q, after = q.Is(neg(e.fe.At(0))), nil
	} else {
		elastic := e.tieForce(e.local[1])
		if !e.Inextensible {
			elastic = mul(e.axial.Ref(), e.elongation())
		}
		q = q.Is(add(elastic, e.localLoad(e.local[0])))
		if e.equivalent.local != nil {
			q.Slips = []steps.Slip{steps.Slipped("fixed-end", elastic)}
		}
	}
	e.n = s.g.Add(q)
	s.step("forces", 0.75, list(e.n), func(v *steps.Values) []steps.Item {
		return s.explainAxialForce(v, e)
	}, after...)
}

// addAxialEndForces adds the two end forces of a spring or a bar, from its axial force.
func (s *solution) addAxialEndForces(e *element) {
	loads := add(e.localLoad(e.local[0]), e.localLoad(e.local[1]))
	e.fe = s.g.Add(s.endForceVector(e, []*node{neg(e.n.Ref()), sub(e.n.Ref(), loads)}))
	e.n.Also = append(e.n.Also, []*node{neg(e.fe.At(0))})
	s.step("end_forces", 0.5, list(e.fe), func(v *steps.Values) []steps.Item {
		formulas := notation.Vector(v.Formula(e.fe.Cells[0]), v.Formula(e.fe.Cells[1]))
		if !loads.IsZero() {
			formulas = ""
		}
		return []steps.Item{matrixEquation(v, e.fe, formulas)}
	})
}
