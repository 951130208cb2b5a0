package frametest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/internal/templates/spec"
)

// maker writes the file of a seeded random structure on a grid of step L.
type maker struct {
	*rand.Rand
	plane                             bool
	nodes                             [][2]int
	elements, supports, loads, points []string
}

func (k *maker) oneIn(n int) bool { return k.IntN(n) == 0 }

func (k *maker) pick(choices ...string) string { return choices[k.IntN(len(choices))] }

// some returns a small multiple of a formula, of either sign.
func (k *maker) some(of string) string {
	return fmt.Sprintf(`"%s*%s"`, k.pick("-3", "-2", "-1", "1", "2"), of)
}

func (k *maker) node(x, y int) int {
	if at := slices.Index(k.nodes, [2]int{x, y}); at >= 0 {
		return at
	}
	k.nodes = append(k.nodes, [2]int{x, y})
	return len(k.nodes) - 1
}

func id(node int) string { return string(rune('A' + node)) }

func (k *maker) element(first, last int, keys string) string {
	if k.oneIn(4) {
		first, last = last, first
	}
	name := fmt.Sprint("e", len(k.elements)+1)
	k.elements = append(k.elements, fmt.Sprintf(`%s = { nodes = ["%s", "%s"]%s }`, name, id(first), id(last), keys))
	return name
}

func (k *maker) beam(first, last int) {
	keys := k.pick("", "", "", `, EI = "2*EI"`) + k.pick("", "", "", "", "", "", `, hinges = ["start"]`, `, hinges = ["end"]`)
	rigid := k.oneIn(14)
	if rigid {
		keys = ", rigid = true"
	}
	name := k.element(first, last, keys+`, depth = "L/5"`)
	k.points = append(k.points, fmt.Sprintf(`P%d = { element = "%s", at = "%d*L/97" }`, len(k.points)+1, name, 1+k.IntN(95)))
	axes, x := k.pick("global", "global", "local", "projected"), func(key, value string) string {
		if !k.plane || k.oneIn(2) {
			return ""
		}
		return fmt.Sprintf("\n%s = %s", key, value)
	}
	load := func(format string, args ...any) {
		k.loads = append(k.loads, fmt.Sprintf("element = %q\n", name)+fmt.Sprintf(format, args...))
	}
	switch k.IntN(11) {
	case 0:
		load("at = \"L/2\"\nfy = %s%s", k.some("P"), x("fx", k.some("P")))
	case 1:
		load("at = \"L/3\"\nmz = %s", k.some("P*L"))
	case 2, 3:
		load("axes = %q\nqy = %s%s", axes, k.some("P/L"), x("qx", k.some("P/L")))
	case 4:
		load("axes = %q\nqy = [%s, %s]", axes, k.pick("0", k.some("P/L")), k.some("P/L"))
	case 5:
		load("from = \"L/4\"\nto = \"2*L/3\"\nqy = [%s, %s]", k.some("P/L"), k.pick("0", k.some("P/L")))
	case 7:
		load(`qy = "-P/L*(x/L)^2"`)
	case 6:
		if !rigid {
			load(`dT = { top = "20 K", bottom = "-5 K" }`)
		}
	}
}

func (k *maker) support(node int, kinds ...string) {
	keys := fmt.Sprintf("type = %q", k.pick(kinds...))
	switch {
	case strings.Contains(keys, "spring"):
		keys += `, ky = "EI/L^3"`
	case k.plane && (strings.Contains(keys, "roller") || strings.Contains(keys, "guided")):
		keys += ", angle = " + k.pick("0", "0", "90", "30", "-45")
	case k.oneIn(8):
		keys += `, krz = "EI/L"`
	}
	if k.oneIn(6) {
		keys += ", uy = " + k.some("L/1000")
	}
	k.supports = append(k.supports, fmt.Sprintf("%s = { %s }", id(node), keys))
}

// layBeam lays a row of spans, some of them overhanging or hung from a spring.
func (k *maker) layBeam() {
	x := 0
	k.node(0, 0)
	for i := range 1 + k.IntN(4) {
		x += 1 + k.IntN(2)
		k.beam(i, k.node(x, 0))
	}
	for n, at := range k.nodes {
		switch {
		case k.oneIn(14):
			top := k.node(at[0], 1)
			k.element(n, top, `, type = "spring", k = "EI/L^3"`)
			k.support(top, "pin")
		case !k.oneIn(3):
			k.support(n, "pin", "roller", "roller", "roller", "roller", "fixed", "fixed", "spring", "guided")
		}
	}
}

// layFrame grows a tree of beams, and may close it with a beam or brace it with a bar.
func (k *maker) layFrame() {
	k.node(0, 0)
	moves := [][2]int{{0, 1}, {0, 2}, {2, 0}, {1, 0}, {0, -1}, {2, 0}, {4, 3}, {1, 1}}
	for size := 3 + k.IntN(3); len(k.nodes) < size; {
		from := len(k.nodes) - 1
		if k.oneIn(5) {
			from = k.IntN(len(k.nodes))
		}
		move, before := moves[k.IntN(len(moves))], len(k.nodes)
		if to := k.node(k.nodes[from][0]+move[0], k.nodes[from][1]+move[1]); to == before {
			k.beam(from, to)
		}
	}
	last := len(k.nodes) - 1
	switch k.IntN(7) {
	case 0:
		k.beam(last, 0)
	case 1:
		name := k.element(k.IntN(last-1), last, `, type = "bar"`)
		k.loads = append(k.loads, fmt.Sprintf("element = %q\n%s", name, k.pick(`dT = "30 K"`, `misfit = "L/900"`, `qy = "-P/L"`)))
	case 2:
		anchor := k.node(-1, 3)
		k.element(1, anchor, k.pick(`, type = "bar"`, `, type = "spring", k = "EI/L^3"`, `, hinges = ["start", "end"]`))
		k.support(anchor, "pin")
	}
	k.support(0, "pin", "pin", "fixed")
	if !k.oneIn(5) {
		k.support(last, "pin", "roller", "roller", "roller", "fixed", "guided", "spring")
	}
}

func (k *maker) file() string {
	kind, top := "beam", ""
	if k.plane {
		k.layFrame()
		kind, top = "frame", k.pick("", "inextensible = true\n")
	} else {
		k.layBeam()
	}
	var nodes []string
	for n, at := range k.nodes {
		nodes = append(nodes, fmt.Sprintf(`%s = ["%d*L", "%d*L"]`, id(n), at[0], at[1]))
		switch load := fmt.Sprintf("node = %q\n", id(n)); {
		case n == 1 || k.oneIn(5):
			k.loads = append(k.loads, load+"fy = "+k.some("P"))
		case k.plane && k.oneIn(4):
			k.loads = append(k.loads, load+"force = \"P\"\nangle = "+k.pick("0", "-60", "135"))
		case k.oneIn(6):
			k.loads = append(k.loads, load+"mz = "+k.some("P*L"))
		}
	}
	lines := func(list []string) string { return strings.Join(list, "\n") }
	return fmt.Sprintf("format = 1\ntitle = \"Random\"\nkind = %q\n%s[params]\nL = \"2 m\"\nP = \"50 kN\"\nEI = \"17000 kN*m^2\"\nEA = \"80000 kN\"\nexpansion = \"1e-5/K\"\n"+
		"[nodes]\n%s\n[elements]\n%s\n[supports]\n%s\n[points]\n%s\n[[loads]]\n%s\n",
		kind, top, lines(nodes), lines(k.elements), lines(k.supports), lines(k.points), strings.Join(k.loads, "\n[[loads]]\n"))
}

// random returns the first stable structure that a seed leads to, of a degree that a hand can solve.
// One seed in three gives a determinate one.
func random(t *testing.T, seed int, plane bool) (src string, m *model.Model, reference *crosscheck.Result) {
	source := rand.New(rand.NewPCG(uint64(seed), 11))
	for range 1000 {
		src = (&maker{Rand: source, plane: plane}).file()
		family, err := spec.ReadFamily("random.toml", []byte(src))
		if err == nil {
			m, err = family.Fixed(nil)
		}
		if err == nil {
			reference, err = crosscheck.Solve(m)
		}
		if err != nil {
			continue
		}
		if degree, _ := reference.Get("degree"); degree[0] <= 4 && (degree[0] == 0) == (seed%3 == 0) {
			return src, m, reference
		}
	}
	t.Fatalf("seed %d gives no structure; the last was\n%s", seed, src)
	return
}
