package crosscheck

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// This file checks what follows from the layout of a structure, which a mechanism has too.

// Examine is Solve for a structure that may be a mechanism. Its Result has only the kinds that are
// quantity.Kind.OfLayout, and none through Get.
func Examine(m *model.Model) (*Result, error) {
	s, err := layOut(m)
	return &Result{m, unsolved{s}}, err
}

// Stands reports whether the model is a structure or an oscillator that has been solved.
func (r *Result) Stands() bool {
	_, is := r.solved.(unsolved)
	return !is
}

func layOut(m *model.Model) (*structure, error) {
	s := &structure{model: m}
	s.placeNodes()
	if err := s.addMembers(); err != nil {
		return nil, err
	}
	return s, s.addSupports()
}

// unsolved is a structure with no state or, if it is nil, a model with no structure.
type unsolved struct{ *structure }

func (unsolved) get(string) []float64 { return nil }
func (unsolved) names() []string      { return nil }
func (unsolved) condition() float64   { return 1 }

func (u unsolved) expect(text string, checker *Checker) Value {
	if name := quantity.Parse(text); u.structure != nil && name.OfLayout() {
		return u.find(name, checker)
	}
	return Value{}
}

// indicators returns 1 for each choice that is right, and 0 for the others.
func indicators(right ...bool) Value {
	cells := make([]float64, len(right))
	for i, is := range right {
		if is {
			cells[i] = 1
		}
	}
	return Value{Cells: cells}
}

// stability scores mechanism, determinate and redundant, by the rank and the shape of B.
func (s subject) stability() Value {
	moves := s.newSystem().freeMotion() != nil
	return indicators(moves, !moves && len(s.modes) == s.unknowns, !moves && len(s.modes) > s.unknowns)
}

// restraints tells, for each degree of freedom, whether no unknown moves it. On an incline, those of a
// node are along and across its slope.
func (s subject) restraints() Value {
	var held []bool
	turns := slices.ContainsFunc(s.nodes, func(n node) bool { return n.dofs[aboutZ] != absent })
	for _, n := range s.nodes {
		inclined := n.slides() && n.dofs[alongX] != absent && n.dofs[alongY] != absent && n.cos*n.sin != 0
		for direction, d := range n.dofs {
			if d != absent {
				held = append(held, s.dofs[d].share == 0 || inclined && direction == alongY)
			} else if direction == aboutZ && turns && (n.support == nil || n.support.Type != model.Fixed && n.support.Type != model.Guided) {
				held = append(held, false) // it is offered too
			}
		}
	}
	return indicators(held...)
}

func (s subject) zeroBars() Value {
	var zero []bool
	for i := range s.members {
		if e := &s.members[i]; isBar(e.element) {
			zero = append(zero, e.internalForces().axial.magnitude() <= 1e-9*s.forceScale())
		}
	}
	return indicators(zero...)
}

// rows returns the node and the direction of each row of a member's matrix.
func (s subject) rows() (rows [][2]int) {
	for end, at := range s.member.element.Nodes {
		for direction, d := range s.nodes[at].dofs {
			if s.member.hasRow(direction, d) {
				rows = append(rows, [2]int{end, direction})
			}
		}
	}
	return rows
}

// localRows is rows, in the member's own axes. In space it has only the one along it.
func (s subject) localRows() [][2]int {
	if s.model.Kind == model.SpaceTruss {
		return [][2]int{{0, alongX}, {1, alongX}}
	}
	return s.rows()
}

// rotation returns the direction cosines of a member's axes: each row holds a local axis in global ones.
func (s subject) rotation() (cells []float64) {
	e := s.member
	axes := [directions][directions]float64{alongX: e.global(action{axial: 1}), alongY: e.global(action{shear: 1}), aboutZ: e.global(action{couple: 1})}
	for _, row := range s.localRows() {
		for _, column := range s.rows() {
			if row[0] == column[0] {
				cells = append(cells, axes[row[1]][column[1]])
			} else {
				cells = append(cells, 0)
			}
		}
	}
	return cells
}

// localMatrix adds up a member's modes from their patterns, which are in its own axes.
func (s subject) localMatrix() Value {
	e := s.member
	weight := func(mode int, row [2]int) float64 {
		p := e.patterns[mode][row[0]]
		if s.model.Kind == model.Beam && e.element.Type == model.Spring { // its one row is along it
			return p.axial
		}
		return [directions]float64{alongX: p.axial, alongY: p.shear, aboutZ: p.couple}[row[1]]
	}
	var cells []float64
	for _, row := range s.localRows() {
		for _, column := range s.localRows() {
			var sum float64
			for i, m := range e.modes {
				sum += m.stiffness * weight(i, row) * weight(i, column)
			}
			cells = append(cells, sum)
		}
	}
	return Value{Cells: cells}
}

// without lays the structure out again with no member of the subject's, and no node that only it had.
func (s subject) without(cells func(rest *structure) []float64) Value {
	m := *s.model
	m.Nodes, m.Elements, m.Supports = nil, nil, nil
	others := slices.DeleteFunc(slices.Clone(s.model.Elements), func(e model.Element) bool { return e.ID == s.member.element.ID })
	place := map[int]int{}
	for i, n := range s.model.Nodes {
		if slices.ContainsFunc(others, func(e model.Element) bool { return slices.Contains(e.Nodes, i) }) {
			place[i], m.Nodes = len(m.Nodes), append(m.Nodes, n)
		}
	}
	for _, e := range others {
		e.Nodes = slices.Clone(e.Nodes)
		for i, at := range e.Nodes {
			e.Nodes[i] = place[at]
		}
		m.Elements = append(m.Elements, e)
	}
	for _, support := range s.model.Supports {
		if at, kept := place[support.Node]; kept {
			support.Node = at
			m.Supports = append(m.Supports, support)
		}
	}
	rest, err := layOut(&m)
	if err != nil {
		return Value{}
	}
	return Value{Cells: cells(rest)}
}
