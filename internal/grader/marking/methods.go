package marking

import (
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

// carryByAnyMethod is carry by the box's own method and then, if the question leaves the method
// to the student, by the most general one and by those that are done by hand. These all start from forces.
func (p *paper) carryByAnyMethod(t *target, a *answertext.Answer, right cellSet) carry {
	own := p.carry(t, a, right)
	first := slices.IndexFunc(p.earlier, func(e *earlier) bool {
		role := e.Quantity.What.Role
		return e.wrong() && (role == quantity.MemberForce || role == quantity.Reaction)
	})
	if own.cells != nil || t.Values.Model.Questions[t.Question].Method != "" || !slices.ContainsFunc(p.earlier, (*earlier).wrong) {
		return own
	}
	others := t.generalSolution()
	if first >= 0 {
		others = append(others, t.otherSolutions(p.earlier[first].Quantity.What)...)
	}
	for _, other := range others {
		box := t.Box
		box.Quantity, box.Values = other.Quantity, other.Values
		if c := p.carry(p.target(box), a, right); c.cells != nil {
			return c
		}
	}
	return own
}

// diagnoseByAnyMethod is diagnose by the box's own method and then, if the question leaves the method
// to the student, by the most general one.
func (p *paper) diagnoseByAnyMethod(t *target, a *answertext.Answer, good cellSet) (diagnosis string, isSlip bool) {
	diagnosis, isSlip = p.diagnose(t, a, good)
	if diagnosis != "" || !t.Calculated() || t.Values.Model.Questions[t.Question].Method != "" {
		return diagnosis, isSlip
	}
	for _, other := range t.generalSolution() {
		box := t.Box
		box.Quantity, box.Values = other.Quantity, other.Values
		if diagnosis, isSlip = p.diagnose(p.target(box), a, good); diagnosis != "" {
			break
		}
	}
	return diagnosis, isSlip
}

// methods returns those that apply to the box's model, the most general first.
func (t *target) methods() []*steps.Method {
	facts := factsOf(t.Values)
	facts.findMethods.Do(func() {
		for _, name := range engine.Methods(t.Values.Model) {
			facts.methods = append(facts.methods, engine.MethodNamed(name))
		}
	})
	return facts.methods
}

// generalSolution returns that of the box's quantity by the most general method, unless it is the box's own.
func (t *target) generalSolution() []engine.Box {
	general := t.methods()[0]
	if general == t.Values.Graph.Method {
		return nil
	}
	var asked []string // all of them, since a method leaves out the routes between what is not asked
	for _, q := range t.Values.Model.Questions {
		if q.Method == "" {
			asked = append(asked, q.Ask...)
		}
	}
	ex, err := engine.Pose(engine.Asking(t.Values.Model, general.Name, asked))
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(ex.Boxes, func(b engine.Box) bool { return b.Quantity.Name != t.Quantity.Name })
}

// otherSolutions returns the solutions of the box's quantity by the hand methods that apply. In an
// indeterminate structure, the force that the student got wrong is taken as a redundant.
func (t *target) otherSolutions(wrongForce quantity.Name) []engine.Box {
	m := t.Values.Model
	releases := slices.ContainsFunc(t.methods(), func(method *steps.Method) bool { return method.Redundants })
	if wrongForce.Kind == quantity.Sigma {
		wrongForce.Kind = quantity.N
	}
	var solutions []engine.Box
	for _, method := range t.methods() {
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
