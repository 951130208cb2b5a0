package sheet

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Exercise is a solved variant in its place on a paper.
type Exercise struct {
	*engine.Exercise
	Number   int     // from 1; 0 for an exercise on its own, whose boxes are then 2a and not 1.2a
	Worth    float64 // its points on the paper; 0 for the sum of its questions' own
	Unmarked bool    // show no points at all
}

func (e Exercise) worth() float64 {
	switch {
	case e.Unmarked:
		return 0
	case e.Worth == 0:
		return e.Points()
	}
	return e.Worth
}

// questionPoints returns what a question is worth on the paper, as it is printed: in
// hundredths that add up to the points of the exercise.
func (e Exercise) questionPoints(question int) float64 {
	if e.Points() == 0 {
		return 0
	}
	scale, before := e.worth()/e.Points(), 0.0
	for _, q := range e.Model.Questions[:question] {
		before += q.Points
	}
	return hundredths(hundredths(scale*(before+e.Model.Questions[question].Points)) - hundredths(scale*before))
}

// Label returns the name of a box on the paper, such as "1.2a". In a numbered exercise it
// always has a letter, since a spreadsheet would take 1.10 for a number or a date.
func (e Exercise) Label(b engine.Box) string {
	if e.Number > 0 && b.Label == strconv.Itoa(b.Question+1) {
		return e.numbered(b.Label + "a")
	}
	return e.numbered(b.Label)
}

func (e Exercise) numbered(label string) string {
	if e.Number == 0 {
		return label
	}
	return strconv.Itoa(e.Number) + "." + label
}

// Heading returns the exercise's number and title, with its points.
func (e Exercise) Heading(l lang.Language) page.Heading {
	h := page.Heading{Level: 1, Text: e.Model.Title.Rich(l), Aside: pointsAside(e.worth(), l)}
	switch {
	case e.Number > 0 && len(h.Text) > 0:
		h.Text = lang.M("sheet.exercise_titled", e.Number, h.Text).Rich(l)
	case e.Number > 0:
		h.Text = lang.M("sheet.exercise", e.Number).Rich(l)
	case len(h.Text) == 0:
		h.Text = lang.M("sheet.exercise_alone").Rich(l)
	}
	return h
}

func pointsAside(x float64, l lang.Language) lang.Rich {
	if x == 0 {
		return nil
	}
	return points(x, l).Rich(l)
}

// Questions returns every question with its answer boxes.
func (e Exercise) Questions(l lang.Language) []page.Block {
	var blocks []page.Block
	for i := range e.Model.Questions {
		question := append(e.unframed(i, true, l), e.places(i, l)...)
		if slices.ContainsFunc(e.boxesOf(i), func(b engine.Box) bool { return diagramOf(b) != nil }) {
			question = []page.Block{page.Together(question)} // its words say what the numbers of the frame stand for
		}
		blocks = append(blocks, question...)
	}
	return blocks
}

// Question returns one question without its boxes: its number, points and wording, and what
// the student must know to write the answer down, with a blank frame for each diagram.
func (e Exercise) Question(question int, l lang.Language) []page.Block {
	return append(e.Unframed(question, l), e.Diagrams(question, Typed{}, l)...)
}

// Unframed is Question without the frames.
func (e Exercise) Unframed(question int, l lang.Language) []page.Block {
	return e.unframed(question, false, l)
}

func (e Exercise) unframed(question int, onPaper bool, l lang.Language) []page.Block {
	item := e.questionHeading(question, l)
	item.Note = sentences(l, e.notes(question, onPaper)...)
	return slices.Concat([]page.Block{item}, e.options(question, l), e.signs(question, l))
}

func (e Exercise) questionHeading(question int, l lang.Language) page.Item {
	return page.Item{
		Label: e.numbered(strconv.Itoa(question + 1)),
		Text:  e.Wording(question, l),
		Aside: pointsAside(e.questionPoints(question), l),
	}
}

// Answer returns the empty box for an answer.
func (e Exercise) Answer(b engine.Box) page.Answer {
	q := b.Quantity
	a := page.Answer{Kind: b.Kind(), Label: e.Label(b), Name: q.Symbol, Formula: b.TakesFormulas() && (q.Whole == nil || !b.TakesNumbers()), Choices: q.Choices, Words: q.Words, Ticks: ticks(b), InCells: inCells(b)}
	if a.Kind == quantity.MatrixAnswer {
		a.Rows, a.Cols = q.Rows, q.Cols
	}
	if b.TakesNumbers() || b.Function() && b.Form != model.Symbolic && b.Valued() {
		a.Unit = b.UnitLabel()
	}
	return a
}

func (e Exercise) boxesOf(question int) []engine.Box {
	var boxes []engine.Box
	for _, b := range e.Boxes {
		if b.Question == question {
			boxes = append(boxes, b)
		}
	}
	return boxes
}

// sentences words messages one after the other.
func sentences(l lang.Language, messages ...lang.Msg) lang.Rich {
	var text lang.Rich
	for i, m := range messages {
		if i > 0 {
			text = append(text, lang.Span{Text: " "})
		}
		text = append(text, m.Rich(l)...)
	}
	return text
}
