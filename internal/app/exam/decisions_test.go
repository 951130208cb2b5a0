package exam

import (
	"os"
	"testing"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/render/page"
)

// sketchExam is out of 6: 1.1a is marked by hand, 1.2a is a 2×2 matrix, and 1.3 has two numbers and
// room for working. Each question is worth 2.
func sketchExam(t *testing.T, students int) *Exam {
	text := "format = 1\ntitle = \"Sample\"\n" + onPaper + "\nexercises = [{ family = \"sketch.toml\" }]\n"
	return issue(t, must(Parse("exam.toml", []byte(text), func(family string) (string, []byte, error) {
		src, err := os.ReadFile("testdata/" + family)
		return family, src, err
	}))(t), students)
}

func decide(t *testing.T, e *Exam, decisions ...Decision) error {
	return e.Edit(t.Context(), func(ed *Editor) error { return ed.Decide(t.Context(), decisions...) })
}

func TestDecisionsMakeTheMark(t *testing.T) {
	e := sketchExam(t, 1)
	typed := map[string]string{"1.3a": keyOf(t, e)["001"]["1.3a"], "1.3b": "1e6"}
	for i, step := range []struct {
		d       Decision
		score   float64
		pending int
	}{
		{Decision{Box: "1.2a", Right: []bool{true, true, true, true}}, 3, 2}, // the sketch and the working wait
		{Decision{Box: "1.2a", Right: []bool{true, false, true, true}}, 2.5, 2},
		{Decision{Box: "1.1a", Share: new(0.75), Steps: []bool{true, false}}, 4, 1},
		{Decision{Box: "1.3 work", Share: new(0.25)}, 4, 0}, // less than the right number has earned
		{Decision{Box: "1.3 work", Share: new(0.75)}, 4.5, 0},
		{Decision{Box: "1.3b", Right: []bool{true}}, 4.5, 0}, // another answer was typed since
		{Decision{Box: "1.3b", Right: []bool{true}, Typed: "1e6"}, 5, 0},
		{Decision{Box: "1.1a"}, 3.5, 1},
	} {
		step.d.Student = "001"
		check(t, decide(t, e, step.d))
		marks, document, err := e.MarkOne(e.Students[0], typed, "")
		check(t, err)
		if marks.Score != step.score || marks.Pending() != step.pending {
			t.Errorf("step %d: %v with %d pending, want %v with %d\n%s", i, marks.Score, marks.Pending(), step.score, step.pending, page.Text(document.Blocks, "", 0))
		}
	}
}

func TestBadDecisionsChangeNothing(t *testing.T) {
	e := sketchExam(t, 1)
	before := contents(t, e.Dir)
	good := Decision{Student: "001", Box: "1.3a", Answer: new("1")}
	for key, d := range map[string][]Decision{
		"adjust.unknown_student": {{Student: "002", Box: "1.3a", Answer: new("1")}},
		"adjust.not_a_box":       {{Student: "001", Box: "1.2 work", Share: new(1.0)}},
		"hand.bad_decision": {
			{Student: "001", Box: "1.2a", Right: []bool{true}}, {Student: "001", Box: "1.2a", Share: new(1.0)},
			{Student: "001", Box: "1.1a", Share: new(1.5)}, {Student: "001", Box: "1.1a", Answer: new("2")},
		},
	} {
		for _, bad := range d {
			wantKey(t, decide(t, e, good, bad), key)
		}
	}
	wantContents(t, e.Dir, before)
	for text, key := range map[string]string{`{"format": 2}`: "exam.newer_format", `{"format": 1, "students": [{}]}`: "hand.review_damaged", "{": "hand.review_damaged"} {
		check(t, os.WriteFile(e.path(ReviewFile), []byte(text), 0o666))
		_, err := e.Mark(t.Context(), Input{}, "")
		wantKey(t, err, key)
		wantKey(t, decide(t, e, good), key)
	}
}

// The folder testdata/paper-format-2 must never be changed. The first student has 1.5 for the sketch,
// three entries of the matrix and 1.5 for working. The second is absent. The third wrote on a spare
// paper, under whose name their marks are filed, and has all but one number.
func TestAFrozenPaperExamGivesTheSameMarks(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/paper-format-2")))
	e := must(Open(dir))(t)
	in, _, err := e.PeekGraded()
	check(t, err)
	results := must(e.Grade(t.Context(), in, quick))(t)
	wantScores(t, results, 4.5, -1, 5)
	if printed := must(layout.Load(dir))(t); results.Changes != nil || len(printed.Students["003"]) != 5 {
		t.Errorf("changes %v, boxes %v", results.Changes, printed.Students["003"])
	}
}
