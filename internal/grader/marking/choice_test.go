package marking

import (
	"math"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// A king-post truss, 8 m by 3 m, with 60 kN on its ridge. By hand: the rafters carry -50 kN, the two
// halves of the tie +40 kN, and the post nothing; 50 kN on 4 cm² is 125 MPa, against 235/1.5 = 157.
const kingPost = `format = 1
kind = "truss"
params = { E = "210 GPa", A = "4 cm^2" }
nodes = { 1 = [0, 0], 2 = [4, 0], 3 = [8, 0], 4 = [4, 3] }
elements = { 1 = [1, 2], 2 = [2, 3], 3 = [1, 4], 4 = [3, 4], 5 = [2, 4] }
supports = { 1 = "pin", 3 = "roller" }
loads = [{ node = 4, fy = "-60 kN" }]
strength = { yield = "235 MPa", safety = 1.5 }
questions = [
  { text = "Even?", options = ["1", { text = "2", right = true }, "3"] },
  { text = "Prime?", options = [{ text = "2", right = true }, "4", { text = "5", right = true }, "6", "8"] },
]`

func askingOf(t *testing.T, names ...string) *engine.Exercise {
	t.Helper()
	f, err := variant.ReadFamily("king-post", []byte(kingPost))
	if err != nil {
		t.Fatal(err)
	}
	m, _ := f.Fixed(nil)
	ex, err := Ask(m, names)
	if err != nil {
		t.Fatal(err)
	}
	return ex
}

func TestWordsSetsAndSizes(t *testing.T) {
	const unreadable, blank = -1, -2
	for name, scores := range map[string]map[string]float64{
		"stability": {"determinate": 1, "Isostatique.": 1, "it is statically determinate (h = 0)": 1, "stable et isostatique": 1, "statically indeterminate": 0,
			"mécanisme": 0, "MECANISME": 0, "not determinate": unreadable, "determinate or redundant": unreadable, "0": unreadable, " ": blank},
		"state.3":   {"compression": 1, "C": 1, "−": 1, "La barre 3 est comprimée": 1, "in Compression (50 kN)": 1, "T": 0, "traction": 0, "nul": 0, "tension, compression": unreadable, "pas comprimée": unreadable},
		"state.5":   {"no force": 1, "0": 1, "effort nul": 1, "non sollicitée": 1, "none": 1, "tension": 0, "compression": 0},
		"criterion": {"yes": 1, "Oui, 125 < 157": 1, "le critère est vérifié": 1, "no": 0, "the criterion is not met": 0, "n'est pas vérifié": 0, "non vérifié": 0, "yes and no": unreadable},
		"zero_bars": {"5": 1, "bar 5": 1, "N5 = 0": 1, "N_{5}": 1, "2-4": 1, "none": 0, "aucune": 0, "5, 1": 0, "1 2 3 4 5": 0, "9": unreadable, "none, 5": unreadable, "not 5": unreadable, "": blank},
		"bc": {"u1 = v1 = v3 = 0": 1, "u₁=0; v₁=0; v₃=0": 1, `$u_1=v_{1}=v_3=0$`: 1, "V3, U1 et V1": 1, "u1 v1": 2. / 3, "u1 v1 v3 u3": 2. / 3, "u1 u3": 0,
			"u1 v1 u2 v2 u3 v3 u4 v4": 0, "phi1": unreadable},
		"size_K":     {"8×8": 1, "8x8": 1, "8 X 8": 1, "8*8": 1, "8 par 8": 1, "dim K = 8 × 8": 1, "(8, 8)": 1, "8": 1, "64": 0, "8×5": 0, "5×8": 0, "5×5": 0},
		"size_Kr":    {"5×5": 1, "8×8": 0},
		"question.1": {"B": 1, "b)": 1, "réponse B": 1, "c": 0, "A, B": 0, "ABC": 0, "D": unreadable, "2": unreadable},
		"question.2": {"A, C": 1, "ca": 1, "A and C": 1, "a-c": 1, "A": 0.5, "ACD": 0.5, "A B": 0, "ABCDE": 0, "none": 0},
	} {
		ex := askingOf(t, name)
		scores[Key(ex.Boxes[0])] = 1
		for text, want := range scores {
			for _, l := range []lang.Language{lang.English, lang.French} {
				r := Mark(ex, []string{text}, Rules{Language: l})[0]
				got := r.Score
				if r.Verdict == Unreadable {
					got = unreadable
				} else if r.Verdict == Blank {
					got = blank
				}
				if math.Abs(got-want) > 1e-9 {
					t.Errorf("%s = %q scores %v, want %v: %s", name, text, got, want, r.Feedback)
				}
			}
		}
	}
}

func TestErrorsAreCarriedIntoWordsAndSizes(t *testing.T) {
	for _, c := range [][4]string{
		{"N.3", "50 kN", "state.3", "tension"},
		{"sigma_max", "170 MPa", "criterion", "no"},
		{"ndof", "12", "size_K", "12×12"},
	} {
		if r := Mark(askingOf(t, c[0], c[2]), []string{c[1], c[3]}, Rules{})[1]; r.Verdict != Carried {
			t.Errorf("%q: %s", c, r.Feedback)
		}
	}
}

func TestErrorsAreCarriedThroughSets(t *testing.T) {
	for paper, want := range map[string]Verdict{
		"N.3=-50 kN|N.5=60 kN|zero_bars=none":          Carried,
		"N.3=-50 kN|N.1=0|zero_bars=1, 5":              Carried,
		"N.3=-50 kN|N.1=0|zero_bars=2, 5":              Wrong,
		"N.3=0|N.1=0|zero_bars=1, 3, 5":                Wrong, // zeros alone are no work
		"state.5=tension|zero_bars=none":               Carried,
		"state.3=compression|state.1=0|zero_bars=1, 5": Carried,
		"zero_bars=1, 2, 3, 4, 5|state.1=zero":         Wrong,
		"bc=u1 v1 u3 v3|size_Kr=4×4":                   Carried,
		"size_K=12|bc=u1 v1|size_Kr=10":                Carried,
		"bc=u1 v1 u3 v3|size_Kr=3×3":                   Wrong,
		"bc=none|size_Kr=8":                            Wrong,
	} {
		var names, texts []string
		for answer := range strings.SplitSeq(paper, "|") {
			name, text, _ := strings.Cut(answer, "=")
			names, texts = append(names, name), append(texts, text)
		}
		if r := Mark(askingOf(t, names...), texts, Rules{})[len(names)-1]; r.Verdict != want {
			t.Errorf("%s: %s, want %s", paper, r.Feedback, want)
		}
	}
	// A push along the tie, at the roller, leaves the rafters and the post unloaded.
	f, _ := variant.ReadFamily("loaded-support", []byte(strings.Replace(kingPost, `node = 4, fy`, `node = 3, fx`, 1)))
	m, _ := f.Fixed(nil)
	ex, err := Ask(m, []string{"zero_bars", "state.1"})
	if err != nil {
		t.Fatal(err)
	}
	if r := Mark(ex, []string{"1, 3, 4, 5", "zero"}, Rules{}); r[0].Verdict != Partial || r[1].Verdict != Carried {
		t.Errorf("a bar that is taken as unloaded costs twice: %s %s", r[0].Feedback, r[1].Feedback)
	}
}

// Whatever the numbers of choices, all of them together earn nothing.
func TestNamingEverythingEarnsNothing(t *testing.T) {
	for choices := 2; choices <= 30; choices++ {
		for right := 1; right < choices; right++ {
			if earns, costs := SetShares(right, choices); float64(right)*earns-float64(choices-right)*costs > 1e-9 {
				t.Errorf("%d right of %d", right, choices)
			}
		}
	}
}
