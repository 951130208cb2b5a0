package frame

import (
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A sum of forces or of moments is written term by term: a size, the cosine or sine that resolves
// it, and a lever arm, with the sign in front.

// gauge gives the factors by which the size of a load enters a sum, one for each term.
type gauge func(Load) []*node

// projecting measures forces along a direction.
func (w *Work) projecting(axis Vector) gauge {
	return func(l Load) []*node {
		switch {
		case l.Turn != 0 || w.Vanishes(l.Along.Dot(axis)):
			return nil
		case w.Vanishes(l.Along.Cross(axis)):
			return []*node{signed(w.Sign(l.Along.Dot(axis)), one)}
		}
		d, onto := w.resolved(l.Along), w.resolved(axis)
		return []*node{mul(d.X, onto.X), mul(d.Y, onto.Y)}
	}
}

// turning measures moments about a point, counter-clockwise. An inclined force is taken by its two
// components, unless it is square to its arm.
func (w *Work) turning(centre Vector) gauge {
	return func(l Load) []*node {
		if l.Turn != 0 {
			return []*node{signed(l.Turn, one)}
		}
		arm := w.Position(l.Place).Minus(centre)
		if w.vanishes(func(at *layout) float64 { return arm.Cross(l.Along).Eval(at.value) / at.size }) {
			return nil
		}
		lever := func(measure func(arm Vector) *node) *node {
			if l.resultant == nil || l.resultant.wrongAt == nil || w.Vanishes(measure(arm)) {
				return w.Signed(units.Length, measure(arm))
			}
			sign, wrong := w.Sign(measure(arm))|1, w.Position(Place{Element: l.Element, At: l.resultant.wrongAt}).Minus(centre)
			return signed(sign, w.Amount(units.Length, signed(sign, measure(arm)), steps.Slipped("centroid", signed(sign, measure(wrong)))))
		}
		if l.Along.Inclined() && w.Vanishes(arm.Dot(l.Along)) {
			return []*node{lever(func(arm Vector) *node { return arm.Cross(l.Along) })}
		}
		d, factors := w.resolved(l.Along), []*node(nil)
		if !d.Y.IsZero() {
			factors = append(factors, mul(d.Y, lever(func(arm Vector) *node { return arm.X })))
		}
		if !d.X.IsZero() {
			factors = append(factors, neg(mul(d.X, lever(func(arm Vector) *node { return arm.Y }))))
		}
		return factors
	}
}

// terms returns those that some loads add to a sum.
func (g gauge) terms(loads []Load) (terms []*node) {
	for _, l := range loads {
		if l.Size.IsZero() {
			continue
		}
		for _, factor := range g(l) {
			if !factor.IsZero() {
				terms = append(terms, mul(l.Size, factor))
			}
		}
	}
	return terms
}

// Components returns the terms of the sum of some loads along a direction.
func (w *Work) Components(loads []Load, along Vector) []*algebra.Node {
	return w.projecting(along).terms(loads)
}

// Moments returns the terms of the counter-clockwise moment of some loads about a node.
func (w *Work) Moments(loads []Load, about int) []*algebra.Node {
	return w.turning(w.Position(Place{Node: about})).terms(loads)
}

// Opposite returns the terms of a sum, each with its sign changed.
func Opposite(terms []*algebra.Node) []*algebra.Node {
	opposite := make([]*node, len(terms))
	for i, term := range terms {
		opposite[i] = neg(term)
	}
	return opposite
}

// Isolated returns the x for which coefficient·x + Σ rest = 0, with no sign left outside the fraction.
func Isolated(coefficient *algebra.Node, rest []*algebra.Node) *algebra.Node {
	if coefficient.Op == algebra.OpNeg {
		return div(add(rest...), neg(coefficient))
	}
	if coefficient.Op == algebra.OpAdd && coefficient.Args[0].Op == algebra.OpNeg {
		return div(add(rest...), add(Opposite(coefficient.Args)...))
	}
	return div(add(Opposite(rest)...), coefficient)
}
