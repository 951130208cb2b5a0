package marking

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// A part is a piece of a structure that a student may isolate: the whole, a joint, one side
// of a cut through bars, or one side of a hinge or of a named point.
type part struct {
	inside []bool // by node
	hinge  int    // the node about which alone its moments balance, or noHinge
	// point is the one at which a beam is cut, or nil. The part lies before it, or else beyond.
	point  *model.Point
	before bool
	simple bool // it is the whole, or a joint
}

const noHinge = -1

// partsOf lists those of a model, the simple ones first. They rest on its layout alone.
func partsOf(m *model.Model) []part {
	const widestCut, mostBars = 3, 30
	parts := []part{{inside: slices.Repeat([]bool{true}, len(m.Nodes)), hinge: noHinge, simple: true}}
	// side returns the nodes that hold to one, once some elements are taken away.
	side := func(node int, without ...int) []bool {
		inside := make([]bool, len(m.Nodes))
		inside[node] = true
		for grown := true; grown; {
			grown = false
			for i, e := range m.Elements {
				if first, last := e.Ends(); inside[first] != inside[last] && !slices.Contains(without, i) {
					inside[first], inside[last], grown = true, true, true
				}
			}
		}
		return inside
	}
	var bars []int
	pinned := slices.Repeat([]bool{true}, len(m.Nodes))
	for i, e := range m.Elements {
		if first, last := e.Ends(); e.Type == model.Bending {
			pinned[first], pinned[last] = false, false
		} else {
			bars = append(bars, i)
		}
	}
	for node := range m.Nodes {
		if pinned[node] {
			joint := part{inside: make([]bool, len(m.Nodes)), hinge: noHinge, simple: true}
			joint.inside[node] = true
			parts = append(parts, joint)
		}
	}
	for i, e := range m.Elements {
		for end, hinged := range e.Hinges {
			if at, far := e.Nodes[end], e.Nodes[1-end]; hinged && !side(far, i)[at] {
				parts = append(parts, part{inside: side(far, i), hinge: at}, part{inside: side(at, i), hinge: at})
			}
		}
	}
	for i, point := range m.Points {
		first, last := m.Elements[point.Element].Ends()
		if near := side(first, point.Element); !near[last] && m.Elements[point.Element].Type == model.Bending {
			parts = append(parts,
				part{inside: near, hinge: noHinge, point: &m.Points[i], before: true},
				part{inside: side(last, point.Element), hinge: noHinge, point: &m.Points[i]})
		}
	}
	var cut func(through []int, rest []int)
	cut = func(through []int, rest []int) {
		for i, bar := range rest {
			through := append(slices.Clip(through), bar)
			first, last := m.Elements[bar].Ends()
			near := side(first, through...)
			if !near[last] {
				for _, inside := range [][]bool{near, side(last, through...)} {
					if !slices.ContainsFunc(parts, func(p part) bool { return slices.Equal(p.inside, inside) }) {
						parts = append(parts, part{inside: inside, hinge: noHinge})
					}
				}
			} else if len(through) < widestCut {
				cut(through, rest[i+1:])
			}
		}
	}
	if len(bars) <= mostBars {
		cut(nil, bars)
	}
	return parts
}

// A wrench is what a force of 1 adds to the three sums of a plane: along x, along y, and the
// moment about the origin.
type wrench [3]float64

func forceAt(x, y, dx, dy float64) wrench { return wrench{dx, dy, x*dy - y*dx} }

func (a wrench) isCouple() bool { return a[0] == 0 && a[1] == 0 }

func (a wrench) dot(b wrench) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

// cross returns the combination of the three sums in which neither force appears: the moment about
// the point where they meet or, if they are parallel, the projection across them.
func (a wrench) cross(b wrench) wrench {
	return wrench{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

var couple = wrench{0, 0, 1}

// A force is an unknown of statics: the tension of a bar or a spring, one restraint of a support, or
// an internal force at a point.
type force struct {
	element   *model.Element // nil but for a bar
	at        quantity.Name  // that of an internal force, whose wrench acts on the part before its point
	node, far int            // it acts on node, and a bar's opposite on far
	wrench
	line r3.Vec // its direction in a space truss, where it has no wrench
}

// An equation says that a sum of multiples of forces balances the loads.
type equation []term

type term struct {
	force  int
	factor float64
}

// statics holds the equations of equilibrium of one variant.
type statics struct {
	model  *model.Model
	forces []force
	parts  func() []part
	size   float64 // lengths are measured in it, so that the three sums are alike in size

	found  []equation
	simple int // how many of them are those of simple parts
}

func newStatics(m *model.Model, parts func() []part) *statics {
	s := &statics{model: m, parts: parts, size: 1}
	for node := range m.Nodes {
		p := m.Place(node)
		s.size = max(s.size, math.Abs(p.X), math.Abs(p.Y), math.Abs(p.Z))
	}
	if m.Kind == model.SpaceTruss {
		s.addForcesInSpace()
		return s
	}
	for i := range m.Elements {
		e := &m.Elements[i]
		first, last := e.Ends()
		dx, dy := m.Eval(m.Span(i, model.AlongX)), m.Eval(m.Span(i, model.AlongY))
		if length := math.Hypot(dx, dy); e.Type != model.Bending && length > 0 {
			s.forces = append(s.forces, force{element: e, node: first, far: last, wrench: s.along(first, dx/length, dy/length)})
		}
	}
	for _, support := range m.Supports {
		add := func(holds bool, w wrench) {
			if holds {
				s.forces = append(s.forces, force{node: support.Node, wrench: w})
			}
		}
		held := support.Type == model.Pin || support.Type == model.Fixed
		sin, cos := math.Sincos(m.Eval(support.Angle))
		add(support.Slides(), s.along(support.Node, -sin, cos))
		add((held || !support.Kx.IsZero()) && m.Kind != model.Beam, s.along(support.Node, 1, 0))
		add((held || !support.Ky.IsZero()) && m.Kind != model.Axial, s.along(support.Node, 0, 1))
		clamps := support.Type == model.Fixed || support.Type == model.Guided || !support.Krz.IsZero()
		add(clamps && m.Rotating()[support.Node], wrench{0, 0, 1 / s.size})
	}
	for _, point := range m.Points {
		s.addInternalForces(point)
	}
	return s
}

// addInternalForces adds what the rest of a beam exerts at a point: N along it, a couple M, and V
// towards local -y, since V = dM/dx.
func (s *statics) addInternalForces(point model.Point) {
	m := s.model
	if m.Elements[point.Element].Type != model.Bending {
		return
	}
	first, _ := m.Elements[point.Element].Ends()
	length, shear := m.Eval(m.Length(point.Element)), m.Eval(m.Convention.Shear(algebra.Int(1)))
	cos, sin := m.Eval(m.Span(point.Element, model.AlongX))/length, m.Eval(m.Span(point.Element, model.AlongY))/length
	x, y := m.Position(first)
	x, y = (x+cos*m.Eval(point.At))/s.size, (y+sin*m.Eval(point.At))/s.size
	s.forces = append(s.forces,
		force{at: quantity.NAt.Of(point.ID), wrench: forceAt(x, y, cos, sin)},
		force{at: quantity.VAt.Of(point.ID), wrench: forceAt(x, y, shear*sin, -shear*cos)},
		force{at: quantity.MAt.Of(point.ID), wrench: wrench{0, 0, 1 / s.size}})
}

// along returns the wrench of a force of 1 at a node.
func (s *statics) along(node int, dx, dy float64) wrench {
	x, y := s.model.Position(node)
	if s.model.Kind == model.Axial {
		y = 0
	}
	return forceAt(x/s.size, y/s.size, dx, dy)
}

// find returns the force that a quantity is a multiple of. The multiple is 0 if there is no single one.
func (s *statics) find(what quantity.Name) (found int, multiple float64) {
	for i, f := range s.forces {
		var share float64
		switch {
		case f.at == what, f.element != nil && f.element.ID == what.ID && what.Kind == quantity.N:
			share = 1
		case f.element != nil && f.element.ID == what.ID && what.Kind == quantity.Sigma && f.element.A != nil:
			share = 1 / s.model.Eval(f.element.A)
		case f.element != nil || f.at.Kind != nil || what.Role != quantity.Reaction || s.model.Nodes[f.node].ID != what.ID:
		case f.line != r3.Vec{}:
			share = r3.Dot(f.line, unitAlong[what.Axis])
		case what.Kind == quantity.Rx:
			share = f.wrench[0]
		case what.Kind == quantity.Ry:
			share = f.wrench[1]
		case what.Kind == quantity.Rn && !f.isCouple(), what.Kind == quantity.Mz && f.isCouple():
			share = 1
		}
		if math.Abs(share) > roundOff {
			if multiple != 0 {
				return 0, 0
			}
			found, multiple = i, share
		}
	}
	return found, multiple
}

// equations returns those of every part, once each.
func (s *statics) equations() []equation {
	if s.found == nil {
		s.found = []equation{}
		for _, p := range s.parts() {
			s.addEquationsOf(p)
			if p.simple {
				s.simple = len(s.found)
			}
		}
	}
	return s.found
}

// addEquationsOf adds the sums that a student would write for a part: along x and y, across each
// force, about each support, and about each point where two forces meet.
func (s *statics) addEquationsOf(p part) {
	const mostForces = 7 // for more, only the plain sums are written
	var acting []term
	plain := []wrench{couple.cross(forceAt(0, 0, 0, 1)), couple.cross(forceAt(0, 0, 1, 0))}
	about := func(node int) wrench { return s.along(node, 1, 0).cross(s.along(node, 0, 1)) }
	for i, f := range s.forces {
		switch {
		case f.at.Kind != nil && (p.point == nil || p.point.ID != f.at.ID):
		case f.at.Kind != nil && p.before:
			acting = append(acting, term{i, 1})
		case f.at.Kind != nil:
			acting = append(acting, term{i, -1})
		case f.element == nil && p.inside[f.node]:
			acting, plain = append(acting, term{i, 1}), append(plain, about(f.node))
		case f.element != nil && p.inside[f.node] && !p.inside[f.far]:
			acting = append(acting, term{i, 1})
		case f.element != nil && !p.inside[f.node] && p.inside[f.far]:
			acting = append(acting, term{i, -1})
		}
	}
	if s.model.Kind == model.SpaceTruss {
		s.addSumsInSpace(p, acting)
		return
	}
	sums := plain
	switch {
	case p.hinge != noHinge:
		sums = []wrench{about(p.hinge)}
	case len(acting) <= mostForces:
		for i, a := range acting {
			sums = append(sums, s.forces[a.force].cross(couple))
			for _, b := range acting[:i] {
				sums = append(sums, s.forces[a.force].cross(s.forces[b.force].wrench))
			}
		}
	case !p.simple:
		return
	}
	s.addSums(acting, len(sums), func(sum int, f *force) float64 { return sums[sum].dot(f.wrench) })
}

// addSums adds the distinct equations that a number of sums give, from what a force of 1 adds to each.
func (s *statics) addSums(acting []term, sums int, share func(sum int, f *force) float64) {
	start, e := len(s.found), make(equation, 0, len(acting))
	for sum := range sums {
		e = e[:0]
		for _, a := range acting {
			if factor := a.factor * share(sum, &s.forces[a.force]); math.Abs(factor) > roundOff {
				e = append(e, term{a.force, factor})
			}
		}
		if len(e) > 0 && !slices.ContainsFunc(s.found[start:], e.isMultipleOf) {
			s.found = append(s.found, slices.Clone(e))
		}
	}
}

func (e equation) isMultipleOf(other equation) bool {
	return slices.EqualFunc(e, other, func(a, b term) bool {
		return a.force == b.force && agree(a.factor*other[0].factor, b.factor*e[0].factor)
	})
}
