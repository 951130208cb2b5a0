package marking

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// issued returns the variant of a blueprint in testdata/papers that has the given "name=value" pairs.
func issued(t *testing.T, blueprint, pairs string) *engine.Exercise {
	t.Helper()
	src, err := os.ReadFile("testdata/papers/" + blueprint + ".toml")
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]float64{}
	for pair := range strings.FieldsSeq(pairs) {
		name, value, _ := strings.Cut(pair, "=")
		if values[name], err = strconv.ParseFloat(value, 64); err != nil {
			t.Fatal(err)
		}
	}
	v, err := new(variant.Restorer).Restore(blueprint, variant.Stored{Blueprint: string(src), Values: values})
	if err != nil {
		t.Fatal(err)
	}
	return v.Exercise
}

// Each paper of papers.tsv was worked with one mistake, which must cost "one" box, or is
// nonsense, of which "none" may be carried. They are model-labelled. The last column, if there is one,
// is what the student must be told.
func TestPapers(t *testing.T) {
	for _, line := range lines(t, "testdata/papers.tsv")[1:] {
		f := strings.Split(line, "\t")
		ex, expect, story := issued(t, f[0], f[1]), f[3], f[4]
		byLabel := map[string]string{}
		for pair := range strings.SplitSeq(f[5], " | ") {
			label, text, _ := strings.Cut(pair, "=")
			byLabel[label] = text
		}
		answers := make([]string, len(ex.Boxes))
		for i, b := range ex.Boxes {
			answers[i] = byLabel[b.Label] + byLabel[b.Label+"a"]
		}
		var lost, carried int
		var report strings.Builder
		for i, r := range Mark(ex, answers, Rules{Language: lang.Language(f[2])}) {
			if r.Score < 1 && answers[i] != "" {
				lost++
			}
			if r.Verdict == Carried {
				carried++
			}
			fmt.Fprintf(&report, "\n%s %s [%s] %s", ex.Boxes[i].Label, ex.Boxes[i].Quantity.Name, Key(ex.Boxes[i]), r.Feedback)
		}
		if len(f) > 6 && !strings.Contains(report.String(), f[6]) {
			t.Errorf("%s, %s: not told %q%s", f[0], story, f[6], &report)
		}
		if expect == "one" && lost != 1 || expect == "none" && carried > 0 {
			t.Errorf("%s, %s: %d boxes lose points and %d are carried%s", f[0], story, lost, carried, &report)
		}
	}
}
