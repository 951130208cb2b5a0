package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
)

// maxCells bounds a matrix that a quiz asks for cell by cell.
const maxCells = 100

// pool is the distinct variants of one exercise, as a quiz can ask them.
type pool struct {
	title    string
	worth    float64
	variants []quizVariant
}

// quizVariant is an exercise that asks only for numbers and names.
type quizVariant struct {
	sheet.Exercise
	name string
	// before has each box as it was on paper.
	before []engine.Box
}

// noteTurned says so if a box of a variant took a formula on paper.
func (j *job) noteTurned(v quizVariant, box int) {
	if b := v.before[box]; b.Form == model.Symbolic && b.Calculated() {
		j.note(lang.M("export.turned", v.Label(v.Boxes[box]), b.Quantity.Name))
	}
}

// pools sorts the set's variants by exercise, and notes what had to change.
func (j *job) pools() ([]pool, error) {
	papers := make([]*sheet.Paper, len(j.copies))
	for i, c := range j.copies {
		var err error
		papers[i], err = c.paper()
		if cmp.Or(err, j.ctx.Err()) != nil {
			return nil, cmp.Or(err, j.ctx.Err())
		}
	}
	var pools []pool
	for i, first := range papers[0].Exercises {
		p := pool{worth: worth(first)}
		var titles []string
		seen := map[string]bool{}
		for k, paper := range papers {
			e := paper.Exercises[i]
			title := typeset.UnicodeRich(e.Model.Title.Rich(j.Language), j.Language)
			key := fmt.Sprint(title, e.Model.Blueprint, e.Model.Shuffle)
			for _, param := range e.Model.Params {
				key += fmt.Sprint(" ", param.Value)
			}
			if seen[key] {
				continue
			}
			seen[key] = true
			v, err := j.inNumbers(e)
			if err != nil {
				return nil, err
			}
			if len(v.Boxes) > 0 {
				v.name = lang.M("export.variant", shortened(cmp.Or(title, j.Title)), fmt.Sprintf("%03d", k+1)).In(j.Language)
				titles, p.variants = append(titles, title), append(p.variants, v)
			}
		}
		titles = slices.Compact(titles)
		switch {
		case p.variants == nil:
			j.note(lang.M("export.no_pool", i+1))
			continue
		case j.lone:
			p.title = j.Title
		case len(titles) == 1 && titles[0] != "":
			p.title = lang.M("sheet.exercise_titled", i+1, titles[0]).In(j.Language)
		default:
			p.title = lang.M("sheet.exercise", i+1).In(j.Language)
		}
		pools = append(pools, p)
	}
	if pools == nil {
		return nil, lang.M("export.nothing", j.Name)
	}
	j.note(lang.M("export.no_carry"))
	return pools, nil
}

// inNumbers asks an exercise's questions again in numeric form, without what has no value.
func (j *job) inNumbers(e sheet.Exercise) (quizVariant, error) {
	asking := *e.Model
	asking.Questions = nil
	var before []engine.Box
	for i, q := range e.Model.Questions {
		kept := model.Question{Form: model.Numeric, Method: q.Method, Tolerance: q.Tolerance, Text: q.Text, Choice: q.Choice}
		for _, b := range e.Boxes {
			if b.Question != i {
				continue
			}
			label, name := e.Label(b), b.Quantity.Name
			switch {
			case b.Kind() == quantity.SetAnswer && len(b.Values.Chosen(b.Quantity)) == 0:
				j.note(lang.M("choice.empty_set", label, name))
				continue
			case b.Kind() == quantity.HandAnswer:
				j.note(lang.M("hand.not_exported", label))
				continue
			case b.Calculated() && !b.Values.Known(b.Quantity):
				j.note(lang.M("export.no_value", label, name))
				continue
			case b.Kind() == quantity.MatrixAnswer && len(b.Quantity.Cells) > maxCells:
				j.note(lang.M("export.large_matrix", label, name, maxCells))
				continue
			}
			kept.Ask, kept.Points, before = append(kept.Ask, name), kept.Points+b.Points, append(before, b)
		}
		if kept.Ask != nil {
			asking.Questions = append(asking.Questions, kept)
		}
	}
	ex, err := engine.Pose(&asking)
	if err != nil {
		return quizVariant{}, err
	}
	for i := range ex.Boxes {
		ex.Boxes[i].Unit, ex.Boxes[i].ByCell = before[i].Unit, before[i].ByCell
	}
	return quizVariant{Exercise: sheet.Exercise{Exercise: ex, Number: e.Number, Worth: worth(e)}, before: before}, nil
}

// opening returns the statement of a variant with its sign convention.
func (j *job) opening(v quizVariant) []page.Block {
	rules := (&sheet.Paper{Language: j.Language, Exercises: []sheet.Exercise{v.Exercise}}).Rules()
	return slices.Concat(sheet.Statement(v.Model, j.Language), rules[:len(rules)-1]) // the last is on answering on paper
}

// inUnit writes a band in a unit of that size. Its margin grows by what rounding moves its centre.
func inUnit(b marking.Band, size float64, digits int) (centre, margin float64) {
	centre = sigfig.Round(b.Centre/size, digits)
	margin = b.Margin/size + math.Abs(centre-b.Centre/size)
	if margin == 0 {
		return centre, 0
	}
	const marginDigits = 4
	grain := math.Pow(10, math.Floor(math.Log10(margin))-(marginDigits-1))
	return centre, sigfig.Round(math.Ceil(margin/grain-1e-6)*grain, marginDigits+1)
}

// digitsFor returns how many digits of an answer make rounding negligible beside its tolerance.
func (j *job) digitsFor(b engine.Box) int {
	return min(15, max(6, int(math.Ceil(3-math.Log10(j.toleranceOf(b))))))
}

func (j *job) toleranceOf(b engine.Box) float64 { return cmp.Or(b.Tolerance, j.rules.Tolerance) }

// shortened makes a title one line that fits, with a number beside it, the 255 characters of a name.
func shortened(title string) string {
	const longest = 150
	runes := []rune(typeset.Clean(title))
	for i, r := range runes {
		if r == '\n' {
			runes[i] = ' '
		}
	}
	if len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return string(runes)
}
