package export

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

// A span of 10 m under 2 kN/m: V = 10 - 2x and M = 10x - x², whose peak is 25 kN·m.
const span = `format = 1
title = "Span"
kind = "beam"
nodes = { A = [0, 0], B = ["L", 0] }
elements = { AB = ["A", "B"] }
supports = { A = "pin", B = "roller" }
loads = [{ element = "AB", qy = "-q" }]
params = { L = "10 m", q = "2 kN/m", EI = "5000 kN*m^2" }
questions = [
  { mark = "hand", text = "Sketch the free body.", points = 3, rubric = [{ text = "Both reactions", points = 3 }] },
  { ask = ["M(x).AB"], points = 2 },
  { ask = ["diagram.M"], points = 3 },
]
`

func TestFunctionsAreAskedByTheirValues(t *testing.T) {
	source := written(t, t.TempDir(), "span.toml", span)
	_, r := exported(t, "moodle", source, Order{}, Options{})
	_, questions := readMoodle(t, r.Files[0].Content)
	q := questions[0]
	if text := shown(q.Text.Text); !strings.Contains(text, " = 3 ") || !strings.Contains(text, " = 8 ") {
		t.Errorf("the places are not given: %s", text)
	}
	for i, value := range []string{"21", "16"} {
		if q.fields[i].mark(value).score != 1 || q.fields[i].mark(value+".3").score != 0 || q.fields[i].weight != 1 {
			t.Errorf("field %d: %+v", i, q.fields[i])
		}
	}
	if !strings.Contains(q.Text.Text, "drawn on the stretched side") || !slices.ContainsFunc(q.fields[2:], func(f clozeField) bool { return f.mark("25").score == 1 }) {
		t.Errorf("the diagram lacks its frame or its peak: %+v", q.fields[2:])
	}
	wantNotes(t, r.Notes, "box 2 (M(x).AB) asks for values")

	_, r = exported(t, "qti", source, Order{}, Options{Boxes: []string{"2"}})
	if item := readQTI(t, r.Files[0].Content).Pools[0].Items[0]; !item.scores("16") || item.scores("21") || !strings.Contains(shown(item.Stem), " = 8 ") {
		t.Errorf("got %+v", item)
	}

	_, r = exported(t, "moodle", written(t, t.TempDir(), "span.toml", strings.Replace(span, `"2 kN/m"`, `{ unit = "kN/m" }`, 1)), Order{}, Options{})
	wantNotes(t, r.Notes, "left out: box 2 (M(x).AB.1)", "nothing is marked automatically")
}

func TestHandMarkedQuestionsAreEssays(t *testing.T) {
	source := written(t, t.TempDir(), "span.toml", span)
	_, r := exported(t, "moodle", source, Order{}, Options{Only: Sheets})
	categories, questions := readMoodle(t, r.Files[0].Content)
	essay := questions[1]
	if len(categories) != 2 || strings.HasPrefix(categories[1], categories[0]) || essay.Type != "essay" || essay.Mark != 3 ||
		!strings.Contains(essay.Text.Text, "Sketch the free body.") || !strings.Contains(essay.Rubric, "Both reactions") || essay.Feedback.Text != "" {
		t.Errorf("%q: %+v", categories, essay)
	}
	wantNotes(t, r.Notes, "box 1 is marked by hand", "maximum mark: 5 and 3")

	_, r = exported(t, "qti", source, Order{}, Options{})
	if pools := readQTI(t, r.Files[0].Content).Pools; len(pools) != 2 || pools[0].Points != 5 || pools[1].Points != 3 || pools[1].Items[0].Metadata[0] != "essay_question" {
		t.Errorf("got %+v", pools)
	}
}

func TestCanvasKeepsTheEndOfALongCorrection(t *testing.T) {
	text := strings.Repeat("A long question. ", 400)
	_, r := exported(t, "qti", edited(t, `ask = ["N.1"]`, `ask = ["N.1"]`+"\ntext = '"+text+"'"), Order{}, Options{Boxes: []string{"4"}})
	if text := shown(readQTI(t, r.Files[0].Content).Pools[0].Items[0].Feedback); !strings.Contains(text[len(text)-200:], "40") {
		t.Errorf("the answer is lost: %s", text)
	}
	wantNotes(t, r.Notes, "part of the correction")

	say := func(word string, times int) page.Block {
		return page.Paragraph{Text: lang.Plain(strings.Repeat(word, times))}
	}
	w, cut := (&job{Set: &Set{}}).feedback([]page.Block{
		say("heading ", 1), say("first ", 400), say("second ", 400), say("third ", 100), page.Panel{say("answer ", 1)}, say("remark ", 1),
	})
	if words := slices.Compact(strings.Fields(shown(w.String()))); !cut || !strings.HasSuffix(strings.Join(words, " "), "correction. second third answer") {
		t.Errorf("kept %q", words)
	}
}
