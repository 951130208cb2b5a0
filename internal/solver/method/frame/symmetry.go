package frame

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/solver/algebra"
)

// Symmetry is that of a structure and of all that acts on it, about a vertical axis. The image of a node
// has the same v, and the opposite u and φ. It holds by construction, and so in every variant: two spans
// that only happen to be equal make no symmetry.
type Symmetry struct {
	Axis  *algebra.Node // its x
	nodes []int         // the image of each
	ends  []End         // the image of the first end of each element
}

// Node returns the image of one.
func (s *Symmetry) Node(n int) int { return s.nodes[n] }

// End returns the image of one.
func (s *Symmetry) End(e End) End {
	return End{s.ends[e.Element].Element, s.ends[e.Element].Side ^ e.Side}
}

// Symmetry returns that of the structure, or nil.
func (w *Work) Symmetry() *Symmetry {
	m := w.Model
	byX := func(a, b model.Node) int { return cmp.Compare(m.Eval(a.X), m.Eval(b.X)) }
	s := &Symmetry{Axis: div(add(slices.MinFunc(m.Nodes, byX).X, slices.MaxFunc(m.Nodes, byX).X), algebra.Int(2))}
	for _, n := range m.Nodes {
		image := slices.IndexFunc(m.Nodes, func(o model.Node) bool { return w.alike(add(n.X, o.X), add(s.Axis, s.Axis)) && w.alike(n.Y, o.Y) })
		if image < 0 {
			return nil
		}
		s.nodes = append(s.nodes, image)
	}
	for i, e := range m.Elements {
		first, last := e.Ends()
		at := slices.IndexFunc(w.ends[s.nodes[first]], func(image End) bool {
			return w.NodeAt(End{image.Element, 1 - image.Side}) == s.nodes[last] && w.mirrorsElement(i, image)
		})
		if at < 0 {
			return nil
		}
		s.ends = append(s.ends, w.ends[s.nodes[first]][at])
	}
	for n, image := range s.nodes {
		if s.nodes[image] != n || !w.mirrorsNode(n, image) {
			return nil
		}
	}
	for i, image := range s.ends { // which fails if two members are doubled on one side only
		if s.End(image) != (End{i, 0}) {
			return nil
		}
	}
	return s
}

// alike reports whether two formulas are equal by construction, to within round-off.
func (g *geometry) alike(a, b *node) bool {
	return g.vanishes(func(l *layout) float64 {
		x, y := a.Eval(l.value), b.Eval(l.value)
		if x == y {
			return 0
		}
		return (x - y) / (math.Abs(x) + math.Abs(y))
	})
}

// Parity returns -1 for a direction that a mirror reverses, and 1 for the vertical.
func Parity(d model.Direction) *algebra.Node {
	if d == model.AlongY {
		return one
	}
	return neg(one)
}

func (w *Work) mirrorsNode(n, image int) bool {
	var loads [2][3]*node
	for _, l := range w.Model.NodalLoads {
		for side, at := range [2]int{n, image} {
			if l.Node == at {
				loads[side] = [3]*node{add(loads[side][0], l.Fx), add(loads[side][1], l.Fy), add(loads[side][2], l.Mz)}
			}
		}
	}
	opposite := func(a, b *node) bool { return w.alike(a, neg(add(b))) }
	return opposite(loads[0][0], loads[1][0]) && w.alike(loads[0][1], loads[1][1]) && opposite(loads[0][2], loads[1][2]) &&
		slices.EqualFunc(w.Restraints(n), w.Restraints(image), func(i, j int) bool {
			a, b := w.Forces[i], w.Forces[j]
			switch {
			case a.Kind != b.Kind || !w.alike(a.Stiffness, b.Stiffness):
				return false
			case a.Kind == quantity.Rx || a.Kind == quantity.Mz:
				return opposite(a.Settlement, b.Settlement)
			}
			return opposite(a.Along.X, b.Along.X) && w.alike(a.Along.Y, b.Along.Y) && w.alike(a.Settlement, b.Settlement)
		})
}

// mirrorsElement reports whether an element and its loads are the mirror image of another, whose end
// faces its first. The loads are compared by their work through the powers of x.
func (w *Work) mirrorsElement(element int, image End) bool {
	const powers = 8
	m := w.Model
	a, b, length := m.Elements[element], m.Elements[image.Element], w.Axis(element).Length
	// An image that runs the same way has its local y turned over; one that runs back, its local x.
	along := signed(1-2*image.Side, one)
	same := a.Type == b.Type && a.Hinges == [2]bool{b.Hinges[image.Side], b.Hinges[1-image.Side]} && a.Inextensible == b.Inextensible &&
		w.alike(a.BendingRigidity(), b.BendingRigidity()) && w.alike(a.AxialRigidity(), b.AxialRigidity()) && w.alike(a.K, b.K) &&
		w.alike(member.FreeExtension(m, element, length), member.FreeExtension(m, image.Element, length)) &&
		w.alike(member.FreeCurvature(m, element), neg(mul(along, member.FreeCurvature(m, image.Element))))
	own, other := member.LoadsOn(w.Graph, m, element, w.Axis(element)), member.LoadsOn(w.Graph, m, image.Element, w.Axis(image.Element))
	shape := member.Poly{one}
	for power := 0; same && power < powers && !(own.Empty() && other.Empty()); power++ {
		mirrored := shape.Of(member.Poly{signed(image.Side, length), along})
		same = w.alike(own.WorkAlong(shape), mul(along, other.WorkAlong(mirrored))) && w.alike(own.WorkAcross(shape), neg(mul(along, other.WorkAcross(mirrored))))
		shape = shape.Times(member.Poly{nil, one})
	}
	return same
}
