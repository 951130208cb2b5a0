package sheet

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/internal/templates/spec"
)

// The numbers are those of a hand calculation, given beside each case.
func TestWhatACorrectionPrints(t *testing.T) {
	for _, c := range []struct {
		model string
		has   []string
		lacks string
	}{
		// R = 2000 × 9/12 lbf, M = 1500 × 3 lbf·ft, and σ = 6M/bh² with M in lbf·in.
		{"testdata/printing/feet.toml", []string{"lbf and ft", "4500 lbf·ft", "10125 psi"}, `1143|3429|kN`},
		// R = wL/2 + P/2, M = wL²/8 + PL/4, and v = −(5wL⁴/384 + PL³/48)/EI.
		{"testdata/printing/pounds.toml", []string{"w = 1500 lbf/ft = 1.5 kip/ft", "= 21 kip", "= 135 kip·ft", "= -0.5988 in"}, `kN|\bmm\b`},
		// Moments about A give 10 × 4 + 5 = R (7 cos 60° + 3 sin 60°). No stiffness has a value.
		{"testdata/printing/phantom-stiffness.toml", []string{"7.379 kN"}, `kN/m|10[³⁶⁹]`},
		{"frames/portal", []string{"symmetric, so u₃ = -u₂, v₃ = v₂", "EI = 210 × 10⁶ × 8356 × 10⁻⁸ = 17548 kN·m²"}, `H⁴|\[k₃\]|Degrees of freedom`},
		// A spring adds k to one term, and a triangular load has the moments qL²/20 and qL²/30.
		{"beams/on-spring", []string{"12EI/L³ + k"}, `kL³`},
		{"beams/clamped-triangular", []string{"/30 = "}, `/60 = `},
		{"beams/settlement", []string{"δ)"}, `gives its load back`},
		{"bars/temperature", []string{"What acts on node 2 is in balance"}, `gives its load back`},
		{"truss/inclined-roller", []string{"R_1n = -R_1x·sin α₁ + R_1y·cos α₁"}, `R_1n = -sin`},
		{"truss/assembly", []string{"A translation along"}, `is symmetric`},
		{"energy/hanging-bar", []string{"∂U/∂P"}, `fictitious|Fictitious`},
		{"energy/redundant-bar", []string{"The final forces leave no gap"}, `δ₁₁X = 0\.`},
		{"statics/cable-cantilever", []string{"Check at joint F"}, `R_Fy`},
		{"beams/hinge", []string{"EI/L_e³", "condensed matrix"}, `Connectivity`},
	} {
		blocks := Exercise{Exercise: solvedFrom(t, c.model)}.Correction(lang.English)
		text := strings.ReplaceAll(page.Text(blocks, lang.English, 400), "\u00a0", " ")
		for _, want := range c.has {
			if !strings.Contains(text, want) {
				t.Errorf("%s lacks %q:\n%s", c.model, want, text)
			}
		}
		if found := regexp.MustCompile(c.lacks).FindString(text); found != "" {
			t.Errorf("%s has %q:\n%s", c.model, found, text)
		}
	}
}

// A simple span of 5 m under 44 kN/m has V = qL/2 = 110 kN and M = qL²/8 = 137.5 kN·m, whatever its EI.
func TestDiagramsHaveValuesAndUnits(t *testing.T) {
	for name, wanted := range map[string][]string{
		"diagram-units":     {"(kN): 110;", "(kN·m): 137.5;"},
		"no-moment-diagram": {"(kN): q L/2 = 110;", "(kN·m): q L^{2}/8 = 137.5;"},
	} {
		var got string
		for _, w := range solvedFrom(t, "testdata/printing/"+name+".toml").Correction()[0].Steps {
			for _, item := range w.Items() {
				figure, _ := item.(steps.Figure)
				if diagram, ok := figure.Sketch.(sketch.Diagram); ok {
					caption := page.Text([]page.Block{page.Paragraph{Text: figure.Caption.Rich(lang.English)}}, lang.English, 200)
					got += strings.TrimSpace(caption) + ": " + string(diagram.Notes[0].Label) + "; "
				}
			}
		}
		for _, want := range wanted {
			if !strings.Contains(got, want) {
				t.Errorf("%s: %s lacks %s", name, got, want)
			}
		}
	}
}

func TestAStrengthCheckRefusesBending(t *testing.T) {
	source, err := os.ReadFile("testdata/printing/strength-ignores-bending.toml")
	if err != nil {
		t.Fatal(err)
	}
	blueprint, err := spec.ReadBlueprint("tie", string(source), engine.MethodNames()...)
	if err != nil {
		t.Fatal(err)
	}
	values := map[string]float64{"E": 210e9, "A": 20e-4, "I": 300e-8, "P": 10e3, "fy": 235e6}
	// An exam of the first release that asked this must still open, and must not let a new one through.
	for _, issued := range []bool{false, true, false} {
		_, err := new(variant.Restorer).Restore("tie", variant.Stored{Blueprint: blueprint.Source, Values: values, FirstRelease: issued})
		if refused := err != nil && strings.Contains(err.Error(), "cross-section of element AB"); refused == issued || issued && err != nil {
			t.Errorf("issued by the first release: %v, error: %v", issued, err)
		}
	}
}
