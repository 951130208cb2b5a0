package statics

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// spareBody returns the joint whose equations were used least and which was reached last or,
// if every joint has served in full, the whole truss.
func (s *solution) spareBody() *body {
	used, found := map[*body]int{}, make([]int, len(s.Forces))
	for i, m := range s.plan.moves {
		for _, e := range m.equations {
			used[e.body]++
		}
		for _, f := range m.finds {
			found[f] = i
		}
	}
	spare, best := s.whole, math.MinInt
	for _, joint := range s.joints {
		last := 0
		for _, a := range joint.actions {
			last = max(last, found[a.force])
		}
		if score := last - used[joint]*len(s.plan.moves); used[joint] < s.axes && score >= best {
			spare, best = joint, score
		}
	}
	return spare
}

// addCheck ends the method of joints on equations that it has not used. The check is printed once
// its forces have been. If every bar is asked for and no such equation has all its forces, the reactions
// of the one that needs least work are found for it.
func (s *solution) addCheck() {
	if s.InSpace() {
		s.addCheckInSpace()
		return
	}
	spare := s.spareBody()
	forcesOf := func(equations ...*equation) (forces []int) {
		for _, e := range equations {
			for _, a := range e.actions {
				forces = append(forces, a.force)
			}
		}
		return forces
	}
	work := func(e ...*equation) int {
		return len(slices.DeleteFunc(s.plan.needed(append(s.Wanted(), forcesOf(e...)...)), func(needed bool) bool { return !needed }))
	}
	equations := slices.DeleteFunc(slices.Clone(s.equations(spare)[:s.axes]), func(e *equation) bool {
		used := slices.ContainsFunc(s.plan.moves, func(m move) bool { return slices.Contains(m.equations, e) })
		return used && spare != s.whole || len(e.actions)+len(s.loadTerms(e)) < 2
	})
	if len(equations) == 0 {
		return
	}
	least := slices.MinFunc(equations, func(a, b *equation) int { return work(a) - work(b) })
	equations = slices.DeleteFunc(equations, func(e *equation) bool { return work(e, least) > work(least) })
	var after []*steps.Quantity
	for _, f := range forcesOf(equations...) {
		after = append(after, s.forces[f])
	}
	if work(least) > work() && !slices.ContainsFunc(s.Forces, func(f Force) bool { return f.IsBar() && !s.Asks(f.What) }) {
		s.prepareCheck(after)
	}
	title := lang.M("statics.check_whole")
	if spare != s.whole {
		title = lang.M("statics.check_joint", s.Model.Nodes[spare.nodes[0]].ID)
	}
	s.Graph.Step(steps.Step{Title: title, After: after, Optional: true, Explain: func(v *steps.Values) []steps.Item { return s.explainCheck(v, equations) }})
}

// addSectionCheck ends the method of sections on an equation that it has not used, and whose forces
// it has all found: one of the last part that was cut free, if there is one.
func (s *solution) addSectionCheck() {
	found, used := make([]bool, len(s.Forces)), map[*equation]bool{}
	var bodies []*body
	for i, needed := range s.plan.needed(s.Wanted()) {
		if m := s.plan.moves[i]; needed {
			for _, f := range m.finds {
				found[f] = true
			}
			for _, e := range m.equations {
				used[e], bodies = true, append(bodies, e.body)
			}
		}
	}
	for _, b := range slices.Backward(bodies) {
		for _, e := range s.equations(b) {
			var after []*steps.Quantity
			for _, a := range e.actions {
				if found[a.force] {
					after = append(after, s.forces[a.force])
				}
			}
			if used[e] || len(after) < max(2, len(e.actions)) || e.kind == across || e.kind == aboutMeet {
				continue
			}
			s.Graph.Step(steps.Step{Title: lang.M("statics.check"), After: after, Closing: true, Explain: func(v *steps.Values) []steps.Item {
				return append([]steps.Item{steps.Say("statics.check_on", s.bodyName(b))}, s.explainCheck(v, []*equation{e})...)
			}})
			return
		}
	}
}

// prepareCheck has the step of the last bar bring in the forces of the check. Steps that serve
// nothing else earn no marks.
func (s *solution) prepareCheck(forces []*steps.Quantity) {
	needed := s.plan.needed(s.Wanted())
	reactions := slices.ContainsFunc(s.Asked, func(name quantity.Name) bool { return name.Role == quantity.Reaction && s.Find(name) < 0 })
	var last *steps.Step
	for i, m := range s.plan.moves {
		step := s.stepOf[m.finds[0]]
		if slices.ContainsFunc(m.finds, func(f int) bool { return s.Forces[f].IsBar() }) {
			last = step
		} else if !needed[i] && !reactions {
			step.Weight = 0
		}
	}
	last.After = append(last.After, forces...)
}
