package editor

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/lang"
)

// The flat canvas would drop the third coordinate of a node that it changed.
func TestASpaceTrussKeepsItsNodes(t *testing.T) {
	entry, _ := banks.Get("space/tetrahedron")
	d := Open(string(entry.Source), false)
	for _, a := range []Action{set("nodes/C/0", "2*a"), {Do: "move", At: Spot{1, 1}}, {Do: "remove", Path: "elements/AB"}} {
		if _, _, err := d.Apply(a); err == nil || !strings.Contains(lang.Explain(err, lang.English), "cannot draw a space truss") {
			t.Errorf("%+v: %v", a, err)
		}
	}
	saved := play(t, d, set("params/P/to", "80"), Action{Do: "ask", Path: "N.CD"})
	if err := saved.Check(); err != nil || !strings.Contains(saved.Text, "N.CD") || !strings.Contains(saved.Text, `C = ["a", 0, 0]`) {
		t.Errorf("%v\n%s", err, saved.Text)
	}
}
