package marking

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
)

// DefaultTolerance is the relative error allowed unless the exam or the question sets another.
const DefaultTolerance = 0.01

// Verdict is the outcome for one box.
type Verdict string

// The verdicts.
const (
	Correct    Verdict = "correct"
	Carried    Verdict = "carried" // it follows from the student's own earlier error
	Partial    Verdict = "partial" // some cells are right, or the diagnosis earns credit
	Wrong      Verdict = "wrong"
	Unreadable Verdict = "unreadable"
	Blank      Verdict = "blank"
	Unmarked   Verdict = "unmarked" // only a person can mark it, and nobody has yet
)

// Msg words the verdict.
func (v Verdict) Msg() lang.Msg { return lang.M("marking.verdict_" + string(v)) }

// Rules are an exam's choices. The zero Rules are the defaults.
type Rules struct {
	// Language settles whether "35,355" has a decimal comma, and the decimal mark of Feedback.
	Language lang.Language
	// Tolerance is a fraction; 0 means DefaultTolerance. A question's own comes first.
	Tolerance float64
	// Carried is the share of a box that a carried error earns; nil means all of it.
	Carried *float64
	// Credit is the share of a box that a wrong answer earns, by diagnosis; see Diagnoses.
	Credit map[string]float64
}

// Reading is how a text was understood.
type Reading struct {
	Text string    // in plain syntax, with the unit of a bare number
	Math lang.Math // the same, to be typeset
	// Values are the cells in SI, row by row, at the student's own parameters. They are nil for
	// a label, and where a symbol has no value.
	Values []float64
}

// Result is the mark of one box.
type Result struct {
	Verdict Verdict
	Score   float64 // the share of the box's points, from 0 to 1
	// Diagnosis names the mistake, if one explains the answer; see Diagnoses and Describe.
	Diagnosis string
	// Reading is empty for a blank or unreadable answer.
	Reading Reading
	// Remark is the likely mistake or, for an unreadable answer, the reason; it may be empty.
	// It never gives the key away.
	Remark lang.Msg
	// Feedback is the reading, the verdict and Remark together, in plain text.
	Feedback lang.Msg

	answer answertext.Answer
	labels []string
}

// Mark marks answers, given by box; missing ones are blank.
func Mark(ex *engine.Exercise, answers []string, rules Rules) []Result {
	if len(ex.Solved()) < len(ex.Boxes) {
		return markApart(ex, answers, rules)
	}
	p := &paper{rules: rules, boxes: ex.Boxes}
	results := make([]Result, len(ex.Boxes))
	for i, box := range ex.Boxes {
		results[i].Verdict = Blank
		if i < len(answers) {
			t := p.target(box)
			t.box = i
			p.mark(t, answers[i], &results[i])
		}
	}
	p.findCauses()
	if withdrawn := p.withdrawRepeats(); withdrawn || p.losesZero() {
		p.findForgottenLoad()
	}
	for i := range results {
		results[i].Feedback = feedback(&results[i], rules.Language)
	}
	return results
}

// RightFor reports whether the answer would be correct in a box of another variant. It is
// quick, reads nothing again, and is false for a blank or unreadable answer.
func (r Result) RightFor(box engine.Box, rules Rules) bool {
	if !box.Solved() {
		return false
	}
	t := (&paper{rules: rules}).target(box)
	if box.Quantity.Choices != nil {
		return t.accepts(r.labels, box.Values.Chosen(box.Quantity))
	}
	a := r.answer
	if a.Symbolic() {
		a.Cells = slices.Clone(a.Cells)
		for i, c := range a.Cells {
			a.Cells[i].Value = box.Values.Eval(c.Expr)
		}
	}
	return t.sized(&a) && t.rightCells(&a).all()
}

// paper is one student's work on one exercise.
type paper struct {
	rules        Rules
	boxes        []engine.Box
	earlier      []*earlier
	wrongChoices []*earlier // those that no earlier answer explains
	wrongLabels  []*earlier // every wrong choice or set
	loadedBar    bool       // some bar has been said to be pulled or pushed
	runs         []*runs
}

func (p *paper) mark(t *target, text string, r *Result) {
	if err := t.read(text, r, func() float64 { return zeroShare * t.scale(0) }); err != nil {
		r.Verdict, r.Remark = Unreadable, lang.M("marking.reason", err)
		return
	}
	switch {
	case r.labels != nil:
		p.markLabels(t, r)
	case r.answer.Cells == nil:
		return
	case !t.sized(&r.answer):
		r.Verdict, r.Diagnosis = Wrong, size
	default:
		p.markValues(t, r)
	}
	if r.Diagnosis == "" {
		return
	}
	p.diagnosed(r, r.Diagnosis)
	if last := len(p.earlier) - 1; last >= 0 && p.earlier[last].result == r && p.earlier[last].afterError {
		r.Remark = lang.M("marking.after_error", r.Remark)
	}
}

// diagnosed gives a result a diagnosis, with its advice and any credit that it earns.
func (p *paper) diagnosed(r *Result, diagnosis string) {
	r.Diagnosis, r.Remark = diagnosis, Advice(diagnosis)
	if credit := p.rules.Credit[r.Diagnosis]; credit > r.Score {
		r.Verdict, r.Score = Partial, min(credit, 1)
	}
}

func (p *paper) markValues(t *target, r *Result) {
	a := &r.answer
	right := t.rightCells(a)
	// Any formula of a chain may be the general one that the others are cases of.
	for i := range r.answer.Equal {
		if other := &r.answer.Equal[i]; !right.all() && t.Form != model.Numeric && other.Symbolic() && t.sized(other) {
			if cells := t.rightCells(other); cells.all() {
				a, right = other, cells
				r.Reading = t.show(a)
			}
		}
	}
	own := &earlier{target: t, answer: a, right: right, result: r}
	var c carry
	if !right.all() {
		c = p.carryByAnyMethod(t, a, right)
	}
	r.Verdict, r.Score = p.score(t, right, c)
	own.from, own.specialCase = c.from, c.specialCase
	own.derived = r.Verdict == Carried || r.Verdict == Correct
	switch {
	case r.Score > 0 && r.answer.Contradicted:
		r.Verdict, r.Score, r.Diagnosis = Wrong, 0, contradiction
	case r.Score > 0 && t.Form == model.Numeric && a.Symbolic():
		r.Verdict, r.Score, r.Diagnosis = Wrong, 0, form
	case own.derived:
		r.Remark = c.remark
	default:
		var isSlip bool
		r.Diagnosis, isSlip = p.diagnoseByAnyMethod(t, a, right.or(c.cells))
		if r.Diagnosis == "" && c.likeliest != nil {
			r.Diagnosis, isSlip = diagnoseAfter(*c.likeliest, t, a, right.or(c.cells))
			own.afterError = r.Diagnosis != ""
		}
		if isSlip {
			own.slip = r.Diagnosis
		}
		if r.Diagnosis == "" && r.Verdict == Partial {
			r.Remark = t.faultyCells(right.or(c.cells))
		}
	}
	p.earlier = append(p.earlier, own)
}

// score shares a box out among its cells. Right zeros count once half the other cells are
// right, so that a matrix of zeros earns nothing. A cell that the question dictates counts as a zero does.
func (p *paper) score(t *target, right cellSet, c carry) (Verdict, float64) {
	if right.all() {
		return Correct, 1
	}
	credit := p.carriedCredit()
	if c.rounding {
		credit = 1
	}
	var earned, good, zeros, nonZero float64
	for i := range right {
		free := t.isZero(i) || slices.Contains(t.Quantity.Dictated, i)
		if !free {
			nonZero++
		}
		switch {
		case right[i] && free:
			zeros++
		case right[i]:
			earned, good = earned+1, good+1
		case c.cells != nil && c.cells[i]:
			earned, good = earned+credit, good+1
		}
	}
	cells := float64(len(right))
	switch {
	case good+zeros == cells && c.rounding:
		return Correct, 1
	case good+zeros == cells:
		return Carried, (earned + zeros*credit) / cells
	case good == 0:
		return Wrong, 0
	case 2*good < nonZero:
		return Partial, earned / (cells - zeros)
	}
	return Partial, (earned + zeros*earned/good) / cells
}

func (p *paper) carriedCredit() float64 {
	if p.rules.Carried == nil {
		return 1
	}
	return *p.rules.Carried
}

func feedback(r *Result, l lang.Language) lang.Msg {
	text := r.Reading.Text
	if l == lang.French && r.labels == nil {
		if r.answer.Cols > 1 && strings.Contains(text, ".") { // commas cannot part the entries as well
			text = strings.ReplaceAll(strings.ReplaceAll(text, "; ", " ; "), ", ", "  ")
		}
		text = strings.ReplaceAll(text, ".", ",")
	}
	switch {
	case r.Verdict == Blank:
		return lang.M("marking.blank")
	case r.Verdict == Unreadable:
		return lang.M("marking.unreadable", r.Remark)
	case r.Remark.Key == "":
		return lang.M("marking.feedback", text, r.Verdict.Msg())
	}
	return lang.M("marking.feedback_remark", text, r.Verdict.Msg(), r.Remark)
}
