package steps

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A correction prints a closed form of at most so many symbols and numbers, with so many digits
// in all. Past that a reader is better served by the value.
const (
	readableLeaves = 30
	readableDigits = 16
	// A list of results has more room.
	listedLeaves = 120
)

// Formula writes a formula of parameters and quantities with their symbols.
func (v *Values) Formula(formula *algebra.Node) lang.Math {
	return notation.Named(formula, func(name string) lang.Math {
		q, cell := v.Graph.resolve(name)
		if _, isParam := v.Graph.params[name]; isParam || q == nil {
			return notation.Symbol(name)
		}
		switch {
		case q.Scalar():
			return q.Symbol
		case q.Cols == 0 && q.Labels != nil:
			return q.Labels[cell]
		}
		return notation.F("{%s}_{%d}", q.Symbol, cell+1)
	})
}

// Substituted writes a formula with the closed form of each quantity in its place, or, if
// one is missing or too long, with every value in SI.
func (v *Values) Substituted(formula *algebra.Node) lang.Math {
	formula = v.withoutZeros(formula)
	closed := true
	replaced := formula.Replace(func(name string) *algebra.Node {
		q, cell := v.Graph.resolve(name)
		if _, isParam := v.Graph.params[name]; isParam || q == nil {
			return nil
		}
		if cells, ok := v.readable(q); ok {
			return cells[cell]
		}
		closed = false
		return nil
	})
	if closed {
		return notation.Formula(v.withoutZeros(replaced))
	}
	return v.Applied(formula)
}

// Applied writes a formula with every value in its place, in SI.
func (v *Values) Applied(formula *algebra.Node) lang.Math {
	params := v.Params()
	return notation.Applied(v.withoutZeros(formula), v.lookup, func(name string) bool {
		if i, ok := v.Graph.params[name]; ok {
			return params[i].Unit.Angle && params[i].Unit.PiPower == 1
		}
		q, _ := v.Graph.resolve(name)
		return q != nil && q.Measure == quantity.Angle
	})
}

// withoutZeros drops from a formula the terms that a quantity equal to 0 cancels, unless it is to be
// kept, and factors of 1. A constant stays the very node that it is, which tells its dimension.
func (v *Values) withoutZeros(n *algebra.Node, keep ...*Quantity) *algebra.Node {
	if n == nil {
		return algebra.Int(0)
	}
	if !hasSymbol(n) {
		return n
	}
	args := make([]*algebra.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = v.withoutZeros(a, keep...)
	}
	switch n.Op {
	case algebra.OpSym:
		q, _ := v.Graph.resolve(n.Name)
		if _, isParam := v.Graph.params[n.Name]; !isParam && q != nil && !slices.Contains(keep, q) && v.exactValue(n) == 0 {
			return algebra.Int(0)
		}
	case algebra.OpAdd:
		return algebra.Add(args...)
	case algebra.OpMul:
		return algebra.Mul(args...)
	case algebra.OpNeg:
		return algebra.Neg(args[0])
	case algebra.OpDiv:
		return algebra.Div(args[0], args[1])
	case algebra.OpPow, algebra.OpCall:
		return &algebra.Node{Op: n.Op, Name: n.Name, Args: args}
	}
	return n
}

// size counts the symbols and numbers of a formula, and the digits of those numbers.
func size(n *algebra.Node) (leaves, digits int) {
	switch {
	case n.Op == algebra.OpNum:
		return 1, len(strings.Trim(n.Rat.RatString(), "-"))
	case n.Op == algebra.OpPow:
		return size(n.Args[0])
	case len(n.Args) == 0:
		return 1, 0
	}
	for _, a := range n.Args {
		l, d := size(a)
		leaves, digits = leaves+l, digits+d
	}
	return leaves, digits
}

// hasLongNumber spots a datum in SI that has been multiplied into a formula.
func hasLongNumber(n *algebra.Node) bool {
	if n.Op == algebra.OpNum {
		return n.Rat.Num().BitLen() > 20 || n.Rat.Denom().BitLen() > 20
	}
	return slices.ContainsFunc(n.Args, hasLongNumber)
}

// readable returns the closed form of q if it is fit to print. However long, it is so where
// there is no value, or where a question wants the formula.
func (v *Values) readable(q *Quantity) (cells []*algebra.Node, ok bool) {
	short := false
	err := v.exactly(func(s *closedSet) error {
		r, err := s.whole(q)
		if err == nil {
			cells, short = r.nodes, r.short && (!r.bare || slices.ContainsFunc(v.Model.Params, hasNoValue))
		}
		return err
	})
	wanted := func(question model.Question) bool {
		return question.Form == model.Symbolic && slices.Contains(question.Ask, q.Name)
	}
	return cells, err == nil && (short || !v.Known(q) || slices.ContainsFunc(v.Model.Questions, wanted))
}

// Closed writes the closed form of q, a matrix with its common factor in front. It is empty
// where there is none that is fit to print.
func (v *Values) Closed(q *Quantity) lang.Math {
	if q.Choices != nil {
		return v.ChosenIn(q, lang.English)
	}
	if q.What.Layout == quantity.Size {
		return Square(v.Value(q))
	}
	if _, ok := v.readable(q); !ok {
		return ""
	}
	return v.anyClosed(q)
}

// anyClosed is Closed with no regard to length.
func (v *Values) anyClosed(q *Quantity) (shown lang.Math) {
	_ = v.exactly(func(s *closedSet) error { // an error leaves shown empty
		r, err := s.whole(q)
		if err == nil {
			if r.shown == "" {
				r.shown = s.show(q, r)
			}
			shown = r.shown
		}
		return err
	})
	return shown
}

func (s *closedSet) show(q *Quantity, r *closedResult) lang.Math {
	switch {
	case q.Scalar() && q.Measure == quantity.Angle:
		return notation.Angle(r.nodes[0])
	case q.Scalar():
		return notation.Formula(r.nodes[0])
	}
	common, rest := s.field.Factor(r.exprs)
	factor := notation.Factor(common.Node())
	if common.IsZero() || len(rest) == 1 {
		factor, rest = "", r.exprs
	}
	cells := make([]lang.Math, len(rest))
	for i, e := range rest {
		cells[i] = notation.Formula(e.Node())
	}
	return factor + q.bracket(cells)
}

func (q *Quantity) bracket(cells []lang.Math) lang.Math {
	if q.Cols > 0 {
		return notation.Matrix(cells, q.Cols)
	}
	return notation.Vector(cells...)
}

// Measure writes the value of q with its usual unit. It is empty where q is not Known.
func (v *Values) Measure(q *Quantity) lang.Math { return v.MeasureIn(q, v.Unit(q)) }

// MeasureIn is Measure in another unit.
func (v *Values) MeasureIn(q *Quantity, u units.Unit) lang.Math {
	switch {
	case q.Choices != nil, q.What.Layout == quantity.Size:
		return v.Closed(q)
	case !v.Known(q):
		return ""
	}
	values := v.Precise(q)
	if q.Scalar() {
		if values[0] == 0 && q.Measure != quantity.Angle {
			return "0"
		}
		return notation.Measure(values[0], u)
	}
	// A matrix of large or small numbers has its power of ten in front.
	working := q.Mixed() && u.Name == v.Unit(q).Name
	values = slices.Clone(values)
	for i := range values {
		if working {
			values[i] /= v.Working(q.Dim(i)).Size()
		} else {
			values[i] /= u.Size()
		}
	}
	largest := max(slices.Max(values), -slices.Min(values))
	power, front := 0.0, lang.Math("")
	if largest >= 1e4 || largest > 0 && largest < 1e-2 {
		power = 3 * math.Floor(math.Log10(largest)/3)
		front = notation.F("10^{%d}", int(power))
	}
	cells := make([]lang.Math, len(values))
	for i, x := range values {
		cells[i] = notation.Number(x / math.Pow(10, power))
	}
	if working {
		return front + q.bracket(cells) + v.System()
	} else if q.Mixed() {
		return front + q.bracket(cells) + `\;(` + UnitLabel(q, u) + ")"
	}
	return notation.WithUnit(front+q.bracket(cells), u)
}

// Precise is Of, taken from the closed form where that loses no digits, so that a zero is exactly 0
// and a stiff member's force keeps its last digits.
func (v *Values) Precise(q *Quantity) []float64 {
	if values, ok := v.precise[q]; ok {
		return values
	}
	values := v.Of(q)
	if exact, ok := v.Exact(q); ok {
		values = slices.Clone(values)
		for i, cell := range exact {
			if x := v.Eval(cell) + 0; x != values[i] && !math.IsInf(x, 0) && v.cancellation(cell) < 1e3 {
				values[i] = x
			}
		}
	}
	if v.base == nil {
		if v.precise == nil {
			v.precise = map[*Quantity][]float64{}
		}
		v.precise[q] = values
	}
	return values
}

// Show writes q in closed form or, failing that, as its value. It suits a cell of a table.
func (v *Values) Show(q *Quantity) lang.Math {
	if closed := v.Closed(q); closed != "" {
		return closed
	}
	return v.Measure(q)
}

// Outcome writes "closed form = value". A closed form that is only a number in SI is left
// to the value, which has the unit.
func (v *Values) Outcome(q *Quantity) lang.Math { return v.outcome(q, v.Closed(q)) }

// FullOutcome is Outcome with the closed form however long it is.
func (v *Values) FullOutcome(q *Quantity) lang.Math {
	if q.Choices != nil || q.What.Layout == quantity.Size {
		return v.Closed(q)
	}
	if closed := v.anyClosed(q); closed != q.Symbol || !v.Known(q) {
		return v.outcome(q, closed)
	}
	return v.Measure(q)
}

// Unwieldy reports whether q has a value, and a closed form too long even for a list of results.
func (v *Values) Unwieldy(q *Quantity) bool {
	cells, _ := v.Exact(q)
	return v.Known(q) && slices.ContainsFunc(cells, func(n *algebra.Node) bool {
		leaves, _ := size(n)
		return leaves > listedLeaves || hasLongNumber(n)
	})
}

func (v *Values) outcome(q *Quantity, closed lang.Math) lang.Math {
	measure := v.Measure(q)
	if cells, ok := v.Exact(q); ok && measure != "" && !slices.ContainsFunc(cells, hasSymbol) && q.Dim(0) != (units.Dim{}) {
		return measure
	}
	return notation.Chain(closed, measure)
}

// Result writes "symbol = closed form = value".
func (v *Values) Result(q *Quantity) lang.Math { return notation.Chain(q.Symbol, v.Outcome(q)) }

// Derive writes "symbol = formula = closed form = value" for a scalar, and Result otherwise.
func (v *Values) Derive(q *Quantity) lang.Math {
	if !q.Scalar() || len(q.uses) == 0 && v.Closed(q) != "" {
		return v.Result(q)
	}
	return notation.Chain(q.Symbol, v.Formula(q.Cells[0]), v.Outcome(q))
}
