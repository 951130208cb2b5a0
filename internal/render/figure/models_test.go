package figure

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/solver/algebra"
)

const sampleParams = `
[params]
L = "4 m"
a = "1.5 m"
h = "3 m"
E = "210 GPa"
A = "400 mm^2"
I = "8000 cm^4"
k = "500 kN/m"
P = "10 kN"
q = "5 kN/m"
M = "12 kN*m"
delta = "5 mm"
alpha = "35 deg"
dT = "30 K"
expansion = "12e-6 /K"
`

type sample struct {
	name string
	*model.Model
}

func readModel(t testing.TB, name, text string) sample {
	t.Helper()
	family, err := spec.ReadFamily(name, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	m, err := family.Fixed(nil)
	if err != nil {
		t.Fatal(err)
	}
	return sample{name, m}
}

// inline reads a model that uses sampleParams.
func inline(t testing.TB, name, body string) sample {
	t.Helper()
	return readModel(t, name, "format = 1\ntitle = \"Sample\"\n"+body+sampleParams)
}

// samples returns the reference cases and the models of testdata/models.txtar.
func samples(t testing.TB) (all []sample) {
	t.Helper()
	paths, err := filepath.Glob("../../../testdata/cases/*.toml")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, readModel(t, strings.TrimSuffix(filepath.Base(path), ".toml"), string(text)))
	}
	archive, err := txtar.ParseFile("testdata/models.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		all = append(all, inline(t, file.Name, string(file.Data)))
	}
	return all
}

func sampleNamed(t testing.TB, name string) *model.Model {
	t.Helper()
	for _, s := range samples(t) {
		if s.name == name {
			return s.Model
		}
	}
	t.Fatalf("no sample %s", name)
	return nil
}

// mirrored returns a sample with its nodes and supports reflected left to right.
func mirrored(s sample) sample {
	m := *s.Model
	m.Nodes, m.Supports = append([]model.Node(nil), m.Nodes...), append([]model.Support(nil), m.Supports...)
	for i := range m.Nodes {
		m.Nodes[i].X = algebra.Neg(m.Nodes[i].X)
	}
	for i := range m.Supports {
		m.Supports[i].Angle = algebra.Neg(m.Supports[i].Angle)
	}
	return sample{s.name + " mirrored", &m}
}

// builder writes a model file.
type builder struct {
	*rand.Rand
	nodes, elements, supports, loads []string
}

func (b *builder) pick(choices ...string) string { return choices[b.IntN(len(choices))] }

func (b *builder) node(x, y string) int {
	b.nodes = append(b.nodes, fmt.Sprintf("%d = [%q, %q]", len(b.nodes)+1, x, y))
	return len(b.nodes)
}

func (b *builder) element(first, last int) int {
	b.elements = append(b.elements, fmt.Sprintf("%d = [%d, %d]", len(b.elements)+1, first, last))
	return len(b.elements)
}

func (b *builder) support(node int, choices ...string) {
	b.supports = append(b.supports, fmt.Sprintf("%d = %s", node, b.pick(choices...)))
}

func (b *builder) load(on string, id int, choices ...string) {
	if load := b.pick(choices...); load != "" {
		b.loads = append(b.loads, fmt.Sprintf("{ %s = %d, %s }", on, id, load))
	}
}

func (b *builder) model(t testing.TB, kind, name string) sample {
	t.Helper()
	return inline(t, name, fmt.Sprintf("kind = %q\nloads = [%s]\n[nodes]\n%s\n[elements]\n%s\n[supports]\n%s\n", kind,
		strings.Join(b.loads, ", "), strings.Join(b.nodes, "\n"), strings.Join(b.elements, "\n"), strings.Join(b.supports, "\n")))
}

func times(n int, symbol string) string { return fmt.Sprintf("%d*%s", n, symbol) }

func randomTruss(t testing.TB, seed uint64, panels int) sample {
	b := builder{Rand: rand.New(rand.NewPCG(seed, 1))}
	height, shift := b.pick("h", "L", "3*L/4", "sqrt(3)*L/2"), b.pick("+L/2", "+L")
	bottom, top := b.node("0", "0"), 0
	b.support(bottom, `"pin"`)
	for i := range panels {
		next := b.node(times(i+1, "L"), "0")
		b.element(bottom, next)
		if shift == "+L" && i == panels-1 && top > 0 {
			b.element(top, next)
			bottom = next
			break
		}
		apex := b.node(times(i, "L")+shift, height)
		b.element(bottom, apex)
		b.element(apex, next)
		if top > 0 {
			b.element(top, apex)
		}
		b.load("node", apex, "", `fy = "-P"`, `fx = "2*P"`, `force = "P", angle = -60`, `fx = "-P", fy = "-3*P"`)
		b.load("node", next, "", "", `fy = "-2*P"`)
		bottom, top = next, apex
	}
	b.support(bottom, `"roller"`, `"pin"`, `{ type = "roller", angle = 30 }`, `{ type = "spring", ky = "k" }`)
	return b.model(t, "truss", fmt.Sprint("truss ", seed))
}

var beamLoads = []string{
	"", `qy = "-q"`, `qy = "-q"`, `qy = [0, "-2*q"]`, `qy = ["-q", "-3*q"]`, `qy = "-q", from = "a"`,
	`at = "a", fy = "-P"`, `at = "L/2", fy = "2*P"`, `at = "a", mz = "M"`,
}

func randomBeam(t testing.TB, seed uint64) sample {
	b := builder{Rand: rand.New(rand.NewPCG(seed, 2))}
	node := b.node("0", "0")
	b.support(node, `"pin"`, `"fixed"`)
	for i, x := 0, 0; i <= int(seed%3); i++ {
		x += 1 + b.IntN(2)
		next := b.node(times(x, "L"), "0")
		span := b.element(node, next)
		b.load("element", span, beamLoads...)
		b.load("element", span, beamLoads...)
		b.load("node", next, "", "", `fy = "-P"`, `mz = "-M"`)
		b.support(next, `"roller"`, `"roller"`, `{ type = "spring", ky = "k" }`, `{ type = "roller", uy = "-delta" }`)
		node = next
	}
	return b.model(t, "beam", fmt.Sprint("beam ", seed))
}

func randomFrame(t testing.TB, seed uint64) sample {
	b := builder{Rand: rand.New(rand.NewPCG(seed, 3))}
	foot, head := b.node("0", "0"), b.node(b.pick("0", "0", "a"), "h")
	b.support(foot, `"pin"`, `"fixed"`)
	b.load("element", b.element(foot, head), "", `qx = "q"`, `qx = ["q", 0]`, `at = "a", fx = "P"`)
	b.load("node", head, "", `fx = "P"`, `mz = "M"`)
	for bay := range 1 + int(seed%2) {
		x := times(2*bay+2, "L")
		next, foot := b.node(x, b.pick("h", "h", "h+a")), b.node(x, "0")
		b.load("element", b.element(head, next), beamLoads...)
		b.load("node", next, "", `fy = "-P"`, `fx = "-P"`)
		b.element(next, foot)
		b.support(foot, `"pin"`, `"fixed"`, `"roller"`)
		head = next
	}
	return b.model(t, "frame", fmt.Sprint("frame ", seed))
}

// randomSamples returns so many each of trusses, beams and frames.
func randomSamples(t testing.TB, count uint64) (all []sample) {
	for seed := range count {
		all = append(all, randomTruss(t, seed, 1+int(seed%5)), randomBeam(t, seed), randomFrame(t, seed))
	}
	return all
}
