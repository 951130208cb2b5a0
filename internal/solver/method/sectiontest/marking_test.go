package sectiontest

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Each answer is "name=text", worked by hand with the mistake made. Each outcome is a verdict, or the
// diagnosis of a wrong answer.
func TestErrorsAreCarriedAndNamed(t *testing.T) {
	for _, c := range []struct{ model, answers, outcomes string }{
		{"flanged-section", "yG.S=2.645 I.S=87.04in^4 sigma_top@C=-1.255ksi sigma_bottom@C=620", "correct correct correct correct"},
		{"flanged-section", "yG.S=5.355", "centroid-origin"},
		{"flanged-section", "yG.S=4.167", "centroid-mean"},
		{"flanged-section", "I.S=11.97 sigma_top@C=-9126 sigma_bottom@C=4508", "parallel-axis carried carried"},
		{"flanged-section", "yG.S=3.1 I.S=89.26 sigma_top@C=-1120", "wrong carried carried"},
		{"flanged-section", "I.S=75.07", "own-inertia"},
		{"flanged-section", "sigma_top@C=-620", "fibre"},
		{"plate-with-hole", "A.S=268.3 yG.S=10.42", "hole carried"},
		{"tee-symbolic", "yG.T=5a I.T=40a^4 W.T=8a^3", "correct parallel-axis carried"},
		{"box-symbolic", "I.S=b*h^3/12-(b-2t)(h-2t)^3/12", "correct"},
		{"channel-beam", "I.U=4.1e6 uy@C=-4.9 tau@A=3.721", "wrong carried carried"},
		{"channel-beam", "tau@A=1.579", "mean-shear"},
		{"channel-beam", "tau@A=0.4238", "shear-width"},
		{"column-n-m", "I.S=16.67e6", "wrong-axis"},
		{"column-n-m", "sigma_top@A=9", "axial-term"},
		{"column-n-m", "sigma_top@A=-15", "bending-side"},
		{"column-n-m", "M@A=-7.4 sigma_top@A=5.1", "wrong carried"},
		{"column-n-m", "W.S=500000 sigma_top@A=6", "wrong carried"},
		{"shaft-diameter", "Mmax=2.7 W_min=27000 size_min=65.03", "wrong carried carried"},
		{"shaft-diameter", "W_min=10000 size_min=46.7", "safety carried"},
		{"cast-iron", "load_max=6.8", "governing"},
		{"cast-iron", "sigma_t=2.3 load_max=1.739", "wrong carried"},
		{"euler-tube", "I.S=15.84e6 Ncr.AB=385.9", "bore carried"},
		{"euler-tube", "A.S=21312", "diameter"},
		{"euler-tube", "Ncr.AB=232.5", "euler-square"},
		{"strut-no-section", "Ncr.AB=367.9 governs.AB=flambement", "effective-length correct"},
		{"strut-no-section", "Ncr.AB=930 governs.AB=yield N_allow.AB=392.5", "wrong carried carried"},
		{"strut-no-section", "governs.AB=yield", "wrong"},
		{"strut-no-section", "slenderness.AB=110 sigma_cr.AB=171.3 Ncr.AB=572.1", "wrong carried carried"},
		{"truss-bars", "Ncr.1=227.4", "weak-axis"},
		{"truss-bars", "Ncr.1=19 buckles_first=1 buckling_factor=0.76", "wrong carried carried"},
	} {
		var names, texts, got []string
		for _, answer := range strings.Fields(c.answers) {
			name, text, _ := strings.Cut(answer, "=")
			names, texts = append(names, name), append(texts, text)
		}
		m, _ := read(t, c.model).Fixed(nil)
		ex, err := engine.New(engine.Asking(m, "", names))
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range marking.Mark(ex, texts, marking.Rules{}) {
			if r.Verdict == marking.Wrong && r.Diagnosis != "" {
				got = append(got, r.Diagnosis)
			} else {
				got = append(got, string(r.Verdict))
			}
		}
		if strings.Join(got, " ") != c.outcomes {
			t.Errorf("%s, %s: got %v, want %s", c.model, c.answers, got, c.outcomes)
		}
	}
}
