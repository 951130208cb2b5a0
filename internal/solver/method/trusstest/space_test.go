package trusstest

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/model/modeltest"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/solver/algebra"
)

func correctionOf(t *testing.T, m *model.Model, l lang.Language) *page.Document {
	t.Helper()
	ex, err := engine.New(m)
	if err != nil {
		t.Fatal(err)
	}
	return (&sheet.Paper{Language: l, Exercises: []sheet.Exercise{{Exercise: ex}}}).Correction()
}

// check is "gusset check".
func check(t *testing.T, src string) *tryout.Report {
	family, err := variant.ReadFamily("model.toml", []byte(src))
	if err != nil {
		return tryout.Unreadable("model.toml", err)
	}
	return tryout.Family(t.Context(), family, tryout.Options{Count: 1})
}

func TestTaughtSpaceTrusses(t *testing.T) {
	paths, _ := filepath.Glob("testdata/space/*.toml")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		name := "space/" + strings.TrimSuffix(filepath.Base(path), ".toml")
		t.Run(name, func(t *testing.T) {
			src := source(t, name)
			if r := check(t, src); r.Faults != nil || r.Comparison.Results == 0 {
				t.Error(r.Text(lang.English))
			}
			m := open(t, name)
			if faults := figure.Structure(m, lang.English).Collisions(); faults != nil {
				t.Error(faults)
			}
			pdf, err := correctionOf(t, m, lang.French).PDF()
			if err != nil {
				t.Fatal(err)
			}
			limit, _ := strconv.Atoi(regexp.MustCompile(`# pages (\d+)`).FindStringSubmatch(src)[1])
			if pages := bytes.Count(pdf, []byte("/Type /Page\n")); pages < 1 || pages > limit {
				t.Errorf("%d pages, for a limit of %d", pages, limit)
			}
		})
	}
}

// byOneSystem solves a space truss in a third way, with no stiffness matrix and no order of joints: the
// displacements u and the forces f of the bars and restraints satisfy Bᵀ·f = loads and B·u - f/k = free extensions.
func byOneSystem(m *model.Model) (results map[string]float64, err error) {
	type link struct {
		name              string
		weights           map[int]float64
		sign, soft, start float64
	}
	var links []link
	for i, e := range m.Elements {
		var run [3]float64
		for axis := range run {
			run[axis] = m.Eval(m.Span(i, model.Direction(axis)))
		}
		length := math.Sqrt(run[0]*run[0] + run[1]*run[1] + run[2]*run[2])
		bar := link{name: "N." + e.ID, weights: map[int]float64{}, sign: 1, soft: 1 / (m.Eval(e.K) + m.Eval(e.E)*m.Eval(e.A)/length)}
		for axis, x := range run {
			bar.weights[3*e.Nodes[0]+axis], bar.weights[3*e.Nodes[1]+axis] = -x/length, x/length
		}
		for _, l := range m.MemberLoads {
			if l.Element == i {
				bar.start += m.Eval(l.Misfit) + m.Eval(e.Expansion)*m.Eval(l.DT)*length
			}
		}
		links = append(links, bar)
	}
	for _, s := range m.Supports {
		for axis, k := range []*algebra.Node{s.Kx, s.Ky, s.Kz} {
			held := link{name: fmt.Sprintf("R%c.%s", "xyz"[axis], m.Nodes[s.Node].ID), weights: map[int]float64{3*s.Node + axis: 1}, sign: -1}
			held.start = m.Eval([]*algebra.Node{s.Ux, s.Uy, s.Uz}[axis])
			if k != nil {
				held.soft = 1 / m.Eval(k)
			}
			if s.Type == model.Pin || s.Linked[axis] || k != nil {
				links = append(links, held)
			}
		}
	}
	const stiffness = 1e8 // displacements are multiplied by it, to be of the size of the forces
	n := 3 * len(m.Nodes)
	matrix, right := mat.NewDense(n+len(links), n+len(links), nil), mat.NewVecDense(n+len(links), nil)
	for i, l := range links {
		for d, w := range l.weights {
			matrix.Set(d, n+i, w)
			matrix.Set(n+i, d, w)
		}
		matrix.Set(n+i, n+i, -stiffness*l.soft)
		right.SetVec(n+i, stiffness*l.start)
	}
	for _, l := range m.NodalLoads {
		for axis, f := range []*algebra.Node{l.Fx, l.Fy, l.Fz} {
			right.SetVec(3*l.Node+axis, right.AtVec(3*l.Node+axis)+m.Eval(f))
		}
	}
	if mat.Cond(matrix, 1) > 1e10 {
		return nil, errors.New("singular")
	}
	err, results = right.SolveVec(matrix, right), map[string]float64{}
	for d := range n {
		results[fmt.Sprintf("u%c.%s", "xyz"[d%3], m.Nodes[d/3].ID)] = right.AtVec(d) / stiffness
	}
	for i, l := range links {
		results[l.name] = l.sign * right.AtVec(n+i)
	}
	return results, err
}

func TestRandomSpaceTrussesByEveryMethod(t *testing.T) {
	solvedBy := map[string]int{}
	for seed := range 40 {
		m := modeltest.SpaceTruss(seed)
		want, singular := byOneSystem(m)
		if _, err := crosscheck.Solve(m); errors.As(err, new(*crosscheck.MechanismError)) != (singular != nil) {
			t.Errorf("seed %d: %v, but the one system gives %v", seed, err, singular)
		}
		if singular != nil {
			continue
		}
		for _, method := range engine.Methods(m) {
			var asked []string
			for name := range want {
				if name[0] != 'u' || method == "stiffness" || method != "joints" && strings.HasSuffix(name, ".4") {
					asked = append(asked, name)
				}
			}
			slices.Sort(asked)
			v, err := engine.RunNumeric(m, method, asked)
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			}
			solvedBy[method]++
			for _, name := range asked {
				q := v.Graph.Get(name)
				for _, route := range append(q.Also, q.Cells) {
					if got := v.Eval(route[0]); !near(got, want[name], v.Scale(q, 0)) {
						t.Errorf("seed %d, %s: %s = %g, want %g", seed, method, name, got, want[name])
					}
				}
			}
			for _, step := range v.Graph.Steps {
				step.Items(v)
			}
		}
	}
	if solvedBy["stiffness"] < 30 || solvedBy["joints"] < 10 || solvedBy["menabrea"] < 5 || solvedBy["sections"] > 0 {
		t.Errorf("solved by %v", solvedBy)
	}
}

func TestASpaceCorrectionShowsTheHandMethod(t *testing.T) {
	for name, phrases := range map[string][]string{
		"space/crane":          {"b + r - 3n", "√(4² + 9² + 3²)", "Joint F", "The results balance"},
		"space/six-restraints": {"ΣM_Ax", "lie in one plane", "Joint B", "The results balance (joint D)"},
		"space/coplanar":       {"normal to the plane of bars"},
		"space/octahedron":     {"found together"},
		"space/tripod":         {"[b₃]", "[K_r]", "Check"},
	} {
		text := strings.Join(strings.Fields(page.Text(correctionOf(t, open(t, name), lang.English).Blocks, lang.English, 500)), " ")
		for _, phrase := range phrases {
			if !strings.Contains(text, phrase) {
				t.Errorf("%s lacks %q", name, phrase)
			}
		}
	}
}

// The tripod's legs are (0, 108, 0), (72, 0, -36) and (72, 108, -84) in, under 4000 lbf. By the tension
// coefficients t = N/L: t₂ = -t₃ along x, t₁ = -t₃ along y, and 48·t₃ = 4000 along z. The pyramid has
// N = -50, -25, 0 and -25 kN.
func TestErrorsInSpaceAreCarriedAndNamed(t *testing.T) {
	for _, c := range []struct{ model, method, answers, outcomes string }{
		{"tripod", "joints", "N.1=-9000 N.2=-6708 N.3=12884", "correct correct correct"},
		{"tripod", "joints", "N.3=83.33", "undivided"},
		{"tripod", "joints", "N.3=10817", "flat-length"},
		{"tripod", "joints", "L.3=129.8 cx.3=0.5547", "flat-length carried"},
		{"tripod", "joints", "N.3=10000 N.1=-6985 N.2=-5207 Rz.4=5433", "wrong carried carried carried"},
		{"tripod", "stiffness", "uz.2=-0.0665", "component"},
		{"tripod", "stiffness", "uz.2=0.6506_down ux.2=0.3666_left", "correct unreadable"},
		{"pyramid", "stiffness", "ux.5=3 uz.5=-1.5625 N.1=-61 Rz.1=48.8", "wrong correct carried carried"},
		// The vertical reactions of 40, 20, 0 and 20 kN add up to the load.
		{"pyramid", "stiffness", "Rz.1=47 Rz.2=20 Rz.3=-7 Rz.4=20", "wrong correct carried correct"},
		// With N_AE of 11 kN in place of 10, joint E gives N_CE = -0.8·N_AE, whatever method found the key.
		{"six-restraints", "stiffness", "N.AE=11 N.CE=-8.8", "wrong carried"},
		// With every cosine positive, legs 1 and 3 both push along (0.6, 0, 0.8), and the others along (0, 0.6, 0.8).
		{"pyramid", "stiffness", "Kr=[[14400,0,19200],[0,14400,19200],[19200,19200,51200]]", "cosine-sign"},
	} {
		var names, texts, got []string
		for _, answer := range strings.Fields(c.answers) {
			name, text, _ := strings.Cut(answer, "=")
			names, texts = append(names, name), append(texts, strings.ReplaceAll(text, "_", " "))
		}
		ex, err := engine.New(engine.Asking(open(t, "space/"+c.model), c.method, names))
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range marking.Mark(ex, texts, marking.Rules{}) {
			if r.Verdict != marking.Carried && r.Diagnosis != "" {
				got = append(got, r.Diagnosis)
			} else {
				got = append(got, string(r.Verdict))
			}
		}
		if strings.Join(got, " ") != c.outcomes {
			t.Errorf("%s, %s: got %v, want %s", c.model, c.answers, got, c.outcomes)
		}
	}
}

func TestWhatCannotApplyInSpaceIsRefused(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`4 = [0, 0, "84 in"]`, `4 = [0, "84 in"]`, "model.toml:15: node 4 of a space truss needs three coordinates"},
		{`"space-truss"`, `"truss"`, `model.toml:12: node 1 has more than two coordinates; only kind = "space-truss"`},
		{`3 = "pin"`, `3 = "roller"`, "model.toml:24: the support at node 3 of a space truss"},
		{`3 = "pin"`, `3 = { type = "roller", angle = 30 }`, "model.toml:24: the support at node 3 of a space truss"},
		{`3 = "pin"`, `3 = { restrain = [] }`, "model.toml:24: restrain takes a list"},
		{`3 = "pin"`, `3 = { restrain = ["rz"] }`, "ux, uy, uz"},
		{`3 = "pin"`, `3 = { restrain = ["ux"], uz = "1 in" }`, "model.toml:24: the support at node 3 does not hold uz"},
		{`3 = "pin"`, `3 = { restrain = ["uz"], kz = "1 kN/m" }`, "model.toml:24: the support at node 3 is rigid along that axis"},
		{`fz = "-4000 lbf"`, `mz = "1 kN*m"`, "model.toml:29: the joints of a space truss are ball joints"},
		{`fz = "-4000 lbf"`, "force = \"1 kN\"\nangle = 30", "an angle does not give a direction in space"},
		{"node = 2\nfz", "element = 2\nfz", "model.toml:29: the bars of a space truss take only dT and misfit"},
		{"[[questions]]", "[points]\nD = { element = 1, at = \"1 in\" }\n[[questions]]", "model.toml:32: a space truss has no [points]"},
		{`"uy.2"`, `"N.{top chord}"`, `model.toml:32: the role "top chord" has no meaning`},
		{`"uz.2"]`, "\"N.1\"]\nmethod = \"sections\"", "a space truss is solved joint by joint"},
		{`"uy.2"`, `"theta.1"`, "cx.1"},
		{`3 = "pin"`, `3 = { restrain = ["uy", "uz"] }`, "is a mechanism"},
		// All three bars lie in z = 0.
		{"\"36 in\"]\n4 = [0, 0, \"84 in\"]", "0]\n4 = [0, 0, 0]", "node 2 can move"},
	} {
		r := check(t, source(t, "space/tripod", c.old, c.new))
		if text := lang.Explain(errors.Join(r.Faults...), lang.English); !strings.Contains(text, c.want) {
			t.Errorf("%s: got %s, want %q", c.new, text, c.want)
		}
	}
	for _, key := range []string{`fz = "P"`, "fy = \"P\"\n[supports.2]\nrestrain = [\"ux\"]"} {
		src := "format = 1\nkind = \"truss\"\n[params]\nP = \"1 kN\"\n[nodes]\n1 = [0, 0]\n2 = [1, 0]\n[elements]\n1 = [1, 2]\n[[loads]]\nnode = 2\n" + key
		if _, err := spec.ReadFamily("model.toml", []byte(src)); err == nil || !strings.Contains(err.Error(), "belongs to a space truss") {
			t.Errorf("%s in a plane truss: %v", key, err)
		}
	}
}

// A mirror image and other numbers for the nodes leave the force in the upright bar as it was.
func TestASpaceTrussIsMirroredAndRenumbered(t *testing.T) {
	src, _, _ := strings.Cut(source(t, "space/six-restraints", `fy = "Q"`, "fy = \"Q\"\nfx = \"P\""), "[[questions]]")
	family, err := variant.ReadFamily("model.toml", []byte(src+"[vary]\nmirror = true\nrenumber = true\n[[questions]]\nask = [\"N.{vertical}\"]\n"))
	if err != nil {
		t.Fatal(err)
	}
	// By the tension coefficients at E: 12 + 2·t = 0 along x gives -6 kN/m in DE, 6 + 12 - 3·t = 0 along y gives
	// 6 in AE, and N = 6 - 4·6 kN along z.
	sides := map[bool]bool{}
	for seed := range 8 {
		v, err := variant.Draw(family, strconv.Itoa(seed))
		if err != nil {
			t.Fatal(err)
		}
		box := v.Exercise.Boxes[0]
		sides[slices.ContainsFunc(v.Exercise.Model.NodalLoads, func(l model.NodalLoad) bool { return v.Exercise.Model.Eval(l.Fx) < 0 })] = true
		if got := box.Values.Value(box.Quantity); !near(got, -18e3, 0) {
			t.Errorf("seed %d: %s = %g", seed, box.Quantity.Name, got)
		}
	}
	if len(sides) != 2 {
		t.Error("one side alone was drawn")
	}
}

func TestTheVerticalOfASpaceTruss(t *testing.T) {
	for _, c := range []struct {
		name  string
		edits []string
		want  model.Direction
	}{
		{"tripod", nil, model.AlongZ}, {"crane", nil, model.AlongY}, {"strained-pyramid", nil, model.AlongY},
		{"tripod", []string{"[params]", "[convention]\nup = \"y\"\n[params]"}, model.AlongY},
	} {
		if got := open(t, "space/"+c.name, c.edits...).Vertical(); got != c.want {
			t.Errorf("%s stands on %s", c.name, got.Letter())
		}
	}
}
