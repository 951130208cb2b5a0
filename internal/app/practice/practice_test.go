package practice

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/templates/spec"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestSuggestions(t *testing.T) {
	family := func(id, topic string, level int) *Family {
		return &Family{ID: id, Heading: spec.Heading{Tags: spec.Tags{Topic: topic, Level: level}}}
	}
	c := Catalogue(nil).With(family("d", "dynamics", 1), family("a hard", "truss", 2), family("easy", "truss", 1))
	won, lost := func(id string) Attempt { return Attempt{Family: id, Score: 0.8} }, func(id string) Attempt { return Attempt{Family: id, Score: 0.7} }
	for _, step := range []struct {
		progress  Progress
		next, why string
	}{
		{nil, "easy", "start"},
		{Progress{won("gone")}, "easy", "start"},
		{Progress{lost("d")}, "d", "again"},
		{Progress{lost("easy"), lost("easy"), lost("easy")}, "a hard", "topic"},
		{Progress{lost("easy"), won("easy")}, "a hard", "topic"},
		{Progress{won("easy"), won("a hard")}, "d", "other"},
		{Progress{won("easy"), won("a hard"), won("d"), won("easy")}, "a hard", "revise"},
	} {
		if f, why := step.progress.Suggest(c); f.ID != step.next || why.Key != "practice.why_"+step.why {
			t.Errorf("after %v: %s (%s), want %s (%s)", step.progress, f.ID, why.Key, step.next, step.why)
		}
	}
}

func TestOnlyUnaidedWorkCounts(t *testing.T) {
	d := must(must(Bank()).Get("truss/two-bar").Draw("1"))
	score := func(earlier Attempt) float64 {
		a := d.Resume(earlier)
		for i, b := range d.Boxes {
			a.Answers[i] = marking.Key(b)
		}
		if _, points := d.Check(a, lang.English); points != d.Points() {
			t.Errorf("the key earns %g of %g", points, d.Points())
		}
		return a.Score
	}
	withoutFirst := (d.Points() - d.Model.Questions[0].Points) / d.Points()
	got := []float64{score(Attempt{Hints: []int{d.Steps(0) - 1}}), score(Attempt{Hints: []int{999}}), score(Attempt{Corrected: true, Score: 0.25})}
	if want := []float64{1, withoutFirst, 0.25}; !reflect.DeepEqual(got, want) {
		t.Errorf("scores are %v, want %v", got, want)
	}
}

func TestEveryTopicOfTheBankHasAName(t *testing.T) {
	for _, topic := range must(Bank()).Topics() {
		if key := "practice.topic_" + topic.Tag; topic.Name(lang.French) != lang.M(key).In(lang.French) || topic.Name(lang.French) == key {
			t.Errorf("topic %q is not in the course or in the catalogues", topic.Tag)
		}
	}
}

func TestBookletKeepsCorrectionsAtTheBack(t *testing.T) {
	document := must(Booklet(t.Context(), must(Select([]string{"truss/two-bar"})), 3, "1", lang.English))
	front, back, found := strings.Cut(page.Text(document.Blocks, lang.English, 100), "Corrections\n")
	step := must(must(Bank()).Get("truss/two-bar").Draw("1")).parts[0].Steps[0].Title.In(lang.English)
	if !found || strings.Contains(front, step) || strings.Count(back, step) < 3 || !strings.Contains(front, "Exercise 3") {
		t.Errorf("the front is\n%s\nand the back\n%s", front, back)
	}
}

func TestProgressFile(t *testing.T) {
	want := Progress{{Family: "truss/two-bar", Seed: "a", Score: 0.5, Corrected: true}, {Family: "springs/chain", Seed: "b", Score: 1}}
	path := filepath.Join(t.TempDir(), "new", "progress.json")
	for _, a := range want {
		if err := AddAttempt(path, a); err != nil {
			t.Fatal(err)
		}
	}
	for _, path := range []string{"testdata/progress-1.json", path} {
		if got := must(LoadProgress(path)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s holds %+v", path, got)
		}
	}
	for text, reason := range map[string]string{`{"format": 2, "attempts": 1}`: "newer", `[`: "not a file of progress", `{}`: "not a file of progress"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := LoadProgress(path); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestASymbolIsAnAnswerRatherThanACommand(t *testing.T) {
	for family, answered := range map[string]bool{"beams/propped": true, "truss/two-bar": false} { // only the beam has a load q
		var out strings.Builder
		drill := Terminal{In: strings.NewReader("q\n"), Out: &out, Columns: 80, Language: lang.English, Families: must(Select([]string{family})), Seed: "1", Keep: func(Attempt) {}}
		if err := drill.Run(t.Context()); err != nil || (len(drill.Progress) == 1) != answered {
			t.Errorf("%s: %v\n%s", family, err, &out)
		}
	}
}

func TestTheBanksFamiliesAreNotTakenForCopies(t *testing.T) {
	seen := map[string]string{}
	for _, f := range must(Bank()) {
		if twin := seen[f.Blueprint()]; twin != "" {
			t.Errorf("an exam on %s would withhold %s", twin, f.ID)
		}
		seen[f.Blueprint()] = f.ID
	}
}
