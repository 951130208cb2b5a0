package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// addSketches closes the correction with the deformed shape and the internal forces, unless
// the questions stop short of solving the structure.
func (s *solution) addSketches() {
	if !s.wantsRole(quantity.Translation, quantity.Turn, quantity.Reaction, quantity.MemberForce, quantity.Extreme, quantity.InternalForce, quantity.Deflection) &&
		!s.wants(quantity.EndForces, quantity.U, quantity.MemberEnergy) {
		return
	}
	bends, varies := false, false
	for _, e := range s.members {
		bends = bends || e.Type == model.Bending
		stretches := len(s.internalForces(e).N)
		varies = varies || stretches > 1 || len(e.loads.Spreads) > 0
	}
	s.g.Step(steps.Step{Title: lang.M("stiffness.results"), Closing: true, Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Figure{Sketch: s.deformed(v), Caption: lang.M("stiffness.deformed")}}
		if s.ties.open && slices.ContainsFunc(s.members, func(e *element) bool { return e.Rigid }) {
			return items // the forces in the rigid parts are only one choice among many
		}
		if !bends && !varies {
			return append(items, steps.Figure{Sketch: s.barForces(v), Caption: s.caption(v, "bar_forces", "kN")})
		}
		var forces []member.Forces
		for _, e := range s.members {
			forces = append(forces, e.forces)
			if s.ties.open {
				forces[e.index].N = nil
			}
		}
		return append(items, along.Diagrams(v, forces)...)
	}})
}

func (s *solution) caption(v *steps.Values, key, unit string) lang.Msg {
	if !v.Model.AllKnown() {
		return lang.M("stiffness." + key)
	}
	return lang.M("stiffness.in_unit", lang.M("stiffness."+key), unit)
}

// inKilo writes a force or a moment for a figure whose caption gives the unit.
func inKilo(v *steps.Values, formula *node, value float64) lang.Math {
	if !v.Model.AllKnown() {
		return closedForm(v, formula, 0)
	}
	return notation.Number(value / 1000)
}

func (s *solution) barForces(v *steps.Values) sketch.BarForces {
	drawing := sketch.BarForces{Model: v.Model}
	for _, e := range s.members {
		force := v.Precise(e.n)[0]
		drawing.Forces, drawing.Labels = append(drawing.Forces, force), append(drawing.Labels, inKilo(v, e.n.Ref(), force))
	}
	return drawing
}

// deformed gives the displacements along each member.
func (s *solution) deformed(v *steps.Values) sketch.Deformed {
	drawing := sketch.Deformed{Model: v.Model}
	moveOf := func(n int) sketch.Point {
		return sketch.Point{X: v.Eval(s.joints[n].dofs[alongX].motion()), Y: v.Eval(s.joints[n].dofs[alongY].motion())}
	}
	for _, e := range s.members {
		if e.Type != model.Bending {
			var moves []sketch.Point
			for _, n := range e.Nodes {
				moves = append(moves, moveOf(n))
			}
			drawing.Moves = append(drawing.Moves, moves)
			continue
		}
		first, last := moveOf(e.Nodes[0]), moveOf(e.Nodes[1])
		drawing.Moves = append(drawing.Moves, member.Deflected(v, e.axis(), member.Curvature(s.m, e.index, e.forces.M), first, last))
	}
	return drawing
}
