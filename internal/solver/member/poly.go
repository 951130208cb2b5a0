package member

import "github.com/gusset/gusset/solver/algebra"

var zero, one, two = algebra.Int(0), algebra.Int(1), algebra.Int(2)

// Poly is a polynomial in x whose coefficients are formulas, lowest power first. Nil is zero,
// both as a polynomial and as a coefficient.
type Poly []*algebra.Node

// Coefficient returns that of a power of x. It is never nil.
func (p Poly) Coefficient(power int) *algebra.Node {
	if power < len(p) && p[power] != nil {
		return p[power]
	}
	return zero
}

// Degree returns the highest power whose coefficient is not written as zero, or -1 if there is none.
func (p Poly) Degree() int {
	degree := len(p) - 1
	for degree >= 0 && p[degree].IsZero() {
		degree--
	}
	return degree
}

// Plus returns p + q.
func (p Poly) Plus(q Poly) Poly {
	sum := make(Poly, max(len(p), len(q)))
	for i := range sum {
		sum[i] = algebra.Add(p.Coefficient(i), q.Coefficient(i))
	}
	return sum
}

// Minus returns p - q.
func (p Poly) Minus(q Poly) Poly { return p.Plus(q.Times(Poly{algebra.Neg(one)})) }

// Times returns p·q.
func (p Poly) Times(q Poly) Poly {
	if len(p) == 0 || len(q) == 0 {
		return nil
	}
	product := make(Poly, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = algebra.Add(product[i+j], algebra.Mul(a, b))
		}
	}
	return product
}

// At returns p(x).
func (p Poly) At(x *algebra.Node) *algebra.Node {
	terms := make([]*algebra.Node, len(p))
	for i, c := range p {
		terms[i] = algebra.Mul(c, algebra.Pow(x, i))
	}
	return algebra.Add(terms...)
}

// Of returns p(q(x)).
func (p Poly) Of(q Poly) (composed Poly) {
	for power := len(p) - 1; power >= 0; power-- {
		composed = composed.Times(q).Plus(Poly{p[power]})
	}
	return composed
}

// Derivative returns dp/dx.
func (p Poly) Derivative() Poly {
	var slope Poly
	for i := 1; i < len(p); i++ {
		slope = append(slope, algebra.Mul(algebra.Int(i), p[i]))
	}
	return slope
}

// Primitive returns the integral of p from a place up to x.
func (p Poly) Primitive(from *algebra.Node) Poly {
	integral := make(Poly, len(p)+1)
	for i := range p {
		integral[i+1] = algebra.Div(p.Coefficient(i), algebra.Int(i+1))
	}
	integral[0] = algebra.Neg(integral.At(from))
	return integral
}

// Integral returns that of p between two places.
func (p Poly) Integral(from, to *algebra.Node) *algebra.Node { return p.Primitive(from).At(to) }

// Lagrange returns, for each of the places, the polynomial that is 1 there and 0 at the others:
// Π (x - other)/(own - other).
func Lagrange(places ...*algebra.Node) []Poly {
	basis := make([]Poly, len(places))
	for i, own := range places {
		basis[i] = Poly{one}
		for j, other := range places {
			if j != i {
				gap := algebra.Sub(own, other)
				basis[i] = basis[i].Times(Poly{algebra.Neg(algebra.Div(other, gap)), algebra.Div(one, gap)})
			}
		}
	}
	return basis
}
