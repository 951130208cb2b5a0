package marking

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/quantity"
)

// In space a sum is the work of the forces through a rigid motion of a part: a shift gives a projection,
// and a turn about an axis gives the moment about it.

var unitAlong = map[quantity.Axis]r3.Vec{quantity.AlongX: {X: 1}, quantity.AlongY: {Y: 1}, quantity.AlongZ: {Z: 1}}

func (s *statics) addForcesInSpace() {
	m := s.model
	for i := range m.Elements {
		first, last := m.Elements[i].Ends()
		s.forces = append(s.forces, force{element: &m.Elements[i], node: first, far: last, line: r3.Unit(m.Chord(i))})
	}
	for _, support := range m.Supports {
		for _, d := range m.Kind.Translations() {
			if support.Holds(d) || !support.Stiffness(d).IsZero() {
				s.forces = append(s.forces, force{node: support.Node, line: d.Unit()})
			}
		}
	}
}

// addSumsInSpace adds those that a student would write for a part: along each axis, along the normal
// to each two forces, and about the axes through each support and the lines that join two supports.
func (s *statics) addSumsInSpace(p part, acting []term) {
	const mostForces = 7 // for more, no normals are taken
	type motion struct{ shift, turn, centre r3.Vec }
	m := s.model
	var motions []motion
	for _, d := range m.Kind.Translations() {
		motions = append(motions, motion{shift: d.Unit()})
	}
	for i, a := range acting {
		for _, b := range acting[:i] {
			if len(acting) <= mostForces {
				motions = append(motions, motion{shift: r3.Cross(s.forces[a.force].line, s.forces[b.force].line)})
			}
		}
	}
	var centres []r3.Vec
	for _, support := range m.Supports {
		if !p.inside[support.Node] {
			continue
		}
		centre := m.Place(support.Node)
		for _, d := range m.Kind.Translations() {
			motions = append(motions, motion{turn: d.Unit(), centre: centre})
		}
		for _, other := range centres {
			motions = append(motions, motion{turn: r3.Scale(1/s.size, r3.Sub(other, centre)), centre: centre})
		}
		centres = append(centres, centre)
	}
	s.addSums(acting, len(motions), func(sum int, f *force) float64 {
		by := motions[sum]
		arm := r3.Scale(1/s.size, r3.Sub(m.Place(f.node), by.centre))
		return r3.Dot(f.line, r3.Add(by.shift, r3.Cross(by.turn, arm)))
	})
}
