package frametest

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

var seeds = flag.Int("seeds", 24, "how many random beams, and as many frames, to solve")

// owed lists what a method must yield of the results that the floating-point solver has.
func owed(m *model.Model, method *steps.Method, reference *crosscheck.Result) (names []string) {
	for _, name := range reference.Names() {
		switch what := quantity.Parse(name); {
		case m.Kind == model.Beam && (what.Kind == quantity.NAt || what.Kind == quantity.UxAt || what.Kind == quantity.N && m.Elements[m.ElementNamed(what.ID)].Type == model.Bending):
			continue
		case what.Role == quantity.Reaction, what.Role == quantity.MemberForce, what.Role == quantity.InternalForce, what.Kind == quantity.EndForces:
		case (what.Moves() || what.Role == quantity.Deflection) && !method.EquilibriumOnly:
		default:
			continue
		}
		names = append(names, name)
	}
	return names
}

// The engine holds every result to the floating-point solver. This test also holds to it the other
// routes to each result, and writes every step out.
func TestEveryMethodAgreesWithTheFloatSolver(t *testing.T) {
	solved := map[string]int{}
	for seed := range 2 * *seeds {
		src, m, reference := random(t, seed/2, seed%2 == 1)
		for _, name := range slices.DeleteFunc(engine.Methods(m), func(name string) bool { return name == "stiffness" }) {
			solved[name]++
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				defer func() {
					if t.Failed() {
						t.Log(src)
					}
				}()
				v, err := engine.RunNumeric(m, name, owed(m, engine.MethodNamed(name), reference))
				if err != nil {
					t.Fatal(err)
				}
				checkRoutes(t, v)
				if seed%14 < 2 || *seeds > 100 {
					checkWording(t, v)
				}
			})
		}
	}
	for _, name := range []string{"equilibrium", "unit-load", "castigliano", "menabrea", "integration", "three-moment", "slope-deflection"} {
		if solved[name] < *seeds/10 {
			t.Errorf("%s solved only %d structures", name, solved[name])
		}
	}
	t.Log(solved)
}

func checkRoutes(t *testing.T, v *steps.Values) {
	t.Helper()
	for _, q := range v.Graph.Quantities {
		for _, route := range q.Also {
			if got, want := v.Eval(route[0]), v.Value(q); !(math.Abs(got-want) <= 1e-7*(math.Abs(want)+v.Scale(q, 0))) {
				t.Errorf("%s = %g by the route %s, want %g", q.Name, got, route[0], want)
			}
		}
	}
}

// checkWording writes out every step in both languages, and draws its figures.
func checkWording(t *testing.T, v *steps.Values) {
	t.Helper()
	for _, s := range v.Graph.Steps {
		items := s.Items(v)
		for _, l := range []lang.Language{lang.English, lang.French} {
			for line := range strings.SplitSeq(written(append(items, steps.Text{Msg: s.Title}), l), "\n") {
				if unworded.MatchString(line) {
					t.Errorf("under %q, a line is not worded: %s", written([]steps.Item{steps.Text{Msg: s.Title}}, l), line)
				}
			}
		}
		for _, item := range items {
			if drawn, ok := item.(steps.Figure); ok {
				if scene := figure.Draw(drawn.Sketch, lang.English); !(scene.Width > 0 && scene.Width < 600 && scene.Height < 500) {
					t.Errorf("under %q, a figure is %g by %g", s.Title, scene.Width, scene.Height)
				}
			}
		}
	}
}
