package export

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

// A quiz cannot mark a function of x, so it asks for its value at two places of each stretch. Unlike
// a row of coefficients, that does not tell its degree. The places are off the ends, where a value
// is often zero or a reaction, and are not symmetric.
var sampleShares = []float64{0.3, 0.8}

// hasValues reports whether a quiz can ask for a box in numbers.
func hasValues(b engine.Box) bool {
	if s := b.Quantity.Stretch(); s != nil {
		return b.Valued() && b.Values.KnownFormula(s.From) && b.Values.KnownFormula(s.To)
	}
	return b.Valued()
}

// places returns where the function of a box is asked for, in metres. Each is a short number in
// the working unit: it is rounded to at most a tenth of the stretch.
func places(b engine.Box) (xs []float64) {
	s, unit := b.Quantity.Stretch(), b.Values.Working(units.Length).Size()
	from, to := b.Values.Eval(s.From)/unit, b.Values.Eval(s.To)/unit
	grain := math.Pow(10, math.Floor(math.Log10((to-from)/10)+1e-9))
	for _, share := range sampleShares {
		xs = append(xs, math.Round((from+share*(to-from))/grain)*grain*unit)
	}
	return xs
}

// valueAt words the value of a box's function at a place.
func valueAt(b engine.Box, x float64) lang.Msg {
	unit := b.Values.Working(units.Length)
	return lang.M("export.value_at", b.Quantity.Symbol, notation.Formula(b.Values.Graph.Abscissa()), sigfig.Round(x/unit.Size(), 12), notation.Unit(unit))
}

// fieldCount returns how many fields a box has in a Cloze question.
func fieldCount(b engine.Box) int {
	switch {
	case b.Function():
		return len(sampleShares)
	case b.Calculated():
		return len(b.Quantity.Cells)
	}
	return 1
}

// bands is marking.Bands, where the cells of a function are its values at its places. Near a root, a
// value is a small difference of rounded terms, so it counts as at least a tenth of the greatest.
func (j *job) bands(b engine.Box) (cells [][]marking.Band) {
	if !b.Function() {
		return marking.Bands(b, j.rules)
	}
	s := b.Quantity.Stretch()
	at := func(x float64) (y float64) {
		for _, coefficient := range slices.Backward(s.Poly) {
			y = y*x + b.Values.Eval(coefficient)
		}
		return y
	}
	greatest := b.Values.Scale(b.Quantity, 0)
	for _, x := range append(places(b), b.Values.Eval(s.From), b.Values.Eval(s.To)) {
		greatest = max(greatest, math.Abs(at(x)))
	}
	for _, x := range places(b) {
		y := at(x)
		if math.Abs(y) < 1e-9*greatest { // round-off
			y = 0
		}
		cells = append(cells, []marking.Band{{Centre: y, Margin: j.toleranceOf(b) * max(math.Abs(y), greatest/10), Score: 1}})
	}
	return cells
}
