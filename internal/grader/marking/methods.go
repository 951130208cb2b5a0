package marking

import (
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

// carryByAnyMethod is carry by the box's own method and then, if the question leaves the method
// to the student, by those that are done by hand. These all start from forces.
func (p *paper) carryByAnyMethod(t *target, a *answertext.Answer, right cellSet) carry {
	own := p.carry(t, a, right)
	first := slices.IndexFunc(p.earlier, func(e *earlier) bool {
		role := e.Quantity.What.Role
		return e.wrong() && (role == quantity.MemberForce || role == quantity.Reaction)
	})
	if own.cells != nil || first < 0 || t.Values.Model.Questions[t.Question].Method != "" {
		return own
	}
	for _, other := range t.otherSolutions(p.earlier[first].Quantity.What) {
		box := t.Box
		box.Quantity, box.Values = other.Quantity, other.Values
		if c := p.carry(p.target(box), a, right); c.cells != nil {
			return c
		}
	}
	return own
}

// otherSolutions returns the solutions of the box's quantity by the hand methods that apply. In an
// indeterminate structure, the force that the student got wrong is taken as a redundant.
func (t *target) otherSolutions(wrongForce quantity.Name) []engine.Box {
	facts, m := factsOf(t.Values), t.Values.Model
	facts.findMethods.Do(func() {
		for _, name := range engine.Methods(m) {
			facts.methods = append(facts.methods, engine.MethodNamed(name))
		}
	})
	releases := slices.ContainsFunc(facts.methods, func(method *steps.Method) bool { return method.Redundants })
	if wrongForce.Kind == quantity.Sigma {
		wrongForce.Kind = quantity.N
	}
	var solutions []engine.Box
	for _, method := range facts.methods {
		if method.ByHand == nil || !method.ByHand(t.Quantity.What.Kind) {
			continue
		}
		asking := engine.Asking(m, method.Name, []string{t.Quantity.Name})
		chosen := asking
		if releases {
			chosen = asking.Releasing(wrongForce.String())
		}
		ex, err := engine.Pose(chosen)
		if err != nil { // the structure does not stand without that force
			ex, err = engine.Pose(asking)
		}
		if err == nil {
			solutions = append(solutions, ex.Boxes[0])
		}
	}
	return solutions
}
