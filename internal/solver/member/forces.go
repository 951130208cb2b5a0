package member

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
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
type Forces struct {
	N, V, M Law
	// Sides holds, for each stretch, the loads before a cut in it and those after. A load that the cut
	// passes through is in both, with no To in the first and no From in the second.
	Sides [][2]Loads
}

// Forces cuts the member in each stretch, and balances the part before the cut. The loads must
// include what the first node exerts; without that, the result is the change from the first end.
func (l Loads) Forces(signs Signs) (forces Forces) {
	places := l.places(signs)
	for i, from := range places[:len(places)-1] {
		var axial, moment Poly
		var before, after Loads
		pass := func(p PointLoad) {
			axial = axial.Minus(Poly{p.Along})
			moment = moment.Plus(Poly{algebra.Neg(algebra.Add(p.Couple, algebra.Mul(p.Across, p.At))), p.Across})
		}
		for _, p := range l.Points {
			if compare(signs, p.At, from) <= 0 {
				pass(p)
				before.Points = append(before.Points, p)
			} else {
				after.Points = append(after.Points, p)
			}
		}
		for _, s := range l.Spreads {
			if compare(signs, s.To, from) <= 0 {
				pass(Loads{Spreads: []SpreadLoad{s}}.Resultant())
				before.Spreads = append(before.Spreads, s)
			} else if compare(signs, s.From, from) <= 0 {
				axial = axial.Minus(s.Along.Primitive(s.From))
				moment = moment.Plus(s.Across.Primitive(s.From).Primitive(s.From))
				before.Spreads = append(before.Spreads, SpreadLoad{s.From, nil, s.Along, s.Across})
				after.Spreads = append(after.Spreads, SpreadLoad{nil, s.To, s.Along, s.Across})
			} else {
				after.Spreads = append(after.Spreads, s)
			}
		}
		to := places[i+1]
		forces.N = append(forces.N, Stretch{from, to, axial})
		forces.V = append(forces.V, Stretch{from, to, moment.Derivative()})
		forces.M = append(forces.M, Stretch{from, to, moment})
		forces.Sides = append(forces.Sides, [2]Loads{before, after})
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

// StretchAt returns the index of the stretch that holds a place. Between two, it is the later one
// unless the side is Before.
func (f Law) StretchAt(signs Signs, x *algebra.Node, side model.Side) int {
	for i, s := range f[:len(f)-1] {
		if order := compare(signs, x, s.To); order < 0 || order == 0 && side == model.Before {
			return i
		}
	}
	return len(f) - 1
}

// Map returns the law with each polynomial changed.
func (f Law) Map(change func(Poly) Poly) Law {
	mapped := slices.Clone(f)
	for i := range mapped {
		mapped[i].Poly = change(mapped[i].Poly)
	}
	return mapped
}

// Primitive returns start + ∫ f dx from the first node, which has no jump.
func (f Law) Primitive(start *algebra.Node) Law {
	integral := slices.Clone(f)
	for i, s := range f {
		integral[i].Poly = s.Poly.Primitive(s.From).Plus(Poly{start})
		start = integral[i].Poly.At(s.To)
	}
	return integral
}

// Over returns the strain N/EA or the curvature M/EI, which is zero for a nil rigidity.
func (f Law) Over(rigidity *algebra.Node) Law {
	return f.Map(func(p Poly) (strain Poly) {
		for _, c := range p {
			if rigidity != nil {
				strain = append(strain, algebra.Div(c, rigidity))
			}
		}
		return strain
	})
}

// Curvature returns the v″ of an element under a bending moment: M/EI, plus its FreeCurvature.
func Curvature(m *model.Model, element int, moment Law) Law {
	free := Poly{FreeCurvature(m, element)}
	return moment.Over(m.Elements[element].BendingRigidity()).Map(free.Plus)
}

// Shear returns V in the sign of the model's convention. Forces.V itself is always dM/dx.
func (f Forces) Shear(c model.Convention) Law {
	return f.V.Map(func(p Poly) Poly { return p.Times(Poly{c.Shear(one)}) })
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
	if rigidity == nil {
		return zero
	}
	return algebra.Div(f.Times(signs, f).Integral(), algebra.Mul(two, rigidity))
}
