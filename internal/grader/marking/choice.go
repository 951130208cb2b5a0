package marking

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/steps"
)

// labelSpellings maps each way to name a choice to it. A bar may go by its two nodes.
func (t *target) labelSpellings() map[string]string {
	spellings := map[string]string{}
	m := t.Values.Model
	for _, name := range t.Quantity.Choices {
		if i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.ID == name }); i >= 0 && t.Quantity.Words == nil {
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

// wordSpellings maps each way to write a choice that is a word to it, in both languages.
func wordSpellings(q *steps.Quantity) map[string]string {
	spellings := map[string]string{}
	for _, name := range q.Choices {
		word := q.Word(name).(lang.Msg)
		spellings[name] = name
		for _, l := range []lang.Language{lang.English, lang.French} {
			for spelling := range strings.SplitSeq(word.In(l)+"|"+lang.M(word.Key+"_also").In(l), "|") {
				spellings[spelling] = name
			}
		}
	}
	return spellings
}

// readChoices reads the answer to a choice or a set.
func (t *target) readChoices(text string, r *Result) (err error) {
	q, l := t.Quantity, t.paper.rules.Language
	_, inWords := q.Word(q.Choices[0]).(lang.Msg)
	switch {
	case inWords:
		var name string
		if name, err = answertext.Word(text, wordSpellings(q)); name != "" {
			r.labels = []string{name}
		}
	case q.Several || q.What.Kind == quantity.Stated:
		r.labels, err = answertext.Set(text, t.labelSpellings())
		slices.SortFunc(r.labels, func(a, b string) int { return slices.Index(q.Choices, a) - slices.Index(q.Choices, b) })
	default:
		r.labels, err = answertext.Labels(text, t.labelSpellings())
	}
	if r.labels != nil {
		r.Reading = Reading{Text: strings.Join(r.labels, ", "), Math: q.Naming(r.labels, l)}
		if inWords || len(r.labels) == 0 {
			r.Reading.Text = typeset.Unicode(r.Reading.Math, l)
		}
	}
	return err
}

// accepts reports whether some names answer the box, given its right ones.
func (t *target) accepts(labels, chosen []string) bool {
	if t.Quantity.Several {
		return labels != nil && slices.Equal(labels, chosen)
	}
	return len(labels) > 0 && isChosen(labels, chosen)
}

// SetShares returns what each right name of a set earns, and what each wrong one costs, as shares of
// the box. The wrong ones together cost at least all of it, so naming everything earns nothing, and
// neither does guessing, on average.
func SetShares(right, choices int) (earns, costs float64) {
	return 1 / float64(max(right, 1)), 1 / float64(max(min(right, choices-right), 1))
}

// markPartOfSet marks a set that is not the right one.
func (t *target) markPartOfSet(r *Result) {
	chosen, hits := t.Values.Chosen(t.Quantity), 0
	for _, name := range r.labels {
		if slices.Contains(chosen, name) {
			hits++
		}
	}
	earns, costs := SetShares(len(chosen), len(t.Quantity.Choices))
	if score := float64(hits)*earns - float64(len(r.labels)-hits)*costs; score > 1e-9 {
		r.Verdict, r.Score, r.Remark = Partial, score, lang.M("choice.partly", len(chosen)-hits, len(r.labels)-hits)
	}
}

// isChosen reports whether there are labels, and all are right ones.
func isChosen(labels, chosen []string) bool {
	return labels != nil && !slices.ContainsFunc(labels, func(l string) bool { return !slices.Contains(chosen, l) })
}

func (p *paper) markLabels(t *target, r *Result) {
	p.loadedBar = p.loadedBar || t.Quantity.What.Kind == quantity.State && !slices.Contains(r.labels, "zero")
	if t.accepts(r.labels, t.Values.Chosen(t.Quantity)) {
		r.Verdict, r.Score = Correct, 1
		return
	}
	r.Verdict = Wrong
	if from := p.saidOfZeroBars(t, r.labels); from != nil {
		r.Verdict, r.Score, r.Remark = Carried, p.carriedCredit(), lang.M("marking.follows", lang.ListOf(from))
		return
	}
	p.wrongLabels = append(p.wrongLabels, &earlier{target: t, result: r})
	histories := p.histories(t)
	for _, h := range histories {
		chosen := h.run(t, t.Values).Chosen(t.Quantity)
		if !t.accepts(r.labels, chosen) || len(chosen) == len(t.Quantity.Choices) {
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
	if t.Quantity.Several {
		t.markPartOfSet(r)
		p.implyCount(t, r)
	}
	if t.Quantity.What.Kind != quantity.Critical {
		return
	}
	p.wrongChoices = append(p.wrongChoices, &earlier{target: t, result: r})
	worked := t.Values
	if len(histories) > 0 {
		worked = histories[0].run(t, t.Values)
	}
	p.imply(t, quantity.SigmaMax.Name, worked.Of(t.Quantity)[slices.Index(t.Quantity.Choices, r.labels[0])])
}

// imply notes the value that goes with a wrong choice: whoever picks the wrong bar goes on with the stress of that bar.
func (p *paper) imply(t *target, name string, value float64) {
	box := t.Box
	box.Quantity = t.Values.Graph.Get(name)
	if box.Quantity != nil {
		answer := &answertext.Answer{Cells: []answertext.Cell{{Value: value, Fits: true}}}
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
