package algebra

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

func (f *Field) sqrt(e Expr) Expr {
	if e.IsZero() {
		return e
	}
	return f.remember("sqrt", e, func(e Expr) Expr {
		if f.approximate(e) < 0 {
			fail(lang.M("exact.domain", "sqrt"))
		}
		top, bottom := e, polyOne
		if len(e.den) > 1 && e.num.atoms()&f.radicals != 0 {
			top, bottom = f.shortFraction(e)
		}
		under, negative := f.absRoot(f.product(top.den.scaled(top.div, monomial{}), bottom))
		if negative {
			top = top.neg()
		}
		over, negative := f.absRoot(top.num)
		if negative {
			fail(lang.M("exact.domain", "sqrt"))
		}
		return f.quo(over, under)
	})
}

// absRoot returns the square root of |p|, which is not 0, and whether p is negative.
func (f *Field) absRoot(p poly) (root Expr, negative bool) {
	common, rest := p.split()
	numbers := common.mono.within(f.constants)
	parts := f.factors(rest)
	if rest.atoms()&^f.constants == 0 {
		parts = []polyPower{{rest.scaled(whole(1), numbers), 1}}
		common.mono = common.mono.over(numbers)
	}
	for i := range common.mono.atoms().all() {
		parts = append(parts, polyPower{atomPoly(i), common.mono.power(i)})
	}
	root, negative = f.wholeRoot(common.coef.abs()), common.coef.sign() < 0
	vanishing := slices.IndexFunc(parts, func(part polyPower) bool {
		return part.power&1 == 1 && f.approximate(f.polynomial(part.base)) == 0
	})
	if last := len(parts) - 1; vanishing >= 0 { // it can take whichever sign makes p positive
		parts[vanishing], parts[last], vanishing = parts[last], parts[vanishing], last
	}
	for k, part := range parts {
		base := f.polynomial(part.base)
		odd := part.power&1 == 1
		if k == vanishing && negative {
			base, negative = base.neg(), false
		}
		if part.power%4 != 0 && f.negativeFactor(base) {
			base, negative = base.neg(), negative != odd
		}
		root = f.mul(root, f.pow(base, part.power>>1))
		if odd && !base.num.equal(polyOne) {
			root = f.mul(root, f.radical(base.num))
		}
	}
	return root, negative
}

// negativeFactor is negative, but knows that the square of a sine is positive even when
// its angle has no value.
func (f *Field) negativeFactor(e Expr) bool {
	for i := range f.atoms {
		if f.isSine(i) && f.atoms[i].square.primitive().equal(e.num) {
			return true // the primitive form is cos^2 - 1
		}
	}
	return f.negative(e)
}

// wholeRoot returns the square root of a positive whole number, as a product of roots of primes.
func (f *Field) wholeRoot(n integer) Expr {
	const largestTrial = 1 << 17
	root := polyTerm{coef: whole(1)}
	for p := whole(2); ; p = whole((p.small + 1) | 1) {
		if p.is(2) || p.small > largestTrial {
			if exact, ok := n.squareRoot(); ok {
				root.coef, n = root.coef.mul(exact), whole(1)
			}
		}
		if n.is(1) {
			return f.polynomial(poly{root})
		}
		if p.mul(p).compare(n) > 0 {
			p = n
		} else if p.small > largestTrial {
			p = n
			if n.words() > maxWords/8 || !n.big().ProbablyPrime(0) {
				fail(ErrTooLarge)
			}
		}
		f.spend(n.words())
		odd := false
		for q, r := n.quoRem(p); r.is(0); q, r = n.quoRem(p) {
			n, odd = q, !odd
			if !odd {
				root.coef = root.coef.mul(p)
			}
		}
		if odd {
			root.mono = root.mono.times(atomPower(f.primeRoot(p), 1))
		}
	}
}

// primeRoot returns the index of the atom that is the root of a prime.
func (f *Field) primeRoot(p integer) int {
	for i := range f.primes.all() {
		if f.atoms[i].square[0].coef.compare(p) == 0 {
			return i
		}
	}
	return f.addAtom(atom{node: Call("sqrt", p.node()), square: poly{{coef: p}}})
}

// radical returns the square root of a positive poly, as a new atom only if the radicals
// so far and the roots of primes cannot express it.
func (f *Field) radical(p poly) Expr {
	for i := range f.radicals.all() {
		if f.atoms[i].square.equal(p) {
			if f.isSine(i) {
				return f.abs(f.atom(i))
			}
			return f.atom(i)
		}
	}
	if root, ok := f.knownRoot(p); ok {
		return f.abs(root)
	}
	// Of sqrt(2+sqrt(2)) and sqrt(2-sqrt(2)), the first is the atom, whichever is met first.
	if under := p.atoms(); len(p) == 2 && under&^f.primes == 0 && p[0].coef.sign() != p[1].coef.sign() {
		sum := poly{{p[0].mono, p[0].coef.abs()}, {p[1].mono, p[1].coef.abs()}}
		if both, ok := f.knownRoot(f.product(p, sum)); ok && both.atoms()&^under == 0 {
			return f.quo(f.abs(both), f.radical(sum))
		}
	}
	return f.atom(f.addAtom(atom{node: Call("sqrt", f.radicand(p)), square: p}))
}

// knownRoot returns a root of p, of either sign, if it needs no new atom but roots of primes.
func (f *Field) knownRoot(p poly) (Expr, bool) {
	// Only radicals that are tied to p through the atoms under them can help.
	reach, tower := p.atoms(), f.constants&^f.primes
	for grown := true; grown; {
		grown = false
		for i := range (f.radicals &^ f.primes &^ tower).all() {
			if under := f.atoms[i].square.atoms() | only(i); under&reach&^f.constants != 0 {
				reach, tower, grown = reach|under, tower|only(i), true
			}
		}
	}
	before := *f
	root, ok := f.towerRoot(f.polynomial(p), tower, true)
	if !ok {
		before.work = f.work
		*f = before // forgets the primes that were tried
	}
	return root, ok
}

// towerRoot looks for a root of e, which has no denominator but a term, among the radicals
// of the tower and, if anyPrime is set, the roots of all primes.
//
// With r the last radical, a + b*r is the square of x + y*r if and only if its norm
// a^2 - b^2*r^2 has a root n without r, and x^2 is (a+n)/2 or (a-n)/2.
func (f *Field) towerRoot(e Expr, tower atomSet, anyPrime bool) (Expr, bool) {
	if e.IsZero() {
		return e, true
	}
	top, below := tower&^f.primes, tower
	if top == 0 {
		top = e.atoms() & f.primes
		if top == 0 {
			return f.plainRoot(e, tower, anyPrime)
		}
		below = top
	}
	r := top.last()
	tower, below = tower&^only(r), below&^only(r)
	part := func(n int) Expr { return f.lowest(e.num.coefficient(r, n), e.div, e.den) }
	a, b, square := part(0), part(1), f.polynomial(f.atoms[r].square)
	if b.IsZero() {
		if root, ok := f.towerRoot(a, tower, anyPrime); ok {
			return root, true
		}
		root, ok := f.towerRoot(f.mul(a, square), tower, anyPrime)
		if !ok {
			return root, false
		}
		return f.quo(root, f.atom(r)), true
	}
	norm, ok := f.towerRoot(f.sub(f.mul(a, a), f.mul(f.mul(b, b), square)), below, anyPrime && !f.primes.has(r))
	if !ok {
		return norm, false
	}
	for _, twice := range []Expr{f.add(a, norm), f.sub(a, norm)} {
		if x, ok := f.towerRoot(f.mul(twice, f.number(1, 2)), tower, anyPrime); ok && !x.IsZero() {
			return f.add(x, f.quo(f.mul(b, f.atom(r)), f.add(x, x))), true
		}
	}
	return Expr{}, false
}

// plainRoot is towerRoot for a value without radicals.
func (f *Field) plainRoot(e Expr, primes atomSet, anyPrime bool) (Expr, bool) {
	common, rest := f.product(e.num, e.den).split()
	var half monomial
	for i := range common.mono.atoms().all() {
		half = half.times(atomPower(i, common.mono.power(i)/2))
	}
	if common.coef.sign() < 0 || half.times(half) != common.mono {
		return Expr{}, false
	}
	parts := f.factors(rest)
	if slices.ContainsFunc(parts, func(p polyPower) bool { return p.power%2 != 0 }) {
		return Expr{}, false
	}
	n := common.coef.mul(e.div)
	if !anyPrime && !f.isSquareOver(n, primes) {
		return Expr{}, false
	}
	root := f.mul(f.wholeRoot(n), f.polynomial(poly{{half, whole(1)}}))
	for _, p := range parts {
		root = f.mul(root, f.pow(f.polynomial(p.base), p.power/2))
	}
	return f.quo(root, f.polynomial(e.den.scaled(e.div, monomial{}))), true
}

// isSquareOver reports whether n is a square times a product of the given primes.
func (f *Field) isSquareOver(n integer, primes atomSet) bool {
	for i := range primes.all() {
		p := f.atoms[i].square[0].coef
		for q, r := n.quoRem(p); r.is(0); q, r = n.quoRem(p) {
			n = q
		}
	}
	_, ok := n.squareRoot()
	return ok
}
