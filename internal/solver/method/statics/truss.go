// Package statics solves trusses and axial models by equilibrium alone: the method of joints
// and the method of sections. It also gives the energy methods their load cases.
//
// Each node is in equilibrium under its loads P, its reactions R, and the tension N of each bar,
// which pulls it along the unit vector e towards the bar's other end: Σ N·e + R + P = 0. With b bars,
// r restraints and n nodes in d dimensions, a stable truss has b + r - d·n redundants. Joints takes
// these equations node by node. Sections sums them over one side of a cut, as a projection or as
// moments, chosen to leave one unknown.
//
// In space the sums are those of space.go, and there are no sections.
//
// The order of the work is planned in floating point (plan.go), then written into the graph as
// formulas (solve.go) and worded (explain.go). A bar's force is its tension at its first node;
// a load along a bar is therefore counted with the last.
package statics

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/solver/algebra"
)

// Truss is a model seen as joints held by unknown forces.
type Truss struct {
	Model *model.Model
	// Forces lists those of the elements, in their order, then the reactions.
	Forces []Force

	axes           int // the number of directions in which a node moves
	actual, nearby *layout
	decisions      []func(*layout) bool // see decide
	pivots         map[pivot]bool       // those decided safe, or not
	parallels      map[[2]int]bool      // pairs of forces, likewise
	neighbours     [][]int
	whole          *body
	joints         []*body
	parts          map[int][]*body // by the widest cut; see sections
}

// Force is an unknown of statics: the tension of an element, or one restraint of a support.
type Force struct {
	What quantity.Name // such as N.3 or Ry.1
	Node int           // the support's, or the element's first
	// Stiffness is that of an elastic restraint, and Settlement the motion of a restraint's
	// foot in its own direction.
	Stiffness, Settlement *algebra.Node

	far   int    // the element's last node, or -1
	along Vector // its direction on Node, of length 1 for a reaction
}

// IsBar reports whether f is the force of an element, which may be a spring.
func (f Force) IsBar() bool { return f.far >= 0 }

var (
	zero, one = algebra.Int(0), algebra.Int(1)
	// Right and Up are the axes of a plane.
	Right, Up = Vector{X: one, Y: zero, Z: zero}, Vector{X: zero, Y: one, Z: zero}
	// Axes holds the unit vector of each model.Direction that is a translation.
	Axes = [...]Vector{Right, Up, {X: zero, Y: zero, Z: one}}
)

// New returns the truss of m, or the reason why m is not one.
func New(m *model.Model) (*Truss, error) {
	if !m.Kind.IsTruss() && m.Kind != model.Axial {
		return nil, lang.M("statics.not_truss")
	}
	t := &Truss{pivots: map[pivot]bool{}, parallels: map[[2]int]bool{}, Model: m, axes: len(m.Kind.Translations()), neighbours: make([][]int, len(m.Nodes)), parts: map[int][]*body{}}
	t.actual, t.nearby = t.lay(m.Value), t.lay(shifted(m.Value))
	for _, e := range m.Elements {
		if e.Type != model.Bar && e.Type != model.Spring {
			return nil, lang.M("statics.not_bar", e.ID)
		}
		first, last := e.Ends()
		along := t.position(last).minus(t.position(first))
		if t.axes == 1 {
			along = Right.times(t.signOf(along.X))
		}
		t.Forces = append(t.Forces, Force{What: quantity.N.Of(e.ID), Node: first, far: last, along: along})
		t.neighbours[first], t.neighbours[last] = append(t.neighbours[first], last), append(t.neighbours[last], first)
	}
	for _, s := range m.Supports {
		t.Forces = append(t.Forces, t.restraints(s)...)
	}
	t.actual, t.nearby = t.lay(t.actual.value), t.lay(t.nearby.value)
	if !t.Stands(nil) {
		return nil, lang.M("statics.mechanism")
	}
	all := make([]int, len(m.Nodes))
	for n := range all {
		all[n] = n
		t.joints = append(t.joints, t.isolate([]int{n}))
	}
	t.whole = t.isolate(all)
	return t, nil
}

// signOf returns -1 for a negative number, else 1.
func signOf(x float64) *algebra.Node {
	if x < 0 {
		return algebra.Neg(one)
	}
	return one
}

// Degree returns the degree of static indeterminacy.
func (t *Truss) Degree() int { return len(t.Forces) - t.equationCount() }

// Plane reports whether the nodes move along y as well as x, and not along z.
func (t *Truss) Plane() bool { return t.axes == 2 }

// InSpace reports whether the nodes move along all three axes.
func (t *Truss) InSpace() bool { return t.axes == 3 }

// Find returns the index of the force of that name, or -1.
func (t *Truss) Find(name quantity.Name) int {
	return slices.IndexFunc(t.Forces, func(f Force) bool { return f.What == name })
}

// Held reports whether a support holds a node rigidly along one of the Axes, and where.
func (t *Truss) Held(node int, axis Vector) (settlement *algebra.Node, held bool) {
	for _, f := range t.Forces {
		if !f.IsBar() && f.Node == node && f.Stiffness == nil && f.along == axis {
			return f.Settlement, true
		}
	}
	return nil, false
}

func (t *Truss) position(node int) Vector {
	return t.flat(Vector{X: t.Model.Nodes[node].X, Y: t.Model.Nodes[node].Y, Z: t.Model.Nodes[node].Z})
}

// flat drops the y of a vector in an axial model.
func (t *Truss) flat(v Vector) Vector {
	if t.axes == 1 {
		v.Y = zero
	}
	return v
}

// Slope returns the direction that a roller runs in, and the normal to it.
func (t *Truss) Slope(s model.Support) (tangent, normal Vector) {
	tangent = Right
	if !s.Angle.IsZero() {
		tangent = Vector{X: algebra.Call("cos", s.Angle), Y: algebra.Call("sin", s.Angle)}
	}
	switch {
	case t.Vanishes(tangent.Y):
		tangent = Right.times(t.signOf(tangent.X))
	case t.Vanishes(tangent.X):
		tangent = Up.times(t.signOf(tangent.Y))
	}
	return tangent, Vector{X: algebra.Neg(tangent.Y), Y: tangent.X}
}

// restraints returns the unknowns of a support. They are its reactions Rx, Ry, Rz or Rn, unless
// they overlap, as a spring does with an inclined roller: each then has a name of its own.
func (t *Truss) restraints(s model.Support) []Force {
	var forces []Force
	_, normal := t.Slope(s)
	resists := func(k *algebra.Node) bool { return t.decide(func(l *layout) bool { return k.Eval(l.value) != 0 }) }
	for _, r := range member.Restraints(s, t.Model.Kind.Translations(), normal.X, normal.Y, resists) {
		what := r.Kind.Of(t.Model.Nodes[s.Node].ID)
		forces = append(forces, Force{What: what, Node: s.Node, far: -1, along: Vector{X: r.X, Y: r.Y, Z: r.Z}, Stiffness: r.Stiffness, Settlement: r.Settlement})
	}
	overlap := len(forces) > max(2, t.axes) || len(forces) == 2 && (forces[0].What.Kind == quantity.Rn || forces[0].What == forces[1].What)
	for i, f := range forces {
		if overlap && f.Stiffness != nil {
			forces[i].What.Kind = springPart[f.What.Kind]
		} else if overlap {
			forces[i].What.Kind = rigidPart[f.What.Kind]
		}
	}
	return forces
}

// The parts of each reaction, where restraints overlap.
var (
	rigidPart  = map[*quantity.Kind]*quantity.Kind{quantity.Rx: quantity.RigidX, quantity.Ry: quantity.RigidY, quantity.Rn: quantity.RigidN}
	springPart = map[*quantity.Kind]*quantity.Kind{quantity.Rx: quantity.SpringX, quantity.Ry: quantity.SpringY}
)

// Applies returns the reason why statics alone cannot solve m, or nil.
func Applies(m *model.Model) error {
	t, err := New(m)
	if err == nil && t.Degree() > 0 {
		bars := len(m.Elements)
		return lang.M("statics.indeterminate", t.Degree(), len(t.Forces), bars, len(t.Forces)-bars, t.equationCount())
	}
	return err
}
