package spec

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/units"
)

// The reader finds the dimension of a result without solving. The methods must agree with it.
func TestEveryScalarResultCanStandInAFormula(t *testing.T) {
	paths, _ := filepath.Glob("../../../banks/*/*.toml")
	cases, _ := filepath.Glob("../../../testdata/cases/*.toml")
	compared := 0
	for _, path := range append(paths, cases...) {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if IsExam(src) {
			continue
		}
		f, m := mustRead(t, string(src))
		r := readStructure(&tomlfile.Reader{}, f.first.doc)
		r.template.Defined = m.Defined
		for _, method := range engine.Methods(m) {
			v, err := engine.RunNumeric(m, method, nil)
			if err != nil {
				t.Fatalf("%s: %v", path, err)
			}
			for _, q := range v.Graph.Quantities {
				// The key values of a diagram are numbered by the solver, and a formula that uses a redundant moment is refused.
				turns := q.What.Owner == quantity.Redundant && q.Dim(0) != q.What.ScalarDim()
				if q.Hidden || !q.Scalar() || q.Choices != nil || q.Whole != nil || turns {
					continue
				}
				compared++
				if dim, ok := r.resultDim(q.Name); !ok || dim != q.Dim(0) {
					t.Errorf("%s: %s by %s is in %v, but is read as in %v (known: %t)", path, q.Name, method, q.Dim(0), dim, ok)
				}
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d results were compared", compared)
	}
}

func TestMassOrMetre(t *testing.T) {
	for formula, want := range map[string]units.Dim{"k/m": units.Time.Pow(-2), "sag + 0.1 m": units.Length} {
		src := "format = 1\nkind = 'oscillator'\n[oscillator]\nm = '2 kg'\nk = '8 N/m'\n[quantities]\nr = '" + formula + "'\n"
		if _, m := mustRead(t, src); m.Defined[0].Dim != want {
			t.Errorf("%s is in %v, want %v", formula, m.Defined[0].Dim, want)
		}
	}
}
