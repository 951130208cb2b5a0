package banks_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
)

// printed returns the statement and the questions of a few variants, in Go's default format.
func printed(t *testing.T, id string) string {
	entry, _ := banks.Get(id)
	f, err := variant.ReadFamily(id, entry.Source)
	if err != nil {
		t.Fatal(err)
	}
	g, err := variant.NewGenerator(f, 0)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	_, err = g.Sample("wording", 4, func(v *variant.Variant) error {
		fmt.Fprint(&text, sheet.Statement(v.Exercise.Model, lang.English), sheet.Exercise{Exercise: v.Exercise}.Questions(lang.English))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestQuestionsOnBeamsSayWhatIsMeant(t *testing.T) {
	for _, c := range []struct{ id, want, unwanted string }{
		// V is level from the force to the hinge B, and slopes from there to C.
		{"diagrams/gerber", "in AB and B", "in AB and C"},
		{"indeterminate/settlement", "By the force method", "Menabrea"},
		{"deflection/cantilever", "elastic line, find the deflection", "elastic line, find the bending"},
		{"indeterminate/three-moment", "at point B", "Point B is on"},
	} {
		text := printed(t, c.id)
		if !strings.Contains(text, c.want) || strings.Contains(text, c.unwanted) {
			t.Errorf("%s must say %q, and not %q", c.id, c.want, c.unwanted)
		}
	}
}
