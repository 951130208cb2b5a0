package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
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
	law := lang.Math(`N_e = k_e\left(u_j - u_i\right)`)
	if s.plane() {
		law = `N_e = k_e\left[\left(u_j - u_i\right)c + \left(v_j - v_i\right)s\right]`
	} else if s.m.Kind == model.Beam {
		law = `N_e = k_e\left(v_j - v_i\right)`
	}
	wording := "stiffness.force_rule"
	if slices.ContainsFunc(s.members, func(e *element) bool { return e.equivalent.local != nil && !e.byEndForces() }) {
		wording, law = "stiffness.force_rule_equivalent", law+` + f^{\mathrm{eq}}_{ix}`
	}

	endRule := s.remark("end_forces", lang.M("stiffness.end_force_rule"), `\{f_e\} = [k'_e][T]\{u_e\} - \{f_e^{\mathrm{eq}}\}`)
	for _, e := range s.members {
		if e.byEndForces() {
			s.addFullEndForces(e, endRule)
		}
	}
	axialRule := s.remark("forces", lang.M(wording), law)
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
				return []steps.Item{steps.Equation{Math: v.Derive(sigma), Note: v.Sense(sigma)}}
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
	var before *steps.Quantity
	if e.equivalent.local != nil {
		q.Slips = []steps.Slip{{Mistake: "fixed-end", Cells: elastic}}
		hidden := steps.Quantity{Name: "elastic." + e.ID, Hidden: true}
		before = s.g.Add(forceVector(hidden, slotDirections(e.local), nil, elastic))
	}
	e.fe = s.g.Add(q)
	s.step("end_forces", 1.5, list(e.fe), func(v *steps.Values) []steps.Item {
		var difference lang.Math
		if before != nil {
			difference = minus(v.Show(before), v.Show(e.equivalent.local))
			const longest = 320
			if (v.Closed(e.fe) == "" || len(difference) > longest) && v.Known(e.fe) && v.Known(before) {
				difference = minus(v.Measure(before), v.Measure(e.equivalent.local))
			}
		}
		return []steps.Item{equation(notation.Chain(e.fe.Symbol, notation.Vector(e.fe.Labels...), difference, v.Outcome(e.fe)))}
	}, rule)
}

// minus writes the difference of two vectors, each with any factor in front.
func minus(a, b lang.Math) lang.Math {
	if b[0] == '-' {
		return a + " + " + b[1:]
	}
	return a + " - " + b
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
		math := worked(v, e.n)
		if e.byEndForces() {
			math = v.Derive(e.n)
		}
		return []steps.Item{steps.Equation{Math: math, Note: v.Sense(e.n)}}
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
		return []steps.Item{equation(notation.Chain(e.fe.Symbol, notation.Vector(e.fe.Labels...), formulas, v.Outcome(e.fe)))}
	})
}
