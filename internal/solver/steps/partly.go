package steps

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// An expansion is a formula with all its values put in and multiplied out: a sum of terms, each a
// number in SI times powers of the symbols that have no value. −47250/(E·I) is one term.
type expansion []term

type term struct {
	number float64
	powers map[string]int
}

func (e expansion) plus(other expansion) expansion {
	sum := slices.Clone(e)
	for _, t := range other {
		i := slices.IndexFunc(sum, func(s term) bool { return maps.Equal(s.powers, t.powers) })
		switch {
		case i < 0:
			sum = append(sum, t)
		case math.Abs(sum[i].number+t.number) <= 1e-11*math.Abs(t.number):
			sum = slices.Delete(sum, i, i+1)
		default:
			sum[i].number += t.number
		}
	}
	return sum
}

func (e expansion) times(other expansion) (product expansion) {
	for _, s := range e {
		for _, t := range other {
			powers := map[string]int{}
			maps.Copy(powers, s.powers)
			for name, power := range t.powers {
				powers[name] += power
			}
			maps.DeleteFunc(powers, func(_ string, power int) bool { return power == 0 })
			product = product.plus(expansion{{s.number * t.number, powers}})
		}
	}
	return product
}

// raised returns e to a whole power. A sum has no inverse among expansions.
func (e expansion) raised(power int) (expansion, bool) {
	if power < 0 {
		if len(e) != 1 {
			return nil, false
		}
		inverse := term{1 / e[0].number, map[string]int{}}
		for name, p := range e[0].powers {
			inverse.powers[name] = -p
		}
		return expansion{inverse}.raised(-power)
	}
	result := expansion{{number: 1}}
	for range power {
		result = result.times(e)
	}
	return result, true
}

// expand fails on a formula that divides by a sum of symbols with no value, or takes their root.
func (v *Values) expand(n *algebra.Node) (e expansion, ok bool) {
	if v.KnownFormula(n) {
		if x := v.ValueOf(n); x != 0 {
			e = expansion{{number: x}}
		}
		return e, true
	}
	if n.Op == algebra.OpSym {
		if l, ok := v.locals[n.Name]; ok {
			return v.expand(l.formula)
		}
		q, cell := v.quantityOf(n.Name)
		if q == nil {
			return expansion{{1, map[string]int{n.Name: 1}}}, true
		}
		if cells, closed := v.Exact(q); closed {
			return v.expand(cells[cell])
		}
		if own := v.ownFormula(n); own != nil {
			return v.expand(own)
		}
		return nil, false
	}
	if n.Op == algebra.OpPow && n.Args[1].Op == algebra.OpNum && n.Args[1].Eval(nil) == 2 {
		return v.expandSquare(n.Args[0])
	}
	args := make([]expansion, len(n.Args))
	for i, a := range n.Args {
		if args[i], ok = v.expand(a); !ok {
			return nil, false
		}
	}
	switch n.Op {
	case algebra.OpAdd:
		for _, a := range args {
			e = e.plus(a)
		}
	case algebra.OpMul:
		e = expansion{{number: 1}}
		for _, a := range args {
			e = e.times(a)
		}
	case algebra.OpNeg:
		e = args[0].times(expansion{{number: -1}})
	case algebra.OpDiv:
		e, ok = args[1].raised(-1)
		e = args[0].times(e)
	case algebra.OpPow:
		power := v.ValueOf(n.Args[1])
		if !v.KnownFormula(n.Args[1]) || power != math.Round(power) || math.Abs(power) > 12 {
			return nil, false
		}
		return args[0].raised(int(power))
	default:
		return nil, false
	}
	return e, ok
}

// partly writes a formula that has symbols with no value, with the values of all the others put in.
// Each number is in the working unit of its own dimension: −47.25 kN·m³/EI.
func (v *Values) partly(formula *algebra.Node, dim units.Dim, withUnits bool) lang.Math {
	sum, ok := v.expand(formula)
	if !ok {
		closed, exact := v.closedNode(formula)
		if !exact {
			return cmp.Or(v.asRoot(formula, dim), notation.Named(v.withoutLocals(formula), func(name string) lang.Math { return cmp.Or(v.symbolOf(name), "?") }))
		}
		if sum, ok = v.expand(closed); !ok {
			return notation.Formula(closed)
		}
	}
	p := putting{v: v, digits: notation.Significant, withUnits: withUnits}
	return notation.Numbers(p.sum(sum, dim), p.text)
}

// inOrder lists the symbols of a term as a textbook does: EA, not AE.
func (v *Values) inOrder(powers map[string]int) []string {
	names := slices.Sorted(maps.Keys(powers))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(v.dimOf(b).Mass, v.dimOf(a).Mass) })
	return names
}

// sum writes an expansion of a dimension, with the powers of the abscissa rising.
func (p *putting) sum(e expansion, dim units.Dim) *algebra.Node {
	v, x := p.v, p.v.Graph.Abscissa().Name
	p.expanding = true
	defer func() { p.expanding = false }()
	e = slices.Clone(e)
	slices.SortStableFunc(e, func(a, b term) int { return cmp.Compare(a.powers[x], b.powers[x]) })
	terms := make([]*algebra.Node, len(e))
	for i, t := range e {
		var above, below []*algebra.Node
		own := dim
		for _, name := range v.inOrder(t.powers) {
			power := t.powers[name]
			own = own.Div(v.dimOf(name).Pow(int8(power)))
			if factor := algebra.Pow(p.symbol(name), max(power, -power)); power > 0 {
				above = append(above, factor)
			} else {
				below = append(below, factor)
			}
		}
		number := p.number(math.Abs(t.number), own)
		if unit := v.Working(own); p.withUnits && unit.Name != "" {
			text := notation.Measure(math.Abs(t.number), unit)
			if above != nil {
				text = `\left(` + text + `\right)`
			}
			number = p.leaf(text, math.Abs(t.number)/unit.Size())
		}
		terms[i] = algebra.Mul(signOf(t.number), algebra.Div(algebra.Mul(append([]*algebra.Node{number}, above...)...), algebra.Mul(below...)))
	}
	return algebra.Add(terms...)
}

// Polynomial writes c₀ + c₁x + c₂x² + …, of a dimension, in the abscissa: each coefficient in closed
// form where the step is worked in symbols, and otherwise as a number in the working units.
func (v *Values) Polynomial(coefficients []*algebra.Node, dim units.Dim) lang.Math {
	x := v.Graph.Abscissa()
	var terms, closedTerms []*algebra.Node
	inSymbols := v.inSymbols
	for power, c := range coefficients {
		if c.IsZero() {
			continue
		}
		terms = append(terms, algebra.Mul(c, algebra.Pow(x, power)))
		if inSymbols {
			closed, ok := v.closedNode(c)
			inSymbols = ok && v.faithful(closed, dim.Div(units.Length.Pow(int8(power))))
			closedTerms = append(closedTerms, algebra.Mul(closed, algebra.Pow(x, power)))
		}
	}
	if inSymbols {
		return notation.Formula(algebra.Add(closedTerms...))
	}
	sum, ok := v.expand(algebra.Add(terms...))
	if !ok {
		return v.Formula(algebra.Add(terms...))
	}
	p := putting{v: v, digits: notation.Significant}
	return notation.Numbers(p.sum(sum, dim), p.text)
}
