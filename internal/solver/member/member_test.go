package member

import (
	"cmp"
	"math"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// variant gives the symbols their values, and so settles signs.
type variant map[string]float64

func (v variant) eval(n *algebra.Node) float64 {
	return n.Eval(func(name string) float64 { return v[name] })
}

func (v variant) Sign(n *algebra.Node) int { return cmp.Compare(v.eval(n), 0) }

var values = variant{"L": 6, "P": 10, "w": 4, "a": 2, "EI": 7}

func formula(text string) *algebra.Node {
	n, err := algebra.Parse(text, func(name string) bool { return values[name] != 0 })
	if err != nil {
		panic(err)
	}
	return n
}

func expect(t *testing.T, what string, got *algebra.Node, want string) {
	t.Helper()
	if g, w := values.eval(got), values.eval(formula(want)); !(math.Abs(g-w) <= 1e-10*(1+math.Abs(w))) {
		t.Errorf("%s = %g, want %s = %g", what, g, want, w)
	}
}

// simplySupported returns the forces in a span on two supports, from its left reaction.
func simplySupported(loads Loads) Forces {
	loads.Length = formula("L")
	all := loads.Resultant()
	reaction := algebra.Sub(algebra.Div(all.Couple, loads.Length), all.Across)
	return loads.With(PointLoad{At: zero, Across: reaction}).Forces(values)
}

func downward(at, size string) Loads {
	return Loads{Points: []PointLoad{{At: formula(at), Across: algebra.Neg(formula(size))}}}
}

func spread(from, to string, intensity ...*algebra.Node) Loads {
	return Loads{Spreads: []SpreadLoad{{From: formula(from), To: formula(to), Across: intensity}}}
}

// The expected values are those of the usual tables of beams.
func TestGreatestMomentOfASpan(t *testing.T) {
	for name, c := range map[string]struct {
		loads             Loads
		at, moment, shear string
	}{
		"point":      {downward("a", "P"), "a", "P*a*(L-a)/L", "P*(L-a)/L"},
		"uniform":    {spread("0", "L", formula("-w")), "L/2", "w*L^2/8", "w*L/2"},
		"left half":  {spread("0", "L/2", formula("-w")), "3*L/8", "9*w*L^2/128", "3*w*L/8"},
		"right half": {spread("L/2", "L", formula("-w")), "5*L/8", "9*w*L^2/128", "3*w*L/8"},
		"triangle":   {spread("0", "L", nil, formula("-w/L")), "L/sqrt(3)", "w*L^2/(9*sqrt(3))", "w*L/3"},
		"couple":     {Loads{Points: []PointLoad{{At: formula("a"), Couple: formula("P*L")}}}, "a", "P*a", "P"},
	} {
		forces := simplySupported(c.loads)
		highest := forces.M.Highest(values)
		expect(t, name+": place", highest.At, c.at)
		expect(t, name+": moment", highest.Value, c.moment)
		expect(t, name+": shear", forces.V.Largest(values).Value, c.shear)
		last := forces.M[len(forces.M)-1]
		expect(t, name+": moment at the far support", last.Poly.At(last.To), "0")
	}
}

// A cantilever free at x = 0 under w·(x/L)² has M = -w·x⁴/(12·L²).
func TestParabolicLoad(t *testing.T) {
	loads := spread("0", "L", nil, nil, formula("-w/L^2"))
	loads.Length = formula("L")
	expect(t, "M(a)", loads.Forces(values).M[0].Poly.At(formula("a")), "-w*a^4/(12*L^2)")
}

func TestLowestOfAJump(t *testing.T) {
	couple := Loads{Points: []PointLoad{{At: formula("a"), Couple: formula("P*L")}}}
	expect(t, "lowest moment", simplySupported(couple).M.Lowest(values).Value, "-P*(L-a)")
}

func TestIntegrals(t *testing.T) {
	uniform := simplySupported(spread("0", "L", formula("-w"))).M
	middle, aside := simplySupported(downward("L/2", "1")).M, simplySupported(downward("a", "P")).M
	expect(t, "energy", uniform.Energy(values, formula("EI")), "w^2*L^5/(240*EI)")
	expect(t, "EI·v under w", uniform.Times(values, middle).Integral(), "5*w*L^4/384")
	expect(t, "EI·v under P", aside.Times(values, middle).Integral(), "P*a*(3*L^2-4*a^2)/48")
	expect(t, "the same by reciprocity", middle.Times(values, aside).Integral(), "P*a*(3*L^2-4*a^2)/48")
}

// A rafter that rises 3 in 4 carries snow of w per horizontal length, which weighs 4·w.
func TestProjectedLoadOnARafter(t *testing.T) {
	snow := formula("-w")
	m := &model.Model{
		Kind:        model.Frame,
		Nodes:       []model.Node{{}, {X: formula("4"), Y: formula("3")}},
		Elements:    []model.Element{{Nodes: []int{0, 1}}},
		MemberLoads: []model.MemberLoad{{Axes: model.Projected, Qy: [2]*algebra.Node{snow, snow}}},
	}
	loads := LoadsOn(values, m, 0, AxisOf(m, 0))
	all := loads.Resultant()
	expect(t, "along", all.Along, "-4*w*3/5")
	expect(t, "across", all.Across, "-4*w*4/5")
	expect(t, "moment", all.Couple, "-4*w*2")
	expect(t, "N at the top", loads.Axial().Forces(values).N[0].Poly.At(loads.Length), "4*w*3/5")
}
