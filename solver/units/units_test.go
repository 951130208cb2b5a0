package units

import (
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for _, c := range []struct {
		text, name, si string
		size           float64
	}{
		{"", "", "1", 1},
		{"mm", "mm", "m", 1e-3},
		{"µm", "um", "m", 1e-6},
		{"millimètres", "mm", "m", 1e-3},
		{"cm⁴", "cm^4", "m^4", 1e-8},
		{"daN", "daN", "N", 10},
		{"KN", "kN", "N", 1e3},
		{"tf", "tf", "N", 9806.65},
		{"t", "t", "kg", 1e3},
		{"kNm", "kN*m", "N*m", 1e3},
		{"kN.m", "kN*m", "N*m", 1e3},
		{"kN-m", "kN*m", "N*m", 1e3},
		{"N mm", "N*mm", "N*m", 1e-3},
		{"kNm2", "kN*m^2", "N*m^2", 1e3},
		{"kN/ml", "kN/m", "N/m", 1e3},
		{"N·m⁻¹", "N/m", "N/m", 1},
		{"N/mm2", "N/mm^2", "Pa", 1e6},
		{"kgf/cm^2", "kgf/cm^2", "Pa", 98066.5},
		{"psi", "psi", "Pa", 6894.757293168},
		{"k", "kip", "N", 4448.2216152605},
		{"k-ft", "kip*ft", "N*m", 1355.8179483314},
		{"k'", "kip*ft", "N*m", 1355.8179483314},
		{"ftkips", "ft*kip", "N*m", 1355.8179483314},
		{"k/ft", "kip/ft", "N/m", 14593.902937206},
		{"klf", "klf", "N/m", 14593.902937206},
		{"plf", "plf", "N/m", 14.593902937206},
		{"psf", "psf", "Pa", 47.880258980336},
		{"ksf", "ksf", "Pa", 47880.258980336},
		{"pcf", "pcf", "N/m^3", 157.08746384625},
		{"kcf", "kcf", "N/m^3", 157087.46384625},
		{"slug", "slug", "kg", 14.593902937206},
		{"lb", "lb", "kg", 0.45359237},
		{`"`, "in", "m", 0.0254},
		{"′", "ft", "m", 0.3048},
		{"Ns/m", "N*s/m", "N*s/m", 1},
		{"kg/(m*s^2)", "kg/m/s^2", "Pa", 1},
		{"kN*m/rad", "kN*m/rad", "N*m", 1e3},
		{"1/°C", "1/degC", "1/K", 1},
		{"°", "deg", "1", 0.01745329251994},
		{"rpm", "rpm", "1/s", 0.1047197551197},
		{"m/s^2", "m/s^2", "m/s^2", 1},
	} {
		u, err := Parse(c.text)
		if err != nil || u.Name != c.name || u.Dim.String() != c.si || math.Abs(u.Size()/c.size-1) > 1e-12 {
			t.Errorf("%q: got %q, %g %s, %v; want %q, %g %s", c.text, u.Name, u.Size(), u.Dim, err, c.name, c.size, c.si)
		}
	}
	for _, text := range []string{"kNN", "kmm", "ks", "m^", "N.1", "m1", "2 m", "N/", "(m", "m^99", "((m^9)^9)^9"} {
		if u, err := Parse(text); err == nil {
			t.Errorf("%q was read as %q", text, u.Name)
		}
	}
}

func TestAPoundIsWhatIsWanted(t *testing.T) {
	for _, c := range []struct {
		text string
		dim  Dim
		name string
	}{
		{"lb", Force, "lbf"}, {"lb", Mass, "lb"}, {"lb", Length, "lb"}, {"in-lb", Moment, "in*lbf"}, {"lbft", Moment, "lbf*ft"},
		{"lb/ft", Stiffness, "lbf/ft"}, {"lb/in2", Stress, "lbf/in^2"}, {"kg", Force, "kg"},
	} {
		if got := Must(c.text).For(c.dim).Name; got != c.name {
			t.Errorf("%s for %v: got %s, want %s", c.text, c.dim, got, c.name)
		}
	}
}

func TestOnlyAnglesAreAngles(t *testing.T) {
	for text, want := range map[string]bool{"deg": true, "mrad": true, "rad/s": false, "%": false} {
		if Must(text).Angle != want {
			t.Errorf("%s: want Angle = %v", text, want)
		}
	}
}

// FuzzParse checks that a unit's name, and that of its SI unit, read back.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"kN.m", "N/mm2", "kg/(m*s^2)", "1/°C", "cm⁴"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		u, err := Parse(text)
		if err != nil {
			return
		}
		again, err := Parse(u.Name)
		if err != nil || again.Dim != u.Dim || again.Size() != u.Size() {
			t.Fatalf("%q is named %q, which reads as %v, %v", text, u.Name, again, err)
		}
		if si, err := Parse(SI(u.Dim).Name); err == nil && (si.Dim != u.Dim || si.Size() != 1) {
			t.Fatalf("the SI unit of %q is %v", text, si)
		}
	})
}
