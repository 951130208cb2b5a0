package units

import (
	"strings"
	"unicode"

	"github.com/gusset/gusset/internal/lang"
)

// Limits that keep a dimension's exponents within their type.
const (
	maxLength = 80
	maxDegree = 24 // the sum of the sizes of the powers
)

var plainSigns = strings.NewReplacer("**", "^", "×", "*", "·", ".", "⋅", ".", "−", "-", "⁻", "-", "\u00a0", " ", "\u202f", " ",
	"¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
	"''", " in", `"`, " in", "″", " in", "”", " in", "'", " ft", "′", " ft", "’", " ft")

// Parse reads a unit, such as "kN*m", "kN.m", "kNm", "N/mm2", "cm⁴", "1/K" or "kip-ft". The empty
// text and "1" are the pure number. The result is named in plain syntax.
func Parse(text string) (Unit, error) {
	text = strings.TrimSpace(text)
	if u, ok := named()[text]; ok {
		return u, nil
	}
	if text == "" || text == "1" {
		return Unit{}, nil
	}
	if len(text) <= maxLength {
		r := reader{rest: plainSigns.Replace(text)}
		terms := r.quotient()
		degree := 0
		for _, t := range terms {
			degree += max(t.power, -t.power)
		}
		if !r.failed && r.rest == "" && degree > 0 && degree <= maxDegree {
			return product(terms), nil
		}
	}
	return Unit{}, lang.M("units.unknown", text)
}

// Must is Parse for a unit that is known to be valid. It panics on any other.
func Must(text string) Unit {
	u, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return u
}

type reader struct {
	rest   string
	failed bool
}

func (r *reader) take(sign string) (ok bool) {
	r.rest, ok = strings.CutPrefix(strings.TrimLeft(r.rest, " "), sign)
	return ok
}

// quotient = ["1"] [run] {("*" | "/") run}
func (r *reader) quotient() (terms []term) {
	if r.take("1/") || r.take("1 /") || r.take("/") {
		terms = r.raise(r.run(), -1)
	} else {
		terms = r.run()
	}
	for !r.failed {
		switch {
		case r.take("*"):
			terms = append(terms, r.run()...)
		case r.take("/"):
			terms = append(terms, r.raise(r.run(), -1)...)
		default:
			return terms
		}
	}
	return nil
}

// run = factor {["." | "-"] factor}
func (r *reader) run() []term {
	terms := r.factor()
	for !r.failed && (r.take(".") || r.take("-") || r.rest != "" && !strings.ContainsAny(r.rest[:1], "*/)")) {
		terms = append(terms, r.factor()...)
	}
	return terms
}

// factor = "(" quotient ")" [power] | word [power]
func (r *reader) factor() []term {
	if r.take("(") {
		terms := r.quotient()
		r.failed = r.failed || !r.take(")")
		return r.raise(terms, r.power())
	}
	rest := strings.TrimLeftFunc(r.rest, func(c rune) bool { return unicode.IsLetter(c) || strings.ContainsRune("°˚℃℉%", c) })
	terms := split(r.rest[:len(r.rest)-len(rest)])
	if terms == nil {
		r.failed = true
		return nil
	}
	r.rest = rest
	terms[len(terms)-1].power = r.power()
	return terms
}

// power = ["^"] ["("] ["-"] digit [")"], with no space before a bare digit
func (r *reader) power() int {
	rest, marked := strings.CutPrefix(r.rest, "^")
	bracketed := false
	if marked {
		rest, bracketed = strings.CutPrefix(rest, "(")
	}
	rest, negative := strings.CutPrefix(rest, "-")
	// A bare 1 is left alone, since m1 is far more likely a name than a unit.
	if rest == "" || rest[0] < '1' || rest[0] > '9' || rest[0] == '1' && !marked && !negative {
		r.failed = r.failed || marked
		return 1
	}
	power := int(rest[0] - '0')
	r.rest = rest[1:]
	r.failed = r.failed || bracketed && !r.take(")")
	if negative {
		return -power
	}
	return power
}

func (r *reader) raise(terms []term, power int) []term {
	for i := range terms {
		terms[i].power *= power
		r.failed = r.failed || max(terms[i].power, -terms[i].power) > maxDegree
	}
	return terms
}

func isFootOrInch(u Unit) bool { return u.Name == "ft" || u.Name == "in" }

func isPoundOrKip(u Unit) bool { return u.Name == "lb" || u.Name == "lbf" || u.Name == "kip" }

// split reads a word as one unit, or as a force run together with what follows, as in kNm and ftlb.
func split(word string) []term {
	if u, ok := named()[word]; ok {
		return []term{{u.Name, 1}}
	}
	for cut := len(word) - 1; cut > 0; cut-- {
		first, second := named()[word[:cut]], named()[word[cut:]]
		weighs := first.Dim == Force && word[:cut] != "k" || first.Name == "kg" || first.Name == "t"
		customary := isFootOrInch(first) && isPoundOrKip(second) || isPoundOrKip(first) && isFootOrInch(second)
		if customary || weighs && (second.Dim == Length || second.Name == "s" && first.Dim == Force) {
			return []term{{first.Name, 1}, {second.Name, 1}}
		}
	}
	return nil
}
