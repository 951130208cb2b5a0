package section

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// This file finds the value of a dimension s at which a stress reaches a limit. The lengths of a section are
// polynomials in s, and so are its area A, and its first and second moments S and J about the origin. With
// D = A·J − S², which is A·I, the stress at the level y is
//
//	σ = N/A − M·(A·y − S)/D
//
// so that σ = limit is the polynomial equation limit·A·D − N·D + M·A·(A·y − S) = 0.

// Demand is what a section of an element carries. Either force may be nil.
type Demand struct {
	Element model.Element
	N, M    *node
}

// Reach is the greatest size at which one fibre has a given stress. It is NaN if there is none.
type Reach struct {
	Demand
	Size *node

	of   Properties
	side int
}

// Reaches returns one for each extreme fibre.
func (p Properties) Reaches(d Demand, param string, limit *node) (reaches []Reach, err error) {
	in := func(formula *node) member.Poly {
		terms, ok := polynomial(formula, param)
		if !ok {
			err = lang.M("section.not_polynomial", p.ID, param)
		}
		return terms
	}
	var a, s, j member.Poly
	for _, part := range p.Parts {
		area, y := in(part.Signed(part.Area(part.Bore()))), in(part.Centre[model.Up])
		a, s = a.Plus(area), s.Plus(area.Times(y))
		j = j.Plus(in(part.Signed(part.Inertia(model.Up, part.Bore())))).Plus(area.Times(y).Times(y))
	}
	a, s = p.kept(a), p.kept(s)
	det := p.kept(a.Times(j).Minus(s.Times(s)))
	for _, side := range Sides {
		lever := a.Times(in(p.Edge(model.Up, side))).Minus(s).Times(member.Poly{algebra.Mul(signed(Stretched(d.Element)), d.M)})
		equation := a.Times(member.Poly{limit}).Minus(member.Poly{d.N}).Times(det).Minus(a.Times(lever))
		// The greatest root in s is the first in 1/s, sought from 100 m down to 10 µm.
		inverse := slices.Clone(equation)
		slices.Reverse(inverse)
		size := algebra.Div(algebra.Int(1), algebra.Call("crossing", append([]*node{algebra.Int(1), algebra.Frac(1, 100), algebra.Int(100_000)}, inverse...)...))
		reaches = append(reaches, Reach{d, size, p, side})
	}
	return reaches, err
}

// kept puts the coefficients of a polynomial in the graph, so that each is worked out once.
func (p Properties) kept(terms member.Poly) (kept member.Poly) {
	for _, term := range terms {
		name := "#size." + strconv.Itoa(len(p.g.Quantities))
		kept = append(kept, p.g.Add(steps.Quantity{Name: name, Hidden: true, AtSection: true}.Is(algebra.Add(term))).Ref())
	}
	return kept
}

// polynomial returns a formula as a polynomial in a parameter.
func polynomial(n *node, param string) (member.Poly, bool) {
	holds := func(n *node) (found bool) {
		n.EachSymbol(func(name string) { found = found || name == param })
		return found
	}
	if !holds(n) {
		return member.Poly{algebra.Add(n)}, true
	}
	args := make([]member.Poly, len(n.Args))
	for i, a := range n.Args {
		var ok bool
		if args[i], ok = polynomial(a, param); !ok {
			return nil, false
		}
	}
	result := member.Poly{algebra.Int(1)}
	switch {
	case n.Op == algebra.OpSym:
		return member.Poly{algebra.Int(0), algebra.Int(1)}, true
	case n.Op == algebra.OpNeg:
		return member.Poly{}.Minus(args[0]), true
	case n.Op == algebra.OpDiv && !holds(n.Args[1]):
		return args[0].Times(member.Poly{algebra.Div(algebra.Int(1), n.Args[1])}), true
	case n.Op == algebra.OpAdd:
		result = nil
		for _, a := range args {
			result = result.Plus(a)
		}
	case n.Op == algebra.OpMul:
		for _, a := range args {
			result = result.Times(a)
		}
	case n.Op == algebra.OpPow && n.Args[1].Op == algebra.OpNum && slices.Contains([]float64{1, 2, 3, 4}, n.Args[1].Eval(nil)):
		for range int(n.Args[1].Eval(nil)) {
			result = result.Times(args[0])
		}
	default:
		return nil, false
	}
	return result, true
}

// Trials lists the stress in the fibre at a round size on each side of the one that is found, and at that one.
func (r Reach) Trials(v *steps.Values, param string, found float64) steps.Table {
	p := r.of
	stress := algebra.Add(algebra.Div(algebra.Add(r.N), p.Area().Ref()), algebra.Mul(r.M, p.PerMoment(r.Element, r.side)))
	unit := v.UnitOf(quantity.SectionSize, quantity.SectionSize.Dim()).Size()
	step := unit * math.Pow(10, math.Floor(math.Log10(found/unit))-1)
	table := steps.Table{Head: []any{notation.Symbol(param), p.Area().Symbol, p.Inertia(model.Up).Symbol, lang.Math(`\sigma = N/A \pm M\,c/I`)}}
	for _, size := range []float64{step * math.Ceil(found/step-1.001), step * math.Floor(found/step+1.001), found} {
		there := p.g.Evaluate(v.Model.With(param, size))
		table.Rows = append(table.Rows, []any{there.Amount(algebra.Sym(param), quantity.SectionSize),
			there.Measure(p.Area()), there.Measure(p.Inertia(model.Up)), there.Amount(stress, quantity.Stress)})
	}
	return table
}
