package engine_test

import (
	"slices"
	"testing"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
)

func refusesEveryWrongBox(t *testing.T, name string, source []byte) {
	for _, m := range variantsOf(t, name, source, 2) {
		ex, err := engine.New(m)
		if err != nil {
			t.Fatal(err)
		}
		for _, b := range ex.Boxes {
			if quantity.Parse(b.Quantity.Name).Unchecked == "" && !engine.Refuses(t, b.Values, b.Quantity) {
				t.Errorf("a wrong %s would be issued", b.Quantity.Name)
			}
		}
	}
}

func TestEveryBoxOfTheBankIsChecked(t *testing.T) {
	for _, entry := range slices.DeleteFunc(banks.List(), banks.Entry.IsExam) {
		t.Run(entry.ID, func(t *testing.T) {
			t.Parallel()
			refusesEveryWrongBox(t, entry.ID, entry.Source)
		})
	}
}

// Two bars tie for the greatest stress, and the teacher's own quantities subtract equal results.
func TestTiesAndTheTeachersOwnQuantitiesAreChecked(t *testing.T) {
	refusesEveryWrongBox(t, "vee", []byte(`format = 1
title = "Vee"
kind = "truss"
gates = { skip = ["zero", "rounding"] }
params = { L = "1.3 m", E = "210 GPa", A = "400 mm^2", P = "31 kN", fy = "235 MPa" }
nodes = { 1 = [0, "L"], 2 = ["3*L", "L"], 3 = ["1.5*L", 0] }
elements = { 1 = [1, 3], 2 = [2, 3] }
supports = { 1 = "pin", 2 = "pin" }
loads = [{ node = 3, fy = "-P" }]
strength = { yield = "fy", load = "P" }
quantities = { imbalance = { formula = "N.1/N.2 - 1" }, reserve = { formula = "load_max - P" } }
questions = [{ ask = ["critical", "A_min", "imbalance", "reserve"] }]`))
}

// At xi = 1/sqrt(2) the peak of the response flattens out, and the second solver cannot place it.
func TestAKeyThatIsWithheldIsTestedBySubstitution(t *testing.T) {
	refusesEveryWrongBox(t, "flat peak", []byte(`format = 1
title = "Flat peak"
kind = "oscillator"
gates = { skip = ["zero", "rounding"] }
params = { m = "2 kg", k = "800 N/m", p0 = "10 N", xi = 0.7071067 }
oscillator = { m = "m", k = "k", p0 = "p0", xi = "xi" }
questions = [{ ask = ["beta_r", "omega_r"] }]`))
}
