package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
)

// endForce returns the symbol of the end force in a local slot, or nil if the member has none.
func (e *element) endForce(end int, d direction) *node {
	if i := slices.Index(e.local, slot{end: end, direction: d}); i >= 0 && e.fe != nil {
		return e.fe.At(i)
	}
	return nil
}

// internalForces returns N, V and M along a member, by statics from the forces on its first end.
func (s *solution) internalForces(e *element) member.Forces {
	if e.forces.N != nil {
		return e.forces
	}
	ends := []member.PointLoad{{At: num(0), Along: e.endForce(0, alongX), Across: e.endForce(0, alongY), Couple: e.endForce(0, aboutZ)}}
	if !e.byEndForces() {
		ends[0].Along = neg(e.n.Ref())
	}
	if e.Type == model.Bar3 {
		ends = append(ends, member.PointLoad{At: e.middle, Along: e.endForce(1, alongX)})
	}
	e.forces = e.loads.With(ends...).Forces(s.g)
	if e.Type != model.Bending {
		for i := range e.forces.M { // a bar's bending under its own load is outside the model
			e.forces.V[i].Poly, e.forces.M[i].Poly = nil, nil
		}
	}
	return e.forces
}

// solvedMember hands a member over to package along.
func (s *solution) solvedMember(element int) along.Member {
	e := s.members[element]
	after := list(e.n)
	if e.byEndForces() {
		after = list(e.fe)
	}
	return along.Member{Axis: e.axis(), Forces: s.internalForces(e), After: after, Route: func(formula *node) *node { return s.byStatics(e, formula) }}
}

func (s *solution) translation(n int) (ux, uy *node) {
	return s.joints[n].dofs[alongX].motion(), s.joints[n].dofs[alongY].motion()
}
