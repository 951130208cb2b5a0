package strength

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file finds the places of a beam where the stress may be greatest. In each extreme fibre the stress is
// N/A ± M·c/I. Where N is constant, its extremes are those of M. Otherwise they are sought along the member.

// beamNeeds returns the forces that the stresses of a beam are found from.
func beamNeeds(m *model.Model, id string) []string {
	kinds := []*quantity.Kind{quantity.Mmax, quantity.Mmin, quantity.EndForces}
	if m.Kind == model.Frame {
		kinds = append(kinds, quantity.N)
	}
	needs := []string{quantity.GreatestM.Name}
	for _, kind := range kinds {
		needs = append(needs, kind.Of(id).String())
	}
	return needs
}

// cut is a section of a beam at which the stresses are worked out.
type cut struct {
	section.Cut
	at *algebra.Node // its distance from the first node, if N varies along the member
}

// addBeams adds the places of the beams that have a section, and the step that works out their stresses.
// ByMember wants each beam to have places of its own.
func (c *check) addBeams(asked string, byMember bool) error {
	var beams []int
	for i, e := range c.Model.Elements {
		if e.Type == model.Bending && e.Section != nil {
			beams = append(beams, i)
		}
	}
	if beams == nil {
		return nil
	}
	for _, i := range beams {
		for _, name := range beamNeeds(c.Model, c.Model.Elements[i].ID) {
			if c.Get(name) == nil {
				return lang.M("section.no_force", asked, name, c.Method.Name)
			}
		}
	}
	first := c.Model.Elements[beams[0]]
	c.bendsOnly = !slices.ContainsFunc(beams, func(i int) bool {
		return c.Model.Elements[i].Section != first.Section || c.pulled(i) || c.pushedAlong(i)
	}) &&
		!slices.ContainsFunc(c.Model.Elements, func(e model.Element) bool { return e.Type == model.Bending && e.Section == nil })
	if p := section.Of(c.Graph, first.Section); c.bendsOnly && !byMember && c.bars == nil && p.Symmetric(model.Up) {
		c.moment = c.Find(quantity.GreatestM.Whole())
		stress := algebra.Div(c.moment.Ref(), p.Modulus().Ref())
		c.places = append(c.places, place{first, stress, nil}, place{first, algebra.Neg(stress), nil})
		return nil
	}
	var stresses []*steps.Quantity
	for _, i := range beams {
		for _, at := range c.cutsOf(i) {
			c.cuts, stresses = append(c.cuts, at), append(stresses, at.Stresses[:]...)
			c.places = append(c.places, place{at.Element, at.Stresses[0].Ref(), at.at}, place{at.Element, at.Stresses[1].Ref(), at.at})
		}
	}
	c.Step(steps.Step{Title: lang.M("strength.fibres"), Yields: stresses, Weight: float64(min(len(c.cuts), 3)), Explain: c.explainCuts})
	return nil
}

// pulled reports whether a beam has an axial force at its first end.
func (c *check) pulled(element int) bool {
	n := c.Find(quantity.N.Of(c.Model.Elements[element].ID))
	return c.Model.Kind == model.Frame && !c.Decide(func(v *steps.Values) bool { return v.Negligible(v.Value(n)) })
}

func (c *check) loadsOn(element int) member.Loads {
	return member.LoadsOn(c.Graph, c.Model, element, member.AxisOf(c.Model, element))
}

// pushedAlong reports whether the loads on a beam change its axial force.
func (c *check) pushedAlong(element int) bool {
	if c.Model.Kind != model.Frame {
		return false
	}
	return slices.ContainsFunc(c.loadsOn(element).Axial().Forces(c.Graph).N, func(s member.Stretch) bool {
		return slices.ContainsFunc(s.Poly, func(term *algebra.Node) bool { return !c.IsZero(term) })
	})
}

// forcesAlong returns the internal forces of a beam, from what its first node exerts on it.
func (c *check) forcesAlong(element int) member.Forces {
	ends := c.Find(quantity.EndForces.Of(c.Model.Elements[element].ID)).Refs()
	if c.Model.Kind == model.Beam {
		ends = append([]*algebra.Node{nil}, ends...)
	}
	return c.loadsOn(element).With(member.PointLoad{At: algebra.Int(0), Along: ends[0], Across: ends[1], Couple: ends[2]}).Forces(c.Graph)
}

// endForcesGrow reports whether those of every beam are multiplied by a factor when a parameter is doubled.
// Unlike the greatest moment, they show every load, also one that does not govern yet.
func (c *check) endForcesGrow(v *steps.Values, param string, factor float64) bool {
	doubled := scaled(v, map[string]float64{param: 2})
	var before, after []float64
	for _, e := range c.Model.Elements {
		if e.Type == model.Bending && e.Section != nil {
			ends := c.Find(quantity.EndForces.Of(e.ID))
			before, after = append(before, v.Of(ends)...), append(after, doubled.Of(ends)...)
		}
	}
	return before == nil || agree(after, factor, before)
}

func (c *check) cutsOf(element int) (cuts []cut) {
	e := c.Model.Elements[element]
	through := func(n, m *steps.Quantity, at *algebra.Node) {
		fibre := func(side string) steps.Quantity {
			name := "#fibre." + e.ID + "." + strconv.Itoa(len(cuts)) + side
			return steps.Quantity{Name: name, Symbol: notation.F(`\sigma_{\mathrm{%s}}`, side), Measure: quantity.Stress, Hidden: true}
		}
		cuts = append(cuts, cut{section.CutThrough(c.Graph, e, n, m, fibre("sup"), fibre("inf")), at})
	}
	if !c.pushedAlong(element) {
		var n *steps.Quantity
		if c.pulled(element) {
			n = c.Find(quantity.N.Of(e.ID))
		}
		through(n, c.Find(quantity.Mmax.Of(e.ID)), nil)
		through(n, c.Find(quantity.Mmin.Of(e.ID)), nil)
		return cuts
	}
	forces, p := c.forcesAlong(element), section.Of(c.Graph, e.Section)
	var found []*steps.Quantity
	for i, s := range forces.M {
		places := []*algebra.Node{s.From}
		for _, side := range section.Sides {
			// The stress is stationary where M + k·N is.
			arm := c.hide("", quantity.SectionSize, algebra.Div(algebra.Int(1), algebra.Mul(p.Area().Ref(), p.PerMoment(e, side))))
			arm.AtSection = true
			for _, peak := range (member.Law{{From: s.From, To: s.To, Poly: s.Poly.Plus(forces.N[i].Poly.Times(member.Poly{arm.Ref()}))}}).Peaks(c.Graph) {
				if peak.Stationary != nil {
					places = append(places, peak.At)
				}
			}
		}
		for _, place := range append(places, s.To) {
			x := c.hide("x", quantity.Length, place).Ref()
			n, m := c.hide("N", quantity.Force, forces.N[i].Poly.At(x)), c.hide("M", quantity.Moment, s.Poly.At(x))
			found = append(found, n, m)
			through(n, m, x)
		}
	}
	c.Step(steps.Step{Title: lang.M("along.forces"), Yields: found, Weight: 2, Explain: func(v *steps.Values) (items []steps.Item) {
		x := notation.Formula(c.Abscissa())
		for i, s := range forces.M {
			items = append(items, steps.Say("strength.stretch", e.ID, v.AmountOf(s.From, units.Length), v.AmountOf(s.To, units.Length), x), steps.Row(
				notation.F("N(%s) = %s", x, v.Polynomial(forces.N[i].Poly, units.Force)), notation.F("M(%s) = %s%s", x, v.Polynomial(s.Poly, units.Moment), v.System())))
		}
		return append(items, steps.Say("strength.varies"))
	}})
	return cuts
}

func (c *check) hide(symbol lang.Math, measure quantity.Measure, formula *algebra.Node) *steps.Quantity {
	return c.Add(steps.Quantity{Name: "#strength" + strconv.Itoa(len(c.Quantities)), Symbol: symbol, Measure: measure, Hidden: true}.Is(formula))
}

// explainCuts works out in full the cuts that govern, and lists them among the others if there are any.
func (c *check) explainCuts(v *steps.Values) []steps.Item {
	var loaded []cut
	for _, at := range c.cuts {
		same := func(other cut) bool {
			return other.Element.ID == at.Element.ID && agree(at.stresses(v), 1, other.stresses(v))
		}
		if slices.ContainsFunc(at.stresses(v), func(x float64) bool { return x != 0 }) && !slices.ContainsFunc(loaded, same) {
			loaded = append(loaded, at)
		}
	}
	// worst returns the cut that has the highest stress, after a change of sign or not.
	worst := func(senses ...float64) (found int) {
		highest := 0.0
		for i, at := range loaded {
			for _, sense := range senses {
				if x := max(sense*at.stresses(v)[0], sense*at.stresses(v)[1]); x > highest*(1+roundOff) {
					found, highest = i, x
				}
			}
		}
		return found
	}
	if loaded == nil {
		return []steps.Item{steps.Say("strength.unstressed")}
	}
	governing := []int{worst(1, -1)}
	if c.bothSenses {
		governing = slices.Compact([]int{worst(1), worst(-1)})
	}
	items := []steps.Item{steps.Say("strength.where")}
	if len(loaded) > len(governing) {
		items = append(items, cutTable(v, loaded))
	}
	for _, i := range governing {
		if len(loaded) > 1 {
			items = append(items, steps.Say("strength.cut", loaded[i].Element.ID, v.Amount(loaded[i].M.Ref(), quantity.Moment)))
		}
		items = append(items, loaded[i].Lines(v)...)
	}
	for _, i := range governing {
		items = append(items, loaded[i].Diagram(v)...)
	}
	return items
}

func (at cut) stresses(v *steps.Values) []float64 {
	return []float64{v.Precise(at.Stresses[0])[0], v.Precise(at.Stresses[1])[0]}
}

func cutTable(v *steps.Values, cuts []cut) steps.Table {
	placed := slices.ContainsFunc(cuts, func(at cut) bool { return at.at != nil })
	pulled := slices.ContainsFunc(cuts, func(at cut) bool { return at.N != nil })
	row := func(id, x, n any, rest ...any) []any {
		cells := []any{id}
		if placed {
			cells = append(cells, x)
		}
		if pulled {
			cells = append(cells, n)
		}
		return append(cells, rest...)
	}
	table := steps.Table{Head: row(lang.M("sheet.element"), lang.Math(v.Model.Abscissa()), lang.Math("N"), lang.Math("M"), cuts[0].Stresses[0].Symbol, cuts[0].Stresses[1].Symbol)}
	for _, at := range cuts {
		var x, n any = nil, lang.Math("0")
		if at.at != nil {
			x = v.Amount(at.at, quantity.Length)
		}
		if at.N != nil {
			n = v.Amount(at.N.Ref(), quantity.Force)
		}
		table.Rows = append(table.Rows, row(at.Element.ID, x, n, v.Amount(at.M.Ref(), quantity.Moment),
			v.Amount(at.Stresses[0].Ref(), quantity.Stress), v.Amount(at.Stresses[1].Ref(), quantity.Stress)))
	}
	return table
}
