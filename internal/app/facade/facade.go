// Package facade holds what the public packages pass to each other without showing it.
//
// Each defines its type over one of these, as in "type Family facade.Family". The two convert
// freely, and neither the fields nor the methods declared here reach a user of the library.
package facade

import (
	"fmt"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Guard, deferred by a public function, turns a panic into its error.
func Guard(err *error) {
	if bug := recover(); bug != nil {
		*err = lang.M("cli.bug", fmt.Sprint(bug))
	}
}

// Language reads a language code. The empty one is English.
func Language(code string) (lang.Language, error) {
	if code == "" {
		return lang.English, nil
	}
	return lang.Parse(code)
}

// Family wraps a family.
type Family struct{ family *spec.Family }

// OfFamily wraps f.
func OfFamily(f *spec.Family) *Family { return &Family{f} }

// Get returns the family, or an error if h is nil or zero.
func (h *Family) Get() (*spec.Family, error) {
	if h == nil || h.family == nil {
		return nil, lang.M("library.empty", "templates.Family", "templates.Open")
	}
	return h.family, nil
}

// Model wraps a model.
type Model struct{ model *model.Model }

// OfModel wraps m.
func OfModel(m *model.Model) *Model { return &Model{m} }

// Get returns the model, or an error if h is nil or zero.
func (h *Model) Get() (*model.Model, error) {
	if h == nil || h.model == nil {
		return nil, lang.M("library.empty", "solver.Model", "templates.Family.Model")
	}
	return h.model, nil
}

// Exercise wraps an exercise, and makes it safe for concurrent use.
type Exercise struct {
	turn     sync.Mutex
	exercise *engine.Exercise
}

// OfExercise wraps ex.
func OfExercise(ex *engine.Exercise) *Exercise { return &Exercise{exercise: ex} }

// Use lends the exercise to one function at a time. A nil or zero h, or a panic, is an error.
func (h *Exercise) Use(use func(*engine.Exercise) error) (err error) {
	if h == nil || h.exercise == nil {
		return lang.M("library.empty", "solver.Exercise", "generator.Draw")
	}
	h.turn.Lock()
	defer h.turn.Unlock()
	defer Guard(&err)
	return use(h.exercise)
}
