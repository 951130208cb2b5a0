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

// A closed form that nobody asked for is printed if it has at most so many symbols and numbers, with so
// many digits in all. Past that a reader is better served by the value.
const (
	shortLeaves = 7
	shortDigits = 6
	// A list of results has more room.
	listedLeaves = 120
)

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

// readable reports whether the closed form of q is to be printed: where it is wanted or there is no
// value, or else if it is short.
func (v *Values) readable(q *Quantity) bool {
	cells, ok := v.Exact(q)
	if !ok || !v.allFaithful(q, cells) {
		return false
	}
	leaves, digits := size(cells[0])
	return v.inSymbols || !v.Known(q) || q.Scalar() && leaves <= shortLeaves && digits <= shortDigits ||
		slices.ContainsFunc(v.Model.Questions, func(question model.Question) bool {
			return question.Form == model.Symbolic && slices.Contains(question.Ask, q.Name)
		})
}

func (v *Values) allFaithful(q *Quantity, cells []*algebra.Node) bool {
	for i, cell := range cells {
		if !v.faithful(cell, q.Dim(i)) {
			return false
		}
	}
	return true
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
	switch {
	case v.readable(q):
		return v.anyClosed(q)
	case v.Known(q):
		return ""
	case q.Scalar():
		return v.partly(q.Ref(), q.Dim(0), true)
	}
	return v.GridWithUnit(GridOf(q))
}

// InData writes the closed form of q even if data that have no name are in it. They are then numbers
// in the working units, which follow it.
func (v *Values) InData(q *Quantity) lang.Math {
	cells, ok := v.Exact(q)
	if !ok || v.allFaithful(q, cells) {
		return v.anyClosed(q)
	}
	shown := make([]lang.Math, len(cells))
	for i, cell := range cells {
		// If f(p) holds in SI, f(p·unit of p)/(unit of f) holds in the working units.
		unit := func(dim units.Dim) *algebra.Node {
			return &algebra.Node{Op: algebra.OpUnit, Unit: new(v.Working(dim))}
		}
		worked, ok := v.Simplify(algebra.Div(cell.Replace(func(name string) *algebra.Node {
			return algebra.Mul(algebra.Sym(name), unit(v.dimOf(name)))
		}), unit(q.Dim(i))))
		switch {
		case !ok:
			return v.anyClosed(q) + `\;(\text{SI})`
		case q.Scalar() && q.Measure == quantity.Angle:
			return notation.Angle(worked) + v.System()
		case q.Scalar():
			return notation.Formula(worked) + v.System()
		}
		shown[i] = notation.Flat(worked)
	}
	return bracket(shown, q.Cols) + v.System()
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
	return s.factored(r.exprs, q.Cols)
}

// Measure writes the value of q with its usual unit. It is empty where q is not Known.
func (v *Values) Measure(q *Quantity) lang.Math {
	if q.Mixed() && v.Known(q) {
		return v.inNumbers(func() lang.Math { return v.GridWithUnit(GridOf(q)) })
	}
	return v.MeasureIn(q, v.Unit(q))
}

// MeasureIn is Measure in another unit. For Mixed cells it is one of force, and lengths are in metres.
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
	if q.Mixed() && u.Name == v.Unit(q).Name && v.Units().Length == "m" {
		return v.Measure(q)
	}
	values = slices.Clone(values)
	for i := range values {
		values[i] /= u.Size()
	}
	if q.Mixed() {
		return numberGrid(values, q.Cols) + `\;(` + UnitLabel(q, u) + ")"
	}
	return notation.WithUnit(numberGrid(values, q.Cols), u)
}

// inNumbers writes something as a step that is worked in numbers would.
func (v *Values) inNumbers(write func() lang.Math) lang.Math {
	defer func(was bool) { v.inSymbols = was }(v.inSymbols)
	v.inSymbols = false
	return write()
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
	if cells, ok := v.Exact(q); ok && !v.allFaithful(q, cells) || !ok && !v.Known(q) {
		return v.Show(q)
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

// Recall restates a result that the steps above have found. One that they found in symbols, and that
// is now wanted as a number, has the data put in.
func (v *Values) Recall(q *Quantity, form model.Form) lang.Math {
	if form == model.Symbolic || !v.Known(q) {
		return notation.Chain(q.Symbol, v.Show(q))
	}
	if cells, ok := v.Exact(q); ok && q.Scalar() && q.Choices == nil && v.Symbolic(q) && hasSymbol(cells[0]) && v.faithful(cells[0], q.Dim(0)) {
		defer v.useSectionUnits(q.AtSection)()
		line := LineOf(q)
		line.Formula = cells[0]
		return v.Write(line)
	}
	return notation.Chain(q.Symbol, v.Measure(q))
}
