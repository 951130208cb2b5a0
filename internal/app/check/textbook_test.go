package check

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/crosscheck"
)

// The expected results are classical formulas, or were derived apart from the solver.
func TestTextbookModelsByEveryMethod(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/textbook/*.toml")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		File(t.Context(), path, tryout.Options{Count: 1}, func(r *tryout.Report) {
			text := r.Text(lang.English)
			if strings.HasPrefix(filepath.Base(path), "mechanism-") {
				if !errors.As(r.Refusal, new(*crosscheck.MechanismError)) {
					t.Errorf("not refused: %s", text)
				}
			} else if r.Faults != nil || r.Comparison.Results == 0 {
				t.Error(text)
			}
		})
	}
}
