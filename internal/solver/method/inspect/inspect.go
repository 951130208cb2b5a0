// Package inspect answers in words, after any method: whether a structure stands and is determinate,
// which of its bars carry nothing, and whether a member is pulled or pushed.
package inspect

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

func isBar(e model.Element) bool { return e.Type == model.Bar || e.Type == model.Bar3 }

// Needs returns the axial forces that the method must yield for the quantities asked.
func Needs(m *model.Model, asked []string) (needs []string) {
	names := quantity.ParseAll(asked)
	if !names.Has(quantity.ZeroBars, quantity.State) {
		return nil
	}
	for _, e := range m.Elements {
		if isBar(e) && names.Has(quantity.ZeroBars) || slices.Contains(names, quantity.State.Of(e.ID)) {
			needs = append(needs, quantity.N.Of(e.ID).String())
		}
	}
	return needs
}

// Build adds those of its quantities that are asked for.
func Build(g *steps.Graph, asked []string) error {
	for _, name := range quantity.ParseAll(asked) {
		if g.Find(name) != nil || len(g.Model.Nodes) == 0 {
			continue
		}
		switch name.Kind {
		case quantity.Stability:
			addStability(g)
		case quantity.State:
			addState(g, name)
		case quantity.ZeroBars:
			if !slices.ContainsFunc(g.Model.Elements, isBar) {
				return lang.M("inspect.no_bar", name.String())
			}
			addZeroBars(g)
		}
	}
	return nil
}

// addState scores tension by N and compression by -N, so that it follows the student's own force.
func addState(g *steps.Graph, name quantity.Name) {
	force := g.Find(quantity.N.Of(name.ID))
	if force == nil {
		return
	}
	q := steps.For(name)
	q.Offer("tension", lang.M("choice.tension"), force.Ref())
	q.Offer("compression", lang.M("choice.compression"), algebra.Neg(force.Ref()))
	q.Offer("zero", lang.M("choice.zero"), algebra.Int(0))
	q.Otherwise = true
	state := g.Add(q)
	g.Step(steps.Step{Title: lang.M("inspect.state"), Yields: []*steps.Quantity{state}, Weight: 0.25, Explain: func(v *steps.Values) []steps.Item {
		chosen := v.Chosen(state)[0]
		sign := map[string]lang.Math{"tension": " > 0", "compression": " < 0", "zero": " = 0"}[chosen]
		return []steps.Item{steps.Equation{Math: force.Symbol + sign, Note: lang.M("choice." + chosen)}}
	}})
}
