// Package strength checks the bars of a model against its yield stress, from the stresses
// that any method has found. Buckling is not considered.
//
// The criterion is σmax ≤ σadm, where σmax is the greatest |N/A| anywhere along any bar and σadm is
// the yield stress over the safety factor. Sizing turns it round. Where the forces do not depend
// on the sections, Amin = |N|max/σadm. Otherwise, and for the greatest load, each stress must be
// a + λ·b in a factor λ on the parameter or on its inverse, and the limit is the least λ that
// brings one of them to ±σadm.
package strength

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// isOwn reports whether a name is that of a quantity of this package.
func isOwn(name string) bool { return quantity.Parse(name).Role == quantity.Strength }

func isBar(e model.Element) bool { return e.Type == model.Bar || e.Type == model.Bar3 }

// Needs returns the stresses that the method must yield for the quantities asked.
func Needs(m *model.Model, asked []string) []string {
	var needs []string
	if m.Strength != nil && slices.ContainsFunc(asked, isOwn) {
		for _, e := range m.Elements {
			if isBar(e) {
				needs = append(needs, quantity.Sigma.Of(e.ID).String())
			}
		}
	}
	return needs
}

// check is the state of a verification.
type check struct {
	*steps.Graph
	bars              []model.Element
	places            []place
	greatest, allowed *steps.Quantity
	sizes             bool // the questions size the structure, and do not ask whether it holds as it is
}

// place is a section of a bar where the stress may be greatest.
type place struct {
	bar    model.Element
	stress *algebra.Node
}

// Build adds the verification. A quantity that has no meaning for the model is left out, or
// is an error if it was asked for.
func Build(g *steps.Graph, asked []string) error {
	first := slices.IndexFunc(asked, func(name string) bool {
		return isOwn(name) && !slices.ContainsFunc(g.Model.Defined, func(d model.Formula) bool { return d.Name == name })
	})
	refuse := func(key string, args ...any) error {
		if first < 0 {
			return nil
		}
		return lang.M(key, append([]any{asked[first]}, args...)...)
	}
	if g.Model.Strength == nil || asked != nil && first < 0 {
		return refuse("strength.no_table")
	}
	// The criterion knows axial stresses alone. An exam that was issued without this test must still be marked.
	if i := slices.IndexFunc(g.Model.Elements, func(e model.Element) bool { return e.BendingRigidity() != nil }); i >= 0 &&
		!g.Decide(func(v *steps.Values) bool { return v.Model.FirstRelease }) {
		return refuse("strength.bending", g.Model.Elements[i].ID)
	}
	names := quantity.ParseAll(asked)
	c := &check{Graph: g, sizes: names.Has(quantity.LeastArea, quantity.LoadMax) && !names.Has(quantity.Utilisation, quantity.Criterion)}
	for i, e := range g.Model.Elements {
		if stress := g.Find(quantity.Sigma.Of(e.ID)); stress != nil && isBar(e) {
			c.bars = append(c.bars, e)
			for _, change := range statics.Extremes(g, i) {
				c.places = append(c.places, place{e, algebra.Add(stress.Ref(), algebra.Div(change, e.A))})
			}
		}
	}
	if c.bars == nil {
		return refuse("strength.no_bar")
	}
	c.addGreatest()
	c.addUtilisation(quantity.ParseAll(asked).Has(quantity.Criterion))
	for _, sizing := range []struct {
		kind *quantity.Kind
		add  func() error
	}{{quantity.LeastArea, c.addLeastArea}, {quantity.LoadMax, c.addGreatestLoad}} {
		if asked != nil && !names.Has(sizing.kind) {
			continue
		}
		if err := sizing.add(); err != nil && asked != nil {
			return err
		}
	}
	c.addLeastAreas()
	return nil
}

func abs(n *algebra.Node) *algebra.Node { return algebra.Call("abs", n) }

// extreme returns the max or the min of some formulas.
func extreme(which string, formulas []*algebra.Node) *algebra.Node {
	if len(formulas) == 1 {
		return formulas[0]
	}
	return algebra.Call(which, formulas...)
}

// largest returns the greatest of a formula over the places of one bar, or of all if id is empty.
func (c *check) largest(id string, of func(place) *algebra.Node) *algebra.Node {
	var formulas []*algebra.Node
	for _, p := range c.places {
		if id == "" || p.bar.ID == id {
			formulas = append(formulas, of(p))
		}
	}
	return extreme("max", formulas)
}

func magnitude(p place) *algebra.Node { return abs(p.stress) }

func (c *check) addGreatest() {
	q := steps.For(quantity.Critical.Whole())
	q.Rows = len(c.bars)
	for _, e := range c.bars {
		q.Choices, q.Cells = append(q.Choices, e.ID), append(q.Cells, c.largest(e.ID, magnitude))
	}
	critical := c.Add(q)
	q = steps.For(quantity.SigmaMax.Whole())
	tension := c.largest("", func(p place) *algebra.Node { return p.stress })
	c.greatest = c.Add(q.Is(c.largest("", magnitude), steps.Slipped("tension-only", tension)))
	c.Step(steps.Step{Title: lang.M("strength.most_stressed"), Yields: []*steps.Quantity{critical, c.greatest}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("strength.compare")}
		if len(c.places) > len(c.bars) {
			items = append(items, steps.Say("strength.along"))
		}
		chosen, key := v.Chosen(critical), "strength.found"
		if len(chosen) > 1 {
			key = "strength.found_several"
		}
		return append(items,
			steps.Equation{Math: statics.ByRule(v, c.greatest, `\max\left|\sigma_i\right|`)},
			steps.Say(key, lang.ListOf(chosen)))
	}})
}

// addUtilisation compares the greatest stress with the allowable one, and adds the verdict if it is asked for.
func (c *check) addUtilisation(verdict bool) {
	yield, safety := c.Model.Strength.Yield, c.Model.Strength.Safety
	if safety == nil {
		safety = algebra.Int(1)
	}
	q := steps.For(quantity.SigmaAllowed.Whole())
	c.allowed = c.Add(q.Is(algebra.Div(yield, safety), steps.Slipped("safety", yield), steps.Slipped("safety/times", algebra.Mul(yield, safety))))
	c.Step(steps.Step{Title: lang.M("strength.allowable"), Yields: []*steps.Quantity{c.allowed}, Weight: 0.5, Explain: func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("strength.divide"), steps.Equation{Math: v.Line(c.allowed)}}
	}})
	q = steps.For(quantity.Utilisation.Whole())
	used := c.Add(q.Is(algebra.Div(c.greatest.Ref(), c.allowed.Ref())))
	yields := []*steps.Quantity{used}
	if verdict { // at a utilisation of exactly 1 both answers are right, since courses differ on it
		q = steps.For(quantity.Criterion.Whole())
		q.Offer("yes", lang.M("choice.yes"), algebra.Int(1))
		q.Offer("no", lang.M("choice.no"), used.Ref())
		yields = append(yields, c.Add(q))
	}
	c.Step(steps.Step{Title: lang.M("strength.criterion"), Yields: yields, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
		return append([]steps.Item{steps.Equation{Math: v.Line(used)}}, conclusion(v, used)...)
	}})
	if c.sizes {
		c.Step(steps.Step{Title: lang.M("steps.remark"), Closing: true, Optional: true, Explain: func(v *steps.Values) []steps.Item { return conclusion(v, used) }})
	}
}

// conclusion says whether the structure as it is given meets the criterion.
func conclusion(v *steps.Values, utilisation *steps.Quantity) []steps.Item {
	switch {
	case !v.Known(utilisation):
		return nil
	case v.Value(utilisation) > 1+roundOff:
		return []steps.Item{steps.Say("strength.fails")}
	}
	return []steps.Item{steps.Say("strength.holds")}
}

// roundOff is the relative error under which two stresses are equal.
const roundOff = 1e-9
