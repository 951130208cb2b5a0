package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
)

// equivalentLoad returns the nodal load in one local slot that does the same work as the
// member's loads.
func (e *element) equivalentLoad(at slot) *node {
	d, index := min(at.direction, alongY), at.end
	if d == alongY && e.Type == model.Bending {
		index = at.bendingIndex()
	}
	shape := e.shapes(d)[index]
	if d == alongY {
		// Held straight, a beam with a free curvature κ works through each shape as the moment EI·κ does.
		slope := shape.Derivative()
		return add(e.loads.WorkAcross(shape), mul(e.BendingRigidity(), e.freeCurvature, sub(slope.At(e.length), slope.At(num(0)))))
	}
	load := e.loads.WorkAlong(shape)
	if !e.freeExtension.IsZero() { // held to its length, the member pushes its end nodes apart
		stiffness := div(e.AxialRigidity(), e.length)
		if e.axial != nil {
			stiffness = e.axial.Ref()
		}
		load = add(load, mul(stiffness, e.freeExtension, signed(e.outward(at.end))))
	}
	return load
}

// outward returns -1 for a member's first node, 1 for its last, and 0 for one between.
func (e *element) outward(end int) int {
	switch end {
	case 0:
		return -1
	case len(e.Nodes) - 1:
		return 1
	}
	return 0
}

// localLoad returns the symbol of the equivalent load in a local slot, or nil.
func (e *element) localLoad(at slot) *node {
	i := slices.Index(e.loadSlots, at)
	if i < 0 || e.equivalent.local.Cells[i].IsZero() {
		return nil
	}
	return e.equivalent.local.At(i)
}

// addEquivalentLoads turns the loads of each member into nodal ones, in its axes and then globally.
func (s *solution) addEquivalentLoads() {
	var turn *steps.Quantity // marks the words on [T], which the first member that needs them brings
	for _, e := range s.members {
		e.loads = member.LoadsOn(s.g, s.m, e.index, e.axis())
		e.freeCurvature = member.FreeCurvature(s.m, e.index)
		if e.local[0].direction == alongX && !e.Inextensible {
			e.freeExtension = member.FreeExtension(s.m, e.index, e.length)
		}
		if e.loads.Empty() && e.freeExtension.IsZero() && e.freeCurvature.IsZero() {
			continue
		}
		e.loadSlots = e.local
		if e.Type != model.Bending && s.inclines() && !e.loads.Empty() {
			e.loadSlots = nil // a bar hands a transverse load to its nodes
			for _, at := range e.rows {
				e.loadSlots = append(e.loadSlots, slot{end: at.end, direction: at.direction})
			}
		}
		local := make([]*node, len(e.loadSlots))
		for i, at := range e.loadSlots {
			local[i] = e.equivalentLoad(at)
		}
		hidden := steps.Quantity{Name: "feq-local." + e.ID, Symbol: notation.F(`\{f_{%s}^{\mathrm{eq}}\}`, notation.ID(e.ID)), Hidden: true}
		e.equivalent.local = s.g.Add(forceVector(hidden, slotDirections(e.loadSlots), s.labels(e, e.loadSlots, true), local))

		global := make([]*node, len(e.rows))
		for i, row := range e.rows {
			for _, at := range e.loadSlots {
				global[i] = add(global[i], mul(e.turn(at, row), e.localLoad(at)))
			}
		}
		q := forceVector(steps.For(quantity.EquivalentLoads.Of(e.ID)), slotDirections(e.rows), s.labels(e, e.rows, false), global)
		e.equivalent.global = s.g.Add(q)
		offer(e.equivalent.local, e.turnedBack()...)
		e.equivalent.local.CellSymbol = func(i int) lang.Math { return e.equivalent.local.Labels[i] + `^{\mathrm{eq}}` }
		e.equivalent.global.CellSymbol = func(i int) lang.Math {
			return forceSymbol("F", "M", s.joints[e.Nodes[e.rows[i].end]].id, e.rows[i].direction, notation.F("^{(%s)}", notation.ID(e.ID)))
		}
		if e.heights != nil {
			if cells := s.integratedLoads(e); cells != nil {
				offer(e.equivalent.global, cells...)
			}
		}
		after := list(s.connectivity)
		if s.inclines() && !s.inSpace() && !s.g.IsZero(s.m.Span(e.index, alongY)) {
			if turn == nil {
				turn = s.say("equivalent", "turn")
			}
			after = append(after, turn)
		}
		s.step("equivalent", 2, list(e.equivalent.local, e.equivalent.global), func(v *steps.Values) []steps.Item {
			return s.explainEquivalent(v, e)
		}, after...)
	}
}

// turnedBack returns the equivalent loads in local axes, from those in global axes. A student who
// has the one wrong takes the same out of the end forces.
func (e *element) turnedBack() []*node {
	local := make([]*node, len(e.loadSlots))
	for i, at := range e.loadSlots {
		for j, row := range e.rows {
			local[i] = add(local[i], mul(e.turn(at, row), e.equivalent.global.At(j)))
		}
	}
	return local
}

// addLoadVector adds the nodal loads and the equivalent ones together.
func (s *solution) addLoadVector() {
	cells := make([]*node, len(s.dofs))
	for i, d := range s.dofs {
		cells[i] = add(d.nodal)
	}
	for _, e := range s.members {
		for i, row := range e.rows {
			if q := e.equivalent.global; q != nil && row.dof != nil {
				cells[row.dof.index] = add(cells[row.dof.index], q.At(i))
			}
		}
	}
	s.f = s.g.Add(forceVector(steps.For(quantity.F.Whole()), directionsOf(s.dofs), labelsOf(s.dofs), cells))
	s.f.CellSymbol = func(i int) lang.Math {
		return forceSymbol("F", "C", s.joints[s.dofs[i].node].id, s.dofs[i].direction, "")
	}
	if s.asked.Has(quantity.F) {
		s.step("loads", 1, list(s.f), func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Say("stiffness.load_vector"), s.explainLoads(v, s.f)}
		})
	}
}
