package statics

import (
	"hash/fnv"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// negligible is the size under which a cosine, or an arm over the truss's size, is zero.
	negligible = 1e-10
	// safePivot is the least such number that an equation may be divided by.
	safePivot = 1e-6
)

// Vector is a position, a direction or a force, as formulas. Z is nil or zero in the plane.
type Vector struct{ X, Y, Z *algebra.Node }

// Plus returns the sum.
func (v Vector) Plus(w Vector) Vector {
	return Vector{X: algebra.Add(v.X, w.X), Y: algebra.Add(v.Y, w.Y), Z: algebra.Add(v.Z, w.Z)}
}

func (v Vector) minus(w Vector) Vector {
	return Vector{X: algebra.Sub(v.X, w.X), Y: algebra.Sub(v.Y, w.Y), Z: algebra.Sub(v.Z, w.Z)}
}

func (v Vector) times(k *algebra.Node) Vector {
	return Vector{X: algebra.Mul(k, v.X), Y: algebra.Mul(k, v.Y), Z: algebra.Mul(k, v.Z)}
}

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) *algebra.Node {
	return algebra.Add(algebra.Mul(v.X, w.X), algebra.Mul(v.Y, w.Y), algebra.Mul(v.Z, w.Z))
}

// Cross returns the vector product, counter-clockwise.
func (v Vector) Cross(w Vector) *algebra.Node {
	return algebra.Sub(algebra.Mul(v.X, w.Y), algebra.Mul(v.Y, w.X))
}

// Product returns the whole vector product, of which Cross is the Z.
func (v Vector) Product(w Vector) Vector {
	return Vector{X: Vector{X: v.Y, Y: v.Z}.Cross(Vector{X: w.Y, Y: w.Z}), Y: Vector{X: v.Z, Y: v.X}.Cross(Vector{X: w.Z, Y: w.X}), Z: v.Cross(w)}
}

// layout is the geometry of a truss in floating point, for one set of parameter values.
// A plane truss lies in z = 0.
type layout struct {
	value      func(name string) float64
	positions  []r3.Vec
	directions []r3.Vec // of each force on its first node, of length 1
	size       float64
}

// shifted returns values near the given ones with no relation between them. What is zero
// for both sets is zero by construction, and so for every variant of the model.
func shifted(value func(string) float64) func(string) float64 {
	return func(name string) float64 {
		h := fnv.New32a()
		h.Write([]byte(name))
		shift := 0.002 + 0.01*math.Abs(math.Sin(float64(h.Sum32())))
		if v := value(name); v != 0 {
			return v * (1 - shift)
		}
		return shift
	}
}

func (t *Truss) lay(value func(string) float64) *layout {
	l := &layout{value: value}
	for n := range t.Model.Nodes {
		l.positions = append(l.positions, l.vector(t.position(n)))
		l.size = max(l.size, distance(l.positions[n], l.positions[0]))
	}
	for _, f := range t.Forces {
		l.directions = append(l.directions, unit(l.vector(f.along)))
	}
	return l
}

func (l *layout) vector(v Vector) r3.Vec {
	return r3.Vec{X: v.X.Eval(l.value), Y: v.Y.Eval(l.value), Z: v.Z.Eval(l.value)}
}

// unit returns the direction of a vector, or zero if it has none.
func unit(v r3.Vec) r3.Vec {
	if v == (r3.Vec{}) {
		return v
	}
	length := r3.Norm(v)
	return r3.Vec{X: v.X / length, Y: v.Y / length, Z: v.Z / length}
}

func distance(a, b r3.Vec) float64 { return r3.Norm(r3.Sub(a, b)) }

// sine returns that of the angle between two directions, without its sign.
func sine(a, b r3.Vec) float64 { return r3.Norm(r3.Cross(a, b)) }

// cross returns the vector product about z, for the sums that are taken in the plane.
func cross(a, b r3.Vec) float64 { return r3.Cross(a, b).Z }

// decide returns the outcome of a test of the geometry at the model's own values, and keeps it
// for plannedAlike. Every choice that a coincidence of the values could change goes through it.
func (t *Truss) decide(test func(*layout) bool) bool {
	outcome := test(t.actual)
	t.decisions = append(t.decisions, func(l *layout) bool { return test(l) == outcome })
	return outcome
}

// plannedAlike reports whether another variant would have been given the same plan of work.
func (t *Truss) plannedAlike(v *steps.Values) bool {
	l := t.lay(v.Model.Value)
	return !slices.ContainsFunc(t.decisions, func(same func(*layout) bool) bool { return !same(l) })
}

// signOf returns -1 for a formula that is negative, else 1.
func (t *Truss) signOf(n *algebra.Node) *algebra.Node {
	if t.decide(func(l *layout) bool { return n.Eval(l.value) < 0 }) {
		return algebra.Neg(one)
	}
	return one
}

// vanishes reports whether a measure of the geometry is zero by construction.
func (t *Truss) vanishes(measure func(*layout) float64) bool {
	return math.Abs(measure(t.actual)) < negligible && math.Abs(measure(t.nearby)) < negligible
}

// parallel reports whether two forces are parallel by construction.
func (t *Truss) parallel(a, b int) bool {
	return t.vanishes(func(l *layout) float64 { return sine(l.directions[a], l.directions[b]) })
}

// Vanishes reports whether a formula of the parameters is zero whatever their values.
func (t *Truss) Vanishes(n *algebra.Node) bool {
	return n.Eval(t.actual.value) == 0 && n.Eval(t.nearby.value) == 0
}
