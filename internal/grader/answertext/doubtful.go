package answertext

import (
	"regexp"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// measured is what may follow the digits of a lone value: its unit.
const measured = ` ?([\pL°%][\pL/·.*^\d\x01 ]*)?$`

var (
	// lostPowerOfTen matches 1.68-03 and 1.68+3, where the e has gone. As sums they make no sense.
	lostPowerOfTen = memo.Pattern(`^[-+]?(?:\d*[.,]\d+[-+]\d|[\d.,]+ ?[-+] ?0\d+)` + measured)
	// twoValues matches "35.4 (4) kN", which is no product.
	twoValues = memo.Pattern(`^[-+]?[\d.,]+(?: ?\pL+)? \([\d.,]+\)` + measured)
	// strayDash matches "35.4- kN", from which no kilonewton is to be taken.
	strayDash = memo.Pattern(`^[-+]?[\d.,]+ ?[-+] ?(?:[kMG]?(?:N|Pa)|[mc]?m)$`)
	// otherPoint matches 35·4 and 35:4, whose sign may stand for a decimal point.
	otherPoint = memo.Pattern(`^([-+]?\d+)[-·:](\d+` + measured + `)`)
	// letterForDigit matches l.68 and 35.l4, whose letter is a 1.
	letterForDigit = memo.Pattern(`^[-+]?(?:\d*[lI][.,]?\d|\d+[.,][lI])[\d.,lI]*` + measured)
)

// doubtOf returns why a text that could be worked out as a formula was more likely meant as one
// number, and mistyped. Marking it would be a guess.
func (b *Box) doubtOf(text string, c Cell) error {
	switch {
	case strings.HasPrefix(text, "+-") || strings.HasPrefix(text, "-+"):
		return lang.M("reading.rivals")
	case strings.HasPrefix(text, "--"),
		!c.Symbolic && len(text) > 1 && strings.ContainsAny(text[1:], "+-") && (lostPowerOfTen().MatchString(text) || strayDash().MatchString(text)),
		!c.Symbolic && b.isRightWithPoint(text, c),
		c.Symbolic && !c.Fits && strings.Contains(text, "E1") && b.Symbols.hasI() && !b.Symbols.declares("E1"),
		!c.Symbolic && strings.Contains(text, " (") && twoValues().MatchString(text),
		c.Symbolic && hasLetterForDigit(text, c):
		return lang.M("reading.number", text)
	}
	return nil
}

// isRightWithPoint reports whether a wrong answer would be right if its only sign were a decimal point.
func (b *Box) isRightWithPoint(text string, c Cell) bool {
	if b.Right == nil || len(text) < 3 || !strings.ContainsAny(text[1:], "-·:") || b.isRight(0, c) || !otherPoint().MatchString(text) {
		return false
	}
	other, _, err := b.readCell(otherPoint().ReplaceAllString(text, "$1.$2"), 0, nil)
	return err == nil && b.isRight(0, other)
}

// hasLetterForDigit tells l.68 mm from l.2, which is twice the length.
func hasLetterForDigit(text string, c Cell) bool {
	if !strings.ContainsAny(text, "lI") {
		return false
	}
	m := letterForDigit().FindStringSubmatch(text)
	return m != nil && (!c.Fits || strings.HasSuffix(m[1], "m"))
}

var (
	inequality = memo.Pattern(`([<>!/] ?=)`)
	// condition matches "35 kN if P = 50 kN", whose last member is not the result.
	condition = memo.Pattern(`(?i)[\d/][^=]*[ (](at|for|when|where|with|if|since|because|as|à|en|avec|pour|où|si|car|quand|lorsque) \pL[\pL\d_]{0,4} ?=`)
)

// falseChain returns an error if some equals sign of a text does not lead to its result.
func falseChain(text string) error {
	if !strings.Contains(text, "=") {
		return nil
	}
	for _, pattern := range []*regexp.Regexp{inequality(), condition()} {
		if m := pattern.FindStringSubmatch(text); m != nil {
			return lang.M("syntax.unexpected", m[1])
		}
	}
	return nil
}
