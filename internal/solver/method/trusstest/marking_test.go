package trusstest

import (
	"testing"

	"github.com/gusset/gusset/internal/grader/marking/markingtest"
)

// Each answer is "name=text", and each outcome a verdict or the diagnosis of a wrong answer.
func TestErrorsAreCarriedAndNamed(t *testing.T) {
	for _, c := range []struct{ model, method, answers, outcomes string }{
		{"truss-nine-bar", "joints", "Ry.1=0.9F N.1=-0.9*sqrt(2)F N.2=0.9F N.3=5F", "wrong carried carried wrong"},
		// From the other end's joint, and by a cut.
		{"truss-nine-bar", "joints", "N.9=0.9F N.6=0.9F", "wrong carried"},
		{"truss-nine-bar", "joints", "Ry.6=0.45F N.4=-0.9F", "wrong carried"},
		{"truss-roof-two-cuts", "sections", "N.CJ=-1.3*sqrt(2)P N.DJ=(2/3+1.3)P", "wrong carried"},
		{"truss-cantilever-cable", "joints", "N.AB=6P", "sin-cos"},
		{"truss-cantilever-cable", "joints", "N.AB=3P", "unresolved"},
		{"truss-cantilever-cable", "joints", "N.AB=3P/(-0.30481)", "radians"},
		{"truss-cantilever-cable", "joints", "Rn.D=16P", "flat-roller"},
		{"energy-cantilever", "castigliano", "U=11P^2L/(2EA) uy.C=-11PL/(EA)", "length carried"},
		{"energy-cantilever", "castigliano", "U=(7+4sqrt(2))P^2L/(EA)", "half"},
		{"energy-cantilever", "unit-load", "S.ux.C.6=1.7 ux.C=4.4PL/(EA)", "wrong carried"},
		{"bar-self-weight", "castigliano", "U=gamma^2*A*L^3/(2E)", "constant-force"},
		{"energy-menabrea", "menabrea", "X.1=0.9P N.13=-3P-0.9P/sqrt(2)", "wrong carried"},
		{"energy-menabrea", "menabrea", "N.18=0.9P N.13=-3P-0.9P/sqrt(2)", "wrong carried"},
		{"energy-menabrea", "menabrea", "X.1=sqrt(2)P/(2+sqrt(2))", "cut-bar"},
		{"energy-menabrea", "menabrea", "N.14=P", "released"},
		{"energy-menabrea", "menabrea", "N.14=(1+sqrt(2))P/2", "redundant-sign"},
		{"energy-triangle", "joints", "sigma_max=36.08MPa sigma_allow=240MPa utilisation=0.1504", "tension-only safety carried"},
	} {
		if got := markingtest.Outcomes(t, open(t, c.model, criterion("")...), c.method, c.answers); got != c.outcomes {
			t.Errorf("%s, %s: got %v, want %s", c.model, c.answers, got, c.outcomes)
		}
	}
}
