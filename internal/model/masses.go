package model

import (
	"slices"

	"github.com/gusset/gusset/solver/algebra"
)

// MaxModes bounds the independent motions of the masses, whose characteristic equation is solved by hand.
const MaxModes = 3

// Mass is lumped at a node. It follows each translation of that node, and has no rotary inertia.
type Mass struct {
	Node int
	Mass *algebra.Node
}

// MassAt returns the mass of a node, or nil.
func (m *Model) MassAt(node int) *algebra.Node {
	for _, lump := range m.Masses {
		if lump.Node == node {
			return lump.Mass
		}
	}
	return nil
}

// Level is a floor of a shear building, with the storey under it.
type Level struct{ Node, Element int }

// Building returns the floors, from the lowest, of a model that stands for a shear building: a single
// chain of springs from one wall, with a mass at every other node and no load. It is nil for any other
// model, and where the file says that the chain is no building.
func (m *Model) Building() (floors []Level) {
	if m.Kind != Axial || m.NoBuilding || len(m.Supports) != 1 || m.Supports[0].Type != Fixed && m.Supports[0].Type != Pin ||
		len(m.Masses) != len(m.Elements) || len(m.NodalLoads)+len(m.MemberLoads) > 0 || m.Supports[0].Ux != nil {
		return nil
	}
	below := Level{m.Supports[0].Node, -1}
	for range m.Elements {
		var above []Level
		for i, e := range m.Elements {
			if end := slices.Index(e.Nodes, below.Node); end >= 0 && i != below.Element && e.Type == Spring {
				above = append(above, Level{e.Nodes[1-end], i})
			}
		}
		if len(above) != 1 || m.MassAt(above[0].Node) == nil {
			return nil
		}
		below, floors = above[0], append(floors, above[0])
	}
	return floors
}

// Unloaded returns the bare structure of m: no load, settlement or axle acts on it, and nothing is asked of it.
func (m *Model) Unloaded() *Model {
	bare := *m
	bare.Blueprint, bare.Questions, bare.NodalLoads, bare.MemberLoads, bare.Moving = "", nil, nil, nil, nil
	bare.Supports = slices.Clone(m.Supports)
	for i := range bare.Supports {
		s := &bare.Supports[i]
		s.Ux, s.Uy, s.Uz, s.Rz = nil, nil, nil, nil
	}
	return &bare
}
