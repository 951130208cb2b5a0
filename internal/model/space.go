package model

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Place returns where a node is. A plane structure lies in z = 0.
func (m *Model) Place(node int) r3.Vec {
	n := &m.Nodes[node]
	return r3.Vec{X: m.Eval(n.X), Y: m.Eval(n.Y), Z: m.Eval(n.Z)}
}

// Chord returns the vector from an element's first node to its last.
func (m *Model) Chord(element int) r3.Vec {
	first, last := m.Elements[element].Ends()
	return r3.Sub(m.Place(last), m.Place(first))
}

// Force returns the force of a nodal load.
func (m *Model) Force(l NodalLoad) r3.Vec {
	return r3.Vec{X: m.Eval(l.Fx), Y: m.Eval(l.Fy), Z: m.Eval(l.Fz)}
}

// Unit returns the vector of length 1 along a direction, which is zero for a rotation.
func (d Direction) Unit() r3.Vec { return [Directions]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}[d] }

// Vertical returns the axis that points up. No result depends on it: it sets a figure upright, and
// gives a meaning to "downward" in an answer. Textbooks are split between y and z in space, so if the
// file does not say, y is taken only where it has more signs of being vertical: a load that acts
// against it, as a weight does, and supports that are all at one level.
func (m *Model) Vertical() Direction {
	switch {
	case m.Kind != SpaceTruss:
		return AlongY
	case m.Convention.Up != AlongX:
		return m.Convention.Up
	}
	signs := func(d Direction) (count int) {
		if slices.ContainsFunc(m.NodalLoads, func(l NodalLoad) bool { return m.Eval(l.Component(d)) < 0 }) {
			count += 2
		}
		level := func(s Support) float64 { return m.Eval(m.Nodes[s.Node].Coordinate(d)) }
		if !slices.ContainsFunc(m.Supports, func(s Support) bool { return level(s) != level(m.Supports[0]) }) {
			count++
		}
		return count
	}
	if signs(AlongY) > signs(AlongZ) {
		return AlongY
	}
	return AlongZ
}
