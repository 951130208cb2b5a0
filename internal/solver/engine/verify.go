package engine

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// verify compares the wanted quantities and all that they rest on with the floating-point
// path: the graph's own floats, and the closed forms of the wanted ones.
func verify(v *steps.Values, wanted []*steps.Quantity, reference *crosscheck.Result) error {
	slack := min(1e-7+1e-13*reference.Condition(), 1e-3)
	differ := func(q *steps.Quantity, cell int, got, want float64) error {
		gap := math.Abs(got - want)
		if gap <= slack*math.Abs(want) || got == want || gap <= slack*v.Scale(q, cell) {
			return nil
		}
		if q.Measure == quantity.Force && gap <= slack*largestForce(v, q.Dim(cell)) {
			return nil // the end forces of a member that carries next to nothing
		}
		return lang.M("solve.disagree", q.Name, v.Graph.Method, got, want)
	}
	for _, q := range v.Graph.Needs(wanted...) {
		want, shared := reference.Get(q.Name)
		if q.Hidden || !shared {
			continue
		}
		got := v.Of(q)
		if len(got) != len(want) {
			return lang.M("solve.disagree", q.Name, v.Graph.Method, len(got), len(want))
		}
		for i := range want {
			if err := differ(q, i, got[i], want[i]); err != nil {
				return err
			}
		}
	}
	for _, q := range wanted {
		if q.Hidden {
			continue
		}
		exact, _ := v.Exact(q)
		for i, cell := range exact {
			want := v.Of(q)[i]
			if differ(q, i, v.Eval(cell), want) == nil {
				continue
			}
			// Its terms may cancel in floats, and it may be 0/0 at this one point.
			if got := v.EvalWide(cell); !math.IsNaN(got) {
				if err := differ(q, i, got, want); err != nil {
					return err
				}
			}
		}
	}
	return nil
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
