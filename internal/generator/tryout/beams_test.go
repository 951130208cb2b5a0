package tryout

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// edited reads a file of testdata/beams without its [expect], after replacing pairs of texts and adding some.
func edited(t *testing.T, name, added string, replacements ...string) (*spec.Family, error) {
	t.Helper()
	src, err := os.ReadFile("testdata/beams/" + name + ".toml")
	if err != nil {
		t.Fatal(err)
	}
	text, _, _ := strings.Cut(string(src), "[expect]")
	return variant.ReadFamily(name, []byte(strings.NewReplacer(replacements...).Replace(text)+added))
}

func TestBeamsWorkedByHand(t *testing.T) {
	files, _ := filepath.Glob("testdata/beams/*.toml")
	if len(files) == 0 {
		t.Fatal("no files")
	}
	for _, file := range files {
		src, _ := os.ReadFile(file)
		f, err := variant.ReadFamily(file, src)
		if err != nil {
			t.Fatal(err)
		}
		r := Family(t.Context(), f, Options{})
		if r.Faults != nil || r.Unused != nil || r.Comparison.Results != len(f.Expect) {
			t.Errorf("%s: %v %v", file, r.Faults, r.Unused)
		}
	}
}

func asking(names string) string { return "[[questions]]\nask = [" + names + "]\n" }

// Each fault is told with its place and its cause, by solving the file as by checking it.
func TestBadBeamsAreRefused(t *testing.T) {
	for _, c := range []struct {
		file, added  string
		replacements []string
		want         string
	}{
		{"curved-cantilever", "", []string{`at = "L/2"`, `at = "2*L"`}, `:27: point D is outside element AB`},
		{"curved-cantilever", "", []string{`at = "L" }`, `at = "L", side = "after" }`}, `:26: point B is at an end`},
		{"curved-cantilever", "", []string{`at = "L" }`, `at = "L/3" }`}, `:26: point B has the name of a node`},
		{"curved-cantilever", "", []string{`{ element = "AB", at = "L/2" }`, `"AB"`}, `:27: point D needs its element`},
		{"curved-cantilever", "", []string{`(x/L)^2`, `sin(x/L)`}, `:23: "-w*sin(x/L)" is not a polynomial in x`},
		{"curved-cantilever", "", []string{`(x/L)^2`, `L/x`}, `:23: "-w*L/x" is not a polynomial`},
		{"curved-cantilever", "", []string{`(x/L)^2`, `(x/L)^7`}, `of degree 6 at most`},
		{"curved-cantilever", "", []string{`(x/L)^2`, `x`}, `:23: wrong dimension`},
		{"curved-cantilever", "", []string{`"-w*(x/L)^2"`, `[0, "-w*x/L"]`}, `:23: qy takes one value`},
		{"curved-cantilever", "", []string{`["A", "B"]`, `{ nodes = ["A", "B"], rigid = true, EI = "EI" }`}, `:16: "EI" does not apply`},
		{"curved-cantilever", "", []string{`["A", "B"]`, `{ nodes = ["A", "B"], I = "1 m^4" }`}, `:16: element AB has only one of E and I`},
		{"curved-cantilever", "", []string{`EI = { unit = "kN*m^2" }`, `EI = "3 kN*m"`}, `wrong dimension: EI`},
		{"curved-cantilever", asking(`"M@Z"`), nil, `M@Z needs a point Z`},
		{"curved-cantilever", asking(`"M(x).Z"`), nil, `M(x).Z needs an element Z`},
		{"curved-cantilever", asking(`"diagram.N"`), nil, `no quantity "diagram.N"`},
		{"curved-cantilever", asking(`"M(x).AB"`) + `form = "numeric"`, nil, `depends on a symbol with no value`},
		{"jumps-in-feet", asking(`"V@D"`), nil, `question 1: V@D has two values`},
		{"jumps-in-feet", "", []string{`"counter-clockwise"`, `"french"`}, `:7: shear cannot be "french"`},
		{"warm-top", "", []string{`depth = "0.3 m"`, ``}, `:25: element AB needs depth`},
		{"warm-top", "", []string{`, bottom = "10 K"`, ``}, `:25: the key "bottom" is missing`},
		{"warm-top", "", []string{`B = "roller"`, `B = "pin"`}, `(AB) cannot follow the imposed`},
		{"warm-top", "", []string{`["A", "B"]`, `{ nodes = ["A", "B"], rigid = true }`}, `:25: element AB is rigid`},
		{"tee", asking(`"Mz.1"`) + asking(`"Rx.1"`), nil, `question 2: Rx.1 is indeterminate: it depends on how the rigid or inextensible elements (a and b)`},
		{"tee", asking(`"diagram.N"`), nil, `is indeterminate`},
		{"rigid-on-hangers", asking(`"Ry.A"`), []string{`F = "pin"`, "F = \"pin\"\nB = \"roller\"\nC = \"roller\""}, `Ry.A is indeterminate`},
		{"rigid-strut", "", []string{`A = "1000 mm^2"`, ``}, `element a needs A`},
		{"rigid-on-hangers", asking(`"M@H"`), nil, `only a beam has V, M`},
	} {
		f, solving := edited(t, c.file, c.added, c.replacements...)
		checking := solving
		if solving == nil {
			checking = Family(t.Context(), f, Options{}).Refusal
			var m *model.Model
			if m, _, solving = variant.ToSolve(f, nil); solving == nil {
				_, solving = engine.List(m, engine.Options{})
			}
		}
		for _, err := range []error{checking, solving} {
			if err == nil || !strings.Contains(lang.Explain(err, lang.English), c.want) {
				t.Errorf("%s %v %q: got %v, want %s", c.file, c.replacements, c.added, err, c.want)
			}
		}
	}
}

// With no rigidity given, a peak that has no closed form still has a value.
func TestAPeakOwesNothingToAnUnknownRigidity(t *testing.T) {
	f, err := edited(t, "curved-spans", asking(`"Mmax.CD", "diagram.M"`)+"form = \"numeric\"\nmethod = \"stiffness\"", `EI = "8000 kN*m^2"`, ``)
	if err == nil {
		_, err = variant.SolveFixed(f)
	}
	if err != nil {
		t.Error(err)
	}
}

// Between two pins, a load across calls for no axial force whatever EA is.
func TestAnInextensibleBeamBetweenPinsCarriesNoAxialForce(t *testing.T) {
	f, err := edited(t, "warm-top", asking(`"Rx.A", "M@C"`), `B = "roller"`, `B = "pin"`, `dT = { top = "40 K", bottom = "10 K" }`, `qy = "-3 kN/m"`)
	if err != nil {
		t.Fatal(err)
	}
	ex, err := variant.SolveFixed(f)
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{0, 3000 * 8 * 8 / 8} {
		if b := ex.Boxes[i]; math.Abs(b.Values.Value(b.Quantity)-want) > 1e-6 {
			t.Errorf("%s = %g, want %g", b.Quantity.Name, b.Values.Value(b.Quantity), want)
		}
	}
}

// A file that has E and I keeps to them, as in the first release, and is told that EI is idle.
func TestUnusedParametersAreToldOf(t *testing.T) {
	f, err := edited(t, "curved-spans", "", `L = "4 m"`, "L = \"4 m\"\nE = \"200 GPa\"\nI = \"1e-4 m^4\"\nP = \"3 kN\"")
	if err != nil {
		t.Fatal(err)
	}
	unused := Family(t.Context(), f, Options{}).Unused
	if len(unused) != 2 || !strings.Contains(unused[0].Error(), ":12: P is printed") || !strings.Contains(unused[1].Error(), "EI is printed among the data, but E and I") {
		t.Errorf("got %v", unused)
	}
	if m, _ := f.Fixed(nil); m.Eval(m.Elements[0].BendingRigidity()) != 2e7 {
		t.Errorf("EI is %v", m.Elements[0].BendingRigidity())
	}
}

// A family whose first values are a mechanism is solved on a variant that it would issue.
func TestSolvingAFamilyThatFailsOnlyAtFirst(t *testing.T) {
	f, err := edited(t, "curved-cantilever", asking(`"Mz.A"`), `A = "fixed"`, `A = { choices = ["pin", "fixed"] }`)
	if err != nil {
		t.Fatal(err)
	}
	if m, drawn, err := variant.ToSolve(f, nil); err != nil || !drawn || m.Supports[0].Type != model.Fixed {
		t.Errorf("drawn = %v, err = %v", drawn, err)
	}
}

// Mirroring and renumbering leave each point on its load, so its results keep their sizes. A bending
// moment keeps its sign too, in a frame as in a beam.
func TestPointsAndLoadsFollowTheMirror(t *testing.T) {
	const family = `format = 1
kind = "%s"
[params]
L = "5 m"
w = "9 kN/m"
EI = "8000 kN*m^2"
EA = "900000 kN"
expansion = "1e-5/K"
depth = "0.3 m"
[nodes]
A = [0, 0]
B = ["L", 0]
C = ["L + 3 m", 0]
[elements]
AB = ["A", "B"]
BC = ["B", "C"]
[supports]
A = "fixed"
B = "roller"
C = "roller"
[[loads]]
element = "AB"
qy = "-w*(x/L)^2 + w/3"
from = "1 m"
[[loads]]
element = "BC"
dT = { top = "30 K", bottom = "-5 K" }
[[loads]]
element = "AB"
at = "2 m"
fy = "-20 kN"
mz = "7 kN*m"
[points]
D = { element = "{first}", at = "2 m", side = "after" }
C = { element = "BC", at = "3 m" }
[roles]
first = { elements = ["AB"] }
[vary]
mirror = true
renumber = true
[quantities]
twice = "2*uy@D"
[[questions]]
ask = ["M@D", "V@D", "uy@D", "rz@D", "rz@C", "twice", "V(x).BC"]
`
	for kind, edits := range map[string][]string{
		"beam":   {"%s", "beam"},
		"frame":  {"%s", "frame"},
		"3 by 4": {"%s", "frame", "A = [0, 0]", `A = ["L/5", "-3*L/5"]`},
		"sloped": {"%s", "frame", "A = [0, 0]", `A = [0, "-2 m"]`, `from = "1 m"`, `axes = "local"`},
	} {
		f, err := variant.ReadFamily(kind, []byte(strings.NewReplacer(edits...).Replace(family)))
		if err != nil {
			t.Fatal(err)
		}
		var first []float64
		for way := range 12 {
			blueprint, err := f.Blueprint(func(n int) int { return map[int]int{2: way % 2, 6: way / 2}[n] })
			if err != nil {
				t.Fatal(err)
			}
			m, _ := blueprint.Model(blueprint.Draw(nil))
			ex, err := engine.New(m)
			if err != nil {
				t.Fatal(err)
			}
			for i, b := range ex.Boxes {
				size := b.Values.Value(b.Quantity)
				if i > 0 {
					size = math.Abs(size)
				}
				if way == 0 {
					first = append(first, size)
				} else if math.Abs(size-first[i]) > 1e-9*math.Abs(first[i]) {
					t.Errorf("%s, way %d: |%s| = %g, and %g at first", kind, way, b.Quantity.Name, size, first[i])
				}
			}
		}
	}
}
