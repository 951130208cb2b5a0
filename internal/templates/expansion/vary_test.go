package expansion_test

import (
	"slices"
	"strings"
	"testing"
)

func TestMirrorImageReadsAsIfWritten(t *testing.T) {
	var distances []string
	for _, m := range draws(t, "beam", `
[build]
shape = "continuous"
spans = 1
[[loads]]
element = 1
at = "L/4"
fy = "-P"
[vary]
mirror = true`, 12) {
		distances = append(distances, m.MemberLoads[0].At.String())
	}
	if got := slices.Compact(slices.Sorted(slices.Values(distances))); !slices.Equal(got, []string{"3*L/4", "L/4"}) {
		t.Errorf("the load stands at %q", got)
	}

	for _, angle := range []string{`90`, `"90 deg"`, `"90°"`} {
		for _, m := range draws(t, "truss", `
[build]
shape = "cantilever"
supports = ["pin", { type = "roller", angle = `+angle+` }]
[vary]
mirror = true`, 12) {
			if slope := m.Supports[1].Angle; m.Eval(slope) <= 0 {
				t.Errorf("a roller at %s now runs at %s", angle, slope)
			}
		}
	}
}

func TestNumberingFollowsTheEnergyMethods(t *testing.T) {
	for _, m := range draws(t, "truss", `
[build]
shape = "warren"
[[questions]]
ask = ["uy.2", "Ry.1", "N.3", "S0.3", "S1.Ry.1", "S.uy.2.3", "S.uy.2.Ry.1", "delta.1.0", "X.1"]
[vary]
renumber = true`, 12) {
		ask := m.Questions[0].Ask
		moved, held, bar := ask[0], ask[1], strings.TrimPrefix(ask[2], "N.")
		want := []string{"S0." + bar, "S1." + held, "S." + moved + "." + bar, "S." + moved + "." + held, "delta.1.0", "X.1"}
		if !slices.Equal(ask[3:], want) {
			t.Errorf("got %q, want %q", ask[3:], want)
		}
	}
}
