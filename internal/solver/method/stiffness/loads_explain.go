package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

func (s *solution) explainEquivalent(v *steps.Values, e *element) (items []steps.Item) {
	force, intensity := v.Unit(e.equivalent.global), units.Must("kN/m")
	if force.Dim != units.Force {
		force = units.Must("kN")
	}
	given := func(parts *[]lang.Math, symbol lang.Math, formula *node, unit units.Unit) {
		if v.Eval(formula) != 0 {
			*parts = append(*parts, notation.Chain(symbol, outcome(v, formula, unit)))
		}
	}
	metre := units.SI(units.Length)
	for _, p := range e.loads.Points {
		parts := []lang.Math{notation.Chain("a", outcome(v, p.At, metre))}
		given(&parts, "p_x", p.Along, force)
		given(&parts, "p_y", p.Across, force)
		given(&parts, "m", p.Couple, units.Must("kN*m"))
		items = append(items, steps.Say("stiffness.load_point", e.ID), equation(notation.Join(`,\qquad `, parts...)))
	}
	for _, l := range e.loads.Spreads {
		var parts []lang.Math
		for d, q := range []member.Poly{l.Along, l.Across} {
			axis := "xy"[d]
			if l.Uniform() {
				given(&parts, notation.F("q_%c", axis), q.Coefficient(0), intensity)
			} else if q.Degree() > 1 {
				parts = append(parts, notation.Chain(notation.F("q_%c", axis), v.Polynomial(q, units.Stiffness)))
			} else if acts(v, q) {
				for i, end := range []*node{l.From, l.To} {
					parts = append(parts, notation.Chain(notation.F("q_{%c%d}", axis, i+1), outcome(v, q.At(end), intensity)))
				}
			}
		}
		wording := steps.Say("stiffness.load_spread", e.ID)
		if !e.covers(l) {
			wording = steps.Say("stiffness.load_partial", e.ID, outcome(v, l.From, metre), outcome(v, l.To, metre), notation.Formula(v.Graph.Abscissa()))
		}
		items = append(items, wording, equation(notation.Join(`,\qquad `, parts...)))
	}
	if !e.freeExtension.IsZero() {
		items = append(items, steps.Say("stiffness.load_strain", e.ID, outcome(v, e.freeExtension, units.Must("mm"))))
	}
	if !e.freeCurvature.IsZero() {
		items = append(items, steps.Say("stiffness.load_gradient", e.ID, v.AmountOf(e.freeCurvature, units.Length.Pow(-1))))
	}
	for _, rule := range e.rules(v) {
		items = append(items, steps.Say("stiffness.rule_"+rule))
	}
	local, global := e.equivalent.local, e.equivalent.global
	items = append(items, equation(notation.Chain(local.Symbol, notation.Vector(local.Labels...), v.Outcome(local))))
	if !slices.Equal(v.Of(local), v.Of(global)) {
		items = append(items, equation(notation.Chain(global.Symbol, "[T]^T"+local.Symbol, v.Outcome(global))))
	}
	return items
}

// covers reports whether a load is written over the whole member.
func (e *element) covers(l member.SpreadLoad) bool { return l.From.IsZero() && l.To == e.length }

// acts reports whether an intensity is anything but zero in this variant.
func acts(v *steps.Values, intensity member.Poly) bool {
	return slices.ContainsFunc(intensity, func(c *node) bool { return v.Eval(c) != 0 })
}

// rules names the textbook results that give the member's equivalent loads.
func (e *element) rules(v *steps.Values) (rules []string) {
	plain := e.Type == model.Bending && e.Hinges == [2]bool{}
	use := func(applies bool, rule string, tabulated bool) {
		if !tabulated {
			rule = "work"
		}
		if applies && !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	twoNodes := len(e.Nodes) == 2
	for _, p := range e.loads.Points {
		use(v.Eval(p.Along) != 0, "point_axial", twoNodes)
		use(v.Eval(p.Across) != 0, "point", plain)
		use(v.Eval(p.Couple) != 0, "couple", plain)
	}
	for _, l := range e.loads.Spreads {
		use(acts(v, l.Along), "uniform_axial", twoNodes && e.covers(l) && l.Uniform())
		use(acts(v, l.Across) && l.Uniform(), "uniform", plain && e.covers(l))
		use(acts(v, l.Across) && !l.Uniform(), "linear", plain && e.covers(l) && l.Across.Degree() < 2)
	}
	return rules
}

// nodalLoads sketches the load vector on the structure: all in closed form, or all in values.
func (s *solution) nodalLoads(v *steps.Values) sketch.Loaded {
	drawing := sketch.Loaded{Model: v.Model}
	var values []lang.Math
	for i, load := range v.Precise(s.f) {
		if load == 0 {
			continue
		}
		d, sense := s.dofs[i], 1
		if load < 0 {
			sense = -1
		}
		arrow, unit := sketch.Arrow{Node: d.node}, units.Must("kN")
		switch d.direction {
		case alongX:
			arrow.Direction.X = float64(sense)
		case alongY:
			arrow.Direction.Y = float64(sense)
		default:
			arrow.Turn, unit = sense, units.Must("kN*m")
		}
		size := mul(signed(sense), s.f.At(i))
		arrow.Label = closedForm(v, size, longestLabel)
		drawing.Arrows, values = append(drawing.Arrows, arrow), append(values, measure(v, size, unit))
	}
	if v.Model.AllKnown() && slices.ContainsFunc(drawing.Arrows, func(a sketch.Arrow) bool { return a.Label == "" }) {
		for i, value := range values {
			drawing.Arrows[i].Label = value
		}
	}
	return drawing
}
