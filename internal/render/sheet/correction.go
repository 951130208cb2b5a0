package sheet

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Correction returns each question with its steps and then its answers. The marks beside the
// steps add up to the points of the question.
func (e Exercise) Correction(l lang.Language) []page.Block {
	var blocks []page.Block
	for _, part := range e.Exercise.Correction() {
		question := e.questionHeading(part.Question, l)
		for i := range question.Text {
			question.Text[i].Bold = true // it heads the titles of its steps
		}
		blocks = append(blocks, question)
		if e.Model.Questions[part.Question].Hand != nil {
			blocks = append(blocks, e.handCorrection(part, l)...)
			continue
		}
		blocks = append(blocks, itemBlocks(nil, part.Conversion(), l)...)
		marks := part.Marks(e.questionPoints(part.Question))
		for i, w := range part.Steps {
			step := page.Marked{Blocks: Step(w, l)}
			if mark := hundredths(marks[i]); mark > 0 {
				step.Mark = lang.M("sheet.mark", mark).In(l)
			}
			blocks = append(blocks, step)
		}
		var answers page.Panel
		for _, b := range part.Boxes {
			answer := page.Formula{Label: e.Label(b), Math: Key(b, l)}
			if b.Kind() == quantity.ChoiceAnswer {
				if tied := b.Values.Chosen(b.Quantity)[1:]; len(tied) > 0 {
					answer.Note = lang.M("sheet.also_right", b.Quantity.Naming(tied, l)).Rich(l)
				}
			}
			answers = append(answers, answer)
		}
		blocks = append(blocks, answers)
	}
	return blocks
}

// Key writes the right answer to a box: its symbol, its closed form, then its value in the
// unit of the box.
func Key(b engine.Box, l lang.Language) lang.Math {
	if b.Kind() == quantity.HandAnswer {
		return ""
	}
	q, v := b.Quantity, b.Values
	if b.Function() && b.Form != model.Symbolic && (b.Valued() || !v.Symbolic(q)) {
		return notation.Chain(q.Symbol, v.Polynomial(q.Stretch().Poly, q.Dim(0))) + v.System()
	}
	if q.Choices != nil {
		return notation.Chain(q.Symbol, v.ChosenIn(q, l))
	}
	closed, value := v.Closed(q), v.MeasureIn(q, b.Unit)
	if value != "" && b.Form != model.Symbolic && (q.Whole != nil || v.Outcome(q) == v.Measure(q) || hasLongNumber(closed)) {
		closed = "" // it says nothing that the value does not
	}
	return notation.Chain(q.Symbol, closed, value)
}

// hasLongNumber reports whether a datum has gone into a formula as its many digits in SI.
func hasLongNumber(m lang.Math) bool {
	numbers := strings.FieldsFunc(string(m), func(r rune) bool { return !unicode.IsDigit(r) })
	return slices.ContainsFunc(numbers, func(digits string) bool { return len(digits) > 6 })
}

// Step returns one step of a correction under its title.
func Step(w engine.Worked, l lang.Language) []page.Block {
	return itemBlocks([]page.Block{page.Heading{Level: 3, Text: w.Title.Rich(l)}}, w.Items(), l)
}

// itemBlocks adds the items of a step to blocks.
func itemBlocks(blocks []page.Block, items []steps.Item, l lang.Language) []page.Block {
	for i, item := range items {
		switch item := item.(type) {
		case steps.Text:
			leadsIn := false
			if i+1 < len(items) {
				_, textFollows := items[i+1].(steps.Text)
				leadsIn = !textFollows
			}
			blocks = append(blocks, page.Paragraph{Text: item.Rich(l), Keep: leadsIn})
		case steps.Equation:
			blocks = append(blocks, page.Formula{Math: item.Math, Note: item.Note.Rich(l)})
		case steps.Table:
			table := page.Table{Head: cells(item.Head, l), Foot: cells(item.Foot, l)}
			for _, row := range item.Rows {
				table.Rows = append(table.Rows, cells(row, l))
			}
			blocks = append(blocks, table)
		case steps.Figure:
			drawn := page.Figure{Scene: figure.Draw(item.Sketch, l), Caption: item.Caption.Rich(l)}
			if row, ok := blocks[len(blocks)-1].(page.Figures); ok {
				blocks[len(blocks)-1] = append(row, drawn)
			} else {
				blocks = append(blocks, page.Figures{drawn})
			}
		}
	}
	return blocks
}

func cells(row []any, l lang.Language) []lang.Rich {
	var out []lang.Rich
	for _, cell := range row {
		if cell == nil {
			cell = ""
		}
		out = append(out, lang.Word(cell, l))
	}
	return out
}
