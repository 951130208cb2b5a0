package statics

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// addAcross hands the loads across a bar to its two nodes, by the lever rule.
func (w *Work) addAcross(element int) {
	d, length := reach(w.Model, element)
	normal := Vector{algebra.Neg(d.Y), d.X}.times(algebra.Div(one, length))
	var total, moment *algebra.Node // about the first node
	for _, l := range w.Model.MemberLoads {
		if l.Element != element {
			continue
		}
		point, q := inBarAxes(w.Model, l)
		from, to := stretchOf(l, length)
		total, moment = algebra.Add(total, point.Y), algebra.Add(moment, algebra.Mul(point.Y, l.At), l.Mz)
		// A trapezoid is two triangles, each acting a third of the way from its high end.
		for i, ends := range [2][2]*algebra.Node{{from, to}, {to, from}} {
			area := algebra.Div(algebra.Mul(q[i].Y, algebra.Sub(to, from)), algebra.Int(2))
			arm := algebra.Div(algebra.Add(ends[0], ends[0], ends[1]), algebra.Int(3))
			total, moment = algebra.Add(total, area), algebra.Add(moment, algebra.Mul(area, arm))
		}
	}
	if !w.Plane() || w.Vanishes(total) && w.Vanishes(moment) {
		return
	}
	f, last := w.Forces[element], algebra.Div(moment, length)
	nodes, shares := [2]int{f.Node, f.far}, [2]*steps.Quantity{w.Hide(quantity.Force, algebra.Sub(total, last)), w.Hide(quantity.Force, last)}
	for i, share := range shares {
		if size := share.Cells[0]; !w.Vanishes(size) {
			w.Loads = append(w.Loads, Load{nodes[i], normal.times(size), normal.times(size), []arrow{{normal, share}}})
		}
	}
	w.Graph.Step(steps.Step{Title: lang.M("statics.cross_loads"), Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("statics.lever", w.Model.Elements[element].ID)}
		for i, share := range shares {
			items = append(items, steps.Equation{Math: notation.Chain(notation.Sub("Q", w.Model.Nodes[nodes[i]].ID), Outcome(v, share))})
		}
		return items
	}})
}
