package moving_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
)

var beams = flag.Uint64("beams", 40, "how many random beams to try")

func pose(text string) (*engine.Exercise, error) {
	f, err := variant.ReadFamily("test", []byte("format = 1\n"+text))
	if err != nil {
		return nil, err
	}
	return variant.SolveFixed(f)
}

// printable fails if a sheet or a correction has a number that is none, or an inner name.
func printable(t *testing.T, ex *engine.Exercise) {
	t.Helper()
	paper := sheet.Exercise{Exercise: ex}
	text := fmt.Sprint(sheet.Statement(ex.Model, lang.French), paper.Questions(lang.French), paper.Correction(lang.French))
	for _, fault := range []string{"NaN", "unnamed", "moving."} {
		if at := strings.Index(text, fault); at >= 0 {
			t.Errorf("it prints %.80s", text[at:])
		}
	}
}

// Each file says in its first lines how its results were worked out by hand.
func TestWorkedProblems(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.toml")
	for _, path := range append(paths, "testdata/two-axles.toml") {
		text, _ := os.ReadFile(path)
		family, err := variant.ReadFamily(path, text)
		if err != nil {
			t.Fatal(err)
		}
		report := tryout.Family(t.Context(), family, tryout.Options{Method: "equilibrium"})
		if report.Faults != nil || report.Comparison.Skipped != nil {
			t.Fatal(path, report.Faults)
		}
		ex, _ := variant.SolveFixed(family)
		printable(t, ex)
	}
}

// randomBeam writes a beam of up to four elements with a vehicle. All its lengths are whole metres, so
// that axles often meet two key points at once. It may be a mechanism, or indeterminate.
func randomBeam(r *rand.Rand) string {
	pick := func(among ...string) string { return among[r.IntN(len(among))] }
	var nodes, elements, supports, loads, path, axles, asks string
	spans, x := 1+r.IntN(4), r.IntN(3)
	point, first, last := r.IntN(spans), r.IntN(2)*r.IntN(spans), spans-r.IntN(4)/3
	for i := range spans + 1 {
		length := 2 + r.IntN(6)
		nodes, x = nodes+fmt.Sprintf("n%d = [%d, 0]\n", i, x), x+length
		if r.IntN(spans+1) < 2 {
			support := pick("'pin'", "'pin'", "'roller'", "'roller'", "{ ky = 900 }", "'fixed'", "{ type = 'guided', angle = 90 }")
			supports += fmt.Sprintf("n%d = %s\n", i, support)
			if !strings.Contains(support, "guided") {
				asks += fmt.Sprintf("'influence.Ry.n%d', 'max.Ry.n%[1]d', 'min.Ry.n%[1]d', ", i)
			}
		}
		if i == spans {
			break
		}
		ends, hinges := fmt.Sprintf(pick("'n%d', 'n%d'", "'n%d', 'n%d'", "'n%[2]d', 'n%[1]d'"), i, i+1), pick("", "", "", ", hinges = ['end']")
		elements += fmt.Sprintf("e%d = { nodes = [%s]%s }\n", i, ends, hinges)
		if i == first || i > first && i < last {
			path += fmt.Sprintf("'e%d', ", i)
		}
		if i == point {
			loads += fmt.Sprintf("[points]\nD = { element = 'e%d', at = %d }\n", i, r.IntN(length+1))
		}
		if r.IntN(4) == 0 {
			loads += fmt.Sprintf("[[loads]]\nelement = 'e%d'\n%s\n", i, pick("qy = -9", "qy = 14", "qy = [0, -25]", "at = 1.5\nfy = -40", "at = 0.5\nmz = 60"))
		}
	}
	offset := 0
	for range 1 + r.IntN(4) {
		axles, offset = axles+fmt.Sprintf("{ load = %d, offset = %d }, ", 10*(1+r.IntN(9)), offset), offset+1+r.IntN(4)
	}
	for _, effect := range []string{"V", "M"} {
		asks += strings.ReplaceAll("'influence.Q@D', 'max.Q@D', 'min.Q@D', 'max.Q', 'min.Q', ", "Q", effect)
	}
	return fmt.Sprintf("kind = 'beam'\n[convention]\n%s[nodes]\n%s[elements]\n%s[supports]\n%s%s[moving]\npath = [%s]\naxles = [%s]\n[[questions]]\nask = [%s]",
		pick("", "", "shear = 'counter-clockwise'\n"), nodes, elements, supports, loads, path, axles, asks)
}

// driven returns the highest and the lowest moment as the vehicle advances in steps of 0.25 m, both ways.
func driven(t *testing.T, m *model.Model) (highest, lowest float64) {
	highest, lowest = math.Inf(-1), math.Inf(1)
	for _, heading := range []float64{1, -1} {
		for position := -13.0; position < 44; position += 0.25 {
			loaded := *m
			loaded.MemberLoads = slices.Clone(m.MemberLoads)
			for _, axle := range m.Axles() {
				for _, element := range m.Moving.Path {
					start, _ := m.Position(m.Elements[element].Nodes[0])
					run := m.Eval(m.Span(element, model.AlongX))
					if share := (position + heading*m.Eval(axle.Offset) - start) / run; share >= 0 && share <= 1 {
						loaded.MemberLoads = append(loaded.MemberLoads, model.MemberLoad{Element: element, At: algebra.Float(share * math.Abs(run)), Fy: algebra.Neg(axle.Load)})
						break
					}
				}
			}
			solved, err := crosscheck.Solve(&loaded)
			if err != nil {
				t.Fatal(err)
			}
			for _, e := range m.Elements {
				most, _ := solved.Get("Mmax." + e.ID)
				least, _ := solved.Get("Mmin." + e.ID)
				highest, lowest = max(highest, most[0]), min(lowest, least[0])
			}
		}
	}
	return highest, lowest
}

// Solving a question checks it against the second solver, which uses no influence line. The moments
// over all sections are also set against a vehicle that is simply driven across.
func TestRandomBeams(t *testing.T) {
	for seed, solved := uint64(0), uint64(0); solved < *beams; seed++ {
		text := randomBeam(rand.New(rand.NewPCG(seed, 3)))
		ex, err := pose(text)
		if err != nil {
			if !strings.Contains(err.Error(), "mechanism") && !strings.Contains(err.Error(), "indeterminate") {
				t.Fatalf("seed %d: %v\n%s", seed, err, text)
			}
			continue
		}
		solved++
		printable(t, ex)
		highest, lowest := driven(t, ex.Model)
		for i, sampled := range []float64{highest, -lowest} {
			b := ex.Boxes[len(ex.Boxes)-2+i]
			// A step of 0.25 m misses the top of a parabola by little.
			if gain := float64(1-2*i)*b.Values.Value(b.Quantity) - sampled; gain < -1e-6 || gain > 0.02*(highest-lowest)+1e-6 {
				t.Errorf("seed %d: %s is %g beyond the best step\n%s", seed, b.Quantity.Name, gain, text)
			}
		}
	}
}

func TestWhatCannotBeDoneIsRefused(t *testing.T) {
	const layout = "[nodes]\nA = [0, 0]\nB = [4, 0]\nC = [9, 0]\nD = [11, 0]\n[elements]\nAB = ['A', 'B']\nBC = ['B', 'C']\nCD = ['C', 'D']\n[supports]\nA = 'pin'\nC = 'roller'\n"
	const beam, one = "kind = 'beam'\n" + layout, "[moving]\npath = ['AB']\naxles = [{ load = 5 }]"
	for _, c := range [][3]string{
		{beam, "max.M", "no [moving] table"},
		{beam + "B = 'roller'\n" + one, "influence.Ry.A", "indeterminate to degree 1"},
		{"kind = 'frame'\n" + layout + one, "max.M", `test:15: moving loads need a model of kind "beam"`},
		{beam + one, "max.Ry.B", "no reaction Ry.B"},
		{beam + one, "max.Mz.A", "no reaction Mz.A"},
		{beam + one, "min.V@X", `no point "X"`},
		{beam + "[moving]\npath = ['AB']", "max.Ry.A", `no "axles"`},
		{beam + "[moving]\npath = ['AB', 'CD']", "max.M", "test:16: \"path\" must list"},
		{beam + "[moving]\npath = []", "max.M", "one or more elements"},
		{beam + "[moving]\npath = ['AB']\naxles = [{ load = '-5 kN' }]", "max.M", "axles act downward"},
		{beam + "[moving]\npath = ['AB']\naxles = [{ load = 5 }, { load = 5 }]", "max.M", "offset"},
		{beam + "[moving]\npath = ['AB']\naxles = [{ load = 5 }, { load = 5, offset = 2 }, { load = 5, offset = 2 }]", "max.M", "measured from the first axle"},
	} {
		_, err := pose(c[0] + "\n[[questions]]\nask = '" + c[1] + "'")
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s gives %v, want %q", c[1], err, c[2])
		}
	}
}
