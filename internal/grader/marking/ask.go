package marking

import (
	"errors"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

// Ask returns an exercise with one box for each quantity, in order, that takes either form.
// A quantity that the model asks for keeps its question's method, unit and tolerance. Any other
// is found by the first method that yields it, and its bare numbers are in SI, unless it is a function
// of x. A function or a diagram may have several boxes: see Spread.
func Ask(m *model.Model, quantities []string) (*engine.Exercise, error) {
	own, err := engine.New(m)
	if _, moves := errors.AsType[*crosscheck.MechanismError](err); moves {
		own = &engine.Exercise{Model: m} // it can still be asked whether it is one
	} else if err != nil {
		return nil, err
	}
	asking := *m
	asking.Questions = nil
	boxes := make([]*engine.Box, len(quantities)) // the model's own
	for i, name := range quantities {
		boxes[i] = ownBox(own, name, count(quantities[:i], name), count(quantities, name))
		q := model.Question{Ask: []string{name}, Points: 1}
		if boxes[i] != nil {
			q.Choice = m.Questions[boxes[i].Question].Choice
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
		own, worked := boxes[b.Question], b.Unit
		b.Label, b.Unit, b.ByCell = quantities[b.Question], units.SI(b.Quantity.Dim(0)), false
		if own != nil && own.Form != model.Symbolic {
			b.Unit, b.ByCell = own.Unit, own.ByCell
		} else if b.Function() {
			b.Unit = worked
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
	boxes := slices.DeleteFunc(slices.Clone(ex.Solved()), func(b engine.Box) bool {
		return b.Quantity.Name != name && (b.Quantity.Whole == nil || b.Quantity.Whole.Name != name)
	})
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

// Spread gives each part of a function or a diagram an answer of its own, where several are written
// together as [a; b; c]. A quantity that has one box stays as it is.
func Spread(m *model.Model, quantities, answers []string) (names, texts []string, err error) {
	for i, name := range quantities {
		var parts []engine.Box
		if what := quantity.Parse(name); what.InParts() && what.Part == 0 {
			ex, err := Ask(m, []string{name})
			if err != nil {
				return nil, nil, err
			}
			parts = ex.Boxes
		}
		if len(parts) < 2 {
			names, texts = append(names, name), append(texts, answers[i])
			continue
		}
		list := strings.TrimSpace(answers[i])
		if strings.HasPrefix(list, "[") && strings.HasSuffix(list, "]") {
			list = list[1 : len(list)-1]
		}
		each := strings.Split(list, ";")
		if len(each) == 1 {
			each = strings.Split(list, ", ")
		}
		if len(each) != len(parts) {
			return nil, nil, lang.M("marking.parts", name, len(parts), parts[0].Quantity.Name)
		}
		for j, part := range parts {
			names, texts = append(names, part.Quantity.Name), append(texts, strings.TrimSpace(each[j]))
		}
	}
	return names, texts, nil
}
