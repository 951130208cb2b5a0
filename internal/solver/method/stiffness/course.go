package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// addCourseQuestions adds what a course asks about the method itself, as far as it is asked for.
func (s *solution) addCourseQuestions() {
	for _, name := range s.asked {
		var e *element
		if i := s.m.ElementNamed(name.ID); i >= 0 {
			e = s.members[i]
		}
		if s.g.Find(name) != nil || name.Owner == quantity.Element && e == nil {
			continue
		}
		switch name.Kind {
		case quantity.Restraints:
			s.addRestraints()
		case quantity.SizeOfK:
			s.addSize(name, s.g.Find(quantity.Freedoms.Whole()))
		case quantity.SizeOfKr:
			s.addSize(name, s.g.Find(quantity.FreeFreedoms.Whole()))
		case quantity.LocalMatrix:
			s.addLocalMatrix(e)
		case quantity.RotationMatrix:
			s.addRotationMatrix(e)
		case quantity.KWithout, quantity.SizeOfKWithout:
			s.addRemoval(name, e)
		}
	}
}

// letters names the displacements of a node as a student types them.
var letters = [model.Directions]string{alongX: "u", alongY: "v", alongZ: "w", aboutZ: "phi"}

// addRestraints offers every displacement. Where beams bend, it offers a rotation even at a node that has
// none, lest the list tell the size of K; but not at a clamp, where a student may fairly call it zero.
func (s *solution) addRestraints() {
	q := steps.For(quantity.Restraints.Whole())
	bends := slices.Contains(s.m.Rotating(), true)
	var imposed lang.List
	for i := range s.joints {
		j := &s.joints[i]
		clamped := j.support != nil && (j.support.Type == model.Fixed || j.support.Type == model.Guided)
		for d, dof := range j.dofs {
			name, label, held := letters[d]+j.id, steps.For(direction(d).Displacement().Of(j.id)).Symbol, dof != nil && dof.held()
			switch {
			case dof == nil && (direction(d) != aboutZ || !bends || clamped):
				continue
			case !j.inclined() || direction(d) == aboutZ:
			case s.g.Sign(j.cos)*s.g.Sign(j.sin) == 0: // a symbolic angle, drawn level or upright
				held = s.g.Sign(j.tangent()[d]) == 0
			default: // neither u nor v is zero on an incline, so its axes are along and across the slope
				name, label, held = letters[d]+"'"+j.id, notation.Sub(lang.Math(letters[d]+"'"), j.id), direction(d) == alongY
			}
			q.Offer(name, label, steps.Indicator(held))
			if held {
				imposed = append(imposed, label)
			}
		}
	}
	s.step("bc", 1, list(s.g.Add(q)), func(*steps.Values) []steps.Item {
		if imposed == nil {
			return []steps.Item{steps.Say("stiffness.bc_none")}
		}
		return []steps.Item{steps.Say("stiffness.bc_are", imposed)}
	})
}

func (s *solution) addSize(name quantity.Name, count *steps.Quantity) {
	size := s.g.Add(steps.For(name).Is(count.Ref()))
	count.Also = append(count.Also, []*node{size.Ref()})
	s.step("sizes", 0.5, list(size), func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("stiffness." + name.Kind.Name), equation(notation.Chain(size.Symbol, v.Closed(size)))}
	})
}

// addLocalMatrix spreads the member's own matrix over the rows of its global one, so that a bar in the
// plane has two rows of zeros.
func (s *solution) addLocalMatrix(e *element) {
	localOf := func(row slot) int {
		if !s.inclines() && e.Type != model.Bending { // its one row at each node is along it
			row.direction = alongX
		}
		return slices.IndexFunc(e.local, func(at slot) bool { return at.end == row.end && at.direction == row.direction })
	}
	var cells []*node
	rows := s.localRows(e)
	for _, row := range rows {
		for _, column := range rows {
			var term *node
			if i, j := localOf(row), localOf(column); i >= 0 && j >= 0 {
				term = e.matrix[i*len(e.local)+j]
			}
			cells = append(cells, add(term))
		}
	}
	labels := s.labels(e, rows, false)
	for i, row := range rows {
		if row.direction != aboutZ {
			labels[i] = notation.Sub(lang.Math(letters[row.direction]+"'"), s.joints[e.Nodes[row.end]].id)
		}
	}
	local := s.g.Add(stiffnessMatrix(steps.For(quantity.LocalMatrix.Of(e.ID)), slotDirections(rows), labels, cells))
	s.step("local_matrix", 1, list(local), func(v *steps.Values) (items []steps.Item) {
		switch {
		case e.Type != model.Bending:
			items = append(items, steps.Say("stiffness.local_bar"))
		case s.inclines():
			items = append(items, steps.Say("stiffness.local_beam"), equation(frameLaw))
		default:
			items = append(items, steps.Say("stiffness.law_beam"), equation(beamLaw))
		}
		for end, hinged := range e.Hinges {
			if hinged {
				items = append(items, s.explainHinge(e, end)...)
			}
		}
		return append(items, matrixEquation(v, local))
	}, list(s.connectivity)...)
}

// localRows returns the rows of a member's local matrix. In space nothing settles the axes across a
// bar, so it has only the two along it.
func (s *solution) localRows(e *element) []slot {
	if s.inSpace() {
		return e.local
	}
	return e.rows
}

func (s *solution) addRotationMatrix(e *element) {
	if !s.inclines() {
		return
	}
	q := steps.For(quantity.RotationMatrix.Of(e.ID))
	q.Rows, q.Cols, q.Labels = len(s.localRows(e)), len(e.rows), s.labels(e, e.rows, false)
	for _, local := range s.localRows(e) {
		for _, global := range e.rows {
			q.Cells = append(q.Cells, add(e.turn(local, global)))
		}
	}
	rotation := s.g.Add(q)
	s.step("rotation_matrix", 1, list(rotation), func(v *steps.Values) []steps.Item {
		if s.inSpace() {
			return []steps.Item{steps.Say("space.rotation_is"), matrixEquation(v, rotation)}
		}
		return append([]steps.Item{steps.Say("stiffness.rotation_is")}, matrixEquation(v, rotation))
	}, list(s.connectivity)...)
}

// addRemoval adds K, or its size, for the structure without one member. A degree of freedom stays if
// another member has it.
func (s *solution) addRemoval(name quantity.Name, removed *element) {
	others := slices.DeleteFunc(slices.Clone(s.members), func(e *element) bool { return e == removed })
	var kept []*dof
	var dropped lang.List
	for _, d := range s.dofs {
		if slices.ContainsFunc(others, func(e *element) bool { return e.rowOf(d) >= 0 }) {
			kept = append(kept, d)
		} else {
			dropped = append(dropped, d.label)
		}
	}
	if kept == nil {
		return
	}
	why := steps.Say("stiffness.removal_keeps", removed.ID)
	if dropped != nil {
		why = steps.Say("stiffness.removal_drops", removed.ID, dropped)
	}
	if name.Kind == quantity.SizeOfKWithout {
		size := s.g.Add(steps.For(name).Is(sub(s.g.Find(quantity.Freedoms.Whole()).Ref(), num(len(dropped)))))
		s.step("removal", 1, list(size), func(v *steps.Values) []steps.Item {
			return []steps.Item{why, equation(notation.Chain(size.Symbol, v.Closed(size)))}
		})
		return
	}
	var assembled, subtracted []*node
	for _, p := range kept {
		for _, q := range kept {
			var sum *node
			if p == q {
				sum = p.spring
			}
			for _, e := range others {
				sum = add(sum, e.termAt(p, q))
			}
			assembled = append(assembled, add(sum))
			subtracted = append(subtracted, sub(s.k.At(p.index*len(s.dofs)+q.index), add(removed.termAt(p, q))))
		}
	}
	q := stiffnessMatrix(steps.For(name), directionsOf(kept), labelsOf(kept), assembled)
	q.Also = [][]*node{subtracted}
	rest := s.g.Add(q)
	s.step("removal", 1.5, list(rest), func(v *steps.Values) []steps.Item {
		return append([]steps.Item{why, steps.Say("stiffness.removal_assemble")}, matrixEquation(v, rest))
	})
}

// rowOf returns the row of the member's global matrix for a degree of freedom, or -1.
func (e *element) rowOf(d *dof) int {
	return slices.IndexFunc(e.rows, func(row slot) bool { return row.dof == d })
}

// termAt returns the symbol of the member's stiffness between two degrees of freedom, or nil.
func (e *element) termAt(p, q *dof) *node {
	i, j := e.rowOf(p), e.rowOf(q)
	if i < 0 || j < 0 {
		return nil
	}
	return e.ke.At(i*len(e.rows) + j)
}
