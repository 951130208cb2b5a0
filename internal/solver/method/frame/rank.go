package frame

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/gusset/gusset/internal/base/rank"
	"github.com/gusset/gusset/internal/model"
)

// column returns what a unit value of a force exerts on each node: along x, along y, and as a
// couple. Couples are counted in units of the structure's size.
func (f *Frame) column(l *layout, index int) []float64 {
	column := make([]float64, 3*len(l.nodes))
	push := func(node int, force r2.Vec) {
		column[3*node] += force.X
		column[3*node+1] += force.Y
	}
	force := f.Forces[index]
	if force.Turns() {
		column[3*force.Node+2] = 1
	}
	if force.Role == Restraint {
		push(force.Node, l.vector(force.Along))
		return column
	}
	pull := l.vector(f.Tangent(force.Element))
	if force.Role == Moment { // the two shear forces that balance it
		pull = r2.Scale(l.size/f.Axis(force.Element).Length.Eval(l.value), r2.Vec{X: -pull.Y, Y: pull.X})
	}
	first, last := f.Model.Elements[force.Element].Ends()
	push(first, pull)
	push(last, r2.Scale(-1, pull))
	return column
}

// Spare returns the forces that add no restraint to those before them in the list.
func (f *Frame) Spare(forces []int) []int {
	spareIn := func(l *layout) []int {
		return rank.Dependent(forces, func(force int) []float64 { return f.column(l, force) }, safePivot)
	}
	own := spareIn(f.actual)
	f.decisions = append(f.decisions, func(l *layout) bool { return slices.Equal(spareIn(l), own) })
	return slices.Clone(own)
}

// without returns all the forces but the given ones.
func (f *Frame) without(forces []int) []int {
	return slices.DeleteFunc(f.Where(func(Force) bool { return true }), func(i int) bool { return slices.Contains(forces, i) })
}

// Stands reports whether the structure is stable without the given forces.
func (f *Frame) Stands(released []int) bool {
	kept := f.without(released)
	return len(kept)-len(f.Spare(kept)) == f.equationCount()
}

// Redundants completes a choice of redundants, without which the structure must stand, so that
// it is left determinate. It keeps the forces in the order of reluctance, and those of the first
// nodes sooner, so that it leaves a cantilever or a simply supported structure where it can.
func (f *Frame) Redundants(chosen []int) []int {
	rest := f.Spare(f.byReluctance(f.without(chosen)))
	slices.Sort(rest)
	return slices.Concat(chosen, rest)
}

func (f *Frame) byReluctance(forces []int) []int {
	slices.SortStableFunc(forces, func(a, b int) int { return cmp.Compare(f.reluctance(f.Forces[b]), f.reluctance(f.Forces[a])) })
	return forces
}

// Yielding reports whether a force deforms anything.
func (f *Frame) Yielding(force Force) bool {
	switch e := f.Model.Elements[force.Element]; force.Role {
	case Restraint:
		return force.Stiffness != nil
	case Tension:
		return e.Type == model.Spring || e.AxialRigidity() != nil
	default:
		return e.BendingRigidity() != nil
	}
}

// Idle returns the redundants that no deformation can settle, such as the thrust of an inextensible
// beam between two pins. Where such a beam can do without an axial force, it has none: so that force
// is the one to be set to 0, or else a reaction that is equal to it.
func (f *Frame) Idle() []int {
	order := f.byReluctance(f.Where(func(force Force) bool { return !f.Yielding(force) }))
	priority := func(i int) int {
		switch force := f.Forces[i]; {
		case force.Role == Tension:
			return 1
		case force.Role == Restraint && !force.Turns() && len(f.ends[force.Node]) == 1 && f.Vanishes(force.Along.Cross(f.Tangent(f.ends[force.Node][0].Element))) &&
			!slices.ContainsFunc(f.Model.NodalLoads, func(l model.NodalLoad) bool { return l.Node == force.Node }):
			return 2
		}
		return 0
	}
	slices.SortStableFunc(order, func(a, b int) int { return priority(a) - priority(b) })
	return f.Spare(order)
}

// reluctance ranks the forces by how unwilling one is to release them. A beam is cut only to open
// a closed frame, and then by hinges at its corners if they are enough.
func (f *Frame) reluctance(force Force) int {
	switch {
	case force.Role == Tension && f.Bends(force.Element):
		return 9
	case force.Role == Moment && f.straightAt(force.Node):
		return 8
	case force.Role == Moment:
		return 7
	case force.Role == Tension && !f.grounded(force.Element):
		return 1
	case force.Role == Tension:
		return 2
	case force.Stiffness != nil:
		return 0
	case force.Node == f.firstClamp() || !slices.ContainsFunc(f.ends[force.Node], func(e End) bool { return f.Bends(e.Element) }):
		return 6
	case force.Turns() || force.Along.Y.IsZero():
		return 3
	case f.straightAt(force.Node) && f.betweenSupports(force.Node):
		return 4
	}
	return 5
}

// firstClamp returns the first node that is held in every direction, or -1.
func (f *Frame) firstClamp() int {
	for n := range f.Model.Nodes {
		rigid := slices.DeleteFunc(f.Restraints(n), func(i int) bool { return f.Forces[i].Stiffness != nil })
		if len(rigid) > len(f.Model.Kind.Translations()) {
			return n
		}
	}
	return -1
}

// grounded reports whether an element ends on a support.
func (f *Frame) grounded(element int) bool {
	return slices.ContainsFunc(f.Model.Elements[element].Nodes, func(n int) bool { return f.Model.SupportAt(n) != nil })
}

// straightAt reports whether a node only joins two beams in line.
func (f *Frame) straightAt(node int) bool {
	beams := slices.DeleteFunc(slices.Clone(f.ends[node]), func(e End) bool { return !f.Bends(e.Element) })
	return len(beams) == 2 && f.InLine(beams[0], beams[1])
}

// InLine reports whether two elements leave their common node in opposite directions.
func (f *Frame) InLine(a, b End) bool {
	away := func(l *layout, e End) r2.Vec { return r2.Scale(float64(1-2*e.Side), l.vector(f.Tangent(e.Element))) }
	return f.vanishes(func(l *layout) float64 { return r2.Norm(r2.Add(away(l, a), away(l, b))) })
}

// betweenSupports reports whether there are supports to the left and to the right of a node.
func (f *Frame) betweenSupports(node int) bool {
	var left, right bool
	for _, s := range f.Model.Supports {
		side := f.Sign(sub(f.Model.Nodes[s.Node].X, f.Model.Nodes[node].X))
		left, right = left || side < 0, right || side > 0
	}
	return left && right
}
