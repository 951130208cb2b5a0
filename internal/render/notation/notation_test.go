package notation

import (
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

func same(t *testing.T, what string, got lang.Math, want string) {
	t.Helper()
	if squeeze := strings.NewReplacer(" ", "", `\,`, ""); squeeze.Replace(string(got)) != squeeze.Replace(want) {
		t.Errorf("%s is written %s, want %s", what, got, want)
	}
}

func TestFormulasKeepTheirMeaning(t *testing.T) {
	for text, want := range map[string]string{
		"sqrt(2)*P*L/(E*A)": `\frac{\sqrt{2} P L}{E A}`,
		"36*EA*EI*a":        `36 EA\cdot EI\cdot a`,
		"EI^2":              `\left(EI\right)^{2}`,
		"-(a+b)":            `-\left(a + b\right)`,
		"a-(b-P)":           `a - \left(b - P\right)`,
		"a-(-b)":            `a + b`,
		"(-a)^2":            `\left(-a\right)^{2}`,
		"-a^2":              `-a^{2}`,
		"(a/b)^2":           `\left(\frac{a}{b}\right)^{2}`,
		"-(a+b)/P":          `-\frac{a + b}{P}`,
		"(-a+b)/P":          `\frac{-a + b}{P}`,
		"P+(-a+b)":          `P - a + b`,
		"a*2":               `a\times 2`,
		"cos(alpha)^3*P":    `\cos^{3}\alpha\cdot P`,
		"sin(alpha+30 deg)": `\sin\left(\alpha + 30^{\circ}\right)`,
		"sin(2*alpha)":      `\sin\left(2\alpha\right)`,
	} {
		n, err := algebra.Parse(text, func(name string) bool { return name != "deg" })
		if err != nil {
			t.Fatal(err)
		}
		same(t, text, Formula(n), want)
	}
}

func TestAFlatQuotientOfASumKeepsItsSign(t *testing.T) {
	a, b := algebra.Sym("a"), algebra.Sym("b")
	same(t, "-(a+b)/a", Flat(algebra.Neg(algebra.Div(algebra.Add(a, b), a))), `-\left(a + b\right)/a`)
}

func TestSymbols(t *testing.T) {
	for name, want := range map[string]string{
		"k1": `k_{1}`, "alpha": `\alpha`, "omega_n": `\omega_{n}`, "fy": `f_{y}`, "dT": `\Delta T`,
		"EI": `EI`, "wind": `\text{wind}`, "sigma_max": `\sigma_{\text{max}}`,
	} {
		same(t, name, Symbol(name), want)
	}
	same(t, "an id with markup", ID(`a}\b$`), `\text{a--b-}`)
}

func TestNumbers(t *testing.T) {
	for x, want := range map[float64]string{
		35.3553: "35.36", 9999.7: "10000", 99999.6: `100\times 10^{3}`, 0.0016836: "0.001684",
		-2.96161e-5: `-29.62\times 10^{-6}`, 2.1e11: `210\times 10^{9}`, 0: "0",
	} {
		same(t, want, Number(x), want)
	}
	same(t, "a moment", Measure(37500, units.Must("kN*m")), `37.5\text{kN}{\cdot}\text{m}`)
}
