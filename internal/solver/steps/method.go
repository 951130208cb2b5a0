package steps

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
)

// Method is a way to solve a model. It declares here all that the rest of the program needs to
// know of it, so that nothing else names a method.
type Method struct {
	Name string // as files and flags spell it
	// Phrase is the key of the words that open a question, such as "By the method of joints". It is
	// empty for a method that is never named.
	Phrase string

	// Applies returns the reason why the method cannot solve a stable model, or nil.
	Applies func(*model.Model) error
	// Build adds the method's quantities and steps: at least those asked that it can yield, and all
	// that it can if asked is nil. It passes over names that it does not know.
	Build func(g *Graph, asked []string) error

	// IsFor reports whether a quantity is what the method is taught for, rather than found on the
	// way: reactions are not found by sections, nor forces by Castigliano. Nil stands for all.
	// A sheet names the method in the first question that is for it.
	IsFor func(*quantity.Kind) bool
	// ByHand reports whether a student who is left free may pick the method for a quantity. Errors
	// are then carried through it too. Nil stands for never.
	ByHand func(*quantity.Kind) bool
	// Omits reports whether a correction that is asked for nothing in particular leaves out an end
	// result. Nil stands for none.
	Omits func(*Graph, *Quantity) bool

	// Unknowns says how the work of a solution is counted, so that variants can be equally long.
	Unknowns Unknowns
	// EquilibriumOnly says that the forces that it finds owe nothing to sections and materials.
	EquilibriumOnly bool
	// Redundants says that it works from the model's choice of redundants.
	Redundants bool
	// OneAtATime says that each result takes a calculation of its own: a cut, or a unit load.
	OneAtATime bool
}

// Unknowns is what a method solves for.
type Unknowns uint8

// The kinds of unknown.
const (
	Forces        Unknowns = iota // those of the members, and the reactions
	Displacements                 // the free degrees of freedom
	Declared                      // those that it counts in Graph.Unknowns
)

func (m *Method) String() string { return m.Name }
