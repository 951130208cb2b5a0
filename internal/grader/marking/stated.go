package marking

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// markApart is Mark for an exercise in which some boxes are not the solver's. No error is carried
// into those or out of them.
func markApart(ex *engine.Exercise, answers []string, rules Rules) []Result {
	solved := *ex
	solved.Boxes = ex.Solved()
	var texts []string
	for i, text := range answers[:min(len(answers), len(ex.Boxes))] {
		if ex.Boxes[i].Solved() {
			texts = append(texts, text)
		}
	}
	rest, results := Mark(&solved, texts, rules), make([]Result, len(ex.Boxes))
	for i, box := range ex.Boxes {
		if box.Solved() {
			results[i], rest = rest[0], rest[1:]
		} else {
			results[i] = Result{Verdict: Unmarked, Feedback: lang.M("hand.unmarked")}
		}
	}
	return results
}

// Judged returns the result of a box that a person has found right or wrong, entry by entry for a
// matrix. It is worth what the same entries would be if they were typed.
func Judged(box engine.Box, right []bool, rules Rules) Result {
	r := Result{Verdict: Wrong}
	switch {
	case cellSet(right).all():
		r.Verdict, r.Score = Correct, 1
	case len(right) > 1 && len(right) == len(box.Quantity.Cells):
		p := &paper{rules: rules}
		t := p.target(box)
		r.Verdict, r.Score = p.score(t, right, carry{})
		if r.Verdict == Partial {
			r.Remark = t.faultyCells(right)
		}
	}
	r.Feedback = lang.M("hand.judged", r.Verdict.Msg())
	return r
}

// Awarded returns the result of a box to which a person has given a share of its points.
func Awarded(share float64) Result {
	r := Result{Verdict: Partial, Score: share}
	if share >= 1 {
		r.Verdict, r.Score = Correct, 1
	} else if share <= 0 {
		r.Verdict, r.Score = Wrong, 0
	}
	r.Feedback = lang.M("hand.judged", r.Verdict.Msg())
	return r
}
