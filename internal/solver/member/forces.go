package member

import (
	"slices"

	"github.com/gusset/gusset/solver/algebra"
)

// Stretch is a part of a member over which a Law is one polynomial, in the distance from the
// member's first node.
type Stretch struct {
	From, To *algebra.Node
	Poly     Poly
}

// Law is a function along a member: its stretches in order, from the first node to the last.
// It may jump from one to the next.
type Law []Stretch

// Forces are the internal forces along a member. The three have the same stretches.
type Forces struct{ N, V, M Law }

// Forces cuts the member in each stretch, and balances the part before the cut. The loads must
// include what the first node exerts; without that, the result is the change from the first end.
func (l Loads) Forces(signs Signs) (forces Forces) {
	places := l.places(signs)
	for i, from := range places[:len(places)-1] {
		var axial, moment Poly
		pass := func(p PointLoad) {
			axial = axial.Minus(Poly{p.Along})
			moment = moment.Plus(Poly{algebra.Neg(algebra.Add(p.Couple, algebra.Mul(p.Across, p.At))), p.Across})
		}
		for _, p := range l.Points {
			if compare(signs, p.At, from) <= 0 {
				pass(p)
			}
		}
		for _, s := range l.Spreads {
			if compare(signs, s.To, from) <= 0 {
				pass(Loads{Spreads: []SpreadLoad{s}}.Resultant())
			} else if compare(signs, s.From, from) <= 0 {
				axial = axial.Minus(s.Along.Primitive(s.From))
				moment = moment.Plus(s.Across.Primitive(s.From).Primitive(s.From))
			}
		}
		to := places[i+1]
		forces.N = append(forces.N, Stretch{from, to, axial})
		forces.V = append(forces.V, Stretch{from, to, moment.Derivative()})
		forces.M = append(forces.M, Stretch{from, to, moment})
	}
	return forces
}

// places returns the member's ends and every place where a load acts, starts or stops, in order.
func (l Loads) places(signs Signs) []*algebra.Node {
	places := []*algebra.Node{l.Length, zero}
	for _, p := range l.Points {
		if p.At != zero {
			places = append(places, p.At)
		}
	}
	for _, s := range l.Spreads {
		places = append(places, s.From, s.To)
	}
	if len(places) == 2 { // a spring may have no length, and still has one stretch
		return []*algebra.Node{zero, l.Length}
	}
	slices.SortStableFunc(places, func(a, b *algebra.Node) int { return compare(signs, a, b) })
	return slices.CompactFunc(places, func(a, b *algebra.Node) bool { return compare(signs, a, b) == 0 })
}

// Integral returns that of the law over the member.
func (f Law) Integral() *algebra.Node {
	terms := make([]*algebra.Node, len(f))
	for i, s := range f {
		terms[i] = s.Poly.Integral(s.From, s.To)
	}
	return algebra.Add(terms...)
}

// Times returns the product of two laws of one member, with a stretch wherever either has one.
// The integral of M·m, over EI, is the member's share of a displacement by the unit-load method.
func (f Law) Times(signs Signs, g Law) (product Law) {
	from := zero
	for len(f) > 0 && len(g) > 0 {
		stretch := Stretch{from, f[0].To, f[0].Poly.Times(g[0].Poly)}
		order := compare(signs, f[0].To, g[0].To)
		if order > 0 {
			stretch.To = g[0].To
		} else {
			f = f[1:]
		}
		if order >= 0 {
			g = g[1:]
		}
		product, from = append(product, stretch), stretch.To
	}
	return product
}

// Energy returns the strain energy ∫ f²/(2·rigidity) dx: of N with EA, or of M with EI.
func (f Law) Energy(signs Signs, rigidity *algebra.Node) *algebra.Node {
	return algebra.Div(f.Times(signs, f).Integral(), algebra.Mul(two, rigidity))
}
