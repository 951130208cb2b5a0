package frame

import (
	"hash/fnv"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

const (
	// negligible is the size under which a cosine, or an arm over the structure's size, is zero.
	negligible = 1e-10
	// safePivot is the least such number that an equation may be divided by.
	safePivot = 1e-7
)

// Vector is a position, a direction or a force, as formulas.
type Vector struct{ X, Y *algebra.Node }

// The axes.
var Right, Up = Vector{one, zero}, Vector{zero, one}

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{add(v.X, w.X), add(v.Y, w.Y)} }

// Minus returns v - w.
func (v Vector) Minus(w Vector) Vector { return Vector{sub(v.X, w.X), sub(v.Y, w.Y)} }

// Times returns k·v.
func (v Vector) Times(k *algebra.Node) Vector { return Vector{mul(k, v.X), mul(k, v.Y)} }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) *algebra.Node { return add(mul(v.X, w.X), mul(v.Y, w.Y)) }

// Cross returns the vector product, counter-clockwise.
func (v Vector) Cross(w Vector) *algebra.Node { return sub(mul(v.X, w.Y), mul(v.Y, w.X)) }

// Normal returns v turned a quarter turn counter-clockwise.
func (v Vector) Normal() Vector { return Vector{neg(v.Y), v.X} }

// Inclined reports whether v is written along neither axis.
func (v Vector) Inclined() bool { return !v.X.IsZero() && !v.Y.IsZero() }

// Place is a node or, if At is set, the point of an element at that distance from its first node.
type Place struct {
	Node, Element int
	At            *algebra.Node
}

// layout is the geometry in floating point, for one set of parameter values.
type layout struct {
	value func(name string) float64
	nodes []r2.Vec
	size  float64
}

func lay(m *model.Model, value func(string) float64) *layout {
	l := &layout{value: value}
	for _, n := range m.Nodes {
		l.nodes = append(l.nodes, l.vector(Vector{n.X, n.Y}))
		l.size = max(l.size, r2.Norm(r2.Sub(l.nodes[len(l.nodes)-1], l.nodes[0])))
	}
	return l
}

func (l *layout) vector(v Vector) r2.Vec { return r2.Vec{X: v.X.Eval(l.value), Y: v.Y.Eval(l.value)} }

// geometry takes the decisions that rest on the shape of a structure. What is zero both for the
// actual values and for unrelated ones nearby is zero by construction, and so in every variant.
// Whatever a coincidence of the values could change goes through decide.
type geometry struct {
	model          *model.Model
	actual, nearby *layout
	decisions      []func(*layout) bool
	axes           []member.Axis
}

func newGeometry(m *model.Model) geometry {
	shifted := func(name string) float64 {
		h := fnv.New32a()
		h.Write([]byte(name))
		shift := 0.002 + 0.01*math.Abs(math.Sin(float64(h.Sum32())))
		if v := m.Value(name); v != 0 {
			return v * (1 - shift)
		}
		return shift
	}
	g := geometry{model: m, actual: lay(m, m.Value), nearby: lay(m, shifted)}
	for i := range m.Elements {
		g.axes = append(g.axes, g.axisOf(i))
	}
	return g
}

// axisOf writes the axis of a level or upright member without a square root.
func (g *geometry) axisOf(element int) member.Axis {
	m := g.model
	dx, dy := m.Span(element, model.AlongX), m.Span(element, model.AlongY)
	forward := func(run *node) int { return g.Sign(run) | 1 } // a spring may have no length
	switch {
	case m.Kind == model.Beam && m.Elements[element].Type != model.Bending, g.Vanishes(dx):
		sign := forward(dy)
		return member.Axis{Length: signed(sign, dy), Cos: zero, Sin: signed(sign, one)}
	case g.Vanishes(dy):
		sign := forward(dx)
		return member.Axis{Length: signed(sign, dx), Cos: signed(sign, one), Sin: zero}
	}
	return member.AxisOf(m, element)
}

// Axis returns that of an element, over the parameters.
func (g *geometry) Axis(element int) member.Axis { return g.axes[element] }

// Tangent returns the direction of an element.
func (g *geometry) Tangent(element int) Vector {
	return Vector{g.axes[element].Cos, g.axes[element].Sin}
}

// heading returns the direction at an angle, which is exactly an axis if it can be.
func (g *geometry) heading(angle *node) Vector {
	v := Vector{algebra.Call("cos", angle), algebra.Call("sin", angle)}
	switch {
	case g.Vanishes(v.Y):
		return Vector{signed(g.Sign(v.X), one), zero}
	case g.Vanishes(v.X):
		return Vector{zero, signed(g.Sign(v.Y), one)}
	}
	return v
}

// Position returns where a place is.
func (g *geometry) Position(p Place) Vector {
	if p.At != nil {
		return g.Position(Place{Node: g.model.Elements[p.Element].Nodes[0]}).Plus(g.Tangent(p.Element).Times(p.At))
	}
	return Vector{add(g.model.Nodes[p.Node].X), add(g.model.Nodes[p.Node].Y)}
}

func (g *geometry) decide(test func(*layout) bool) bool {
	outcome := test(g.actual)
	g.decisions = append(g.decisions, func(l *layout) bool { return test(l) == outcome })
	return outcome
}

// decidedAlike reports whether another variant would have led to the same decisions.
func (g *geometry) decidedAlike(v *steps.Values) bool {
	l := lay(g.model, v.Model.Value)
	return !slices.ContainsFunc(g.decisions, func(same func(*layout) bool) bool { return !same(l) })
}

// Sign returns that of a formula of the parameters: -1, 0 or 1.
func (g *geometry) Sign(formula *algebra.Node) int {
	switch {
	case formula.IsZero():
		return 0
	case g.decide(func(l *layout) bool { return formula.Eval(l.value) > 0 }):
		return 1
	case g.decide(func(l *layout) bool { return formula.Eval(l.value) < 0 }):
		return -1
	}
	return 0
}

// vanishes reports whether a pure number is zero by construction.
func (g *geometry) vanishes(measure func(*layout) float64) bool {
	return math.Abs(measure(g.actual)) < negligible && math.Abs(measure(g.nearby)) < negligible
}

// Vanishes reports whether a formula of the parameters is zero whatever their values.
func (g *geometry) Vanishes(formula *algebra.Node) bool {
	return formula.Eval(g.actual.value) == 0 && formula.Eval(g.nearby.value) == 0
}

// Negligible reports whether a coefficient is no more than round-off, in this variant.
func (g *geometry) Negligible(formula *algebra.Node) bool {
	return formula.IsZero() || g.decide(func(l *layout) bool { return math.Abs(formula.Eval(l.value)) < negligible })
}

// Same reports whether two formulas of the parameters are equal whatever their values.
func (g *geometry) Same(a, b *algebra.Node) bool { return g.Vanishes(sub(a, b)) }
