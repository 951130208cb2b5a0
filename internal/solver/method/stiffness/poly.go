package stiffness

// poly is a polynomial in the distance along a member, lowest power first.
type poly []*node

func (p poly) coefficient(i int) *node {
	if i < len(p) && p[i] != nil {
		return p[i]
	}
	return num(0)
}

func (p poly) plus(q poly) poly {
	sum := make(poly, max(len(p), len(q)))
	for i := range sum {
		sum[i] = add(p.coefficient(i), q.coefficient(i))
	}
	return sum
}

func (p poly) scaled(by *node) poly { return p.times(poly{by}) }

func (p poly) times(q poly) poly {
	if len(p) == 0 || len(q) == 0 {
		return nil
	}
	product := make(poly, len(p)+len(q)-1)
	for i, a := range p {
		for j, b := range q {
			product[i+j] = add(product[i+j], mul(a, b))
		}
	}
	return product
}

func (p poly) at(x *node) *node {
	terms := make([]*node, len(p))
	for i, c := range p {
		terms[i] = mul(c, pow(x, i))
	}
	return add(terms...)
}

func (p poly) derivative() poly {
	var d poly
	for i := 1; i < len(p); i++ {
		d = append(d, mul(num(i), p[i]))
	}
	return d
}

// primitive returns the integral of p that is zero at from.
func (p poly) primitive(from *node) poly {
	integral := make(poly, len(p)+1)
	for i := range p {
		integral[i+1] = div(p.coefficient(i), num(i+1))
	}
	integral[0] = neg(integral.at(from))
	return integral
}

func (p poly) integral(from, to *node) *node { return p.primitive(from).at(to) }
