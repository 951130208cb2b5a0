package variant

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Work is how much an exercise asks of a student.
type Work struct {
	// Unknowns are those of the method that is named: the free degrees of freedom, the rotations and
	// the sways, or else the member forces and the reactions.
	Unknowns int
	Steps    int // the results to work out, the answers included
	Boxes    int
	Points   float64
}

// WorkOf measures an exercise.
func WorkOf(ex *engine.Exercise) Work {
	work := Work{Boxes: len(ex.Boxes), Points: ex.Points()}
	work.Steps = len(slices.DeleteFunc(workedResults(ex), func(q *steps.Quantity) bool { return q.Hidden }))
	byDisplacements := len(ex.Boxes) == 0 || slices.ContainsFunc(ex.Boxes, func(b engine.Box) bool {
		// A family that names no method states its count of unknowns for the stiffness method.
		return b.Measured() && (ex.Model.Questions[b.Question].Method == "" || b.Values.Graph.Method.Unknowns == steps.Displacements)
	})
	if quantity.ParseAll(engine.Asked(ex.Model)).Has(quantity.Stability) {
		return work // the number of unknowns is the very thing that must vary
	}
	for _, b := range ex.Solved() {
		if g := b.Values.Graph; g.Method.Unknowns == steps.Declared && ex.Model.Questions[b.Question].Method != "" {
			work.Unknowns = g.Unknowns
			return work
		}
	}
	freedoms, held := countFreedoms(ex.Model)
	work.Unknowns = len(ex.Model.Elements) + held
	if byDisplacements {
		work.Unknowns = freedoms - held
	}
	return work
}

// countFreedoms counts the degrees of freedom, and those of them that supports hold rigidly.
func countFreedoms(m *model.Model) (all, held int) {
	translations := m.Kind.Translations()
	for node, rotates := range m.Rotating() {
		s := m.SupportAt(node)
		all += len(translations)
		if rotates {
			all++
		}
		if s == nil || s.Type == model.Elastic {
			continue
		}
		if rotates && (s.Type == model.Fixed || s.Type == model.Guided) {
			held++
		}
		for _, d := range translations {
			if s.Holds(d) {
				held++
			}
		}
		if s.Slides() && !runsAlongOnlyAxis(m, s) {
			held++
		}
	}
	return all, held
}

// runsAlongOnlyAxis reports whether a sliding support leaves free the one translation of a
// beam or of an axial model.
func runsAlongOnlyAxis(m *model.Model, s *model.Support) bool {
	across := map[model.Kind]string{model.Axial: "sin", model.Beam: "cos"}[m.Kind]
	return across != "" && m.Eval(algebra.Call(across, s.Angle)) == 0
}
