package along

import (
	"math"
	"testing"

	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// The working sums resultants and lever arms, whereas the law beside it integrates the loads.
func TestTheWorkingGivesTheLaw(t *testing.T) {
	start := member.PointLoad{At: algebra.Int(0), Along: algebra.Int(700), Across: algebra.Int(-1900), Couple: algebra.Int(2300)}
	spreads := 0
	for seed := range 60 {
		m := modeltest.Taught(seed)
		m.Convention.CounterShear = seed%2 == 0
		g := steps.New(m, &steps.Method{})
		for e := range m.Elements {
			laws := member.LoadsOn(g, m, e, member.AxisOf(m, e)).With(start).Forces(g)
			v := g.Evaluate(m)
			for i, before := range laws.Before {
				spreads += len(before.Spreads)
				for _, f := range forces {
					got, want := v.ValueOf(balance(v, f, before)), v.ValueOf(f.of(laws, m.Convention)[i].Poly.At(g.Abscissa()))
					if !(math.Abs(got-want) <= 1e-9*(math.Abs(want)+1000)) {
						t.Errorf("seed %d, element %d, stretch %d: the working of %s gives %g, and its law %g", seed, e, i, f.letter(), got, want)
					}
				}
			}
		}
	}
	if spreads < 30 {
		t.Errorf("only %d distributed loads were tried", spreads)
	}
}
