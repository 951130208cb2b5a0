package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/member"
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

func axialOf(f member.Forces) member.Law  { return f.N }
func shearOf(f member.Forces) member.Law  { return f.V }
func momentOf(f member.Forces) member.Law { return f.M }
