package crosscheck

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// action is a force and a couple in a member's own axes.
type action struct{ axial, shear, couple float64 }

// member is an element in numbers.
type member struct {
	element        *model.Element
	length         float64
	cos, sin, rise float64 // its direction along x, y and z
	middle         float64 // where the middle node of a three-node bar is, from 0 to 1
	ea, ei         float64 // 0 where it does not stretch, or bend
	curvature      float64 // that it takes under no force

	// Its modes, which lie in those of the structure, and for each one the forces that a
	// unit force in it asks of the member's nodes. The stretch comes first.
	modes    []mode
	patterns [3][3]action

	points     []pointLoad
	spreads    []spreadLoad
	equivalent [3]action // by node
	ends       [3]action
}

// global takes an action to the global axes. In space a member has only its axial force.
func (e *member) global(a action) [directions]float64 {
	return [directions]float64{e.cos*a.axial - e.sin*a.shear, e.sin*a.axial + e.cos*a.shear, e.rise * a.axial, a.couple}
}

func (s *structure) addMembers() error {
	m := s.model
	s.members = make([]member, len(m.Elements))
	s.memberNamed = make(map[string]int, len(m.Elements))
	most := 3 * len(m.Supports)
	for _, e := range m.Elements {
		most += len(e.Nodes) - 1
		if e.Type == model.Bending {
			most += 2
		}
	}
	s.modes = make([]mode, 0, most) // never moved, since members point into it
	var arm float64
	for i := range s.members {
		e := &s.members[i]
		e.element = &m.Elements[i]
		s.memberNamed[e.element.ID] = i
		if err := s.orient(e); err != nil {
			return err
		}
		if err := s.addModes(e); err != nil {
			return err
		}
		arm += e.length / float64(len(s.members))
	}
	for _, n := range s.nodes {
		if d := n.dofs[aboutZ]; d != absent {
			s.dofs[d].arm = arm
		}
	}
	return nil
}

// orient finds a member's length and direction.
func (s *structure) orient(e *member) error {
	kind := s.model.Kind
	first, last := e.element.Ends()
	from, to := &s.nodes[first], &s.nodes[last]
	dx, dy, dz := difference(to.x, from.x), difference(to.y, from.y), difference(to.z, from.z)
	if kind == model.Axial {
		dy = 0
	}
	e.length = math.Hypot(math.Hypot(dx, dy), dz)
	switch spring := e.element.Type == model.Spring; {
	case spring && kind == model.Axial:
		e.cos = math.Copysign(1, dx)
	case spring && kind == model.Beam:
		e.sin = math.Copysign(1, dy)
	case positive(e.length):
		e.cos, e.sin, e.rise = dx/e.length, dy/e.length, dz/e.length
	default:
		return lang.M("crosscheck.length", e.element.ID)
	}
	if e.element.Type == model.Bar3 {
		middle := &s.nodes[e.element.Nodes[1]]
		e.middle = ((middle.x-from.x)*e.cos + (middle.y-from.y)*e.sin) / e.length
		if !(e.middle > 0 && e.middle < 1) {
			return lang.M("crosscheck.middle", e.element.ID)
		}
	}
	return nil
}

// difference returns a - b, or 0 if they differ only by round-off.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= 1e-14*math.Abs(a) {
		return 0
	}
	return a - b
}

// addModes splits a member's stiffness into modes that do no work on one another.
func (s *structure) addModes(e *member) error {
	m, el, length := s.model, e.element, e.length
	start, valid := len(s.modes), true
	add := func(stiffness float64, pattern [3]action) {
		added := mode{stiffness: stiffness, rigid: el.Rigid || el.Inextensible && pattern[0].axial != 0}
		valid = valid && (positive(stiffness) || added.rigid)
		e.patterns[len(s.modes)-start] = pattern
		for i, at := range el.Nodes {
			for direction, weight := range e.global(pattern[i]) {
				added.add(s.nodes[at].dofs[direction], weight)
			}
		}
		s.modes = append(s.modes, added)
	}
	switch {
	case el.Type == model.Spring:
		k := m.Eval(el.K)
		e.ea = k * length
		add(k, [3]action{{axial: -1}, {axial: 1}})
	case el.Type == model.Bar3:
		e.ea = m.Eval(el.AxialRigidity())
		r := e.middle
		add(e.ea/length, [3]action{{axial: -1}, {}, {axial: 1}})
		add(e.ea/(3*length), [3]action{{axial: -1 / r}, {axial: 1 / (r * (1 - r))}, {axial: -1 / (1 - r)}})
	case el.Type == model.Bar || m.Kind != model.Beam:
		e.ea = m.Eval(el.AxialRigidity())
		add(e.ea/length, [3]action{{axial: -1}, {axial: 1}})
	}
	if el.Type == model.Bending {
		e.ei = m.Eval(el.BendingRigidity())
		valid = valid && (positive(e.ei) || el.Rigid)
		// turning weighs the rotation of each end from the chord.
		turning := func(first, last float64) [3]action {
			shear := (first + last) / length
			return [3]action{{shear: shear, couple: first}, {shear: -shear, couple: last}}
		}
		switch el.Hinges {
		case [2]bool{false, false}:
			add(3*e.ei/length, turning(1, 1))
			add(e.ei/length, turning(1, -1))
		case [2]bool{false, true}:
			add(3*e.ei/length, turning(1, 0))
		case [2]bool{true, false}:
			add(3*e.ei/length, turning(0, 1))
		}
	}
	e.modes = s.modes[start:]
	if !valid {
		return lang.M("crosscheck.stiffness", el.ID)
	}
	return nil
}

func (e *member) findEndForces() {
	for i := range e.element.Nodes {
		f := e.equivalent[i]
		end := action{0 - f.axial, 0 - f.shear, 0 - f.couple}
		for j := range e.modes {
			end.add(e.patterns[j][i], e.modes[j].force)
		}
		e.ends[i] = end
	}
}

func (a *action) add(b action, times float64) {
	a.axial += b.axial * times
	a.shear += b.shear * times
	a.couple += b.couple * times
}
