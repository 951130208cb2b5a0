package marking

import (
	"os"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
)

// simpleSpan returns testdata/simple-span.toml, after replacing pairs of texts, with one question.
func simpleSpan(t *testing.T, form model.Form, ask []string, replacements ...string) *engine.Exercise {
	t.Helper()
	src, err := os.ReadFile("testdata/simple-span.toml")
	if err != nil {
		t.Fatal(err)
	}
	f, err := variant.ReadFamily("span", []byte(strings.NewReplacer(replacements...).Replace(string(src))))
	if err != nil {
		t.Fatal(err)
	}
	m, _ := f.Fixed(nil)
	m = engine.Asking(m, "stiffness", ask)
	m.Questions[0].Form = form
	ex, err := engine.New(m)
	if err != nil {
		t.Fatal(err)
	}
	return ex
}

var inFeet = []string{`"6 m"`, `"6 ft"`, `"12 kN/m"`, `"12 kip/ft"`, `"20 kN"`, `"20 kip"`, `"kN*m^2"`, `"kip*ft^2"`}

// The numbers are the same in kN and m as in kip and ft. Up to the force, EI·v = -147.375x + 8.5x³ - x⁴/2,
// where the slope at A is wL³/24 + Pb(L² - b²)/6L = 108 + 39.375.
func TestFormulasInXAreMarkedAsFunctions(t *testing.T) {
	for _, c := range []struct {
		name, text string
		form       model.Form
		want       Verdict
	}{
		{"M(x).AB.1", "51x - 6x^2", "", Correct},
		{"M(x).AB.1", "51x - 6x^2", model.Numeric, Correct},
		{"M(x).AB.1", "M(x) = x(51 - 6x) for 0 < x < 1.5", "", Correct},
		{"M(x).AB.1", "51x - 6x² (x ≤ 1.5)", "", Correct},
		{"M(x).AB.1", "51x - w x^2/2", "", Correct},
		{"M(x).AB.1", "51x", "", Wrong},
		{"M(x).AB.1", "51000x - 6000x^2", "", Wrong},
		{"M(x).AB.1", "51x - 6x^2", model.Symbolic, Wrong},
		{"M(x).AB.1", "(wL/2 + 3P/4)x - wx^2/2", model.Symbolic, Correct},
		{"M(x).AB.1", "(wL/2 + 3P/4)x - wx^2/2", "", Correct},
		{"M(x).AB.2", "51x - 20(x - 1.5) - 6x^2 = 30 + 31x - 6x^2", "", Correct},
		{"M(x).AB.2", "21(6 - x) + 20(6 - x) - 6(6 - x)^2", "", Correct},
		{"M(x).AB.2", "51x - 6x^2", "", Wrong},
		{"M(x).AB.2", "63 + 13x - 6x^2", "", Wrong}, // x is measured from the force
		{"V(x).AB.2", "31.01 - 12x", "", Correct},   // it passes through zero
		{"V(x).AB.2", "4.22", "", Wrong},            // its value at one place
		{"v(x).AB.1", "(-147.4x + 8.5x^3 - 0.5x^4)/EI", "", Correct},
		{"v(x).AB.1", "(-147.4x + 8.5x^3 - 0.5x^4)/10000", "", Wrong},
	} {
		for _, replacements := range [][]string{nil, inFeet} {
			ex := simpleSpan(t, c.form, []string{c.name}, replacements...)
			if got := Mark(ex, []string{c.text}, Rules{})[0]; got.Verdict != c.want {
				t.Errorf("%s = %s (%s, %v): %s", c.name, c.text, c.form, replacements, got.Feedback)
			}
		}
	}
}

func TestKeysOfFunctionsAndDiagramsAreRight(t *testing.T) {
	unnamed := []string{`qy = "-w"`, `qy = "-12 kN/m"`, `"L/4"`, `"1.5 m"`}
	for _, replacements := range [][]string{nil, inFeet, unnamed} {
		for _, form := range []model.Form{"", model.Symbolic} {
			ex := simpleSpan(t, form, []string{"V(x).AB", "M(x).AB", "v(x).AB", "diagram.V", "diagram.M"}, replacements...)
			var keys []string
			for _, b := range ex.Boxes {
				keys = append(keys, Key(b))
			}
			if len(keys) != 2+2+2+4+4 {
				t.Fatalf("%d boxes", len(keys))
			}
			for i, r := range Mark(ex, keys, Rules{}) {
				if r.Verdict != Correct {
					t.Errorf("%s = %s (%s, %v): %s", ex.Boxes[i].Quantity.Name, keys[i], form, replacements, r.Feedback)
				}
			}
		}
	}
}

func TestErrorsAreCarriedIntoAndOutOfFunctions(t *testing.T) {
	for _, c := range []struct{ ask, answers []string }{
		{[]string{"Ry.A", "M(x).AB", "M@F"}, []string{"46", "46x - 6x^2", "30 + 26x - 6x^2", "38"}},
		{[]string{"M(x).AB.2", "M@F"}, []string{"30 + 20x - 6x^2", "14"}},
	} {
		for i, r := range Mark(simpleSpan(t, "", c.ask), c.answers, Rules{}) {
			if want := map[bool]Verdict{true: Wrong, false: Carried}[i == 0]; r.Verdict != want {
				t.Errorf("%s: %s", c.answers[i], r.Feedback)
			}
		}
	}
}
