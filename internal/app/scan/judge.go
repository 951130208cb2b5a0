package scan

import (
	"cmp"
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
			err = p.Judge(ctx, id, func(answers []pile.Answer) pile.Judgement { return weigh(paper, e.Rules(), answers) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// weigh finds the boxes in which a rival reading would change a mark of the exercise, be it that
// of a later box through a carried error.
//
// By Bayes' rule, the odds that a rival is what was written are the network's, times how much more often
// students write the rival than the reading. They write the key far more often than any one unexplained
// number, so a rival that is the key then deserves a look however unlikely the network finds it. They
// often leave a box blank or get a sign wrong, so against these a rival must be plausible, as must one
// that only earns something. One that earns less must be close.
func weigh(paper *exam.Paper, rules marking.Rules, answers []pile.Answer) (judgement pile.Judgement) {
	const plausible, close = 0.01, 0.6
	byBox := map[string]pile.Answer{}
	for _, a := range answers {
		byBox[a.Box] = a
	}
	for _, exercise := range paper.Exercises {
		texts := make([]string, len(exercise.Boxes))
		for i, b := range exercise.Boxes {
			texts[i] = byBox[exercise.Label(b)].Read
		}
		asRead := marking.Mark(exercise.Exercise, texts, rules)
		matters := func(i int, rival pile.Rival) bool {
			defer func(read string) { texts[i] = read }(texts[i])
			texts[i] = rival.Text
			common := asRead[i].Verdict == marking.Blank || asRead[i].Diagnosis == "sign"
			for j, other := range marking.Mark(exercise.Exercise, texts, rules) {
				key := j == i && other.Verdict == marking.Correct
				gains := other.Score > asRead[j].Score && (key && !common || rival.Odds > plausible)
				if gains || rival.Odds > close && (other.Score != asRead[j].Score || other.Verdict != asRead[j].Verdict) {
					return true
				}
			}
			return false
		}
		for i, b := range exercise.Boxes {
			label, correct := exercise.Label(b), asRead[i].Verdict == marking.Correct
			if correct {
				judgement.Right = append(judgement.Right, label)
			}
			for _, rival := range byBox[label].Rivals {
				// A number read as right stays right, whatever a remote rival would do for another box.
				if (!correct || rival.Odds > close) && matters(i, rival) {
					judgement.Doubted = append(judgement.Doubted, label)
					break
				}
			}
		}
	}
	return judgement
}

// Answers returns the boxes of all placed pages. One that a person has decided needs no more review,
// and reads as they typed it.
func Answers(e *exam.Exam, p *pile.Pile) ([]pile.Answer, error) {
	decisions, err := e.Decisions()
	if err != nil {
		return nil, err
	}
	adjustments, err := e.Adjustments()
	if err != nil {
		return nil, err
	}
	answers := p.Answers()
	for i := range answers {
		a := &answers[i]
		var typed *string
		if d := decisions.Of(a.Student, a.Box); d != nil {
			typed, a.Review = d.Answer, false
		}
		if o := adjustments.Override(a.Student, a.Box); o.Answer != nil || o.Points != nil {
			typed, a.Review = cmp.Or(o.Answer, typed), false
		}
		if typed != nil {
			a.Read = *typed
		}
	}
	return answers, nil
}
