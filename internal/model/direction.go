package model

import (
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
)

// Direction is one in which a node moves or is loaded. The translations come first.
//
// A method that loops over directions, and reads the model through this file, need not know how
// many coordinates a node has.
type Direction int

// The directions. Directions is their number, for arrays that they index.
const (
	AlongX Direction = iota
	AlongY
	AlongZ
	AboutZ
	Directions
)

// Letter returns the name of the direction's axis.
func (d Direction) Letter() string { return [Directions]string{"x", "y", "z", "z"}[d] }

// Translations returns the directions in which the nodes of a kind of structure move.
func (k Kind) Translations() []Direction {
	switch k {
	case Axial:
		return []Direction{AlongX}
	case Beam:
		return []Direction{AlongY}
	case SpaceTruss:
		return []Direction{AlongX, AlongY, AlongZ}
	}
	return []Direction{AlongX, AlongY}
}

// Axes returns those along which the nodes of a kind of structure have coordinates.
func (k Kind) Axes() []Direction {
	if k == SpaceTruss {
		return k.Translations()
	}
	return Truss.Translations()
}

// IsTruss reports whether the kind is a truss, plane or not.
func (k Kind) IsTruss() bool { return k == Truss || k == SpaceTruss }

// Displacement returns the kind of quantity that is a node's motion in the direction.
func (d Direction) Displacement() *quantity.Kind {
	return [Directions]*quantity.Kind{quantity.Ux, quantity.Uy, quantity.Uz, quantity.Rz}[d]
}

// Reaction returns the kind of quantity that is a support's force or couple in the direction.
func (d Direction) Reaction() *quantity.Kind {
	return [Directions]*quantity.Kind{quantity.Rx, quantity.Ry, quantity.ReactionZ, quantity.Mz}[d]
}

// Holds reports whether the support stops its node rigidly in a direction. What a support that Slides
// does to a translation depends on its slope, and is not told here.
func (s Support) Holds(d Direction) bool {
	if d == AboutZ {
		return s.Type == Fixed || s.Type == Guided
	}
	return s.Type == Pin || s.Type == Fixed || s.Linked[d]
}

// Coordinate returns where the node is along an axis.
func (n Node) Coordinate(d Direction) *algebra.Node {
	return [Directions]*algebra.Node{n.X, n.Y, n.Z}[d]
}

// Component returns the force along a direction, or the couple about it.
func (l NodalLoad) Component(d Direction) *algebra.Node {
	return [Directions]*algebra.Node{l.Fx, l.Fy, l.Fz, l.Mz}[d]
}

// Settlement returns the motion of the support's foot in a direction.
func (s Support) Settlement(d Direction) *algebra.Node {
	return [Directions]*algebra.Node{s.Ux, s.Uy, s.Uz, s.Rz}[d]
}

// Stiffness returns that of the support's elastic restraint in a direction.
func (s Support) Stiffness(d Direction) *algebra.Node {
	return [Directions]*algebra.Node{s.Kx, s.Ky, s.Kz, s.Krz}[d]
}

// Span returns how far an element's last node is from its first along an axis. In an axial
// model only x counts: y serves to draw parallel members apart.
func (m *Model) Span(element int, d Direction) *algebra.Node {
	if m.Kind == Axial && d != AlongX {
		return algebra.Int(0)
	}
	first, last := m.Elements[element].Ends()
	return algebra.Sub(m.Nodes[last].Coordinate(d), m.Nodes[first].Coordinate(d))
}

// Length returns that of an element.
func (m *Model) Length(element int) *algebra.Node {
	if m.Kind == Axial {
		return algebra.Call("abs", m.Span(element, AlongX))
	}
	var squares []*algebra.Node
	for _, d := range m.Kind.Axes() {
		squares = append(squares, algebra.Pow(m.Span(element, d), 2))
	}
	return algebra.Call("sqrt", algebra.Add(squares...))
}
