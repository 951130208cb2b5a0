package engine

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

func TestADisagreementStopsTheRun(t *testing.T) {
	m := modeltest.Truss(1)
	reference, err := crosscheck.Solve(m)
	if err != nil {
		t.Fatal(err)
	}
	right, _ := reference.Get("N.1")
	for factor, stops := range map[float64]bool{1: false, 1.001: true} {
		g := steps.New(m, &steps.Method{Name: "faulty"})
		q := g.Add(steps.Named("N.1").Is(algebra.Float(factor * right[0])))
		err := verify(g.Evaluate(m), []*steps.Quantity{q}, reference)
		if (err != nil) != stops || stops && !strings.Contains(err.Error(), "disagree on N.1") {
			t.Errorf("a force times %g gives %v", factor, err)
		}
	}
}
