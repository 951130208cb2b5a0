package algebra

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
)

// SyntaxError is a fault in the text of a formula.
type SyntaxError struct {
	Pos   int   // in characters, from 1
	Cause error // the fault, without its position
}

func (e *SyntaxError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the same error in a form that can be worded in another language.
func (e *SyntaxError) Unwrap() error { return lang.M("syntax.at", e.Cause, e.Pos) }

// UnknownSymbolError is a name that is neither declared, nor a unit, nor a function.
type UnknownSymbolError struct {
	Name string
	Pos  int // in characters, from 1
}

func (e *UnknownSymbolError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the same error in a form that can be worded in another language.
func (e *UnknownSymbolError) Unwrap() error { return lang.M("syntax.unknown_symbol", e.Name) }

// The kinds of token that are not a sign, which stands for itself.
const (
	endToken rune = -iota
	numberToken
	wordToken
)

type token struct {
	kind   rune
	text   string
	at     int  // in bytes
	spaced bool // white space comes before it
}

// invisibleTimes parts two tokens without counting as a space.
const invisibleTimes = '\u2062'

var plainSigns = map[rune]rune{
	'−': '-', '–': '-', '×': '*', '⋅': '·', '÷': '/', '[': '(', ']': ')', ';': ',',
}

const superscripts = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"

func isDigit(s string, i int) bool { return i < len(s) && '0' <= s[i] && s[i] <= '9' }

func skipDigits(s string, i int) int {
	for isDigit(s, i) {
		i++
	}
	return i
}

// lex cuts text into tokens. A comma between digits is a decimal mark, except among the
// arguments of a function that takes several.
func lex(text string) ([]token, error) {
	count := strings.Count(text, string(invisibleTimes))
	if count == 0 {
		count = len(text) / 2
	}
	tokens := make([]token, 0, count+2)
	var listing []bool // for each open bracket
	spaced := false
	for i := 0; i < len(text); {
		c, size := utf8.DecodeRuneInString(text[i:])
		t := token{kind: c, at: i, spaced: spaced}
		end := i + size
		switch {
		case unicode.IsSpace(c) || c == invisibleTimes:
			spaced, i = spaced || c != invisibleTimes, end
			continue
		case isDigit(text, i) || c == '.' && isDigit(text, end):
			t.kind, end = numberToken, numberEnd(text, i, len(listing) == 0 || !listing[len(listing)-1])
		case unicode.IsLetter(c) || c == '_' || c == '°':
			t.kind, end = wordToken, wordEnd(text, end)
		case c == '%' || c == '√' || c == '℃':
			t.kind = wordToken
		case c > unicode.MaxASCII && strings.ContainsRune(superscripts, c):
			tokens, i = appendSuperscript(tokens, text, i)
			continue
		case strings.HasPrefix(text[i:], "**"):
			t.kind, end = '^', i+2
		case strings.ContainsRune("+-*/^(),·", c):
		case plainSigns[c] != 0:
			t.kind = plainSigns[c]
		default:
			return nil, faultAt(text, i, "syntax.unexpected", string(c))
		}
		if t.kind == '(' {
			listing = append(listing, len(tokens) > 0 && functions[tokens[len(tokens)-1].text].most > 1)
		} else if t.kind == ')' && len(listing) > 0 {
			listing = listing[:len(listing)-1]
		}
		t.text = text[i:end]
		tokens, spaced, i = append(tokens, t), false, end
	}
	return append(tokens, token{kind: endToken, at: len(text)}), nil
}

func numberEnd(text string, i int, comma bool) int {
	i = skipDigits(text, i)
	if i < len(text) && (text[i] == '.' || text[i] == ',' && comma && isDigit(text, i+1)) {
		i = skipDigits(text, i+1)
	}
	if i+1 < len(text) && (text[i] == 'e' || text[i] == 'E') {
		digits := i + 1
		if text[digits] == '+' || text[digits] == '-' {
			digits++
		}
		if isDigit(text, digits) {
			return skipDigits(text, digits)
		}
	}
	return i
}

func inWord(c rune) bool { return unicode.IsLetter(c) || '0' <= c && c <= '9' || c == '_' || c == '\'' }

func wordEnd(text string, i int) int {
	for i < len(text) {
		c, size := utf8.DecodeRuneInString(text[i:])
		if c == '.' || c == '@' { // as in uy.2 and M@D
			c, _ = utf8.DecodeRuneInString(text[i+1:])
		}
		if !inWord(c) {
			break
		}
		i += size
	}
	return i
}

// appendSuperscript adds the tokens of the raised exponent at i, and returns where it ends.
func appendSuperscript(tokens []token, text string, i int) ([]token, int) {
	tokens = append(tokens, token{kind: '^', text: "^", at: i})
	if rest, negative := strings.CutPrefix(text[i:], "⁻"); negative {
		tokens, i = append(tokens, token{kind: '-', text: "-", at: i}), len(text)-len(rest)
	}
	number := token{kind: numberToken, at: i}
	for _, c := range text[i:] {
		at := strings.IndexRune(superscripts, c)
		if at <= 0 {
			break
		}
		number.text += string(rune('0' + utf8.RuneCountInString(superscripts[:at]) - 1))
		i += utf8.RuneLen(c)
	}
	if number.text != "" {
		tokens = append(tokens, number)
	}
	return tokens, i
}

func position(text string, at int) int { return utf8.RuneCountInString(text[:at]) + 1 }

func faultAt(text string, at int, key string, args ...any) error {
	return &SyntaxError{position(text, at), lang.M(key, args...)}
}
