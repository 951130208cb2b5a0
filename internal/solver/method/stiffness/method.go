package stiffness

import (
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// Method is the direct stiffness method.
var Method = &steps.Method{
	Name: "stiffness", Phrase: "sheet.by_stiffness", Applies: Applies, Build: Build,
	Omits: omits, Unknowns: steps.Displacements,
}

// omits keeps what suits each member: end forces and moments for a beam, the stress for a bar,
// and shape functions only where they are not linear.
func omits(g *steps.Graph, q *steps.Quantity) bool {
	bends := g.Find(quantity.Mmax.Of(q.What.ID)) != nil
	switch q.What.Kind {
	case quantity.U:
		return true
	case quantity.Sigma:
		return bends
	case quantity.EndForces:
		return !bends
	case quantity.ShapeFunctions, quantity.StrainMatrix:
		return q.Rows <= 2
	}
	return false
}
