package marking

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

var forces = []string{"N", "sigma", "Rx", "Ry", "Rn"}

// handMethods returns the methods that a student may choose for a quantity where the question names none.
func handMethods(q *steps.Quantity) []string {
	switch prefix, _, _ := strings.Cut(q.Name, "."); {
	case slices.Contains(forces, prefix):
		return []string{"joints", "sections", "menabrea"}
	case prefix == "ux", prefix == "uy", prefix == "ut":
		return []string{"unit-load", "castigliano"}
	case prefix == "U":
		return []string{"castigliano"}
	}
	return nil
}

// carryByAnyMethod is carry by the box's own method and then, if the question leaves the method
// to the student, by those that are done by hand. These all start from forces.
func (p *paper) carryByAnyMethod(t *target, a *answertext.Answer, right cellSet) carry {
	own := p.carry(t, a, right)
	first := slices.IndexFunc(p.earlier, func(e *earlier) bool {
		prefix, _, _ := strings.Cut(e.Quantity.Name, ".")
		return e.wrong() && slices.Contains(forces, prefix)
	})
	if own.cells != nil || first < 0 || t.Values.Model.Questions[t.Question].Method != "" {
		return own
	}
	for _, g := range t.otherGraphs(p.earlier[first].Quantity.Name) {
		box := t.Box
		box.Quantity, box.Values = g.Get(t.Quantity.Name), g.Evaluate(t.Values.Model)
		if c := p.carry(p.target(box), a, right); c.cells != nil && g.Holds(box.Values) {
			return c
		}
	}
	return own
}

// otherGraphs returns the solutions of the box's quantity by the hand methods that apply. In an
// indeterminate structure, the force that the student got wrong is taken as a redundant.
func (t *target) otherGraphs(wrongForce string) []*steps.Graph {
	s, m, methods := factsOf(t.Values), t.Values.Model, handMethods(t.Quantity)
	if methods == nil {
		return nil
	}
	s.findMethods.Do(func() { s.methods = engine.Methods(m) })
	key := otherSolution{quantity: t.Quantity}
	if slices.Contains(s.methods, "menabrea") {
		key.redundant = strings.Replace(wrongForce, "sigma.", "N.", 1)
	}
	list, ok := s.others.Load(key)
	if !ok {
		var graphs []*steps.Graph
		for _, method := range methods {
			if !slices.Contains(s.methods, method) {
				continue
			}
			asking := engine.Asking(m, method, []string{t.Quantity.Name})
			chosen := *asking
			if key.redundant != "" {
				chosen.Redundants, chosen.Blueprint = []string{key.redundant}, "" // it is no longer of that blueprint
			}
			ex, err := engine.Pose(&chosen)
			if err != nil { // the structure does not stand without that force
				ex, err = engine.Pose(asking)
			}
			if err == nil {
				graphs = append(graphs, ex.Boxes[0].Values.Graph)
			}
		}
		list, _ = s.others.LoadOrStore(key, graphs)
	}
	return list.([]*steps.Graph)
}

type otherSolution struct {
	quantity  *steps.Quantity
	redundant string
}
