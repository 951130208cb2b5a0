// Package quantity is the one table of what can be asked of a structure.
//
// A [Kind] is a row of the table: "uy" belongs to a node, is a displacement, is printed v, and so
// on. A [Name] is a kind with the thing that it belongs to, such as "uy.2". Names are text in
// files and in formulas; [Parse] turns one into a value, and no other package takes one apart.
//
// A new quantity is a row in table.go, a formula in the method that yields it, and a check in
// package crosscheck unless the row says why there is none.
package quantity

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/units"
)

// Kind is a kind of quantity. Kinds are compared by address.
type Kind struct {
	Name  string // as it starts a name, such as "uy"
	Owner Owner
	Role  Role

	Measure Measure
	Dim     units.Dim // that of Measure, unless Measure is Other
	Layout  Layout
	Axis    Axis

	Symbol lang.Math // # stands for the id
	// Title and Plural are keys of the catalogue. Title takes the id, and is "quantity." + Name
	// unless it is set. Plural takes a list of symbols, and is empty where each is worded alone.
	Title, Plural string
	// TitleInSpace stands for Title in a space truss, where x need not be horizontal nor y vertical.
	TitleInSpace string
	// States is what a sheet must say for the question to have one answer.
	States Convention
	// Definition is the key of the sentence that a sheet adds where courses differ on the meaning.
	Definition string

	// Mirrors says that a symmetric structure has the same magnitude on both sides.
	Mirrors    bool
	Prominence Prominence
	// OnRequest says that a method yields it only if it is asked for by name.
	OnRequest bool
	// Effect is the force that a kind whose role is Moving is about.
	Effect *Effect

	// Unchecked is the reason why the floating-point solver does not check the kind. It is empty
	// for a kind that it checks.
	Unchecked string

	// Unit and Range are for the keys of an oscillator, which may be given as well as asked.
	// Unit is in plain syntax; it tells rad/s from Hz, and an angle ("rad") from a ratio ("").
	Unit  string
	Range Range
}

// Owner is what a quantity belongs to, and so what the id in its name stands for.
type Owner uint8

// The owners.
const (
	Structure  Owner = iota // the whole of it: the name has no id
	Node                    // uy.2
	Element                 // N.3
	Point                   // M@D
	Section                 // I.S
	Redundant               // by their numbers: X.1, delta.1.2
	LoadState               // a force under other loads than the real ones; see Name.Force
	Mode                    // of vibration, by its number from the lowest: omega.1
	Question                // by its number: question.3
	Oscillator              // a key of the [oscillator] table: the name has no id
)

// Role is the part that a quantity plays in a solution.
type Role uint8

// The roles.
const (
	Auxiliary   Role = iota // none of the others
	Counting                // of freedoms and redundants
	Geometry                // of a member
	System                  // a matrix or a load vector of the stiffness method
	Translation             // of a node
	Turn                    // of a node
	Reaction
	MemberForce // the axial force, or the stress that it gives
	Extreme     // the greatest or least of an internal force, or its place
	Strength
	InternalForce // N, V or M at a point, along a member or in a diagram
	Deflection    // the motion of a point, or along a member
	Property      // of a cross-section
	SectionStress // at a fibre or a level of a cross-section
	Buckling
	Vibration // of lumped masses
	Moving    // an influence line, or an extreme under moving loads
)

// Layout is how many values a quantity has.
type Layout uint8

// The layouts.
const (
	Scalar Layout = iota
	Vector
	Matrix
	Set    // any number of names among several
	Size   // that of a square matrix: a count n, written n×n
	Choice // one name among several
	// Function is a formula in x for each stretch of a member, and Diagram a value at each key point
	// of the structure. Each of these has a box, and a name with a Part.
	Function
	Diagram
)

// Axis is the direction in which a quantity is positive. Students may state a sign in words
// that fit it: "downward", "clockwise", "compression".
type Axis uint8

// The axes.
const (
	NoAxis Axis = iota
	AlongX
	AlongY
	AlongZ
	AboutZ
	AlongSlope  // of a sliding support
	AcrossSlope // of a sliding support
	AlongMember // tension is positive
)

// Convention is a set of choices on which the value of a quantity depends.
type Convention uint16

// The conventions.
const (
	MemberSense Convention = 1 << iota // which of a member's nodes is its first
	LocalAxes                          // components are along and across the member
	BendingSign                        // which side a positive moment stretches
	Origin                             // where x is measured from
	FirstEnd                           // the value is taken there, if it varies along the member
	Settlements                        // the loads that stand for them are included
	ShearSign                          // which way a positive shear force turns a slice
)

// Prominence says where a quantity appears when nobody asks for it.
type Prominence uint8

// The prominences.
const (
	EndResult Prominence = iota // in the list of main results, and at the end of a correction
	Listed                      // only in the list
	Working                     // in neither: it is on the way to other results
)

// Range is the set of values that a quantity of an oscillator can take.
type Range uint8

// The ranges.
const (
	Positive Range = iota
	NotNegative
	AnySign
)

// Holds reports whether x is in the range.
func (r Range) Holds(x float64) bool {
	return x > 0 || x == 0 && r != Positive || x < 0 && r == AnySign
}

// Moves reports whether the kind is a translation or a rotation of a node.
func (k *Kind) Moves() bool { return k.Role == Translation || k.Role == Turn }

// spelling tells "U", the energy of the structure, from "U.3", that of an element.
type spelling struct {
	name string
	mark string // what stands between the name and the id, if there is one
}

func (k *Kind) mark() string {
	switch k.Owner {
	case Structure, Oscillator:
		return ""
	case Point:
		return "@"
	}
	return "."
}

var (
	declared   []*Kind
	bySpelling = map[spelling]*Kind{}
)

// declare adds a row to the table.
func declare(k Kind) *Kind {
	if k.Measure != Other {
		k.Dim = k.Measure.Dim()
	}
	if k.Title == "" {
		k.Title = "quantity." + k.Name
	}
	declared = append(declared, &k)
	if k.Owner != Oscillator && k.Owner != LoadState {
		bySpelling[spelling{k.Name, k.mark()}] = &k
	}
	return &k
}

// Kinds returns the whole table, which the caller must not change.
func Kinds() []*Kind { return declared }
