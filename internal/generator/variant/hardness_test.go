package variant

import (
	"strings"
	"testing"
)

// One bar to a pin, and a node that runs on a slope: Kr = (EA/L)·cos²(slope).
const onASlope = `format = 1
kind = "truss"
params = { L = "2 m", E = "200 GPa", A = "5 cm^2", P = { from = 10, to = 40, step = 1, unit = "kN" } }
nodes = { 1 = [0, 0], 2 = ["L", 0] }
elements = { 1 = [1, 2] }
loads = [{ node = 2, fx = "P" }]
questions = [{ ask = ["Kr"], form = "symbolic" }]
supports = { 1 = "pin", 2 = { type = "roller", angle = { choices = [SLOPES] } } }
`

// stiffnesses returns the closed forms that 40 variants of a family ask for.
func stiffnesses(t *testing.T, source string) map[string]int {
	t.Helper()
	f, err := ReadFamily("slope", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	g, err := NewGenerator(f, 0)
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]int{}
	if _, err := g.Sample("", 40, func(v *Variant) error {
		seen[v.Exercise.Boxes[0].Result().Exact[0]]++
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return seen
}

func hasRoot(forms map[string]int) (has bool) {
	for form := range forms {
		has = has || strings.Contains(form, "sqrt")
	}
	return has
}

// cos² is 3/4, 1/2 and 1/4 for 30°, 45° and 60°, but (2 + √3)/4 for 15°.
func TestAnOddlyLongClosedFormIsRefused(t *testing.T) {
	source := strings.Replace(onASlope, "SLOPES", "30, 45, 60, 15", 1)
	if got := stiffnesses(t, source); len(got) != 3 || hasRoot(got) {
		t.Errorf("got %v", got)
	}
	if got := stiffnesses(t, source+`gates = { skip = ["size"] }`); len(got) != 4 {
		t.Errorf("with the gate off, got %v", got)
	}
}

// The usual variants have a short formula and a bar too short to draw. The rare ones, with a long
// formula, are all that pass the gate on figures, so the gate on size must give way.
func TestHardnessNeverMakesAFamilyImpossible(t *testing.T) {
	source := strings.NewReplacer(
		"SLOPES]", `30, 45, 60, 15], link = "rare"`,
		`2 = ["L", 0] }`, `2 = ["L", 0], 3 = [0, { choices = ["L/99", "L/99", "L/99", "L"], link = "rare" }] }`,
		"1 = [1, 2] }", "1 = [1, 2], 2 = [1, 3] }",
		`1 = "pin",`, `1 = "pin", 3 = "pin",`,
	).Replace(onASlope)
	if got := stiffnesses(t, source); len(got) != 1 || !hasRoot(got) {
		t.Errorf("got %v", got)
	}
}

func TestVanishingCellsAreRefused(t *testing.T) {
	// With equal bars, the two directions uncouple and Kr is diagonal.
	got := stiffnesses(t, `format = 1
kind = "truss"
params = { L = "2 m", E = "200 GPa", A = "5 cm^2", P = { from = 10, to = 40, step = 1, unit = "kN" } }
nodes = { 1 = [0, 0], 2 = ["4*L", "3*L"], 3 = ["8*L", 0] }
elements = { 1 = [1, 2], 2 = { nodes = [3, 2], A = { choices = ["A", "2*A", "3*A", "5*A"] } } }
supports = { 1 = "pin", 3 = "pin" }
loads = [{ node = 2, fy = "-P" }]
gates = { skip = ["size"] }
questions = [{ ask = ["Kr"], form = "symbolic" }]`)
	// The first cell is (16/25)(EA + EA₂)/5L.
	if len(got) != 3 || got["32*E*A/(125*L)"] > 0 {
		t.Errorf("got %v", got)
	}
}
