package crosscheck

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/lang"
)

// A rigid mode is an equation between the unknowns, C·u = rest, and its force is that equation's
// multiplier. Gauss-Jordan elimination, from the last unknown to the first, gives some unknowns in
// terms of the others, and the flexible modes are balanced along those that are left. What then stays
// unbalanced is carried by the rigid modes.
//
// An equation that is eliminated altogether is a combination of rigid modes whose forces balance each
// other: a self-stress. No stiffness says how much of it there is.

// mostTied bounds the unknowns of a structure with rigid modes, whose matrices are dense.
const mostTied = 1000

// tied is what the rigid modes leave of a structure's freedom.
type tied struct {
	start      []float64   // by dof: displacements that respect the supports and the rigid modes
	shapes     [][]float64 // by unknown that is left, then by dof: the motion for a unit of it
	selfStress []float64   // by mode: a mixture of all the self-stresses; nil if there is none
	condition  float64
}

// tie is a combination of the equations of rigid modes. Its unknowns are lengths, as in a system.
type tie struct {
	weights []float64 // by unknown
	rest    float64
	size    float64   // of the terms of rest
	modes   []float64 // how much of each mode's equation went into it
	gives   int       // the unknown that it is solved for, or absent
}

func (t *tie) subtract(other *tie, times float64) {
	floats.AddScaled(t.weights, -times, other.weights)
	floats.AddScaled(t.modes, -times, other.modes)
	t.rest, t.size = t.rest-times*other.rest, t.size+math.Abs(times)*other.size
}

func (t *tie) divide(by float64) {
	floats.Scale(1/by, t.weights)
	floats.Scale(1/by, t.modes)
	t.rest, t.size = t.rest/by, t.size/math.Abs(by)
}

// negligible is the weight under which a tie, whose greatest began as 1, has lost an unknown.
const negligible = 1e-9

func (s *structure) imposed() []float64 {
	u := make([]float64, len(s.dofs))
	for d := range u {
		u[d] = s.dofs[d].imposed
	}
	return u
}

func (s *structure) ties() (ties []*tie) {
	imposed := s.imposed()
	for i := range s.modes {
		m := &s.modes[i]
		if !m.rigid {
			continue
		}
		t := &tie{make([]float64, s.unknowns), m.rest - m.extension(imposed), math.Abs(m.rest), make([]float64, len(s.modes)), absent}
		t.modes[i] = 1
		var greatest float64
		for j, d := range m.dofs[:m.n] {
			dof := s.dofs[d]
			greatest, t.size = max(greatest, math.Abs(m.weights[j]/dof.arm)), t.size+math.Abs(m.weights[j]*dof.imposed)
			if dof.share != 0 {
				t.weights[dof.unknown] += m.weights[j] * dof.share / dof.arm
			}
		}
		t.divide(greatest)
		ties = append(ties, t)
	}
	return ties
}

// eliminate solves the ties for as many unknowns as it can, and returns the others in order.
func eliminate(ties []*tie, unknowns int) (left []int) {
	for u := unknowns - 1; u >= 0; u-- {
		var pivot *tie
		for _, t := range ties {
			if size := math.Abs(t.weights[u]); t.gives == absent && size > negligible && (pivot == nil || size > math.Abs(pivot.weights[u])) {
				pivot = t
			}
		}
		if pivot == nil {
			left = append(left, u)
			continue
		}
		pivot.gives = u
		pivot.divide(pivot.weights[u])
		for _, t := range ties {
			if t != pivot && t.weights[u] != 0 {
				t.subtract(pivot, t.weights[u])
			}
		}
	}
	slices.Reverse(left)
	return left
}

// solveTied finds the displacements and the forces of a stable structure that has rigid modes.
func (s *structure) solveTied() error {
	if s.unknowns > mostTied {
		return lang.M("crosscheck.too_many_tied", mostTied)
	}
	ties := s.ties()
	s.tied = &tied{start: s.imposed(), condition: 1}
	for _, u := range eliminate(ties, s.unknowns) {
		arm := s.dofs[slices.IndexFunc(s.dofs, func(d dof) bool { return d.share != 0 && d.unknown == u })].arm
		moved := make([]float64, s.unknowns)
		moved[u] = arm
		for _, t := range ties {
			if t.gives != absent && math.Abs(t.weights[u]) > negligible {
				moved[t.gives] = -t.weights[u] * arm
			}
		}
		s.tied.shapes = append(s.tied.shapes, s.motion(moved))
	}
	forced := make([]float64, s.unknowns)
	for i, t := range ties {
		if t.gives != absent {
			forced[t.gives] = t.rest
			continue
		}
		if math.Abs(t.rest) > negligible*t.size {
			return lang.M("crosscheck.rigid_misfit", s.membersIn(t.modes))
		}
		if s.tied.selfStress == nil {
			s.tied.selfStress = make([]float64, len(s.modes))
		}
		for mode, force := range t.modes {
			if math.Abs(force) > negligible {
				s.tied.selfStress[mode] += (2 + math.Sin(float64(i+1))) * force // unrelated amounts, so that no two cancel
			}
		}
	}
	floats.Add(s.tied.start, s.motion(forced))
	if !s.balanceTied() {
		return lang.M("crosscheck.inaccurate")
	}
	unbalanced := make([]float64, s.unknowns)
	s.unbalance(unbalanced)
	for _, t := range ties {
		for mode, share := range t.modes {
			if t.gives != absent {
				s.modes[mode].force += share * unbalanced[s.system.places[t.gives]]
			}
		}
	}
	return nil
}

// motion returns the displacement of each degree of freedom, given the unknowns as lengths.
func (s *structure) motion(unknowns []float64) []float64 {
	u := make([]float64, len(s.dofs))
	for d, dof := range s.dofs {
		if dof.share != 0 {
			u[d] = unknowns[dof.unknown] * dof.share / dof.arm
		}
	}
	return u
}

// tiedMatrix returns the stiffness matrix over the unknowns that are left.
func (s *structure) tiedMatrix() []float64 {
	n := len(s.tied.shapes)
	matrix, extensions := make([]float64, n*n), make([]float64, n)
	for m := range s.modes {
		for i, shape := range s.tied.shapes {
			extensions[i] = s.modes[m].extension(shape)
		}
		for i, extension := range extensions {
			floats.AddScaled(matrix[i*n:(i+1)*n], s.modes[m].stiffness*extension, extensions)
		}
	}
	return matrix
}

// tiedLoads returns the force along each of those unknowns while the nodes are held at u.
func (s *structure) tiedLoads(u []float64) []float64 {
	loads, along := s.loadVector(s.modes, u), make([]float64, len(s.tied.shapes))
	for i, shape := range s.tied.shapes {
		along[i] = floats.Dot(shape, loads)
	}
	return along
}

// balanceTied moves the nodes to equilibrium, in two passes so that the second mends the round-off
// of the first. The matrix is scaled to a unit diagonal.
func (s *structure) balanceTied() bool {
	s.displacements = make([]float64, len(s.dofs))
	for i := range s.modes {
		s.modes[i].force = 0 - s.modes[i].stiffness*s.modes[i].rest
	}
	s.move(s.tied.start)
	n := len(s.tied.shapes)
	if n == 0 {
		return true
	}
	matrix, scales := s.tiedMatrix(), make([]float64, n)
	for i := range scales {
		scales[i] = 1 / math.Sqrt(matrix[i*n+i])
	}
	for i := range matrix {
		matrix[i] *= scales[i/n] * scales[i%n]
	}
	var factor mat.Cholesky
	if !factor.Factorize(mat.NewSymDense(n, matrix)) {
		return false
	}
	s.tied.condition = factor.Cond()
	for range 2 {
		amounts := mat.NewVecDense(n, s.tiedLoads(s.displacements))
		floats.Mul(amounts.RawVector().Data, scales)
		if factor.SolveVecTo(amounts, amounts) != nil {
			return false
		}
		step := make([]float64, len(s.dofs))
		for i, shape := range s.tied.shapes {
			floats.AddScaled(step, amounts.AtVec(i)*scales[i], shape)
		}
		s.move(step)
	}
	return !floats.HasNaN(s.displacements)
}

// membersIn returns the ids of the members that have a part in some values by mode.
func (s *structure) membersIn(byMode []float64) lang.List {
	var ids lang.List
	for i := range s.members {
		own := byMode[:len(s.members[i].modes)]
		if largest(own) > negligible {
			ids = append(ids, s.members[i].element.ID)
		}
		byMode = byMode[len(own):]
	}
	return ids
}

// indeterminate reports whether the forces in the rigid parts are open. They are not where the
// self-stress runs through inextensible beams that need carry no axial force, as between two pins
// under a load across: whatever their EA, they then carry none.
func (s *structure) indeterminate() bool {
	if s.tied == nil || s.tied.selfStress == nil {
		return false
	}
	first, noise := 0, 1e-11*s.tied.condition*s.forceScale()
	for i := range s.members {
		e := &s.members[i]
		stressed := largest(s.tied.selfStress[first:][:len(e.modes)]) > 0
		if stressed && (e.element.Rigid || e.internalForces().axial.magnitude() > noise) {
			return true
		}
		first += len(e.modes)
	}
	return false
}

// open reports whether a quantity has another value in a twin.
func (s *structure) open(value Value, in func(*structure) Value) bool {
	return slices.ContainsFunc(s.twins, func(twin *structure) bool {
		noise := 1e-11 * twin.forceScale()
		return !slices.EqualFunc(value.Cells, in(twin).Cells, func(a, b float64) bool { return !(math.Abs(a-b) > noise) })
	})
}
