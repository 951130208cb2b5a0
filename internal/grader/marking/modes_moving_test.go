package marking

import (
	"os"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/solver/engine"
)

// The wrong values are worked by hand from the data of each file.
func TestMistakesInModesAndMovingLoads(t *testing.T) {
	for _, c := range []struct{ file, pairs, want string }{
		// k/m = 287.1 s⁻², so ω = 10.47 and 27.42 rad/s.
		{"modes/two-storeys", "omega.1=27.42 | omega.2=10.47 | mode.1=[-1.618; 1]", "mode-order carried carried"},
		{"modes/two-storeys", "omega.1=109.7 | period.1=0.05728", "square-root carried"},
		{"modes/two-storeys", "omega.1=1.667", "hertz"},
		{"modes/two-storeys", "omega.2=16.94", "uncoupled"},
		{"modes/two-storeys", "mode.1=[1; 1.618]", "mode-scale"},
		{"modes/two-storeys", "omega.1=12 | mode.1=[0.4984; 1]", "wrong carried"}, // row 2: 1 − 144/287.1
		{"modes/two-storeys", "omega.1=12 | mode.1=[0.6674; 1]", "wrong carried"}, // row 1: 1/(2 − 144/287.1)
		{"modes/two-storeys", "stiffness_matrix=[11484 5742; 5742 5742] | omega.1=10.47 | mode.1=[-0.618; 1]", "sign correct carried"},
		{"modes/two-storeys", "mode.1=[-0.618; 1]", "coupling-sign"},
		{"modes/cantilever", "mode.1=[1; 1] | mode.2=[7; 1]", "wrong wrong"},
		{"modes/unequal-storeys", "stiffness_matrix=[2k, -k; -k, k] | omega.1=0.5412*sqrt(k/m)", "next-spring carried"},
		{"modes/three-storeys-symbols", "omega.1=0.445*sqrt(k/m) | omega.2=1.3*sqrt(k/m) | mode.1=[0.445; 0.802; 1]", "correct wrong correct"},
		{"modes/two-walls", "mode.2=[-1; 1; 0]", "correct"},
		{"modes/massless-node", "stiffness_matrix=[8000 -800; -800 800]", "series"},
		{"modes/rigid-floors", "omega.1=6.180", "column-ends"},
		{"modes/cantilever", "stiffness_matrix=[750 300; 300 93.75]", "termwise-inverse"},
		{"moving/two-axles", "max.M=202.5", "midspan"}, // 50 × 3 + 30 × 1.75, only 0.7 % short
		{"moving/two-axles", "max.M=240", "axles-together"},
		{"moving/two-axles", "max.Ry.A=69.58", "one-way"},
		{"moving/dead-load", "max.M@D=200", "fixed-loads"},
		{"moving/dead-load", "M@D=100 | max.M@D=300", "wrong carried"},
		{"moving/overhang", "influence.M@D.2=3 | max.M@D=260", "wrong carried"}, // 60 × 3 + 40 × 2
		{"moving/symbols", "max.M=P*(2L-a)^2/(8L) | max.Ry.A=P+P*(L-a)/L", "correct correct"},
	} {
		topic, name, _ := strings.Cut(c.file, "/")
		source, _ := os.ReadFile("../../solver/method/" + topic + "/testdata/" + name + ".toml")
		family, err := variant.ReadFamily(name, source)
		if err != nil {
			t.Fatal(err)
		}
		var asked [][]string
		var answers, got []string
		for pair := range strings.SplitSeq(c.pairs, " | ") {
			quantity, answer, _ := strings.Cut(pair, "=")
			asked, answers = append(asked, []string{quantity}), append(answers, answer)
		}
		m, _ := family.Fixed(nil)
		ex, err := engine.New(engine.Asking(m, "", asked...))
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range Mark(ex, answers, Rules{Tolerance: 0.005}) {
			if r.Diagnosis != "" && r.Verdict != Carried {
				got = append(got, r.Diagnosis)
			} else {
				got = append(got, string(r.Verdict))
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s, %s: got %s, want %s", c.file, c.pairs, got, c.want)
		}
	}
}
