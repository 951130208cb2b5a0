package frametest

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/solver/engine"
)

func TestAQuestionWithNoMethodGetsTheSimplest(t *testing.T) {
	for _, c := range []struct{ model, asked, want string }{
		{"three-hinged", "Rx.A M@E Mmax.CS", "equilibrium"},
		{"three-hinged", "Rx.A uy.S", "unit-load"},
		{"three-hinged", "Rx.A fe.AC", "stiffness"},
		{"cantilever-by-integration", "v(x).AB uy@C", "integration"},
		{"overhang", "M@B Ry.A", "three-moment"},
		{"three-spans", "rz.B Ry.A", "slope-deflection"},
		{"portal", "ux.B", "slope-deflection"},
		{"sway-frame", "Rx.A", "menabrea"},
		{"propped", "X.1", "menabrea"},
		{"propped", "Kr Ry.B", "stiffness"},
	} {
		_, m := open(t, c.model)
		m = engine.Asking(m, "", strings.Fields(c.asked))
		ex, err := engine.New(m)
		if err != nil {
			t.Errorf("%s, %s: %v", c.model, c.asked, err)
			continue
		}
		if got := ex.Boxes[0].Values.Graph.Method.Name; got != c.want {
			t.Errorf("%s, %s: by %s, want %s", c.model, c.asked, got, c.want)
		}
	}
}

func TestWhatWasReleasedKeepsTheStiffnessMethod(t *testing.T) {
	_, m := open(t, "three-hinged")
	listing, err := engine.List(m, engine.Options{Numeric: true})
	if err != nil || listing.Method != "stiffness" {
		t.Errorf("the list of results is %+v, %v", listing, err)
	}
	issued := *m
	issued.FirstRelease = true
	ex, err := engine.New(&issued)
	if err != nil || ex.Boxes[0].Values.Graph.Method.Name != "stiffness" {
		t.Errorf("an issued exam has changed its method: %v", err)
	}
}

func TestARefusalSaysWhyAndWhichMethodsApply(t *testing.T) {
	choose := func(list string) []string { return []string{"kind =", "redundants = [" + list + "]\nkind ="} }
	for _, c := range []struct {
		model, method, want string
		edits               []string
	}{
		{"propped", "equilibrium", "indeterminate to degree 1, so equilibrium alone cannot give its forces. Methods that do: stiffness, castigliano, unit-load, menabrea, integration, three-moment, slope-deflection", nil},
		{"three-hinged", "menabrea", "determinate", nil},
		{"portal", "integration", "straight beam", nil},
		{"portal", "slope-deflection", "inextensible = true", []string{"inextensible = true", "", "[params]", "[params]\nEA = \"1e6 kN\""}},
		{"propped", "three-moment", "node B is elastic", []string{`B = "roller"`, `B = { type = "spring", ky = "EI/L^3" }`}},
		{"propped", "menabrea", "put a node at C", choose(`"M@C"`)},
		{"sway-frame", "menabrea", "Rx.A", choose(`"Mz.A"`)},
	} {
		_, m := open(t, c.model, c.edits...)
		if _, err := engine.Run(m, c.method, nil); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s by %s: got %v, want %q", c.model, c.method, err, c.want)
		}
	}
}

// The engine holds every result to the floating-point solver, whichever structure is released.
func TestTheTeacherChoosesTheRedundants(t *testing.T) {
	for _, c := range []struct{ model, redundants, want string }{
		{"propped", `"Mz.A"`, "X₁ = M_A"},
		{"overhang", `"M@B"`, "X₁ = M_B"},
		{"overhang", `"Ry.A"`, "X₁ = R_Ay"},
		{"box", `"M@F"`, "X₁ = M_F"},
		{"box", `"N.BC"`, "X₁ = N_BC"},
		{"rigid-beam-on-cables", `"N.BC"`, "X₁ = N_BC"},
		{"portal", `"Mz.A", "Mz.D", "Rx.D"`, "X₃ = R_Dx"},
	} {
		_, m := open(t, c.model, "kind =", "redundants = ["+c.redundants+"]\nkind =")
		v, err := engine.RunNumeric(m, "menabrea", nil)
		if err != nil {
			t.Errorf("%s without %s: %v", c.model, c.redundants, err)
			continue
		}
		text := ""
		for _, s := range v.Graph.Steps {
			if s.Title.Key == "energy.redundants" {
				text += written(s.Items(v), "en")
			}
		}
		if !strings.Contains(text, c.want) {
			t.Errorf("%s without %s: %q does not say %s", c.model, c.redundants, text, c.want)
		}
	}
}
