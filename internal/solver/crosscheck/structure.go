package crosscheck

import (
	"cmp"
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// The directions of a node's degrees of freedom.
const (
	alongX = iota
	alongY
	alongZ
	aboutZ
	directions
)

// absent stands for a degree of freedom or an unknown that does not exist.
const absent = -1

// node is a joint at its position.
type node struct {
	x, y, z  float64
	dofs     [directions]int // by direction
	support  *model.Support
	cos, sin float64 // of the slope that it slides on
	turnHeld bool    // its rotation is held or sprung
}

// dof is a degree of freedom. Its displacement is share times an unknown, plus imposed.
type dof struct {
	node    int
	unknown int
	share   float64
	imposed float64
	arm     float64 // 1, or for a rotation the length that makes it comparable to a displacement
}

// mode is a spring whose extension is a weighted sum of displacements.
type mode struct {
	dofs      [6]int
	weights   [6]float64
	n         int
	stiffness float64 // 0 if it is rigid
	rigid     bool    // its extension is its rest, whatever its force
	rest      float64 // the extension at which it carries nothing
	force     float64
}

// add puts a displacement into the extension, if the model has that degree of freedom.
func (m *mode) add(dof int, weight float64) {
	if dof != absent && weight != 0 {
		m.dofs[m.n], m.weights[m.n] = dof, weight
		m.n++
	}
}

// extension returns the weighted sum of u. It carries the rounding errors along, since a
// stiff member's extension is a small difference of large displacements.
func (m *mode) extension(u []float64) float64 {
	var sum, lost float64
	for i, d := range m.dofs[:m.n] {
		term := float64(m.weights[i] * u[d])
		next := sum + term
		part := next - sum
		lost += math.FMA(m.weights[i], u[d], -term) + (sum - (next - part)) + (term - part)
		sum = next
	}
	return sum + lost
}

// structure is a model in numbers and, once solved, its state.
type structure struct {
	model    *model.Model
	nodes    []node
	dofs     []dof
	members  []member
	modes    []mode // those of the members, then from firstRestraint those of elastic supports
	unknowns int    // numbered as in the reduced matrix

	firstRestraint int
	loads          []float64 // by dof: nodal loads, and the equivalents of member forces
	displacements  []float64
	reactions      []float64
	system         *system
	tied           *tied // if some mode is rigid

	// twins are other states that fit the model just as well, where forces can go round in its rigid
	// parts. A result that differs in them is not determined.
	twins []*structure

	nodeNamed, memberNamed map[string]int
}

func solveStructure(m *model.Model) (*structure, error) {
	s, err := solveState(m, 0)
	if err != nil || !s.indeterminate() {
		return s, err
	}
	for _, sense := range []float64{-1, 1} {
		twin, err := solveState(m, sense*100*cmp.Or(s.forceScale(), 1))
		if err != nil {
			return nil, err
		}
		s.twins = append(s.twins, twin)
	}
	return s, nil
}

// solveState solves a model, with forces of a given size going round in its rigid parts if any can.
func solveState(m *model.Model, selfStress float64) (*structure, error) {
	s := &structure{model: m}
	s.placeNodes()
	for _, stage := range []func() error{s.addMembers, s.addSupports, s.addLoads, s.solve} {
		if err := stage(); err != nil {
			return nil, err
		}
	}
	if selfStress != 0 {
		for i, force := range s.tied.selfStress {
			s.modes[i].force += selfStress * force
		}
	}
	s.recoverForces()
	return s, nil
}

// placeNodes evaluates the positions and numbers the degrees of freedom.
func (s *structure) placeNodes() {
	m := s.model
	rotates := m.Rotating()
	s.nodes = make([]node, len(m.Nodes))
	s.dofs = make([]dof, 0, 3*len(m.Nodes))
	s.nodeNamed = make(map[string]int, len(m.Nodes))
	for i := range s.nodes {
		n := &s.nodes[i]
		n.x, n.y, n.z = m.Eval(m.Nodes[i].X), m.Eval(m.Nodes[i].Y), m.Eval(m.Nodes[i].Z)
		s.nodeNamed[m.Nodes[i].ID] = i
		for direction, exists := range [directions]bool{m.Kind != model.Beam, m.Kind != model.Axial, m.Kind == model.SpaceTruss, rotates[i]} {
			n.dofs[direction] = absent
			if exists {
				n.dofs[direction] = len(s.dofs)
				s.dofs = append(s.dofs, dof{node: i, share: 1, arm: 1})
			}
		}
	}
	s.loads = make([]float64, len(s.dofs))
}

// addSupports holds what the supports hold, then numbers the unknowns that are left.
func (s *structure) addSupports() error {
	s.firstRestraint = len(s.modes)
	for i := range s.model.Supports {
		if err := s.addSupport(&s.model.Supports[i]); err != nil {
			return err
		}
	}
	for _, n := range s.nodes {
		for direction, d := range n.dofs {
			switch {
			case d == absent:
			case direction == alongY && n.slides() && n.dofs[alongX] != absent:
				s.dofs[d].unknown = s.dofs[n.dofs[alongX]].unknown
			case s.dofs[d].unknown != absent:
				s.dofs[d].unknown = s.unknowns
				s.unknowns++
			}
		}
	}
	return nil
}

func (n *node) slides() bool { return n.support != nil && n.support.Slides() }

func (s *structure) addSupport(support *model.Support) error {
	m, n := s.model, &s.nodes[support.Node]
	n.support = support
	settled := [directions]float64{m.Eval(support.Ux), m.Eval(support.Uy), m.Eval(support.Uz), m.Eval(support.Rz)}
	switch support.Type {
	case model.Pin, model.Fixed, model.Links:
		for direction, d := range n.dofs[:aboutZ] {
			if support.Type != model.Links || support.Linked[direction] {
				s.hold(d, settled[direction])
			}
		}
	case model.Roller, model.Guided:
		s.slide(n, m.Eval(support.Angle), settled)
	}
	if support.Type == model.Fixed || support.Type == model.Guided {
		s.hold(n.dofs[aboutZ], settled[aboutZ])
		n.turnHeld = n.dofs[aboutZ] != absent
	}
	for direction, formula := range [directions]*algebra.Node{support.Kx, support.Ky, support.Kz, support.Krz} {
		k := m.Eval(formula)
		if k == 0 || n.dofs[direction] == absent {
			continue
		}
		if !positive(k) {
			return lang.M("crosscheck.restraint", m.Nodes[support.Node].ID)
		}
		restraint := mode{stiffness: k, rest: settled[direction]} // a settlement moves the spring's foot
		restraint.add(n.dofs[direction], 1)
		s.modes = append(s.modes, restraint)
		n.turnHeld = n.turnHeld || direction == aboutZ
	}
	return nil
}

func (s *structure) hold(d int, at float64) {
	if d != absent {
		s.dofs[d].unknown, s.dofs[d].share, s.dofs[d].imposed = absent, 0, at
	}
}

// slide leaves a node one unknown, along its slope. A node that has only one translation
// keeps it if the slope runs that way, and is held otherwise.
func (s *structure) slide(n *node, angle float64, settled [directions]float64) {
	n.sin, n.cos = math.Sincos(angle)
	const roundOff = 1e-14
	if math.Abs(n.sin) < roundOff {
		n.sin = 0
	}
	if math.Abs(n.cos) < roundOff {
		n.cos = 0
	}
	tangent, normal := [2]float64{n.cos, n.sin}, [2]float64{-n.sin, n.cos}
	across := normal[alongX]*settled[alongX] + normal[alongY]*settled[alongY]
	plane := n.dofs[alongX] != absent && n.dofs[alongY] != absent
	for direction, d := range n.dofs[:alongZ] {
		switch {
		case d == absent:
		case plane || normal[direction] == 0:
			s.dofs[d].share, s.dofs[d].imposed = tangent[direction], across*normal[direction]
		default:
			s.hold(d, across/normal[direction])
		}
	}
}

func (s *structure) addLoads() error {
	m := s.model
	for _, load := range m.NodalLoads {
		n, couple := &s.nodes[load.Node], m.Eval(load.Mz)
		if couple != 0 && n.dofs[aboutZ] == absent {
			return lang.M("crosscheck.couple", m.Nodes[load.Node].ID)
		}
		s.push(n, [directions]float64{m.Eval(load.Fx), m.Eval(load.Fy), m.Eval(load.Fz), couple})
	}
	for _, load := range m.MemberLoads {
		if err := s.loadMember(load); err != nil {
			return err
		}
	}
	for i := range s.members {
		e := &s.members[i]
		e.findEquivalents()
		for j, at := range e.element.Nodes {
			s.push(&s.nodes[at], e.global(e.equivalent[j]))
		}
	}
	return nil
}

func (s *structure) push(n *node, load [directions]float64) {
	for direction, f := range load {
		if d := n.dofs[direction]; d != absent {
			s.loads[d] += f
		}
	}
}

// recoverForces finds the reactions, as what the members ask of each node beyond its loads.
func (s *structure) recoverForces() {
	s.reactions = make([]float64, len(s.dofs))
	for d, f := range s.loads {
		s.reactions[d] -= f
	}
	for i := range s.modes[:s.firstRestraint] {
		m := &s.modes[i]
		for j, d := range m.dofs[:m.n] {
			s.reactions[d] += m.weights[j] * m.force
		}
	}
	for i := range s.members {
		s.members[i].findEndForces()
	}
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
