package marking

import (
	"slices"

	"github.com/gusset/gusset/internal/quantity"
)

// Errors are carried into a set and out of it. A set is taken as the student's own work only if it earns
// something, so that naming every bar does not make "zero" the answer to every later question.

// implyCount notes how many names a wrong set has, for a result that counts them, such as the size of [Kr].
func (p *paper) implyCount(t *target, r *Result) {
	count := t.Values.Graph.Get(t.Quantity.Name + ".count")
	if count != nil && r.Score > 0 {
		p.imply(t, count.Name, t.Values.Value(count)+float64(len(r.labels)-len(t.Values.Chosen(t.Quantity))))
	}
}

// saidOfZeroBars returns the earlier boxes from which it follows that just these bars carry nothing, or
// that one bar does. It is nil if they do not say so.
func (p *paper) saidOfZeroBars(t *target, labels []string) (from []string) {
	switch what := t.Quantity.What; what.Kind {
	case quantity.State:
		for _, e := range p.wrongLabels {
			if e.Quantity.What.Kind == quantity.ZeroBars && e.result.Score > 0 && slices.Contains(e.result.labels, what.ID) && slices.Equal(labels, []string{"zero"}) {
				return []string{e.Label}
			}
		}
	case quantity.ZeroBars:
		zero, from := p.zeroBars(t)
		if len(labels) < len(t.Quantity.Choices) && !slices.ContainsFunc(t.Quantity.Choices, func(id string) bool { return zero[id] != slices.Contains(labels, id) }) {
			return from
		}
	}
	return nil
}

// zeroBars returns the bars that carry nothing according to the earlier answers, and the boxes that make
// them other than the right ones. It has no boxes if those answers are all zeros.
func (p *paper) zeroBars(t *target) (zero map[string]bool, from []string) {
	zero = map[string]bool{}
	for _, id := range t.Values.Chosen(t.Quantity) {
		zero[id] = true
	}
	say := func(e *earlier, isZero bool) {
		if id := e.Quantity.What.ID; zero[id] != isZero {
			zero[id], from = isZero, append(from, e.Label)
		}
	}
	worked := false
	for _, e := range p.earlier {
		if !e.implied && e.Quantity.What.Role == quantity.MemberForce && len(e.key) == 1 && e.wrong() {
			say(e, e.isPlaceholder())
		}
		worked = worked || !e.isPlaceholder()
	}
	for _, e := range p.wrongLabels {
		if e.Quantity.What.Kind == quantity.State && len(e.result.labels) == 1 {
			say(e, e.result.labels[0] == "zero")
		}
	}
	if !worked && !p.loadedBar {
		return zero, nil
	}
	return zero, from
}
