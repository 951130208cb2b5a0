package engine

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
)

// A stated question asks nothing of the solver: its family says what is right, or leaves that to a
// person. It has one box, with no Values, and with a Quantity that only names and shapes the answer.

func isStated(q model.Question) bool { return q.Hand != nil }

// Solved reports whether the box's answer comes from the solver, so that it has Values.
func (b Box) Solved() bool { return b.Values != nil }

// Solved returns the boxes whose answers come from the solver. The caller must not change them.
func (ex *Exercise) Solved() []Box {
	stated := func(b Box) bool { return !b.Solved() }
	if !slices.ContainsFunc(ex.Boxes, stated) {
		return ex.Boxes
	}
	return slices.DeleteFunc(slices.Clone(ex.Boxes), stated)
}

func statedBox(question int, q model.Question) Box {
	asked := steps.Named("hand")
	asked.Symbol = ""
	return Box{Label: strconv.Itoa(question + 1), Question: question, Quantity: &asked, Points: q.Points}
}

// statedSteps returns what stands for the working of a stated question: the lines of its rubric.
func statedSteps(m *model.Model, q model.Question) (work []Worked) {
	for _, c := range q.Hand.Rubric {
		w := Worked{Title: lang.M("hand.criterion", c.Text), Weight: c.Points}
		if len(c.Show) > 0 {
			w.showing = Asking(m, "", c.Show)
		}
		work = append(work, w)
	}
	return work
}

// Shown returns the results that a line of a rubric shows to its marker.
func (w Worked) Shown() []Box {
	if w.showing == nil {
		return nil
	}
	ex, err := Pose(w.showing)
	if err != nil { // checkRubrics has ruled this out
		return nil
	}
	return ex.Boxes
}

// checkRubrics solves and checks what the rubrics show, like any answer.
func checkRubrics(m *model.Model, numeric bool) error {
	for i, q := range m.Questions {
		if !isStated(q) {
			continue
		}
		for _, w := range statedSteps(m, q) {
			if w.showing == nil {
				continue
			}
			_, err := solveQuestions(w.showing, numeric)
			if faulty, ok := errors.AsType[*QuestionError](err); ok {
				faulty.Question = i
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// statedMarks shares points as a rubric does. It rounds the running total to hundredths, so that the
// marks add up as they are printed.
func (p Part) statedMarks(points float64) []float64 {
	total := 0.0
	for _, w := range p.Steps {
		total += w.Weight
	}
	marks := make([]float64, len(p.Steps))
	weight, given := 0.0, 0.0
	for i, w := range p.Steps {
		weight += w.Weight
		due := math.Round(100*points*weight/total) / 100
		if i == len(marks)-1 {
			due = points
		}
		marks[i], given = due-given, due
	}
	return marks
}
