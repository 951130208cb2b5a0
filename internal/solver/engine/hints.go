package engine

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Hints returns, for each question, the steps of its correction as they can be shown to a student whose
// answers will count.
//
// Steps are whole until the first that tells an answer. From there on any step may substitute one, so
// each keeps only its outline. Where the answer is a choice, words are enough to tell it, and the
// question gets no outline. Checks, rubrics and answers that are only recalled are never hints.
func (ex *Exercise) Hints() [][]Worked {
	parts := ex.Correction()
	hints, told := make([][]Worked, len(parts)), false
	for i, p := range parts {
		chosen := slices.ContainsFunc(p.Boxes, func(b Box) bool { return !b.Solved() || !b.Measured() })
		var plan []steps.Item
		for _, w := range p.Steps {
			if p.stated || w.Closing {
				continue
			}
			var items []steps.Item
			for _, s := range w.steps {
				whole := s.Items(w.values)
				told = told || ex.finds(s, w.values) || ex.printedIn(whole)
				if !told {
					items = append(items, whole...)
				} else if outline := ex.outline(s, whole, w.values); !chosen && !ex.printedIn(outline) {
					items = append(items, outline...)
				}
			}
			if items != nil {
				hints[i] = append(hints[i], written(w.Title, items, w.values))
			}
			plan = append(plan, steps.Say("homework.plan_step", len(plan)+1, w.Title))
		}
		if !chosen && len(plan) > max(1, len(hints[i])) { // some steps have no outline, but their order helps
			hints[i] = slices.Insert(hints[i], 0, written(lang.M("homework.plan"), plan, p.Boxes[0].Values))
		}
	}
	return hints
}

func written(title lang.Msg, items []steps.Item, v *steps.Values) Worked {
	return Worked{Title: title, values: v, steps: []*steps.Step{{Explain: func(*steps.Values) []steps.Item { return items }}}}
}

// finds reports whether a step yields the answer to any box, perhaps under another name: the solved
// vector U holds uy.2.
func (ex *Exercise) finds(s *steps.Step, v *steps.Values) bool {
	for _, q := range v.Graph.Needs(slices.Concat(s.Yields, s.After)...) {
		for _, b := range ex.Solved() {
			key := b.Quantity
			if q.Name == key.Name || key.Whole != nil && q.Name == key.Whole.Name || key.Choices == nil && holds(v.Of(q), b.Values.Of(key)) {
				return true
			}
		}
	}
	return false
}

// printedIn reports whether the closed form or the value of an answer follows an equals sign, as that of
// N₁ does in N₁(x) = 3P + γAL − γAx.
func (ex *Exercise) printedIn(items []steps.Item) bool {
	for _, b := range ex.Solved() {
		if !b.Measured() {
			continue
		}
		for _, key := range []lang.Math{b.Values.Closed(b.Quantity), b.Values.Measure(b.Quantity), b.Measure()} {
			prints := func(item steps.Item) bool {
				equation, _ := item.(steps.Equation)
				return strings.Contains(string(equation.Math)+" ", "= "+string(key)+" ")
			}
			if key != "" && key != "0" && slices.ContainsFunc(items, prints) {
				return true
			}
		}
	}
	return false
}

// holds reports whether every entry of a key is among some values, but for its sign. Zeros are
// everywhere, and tell nothing.
func holds(values, key []float64) bool {
	found := false
	for _, k := range key {
		same := func(x float64) bool { return math.Abs(math.Abs(x)-math.Abs(k)) <= 1e-9*math.Abs(k) }
		if k != 0 && !slices.ContainsFunc(values, same) {
			return false
		}
		found = found || k != 0
	}
	return found
}

// outline keeps of a step the fixed sentence that leads into it, and the relations that it applies, such
// as T = 2π/ω, with no value put in.
func (ex *Exercise) outline(s *steps.Step, whole []steps.Item, v *steps.Values) (items []steps.Item) {
	if len(whole) > 1 {
		if lead, isText := whole[0].(steps.Text); isText && len(lead.Args) == 0 {
			items = append(items, lead)
		}
	}
	const most = 4
	for _, q := range s.Yields {
		if len(items) < most && ex.isRelation(q, v) {
			items = append(items, steps.Equation{Math: notation.Chain(q.Symbol, v.Formula(q.Cells[0]))})
		}
	}
	return items
}

// isRelation reports whether the formula of a quantity is short and leaves work to do. It does if it is
// made of earlier results that are printed by their symbols. One of the data alone does only where all
// answers must be numbers.
func (ex *Exercise) isRelation(q *steps.Quantity, v *steps.Values) bool {
	const longest = 120 // characters of TeX
	unnamed := func(q *steps.Quantity) bool { return q.Hidden || q.Symbol == "" || !q.Scalar() }
	if unnamed(q) || q.Choices != nil || len(q.Cells) != 1 || slices.ContainsFunc(q.Uses(), unnamed) {
		return false
	}
	formula := v.Formula(q.Cells[0])
	if len(formula) > longest || !strings.ContainsFunc(string(formula), unicode.IsLetter) || formula == v.Number(q.Cells[0], q.Dim(0)) {
		return false
	}
	return len(q.Uses()) > 0 || !slices.ContainsFunc(ex.Solved(), Box.TakesFormulas)
}
