package site

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/grader/marking"
)

const overlaid = "Dashed: the right diagram"

func spanSite(t *testing.T) *site {
	s := newSite(t, Options{})
	s.put("span.toml", string(must(os.ReadFile("testdata/span.toml"))))
	return s
}

func TestADiagramIsDrawnFromItsValues(t *testing.T) {
	u := spanSite(t).visitor()
	path := u.get("/new/own/span").is(200).has("data-diagrams", "stretched side").lacks(overlaid).Request.URL.Path
	drawn := func(fields ...string) string {
		var reply map[string]string
		check(t, json.Unmarshal([]byte(u.post(path+"/read", append(fields, "draw", "1a")...).is(200).lacks(overlaid).text), &reply))
		return reply["draw"]
	}
	blank := drawn()
	right, wrong := drawn("a.1a", "0", "a.1b", "63", "a.1c", "70", "a.1d", "0"), drawn("a.1a", "0", "a.1b", "-63", "a.1c", "-70", "a.1d", "0")
	if !strings.Contains(blank, "<svg") || right == blank || wrong == right || drawn("a.1b", "<b>") != blank {
		t.Error("the drawing does not follow the values")
	}
	u.post(path, "a.1a", "0", "a.1b", "63").lacks(overlaid)
	u.post(path, "a.1a", "0", "a.1b", "63", "a.1c", "75", "a.1d", "0").has(overlaid)
}

// The shear force at F is 51 - 20 - 12 × 4 = -17 kN as dM/dx.
func TestAnExamSetsItsConvention(t *testing.T) {
	const file = "format = 1\ntitle = \"Beams\"\n%s\n[[exercises]]\nfamily = \"span.toml\"\n"
	s := spanSite(t)
	for name, c := range map[string]struct{ convention, key string }{
		"plain":  {"", "-17 kN"},
		"turned": {`convention = { shear = "counter-clockwise", moment = "compression" }`, "17 kN"},
	} {
		s.generate(name, strings.Replace(file, "%s", c.convention, 1), sampleClass[:1])
		e := must(exam.Open(s.exam.Dir))
		boxes := must(e.Paper(e.Students[0])).Boxes
		last := boxes[len(boxes)-1].Box
		if got := marking.Key(last); got != c.key || last.Values.Model.Convention.MomentOnCompression != (c.convention != "") {
			t.Errorf("%s: V@F is %s, under %+v", name, got, last.Values.Model.Convention)
		}
	}
}

func TestADiagramFollowsTheKeyboard(t *testing.T) {
	b := &browser{spanSite(t), chromium(t)}
	b.open("/new/own/span")
	b.until(`document.querySelector("[data-diagrams] svg")`)
	must(b.eval(`window.blank = document.querySelector("[data-diagrams]").innerHTML`))
	for label, text := range map[string]string{"1a": "0", "1b": "40", "1c": "55", "1d": "-20"} {
		b.focus(`[name="a.` + label + `"]`)
		b.press(text)
	}
	b.until(`document.querySelector("[data-diagrams]").innerHTML.length > window.blank.length + 500`)
	b.look("diagram-typed")
	b.click("#q1 [data-enter]")
	b.sees("[data-diagrams]", overlaid)
	b.look("diagram-marked")
}
