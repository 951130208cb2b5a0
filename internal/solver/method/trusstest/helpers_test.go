package trusstest

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/solver/algebra"
)

var folders = []string{"../../../../testdata/cases", "testdata"}

// source returns the text of a model, with pairs of old and new text replaced.
func source(t testing.TB, name string, edits ...string) string {
	t.Helper()
	for _, folder := range folders {
		if src, err := os.ReadFile(filepath.Join(folder, name+".toml")); err == nil {
			return strings.NewReplacer(edits...).Replace(string(src))
		}
	}
	t.Fatalf("no model %s", name)
	return ""
}

func read(t testing.TB, src string) (*spec.Family, *model.Model) {
	t.Helper()
	family, err := spec.ReadFamily("model.toml", []byte(src))
	if err != nil {
		t.Fatalf("%v\n%s", err, src)
	}
	m, err := family.Fixed(nil)
	if err != nil {
		t.Fatalf("%v\n%s", err, src)
	}
	return family, m
}

func open(t testing.TB, name string, edits ...string) *model.Model {
	t.Helper()
	_, m := read(t, source(t, name, edits...))
	return m
}

func run(t testing.TB, m *model.Model, method string, asked ...string) *steps.Values {
	t.Helper()
	v, err := engine.Run(m, method, asked)
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	return v
}

// trussMethods returns those that apply to m.
func trussMethods(m *model.Model) []string {
	if m.Kind == model.Beam || m.Kind == model.Frame {
		return nil
	}
	return slices.DeleteFunc(engine.Methods(m), func(name string) bool { return name == "stiffness" || name == "oscillator" })
}

// near compares a quantity's value with what it should be, given the size of its kind.
func near(got, want, scale float64) bool { return math.Abs(got-want) <= 1e-7*(math.Abs(want)+scale) }

// expect checks a quantity against a formula of the parameters.
func expect(t *testing.T, v *steps.Values, name, formula string) {
	t.Helper()
	n, err := algebra.Parse(formula, func(name string) bool { return !math.IsNaN(v.Model.Value(name)) })
	if err != nil {
		t.Fatal(err)
	}
	if got, want := v.Value(v.Graph.Get(name)), v.Model.Eval(n); !near(got, want, 0) {
		t.Errorf("%s = %g, want %s = %g", name, got, formula, want)
	}
}

// checkAgainstFloats holds a graph to the floating-point path, and each other route to its result.
func checkAgainstFloats(t *testing.T, v *steps.Values) {
	t.Helper()
	reference, err := crosscheck.Solve(v.Model)
	if err != nil {
		t.Fatal(err)
	}
	prefixes := []string{"N", "sigma", "Rx", "Ry", "Rn", "degree", "U", "L", "c", "s"}
	if !v.Graph.Method.EquilibriumOnly {
		prefixes = append(prefixes, "ux", "uy", "ut")
	}
	for _, name := range reference.Names() {
		if prefix, _, _ := strings.Cut(name, "."); !slices.Contains(prefixes, prefix) {
			continue
		}
		want, _ := reference.Get(name)
		if q := v.Graph.Get(name); q == nil {
			t.Errorf("%s does not yield %s", v.Graph.Method, name)
		} else if !near(v.Value(q), want[0], v.Scale(q, 0)) {
			t.Errorf("%s: %s = %g, want %g", v.Graph.Method, name, v.Value(q), want[0])
		}
	}
	for _, q := range v.Graph.Quantities {
		for _, route := range q.Also {
			// A route may divide by zero for some variants; it then carries nothing.
			if got := v.Eval(route[0]); (v.Model == v.Graph.Model || !math.IsNaN(got) && !math.IsInf(got, 0)) && !near(got, v.Value(q), v.Scale(q, 0)) {
				t.Errorf("%s: %s = %g by the route %s, want %g", v.Graph.Method, q.Name, got, route[0], v.Value(q))
			}
		}
	}
}

// unworded matches a catalogue key, an argument or a hidden name that has reached the reader.
var unworded = regexp.MustCompile(`(statics|energy|strength|quantity)\.[a-z]|%[0-9!]|#|\bNaN\b`)

// written returns the text of some items, with no figures.
func written(items []steps.Item, l lang.Language) string {
	var b strings.Builder
	for _, item := range items {
		switch item := item.(type) {
		case steps.Text:
			b.WriteString(item.In(l))
		case steps.Equation:
			b.WriteString(string(item.Math) + " " + item.Note.In(l))
		case steps.Figure:
			b.WriteString(item.Caption.In(l))
		case steps.Table:
			for _, row := range append(item.Rows, item.Head, item.Foot) {
				b.WriteString(lang.M("quantity.own", lang.List(row)).In(l) + "\n")
			}
		}
		b.WriteString("\n")
	}
	return b.String()
}

// checkWording writes out every step in both languages.
func checkWording(t *testing.T, v *steps.Values) {
	t.Helper()
	for _, s := range v.Graph.Steps {
		items := s.Items(v)
		for _, l := range []lang.Language{lang.English, lang.French} {
			if text := s.Title.In(l) + "\n" + written(items, l); unworded.MatchString(text) || len(items) == 0 && !s.Optional {
				t.Errorf("%s: a step is not worded:\n%s", v.Graph.Method, text)
			}
		}
	}
}

// correction returns the headings of the correction of one question, and its text.
func correction(t *testing.T, m *model.Model, method string, asked ...string) (titles []string, text string) {
	t.Helper()
	ex, err := engine.New(engine.Asking(m, method, asked))
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range ex.Correction()[0].Steps {
		titles, text = append(titles, w.Title.In(lang.English)), text+written(w.Items(), lang.English)
	}
	return titles, text
}
