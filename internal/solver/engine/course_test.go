package engine

import (
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/solver/algebra"
)

// onRequest names every quantity of m that is built only when it is asked for.
func onRequest(m *model.Model) (names []string) {
	for _, kind := range quantity.Kinds() {
		if kind.OnRequest && kind.Owner == quantity.Structure {
			names = append(names, kind.Name)
		}
		for _, e := range m.Elements {
			if kind.OnRequest && kind.Owner == quantity.Element {
				names = append(names, kind.Of(e.ID).String())
			}
		}
	}
	return names
}

// Each run is checked against the floating-point solver. It may be refused only for lacking the quantity.
func TestCourseQuantitiesAgreeOnRandomModels(t *testing.T) {
	yielded := map[*quantity.Kind]int{}
	try := func(t *testing.T, m *model.Model) {
		for _, name := range onRequest(m) {
			kind := quantity.Parse(name).Kind
			_, err := RunNumeric(m, "stiffness", []string{name})
			switch {
			case err == nil:
				yielded[kind]++
			case strings.Contains(err.Error(), "no check"), strings.Contains(err.Error(), "disagree"), kind.Owner == quantity.Structure && kind.OfLayout():
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	eachRandom(t, 16, allKinds, func(t *testing.T, m *model.Model) {
		m.Strength = &model.Strength{Yield: algebra.Int(235e6)}
		try(t, m)
	})
	eachTaught(t, 8, func(t *testing.T, m *model.Model, _ *crosscheck.Result) { try(t, m) })
	for _, kind := range quantity.Kinds() {
		if kind.OnRequest && kind.Role != quantity.Moving && !ofSections(kind) && yielded[kind] == 0 {
			t.Errorf("no model had %s", kind.Name)
		}
	}
}

// Taking supports away one by one leads from redundant through determinate to mechanism. The rank of
// the equations of equilibrium must agree at each stage with the free motions of the other solver.
func TestStabilityAsSupportsAreRemoved(t *testing.T) {
	seen := map[string]int{}
	strip := func(t *testing.T, m *model.Model) {
		for kept := len(m.Supports); kept >= 0; kept-- {
			weaker := *m
			weaker.Blueprint, weaker.Supports = "", slices.Clone(m.Supports[:kept])
			v, err := RunNumeric(&weaker, "stiffness", []string{"stability", "bc", "size_K"})
			if err != nil {
				t.Fatalf("with %d supports: %v", kept, err)
			}
			seen[v.Chosen(v.Graph.Get("stability"))[0]]++
		}
	}
	eachRandom(t, 24, allKinds, strip)
	eachTaught(t, 12, func(t *testing.T, m *model.Model, _ *crosscheck.Result) { strip(t, m) })
	if len(seen) != 3 {
		t.Errorf("saw %v", seen)
	}
}
