package oscillator

import (
	"math"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// system reads givens such as "m=2; k=8 kN/m".
func system(t testing.TB, givens string) *model.Model {
	t.Helper()
	m := &model.Model{Kind: model.Oscillator}
	for given := range strings.SplitSeq(givens, "; ") {
		name, text, _ := strings.Cut(given, "=")
		formula, err := algebra.Parse(text, nil)
		if err != nil {
			t.Fatal(err)
		}
		m.Givens = append(m.Givens, model.Formula{Name: name, Expr: formula})
	}
	return m
}

func build(m *model.Model, asked ...string) (*steps.Values, error) {
	g := steps.New(m, Method)
	g.Numeric = true
	err := Build(g, asked)
	return g.Evaluate(m), err
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want)+1e-13
}

// Each value is published or derived from the textbook formula, and both paths must give it.
func TestKnownResults(t *testing.T) {
	type want = map[string]float64
	for givens, results := range map[string]want{
		"v0=15 m/s; u1=26.51 mm; u2=19.36 mm":                             {"xi": 0.04996, "omega_n": 524.4, "Tn": 0.01198},
		"u_ratio_max=1; u_ratio=1/sqrt(2); Vb_ratio=1/(2*sqrt(2)); T=0.5": {"xi": math.Sqrt2 / 2, "beta": 1, "Tn": 0.5, "ag_ratio": 0.5, "ag0": 4.905},
		"W=98.1; k=4000":                         {"m": 10, "omega_n": 20, "fn": 3.183, "Tn": 0.31416, "c_cr": 400, "sag": 0.024525},
		"m=1; k=25; c=6; u0=1; t=pi/8":           {"xi": 0.6, "omega_d": 4, "C": 1.25, "u_t": 0.75 * math.Exp(-3*math.Pi/8), "t1": 0, "u1": 1},
		"omega_n=2; xi=1; u0=1; t=1":             {"u_t": 3 * math.Exp(-2), "v_t": -4 * math.Exp(-2)},
		"m=1; c=3; k=2; v0=1; t=ln(2)":           {"s1": -1, "s2": -2, "u_t": 0.25, "v_t": 0},
		"omega_n=2; u0=-3; v0=-8":                {"C": 5, "u1": 5, "theta": -2.2143, "t1": 2.0344},
		"u1=8; u2=1; delta=ln(2)":                {"cycles": 3},
		"k=100; m=1; p0=30; omega=20":            {"Rd": 1.0 / 3, "u_max": 0.1, "phi": math.Pi, "fT": 10},
		"beta=1; xi=0.1":                         {"Rd": 5, "phi": math.Pi / 2, "TR": 5.099, "Rd_max": 5.025, "beta_r": 0.98995},
		"TR=1; xi=0.3":                           {"beta": math.Sqrt2},
		"TR=1/8; m=2; omega=30":                  {"beta": 3, "k": 200},
		"Rd=1; xi=0.1":                           {"beta": 1.4},
		"u_ratio=1; xi=0.1":                      {"beta": 1 / 1.4},
		"Rd=2":                                   {"beta_low": math.Sqrt(0.5), "beta_high": math.Sqrt(1.5)},
		"ug0=0.01; omega=20; omega_n=10; m=1000": {"u_max": 0.04 / 3, "u_total": 0.01 / 3, "Vb": 4000.0 / 3},
		"m=1; k=4; omega_n=2; Tn=pi":             {"fn": 1 / math.Pi},
		"f=25 Hz; omega_n=750 rpm":               {"beta": 2},
	} {
		m := system(t, givens)
		v, err := build(m)
		if err != nil {
			t.Errorf("%s: %v", givens, err)
			continue
		}
		reference, _ := crosscheck.Solve(m)
		for name, want := range results {
			if q := v.Graph.Get(name); q == nil {
				t.Errorf("%s: no %s", givens, name)
			} else if !near(v.Value(q), want, 2e-4) {
				t.Errorf("%s: %s = %g, want %g", givens, name, v.Value(q), want)
			}
			if got, ok := reference.Get(name); !ok || !near(got[0], want, 2e-4) {
				t.Errorf("%s: in floats %s = %v, want %g", givens, name, got, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ givens, asked, message string }{
		{"m=1; k=4; Tn=3", "fn", "gives too much: by m, k and Tn"},
		{"omega_n=10; v0=1; u1=0.05", "C", "xi (not given, so taken as 0)"},
		{"m=-1; k=4", "Tn", "m must be positive"},
		{"m=1; k=4; xi=-0.1", "Tn", "xi must be zero or positive"},
		{"u1=1; u2=2", "xi", "cannot grow"},
		{"Tn=1; Td=0.9", "xi", "damping only lowers it"},
		{"u_ratio_max=0.9", "xi", "at least 1"},
		{"xi=0.2; Rd=9", "beta", "no oscillator fits the values of xi and Rd"},
		{"m=1; k=1; c=3", "Td", "Td does not exist here: with xi = 1.5"},
		{"xi=1; Td=1", "Tn", "does not oscillate"},
		{"beta=1; p0=1; k=1", "u_max", "grows without limit"},
		{"u_ratio_max=1; omega_n=3", "omega_r", "no finite frequency"},
		{"Rd=2; omega_n=3", "omega", "two possible values"},
		{"m=1", "Tn", "also give one of: k, sag, omega_n"},
		{"m=1; k=1", "xi", "nothing in [oscillator] settles the damping"},
		{"m=1", "u_t", "no single further given"},
		{"p0=1; ug0=1", "u_max", "both a force"},
	} {
		if _, err := build(system(t, c.givens), c.asked); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s: got %v, want %q", c.givens, err, c.message)
		}
	}
}

// A graph must not serve a variant that needs other formulas, or has no solution.
func TestGraphKeepsToItsRegime(t *testing.T) {
	variant := func(c float64) *model.Model {
		m := system(t, "m=1; k=1; u0=1; t=1")
		m.Params = []model.Param{{Name: "c", Unit: units.Must("N*s/m"), Value: c}}
		m.Givens = append(m.Givens, model.Formula{Name: "c", Expr: algebra.Sym("c")})
		return m
	}
	v, err := build(variant(0.5), "u_t")
	if err != nil {
		t.Fatal(err)
	}
	for c, want := range map[float64]bool{0.1: true, 1.3: true, 2: false, 3: false, -1: false} {
		if got := v.Graph.Holds(v.Graph.Evaluate(variant(c))); got != want {
			t.Errorf("c = %g: holds is %v", c, got)
		}
	}
}

func TestWorkingFollowsTheQuestions(t *testing.T) {
	v, err := build(system(t, "m=1; Tn=1; xi=0.1; ug0=1; T=2"), "u_ratio", "u_max", "Vb", "Vb_ratio")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"u_max": "u_ratio*ug0", "Vb_ratio": "Vb/W"} {
		if got := v.Graph.Get(name).Cells[0].String(); got != want {
			t.Errorf("%s = %s, want %s", name, got, want)
		}
	}
}

func TestEquivalentStiffnessHasItsOwnSymbol(t *testing.T) {
	m := system(t, "m=1")
	m.Params = []model.Param{{Name: "k", Unit: units.Must("N/m"), Value: 2}}
	m.Givens = append(m.Givens, model.Formula{Name: "k", Expr: algebra.Mul(algebra.Int(2), algebra.Sym("k"))})
	v, err := build(m, "omega_n")
	if err != nil {
		t.Fatal(err)
	}
	if q := v.Graph.Get("omega_n"); v.Value(q) != 2 || !strings.Contains(string(v.Formula(q.Cells[0])), "eq") {
		t.Errorf("%s = %g", v.Formula(q.Cells[0]), v.Value(q))
	}
}

func TestSlips(t *testing.T) {
	for _, c := range []struct {
		givens, mistake, name string
		want                  float64
	}{
		{"m=1; k=100; f=5", "hertz/f", "beta", 0.5},
		{"m=1; k=100", "hertz/Tn", "Tn", 0.1},
		{"W=4; k=100", "weight-mass", "omega_n", 5},
		{"Td=1; xi=0.6", "damped-natural", "Tn", 1},
		{"u1=100; u2=1; cycles=2", "decimal-log", "delta", 1},
		{"u1=100; u2=1; cycles=2", "cycles", "delta", math.Log(100)},
	} {
		v, err := build(system(t, c.givens), c.name)
		if err != nil {
			t.Fatal(err)
		}
		if got := v.With(c.mistake, nil).Value(v.Graph.Get(c.name)); !near(got, c.want, 1e-12) {
			t.Errorf("%s with %s: %s = %g, want %g", c.givens, c.mistake, c.name, got, c.want)
		}
	}
}

func TestWording(t *testing.T) {
	var keys []string
	for _, key := range quantity.OscillatorKeys {
		keys = append(keys, "oscillator.name_"+key.Name, "oscillator.step_"+key.Name)
	}
	for _, r := range append(relations, bands...) {
		if r.say != "" {
			keys = append(keys, "oscillator.why_"+r.say)
		}
		for _, s := range r.slips {
			keys = append(keys, "diagnosis."+steps.Diagnosis(s.mistake), "advice."+steps.Diagnosis(s.mistake))
		}
	}
	for _, r := range assumptions {
		keys = append(keys, "oscillator."+r.say)
	}
	for _, o := range book().obstacles {
		keys = append(keys, o.message)
	}
	for _, key := range keys {
		for _, l := range []lang.Language{lang.English, lang.French} {
			if lang.M(key).In(l) == key {
				t.Errorf("no %s in %s", key, l)
			}
		}
	}
}
