package scan

import (
	"context"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/grader/marking"
)

// judge finds the verdicts in doubt on every copy whose pages have changed.
func judge(ctx context.Context, e *exam.Exam, p *pile.Pile) error {
	for _, id := range p.Unjudged() {
		student := e.Find(id)
		if student == nil {
			continue
		}
		paper, err := e.Paper(student)
		if err == nil {
			err = p.Judge(ctx, id, func(answers []pile.Answer) []string { return doubted(paper, e.Rules(), answers) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// doubted returns the boxes in which a rival reading would change a mark of the exercise, be it that
// of a later box through a carried error.
//
// Students write the right number far more often than any one wrong number. So a rival that earns more
// deserves a look however unlikely the network finds it, and one that earns less only if it is close.
func doubted(paper *exam.Paper, rules marking.Rules, answers []pile.Answer) []string {
	const close = 0.1
	byBox := map[string]pile.Answer{}
	for _, a := range answers {
		byBox[a.Box] = a
	}
	boxes := []string{}
	for _, exercise := range paper.Exercises {
		texts := make([]string, len(exercise.Boxes))
		for i, b := range exercise.Boxes {
			texts[i] = byBox[exercise.Label(b)].Read
		}
		asRead := marking.Mark(exercise.Exercise, texts, rules)
		matters := func(i int, rival pile.Rival) bool {
			defer func(read string) { texts[i] = read }(texts[i])
			texts[i] = rival.Text
			for j, other := range marking.Mark(exercise.Exercise, texts, rules) {
				if other.Score > asRead[j].Score || other.Score < asRead[j].Score && rival.Odds > close {
					return true
				}
			}
			return false
		}
		for i, b := range exercise.Boxes {
			for _, rival := range byBox[exercise.Label(b)].Rivals {
				// A number read as right stays right, whatever a remote rival would do for another box.
				if (asRead[i].Verdict != marking.Correct || rival.Odds > close) && matters(i, rival) {
					boxes = append(boxes, exercise.Label(b))
					break
				}
			}
		}
	}
	return boxes
}
