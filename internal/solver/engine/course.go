package engine

import (
	"errors"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Reference solves m in floating point. A mechanism is an error, unless it is asked whether the
// structure is one, and nothing is asked that takes a solution.
func Reference(m *model.Model, asked []string) (*crosscheck.Result, error) {
	reference, err := crosscheck.Solve(m)
	if _, moves := errors.AsType[*crosscheck.MechanismError](err); moves && admitsMechanism(asked) {
		return crosscheck.Examine(m)
	}
	return reference, err
}

func admitsMechanism(asked []string) bool {
	names := quantity.ParseAll(asked)
	return names.Has(quantity.Stability) && !slices.ContainsFunc(names, func(n quantity.Name) bool { return !n.OfLayout() })
}

// Asked returns the quantities that the questions of m ask for.
func Asked(m *model.Model) (names []string) {
	for _, q := range m.Questions {
		names = append(names, q.Ask...)
	}
	return names
}

// byHeart stands for the method of a course question.
var byHeart = &steps.Method{Name: "course"}

// courseBox returns the box of a course question. Its graph is a single choice between the letters of
// the options, so it is printed, marked and exported as any other choice is.
func courseBox(m *model.Model, question int) Box {
	asked := m.Questions[question]
	c, g := asked.Choice, steps.New(m, byHeart)
	q := steps.For(quantity.Stated.Of(strconv.Itoa(c.Number)))
	q.Several = c.Several
	var items []steps.Item
	for place, i := range c.Order(m.Shuffle) {
		letter, option := model.OptionLetter(place), c.Options[i]
		q.Offer(letter, lang.Math(`\mathrm{`+letter+`}`), steps.Indicator(option.Right))
		if option.Right {
			items = append(items, steps.Say("choice.option", letter, option.Text))
		}
	}
	if c.Why != (lang.Text{}) {
		items = append(items, steps.Say("choice.told", c.Why))
	}
	answer := g.Add(q)
	g.Step(steps.Step{Title: lang.M("choice.answer"), Yields: []*steps.Quantity{answer}, Weight: 1, Explain: func(*steps.Values) []steps.Item { return items }})
	return Box{Label: strconv.Itoa(question + 1), Question: question, Quantity: answer, Values: g.Evaluate(m), Points: asked.Points}
}

// listUnsolved lists what the questions ask of a model that has no solution of its own to list: a
// mechanism, or course questions alone.
func listUnsolved(m *model.Model, o Options) (*Listing, error) {
	ex, err := solveQuestions(m, o.Numeric)
	if err != nil {
		return nil, err
	}
	listing := &Listing{Method: byHeart.Name}
	for _, b := range slices.Backward(ex.Solved()) {
		listing.Method = b.Values.Graph.Method.Name
		listing.Results = slices.Insert(listing.Results, 0, b.Result())
	}
	return listing, nil
}
