package steps

import (
	"reflect"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// decision is a test of the values that settled how a graph was built, with its outcome.
type decision struct {
	test    func(*Values) bool
	outcome bool
}

// Decide returns the outcome of a test for the variant that the graph is being built on, and
// records that the graph serves only the variants that give the same. Unlike Sign, it does not
// bound the points at which a student's formula is compared: it is for a choice of route, wording
// or known slips, or for a test that needs the variant's whole Model.
func (g *Graph) Decide(test func(*Values) bool) bool {
	outcome := test(g.nominal)
	g.decisions = append(g.decisions, decision{test, outcome})
	return outcome
}

// IsZero decides whether a formula is zero.
func (g *Graph) IsZero(formula *algebra.Node) bool {
	if formula == nil || formula.Op == algebra.OpNum {
		return formula.IsZero()
	}
	return g.Decide(func(v *Values) bool { return v.Eval(formula) == 0 })
}

// Serves reports whether the graph is the one that would be built for the variant of v.
func (g *Graph) Serves(v *Values) bool {
	// A parameter that is zero takes a load or a spring away, and one that is negative turns it.
	alike := func(a, b model.Param) bool { return sign(a.Value) == sign(b.Value) && a.Unknown == b.Unknown }
	return slices.EqualFunc(g.Model.Params, v.Model.Params, alike) && g.Holds(v) &&
		!slices.ContainsFunc(g.decisions, func(d decision) bool { return d.test(v) != d.outcome })
}

// Settle is Decide for a search that has more than two outcomes.
func Settle[T any](g *Graph, search func(*Values) T) T {
	outcome := search(g.nominal)
	g.decisions = append(g.decisions, decision{func(v *Values) bool { return reflect.DeepEqual(search(v), outcome) }, true})
	return outcome
}
