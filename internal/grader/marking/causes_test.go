package marking

import (
	"strings"
	"testing"
)

// The values are worked by hand. In truss-two-bar, N = P/√2 = 35.36 kN, σ = 88.39 MPa and v = 1.684 mm.
func TestCauses(t *testing.T) {
	for _, c := range []struct{ story, model, pairs, verdicts string }{
		{"one wrong number fits any factor", twoBar, "N.1=35.36 kN | uy.2=2.537 mm", "correct wrong"},
		{"no factor links these", "point", "rz.A=-0.008113 | Ry.A=40 kN | Ry.B=23.71 kN", "wrong correct wrong"},
		{"compression is positive", twoBar, "N.1=-35.36 kN | uy.2=1.684 mm | sigma.2=-88.39 MPa", "wrong correct carried"},
		{"clockwise is positive", "point", "Ry.A=40 kN | rz.A=0.006667 | rz.B=-0.005333", "correct wrong carried"},
		{"I is 1.25 times too large", "point", "rz.A=-0.005333 | rz.B=0.004267 | Ry.A=40 kN", "wrong carried correct"},
		{"M from the left: 45 × 4 - 60 × 2", "point", "Ry.A=45 kN | Ry.B=15 kN | M@D=60 kNm", "wrong carried carried"},
		{"M from the right: 15 × 2", "point", "Ry.A=45 kN | Ry.B=15 kN | M@D=30 kNm", "wrong carried carried"},
		{"V from the right, then the reaction", "point", "V@D=-17.5 kN | M@D=35 kNm | Ry.B=17.5 kN", "wrong carried carried"},
		{"M from nowhere", "point", "Ry.A=45 kN | Ry.B=15 kN | M@D=47.3 kNm", "wrong carried wrong"},
		{"one number repeated", "point", "Ry.A=10 kN | Ry.B=10 kN | V@D=-10.0 kN", "wrong wrong wrong"},
	} {
		ex, answers := ask(t, c.model, strings.Split(c.pairs, " | ")...)
		var verdicts []string
		for _, r := range Mark(ex, answers, Rules{}) {
			verdicts = append(verdicts, string(r.Verdict))
		}
		if got := strings.Join(verdicts, " "); got != c.verdicts {
			t.Errorf("%s: got %s", c.story, got)
		}
		for _, r := range Mark(ex, answers, Rules{Carried: new(0.0)}) {
			if r.Verdict != Correct && r.Score != 0 {
				t.Errorf("%s: %s earns %g where carried errors earn nothing", c.story, r.Reading.Text, r.Score)
			}
		}
	}
}

// A diagnosis on top of a carried error is not about the key, and says so.
func TestADiagnosisAfterAnErrorSaysSo(t *testing.T) {
	for pairs, after := range map[string]bool{"N.1=40 kN | sigma.1=100 kPa": true, "N.1=40 kN | sigma.1=88.39 kPa": false} {
		ex, answers := ask(t, twoBar, strings.Split(pairs, " | ")...)
		if r := Mark(ex, answers, Rules{})[1]; r.Diagnosis != powerOfTen || strings.Contains(r.Remark.Error(), "your earlier answers") != after {
			t.Errorf("%s: %s", pairs, r.Feedback)
		}
	}
}
