package statics

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// addAcross hands the loads across a bar to its two nodes, by the lever rule.
func (w *Work) addAcross(element int, resultant member.PointLoad) {
	axis := member.AxisOf(w.Model, element)
	normal := Vector{X: algebra.Neg(axis.Sin), Y: axis.Cos}
	total, moment := resultant.Across, resultant.Couple
	if !w.Plane() || w.Vanishes(total) && w.Vanishes(moment) {
		return
	}
	f, last := w.Forces[element], algebra.Div(moment, axis.Length)
	nodes, shares := [2]int{f.Node, f.far}, [2]*steps.Quantity{w.Hide(quantity.Force, algebra.Sub(total, last)), w.Hide(quantity.Force, last)}
	for i, share := range shares {
		if size := share.Cells[0]; !w.Vanishes(size) {
			w.Loads = append(w.Loads, Load{nodes[i], normal.times(size), normal.times(size), []arrow{{normal, share}}})
		}
	}
	w.Graph.Step(steps.Step{Title: lang.M("statics.cross_loads"), Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("statics.lever", w.Model.Elements[element].ID)}
		for i, share := range shares {
			items = append(items, steps.Equation{Math: notation.Chain(notation.Sub("Q", w.Model.Nodes[nodes[i]].ID), v.Amount(share.Ref(), quantity.Force))})
		}
		return items
	}})
}
