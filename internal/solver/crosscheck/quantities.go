package crosscheck

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
)

func (s *structure) condition() float64 {
	if s.tied != nil {
		return s.tied.condition
	}
	return s.system.condition()
}

// free counts the unknowns of the reduced system.
func (s *structure) free() int {
	if s.tied != nil {
		return len(s.tied.shapes)
	}
	return s.unknowns
}

func (s *structure) bends() bool {
	return slices.ContainsFunc(s.model.Elements, func(e model.Element) bool { return e.Type == model.Bending })
}

func scalar(x float64) []float64 { return []float64{x + 0} } // adding 0 turns -0 into 0

func (s *structure) fullMatrix() []float64 {
	return assemble(s.modes, len(s.dofs), func(d int) (int, float64) { return d, 1 })
}

func (s *structure) reducedMatrix() []float64 {
	if s.tied != nil {
		return s.tiedMatrix()
	}
	return assemble(s.modes, s.unknowns, func(d int) (int, float64) { return s.dofs[d].unknown, s.dofs[d].share })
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
	if s.tied != nil {
		return s.tiedLoads(s.tied.start)
	}
	reduced := make([]float64, s.unknowns)
	for d, load := range s.loadVector(s.modes, s.imposed()) {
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

// forceScale returns the size of the forces at play. A strain or a settlement that is free to take
// place counts only for the round-off that it leaves.
func (s *structure) forceScale() float64 {
	scale, motion := largest(s.loads), largest(s.displacements)
	softest := math.Inf(1)
	for i := range s.modes {
		scale = max(scale, math.Abs(s.modes[i].force))
		if !s.modes[i].rigid {
			softest = min(softest, s.modes[i].stiffness)
		}
	}
	if math.IsInf(softest, 0) {
		return scale
	}
	return max(scale, 1e-4*softest*motion)
}

func displacement(direction int) func(subject) []float64 {
	return func(s subject) []float64 {
		if d := s.node.dofs[direction]; d != absent {
			return scalar(s.displacements[d])
		}
		return nil
	}
}

func reaction(direction int) func(subject) []float64 {
	return func(s subject) []float64 {
		if d := s.node.dofs[direction]; d != absent && s.node.support != nil && (direction != aboutZ || s.node.turnHeld) {
			return scalar(s.reactions[d])
		}
		return nil
	}
}

// project returns the component along (x, y) of values by dof, at a node that slides.
func (n *node) project(values []float64, x, y float64) []float64 {
	if !n.slides() {
		return nil
	}
	var sum float64
	for direction, share := range [2]float64{x, y} {
		if d := n.dofs[direction]; d != absent {
			sum += share * values[d]
		}
	}
	return scalar(sum)
}

// slant checks a measure of a member's direction, which exists either in the plane or in space.
func slant(inSpace bool, of func(*member) float64) func(subject) []float64 {
	return func(s subject) []float64 {
		if inSpace != (s.model.Kind == model.SpaceTruss) {
			return nil
		}
		return scalar(of(s.member))
	}
}

// tension returns the axial force at the first node.
func (e *member) tension() float64 { return -e.ends[0].axial }

func inBeam(of func(internalForces) float64) func(subject) []float64 {
	return func(s subject) []float64 {
		if s.member.element.Type != model.Bending {
			return nil
		}
		return scalar(of(s.member.internalForces()))
	}
}

// extension returns how far a member's ends move apart.
func (s subject) extension() Value {
	if s.member.element.Type == model.Bending {
		return Value{}
	}
	stretch := &s.member.modes[0]
	if stretch.rigid {
		return number(stretch.rest, 0)
	}
	return number(stretch.force/stretch.stiffness+stretch.rest, max(math.Abs(stretch.rest), 1e-6*largest(s.displacements)))
}

// equivalentLoads returns what a member's loads and free strain exert on its nodes while these are
// held, in global axes and in the rows of memberMatrix.
func (s *structure) equivalentLoads(e *member) (cells []float64) {
	for i, at := range e.element.Nodes {
		f := e.equivalent[i]
		for j := range e.modes {
			f.add(e.patterns[j][i], e.modes[j].stiffness*e.modes[j].rest)
		}
		global := e.global(f)
		for direction, d := range s.nodes[at].dofs {
			if e.hasRow(direction, d) {
				cells = append(cells, global[direction])
			}
		}
	}
	return cells
}

// shapesAt returns a bar's shape functions at the coordinate x. By reciprocity, each is the share
// that its node takes of a unit load at x.
func (s subject) shapesAt(x float64) (cells []float64) {
	if s.model.Kind != model.Axial || s.member.element.Type == model.Spring {
		return nil
	}
	bar := *s.member
	bar.equivalent = [3]action{}
	bar.share((x-s.nodes[bar.element.Nodes[0]].x)*bar.cos, action{axial: 1}, 1)
	for i := range bar.element.Nodes {
		cells = append(cells, bar.equivalent[i].axial)
	}
	return cells
}

// shapeSlopes takes central differences, which are exact up to the second degree.
func (s subject) shapeSlopes() Value {
	x, step := s.checker.solution.X, s.member.length
	slopes := s.shapesAt(x + step)
	for i, before := range s.shapesAt(x - step) {
		slopes[i] = (slopes[i] - before) / (2 * step)
	}
	return Value{Cells: slopes}
}

// hasRow reports whether a member's matrix has a row for a degree of freedom of one of its nodes.
func (e *member) hasRow(direction, dof int) bool {
	if direction == aboutZ {
		return e.element.Type == model.Bending
	}
	return dof != absent
}

// memberMatrix returns a member's stiffness matrix in global axes. A beam has a row for the
// rotation of each end, hinged or not.
func (s *structure) memberMatrix(e *member) []float64 {
	dofs := make([]int, 0, 6)
	for _, at := range e.element.Nodes {
		for direction, d := range s.nodes[at].dofs {
			if e.hasRow(direction, d) {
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
