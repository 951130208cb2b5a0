package crosscheck

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
)

// solve finds the displacements and the force in each mode.
func (s *structure) solve() error {
	s.system = s.newSystem()
	if motion := s.system.freeMotion(); motion != nil {
		return s.mechanism(motion)
	}
	if s.model.Constrained() {
		return s.solveTied()
	}
	if s.system.factorByCholesky() && s.balance() {
		return nil
	}
	if s.system.factorByRotations(); s.balance() {
		return nil
	}
	return lang.M("crosscheck.inaccurate")
}

// mechanism names the nodes that a free motion shifts.
func (s *structure) mechanism(motion []float64) error {
	shifts := make([]float64, len(s.nodes))
	var greatest float64
	for i, n := range s.nodes {
		for _, d := range n.dofs[:aboutZ] {
			if d != absent && s.dofs[d].share != 0 {
				shifts[i] = max(shifts[i], math.Abs(motion[s.system.places[s.dofs[d].unknown]]))
			}
		}
		greatest = max(greatest, shifts[i])
	}
	var moving []string
	for i, shift := range shifts {
		if shift >= 1e-8*greatest {
			moving = append(moving, s.model.Nodes[i].ID)
		}
	}
	free := make([][2]float64, len(s.nodes))
	for i, n := range s.nodes {
		for axis, d := range n.dofs[:2] {
			if d != absent && s.dofs[d].share != 0 && greatest > 0 {
				free[i][axis] = motion[s.system.places[s.dofs[d].unknown]] * s.dofs[d].share / greatest
			}
		}
	}
	return &MechanismError{moving, free}
}

// balance starts from the settlements and moves the nodes, again and again, by what their
// unbalanced forces call for. It reports whether it reached equilibrium. The modes' forces
// are added up along the way and never worked out from the total displacements, whose last
// digits would not hold a stiff member's extension.
func (s *structure) balance() bool {
	s.displacements = make([]float64, len(s.dofs))
	step := make([]float64, len(s.dofs))
	for d := range s.dofs {
		step[d] = s.dofs[d].imposed
	}
	for i := range s.modes {
		s.modes[i].force = 0 - s.modes[i].stiffness*s.modes[i].rest
	}
	unbalanced := make([]float64, s.unknowns)
	var initial float64
	previous := math.Inf(1)
	for pass := 0; ; pass++ {
		s.move(step)
		worst, scale := s.unbalance(unbalanced)
		if pass == 0 {
			initial = worst
		}
		scale = max(scale, 1e-14*initial) // all forces may be bound for zero
		if math.IsInf(scale, 0) || math.IsNaN(scale) {
			return false
		}
		if worst <= 1e-15*scale || pass > 1 && worst > previous/2 {
			return worst <= 1e-13*scale
		}
		previous = worst
		s.system.solve(unbalanced)
		for d, dof := range s.dofs {
			step[d] = 0
			if dof.share != 0 {
				step[d] = unbalanced[s.system.places[dof.unknown]] * dof.share / dof.arm
			}
		}
	}
}

func (s *structure) move(step []float64) {
	for d, u := range step {
		s.displacements[d] += u
	}
	for i := range s.modes {
		m := &s.modes[i]
		m.force += m.stiffness * m.extension(step)
	}
}

// unbalance fills out with the force left over on each unknown. It returns the greatest of
// them, and the greatest force that went into them.
func (s *structure) unbalance(out []float64) (worst, scale float64) {
	clear(out)
	add := func(d int, force float64) {
		dof := &s.dofs[d]
		force /= dof.arm
		scale = max(scale, math.Abs(force))
		if dof.share != 0 {
			out[s.system.places[dof.unknown]] += force * dof.share
		}
	}
	for d, load := range s.loads {
		add(d, load)
	}
	for i := range s.modes {
		m := &s.modes[i]
		for j, d := range m.dofs[:m.n] {
			add(d, -m.weights[j]*m.force)
		}
	}
	for _, force := range out {
		worst = max(worst, math.Abs(force))
	}
	return worst, scale
}
