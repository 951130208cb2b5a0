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

// A correction ends on a check or on a remark: the method's own, else an equation of equilibrium that has not served.

// check is an equation of the whole structure, with the reactions that it tests.
type check struct {
	*equation
	terms  []*node
	tested []*steps.Quantity
	step   *steps.Step
}

// addCheck takes the equation that the plan has not used and that tests the most reactions. It is
// printed as soon as they are all known.
func (s *State) addCheck() {
	whole := s.parts.plan.bodies[0]
	candidates := slices.Clone(whole.sums)
	for n := range slices.Backward(s.Model.Nodes) {
		candidates = append(candidates, &equation{kind: aboutNode, a: n, body: whole, actions: whole.actions})
	}
	best := &s.check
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
		if len(tested) > len(best.tested) && len(s.balance(e)) > 1 && !slices.ContainsFunc(s.parts.plan.moves, used) {
			*best = check{equation: e, terms: s.balance(e), tested: tested}
		}
	}
	after := slices.Clone(best.tested)
	for _, q := range best.tested { // it is not repeated where another method has found the reactions
		if opening := s.drawn[slices.Index(s.found, q)].opening; opening != nil {
			after = append(after, opening)
		}
	}
	if best.equation != nil {
		best.step = s.Graph.Step(steps.Step{Title: lang.M("frame.check"), After: after, Optional: true, Explain: func(v *steps.Values) []steps.Item {
			if balance := s.writeCheck(v); balance != "" {
				return []steps.Item{steps.Equation{Math: balance}}
			}
			return nil
		}})
	}
}

// writeCheck is empty if there is nothing to add up.
func (s *State) writeCheck(v *steps.Values) lang.Math {
	if s.check.equation == nil {
		return ""
	}
	return Balance(v, s.nameOfSum(s.check.equation), s.Dim(s.check.turns()), s.check.terms...)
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
		if IsForce(name.Kind) || name.Moves() || name.Role == quantity.Deflection || slices.Contains([]*quantity.Kind{quantity.U, quantity.EndForces, quantity.RedundantForce}, name.Kind) {
			last = name
		}
	}
	if s.Asked != nil && last.Kind == nil {
		return
	}
	checks := []*steps.Step{s.check.step}
	if s.ownCheck.Explain != nil {
		checks = append(checks, s.Graph.Step(s.ownCheck))
	}
	s.Graph.Step(steps.Step{Title: lang.M("frame.check"), Closing: true, Instead: checks, Explain: func(v *steps.Values) []steps.Item {
		return []steps.Item{s.remark(v, last)}
	}})
}

// remark weighs the last result if it is a motion, and else balances the reactions.
func (s *State) remark(v *steps.Values, last quantity.Name) steps.Item {
	var q *steps.Quantity
	if last.Kind != nil {
		q = s.Graph.Find(last)
	}
	if q != nil && q.Scalar() && v.KnownFormula(q.Ref()) && !v.InSymbols() && v.Value(q) != 0 {
		size := math.Abs(v.Value(q))
		switch reach := lay(v.Model, v.Model.Value).size; {
		case q.Measure == quantity.Displacement && size < reach/50:
			return steps.Say("frame.small_move", q.Symbol, notation.Number(sigfig.Round(reach/size, 2)))
		case q.Measure == quantity.Rotation && size < 1.0/20:
			return steps.Say("frame.small_turn", q.Symbol, notation.Number(sigfig.Round(size*180/math.Pi, 2)))
		case q.Measure == quantity.Displacement, q.Measure == quantity.Rotation:
			return steps.Say("frame.not_small", q.Symbol)
		}
	}
	balance := s.writeCheck(v)
	if balance == "" {
		return steps.Say("frame.no_reaction")
	}
	var others lang.List
	for _, reaction := range s.check.tested {
		if value := v.Amount(reaction.Ref(), reaction.Measure); !slices.Contains(s.Asked, reaction.What) && value != "0" {
			others = append(others, notation.Chain(reaction.Symbol, value))
		}
	}
	if others == nil {
		return steps.Equation{Math: balance}
	}
	return steps.Say("frame.check_with", others, balance)
}
