package engine

import (
	"math"
	"reflect"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/steps"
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
	Weight float64 // its share of the question's marks; see Part.Marks

	steps  []*steps.Step
	values *steps.Values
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
			p.Steps, p.stated = statedSteps(ex.Model.Questions[i]), true
		} else if len(p.Boxes) > 0 {
			v := p.Boxes[0].Values
			var asked []*steps.Quantity
			for _, b := range p.Boxes {
				asked = append(asked, b.Quantity)
			}
			p.Steps = shown.advance(v, asked, lastUse[v] == i)
		}
	}
	convertFirst(parts)
	return parts
}

// convertFirst opens the correction with the conversion of the data that it uses.
func convertFirst(parts []Part) {
	for i, p := range parts {
		if len(p.Boxes) == 0 || !slices.ContainsFunc(p.Boxes, func(b Box) bool { return b.Measured() && !b.Values.Symbolic(b.Quantity) }) {
			continue
		}
		var used []*steps.Quantity
		for _, later := range parts[i:] {
			for _, b := range later.Boxes {
				if b.Solved() {
					used = append(used, b.Values.Graph.Needs(b.Quantity)...)
				}
			}
		}
		parts[i].conversion = func() []steps.Item { return p.Boxes[0].Values.Conversion(used...) }
		return
	}
}

// Conversion returns what stands before the steps: the data in the working units, if this is the
// first question that is worked in numbers.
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

// advance returns the steps still to show for the asked quantities.
func (p progress) advance(v *steps.Values, asked []*steps.Quantity, last bool) []Worked {
	g := v.Graph
	needed := p.needs(g, asked)
	var work []Worked
	add := func(s *steps.Step) {
		p.steps[s] = true
		for _, q := range s.Yields {
			p.names[q.Name] = !q.Hidden
		}
		if n := len(work) - 1; n < 0 || !reflect.DeepEqual(work[n].Title, s.Title) {
			work = append(work, Worked{Title: s.Title, values: v})
		}
		w := &work[len(work)-1]
		w.steps, w.Weight = append(w.steps, s), w.Weight+s.Weight
	}
	due := func(s *steps.Step) bool {
		if len(s.Yields) > 0 {
			return slices.ContainsFunc(s.Yields, func(q *steps.Quantity) bool { return needed[q] })
		}
		return (last || !s.Closing) && !slices.ContainsFunc(s.After, func(q *steps.Quantity) bool { return !needed[q] && !p.names[q.Name] && !p.yielded(g, q) })
	}
	for _, s := range g.Steps {
		if !p.steps[s] && due(s) {
			add(s)
		}
	}
	if !slices.ContainsFunc(work, func(w Worked) bool { return w.Weight > 0 }) {
		work = slices.Insert(work, 0, recall(v, asked))
	}
	return work
}

func (p progress) yielded(g *steps.Graph, q *steps.Quantity) bool {
	return slices.ContainsFunc(g.Steps, func(s *steps.Step) bool { return p.steps[s] && slices.Contains(s.Yields, q) })
}

// needs returns the asked quantities and what they rest on, stopping at results that are
// already known, perhaps by another method. A step shows all its yields, so their needs count.
func (p progress) needs(g *steps.Graph, asked []*steps.Quantity) map[*steps.Quantity]bool {
	needed := map[*steps.Quantity]bool{}
	stepOf := map[*steps.Quantity]*steps.Step{}
	for _, s := range g.Steps {
		for _, q := range s.Yields {
			stepOf[q] = s
		}
	}
	var visit func(q *steps.Quantity)
	visit = func(q *steps.Quantity) {
		if needed[q] || p.names[q.Name] && !slices.Contains(asked, q) {
			return
		}
		needed[q] = true
		for _, used := range q.Uses() {
			visit(used)
		}
		if s := stepOf[q]; s != nil {
			for _, other := range slices.Concat(s.Yields, s.After) {
				visit(other)
			}
		}
	}
	for _, q := range asked {
		visit(q)
	}
	return needed
}

// recall restates results that an earlier question has already led to.
func recall(v *steps.Values, asked []*steps.Quantity) Worked {
	restate := func(v *steps.Values) (items []steps.Item) {
		for _, q := range asked {
			items = append(items, steps.Equation{Math: v.Result(q)})
		}
		return items
	}
	return Worked{Title: lang.M("solve.recall"), Weight: 1, values: v, steps: []*steps.Step{{Explain: restate}}}
}

// Marks shares a question's points between its steps by their weights, in quarters of a point
// where that leaves none of them out, and so that they add up.
func (p Part) Marks(points float64) []float64 {
	if p.stated {
		return p.statedMarks(points)
	}
	var total float64
	marked, heaviest := 0, 0
	for i, w := range p.Steps {
		total += w.Weight
		if w.Weight > 0 {
			marked++
		}
		if w.Weight >= p.Steps[heaviest].Weight {
			heaviest = i
		}
	}
	marks := make([]float64, len(p.Steps))
	if marked == 0 {
		return marks
	}
	grain := 0.01
	for _, g := range []float64{0.05, 0.1, 0.25} {
		if points/g >= float64(marked) {
			grain = g
		}
	}
	// Each grain goes to the step furthest behind its share, after one each to start with.
	grains := int(points/grain + 1e-9)
	for i, w := range p.Steps {
		if w.Weight > 0 && grains > 0 {
			marks[i] = grain * max(1, math.Floor(points*w.Weight/total/grain)-float64(marked))
			grains -= int(math.Round(marks[i] / grain))
		}
	}
	for ; grains > 0; grains-- {
		behind := heaviest
		for i, w := range p.Steps {
			if w.Weight > 0 && points*w.Weight/total-marks[i] > points*p.Steps[behind].Weight/total-marks[behind] {
				behind = i
			}
		}
		marks[behind] += grain
	}
	left := points
	for i := range marks {
		marks[i] = math.Round(marks[i]*100) / 100
		left -= marks[i]
	}
	if math.Abs(left) > 1e-9 {
		marks[heaviest] += left
	}
	return marks
}
