package engine_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/solver/algebra"
)

func caseWithExpected(t testing.TB, path string) (*model.Model, []spec.Expected) {
	t.Helper()
	src, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	family, err := spec.ReadFamily(path, src)
	if err != nil {
		t.Fatal(err)
	}
	m, err := family.Fixed(nil)
	if err != nil {
		t.Fatal(err)
	}
	return m, family.Expect
}

// A published formula and the closed form must differ by exactly 0, not just at the values.
func TestClosedFormsEqualThePublishedOnes(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/cases/*.toml")
	compared := 0
	for _, path := range paths {
		m, expected := caseWithExpected(t, path)
		v, err := engine.Run(m, "", nil)
		if err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for _, e := range expected {
			q, err := engine.Find(v.Graph, e.Quantity)
			if err != nil {
				t.Fatalf("%s: %v", path, err)
			}
			for i, cell := range e.Cells {
				if strings.Contains(cell.Text, ".") { // rounded
					continue
				}
				closed, ok := v.Exact(q)
				if !ok {
					t.Fatalf("%s: %s has no closed form", path, e.Quantity)
				}
				compared++
				if gap, ok := v.Simplify(algebra.Sub(closed[i], cell.Expr)); !ok || !gap.IsZero() {
					t.Errorf("%s: %s = %s, want %s", path, e.Quantity, closed[i], cell.Text)
				}
			}
		}
	}
	if compared < 150 {
		t.Errorf("only %d formulas were compared", compared)
	}
}

// BenchmarkClosedForms times the steps and the written closed form of every displacement of a
// model that has been read, with nothing cached.
func BenchmarkClosedForms(b *testing.B) {
	for _, name := range []string{"truss-nine-bar", "energy-menabrea", "truss-roof-two-cuts"} {
		m, _ := caseWithExpected(b, "../../../testdata/cases/"+name+".toml")
		m.Blueprint = "" // shares its solution with no other model
		var asked []string
		for _, node := range m.Nodes {
			asked = append(asked, "ux."+node.ID, "uy."+node.ID)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				v, err := engine.Run(m, "stiffness", asked)
				if err != nil {
					b.Fatal(err)
				}
				writeClosedForms(b, v, asked)
			}
		})
	}
}

func writeClosedForms(b *testing.B, v *steps.Values, names []string) {
	for _, name := range names {
		if _, ok := v.Exact(v.Graph.Get(name)); !ok {
			b.Fatalf("%s has no closed form", name)
		}
	}
}
