package notation

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/units"
)

// Significant is the number of digits of a result.
const Significant = 4

// Number writes a result with four significant digits and no trailing zeros. A fifth is kept where it
// is a final 5, as in 13.125. Very large and very small results take
// a power of ten that is a multiple of three.
func Number(x float64) lang.Math {
	text, _ := Rounded(x, Significant)
	return text
}

// Rounded is Number with another count of digits. It also returns the value of what it writes.
func Rounded(x float64, digits int) (lang.Math, float64) {
	// Round-off must not decide a tie, or a value would round one way in metres and another in millimetres.
	x = sigfig.Round(x, 11)
	if sigfig.Round(x*(1+1e-13), digits) != sigfig.Round(x*(1-1e-13), digits) {
		digits++
	}
	x = sigfig.Round(x*(1+1e-13), digits)
	return written(x, digits, -4), x
}

// Converted writes a datum times the factor that changes its unit. A power of ten stays in sight, as
// in 8356 × 10⁻⁸, unless the product is plainer.
func Converted(datum, factor float64) lang.Math {
	power, product := math.Round(math.Log10(factor)), math.Abs(datum*factor)
	switch {
	case math.Abs(factor/math.Pow(10, power)-1) > 1e-12:
		return Number(datum * factor)
	case power == 0 || datum == 0 || product >= 1e-2 && product < 1e5 || strings.Contains(string(Digits(datum, 8)), "^"):
		return Digits(datum*factor, 8)
	}
	return F(`%s\times 10^{%d}`, Digits(datum, 8), int(power))
}

// Digits writes a number with at most so many significant digits; data are written with 8.
func Digits(x float64, digits int) lang.Math { return written(x, digits, -3) }

// written uses a power of ten from 10⁵ up, and below 10 to the power lowest.
func written(x float64, digits, lowest int) lang.Math {
	switch {
	case math.IsNaN(x):
		return "?"
	case math.IsInf(x, 1):
		return `\infty`
	case math.IsInf(x, -1):
		return `-\infty`
	case x == 0:
		return "0"
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	shown := 0
	if exponent < lowest || exponent > 4 {
		shown = int(math.Floor(float64(exponent)/3)) * 3
	}
	scaled, _ := strconv.ParseFloat(mantissa+"e"+strconv.Itoa(exponent-shown), 64)
	text := strconv.FormatFloat(scaled, 'f', -1, 64)
	if shown != 0 {
		text += `\times 10^{` + strconv.Itoa(shown) + "}"
	}
	return lang.Math(text)
}

// Measure writes a value given in SI as a Number in unit u.
func Measure(si float64, u units.Unit) lang.Math { return WithUnit(Number(si/u.Size()), u) }

// Datum is Measure for a given value, which keeps all its digits.
func Datum(si float64, u units.Unit) lang.Math { return WithUnit(Digits(si/u.Size(), 8), u) }

// WithUnit writes u after a value.
func WithUnit(value lang.Math, u units.Unit) lang.Math {
	switch {
	case u.Name == "":
		return value
	case isDegree(u):
		return value + `^{\circ}`
	}
	return value + `\,` + Unit(u)
}

func isDegree(u units.Unit) bool { return u.Name == "deg" || u.Name == "°" }

var unitPart = regexp.MustCompile(`\^\(?-?\d+\)?|[*/()]|[^*/()^\s]+`)

// Unit writes a unit upright, with a dot for a product.
func Unit(u units.Unit) lang.Math {
	if isDegree(u) {
		return `{}^{\circ}`
	}
	if per, ok := strings.CutPrefix(strings.TrimPrefix(u.Name, "1"), "/"); ok && !strings.ContainsAny(per, "*/(-") {
		name, power, _ := strings.Cut(per, "^")
		return Unit(units.Unit{Name: name}) + "^{-" + lang.Math(cmp.Or(power, "1")) + "}"
	}
	var b strings.Builder
	for _, part := range unitPart.FindAllString(u.Name, -1) {
		switch {
		case part[0] == '^':
			b.WriteString("^{" + strings.Trim(part, "^()") + "}")
		case part == "*":
			b.WriteString(`{\cdot}`)
		case part == "%":
			b.WriteString(`\%`)
		case part == "degC":
			b.WriteString(`\text{°C}`)
		case strings.Contains("/()", part):
			b.WriteString(part)
		default:
			b.WriteString(upright(part))
		}
	}
	return lang.Math(b.String())
}

// Matrix writes cells, row by row, between square brackets.
func Matrix(cells []lang.Math, cols int) lang.Math { return array("bmatrix", cells, cols) }

// Vector writes a column between braces.
func Vector(cells ...lang.Math) lang.Math { return array("Bmatrix", cells, 1) }

// Column writes a column with no brackets, such as the names of a matrix's rows.
func Column(cells ...lang.Math) lang.Math { return array("matrix", cells, 1) }

func array(environment string, cells []lang.Math, cols int) lang.Math {
	var b strings.Builder
	b.WriteString(`\begin{` + environment + "} ")
	for i, c := range cells {
		if i > 0 && i%cols == 0 {
			b.WriteString(` \\ `)
		} else if i > 0 {
			b.WriteString(" & ")
		}
		b.WriteString(string(c))
	}
	b.WriteString(` \end{` + environment + "}")
	return lang.Math(b.String())
}
