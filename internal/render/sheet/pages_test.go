package sheet

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

func TestChoicesAreTickedOnPaper(t *testing.T) {
	e := Exercise{Exercise: solvedFrom(t, "statics/strength-check"), Number: 1}
	places, _ := (&Paper{Language: lang.English, Exercises: []Exercise{e}}).ScannedSheet().Places()
	// The truss has six bars, and its criterion is met or not.
	for label, squares := range map[string]int{"1.2a": 6, "1.3b": 2} {
		p := places[slices.IndexFunc(places, func(p page.Place) bool { return p.Label == label })]
		if len(p.Clear) != squares {
			t.Errorf("box %s has %d squares, not %d", label, len(p.Clear), squares)
		}
		for _, r := range p.Clear {
			if f := p.Frame; r[0] < f[0] || r[1] < f[1] || r[0]+r[2] > f[0]+f[2] || r[1]+r[3] > f[1]+f[3] {
				t.Errorf("the square %v of box %s is outside its frame %v", r, label, f)
			}
		}
	}
	if paper, screen := textOf(e.Questions(lang.English)), textOf(e.Question(2, lang.English)); !strings.Contains(paper, "Tick one") || strings.Contains(screen, "Tick") {
		t.Errorf("on paper:\n%s\non screen:\n%s", paper, screen)
	}
}

func TestEachDiagramKeepsItsBoxes(t *testing.T) {
	e := exerciseOf(t, `format = 1
kind = "beam"
params = { P = "5 kN", L = "2 m" }
nodes = { A = [0, 0], B = ["L", 0], C = ["3*L", 0] }
elements = { AB = ["A", "B"], BC = ["B", "C"] }
supports = { A = "pin", C = "roller" }
loads = [{ node = "B", fy = "-P" }]
questions = [{ ask = ["Ry.A", "diagram.V", "diagram.M"] }]`)
	var kept []string
	for _, block := range e.Questions(lang.English)[0].(page.Together) {
		if together, ok := block.(page.Together); ok {
			_ = together[0].(page.Figure)
			var letters []string
			for _, a := range together[1].(page.Answers) {
				letters = append(letters, string(a.Name[:1]))
			}
			kept = append(kept, slices.Compact(letters)...)
		}
	}
	if !slices.Equal(kept, []string{"V", "M"}) {
		t.Errorf("frames and boxes: %q", kept)
	}
}
