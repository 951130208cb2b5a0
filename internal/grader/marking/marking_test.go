package marking

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

const twoBar = "truss-two-bar"

func TestScores(t *testing.T) {
	half := 0.5
	for _, c := range []struct {
		rules   Rules
		pairs   []string
		verdict Verdict
		score   float64
	}{
		{Rules{}, []string{"N.1=40 kN", "sigma.1=100 MPa"}, Carried, 1},
		{Rules{Carried: &half}, []string{"N.1=40 kN", "sigma.1=100 MPa"}, Carried, 0.5},
		{Rules{Carried: &half}, []string{"N.1=35.7 kN", "sigma.1=89.9 MPa"}, Correct, 1},
		{Rules{Carried: &half}, []string{"ke.1=EA/L [1 1 -1 -1; 1 1 -1 -1; -1 -1 1 1; -1 -1 1 1]", "Kr=EA/L [1.354 0.646; 0.646 1.354]"}, Carried, 0.5},
		{Rules{Credit: map[string]float64{"sign": 0.25}}, []string{"uy.2=-1.68 mm"}, Partial, 0.25},
		{Rules{Credit: map[string]float64{"sign": 0.25}}, []string{"uy.2=1.68 m"}, Wrong, 0},
		{Rules{Tolerance: 0.02}, []string{"uy.2=1.71 mm"}, Correct, 1},
		{Rules{Tolerance: 0.001}, []string{"uy.2=1.68 mm"}, Wrong, 0},
		{Rules{}, []string{"Kr=EA/(√2L) [1 0; 0 2]"}, Partial, 0.75},
		{Rules{}, []string{"Kr=EA/(√2L) [2 0; 0 3]"}, Wrong, 0},
		// One of the 24 entries that are not zero is right, so the 12 zeros do not count.
		{Rules{}, []string{"K=EA/(2√2L) [1 0 0 0 0 0" + strings.Repeat("; 0 0 0 0 0 0", 5) + "]"}, Partial, 1.0 / 26},
	} {
		ex, answers := ask(t, twoBar, c.pairs...)
		if r := Mark(ex, answers, c.rules)[len(answers)-1]; r.Verdict != c.verdict || math.Abs(r.Score-c.score) > 1e-12 {
			t.Errorf("%q: got %s %g, want %s %g", c.pairs, r.Verdict, r.Score, c.verdict, c.score)
		}
	}
}

func TestForms(t *testing.T) {
	for _, c := range []struct {
		form            model.Form
		pair, diagnosis string
		verdict         Verdict
	}{
		{model.Symbolic, "uy.2=1.68 mm", form, Wrong},
		{model.Symbolic, "uy.2=√2PL/EA = 1.68 mm", "", Correct},
		{model.Symbolic, "uy.2=√2PL/EA = 5 mm", "", Correct},
		{model.Symbolic, "uy.2=PL/EA = 1.68 mm", "length", Wrong},
		{model.Symbolic, "ux.2=0", "", Correct},
		{model.Symbolic, "c.1=0.707", "", Correct},
		{model.Numeric, "uy.2=√2PL/EA", form, Wrong},
		{model.Numeric, "uy.2=√2PL/EA = 1.68", "", Correct},
		{model.Numeric, "uy.2=1.68 = √2PL/EA", "", Correct},
		{model.Numeric, "uy.2=√2PL/EA = 5", "", Wrong},
		{model.Numeric, "uy.2=√2*1.19", "", Correct},
		{model.Numeric, "uy.2=0.00168", powerOfTen, Wrong},
		{model.Numeric, "uy.2=0.00168 m", "", Correct},
	} {
		ex, answers := ask(t, twoBar, c.pair)
		if ex.Boxes[0].Form = c.form; ex.Boxes[0].Unit.Dim == units.Length {
			ex.Boxes[0].Unit = units.Must("mm")
		}
		if r := Mark(ex, answers, Rules{})[0]; r.Verdict != c.verdict || r.Diagnosis != c.diagnosis {
			t.Errorf("%s %s: got %s %q", c.form, c.pair, r.Verdict, r.Diagnosis)
		}
	}
}

func TestErrorsAreCarriedAcrossMethods(t *testing.T) {
	m := engine.Asking(open(t, twoBar), "stiffness", []string{"N.1"}, []string{"Rx.1"}, []string{"sigma.1"})
	m.Questions[0].Method = "joints"
	ex, err := engine.New(m)
	if err != nil {
		t.Fatal(err)
	}
	var got []Verdict
	for _, r := range Mark(ex, []string{"40", "-28.3", "100"}, Rules{}) {
		got = append(got, r.Verdict)
	}
	if want := []Verdict{Wrong, Carried, Carried}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestReading(t *testing.T) {
	for pair, want := range map[string]string{
		"uy.2=1,68":                  "1.68 m",
		"uy.2=1":                     "1 m",
		"uy.2=-1":                    "-1 m",
		"uy.2=1,68.10^-3 mm":         "1.68e-3 mm",
		"sigma.1=P/√2A":              "P/(sqrt(2)*A)",
		"N.1=2/3P":                   "2/3*P",
		"N.1=3 t (C)":                "-3 tf",
		"Kr=EA/L [1 0; 0 1]":         "E*A/L*[1, 0; 0, 1]",
		"Kr=[1 0; 0 1] kN/mm":        "[1, 0; 0, 1] kN/mm",
		"Kr=10^3 [1 0; 0 1] kN/mm":   "10^3*[1, 0; 0, 1] kN/mm",
		"Fr=(0, 50)":                 "[0; 50] N",
		`uy.2=\frac{PL}{EA\cos 45°}`: "P*L/(E*A*cos(45 deg))",
		"uy.2=":                      "",
	} {
		ex, answers := ask(t, twoBar, pair)
		if r, err := Read(ex.Boxes[0], answers[0], lang.French); err != nil || r.Text != want {
			t.Errorf("%s: got %q, %v; want %q", pair, r.Text, err, want)
		}
	}
	ex, _ := ask(t, twoBar, "uy.2=")
	if r, _ := Read(ex.Boxes[0], "PL/EA", lang.English); len(r.Values) != 1 || math.Abs(r.Values[0]-1/840.0) > 1e-15 {
		t.Errorf("PL/EA has the values %v", r.Values)
	}
}

func TestRightFor(t *testing.T) {
	heavier := *open(t, twoBar)
	heavier.Params = slices.Clone(heavier.Params)
	heavier.Params[slices.IndexFunc(heavier.Params, func(p model.Param) bool { return p.Name == "P" })].Value = 70e3
	other, err := Ask(&heavier, []string{"N.1"})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{"49.5 kN": true, "35.4 kN": false, "P/√2": true, "49.5 kN/m": false, "": false, "(": false} {
		ex, answers := ask(t, twoBar, "N.1="+text)
		if got := Mark(ex, answers, Rules{})[0].RightFor(other.Boxes[0], Rules{}); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestKeyAndMistakes(t *testing.T) {
	ex, _ := ask(t, twoBar, "uy.2=")
	box := ex.Boxes[0]
	box.Unit = units.Must("mm")
	if got := Key(box); got != "1.68359 mm" {
		t.Errorf("the key is %q", got)
	}
	var got []string
	for _, m := range Mistakes(box, Rules{}) {
		got = append(got, m.Diagnosis+": "+m.Text)
	}
	for _, want := range []string{"length: 1.19048 mm", "sign: -1.68359 mm", "power-of-ten: 1683.59 mm"} {
		if !slices.Contains(got, want) {
			t.Errorf("%q is not among %q", want, got)
		}
	}
}

func TestDiagnosesAreWorded(t *testing.T) {
	for _, d := range Diagnoses() {
		for _, m := range []lang.Msg{Describe(d), Advice(d)} {
			if m.In(lang.English) == m.Key || m.In(lang.French) == m.Key {
				t.Errorf("%s is not in both catalogues", m.Key)
			}
		}
	}
}

// Two parameters that moved alike at every point could be swapped in a formula unseen.
func TestPointsTellParametersApart(t *testing.T) {
	factors := newFactors(make([]model.Param, 20))[:pointCount]
	for i := range factors[0] {
		for j := range i {
			if !slices.ContainsFunc(factors, func(f []float64) bool { return math.Abs(f[i]/f[j]-1) > 0.1 }) {
				t.Errorf("parameters %d and %d move alike", i, j)
			}
		}
	}
}

func TestLongAnswersAreRefused(t *testing.T) {
	for _, quantity := range []string{"uy.2", "Kr"} {
		for _, piece := range []string{"(", "[", "{", `\frac`, "√", "P^", "1=", "1;", "P/2", "(1 1)", "L", "mN ", "[P 1;1 P]+", `\frac{P}{`} {
			for _, count := range []int{600, 100000} {
				ex, answers := ask(t, twoBar, quantity+"="+strings.Repeat(piece, count))
				if r := Mark(ex, answers, Rules{})[0]; r.Score != 0 || tripped(r) || count > 600 && r.Verdict != Unreadable {
					t.Errorf("%d of %q in %s: %s", count, piece, quantity, r.Verdict)
				}
			}
		}
	}
}

// FuzzMark checks that any text gets a sound result, whose reading can be typeset.
func FuzzMark(f *testing.F) {
	for i, s := range spellings(f) {
		if i%8 == 0 {
			f.Add(s.text, i%16 == 0)
		}
	}
	truss, _ := ask(f, twoBar, "Kr=", "Fr=", "uy.2=", "N.1=", "theta.1=", "nfree=")
	checked, _ := ask(f, "triangle", "N.AB=", "critical=")
	span, _ := ask(f, "span", "Fr=", "Ry.1=")
	f.Fuzz(func(t *testing.T, text string, french bool) {
		l := lang.English
		if french {
			l = lang.French
		}
		for _, ex := range []*engine.Exercise{truss, checked, span} {
			for _, r := range Mark(ex, slices.Repeat([]string{text}, len(ex.Boxes)), Rules{Language: l}) {
				read := r.Verdict != Blank && r.Verdict != Unreadable
				if !(r.Score >= 0 && r.Score <= 1) || read != (r.Reading.Text != "") || !read && r.Score != 0 || !finite(r.Reading.Values) {
					t.Fatalf("%q gives %+v", text, r)
				}
				if tripped(r) {
					t.Fatalf("%q: %s", text, r.Remark)
				}
				if shown := typeset.Unicode(r.Reading.Math, l); read == (shown == "") {
					t.Fatalf("%q is shown as %q", text, shown)
				}
			}
		}
	})
}
