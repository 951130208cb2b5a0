package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// addSketches closes the correction with the deformed shape and the internal forces, unless
// the questions stop short of solving the structure, and then with a check.
func (s *solution) addSketches() {
	check := s.closing()
	if !s.solves() {
		s.g.Step(check)
		return
	}
	bends, varies := false, false
	for _, e := range s.members {
		bends = bends || e.Type == model.Bending
		stretches := len(s.internalForces(e).N)
		varies = varies || stretches > 1 || len(e.loads.Spreads) > 0
	}
	// A long, flat structure takes a row of the page for each figure, so it gets those of its forces alone.
	onlyMoves := !s.wantsRole(quantity.Reaction, quantity.MemberForce, quantity.Extreme, quantity.InternalForce) && !s.wants(quantity.EndForces)
	moves := s.inclines() && !bends || onlyMoves
	undetermined := s.ties.open && slices.ContainsFunc(s.members, func(e *element) bool { return e.Rigid })
	s.g.Step(steps.Step{Title: lang.M("stiffness.results"), Closing: true, Explain: func(v *steps.Values) (items []steps.Item) {
		if moves || undetermined {
			items = append(items, steps.Figure{Sketch: s.deformed(v), Caption: lang.M("stiffness.deformed")})
		}
		if undetermined {
			return items // the forces in the rigid parts are only one choice among many
		}
		if onlyMoves && bends && s.inclines() {
			return items
		}
		if !bends && !varies {
			return append(items, s.barForces(v))
		}
		var forces []member.Forces
		for _, e := range s.members {
			forces = append(forces, e.forces)
			if s.ties.open {
				forces[e.index].N = nil
			}
		}
		items = append(items, along.Diagrams(v, forces)...)
		if items == nil { // no diagram is left to draw
			items = append(items, steps.Figure{Sketch: s.deformed(v), Caption: lang.M("stiffness.deformed")})
		}
		return items
	}})
	s.g.Step(check)
}

func (s *solution) barForces(v *steps.Values) steps.Item {
	drawing := sketch.BarForces{Model: v.Model}
	for _, e := range s.members {
		drawing.Forces, drawing.Labels = append(drawing.Forces, v.Precise(e.n)[0]), append(drawing.Labels, v.Cell(e.n.Ref(), units.Force))
	}
	return steps.Figure{Sketch: drawing, Caption: v.Caption(lang.M("stiffness.bar_forces"), units.Force)}
}

// deformed gives the displacements along each member.
func (s *solution) deformed(v *steps.Values) sketch.Deformed {
	drawing := sketch.Deformed{Model: v.Model}
	moveOf := func(n int) sketch.Point {
		return sketch.Point{X: v.Eval(s.joints[n].dofs[alongX].motion()), Y: v.Eval(s.joints[n].dofs[alongY].motion()), Z: v.Eval(s.joints[n].dofs[alongZ].motion())}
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
