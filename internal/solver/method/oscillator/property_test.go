package oscillator

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// randomState returns every quantity of a random oscillator, by the floating-point path.
func randomState(t *testing.T, random *rand.Rand) *crosscheck.Result {
	between := func(lo, hi float64) float64 { return lo + (hi-lo)*random.Float64() }
	oneOf := func(choices ...float64) float64 { return choices[random.IntN(len(choices))] }
	start := [][2]float64{{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}[random.IntN(8)]
	state, err := crosscheck.Solve(system(t, fmt.Sprintf("m=%g; k=%g; xi=%g; u0=%g; v0=%g; t=%g; cycles=%g; beta=%g; %s=%g",
		between(1, 900), between(1e3, 9e4), oneOf(between(0.01, 0.2), between(0.01, 0.65), between(0.72, 0.9), 1, between(1.1, 2)),
		start[0]*between(0.01, 0.1), start[1]*between(0.01, 1), between(0.01, 0.3), oneOf(1, 2),
		oneOf(between(0.2, 0.95), 1, between(1.05, 4)), []string{"p0", "ug0"}[random.IntN(2)], between(0.1, 9))))
	if err != nil {
		t.Fatal(err)
	}
	return state
}

// Whichever quantities of a real oscillator are given, what the method derives from them is
// that oscillator's, and the floating-point path finds it too.
func TestAnyGivensLeadBackToTheSystem(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 7))
	exercised := map[*rule]bool{}
	for range 2000 {
		state := randomState(t, random)
		value := func(name string) float64 { cells, _ := state.Get(name); return cells[0] }
		names := state.Names()
		random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		if names = names[:2+random.IntN(9)]; random.IntN(8) == 0 {
			names = append(names[:0], "m", "k", "c", "u0", "v0", "t")
		}
		var givens []string
		for _, name := range names {
			// A flat peak or a backward launch cannot be told from the usual case by its result.
			if flat := value("xi") > 0.7; flat && slices.Contains([]string{"beta_r", "omega_r", "Rd_max", "u_ratio_max", "u_res"}, name) ||
				(name == "u1" || name == "u2" || name == "t1") && value("u0") == 0 && value("v0") < 0 || (name == "u1" || name == "cycles") && value("xi") >= 1 {
				continue
			}
			givens = append(givens, fmt.Sprintf("%s=%g", name, value(name)))
		}
		if givens == nil {
			continue
		}
		text := strings.Join(givens, "; ")
		m := system(t, text)
		if _, base := state.Get("ug0"); base != m.BaseDriven() {
			continue
		}
		c, err := chained(m, nil)
		if err == nil && random.IntN(2) == 0 { // the order of the questions changes the routes
			asked := slices.Sorted(maps.Keys(c.facts))
			random.Shuffle(len(asked), func(i, j int) { asked[i], asked[j] = asked[j], asked[i] })
			c, err = chained(m, asked)
		}
		if assumesWrongly(c, state) {
			continue
		}
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		reference, _ := crosscheck.Solve(m)
		for name, f := range c.facts {
			exercised[f.rule] = true
			got := c.graph.Nominal(f.Ref())
			if want, ok := state.Get(name); ok && math.Abs(got-want[0]) > 1e-7*math.Abs(want[0])+2e-9*value("omega_n") {
				t.Errorf("%s: %s = %g, want %g", text, name, got, want)
			}
			if want, ok := reference.Get(name); !ok || math.Abs(got-want[0]) > 1e-7*math.Abs(want[0])+2e-9*value("omega_n") {
				t.Errorf("%s: %s = %g, but in floats %g", text, name, got, want)
			}
		}
	}
	for _, r := range slices.Concat(book().rules, book().bands) {
		if !exercised[r] && r.law {
			t.Errorf("never used: %s = %s", r.target, r.formula)
		}
	}
}

func chained(m *model.Model, asked []string) (*chain, error) {
	c := newChain(steps.New(m, Method), asked)
	c.graph.Numeric = true
	return c, c.build()
}

func assumesWrongly(c *chain, state *crosscheck.Result) bool {
	for name, f := range c.facts {
		if want, ok := state.Get(name); f.assumed && (!ok || c.graph.Nominal(f.Ref()) != want[0]) {
			return true
		}
	}
	return false
}

// Every point marked on a plot lies on its curve.
func TestPlotsPassThroughTheirMarks(t *testing.T) {
	for givens, marks := range map[string]int{
		"v0=15; u1=0.02651; u2=0.01936":         2,
		"omega_n=9; xi=0.1; u0=-1; v0=3; t=0.5": 3,
		"omega_n=9; xi=1; u0=1; t=0.2":          1,
		"omega_n=9; xi=2; v0=1; t=0.2":          1,
		"u1=5; u2=2; cycles=3":                  2,
		"xi=0.1; beta=1.4; p0=1":                2,
		"xi=0.3; beta=0.8; ug0=1":               2,
	} {
		v, err := build(system(t, givens))
		if err != nil {
			t.Fatal(err)
		}
		var plot sketch.Plot
		for _, s := range v.Graph.Steps {
			for _, item := range s.Items(v) {
				if figure, ok := item.(steps.Figure); ok {
					plot = figure.Sketch.(sketch.Plot)
				}
			}
		}
		if len(plot.Marks) != marks {
			t.Errorf("%s: %d marks, want %d", givens, len(plot.Marks), marks)
			continue
		}
		points := plot.Curves[0].Points
		height := slices.MaxFunc(points, func(a, b sketch.Point) int { return cmp.Compare(a.Y, b.Y) }).Y
		for _, mark := range plot.Marks {
			i := max(1, slices.IndexFunc(points, func(p sketch.Point) bool { return p.X >= mark.At.X }))
			a, b := points[i-1], points[i]
			if y := a.Y + (b.Y-a.Y)*(mark.At.X-a.X)/(b.X-a.X); math.Abs(y-mark.At.Y) > 0.01*height {
				t.Errorf("%s: %s is at %g, the curve at %g", givens, mark.Label, mark.At.Y, y)
			}
		}
	}
}

func BenchmarkVariant(b *testing.B) {
	for _, givens := range []string{"m=20; k=9000; xi=0.1; p0=50; f=3", "v0=15; u1=0.02651; u2=0.01936", "u_ratio_max=1.5; u_ratio=0.7; T=0.5"} {
		m := system(b, givens)
		v, _ := build(m)
		b.Run("floats/"+givens, func(b *testing.B) {
			for b.Loop() {
				_, _ = crosscheck.Solve(m)
			}
		})
		b.Run("guards/"+givens, func(b *testing.B) {
			for b.Loop() {
				v.Graph.Holds(v.Graph.Evaluate(m))
			}
		})
	}
}
