package strength

import (
	"math"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// When one load of a beam grows and the others stay, the most stressed section may move. Along a fibre the
// stress is a(x) + λ·b(x), and reaches a limit at λ(x) = (limit − a)/b. The least λ is at the end of a
// stretch, or where λ′ = 0, which is a′·b + (limit − a)·b′ = 0.

// probe is a place, with its stress when the load is doubled.
type probe struct {
	place
	doubled *algebra.Node
}

// probesAlong returns all the places of the beams that may be the first to reach a limit as a load grows.
// Ends lists those that are at the end of a stretch.
func (c *check) probesAlong(load string) (probes []probe, ends []place) {
	type fibre struct {
		element model.Element
		member.Stretch
	}
	var fibres []fibre
	var terms []*algebra.Node
	for i, e := range c.Model.Elements {
		if e.Type != model.Bending || e.Section == nil {
			continue
		}
		forces, p := c.forcesAlong(i), section.Of(c.Graph, e.Section)
		for k, s := range forces.M {
			for _, side := range section.Sides {
				stress := s.Poly.Times(member.Poly{p.PerMoment(e, side)}).Plus(forces.N[k].Poly.Times(member.Poly{algebra.Div(algebra.Int(1), p.Area().Ref())}))
				for power, term := range stress {
					q := c.hide("", quantity.Other, algebra.Add(term))
					q.AtSection, stress[power] = true, q.Ref()
				}
				fibres, terms = append(fibres, fibre{e, member.Stretch{From: s.From, To: s.To, Poly: stress}}), append(terms, stress...)
			}
		}
	}
	doubled := c.Again("#along/", load, algebra.Mul(two, algebra.Sym(load)), terms)
	for _, f := range fibres {
		twice := member.Poly(doubled[:len(f.Poly)])
		doubled = doubled[len(f.Poly):]
		b := twice.Minus(f.Poly)
		a, places := f.Poly.Minus(b), []*algebra.Node{f.From, f.To}
		for _, limit := range []*algebra.Node{c.allowed.Ref(), algebra.Neg(c.allowedCompression.Ref())} {
			slope := a.Derivative().Times(b).Plus(member.Poly{limit}.Minus(a).Times(b.Derivative()))
			for k := 1; k < len(slope) && len(f.Poly) > 2; k++ {
				x := algebra.Call("crossing", append([]*algebra.Node{algebra.Int(k), f.From, f.To}, slope...)...)
				if !c.Decide(func(v *steps.Values) bool { return v.Eval(x) > 0 }) { // it is NaN if there is none
					break
				}
				places = append(places, c.hide("x", quantity.Length, x).Ref())
			}
		}
		for i, x := range places {
			probes = append(probes, probe{place{f.element, f.Poly.At(x), x}, twice.At(x)})
			if i < 2 {
				ends = append(ends, probes[len(probes)-1].place)
			}
		}
	}
	return probes, ends
}

// firstLimit returns the least factor on the load at which some probe reaches a limit.
func (c *check) firstLimit(v *steps.Values, probes []probe) float64 {
	least := math.Inf(1)
	for _, p := range probes {
		b := v.Eval(p.doubled) - v.Eval(p.stress)
		a := v.Eval(p.stress) - b
		if b > 0 {
			least = min(least, (v.Value(c.allowed)-a)/b)
		} else if b < 0 {
			least = min(least, (-v.Value(c.allowedCompression)-a)/b)
		}
	}
	return least
}

// followPeak returns the probes that settle the greatest load on beams: those at the extremes under the given
// loads where they give the right limit, as they most often do, and otherwise those along the members. It is
// nil if the stresses are not affine in the load.
func (c *check) followPeak(usual []probe, load string) []probe {
	all, ends := c.probesAlong(load)
	for _, p := range usual {
		if isBar(p.bar) {
			all, ends = append(all, p), append(ends, p.place)
		}
	}
	if !c.affine(ends, load, 1) {
		return nil
	}
	same := func(v *steps.Values) bool { return math.Abs(c.firstLimit(v, usual)/c.firstLimit(v, all)-1) < roundOff }
	if c.affine(c.places, load, 1) && c.Decide(same) {
		return usual
	}
	return all
}
