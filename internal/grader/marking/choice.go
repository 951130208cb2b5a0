package marking

import (
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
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
	p.wrongChoices = append(p.wrongChoices, &earlier{target: t, result: r})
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

// explainChoice looks for a misread datum that gives both a wrong choice and the answer in a box that
// pays: the wrong bar is the most stressed if its area is halved. Some factor always gives the
// number, so it must be a round one. The later of the two boxes is carried.
func (in *inquest) explainChoice(choice *earlier, box int) {
	if len(choice.result.labels) != 1 || in.answers[box].isPlaceholder() || !in.prepare() {
		return
	}
	in.settled, in.unpaid = in.right, only(box)
	in.pin(0)
	cells, explained := in.places[choice.box].cells, false
	picked := cells[slices.Index(choice.Quantity.Choices, choice.result.labels[0])]
	beatsPicked := func(cell int) bool { return !(in.run.Worked(cell) <= in.run.Worked(picked)) }
	for i := range in.dials {
		d := &in.dials[i]
		if !d.isDatum {
			continue
		}
		for _, usual := range usualFactors {
			for _, factor := range []float64{usual, 1 / usual} {
				in.turn(d, factor)
				if !slices.ContainsFunc(cells, beatsPicked) {
					a := in.compare(in.worked)
					explained = explained || a.plain && a.boxes.has(box)
				}
			}
		}
		in.turn(d, 1)
	}
	switch {
	case !explained:
	case choice.box < box:
		in.credit(in.answers[box], choice.Label)
	default:
		r := choice.result
		r.Verdict, r.Score, r.Remark = Carried, in.carriedCredit(), lang.M("marking.same_cause", in.answers[box].Label)
	}
}
