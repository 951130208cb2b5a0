// Package buckling finds when straight members buckle, each on its own, by Euler's theory.
//
// A member of length L whose ends give it the factor K bends like a pinned strut of the effective length
// Le = K·L, about the axis of its least second moment I. Its critical load is Ncr = π²EI/Le². With the
// radius of gyration i = √(I/A) and the slenderness λ = Le/i, that is a stress of π²E/λ². A stocky member
// yields first, at the squash load A·fy. The factor is the teacher's: it is not found from the supports.
package buckling

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// results gives the way to each quantity of one element.
var results = map[*quantity.Kind]func(strut) *steps.Quantity{
	quantity.EffectiveLength: strut.effectiveLength, quantity.Slenderness: strut.slenderness,
	quantity.CriticalLoad: strut.criticalLoad, quantity.CriticalStress: strut.criticalStress,
	quantity.SquashLoad: strut.squashLoad, quantity.LimitSlenderness: strut.limitSlenderness,
	quantity.Governs: strut.governs, quantity.AllowedLoad: strut.allowedLoad,
}

// Needs returns the axial forces that the critical loads are compared with.
func Needs(m *model.Model, asked []string) (needs []string) {
	for _, name := range m.BuiltIn(asked) {
		for _, e := range m.Elements {
			if name.Role == quantity.Buckling && (name.ID == "" || name.ID == e.ID) && m.CanBuckle(e) {
				needs = append(needs, quantity.N.Of(e.ID).String())
			}
		}
	}
	return needs
}

func strutNamed(g *steps.Graph, id string) strut {
	i := g.Model.ElementNamed(id)
	return strut{g.Model.Elements[i], g, i}
}

// Build adds the quantities that are asked for by name.
func Build(g *steps.Graph, asked []string) error {
	names := g.Model.BuiltIn(asked)
	if !names.HasRole(quantity.Buckling) {
		return nil
	}
	for _, name := range names {
		if results[name.Kind] == nil {
			continue
		}
		if g.Model.ElementNamed(name.ID) < 0 {
			return lang.M("solve.no_element", name.String(), name.ID)
		}
		s := strutNamed(g, name.ID)
		if err := s.lacks(name.String(), name.Kind); err != nil {
			return err
		}
		results[name.Kind](s)
	}
	whole := slices.IndexFunc(names, func(n quantity.Name) bool { return n.Role == quantity.Buckling && n.ID == "" })
	if whole >= 0 {
		if err := addFirstToBuckle(g, names[whole].String()); err != nil {
			return err
		}
	}
	for _, e := range g.Model.Elements {
		s := strutNamed(g, e.ID)
		s.addRoutes()
		if whole < 0 {
			s.addRemark()
		}
	}
	return nil
}

// compression returns the greatest along the element, as a positive force, or nil if its force is not known.
func (s strut) compression() *algebra.Node {
	first := s.g.Find(quantity.N.Of(s.ID))
	if first == nil || !s.g.Model.CanBuckle(s.Element) {
		return nil
	}
	var forces []*algebra.Node
	for _, change := range statics.Extremes(s.g, s.index) {
		forces = append(forces, algebra.Neg(algebra.Add(first.Ref(), change)))
	}
	if len(forces) == 1 {
		return forces[0]
	}
	return algebra.Call("max", forces...)
}

// addRemark closes on what the given loads do to an element whose critical load has been found.
func (s strut) addRemark() {
	critical := s.g.Find(quantity.CriticalLoad.Of(s.ID))
	if critical == nil {
		return
	}
	force := s.compression()
	s.g.Step(steps.Step{Title: lang.M("steps.remark"), After: []*steps.Quantity{critical}, Closing: true, Optional: true, Explain: func(v *steps.Values) []steps.Item {
		if force == nil || !v.KnownFormula(force) || !v.Known(critical) || v.Negligible(v.Eval(force)) || v.Model.Constrained() {
			return []steps.Item{steps.Say("buckling.elastic_only", critical.Symbol)}
		}
		key, ratio := "buckling.stands", v.Value(critical)/v.Eval(force)
		switch {
		case ratio < 0:
			return []steps.Item{steps.Say("buckling.in_tension", s.ID, critical.Symbol)}
		case ratio < 1:
			key = "buckling.buckles"
		}
		return []steps.Item{steps.Say(key, s.ID, notation.Measure(v.Eval(force), v.Unit(critical)), notation.Digits(ratio, 3), critical.Symbol)}
	}})
}

// addFirstToBuckle compares each compressed element with its critical load.
func addFirstToBuckle(g *steps.Graph, asked string) error {
	first := steps.For(quantity.BucklesFirst.Whole())
	var compressed []strut
	var factors, forces []*algebra.Node
	for _, e := range g.Model.Elements {
		s := strutNamed(g, e.ID)
		if !g.Model.CanBuckle(e) {
			continue
		}
		force := s.compression()
		if force == nil {
			return lang.M("section.no_force", asked, quantity.N.Of(e.ID).String(), g.Method.Name)
		}
		if g.Decide(func(v *steps.Values) bool { return v.Eval(force) < 0 || v.Negligible(v.Eval(force)) }) {
			first.Offer(e.ID, nil, algebra.Int(0))
			continue
		}
		if err := s.lacks(asked, quantity.CriticalLoad); err != nil {
			return err
		}
		force = algebra.Call("abs", force)
		first.Offer(e.ID, nil, algebra.Div(force, s.criticalLoad().Ref()))
		compressed, forces, factors = append(compressed, s), append(forces, force), append(factors, algebra.Div(s.criticalLoad().Ref(), force))
	}
	if compressed == nil {
		return lang.M("buckling.no_compression", asked)
	}
	least, slips := factors[0], []steps.Slip(nil)
	if len(factors) > 1 {
		least, slips = algebra.Call("min", factors...), []steps.Slip{steps.Slipped("governing", algebra.Call("max", factors...))}
	}
	weakest, factor := g.Add(first), g.Add(steps.For(quantity.BucklingFactor.Whole()).Is(least, slips...))
	g.Step(steps.Step{Title: lang.M("buckling.title_first"), Yields: []*steps.Quantity{weakest, factor}, Weight: 2, Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("buckling.compare")}
		if len(compressed) == 1 {
			items = append(items, steps.Equation{Math: v.Line(factor)})
		} else {
			table := steps.Table{Head: []any{lang.M("sheet.element"), lang.Math(`|N|`), lang.Math(`N_{\mathrm{cr}}`), lang.Math(`N_{\mathrm{cr}}/|N|`)}}
			for i, s := range compressed {
				table.Rows = append(table.Rows, []any{s.ID, v.Amount(forces[i], quantity.Force), v.Amount(s.criticalLoad().Ref(), quantity.Force), v.Cell(factors[i], factor.Dim(0))})
			}
			items = append(items, table, steps.Equation{Math: statics.ByRule(v, factor, `\min\frac{N_{\mathrm{cr}}}{|N|}`)})
		}
		key := "buckling.first_is"
		if len(v.Chosen(weakest)) > 1 {
			key = "buckling.first_are"
		}
		return append(items, steps.Say(key, lang.ListOf(v.Chosen(weakest))))
	}})
	g.Step(steps.Step{Title: lang.M("steps.remark"), After: []*steps.Quantity{factor}, Closing: true, Optional: true, Explain: func(v *steps.Values) []steps.Item {
		if !v.Known(factor) {
			return nil
		} else if v.Value(factor) < 1 {
			return []steps.Item{steps.Say("buckling.under_one")}
		}
		return []steps.Item{steps.Say("buckling.over_one")}
	}})
	return nil
}
