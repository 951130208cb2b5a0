package answertext

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/base/customary"
	"github.com/gusset/gusset/internal/base/digits"
	"github.com/gusset/gusset/internal/base/memo"
)

// lookalikes maps each character of a key to its value.
var lookalikes = func() map[rune]string {
	all := map[rune]string{}
	for from, to := range map[string]string{
		"−–—‒‐‑―➖˗": "-", "➕": "+", "×⋅∙•✕✖⨯・": "·", "∗⁎": "*", "÷∕⁄➗": "/", "≈≃≅~∼≡⇒⇔⟹": "=", "∓": "±",
		"ˆ": "^", "º˚∘ᵒ": "°", "ᴇ⏨": "e", "〖": "(", "〗": ")", "ɣ": "γ", "⎷✓": "√", "’‘′`´": "'", "“”„": `"`, "«»": " ",
		"⟶➡➔➜➝⮕⇨⇾👉": "→", "⟵⬅⇦⇽👈": "←", "⬆⇧👆☝": "↑", "⬇⇩👇": "↓", "🔃": "↻", "🔄": "↺", "⟨〈": "[", "⟩〉": "]", "ᵀ⊤ᵗ": "^T", "∆": "Δ",
		"٫،": ",", "٬": " ", "؛": ";", "؟": "?", "\r\u2028\u2029\v\f": "\n", "\t": "\t", "\n": "\n", "℃": "°C",
		"АΑ": "A", "ВΒ": "B", "С": "C", "ЕΕ": "E", "НΗ": "H", "ІΙ": "I", "КΚ": "K", "МΜ": "M", "Ν": "N", "РΡ": "P", "ТΤ": "T",
		"а": "a", "с": "c", "е": "e", "кκ": "k", "м": "m", "р": "p", "х": "x", "ɑ∝": "α", "ß": "β",
	} {
		for _, c := range from {
			all[c] = to
		}
	}
	return all
}()

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
	subscripts   = "₀₁₂₃₄₅₆₇₈₉"
)

func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c >= '~' || c == '`' {
			return false
		}
	}
	return true
}

// clean replaces the characters that keyboards, word processors and PDF readers put in place
// of plain ones, and drops those that cannot be seen.
func clean(text string) string {
	if isPlain(text) {
		return text
	}
	var b strings.Builder
	b.Grow(len(text) + 8)
	raised := false
	var previous rune
	text = norm.NFC.String(text)
	for i, c := range text {
		if unicode.Is(unicode.Cf, c) || isSilentMark(c, previous, text) {
			continue
		}
		if raises := c > unicode.MaxASCII && strings.ContainsRune(superscripts, c); raises != raised {
			raised = raises
			if raised {
				b.WriteByte('^')
			} else {
				b.WriteString(tight) // or a digit that follows would join the exponent
			}
		}
		switch plain, alike := lookalikes[c]; {
		case c == '~' && unicode.IsDigit(previous) && !unicode.IsDigit(firstRune(text[i+1:])): // LaTeX's tie
			b.WriteByte(' ')
		case alike:
			b.WriteString(plain)
		case unicode.IsSpace(c):
			b.WriteByte(' ')
		case unicode.IsControl(c):
		case c < unicode.MaxASCII:
			b.WriteRune(c)
		case unicode.IsDigit(c):
			b.WriteByte(digits.Plain(c))
		default:
			writeCompatible(&b, c, previous)
		}
		previous = c
	}
	return strings.TrimSpace(b.String())
}

// isSilentMark reports whether a mark says nothing of the value: it picks an emoji's look, sits on
// a letter as a vector's arrow does, or draws the bar of a root. A stroke through a number is not
// silent, and neither is the bar of a recurring decimal.
func isSilentMark(c, previous rune, text string) bool {
	strikes := '\u0334' <= c && c <= '\u0338'
	return unicode.Is(unicode.Variation_Selector, c) || '\U0001F3FB' <= c && c <= '\U0001F3FF' ||
		unicode.Is(unicode.Mn, c) && !strikes && (unicode.IsLetter(previous) || strings.Contains(text, "√"))
}

func firstRune(text string) rune {
	c, _ := utf8.DecodeRuneInString(text)
	return c
}

// writeCompatible writes the ordinary form of a wide, styled, raised or lowered character.
func writeCompatible(b *strings.Builder, c, previous rune) {
	plain := norm.NFKC.String(string(c))
	if above, below, fraction := strings.Cut(plain, "⁄"); fraction {
		// In 1½ the fraction is added; a marked space lets the number reader see that.
		if unicode.IsDigit(previous) {
			b.WriteString(mixedMark)
		}
		b.WriteString("(" + above + "/" + below + ")")
		return
	}
	if strings.ContainsRune(subscripts, c) && !strings.ContainsRune(subscripts, previous) {
		b.WriteByte('_')
	}
	for _, p := range plain {
		if alike, ok := lookalikes[p]; ok {
			b.WriteString(alike)
		} else {
			b.WriteRune(p)
		}
	}
}

// Marks that cleaning leaves in a text. A student's own control characters are dropped first.
const (
	tight     = "\x01" // parts two tokens, with no space
	mixedMark = "\x02" // stands between a whole number and its fraction
	orMark    = '\x03' // stands for "or"
)

var (
	signs       = strings.NewReplacer("<=>", "=", "=>", "=", "-->", "→", "->", "→", "+/-", "±", "**", "^", "-^", "^-")
	ellipsis    = memo.Pattern(`\.{3,}($|\D)`)
	leftArrow   = memo.Pattern(`<--?($|[ )][^>]*$)`)
	signRemark  = memo.Pattern(` *([<>]) *0($|[^.,\d])`) // "35 kN > 0"
	angleVector = memo.Pattern(`<([^<>]*)>`)
)

// trim drops what may surround an answer: the apostrophe or equals sign that a spreadsheet
// needs, and the end of a sentence.
func trim(text string) string {
	text = strings.TrimSuffix(strings.TrimRightFunc(text, isOrnament), " √") // a tick
	if strings.ContainsAny(text, "<>*+^") || strings.Contains(text, "...") {
		text = ellipsis().ReplaceAllString(leftArrow().ReplaceAllString(signs.Replace(text), "←$1"), "$1")
	}
	if strings.ContainsAny(text, "<>") {
		text = signRemark().ReplaceAllString(angleVector().ReplaceAllString(text, "[$1]"), " ${1}\x00$2")
		text = strings.NewReplacer(">\x00", "positive", "<\x00", "negative").Replace(text)
	}
	return strings.TrimRight(strings.TrimLeft(text, "'= \n\t"), ".,;!? \n\t"+tight)
}

var (
	quoted       = memo.Pattern(`(^|[ =:(])"([^"]*)"`)
	inchFraction = memo.Pattern(`(\d)` + mixedMark + `\((\d+/\d+)\)( ?(?:"|''|in))`)
)

// withoutQuotes takes off quotation marks, and spells out those that are feet and inches.
func withoutQuotes(text string) string {
	if strings.Contains(text, `"`) {
		text = quoted().ReplaceAllString(text, "$1 $2 ")
	}
	if strings.Contains(text, mixedMark) {
		text = inchFraction().ReplaceAllString(text, "$1 $2$3")
	}
	if len(text) > 1 && text[0] == '\'' && !strings.HasSuffix(text, "''") {
		text = strings.TrimSuffix(text, "'")
	}
	return strings.TrimSpace(strings.ReplaceAll(customary.Lengths(text), `"`, " "))
}

var blanks = map[string]bool{
	"": true, "n/a": true, "na": true, "nr": true, "nsp": true, "jsp": true, "idk": true, "no answer": true, "blank": true,
	"i don't know": true, "don't know": true, "i dont know": true, "i do not know": true, "no idea": true, "not answered": true,
	"je ne sais pas": true, "je sais pas": true, "sans réponse": true, "pas de réponse": true, "non traité": true, "pas fait": true,
}

func isBlank(text string) bool { return blanks[strings.ToLower(strings.Trim(text, `-_?./\'" `))] }

var date = memo.Pattern(`^(\d{4}-\d\d-\d\d([ T][\d:.Z]+)?|\d\d?/\d\d?/(19|20)\d\d( [\d:]+)?|\d\d:\d\d:\d\d)$`)

func isDate(text string) bool {
	return (strings.Count(text, "-") == 2 || strings.Count(text, "/") == 2 || strings.Count(text, ":") == 2) && date().MatchString(text)
}
