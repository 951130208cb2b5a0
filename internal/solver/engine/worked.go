package engine

import (
	"errors"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Worked returns m as an exercise to be corrected step by step. It keeps the model's own
// questions unless the options ask for something else; failing both, it asks for focus as far
// as the method yields it, or else for the method's end results. Own tells which was done.
func (o Options) Worked(m *model.Model, focus []string) (ex *Exercise, own bool, err error) {
	own = o.Ask == nil && len(m.Questions) > 0 &&
		!slices.ContainsFunc(m.Questions, func(q model.Question) bool { return o.Method != "" && methodOf(m, q) != o.Method })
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
	v, err := run(m, request{method: o.Method, numeric: true})
	if err != nil {
		return nil, err
	}
	for _, q := range m.Questions {
		focus = append(slices.Clip(focus), q.Ask...)
	}
	var focused, results []string
	for _, q := range v.Graph.Quantities {
		shown := slices.ContainsFunc(v.Graph.Steps, func(s *steps.Step) bool { return slices.Contains(s.Yields, q) })
		if q.Hidden || !shown {
			continue
		}
		if slices.Contains(focus, q.Name) {
			focused = append(focused, q.Name)
		}
		if slices.Contains(focus, q.Name) || isUsual(v, q) {
			results = append(results, q.Name)
		}
	}
	itself := func(name string) string { return name }
	inFileOrder(m, focused, itself)
	inFileOrder(m, results, itself)
	// A cut or a unit load serves one result, so those methods keep to the ones of interest.
	if focused != nil && slices.Contains([]string{"sections", "castigliano", "unit-load"}, v.Graph.Method) {
		return focused, nil
	}
	return results, nil
}

// isUsual reports whether a correction that is asked for nothing in particular ends on q.
func isUsual(v *steps.Values, q *steps.Quantity) bool {
	prefix, id, _ := strings.Cut(q.Name, ".")
	switch prefix {
	case "ux", "uy":
		loaded := func(l model.NodalLoad) bool { return v.Model.Nodes[l.Node].ID == id }
		everywhere := v.Graph.Method == methods[0].name || len(v.Model.NodalLoads) == 0
		return v.Graph.Method != "menabrea" && (everywhere || slices.ContainsFunc(v.Model.NodalLoads, loaded))
	case "Rx", "Ry":
		// Along a roller's slope there is none to find.
		return !slices.ContainsFunc(v.Model.Supports, func(s model.Support) bool {
			return v.Model.Nodes[s.Node].ID == id && s.Slides() && q.Cells[0].IsZero()
		})
	case "U":
		return v.Graph.Method == "castigliano" && id == ""
	case "sigma":
		return v.Graph.Method == methods[0].name && v.Graph.Get("Mmax."+id) == nil
	case "fe", "Mmax":
		return v.Graph.Get("Mmax."+id) != nil || v.Graph.Get("Mmax") != nil && id == ""
	case "shape", "B":
		return q.Rows > 2
	case "ut", "ndof", "nfree", "degree", "Kr", "Fr", "Mmin", "xMmax", "Vmax", "Nmax":
		return false
	}
	return isMain(v.Model, q.Name)
}
