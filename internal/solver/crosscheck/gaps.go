package crosscheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// The flexibilities δ of a released beam or frame are found here without releasing it. If a gap g is
// forced open at the redundants of the whole, unloaded structure, they
// take the values X = -δ⁻¹·g. One solution for each unit gap thus gives δ⁻¹. The gaps that the loads
// open are then -δ·X, with the true X.

// redundantsIn returns their values in a solved structure, or nil if the model leaves one open. The
// bending moment at the first or the last end of a beam e is named M(x).e.1 or M(x).e.2.
func redundantsIn(s *structure, names []string) (values []float64) {
	for _, text := range names {
		var cells []float64
		if name := quantity.Parse(text); name.Kind == quantity.MAlong {
			cells = scalar(sagging(name) * s.members[s.memberNamed[name.ID]].ends[name.Part-1].couple)
		} else {
			cells = solved(s).get(text) // through the interface, since the table of checks refers to this function
		}
		if cells == nil {
			return nil
		}
		values = append(values, cells[0])
	}
	return values
}

// sagging returns the bending moment that a counter-clockwise couple of 1 makes on an end.
func sagging(end quantity.Name) float64 { return float64(2*end.Part - 3) }

// withGap solves the structure with nothing on it but a unit gap at a redundant: a settlement, a misfit or a kink.
func (s *structure) withGap(force quantity.Name) (*structure, error) {
	m := *s.model
	m.NodalLoads, m.MemberLoads, m.Supports = nil, nil, slices.Clone(m.Supports)
	if force.Kind == quantity.N {
		m.MemberLoads = []model.MemberLoad{{Element: s.memberNamed[force.ID], Misfit: algebra.Int(1)}}
	}
	for i := range m.Supports {
		support := &m.Supports[i]
		support.Ux, support.Uy, support.Rz = nil, nil, nil
		switch {
		case force.Owner != quantity.Node || m.Nodes[support.Node].ID != force.ID:
		case force.Kind == quantity.Mz:
			support.Rz = algebra.Int(-1)
		default:
			along := s.nodes[support.Node].direction(force.Kind)
			support.Ux, support.Uy = algebra.Float(-along[0]), algebra.Float(-along[1])
		}
	}
	forced := &structure{model: &m}
	forced.placeNodes()
	kink := func() error {
		if force.Kind == quantity.MAlong {
			e := &forced.members[s.memberNamed[force.ID]]
			for i := range e.modes {
				e.modes[i].rest += sagging(force) * e.patterns[i][force.Part-1].couple
			}
		}
		return nil
	}
	for _, stage := range []func() error{forced.addMembers, forced.addSupports, kink, forced.addLoads, forced.solve} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	forced.recoverForces()
	return forced, nil
}

// flexibilities returns δ, or nil.
func (s subject) flexibilities() *mat.Dense {
	names := s.checker.solution.Redundants
	if s.checker.flexibilities != nil || names == nil {
		return s.checker.flexibilities
	}
	inverse := mat.NewDense(len(names), len(names), nil)
	for k, name := range names {
		forced, err := s.withGap(quantity.Parse(name))
		if err != nil {
			return nil
		}
		for j, x := range redundantsIn(forced, names) {
			inverse.Set(j, k, -x)
		}
	}
	if inverse.Inverse(inverse) == nil {
		s.checker.flexibilities = inverse
	}
	return s.checker.flexibilities
}

// frameRedundant returns X.j.
func (s subject) frameRedundant() Value {
	values, j := redundantsIn(s.structure, s.checker.solution.Redundants), numbersOf(s.name)
	if len(j) != 1 || j[0] < 1 || j[0] > len(values) {
		return Value{}
	}
	return number(values[j[0]-1], s.forceScale())
}

// frameGap returns delta.j.k.
func (s subject) frameGap() Value {
	delta, values, states := s.flexibilities(), redundantsIn(s.structure, s.checker.solution.Redundants), numbersOf(s.name)
	if delta == nil || len(states) != 2 || states[0] < 1 || states[1] < 0 || max(states[0], states[1]) > len(values) {
		return Value{}
	}
	j, k := states[0]-1, states[1]-1
	if k >= 0 {
		return number(delta.At(j, k), math.Sqrt(delta.At(j, j)*delta.At(k, k)))
	}
	var gap, size float64
	for k, x := range values {
		gap, size = gap-delta.At(j, k)*x, size+math.Abs(delta.At(j, k))*s.forceScale()
	}
	return number(gap, size)
}
