package marking

import (
	"errors"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

// Ask returns an exercise with one box for each quantity, in order, that takes either form.
// A quantity that the model asks for keeps its question's method, unit and tolerance. Any other
// is found by the first method that yields it, and its bare numbers are in SI.
func Ask(m *model.Model, quantities []string) (*engine.Exercise, error) {
	own, err := engine.New(m)
	if err != nil {
		return nil, err
	}
	asking := *m
	asking.Questions = nil
	boxes := make([]*engine.Box, len(quantities)) // the model's own
	for i, name := range quantities {
		boxes[i] = ownBox(own, name, count(quantities[:i], name), count(quantities, name))
		q := model.Question{Ask: []string{name}, Points: 1}
		if boxes[i] != nil {
			q.Method, q.Tolerance = m.Questions[boxes[i].Question].Method, boxes[i].Tolerance
		} else if q.Method, err = methodFor(m, name); err != nil {
			return nil, err
		}
		asking.Questions = append(asking.Questions, q)
	}
	ex, err := engine.New(&asking)
	if faulty, ok := errors.AsType[*engine.QuestionError](err); ok {
		return nil, faulty.Err
	} else if err != nil {
		return nil, err
	}
	for i := range ex.Boxes {
		b := &ex.Boxes[i]
		b.Label, b.Unit = quantities[i], units.SI(b.Quantity.Dim(0))
		if boxes[i] != nil && boxes[i].Form != model.Symbolic {
			b.Unit = boxes[i].Unit
		} else if usual := b.Values.BoxUnit(b.Quantity); usual.Size() == 1 && usual.Dim == b.Unit.Dim {
			b.Unit = usual // J, Hz and rad/s are SI too
		}
	}
	return ex, nil
}

func count(names []string, name string) int {
	return len(names) - len(slices.DeleteFunc(slices.Clone(names), func(n string) bool { return n == name }))
}

// ownBox returns the box of ex for the nth of total answers to a quantity. Where they cannot be
// paired off, it is the first that has a unit beside it.
func ownBox(ex *engine.Exercise, name string, nth, total int) *engine.Box {
	boxes := slices.DeleteFunc(slices.Clone(ex.Solved()), func(b engine.Box) bool { return b.Quantity.Name != name })
	if len(boxes) == 0 {
		return nil
	}
	if len(boxes) != total {
		nth = max(slices.IndexFunc(boxes, func(b engine.Box) bool { return b.Form != model.Symbolic }), 0)
	}
	return &boxes[nth]
}

// methodFor returns a method that yields a quantity: one that the model's questions use if it can,
// since errors are best carried within one method.
func methodFor(m *model.Model, name string) (method string, firstErr error) {
	var methods []string
	for _, q := range m.Questions {
		methods = append(methods, q.Method)
	}
	for _, method := range slices.Compact(slices.Concat(methods, []string{""}, engine.Methods(m))) {
		_, err := engine.Pose(engine.Asking(m, method, []string{name}))
		if err == nil {
			return method, nil
		}
		if faulty, ok := errors.AsType[*engine.QuestionError](err); ok {
			err = faulty.Err
		}
		if firstErr == nil {
			firstErr = err
		}
	}
	return "", firstErr
}
