package variant

import (
	"errors"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// ReadFamily reads a model or a family, and refuses a question that names no method of the solver.
func ReadFamily(name string, src []byte) (*spec.Family, error) {
	return spec.ReadFamily(name, src, engine.MethodNames()...)
}

// SolveFixed solves the questions of f.Fixed(nil). The fault of a question is given with its line.
func SolveFixed(f *spec.Family) (*engine.Exercise, error) {
	m, err := f.Fixed(nil)
	if err != nil {
		return nil, err
	}
	return solve(f.First(), m)
}

// solve solves the questions of a model of the blueprint, and checks their answers.
func solve(blueprint *spec.Blueprint, m *model.Model) (*engine.Exercise, error) {
	ex, err := engine.New(m)
	if err != nil {
		return nil, locate(blueprint, err)
	}
	return ex, nil
}

// locate adds the file to an error of the solver, and the line if a question is at fault.
func locate(blueprint *spec.Blueprint, err error) error {
	if fault, ok := errors.AsType[*engine.QuestionError](err); ok {
		return blueprint.AtQuestion(fault.Question, err)
	}
	return blueprint.InFile(err)
}

// ToSolve returns the model that stands for a file when it is solved alone: f.Fixed(set). It refuses
// a file whose questions cannot be answered, as trying the file out does. If a family fails only at its
// first values and none is set, a variant that it would issue stands in, and drawn is true.
func ToSolve(f *spec.Family, set map[string]string) (m *model.Model, drawn bool, err error) {
	m, err = f.Fixed(set)
	if err != nil || engine.Large(m) || len(m.Questions) == 0 && !f.Varies() {
		return m, false, err
	}
	_, err = solve(f.First(), m)
	if err == nil || !f.Varies() || len(set) > 0 {
		return m, false, err
	}
	v, err := Draw(f, "1")
	if err != nil {
		return nil, false, err
	}
	return v.Exercise.Model, true, nil
}
