package algebra

import (
	"math"
	"slices"
)

// gcd returns the primitive greatest common divisor of p and q, which are not 0. Radicals
// count as free symbols.
func (f *Field) gcd(p, q poly) poly {
	if len(p) == 1 || len(q) == 1 {
		return polyOne
	}
	f.spend((len(p) + len(q)) * termCost(p, q))
	p, q = p.primitive(), q.primitive()
	if p.equal(q) {
		return p
	}
	if len(p) < len(q) {
		p, q = q, p
	}
	shared := p.atoms() & q.atoms()
	bound := f.gcdDegrees(p, q, shared)
	if bound.isOne() {
		return polyOne
	}
	for _, pair := range [][2]poly{{p, q}, {q, p}} {
		if pair[1].high() == bound {
			if _, ok := f.divide(pair[0], pair[1]); ok {
				return pair[1]
			}
		}
	}
	if absent := (p.atoms() | q.atoms()) &^ bound.atoms(); absent != 0 {
		_, ofP := p.coefficients(absent)
		_, ofQ := q.coefficients(absent)
		return commonDivisor(append(ofP, ofQ...), f.gcd)
	}
	return f.projectedGCD(p, q)
}

// commonDivisor folds gcd over the polys, shortest first. It reorders them.
func commonDivisor(polys []poly, gcd func(p, q poly) poly) poly {
	slices.SortStableFunc(polys, func(p, q poly) int { return len(p) - len(q) })
	g := polys[0].primitive()
	for _, p := range polys[1:] {
		g = gcd(g, p)
	}
	return g
}

// imagePrime is the modulus of the images that bound the degrees of a gcd.
const imagePrime = 1<<31 - 1

// gcdDegrees bounds the degree of gcd(p, q) in each shared atom by that of the gcd of their
// images, in which the other atoms are fixed numbers modulo a prime. It is nearly always exact.
func (f *Field) gcdDegrees(p, q poly, shared atomSet) (bound monomial) {
	if shared == 0 {
		return bound
	}
	valuesP, valuesQ := p.termImages(), q.termImages()
	highP, highQ := p.high(), q.high()
	for i := range shared.all() {
		var roomP, roomQ [maxPower + 1]uint64
		a, b := p.image(roomP[:highP.power(i)+1], valuesP, i), q.image(roomQ[:highQ.power(i)+1], valuesQ, i)
		f.spend((len(p) + len(q) + len(a)*len(b)) / 8)
		degree := min(len(a), len(b)) - 1
		if a[len(a)-1] != 0 && b[len(b)-1] != 0 {
			degree = imageGCDDegree(a, b)
		}
		bound = bound.times(atomPower(i, degree))
	}
	return bound
}

// termImages returns the value of each term at a fixed, arbitrary point, modulo imagePrime.
func (p poly) termImages() []uint64 {
	values := make([]uint64, len(p))
	for k := range p {
		_, c := p[k].coef.quoRem(whole(imagePrime))
		v := uint64(c.small+imagePrime) % imagePrime
		for i := range p[k].mono.atoms().all() {
			x := uint64(i+1) * 0x9e3779b97f4a7c15
			x = (x ^ x>>29) * 0xbf58476d1ce4e5b9 % imagePrime
			for n := p[k].mono.power(i); n > 0; n, x = n/2, x*x%imagePrime {
				if n%2 == 1 {
					v = v * x % imagePrime
				}
			}
		}
		values[k] = v
	}
	return values
}

// image adds up the values of the terms by their power of one atom.
func (p poly) image(byPower, values []uint64, atom int) []uint64 {
	for k := range p {
		n := p[k].mono.power(atom)
		byPower[n] = (byPower[n] + values[k]) % imagePrime
	}
	return byPower
}

// imageGCDDegree runs Euclid's algorithm in place on two images.
func imageGCDDegree(a, b []uint64) int {
	for len(b) > 0 {
		if len(a) < len(b) {
			a, b = b, a
			continue
		}
		leadA, leadB, shift := imagePrime-a[len(a)-1], b[len(b)-1], len(a)-len(b)
		for i := range a {
			a[i] *= leadB
			if i >= shift {
				a[i] += leadA * b[i-shift]
			}
			a[i] %= imagePrime
		}
		for len(a) > 0 && a[len(a)-1] == 0 {
			a = a[:len(a)-1]
		}
	}
	return len(a) - 1
}

// projectedGCD returns the gcd of primitive p and q after setting to 1 every atom whose
// power follows from the others. Formulas are homogeneous in each physical dimension, so
// several atoms usually go, and they are put back in the result.
func (f *Field) projectedGCD(p, q poly) poly {
	basis := powerLattice(p, q)
	var free atomSet
	for _, row := range basis {
		free |= only(row.pivot)
	}
	project := func(p poly) poly {
		terms := slices.Clone(p)
		for i := range terms {
			terms[i].mono = terms[i].mono.within(free)
		}
		return collect(terms)
	}
	g := slices.Clone(f.heuristicGCD(project(p), project(q)))
	origin := g[0].mono
	for k := range g {
		step, lifted := g[k].mono.over(origin), monomial{}
		for i := range p.atoms().all() {
			power := 0.0
			for _, row := range basis {
				power += float64(step.power(row.pivot)) * row.powers[i]
			}
			lifted = lifted.times(atomPower(i, int(math.Round(power))))
		}
		g[k].mono = lifted
	}
	return collect(g).primitive()
}

// latticeRow is a row of a basis in reduced echelon form.
type latticeRow struct {
	pivot  int
	powers [maxAtoms]float64
}

// eliminate clears in r the pivot of another row.
func (r *latticeRow) eliminate(other *latticeRow) {
	if factor := r.powers[other.pivot]; factor != 0 {
		for i := range r.powers {
			r.powers[i] -= factor * other.powers[i]
		}
	}
}

// powerLattice returns a basis of the differences between the powers of two terms of one poly.
func powerLattice(polys ...poly) (basis []latticeRow) {
	for _, p := range polys {
		for _, t := range p[1:] {
			var row latticeRow
			step := t.mono.over(p[0].mono)
			for i := range step.atoms().all() {
				row.powers[i] = float64(step.power(i))
			}
			for k := range basis {
				row.eliminate(&basis[k])
			}
			row.pivot = slices.IndexFunc(row.powers[:], func(x float64) bool { return math.Abs(x) > 1e-9 })
			if row.pivot < 0 {
				continue
			}
			lead := row.powers[row.pivot]
			for i := range row.powers {
				row.powers[i] /= lead
			}
			for k := range basis {
				basis[k].eliminate(&row)
			}
			basis = append(basis, row)
		}
	}
	return basis
}

// heuristicGCD returns the gcd of p and q, whole and monomial factors included, by the method
// of Char, Geddes and Gonnet: put a large number for one atom, take the gcd of what is left,
// and read its digits in that base as coefficients. A candidate that divides both is the gcd.
func (f *Field) heuristicGCD(p, q poly) poly {
	words := max(p.words(), q.words())
	f.spend((len(p) + len(q)) * (1 + 4*words + words*words/32))
	commonP, p := p.split()
	commonQ, q := q.split()
	c, m := commonP.coef.gcd(commonQ.coef), commonP.mono.lowest(commonQ.mono)
	if len(p) == 1 || len(q) == 1 {
		return poly{{m, c}}
	}
	atom := (p.atoms() | q.atoms()).last()
	base := slices.MinFunc([]integer{p.height(), q.height()}, integer.compare).mul(whole(2)).add(whole(29))
	for ; ; base = base.mul(whole(73)).add(whole(11)) {
		a, b := f.substitute(p, atom, base), f.substitute(q, atom, base)
		if len(a) == 0 || len(b) == 0 {
			continue
		}
		g := f.digits(f.heuristicGCD(a, b), atom, base).primitive()
		if _, ok := f.divide(p, g); ok {
			if _, ok := f.divide(q, g); ok {
				return g.scaled(c, m)
			}
		}
	}
}

// height returns the largest size of a coefficient.
func (p poly) height() (h integer) {
	for _, t := range p {
		if c := t.coef.abs(); c.compare(h) > 0 {
			h = c
		}
	}
	return h
}

// substitute returns p, which has no negative power, with a number in the place of an atom.
func (f *Field) substitute(p poly, atom int, x integer) poly {
	powers := []integer{whole(1)}
	for n := range p.degree(atom) {
		f.spend(1 + powers[n].words()*x.words()/32)
		powers = append(powers, powers[n].mul(x))
	}
	f.spend(len(p) * termCost(p, poly{{coef: powers[len(powers)-1]}}))
	terms := make([]polyTerm, len(p))
	for i, t := range p {
		n := t.mono.power(atom)
		terms[i] = polyTerm{t.mono.over(atomPower(atom, n)), t.coef.mul(powers[n])}
	}
	return collect(terms)
}

// digits undoes substitute, with coefficients between -base/2 and base/2.
func (f *Field) digits(p poly, atom int, base integer) poly {
	var terms []polyTerm
	half := base.quo(whole(2))
	for _, t := range p {
		for n, rest := 0, t.coef; !rest.is(0); n++ {
			f.spend(1 + rest.words()*base.words()/32)
			var digit integer
			rest, digit = rest.quoRem(base)
			if digit.abs().compare(half) > 0 {
				carry := whole(int64(digit.sign()))
				rest, digit = rest.add(carry), digit.add(base.mul(carry).neg())
			}
			terms = append(terms, polyTerm{t.mono.times(atomPower(atom, n)), digit})
		}
	}
	return collect(terms)
}

// polyPower is a poly to a whole power.
type polyPower struct {
	base  poly
	power int
}

// factors splits a primitive poly into primitive factors without squares, as far as gcds
// can: by the atoms that each holds, and by their powers.
func (f *Field) factors(p poly) []polyPower {
	if len(p) == 1 {
		return nil
	}
	if len(p) == 2 {
		return []polyPower{{p, 1}}
	}
	for i := range p.atoms().all() {
		_, coefs := p.coefficients(only(i))
		if content := commonDivisor(coefs, f.gcd); len(content) > 1 {
			return append(f.factors(content), f.factors(f.quotient(p, content))...)
		}
	}
	repeated := f.gcd(p, p.derivative(p.atoms().first()))
	if len(repeated) == 1 {
		return []polyPower{{p, 1}}
	}
	var found []polyPower
	for power, distinct := 1, f.quotient(p, repeated); len(distinct) > 1; power++ {
		again := f.gcd(distinct, repeated)
		for _, factor := range f.factors(f.quotient(distinct, again)) {
			found = append(found, polyPower{factor.base, power})
		}
		distinct, repeated = again, f.quotient(repeated, again)
	}
	return found
}
