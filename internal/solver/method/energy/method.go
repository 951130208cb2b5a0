package energy

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Castigliano's theorem, the unit load, and Menabrea's theorem.
var (
	ByCastigliano = &steps.Method{
		Name: "castigliano", Phrase: "sheet.by_castigliano", Applies: Applies, Build: Castigliano,
		IsFor: needsUnitLoad, OneAtATime: true,
		ByHand: func(k *quantity.Kind) bool { return k.Moves() || k == quantity.U || k == quantity.MemberEnergy },
		Omits: func(g *steps.Graph, q *steps.Quantity) bool {
			return q.What.Kind == quantity.Sigma || movesUnloadedNode(g, q)
		},
	}
	ByUnitLoad = &steps.Method{
		Name: "unit-load", Phrase: "sheet.by_unit_load", Applies: Applies, Build: UnitLoad,
		IsFor: needsUnitLoad, ByHand: (*quantity.Kind).Moves, OneAtATime: true,
		Omits: func(g *steps.Graph, q *steps.Quantity) bool { return isAside(q) || movesUnloadedNode(g, q) },
	}
	ByMenabrea = &steps.Method{
		Name: "menabrea", Phrase: "sheet.by_menabrea", Applies: MenabreaApplies, Build: UnitLoad,
		ByHand: statics.IsForce, Redundants: true,
		Omits: func(_ *steps.Graph, q *steps.Quantity) bool { return isAside(q) || q.What.Moves() },
	}
)

func needsUnitLoad(k *quantity.Kind) bool { return k.Moves() || k == quantity.UnderUnitLoad }

func isAside(q *steps.Quantity) bool {
	return q.What.Kind == quantity.Sigma || q.What.Kind == quantity.U
}

// movesUnloadedNode reports whether q is the displacement of a node that has no load while others have.
func movesUnloadedNode(g *steps.Graph, q *steps.Quantity) bool {
	m := g.Model
	onNode := func(l model.NodalLoad) bool { return m.Nodes[l.Node].ID == q.What.ID }
	return q.What.Moves() && len(m.NodalLoads) > 0 && !slices.ContainsFunc(m.NodalLoads, onNode)
}
