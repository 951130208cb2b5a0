package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/steps"
)

// eachTaught runs check on the seeded beams and frames that can be solved.
func eachTaught(t *testing.T, count int, check func(*testing.T, *model.Model, *crosscheck.Result)) {
	solved := 0
	for seed := range count {
		m := modeltest.Taught(seed)
		reference, err := crosscheck.Solve(m)
		if msg, worded := errors.AsType[lang.Msg](err); worded && msg.Key == "crosscheck.rigid_misfit" || errors.As(err, new(*crosscheck.MechanismError)) {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		solved++
		t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, m, reference) })
	}
	if solved < count*2/3 {
		t.Errorf("only %d of %d models can be solved", solved, count)
	}
}

// inParts names the functions and diagrams of a model's beams.
func inParts(m *model.Model) []string {
	names := []string{"diagram.V", "diagram.M"}
	kinds := []*quantity.Kind{quantity.VAlong, quantity.MAlong, quantity.ElasticLine}
	if m.Kind == model.Frame {
		names, kinds = append(names, "diagram.N"), append(kinds, quantity.NAlong)
	}
	for _, e := range m.Elements {
		for _, kind := range kinds {
			if e.Type == model.Bending {
				names = append(names, kind.Of(e.ID).String())
			}
		}
	}
	return names
}

// determinedParts solves for those of inParts that the model determines. It gives nil if there is none.
func determinedParts(t *testing.T, m *model.Model) *steps.Values {
	for names := inParts(m); len(names) > 0; {
		v, err := RunNumeric(m, "stiffness", names)
		open, undetermined := errors.AsType[*undeterminedError](err)
		if !undetermined {
			if err != nil {
				t.Fatal(err)
			}
			return v
		}
		names = slices.DeleteFunc(names, func(name string) bool { return name == open.quantity.Name })
	}
	return nil
}

// Run sets every result against the second solver, so this only has to see that none is missing.
func TestStiffnessAgreesOnTaughtStructures(t *testing.T) {
	eachTaught(t, 200, func(t *testing.T, m *model.Model, reference *crosscheck.Result) {
		v, err := RunNumeric(m, "stiffness", nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range reference.Names() {
			if what := quantity.Parse(name); v.Graph.Get(name) == nil && what.Owner == quantity.Point {
				t.Errorf("%s is missing", name)
			}
		}
		determinedParts(t, m)
	})
}

func TestTaughtRoutesAndWording(t *testing.T) {
	eachTaught(t, 40, func(t *testing.T, m *model.Model, _ *crosscheck.Result) {
		whole, _ := RunNumeric(m, "stiffness", nil)
		for _, v := range []*steps.Values{whole, determinedParts(t, m)} {
			if v != nil {
				checkRoutesAndWording(t, v)
			}
		}
	})
}

// The closed forms are checked by Run too, where there are any.
func TestTaughtClosedForms(t *testing.T) {
	closed, all := 0, 0
	eachTaught(t, 24, func(t *testing.T, m *model.Model, reference *crosscheck.Result) {
		asked := slices.DeleteFunc(reference.Names(), func(name string) bool { return quantity.Parse(name).Owner != quantity.Point })
		v, err := Run(m, "stiffness", asked)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range asked {
			if _, ok := v.Exact(v.Graph.Get(name)); ok {
				closed++
			}
			all++
		}
	})
	if closed < all/2 {
		t.Errorf("only %d of %d results have a closed form", closed, all)
	}
}

// The key values of a diagram bound it: between two neighbours it is monotonic, so no peak is left out.
func TestADiagramHasEveryPeak(t *testing.T) {
	eachTaught(t, 80, func(t *testing.T, m *model.Model, _ *crosscheck.Result) {
		v := determinedParts(t, m)
		for _, name := range []string{"diagram.N", "diagram.V", "diagram.M"} {
			if v == nil || v.Graph.Get(name) == nil {
				continue
			}
			diagram := v.Graph.Get(name)
			slack := 1e-7 * v.Scale(diagram, 0)
			for _, s := range diagram.Stretches {
				for i, key := range s.Keys[1:] {
					from, to, start, end := v.Eval(s.Keys[i].At), v.Eval(key.At), v.Value(s.Keys[i].Value), v.Value(key.Value)
					for k := range 21 {
						y := 0.0
						for power, c := range s.Poly {
							y += v.Eval(c) * math.Pow(from+(to-from)*float64(k)/20, float64(power))
						}
						if to < from || y > max(start, end)+slack || y < min(start, end)-slack {
							t.Fatalf("%s reaches %g between %g at %g and %g at %g", name, y, start, from, end, to)
						}
					}
				}
			}
		}
	})
}

// A rigid or inextensible member is the limit of a stiff one, which the second solver treats by other means.
func TestRigidIsTheLimitOfStiff(t *testing.T) {
	compared := 0
	eachTaught(t, 120, func(t *testing.T, m *model.Model, exact *crosscheck.Result) {
		stiff := *m
		stiff.Elements = slices.Clone(m.Elements)
		for i := range stiff.Elements {
			e := &stiff.Elements[i]
			if e.Inextensible {
				e.EA = modeltest.Formula("%d*10^7*E*A", 1+i)
			}
			if e.Rigid {
				e.EI = modeltest.Formula("%d*10^8*E*I", 1+i)
			}
			e.Rigid, e.Inextensible = false, false
		}
		limit, err := crosscheck.Solve(&stiff)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range exact.Names() {
			what := quantity.Parse(name)
			if !m.Constrained() || what.Owner != quantity.Point && what.Role != quantity.Reaction && !what.Moves() {
				continue
			}
			got, _ := exact.Get(name)
			want, _ := limit.Get(name)
			floor := map[bool]float64{true: 1e-3, false: 1e5}[what.Measure == quantity.Displacement || what.Measure == quantity.Rotation]
			if compared++; math.Abs(got[0]-want[0]) > 1e-3*max(math.Abs(want[0]), floor) {
				t.Errorf("%s = %g, and %g in the limit", name, got[0], want[0])
			}
		}
	})
	if compared < 500 {
		t.Errorf("only %d results were compared", compared)
	}
}
