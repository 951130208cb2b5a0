// Package customary rewrites the habits of US customary units in plain syntax, for the readers of
// families and of answers alike.
package customary

import (
	"math/big"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
)

const (
	decimal  = `\d+(?:\.\d+)?`
	amount   = `((?:^|[^\pL\d_])\d+(?:[eE]\d+)?|\d\)) ?` // not the digit of a name
	footMark = `(?:['′’]|ft\.?|feet|foot)`
	inchMark = `(?:["″”]|''|′′|’’)`
)

var (
	// The inches are a whole number with a fraction, a fraction, or a decimal.
	feetAndInches = memo.Pattern(`(^|[^\d.,/^])(\d+) ?` + footMark + ` ?(?:-|and )? ?(?:(?:(\d+)[ -])?(\d+/\d+)|(` + decimal + `)) ?(?:` + inchMark + `|in\b|inch(?:es)?\b)`)
	inches        = memo.Pattern(amount + inchMark)
	feet          = memo.Pattern(amount + `['′’]($|[^\d])`)
	pounds        = memo.Pattern(`(^|[^\pL_]|\b(?:ft|in))(?:lbs?|pounds?)($|[^\pL\d_]|(?:ft|in)(?:$|\PL))`)
)

// Lengths spells out the marks for feet and inches, and adds up a length that has both: 9'-6" is
// 9.5 ft, and 9'-10" is 118 in. Its hyphen is no minus.
func Lengths(text string) string {
	if !strings.ContainsAny(text, `'′’"″”`) && !strings.Contains(text, "in") {
		return text
	}
	text = feetAndInches().ReplaceAllStringFunc(text, func(length string) string {
		parts := feetAndInches().FindStringSubmatch(length)
		total, _ := new(big.Rat).SetString(parts[2] + ".0")
		total.Mul(total, big.NewRat(12, 1))
		for _, part := range parts[3:] {
			if size, ok := number(part); ok {
				total.Add(total, size)
			} else if part != "" {
				return length
			}
		}
		if digits, exact := new(big.Rat).Quo(total, big.NewRat(12, 1)).FloatPrec(); exact {
			return parts[1] + total.Quo(total, big.NewRat(12, 1)).FloatString(digits) + " ft"
		}
		if digits, exact := total.FloatPrec(); exact {
			return parts[1] + total.FloatString(digits) + " in"
		}
		return parts[1] + "(" + total.String() + ") in"
	})
	return feet().ReplaceAllString(inches().ReplaceAllString(text, "$1 in"), "$1 ft$2")
}

// number reads a decimal or a fraction, in which a leading zero does not mean octal.
func number(text string) (*big.Rat, bool) {
	above, below, fraction := strings.Cut(text, "/")
	x, ok := new(big.Rat).SetString(above)
	if !ok || !fraction {
		return x, ok
	}
	y, ok := new(big.Rat).SetString(below)
	if !ok || y.Sign() == 0 {
		return nil, false
	}
	return x.Quo(x, y), true
}

// Weighed returns a text in which every pound is a pound-force.
func Weighed(text string) string {
	if !strings.Contains(text, "lb") && !strings.Contains(text, "pound") {
		return text
	}
	return pounds().ReplaceAllString(text, "${1}lbf$2")
}
