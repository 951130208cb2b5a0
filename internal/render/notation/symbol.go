// Package notation writes formulas, numbers, units and matrices as lang.Math, the way a
// textbook sets them.
package notation

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// F is fmt.Sprintf for mathematics. Its arguments must be mathematics or numbers already.
func F(format string, args ...any) lang.Math { return lang.Math(fmt.Sprintf(format, args...)) }

// Join puts sep between the parts that are not empty.
func Join(sep string, parts ...lang.Math) lang.Math {
	var b strings.Builder
	for _, p := range parts {
		if p == "" {
			continue
		}
		if b.Len() > 0 {
			b.WriteString(sep)
		}
		b.WriteString(string(p))
	}
	return lang.Math(b.String())
}

// Sum joins terms with plus signs, except where a term starts with its own minus.
func Sum(terms ...lang.Math) (sum lang.Math) {
	for _, t := range terms {
		switch {
		case sum == "" || t == "":
			sum += t
		case t[0] == '-':
			sum += " - " + t[1:]
		default:
			sum += " + " + t
		}
	}
	return sum
}

// Chain joins the parts with equals signs, leaving out empty ones and repeats.
func Chain(parts ...lang.Math) lang.Math {
	var kept []lang.Math
	for _, p := range parts {
		if last := len(kept) - 1; last >= 0 && strings.HasPrefix(string(p+" = "), string(kept[last]+" = ")) {
			kept[last] = p
		} else if p != "" {
			kept = append(kept, p)
		}
	}
	return Join(" = ", kept...)
}

var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi
	rho sigma tau phi chi psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega`)

// Symbol writes a parameter's name: alpha is α, k1 is k₁, omega_n is ωₙ, fy is f with the
// subscript y, dT is ΔT, and a longer word stands upright.
func Symbol(name string) lang.Math {
	base, sub, found := strings.Cut(name, "_")
	if !found {
		base = strings.TrimRight(name, "0123456789")
		sub = name[len(base):]
	}
	head, rest := letter(base)
	switch {
	case name == "expansion":
		return `\alpha_{T}`
	case base == "dT":
		head = `\Delta T`
	case len(rest) == 1 && unicode.IsLower(rune(rest[0])) && !found:
		sub = rest + sub
	case len(rest) == 1 && base == strings.ToUpper(base):
		head += rest
	case rest != "" || base == "":
		head = upright(base)
	}
	if sub == "" {
		return lang.Math(head)
	}
	return lang.Math(head + "_{" + string(subscript(sub)) + "}")
}

// letter splits off the first letter of a name, which may be a Greek one spelled out.
func letter(name string) (first, rest string) {
	for _, g := range greek {
		if after, ok := strings.CutPrefix(name, g); ok {
			return `\` + g + " ", after
		}
	}
	_, size := utf8.DecodeRuneInString(name)
	return name[:size], name[size:]
}

func subscript(s string) lang.Math {
	if first, rest := letter(s); rest == "" {
		return lang.Math(first)
	}
	return ID(s)
}

// ID writes the id of a node or an element, for use in a subscript or a table.
func ID(id string) lang.Math {
	simple := len(id) <= 2
	digits := true
	for _, r := range id {
		simple = simple && r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r))
		digits = digits && r >= '0' && r <= '9'
	}
	if simple || digits {
		return lang.Math(id)
	}
	return lang.Math(upright(id))
}

// Sub writes base with an id as its subscript.
func Sub(base lang.Math, id string) lang.Math { return base + "_{" + ID(id) + "}" }

// upright sets a user's word as text, with whatever could be read as markup made harmless.
func upright(word string) string {
	return `\text{` + strings.Map(func(r rune) rune {
		if strings.ContainsRune(`\{}$^_&%#~`, r) {
			return '-'
		}
		return r
	}, word) + "}"
}

// ShearRule writes V = dM/dx, or its opposite, as both the sheet and the correction state it.
func ShearRule(abscissa lang.Math, opposite bool) lang.Math {
	slope := F(`\mathrm{d}M/\mathrm{d}%s`, abscissa)
	if opposite {
		slope = "-" + slope
	}
	return "V = " + slope
}
