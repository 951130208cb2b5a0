package expansion_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/templates/spec"
)

const params = `
[params]
L = "4 m"
H = "3 m"
f = "1 m"
E = "210 GPa"
A = "20 cm^2"
I = "8000 cm^4"
k = "900 kN/m"
P = "10 kN"
q = "3 kN/m"
alpha = "25 deg"
`

// draws returns n models of a family, the first with the first of every alternative.
func draws(t *testing.T, kind, body string, n int) []*model.Model {
	t.Helper()
	f, err := spec.ReadFamily("f", []byte(fmt.Sprintf("format = 1\nkind = %q\n%s%s", kind, params, body)))
	if err != nil {
		t.Fatal(err)
	}
	first, _ := f.Fixed(nil)
	models, random := []*model.Model{first}, rand.New(rand.NewPCG(4, 2))
	for len(models) < n {
		s, err := f.Blueprint(random.IntN)
		if err != nil {
			t.Fatal(err)
		}
		m, err := s.Model(s.Draw(random.IntN))
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, m)
	}
	return models
}

func result(t *testing.T, m *model.Model, name string) float64 {
	t.Helper()
	solved, err := crosscheck.Solve(m)
	if err != nil {
		t.Fatal(err)
	}
	cells, ok := solved.Get(name)
	if !ok {
		t.Fatalf("no %s", name)
	}
	return cells[0]
}

func blueprints(models []*model.Model) int {
	seen := map[string]bool{}
	for _, m := range models {
		seen[m.Blueprint] = true
	}
	return len(seen)
}

func TestBuiltShapesAreStable(t *testing.T) {
	for _, c := range []struct {
		kind, options                string
		elements, degree, blueprints int
	}{
		{"axial", `shape = "springs"; nodes = 4; springs = 5`, 5, 3, 10},
		{"truss", `shape = "fan"; members = 4`, 4, 2, 10},
		{"truss", `shape = "fan"; height = "H"`, 3, 1, 10},
		{"truss", `shape = "pratt"; panels = 6`, 21, 0, 1},
		{"truss", `shape = "howe"; panels = 3; names = "letters"`, 9, 0, 1},
		{"truss", `shape = "warren"`, 11, 0, 1},
		{"truss", `shape = "roof"; panels = 6; diagonals = "any"`, 21, 0, 10},
		{"truss", `shape = "cantilever"; panels = 3; diagonals = "any"`, 10, 0, 4},
		{"truss", `shape = "triangles"; triangles = 7`, 15, 0, 30},
		{"truss", `shape = "triangles"; triangles = 5; grid = "equilateral"`, 11, 0, 10},
		{"beam", `shape = "continuous"; length = ["L", "H", "L"]; supports = ["fixed", "none"]`, 3, 2, 1},
		{"frame", `shape = "portal"; supports = "pin"`, 3, 1, 1},
		{"frame", `shape = "gable"`, 4, 3, 1},
		{"frame", `shape = "joint"`, 3, 6, 10},
	} {
		t.Run(c.options, func(t *testing.T) {
			models := draws(t, c.kind, "[build]\n"+strings.ReplaceAll(c.options, "; ", "\n"), 60)
			for _, m := range models {
				if degree := int(result(t, m, "degree")); len(m.Elements) != c.elements || degree != c.degree {
					t.Fatalf("%d elements and degree %d, want %d and %d", len(m.Elements), degree, c.elements, c.degree)
				}
				if m.Kind == model.Truss && crossing(m) {
					t.Fatal("two bars cross")
				}
			}
			if blueprints(models) < c.blueprints {
				t.Errorf("%d blueprints, want at least %d", blueprints(models), c.blueprints)
			}
		})
	}
}

func crossing(m *model.Model) bool {
	straddles := func(a, b model.Element) bool {
		x0, y0 := m.Position(a.Nodes[0])
		x1, y1 := m.Position(a.Nodes[1])
		side := func(n int) float64 { x, y := m.Position(n); return (x1-x0)*(y-y0) - (y1-y0)*(x-x0) }
		return side(b.Nodes[0])*side(b.Nodes[1]) < -1e-6
	}
	return slices.ContainsFunc(m.Elements, func(a model.Element) bool {
		return slices.ContainsFunc(m.Elements, func(b model.Element) bool { return straddles(a, b) && straddles(b, a) })
	})
}

// Under even loads, a Pratt truss has its diagonals in tension and a Howe truss in compression;
// both have their top chord in compression.
func TestRolesInBridges(t *testing.T) {
	for shape, sign := range map[string]float64{"pratt": 1, "howe": -1} {
		for _, m := range draws(t, "truss", `[build]
shape = "`+shape+`"
[[loads]]
node = "{every bottom node}"
fy = "-P"
[[questions]]
ask = ["N.{diagonal}", "N.{diagonal 2}", "N.{top chord}", "N.{bottom chord}", "Ry.{roller}"]
[[questions]]
ask = "N.{cut}"
text = 'Cut {cut}, with $\frac{a}{b}$.'
`, 20) {
			ask, cut := m.Questions[0].Ask, m.Questions[1]
			for i, want := range []float64{sign * 5e3 * 5 / 3, sign * 5e3 * 5 / 3, -1, 1, 15e3} {
				if got := result(t, m, ask[i]); got*want <= 0 || math.Abs(want) > 1 && math.Abs(got/want-1) > 1e-9 {
					t.Errorf("%s: %s = %g, want %g", shape, ask[i], got, want)
				}
			}
			ids := strings.ReplaceAll(strings.Join(cut.Ask, ", "), "N.", "")
			if ids != "4, 5, 6" && ids != "8, 9, 10" || cut.Text.En != "Cut "+ids+`, with $\frac{a}{b}$.` {
				t.Errorf("the cut is %v, worded %q", cut.Ask, cut.Text.En)
			}
		}
	}
}

// Mirrored and renumbered, a structure gives the same answers, but for the sign of those along
// x or about z.
func TestMirrorAndNumberingKeepTheAnswers(t *testing.T) {
	for kind, body := range map[string]string{
		"frame": `
[nodes]
A = [0, 0]
B = [0, "H"]
C = ["L+1 m", "H+f"]
D = ["2*L", "H/2"]
[elements]
AB = ["A", "B"]
BC = { nodes = ["B", "C"], hinges = ["end"] }
CD = ["C", "D"]
[supports]
A = { type = "fixed", ux = "1 mm", rz = 0.1 }
D = { type = "guided", angle = "alpha", kx = "k" }
[[loads]]
node = "B"
force = "P"
angle = "alpha - 70"
mz = "P*L-P*H"
[[loads]]
element = "BC"
axes = "local"
qx = "q"
qy = ["-q", 0]
to = "L/2"
[[loads]]
element = "CD"
at = 1
fx = "P"
mz = "-P*L"
[[loads]]
element = "AB"
axes = "local"
at = 1
force = "P"
angle = 30
[[questions]]
ask = ["ux.C", "Mz.A", "uy.C", "Mmax.BC", "Rn.D"]`,
		"beam": `
[nodes]
1 = [0, 0]
2 = ["L", 0]
3 = ["L+H", 0]
[elements]
1 = [1, 2]
2 = { nodes = [2, 3], hinges = "start", I = "2*I" }
[supports]
1 = "fixed"
3 = "fixed"
[[loads]]
element = 1
qy = [0, "-q"]
from = "L/4"
[[loads]]
element = 2
at = "f"
fy = "-P"
mz = "P*L"
[[questions]]
ask = ["rz.2", "Mz.1", "uy.2", "Ry.3", "L.2"]`,
		"axial": `
[build]
shape = "springs"
stiffness = ["k", "2*k", "5*k"]
[[loads]]
node = 2
fx = "P"
[[questions]]
ask = ["ux.3", "Rx.1", "N.1", "N.3", "U"]`,
	} {
		t.Run(kind, func(t *testing.T) {
			models := draws(t, kind, body+"\n[vary]\nmirror = true\nrenumber = true", 60)
			original, mirrored := models[0], 0
			for _, m := range models {
				ratio := func(i int) float64 {
					return result(t, m, m.Questions[0].Ask[i]) / result(t, original, original.Questions[0].Ask[i])
				}
				side := math.Copysign(1, ratio(0))
				if side < 0 {
					mirrored++
				}
				for i, want := range []float64{side, side, 1, 1, 1} {
					if math.Abs(ratio(i)-want) > 1e-8 {
						t.Fatalf("%s is %g times the original, want %g", m.Questions[0].Ask[i], ratio(i), want)
					}
				}
			}
			if mirrored < 15 || mirrored > 45 || blueprints(models) < 4 {
				t.Errorf("%d mirrored, %d blueprints", mirrored, blueprints(models))
			}
		})
	}
}

func TestAlternatives(t *testing.T) {
	sizes := map[int]bool{}
	for _, m := range draws(t, "truss", `[build]
shape = "cantilever"
[elements]
7 = { nodes = [1, 4], optional = true }
"{every vertical}" = { A = "2*A" }
[[loads]]
node = "{tip}"
choices = [{ fx = "P" }, { fy = "-P" }]
link = "way"
[[questions]]
ask = { choices = ["ux.{loaded node}", "uy.{loaded node}"], link = "way" }
`, 30) {
		sizes[len(m.Elements)] = true
		want := "ux.5"
		if m.NodalLoads[0].Fx == nil {
			want = "uy.5"
		}
		// The post between nodes 3 and 4 is the fourth bar from the left.
		if got := m.Questions[0].Ask[0]; got != want || m.Eval(m.Elements[3].A) != 2*m.Eval(m.Elements[0].A) {
			t.Errorf("asked %s, want %s; the post has A = %s", got, want, m.Elements[3].A)
		}
	}
	if len(sizes) != 2 || !sizes[6] || !sizes[7] {
		t.Errorf("got trusses of %v bars", sizes)
	}
}
