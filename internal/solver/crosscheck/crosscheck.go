// Package crosscheck solves a model in floating point, as a check on the exact methods, with
// which it shares no mechanics.
//
// A structure is a set of scalar modes, each a spring on one combination of displacements:
// a member's stretch, its two ways of bending, an elastic support. With B the matrix of
// those combinations, the structure is a mechanism if B lacks full column rank, which does
// not depend on any stiffness, and its stiffness matrix is Bᵀ diag(k) B.
//
// The modes of a rigid member, and the stretch of an inextensible one, are exact constraints; see rigid.go.
//
// An oscillator is solved by complex arithmetic, integration and root finding.
//
// A [Checker] gives the right value of every quantity that a method yields; checks.go has one
// entry for each kind. Where the value rests on a choice of the method (its redundants, one of two
// equal peaks), the choice is taken over and the value is not. A limit such as A_min is tested by
// solving the model again with the claimed value put in. A name with no check is an error.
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
type Result struct {
	model  *model.Model
	solved solved
}

type solved interface {
	get(name string) []float64 // nil if there is no such quantity
	names() []string
	expect(name string, c *Checker) Value // with no cells if it cannot be checked
	condition() float64
}

// Solve solves a model at its parameters' values. The error is a *MechanismError if the
// structure can move without straining.
func Solve(m *model.Model) (*Result, error) {
	if m.Kind == model.Course {
		return &Result{m, unsolved{}}, nil
	}
	if m.Kind == model.Oscillator {
		return &Result{m, solveOscillator(m)}, nil
	}
	if m.Kind == model.CrossSection {
		return &Result{m, sectionsAlone{&structure{model: m}}}, nil
	}
	s, err := solveStructure(m)
	if err != nil {
		return nil, err
	}
	return &Result{m, s}, nil
}

// Get returns the cells of a quantity that follows from the model alone, row by row.
// Matrices are built at each call.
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
	// Motion is one way to move: the shift of every node along x and y, the greatest being 1.
	Motion [][2]float64
}

// Msg words the error, naming only the first nodes of a long list.
func (e *MechanismError) Msg() lang.Msg {
	const named = 12
	switch {
	case len(e.Nodes) == 1:
		return lang.M("crosscheck.mechanism_one", e.Nodes[0])
	case len(e.Nodes) > named+1:
		others := lang.M("crosscheck.others", len(e.Nodes)-named)
		return lang.M("crosscheck.mechanism", append(lang.ListOf(e.Nodes[:named]), others))
	}
	return lang.M("crosscheck.mechanism", lang.ListOf(e.Nodes))
}

func (e *MechanismError) Error() string { return e.Msg().Error() }
