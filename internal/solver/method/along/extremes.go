package along

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// addExtremes adds the highest and lowest internal forces. Where they lie depends on the
// values, which splits a blueprint into several graphs, so only those that are wanted are added.
func (w *work) addExtremes() {
	var added []*steps.Quantity
	for i, e := range w.m.Elements {
		if e.Type == model.Bending {
			added = append(added, w.addExtremesOf(i)...)
		}
	}
	added = append(added, w.addGreatest(quantity.GreatestM, moment)...)
	added = append(added, w.addGreatest(quantity.GreatestV, shear)...)
	added = append(added, w.addGreatest(quantity.GreatestN, axial)...)
	if added == nil {
		return
	}
	w.step("extremes", 0, nil, added[:1], func(v *steps.Values) []steps.Item {
		if note := v.OneCase(); note.Key != "" {
			return []steps.Item{steps.Say("along.note", note)}
		}
		return nil
	})
}

// choose runs a search among peaks, whose signs pick a result and do not lay out the structure.
func (w *work) choose(search func(member.Signs) member.Peak) (found member.Peak) {
	w.g.Comparing(func() { found = search(w.g) })
	return found
}

func (w *work) addExtremesOf(element int) (added []*steps.Quantity) {
	id := w.m.Elements[element].ID
	if w.wanted(quantity.Mmax.Of(id)) || w.wanted(quantity.PlaceOfMmax.Of(id)) {
		added = append(added, w.addHighest(w.span(element)))
	}
	if name := quantity.Mmin.Of(id); w.wanted(name) {
		s := w.span(element)
		added = append(added, w.addPeak(name, moment, s, w.choose(s.Forces.M.Lowest), w.write(moment, s)))
	}
	if name := quantity.Vmax.Of(id); w.wanted(name) {
		s := w.span(element)
		added = append(added, w.addPeak(name, shear, s, w.choose(s.Forces.V.Largest), w.write(shear, s)))
	}
	return added
}

func (w *work) addHighest(s *span) *steps.Quantity {
	var written []*steps.Quantity
	highest := w.choose(s.Forces.M.Highest)
	if highest.Stationary != nil {
		written = append(written, w.write(shear, s))
	}
	written = append(written, w.write(moment, s))
	at := w.g.Add(steps.For(quantity.PlaceOfMmax.Of(s.ID)).Is(highest.At))
	s.offer(at)
	w.step("extremes", 0.5, []*steps.Quantity{at}, written, func(v *steps.Values) []steps.Item {
		wording := "along.highest_at_end"
		if highest.Stationary != nil {
			wording = "along.highest_inside"
		}
		line := result(v, at)
		if slope := highest.Stationary.Derivative(); slope.Degree() == 1 && !v.InSymbols() {
			root := steps.LineOf(at)
			root.Formula = algebra.Neg(algebra.Div(v.Let("", slope[0], units.Force), v.Let("", slope[1], units.Stiffness)))
			line = v.Write(root)
		} else if slope.Degree() > 0 {
			line = notation.F(`%s = 0 \quad\Rightarrow\quad %s`, v.Polynomial(slope, units.Force), line)
		}
		return []steps.Item{steps.Say(wording, s.ID), steps.Equation{Math: line}}
	})
	peak := w.g.Add(steps.For(quantity.Mmax.Of(s.ID)).Is(highest.Value))
	s.offer(peak)
	if highest.Stationary != nil {
		peak.Also = append(peak.Also, []*algebra.Node{highest.Stationary.At(at.Ref())})
	}
	w.step("extremes", 1, []*steps.Quantity{peak}, []*steps.Quantity{at}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: reached(v, peak, moment, s.Forces.M, highest.At)}}
	})
	return at
}

// addGreatest adds the greatest magnitude of a force over all the members.
func (w *work) addGreatest(kind *quantity.Kind, f force) []*steps.Quantity {
	if !w.wanted(kind.Whole()) {
		return nil
	}
	var spans []*span
	var peaks []member.Peak
	var after []*steps.Quantity
	for i, e := range w.m.Elements {
		if e.Type != model.Bending && kind != quantity.GreatestN {
			continue
		}
		s := w.span(i)
		spans, peaks = append(spans, s), append(peaks, w.choose(w.law(f, s).Largest))
		if law := w.law(f, s); kind == quantity.GreatestN && len(law) == 1 && law[0].Poly.Degree() < 1 {
			after = append(after, s.grounds(axial)...)
		} else if f.in(w.m, e) {
			after = append(after, w.write(f, s))
		}
	}
	if spans == nil {
		return nil
	}
	best := 0
	w.g.Comparing(func() { best = member.IndexOfHighest(w.g, peaks) })
	return []*steps.Quantity{w.addPeak(kind.Whole(), f, spans[best], peaks[best], after...)}
}

func (w *work) addPeak(name quantity.Name, f force, s *span, found member.Peak, after ...*steps.Quantity) *steps.Quantity {
	peak := w.g.Add(steps.For(name).Is(found.Value))
	s.offer(peak)
	w.step("extremes", 1, []*steps.Quantity{peak}, after, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: reached(v, peak, f, w.law(f, s), found.At), Note: lang.M("along.peak_at", s.ID, place(v, found.At), abscissa(w.g))}}
	})
	return peak
}

// reached writes an extreme as the value of its law at a place, which is put in the polynomial of the
// stretch that gives it.
func reached(v *steps.Values, peak *steps.Quantity, f force, law member.Law, at *algebra.Node) lang.Math {
	x, value := v.Eval(at), v.Value(peak)
	for _, s := range law {
		there := v.Eval(s.Poly.At(at))
		if x < v.Eval(s.From) || x > v.Eval(s.To) || !(math.Abs(math.Abs(there)-math.Abs(value)) <= 1e-9*math.Abs(value)) {
			continue
		}
		coefficients := make(member.Poly, len(s.Poly))
		for i, c := range s.Poly {
			coefficients[i] = v.Let("", c, f.at.Dim.Div(units.Length.Pow(int8(i))))
		}
		line := steps.LineOf(peak)
		line.Rule, line.Formula = notation.F("%s(%s)", f.letter(), v.Cell(at, units.Length)), coefficients.At(v.Let("", at, units.Length))
		if there*value < 0 {
			line.Rule, line.Formula = "-"+line.Rule, algebra.Neg(line.Formula)
		}
		return v.Write(line)
	}
	return result(v, peak)
}
