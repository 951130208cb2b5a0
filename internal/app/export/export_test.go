package export

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"flag"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

var wholeBank = flag.Bool("bank", false, "try every family of the bank, in both languages, where a sample is usual")

const (
	bracket = "testdata/bracket.toml"
	// awkward holds what has a meaning in Cloze, XML, HTML, MathJax and LaTeX.
	awkward = `50% } ~ & ]]> <b> {1:NUMERICAL:=1} {#1} a/b \(x\) @@PLUGINFILE@@ #_^ "q"`
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func families() []string {
	if !*wholeBank {
		return []string{"truss/inclined-roller", "dynamics/harmonic-force"}
	}
	var ids []string
	for _, entry := range banks.List() {
		if !entry.IsExam() {
			ids = append(ids, entry.ID)
		}
	}
	return ids
}

func named(name string) Format {
	return Formats[slices.IndexFunc(Formats, func(f Format) bool { return f.Name == name })]
}

func exported(t *testing.T, format, source string, order Order, o Options) (*Set, *Result) {
	t.Helper()
	set, err := Open(t.Context(), source, named(format), order)
	if err != nil {
		t.Fatal(err)
	}
	result, err := named(format).Write(t.Context(), set, o)
	if err != nil {
		t.Fatal(err)
	}
	return set, result
}

func written(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// edited returns the path of the bracket with each old text replaced by the new one after it.
func edited(t *testing.T, oldNew ...string) string {
	return written(t, t.TempDir(), "bracket.toml", strings.NewReplacer(oldNew...).Replace(string(must(os.ReadFile(bracket)))))
}

// awkwardExam returns an exam of the bracket in which every text of the teacher's is awkward.
func awkwardExam(t *testing.T, more string) string {
	literal := "'" + awkward + "'"
	family := edited(t, `{ en = "Bracket", fr = "Console" }`, literal+"\ntext = '"+awkward+` $x_{1:NM:=2}<\text{5% {a}}$'`,
		"points = 1.5", "points = 1.5\ntext = "+literal)
	return written(t, filepath.Dir(family), "exam.toml", "format = 1\ntitle = "+literal+"\n"+more+"\n[[exercises]]\nfamily = 'bracket.toml'\n")
}

func issued(t *testing.T, source string, class ...table.Student) string {
	dir := filepath.Join(t.TempDir(), "issued")
	must(exam.Generate(t.Context(), must(exam.Load(source)), dir, exam.Order{Class: class, Seed: "1", Output: exam.Output{NoPDF: true}}))
	return dir
}

func wantNotes(t *testing.T, notes []lang.Msg, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !slices.ContainsFunc(notes, func(m lang.Msg) bool { return strings.Contains(m.Error(), want) }) {
			t.Errorf("no note says %q: %q", want, notes)
		}
	}
}

func TestEveryFormatIsReproducible(t *testing.T) {
	for _, f := range Formats {
		content := func(seed string) []byte {
			_, r := exported(t, f.Name, "springs/chain", Order{Count: 3, Seed: seed}, Options{})
			return r.Files[0].Content
		}
		if first := content("a"); !bytes.Equal(first, content("a")) || f.Name != "svg" && bytes.Equal(first, content("b")) {
			t.Errorf("%s does not follow from the seed", f.Name)
		}
	}
}

func TestAnInterruptedExportStops(t *testing.T) {
	set := must(Open(t.Context(), "springs/chain", named("json"), Order{Seed: "1"}))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, f := range Formats {
		if _, err := f.Write(ctx, set, Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", f.Name, err)
		}
	}
}

func TestSVGIsWellFormedAloneOrStacked(t *testing.T) {
	for _, c := range []struct {
		o     Options
		names []string
	}{{Options{Folder: true}, []string{"001.svg", "002.svg"}}, {Options{}, []string{""}}} {
		_, r := exported(t, "svg", "truss/two-bar", Order{Count: 2, Seed: "1"}, c.o)
		var names []string
		for _, f := range r.Files {
			var svg struct {
				XMLName xml.Name   `xml:"http://www.w3.org/2000/svg svg"`
				Inner   []struct{} `xml:"svg"`
			}
			if err := xml.Unmarshal(f.Content, &svg); err != nil || !c.o.Folder && len(svg.Inner) != 2 {
				t.Errorf("%q holds %d drawings: %v", f.Name, len(svg.Inner), err)
			}
			names = append(names, f.Name)
		}
		if !slices.Equal(names, c.names) {
			t.Errorf("got %q, want %q", names, c.names)
		}
	}
	if _, r := exported(t, "svg", bracket, Order{}, Options{Folder: true, Only: Corrections}); r.Files[0].Name != "001-correction-1.svg" {
		t.Errorf("got %q", r.Files[0].Name)
	}
}

func readJSON(t *testing.T, content []byte) (set setJSON) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&set); err != nil || set.Format != 1 {
		t.Fatalf("format %d: %v", set.Format, err)
	}
	return set
}

// The sample is frozen: each of its fields must keep its name and meaning.
func TestJSONKeepsItsFormat(t *testing.T) {
	_, r := exported(t, "json", bracket, Order{}, Options{})
	for _, content := range [][]byte{must(os.ReadFile("testdata/format-1.json")), r.Files[0].Content} {
		e := readJSON(t, content).Variants[0].Exercises[0]
		force := e.Questions[3].Answers[0]
		force.Mistakes, force.Value = nil, math.Round(force.Value.(float64))
		want := answerJSON{Box: "4", Quantity: "N.1", Form: "symbolic", Points: 2.5, Tolerance: 0.01, BoxUnit: "kN", Key: "-4*P/3"}
		want.Exact, want.Value, want.Unit = "-4*P/3", -40e3, "N"
		if !reflect.DeepEqual(force, want) || *e.Parameters["P"].Value != 30e3 || e.Points != 10 {
			t.Errorf("got %+v in %g points", force, e.Points)
		}
		for _, q := range e.Questions {
			sum := 0.0
			for _, s := range q.Steps {
				sum += s.Points
			}
			if math.Abs(sum-q.Points) > 1e-9 {
				t.Errorf("the steps of %q add up to %g, not %g", q.Text, sum, q.Points)
			}
		}
	}
}

func TestJSONKeysAnswerTheirModels(t *testing.T) {
	for _, id := range families() {
		_, r := exported(t, "json", id, Order{Count: 2, Seed: "1"}, Options{})
		for _, v := range readJSON(t, r.Files[0].Content).Variants {
			var keys []string
			for _, q := range v.Exercises[0].Questions {
				for _, a := range q.Answers {
					keys = append(keys, a.Key)
				}
			}
			ex := must(variant.SolveFixed(must(spec.ReadFamily(id, []byte(v.Exercises[0].Model)))))
			for i, mark := range marking.Mark(ex, keys, marking.Rules{}) {
				if mark.Verdict != marking.Correct {
					t.Errorf("%s, box %s: %s", id, ex.Boxes[i].Label, mark.Feedback)
				}
			}
		}
	}
}

func TestAFolderGivesThePapersThatWereIssued(t *testing.T) {
	source := written(t, t.TempDir(), "exam.toml", "format = 1\ntitle = 'Test'\n[[exercises]]\nfamily = 'springs/chain'\n")
	dir := issued(t, source, must(exam.Numbered(3))...)
	_, fromFolder := exported(t, "json", dir, Order{}, Options{})
	_, fromFile := exported(t, "json", source, Order{Count: 3, Seed: "1"}, Options{})
	if content := fromFolder.Files[0].Content; !bytes.Equal(content, fromFile.Files[0].Content) || len(readJSON(t, content).Variants) != 3 {
		t.Error("the folder and its exam file differ")
	}
	if _, err := Open(t.Context(), dir, named("json"), Order{Seed: "2"}); err == nil {
		t.Error("an issued exam took another seed")
	}
}
