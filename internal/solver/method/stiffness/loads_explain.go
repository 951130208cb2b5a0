package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

func (s *solution) explainEquivalent(v *steps.Values, e *member) (items []steps.Item) {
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
	for _, p := range e.points {
		parts := []lang.Math{notation.Chain("a", outcome(v, p.at, metre))}
		given(&parts, "p_x", p.force[alongX], force)
		given(&parts, "p_y", p.force[alongY], force)
		given(&parts, "m", p.force[aboutZ], units.Must("kN*m"))
		items = append(items, steps.Say("stiffness.load_point", e.ID), equation(notation.Join(`,\qquad `, parts...)))
	}
	for _, l := range e.spreads {
		var parts []lang.Math
		for d, axis := range "xy" {
			if l.uniform {
				given(&parts, notation.F("q_%c", axis), l.ends[d][0], intensity)
			} else if v.Eval(l.ends[d][0]) != 0 || v.Eval(l.ends[d][1]) != 0 {
				for i, q := range l.ends[d] {
					parts = append(parts, notation.Chain(notation.F("q_{%c%d}", axis, i+1), outcome(v, q, intensity)))
				}
			}
		}
		wording := steps.Say("stiffness.load_spread", e.ID)
		if !l.whole {
			wording = steps.Say("stiffness.load_partial", e.ID, outcome(v, l.from, metre), outcome(v, l.to, metre), notation.Formula(v.Graph.Abscissa()))
		}
		items = append(items, wording, equation(notation.Join(`,\qquad `, parts...)))
	}
	if !e.excess.IsZero() {
		items = append(items, steps.Say("stiffness.load_strain", e.ID, outcome(v, e.excess, units.Must("mm"))))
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

// rules names the textbook results that give the member's equivalent loads.
func (e *member) rules(v *steps.Values) (rules []string) {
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
	for _, p := range e.points {
		use(v.Eval(p.force[alongX]) != 0, "point_axial", twoNodes)
		use(v.Eval(p.force[alongY]) != 0, "point", plain)
		use(v.Eval(p.force[aboutZ]) != 0, "couple", plain)
	}
	for _, l := range e.spreads {
		acts := func(d direction) bool { return v.Eval(l.ends[d][0]) != 0 || v.Eval(l.ends[d][1]) != 0 }
		use(acts(alongX), "uniform_axial", twoNodes && l.whole && l.uniform)
		use(acts(alongY) && l.uniform, "uniform", plain && l.whole)
		use(acts(alongY) && !l.uniform, "linear", plain && l.whole)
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
	if allKnown(v.Model) && slices.ContainsFunc(drawing.Arrows, func(a sketch.Arrow) bool { return a.Label == "" }) {
		for i, value := range values {
			drawing.Arrows[i].Label = value
		}
	}
	return drawing
}
