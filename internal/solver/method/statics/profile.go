package statics

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// polynomial holds the coefficients of the powers of x, the lowest first.
type polynomial []*algebra.Node

func (p polynomial) plus(q polynomial) polynomial {
	sum := make(polynomial, max(len(p), len(q)))
	copy(sum, p)
	for i, c := range q {
		sum[i] = algebra.Add(sum[i], c)
	}
	return sum
}

func (p polynomial) times(q polynomial) polynomial {
	product := make(polynomial, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = algebra.Add(product[i+j], algebra.Mul(a, b))
		}
	}
	return product
}

func (p polynomial) at(x *algebra.Node) *algebra.Node {
	terms := make([]*algebra.Node, len(p))
	for i, c := range p {
		terms[i] = algebra.Mul(c, algebra.Pow(x, i))
	}
	return algebra.Add(terms...)
}

func (p polynomial) integral(from, to *algebra.Node) *algebra.Node {
	primitive := polynomial{zero}
	for i, c := range p {
		primitive = append(primitive, algebra.Div(c, algebra.Int(i+1)))
	}
	return algebra.Sub(primitive.at(to), primitive.at(from))
}

// reach returns the vector from an element's first node to its last, and its length.
func reach(m *model.Model, element int) (Vector, *algebra.Node) {
	first, last := m.Elements[element].Ends()
	d := Vector{m.Nodes[last].X, m.Nodes[last].Y}.minus(Vector{m.Nodes[first].X, m.Nodes[first].Y})
	if m.Kind == model.Axial {
		return Vector{d.X, zero}, algebra.Call("abs", d.X)
	}
	return d, algebra.Call("sqrt", d.Dot(d))
}

// inBarAxes returns a member load along its element, as X, and across it, as Y.
func inBarAxes(m *model.Model, l model.MemberLoad) (point Vector, spread [2]Vector) {
	d, length := reach(m, l.Element)
	axis := Vector{algebra.Div(d.X, length), algebra.Div(d.Y, length)}
	local := func(v Vector) Vector {
		if l.Axes == model.Local {
			return Vector{algebra.Add(v.X), algebra.Add(v.Y)}
		}
		return Vector{axis.Dot(v), axis.Cross(v)}
	}
	for i := range spread {
		q := Vector{l.Qx[i], l.Qy[i]}
		if l.Axes == model.Projected {
			q = Vector{algebra.Mul(q.X, algebra.Call("abs", axis.Y)), algebra.Mul(q.Y, algebra.Call("abs", axis.X))}
		}
		spread[i] = local(q)
	}
	return local(Vector{l.Fx, l.Fy}), spread
}

// stretchOf returns where a distributed load starts and ends on an element of some length.
func stretchOf(l model.MemberLoad, length *algebra.Node) (from, to *algebra.Node) {
	if l.To == nil {
		return algebra.Add(l.From), length
	}
	return algebra.Add(l.From), l.To
}

// piece is a stretch of a bar over which its force is that at the first node plus change(x).
type piece struct {
	from, to *algebra.Node
	change   polynomial
}

// profile follows the axial force along an element, and returns the total of the loads along
// it. There are no pieces if the force is constant.
func profile(g *steps.Graph, element int) (pieces []piece, total *algebra.Node) {
	_, length := reach(g.Model, element)
	// From each place on, the force changes by a further polynomial.
	var changes []piece
	for _, l := range g.Model.MemberLoads {
		if l.Element != element {
			continue
		}
		force, spread := inBarAxes(g.Model, l)
		point, q := force.X, [2]*algebra.Node{spread[0].X, spread[1].X}
		if l.At != nil && !point.IsZero() {
			changes = append(changes, piece{from: l.At, change: polynomial{algebra.Neg(point)}})
			total = algebra.Add(total, point)
		}
		from, to := stretchOf(l, length)
		if q[0].IsZero() && q[1].IsZero() || g.Sign(algebra.Sub(to, from)) <= 0 {
			continue
		}
		rise := algebra.Sub(q[1], q[0])
		if q[0] != nil && q[1] != nil && q[0].String() == q[1].String() {
			rise = zero
		}
		halfSlope := algebra.Div(rise, algebra.Mul(algebra.Int(2), algebra.Sub(to, from)))
		// passed is the load between a place and x, if it has that intensity at the place.
		passed := func(place, intensity *algebra.Node) polynomial {
			run := polynomial{algebra.Neg(place), one}
			return run.times(polynomial{intensity}.plus(run.times(polynomial{halfSlope})))
		}
		changes = append(changes,
			piece{from: from, change: passed(from, q[0]).times(polynomial{algebra.Neg(one)})},
			piece{from: to, change: passed(to, q[1])})
		total = algebra.Add(total, passed(from, q[0]).at(to))
	}
	if changes == nil {
		return nil, zero
	}
	slices.SortStableFunc(changes, func(a, b piece) int { return g.Sign(algebra.Sub(a.from, b.from)) })
	current := piece{from: zero, change: polynomial{zero}}
	for _, c := range append(changes, piece{from: length}) {
		if g.Sign(algebra.Sub(c.from, current.from)) > 0 {
			pieces = append(pieces, piece{current.from, c.from, current.change})
			current.from = c.from
		}
		current.change = current.change.plus(c.change)
	}
	return pieces, total
}

// Extremes returns what is added to the force at an element's first node at each place where
// the force along it may be greatest. For a constant force that is a single zero.
func Extremes(g *steps.Graph, element int) []*algebra.Node {
	pieces, _ := profile(g, element)
	if pieces == nil {
		return []*algebra.Node{zero}
	}
	var changes []*algebra.Node
	for _, p := range pieces {
		changes = append(changes, p.change.at(p.from), p.change.at(p.to))
		if len(p.change) < 3 {
			continue
		}
		slope := polynomial{p.change[1], algebra.Mul(algebra.Int(2), p.change[2])}
		if g.Sign(slope.at(p.from))*g.Sign(slope.at(p.to)) < 0 {
			changes = append(changes, p.change.at(algebra.Neg(algebra.Div(slope[0], slope[1]))))
		}
	}
	return changes
}
