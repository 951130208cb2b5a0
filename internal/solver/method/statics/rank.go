package statics

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/base/rank"
)

// column returns what a unit value of a force adds to each equation of each joint.
func (t *Truss) column(l *layout, force int) []float64 {
	column := make([]float64, t.equationCount())
	put := func(node int, d r3.Vec) {
		copy(column[node*t.axes:], []float64{d.X, d.Y, d.Z}[:t.axes])
	}
	f, d := t.Forces[force], l.directions[force]
	put(f.Node, d)
	if f.IsBar() {
		put(f.far, r3.Scale(-1, d))
	}
	return column
}

// spare returns the forces that add no restraint to those before them in the list.
func (t *Truss) spare(forces []int) []int {
	spareIn := func(l *layout) []int {
		return rank.Dependent(forces, func(force int) []float64 { return t.column(l, force) }, safePivot)
	}
	own := spareIn(t.actual)
	t.decisions = append(t.decisions, func(l *layout) bool { return slices.Equal(spareIn(l), own) })
	return slices.Clone(own)
}

// Stands reports whether the truss is stable without the given forces.
func (t *Truss) Stands(without []int) bool {
	kept := t.forcesWhere(func(f int) bool { return !slices.Contains(without, f) })
	return len(kept)-len(t.spare(kept)) == t.equationCount()
}

// Redundants completes a choice of redundants, without which the truss must stand, so that
// it is left determinate. A truss that is rigid by itself gives up its extra reactions; one
// that needs its supports to hold its shape gives up bars. One on an axis of symmetry goes first,
// which keeps the symmetry, and then the last in the file.
func (t *Truss) Redundants(chosen []int) []int {
	free := func(f int) bool { return !slices.Contains(chosen, f) }
	bars := t.forcesWhere(func(f int) bool { return free(f) && t.Forces[f].IsBar() })
	reactions := t.forcesWhere(func(f int) bool { return free(f) && !t.Forces[f].IsBar() })
	// A thrust is released sooner than a bearing, and an elastic support sooner than either.
	dispensable := func(f int) int {
		switch {
		case t.Forces[f].Stiffness != nil:
			return 2
		case t.decide(func(l *layout) bool { return r3.Dot(l.directions[f], t.Model.Vertical().Unit()) == 0 }):
			return 1
		}
		return 0
	}
	slices.SortStableFunc(reactions, func(a, b int) int { return dispensable(a) - dispensable(b) })
	if t.Degree() > 0 && t.Plane() {
		axial := slices.DeleteFunc(slices.Clone(bars), func(f int) bool { return !t.mirrors(f) })
		bars = append(slices.DeleteFunc(bars, func(f int) bool { return slices.Contains(axial, f) }), axial...)
	}
	order := slices.Concat(reactions, bars)
	if len(bars)-len(t.spare(bars)) == t.equationCount()-t.rigidMotions() {
		order = slices.Concat(bars, reactions)
	}
	rest := t.spare(order)
	slices.Sort(rest)
	return slices.Concat(chosen, rest)
}

// mirrors reports whether the bars are symmetric about one of them, which ends on a support.
func (t *Truss) mirrors(bar int) bool {
	own := t.Forces[bar]
	if !slices.ContainsFunc(t.Forces, func(f Force) bool { return !f.IsBar() && (f.Node == own.Node || f.Node == own.far) }) {
		return false
	}
	reflects := func(from, to int) bool {
		return t.vanishes(func(l *layout) float64 {
			origin, axis := l.positions[own.Node], l.directions[bar]
			p := r3.Sub(l.positions[from], origin)
			image := r3.Sub(r3.Scale(2*r3.Dot(p, axis), axis), p)
			return distance(r3.Add(origin, image), l.positions[to]) / l.size
		})
	}
	bars := t.Forces[:len(t.Model.Elements)]
	return !slices.ContainsFunc(bars, func(f Force) bool {
		return !slices.ContainsFunc(bars, func(g Force) bool {
			return reflects(f.Node, g.Node) && reflects(f.far, g.far) || reflects(f.Node, g.far) && reflects(f.far, g.Node)
		})
	})
}

func (t *Truss) forcesWhere(keep func(force int) bool) []int {
	var kept []int
	for f := range t.Forces {
		if keep(f) {
			kept = append(kept, f)
		}
	}
	return kept
}

func (t *Truss) equationCount() int { return t.axes * len(t.Model.Nodes) }

// rigidMotions is the number of equilibrium equations of a rigid body.
func (t *Truss) rigidMotions() int { return t.axes * (t.axes + 1) / 2 }
