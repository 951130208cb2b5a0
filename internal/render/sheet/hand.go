package sheet

import (
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
)

// WorkLabel names the room for the working of a question, such as "1.2 work". It is no box's label.
func (e Exercise) WorkLabel(question int) string {
	return e.numbered(strconv.Itoa(question+1)) + " work"
}

// places returns what a student writes in under a question: its room for working, then its boxes. Those
// of a diagram stay on the page of its frame.
func (e Exercise) places(question int, l lang.Language) (blocks []page.Block) {
	const mm = 1000
	q := e.Model.Questions[question]
	if q.Work > 0 {
		blocks = append(blocks, page.Room{Label: e.WorkLabel(question), Caption: lang.M("hand.working").In(l), Height: q.Work * mm, Light: true})
	}
	var answers page.Answers
	boxes := e.boxesOf(question)
	for i, b := range boxes {
		if b.Kind() == quantity.HandAnswer {
			blocks = append(blocks, page.Room{Label: e.Label(b), Caption: e.Label(b), Height: q.Hand.Space * mm})
			continue
		}
		answers = append(answers, e.Answer(b))
		switch whole := diagramOf(b); {
		case i+1 < len(boxes) && diagramOf(boxes[i+1]) == whole:
		case whole != nil:
			blocks, answers = append(blocks, page.Together{diagram(partsAmong(boxes, whole), Typed{}, l), answers}), nil
		default:
			blocks, answers = append(blocks, answers), nil
		}
	}
	return blocks
}

// Criterion is a step that a person can tick, with its points on the paper.
type Criterion struct {
	engine.Worked
	Points float64
}

// Rubric returns what earns the points of a question: the lines of its own rubric if it is marked by
// hand, and else the steps of its correction.
func (e Exercise) Rubric(question int) (rubric []Criterion) {
	part := e.Exercise.Correction()[question]
	for i, points := range part.Marks(e.questionPoints(question)) {
		if points > 0 {
			rubric = append(rubric, Criterion{part.Steps[i], points})
		}
	}
	return rubric
}

// ModelAnswer returns the family's own answer to a hand-marked question, if it gives one.
func (e Exercise) ModelAnswer(question int, l lang.Language) []page.Block {
	hand := e.Model.Questions[question].Hand
	if hand == nil || hand.Answer == (lang.Text{}) {
		return nil
	}
	return []page.Block{page.Paragraph{Text: hand.Answer.Rich(l)}}
}

// shownKeys returns this student's values under a line of a rubric.
func shownKeys(line engine.Worked, l lang.Language) (blocks []page.Block) {
	for _, b := range line.Shown() {
		blocks = append(blocks, page.Formula{Math: Key(b, l)})
	}
	return blocks
}

// handCorrection returns the model answer to a hand-marked question, and its rubric with the marks.
func (e Exercise) handCorrection(part engine.Part, l lang.Language) []page.Block {
	var blocks []page.Block
	if answer := e.ModelAnswer(part.Question, l); answer != nil {
		blocks = append(blocks, page.Panel(answer))
	}
	for i, points := range part.Marks(e.questionPoints(part.Question)) {
		step := part.Steps[i]
		line := page.Marked{Blocks: append([]page.Block{page.Paragraph{Text: step.Title.Rich(l)}}, shownKeys(step, l)...)}
		if points > 0 {
			line.Mark = lang.M("sheet.mark", hundredths(points)).In(l)
		}
		blocks = append(blocks, line)
	}
	if blocks == nil {
		blocks = append(blocks, page.Paragraph{Text: lang.M("hand.no_answer").Rich(l), Small: true})
	}
	return blocks
}
