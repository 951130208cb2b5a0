package sectiontest

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/tryout"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// source returns a file of testdata, with each old text of the pairs replaced by the new one.
func source(t *testing.T, name string, edits ...string) string {
	t.Helper()
	bytes, err := os.ReadFile(filepath.Join("testdata", name+".toml"))
	if err != nil {
		t.Fatal(err)
	}
	text := string(bytes)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("%s has no %q", name, edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

func read(t *testing.T, name string, edits ...string) *spec.Family {
	t.Helper()
	f, err := variant.ReadFamily(name, []byte(source(t, name, edits...)))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func solved(t *testing.T, f *spec.Family) *engine.Exercise {
	t.Helper()
	ex, err := variant.SolveFixed(f)
	if err != nil {
		t.Fatal(err)
	}
	return ex
}

// printed returns the statement and the correction as text, on one line.
func printed(ex *engine.Exercise, l lang.Language) string {
	return strings.Join(strings.Fields(page.Text(sheet.Solution(sheet.Exercise{Exercise: ex}, l).Blocks, l, 1000)), " ")
}

var (
	unworded  = regexp.MustCompile(`\b(section|strength|buckling)\.[a-zA-Z_]{2,}|%\d|#|\\|\?|NaN`)
	mostPages = regexp.MustCompile(`# pages (\d+)`)
)

// Every method gives the results that each file states, and the correction is worded, legible and short.
func TestCases(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.toml")
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".toml")
		t.Run(name, func(t *testing.T) {
			f := read(t, name)
			if report := tryout.Family(t.Context(), f, tryout.Options{}); report.Faults != nil || report.Comparison.Results == 0 {
				t.Fatalf("%v", report.Faults)
			}
			ex := solved(t, f)
			if faults := figure.Structure(ex.Model, lang.English).Collisions(); faults != nil {
				t.Errorf("the figure is hard to read: %v", faults)
			}
			for _, l := range []lang.Language{lang.English, lang.French} {
				if found := unworded.FindString(printed(ex, l)); found != "" {
					t.Errorf("%q is printed in %s", found, printed(ex, l))
				}
				limit := mostPages.FindStringSubmatch(f.Source)
				if limit == nil {
					continue
				}
				pdf, err := sheet.Solution(sheet.Exercise{Exercise: ex}, l).PDF()
				if most, _ := strconv.Atoi(limit[1]); err != nil || bytes.Count(pdf, []byte("/Type /Page\n")) > most {
					t.Errorf("in %s it takes over %d pages: %v", l, most, err)
				}
			}
		})
	}
}

func TestCorrectionsShowTheHandMethod(t *testing.T) {
	for _, c := range []struct {
		name           string
		want, unwanted []string
	}{
		{"flanged-section", []string{"parallel-axis theorem", "1700 lbf·ft = 20400 lbf·in", "20400 × 5.355"}, []string{"ft⁴", "mm"}},
		{"euler-tube", []string{"9 m = 9000 mm", "730.5 kN", "does not buckle"}, []string{"kN/m²", "Reactions"}},
		{"channel-beam", []string{"756.02 kN·m²", "10 + 10 = 20 mm"}, nil},
		{"column-n-m", []string{"faces left", "83 % of the depth"}, nil},
		{"angle", []string{"principal axes are inclined"}, nil},
	} {
		text := printed(solved(t, read(t, c.name)), lang.English)
		for _, want := range c.want {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q: %s", c.name, want, text)
			}
		}
		for _, unwanted := range c.unwanted {
			if strings.Contains(text, unwanted) {
				t.Errorf("%s has %q: %s", c.name, unwanted, text)
			}
		}
	}
	bare := solved(t, read(t, "strut-in-kips", `A = "9.13 in^2", `, "", `, "slenderness.AB"]`, "]"))
	if text := printed(bare, lang.English); !strings.Contains(text, "184.4 kip") {
		t.Errorf("a strut with no area is corrected as %s", text)
	}
	pulled := solved(t, read(t, "euler-tube", `"-100 kN"`, `"100 kN"`))
	if text := printed(pulled, lang.English); !strings.Contains(text, "730.5 kN") || !strings.Contains(text, "is in tension and does not buckle") {
		t.Errorf("a tie is corrected as %s", text)
	}
}

func TestFaultsAreLocated(t *testing.T) {
	for _, c := range []struct {
		name, old, new string
		line           string // some text of the line that the error must name
		want           string
	}{
		{"flanged-section", `y = "4.25 in"`, `y = "4 in"`, `"6.5 in"`, "part 2 of section S overlaps an earlier part"},
		{"flanged-section", `, y = "7.75 in"`, "", `"3 in"`, "part 3 of section S overlaps"},
		{"flanged-section", `h = "1 in"`, `h = "-1 in"`, `"-1 in"`, "h must be above zero in part 1 of section S"},
		{"flanged-section", `h = "1 in"`, `d = "1 in"`, `"1 in"`, `"d"`},
		{"flanged-section", `h = "1 in"`, `h = "1 kip"`, `"1 kip"`, "1 kip"},
		{"flanged-section", `section = "S"`, `section = "Z"`, "AB =", `unknown section "Z"`},
		{"flanged-section", `section = "S"`, `section = "S", I = "3 in^4"`, "AB =", "has section S, which settles I"},
		{"flanged-section", `"yG.S", `, `"yG.T", `, "ask", `no section "T"`},
		{"plate-with-hole", `y = "14 cm"`, `y = "18 cm"`, "circle", "does not lie wholly in the material"},
		{"plate-with-hole", `y = "14 cm"`, `y = "14 cm", z = "3.2 cm"`, "circle", "does not lie wholly in the material"},
		{"plate-with-hole", "] }", "{ shape = \"circle\", d = \"4 cm\", y = \"10 cm\", hole = true }] }", `"4 cm"`, "part 3 of section S is a hole"},
		{"plate-with-hole", `"circle", d = "6 cm", y = "14 cm"`, `"rectangle", b = "12 cm", h = "2 cm", y = "19 cm"`, "S =", "take away a whole side"},
		{"plate-with-hole", "[[questions]]", "[nodes]\nA = [0, 0]\n[[questions]]", "[nodes]", "has no place"},
		{"euler-tube", `t = "8 mm"`, `t = "110 mm"`, "tube\",", "t must be less than d/2"},
		{"euler-tube", `t = "8 mm"`, `t = "8 mm", hole = true`, "tube\",", "does not lie wholly in the material"},
		{"euler-tube", `"tube"`, `"pipe"`, "pipe", "rectangle"},
		{"euler-tube", `{ shape = "tube", d = "220 mm", t = "8 mm" }`, `"IPE 200"`, "IPE", "must be one shape"},
		{"euler-tube", `section = "S"`, `section = "S", buckling = 0`, "AB =", "buckling"},
		{"euler-tube", `section = "S"`, `A = "5 cm^2"`, "ask", "needs the second moment of element AB"},
		{"euler-tube", `"Ncr.AB"]`, `"governs.AB"]`, "ask", "needs a [strength] table"},
		{"truss-bars", `"-P"`, `"0*P"`, "ask = [\"Ncr", "no element is in compression"},
		{"strut-no-section", `"slenderness.AB", `, `"sigma_max", `, "ask", "needs the shape of the cross-section of element AB"},
		{"cast-iron", `tension = "4 ksi"`, "yield = \"5 ksi\"\ntension = \"4 ksi\"", "yield", "either yield, or both"},
		{"cast-iron", `"sigma_t", `, `"sigma_allow", `, "ask", "ask for sigma_allow_t and sigma_allow_c"},
		{"column-n-m", `size = "h"`, `size = "P"`, "size =", "size must name a length"},
		{"channel-beam", `b = "180 mm", h = "10 mm", y = "5 mm"`, `b = "180 mm", h = "10 mm", y = "-20 mm"`, "ask", "are not joined"},
	} {
		text := source(t, c.name, c.old, c.new)
		f, err := variant.ReadFamily("f.toml", []byte(text))
		if err == nil {
			_, err = variant.SolveFixed(f)
		}
		place := "f.toml:" + strconv.Itoa(1+strings.Count(text[:strings.Index(text, c.line)], "\n")) + ":"
		if err == nil || !strings.Contains(err.Error(), place) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s: got %v, want %s %s", c.name, c.new, err, place, c.want)
		}
	}
}

// The post has 6 MPa from its axial force, and 15 MPa with its bending.
func TestTheStressGateCountsBending(t *testing.T) {
	for limit, passes := range map[string]bool{"10 MPa": false, "16 MPa": true} {
		f := read(t, "column-n-m", `H = "2 kN"`, `H = { choices = [2, 2.1], unit = "kN" }`, "[strength]", "[gates]\nstress = \""+limit+"\"\n[strength]")
		if _, err := variant.Draw(f, "1"); (err == nil) != passes {
			t.Errorf("under a limit of %s: %v", limit, err)
		}
	}
}

// A file that defined one of the new names for itself keeps its own meaning and its wording.
func TestATeachersOwnNameWins(t *testing.T) {
	ex := solved(t, read(t, "euler-tube", `section = "S"`, `A = "5 cm^2"`, `"I.S", "Ncr.AB"`, `"buckling_factor", "sigma_c"`,
		"[[questions]]", "[quantities]\nbuckling_factor = \"3\"\nsigma_c = \"-sigma.AB\"\n[[questions]]"))
	if factor, stress := ex.Boxes[0], ex.Boxes[1]; factor.Values.Value(factor.Quantity) != 3 || stress.Values.Value(stress.Quantity) != 200e6 {
		t.Errorf("got %g and %g", factor.Values.Value(factor.Quantity), stress.Values.Value(stress.Quantity))
	}
	if text := printed(ex, lang.English); strings.Contains(text, "effective length") {
		t.Error(text)
	}
}
