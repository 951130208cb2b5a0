package spec

import (
	"math"
	"strings"
	"testing"
)

const (
	poundForce = 4.4482216152605
	poundMass  = 0.45359237
	foot       = 0.3048
)

func firstValues(t *testing.T, text string) (*Blueprint, func(string) float64) {
	t.Helper()
	s, err := ReadBlueprint("us.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	return s, func(name string) float64 { return s.declared[name].valueAt(0) }
}

func TestCustomaryUnitsInFamilies(t *testing.T) {
	for written, want := range map[string]float64{
		`P = "2000 lb"`: 2000 * poundForce, `P = "12 k"`: 12000 * poundForce, `P = "2 kip + 500 lbs"`: 2500 * poundForce,
		`P = { from = 100, to = 900, step = 100, unit = "lb" }`: 100 * poundForce, `P = { choices = ["300 lb", "400 lb"] }`: 300 * poundForce,
		`L = "20'"`: 20 * foot, `L = "9'-10\""`: 118 * foot / 12, `L = '30"'`: 2.5 * foot, `E = "29e6 lb/in^2"`: 29e6 * poundForce * 144 / foot / foot,
	} {
		name := written[:1]
		before, after, _ := strings.Cut(twoBar, "\n"+name+" = ")
		_, after, _ = strings.Cut(after, "\n")
		_, value := firstValues(t, before+"\n"+written+"\n"+after)
		if got := value(name); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("%s: got %g, want %g", written, got, want)
		}
	}
	for _, load := range []string{"-500 lb", "-0.5 k", "P - 500 lb"} {
		firstValues(t, strings.Replace(twoBar, `fy = "P"`, `fy = "`+load+`"`, 1))
	}
}

func TestAPoundIsAMassWhereOneIsWanted(t *testing.T) {
	s, value := firstValues(t, `format = 1
kind = "oscillator"
[params]
k = "200 lb/in"
m1 = "500 lb"
m2 = "40 lb"
[oscillator]
m = "m1 + m2"
k = "k"
[[questions]]
ask = ["omega"]
`)
	if m, k := value("m1"), value("k"); math.Abs(m/(500*poundMass)-1) > 1e-12 || math.Abs(k/(2400*poundForce/foot)-1) > 1e-12 {
		t.Errorf("m1 = %g kg, k = %g N/m", m, k)
	}
	if again, _ := firstValues(t, s.Source); again.Source != s.Source {
		t.Errorf("the blueprint reads back as\n%s", again.Source)
	}
}
