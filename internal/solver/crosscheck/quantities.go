package crosscheck

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/model"
)

// The names of quantities, those of nodes and members without their ids.
var (
	displacementNames = []string{"ux", "uy", "rz"}
	reactionNames     = []string{"Rx", "Ry", "Mz"}
	nodeNames         = slices.Concat(displacementNames, []string{"ut"}, reactionNames, []string{"Rn"})
	memberNames       = []string{"L", "theta", "c", "s", "ke", "fe", "N", "sigma", "Mmax", "Mmin", "Vmax"}
)

func (s *structure) condition() float64 { return s.system.condition() }

func (s *structure) names() []string {
	names := []string{"ndof", "nfree", "degree", "K", "F", "Kr", "Fr", "U", "Nmax"}
	if s.bends() {
		names = append(names, "Mmax", "Vmax")
	}
	for i, n := range s.model.Nodes {
		for _, name := range nodeNames {
			if s.ofNode(name, &s.nodes[i]) != nil {
				names = append(names, name+"."+n.ID)
			}
		}
	}
	for i, e := range s.model.Elements {
		for _, name := range memberNames {
			if s.ofMember(name, &s.members[i]) != nil {
				names = append(names, name+"."+e.ID)
			}
		}
	}
	return names
}

func (s *structure) bends() bool {
	return slices.ContainsFunc(s.model.Elements, func(e model.Element) bool { return e.Type == model.Bending })
}

func (s *structure) get(name string) []float64 {
	name, id, dotted := strings.Cut(name, ".")
	if !dotted {
		return s.ofWhole(name)
	}
	if i, ok := s.nodeNamed[id]; ok && slices.Contains(nodeNames, name) {
		return s.ofNode(name, &s.nodes[i])
	}
	if i, ok := s.memberNamed[id]; ok {
		return s.ofMember(name, &s.members[i])
	}
	return nil
}

func scalar(x float64) []float64 { return []float64{x + 0} } // adding 0 turns -0 into 0

func (s *structure) ofWhole(name string) []float64 {
	switch name {
	case "ndof":
		return scalar(float64(len(s.dofs)))
	case "nfree":
		return scalar(float64(s.unknowns))
	case "degree":
		return scalar(float64(len(s.modes) - s.unknowns))
	case "K":
		return assemble(s.modes, len(s.dofs), func(d int) (int, float64) { return d, 1 })
	case "Kr":
		return assemble(s.modes, s.unknowns, func(d int) (int, float64) { return s.dofs[d].unknown, s.dofs[d].share })
	case "F":
		return s.loadVector(s.modes[:s.firstRestraint], make([]float64, len(s.dofs)))
	case "Fr":
		return s.reducedLoads()
	case "U":
		return scalar(s.energy())
	case "Nmax":
		return s.greatest(false, func(f internalForces) span { return f.axial })
	case "Vmax":
		return s.greatest(true, func(f internalForces) span { return f.shear })
	case "Mmax":
		return s.greatest(true, func(f internalForces) span { return f.moment })
	}
	return nil
}

// assemble returns the dense stiffness matrix of some modes. place gives the row of each
// degree of freedom and its share in it, which is 0 for one that is left out.
func assemble(modes []mode, size int, place func(dof int) (int, float64)) []float64 {
	matrix := make([]float64, size*size)
	for i := range modes {
		m := &modes[i]
		for a, p := range m.dofs[:m.n] {
			row, rowShare := place(p)
			for b, q := range m.dofs[:m.n] {
				if column, share := place(q); rowShare != 0 && share != 0 {
					matrix[row*size+column] += m.stiffness * (m.weights[a] * rowShare) * (m.weights[b] * share)
				}
			}
		}
	}
	return matrix
}

// loadVector returns the loads, with what the modes exert on nodes held at displacements u.
func (s *structure) loadVector(modes []mode, u []float64) []float64 {
	loads := slices.Clone(s.loads)
	for i := range modes {
		m := &modes[i]
		force := m.stiffness * (m.extension(u) - m.rest)
		for j, d := range m.dofs[:m.n] {
			loads[d] -= m.weights[j] * force
		}
	}
	return loads
}

func (s *structure) reducedLoads() []float64 {
	imposed := make([]float64, len(s.dofs))
	for d := range imposed {
		imposed[d] = s.dofs[d].imposed
	}
	reduced := make([]float64, s.unknowns)
	for d, load := range s.loadVector(s.modes, imposed) {
		if dof := s.dofs[d]; dof.share != 0 {
			reduced[dof.unknown] += dof.share * load
		}
	}
	return reduced
}

func (s *structure) energy() (sum float64) {
	for i := range s.members {
		sum += s.members[i].internalForces().energy
	}
	for _, m := range s.modes[s.firstRestraint:] {
		sum += m.force * m.force / (2 * m.stiffness)
	}
	return sum
}

// greatest returns the greatest magnitude of an internal force, over all members or all beams.
func (s *structure) greatest(inBeams bool, of func(internalForces) span) []float64 {
	if inBeams && !s.bends() {
		return nil
	}
	var greatest float64
	for i := range s.members {
		if e := &s.members[i]; !inBeams || e.element.Type == model.Bending {
			greatest = max(greatest, of(e.internalForces()).magnitude())
		}
	}
	return scalar(greatest)
}

func (s *structure) ofNode(name string, n *node) []float64 {
	project := func(values []float64, x, y float64) []float64 {
		var sum float64
		for direction, share := range [2]float64{x, y} {
			if d := n.dofs[direction]; d != absent {
				sum += share * values[d]
			}
		}
		return scalar(sum)
	}
	if i := slices.Index(displacementNames, name); i >= 0 && n.dofs[i] != absent {
		return scalar(s.displacements[n.dofs[i]])
	}
	if i := slices.Index(reactionNames, name); i >= 0 && n.dofs[i] != absent && n.support != nil && (i != aboutZ || n.turnHeld) {
		return scalar(s.reactions[n.dofs[i]])
	}
	switch {
	case name == "ut" && n.slides():
		return project(s.displacements, n.cos, n.sin)
	case name == "Rn" && n.slides():
		return project(s.reactions, -n.sin, n.cos)
	}
	return nil
}

func (s *structure) ofMember(name string, e *member) []float64 {
	beam := e.element.Type == model.Bending
	switch {
	case name == "L":
		return scalar(e.length)
	case name == "theta":
		return scalar(math.Atan2(e.sin+0, e.cos))
	case name == "c":
		return scalar(e.cos)
	case name == "s":
		return scalar(e.sin)
	case name == "ke":
		return s.memberMatrix(e)
	case name == "fe":
		return s.endForces(e)
	case name == "N":
		return scalar(-e.ends[0].axial)
	case name == "sigma" && e.element.Type != model.Spring && e.element.A != nil:
		return scalar(-e.ends[0].axial / s.model.Eval(e.element.A))
	case name == "Mmax" && beam:
		return scalar(e.internalForces().moment.greatest)
	case name == "Mmin" && beam:
		return scalar(e.internalForces().moment.least)
	case name == "Vmax" && beam:
		return scalar(e.internalForces().shear.magnitude())
	}
	return nil
}

// memberMatrix returns a member's stiffness matrix in global axes. A beam has a row for the
// rotation of each end, hinged or not.
func (s *structure) memberMatrix(e *member) []float64 {
	dofs := make([]int, 0, 6)
	for _, at := range e.element.Nodes {
		for direction, d := range s.nodes[at].dofs {
			if direction == aboutZ && e.element.Type == model.Bending || direction != aboutZ && d != absent {
				dofs = append(dofs, d)
			}
		}
	}
	return assemble(e.modes, len(dofs), func(d int) (int, float64) { return slices.Index(dofs, d), 1 })
}

func (s *structure) endForces(e *member) []float64 {
	forces := make([]float64, 0, 6)
	for _, end := range e.ends[:len(e.element.Nodes)] {
		switch {
		case e.element.Type != model.Bending:
			forces = append(forces, end.axial)
		case s.model.Kind == model.Beam:
			forces = append(forces, end.shear, end.couple)
		default:
			forces = append(forces, end.axial, end.shear, end.couple)
		}
	}
	return forces
}
