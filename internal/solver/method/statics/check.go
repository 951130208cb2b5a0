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

// addCheck ends the method of joints on equations that it has not used. The check is printed
// once its forces have been; if every bar is asked for, the reactions in it are worked out for it.
func (s *solution) addCheck() {
	spare := s.spareBody()
	var lines []line
	var after, totals []*steps.Quantity
	for _, e := range s.equations(spare)[:s.axes] {
		if l := s.line(e); len(l.actions) > 0 {
			lines = append(lines, l)
			totals = append(totals, s.Hide(quantity.Force, l.total(s.forces, func(int) bool { return false })))
		}
	}
	for _, a := range spare.actions {
		after = append(after, s.forces[a.force])
	}
	if !slices.ContainsFunc(s.Forces, func(f Force) bool { return f.IsBar() && !s.Asks(f.What) }) {
		s.prepareCheck(after)
	}
	title := lang.M("statics.check_whole")
	if spare != s.whole {
		title = lang.M("statics.check_joint", s.Model.Nodes[spare.nodes[0]].ID)
	}
	s.Graph.Step(steps.Step{Title: title, After: after, Explain: func(v *steps.Values) []steps.Item {
		return s.explainCheck(v, spare, lines, totals)
	}})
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
