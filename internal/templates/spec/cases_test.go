package spec

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/gusset/gusset/internal/solver/crosscheck"
)

// The floating-point path, which knows nothing of the file, finds each case's published
// results only if every node, member, support and load was read as it was meant.
func TestCasesAreReadAsMeant(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/cases/*.toml")
	compared := 0
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		f, err := ReadFamily(path, src)
		if err != nil {
			t.Error(err)
			continue
		}
		m, _ := f.Fixed(nil)
		result, err := crosscheck.Solve(m)
		if err != nil {
			t.Errorf("%s: %v", path, err)
			continue
		}
		for _, e := range f.Expect {
			got, ok := result.Get(e.Quantity)
			if !ok || e.Rows > 0 {
				continue
			}
			compared++
			if want := m.Eval(e.Cells[0].Expr); math.Abs(got[0]-want) > 1e-5*math.Abs(want)+1e-9 {
				t.Errorf("%s: %s = %g, want %g", path, e.Quantity, got[0], want)
			}
		}
	}
	if compared < 100 {
		t.Errorf("only %d results were compared", compared)
	}
}
