package export

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
)

// cloze writes a variant's statement and questions, with a field for each number or name.
func (w *quizHTML) cloze(v quizVariant, weights []int) {
	j := w.job
	w.blocks(j.opening(v)...)
	w.blocks(page.Paragraph{Text: lang.M("export.moodle_typing", 100*j.rules.Tolerance).Rich(j.Language), Small: true})
	for i, b := range v.Boxes {
		if i == 0 || v.Boxes[i-1].Question != b.Question {
			w.blocks(v.Question(b.Question, j.Language)...)
		}
		if b.Quantity.What.Part == 1 && b.Quantity.What.Layout == quantity.Diagram {
			w.blocks(page.Paragraph{Text: lang.M("export.moodle_diagram").Rich(j.Language), Small: true})
		}
		name, unit := w.rich((b.Quantity.Symbol + "=").Rich()), w.rich(b.UnitLabel().Rich())
		if b.Quantity.Symbol == "" {
			name = ""
		}
		switch b.Kind() {
		case quantity.ChoiceAnswer, quantity.SetAnswer:
			w.line("<p>", name, " ", j.choiceField(b, weights[i]), "</p>")
		case quantity.MatrixAnswer:
			w.grid(b, j.numberFields(b, weights[i]))
		case quantity.NumberAnswer, quantity.FormulaAnswer:
			for k, field := range j.numberFields(b, weights[i]) {
				if b.Function() {
					name = w.rich(lang.M("export.labelled", valueAt(b, places(b)[k])).Rich(j.Language))
				}
				w.line("<p>", name, " ", field, around(" ", unit, ""), "</p>")
			}
		}
	}
}

// numberFields returns a field for each cell of a box.
func (j *job) numberFields(b engine.Box, weight int) (fields []string) {
	for cell, bands := range j.bands(b) {
		fields = append(fields, j.numberField(b, cell, bands, weight))
	}
	return fields
}

// grid lays the fields of a matrix out under its name and its unit. The columns share the width of
// the question, and Moodle's themes keep a field within its column. Only a matrix whose columns would
// be too narrow for a number scrolls.
func (w *quizHTML) grid(b engine.Box, fields []string) {
	const narrowest, widest = 4.5, 10 // ems
	heading, cols := lang.M("export.labelled", b.Quantity.Symbol), max(b.Quantity.Cols, 1)
	if unit := b.UnitLabel(); unit != "" {
		heading = lang.M("export.labelled", lang.M("export.in_unit", b.Quantity.Symbol, unit))
	}
	w.line(`<p style="margin-bottom:4px">`, w.rich(heading.Rich(w.job.Language)), "</p>")
	w.line(fmt.Sprintf(`<div style="overflow-x:auto;margin-bottom:1em"><div style="min-width:%gem;max-width:%dem;border-left:2px solid;border-right:2px solid">`, narrowest*float64(cols), widest*cols),
		`<table style="table-layout:fixed;width:100%">`)
	for row := range slices.Chunk(fields, cols) {
		w.line(`<tr><td style="padding:2px">`, strings.Join(row, `</td><td style="padding:2px">`), "</td></tr>")
	}
	w.line("</table></div></div>")
}

// weighed returns a variant that is worth the sum of its fields' weights, and those. Moodle shows a
// field's weight as its mark, so the points that are printed beside it must be on the same scale.
func weighed(v quizVariant) (quizVariant, []int) {
	weights := wholeWeights(v)
	v.Worth = 0
	for i, b := range v.Boxes {
		v.Worth += float64(weights[i] * fieldCount(b))
	}
	return v, weights
}

// wholeWeights returns the weight of each box's fields: whole numbers in the ratio of their points.
// They are the points themselves where those are whole, and else as small as can be.
func wholeWeights(v quizVariant) []int {
	const finest = 2000 // the sum past which the ratios are rounded
	scaled := func(total float64) (weights []int, exact bool) {
		exact = true
		for _, b := range v.Boxes {
			share := b.Points / v.Points() * total / float64(fieldCount(b))
			exact = exact && math.Abs(share-math.Round(share)) < 1e-6
			weights = append(weights, int(math.Round(share)))
			if last := &weights[len(weights)-1]; *last == 0 && share > 0 {
				*last, exact = 1, false
			}
		}
		return weights, exact
	}
	if v.Points() == 0 {
		return slices.Repeat([]int{1}, len(v.Boxes))
	}
	weights, exact := scaled(v.Worth)
	for total := 1.0; !exact && total <= finest; total++ {
		weights, exact = scaled(total)
	}
	return weights
}

func (j *job) numberField(b engine.Box, cell int, bands []marking.Band, weight int) string {
	digits := j.digitsFor(b)
	var alternatives []string
	for _, band := range bands {
		centre, margin := inUnit(band, b.UnitAt(cell).Size(), digits)
		number := strconv.FormatFloat(centre, 'g', digits, 64) + ":" + strconv.FormatFloat(margin, 'g', -1, 64)
		if band.Diagnosis == "" {
			alternatives = append(alternatives, "="+number)
			continue
		}
		advice := clozeEscaper.Replace(htmlRich(marking.Advice(band.Diagnosis).Rich(j.Language), j.Language))
		alternatives = append(alternatives, fmt.Sprintf("%%%.0f%%%s#%s", 100*band.Score, number, advice))
	}
	// Moodle sizes a box to its longest alternative. This one is never met, and no other is longer.
	padding := "%0%-9." + strings.Repeat("9", digits) + "e99:0"
	return fmt.Sprintf("{%d:NUMERICAL:%s~%s}", weight, strings.Join(alternatives, "~"), padding)
}

// choiceField is a list to choose from or, for a set, a row of boxes to tick. Moodle shares the points
// between the right ones by itself.
func (j *job) choiceField(b engine.Box, weight int) string {
	q, chosen := b.Quantity, b.Values.Chosen(b.Quantity)
	kind, wrong := "MULTICHOICE", "%0%"
	if q.Several {
		_, costs := marking.SetShares(len(chosen), len(q.Choices))
		kind, wrong = "MULTIRESPONSE_H", fmt.Sprintf("%%-%.0f%%", math.Ceil(100*costs))
	}
	var alternatives []string
	for _, choice := range q.Choices {
		score := wrong
		if slices.Contains(chosen, choice) {
			score = "="
		}
		alternatives = append(alternatives, score+clozeEscaper.Replace(htmlText(j.choiceText(b, choice))))
	}
	return fmt.Sprintf("{%d:%s:%s}", weight, kind, strings.Join(alternatives, "~"))
}

// choiceText writes a choice as plain text, which is all that a list can hold.
func (j *job) choiceText(b engine.Box, name string) string {
	return typeset.UnicodeRich(lang.Word(b.Quantity.Word(name), j.Language), j.Language)
}

// clozeEscaper hides HTML from the syntax of a field. Moodle decodes its entities once.
var clozeEscaper = strings.NewReplacer("&#", "&amp;#", "&", "&amp;", "#", "&#35;", "~", "&#126;", "{", "&#123;", "}", "&#125;", `\`, "&#92;")
