package frame

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// ByEquilibrium solves a determinate beam or frame by free bodies and cuts.
var ByEquilibrium = &steps.Method{
	Name: "equilibrium", Phrase: "frame.by_equilibrium", Applies: isDeterminate, Build: byEquilibrium,
	ByHand: IsForce, Omits: Omits, EquilibriumOnly: true,
}

// IsForce reports whether a kind is a reaction or an internal force.
func IsForce(k *quantity.Kind) bool {
	return k.Role == quantity.Reaction || k.Role == quantity.MemberForce || k.Role == quantity.InternalForce || k.Role == quantity.Extreme
}

// Omits leaves out of a correction that is asked for nothing in particular what the diagrams show anyway.
func Omits(g *steps.Graph, q *steps.Quantity) bool {
	switch q.What.Kind {
	case quantity.Sigma, quantity.EndForces, quantity.U, quantity.Mmax:
		return true
	case quantity.N:
		return g.Model.Elements[g.Model.ElementNamed(q.What.ID)].Type == model.Bending
	}
	return false
}

func isDeterminate(m *model.Model) error {
	f, err := New(m)
	if err == nil && f.Degree() > 0 {
		return lang.M("frame.indeterminate", f.Degree())
	}
	return err
}

func byEquilibrium(g *steps.Graph, asked []string) error {
	w, err := Start(g, asked)
	if err != nil {
		return err
	}
	s := w.Solve(w.Release(nil), Case{Loaded: true})
	s.Conclude()
	return s.Finish(nil)
}
