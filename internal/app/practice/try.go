package practice

import (
	"slices"
	"time"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// Try is one variant of a homework's exercise. Unlike an Attempt it is marked once, and that spends it.
// It holds its variant and its outcome, so nothing that happens to the family or to Gusset changes either.
type Try struct {
	Task      int                `json:"-"` // which of the homework's exercises, from 0
	Number    int                `json:"-"` // from 1
	Blueprint string             `json:"-"`
	Values    map[string]float64 `json:"values"`

	Answers  map[string]string `json:"answers,omitempty"`  // by box
	Hints    map[int]int       `json:"hints,omitempty"`    // those shown, by question
	Language lang.Language     `json:"language,omitempty"` // that the answers were read in
	Spent    time.Time         `json:"spent,omitzero"`
	Score    float64           `json:"score,omitempty"` // the share of the points
	Outcomes []Outcome         `json:"outcomes,omitempty"`
}

// Outcome is how one box of a try was marked.
type Outcome struct {
	Box       string          `json:"box"`
	Question  int             `json:"question"` // from 0
	Verdict   marking.Verdict `json:"verdict"`
	Score     float64         `json:"score"`
	Diagnosis string          `json:"diagnosis,omitempty"`
}

// Open reports whether the try is still to be marked.
func (t *Try) Open() bool { return t.Spent.IsZero() }

// HintsShown counts those of all questions.
func (t *Try) HintsShown() (count int) {
	for _, shown := range t.Hints {
		count += shown
	}
	return count
}

// Tries are those of one student at one exercise, in order. Only the last can be open.
type Tries []*Try

// Best returns the best score, and whether any try has been spent.
func (all Tries) Best() (score float64, tried bool) {
	for _, t := range all {
		score, tried = max(score, t.Score), tried || !t.Open()
	}
	return score, tried
}

// Spent counts the tries that were marked.
func (all Tries) Spent() int {
	if n := len(all); n > 0 && all[n-1].Open() {
		return n - 1
	}
	return len(all)
}

// Finished reports whether there is nothing left to earn, with that many tries allowed.
func (all Tries) Finished(allowed int) bool {
	best, _ := all.Best()
	return best == 1 || all.Spent() >= allowed
}

// NewTry returns an open try at the drill's variant.
func (d *Drill) NewTry(task, number int) *Try {
	return &Try{Task: task, Number: number, Blueprint: d.stored.Blueprint, Values: d.stored.Values}
}

// Retake returns the drill of a try.
func (f *Family) Retake(t *Try) (*Drill, error) {
	return f.restore(variant.Stored{Blueprint: t.Blueprint, Values: t.Values}, "")
}

// MarkedByHand reports whether a question needs a person, and so cannot have its feedback at once.
func (d *Drill) MarkedByHand() bool {
	return slices.ContainsFunc(d.Model.Questions, func(q model.Question) bool { return q.Hand != nil })
}

// Varies reports whether the family has more than one variant.
func (f *Family) Varies() bool {
	family, err := f.read()
	return err == nil && family.Varies()
}

func (d *Drill) markTry(t *Try) ([]marking.Result, float64) {
	answers := make([]string, len(d.Boxes))
	for i, b := range d.Boxes {
		answers[i] = t.Answers[d.Label(b)]
	}
	return d.mark(answers, t.Language)
}

// Judge marks the answers of a try, and gives it their outcome.
func (d *Drill) Judge(t *Try) {
	results, points := d.markTry(t)
	t.Score, t.Outcomes = 0, nil
	if total := d.Points(); total > 0 && points > total*(1-1e-9) { // thirds of a point do not add up exactly
		t.Score = 1
	} else if total > 0 {
		t.Score = points / total
	}
	for i, b := range d.Boxes {
		t.Outcomes = append(t.Outcomes, Outcome{d.Label(b), b.Question, results[i].Verdict, results[i].Score, results[i].Diagnosis})
	}
}

// Feedback returns the result of each box of a spent try. Where today's marking differs from the
// outcome, the outcome stands, and has no remark.
func (d *Drill) Feedback(t *Try) []marking.Result {
	results, _ := d.markTry(t)
	for i, b := range d.Boxes {
		for _, o := range t.Outcomes {
			if o.Box == d.Label(b) && (o.Verdict != results[i].Verdict || o.Score != results[i].Score) {
				results[i] = marking.Result{Verdict: o.Verdict, Score: o.Score, Diagnosis: o.Diagnosis}
			}
		}
	}
	return results
}
