package sheet

import (
	"cmp"
	"flag"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

var rewrite = flag.Bool("rewrite", false, "rewrite the sheets in testdata")

func solvedFrom(t *testing.T, path string) *engine.Exercise {
	t.Helper()
	name, src, err := banks.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	family, err := spec.ReadFamily(name, src)
	if err != nil {
		t.Fatal(err)
	}
	ex, err := variant.SolveFixed(family)
	if err != nil {
		t.Fatal(err)
	}
	return ex
}

func samplePaper(t *testing.T, l lang.Language) *Paper {
	p := &Paper{
		Language: l, Institution: "Sample school", Title: lang.Plain("Sample exam"), Date: "2027-06-12", Duration: "90 min",
		Student: Student{ID: "007", Name: "Sample Student"}, Version: "B", Code: "ABCD-EFGH", Tolerance: 0.005,
	}
	for i, name := range []string{"springs", "roller", "everything", "oscillator"} {
		p.Exercises = append(p.Exercises, Exercise{Exercise: solvedFrom(t, "testdata/"+name+".toml"), Number: i + 1, Worth: 7})
	}
	return p
}

func TestWordingOfASheet(t *testing.T) {
	for _, l := range []lang.Language{lang.English, lang.French} {
		got, path := page.Text(samplePaper(t, l).Sheet().Blocks, l, 100), filepath.Join("testdata", "sheet."+string(l)+".txt")
		if *rewrite {
			if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || got != string(want) {
			t.Errorf("the sheet differs from %s (%v); if that is meant, run go test -rewrite\n%s", path, err, got)
		}
	}
}

func leadingNumber(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(strings.Fields(text + " 0")[0], 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// The margin is read as a teacher would read it: "0.5 pt", "a) 0.5", or "b–d)" over "3 × 0.5". Each box
// must come to what it is worth when the exam is graded, and the questions to the exercise.
func TestMarksAddUp(t *testing.T) {
	entry := regexp.MustCompile(`(?:([a-z])(?:–([a-z]))?\)\s)?(?:\d+ × )?([\d.]+)`)
	for _, e := range samplePaper(t, lang.English).Exercises {
		for _, e.Worth = range []float64{1, 6.67, 7, 20} {
			var total float64
			var question string
			earned := map[string]float64{}
			for _, b := range e.Correction(lang.English) {
				switch b := b.(type) {
				case page.Item:
					question, total = b.Label, total+leadingNumber(t, b.Aside.String())
				case page.Marked:
					for _, m := range entry.FindAllStringSubmatch(b.Mark, -1) {
						first := cmp.Or(m[1], "a")
						for letter := first[0]; letter <= cmp.Or(m[2], first)[0]; letter++ {
							earned[question+string(letter)] += leadingNumber(t, m[3])
						}
					}
				}
			}
			for _, b := range e.Boxes {
				if got, want := earned[e.Label(b)], b.Points/e.Points()*e.Worth; math.Abs(got-want) > 0.0051 {
					t.Errorf("out of %v: the margin gives box %s %v, and it is worth %v", e.Worth, e.Label(b), got, want)
				}
			}
			if math.Abs(total-e.Worth) > 1e-9 {
				t.Errorf("exercise %d: the questions make %v of %v", e.Number, total, e.Worth)
			}
		}
	}
}

func TestQuestionsEndWithTheirAnswers(t *testing.T) {
	// Node 2 is held by k1 = 200 and by k2 + k3 = 250 in series with k4 = 200, which makes
	// 200 + 1000/9 kN/m; under 10 kN it moves by 32.14 mm.
	e := Exercise{Exercise: solvedFrom(t, "testdata/springs.toml"), Number: 3}
	blocks := e.Correction(lang.French)
	got := page.Text(blocks, lang.French, 200)
	if !regexp.MustCompile(`3\.2a +u₂ = 32,14 mm\n.*3\.2b`).MatchString(got) {
		t.Error(got)
	}
}

func TestUnmarkedExerciseShowsNoPoints(t *testing.T) {
	p := Paper{Exercises: []Exercise{{Exercise: solvedFrom(t, "testdata/springs.toml"), Unmarked: true}}}
	d := p.Correction()
	if text := page.Text(d.Blocks, lang.English, 80); d.Margin || regexp.MustCompile(`\d (pt|point)`).MatchString(text) || !strings.Contains(text, "┃ 2a") {
		t.Error(text)
	}
}

func TestTeachersTextKeepsWhatTheFigureCannotShow(t *testing.T) {
	m := *solvedFrom(t, "testdata/everything.toml").Model
	m.Text = lang.Text{En: "My own words."}
	text := page.Text(Statement(&m, lang.English), lang.English, 1000)
	for phrase, want := range map[string]bool{
		"My own words.": true, "2I for element": true, "The temperature of": true, "The support of node": true, "at node 2": true,
		"The plane frame": false,
	} {
		if strings.Contains(text, phrase) != want {
			t.Errorf("%q: want %v in\n%s", phrase, want, text)
		}
	}
}

func TestGeometry(t *testing.T) {
	got := strings.Join(strings.Fields(page.Text(Geometry(solvedFrom(t, "testdata/everything.toml").Model, lang.English), lang.English, 80)), " ")
	if !strings.Contains(got, "3 L 7L/4 4 2L L") || !strings.HasSuffix(got, "4 4 5 5 2 4") {
		t.Error(got)
	}
}

// A message that is missing shows as its key, and a command that typeset lacks as its source.
func TestEveryFamilyPrintsCleanly(t *testing.T) {
	stray := regexp.MustCompile(`\b[a-z]{3,}\.[a-zA-Z_]{3,}\b|\\[a-zA-Z]+|%[1-9!]|\x{fffd}|NaN`)
	families, err := filepath.Glob("../../../banks/*/*.toml")
	if err != nil || len(families) == 0 {
		t.Fatal("no families", err)
	}
	for _, path := range families {
		if src, _ := os.ReadFile(path); spec.IsExam(src) {
			continue
		}
		exercises := []Exercise{{Exercise: solvedFrom(t, path), Number: 1}}
		for _, l := range []lang.Language{lang.English, lang.French} {
			p := Paper{Language: l, Exercises: exercises}
			for _, d := range []*page.Document{p.Sheet(), p.Correction()} {
				if found := stray.FindAllString(page.Text(d.Blocks, l, 80), 3); found != nil {
					t.Errorf("%s in %s: %q", path, l, found)
				}
				if _, err := d.PDF(); err != nil {
					t.Errorf("%s in %s: %v", path, l, err)
				}
			}
		}
	}
}

func TestWordingKeepsToWhatAQuestionNeeds(t *testing.T) {
	for id, phrases := range map[string]map[string]bool{
		"statics/ritter-bridge": {"Find the reactions": true, "By the method of sections, find the axial forces": true, "modulus": false},
		"statics/sizing":        {"cross-sectional area": true},
		"energy/castigliano":    {"Find the axial forces": true, "theorem, find the vertical displacement": true, "modulus": true},
		"springs/settlement":    {"terms from the support movements": true},
		"springs/chain":         {"support movements": false},
		"frames/one-joint":      {"differ in dimension": true},
		"truss/assembly":        {"differ in dimension": false},
	} {
		p := Paper{Language: lang.English, Exercises: []Exercise{{Exercise: solvedFrom(t, id)}}}
		text := page.Text(p.Sheet().Blocks, lang.English, 1000)
		for phrase, want := range phrases {
			if strings.Contains(text, phrase) != want {
				t.Errorf("%q: want %v in\n%s", phrase, want, text)
			}
		}
	}
}
