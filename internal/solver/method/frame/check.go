package frame

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A correction ends on the method's own check, or else on the size of a displacement or on an equation of
// equilibrium that has not served.

// spareEquation returns the equation of the whole structure that the plan has not used and that tests the
// most reactions, with those. It is nil if there is none.
func (s *State) spareEquation() (spare *equation, reactions []*steps.Quantity) {
	whole := s.parts.plan.bodies[0]
	candidates := slices.Clone(whole.sums)
	for n := range slices.Backward(s.Model.Nodes) {
		candidates = append(candidates, &equation{kind: aboutNode, a: n, body: whole, actions: whole.actions})
	}
	for _, e := range candidates {
		used := func(m move) bool {
			return slices.ContainsFunc(m.equations, func(o *equation) bool { return o.body == whole && o.kind == e.kind && o.a == e.a })
		}
		var tested []*steps.Quantity
		for _, act := range e.actions {
			if q := s.found[act.link]; q != nil && !q.Cells[0].IsZero() && e.kind != aboutMeet && !s.coefficient(e, act.link).IsZero() {
				tested = append(tested, q)
			}
		}
		if len(tested) > len(reactions) && len(s.balance(e)) > 1 && !slices.ContainsFunc(s.parts.plan.moves, used) {
			spare, reactions = e, tested
		}
	}
	return spare, reactions
}

// Balance writes a check as "name = terms = total". It is empty if fewer than two terms count.
func Balance(v *steps.Values, name lang.Math, dim units.Dim, terms ...*algebra.Node) lang.Math {
	terms = slices.DeleteFunc(slices.Clone(terms), func(term *node) bool { return v.Number(term, dim) == "0" })
	if len(terms) < 2 {
		return ""
	}
	return notation.Chain(name, Total(v, dim, terms...), v.Number(add(terms...), dim))
}

// CheckWith gives a method its own check of the unknowns that it has found. That gives nil where it would test nothing.
func (w *Work) CheckWith(found []*steps.Quantity, explain func(*steps.Values) []steps.Item) {
	w.ownCheck = steps.Step{Title: lang.M("frame.check"), Closing: true, Optional: true, After: found, Explain: explain}
}

// addLastWord closes a correction that has solved the structure.
func (s *State) addLastWord() {
	var last quantity.Name
	for _, name := range s.Asked {
		if s.Graph.Find(name) == nil {
			continue
		}
		if IsForce(name.Kind) || name.Moves() || name.Role == quantity.Deflection || slices.Contains([]*quantity.Kind{quantity.U, quantity.EndForces, quantity.RedundantForce}, name.Kind) {
			last = name
		}
	}
	if s.Asked != nil && last.Kind == nil {
		return
	}
	step := steps.Step{Title: lang.M("frame.check"), Closing: true, Optional: true}
	if s.ownCheck.Explain != nil {
		step.Instead = s.Graph.Step(s.ownCheck)
	}
	spare, reactions := s.spareEquation()
	var terms []*node
	if spare != nil {
		terms = s.balance(spare)
	}
	step.Explain = func(v *steps.Values) []steps.Item {
		if moves := last.Kind != nil && (last.Moves() || last.Role == quantity.Deflection); moves && s.Graph.Find(last).Scalar() {
			if remark := weigh(v, s.Graph.Find(last)); remark != nil || !slices.ContainsFunc(s.Asked, func(n quantity.Name) bool { return IsForce(n.Kind) }) {
				return remark
			}
		}
		if spare == nil {
			return nil
		}
		return s.explainCheck(v, Balance(v, s.nameOfSum(spare), s.Dim(spare.turns()), terms...), reactions)
	}
	s.Graph.Step(step)
}

// weigh says whether a displacement or a rotation is small, if it has a value.
func weigh(v *steps.Values, q *steps.Quantity) []steps.Item {
	if v.InSymbols() || !v.KnownFormula(q.Ref()) || v.Precise(q)[0] == 0 {
		return nil
	}
	switch size, reach := math.Abs(v.Value(q)), lay(v.Model, v.Model.Value).size; {
	case q.Measure == quantity.Rotation && size < 1.0/20:
		return []steps.Item{steps.Say("frame.small_turn", q.Symbol, notation.Number(sigfig.Round(size*180/math.Pi, 2)))}
	case q.Measure != quantity.Rotation && size < reach/50:
		return []steps.Item{steps.Say("frame.small_move", q.Symbol, notation.Number(sigfig.Round(reach/size, 2)))}
	}
	return []steps.Item{steps.Say("frame.not_small", q.Symbol)}
}

// explainCheck gives with a balance the reactions in it that no question has asked for.
func (s *State) explainCheck(v *steps.Values, balance lang.Math, reactions []*steps.Quantity) []steps.Item {
	var others lang.List
	for _, q := range reactions {
		if value := v.Amount(q.Ref(), q.Measure); s.Asked != nil && !slices.Contains(s.Asked, q.What) && value != "0" {
			others = append(others, notation.Chain(q.Symbol, value))
		}
	}
	switch {
	case balance == "":
		return nil
	case others == nil:
		return []steps.Item{steps.Equation{Math: balance}}
	}
	return []steps.Item{steps.Say("frame.check_with", others, balance)}
}
