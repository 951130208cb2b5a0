package practice

import (
	"context"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Drill is one variant to practise on. It is not safe for concurrent use.
type Drill struct {
	sheet.Exercise
	Family *Family
	Seed   string

	stored variant.Stored
	parts  []engine.Part
}

// Attempt is a learner's work on one drill.
type Attempt struct {
	Family  string   `json:"family"`
	Seed    string   `json:"seed"`
	Answers []string `json:"answers,omitempty"` // by box
	Hints   []int    `json:"hints,omitempty"`   // the steps shown, by question
	// Score is the best share of the points earned unaided: see Drill.Check.
	Score     float64 `json:"score"`
	Corrected bool    `json:"corrected,omitempty"` // the correction has been shown
}

// Absorb takes from another attempt at the same drill what can only grow: the score, and what was shown.
func (a *Attempt) Absorb(other Attempt) {
	a.Score, a.Corrected = max(a.Score, other.Score), a.Corrected || other.Corrected
	for question := range min(len(a.Hints), len(other.Hints)) {
		a.Hints[question] = max(a.Hints[question], other.Hints[question])
	}
}

// Resume fits an attempt, which may be empty or date from an earlier text of the family, to the drill.
func (d *Drill) Resume(earlier Attempt) *Attempt {
	a := earlier
	a.Family, a.Seed = d.Family.ID, d.Seed
	a.Answers, a.Hints = make([]string, len(d.Boxes)), make([]int, len(d.parts))
	copy(a.Answers, earlier.Answers)
	copy(a.Hints, earlier.Hints)
	for question, shown := range a.Hints {
		a.Hints[question] = min(max(shown, 0), d.Steps(question))
	}
	return &a
}

// Points returns what the drill is marked out of, which leaves out what only a person could mark.
func (d *Drill) Points() (total float64) {
	for _, q := range d.Model.Questions {
		if q.Hand == nil {
			total += q.Points
		}
	}
	return total
}

// Steps returns how many hints a question has.
func (d *Drill) Steps(question int) int { return len(d.parts[question].Steps) }

// Hint returns one step of the working of a question.
func (d *Drill) Hint(question, step int, l lang.Language) []page.Block {
	return sheet.Step(d.parts[question].Steps[step], l)
}

// mark returns the result of each box, and the points that they earn.
func (d *Drill) mark(answers []string, l lang.Language) (results []marking.Result, points float64) {
	results = marking.Mark(d.Exercise.Exercise, answers, marking.Rules{Language: l})
	for i, b := range d.Boxes {
		points += results[i].Score * b.Points
	}
	return results, points
}

// Check marks the attempt's answers, returns the points that they earn, and raises its score. A
// question whose whole working has been shown no longer adds to the score.
func (d *Drill) Check(a *Attempt, l lang.Language) (results []marking.Result, points float64) {
	results, points = d.mark(a.Answers, l)
	unaided := 0.0
	for i, b := range d.Boxes {
		if !a.Corrected && a.Hints[b.Question] < d.Steps(b.Question) {
			unaided += results[i].Score * b.Points
		}
	}
	if d.Points() > 0 {
		a.Score = max(a.Score, unaided/d.Points())
	}
	return results, points
}

// Paper returns the drill as a paper of its own.
func (d *Drill) Paper(l lang.Language) *sheet.Paper {
	return &sheet.Paper{Language: l, Title: lang.M("practice.sheet_title", d.Seed).Rich(l), Exercises: []sheet.Exercise{d.Exercise}}
}

// Booklet returns count exercises, spread evenly over the families, with their corrections at the
// back. No variant comes twice while a family has others.
func Booklet(ctx context.Context, families Catalogue, count int, seed string, l lang.Language) (*page.Document, error) {
	const tries = 20
	paper := &sheet.Paper{Language: l, Title: lang.M("practice.booklet_title").Rich(l)}
	seen := map[string]bool{}
	for i := range count {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var d *Drill
		for try := 0; d == nil || seen[Fingerprint(d.Model)] && try < tries; try++ {
			var err error
			d, err = families[i*len(families)/count].Draw(seed + "-" + strconv.Itoa(i*tries+try))
			if err != nil {
				return nil, err
			}
		}
		seen[Fingerprint(d.Model)] = true
		d.Number, d.Unmarked = i+1, true
		paper.Exercises = append(paper.Exercises, d.Exercise)
	}
	front := []page.Block{paper.Header(lang.M("practice.booklet_subtitle").Rich(l)), page.Panel(paper.Rules())}
	back := []page.Block{page.NewPage{}, page.Header{Title: lang.M("practice.booklet_corrections").Rich(l)}}
	for i, e := range paper.Exercises {
		exercise := slices.Concat([]page.Block{e.Heading(l)}, sheet.Statement(e.Model, l), e.Questions(l))
		if i > 0 {
			exercise = []page.Block{page.Together(exercise)}
		}
		front = append(front, exercise...)
		back = append(append(back, e.Heading(l)), e.Correction(l)...)
	}
	return paper.Document(append(front, back...)), nil
}
