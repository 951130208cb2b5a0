// Package strength checks the members of a model against its limits of stress, from the forces
// that any method has found. Buckling is left to package buckling.
//
// The criterion is σmax ≤ σadm, where σadm is the yield stress over the safety factor, and σmax the greatest
// magnitude of the normal stress anywhere: N/A in a bar, and N/A ± M·c/I in a beam that has a section. A
// material may instead have one limit in tension and another in compression. Sizing turns the criterion
// round. Where the forces do not depend on the sections, Amin = |N|max/σadm. Otherwise, and for the
// greatest load, each stress must be a + λ·b in a factor λ on the parameter or on its inverse, and the
// limit is the least λ that brings one of them to its allowable value.
package strength

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

func isBar(e model.Element) bool { return e.Type == model.Bar || e.Type == model.Bar3 }

// Needs returns the stresses and the forces that the method must yield for the quantities asked.
func Needs(m *model.Model, asked []string) (needs []string) {
	if m.Strength == nil && m.Sections == nil || !m.BuiltIn(asked).HasRole(quantity.Strength) {
		return nil
	}
	for _, e := range m.Elements {
		if isBar(e) {
			needs = append(needs, quantity.Sigma.Of(e.ID).String())
		} else if e.Section != nil {
			needs = append(needs, beamNeeds(m, e.ID)...)
		}
	}
	return needs
}

// check is the state of a verification.
type check struct {
	*steps.Graph
	bars   []model.Element
	places []place
	cuts   []cut           // of the beams, unless moment stands for them all
	moment *steps.Quantity // the greatest, if it alone gives the greatest stress

	greatest, tension, compression *steps.Quantity
	// With one limit, allowed and allowedCompression are the same.
	allowed, allowedCompression *steps.Quantity

	bendsOnly  bool // the beams have one section, and no axial force
	bothSenses bool // the greatest tension and the greatest compression are both wanted
	sizes      bool // the questions size the structure, and do not ask whether it holds as it is
}

// place is a fibre of a member where the stress may be greatest.
type place struct {
	bar    model.Element
	stress *algebra.Node
	at     *algebra.Node // its distance from the first node, where a correction must give it
}

// Build adds the verification. A quantity that has no meaning for the model is left out, or
// is an error if it was asked for.
func Build(g *steps.Graph, asked []string) error {
	m := g.Model
	names := slices.DeleteFunc(m.BuiltIn(asked), func(n quantity.Name) bool { return n.Role != quantity.Strength })
	if asked == nil {
		_ = build(g, nil) // what cannot be found is left out
		return nil
	}
	for _, name := range names {
		// A structure that has sections has stresses, whether or not it has a limit for them.
		ofStress := quantity.Names{name}.Has(quantity.SigmaMax, quantity.Critical, quantity.GreatestTension, quantity.GreatestCompression)
		switch {
		case m.Strength == nil && (m.Sections == nil || !ofStress):
			return lang.M("strength.no_table", name.String())
		case name.Kind == quantity.SigmaAllowed && m.Strength.Compression != nil:
			return lang.M("strength.two_limits")
		case (name.Kind == quantity.AllowedTension || name.Kind == quantity.AllowedCompression) && m.Strength.Compression == nil:
			return lang.M("strength.one_limit", name.String())
		}
	}
	if len(names) == 0 {
		return nil
	}
	return build(g, names)
}

// build is Build for the names that are this package's, or for nil.
func build(g *steps.Graph, names quantity.Names) error {
	m, first := g.Model, quantity.SigmaMax.Name
	if names != nil {
		first = names[0].String()
	}
	if m.Strength == nil && m.Sections == nil {
		return nil
	}
	if m.Moving != nil {
		return lang.M("strength.vehicle", first)
	}
	// A beam with no section has no known stress. An exam that was issued without this test must still be marked.
	if i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.BendingRigidity() != nil && e.Section == nil }); i >= 0 &&
		!g.Decide(func(v *steps.Values) bool { return v.Model.FirstRelease }) {
		return lang.M("section.needed", first, m.Elements[i].ID)
	}
	c := &check{Graph: g, sizes: names.Has(quantity.LeastArea, quantity.LoadMax, quantity.LeastSize, quantity.LeastModulus) && !names.Has(quantity.Utilisation, quantity.Criterion)}
	c.bothSenses = c.separate() || names.Has(quantity.GreatestTension, quantity.GreatestCompression)
	for i, e := range m.Elements {
		if stress := g.Find(quantity.Sigma.Of(e.ID)); stress != nil && isBar(e) {
			c.bars = append(c.bars, e)
			for _, change := range statics.Extremes(g, i) {
				c.places = append(c.places, place{bar: e, stress: algebra.Add(stress.Ref(), algebra.Div(change, e.A))})
			}
		}
	}
	if err := c.addBeams(first, names == nil || names.Has(quantity.Critical)); err != nil {
		return err
	}
	if c.places == nil {
		return lang.M("strength.no_bar", first)
	}
	c.addGreatest()
	if m.Strength == nil {
		return nil
	}
	c.addUtilisation(names.Has(quantity.Criterion))
	for _, sizing := range []struct {
		kind *quantity.Kind
		add  func() error
	}{{quantity.LeastArea, c.addLeastArea}, {quantity.LoadMax, c.addGreatestLoad}, {quantity.LeastModulus, c.addLeastModulus}, {quantity.LeastSize, c.addLeastSize}} {
		if !names.Has(sizing.kind) && (names != nil || sizing.kind.OnRequest) {
			continue
		}
		if err := sizing.add(); err != nil && names != nil {
			return err
		}
	}
	c.addLeastAreas()
	return nil
}

// separate reports whether tension and compression have limits of their own.
func (c *check) separate() bool {
	return c.Model.Strength != nil && c.Model.Strength.Compression != nil
}

// bends reports whether some of the places are in beams.
func (c *check) bends() bool { return c.moment != nil || c.cuts != nil }

// own returns a quantity of the check. Among beams it is worked in the units of their sections.
func (c *check) own(kind *quantity.Kind) steps.Quantity {
	q := steps.For(kind.Whole())
	q.AtSection = c.bends()
	return q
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
	tension := c.largest("", func(p place) *algebra.Node { return p.stress })
	if c.moment != nil {
		c.greatest = c.Add(c.own(quantity.SigmaMax).Is(tension.Args[0]))
		c.Step(steps.Step{Title: lang.M("strength.greatest"), Yields: []*steps.Quantity{c.greatest}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
			return append(v.BringToSection(c.moment), steps.Equation{Math: v.Line(c.greatest)})
		}})
	} else {
		c.addMostStressed(tension)
	}
	if !c.bothSenses {
		return
	}
	zero, compression := algebra.Int(0), c.largest("", func(p place) *algebra.Node { return algebra.Neg(p.stress) })
	tension, compression = algebra.Call("max", tension, zero), algebra.Call("max", compression, zero)
	rules := [2]lang.Math{`\max\sigma`, `\max\left(-\sigma\right)`}
	if c.moment != nil {
		tension, compression, rules = c.greatest.Ref(), c.greatest.Ref(), [2]lang.Math{c.greatest.Symbol, c.greatest.Symbol}
	}
	c.tension, c.compression = c.Add(c.own(quantity.GreatestTension).Is(tension)), c.Add(c.own(quantity.GreatestCompression).Is(compression))
	c.Step(steps.Step{Title: lang.M("strength.greatest"), Yields: []*steps.Quantity{c.tension, c.compression}, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Row(statics.ByRule(v, c.tension, rules[0]), statics.ByRule(v, c.compression, rules[1]))}
	}})
}

func (c *check) addMostStressed(tension *algebra.Node) {
	q := c.own(quantity.Critical)
	for _, e := range c.Model.Elements {
		if slices.ContainsFunc(c.places, func(p place) bool { return p.bar.ID == e.ID }) {
			q.Offer(e.ID, nil, c.largest(e.ID, magnitude))
		}
	}
	title, found := "strength.most_stressed", "strength.found"
	if c.bends() {
		title, found, q.Title = "strength.greatest", "strength.found_element", lang.M("strength.critical_element")
	}
	critical := c.Add(q)
	c.greatest = c.Add(c.own(quantity.SigmaMax).Is(c.largest("", magnitude), steps.Slipped("tension-only", tension)))
	c.Step(steps.Step{Title: lang.M(title), Yields: []*steps.Quantity{critical, c.greatest}, Weight: 1.5, Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("strength.compare")}
		if len(c.places) > len(c.bars) && !c.bends() {
			items = append(items, steps.Say("strength.along"))
		}
		items = append(items, steps.Equation{Math: statics.ByRule(v, c.greatest, `\max\left|\sigma_i\right|`)})
		switch chosen := v.Chosen(critical); {
		case len(chosen) > 1:
			return append(items, steps.Say(found+"_several", lang.ListOf(chosen)))
		case len(critical.Choices) > 1 || !c.bends():
			return append(items, steps.Say(found, chosen[0]))
		}
		return items
	}})
}

// allow adds a limit of stress, divided by the safety factor.
func (c *check) allow(kind *quantity.Kind, limit *algebra.Node) *steps.Quantity {
	safety := cmp.Or(c.Model.Strength.Safety, algebra.Int(1))
	return c.Add(c.own(kind).Is(algebra.Div(limit, safety), steps.Slipped("safety", limit), steps.Slipped("safety/times", algebra.Mul(limit, safety))))
}

// addUtilisation compares the greatest stresses with the allowable ones, and adds the verdict if it is asked for.
func (c *check) addUtilisation(verdict bool) {
	q, limits := c.own(quantity.Utilisation), c.Model.Strength
	var allowed []*steps.Quantity
	if c.separate() {
		c.allowed, c.allowedCompression = c.allow(quantity.AllowedTension, limits.Yield), c.allow(quantity.AllowedCompression, limits.Compression)
		allowed = []*steps.Quantity{c.allowed, c.allowedCompression}
		pulled, pushed := algebra.Div(c.tension.Ref(), c.allowed.Ref()), algebra.Div(c.compression.Ref(), c.allowedCompression.Ref())
		q = q.Is(algebra.Call("max", pulled, pushed), steps.Slipped("governing", algebra.Call("min", pulled, pushed)),
			steps.Slipped("limits-swapped", algebra.Call("max", algebra.Div(c.tension.Ref(), c.allowedCompression.Ref()), algebra.Div(c.compression.Ref(), c.allowed.Ref()))))
		q.Title = lang.M("strength.utilisation_of_two")
	} else {
		c.allowed = c.allow(quantity.SigmaAllowed, limits.Yield)
		allowed, c.allowedCompression = []*steps.Quantity{c.allowed}, c.allowed
		q = q.Is(algebra.Div(c.greatest.Ref(), c.allowed.Ref()))
	}
	c.Step(steps.Step{Title: lang.M("strength.allowable"), Yields: allowed, Weight: 0.5, Explain: func(v *steps.Values) []steps.Item {
		if c.separate() {
			return []steps.Item{steps.Row(v.Line(c.allowed), v.Line(c.allowedCompression))}
		}
		return []steps.Item{steps.Say("strength.divide"), steps.Equation{Math: v.Line(c.allowed)}}
	}})
	used := c.Add(q)
	yields := []*steps.Quantity{used}
	if verdict { // at a utilisation of exactly 1 both answers are right, since courses differ on it
		q = steps.For(quantity.Criterion.Whole())
		q.Offer("yes", lang.M("choice.yes"), algebra.Int(1))
		q.Offer("no", lang.M("choice.no"), used.Ref())
		yields = append(yields, c.Add(q))
	}
	c.Step(steps.Step{Title: lang.M("strength.criterion"), Yields: yields, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
		return append([]steps.Item{steps.Equation{Math: v.Line(used)}}, c.conclusion(v, used)...)
	}})
	if c.sizes && !c.bends() {
		c.Step(steps.Step{Title: lang.M("steps.remark"), Closing: true, Optional: true, Explain: func(v *steps.Values) []steps.Item { return c.conclusion(v, used) }})
	}
}

// conclusion says whether the structure as it is given meets the criterion.
func (c *check) conclusion(v *steps.Values, utilisation *steps.Quantity) []steps.Item {
	switch {
	case !v.Known(utilisation):
		return nil
	case c.separate():
		sense, key := lang.M("strength.in_compression"), "strength.both_hold"
		if v.Value(c.tension)/v.Value(c.allowed) >= v.Value(utilisation) {
			sense = lang.M("strength.in_tension")
		}
		if v.Value(utilisation) > 1+roundOff {
			key = "strength.one_fails"
		}
		return []steps.Item{steps.Say(key, sense)}
	case v.Value(utilisation) > 1+roundOff:
		return []steps.Item{steps.Say("strength.fails")}
	}
	return []steps.Item{steps.Say("strength.holds")}
}

// roundOff is the relative error under which two stresses are equal.
const roundOff = 1e-9
