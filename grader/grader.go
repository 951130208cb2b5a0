// Package grader marks answers as students type them, such as "√2PL/EA", "1,68 mm" or
// "EA/L [1 0; 0 1]". It credits an error carried from an earlier box, and names the likely
// mistake behind a wrong answer.
package grader

import (
	"maps"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/facade"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver"
)

// Verdict is the outcome for one box.
type Verdict string

// The verdicts.
const (
	Correct    Verdict = "correct"
	Carried    Verdict = "carried" // it follows from the student's own earlier error
	Partial    Verdict = "partial" // some cells are right, or its diagnosis earns credit
	Wrong      Verdict = "wrong"
	Unreadable Verdict = "unreadable"
	Blank      Verdict = "blank"
	Unmarked   Verdict = "unmarked" // the question is one that a person marks
)

// Rules say how to mark. The zero Rules are English, 1 %, and full credit for a carried error.
type Rules struct {
	// Language is that of the feedback. It also settles whether "35,355" has a decimal comma.
	Language string
	// Tolerance is a fraction, such as 0.02. A question's own comes first.
	Tolerance float64
	// Credit is the share of its points that an answer earns, by diagnosis, such as "sign": 0.5.
	// The key "carried" sets that of a carried error.
	Credit map[string]float64
}

// Result is the mark of one box.
type Result struct {
	Label     string
	Verdict   Verdict
	Score     float64 // the share of the box's points, from 0 to 1
	Points    float64 // those earned
	Diagnosis string  // such as "sign" or "sin-cos"; empty if no known mistake explains the answer
	ReadAs    string  // how the text was understood
	Feedback  string  // for the student; it never gives the right answer away
}

// Mark marks answers, given by the label of their box, and returns a result for every box in
// order. An answer that cannot be read is a verdict; an unknown label or a bad rule is an error.
func Mark(e *solver.Exercise, answers map[string]string, rules Rules) (results []Result, err error) {
	checked, err := rules.checked()
	if err != nil {
		return nil, err
	}
	err = (*facade.Exercise)(e).Use(func(ex *engine.Exercise) error {
		var labels, typed []string
		for _, b := range ex.Boxes {
			labels, typed = append(labels, b.Label), append(typed, answers[b.Label])
		}
		for _, label := range slices.Sorted(maps.Keys(answers)) {
			if !slices.Contains(labels, label) {
				return lang.M("library.no_box", label, lang.ListOf(labels))
			}
		}
		for i, r := range marking.Mark(ex, typed, checked) {
			results = append(results, Result{
				Label: labels[i], Verdict: Verdict(r.Verdict), Score: r.Score, Points: r.Score * ex.Boxes[i].Points,
				Diagnosis: r.Diagnosis, ReadAs: r.Reading.Text, Feedback: r.Feedback.In(checked.Language),
			})
		}
		return nil
	})
	return results, err
}

// Key returns, by label, an answer to each box that earns its full marks.
func Key(e *solver.Exercise) (key map[string]string, err error) {
	err = (*facade.Exercise)(e).Use(func(ex *engine.Exercise) error {
		key = make(map[string]string, len(ex.Boxes))
		for _, b := range ex.Boxes {
			key[b.Label] = marking.Key(b)
		}
		return nil
	})
	return key, err
}

func (r Rules) checked() (rules marking.Rules, err error) {
	const loosest = 0.25
	if rules.Language, err = facade.Language(r.Language); err != nil {
		return rules, err
	}
	if !(0 <= r.Tolerance && r.Tolerance <= loosest) {
		return rules, lang.M("library.tolerance", r.Tolerance)
	}
	rules.Tolerance, rules.Credit = r.Tolerance, r.Credit
	for _, name := range slices.Sorted(maps.Keys(r.Credit)) {
		switch share := r.Credit[name]; {
		case !(0 <= share && share <= 1):
			return rules, lang.M("library.share", name, share)
		case name == string(Carried):
			rules.Carried = &share
		case !slices.Contains(marking.Diagnoses(), name):
			return rules, lang.M("library.diagnosis", name, strings.Join(marking.Diagnoses(), ", "))
		}
	}
	return rules, nil
}
