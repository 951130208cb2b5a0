package trusstest

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/solver/engine"
)

func TestCorrectionsKeepToWhatIsNeeded(t *testing.T) {
	const count, geometry = "Static determinacy", "Geometry"
	for _, c := range []struct {
		model, method, asked string
		want                 []string
	}{
		{"truss-nine-bar", "joints", "N.1 N.2 N.3 N.4 N.5 N.6 N.7 N.8 N.9", []string{
			count, geometry, "Reactions", "Zero-force bars", "Joint 1", "Joint 2", "Joint 3", "Joint 4", "Joint 5", "Forces in the bars", "Check at joint 6",
		}},
		{"truss-nine-bar", "joints", "N.1", []string{count, geometry, "Reactions", "Joint 1", "Remark"}},
		{"truss-nine-bar", "joints", "N.7", []string{count, "Zero-force bars"}},
		{"truss-nine-bar", "joints", "Ry.6", []string{count, "Reactions", "Remark"}},
		{"truss-nine-bar", "sections", "N.5", []string{count, geometry, "Reactions", "Section through 4, 5 and 6", "Remark"}},
		{"truss-roof-two-cuts", "joints", "N.FG", []string{count, geometry, "Reactions", "Joint G", "Remark"}},
		{"truss-roof-two-cuts", "sections", "N.DJ", []string{count, geometry, "Section through JI, DE and EJ", "Section through JI, CD, DJ and EJ", "Remark"}},
		{"truss-cantilever-cable", "joints", "N.AB", []string{count, geometry, "Joint A", "Remark"}},
		{"energy-cantilever", "castigliano", "uy.C", []string{
			count, geometry, "Forces under the real loads", "Strain energy", "Castigliano’s theorem for v_{C}", "Remark",
		}},
		{"energy-unit-load", "unit-load", "uy.C", []string{
			count, geometry, "Forces under the real loads", "Unit load for v_{C}", "Displacement v_{C}", "Remark",
		}},
	} {
		if got, _ := correction(t, open(t, c.model), c.method, strings.Fields(c.asked)...); !slices.Equal(got, c.want) {
			t.Errorf("%s by %s, for %s:\n got %q\nwant %q", c.model, c.method, c.asked, got, c.want)
		}
	}
}

func TestJointsEndOnACheck(t *testing.T) {
	for _, name := range []string{"truss-cantilever-cable", "truss-roof-two-cuts", "truss-two-bar", "energy-cantilever", "arch", "compound", "complex", "lattice"} {
		m := open(t, name)
		var asked []string
		for _, e := range m.Elements {
			asked = append(asked, "N."+e.ID)
		}
		titles, text := correction(t, m, "joints", asked...)
		if !strings.HasPrefix(titles[len(titles)-1], "Check") || !strings.HasSuffix(strings.TrimSpace(text), "= 0") {
			t.Errorf("%s ends on %q:\n%s", name, titles[len(titles)-1], text)
		}
	}
}

func TestStepsThatOnlyServeTheCheckEarnNothing(t *testing.T) {
	ex, err := engine.New(engine.Asking(open(t, "truss-two-bar"), "joints", []string{"N.1", "N.2"}))
	if err != nil {
		t.Fatal(err)
	}
	var marked []string
	for _, w := range ex.Correction()[0].Steps {
		if w.Weight > 0 {
			marked = append(marked, w.Title.Error())
		}
	}
	if want := []string{"Geometry", "Joint 2"}; !slices.Equal(marked, want) {
		t.Errorf("marks go to %q, want %q", marked, want)
	}
}

func TestCorrectionsSayHowTheyProceed(t *testing.T) {
	for _, c := range []struct{ model, method, asked, words string }{
		{"compound", "joints", "N.DE", "so a section is needed"},
		{"arch", "joints", "N.3", "Two equations hold the same two unknowns, R_{Ax} and R_{Ay}"},
		{"lattice", "sections", "N.8", "This is a complex truss"},
		{"truss-roof-two-cuts", "sections", "N.DJ", "One cut is not enough"},
		{"truss-roof-two-cuts", "sections", "N.KJ", "moments about node C, which eliminates N_{CD} and N_{CJ}"},
		{"energy-cantilever", "castigliano", "ux.C", "fictitious force Q"},
		{"bar-self-weight", "castigliano", "U", `N_{1}(x) = `},
		{"energy-menabrea", "menabrea", "N.13", "Take X = N_{18} as the redundant"},
		{"springs-chain", "menabrea", "N.2", "Take X = R_{4x} as the redundant"},
		{"heated", "castigliano", "ux.2", "complementary energy"},
	} {
		if _, text := correction(t, open(t, c.model), c.method, c.asked); !strings.Contains(text, c.words) {
			t.Errorf("%s by %s lacks %q:\n%s", c.model, c.method, c.words, text)
		}
	}
}

func TestSenseIsGivenOnlyWhereCertain(t *testing.T) {
	m := open(t, "truss-two-bar", `P = "50 kN"`, "P = { unit = \"kN\" }\nH = { unit = \"kN\" }", `fy = "P"`, "fy = \"P\"\nfx = \"H\"")
	// N.1 is (P + H)/√2, and N.2 is (P - H)/√2.
	if _, text := correction(t, m, "joints", "N.1", "N.2"); strings.Count(text, " tension\n") != 1 || strings.Contains(text, "compression") {
		t.Errorf("only N.1 has a certain sense:\n%s", text)
	}
}

func TestIntermediateResults(t *testing.T) {
	v := run(t, open(t, "energy-menabrea"), "menabrea", "S0.13", "S1.13", "S1.17", "S0.Ry.1", "delta.1.1", "X.1")
	for name, want := range map[string]string{
		"S0.13": "-3*P", "S1.13": "-1/sqrt(2)", "S1.17": "1", "S0.Ry.1": "2*P", "delta.1.1": "(2+2*sqrt(2))*L/(E*A)", "X.1": "(2-sqrt(2))*P/2",
	} {
		expect(t, v, name, want)
	}
	for _, method := range []string{"unit-load", "castigliano"} {
		v = run(t, open(t, "energy-cantilever"), method, "S.uy.C.6", "S.ux.C.6", "U.6", "dL.2")
		for name, want := range map[string]string{"S.uy.C.6": "-2", "S.ux.C.6": "1", "U.6": "2*P^2*L/(E*A)", "dL.2": "-2*P*L/(E*A)"} {
			expect(t, v, name, want)
		}
	}
}

func withRedundants(list string) []string {
	return []string{`kind = "truss"`, `kind = "truss"` + "\nredundants = [" + list + "]"}
}

func TestTeachersRedundants(t *testing.T) {
	for _, c := range []struct{ model, list, first string }{
		{"energy-three-bar", `"N.2"`, "P/(1+2*cos(alpha)^3)"},
		{"energy-three-bar", `"Ry.C"`, "P/(1+2*cos(alpha)^3)"},
		{"truss-fan-five", `"N.3"`, "P/3"},
		{"truss-equilateral", `"Rn.2"`, "-sqrt(3)*P/5"},
	} {
		v := run(t, open(t, c.model, withRedundants(c.list)...), "menabrea")
		expect(t, v, "X.1", c.first)
		checkAgainstFloats(t, v)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		model, method, reason string
		edits                 []string
	}{
		{"energy-three-bar", "joints", "indeterminate to degree 1", nil},
		{"energy-three-bar", "sections", "castigliano, unit-load, menabrea", nil},
		{"truss-nine-bar", "menabrea", "no redundant", nil},
		{"frame-gable", "sections", "for trusses and axial models", nil},
		{"bar-three-node", "unit-load", "neither a two-node bar nor a spring", nil},
		{"energy-menabrea", "menabrea", "without N.1 the structure is a mechanism", withRedundants(`"N.1"`)},
		{"energy-menabrea", "menabrea", "the degree of indeterminacy is 1", withRedundants(`"N.17", "N.18"`)},
		{"energy-menabrea", "menabrea", "the choices are N.13, N.14, N.15, N.16, N.17, N.18", withRedundants(`"Rx.6"`)},
	} {
		if _, err := engine.Run(open(t, c.model, c.edits...), c.method, nil); err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s by %s: got %v, want %q", c.model, c.method, err, c.reason)
		}
	}
}

// Variants share a graph, so nothing in it may rest on a coincidence of the first one's values.
func TestCoincidencesDoNotShapeTheGraph(t *testing.T) {
	family, _ := read(t, source(t, "truss-nine-bar", `F = "50 kN"`, "F = \"50 kN\"\nh = \"2 m\"\nd = \"0 m\"", `4 = ["2*a", "a"]`, `4 = ["2*a", "h"]`, `5 = ["2*a", 0]`, `5 = ["2*a", "d"]`))
	for _, method := range []string{"joints", "sections", "unit-load"} {
		for _, set := range []map[string]string{nil, {"h": "3 m"}, {"d": "0.5 m"}, {"d": "-1 m", "h": "1 m"}} {
			m, err := family.Fixed(set)
			if err != nil {
				t.Fatal(err)
			}
			m.Blueprint = t.Name()
			v, err := engine.RunNumeric(m, method, nil)
			if err != nil {
				t.Fatal(method, set, err)
			}
			checkAgainstFloats(t, v)
		}
	}
}

func TestOneCutServesTheBarsThatItCrosses(t *testing.T) {
	_, text := correction(t, open(t, "truss-nine-bar"), "sections", "N.4", "N.5", "N.6")
	text = strings.ReplaceAll(text, "\u00a0", " ")
	if strings.Count(text, "Cut bars") != 1 || !strings.Contains(text, "Cut bars 4, 5 and 6") || strings.Count(text, "The same part gives") != 2 {
		t.Errorf("one cut does not give all three bars in\n%s", text)
	}
}
