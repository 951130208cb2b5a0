package marking

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Key returns a text that earns the box's full marks, in either language. No text earns those of a
// hand-marked box.
func Key(box engine.Box) string {
	if box.Kind() == quantity.HandAnswer {
		return ""
	}
	if box.Kind() == quantity.ChoiceAnswer {
		return box.Values.Chosen(box.Quantity)[0]
	}
	if box.Kind() == quantity.SetAnswer {
		return cmp.Or(strings.Join(box.Values.Chosen(box.Quantity), ", "), "none")
	}
	if box.Quantity.What.Layout == quantity.Size {
		return fmt.Sprintf("%[1]g×%[1]g", box.Values.Value(box.Quantity))
	}
	t := (&paper{}).target(box)
	if t.wantsPolynomial() {
		return t.polynomialText()
	}
	if t.wantsFormula() {
		return t.formulaText(t.closedForm())
	}
	return t.numberText(t.key)
}

func (t *target) wantsFormula() bool {
	return (t.Form == model.Symbolic || !t.known()) && t.closedForm() != nil
}

func (t *target) formulaText(formulas []*algebra.Node) string {
	cells := make([]string, len(formulas))
	for i, f := range formulas {
		// A formula that is only a number is in SI, which need not be the box's unit.
		if unit := units.SI(t.Quantity.Dim(i)); !isSymbolic(f) && !f.IsZero() {
			if t.Quantity.Measure == quantity.Angle {
				return t.numberText([]float64{f.Eval(nil)})
			} else if t.Unit.Angle {
				unit = units.Must("rad")
			}
			if unit.Name != "" {
				f = measured(f, &unit)
			}
		}
		cells[i] = f.String()
	}
	if t.Quantity.Scalar() {
		return cells[0]
	}
	return gridText(cells, t.Quantity.Cols)
}

func (t *target) numberText(values []float64) string {
	digits := max(6, int(2-math.Log10(t.tolerance)))
	cells := make([]string, len(values))
	for i, x := range values {
		cells[i] = "0"
		if !t.vanishes(i, x) {
			cells[i] = algebra.Float(sigfig.Round(x/t.UnitAt(i).Size(), digits)).String()
		}
	}
	text := cells[0]
	if !t.Quantity.Scalar() {
		text = gridText(cells, t.Quantity.Cols)
	}
	if text == "0" || t.Unit.Name == "" {
		return text
	}
	if t.ByCell {
		return text + " " + systemText(t.Values.Units())
	}
	return text + " " + strings.TrimPrefix(unitText(t.Quantity, t.Unit), "1")
}

// Mistake is a wrong answer that has a diagnosis.
type Mistake struct {
	Diagnosis string
	Values    []float64 // the cells in SI, row by row; nil where a symbol has no value
	// Text is the answer as a student would type it in the box's form. It is empty for a
	// formula that is not a multiple of the key.
	Text string
}

// Mistakes returns the wrong answers to a box that Mark would diagnose, the known slips of the
// method first. No two are within the tolerance of each other or of the key.
func Mistakes(box engine.Box, rules Rules) (list []Mistake) {
	if !box.Measured() || box.Function() {
		return nil
	}
	t := (&paper{rules: rules}).target(box)
	taken := [][]float64{t.key}
	add := func(diagnosis string, expected expectation) {
		values := expected(t.Values)
		if slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) ||
			slices.ContainsFunc(taken, func(other []float64) bool { return t.overlap(values, other) }) {
			return
		}
		// The answer is marked as a number, to learn which diagnosis comes first for it.
		numeric, r := *t, Result{}
		numeric.Form, numeric.paper = model.Numeric, &paper{rules: rules}
		m := Mistake{Diagnosis: diagnosis, Values: slices.Clone(values), Text: t.numberText(values)}
		if t.known() {
			numeric.paper.mark(&numeric, m.Text, &r)
		} else {
			m.Values, r.Diagnosis = nil, diagnosis
		}
		if t.wantsFormula() {
			m.Text = t.multipleText(expected)
		}
		if r.Diagnosis == diagnosis {
			list, taken = append(list, m), append(taken, values)
		}
	}
	for _, mistake := range t.reach().mistakes {
		add(steps.Diagnosis(mistake), func(point *steps.Values) []float64 { return t.theKey(point.With(mistake, nil)) })
	}
	times := func(factor float64) expectation {
		return func(point *steps.Values) []float64 { return scaled(t.theKey(point), factor) }
	}
	add(sign, times(-1))
	if !t.wantsFormula() && t.Quantity.Dim(0) != (units.Dim{}) {
		add(powerOfTen, times(1e3))
		add(powerOfTen, times(1e-3))
	}
	return list
}

// overlap reports whether one answer could be taken for both a and b.
func (t *target) overlap(a, b []float64) bool {
	for i := range a {
		if !t.near(i, a[i], b[i], 2*t.tolerance, a[i]) {
			return false
		}
	}
	return true
}

// multipleText writes what is expected as multiples of the key's formulas, or "" if it is not.
func (t *target) multipleText(expected expectation) string {
	own := expected(t.Values)
	formulas := slices.Clone(t.closedForm())
	for i, f := range formulas {
		ratio := own[i] / t.key[i]
		if t.vanishes(i, own[i]) {
			ratio = 0
		} else if t.vanishes(i, t.key[i]) {
			return ""
		}
		for _, point := range t.otherPoints() {
			if !t.near(i, ratio*t.theKey(point)[i], expected(point)[i], t.tolerance/100, 0) {
				return ""
			}
		}
		formulas[i] = algebra.Mul(algebra.Float(sigfig.Round(ratio, 6)), f)
	}
	return t.formulaText(formulas)
}
