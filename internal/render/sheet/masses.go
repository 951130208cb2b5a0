package sheet

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/units"
)

// This file words lumped masses, shear buildings and vehicles.

// building words a chain of springs and masses as the building that it stands for.
func (d description) building(floors []model.Level) (said []lang.Msg) {
	var ids, masses, stiffnesses lang.List
	for _, floor := range floors {
		ids, masses = append(ids, d.Nodes[floor.Node].ID), append(masses, d.value(d.MassAt(floor.Node), units.Mass))
		stiffnesses = append(stiffnesses, d.value(d.Elements[floor.Element].K, units.Stiffness))
	}
	if !d.brief {
		said = append(said, lang.M("modes.building"))
	}
	return append(said, respectively("modes.floors", masses, ids), respectively("modes.storeys", stiffnesses))
}

// respectively words one value, several that differ, or one that several things each have.
func respectively(key string, values lang.List, args ...any) lang.Msg {
	if len(values) > 1 && !slices.ContainsFunc(values, func(value any) bool { return value != values[0] }) {
		return lang.M(key+"_each", append(args, values[0])...)
	}
	return agreeing(len(values), key, append(args, values)...)
}

func (d description) masses() []lang.Msg {
	var ids, masses lang.List
	for _, lump := range d.Masses {
		ids, masses = append(ids, d.Nodes[lump.Node].ID), append(masses, d.value(lump.Mass, units.Mass))
	}
	if ids == nil {
		return nil
	}
	return []lang.Msg{respectively("modes.lumped", masses, ids)}
}

// vehicle words the axles and their path.
func (d description) vehicle() []lang.Msg {
	if d.Moving == nil {
		return nil
	}
	var left, right model.Node
	for _, element := range d.Moving.Path {
		for _, n := range d.Elements[element].Nodes {
			if node := d.Nodes[n]; left.X == nil || d.Eval(node.X) < d.Eval(left.X) {
				left = node
			}
			if node := d.Nodes[n]; right.X == nil || d.Eval(node.X) > d.Eval(right.X) {
				right = node
			}
		}
	}
	var loads, offsets lang.List
	for i, axle := range d.Axles() {
		loads = append(loads, d.value(axle.Load, units.Force))
		if i > 0 {
			offsets = append(offsets, d.value(axle.Offset, units.Length))
		}
	}
	var said []lang.Msg
	switch len(loads) {
	case 0:
		return []lang.Msg{lang.M("moving.path", left.ID, right.ID)}
	case 1:
		said = []lang.Msg{lang.M("moving.single", loads, left.ID, right.ID)}
	default:
		said = []lang.Msg{lang.M("moving.vehicle", loads, left.ID, right.ID), agreeing(len(offsets), "moving.offsets", offsets), lang.M("moving.both_ways")}
	}
	if len(d.NodalLoads)+len(d.MemberLoads) > 0 {
		said = append(said, lang.M("moving.with_fixed"))
	}
	return said
}
