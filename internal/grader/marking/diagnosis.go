package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
)

// The diagnoses that need no knowledge of the method.
const (
	sign          = "sign"
	powerOfTen    = "power-of-ten"
	dimension     = "dimension"
	rounding      = "rounding"
	radians       = "radians"
	component     = "component"
	order         = "order"
	size          = "size"
	form          = "form"
	specialCase   = "special-case"
	contradiction = "contradiction"
	datum         = "datum"
	sinCos        = "sin-cos"
	hertz         = "hertz"
)

// slipDiagnoses are those that the methods declare, as a steps.Slip.
var slipDiagnoses = []string{
	"length", sinCos, "flat-roller", "fixed-end", "hinge", "half",
	"intensity", "triangle", "centroid", "projection", "couple", "hinge-sign",
	"ordinate", "rigidity", "bending-only", "imposed-sign", "constants", "overhang", "three-moment-two", "sway", "fixed-end-moment",
	"unresolved", "constant-force", "cut-bar", "redundant-sign", "released", "tension-only", "safety",
	"hole", "bore", "diameter", "centroid-origin", "centroid-mean", "parallel-axis", "own-inertia", "wrong-axis", "fibre", "axial-term", "bending-term",
	"bending-side", "mean-shear", "shear-width", "limits-swapped", "governing", "effective-length", "euler-square", "weak-axis",
	"flat-length", "cosine-sign", "undivided",
	hertz, "weight-mass", "inverted", "square-root", "critical-two", "damped-natural", "decimal-log",
	"cycles", "light-damping", "no-damping", "quadrant", "quarter-period", "relative-factor", "static", "inertia-shear",
	"coupling-sign", "next-spring", "series", "column-ends", "termwise-inverse", "uncoupled", "mode-order", "mode-scale",
	"one-way", "axles-together", "midspan", "fixed-loads",
}

const (
	roundingReach = 3  // in tolerances
	maxTens       = 15 // the largest slip of a power of ten
)

// Diagnoses returns the name of every diagnosis, sorted.
func Diagnoses() []string {
	return slices.Sorted(slices.Values(slices.Concat(slipDiagnoses, []string{
		sign, powerOfTen, dimension, rounding, radians, component, order, size, form, specialCase, contradiction, datum,
	})))
}

// Describe returns the short title of a diagnosis, for a report.
func Describe(diagnosis string) lang.Msg { return lang.M("diagnosis." + diagnosis) }

// Advice returns what a student is told about a diagnosis.
func Advice(diagnosis string) lang.Msg { return lang.M("advice." + diagnosis) }

// inquiry is the search for what explains the faulty cells of an answer.
type inquiry struct {
	*target
	answer *answertext.Answer
	good   cellSet
	first  int // the first faulty cell
}

// diagnose names the mistake that accounts for every faulty cell, if one does.
func (p *paper) diagnose(t *target, a *answertext.Answer, good cellSet) (diagnosis string, isSlip bool) {
	if t.Quantity.Measure == quantity.Count {
		return "", false
	}
	in := inquiry{t, a, good, slices.Index(good, false)}
	for i, c := range a.Cells {
		if !good[i] && !c.Fits {
			// A known slip, such as a ratio upside down, may be what spoils the dimension.
			if mistake := in.slip(history{}, t.tolerance); mistake != "" && c.Symbolic {
				return steps.Diagnosis(mistake), true
			}
			return dimension, false
		}
	}
	if t.nearCells(a, t.key, t.tolerance).or(good).all() {
		if a.Symbolic() {
			return specialCase, false
		}
		if t.Form == model.Symbolic && t.known() {
			return form, false
		}
		return "", false
	}
	diagnosis, isSlip = in.against(history{})
	if diagnosis != "" {
		return diagnosis, isSlip
	}
	return in.misplaced(), false
}

// diagnoseAfter names a mistake that is made on top of a carried error. It is true of what follows
// from that error, and not of the key.
func diagnoseAfter(carried history, t *target, a *answertext.Answer, good cellSet) (diagnosis string, isSlip bool) {
	if t.Quantity.Measure == quantity.Count || t.nearCells(a, t.key, t.tolerance).or(good).all() {
		return "", false
	}
	return inquiry{t, a, good, slices.Index(good, false)}.against(carried)
}

// against compares the answer with what a history leads to; the empty one leads to the key.
func (in inquiry) against(h history) (diagnosis string, isSlip bool) {
	expected := expectation(in.theKey)
	if h.used != nil {
		expected = func(point *steps.Values) []float64 { return in.theKey(h.run(in.target, point)) }
	}
	own := expected(in.Values)
	times := func(factor float64) expectation {
		return func(point *steps.Values) []float64 {
			if point == in.Values {
				return scaled(own, factor)
			}
			return scaled(expected(point), factor)
		}
	}
	ratio := in.answer.Cells[in.first].Value / own[in.first]
	isRatio := func(factor float64) bool {
		return math.Abs(ratio/factor-1) <= 2*in.tolerance && in.explains(times(factor), in.tolerance)
	}
	if isRatio(-1) {
		return sign, false
	}
	// Among numbers that are nearly right, only a close match tells a slip from rounding.
	rounded := math.Abs(ratio-1) < 1 && in.explains(times(1), roundingReach*in.tolerance)
	tolerance := in.tolerance
	if rounded {
		tolerance /= 5
	}
	if mistake := in.slip(h, tolerance); mistake != "" {
		return steps.Diagnosis(mistake), true
	}
	tens := math.Round(math.Log10(ratio))
	isAngle := in.Quantity.Measure == quantity.Angle || in.Quantity.Measure == quantity.Rotation
	isFrequency := in.Quantity.Measure == quantity.Frequency || in.Quantity.Measure == quantity.AngularFrequency
	switch {
	case rounded:
		return rounding, false
	case tens != 0 && math.Abs(tens) <= maxTens && isRatio(math.Pow(10, tens)):
		return powerOfTen, false
	case isAngle && (isRatio(180/math.Pi) || isRatio(math.Pi/180)):
		return radians, false
	case isFrequency && (isRatio(2*math.Pi) || isRatio(1/(2*math.Pi))):
		return hertz, false
	case h.used == nil && in.complementary():
		return sinCos, false
	}
	return "", false
}

// complementary reports whether the answer is right for an angle measured from the other axis.
func (in inquiry) complementary() bool {
	for i, p := range in.Values.Model.Params {
		if !p.Unit.Angle || p.Value <= 0 || p.Value >= math.Pi/2 || in.Values.Model.Kind == model.Oscillator {
			continue
		}
		if in.explains(func(point *steps.Values) []float64 {
			return in.theKey(changed(point, i, math.Pi/2-point.Symbol(p.Name)))
		}, in.tolerance) {
			return true
		}
	}
	return false
}

func scaled(cells []float64, factor float64) []float64 {
	product := make([]float64, len(cells))
	for i, x := range cells {
		product[i] = x * factor
	}
	return product
}

func (in inquiry) explains(expected expectation, tolerance float64) bool {
	met := in.meets(in.answer, expected, tolerance)
	// The cells of a scaled vector stand or fall together.
	return met.all() || in.Quantity.Dictated == nil && met.or(in.good).all()
}

// slip returns the known mistake that, made after h, gives the answer. A zero is more likely a
// guess than the outcome of a slip in an earlier step.
func (in inquiry) slip(h history, tolerance float64) string {
	if !slices.ContainsFunc(in.answer.Cells, func(c answertext.Cell) bool { return c.Value != 0 }) && in.Quantity.Slips == nil {
		return ""
	}
	var found string
	for _, h.mistake = range in.reach().mistakes {
		// Of two slips that give the same, one in this very step is the likelier.
		own := slices.ContainsFunc(in.Quantity.Slips, func(s steps.Slip) bool { return s.Mistake == h.mistake })
		if found != "" && !own {
			continue
		}
		slipped := func(point *steps.Values) []float64 { return in.theKey(h.run(in.target, point)) }
		if in.explains(slipped, tolerance) && differ(slipped(in.Values), in.key) {
			found = h.mistake
			if own {
				break
			}
		}
	}
	return found
}

// components lists the vectors of a node, each by its components along the axes.
var components = [...][]*quantity.Kind{{quantity.Ux, quantity.Uy, quantity.Uz}, {quantity.Rx, quantity.Ry, quantity.ReactionZ}}

// misplaced finds right values in the wrong place.
func (in inquiry) misplaced() string {
	what := in.Quantity.What
	isComponent := func(other *quantity.Kind) bool {
		q := in.Values.Graph.Find(other.Of(what.ID))
		return other != what.Kind && q != nil && in.explains(func(point *steps.Values) []float64 { return point.Of(q) }, in.tolerance)
	}
	for _, vector := range components {
		if slices.Contains(vector, what.Kind) && in.answer.Cells[0].Value != 0 && slices.ContainsFunc(vector, isComponent) {
			return component
		}
	}
	if len(in.key) == 1 {
		return ""
	}
	got := make([]float64, len(in.key))
	for i, c := range in.answer.Cells {
		got[i] = c.Value
	}
	slices.Sort(got)
	for i, want := range slices.Sorted(slices.Values(in.key)) {
		if !in.near(i, got[i], want, in.tolerance, 0) {
			return ""
		}
	}
	return order
}

// faultyCells says where a matrix is wrong.
func (t *target) faultyCells(good cellSet) lang.Msg {
	const listed = 6
	var places lang.List
	for i, ok := range good {
		if cols := t.Quantity.Cols; !ok && cols > 0 {
			places = append(places, lang.M("marking.cell", i/cols+1, i%cols+1))
		} else if !ok {
			places = append(places, i+1)
		}
	}
	if len(places) > listed {
		return lang.M("marking.many_cells", len(places), len(good))
	}
	return lang.M("marking.cells", places)
}
