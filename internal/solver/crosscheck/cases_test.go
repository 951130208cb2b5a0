package crosscheck_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Every expected result of the cases is found, matrices included, but for functions of x.
func TestCases(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/cases/*.toml")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			src, _ := os.ReadFile(path)
			family, err := spec.ReadFamily(path, src)
			if err != nil {
				t.Fatal(err)
			}
			m, _ := family.Fixed(nil)
			result, err := crosscheck.Solve(m)
			if err != nil {
				t.Fatal(err)
			}
			for _, want := range family.Expect {
				if strings.HasPrefix(want.Quantity, "shape.") || strings.HasPrefix(want.Quantity, "B.") {
					continue
				}
				got, _ := result.Get(want.Quantity)
				same := len(got) == len(want.Cells)
				for i := 0; same && i < len(got); i++ {
					x := m.Eval(want.Cells[i].Expr)
					same = math.Abs(got[i]-x) <= 1e-5*math.Abs(x) || x == 0 && math.Abs(got[i]) < 1e-7
				}
				if !same {
					t.Errorf("line %d: %s = %g", want.Line, want.Quantity, got)
				}
			}
		})
	}
}
