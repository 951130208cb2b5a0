package sheet

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

func exerciseOf(t *testing.T, source string) Exercise {
	t.Helper()
	f, err := variant.ReadFamily("test", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	ex, err := variant.SolveFixed(f)
	if err != nil {
		t.Fatal(err)
	}
	return Exercise{Exercise: ex}
}

func textOf(blocks []page.Block) string {
	return strings.ReplaceAll(page.Text(blocks, lang.English, 400), "\u00a0", " ")
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

// A span of 12 ft under 2 kip/ft has the equivalent loads wL/2 = 12 kip and wL²/12 = 24 kip·ft. As a
// cantilever, it has the moment wL²/2 = 72w at its clamp.
func TestBoxesInFeet(t *testing.T) {
	e := exerciseOf(t, `format = 1
kind = "beam"
params = { w = "2 kip/ft", E = "29000 ksi", I = "500 in^4" }
nodes = { A = [0, 0], B = ["12 ft", 0] }
elements = { AB = ["A", "B"] }
supports = { A = "fixed" }
loads = [{ element = "AB", qy = "-w" }]
questions = [{ ask = ["feq.AB"], form = "numeric" }, { ask = ["Mz.A"], form = "symbolic" }]`)
	wantAll(t, textOf(e.Questions(lang.English)), "take forces in kip, lengths in ft", "kip, ft")
	correction := textOf(e.Correction(lang.English))
	if wantAll(t, correction, "72w (kip, ft)"); strings.Contains(correction, "SI") || strings.Contains(correction, "kN") {
		t.Errorf("metric units in:\n%s", correction)
	}
	for _, c := range []struct {
		box   int
		text  string
		right bool
	}{
		{0, "[-12; -24; -12; 24]", true},
		{0, "[-12; -24; -12; 24] kip", true},
		{0, "[-12; -24; -12; 24] (kip, ft)", true},
		{0, "[-12; -288; -12; 288] (kip, in)", true},
		{0, "[-12000; -24000; -12000; 24000] lb, ft", true},
		{0, "[-12 kip; -288 kip*in; -12; 24]", true},
		{0, "[-53.38; -32.54; -53.38; 32.54] (kN, m)", true},
		{0, marking.Key(e.Boxes[0]), true},
		{0, "[-53.38; -32.54; -53.38; 32.54]", false},
		{0, "[-12; -288; -12; 288]", false},
		{1, "72w", true},
		{1, "w*(12 ft)^2/2", true},
		{1, marking.Key(e.Boxes[1]), true},
		{1, "144w", false},
	} {
		texts := make([]string, len(e.Boxes))
		texts[c.box] = c.text
		if got := marking.Mark(e.Exercise, texts, marking.Rules{})[c.box]; (got.Verdict == marking.Correct) != c.right {
			t.Errorf("%s is %s", c.text, got.Verdict)
		}
	}
}

func TestADatumIsConvertedWhereItIsFirstNeeded(t *testing.T) {
	e := exerciseOf(t, `format = 1
kind = "beam"
params = { P = "500 N", L = "2 m", q = "3 kN/m", E = "210 GPa", I = "8356 cm^4" }
nodes = { A = [0, 0], B = ["L", 0] }
elements = { AB = ["A", "B"] }
supports = { A = "fixed" }
loads = [{ node = "B", fy = "-P" }, { element = "AB", qy = "-q" }]
questions = [{ ask = ["Ry.A"], method = "equilibrium" }, { ask = ["uy.B"], method = "unit-load" }]`)
	first, second, _ := strings.Cut(textOf(e.Correction(lang.English)), "unit-load method")
	const load, modulus = "q = 3 kN/m = 3000 N/m", "E = 210 GPa"
	if !strings.Contains(first, load) || strings.Contains(second, load) || strings.Contains(first, modulus) || !strings.Contains(second, modulus) {
		t.Errorf("%s\n----\n%s", first, second)
	}
}

func TestTheDataOfOtherAlternativesAreLeftOut(t *testing.T) {
	e := exerciseOf(t, `format = 1
kind = "beam"
params = { P = "5 kN", L = "2 m", q = "3 kN/m", decoy = "7 m" }
require = ["q*L > P"]
nodes = { A = [0, 0], B = ["L", 0] }
elements = { AB = ["A", "B"] }
supports = { A = "fixed" }
loads = [{ choices = [{ node = "B", fy = "-P" }, { element = "AB", qy = "-q" }] }]
questions = [{ ask = ["Ry.A"] }]`)
	data := textOf(Data(e.Model))
	if wantAll(t, data, "5 kN", "2 m", "7 m"); strings.Contains(data, "kN/m") {
		t.Errorf("q is printed:\n%s", data)
	}
}

func TestUnequalPointsAreStated(t *testing.T) {
	e := Exercise{Exercise: solvedFrom(t, "bars/stepped")}
	if text := textOf(e.Questions(lang.English)); strings.Contains(text, "Points:") {
		t.Errorf("equal points are listed:\n%s", text)
	}
	stresses := e.Boxes[len(e.Boxes)-3:]
	stresses[0].Points, stresses[1].Points, stresses[2].Points = 1.25, 1.25, 0.5
	wantAll(t, textOf(e.Questions(lang.English)), "Points: 1.25 for each of boxes a–b and 0.5 for box c.")
}

func TestAStatementNamesNoPropertyThatIsNotNeeded(t *testing.T) {
	if text := textOf(Statement(solvedFrom(t, "testdata/printing/feet.toml").Model, lang.English)); strings.Contains(text, "modulus") {
		t.Error(text)
	}
}

func TestAMatrixFoundInSymbolsIsPrintedOnceInNumbers(t *testing.T) {
	e := exerciseOf(t, `format = 1
kind = "axial"
params = { k = "70 kN/m", P = "1 kN" }
nodes = { 1 = 0, 2 = 1, 3 = 2 }
elements = { 1 = { nodes = [1, 2], k = "k" }, 2 = { nodes = [2, 3], k = "2*k" } }
supports = { 1 = "fixed" }
loads = [{ node = 3, fx = "P" }]
questions = [{ ask = ["Kr"], form = "symbolic" }, { ask = ["K"], form = "numeric" }]`)
	if text := textOf(e.Correction(lang.English)); strings.Count(text, "kN/m") != 1 {
		t.Error(text)
	}
}
