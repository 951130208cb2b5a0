package exam

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/lang"
)

func TestSameSeedSameBytesInAnyOrder(t *testing.T) {
	generate := func(seed string, o Output, ids ...string) string {
		dir := t.TempDir()
		must(Generate(t.Context(), sample(t), dir, Order{Class: classOf(ids...), Seed: seed, Output: o}))(t)
		return dir
	}
	first := contents(t, generate("7", Output{}, "10", "9", "a"))
	want := "answers.csv answers.xlsx codes.csv corrections.pdf corrections/10.pdf corrections/9.pdf corrections/a.pdf " +
		"exam.lock.json key.csv sheets.pdf sheets/10.pdf sheets/9.pdf sheets/a.pdf"
	if got := strings.Join(slices.Sorted(maps.Keys(first)), " "); got != want {
		t.Errorf("wrote %s", got)
	}
	wantContents(t, generate("7", Output{}, "a", "9", "10"), first)

	keys := map[[32]byte]bool{first[KeyFile]: true}
	for _, seed := range []string{"8", "", ""} {
		keys[contents(t, generate(seed, quick, "10", "9", "a"))[KeyFile]] = true
	}
	if len(keys) != 4 {
		t.Error("another seed, or none, gave the same exam")
	}
}

func TestLateStudentsChangeNobody(t *testing.T) {
	pool := []string{`family = "beam.toml"`, `pool = ["beam.toml", "springs.toml"]`}
	for name, source := range map[string]*Source{"own": sample(t), "versions": sample(t, setting("versions = 3")...), "pool": sample(t, pool...)} {
		before := issue(t, source, 4)
		key := keyOf(t, before)
		typed := []byte("student,1.3a\n001,12\n")
		check(t, os.WriteFile(before.path(AnswersCSV), typed, 0o666))

		// The list has lost its leading zeros and a student, and no seed is given.
		after := must(Generate(t.Context(), source, before.Dir, Order{Class: classOf("0", "1", "2", "4", "5"), Output: quick}))(t)
		if after.Added != 2 || len(after.Students) != 6 || len(after.Notes) != 2 {
			t.Fatalf("%s: added %d of %d: %v", name, after.Added, len(after.Students), after.Notes)
		}
		later := keyOf(t, after.Exam)
		for _, s := range before.Students {
			if !reflect.DeepEqual(s, after.Find(s.ID)) || !maps.Equal(key[s.ID], later[s.ID]) {
				t.Errorf("%s: %s has changed", name, s.ID)
			}
		}
		if string(must(os.ReadFile(before.path(AnswersCSV)))(t)) != string(typed) {
			t.Errorf("%s: typed answers were overwritten", name)
		}
		_, err := before.Grade(t.Context(), Input{}, quick)
		wantKey(t, err, "exam.changed_meanwhile")
		wantScores(t, must(after.Grade(t.Context(), Input{Answers: later}, quick))(t), 20, 20, 20, 20, 20, 20)

		papers, families := map[string]int{}, map[int]int{}
		for _, s := range after.Students {
			papers[later[s.ID]["1.2a"]+later[s.ID]["2.2a"]]++
			families[after.lock.drawnFor(s)[2].Family]++
		}
		if want := map[bool][]int{true: {2, 2, 2}, false: {1, 1, 1, 1, 1, 1}}[name == "versions"]; !slices.Equal(slices.Collect(maps.Values(papers)), want) {
			t.Errorf("%s: papers are shared as %v", name, papers)
		}
		if name == "pool" && (families[0] != 3 || families[2] != 3) {
			t.Errorf("the pool is shared as %v", families)
		}
	}
}

func TestADifferentExamIsNeverSilentlyReplaced(t *testing.T) {
	e := issue(t, sample(t), 2)
	must(e.Grade(t.Context(), Input{Answers: keyOf(t, e)}, quick))(t)
	before := contents(t, e.Dir)
	again := func(source *Source, o Order) (*Issued, error) {
		o.Class, o.NoPDF = classOf("001", "002"), true
		return Generate(t.Context(), source, e.Dir, o)
	}
	other, retitled := sample(t, "beam.toml", "springs.toml"), sample(t, "Sample exam", "Resit", "total = 20", "total = 100")
	for _, c := range []struct {
		source *Source
		order  Order
		key    string
	}{
		{other, Order{Update: true}, "exam.other_exam"},
		{sample(t), Order{Seed: "2"}, "exam.other_seed"},
		{retitled, Order{}, "exam.other_settings"},
		{sample(t), Order{Output: Output{Language: lang.French}}, "exam.other_settings"},
		{sample(t), Order{}, ""},
	} {
		_, err := again(c.source, c.order)
		wantKey(t, err, c.key)
		wantContents(t, e.Dir, before)
	}

	if updated := must(again(retitled, Order{Update: true}))(t); updated.Title() != "Resit" || updated.Total != 100 || contents(t, e.Dir)[KeyFile] != before[KeyFile] {
		t.Errorf("updated to %q out of %v, or the key has changed", updated.Title(), updated.Total)
	}
	before = contents(t, e.Dir)
	replaced := must(again(other, Order{Replace: true}))(t)
	wantContents(t, e.path("replaced-1"), before)
	if _, graded, _ := replaced.PeekGraded(); graded {
		t.Error("the old marks belong to the new exam")
	}

	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, SheetsDir), 0o777))
	_, err := Generate(t.Context(), sample(t), dir, Order{Class: classOf("1")})
	wantKey(t, err, "exam.in_the_way")
}

func TestAnyIDMakesASafeFileName(t *testing.T) {
	taken, seen := map[string]bool{}, map[string]bool{}
	for _, id := range []string{"ab", "AB", "a/b", "a\\b", "a_b", "../x", "..", ".", "-rf", "CON", "nul.txt", "a:b?", "x.", "é", "e\u0301", "طالب", "😀", "😁", strings.Repeat("é", 150), strings.Repeat("é", 151)} {
		name := newFileName(id, taken)
		if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\:*?"<>|`) || strings.ContainsAny(name[:1], ".-") ||
			reservedName().MatchString(name) || len(name) > 120 || seen[strings.ToLower(name)] {
			t.Errorf("%q gives %q", id, name)
		}
		seen[strings.ToLower(name)] = true
	}
	for _, id := range []string{"007", "a.b@example.org", "Élève Un"} {
		if name := newFileName(id, taken); name != id+".pdf" {
			t.Errorf("%q gives %q", id, name)
		}
	}
}

func TestHandInCodesAndTimes(t *testing.T) {
	site := `site = { address = "https://exams.example.org/", closes = 2027-01-18T11:00:00, timezone = "Africa/Algiers", extra_time = { 2 = "1 h 15" } }`
	e := issue(t, sample(t, setting(site)...), 3)
	s := e.Students[1]
	if p := must(e.Paper(s))(t); p.Address != "https://exams.example.org/h/"+s.Code || p.Code != s.Code {
		t.Errorf("the sheet has %q and %q", p.Address, p.Code)
	}
	if e.ByCode(" "+strings.ToLower(strings.ReplaceAll(s.Code, "-", " "))) != s || e.ByCode("") != nil || e.ByCode(s.ID) != nil || e.ByCode(s.Code[:9]) != nil {
		t.Error("a code must open its paper however it is spaced, and nothing else may")
	}
	if newCode("another secret", s.ID, map[string]bool{}) == s.Code {
		t.Error("the code does not depend on the secret")
	}
	closes := time.Date(2027, 1, 18, 10, 0, 0, 0, time.UTC)
	if !e.Closes(e.Students[0]).Equal(closes) || !e.Closes(s).Equal(closes.Add(75*time.Minute)) {
		t.Errorf("closes at %v, and at %v with extra time", e.Closes(e.Students[0]), e.Closes(s))
	}
}

func TestFaultsOfAnExamFileAreLocated(t *testing.T) {
	const head = "format = 1\ntitle = 'x'\n"
	const exercise = "[[exercises]]\nfamily = 'truss/two-bar'\n"
	for text, want := range map[string]string{
		head + "totl = 20\n" + exercise:                              `x.toml:3: unknown key "totl"; did you mean "total"`,
		head + "credit.sine = '50 %'\n" + exercise:                   `x.toml:3: unknown key "sine"`,
		head + "tolerance = 0.5\n" + exercise:                        "x.toml:3: a tolerance of 50 %",
		head + "versions = 30\n" + exercise:                          "x.toml:3:",
		head + "site.address = 'example.org'\n" + exercise:           "x.toml:3:",
		head + "site.closes = 2027-01-18\n" + exercise:               "x.toml:3:",
		head + exercise + "points = -1":                              "x.toml:5:",
		head + "[[exercises]]\nfamily = 'truss/twobar'":              "truss/two-bar",
		head + "[[exercises]]\nfamily = 'testdata/beam.toml'":        "x.toml:4:",
		head + "[[exercises]]\npool = ['truss/two-bar', 'other/id']": "x.toml:3: an exercise drawn from a pool",
		head + "exercises = []":                                      "from 1 to 50 exercises",
		head + "kind = 'truss'":                                      "is a family",
		"format = 2\nnew = 1":                                        "update Gusset",
	} {
		if _, err := Parse("x.toml", []byte(text), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestFamiliesAreFoundBesideTheExam(t *testing.T) {
	source := must(Load("testdata/final.toml"))(t)
	if got := source.Families["beam.toml"].Name; got != filepath.Join("testdata", "beam.toml") {
		t.Errorf("read %s", got)
	}
}
