// Package crosscheck solves a model in floating point, as a check on the exact methods, with
// which it shares no mechanics.
//
// A structure is a set of scalar modes, each a spring on one combination of displacements:
// a member's stretch, its two ways of bending, an elastic support. With B the matrix of
// those combinations, the structure is a mechanism if B lacks full column rank, which does
// not depend on any stiffness, and its stiffness matrix is Bᵀ diag(k) B.
//
// An oscillator is solved by complex arithmetic, integration and root finding.
//
// Values are in SI and radians. A node has a rotation only where a beam holds it rigidly.
// End forces act on the element, in its own axes. A bending moment is positive where it
// stretches the side of local -y, and the shear force is its derivative.
package crosscheck

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// Result holds the quantities of a solved model. It is safe for concurrent use.
type Result struct{ solved solved }

type solved interface {
	get(name string) []float64 // nil if there is no such quantity
	names() []string
	condition() float64
}

// Solve solves a model at its parameters' values. The error is a *MechanismError if the
// structure can move without straining.
func Solve(m *model.Model) (*Result, error) {
	if m.Kind == model.Oscillator {
		return &Result{solveOscillator(m)}, nil
	}
	s, err := solveStructure(m)
	if err != nil {
		return nil, err
	}
	return &Result{s}, nil
}

// Get returns the cells of a quantity, row by row. Matrices are built at each call.
func (r *Result) Get(name string) ([]float64, bool) {
	cells := r.solved.get(name)
	return cells, cells != nil
}

// Names lists the quantities that Get has.
func (r *Result) Names() []string { return r.solved.names() }

// Condition estimates the 1-norm condition number of the reduced stiffness matrix, scaled
// to a unit diagonal so that units do not count. It is 1 where there is no such matrix.
func (r *Result) Condition() float64 { return r.solved.condition() }

// MechanismError says that a structure can move without straining any member.
type MechanismError struct {
	Nodes []string // the ids of those that can move, in file order
}

// Msg words the error, naming only the first nodes of a long list.
func (e *MechanismError) Msg() lang.Msg {
	const named = 12
	switch {
	case len(e.Nodes) == 1:
		return lang.M("floats.mechanism_one", e.Nodes[0])
	case len(e.Nodes) > named+1:
		others := lang.M("floats.others", len(e.Nodes)-named)
		return lang.M("floats.mechanism", append(lang.ListOf(e.Nodes[:named]), others))
	}
	return lang.M("floats.mechanism", lang.ListOf(e.Nodes))
}

func (e *MechanismError) Error() string { return e.Msg().Error() }
