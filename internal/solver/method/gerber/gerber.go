// Package gerber gives what a downward unit force does to a straight, determinate beam.
//
// The hinges cut such a beam into rigid parts. Each stands on exactly two bearings: restraints of its
// own, or a hinge to a part that stands already. So a force on a part is shared by the lever rule, what
// reaches a hinge is a load on the next part, and no system of equations is ever needed.
//
// A reaction is positive upward or counter-clockwise, a moment if it sags, and the shear force is its
// derivative from left to right.
package gerber

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Beam is a model seen from left to right. Span i lies between joints i and i + 1.
type Beam struct {
	Nodes    []int // of the model, by joint
	Elements []int // of the model, by span
	model    *model.Model
	parts    []Part
}

// Part is a rigid run of spans, from one joint to another.
type Part struct {
	First, Last int
	Bearings    []Bearing // two, from left to right
}

// Bearing holds a part at a joint: by a couple if it Turns, and otherwise by a vertical force.
type Bearing struct {
	Joint int
	Turns bool
}

// Place is a point of the beam. Its rank settles which of two places is further left, even if they are
// at one abscissa: joint i has 4i, and in the span after it, a section has 4i + 2, with the loads on
// its two sides at 4i + 1 and 4i + 3.
type Place struct {
	ID   string // two places that have the same are at one abscissa
	X    *algebra.Node
	rank int
}

// New returns the beam of a model that has the graph's parameters, or the reason why it is not straight
// and determinate.
func New(g *steps.Graph, m *model.Model) (*Beam, error) {
	statics, err := frame.New(m)
	switch {
	case err != nil:
		return nil, err
	case m.Kind != model.Beam || len(m.Elements) != len(m.Nodes)-1 || slices.ContainsFunc(m.Elements, func(e model.Element) bool { return e.Type != model.Bending }):
		return nil, lang.M("moving.not_straight")
	case statics.Degree() > 0:
		return nil, lang.M("moving.indeterminate", statics.Degree())
	}

	b := &Beam{model: m}
	for node := range m.Nodes {
		b.Nodes = append(b.Nodes, node)
	}
	slices.SortStableFunc(b.Nodes, func(p, q int) int { return cmp.Compare(m.Eval(m.Nodes[p].X), m.Eval(m.Nodes[q].X)) })
	for i, left := range b.Nodes[:len(m.Elements)] {
		right := b.Nodes[i+1]
		element := slices.IndexFunc(m.Elements, func(e model.Element) bool { return slices.Contains(e.Nodes, left) && slices.Contains(e.Nodes, right) })
		if g.Sign(algebra.Sub(m.Nodes[right].X, m.Nodes[left].X)) <= 0 || element < 0 {
			return nil, lang.M("moving.not_straight")
		}
		b.Elements = append(b.Elements, element)
	}
	b.cutAtHinges(statics)
	b.restOnHinges()
	return b, nil
}

// cutAtHinges finds the parts, each with its own restraints. A support under a hinge bears both parts.
func (b *Beam) cutAtHinges(statics *frame.Frame) {
	hinged := func(span, joint int) bool {
		e := b.model.Elements[b.Elements[span]]
		return e.Hinges[slices.Index(e.Nodes, b.Nodes[joint])]
	}
	first := 0
	for last := 1; last < len(b.Nodes); last++ {
		if last < len(b.Elements) && !hinged(last-1, last) && !hinged(last, last) {
			continue
		}
		part := Part{First: first, Last: last}
		for joint := first; joint <= last; joint++ {
			for _, force := range statics.Restraints(b.Nodes[joint]) {
				if turns := statics.Forces[force].Turns(); !turns || !hinged(min(joint, last-1), joint) {
					part.Bearings = append(part.Bearings, Bearing{joint, turns})
				}
			}
		}
		b.parts, first = append(b.parts, part), last
	}
}

// restOnHinges lets each part that lacks a bearing rest on a neighbour that stands.
func (b *Beam) restOnHinges() {
	stands := func(part int) bool { return part >= 0 && part < len(b.parts) && len(b.parts[part].Bearings) == 2 }
	for range b.parts {
		for i := range b.parts {
			p := &b.parts[i]
			if hinge := (Bearing{Joint: p.First}); !stands(i) && stands(i-1) && !slices.Contains(p.Bearings, hinge) {
				p.Bearings = slices.Insert(p.Bearings, 0, hinge)
			}
			if hinge := (Bearing{Joint: p.Last}); !stands(i) && stands(i+1) && !slices.Contains(p.Bearings, hinge) {
				p.Bearings = append(p.Bearings, hinge)
			}
		}
	}
}

// Joint returns the place of a joint.
func (b *Beam) Joint(joint int) Place {
	node := b.model.Nodes[b.Nodes[joint]]
	return Place{node.ID, node.X, 4 * joint}
}

// Inside returns a section of a span, which may be at one of its ends.
func Inside(span int, id string, x *algebra.Node) Place { return Place{id, x, 4*span + 2} }

// Beside returns the place of a load just to the left (-1) or to the right (+1) of a section.
func (p Place) Beside(side int) Place {
	p.rank += side
	return p
}

// Backward reports whether the element of a span runs from right to left.
func (b *Beam) Backward(span int) bool {
	return b.model.Elements[b.Elements[span]].Nodes[0] != b.Nodes[span]
}

// PartOf returns the part that a span belongs to.
func (b *Beam) PartOf(span int) Part {
	return b.parts[slices.IndexFunc(b.parts, func(p Part) bool { return span < p.Last })]
}

// Effect is the shear force or the moment at a section or, at a joint, the force or the couple of its support.
type Effect struct {
	At    Place
	Turns bool
}

// IsReaction reports whether the effect is that of a support.
func (e Effect) IsReaction() bool { return e.At.rank%4 == 0 }

// Owners returns the parts whose equilibrium gives an effect: one, or two for a support under a hinge.
func (b *Beam) Owners(e Effect) []Part {
	return slices.DeleteFunc(slices.Clone(b.parts), func(p Part) bool {
		return !p.holds(e.At) || e.IsReaction() && !slices.Contains(p.Bearings, Bearing{e.At.rank / 4, e.Turns})
	})
}

func (p Part) holds(at Place) bool { return 4*p.First <= at.rank && at.rank <= 4*p.Last }

// Writing says how a formula is put together. Its zero value writes it over the parameters alone.
type Writing struct {
	// Names, if set, gives each distance a name, for printing.
	Names *steps.Values
	// AtHinge, if set, may give the ordinate at a joint as a result that is already known.
	AtHinge func(joint int) *algebra.Node
}

// distance returns how far one place is to the right of another, with its sign in front.
func (w Writing) distance(from, to Place) *algebra.Node {
	switch {
	case from.ID == to.ID:
		return algebra.Int(0)
	case from.rank > to.rank:
		return algebra.Neg(w.distance(to, from))
	case w.Names == nil:
		return algebra.Sub(to.X, from.X)
	}
	return w.Names.Let(Length(from, to), algebra.Sub(to.X, from.X), units.Length)
}

// Length writes the symbol of the distance between two places.
func Length(from, to Place) lang.Math {
	if id := from.ID + to.ID; len(id) == 2 && id[0] > '9' {
		return notation.F("L_{%s%s}", notation.ID(from.ID), notation.ID(to.ID))
	}
	return notation.F("L_{%s,%s}", notation.ID(from.ID), notation.ID(to.ID))
}

// Ordinate returns an effect under a downward unit force at a place.
func (b *Beam) Ordinate(e Effect, load Place, w Writing) *algebra.Node {
	for _, p := range b.Owners(e) {
		if p.holds(load) && e.IsReaction() {
			return b.share(p, Bearing{e.At.rank / 4, e.Turns}, load, w)
		} else if p.holds(load) {
			return b.atSection(p, e, load, w)
		}
	}

	// The load is on another part, and counts for what it puts on the hinge that leads to the effect.
	holding := slices.DeleteFunc(slices.Clone(b.parts), func(p Part) bool { return !p.holds(load) })
	p := holding[0]
	hinge := Bearing{Joint: p.First}
	if load.rank < e.At.rank {
		p = holding[len(holding)-1]
		hinge.Joint = p.Last
	}
	there := b.Ordinate(e, b.Joint(hinge.Joint), w)
	if !slices.Contains(p.Bearings, hinge) || there.IsZero() {
		return algebra.Int(0)
	}
	if w.AtHinge != nil {
		there = cmp.Or(w.AtHinge(hinge.Joint), there)
	}
	return algebra.Mul(there, b.share(p, hinge, load, w))
}

// share returns what a bearing gives to its part, from the moments about the other bearing.
func (b *Beam) share(p Part, own Bearing, load Place, w Writing) *algebra.Node {
	other := p.Bearings[1-slices.Index(p.Bearings, own)]
	here, pivot := b.Joint(own.Joint), b.Joint(other.Joint)
	switch {
	case own.Turns:
		return w.distance(pivot, load)
	case other.Turns, load.ID == here.ID:
		return algebra.Int(1)
	case here.rank < pivot.rank:
		return algebra.Div(w.distance(load, pivot), w.distance(here, pivot))
	}
	return algebra.Div(w.distance(pivot, load), w.distance(pivot, here))
}

// atSection sums the forces on one side of a section: the load, if its side has no bearing, and
// otherwise the bearing of the other side, if there is one.
func (b *Beam) atSection(p Part, e Effect, load Place, w Writing) *algebra.Node {
	// seen returns the effect of an upward force, or of a counter-clockwise couple, on the side that is kept.
	seen := func(size *algebra.Node, at Place, couple bool) *algebra.Node {
		switch {
		case couple && e.Turns:
			size = algebra.Neg(size)
		case couple:
			return algebra.Int(0)
		case e.Turns:
			size = algebra.Mul(size, w.distance(at, e.At))
		}
		if at.rank > e.At.rank {
			return algebra.Neg(size)
		}
		return size
	}
	across := slices.DeleteFunc(slices.Clone(p.Bearings), func(own Bearing) bool { return 4*own.Joint < e.At.rank == (load.rank < e.At.rank) })
	switch len(across) {
	case 0:
		return algebra.Int(0)
	case 1:
		return seen(b.share(p, across[0], load, w), b.Joint(across[0].Joint), across[0].Turns)
	}
	return seen(algebra.Neg(algebra.Int(1)), load, false)
}
