package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
)

func textbook(t testing.TB, name string) *model.Model {
	t.Helper()
	m, _ := caseWithExpected(t, "../../../testdata/textbook/"+name+".toml")
	return m
}

func listed(t *testing.T, name string, o engine.Options) *engine.Listing {
	t.Helper()
	l, err := engine.List(textbook(t, name), o)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return l
}

// The second spring is 10¹⁵ times the stiffer, and carries the whole load.
func TestAStiffMemberKeepsItsDigitsWithNoClosedForm(t *testing.T) {
	for _, method := range engine.Methods(textbook(t, "springs-series-far")) {
		v, err := engine.RunNumeric(textbook(t, "springs-series-far"), method, []string{"N.2"})
		if err != nil {
			t.Fatal(err)
		}
		if got := v.Value(v.Graph.Get("N.2")); math.Abs(got-24000) > 1e-9 {
			t.Errorf("%s: N.2 = %v", method, got)
		}
	}
}

func TestTheRedundantOfASymmetricFanIsItsMiddleBar(t *testing.T) {
	got := listed(t, "three-bar-alpha", engine.Options{Method: "menabrea", Ask: []string{"X.1"}}).Results[0].Values[0]
	if want := 24000 / (1 + 2*math.Pow(math.Cos(35*math.Pi/180), 3)); math.Abs(got-want) > 1e-6 {
		t.Errorf("X = %v, want %v", got, want)
	}
}

func TestExtremesSayWhenTheyAreForOneCase(t *testing.T) {
	for name, want := range map[string]bool{"beam-unknown-loads": true, "cantilever-no-values": false, "beam-overhang": false} {
		if notes := fmt.Sprint(listed(t, name, engine.Options{}).Notes); strings.Contains(notes, "a case such as") != want {
			t.Errorf("%s: %s", name, notes)
		}
	}
}

func TestGravityIsASymbolAndIsStated(t *testing.T) {
	r := listed(t, "osc-sag", engine.Options{Ask: []string{"omega_n"}}).Results[0]
	if r.Exact[0] != "sqrt(g/sag)" || math.Abs(r.Values[0]-math.Sqrt(981)) > 1e-9 {
		t.Errorf("omega_n = %v = %v", r.Exact, r.Values)
	}
	for _, c := range []struct{ model, ask, stated string }{{"osc-sag", "fn", "9.81"}, {"osc-free", "u_t", "no velocity"}, {"osc-free", "Tn", ""}} {
		said := engine.Assumptions(engine.Asking(textbook(t, c.model), "", []string{c.ask}))
		if !strings.Contains(fmt.Sprint(said), c.stated) || (len(said) == 0) != (c.stated == "") {
			t.Errorf("%s, %s: %v", c.model, c.ask, said)
		}
	}
}

func TestWrongBlueprintFunctionsAreCarried(t *testing.T) {
	ex, err := engine.New(engine.Asking(textbook(t, "bar3-uniform"), "", []string{"shape.1"}, []string{"B.1"}, []string{"ke.1"}))
	if err != nil {
		t.Fatal(err)
	}
	// The middle function lacks its factor 4, so the middle row and column are a quarter of the right ones.
	const (
		blueprint = "[(L-x)*(L-2*x)/L^2; x*(L-x)/L^2; x*(2*x-L)/L^2]"
		slope     = "[(4*x-3*L)/L^2; (L-2*x)/L^2; (4*x-L)/L^2]"
		ke        = "E*A/(3*L)*[[7,-2,1],[-2,1,-2],[1,-2,7]]"
	)
	for answers, want := range map[[3]string][]string{
		{blueprint, slope, ke}: {"partial", "carried", "carried"},
		{blueprint, "", ke}:    {"partial", "blank", "carried"},
		{"", slope, ke}:        {"blank", "partial", "carried"},
		{"", "", ke}:           {"blank", "blank", "partial"},
	} {
		var got []string
		for _, r := range marking.Mark(ex, answers[:], marking.Rules{}) {
			got = append(got, string(r.Verdict))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: %v, want %v", answers, got, want)
		}
	}
}

func TestNumbersInACorrectionCarryTheirUnit(t *testing.T) {
	v, err := engine.Run(textbook(t, "springs-logan"), "", nil)
	if err != nil {
		t.Fatal(err)
	}
	if shown := v.Show(v.Graph.Get("K")); !strings.Contains(string(shown), "kN") {
		t.Errorf("K = %s", shown)
	}
}

func TestNoSenseIsClaimedThatTheSymbolsLeaveOpen(t *testing.T) {
	m := *textbook(t, "three-bar-a-h")
	m.Blueprint, m.Params = "", slices.Clone(m.Params)
	for i := range m.Params {
		m.Params[i].Unknown = true
	}
	v, err := engine.Run(&m, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	// P stretches all three bars; H shortens the right one and leaves the middle one alone.
	for name, want := range map[string]string{"N.2": "steps.tension", "N.3": ""} {
		if got := v.Sense(v.Graph.Get(name)).Key; got != want {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}
