package frametest

import (
	"testing"

	"github.com/gusset/gusset/internal/grader/marking/markingtest"
)

// Each answer is "name=text", and each outcome a verdict or the diagnosis of a wrong answer. The
// mistaken values are worked by hand.
func TestErrorsAreCarriedAndNamed(t *testing.T) {
	determinate := []string{`C = "roller"`, ""} // the overhanging beam, on A and B alone
	for _, c := range []struct {
		model, method, answers, outcomes string
		edits                            []string
	}{
		{"body-on-sloping-roller", "equilibrium", "Rn.B=230 Rx.A=-199.2 Ry.A=135", "wrong carried carried", nil},
		{"body-on-sloping-roller", "equilibrium", "Rn.B=164", "couple", nil},
		{"body-on-sloping-roller", "equilibrium", "Rn.B=214.3", "flat-roller", nil},
		// Moments about A: 12·By = Q·x + 3×28, with Q = 12 at x = 8.
		{"overhang", "equilibrium", "Ry.B=11", "centroid", determinate},
		{"overhang", "equilibrium", "Ry.B=23", "triangle", determinate},
		{"overhang", "equilibrium", "Ry.B=8.333", "intensity", determinate},
		{"overhang", "equilibrium", "Ry.B=13.5 Ry.A=1.5", "wrong carried", determinate},
		{"three-hinged", "equilibrium", "Ry.B=42.24", "projection", nil},
		{"cantilever-by-castigliano", "castigliano", "U=W^2L^3/(3EI) uy.B=-2WL^3/(3EI)", "half carried", nil},
		{"cantilever-by-castigliano", "unit-load", "uy.B=-WL^3/(4EI)", "ordinate", nil},
		{"propped", "menabrea", "delta.1.0=-qL^4/(5EI) X.1=3qL/5 Mz.A=-qL^2/10", "wrong carried carried", nil},
		{"propped", "menabrea", "Ry.B=qL/5 Ry.A=4qL/5 M@C=-qL^2/40", "wrong carried carried", nil},
		{"propped", "menabrea", "Mz.A=qL^2/2", "released", nil},
		// With the end moments as redundants, a gap that is twice too large doubles them.
		{"end-moments-as-redundants", "menabrea", "delta.1.0=-wL^3/(12EI) delta.2.0=wL^3/(12EI) X.1=wL^2/6", "datum carried carried", nil},
		{"symmetric-portal", "slope-deflection", "rz.B=-50/EI rz.C=50/EI Mz.D=25", "wrong carried carried", nil},
		{"thermal-gradient", "menabrea", "Ry.B=2.2 Mz.A=-13.2", "wrong carried", nil},
		{"overhang", "three-moment", "M@B=-9.6", "overhang", nil},
		{"overhang", "three-moment", "M@B=-7.8 Ry.A=3.35", "wrong carried", nil},
		{"portal", "slope-deflection", "ux.B=4 rz.B=-0.0007 Mz.A=23", "wrong wrong carried", nil},
		// With no method named, a student may have gone by the stiffness method.
		{"propped", "", "rz.B=qL^3/(30EI) Mz.A=3qL^2/20", "wrong carried", nil},
	} {
		_, m := open(t, c.model, c.edits...)
		if got := markingtest.Outcomes(t, m, c.method, c.answers); got != c.outcomes {
			t.Errorf("%s, %s: got %v, want %s", c.model, c.answers, got, c.outcomes)
		}
	}
}
