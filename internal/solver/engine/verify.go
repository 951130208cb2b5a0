package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// verify compares the wanted quantities and all that they rest on with the floating-point
// path: the graph's own floats, and the closed forms of the wanted ones.
func verify(v *steps.Values, wanted []*steps.Quantity, reference *crosscheck.Result) error {
	c := newComparison(v, reference)
	for _, q := range v.Graph.Needs(wanted...) {
		if err := c.floats(q); err != nil {
			return err
		}
	}
	for _, q := range wanted {
		if members := c.undetermined(q); members != nil {
			return &undeterminedError{q, members}
		}
		if err := c.closedForm(q); err != nil {
			return err
		}
	}
	return nil
}

// undeterminedError says that a result rests on forces in rigid parts, which the model leaves open.
type undeterminedError struct {
	quantity *steps.Quantity
	members  lang.List
}

func (e *undeterminedError) Msg() lang.Msg {
	return lang.M("solve.undetermined", e.quantity.Name, e.members)
}
func (e *undeterminedError) Error() string { return e.Msg().Error() }

// undetermined returns the members whose open forces q rests on, or nil.
func (c comparison) undetermined(q *steps.Quantity) lang.List {
	if q.Hidden || !c.values.Model.Constrained() {
		return nil
	}
	want, _ := c.checker.Expect(q.Name) // floats has reported any error
	return want.Undetermined
}

// determined returns the quantities of a graph that are not undetermined, and the members that make the others so.
func determined(v *steps.Values, reference *crosscheck.Result) (kept []*steps.Quantity, members lang.List) {
	c := newComparison(v, reference)
	for _, q := range v.Graph.Quantities {
		if open := c.undetermined(q); open != nil {
			members = open
		} else {
			kept = append(kept, q)
		}
	}
	return kept, members
}

// placesOf returns where a part of a function or of a diagram holds.
func placesOf(v *steps.Values, q *steps.Quantity) (places []crosscheck.Place) {
	if q == nil {
		return nil
	}
	for _, p := range q.Places() {
		x := cmp.Or(p.At, v.Graph.Abscissa())
		places = append(places, crosscheck.Place{Element: p.Element, From: v.Eval(p.From), To: v.Eval(p.To), X: v.Eval(x)})
	}
	return places
}

// comparison sets one solution against the floating-point path.
type comparison struct {
	values  *steps.Values
	checker *crosscheck.Checker
	slack   float64                     // the relative gap that round-off may explain
	scales  map[*steps.Quantity]float64 // those that the checker has given
}

func newComparison(v *steps.Values, reference *crosscheck.Result) comparison {
	claim := func(name string) []float64 {
		if q := v.Graph.Get(name); q != nil {
			return v.Of(q)
		}
		return nil
	}
	places := func(name string) []crosscheck.Place { return placesOf(v, v.Graph.Get(name)) }
	checker := reference.Checking(crosscheck.Solution{Claim: claim, Places: places, Redundants: v.Graph.Redundants, X: v.Symbol("x")})
	return comparison{v, checker, min(1e-7+1e-13*reference.Condition(), 1e-3), map[*steps.Quantity]float64{}}
}

// floats checks the value of q. A Hidden one cannot be asked for, and is checked by what rests on it.
func (c comparison) floats(q *steps.Quantity) error {
	if q.Hidden {
		return nil
	}
	want, err := c.checker.Expect(q.Name)
	if err != nil || want.Cells == nil || want.Undetermined != nil {
		return err
	}
	if want.Scale > 0 {
		c.scales[q] = want.Scale
	}
	got := c.values.Of(q)
	if len(got) != len(want.Cells) {
		return c.disagreement(q, len(got), len(want.Cells))
	}
	for i, x := range want.Cells {
		if !c.agrees(q, i, got[i], x) {
			return c.disagreement(q, got[i], x)
		}
	}
	return nil
}

// closedForm checks that of q, if it has one, against its value.
func (c comparison) closedForm(q *steps.Quantity) error {
	if q.Hidden {
		return nil
	}
	v := c.values
	exact, _ := v.Exact(q)
	for i, cell := range exact {
		want := v.Of(q)[i]
		if c.agrees(q, i, v.Eval(cell), want) {
			continue
		}
		// Its terms may cancel in floats, and it may be 0/0 at this one point.
		if got := v.EvalWide(cell); !math.IsNaN(got) && !c.agrees(q, i, got, want) {
			return c.disagreement(q, got, want)
		}
	}
	return nil
}

func (c comparison) disagreement(q *steps.Quantity, got, want any) error {
	return lang.M("solve.disagree", q.Name, c.values.Graph.Method.Name, got, want)
}

// agrees reports whether two values of a cell differ only by round-off.
func (c comparison) agrees(q *steps.Quantity, cell int, got, want float64) bool {
	gap := math.Abs(got - want)
	switch {
	case got == want, gap <= c.slack*math.Abs(want), gap <= c.slack*c.scale(q, cell):
		return true
	case q.Measure == quantity.Force && gap <= c.slack*largestForce(c.values, q.Dim(cell)):
		return true // the end forces of a member that carries next to nothing
	case slices.ContainsFunc(c.values.Model.Defined, func(d model.Formula) bool { return d.Name == q.Name }):
		// A formula with no finite value is refused, with its own reason, where it is asked for.
		reach := c.reachOfRoundOff(q)
		return gap <= reach || math.IsNaN(reach) || math.IsInf(reach, 0)
	}
	return false
}

func (c comparison) scale(q *steps.Quantity, cell int) float64 {
	return max(c.scales[q], c.values.Scale(q, cell))
}

// reachOfRoundOff returns how far a teacher's formula moves when each result that it uses moves
// by the gap allowed to it. The formula may subtract two results that are equal.
func (c comparison) reachOfRoundOff(q *steps.Quantity) (reach float64) {
	v := c.values
	for _, used := range q.Uses() {
		allowed := c.slack * c.scale(used, 0)
		if slices.ContainsFunc(v.Model.Defined, func(d model.Formula) bool { return d.Name == used.Name }) {
			allowed += c.reachOfRoundOff(used)
		}
		moved := func(shift float64) float64 {
			return v.With("", steps.Given{used.Name: {v.Value(used) + shift}}).Value(q)
		}
		reach += math.Abs(moved(allowed)-moved(0)) + math.Abs(moved(-allowed)-moved(0))
	}
	return reach
}

// largestForce returns the largest force or moment of a solution, in any vector.
func largestForce(v *steps.Values, dim units.Dim) (largest float64) {
	for _, q := range v.Graph.Quantities {
		if q.Measure != quantity.Force || q.Hidden {
			continue
		}
		for i, x := range v.Of(q) {
			if q.Dim(i) == dim {
				largest = max(largest, math.Abs(x))
			}
		}
	}
	return largest
}
