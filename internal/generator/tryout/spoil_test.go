package tryout

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

var spoilings = flag.Int("spoilings", 12, "how many spoiled copies of each family to try")

// spoiled returns a copy of a file in which one value is another, or is gone if that is nil.
func spoiled(v, target, other *tomlfile.Value) *tomlfile.Value {
	if v == target {
		if other == nil {
			return nil
		}
		renamed := *other
		renamed.Key = v.Key
		return &renamed
	}
	changed := *v
	changed.Items = nil
	for _, item := range v.Items {
		if item = spoiled(item, target, other); item != nil {
			changed.Items = append(changed.Items, item)
		}
	}
	return &changed
}

func allValues(v *tomlfile.Value) []*tomlfile.Value {
	values := slices.Clone(v.Items)
	for _, item := range v.Items {
		values = append(values, allValues(item)...)
	}
	return values
}

// A byte fuzzer seldom gets past the TOML parser. Here each file stays valid TOML, with one value
// dropped, or swapped for an odd one or for another of the file. It is then refused, or else it is
// solved and printed, and its key earns full marks.
func TestSpoiledFamiliesAreRefusedOrWork(t *testing.T) {
	odd, err := tomlfile.Parse("odd", []byte(`odd = [[], {}, "", 0, -1, 1e300, 1e-300, true, [[]], [1, 1], "none", "1/0", "{bar}", "90 deg", { choices = [] }, 2026-01-01]`))
	if err != nil {
		t.Fatal(err)
	}
	for i, entry := range banks.List() {
		if entry.IsExam() {
			continue
		}
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			file, _ := tomlfile.Parse(entry.ID, entry.Source)
			values, draw := allValues(file), rand.New(rand.NewPCG(uint64(i), 1))
			for range *spoilings {
				pool := [][]*tomlfile.Value{odd.Items[0].Items, values, values, {nil}}[draw.IntN(4)]
				text := tomlfile.Write(spoiled(file, values[draw.IntN(len(values))], pool[draw.IntN(len(pool))]))
				if err := use(text); err != nil {
					t.Errorf("%v\n%s", err, text)
				}
			}
		})
	}
}

func use(text string) (fault error) {
	defer func() {
		if bug := recover(); bug != nil {
			fault = fmt.Errorf("panic: %v\n%s", bug, debug.Stack())
		}
	}()
	_, _ = spec.ReadBlueprint("lock", text) // as a damaged lock file would hold it
	f, err := spec.ReadFamily("spoiled", []byte(text))
	if err != nil {
		return nil
	}
	ex, err := variant.SolveFixed(f)
	if err != nil {
		return nil
	}
	sheet.Solution(sheet.Exercise{Exercise: ex}, lang.French)
	key := make([]string, len(ex.Boxes))
	for i, box := range ex.Boxes {
		key[i] = marking.Key(box)
	}
	for i, result := range marking.Mark(ex, key, marking.Rules{}) {
		if result.Score != 1 {
			return fmt.Errorf("the key %q of %s is %s", key[i], ex.Boxes[i].Quantity.Name, result.Verdict)
		}
	}
	return nil
}
