package answertext

import (
	"regexp"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/solver/units"
)

// A habit is a way to write that comes from some program, or from writing by hand.
type habit struct {
	sign        string // a part of any text that has it, in lower case; it spares most texts the search
	pattern     func() *regexp.Regexp
	replacement string
}

var habits = []habit{
	{"**", memo.Pattern(`^\*\*(.*)\*\*$`), "$1"}, // bold, in a chat
	{"*^", memo.Pattern(`(\d)\*\^`), "${1}e"},
	{"^-", memo.Pattern(`^\^-` + tight + `?`), "-"}, // a calculator's raised minus
	{"-)", memo.Pattern(`^\(-\)`), "-"},
	{"^o", memo.Pattern(`(\d)\^o\b`), "$1°"},
	{"°", memo.Pattern(`(\d+) ?° ?([0-5]?\d) ?' ?([0-5]?\d)(''|")?`), "($1+$2/60+$3/3600)°"},
	{"°", memo.Pattern(`(\d+) ?° ?([0-5]?\d) ?'`), "($1+$2/60)°"},
	// US customary units.
	{"#", memo.Pattern(`(\d) ?#`), "$1 lbf"},
	{"'", memo.Pattern(`(?i)(\d ?(?:k|kips?|lbf?s?))(?:[-·]|(/))?'`), "$1 $2 ft"},
	{"sq", memo.Pattern(`\bsq\.? ?(in|ft)\b`), "$1^2"},
	// Spreadsheets.
	{"pi(", memo.Pattern(`(?i)pi\(\)`), "(pi)"},
	{"radians(", memo.Pattern(`(?i)radians\(([\d.,]+)\)`), "($1°)"},
	{"radians(", memo.Pattern(`(?i)radians\(`), "("},
	{"s(a", memo.Pattern(`(?i)degr[eé]e?s\((a(?:rc)?(?:sin|cos|tan))`), "($1"},
	// The matrix of Word's equation editor.
	{"■", memo.Pattern(`@`), ";"},
	{"■", memo.Pattern(`■`), ""},
	// An exponent that has lost its place.
	{"2(", lostPower, "$1^$2("},
	{"3(", lostPower, "$1^$2("},
}

var (
	lostPower  = memo.Pattern(`((?:^|[^a])(?:sin|cos|tan|tg))([23])\(`)
	latinAlpha = memo.Pattern(`((?:sin|cos|tan|tg)(?:\^\d` + tight + `?)? ?\(?)a\b`)
	underOne   = memo.Pattern(` *[<>] *1($|[^.,\d])`)
)

func withoutHabits(text string) string {
	if !strings.ContainsAny(text, "*^(°■#'q") {
		return text
	}
	lower := strings.ToLower(text)
	for _, h := range habits {
		if strings.Contains(lower, h.sign) {
			text = h.pattern().ReplaceAllString(text, h.replacement)
		}
	}
	return text
}

// withoutStandIns mends what is plain only to a reader who knows the exercise.
func (b *Box) withoutStandIns(text string) string {
	if b.Symbols.declares("alpha") && !b.Symbols.declares("a") && strings.ContainsAny(text, "sgn") {
		text = latinAlpha().ReplaceAllString(text, "${1}α")
	}
	if b.Dims[0] == (units.Dim{}) && strings.ContainsAny(text, "<>") { // "0.15 < 1"
		text = underOne().ReplaceAllString(text, " $1")
	}
	if (text == "O" || text == "o") && !b.Symbols.declares(text) {
		return "0"
	}
	return text
}

// isOrnament reports whether a character that ends an answer is a tick or a smile.
func isOrnament(c rune) bool {
	return strings.ContainsRune(" ✔✅☑👍👌🙂🙏🎉💪🤞☺", c) || '😀' <= c && c <= '😊'
}
