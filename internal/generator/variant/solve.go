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
