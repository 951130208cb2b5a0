// Package model describes one structure: its parameters, geometry, supports and loads,
// and what is asked about it.
//
// Every formula is over the parameters, in SI and radians; nil stands for an absent value
// and evaluates to 0. Nodes and elements are referred to by index, in file order.
package model

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Kind is the kind of structure, which settles the degrees of freedom of its nodes.
type Kind string

// The kinds of model.
const (
	Axial        Kind = "axial"
	Truss        Kind = "truss"
	SpaceTruss   Kind = "space-truss"
	Beam         Kind = "beam"
	Frame        Kind = "frame"
	Oscillator   Kind = "oscillator"
	CrossSection Kind = "section" // sections alone, with no structure
	Course       Kind = "course"  // questions alone, with no structure
)

// Model is a valid structure with a value for each parameter. It is never changed once
// made, so variants of one blueprint share everything but Params.
type Model struct {
	// Blueprint is equal for models that differ only in their parameters' values, which then
	// share one solution. Empty means that the model shares with none.
	Blueprint string

	Title lang.Text
	Text  lang.Text // the teacher's statement; empty to have it worded automatically
	Kind  Kind

	Params      []Param
	Sections    []*Section
	Nodes       []Node
	Elements    []Element
	Supports    []Support
	NodalLoads  []NodalLoad
	MemberLoads []MemberLoad
	Points      []Point
	Convention  Convention
	Masses      []Mass // in the order of their nodes
	NoBuilding  bool   // see Building
	Moving      *Moving

	// Substituted lists the names that were replaced before solving, so that no formula holds
	// them. They may still be shown among the data, and a student may use them.
	Substituted []Substitution
	// Unprinted lists the parameters that a sheet leaves out of its data, unless the structure uses them.
	Unprinted []string

	Givens     []Formula // the [oscillator] table
	Storey     *Storey   // the frame that an oscillator stands for, if the file describes one
	Strength   *Strength
	Redundants []string  // the teacher's choice for Menabrea, such as "N.18", "Ry.3" or "M@D"
	Defined    []Formula // the teacher's own quantities, over parameters and other quantities
	Questions  []Question
	Shuffle    uint64 // settles the order of the options of course questions; 0 for that of the file

	// FirstRelease marks a model of an exam that the first release issued, which must be marked as it
	// was printed: its boxes are metric whatever the units of its data.
	FirstRelease bool
}

// Param is a symbol of the model.
type Param struct {
	Name  string
	Unit  units.Unit // the one that the teacher wrote it in
	Value float64    // in SI
	// Unknown marks a symbol with no value. Value then holds a stand-in, which settles signs
	// and serves the floating-point check but is never shown.
	Unknown bool
}

// Substitution is a parameter that is not a symbol: a constant, or a formula of the symbols.
type Substitution struct {
	Name string
	Expr *algebra.Node
	Unit units.Unit
}

// Node is a joint.
type Node struct {
	ID   string
	X, Y *algebra.Node
	Z    *algebra.Node // nil but in a space truss
}

// ElementType is how a member carries load.
type ElementType string

// The types of element.
const (
	Spring  ElementType = "spring"
	Bar     ElementType = "bar"
	Bar3    ElementType = "bar3"
	Bending ElementType = "beam"
)

// Element is a member. Only the properties that its type and loads need are set.
type Element struct {
	ID    string
	Type  ElementType
	Nodes []int // first to last; a Bar3 has its middle node between them
	// A rigidity is written as one datum (EA, EI) or as two. Mechanics reads it with AxialRigidity and
	// BendingRigidity. A may stand beside EA, for the stress.
	E, A, I, EA, EI     *algebra.Node
	K, Expansion, Depth *algebra.Node
	Hinges              [2]bool // at its first and last node
	// Rigid says that no force deforms it, and Inextensible that none changes its length, which holds
	// for a rigid one too. The beams of a beam model are never Inextensible: nothing stretches them.
	Rigid, Inextensible bool
	// Section may be nil. Its top is on the side of local +y, or on the other if it is Inverted.
	Section  *Section
	Inverted bool
	Buckling *algebra.Node // its effective length over its length; nil for 1
}

// Ends returns the element's first and last nodes.
func (e Element) Ends() (first, last int) { return e.Nodes[0], e.Nodes[len(e.Nodes)-1] }

// SupportType is what a support holds.
type SupportType string

// The types of support.
const (
	Pin     SupportType = "pin"
	Fixed   SupportType = "fixed"
	Roller  SupportType = "roller"
	Guided  SupportType = "guided"
	Elastic SupportType = "spring"
	Links   SupportType = "links" // of a space truss: it holds some of the axes
)

// Support restrains one node.
type Support struct {
	Node            int
	Type            SupportType
	Angle           *algebra.Node // the slope that a roller or guide runs on
	Linked          [AboutZ]bool  // the axes that Links hold
	Kx, Ky, Kz, Krz *algebra.Node // elastic restraints
	Ux, Uy, Uz, Rz  *algebra.Node // settlements
}

// Slides reports whether the support lets its node run along a slope.
func (s Support) Slides() bool { return s.Type == Roller || s.Type == Guided }

// NodalLoad acts on a node. Fx, Fy and Fz are its whole force; where it was written as a force
// at an angle, Force and Angle keep that form for the drawing.
type NodalLoad struct {
	Node           int
	Fx, Fy, Fz, Mz *algebra.Node
	Force, Angle   *algebra.Node
}

// Axes are those that a member load is given in.
type Axes string

// The axes of a member load.
const (
	Global    Axes = "global"    // per length of member
	Local     Axes = "local"     // along and across the member
	Projected Axes = "projected" // qy per horizontal length, qx per vertical length
)

// MemberLoad acts on an element: at a point if At is set, else spread, or as a strain.
type MemberLoad struct {
	Element        int
	Axes           Axes
	At, Fx, Fy, Mz *algebra.Node
	Qx, Qy         [2]*algebra.Node // at From and at To
	PolyX, PolyY   *Polynomial      // in place of Qx or Qy, for an intensity that is written in x
	From, To       *algebra.Node    // nil for the element's ends
	DT, Misfit     *algebra.Node    // DT is the change of temperature on the member's axis
	Gradient       *Gradient
}

// Spread reports whether the load has a distributed part.
func (l MemberLoad) Spread() bool {
	return l.PolyX != nil || l.PolyY != nil || !(l.Qx[0].IsZero() && l.Qx[1].IsZero() && l.Qy[0].IsZero() && l.Qy[1].IsZero())
}

// Strength is the criterion that members are checked against.
type Strength struct {
	Yield, Safety *algebra.Node
	// Compression, if set, is the limit in compression. Yield is then that in tension alone.
	Compression *algebra.Node
	// Load and Size are the parameters whose greatest and least values can be asked for. They may be empty.
	Load, Size string
}

// Formula is a named expression.
type Formula struct {
	Name string
	Expr *algebra.Node
	Dim  units.Dim
	Text lang.Text
}

// Form is the form in which an answer is wanted.
type Form string

// The forms of answer. The empty Form takes either.
const (
	Symbolic Form = "symbolic"
	Numeric  Form = "numeric"
)

// Question asks for quantities, one answer box each.
type Question struct {
	Ask       []string
	Points    float64
	Form      Form
	Unit      *units.Unit // for the boxes of its dimension; nil to have one chosen
	Method    string      // empty for the default
	Tolerance float64     // a fraction; 0 for the exam's
	Text      lang.Text
	Work      float64 // the height of the room for working, in metres; 0 for none
	Choice    *Choice // set, in place of Ask, on a course question
	Hand      *Hand   // set, in place of Ask, on a question that a person marks
}

// Value returns the value of a parameter, or NaN if there is none of that name.
func (m *Model) Value(name string) float64 {
	for i := range m.Params {
		if m.Params[i].Name == name {
			return m.Params[i].Value
		}
	}
	return math.NaN()
}

// AllKnown reports whether every parameter has a value.
func (m *Model) AllKnown() bool {
	return !slices.ContainsFunc(m.Params, func(p Param) bool { return p.Unknown })
}

// Releasing returns m with one force as the choice of redundant, which makes it another blueprint.
func (m *Model) Releasing(force string) *Model {
	released := *m
	released.Redundants = []string{force}
	if m.Blueprint != "" {
		released.Blueprint += " releasing " + force
	}
	return &released
}

// With returns m with another value of one parameter.
func (m *Model) With(param string, value float64) *Model {
	changed := *m
	changed.Params = slices.Clone(m.Params)
	for i := range changed.Params {
		if p := &changed.Params[i]; p.Name == param {
			p.Value, p.Unknown = value, false
		}
	}
	return &changed
}

// Eval returns the value of a formula of the parameters, or of an element's A or I.
func (m *Model) Eval(n *algebra.Node) float64 { return n.Eval(m.symbol) }

// Position returns where a node of a plane structure is. Place serves for any.
func (m *Model) Position(node int) (x, y float64) {
	return m.Eval(m.Nodes[node].X), m.Eval(m.Nodes[node].Y)
}

// SupportAt returns the support of a node, or nil.
func (m *Model) SupportAt(node int) *Support {
	for i := range m.Supports {
		if m.Supports[i].Node == node {
			return &m.Supports[i]
		}
	}
	return nil
}

// Rotating reports for each node whether it has a rotation: whether a beam holds it rigidly.
func (m *Model) Rotating() []bool {
	rotates := make([]bool, len(m.Nodes))
	for _, e := range m.Elements {
		if e.Type == Bending {
			first, last := e.Ends()
			rotates[first] = rotates[first] || !e.Hinges[0]
			rotates[last] = rotates[last] || !e.Hinges[1]
		}
	}
	return rotates
}
