package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

const (
	extremeFactor    = 1e6
	extremeTolerance = 0.2 // wide, since a rough decimal in a minor term is no fault
)

// probeExtremes takes out of cells the formulas that lack a term, or have it wrong, where the
// student's values make it too small to show: a soft spring beside stiff bars. Each load and
// stiffness in turn is made huge, then tiny. Lengths and angles stay, and so does the layout.
func (t *target) probeExtremes(a *answertext.Answer, cells cellSet) {
	if t.Values.Model.Kind == model.Oscillator { // light damping has its accepted shortcuts
		return
	}
	for i, c := range a.Cells {
		if cells[i] && c.Symbolic && !c.InData && t.key[i] != 0 && math.Abs(c.Value/t.key[i]-1) > roundOff && t.closedForm() != nil {
			cells[i] = t.holdsAtExtremes(i, c.Expr)
		}
	}
}

func (t *target) holdsAtExtremes(cell int, formula *algebra.Node) bool {
	params := t.Values.Params()
	rounded := contains(formula, func(n *algebra.Node) bool { return n.Op == algebra.OpNum && !n.Rat.IsInt() })
	for i, p := range params {
		// Terms with decimals do not cancel exactly, so only a symbol that is absent tells.
		if p.Unit.Dim == units.Length || p.Unit.Dim == (units.Dim{}) ||
			rounded && contains(formula, func(n *algebra.Node) bool { return n.Op == algebra.OpSym && n.Name == p.Name }) {
			continue
		}
		for _, value := range []float64{p.Value * extremeFactor, p.Value / extremeFactor} {
			got, want := valueWith(formula, t.Values, p.Name, value), valueWith(t.closedForm()[cell], t.Values, p.Name, value)
			if t.near(cell, got, want, max(extremeTolerance, t.tolerance), t.key[cell]) {
				continue
			}
			if point := changed(t.Values, i, value); t.Values.Graph.Holds(point) && t.closedFormHolds(point) {
				return false
			}
		}
	}
	return true
}

func contains(n *algebra.Node, is func(*algebra.Node) bool) bool {
	return is(n) || slices.ContainsFunc(n.Args, func(a *algebra.Node) bool { return contains(a, is) })
}
