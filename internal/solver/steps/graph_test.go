package steps

import (
	"math"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

func withParams(a, b float64) *model.Model {
	return &model.Model{Params: []model.Param{{Name: "a", Value: a}, {Name: "b", Value: b}}}
}

// sample is gap = |a - b|, then [2 1; 1 1]·x = [gap, 0], so that x = [gap, -gap], and sum = x₁ - x₂.
func sample(m *model.Model) (g *Graph, gap, sum *Quantity) {
	g = New(m, &Method{Name: "sample"})
	a, b := algebra.Sym("a"), algebra.Sym("b")
	gap = g.Add(Named("gap").Is(algebra.Call("abs", algebra.Sub(a, b)), Slipped("sign", algebra.Add(a, b))))
	one := algebra.Int(1)
	x := g.Solve(Quantity{Name: "x"}, []*algebra.Node{algebra.Int(2), one, one, one}, []*algebra.Node{gap.Ref(), algebra.Int(0)})
	return g, gap, g.Add(Named("sum").Is(algebra.Sub(x.At(0), x.At(1))))
}

func TestRunningAgain(t *testing.T) {
	m := withParams(5, 2)
	g, gap, sum := sample(m)
	v := g.Evaluate(m)
	for what, c := range map[string]struct {
		v    *Values
		want float64
	}{
		"the right values":      {v, 6},
		"a given answer":        {v.With("", Given{"gap": {10}}), 20},
		"one given cell":        {v.With("", Given{"x": {math.NaN(), 1}}), 2},
		"a slip":                {v.With("sign", nil), 14},
		"an answer over a slip": {v.With("sign", Given{"gap": {1}}), 2},
		"another point":         {v.At([]float64{1, 9}), 16},
	} {
		if got := c.v.Value(sum); got != c.want {
			t.Errorf("with %s the sum is %g, want %g", what, got, c.want)
		}
	}
	if again := v.With("", Given{"x": {1, 1}}); again.Changed(gap) || !again.Changed(sum) {
		t.Error("a given value must reach what follows it, and nothing else")
	}
}

func TestClosedFormsFollowEachVariantsSigns(t *testing.T) {
	g, _, sum := sample(withParams(5, 2))
	for _, c := range []struct {
		a, b float64
		want string
	}{{5, 2, "2*(a-b)"}, {2, 5, "2*(b-a)"}, {7, 1, "2*(a-b)"}} {
		v := g.Evaluate(withParams(c.a, c.b))
		exact, ok := v.Exact(sum)
		if !ok || v.Eval(exact[0]) != 2*math.Abs(c.a-c.b) {
			t.Errorf("at a = %g and b = %g the sum is %v, want %s", c.a, c.b, exact, c.want)
		}
	}
	if len(g.closed.sets) != 2 {
		t.Errorf("%d sets of closed forms for two patterns of signs", len(g.closed.sets))
	}
}

func TestGuards(t *testing.T) {
	g := New(withParams(5, 2), &Method{Name: "sample"})
	g.Sign(algebra.Sub(algebra.Sym("a"), algebra.Sym("b")))
	if !g.Holds(g.Evaluate(withParams(9, 1))) || g.Holds(g.Evaluate(withParams(1, 9))) {
		t.Error("a graph must serve exactly the variants that share its signs")
	}
}
