package steps

import (
	"math"

	"github.com/gusset/gusset/solver/algebra"
)

// cancellation returns how many times larger than its result the terms of a formula's worst
// sum are: the factor by which floats lose precision in it. It is infinite where a sum comes
// to 0, as it does in a closed form that is 0/0 at one point.
func (v *Values) cancellation(n *algebra.Node) float64 {
	worst, size := 1.0, 0.0
	for _, a := range n.Args {
		worst = max(worst, v.cancellation(a))
		if n.Op == algebra.OpAdd {
			size += math.Abs(v.Eval(a))
		}
	}
	if size > 0 {
		return worst * size / math.Abs(v.Eval(n))
	}
	return worst
}
