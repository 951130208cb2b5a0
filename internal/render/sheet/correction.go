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
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Correction returns each question with its steps and then its answers. The marks beside the
// steps add up, box by box, to what the boxes are worth.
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
		for _, block := range itemBlocks(nil, part.Conversion(), nil, l) {
			if line, ok := block.(page.Formula); ok {
				line.Keep = true
				block = line
			}
			blocks = append(blocks, block)
		}

		// A matrix is framed where it is found, which takes it out of the answers that sum up.
		unframed := slices.Clone(part.Boxes)
		recalls := false
		labelOf := func(name string) string {
			i := slices.IndexFunc(unframed, func(b engine.Box) bool { return b.Quantity.Name == name && framedInPlace(b, recalls) })
			if i < 0 {
				return ""
			}
			label := e.Label(unframed[i])
			unframed = slices.Delete(unframed, i, i+1)
			return label
		}
		var closing []page.Block
		for i, shares := range part.Shares(e.worthOf(part.Boxes)) {
			w := part.Steps[i]
			items := w.Items()
			recalls = w.Recalls
			step := page.Marked{Mark: margin(shares, part.Boxes, l), Blocks: itemBlocks(titled(w, l), items, labelOf, l)}
			switch {
			case len(step.Blocks) == 1 && (step.Mark == "" || w.Closing): // it has nothing to say of this variant
			case w.Closing:
				if _, drawn := step.Blocks[1].(page.Figures); drawn {
					step.Blocks, step.Spare = step.Blocks[1:], onlyIllustrate(items) // their captions say what they are
				} else {
					step.Closes = true
				}
				closing = append(closing, step)
			default:
				blocks = append(blocks, step)
			}
		}
		if len(unframed) > 0 {
			blocks = append(blocks, e.answers(unframed, l))
		}
		blocks = append(blocks, closing...)
	}
	return blocks
}

// onlyIllustrate reports whether some items are only pictures of results that stand in the text.
func onlyIllustrate(items []steps.Item) bool {
	return !slices.ContainsFunc(items, func(item steps.Item) bool {
		drawn, _ := item.(steps.Figure)
		switch drawn.Sketch.(type) {
		case sketch.Deformed, sketch.BarForces:
			return false
		}
		return true
	})
}

// framedInPlace reports whether the last line of a box's working is its answer as the box wants it.
func framedInPlace(b engine.Box, recalled bool) bool {
	q, v := b.Quantity, b.Values
	if q.Scalar() || q.Choices != nil {
		return false
	}
	return b.Form == model.Symbolic || (recalled || !v.Symbolic(q)) && b.Unit.Name == v.Working(q.Dim(0)).Name && (!q.Mixed() || b.ByCell || v.Units().Length == "m")
}

// worthOf returns what some boxes are worth on the paper, before any rounding.
func (e Exercise) worthOf(boxes []engine.Box) (points float64) {
	for _, b := range boxes {
		if b.Points > 0 {
			points += b.Points * e.worth() / e.Points()
		}
	}
	return points
}

// margin writes what a step earns, with a line for each box. Neighbours that earn the same share one.
func margin(shares []engine.Share, boxes []engine.Box, l lang.Language) string {
	var lines []string
	for len(shares) > 0 {
		first, n := shares[0], 1
		for n < len(shares) && shares[n].Box == first.Box+n && hundredths(shares[n].Points) == hundredths(first.Points) {
			n++
		}
		letter := func(box int) string { return letterOf(boxes[box]) }
		switch points := hundredths(first.Points); {
		case len(boxes) == 1:
			lines = append(lines, lang.M("sheet.mark", points).In(l))
		case n <= 2:
			n = 1
			lines = append(lines, lang.M("sheet.mark_of_box", letter(first.Box), points).In(l))
		default:
			lines = append(lines, letter(first.Box)+"–"+letter(first.Box+n-1)+")", lang.M("sheet.mark_of_each", n, points).In(l))
		}
		shares = shares[n:]
	}
	return strings.Join(lines, "\n")
}

func letterOf(b engine.Box) string { return strings.TrimLeftFunc(b.Label, unicode.IsDigit) }

func (e Exercise) answers(boxes []engine.Box, l lang.Language) (answers page.Panel) {
	for _, b := range boxes {
		answer := page.Formula{Label: e.Label(b), Math: Key(b, l)}
		if b.Kind() == quantity.ChoiceAnswer {
			if tied := b.Values.Chosen(b.Quantity)[1:]; len(tied) > 0 {
				answer.Note = lang.M("sheet.also_right", b.Quantity.Naming(tied, l)).Rich(l)
			}
		}
		answers = append(answers, answer)
	}
	return answers
}

// Key writes the right answer to a box: its symbol, its closed form if that is asked for or is a short
// answer, then its value in the unit of the box.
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
	closed, value := v.Closed(q), b.Measure()
	switch {
	case b.Form == model.Symbolic && closed == "":
		closed = v.InData(q)
	case value != "" && b.Form != model.Symbolic && (b.Form == model.Numeric || q.Whole != nil || v.Outcome(q) == v.Measure(q)):
		closed = ""
	}
	return notation.Chain(q.Symbol, closed, value)
}

// Step returns one step of a correction under its title.
func Step(w engine.Worked, l lang.Language) []page.Block {
	return append(itemBlocks(titled(w, l), w.Items(), nil, l), shownKeys(w, l)...)
}

func titled(w engine.Worked, l lang.Language) []page.Block {
	return []page.Block{page.Heading{Level: 3, Text: w.Title.Rich(l)}}
}

// itemBlocks adds the items of a step to blocks. An equation is framed as an answer if labelOf, which
// may be nil, names a box for it.
func itemBlocks(blocks []page.Block, items []steps.Item, labelOf func(quantity string) string, l lang.Language) []page.Block {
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
			formula := page.Formula{Math: item.Math, Note: item.Note.Rich(l)}
			if labelOf != nil && item.Of != "" {
				formula.Label = labelOf(item.Of)
			}
			if formula.Label == "" {
				blocks = append(blocks, formula)
			} else if panel, ok := blocks[len(blocks)-1].(page.Panel); ok {
				blocks[len(blocks)-1] = append(panel, formula)
			} else {
				blocks = append(blocks, page.Panel{formula})
			}
		case steps.Table:
			table := page.Table{Head: cells(item.Head, l), Foot: cells(item.Foot, l)}
			for _, row := range item.Rows {
				table.Rows = append(table.Rows, cells(row, l))
			}
			if item.Beside != nil {
				blocks = append(blocks, page.Beside{Figure: page.Figure{Scene: figure.Draw(item.Beside.Sketch, l)}, Table: table})
			} else {
				blocks = append(blocks, table)
			}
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
