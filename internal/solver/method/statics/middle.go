package statics

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// atMiddleNode returns the force that a three-node bar takes from its middle node, if a load, a
// support or another element acts on that node.
func atMiddleNode(g *steps.Graph, element int) []member.PointLoad {
	m, e := g.Model, g.Model.Elements[element]
	if e.Type != model.Bar3 {
		return nil
	}
	middle := e.Nodes[1]
	if m.SupportAt(middle) == nil &&
		!slices.ContainsFunc(m.NodalLoads, func(l model.NodalLoad) bool { return l.Node == middle }) &&
		!slices.ContainsFunc(m.Elements, func(other model.Element) bool { return other.ID != e.ID && slices.Contains(other.Nodes, middle) }) {
		return nil
	}
	at := algebra.Call("abs", algebra.Sub(m.Nodes[middle].X, m.Nodes[e.Nodes[0]].X))
	force := g.Find(quantity.EndForces.Of(e.ID)).At(1)
	return []member.PointLoad{{At: at, Along: force}}
}
