package spec

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
)

// twoBar is a valid model, which the tests alter.
const twoBar = `format = 1
kind = "truss"
[params]
L = "2 m"
E = "210 GPa"
A = "400 mm^2"
P = "50 kN"
[nodes]
1 = [0, 0]
2 = ["L", "L"]
3 = ["2*L", 0]
[elements]
1 = [1, 2]
2 = [3, 2]
[supports]
1 = "pin"
3 = "pin"
[[loads]]
node = 2
fy = "P"
[[questions]]
ask = ["uy.2"]
`

const cantilever = `format = 1
kind = "beam"
[params]
L = "2 m"
E = "210 GPa"
I = "8000 cm^4"
P = "50 kN"
[nodes]
1 = [0, 0]
2 = ["L", 0]
[elements]
1 = [1, 2]
[supports]
1 = "fixed"
[[loads]]
element = 1
at = "L/2"
fy = "-P"
[[questions]]
ask = ["Mz.1"]
`

const oscillator = `format = 1
kind = "oscillator"
[params]
m = "200 kg"
h = "3 m"
[oscillator]
m = "m"
k = "80 kN/m"
u0 = "0.02 m"
xi = "5 %"
`

func altered(t *testing.T, src string, changes ...string) string {
	t.Helper()
	for i := 0; i < len(changes); i += 2 {
		if !strings.Contains(src, changes[i]) {
			t.Fatalf("the sample lacks %q", changes[i])
		}
		src = strings.Replace(src, changes[i], changes[i+1], 1)
	}
	return src
}

func mustRead(t *testing.T, src string) (*Family, *model.Model) {
	t.Helper()
	f, err := ReadFamily("f.toml", []byte(src))
	if err != nil {
		t.Fatal(err)
	}
	m, _ := f.Fixed(nil)
	return f, m
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

func TestFaultsAreLocated(t *testing.T) {
	for _, c := range []struct {
		src, old, new string
		line          int
		want          string
	}{
		{twoBar, "format = 1", "", 1, `"format = 1" is missing`},
		{twoBar, "format = 1", "format = 2", 1, "newer"},
		{twoBar, `"truss"`, `"trus"`, 2, "use one of: axial"},
		{twoBar, "[supports]", "[suports]", 15, `did you mean "supports"`},
		{twoBar, `fy = "P"`, `Fy = "P"`, 20, `did you mean "fy"`},
		{twoBar, `fy = "P"`, `fy = "Q"`, 20, `unknown symbol "Q"`},
		{twoBar, `fy = "P"`, `fy = "-N"`, 20, `unknown symbol "N"`},
		{twoBar, `fy = "P"`, `fy = "P*L"`, 20, `fy must be in N, but "P*L" is in N*m`},
		{twoBar, `fy = "P"`, `fy = "P+L"`, 20, `in "P+L"`},
		{twoBar, `fy = "P"`, `fy = "P*L/(L-2 m)"`, 20, "no finite value"},
		{twoBar, `fy = "P"`, `fy = nan`, 20, `"nan"`},
		{twoBar, `fy = "P"`, `mz = "P*L"`, 20, "cannot carry mz"},
		{twoBar, `fy = "P"`, `force = "P"`, 18, `"angle" is missing`},
		{twoBar, `fy = "P"`, `qy = "P/L"`, 20, "not at a node"},
		{twoBar, "node = 2\nfy = \"P\"", "element = 1\nat = 1\nmz = 5", 21, "cannot carry mz"},
		{twoBar, "node = 2\nfy = \"P\"", "element = 1\ndT = 30", 20, "needs expansion"},
		{twoBar, "node = 2", "node = 7", 19, `unknown node "7"`},
		{twoBar, "node = 2", `node = "{free nod}"`, 19, `did you mean "free node"`},
		{twoBar, "node = 2", `node = "{roller}"`, 19, "has the role {roller}"},
		{twoBar, "2 = [3, 2]", "2 = [4, 2]", 14, `unknown node "4"`},
		{twoBar, "2 = [3, 2]", "2 = [2, 2]", 14, "zero length"},
		{twoBar, "2 = [3, 2]", "2 = [1, 3, 2]", 14, "exactly 2 nodes"},
		{twoBar, "2 = [3, 2]", `2 = { nodes = [3, 2], type = "beam" }`, 14, "cannot hold"},
		{twoBar, "2 = [3, 2]", `2 = { nodes = [3, 2], k = 5 }`, 14, `"k" does not apply`},
		{twoBar, `["2*L", 0]`, `["L", "2 m"]`, 14, "zero length"},
		{twoBar, `["2*L", 0]`, `["2*P", 0]`, 11, "a coordinate of node 3 must be in m"},
		{twoBar, `["2*L", 0]`, `[3,5, 0]`, 11, "decimals take a point"},
		{twoBar, `"210 GPa"`, `"-210 GPa"`, 5, "E of element 1 must be positive"},
		{twoBar, `"400 mm^2"`, `"400 mm"`, 6, "A must be in m^2"},
		{twoBar, `A = "400 mm^2"`, ``, 13, "needs A"},
		{twoBar, `"2 m"`, `"2*L"`, 4, "in terms of itself"},
		{twoBar, `"2 m"`, `{ from = 4, to = 1, unit = "m" }`, 4, "is empty"},
		{twoBar, `"2 m"`, `{ from = 1, to = 4, step = 1e-9, unit = "m" }`, 4, "larger step"},
		{twoBar, `"2 m"`, `{ choices = [1,5, 2,5], unit = "m" }`, 4, "decimal commas"},
		{twoBar, `"2 m"`, `{ choices = ["2 m", "3 kN"] }`, 4, "wrong dimension"},
		{twoBar, `"2 m"`, `[1, 2]`, 4, "choices"},
		{twoBar, `3 = "pin"`, `3 = { type = "pin", angle = 30 }`, 17, "does not slide"},
		{twoBar, `3 = "pin"`, `3 = { type = "roller", kx = "-5 kN/m" }`, 17, "cannot be negative"},
		{twoBar, `3 = "pin"`, `3 = "spring"`, 17, "needs a stiffness"},
		{twoBar, `3 = "pin"`, `3 = { type = "roller", angle = "L" }`, 17, "must be an angle"},
		{twoBar, `["uy.2"]`, `["uy.9"]`, 22, "uy.9"},
		{twoBar, `["uy.2"]`, "[\"uy.2\"]\nmethod = \"menabrea\"", 22, "menabrea"},
		{twoBar, `["uy.2"]`, "[\"uy.2\"]\nmethod = \"joint\"", 23, "use one of: stiffness"},
		{twoBar, `["uy.2"]`, "[\"uy.2\"]\nrequire = [\"L > 1\"]", 23, "move it to the top"},
		{twoBar, "[params]", "require = [\"L > P\"]\n[params]", 3, "compares a value in m with one in N"},
		{twoBar, "[[questions]]", "[quantities]\nr = \"N.9/P\"\n[[questions]]", 22, `unknown symbol "N.9"`},
		{cantilever, `"L/2"`, `"3*L/2"`, 17, "outside element 1"},
		{cantilever, `at = "L/2"`, ``, 15, `needs "at"`},
		{cantilever, `fy = "-P"`, `fx = "P"`, 18, "cannot carry fx"},
		{cantilever, "at = \"L/2\"\nfy = \"-P\"", "qy = 5\nfrom = 1.5\nto = 0.5", 15, "must come before"},
		{cantilever, `["L", 0]`, `["L", 1]`, 12, "not horizontal"},
		{cantilever, `1 = "fixed"`, `1 = { type = "pin", rz = 1 }`, 14, "does not hold rz"},
		{oscillator, `xi = "5 %"`, `omega = "5 Hz"`, 10, "rad/s, not Hz"},
		{oscillator, `xi = "5 %"`, `f = "300 rad/s"`, 10, "Hz, not rad/s"},
		{oscillator, `xi = "5 %"`, `xi = -0.1`, 10, "cannot be negative"},
	} {
		f, err := ReadFamily("f.toml", []byte(altered(t, c.src, c.old, c.new)), engine.MethodNames()...)
		if err == nil {
			_, err = solve(f)
		}
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("f.toml:%d: ", c.line)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q on line %d", c.new, err, c.want, c.line)
		} else if french := lang.Explain(err, lang.French); french == err.Error() || strings.Contains(french, "spec.") {
			t.Errorf("%s: not in French: %s", c.new, french)
		}
	}
}

// solve does what package variant does with a family, which these tests cannot import.
func solve(f *Family) (*engine.Exercise, error) {
	ex, err := engine.New(f.first.template)
	if fault, ok := errors.AsType[*engine.QuestionError](err); ok {
		return nil, f.first.AtQuestion(fault.Question, err)
	}
	return ex, err
}

// The apex of two bars at 30° moves by PL/(2EA sin²α cos α), however the file says so.
func TestWaysToWriteOneModel(t *testing.T) {
	want := 50e3 * 2 / (2 * 210e9 * 400e-6 * 0.25 * math.Sqrt(3) / 2)
	sloped := altered(t, twoBar, `["L", "L"]`, `["L", "L*tan(alpha)"]`, "[nodes]", "alpha = \"30 deg\"\n[nodes]")
	for name, changes := range map[string][]string{
		"as it is":         nil,
		"bare numbers":     {`"2 m"`, "2", `"210 GPa"`, "210e9", `"400 mm^2"`, "4e-4", `"50 kN"`, "50000", `"30 deg"`, "30"},
		"bare constant":    {`"30 deg"`, "{ choices = [30, 45], symbolic = false }"},
		"radians":          {`"30 deg"`, `"pi/6"`},
		"an arc tangent":   {`"30 deg"`, `"atan(1/sqrt(3))"`},
		"a complement":     {`"30 deg"`, "\"90 - beta\"\nbeta = \"60 deg\""},
		"first of a range": {`"2 m"`, `{ from = 2, to = 4, unit = "m" }`, `"50 kN"`, `{ choices = ["50 kN", "6 tf"] }`},
		"derived":          {`"L*tan(alpha)"`, `"H"`, "[nodes]", "H = \"L*tan(alpha)\"\n[nodes]"},
		"derived symbol":   {`"L*tan(alpha)"`, `"H"`, "[nodes]", "H = { value = \"L*tan(alpha)\", symbolic = true }\n[nodes]"},
		"a constant E":     {`"210 GPa"`, `{ value = 210, unit = "GPa", symbolic = false }`},
		"a mass named m":   {"[nodes]", "m = \"3 kg\"\n[nodes]", `"2*L"`, `"4 m"`},
		"a load named N":   {`P = "50 kN"`, `N = "50000 N"`, `fy = "P"`, `fy = "N"`},
		"a Greek name":     {`alpha = "30`, `"α" = "30`, "tan(alpha)", "tan(α)"},
		"force and angle":  {`fy = "P"`, "force = \"P\"\nangle = 90"},
		"a condition":      {"[params]", "require = \"1.9 m < L < 2.1 m\"\n[params]", `"2 m"`, `{ from = 1, to = 4, step = 1, unit = "m" }`},
	} {
		t.Run(name, func(t *testing.T) {
			f, m := mustRead(t, altered(t, sloped, changes...))
			again, _ := mustRead(t, f.first.TOML(m))
			for _, f := range []*Family{f, again} {
				ex, err := solve(f)
				if err != nil {
					t.Fatal(err)
				}
				if got := ex.Boxes[0].Values.Value(ex.Boxes[0].Quantity); !near(got, want) {
					t.Errorf("uy.2 = %g, want %g, in\n%s", got, want, f.Source)
				}
			}
		})
	}
}

func TestSet(t *testing.T) {
	f, _ := mustRead(t, altered(t, twoBar, `["L", "L"]`, `["L", "L*tan(alpha)"]`, "[nodes]", "alpha = { choices = [30, 60], unit = \"deg\", symbolic = false }\n[nodes]"))
	for _, text := range []string{"60kN", "60 kN", "60000", "6e4 N", "0,06 MN", "2*30 kN"} {
		m, err := f.Fixed(map[string]string{"P": text, "alpha": "45"})
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if _, y := m.Position(1); !near(m.Value("P"), 60e3) || !near(y, 2) || !math.IsNaN(m.Value("alpha")) {
			t.Errorf("%s gave P = %g, y = %g", text, m.Value("P"), y)
		}
	}
	for want, set := range map[string]map[string]string{
		`did you mean "P"`: {"p": "1"}, "P must be in N": {"P": "2 m"}, "must be positive": {"E": "0"}, "must be in N, but": {"P": "30 deg"},
	} {
		if _, err := f.Fixed(set); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v, want %q", set, err, want)
		}
	}
}

func TestStandInsMakeAValidStructure(t *testing.T) {
	for _, length := range []string{`"0.2 m"`, `{ unit = "m" }`} {
		_, m := mustRead(t, altered(t, cantilever, `"2 m"`, length+"\nd = { unit = \"m\" }", `"L/2"`, `"d"`))
		if d := m.Value("d"); d <= 0 || d >= m.Value("L") || !m.Params[1].Unknown {
			t.Errorf("d = %g is not a stand-in inside L = %g", d, m.Value("L"))
		}
	}
	_, m := mustRead(t, altered(t, cantilever,
		`"2 m"`, "{ unit = \"m\" }\nc = { unit = \"m\" }\nb = { unit = \"m\" }\na = { unit = \"m\" }",
		`2 = ["L", 0]`, "x = [\"a\", 0]\ny = [\"b\", 0]\nz = [\"c\", 0]\n2 = [\"L\", 0]"))
	if a, b, c := m.Value("a"), m.Value("b"), m.Value("c"); !(a < b && b < c && c < m.Value("L")) {
		t.Errorf("the nodes are out of order: %v", m.Params)
	}
	_, m = mustRead(t, altered(t, twoBar, "[params]", "require = \"h > 3*L\"\n[params]\nh = { unit = \"m\" }", `["L", "L"]`, `["L", "h"]`))
	if m.Value("h") <= 6 {
		t.Errorf("h = %g does not meet its condition", m.Value("h"))
	}
}

func TestRangesAndLinks(t *testing.T) {
	f, _ := mustRead(t, altered(t, twoBar, `"2 m"`, `{ from = 0.1, to = 0.7, step = 0.2, unit = "m" }`,
		`"210 GPa"`, `{ choices = [210, 70], unit = "GPa", link = "metal" }`, `"400 mm^2"`, `{ choices = [100, 300], unit = "mm^2", link = "metal" }`))
	lengths, pick := map[float64]bool{}, searchPick()
	for range 100 {
		values := f.first.Draw(pick)
		if lengths[values["L"]] = true; !near(values["E"]*values["A"], 21e6) {
			t.Fatalf("E and A are not linked: %v", values)
		}
	}
	if len(lengths) != 4 || !lengths[0.3] || !lengths[0.7] {
		t.Errorf("got the lengths %v", lengths)
	}
}

func TestOscillatorUnits(t *testing.T) {
	_, m := mustRead(t, oscillator)
	for name, want := range map[string]float64{"m": 200, "k": 80e3, "u0": 0.02, "xi": 0.05} {
		if got := m.Eval(m.Given(name)); !near(got, want) {
			t.Errorf("%s = %g, want %g", name, got, want)
		}
	}
}

func TestFormat1StillReads(t *testing.T) {
	src, err := os.ReadFile("testdata/family-format-1.toml")
	if err != nil {
		t.Fatal(err)
	}
	f, _ := mustRead(t, string(src))
	ex, err := solve(f)
	if err != nil {
		t.Fatal(err)
	}
	// A prop takes 5/16 of a load at midspan.
	for i, want := range []float64{10e3, 5.0 / 16} {
		if b := ex.Boxes[i]; !near(b.Values.Value(b.Quantity), want) || b.Tolerance != 0.02 || b.Points != 1.5 {
			t.Errorf("%s = %g, want %g", b.Quantity.Name, b.Values.Value(b.Quantity), want)
		}
	}
	if f.Title.Fr != "Console appuyée" || f.Tags.Level != 2 || f.Gates.Displacement != 0.01 || !f.Varies() || len(f.Expect) != 1 {
		t.Errorf("read as %+v, %+v", f.Heading, f.Gates)
	}
}

func FuzzReadFamily(f *testing.F) {
	paths, _ := filepath.Glob("../../../banks/*/*.toml")
	for _, path := range append(paths, "testdata/family-format-1.toml", "../../../testdata/cases/frame-mixed.toml") {
		src, _ := os.ReadFile(path)
		f.Add(string(src))
	}
	f.Add(twoBar)
	f.Add(cantilever)
	f.Add(oscillator)
	f.Fuzz(func(t *testing.T, src string) {
		family, err := ReadFamily("f.toml", []byte(src))
		if err != nil {
			if text := lang.Explain(err, lang.English); !strings.HasPrefix(text, "f.toml") {
				t.Fatalf("the file is not named: %s", text)
			}
			return
		}
		pick := searchPick()
		for range 3 {
			s, err := family.Blueprint(pick)
			if err != nil {
				continue
			}
			if _, err := ReadBlueprint("stored", s.Source); err != nil {
				t.Fatalf("%v\n%s", err, s.Source)
			}
			if m, err := s.Model(s.Draw(pick)); err == nil {
				if _, err := ReadFamily("drawn", []byte(s.TOML(m))); err != nil {
					t.Fatalf("%v\n%s", err, s.TOML(m))
				}
			}
		}
	})
}

// BenchmarkReadLargeModel reads a truss of 2,000 degrees of freedom.
func BenchmarkReadLargeModel(b *testing.B) {
	const panels = 499
	var nodes, elements, loads strings.Builder
	for i := range panels + 1 {
		fmt.Fprintf(&nodes, "%d = [\"%d*L\", 0]\n%d = [\"%[2]d*L\", \"L\"]\n", 2*i+1, i, 2*i+2)
		fmt.Fprintf(&loads, "[[loads]]\nnode = %d\nfy = \"-P\"\n", 2*i+1)
		for j, ends := range [][2]int{{1, 2}, {-1, 1}, {0, 2}, {-1, 2}} {
			if i > 0 || j == 0 {
				fmt.Fprintf(&elements, "%d = [%d, %d]\n", 4*i+j, 2*i+ends[0], 2*i+ends[1])
			}
		}
	}
	head, _, _ := strings.Cut(twoBar, "[nodes]")
	src := []byte(head + "[nodes]\n" + nodes.String() + "[elements]\n" + elements.String() + loads.String())
	for b.Loop() {
		if _, err := ReadFamily("large", src); err != nil {
			b.Fatal(err)
		}
	}
}
