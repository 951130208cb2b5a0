package steps

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Line is one calculation of a correction. In numbers and in symbols it is written
//
//	R₄ = −k₃u₃ = −240 × (−0.001265) = 0.3035 kN
//	R₄ = −k₃u₃ = P/3 = 0.3035 kN
type Line struct {
	Symbol lang.Math // may be empty
	// Rule is the rule as a textbook states it. If it is empty, Formula is written with its names.
	Rule    lang.Math
	Formula *algebra.Node // of parameters and quantities: what the numbers are put in
	// Stated leaves the rule out, where an equation has just given it.
	Stated bool
	// Measure picks the unit of the result. Dim is needed only where Measure does not tell it.
	Measure quantity.Measure
	Dim     units.Dim

	of *Quantity // the result, whose closed form is at hand
}

// LineOf returns the line that works out a scalar by its own formula. The caller may then give it
// a Rule, or another Formula of the same value.
func LineOf(q *Quantity) Line {
	return Line{Symbol: q.Symbol, Formula: q.Cells[0], Measure: q.Measure, Dim: q.Dim(0), of: q}
}

// Line writes the calculation of q. Of a vector, a matrix or a choice it writes the result alone.
func (v *Values) Line(q *Quantity) lang.Math {
	if !q.Scalar() || q.Choices != nil {
		return v.Result(q)
	}
	return v.Write(LineOf(q))
}

// Write writes "symbol = rule = numbers put in = result with its unit". Where the step is worked
// in symbols, the closed form takes the place of the numbers. What repeats its neighbour is left out.
func (v *Values) Write(l Line) lang.Math {
	if l.Dim == (units.Dim{}) {
		l.Dim = l.Measure.Dim()
	}
	formula, result, unit := v.withoutZeros(l.Formula), l.Formula, v.UnitOf(l.Measure, l.Dim)
	if l.of != nil {
		result, unit = l.of.Ref(), v.Unit(l.of)
	}
	if l.Rule == "" && !l.Stated && v.hasName(formula) {
		l.Rule = v.Formula(formula)
	}
	value := v.withUnit(result, l.Dim, unit)
	if closed := v.closedOf(result, l.Dim, l.Measure); closed != "" {
		if !v.KnownFormula(result) || !v.ValueServes(l.of) {
			value = ""
		}
		return notation.Chain(l.Symbol, l.Rule, closed, value)
	}
	numbers := v.PutIn(formula, l.Dim)
	if isLeaf(formula) || numbers == v.Number(result, l.Dim) {
		numbers = ""
	}
	// The numbers give the result in the working unit, which is then changed in plain sight.
	if working := v.Working(l.Dim); numbers != "" && !sameSize(working, unit) && !unit.Angle && v.KnownFormula(result) && v.ValueOf(result) != 0 {
		value = notation.Chain(v.withUnit(result, l.Dim, working), value)
	}
	return notation.Chain(l.Symbol, l.Rule, numbers, value)
}

// Balance writes a check: "symbol = terms = numbers put in = total".
func (v *Values) Balance(symbol lang.Math, formula *algebra.Node, dim units.Dim) lang.Math {
	shown := v.withoutZeros(formula)
	return notation.Chain(symbol, v.Formula(shown), v.PutIn(shown, dim), v.Total(formula, dim))
}

// Total writes the value of a sum with its unit, or 0 if it is only the round-off of its terms.
func (v *Values) Total(sum *algebra.Node, dim units.Dim) lang.Math {
	size := 0.0
	for _, term := range termsOf(sum) {
		size += math.Abs(v.ValueOf(term))
	}
	if math.Abs(v.ValueOf(sum)) <= 1e-7*size {
		return "0"
	}
	return v.AmountOf(sum, dim)
}

// hasName reports whether a formula has anything that is written as a symbol.
func (v *Values) hasName(formula *algebra.Node) (named bool) {
	formula.EachSymbol(func(name string) { named = named || v.symbolOf(name) != "" })
	return named
}

// ValueServes reports whether the value of q, which is found in symbols, is put in a later line.
func (v *Values) ValueServes(q *Quantity) bool {
	if v.numeric == nil {
		v.numeric = map[*Quantity]bool{}
		for _, later := range v.Graph.Needs(v.asked(func(f model.Form) bool { return f != model.Symbolic })...) {
			for _, used := range later.uses {
				v.numeric[used] = v.numeric[used] || !v.Symbolic(later)
			}
		}
	}
	return v.numeric[q] || v.unvalued
}

// asked returns the quantities of the questions whose form passes a test.
func (v *Values) asked(passes func(model.Form) bool) (asked []*Quantity) {
	for _, question := range v.Model.Questions {
		for _, name := range question.Ask {
			if q := v.Graph.Get(name); q != nil && passes(question.Form) {
				asked = append(asked, q)
			}
		}
	}
	return asked
}

func isLeaf(n *algebra.Node) bool {
	return len(n.Args) == 0 || n.Op == algebra.OpNeg && isLeaf(n.Args[0])
}

// InSymbols reports whether the step that is being written is worked in symbols: because a question
// that rests on it wants a formula, or because a length or a load has no value.
func (v *Values) InSymbols() bool { return v.inSymbols }

// WantsNumbers reports whether some question may be answered by a number.
func (v *Values) WantsNumbers() bool {
	return len(v.Model.Questions) == 0 || slices.ContainsFunc(v.Model.Questions, func(q model.Question) bool { return q.Form != model.Symbolic })
}

// Symbolic reports whether any of the quantities is to be worked in symbols.
func (v *Values) Symbolic(quantities ...*Quantity) bool {
	return v.Unvalued() || !v.WantsNumbers() || slices.ContainsFunc(quantities, func(q *Quantity) bool { return v.symbolic[q] })
}

// Unvalued reports whether a length or a load has no value, so that all the work is in symbols.
func (v *Values) Unvalued() bool {
	if v.symbolic == nil {
		v.symbolic = v.Graph.leadingTo(v.asked(func(f model.Form) bool { return f == model.Symbolic }))
		v.Model.EachPlaceAndAction(func(n *algebra.Node, _ units.Dim) { v.unvalued = v.unvalued || !v.KnownFormula(n) })
	}
	return v.unvalued
}

// leadingTo returns all that a correction works out on its way to some quantities: what they rest on,
// and what the steps of those yield or must follow.
func (g *Graph) leadingTo(asked []*Quantity) map[*Quantity]bool {
	found := map[*Quantity]bool{}
	if len(asked) == 0 {
		return found
	}
	stepOf := map[*Quantity]*Step{}
	for _, s := range g.Steps {
		for _, q := range s.Yields {
			stepOf[q] = s
		}
	}
	var visit func([]*Quantity)
	visit = func(quantities []*Quantity) {
		for _, q := range quantities {
			if found[q] {
				continue
			}
			found[q] = true
			visit(q.uses)
			if s := stepOf[q]; s != nil {
				visit(s.Yields)
				visit(s.After)
			}
		}
	}
	visit(asked)
	return found
}

// KnownFormula reports whether every symbol of a formula has a value.
func (v *Values) KnownFormula(formula *algebra.Node) bool {
	known := true
	formula.EachSymbol(func(name string) { known = known && v.knownSymbol(name) })
	return known
}

func (v *Values) knownSymbol(name string) bool {
	if l, ok := v.locals[name]; ok {
		return v.KnownFormula(l.formula)
	}
	if p, ok := v.param(name); ok {
		return !p.Unknown
	}
	q, cell := v.Graph.resolve(name)
	if q == nil || v.Known(q) {
		return q != nil
	}
	cells, closed := v.Exact(q)
	return closed && v.KnownFormula(cells[cell])
}

func (v *Values) param(name string) (model.Param, bool) {
	i, ok := v.Graph.params[name]
	switch {
	case !ok:
		return model.Param{}, false
	case i < len(v.Model.Params):
		return v.Model.Params[i], true
	}
	return v.Graph.Variables[i-len(v.Model.Params)], true
}

// dimOf returns the dimension of a symbol. One that the graph does not know is a place along a member.
func (v *Values) dimOf(name string) units.Dim {
	if l, ok := v.locals[name]; ok {
		return l.dim
	}
	if p, ok := v.param(name); ok {
		return p.Unit.Dim
	}
	if q, cell := v.Graph.resolve(name); q != nil {
		return q.Dim(cell)
	}
	return units.Length
}

// Angle writes an angle by its value, which says more than an arctangent, if it has one.
func (v *Values) Angle(q *Quantity) lang.Math { return cmp.Or(v.Measure(q), v.Show(q)) }

// WriteFor is Write for a line that a question asks for on its own account: it is worked in numbers
// if that question is, whatever the rest of its step.
func (v *Values) WriteFor(l Line) lang.Math {
	if slices.Contains(v.asked(func(f model.Form) bool { return f == model.Numeric }), l.of) {
		return v.inNumbers(func() lang.Math { return v.Write(l) })
	}
	return v.Write(l)
}

// ValueOf is Eval as printing needs it: on the Precise values of the quantities, with the names of
// Let, and with some length for the abscissa.
func (v *Values) ValueOf(formula *algebra.Node) float64 {
	return formula.Eval(func(name string) float64 {
		if l, ok := v.locals[name]; ok {
			return v.ValueOf(l.formula)
		}
		if q, cell := v.quantityOf(name); q != nil {
			return v.Precise(q)[cell]
		}
		if _, isParam := v.Graph.params[name]; isParam {
			return v.Symbol(name)
		}
		return 0.7319
	})
}

// closedInStep returns the closed form of a formula if the step is worked in symbols.
func (v *Values) closedInStep(formula *algebra.Node, dim units.Dim) (*algebra.Node, bool) {
	if !v.inSymbols {
		return nil, false
	}
	closed, ok := v.closedNode(formula)
	return closed, ok && v.faithful(closed, dim)
}

// closedOf writes what closedInStep returns, or else nothing.
func (v *Values) closedOf(formula *algebra.Node, dim units.Dim, measure quantity.Measure) lang.Math {
	switch closed, ok := v.closedInStep(formula, dim); {
	case !ok:
		return ""
	case measure == quantity.Angle:
		return notation.Angle(closed)
	default:
		return notation.Formula(closed)
	}
}

// closedNode is Simplify, which a single cell does not need.
func (v *Values) closedNode(formula *algebra.Node) (*algebra.Node, bool) {
	formula = v.withoutLocals(formula)
	if q, cell := v.quantityOf(formula.Name); formula.Op == algebra.OpSym && q != nil {
		if cells, ok := v.Exact(q); ok {
			return cells[cell], true
		}
	}
	return v.Simplify(formula)
}

// faithful reports whether a closed form can be read as it stands. A datum that has no name goes into
// it as a number in SI: 3 ft is 1143/1250. Only metres, in a model that is in metres, pass unnoticed.
func (v *Values) faithful(closed *algebra.Node, dim units.Dim) bool {
	if closed.IsZero() {
		return true
	}
	found, _, err := algebra.Dimension(closed, v.dimOf)
	if err == nil && found == dim && !hasLongNumber(closed) {
		return true
	}
	wanted := v.inSymbols || !v.KnownFormula(closed) || !v.WantsNumbers()
	return wanted && hasSymbol(closed) && !hasLongNumber(closed) && v.Units().Length == "m" && (err != nil || found.Mass == dim.Mass)
}

// Number writes the value of a formula with no unit, for a table or a figure that names the working
// unit once. Symbols that have no value stay, as in −47.25/EI, and so does the abscissa of a
// polynomial. Where the step is worked in symbols, it is the closed form.
func (v *Values) Number(formula *algebra.Node, dim units.Dim) lang.Math {
	formula = algebra.Add(formula)
	if closed := v.closedOf(formula, dim, quantity.Other); closed != "" {
		return closed
	}
	if v.KnownFormula(formula) {
		return notation.Number(v.ValueOf(formula) / v.Working(dim).Size())
	}
	return v.partly(formula, dim, false)
}

// Amount is Number with the unit that such a result is stated in.
func (v *Values) Amount(formula *algebra.Node, measure quantity.Measure) lang.Math {
	return v.amount(formula, measure, measure.Dim())
}

// AmountOf is Number with the working unit.
func (v *Values) AmountOf(formula *algebra.Node, dim units.Dim) lang.Math {
	return v.amount(formula, quantity.Other, dim)
}

func (v *Values) amount(formula *algebra.Node, measure quantity.Measure, dim units.Dim) lang.Math {
	formula = algebra.Add(formula)
	if closed := v.closedOf(formula, dim, measure); closed != "" {
		return closed
	}
	return v.withUnit(formula, dim, v.UnitOf(measure, dim))
}

func (v *Values) withUnit(formula *algebra.Node, dim units.Dim, unit units.Unit) lang.Math {
	if !v.KnownFormula(formula) {
		return v.partly(formula, dim, true)
	}
	if x := v.ValueOf(formula); x != 0 || unit.PiPower == 1 {
		return notation.Measure(x, unit)
	}
	return "0"
}

// Brief writes the closed form of a formula if it has symbols and is short enough for a label.
func (v *Values) Brief(formula *algebra.Node, dim units.Dim) lang.Math {
	closed, ok := v.closedNode(formula)
	if !ok || !v.faithful(closed, dim) {
		return ""
	}
	if leaves, digits := size(closed); !closed.IsZero() && (!hasSymbol(closed) || leaves > shortLeaves-2 || digits > shortDigits-2) {
		return ""
	}
	return notation.Flat(closed)
}

// Row sets short equations side by side, as many to a line as there is room for.
func Row(equations ...lang.Math) Item { return Equation{Math: notation.Join(`,\qquad `, equations...)} }
