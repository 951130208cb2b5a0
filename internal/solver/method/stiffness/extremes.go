package stiffness

import (
	"math"
	"math/big"
	"slices"
	"strconv"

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
// values, which splits a shape into several graphs, so only those that are wanted are added.
func (s *solution) addExtremes() {
	if !s.wantsRole(quantity.Extreme) {
		return
	}
	for _, e := range s.members {
		if e.Type == model.Bending {
			s.internalForces(e) // the order of the loads is part of the structure
		}
	}
	s.g.Comparing(s.chooseExtremes)
}

func (s *solution) chooseExtremes() {
	beams := slices.DeleteFunc(slices.Clone(s.members), func(e *element) bool { return e.Type != model.Bending })
	wanted := func(name quantity.Name) bool { return s.asked == nil || slices.Contains(s.asked, name) }
	laws := map[*element]*steps.Quantity{}
	if s.wants(quantity.Mmax, quantity.GreatestM, quantity.Mmin, quantity.PlaceOfMmax, quantity.Vmax, quantity.GreatestV) {
		rule := s.remark("extremes", lang.M("stiffness.internal_rule", s.abscissa()))
		s.step("extremes", 0, nil, func(v *steps.Values) []steps.Item {
			if note := v.OneCase(); note.Key != "" {
				return []steps.Item{steps.Say("stiffness.note", note)}
			}
			return nil
		}, rule)
		for _, e := range beams {
			laws[e] = s.addLaws(e, rule)
			s.addExtremesOf(e, laws[e], wanted)
		}
	}
	for _, overall := range []struct {
		name    quantity.Name
		members []*element
		force   func(member.Forces) member.Law
	}{
		{quantity.GreatestM.Whole(), beams, momentOf},
		{quantity.GreatestV.Whole(), beams, shearOf},
		{quantity.GreatestN.Whole(), s.members, axialOf},
	} {
		if len(overall.members) == 0 || !wanted(overall.name) {
			continue
		}
		var peaks []member.Peak
		var after []*steps.Quantity
		for _, e := range overall.members {
			peaks = append(peaks, overall.force(s.internalForces(e)).Largest(s.g))
			if overall.name.Kind == quantity.GreatestN {
				after = append(after, list(e.n)...)
			} else {
				after = append(after, laws[e])
			}
		}
		best := member.IndexOfHighest(s.g, peaks)
		s.addPeak(overall.name, overall.members[best], peaks[best], after...)
	}
}

func (s *solution) addExtremesOf(e *element, laws *steps.Quantity, wanted func(quantity.Name) bool) {
	if wanted(quantity.Mmax.Of(e.ID)) || wanted(quantity.PlaceOfMmax.Of(e.ID)) {
		highest := e.forces.M.Highest(s.g)
		place := s.g.Add(steps.For(quantity.PlaceOfMmax.Of(e.ID)).Is(highest.At))
		s.offerByStatics(e, place)
		s.step("extremes", 0.5, list(place), func(v *steps.Values) []steps.Item {
			wording := "stiffness.highest_at_end"
			if highest.Stationary != nil {
				wording = "stiffness.highest_inside"
			}
			return []steps.Item{steps.Say(wording, e.ID), equation(v.Result(place))}
		}, laws)
		peak := s.g.Add(steps.For(quantity.Mmax.Of(e.ID)).Is(highest.Value))
		s.offerByStatics(e, peak)
		if highest.Stationary != nil {
			offer(peak, highest.Stationary.At(place.Ref()))
		}
		s.step("extremes", 1, list(peak), func(v *steps.Values) []steps.Item { return []steps.Item{equation(v.Result(peak))} }, place)
	}
	if name := quantity.Mmin.Of(e.ID); wanted(name) {
		s.addPeak(name, e, e.forces.M.Lowest(s.g), laws)
	}
	if name := quantity.Vmax.Of(e.ID); wanted(name) {
		s.addPeak(name, e, e.forces.V.Largest(s.g), laws)
	}
}

func (s *solution) addPeak(name quantity.Name, e *element, found member.Peak, after ...*steps.Quantity) {
	peak := s.g.Add(steps.For(name).Is(found.Value))
	s.offerByStatics(e, peak)
	s.step("extremes", 1, list(peak), func(v *steps.Values) []steps.Item {
		where := lang.M("stiffness.peak_at", e.ID, outcome(v, found.At, units.SI(units.Length)), s.abscissa())
		return []steps.Item{steps.Equation{Math: v.Result(peak), Note: where}}
	}, after...)
}

func (s *solution) offerByStatics(e *element, q *steps.Quantity) {
	if route := s.byStatics(e, q.Cells[0]); route != nil {
		offer(q, route)
	}
}

// addLaws adds the step that writes out V(x) and M(x) along a beam, and returns what it yields.
func (s *solution) addLaws(e *element, rule *steps.Quantity) *steps.Quantity {
	token := s.hidden("laws."+e.ID, "", quantity.Other, num(0))
	s.step("extremes", 1, list(token), func(v *steps.Values) (items []steps.Item) {
		metre := units.SI(units.Length)
		for i, part := range e.forces.M {
			items = append(items,
				steps.Say("stiffness.segment", e.ID, label(v, part.From, metre), label(v, part.To, metre), s.abscissa()),
				equation(notation.F(`V(%[1]s) = %[2]s,\qquad M(%[1]s) = %[3]s`, s.abscissa(), writePoly(v, e.forces.V[i].Poly), writePoly(v, part.Poly))))
		}
		return items
	}, rule, e.fe)
	return token
}

func (s *solution) abscissa() lang.Math { return notation.Formula(s.g.Abscissa()) }

// writePoly writes an internal force as a polynomial in x: in closed form if its coefficients
// are short, and otherwise in kN and metres.
func writePoly(v *steps.Values, p member.Poly) lang.Math {
	closed, rounded := make(member.Poly, len(p)), make(member.Poly, len(p))
	short := true
	for i, c := range p {
		if x := v.Eval(c) / 1000; x != 0 {
			closed[i], _ = v.Simplify(c)
			short = short && closedForm(v, c, 60) != ""
			rounded[i] = fourDigits(x)
		}
	}
	if short {
		return notation.Formula(closed.At(v.Graph.Abscissa()))
	}
	return notation.Formula(rounded.At(v.Graph.Abscissa())) + `\;(\text{kN, m})`
}

func fourDigits(x float64) *node {
	text := strconv.FormatFloat(math.Abs(x), 'g', 4, 64)
	size, _ := new(big.Rat).SetString(text)
	return mul(signed(int(math.Copysign(1, x))), &node{Op: algebra.OpNum, Rat: size, Name: text})
}
