package oscillator_test

import (
	"os"
	"testing"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

func TestMarkingOfADecrementTest(t *testing.T) {
	const path = "../../../../testdata/cases/oscillator-two-peaks.toml"
	src, _ := os.ReadFile(path)
	family, err := spec.ReadFamily(path, src)
	if err != nil {
		t.Fatal(err)
	}
	m, _ := family.Fixed(nil)
	ex, err := engine.New(engine.Asking(m, "", []string{"xi"}, []string{"omega_n"}, []string{"Tn"}))
	if err != nil {
		t.Fatal(err)
	}
	for answers, want := range map[[3]string][3]string{
		{"5 %", "523.8 rad/s", "0.012 s"}: {"correct", "correct", "correct"}, // by the usual shortcuts
		{"0.05", "524.4", "0.001907"}:     {"correct", "correct", "wrong hertz"},
		{"0.05", "565.8", "0.0111"}:       {"correct", "wrong no-damping", "carried"},
		{"0.02172", "547.1", "0.01148"}:   {"wrong decimal-log", "carried", "carried"},
	} {
		for i, r := range marking.Mark(ex, answers[:], marking.Rules{}) {
			got := string(r.Verdict)
			if got == "wrong" {
				got += " " + r.Diagnosis
			}
			if got != want[i] {
				t.Errorf("%v: %s is %s, want %s", answers, answers[i], got, want[i])
			}
		}
	}
}
