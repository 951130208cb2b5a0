package spans

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// table is a page of a handbook: what each simple load causes at the two ends of a span of length l.
// A force p or an intensity w acts towards local -y, and a couple c counter-clockwise, at distances
// a and b from the ends.
type table struct {
	point, couple func(load, a, b, l *node) [2]*node
	uniform       func(w, l *node) [2]*node
	sloping       func(w1, w2, l *node) [2]*node
	gradient      func(curvature, l *node) [2]*node
	// influence is what a force of 1 at x causes, which any other load is integrated against. Rules writes that.
	influence func(l *node) [2]member.Poly
	rules     [2]string
}

// fixedEnds gives the counter-clockwise couples that hold both ends of a span.
func fixedEnds(rigidity *node) table {
	return table{
		point: func(p, a, b, l *node) [2]*node {
			return [2]*node{div(mul(p, a, pow(b, 2)), pow(l, 2)), neg(div(mul(p, pow(a, 2), b), pow(l, 2)))}
		},
		couple: func(c, a, b, l *node) [2]*node {
			return [2]*node{div(mul(c, b, sub(mul(two, a), b)), pow(l, 2)), div(mul(c, a, sub(mul(two, b), a)), pow(l, 2))}
		},
		uniform: func(w, l *node) [2]*node { return opposed(div(mul(w, pow(l, 2)), num(12))) },
		sloping: func(w1, w2, l *node) [2]*node {
			share := func(near, far *node) *node {
				return add(div(mul(near, pow(l, 2)), num(20)), div(mul(far, pow(l, 2)), num(30)))
			}
			return [2]*node{share(w1, w2), neg(share(w2, w1))}
		},
		gradient: func(curvature, _ *node) [2]*node { return opposed(mul(rigidity, curvature)) },
		influence: func(l *node) [2]member.Poly {
			x, rest := member.Poly{nil, div(one, pow(l, 2))}, member.Poly{l, neg(one)}
			return [2]member.Poly{x.Times(rest).Times(rest), x.Times(rest).Times(member.Poly{nil, neg(one)})}
		},
		rules: [2]string{`\int_{%[3]s}^{%[4]s} %[5]s\,\frac{%[1]s\,(%[2]s - %[1]s)^2}{{%[2]s}^2}\,\mathrm{d}%[1]s`, `-\int_{%[3]s}^{%[4]s} %[5]s\,\frac{%[1]s^2\,(%[2]s - %[1]s)}{{%[2]s}^2}\,\mathrm{d}%[1]s`},
	}
}

// freeEnds gives the counter-clockwise rotations of the ends of a simply supported span.
func freeEnds(rigidity *node) table {
	over := func(factor int, l, top *node) *node { return div(top, mul(num(factor), l, rigidity)) }
	return table{
		point: func(p, a, b, l *node) [2]*node {
			return [2]*node{neg(over(6, l, mul(p, a, b, add(l, b)))), over(6, l, mul(p, a, b, add(l, a)))}
		},
		couple: func(c, a, b, l *node) [2]*node {
			share := func(far *node) *node { return over(6, l, mul(c, sub(mul(num(3), pow(far, 2)), pow(l, 2)))) }
			return [2]*node{share(b), share(a)}
		},
		uniform: func(w, l *node) [2]*node { return opposed(neg(over(24, one, mul(w, pow(l, 3))))) },
		sloping: func(w1, w2, l *node) [2]*node {
			share := func(near, far *node) *node {
				return over(360, one, mul(add(mul(num(8), near), mul(num(7), far)), pow(l, 3)))
			}
			return [2]*node{neg(share(w1, w2)), share(w2, w1)}
		},
		gradient: func(curvature, l *node) [2]*node { return opposed(neg(div(mul(curvature, l), two))) },
		influence: func(l *node) [2]member.Poly {
			both := member.Poly{nil, over(6, l, one)}.Times(member.Poly{l, neg(one)})
			return [2]member.Poly{both.Times(member.Poly{neg(mul(two, l)), one}), both.Times(member.Poly{l, one})}
		},
		rules: [2]string{
			`-\int_{%[3]s}^{%[4]s} %[5]s\,\frac{%[1]s\,(%[2]s - %[1]s)(2%[2]s - %[1]s)}{6%[2]s\,EI}\,\mathrm{d}%[1]s`,
			`\int_{%[3]s}^{%[4]s} %[5]s\,\frac{%[1]s\,(%[2]s - %[1]s)(%[2]s + %[1]s)}{6%[2]s\,EI}\,\mathrm{d}%[1]s`,
		},
	}
}

func opposed(first *node) [2]*node { return [2]*node{first, neg(first)} }

// share is what one load causes at each end. It has rules if its formulas are not fit to print.
type share struct {
	formulas [2]*node
	rules    [2]func(*steps.Values) lang.Math
}

// sharesOf looks each load of a span up in a table. It also returns the table's letters that need defining.
func (w *work) sharesOf(s *span, t table, dim units.Dim) (shares []share, letters []*steps.Quantity) {
	l, loads := w.lengths[s], w.loadsOn(s)
	// What has a name in the model keeps it. Otherwise it takes the handbook's letter, with a prime if
	// the model uses that for something else.
	letter := func(name string, dim units.Dim, formula *node) *node {
		for _, p := range w.Model.Params {
			if p.Unit.Dim == dim && w.Graph.IsZero(sub(formula, algebra.Sym(p.Name))) {
				return w.Hide(notation.Symbol(p.Name), dim, formula).Ref()
			}
		}
		symbol := notation.Symbol(name)
		if !math.IsNaN(w.Model.Value(name)) {
			symbol = notation.F("{%s}'", symbol)
		}
		letters = append(letters, w.Hide(symbol, dim, formula))
		return letters[len(letters)-1].Ref()
	}
	tabled := func(formulas [2]*node) { shares = append(shares, share{formulas: formulas}) }
	for _, p := range loads.Points {
		a, b := letter("a", units.Length, p.At), letter("b", units.Length, sub(s.length, p.At))
		if !w.Graph.IsZero(p.Across) {
			tabled(t.point(letter("P", units.Force, neg(p.Across)), a, b, l))
		}
		if !w.Graph.IsZero(p.Couple) {
			tabled(t.couple(letter("C", units.Moment, p.Couple), a, b, l))
		}
	}
	for _, q := range loads.Spreads {
		switch whole, degree := w.Vanishes(q.From) && w.Same(q.To, s.length), q.Across.Degree(); {
		case degree < 0:
		case whole && degree == 0:
			tabled(t.uniform(letter("w", units.Stiffness, neg(q.Across[0])), l))
		case whole && degree == 1:
			tabled(t.sloping(letter("w1", units.Stiffness, neg(q.Across.At(zero))), letter("w2", units.Stiffness, neg(q.Across.At(s.length))), l))
		default:
			var integrated share
			for side, influence := range t.influence(s.length) {
				integrated.formulas[side] = w.Amount(dim, neg(q.Across.Times(influence).Integral(q.From, q.To)))
				integrated.rules[side] = func(v *steps.Values) lang.Math {
					intensity := frame.Factor(v.Polynomial(member.Poly{}.Minus(q.Across), units.Stiffness))
					return notation.F(t.rules[side], notation.Formula(w.Graph.Abscissa()), w.Graph.Get(l.Name).Symbol, v.Number(q.From, units.Length), v.Number(q.To, units.Length), intensity)
				}
			}
			shares = append(shares, integrated)
		}
	}
	if curvature := w.Curvature(s.entries[0].Element); curvature != nil {
		tabled(t.gradient(mul(sense(s.entries[0].Side), curvature), l))
	}
	return shares, letters
}

// addShares adds what the loads of a span cause at each end, with a step for each. It gives 0 for an
// end where there is nothing. Extra is a further share, if it has formulas.
func (w *work) addShares(title lang.Msg, s *span, t table, blank func(side int) steps.Quantity, extra share, after *steps.Quantity) (totals [2]*node) {
	first := blank(0)
	shares, letters := w.sharesOf(s, t, first.Dim(0))
	if extra.formulas[0] != nil {
		shares = append(shares, extra)
	}
	for side := range totals {
		var terms []*node
		for _, sh := range shares {
			terms = append(terms, sh.formulas[side])
		}
		totals[side] = zero
		if terms == nil {
			continue
		}
		q := w.Graph.Add(blank(side).Is(add(terms...)))
		totals[side] = q.Ref()
		w.Step(title, 0.5*float64(len(terms)), []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
			var rules []lang.Math
			for _, sh := range shares {
				if sh.rules[side] == nil {
					rules = append(rules, frame.Rule(v, sh.formulas[side]))
				} else {
					rules = append(rules, sh.rules[side](v))
				}
			}
			l := steps.LineOf(q)
			l.Rule = frame.Sum(rules...)
			if len(terms) > 1 { // each load's share, before the sum
				l.Rule, l.Formula = notation.Chain(l.Rule, v.PutIn(l.Formula, l.Dim), frame.Total(v, l.Dim, terms...)), q.Ref()
				if v.InSymbols() {
					l.Rule = notation.Chain(frame.Sum(rules...), frame.Total(v, l.Dim, terms...))
				}
			}
			var defined []lang.Math
			for _, letter := range letters {
				defined = append(defined, notation.Chain(letter.Symbol, v.AmountOf(letter.Ref(), letter.Dim(0))))
			}
			if defined == nil {
				return []steps.Item{steps.Equation{Math: v.Write(l)}}
			}
			return []steps.Item{steps.Equation{Math: v.Write(l), Note: lang.M("spans.with", notation.Join(`,\; `, defined...))}}
		}, after)
	}
	return totals
}
