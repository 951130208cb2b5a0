package algebra

import "slices"

// polyTerm is a whole multiple of a monomial.
type polyTerm struct {
	mono monomial
	coef integer
}

// poly is a sum of non-zero terms in descending order of monomials, whose powers may be
// negative. The empty poly is 0. Polys are shared freely and never changed.
type poly []polyTerm

var polyOne = poly{{coef: whole(1)}}

func atomPoly(i int) poly { return poly{{atomPower(i, 1), whole(1)}} }

func (p poly) equal(q poly) bool {
	return slices.EqualFunc(p, q, func(s, t polyTerm) bool { return s.mono == t.mono && s.coef.compare(t.coef) == 0 })
}

func (p poly) atoms() (s atomSet) {
	for i := range p {
		s |= p[i].mono.atoms()
	}
	return s
}

// low returns the lowest power of each atom over the terms of p, which is not 0.
func (p poly) low() monomial {
	m := p[0].mono
	for i := 1; i < len(p); i++ {
		m = m.lowest(p[i].mono)
	}
	return m
}

// high returns the highest power of each atom over the terms of p, which is not 0.
func (p poly) high() monomial {
	m := p[0].mono
	for i := 1; i < len(p); i++ {
		m = m.highest(p[i].mono)
	}
	return m
}

func (p poly) degree(atom int) int {
	high := p.high()
	return high.power(atom)
}

// words is the size of the largest coefficient, or 0 if all are small.
func (p poly) words() (n int) {
	for i := range p {
		n = max(n, p[i].coef.words())
	}
	return n
}

// content returns the greatest common divisor of c and the coefficients.
func (p poly) content(c integer) integer {
	for i := 0; i < len(p) && !c.is(1); i++ {
		c = p[i].coef.gcd(c)
	}
	return c
}

// scaled returns p * c * m, leaving any square of a radical as it is; c is not 0.
func (p poly) scaled(c integer, m monomial) poly {
	if c.is(1) && m.isOne() {
		return p
	}
	q := make(poly, len(p))
	for i := range p {
		q[i] = polyTerm{p[i].mono.times(m), p[i].coef.mul(c)}
	}
	return q
}

// shrunk returns p / (c * m), where c divides every coefficient.
func (p poly) shrunk(c integer, m monomial) poly {
	if c.is(1) && m.isOne() {
		return p
	}
	q := make(poly, len(p))
	for i := range p {
		q[i] = polyTerm{p[i].mono.over(m), p[i].coef.quo(c)}
	}
	return q
}

func (p poly) neg() poly { return p.scaled(whole(-1), monomial{}) }

// split writes p, which is not 0, as a term times a primitive poly: one whose terms have
// no common factor and no negative power, and whose first term is positive.
func (p poly) split() (common polyTerm, primitive poly) {
	if len(p) == 1 {
		return p[0], polyOne
	}
	common = polyTerm{p.low(), p.content(integer{})}
	if p[0].coef.sign() < 0 {
		common.coef = common.coef.neg()
	}
	return common, p.shrunk(common.coef, common.mono)
}

func (p poly) primitive() poly {
	_, q := p.split()
	return q
}

// appendSum appends the terms of a*p + b*q to sum.
func appendSum(sum poly, a integer, p poly, b integer, q poly) poly {
	for len(p) > 0 || len(q) > 0 {
		order := len(p) - len(q)
		if len(p) > 0 && len(q) > 0 {
			order = p[0].mono.compare(&q[0].mono)
		}
		switch {
		case order > 0:
			sum, p = append(sum, polyTerm{p[0].mono, p[0].coef.mul(a)}), p[1:]
		case order < 0:
			sum, q = append(sum, polyTerm{q[0].mono, q[0].coef.mul(b)}), q[1:]
		default:
			if c := p[0].coef.mul(a).add(q[0].coef.mul(b)); !c.is(0) {
				sum = append(sum, polyTerm{p[0].mono, c})
			}
			p, q = p[1:], q[1:]
		}
	}
	return sum
}

func (p poly) plus(q poly) poly {
	return appendSum(make(poly, 0, len(p)+len(q)), whole(1), p, whole(1), q)
}

// collect sorts terms and adds up like ones, in place.
func collect(terms []polyTerm) poly {
	if len(terms) > 1 {
		slices.SortFunc(terms, func(s, t polyTerm) int { return t.mono.compare(&s.mono) })
	}
	p := terms[:0]
	for _, t := range terms {
		if last := len(p) - 1; last >= 0 && p[last].mono == t.mono {
			t.coef, p = t.coef.add(p[last].coef), p[:last]
		}
		if !t.coef.is(0) {
			p = append(p, t)
		}
	}
	return p
}

// coefficients groups the terms of p by their powers of the atoms in s: p is the sum of
// each key times its coefficient.
func (p poly) coefficients(s atomSet) (keys []monomial, coefs []poly) {
	for _, t := range p {
		key := t.mono.within(s)
		i := len(keys) - 1
		for i >= 0 && keys[i] != key {
			i--
		}
		if i < 0 {
			i, keys, coefs = len(keys), append(keys, key), append(coefs, nil)
		}
		coefs[i] = append(coefs[i], polyTerm{t.mono.over(key), t.coef})
	}
	return keys, coefs
}

// coefficient returns the factor of the nth power of an atom in p.
func (p poly) coefficient(atom, n int) (c poly) {
	key := atomPower(atom, n)
	for _, t := range p {
		if t.mono.power(atom) == n {
			c = append(c, polyTerm{t.mono.over(key), t.coef})
		}
	}
	return c
}

// conjugate returns p with the sign of a radical changed.
func (p poly) conjugate(radical int) poly {
	q := slices.Clone(p)
	for i := range q {
		if q[i].mono.power(radical) != 0 {
			q[i].coef = q[i].coef.neg()
		}
	}
	return q
}

func (p poly) derivative(atom int) (d poly) {
	for _, t := range p {
		if n := t.mono.power(atom); n != 0 {
			d = append(d, polyTerm{t.mono.over(atomPower(atom, 1)), t.coef.mul(whole(int64(n)))})
		}
	}
	return d
}

// termCost is the work of multiplying a term of p by one of q.
func termCost(p, q poly) int {
	a, b := p.words(), q.words()
	if a+b == 0 {
		return 1
	}
	return 3 + (a+b)/8 + a*b/32
}

// product returns p * q, with the squares of radicals replaced by their values.
func (f *Field) product(p, q poly) poly {
	switch {
	case len(p) == 0 || len(q) == 0:
		return nil
	case len(p) > len(q):
		p, q = q, p
	}
	f.spend(len(p) * len(q) * termCost(p, q))
	if len(q) == 1 && q[0] == polyOne[0] {
		return p
	}
	var squared atomSet
	if f.radicals != 0 {
		squared = p.atoms() & f.radicals
		if squared != 0 {
			squared &= q.atoms()
		}
	}
	if len(p) == 1 && squared == 0 {
		return q.scaled(p[0].coef, p[0].mono)
	}
	return f.lowerRadicals(f.expand(p, q, squared&f.primes), squared&^f.primes)
}

// expand returns p * q, replacing only the squares of the given roots of primes.
func (f *Field) expand(p, q poly, primes atomSet) poly {
	const fewTerms = 24 // up to here, sorting is quicker than hashing
	var index map[monomial]int
	room := len(p) * len(q)
	if room > fewTerms {
		room = 2 * (len(p) + len(q))
		index = make(map[monomial]int, room)
	}
	terms := make([]polyTerm, 0, room)
	for i := range p {
		roots := primes & p[i].mono.atoms()
		for j := range q {
			t := polyTerm{p[i].mono.times(q[j].mono), p[i].coef.mul(q[j].coef)}
			for r := range roots.all() {
				if t.mono.power(r) == 2 {
					t = polyTerm{t.mono.over(atomPower(r, 2)), t.coef.mul(f.atoms[r].square[0].coef)}
				}
			}
			if index != nil {
				if at, met := index[t.mono]; met {
					terms[at].coef = terms[at].coef.add(t.coef)
					continue
				}
				index[t.mono] = len(terms)
			}
			terms = append(terms, t)
		}
		if len(terms) > maxWorkingTerms {
			fail(ErrTooLarge)
		}
	}
	return collect(terms)
}

// lowerRadicals replaces in p the squares of some radicals, latest first, since the value
// of a square may hold earlier radicals.
func (f *Field) lowerRadicals(p poly, radicals atomSet) poly {
	for radicals != 0 {
		r := radicals.last()
		var kept, squared poly
		for _, t := range p {
			if t.mono.power(r) < 2 {
				kept = append(kept, t)
			} else {
				squared = append(squared, polyTerm{t.mono.over(atomPower(r, 2)), t.coef})
			}
		}
		if squared == nil {
			radicals &^= only(r)
			continue
		}
		square := f.atoms[r].square
		f.spend(len(p) + len(squared)*len(square)*termCost(squared, square))
		p = kept.plus(f.expand(squared, square, f.primes))
		radicals |= square.atoms() & f.radicals &^ f.primes
	}
	return p
}

// divide returns p / q if q divides p, taking radicals as free symbols.
func (f *Field) divide(p, q poly) (poly, bool) {
	if len(p) == 0 || len(q) == 1 && q[0] == polyOne[0] {
		return p, true
	}
	low, high := p.low().over(q.low()), p.high().over(q.high())
	cost := termCost(p, q)
	var quotient, spare poly
	for rest := slices.Clone(p); len(rest) > 0; {
		m := rest[0].mono.over(q[0].mono)
		c, remainder := rest[0].coef.quoRem(q[0].coef)
		if !remainder.is(0) || m.lowest(low) != low || m.highest(high) != high {
			return nil, false
		}
		f.spend(len(q)*cost + len(rest)/8)
		quotient = append(quotient, polyTerm{m, c})
		rest, spare = appendSum(spare[:0], whole(1), rest[1:], c.neg(), q[1:].scaled(whole(1), m)), rest
	}
	return quotient, true
}

// quotient returns p / q, where q is known to divide p.
func (f *Field) quotient(p, q poly) poly {
	r, _ := f.divide(p, q)
	return r
}
