package modes

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// squaredRate is the dimension of λ = ω².
var squaredRate = units.Time.Pow(-2)

// addEquation expands det(K − λM) = 0. Divided by the masses it is λⁿ − c₁λⁿ⁻¹ + c₂λⁿ⁻² − c₃ = 0, where
// cₚ is the sum of the principal minors of order p of M⁻¹K, and also of the products of p roots.
func (w *work) addEquation() {
	n, sums := len(w.coordinates), w.sumsOfMinors(at(w.k))
	symbols := []lang.Math{"c_{1}", "c_{2}", "c_{3}"}
	if n == 1 {
		symbols[0] = `\lambda_{1}`
	}
	for i, sum := range sums {
		w.invariants = append(w.invariants, w.hide(symbols[i], squaredRate.Pow(int8(i+1)), sum))
	}

	w.step("equation", float64(n), w.invariants, func(v *steps.Values) []steps.Item {
		rule := notation.F(`\det\left(%s - \lambda[M]\right) = 0`, w.k.Symbol)
		expanded := []lang.Math{"", `\lambda^{2} - c_{1}\lambda + c_{2} = 0`, `\lambda^{3} - c_{1}\lambda^{2} + c_{2}\lambda - c_{3} = 0`}[n-1]
		if expanded != "" {
			rule += `\quad\Rightarrow\quad ` + expanded
		}
		items := []steps.Item{steps.Say("modes.determinant"), steps.Equation{Math: rule}}
		for _, matrix := range []*steps.Quantity{w.mass, w.k} {
			if v.Symbolic(matrix) && !v.InSymbols() && v.Known(matrix) { // it has been shown in symbols alone
				items = append(items, steps.Equation{Math: notation.Chain(matrix.Symbol, v.GridWithUnit(steps.GridOf(matrix)))})
			}
		}
		// A student's K may not be symmetric, but the right one is, and is written with squares.
		for i, sum := range w.sumsOfMinors(func(i, j int) *node { return at(w.k)(min(i, j), max(i, j)) }) {
			line := steps.LineOf(w.invariants[i])
			line.Formula = sum
			items = append(items, steps.Equation{Math: v.Write(line)})
		}
		return items
	})
}

// sumsOfMinors returns c₁, c₂ and c₃ for a stiffness matrix.
func (w *work) sumsOfMinors(k func(i, j int) *node) []*node {
	sums := make([]*node, len(w.coordinates))
	for set := 1; set < 1<<len(sums); set++ {
		var rows []int
		var masses []*node
		for i := range sums {
			if set>>i&1 == 1 {
				rows, masses = append(rows, i), append(masses, at(w.mass)(i, i))
			}
		}
		principal := determinant(len(rows), func(i, j int) *node { return k(rows[i], rows[j]) })
		sums[len(rows)-1] = add(sums[len(rows)-1], div(principal, mul(masses...)))
	}
	return sums
}

// addRoots solves the equation: exactly up to the second degree, and in numbers for the third.
func (w *work) addRoots() error {
	first, n := w.invariants[0].Ref(), len(w.coordinates)
	root := func(formula *node) {
		i := len(w.roots)
		w.roots = append(w.roots, w.hide(notation.F(`\lambda_{%d}`, i+1), squaredRate, formula))
	}
	switch n {
	case 1:
		w.roots = w.invariants
	case 2:
		radical := algebra.Call("sqrt", sub(algebra.Pow(first, 2), mul(algebra.Int(4), w.invariants[1].Ref())))
		root(div(sub(first, radical), two))
		root(div(add(first, radical), two))
		w.step("equation", 1, w.roots, nil)
	default:
		// The roots add up to c₁, so their shares of it lie between 0 and 1. Those are pure numbers even
		// where the data have no value.
		p := w.hide("", units.Dim{}, div(w.invariants[1].Ref(), algebra.Pow(first, 2)))
		q := w.hide("", units.Dim{}, div(w.invariants[2].Ref(), algebra.Pow(first, 3)))
		for i := range n {
			share := w.hide("", units.Dim{}, algebra.Call("crossing", algebra.Int(i+1), zero, one, neg(q.Ref()), p.Ref(), neg(one), one))
			root(mul(share.Ref(), first))
		}
		if w.repeated(0) || w.repeated(2) {
			return lang.M("modes.double_root")
		}
		if w.hangsOnSymbols(p) || w.hangsOnSymbols(q) {
			return lang.M("modes.cubic_in_symbols")
		}
		w.step("equation", 2, w.roots, func(v *steps.Values) []steps.Item {
			var results []lang.Math
			for _, root := range w.roots {
				results = append(results, notation.Chain(root.Symbol, v.AmountOf(root.Ref(), squaredRate)))
			}
			return []steps.Item{steps.Say("modes.cubic"), steps.Row(results...)}
		})
	}
	return nil
}

// hangsOnSymbols reports whether a scalar changes with the symbols that have no value.
func (w *work) hangsOnSymbols(q *steps.Quantity) bool {
	return w.g.Decide(func(v *steps.Values) bool {
		var moved []float64
		for i, p := range v.Params() {
			if p.Unknown {
				p.Value *= 1 + 1e-2*math.Sin(float64(i+1))
			}
			moved = append(moved, p.Value)
		}
		return math.Abs(v.At(moved).Value(q)/v.Value(q)-1) > 1e-9
	})
}

// repeated reports whether another mode has the frequency of one, or is too near to be told from it.
func (w *work) repeated(mode int) bool {
	return w.g.Decide(func(v *steps.Values) bool {
		return slices.ContainsFunc(w.roots, func(other *steps.Quantity) bool {
			return other != w.roots[mode] && !(math.Abs(v.Value(other)/v.Value(w.roots[mode])-1) > 1e-5)
		})
	})
}

// addFrequencies adds ω, T and f for each mode.
func (w *work) addFrequencies() {
	sqrt := func(x *node) *node { return algebra.Call("sqrt", x) }
	for i, root := range w.roots {
		slips := []steps.Slip{steps.Slipped("square-root", root.Ref())}
		if len(w.roots) > 1 {
			slips = append(slips, steps.Slipped("mode-order", sqrt(w.roots[len(w.roots)-1-i].Ref())),
				steps.Slipped("uncoupled", sqrt(div(at(w.k)(i, i), at(w.mass)(i, i)))))
		}
		w.omegas = append(w.omegas, w.g.Add(steps.For(of(quantity.ModeOmega, i)).Is(sqrt(root.Ref()), slips...)))
		w.show("frequencies_title", w.omegas[i])
	}
	turn := mul(two, algebra.Call("pi"))
	for i, omega := range w.omegas {
		period := w.g.Add(steps.For(of(quantity.ModePeriod, i)).Is(div(turn, omega.Ref()), steps.Slipped("hertz", div(one, omega.Ref()))))
		frequency := w.g.Add(steps.For(of(quantity.ModeFrequency, i)).Is(div(omega.Ref(), turn)))
		period.Also, frequency.Also = [][]*node{{div(one, frequency.Ref())}}, [][]*node{{div(one, period.Ref())}}
		omega.Also = [][]*node{{div(turn, period.Ref())}, {mul(turn, frequency.Ref())}}
		if len(w.omegas) == 2 { // one root gives the other, by their sum or their product
			other := w.omegas[1-i].Ref()
			omega.Also = append(omega.Also, []*node{sqrt(sub(w.invariants[0].Ref(), algebra.Pow(other, 2)))}, []*node{div(sqrt(w.invariants[1].Ref()), other)})
		}
		w.show("periods_title", period)
		w.show("periods_title", frequency)
	}
}

// show adds the step of a single line.
func (w *work) show(heading string, q *steps.Quantity) {
	w.step(heading, 0.5, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: v.WriteFor(steps.LineOf(q))}}
	})
}
