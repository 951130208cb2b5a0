package engine

import (
	"errors"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Worked returns m as an exercise to be corrected step by step. It keeps the model's own
// questions unless the options ask for something else; failing both, it asks for focus as far
// as the method yields it, or else for the method's end results. Own tells which was done.
func (o Options) Worked(m *model.Model, focus []string) (ex *Exercise, own bool, err error) {
	own = o.Ask == nil && len(m.Questions) > 0 &&
		!slices.ContainsFunc(m.Questions, func(q model.Question) bool { return o.Method != "" && q.Ask != nil && methodOf(m, q) != o.Method })
	if !own {
		ask := o.Ask
		if ask == nil {
			if ask, err = o.defaultAsk(m, focus); err != nil {
				return nil, false, err
			}
		}
		m = Asking(m, o.Method, ask)
	}
	ex, err = solveQuestions(m, o.Numeric)
	if question := (*QuestionError)(nil); !own && errors.As(err, &question) {
		err = question.Err
	}
	return ex, own, err
}

func (o Options) defaultAsk(m *model.Model, focus []string) ([]string, error) {
	v, reference, err := runBoth(m, request{method: o.Method, numeric: true})
	if err != nil {
		return nil, err
	}
	for _, q := range m.Questions {
		focus = append(slices.Clip(focus), q.Ask...)
	}
	var focused, results []string
	quantities, _ := determined(v, reference)
	for _, q := range quantities {
		shown := slices.ContainsFunc(v.Graph.Steps, func(s *steps.Step) bool { return slices.Contains(s.Yields, q) })
		if q.Hidden || !shown {
			continue
		}
		if slices.Contains(focus, q.Name) {
			focused = append(focused, q.Name)
		}
		if slices.Contains(focus, q.Name) || isUsual(v.Graph, q) {
			results = append(results, q.Name)
		}
	}
	itself := func(name string) string { return name }
	inFileOrder(m, focused, itself)
	inFileOrder(m, results, itself)
	if focused != nil && v.Graph.Method.OneAtATime {
		return focused, nil
	}
	return results, nil
}

// isUsual reports whether a correction that is asked for nothing in particular ends on q.
func isUsual(g *steps.Graph, q *steps.Quantity) bool {
	switch what := q.What; {
	case g.Method.Omits != nil && g.Method.Omits(g, q):
		return false
	case what.Kind == quantity.EndForces:
		return true // the method has kept those of the beams, which have no other summary
	case what.Kind == quantity.Rx || what.Kind == quantity.Ry || what.Kind == quantity.ReactionZ:
		// Where a support lets its node run there is none to find.
		return !q.Cells[0].IsZero() || !slices.ContainsFunc(g.Model.Supports, func(s model.Support) bool {
			return g.Model.Nodes[s.Node].ID == what.ID && (s.Slides() || s.Type == model.Links)
		})
	}
	return q.What.Prominence == quantity.EndResult && isMain(g.Model, q.What)
}
