package model

import "github.com/gusset/gusset/solver/algebra"

// MaxAxles bounds a vehicle whose positions are tried one by one.
const MaxAxles = 8

// Moving is a vehicle that crosses a beam, facing either way. An axle that is off the path carries nothing to the beam.
type Moving struct {
	Path  []int  // elements that follow each other, in any order
	Axles []Axle // from the first; there may be none, for influence lines alone
}

// Axle is a downward force, at a distance from the first axle of its vehicle.
type Axle struct{ Load, Offset *algebra.Node }

// Axles returns those of the model's vehicle, if it has one.
func (m *Model) Axles() []Axle {
	if m.Moving == nil {
		return nil
	}
	return m.Moving.Axles
}
