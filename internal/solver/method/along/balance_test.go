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
			axis := member.AxisOf(m, e)
			loads := member.LoadsOn(g, m, e, axis).With(start)
			laws, v, total := loads.Forces(g), g.Evaluate(m), loads.Resultant()
			// What holds the member in equilibrium, if it is put at its last node.
			last := member.PointLoad{
				At: axis.Length, Along: algebra.Neg(total.Along), Across: algebra.Neg(total.Across),
				Couple: algebra.Sub(algebra.Mul(total.Across, axis.Length), total.Couple),
			}
			for way, flank := range []*Flank{nil, {0, []member.PointLoad{start}}, {1, []member.PointLoad{last}}} {
				for i, sides := range laws.Sides {
					spreads += len(sides[1].Spreads)
					for _, f := range forces {
						got, want := v.ValueOf(Member{Forces: laws, Flank: flank}.balance(v, f, i)), v.ValueOf(f.of(laws, m.Convention)[i].Poly.At(g.Abscissa()))
						if !(math.Abs(got-want) <= 1e-9*(math.Abs(want)+1000)) {
							t.Errorf("seed %d, element %d, stretch %d, way %d: the working of %s gives %g, and its law %g", seed, e, i, way, f.letter(), got, want)
						}
					}
				}
			}
		}
	}
	if spreads < 30 {
		t.Errorf("only %d distributed loads were tried", spreads)
	}
}
