package engine

import (
	"reflect"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Part is the worked answer to one question.
type Part struct {
	Question int // an index in Model.Questions
	Steps    []Worked
	Boxes    []Box

	stated     bool
	conversion func() []steps.Item
}

// Worked is a heading of the correction with what stands under it.
type Worked struct {
	Title  lang.Msg
	Weight float64 // how much work it is; see Part.Shares
	// Closing marks what comes after the answers: a check, or the results in figures.
	Closing bool
	// Recalls marks the results of earlier steps, restated in the form that their boxes want.
	Recalls bool

	weights map[int]float64 // of what it does for each box, by its index in the Part
	steps   []*steps.Step
	values  *steps.Values
	showing *model.Model // for a line of a rubric, the model with what it shows as its question
}

// Items writes the work out.
func (w Worked) Items() []steps.Item {
	var items []steps.Item
	for _, s := range w.steps {
		items = append(items, s.Items(w.values)...)
	}
	return items
}

// Correction returns the steps that each question needs and no earlier one has shown. It is
// cheap until Items is called.
func (ex *Exercise) Correction() []Part {
	parts := make([]Part, len(ex.Model.Questions))
	lastUse := map[*steps.Values]int{}
	for _, b := range ex.Boxes {
		parts[b.Question].Question = b.Question
		parts[b.Question].Boxes = append(parts[b.Question].Boxes, b)
		lastUse[b.Values] = b.Question
	}
	shown := progress{steps: map[*steps.Step]bool{}, names: map[string]bool{}}
	for i := range parts {
		if p := &parts[i]; isStated(ex.Model.Questions[i]) {
			p.Steps, p.stated = statedSteps(ex.Model, ex.Model.Questions[i]), true
		} else if len(p.Boxes) > 0 {
			p.Steps = shown.advance(p.Boxes, lastUse[p.Boxes[0].Values] == i)
		}
	}
	convertOnce(parts)
	endOnALine(parts)
	return parts
}

// convertOnce opens each question that is worked in numbers with the conversion of the data that it is the first to use.
func convertOnce(parts []Part) {
	var used []*steps.Quantity
	for i, p := range parts {
		earlier := len(used)
		for _, b := range p.Boxes {
			if b.Measured() && b.Form != model.Symbolic && !b.Values.Unvalued() {
				used = append(used, b.Values.Graph.Needs(b.Quantity)...)
			}
		}
		if before, now := used[:earlier], used; len(now) > earlier {
			parts[i].conversion = func() []steps.Item { return p.Boxes[0].Values.Conversion(before, now) }
		}
	}
}

// Conversion returns what stands before the steps: the data in the working units, as far as no
// earlier question has needed them.
func (p Part) Conversion() []steps.Item {
	if p.conversion == nil {
		return nil
	}
	return p.conversion()
}

// progress is what a correction has shown so far.
type progress struct {
	steps map[*steps.Step]bool
	names map[string]bool // of quantities, which methods share
}

// advance returns the steps still to show for the boxes of a question.
func (p progress) advance(boxes []Box, last bool) []Worked {
	v := boxes[0].Values
	g, stepOf := v.Graph, map[*steps.Quantity]*steps.Step{}
	for _, s := range g.Steps {
		for _, q := range s.Yields {
			stepOf[q] = s
		}
	}
	// The boxes are taken in the order in which they are found. A step is for those that it finds, or
	// else for the first that needs it.
	order, firstFor := make([]int, len(boxes)), map[*steps.Quantity]int{}
	var earlier []int // the boxes that no step of this question finds
	for i, b := range boxes {
		order[i] = i
		if s := stepOf[b.Quantity]; s == nil || p.steps[s] {
			earlier = append(earlier, i)
		}
	}
	rank := func(box int) int {
		q := boxes[box].Quantity
		if len(q.Cells) == 1 && q.Cells[0].Op == algebra.OpSym && len(q.Uses()) == 1 && stepOf[q.Uses()[0]] != nil {
			q = q.Uses()[0] // it is only another name for that result, as N₂ is for the redundant X
		}
		return slices.Index(g.Steps, stepOf[q])
	}
	slices.SortStableFunc(order, func(a, b int) int { return rank(a) - rank(b) })
	for _, box := range order {
		p.need(boxes[box].Quantity, box, stepOf, firstFor)
	}
	needed := func(q *steps.Quantity) bool { _, is := firstFor[q]; return is }
	due := func(s *steps.Step) bool {
		if len(s.Yields) > 0 {
			return slices.ContainsFunc(s.Yields, needed)
		}
		return (last || !s.Closing) && !slices.ContainsFunc(s.After, func(q *steps.Quantity) bool { return !needed(q) && !p.names[q.Name] && !p.steps[stepOf[q]] })
	}
	var work, closing []Worked
	if earlier != nil {
		work = append(work, recall(boxes, earlier))
	}
	for _, s := range g.Steps {
		if p.steps[s] || p.steps[s.Instead] || !due(s) || s.Optional && len(s.Items(v)) == 0 {
			continue
		}
		p.steps[s] = true
		list := &work
		if s.Closing {
			list = &closing
		}
		if n := len(*list) - 1; n < 0 || !reflect.DeepEqual((*list)[n].Title, s.Title) {
			*list = append(*list, Worked{Title: s.Title, Closing: s.Closing, values: v, weights: map[int]float64{}})
		}
		(*list)[len(*list)-1].add(s, boxes, firstFor)
		for _, q := range s.Yields {
			p.names[q.Name] = !q.Hidden
		}
	}
	// What follows the last result, such as its check, closes the question.
	for i := len(work) - 1; i > 0 && len(work[i].weights) == 0 && work[i].Weight == 0; i-- {
		work[i].Closing = true
	}
	return append(work, closing...)
}

// add puts a step under the heading, and counts its work for the boxes that it serves.
func (w *Worked) add(s *steps.Step, boxes []Box, firstFor map[*steps.Quantity]int) {
	const least = 0.01 // an answer that takes no work is still worth its points
	w.steps, w.Weight = append(w.steps, s), w.Weight+s.Weight
	var found []int
	for i, b := range boxes {
		if slices.Contains(s.Yields, b.Quantity) {
			found = append(found, i)
		}
	}
	for _, box := range found {
		w.weights[box] += max(s.Weight/float64(len(found)), least)
	}
	if found == nil && len(s.Yields) > 0 {
		w.weights[firstFor[s.Yields[0]]] += s.Weight
	}
}

// need notes a box as the first for q and for what it rests on, stopping at results that are already
// known, perhaps by another method. A step shows all its yields, so their needs count.
func (p progress) need(asked *steps.Quantity, box int, stepOf map[*steps.Quantity]*steps.Step, firstFor map[*steps.Quantity]int) {
	var visit func(q *steps.Quantity)
	visit = func(q *steps.Quantity) {
		if _, needed := firstFor[q]; needed || p.names[q.Name] && q != asked {
			return
		}
		firstFor[q] = box
		s := stepOf[q]
		if s == nil || !s.Shortcut {
			for _, used := range q.Uses() {
				visit(used)
			}
		}
		if s != nil {
			for _, other := range slices.Concat(s.Yields, s.After) {
				visit(other)
			}
		}
	}
	visit(asked)
}

// recall restates the results of some boxes, which an earlier question has already led to.
func recall(boxes []Box, earlier []int) Worked {
	w := Worked{Title: lang.M("solve.recall"), Weight: 1, Recalls: true, values: boxes[0].Values, weights: map[int]float64{}}
	for _, i := range earlier {
		b := boxes[i]
		w.weights[i] = 1
		w.steps = append(w.steps, &steps.Step{Explain: func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Equation{Math: v.Recall(b.Quantity, b.Form), Of: b.Quantity.Name}}
		}})
	}
	return w
}
