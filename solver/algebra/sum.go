package algebra

import (
	"cmp"
	"slices"
)

// regrouped writes a sum with higher powers of radicals where that saves terms:
// sin^3 for sin - sin*cos^2.
func (f *Field) regrouped(p poly) poly {
	if len(p) < 2 {
		return p
	}
	for _, r := range f.inWritingOrder(f.radicals &^ f.constants) {
		square := f.atoms[r].square
		if len(square) == 1 || !p.atoms().has(r) && !(f.isSine(r) && p.atoms().has(r-1)) || p.degree(r) > 1 {
			continue
		}
		var terms []polyTerm
		keys, groups := p.coefficients(^square.atoms())
		for k, group := range groups {
			if f.isSine(r) {
				group = f.withSines(group, r)
			} else {
				rest, times := f.divideOut(group, square)
				group = rest.scaled(whole(1), atomPower(r, 2*times))
			}
			terms = append(terms, group.scaled(whole(1), keys[k])...)
		}
		p = collect(terms)
	}
	return p
}

// withSines rewrites a polynomial in a cosine, trading squares of it for squares of its
// sine for as long as that saves terms.
func (f *Field) withSines(p poly, sine int) (rewritten poly) {
	cosine := sine - 1
	cosSquared := poly{{atomPower(sine, 2), whole(-1)}, polyOne[0]}
	for parity := range 2 {
		part := slices.DeleteFunc(slices.Clone(p), func(t polyTerm) bool { return t.mono.power(cosine)&1 != parity })
		if len(part) > 1 {
			rest, times := f.divideOut(part, f.atoms[sine].square)
			low := rest.low()
			var inSines poly
			for _, t := range rest {
				term := poly{{low, t.coef}}
				for range (t.mono.power(cosine) - low.power(cosine)) / 2 {
					term = f.expand(term, cosSquared, 0)
				}
				inSines = inSines.plus(term)
			}
			if inSines.height().compare(rest.height()) < 0 && len(inSines) <= len(rest) || len(inSines) < len(rest) {
				rest = inSines
			}
			part = rest.scaled(whole(1), atomPower(sine, 2*times))
		}
		rewritten = rewritten.plus(part)
	}
	return rewritten
}

// radicand writes what stands under a root.
func (f *Field) radicand(p poly) *Node { return f.writeSum(f.regrouped(p)) }

func (f *Field) writeSum(p poly) *Node { return sumOf(f.writeTerms(p)) }

// writeTerms writes the terms of a sum in order. Those that differ only by a number make
// one term, as in (1+sqrt(2))*E*A.
func (f *Field) writeTerms(p poly) (nodes []*Node) {
	if node := f.compoundAngle(p); node != nil {
		return []*Node{node}
	}
	for terms := f.inReadingOrder(p); len(terms) > 0; {
		like, symbols := 1, terms[0].mono.within(^f.constants)
		for !symbols.isOne() && like < len(terms) && terms[like].mono.within(^f.constants) == symbols {
			like++
		}
		form := productForm{top: whole(1), bottom: whole(1)}
		f.include(&form, collect(terms[:like]), 1)
		f.gatherNumbers(&form)
		nodes, terms = append(nodes, f.writeProduct(form)), terms[like:]
	}
	return nodes
}

// sumOf adds terms in order, but starts with a positive one if there is one.
func sumOf(terms []*Node) *Node {
	if k := slices.IndexFunc(terms, func(n *Node) bool { return n.Op != OpNeg }); k > 0 {
		terms = slices.Concat(terms[k:k+1], terms[:k], terms[k+1:])
	}
	return Add(terms...)
}

// compoundAngle writes p as the sine or cosine of a sum or difference, or returns nil.
func (f *Field) compoundAngle(p poly) *Node {
	sines := p.atoms() & f.radicals &^ f.constants
	if len(p) != 2 || sines.first() >= sines.last() || !f.isSine(sines.first()) || !f.isSine(sines.last()) {
		return nil
	}
	order := f.inWritingOrder(sines)
	i, j := order[0], order[1]
	a, b := f.atoms[i].node.Args[0], f.atoms[j].node.Args[0]
	for _, sign := range []int64{1, -1} {
		angle, r := Add(a, b), rotation{f.atom(j - 1), f.atom(j)}
		if sign < 0 {
			angle, r.sin = Sub(a, b), r.sin.neg()
		}
		r = f.compose(rotation{f.atom(i - 1), f.atom(i)}, r)
		switch {
		case r.sin.num.equal(p):
			return Call("sin", angle)
		case r.cos.num.equal(p):
			return Call("cos", angle)
		case r.sin.num.neg().equal(p):
			return Neg(Call("sin", angle))
		case r.cos.num.neg().equal(p):
			return Neg(Call("cos", angle))
		}
	}
	return nil
}

// writeSums writes the sums of a form, shortest first, and gives each its usual sign: a number
// is positive, and so is the first term of anything else. A minus sign that is left goes into
// a difference, above the bar if possible, but not into a part of the span such as L-a.
func (f *Field) writeSums(form *productForm) []writtenFactor {
	type writtenSum struct {
		polyPower
		terms []*Node
	}
	flip := func(sum *writtenSum) {
		for i, t := range sum.terms {
			sum.terms[i] = Neg(t)
		}
		sum.base = sum.base.neg()
		if sum.power%2 != 0 {
			form.top = form.top.neg()
		}
	}
	isNumber := func(p poly) bool { return p.atoms()&^f.constants == 0 }
	sums := make([]writtenSum, len(form.sums))
	for k, sum := range form.sums {
		sum.base = f.regrouped(sum.base)
		sums[k] = writtenSum{sum, f.writeTerms(sum.base)}
		negative := sums[k].terms[0].Op == OpNeg
		if isNumber(sum.base) {
			negative = Add(sums[k].terms...).Eval(nil) < 0
		}
		if negative {
			flip(&sums[k])
		}
	}
	slices.SortFunc(sums, func(p, q writtenSum) int {
		if d := cmp.Or(len(p.terms)-len(q.terms), q.power-p.power); d != 0 {
			return d
		}
		return compareLengths(Add(p.terms...), Add(q.terms...))
	})
	for _, side := range []int{1, -1} {
		for k, sum := range sums {
			if form.top.sign() < 0 && sum.power%2 == side && f.isDifference(sum.base, sum.terms) {
				flip(&sums[k])
			}
		}
	}
	factors := make([]writtenFactor, len(sums))
	for k, sum := range sums {
		class := classSum
		if isNumber(sum.base) {
			class = classSumOfNumbers
		} else if len(sum.terms) == 1 {
			class = classCircular
		}
		factors[k] = writtenFactor{class, sumOf(sum.terms), sum.power}
	}
	return factors
}

// compareLengths orders formulas by length, and then by their text.
func compareLengths(a, b *Node) int {
	if d := writtenLength(a) - writtenLength(b); d != 0 {
		return d
	}
	return cmp.Compare(a.String(), b.String())
}

// isDifference reports whether p reads as well with either sign.
func (f *Field) isDifference(p poly, terms []*Node) bool {
	minuses := 0
	for _, t := range terms {
		if t.Op == OpNeg {
			minuses++
		}
	}
	if 2*minuses < len(terms) {
		return false
	}
	named := func(s atomSet, names ...string) (found atomSet) {
		for i := range s.all() {
			if slices.Contains(names, f.atoms[i].rank.name) {
				found |= only(i)
			}
		}
		return found
	}
	first := f.inReadingOrder(p)[0].mono.atoms() &^ f.constants
	return first != named(first, "L", "l") || named(p.atoms(), "x") != 0
}
