package member

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// Signs gives the sign of a formula for the variant at hand. A *steps.Graph is one, and records
// each answer as a condition on the variants that it serves.
type Signs interface {
	Sign(formula *algebra.Node) int
}

// compare orders two places. A formula is equal to itself on no condition.
func compare(signs Signs, a, b *algebra.Node) int {
	if a == b {
		return 0
	}
	return signs.Sign(algebra.Sub(a, b))
}

// Axis is a member's length, and the cosine and sine of the angle from global x to local x.
// A method may fill it with its own quantities, so that an error in them is carried.
type Axis struct{ Length, Cos, Sin *algebra.Node }

// AxisOf returns the axis of an element, over the parameters.
func AxisOf(m *model.Model, element int) Axis {
	dx, dy := m.Span(element, model.AlongX), m.Span(element, model.AlongY)
	length := m.Length(element)
	return Axis{length, algebra.Div(dx, length), algebra.Div(dy, length)}
}

// resolve takes a force or an intensity from the given axes to the member's.
func (a Axis) resolve(axes model.Axes, x, y *algebra.Node) (along, across *algebra.Node) {
	if axes == model.Local {
		return algebra.Add(x), algebra.Add(y)
	}
	return algebra.Add(algebra.Mul(x, a.Cos), algebra.Mul(y, a.Sin)), algebra.Sub(algebra.Mul(y, a.Cos), algebra.Mul(x, a.Sin))
}

// PointLoad is a force and a couple at a distance from the first node, in the member's axes.
type PointLoad struct{ At, Along, Across, Couple *algebra.Node }

// SpreadLoad acts between two distances from the first node. Its intensities are per length of
// member, in the member's axes, and their x is measured from the first node too.
type SpreadLoad struct {
	From, To      *algebra.Node
	Along, Across Poly
}

// Uniform reports whether the load is written with one intensity throughout.
func (l SpreadLoad) Uniform() bool { return l.Along.Degree() < 1 && l.Across.Degree() < 1 }

// Loads are the forces on a member of some length.
type Loads struct {
	Length  *algebra.Node
	Points  []PointLoad
	Spreads []SpreadLoad
}

// LoadsOn returns the model's loads on an element, less any that is spread over no length.
func LoadsOn(signs Signs, m *model.Model, element int, axis Axis) Loads {
	loads := Loads{Length: axis.Length}
	for _, l := range m.MemberLoads {
		if l.Element != element {
			continue
		}
		if l.At != nil {
			along, across := axis.resolve(l.Axes, l.Fx, l.Fy)
			loads.Points = append(loads.Points, PointLoad{l.At, along, across, algebra.Add(l.Mz)})
		}
		if !l.Spread() {
			continue
		}
		if spread := axis.spread(l); compare(signs, spread.To, spread.From) > 0 {
			loads.Spreads = append(loads.Spreads, spread)
		}
	}
	return loads
}

func (a Axis) spread(l model.MemberLoad) SpreadLoad {
	from, to := algebra.Add(l.From), a.Length
	if l.To != nil {
		to = l.To
	}
	resolve := func(x, y *algebra.Node) (along, across *algebra.Node) {
		if l.Axes == model.Projected { // a length ds of member spans |sin|·ds of height and |cos|·ds of width
			x, y = algebra.Mul(x, algebra.Call("abs", a.Sin)), algebra.Mul(y, algebra.Call("abs", a.Cos))
		}
		return a.resolve(l.Axes, x, y)
	}
	var along, across [2]*algebra.Node
	for end := range 2 {
		along[end], across[end] = resolve(l.Qx[end], l.Qy[end])
	}
	line := func(q [2]*algebra.Node) Poly {
		if q[0].String() == q[1].String() {
			return Poly{q[0]}
		}
		slope := algebra.Div(algebra.Sub(q[1], q[0]), algebra.Sub(to, from))
		return Poly{algebra.Sub(q[0], algebra.Mul(slope, from)), slope}
	}
	load := SpreadLoad{from, to, line(along), line(across)}
	x, y := termsOf(l.PolyX), termsOf(l.PolyY)
	if n := max(len(x), len(y)); n > 0 {
		along, across := make(Poly, n), make(Poly, n)
		for power := range n {
			along[power], across[power] = resolve(x.Coefficient(power), y.Coefficient(power))
		}
		load.Along, load.Across = load.Along.Plus(along), load.Across.Plus(across)
	}
	return load
}

func termsOf(p *model.Polynomial) Poly {
	if p == nil {
		return nil
	}
	return p.Terms
}

// FreeExtension returns how much an element of some length grows under no force: α·ΔT·L, plus
// its misfit.
func FreeExtension(m *model.Model, element int, length *algebra.Node) *algebra.Node {
	total := zero
	for _, l := range m.MemberLoads {
		if l.Element == element {
			total = algebra.Add(total, algebra.Mul(m.Elements[element].Expansion, l.DT, length), l.Misfit)
		}
	}
	return total
}

// FreeCurvature returns the v″ that an element takes under no force: α·(bottom - top)/depth. Like a
// positive moment, a warmer bottom makes it sag.
func FreeCurvature(m *model.Model, element int) *algebra.Node {
	total, e := zero, m.Elements[element]
	for _, l := range m.MemberLoads {
		if l.Element == element && l.Gradient != nil {
			total = algebra.Add(total, algebra.Div(algebra.Mul(e.Expansion, algebra.Sub(l.Gradient.Bottom, l.Gradient.Top)), e.Depth))
		}
	}
	return total
}

// Empty reports whether there is no load.
func (l Loads) Empty() bool { return len(l.Points)+len(l.Spreads) == 0 }

// With returns the loads with further ones before them, such as the forces on the first end.
func (l Loads) With(points ...PointLoad) Loads {
	l.Points = slices.Concat(points, l.Points)
	return l
}

// Axial returns only what acts along the member, so that no other load starts a stretch.
func (l Loads) Axial() Loads {
	axial := Loads{Length: l.Length}
	for _, p := range l.Points {
		if !p.Along.IsZero() {
			axial.Points = append(axial.Points, PointLoad{At: p.At, Along: p.Along})
		}
	}
	for _, s := range l.Spreads {
		if s.Along.Degree() >= 0 {
			axial.Spreads = append(axial.Spreads, SpreadLoad{From: s.From, To: s.To, Along: s.Along})
		}
	}
	return axial
}

// WorkAlong returns the work of the loads through a displacement u(x) along the member:
// Σ px·u(a) + ∫ qx·u dx. For a shape function, that is an equivalent nodal load.
func (l Loads) WorkAlong(u Poly) *algebra.Node {
	var terms []*algebra.Node
	for _, p := range l.Points {
		terms = append(terms, algebra.Mul(p.Along, u.At(p.At)))
	}
	for _, s := range l.Spreads {
		terms = append(terms, s.Along.Times(u).Integral(s.From, s.To))
	}
	return algebra.Add(terms...)
}

// WorkAcross returns the work of the loads through a deflection v(x):
// Σ (py·v(a) + m·v'(a)) + ∫ qy·v dx.
func (l Loads) WorkAcross(v Poly) *algebra.Node {
	var terms []*algebra.Node
	for _, p := range l.Points {
		terms = append(terms, algebra.Mul(p.Across, v.At(p.At)), algebra.Mul(p.Couple, v.Derivative().At(p.At)))
	}
	for _, s := range l.Spreads {
		terms = append(terms, s.Across.Times(v).Integral(s.From, s.To))
	}
	return algebra.Add(terms...)
}

// Resultant returns the force and couple at the first node that are equivalent to the loads.
// They are the work done in each rigid motion: u = 1, v = 1, and the turn v = x.
func (l Loads) Resultant() PointLoad {
	return PointLoad{zero, l.WorkAlong(Poly{one}), l.WorkAcross(Poly{one}), l.WorkAcross(Poly{nil, one})}
}
