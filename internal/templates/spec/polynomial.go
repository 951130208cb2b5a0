package spec

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// usesAbscissa reports whether a value is a formula in the distance along a member.
func (r *reader) usesAbscissa(v *value) (uses bool) {
	x := r.template.Abscissa()
	if r.isDeclared(x) {
		return false
	}
	n, _ := algebra.Parse(v.Text, func(name string) bool { return name == x || r.isDeclared(name) })
	n.EachSymbol(func(name string) { uses = uses || name == x })
	return uses
}

// readPolynomial reads an intensity in which the abscissa stands as a length.
func (r *reader) readPolynomial(v *value) *model.Polynomial {
	x, rules := r.template.Abscissa(), len(r.rules)
	r.declared[x] = &parameter{name: x, at: v, symbolic: true, unit: length, state: settled}
	written := r.acting(v, perLength)
	delete(r.declared, x)
	r.rules = r.rules[:rules] // the formula has no value of its own, only its coefficients have
	if r.inferring && written != nil {
		last := &r.uses[len(r.uses)-1]
		last.formula = substituted(last.formula, x, inUnit(algebra.Int(1), length))
	}
	if written == nil {
		return nil
	}
	terms := coefficients(written, x)
	if terms == nil {
		r.Fault(v, lang.M("spec.no-polynomial", v.Text, x, model.MaxLoadDegree))
		return nil
	}
	for _, term := range terms {
		r.rule(v, lang.M("spec.not-finite", v.Text), func(m *model.Model) bool { return math.Abs(m.Eval(term)) < 1e100 })
	}
	return &model.Polynomial{Written: written, Terms: terms}
}

func substituted(n *algebra.Node, name string, by *algebra.Node) *algebra.Node {
	return n.Replace(func(symbol string) *algebra.Node {
		if symbol == name {
			return by
		}
		return nil
	})
}

// coefficients expands a formula in powers of x, lowest first. It returns nil for what is no
// polynomial, or one of too high a degree.
func coefficients(n *algebra.Node, x string) []*algebra.Node {
	holdsX := func(n *algebra.Node) bool {
		return anyPart(n, true, func(part *algebra.Node) bool { return part.Op == algebra.OpSym && part.Name == x })
	}
	factors := n.Args
	switch {
	case !holdsX(n):
		return []*algebra.Node{n}
	case n.Op == algebra.OpSym:
		return []*algebra.Node{algebra.Int(0), algebra.Int(1)}
	case n.Op == algebra.OpAdd:
		return sumOfPolynomials(n.Args, x)
	case n.Op == algebra.OpNeg:
		factors = []*algebra.Node{algebra.Neg(algebra.Int(1)), n.Args[0]}
	case n.Op == algebra.OpDiv && !holdsX(n.Args[1]):
		terms := coefficients(n.Args[0], x)
		for i, term := range terms {
			terms[i] = algebra.Div(term, n.Args[1])
		}
		return terms
	case n.Op == algebra.OpPow && !usesSymbols(n.Args[1]):
		power := n.Args[1].Eval(nil)
		if power != math.Trunc(power) || power < 0 || power > model.MaxLoadDegree {
			return nil
		}
		factors = nil
		for range int(power) {
			factors = append(factors, n.Args[0])
		}
	case n.Op != algebra.OpMul:
		return nil
	}
	return productOfPolynomials(factors, x)
}

func sumOfPolynomials(addends []*algebra.Node, x string) (sum []*algebra.Node) {
	for _, addend := range addends {
		terms := coefficients(addend, x)
		if terms == nil {
			return nil
		}
		sum = append(sum, make([]*algebra.Node, max(0, len(terms)-len(sum)))...)
		for i, term := range terms {
			sum[i] = algebra.Add(sum[i], term)
		}
	}
	return sum
}

func productOfPolynomials(factors []*algebra.Node, x string) []*algebra.Node {
	product := []*algebra.Node{algebra.Int(1)}
	for _, factor := range factors {
		terms := coefficients(factor, x)
		if terms == nil || len(product)+len(terms)-2 > model.MaxLoadDegree {
			return nil
		}
		next := make([]*algebra.Node, len(product)+len(terms)-1)
		for i, a := range product {
			for j, b := range terms {
				next[i+j] = algebra.Add(next[i+j], algebra.Mul(a, b))
			}
		}
		product = next
	}
	return product
}
