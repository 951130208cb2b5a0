package marking

import (
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// labelSpellings maps each way to name a choice to it. A bar may go by its two nodes.
func (t *target) labelSpellings() map[string]string {
	spellings := map[string]string{}
	m := t.Values.Model
	for _, name := range t.Quantity.Choices {
		if i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.ID == name }); i >= 0 {
			first, last := m.Elements[i].Ends()
			from, to := m.Nodes[first].ID, m.Nodes[last].ID
			spellings[from+"-"+to], spellings[to+"-"+from] = name, name
			if from[0] > '9' && to[0] > '9' {
				spellings[from+to], spellings[to+from] = name, name
			}
		}
	}
	for _, name := range t.Quantity.Choices {
		spellings[name] = name
	}
	return spellings
}

// isChosen reports whether there are labels, and all are right ones.
func isChosen(labels, chosen []string) bool {
	return labels != nil && !slices.ContainsFunc(labels, func(l string) bool { return !slices.Contains(chosen, l) })
}

func (p *paper) markLabels(t *target, r *Result) {
	if isChosen(r.labels, t.Values.Chosen(t.Quantity)) {
		r.Verdict, r.Score = Correct, 1
		return
	}
	r.Verdict = Wrong
	histories := p.histories(t)
	for _, h := range histories {
		chosen := h.run(t, t.Values).Chosen(t.Quantity)
		if !isChosen(r.labels, chosen) || len(chosen) == len(t.Quantity.Choices) {
			continue
		}
		sources := h.sources(t, nil)
		if onlyPlaceholders(sources) {
			continue
		}
		c := t.followsFrom(sources, h.mistake)
		r.Verdict, r.Score, r.Remark = Carried, p.carriedCredit(), c.remark
		if c.rounding {
			r.Verdict, r.Score = Correct, 1
		}
		return
	}
	worked := t.Values
	if len(histories) > 0 {
		worked = histories[0].run(t, t.Values)
	}
	p.imply(t, worked.Of(t.Quantity)[slices.Index(t.Quantity.Choices, r.labels[0])])
}

// imply notes that whoever picks the wrong bar goes on with the stress of that bar.
func (p *paper) imply(t *target, score float64) {
	box := t.Box
	box.Quantity = t.Values.Graph.Get(quantity.SigmaMax.Name)
	if t.Quantity.What.Kind == quantity.Critical && box.Quantity != nil {
		answer := &answertext.Answer{Cells: []answertext.Cell{{Value: score, Fits: true}}}
		p.earlier = append(p.earlier, &earlier{target: p.target(box), answer: answer, right: cellSet{false}, implied: true})
	}
}
