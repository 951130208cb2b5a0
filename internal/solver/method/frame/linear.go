package frame

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Linear is c₀ + c₁·X₁ + c₂·X₂ + …, in unknowns that the graph does not have yet. Nil is zero.
type Linear []*algebra.Node

// Unknown is what a Linear needs to know of one, to be written.
type Unknown struct {
	Symbol lang.Math
	Dim    units.Dim
}

// Variable returns the unknown of an index, counted from 0.
func Variable(index int) Linear { return append(make(Linear, index+1), one) }

// Constant returns c₀.
func (l Linear) Constant() *algebra.Node { return member.Poly(l).Coefficient(0) }

// Coefficient returns that of the unknown of an index.
func (l Linear) Coefficient(index int) *algebra.Node { return member.Poly(l).Coefficient(index + 1) }

// Plus returns l + other.
func (l Linear) Plus(other Linear) Linear { return Linear(member.Poly(l).Plus(member.Poly(other))) }

// Minus returns l - other.
func (l Linear) Minus(other Linear) Linear { return l.Plus(other.Times(neg(one))) }

// Times returns factor·l.
func (l Linear) Times(factor *algebra.Node) Linear {
	return Linear(member.Poly(l).Times(member.Poly{factor}))
}

// Terms returns those of l with its unknowns put in. Unlike Work.At, it adds nothing to the graph.
func (l Linear) Terms(found []*steps.Quantity) []*algebra.Node {
	terms := []*node{l.Constant()}
	for i, q := range found {
		terms = append(terms, mul(l.Coefficient(i), q.Ref()))
	}
	return terms
}

// Write writes l, of a dimension, with each coefficient as one number or one closed form.
func (l Linear) Write(v *steps.Values, dim units.Dim, unknowns []Unknown) lang.Math {
	var terms []lang.Math
	for i, u := range unknowns {
		terms = append(terms, Scaled(v.Number(l.Coefficient(i), dim.Div(u.Dim)), u.Symbol))
	}
	return Sum(append(terms, v.Number(l.Constant(), dim))...)
}

// Equation writes l = 0 with its constant on the right.
func (l Linear) Equation(v *steps.Values, dim units.Dim, unknowns []Unknown) lang.Math {
	return append(Linear{nil}, l[1:]...).Write(v, dim, unknowns) + " = " + v.Number(neg(l.Constant()), dim)
}

// Scaled writes a coefficient before a symbol.
func Scaled(coefficient, symbol lang.Math) lang.Math {
	switch {
	case coefficient == "0":
		return "0"
	case coefficient == "1":
		return symbol
	case coefficient[0] == '-' && Factor(coefficient[1:]) == coefficient[1:]:
		return "-" + Scaled(coefficient[1:], symbol)
	}
	return Factor(coefficient) + `\,` + symbol
}

// Sum joins written terms by their signs, and leaves out those that are 0.
func Sum(terms ...lang.Math) (sum lang.Math) {
	for _, term := range terms {
		switch {
		case term == "0" || term == "":
		case sum == "":
			sum = term
		case term[0] == '-':
			sum += " - " + term[1:]
		default:
			sum += " + " + term
		}
	}
	if sum == "" {
		return "0"
	}
	return sum
}

// Roots returns the unknowns that make each of as many equations zero.
func (w *Work) Roots(unknowns []Unknown, equations []Linear) []*algebra.Node {
	if len(unknowns) == 0 {
		return nil
	}
	var dims []units.Dim
	var matrix, right []*node
	for row, e := range equations {
		dims, right = append(dims, unknowns[row].Dim), append(right, neg(e.Constant()))
		for i := range unknowns {
			matrix = append(matrix, e.Coefficient(i))
		}
	}
	return w.System(dims, matrix, right)
}

// At returns the value of l, of a dimension, once its unknowns are found.
func (w *Work) At(l Linear, dim units.Dim, found []*steps.Quantity) *algebra.Node {
	var terms []*node
	for i, q := range found {
		coefficient := l.Coefficient(i)
		if coefficient != one {
			coefficient = w.Amount(dim.Div(q.Dim(0)), coefficient)
		}
		terms = append(terms, mul(coefficient, q.Ref()))
	}
	return add(append(terms, w.Amount(dim, l.Constant()))...)
}

// Numbers writes the calculation of q without its rule, which an earlier line has given.
func Numbers(v *steps.Values, q *steps.Quantity) lang.Math {
	l := steps.LineOf(q)
	l.Rule, l.Formula = l.Symbol, Present(v, l.Formula)
	return v.Write(l)
}
