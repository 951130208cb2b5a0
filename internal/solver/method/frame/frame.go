// Package frame is the statics of beams and frames. It is the method of equilibrium, and it gives
// every other hand method its load cases.
//
// A [Frame] lists the independent forces of a structure: its restraints, the axial force of each
// member, and the bending moment at each end of a beam that has no hinge. With as many of them as
// the nodes have equations, the structure is determinate; any more are redundants.
//
// An [Assembly] is the structure with some of those forces released, which means that their values
// are given. It falls into rigid bodies, held by links: reactions, two-force members, and the forces
// that pass through hinges. Any set of bodies is a free body, on which ΣFx = ΣFy = ΣM = 0. The plan
// (plan.go) picks, in floating point, free bodies and centres of moments that leave one unknown
// each. A [State] writes that plan into the graph for one set of loads (state.go), and is then cut
// for the internal forces (cut.go).
//
// In a model of kind beam nothing acts along x, so there is no ΣFx and a beam has no axial force.
package frame

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/solver/algebra"
)

// Frame is a model seen as nodes held by unknown forces.
type Frame struct {
	Model *model.Model
	// Forces lists the restraints, then the forces of each element in turn.
	Forces []Force

	geometry
	rotates []bool  // by node
	ends    [][]End // those at each node
	// asked lists the forces that are worked out whatever the plan, so that it costs nothing to use them.
	asked []int
}

// Role is what a Force is.
type Role int

// The roles.
const (
	Restraint Role = iota // what a support exerts in one direction
	Tension               // the axial force of an element at its first node
	Moment                // the bending moment at one end of a beam
)

// End is one end of an element: Side is 0 at its first node and 1 at its last.
type End struct{ Element, Side int }

// Force is an unknown of statics.
type Force struct {
	Role Role
	Node int
	End  // of a Tension or a Moment

	// A Restraint acts as the reaction of kind Kind does. It is a spring if it has a Stiffness,
	// and Settlement is the motion of its foot in its own direction.
	Kind                  *quantity.Kind
	Along                 Vector // unless it is a couple
	Stiffness, Settlement *algebra.Node
}

// Turns reports whether the force is a couple.
func (f Force) Turns() bool { return f.Role == Moment || f.Kind == quantity.Mz }

// New returns the frame of m, or the reason why m is not one.
func New(m *model.Model) (*Frame, error) {
	if m.Kind != model.Beam && m.Kind != model.Frame {
		return nil, lang.M("frame.not_frame")
	}
	f := &Frame{Model: m, geometry: newGeometry(m), rotates: m.Rotating(), ends: make([][]End, len(m.Nodes))}
	for _, s := range m.Supports {
		f.Forces = append(f.Forces, f.restraints(s)...)
	}
	for i, e := range m.Elements {
		if !f.Plane() && e.Type != model.Bending && !f.Vanishes(m.Span(i, model.AlongX)) {
			return nil, lang.M("frame.not_upright", e.ID)
		}
		if e.Type != model.Bending || f.Plane() {
			f.Forces = append(f.Forces, Force{Role: Tension, Node: e.Nodes[0], End: End{i, 0}})
		}
		for side, node := range e.Nodes {
			f.ends[node] = append(f.ends[node], End{i, side})
			if f.Holds(End{i, side}) {
				f.Forces = append(f.Forces, Force{Role: Moment, Node: node, End: End{i, side}})
			}
		}
	}
	if !f.Stands(nil) {
		return nil, lang.M("statics.mechanism")
	}
	return f, nil
}

// Plane reports whether forces act along x as well as y.
func (f *Frame) Plane() bool { return f.Model.Kind == model.Frame }

// Bends reports whether an element is a beam.
func (f *Frame) Bends(element int) bool { return f.Model.Elements[element].Type == model.Bending }

// Holds reports whether an end is that of a beam with no hinge there.
func (f *Frame) Holds(end End) bool {
	return f.Bends(end.Element) && !f.Model.Elements[end.Element].Hinges[end.Side]
}

// NodeAt returns the node of an end.
func (f *Frame) NodeAt(end End) int { return f.Model.Elements[end.Element].Nodes[end.Side] }

// Ends returns the ends that meet at a node.
func (f *Frame) Ends(node int) []End { return f.ends[node] }

// Rotates reports whether a node has a rotation.
func (f *Frame) Rotates(node int) bool { return f.rotates[node] }

// Where returns the index of each force that passes a test.
func (f *Frame) Where(test func(Force) bool) (forces []int) {
	for i, force := range f.Forces {
		if test(force) {
			forces = append(forces, i)
		}
	}
	return forces
}

// Index returns that of the tension or the moment at an end, or -1.
func (f *Frame) Index(role Role, end End) int {
	return slices.IndexFunc(f.Forces, func(force Force) bool { return force.Role == role && force.End == end })
}

// Restraints returns the forces of the support at a node.
func (f *Frame) Restraints(node int) []int {
	return f.Where(func(force Force) bool { return force.Role == Restraint && force.Node == node })
}

// Clamped reports whether a support resists the rotation of a node.
func (f *Frame) Clamped(node int) bool {
	return slices.ContainsFunc(f.Restraints(node), func(i int) bool { return f.Forces[i].Turns() })
}

// Slope returns the direction that a roller or a guide runs in, and the normal to it.
func (f *Frame) Slope(s model.Support) (tangent, normal Vector) {
	tangent = f.heading(algebra.Add(s.Angle))
	return tangent, tangent.Normal()
}

// restraints returns the unknowns of a support.
func (f *Frame) restraints(s model.Support) (forces []Force) {
	moves := slices.Clone(f.Model.Kind.Translations())
	if f.rotates[s.Node] {
		moves = append(moves, model.AboutZ)
	}
	_, normal := f.Slope(s)
	for _, r := range member.Restraints(s, moves, normal.X, normal.Y, func(k *node) bool { return f.Sign(k) != 0 }) {
		forces = append(forces, Force{Role: Restraint, Node: s.Node, Kind: r.Kind, Along: Vector{r.X, r.Y}, Stiffness: r.Stiffness, Settlement: r.Settlement})
	}
	return forces
}

// Degree returns the degree of static indeterminacy of a stable structure.
func (f *Frame) Degree() int { return len(f.Forces) - f.equationCount() }

func (f *Frame) equationCount() (count int) {
	for _, rotates := range f.rotates {
		count += len(f.Model.Kind.Translations())
		if rotates {
			count++
		}
	}
	return count
}

// Short names keep the formulas readable.
type node = algebra.Node

var (
	zero, one     = algebra.Int(0), algebra.Int(1)
	add, mul      = algebra.Add, algebra.Mul
	sub, div, neg = algebra.Sub, algebra.Div, algebra.Neg
)

// signed returns a formula with a sign, which is -1, 0 or 1.
func signed(sign int, formula *node) *node {
	if sign < 0 {
		return neg(formula)
	}
	return mul(algebra.Int(sign), formula)
}
