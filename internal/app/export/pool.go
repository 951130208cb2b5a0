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

// pool is the distinct variants of one exercise, as a quiz can ask them, or of one of its hand-marked questions.
type pool struct {
	title    string
	worth    float64
	variants []quizVariant
}

// quizVariant is an exercise that asks only for numbers and names, or for one essay.
type quizVariant struct {
	sheet.Exercise
	name string
	// before has each box as it was on paper.
	before []engine.Box
}

func (v quizVariant) essay() bool { return v.Boxes[0].Kind() == quantity.HandAnswer }

// onPaper returns the label that a box has on the sheet, where no box before it is left out.
func (v quizVariant) onPaper(box int) string { return v.Label(v.before[box]) }

// noteTurned says so if a box of a variant took a formula on paper.
func (j *job) noteTurned(v quizVariant, box int) {
	if b := v.before[box]; b.Function() {
		j.note(lang.M("export.sampled", v.onPaper(box), b.Quantity.Whole.Name))
	} else if b.Form == model.Symbolic && b.Calculated() {
		j.note(lang.M("export.turned", v.onPaper(box), b.Quantity.Name))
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
	for i := range papers[0].Exercises {
		more, err := j.poolsOf(papers, i)
		if err != nil {
			return nil, err
		}
		pools = append(pools, more...)
	}
	if pools == nil {
		return nil, lang.M("export.nothing", j.Name)
	}
	j.note(lang.M("export.no_carry"))
	return pools, nil
}

// poolsOf returns the pool of one exercise, then one for each of its hand-marked questions. Those
// keep their own points, so they are left out unless all the variants agree on them.
func (j *job) poolsOf(papers []*sheet.Paper, i int) ([]pool, error) {
	first := papers[0].Exercises[i]
	byHand := func(e sheet.Exercise) (boxes []engine.Box, points []float64) {
		for _, b := range e.Boxes {
			if b.Kind() == quantity.HandAnswer {
				boxes, points = append(boxes, b), append(points, sigfig.Round(pointsOf(e, b), 9))
			}
		}
		return boxes, points
	}
	_, essayPoints := byHand(first)
	for _, paper := range papers {
		if _, points := byHand(paper.Exercises[i]); !slices.Equal(points, essayPoints) {
			essayPoints = nil
			break
		}
	}
	pools := []pool{{worth: worth(first)}}
	for _, points := range essayPoints {
		pools[0].worth -= points
		pools = append(pools, pool{worth: points})
	}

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
		seen[key], titles = true, append(titles, title)
		numbers, err := j.inNumbers(e)
		if err != nil {
			return nil, err
		}
		variants := []quizVariant{numbers}
		boxes, _ := byHand(e)
		for _, b := range boxes {
			if essayPoints == nil {
				j.note(lang.M("hand.not_exported", e.Label(b)))
				continue
			}
			j.note(lang.M("export.essay", e.Label(b)))
			essay, err := asking(e, []model.Question{e.Model.Questions[b.Question]}, []engine.Box{b})
			if err != nil {
				return nil, err
			}
			variants = append(variants, essay)
		}
		for n, v := range variants {
			if len(v.Boxes) > 0 {
				v.name = lang.M("export.variant", shortened(cmp.Or(title, j.Title)), fmt.Sprintf("%03d", k+1)).In(j.Language)
				v.Worth = pools[n].worth
				pools[n].variants = append(pools[n].variants, v)
			}
		}
	}

	title := lang.M("sheet.exercise", i+1).In(j.Language)
	if titles = slices.Compact(titles); j.lone {
		title = j.Title
	} else if len(titles) == 1 && titles[0] != "" {
		title = lang.M("sheet.exercise_titled", i+1, titles[0]).In(j.Language)
	}
	pools[0].title = title
	for n := 1; n < len(pools); n++ { // the label comes first, since a long title loses its end
		pools[n].title = pools[n].variants[0].onPaper(0) + " · " + title
	}
	if pools[0].variants == nil {
		j.note(lang.M("export.no_pool", i+1))
		return pools[1:], nil
	}
	return pools, nil
}

// inNumbers asks an exercise's questions again in numeric form, without what has no value.
func (j *job) inNumbers(e sheet.Exercise) (quizVariant, error) {
	var questions []model.Question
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
				continue
			case b.Calculated() && !hasValues(b):
				j.note(lang.M("export.no_value", label, name))
				continue
			case b.Kind() == quantity.MatrixAnswer && len(b.Quantity.Cells) > maxCells:
				j.note(lang.M("export.large_matrix", label, name, maxCells))
				continue
			}
			kept.Ask, kept.Points, before = append(kept.Ask, name), kept.Points+b.Points, append(before, b)
		}
		if kept.Ask != nil {
			questions = append(questions, kept)
		}
	}
	return asking(e, questions, before)
}

// asking poses an exercise with other questions, which ask for those of its boxes.
func asking(e sheet.Exercise, questions []model.Question, before []engine.Box) (quizVariant, error) {
	m := *e.Model
	m.Questions = questions
	ex, err := engine.Pose(&m)
	if err != nil {
		return quizVariant{}, err
	}
	for i := range ex.Boxes {
		ex.Boxes[i].Unit, ex.Boxes[i].ByCell = before[i].Unit, before[i].ByCell
	}
	return quizVariant{Exercise: sheet.Exercise{Exercise: ex, Number: e.Number}, before: before}, nil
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
