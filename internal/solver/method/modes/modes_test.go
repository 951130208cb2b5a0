package modes_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
)

func solve(source string) (*engine.Exercise, error) {
	f, err := variant.ReadFamily("test", []byte("format = 1\n"+source))
	if err != nil {
		return nil, err
	}
	return variant.SolveFixed(f)
}

// correct writes a correction out, and fails on a figure with a fault or on a number that is none.
func correct(t *testing.T, ex *engine.Exercise) {
	t.Helper()
	for _, part := range ex.Correction() {
		for _, work := range part.Steps {
			for _, item := range work.Items() {
				if drawn, ok := item.(steps.Figure); ok {
					figure.Draw(drawn.Sketch, lang.French)
				} else if text := fmt.Sprint(item); strings.Contains(text, "NaN") || strings.Contains(text, "unnamed") {
					t.Errorf("the correction has %s", text)
				}
			}
		}
	}
}

// Each file says in its first lines how its results were worked out by hand.
func TestWorkedProblems(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.toml")
	if len(paths) == 0 {
		t.Fatal("no problem was found")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, _ := os.ReadFile(path)
			f, err := variant.ReadFamily(path, source)
			if err != nil {
				t.Fatal(err)
			}
			if report := tryout.Family(t.Context(), f, tryout.Options{Method: "stiffness"}); report.Faults != nil || report.Comparison.Results != len(f.Expect) {
				t.Fatal(report.Text(lang.English), report.Faults)
			}
			ex, _ := variant.SolveFixed(f)
			correct(t, ex)
			if faults := figure.Structure(ex.Model, lang.English).Collisions(); len(faults) > 0 {
				t.Error(faults)
			}
		})
	}
}

// Random networks of springs are set against the eigenvalues of the whole matrix, in which a node with
// no mass is given a tiny one.
func TestNetworksOfSprings(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		free, n := 2+r.IntN(4), 0
		k, masses := mat.NewSymDense(free, nil), make([]float64, free)
		nodes, elements, lumps, asks := "0 = [0, 0]\n", "", "", ""
		join := func(a, b int) {
			stiffness := float64(10 + r.IntN(900))
			elements += fmt.Sprintf("e%d = { nodes = [%d, %d], k = %g }\n", len(elements), a, b, stiffness)
			k.SetSym(b-1, b-1, k.At(b-1, b-1)+stiffness)
			if a > 0 {
				k.SetSym(a-1, a-1, k.At(a-1, a-1)+stiffness)
				k.SetSym(a-1, b-1, k.At(a-1, b-1)-stiffness)
			}
		}
		for i := 1; i <= free; i++ {
			nodes += fmt.Sprintf("%d = [%d, 0]\n", i, i)
			for range 1 + r.IntN(2) {
				join(r.IntN(i), i)
			}
			masses[i-1] = 1e-6
			if n < 3 && (r.IntN(3) > 0 || i == free) {
				masses[i-1], n = float64(1+r.IntN(20)), n+1
				lumps, asks = lumps+fmt.Sprintf("%d = %g\n", i, masses[i-1]), asks+fmt.Sprintf(`"omega.%d", "mode.%d", `, n, n)
			}
		}
		source := fmt.Sprintf("kind = 'axial'\n[nodes]\n%s[elements]\n%s[supports]\n0 = 'fixed'\n[masses]\n%s[[questions]]\nask = [%s]", nodes, elements, lumps, asks)
		ex, err := solve(source)
		if err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
		correct(t, ex)

		for i := range free {
			for j := i; j < free; j++ {
				k.SetSym(i, j, k.At(i, j)/math.Sqrt(masses[i]*masses[j]))
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(k, false)
		for mode, lambda := range eigen.Values(nil)[:n] {
			if b := ex.Boxes[2*mode]; math.Abs(b.Values.Value(b.Quantity)/math.Sqrt(lambda)-1) > 1e-4 {
				t.Errorf("ω%d is %g, not %g\n%s", mode+1, b.Values.Value(b.Quantity), math.Sqrt(lambda), source)
			}
		}
	}
}

// In every order of three masses between two walls, one entry of the second mode is zero.
func TestAMassAtRestInAnyRow(t *testing.T) {
	for _, order := range []string{"123", "132", "213", "231", "312", "321"} {
		nodes := ""
		for _, id := range order + "04" {
			nodes += fmt.Sprintf("%c = %[1]c\n", id)
		}
		ex, err := solve("kind = 'axial'\n[params]\nk = 9\n[nodes]\n" + nodes + "[elements]\na = [0, 1]\nb = [1, 2]\nc = [2, 3]\nd = [3, 4]\n" +
			"[supports]\n0 = 'fixed'\n4 = 'fixed'\n[masses]\n1 = 2\n2 = 2\n3 = 2\n[[questions]]\nask = ['mode.2', 'mode.1', 'mode.3', 'flexibility_matrix']")
		if err != nil {
			t.Fatal(order, err)
		}
		want := slices.Insert([]float64{-1, 1}, strings.Index(order, "2"), 0)
		if b := ex.Boxes[0]; !floats.EqualApprox(b.Values.Of(b.Quantity), want, 1e-9) {
			t.Errorf("%s: got %v", order, b.Values.Of(b.Quantity))
		}
	}
}

// Solving a question checks it against the second solver, which works from the flexibility of every node.
func TestBeamsAgreeWithTheSecondSolver(t *testing.T) {
	solved := 0
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 2))
		var nodes, elements, supports, masses string
		x := 0
		for i := range 5 {
			nodes, x = nodes+fmt.Sprintf("%d = [%d, 0]\n", i, x), x+1+r.IntN(4)
			if i > 0 {
				ends := []string{fmt.Sprint(i-1, ", ", i), fmt.Sprint(i, ", ", i-1)}[r.IntN(2)]
				hinge := []string{"", "", "", "", "", ", hinges = ['end']"}[r.IntN(6)]
				elements += fmt.Sprintf("%d = { nodes = [%s], EI = %d%s }\n", i, ends, 1000*(1+r.IntN(5)), hinge)
			}
			if r.IntN(5) < 2 {
				supports += fmt.Sprintf("%d = %s\n", i, []string{"'pin'", "'roller'", "'fixed'", "{ ky = 700 }"}[r.IntN(4)])
			}
			if i%2 == int(seed%2) {
				masses += fmt.Sprintf("%d = %d\n", i, 1+r.IntN(30))
			}
		}
		source := fmt.Sprintf("kind = 'beam'\n[nodes]\n%s[elements]\n%s[supports]\n%s[masses]\n%s[[questions]]\nask = ['omega.1', 'mode.1', 'stiffness_matrix']", nodes, elements, supports, masses)
		switch ex, err := solve(source); {
		case err == nil:
			solved++
			correct(t, ex)
		case !strings.Contains(err.Error(), "mechanism") && !strings.Contains(err.Error(), "no mass can move"):
			t.Errorf("%v\n%s", err, source)
		}
	}
	if solved < 40 {
		t.Errorf("only %d beams stood", solved)
	}
}

func TestWhatCannotBeDoneIsRefused(t *testing.T) {
	const chain = "kind = 'axial'\n[nodes]\n0 = 0\n1 = 1\n2 = 2\n3 = 3\n4 = 4\n[supports]\n0 = 'fixed'\n[params]\nk = '5 kN/m'\n[elements]\n"
	const line, star = chain + "a = [0, 1]\nb = [1, 2]\nc = [2, 3]\nd = [3, 4]\n", chain + "a = [0, 1]\nb = [0, 2]\nc = [0, 3]\nd = [0, 4]\n"
	for _, c := range []struct{ model, ask, want string }{
		{line, "omega.1", "no [masses] table"},
		{line + "[masses]\n1 = 2\n2 = 2\n3 = 2\n4 = 2", "omega.1", "4 independent motions"},
		{line + "[masses]\n1 = 2\n2 = 2", "mode.3", "numbered from 1 to 2"},
		{line + "[masses]\n0 = 2", "period.1", "no mass can move"},
		{line + "[masses]\n1 = '2 kN'", "omega.1", "test:19: wrong dimension: the mass of node 1"},
		{line + "[masses]\n1 = -2", "omega.1", "must be positive"},
		{line + "[masses]\n7 = 2", "omega.1", `"7"`},
		{"building = true\n" + line + "[masses]\n1 = 2", "omega.1", "single chain"},
		{strings.Replace(line, "[elements]", "m = { unit = 'kg' }\n[elements]", 1) + "[masses]\n1 = 'm'\n2 = 2\n3 = 5", "omega.1", "roots of a cubic"},
		{star + "[masses]\n1 = 2\n2 = 2", "mode.1", "not unique"},
		{star + "[masses]\n1 = 2\n2 = 2\n3 = 5", "omega.1", "same frequency"},
	} {
		if _, err := solve(c.model + "\n[[questions]]\nask = '" + c.ask + "'"); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
