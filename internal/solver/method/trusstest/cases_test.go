package trusstest

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Each closed form must match the expected one as a function, so both are also compared away
// from the model's own values.
func TestCases(t *testing.T) {
	compared := map[string]int{}
	for _, folder := range folders {
		paths, _ := filepath.Glob(folder + "/*.toml")
		for _, path := range paths {
			name := strings.TrimSuffix(filepath.Base(path), ".toml")
			family, m := read(t, source(t, name))
			elsewhere := func(param string) float64 { return m.Value(param) * (1 + float64(int(param[0])%7+len(param))/100) }
			for _, method := range trussMethods(m) {
				t.Run(name+"/"+method, func(t *testing.T) {
					v := run(t, m, method)
					checkAgainstFloats(t, v)
					checkWording(t, v)
					for _, e := range family.Expect {
						q := v.Graph.Get(e.Quantity)
						if q == nil {
							continue
						}
						compared[method]++
						exact, ok := v.Exact(q)
						if !ok || !near(exact[0].Eval(elsewhere), e.Cells[0].Expr.Eval(elsewhere), 0) {
							t.Errorf("%s = %v, want %s", q.Name, exact, e.Cells[0].Text)
						}
					}
				})
			}
		}
	}
	for _, method := range []string{"joints", "sections", "castigliano", "unit-load", "menabrea"} {
		if compared[method] < 30 {
			t.Errorf("%s met only %d expected results", method, compared[method])
		}
	}
}

// randomTruss grows a determinate truss by adding joints on two bars or by splitting a bar,
// which also gives compound and complex ones, then adds extra bars and restraints.
func randomTruss(r *rand.Rand, extra int) string {
	var b strings.Builder
	say := func(format string, args ...any) { fmt.Fprintf(&b, format+"\n", args...) }
	say("format = 1\ntitle = 'Random'\nkind = 'truss'\n[params]\na = '2 m'\nE = '200 GPa'\nA = '5 cm^2'\nP = '9 kN'\nk = '3e7 N/m'\nexpansion = '1e-5 /K'\n[nodes]")
	nodes := 3 + r.IntN(6)
	for n, spot := range r.Perm(20)[:nodes] {
		say("%d = ['%d*a', '%d*a']", n+1, spot%5, spot/5)
	}
	bars := [][2]int{{0, 1}, {1, 2}, {2, 0}}
	for n := 3; n < nodes; n++ {
		ends := r.Perm(n)
		if i := r.IntN(2 * len(bars)); i < len(bars) {
			split := bars[i]
			ends = slices.DeleteFunc(ends, func(e int) bool { return e == split[0] || e == split[1] })
			bars[i] = [2]int{split[0], n}
			bars = append(bars, [2]int{n, split[1]}, [2]int{ends[0], n})
		} else {
			bars = append(bars, [2]int{n, ends[0]}, [2]int{ends[1], n})
		}
	}
	held := r.Perm(nodes)
	supports := []string{"type = 'pin', uy = '-1 mm'", []string{
		"type = 'roller'", "type = 'roller', angle = 90", "type = 'roller', angle = 30, ux = '2 mm'", "type = 'roller', angle = 135", "type = 'spring', ky = 'k', uy = '1 mm'",
	}[r.IntN(5)]}
	if r.IntN(2) == 0 {
		supports[0] = "type = 'pin'"
	}
	if r.IntN(4) == 0 {
		supports[1], bars = "type = 'pin'", bars[1:]
	}
	for range extra {
		switch ends := r.Perm(nodes); {
		case r.IntN(3) == 0 && len(supports) == 2:
			supports = append(supports, "type = 'roller', angle = 60")
		case r.IntN(3) == 0 && !strings.Contains(supports[1], "kx"):
			supports[1] += ", kx = '2*k'"
		default:
			bars = append(bars, [2]int{ends[0], ends[1]})
		}
	}
	say("[elements]")
	for i, bar := range bars {
		kind := []string{", A = '2*A'", ", type = 'spring'", "", "", "", "", "", "", "", ""}[max(r.IntN(10), 2*(1-min(i, 1)))]
		say("%d = { nodes = [%d, %d]%s }", i+1, bar[0]+1, bar[1]+1, kind)
	}
	say("[supports]")
	for i, s := range supports {
		say("%d = { %s }", held[i]+1, s)
	}
	for range 1 + r.IntN(2) {
		say("[[loads]]\nnode = %d\n%s", 1+r.IntN(nodes), []string{"fy = '-P'", "fx = 'P'\nfy = '2*P'", "force = 'P'\nangle = 120"}[r.IntN(3)])
	}
	if other := []string{"dT = '30 K'", "misfit = '1 mm'", "axes = 'local'\nqx = ['P/a', '-2*P/a']", "", "", ""}[r.IntN(6)]; other != "" {
		say("[[loads]]\nelement = 1\n%s", other)
	}
	return b.String()
}

func TestRandomTrusses(t *testing.T) {
	solved := map[string]int{}
	for seed := range uint64(100) {
		src := randomTruss(rand.New(rand.NewPCG(seed, 7)), max(0, int(seed%6)-2))
		_, m := read(t, src)
		if reference, err := crosscheck.Solve(m); err != nil || reference.Condition() > 1e6 {
			continue
		}
		for _, method := range trussMethods(m) {
			v, err := engine.RunNumeric(m, method, nil)
			if err != nil {
				t.Fatalf("seed %d, %s: %v\n%s", seed, method, err, src)
			}
			solved[method]++
			if checkAgainstFloats(t, v); seed%7 == 0 {
				checkWording(t, v)
			}
			if t.Failed() {
				t.Fatalf("seed %d:\n%s", seed, src)
			}
		}
	}
	if solved["joints"] < 20 || solved["menabrea"] < 20 {
		t.Errorf("too few trusses were stable: %v", solved)
	}
}

func BenchmarkMethods(b *testing.B) {
	m := open(b, "truss-roof-two-cuts")
	m.Blueprint = ""
	for _, method := range trussMethods(m) {
		b.Run(method, func(b *testing.B) {
			for b.Loop() {
				run(b, m, method, "N.DJ")
			}
		})
	}
}
