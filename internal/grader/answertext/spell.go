package answertext

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/base/customary"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A doubt is a set of ways in which a text's words might be taken other than the usual one.
type doubt uint16

const (
	preferUnits   doubt = 1 << iota // Pa is the pascal, although P and a are symbols
	weights                         // kg and t are forces
	recase                          // nm and mN are newton metres
	preferSymbols                   // m is the symbol M
	digitFactors                    // the 2 of P2 multiplies, and is no exponent
	inches                          // the in of "372 in lb" is the inch
	capitalI                        // the l of El is an I
	firstTwin                       // the first a is A; further bits are for further letters
)

// speller rewrites a text for the parser: numbers as plain decimals, and each symbol or unit
// as a word of its own.
type speller struct {
	*Box
	text  string
	taken doubt // the doubts that are settled the unusual way
	met   doubt // those that arose

	out     []byte
	nodes   []*algebra.Node // the word wN stands for nodes[N]
	last    byte            // the last token: 0 for a number, w for a word, f for a function, or its sign
	unitEnd int             // in text, where the last unit ends, with any power
	twins   int
	bars    bool // between the bars of an absolute value
}

// apart is the invisible times, which the parser takes as the end of a token.
const apart = "\u2062"

func (s *speller) resolve(word string) *algebra.Node {
	if word[0] != 'w' {
		return nil
	}
	i, _ := strconv.Atoi(word[1:])
	return s.nodes[i]
}

func (s *speller) doubts(d doubt) bool {
	s.met |= d
	return s.taken&d != 0
}

func (s *speller) emit(kind byte, token string) {
	s.out, s.last = append(append(s.out, token...), apart...), kind
}

func (s *speller) emitNode(n *algebra.Node) {
	s.out = strconv.AppendInt(append(s.out, 'w'), int64(len(s.nodes)), 10)
	s.nodes = append(s.nodes, n)
	s.emit('w', "")
}

func (s *speller) spell() (err error) {
	s.out = make([]byte, 0, 4*len(s.text)+8)
	for i := 0; i < len(s.text) && err == nil; {
		c, size := utf8.DecodeRuneInString(s.text[i:])
		afterOperand := s.last == '0' || s.last == 'w' || s.last == ')'
		switch {
		case isDigit(s.text, i), (c == '.' || c == ',') && isDigit(s.text, i+1) && !afterOperand:
			i, err = s.number(i)
			continue
		case unicode.IsLetter(c) || c == '°' || c == '%':
			i, err = s.word(i)
			continue
		case c == ' ' || c == '\t' || c == '\n':
			s.out = append(s.out, ' ')
		case c == '√':
			s.emit('f', "sqrt")
		case c == '.' && afterOperand && s.splitsNumber(i):
			err = lang.M("reading.number", s.text)
		case c == '·', c == '.' && afterOperand:
			if next := skipSpaces(s.text, i+size); c == '·' || next < len(s.text) && !strings.ContainsAny(s.text[next:next+1], "+-*/^)]") {
				s.emit('*', "·")
			}
		case c == '|':
			s.bars = !s.bars
			if s.bars {
				s.emit('(', "abs(")
			} else {
				s.emit(')', ")")
			}
		case c == rune(tight[0]):
		case strings.ContainsRune("+-*/^(),[]:;", c):
			sign := "+-*/^(),()/,"[strings.IndexRune("+-*/^(),[]:;", c)]
			s.emit(sign, string(sign))
		case c == rune(orMark):
			err = lang.M("reading.rivals")
		default:
			err = lang.M("syntax.unexpected", string(c))
		}
		i += size
	}
	return err
}

// followsUnit reports whether only spaces, and perhaps a power, lie between a unit and text[i].
func (s *speller) followsUnit(i int) bool {
	if s.unitEnd == 0 || s.unitEnd > i {
		return false
	}
	between := s.text[s.unitEnd:i]
	if strings.HasPrefix(between, "^") {
		_, end, ok := scanExponent(between, 1)
		if !ok {
			return false
		}
		between = between[end:]
	}
	return skipSpaces(between, 0) == len(between)
}

// splitsNumber reports whether the point at text[i] stands between two numbers, as in "35. 4" and
// "1..68". It is a sign of multiplication only before a power of ten, or if one of the two has
// decimals of its own and spaces set it apart.
func (s *speller) splitsNumber(i int) bool {
	next := skipSpaces(s.text, i+1)
	if _, _, tens := scanTens(s.text, next); tens || s.last != '0' && !s.followsUnit(i) {
		return false
	}
	if strings.HasPrefix(s.text[next:], ".") || strings.HasPrefix(s.text[next:], ",") {
		return true
	}
	before := strings.TrimRight(s.text[:i], " ")
	if !isDigit(s.text, next) || isExponentOrRoot().MatchString(before) {
		return false
	}
	whole := strings.TrimRight(before, "0123456789")
	decimals := strings.HasSuffix(whole, ".") || strings.HasSuffix(whole, ",") || isDigit(s.text, digitsEnd(s.text, next)+1) && strings.ContainsAny(s.text[digitsEnd(s.text, next):][:1], ".,")
	return !(len(before) < i && next > i+1 && (decimals || s.last != '0'))
}

var (
	isExponentOrRoot = memo.Pattern(`(?:[\^√]-?|\pL_?)\d+` + tight + `?$`)
	properFraction   = memo.Pattern(`^ ([1-9]\d?)/([1-9]\d?)($|[^\d.,^/])`)
)

// mixedFraction returns the fraction that follows a whole number in "33 1/3", and where it ends.
func (s *speller) mixedFraction(whole string, start int) (fraction string, end int) {
	if !isDigit(s.text, start+1) || s.text[start] != ' ' || !isInteger(whole) || strings.IndexByte("^/f", s.last) >= 0 {
		return "", start
	}
	m := properFraction().FindStringSubmatch(s.text[start:])
	if m == nil || len(m[1]) > len(m[2]) || len(m[1]) == len(m[2]) && m[1] >= m[2] {
		return "", start
	}
	return m[1] + "/" + m[2], start + len(m[0]) - len(m[3])
}

func (s *speller) number(start int) (end int, err error) {
	if _, _, tens := scanTens(s.text, start); !tens && s.followsUnit(start) && !strings.HasPrefix(s.text[start:], "1/") {
		return start, lang.M("syntax.missing_sign", s.text[start:digitsEnd(s.text, start+1)])
	}
	if exponent, end, ok := scanTens(s.text, start); ok && s.last == '*' {
		s.emit('0', "10^"+exponent)
		return end, nil
	}
	digits, end, err := scanDigits(s.text, start, s.Language)
	if err != nil {
		return end, err
	}
	if strings.HasPrefix(s.text[end:], mixedMark) {
		closed := groupEnd(s.text, end+1)
		if closed < 0 {
			return end, lang.M("syntax.unclosed")
		}
		s.emit(')', "("+digits+"+"+s.text[end+1:closed]+")")
		return closed, nil
	}
	if fraction, after := s.mixedFraction(digits, end); fraction != "" {
		s.emit('0', "("+digits+"+"+fraction+")")
		return after, nil
	}
	exponent, after := scanPower(s.text, end)
	between := strings.TrimSpace(s.text[end:after])
	switch {
	case after == end, between[0] == 'E' && s.Symbols.declares(between): // 2E1 is twice the symbol E1
		s.emit('0', digits)
		return end, nil
	case between[0]|0x20 != 'e' && (s.last == '^' || s.last == 'f' || s.last == '/' && strings.ContainsAny(between, "*·xX")):
		s.emit('0', digits+"·10^"+exponent) // the power of ten is not under the root, or below the bar
	default:
		s.emit('0', digits+"e"+exponent)
	}
	return after, nil
}

// word reads the letters at start as symbols and functions run together, or as a unit.
func (s *speller) word(start int) (end int, err error) {
	_, size := utf8.DecodeRuneInString(s.text[start:])
	end = lettersEnd(s.text, start+size)
	if s.text[start] == '%' {
		end = start + 1
	}
	word := s.text[start:end]
	if (word == "en" || word == "in") && s.last != 0 && strings.HasPrefix(s.text[end:], " ") && lettersEnd(s.text, end+1) > end+1 && (word == "en" || !s.doubts(inches)) {
		return end, nil // "1.68 in mm"
	}
	if rest := s.text[end:]; strings.EqualFold(word, "k") && !s.Symbols.declares("k") && (strings.HasPrefix(rest, " N") || strings.HasPrefix(rest, ".N")) {
		word, end = "kN", end+2
	}
	var unit *algebra.Node
	var exact bool
	if s.Symbols.mayBeUnit(word) && !strings.HasPrefix(s.text[end:], "_") {
		unit, exact = s.unit(word, start, end)
	}
	pieces, ok := s.Symbols.split(s.text, start, false)
	if ok && (unit == nil || !s.doubts(preferUnits)) {
		return s.emitPieces(pieces)
	}
	if !ok && unit == nil && strings.Contains(word, "l") && s.Symbols.hasI() && s.doubts(capitalI) {
		pieces, ok = s.Symbols.split(s.text[:start]+strings.ReplaceAll(word, "l", "I")+s.text[end:], start, true)
		if ok {
			return s.emitPieces(pieces)
		}
	}
	if !ok {
		pieces, ok = s.Symbols.split(s.text, start, true)
		if ok && (unit == nil || exact && s.doubts(preferSymbols) || !exact && !s.doubts(preferUnits)) {
			return s.emitPieces(pieces)
		}
	}
	switch {
	case unit != nil && !strings.HasPrefix(s.text[end:], "1"): // N1 is a name
		return s.emitUnit(unit, end), nil
	case word == "V" && (isDigit(s.text, end) || strings.HasPrefix(s.text[end:], "(")): // the root sign of a keyboard that has none
		s.emit('f', "sqrt")
		return end, nil
	case word == "e" && strings.HasPrefix(s.text[end:], "^"):
		s.emit(')', "(exp(1))")
		return end, nil
	}
	return end, s.unknown(start, end)
}

func (s *speller) unknown(start, end int) error {
	for end < len(s.text) && (isDigit(s.text, end) || s.text[end] == '_') {
		end = lettersEnd(s.text, end+1)
	}
	if len(s.Symbols.names) == 0 {
		return lang.M("syntax.unknown_symbol", s.text[start:end])
	}
	return lang.M("reading.unknown", s.text[start:end], lang.ListOf(s.Symbols.names))
}

func (s *speller) emitPieces(pieces []piece) (end int, err error) {
	for _, p := range pieces {
		switch {
		case p.symbol != nil:
			s.emitNode(s.orOtherCase(p.term))
		case p.plain == "·":
			s.emit('*', p.plain)
		case p.plain == "pi":
			s.emit('w', p.plain)
		default:
			s.emit('f', p.plain)
		}
	}
	last := pieces[len(pieces)-1]
	if last.symbol == nil || !isDigit(s.text, last.end) {
		return last.end, nil
	}
	// The 4 of wL4 is an exponent that has lost its place; that of L1 is a subscript.
	end = digitsEnd(s.text, last.end)
	if s.text[last.end] < '2' && end == last.end+1 && !isDigit(s.text, end+1) {
		return end, s.unknown(last.end-len(strings.TrimPrefix(s.text[:last.end], strings.TrimRightFunc(s.text[:last.end], unicode.IsLetter))), last.end)
	}
	if decimal := end+1 < len(s.text) && strings.Contains(".,", s.text[end:end+1]) && isDigit(s.text, end+1); end == last.end+1 && !decimal && !s.doubts(digitFactors) {
		s.emit('^', "^")
	}
	return last.end, nil
}

// orOtherCase returns the symbol of a term or, in a text typed all in one case, perhaps its twin.
func (s *speller) orOtherCase(t *term) *algebra.Node {
	twin := s.Symbols.twin(t)
	if twin == nil || strings.ContainsFunc(s.text, unicode.IsUpper) && strings.ContainsFunc(s.text, unicode.IsLower) {
		return t.symbol
	}
	s.twins++
	if s.doubts(firstTwin << min(s.twins-1, 2)) {
		return twin
	}
	return t.symbol
}

// recased gives the unit that a word may be if its capitals are wrong, or if it is a moment
// written with the length first.
var recased = map[string]string{
	"n": "N", "kn": "kN", "mn": "MN", "dan": "daN", "pa": "Pa", "kpa": "kPa", "mpa": "MPa", "gpa": "GPa", "j": "J", "kj": "kJ",
	"m": "m", "cm": "cm", "mm": "mm", "ml": "m", "nm": "N*m", "knm": "kN*m", "nmm": "N*mm", "danm": "daN*m", "kncm": "kN*cm",
	"mkn": "kN*m", "mdan": "daN*m", "t": "t", "tf": "tf", "kgf": "kgf", "tm": "t*m", "mt": "t*m", "s": "s", "k": "kip",
	"lb": "lb", "ft": "ft",
}

// unit returns the unit that a word names, or nil; it is not exact if its case had to be mended.
func (s *speller) unit(word string, start, end int) (n *algebra.Node, exact bool) {
	u, err := units.Parse(word)
	exact = err == nil
	lower := strings.ToLower(word)
	mended, listed := recased[lower]
	switch {
	case word == "g" && s.Dims[0] == acceleration:
		u.Dim, u.Factor = acceleration, s.gravity()
	case word == "mN" && s.doubts(recase):
		u = units.Must("N*m")
	case lower == "k" && s.isKip(start, end):
		u, err = units.Parse("kip")
	case len(word) == 1 && (lower == "k" || word == "W"):
		return nil, false // far more likely a symbol that the exercise lacks
	case listed && (!exact || mended != u.Name && s.doubts(recase)):
		u, err = units.Parse(mended)
	case !exact && len(word) > 2:
		u, err = units.Parse(lower)
	}
	if err != nil {
		return nil, false
	}
	if mass, rest, _ := strings.Cut(u.Name, "*"); (mass == "kg" || mass == "t") && s.doubts(weights) {
		u = units.Must(mass + "f " + rest)
	} else if weight := customary.Weighed(u.Name); weight != u.Name && s.doubts(weights) {
		u = units.Must(weight)
	}
	return &algebra.Node{Op: algebra.OpUnit, Unit: &u}, exact
}

var footOrInchNext = memo.Pattern(`^[ ]*[-·.*/]?[ ]*(?i:ft|in|feet|foot|inch)`)

// isKip reports whether the k at text[start:end] is a kip: it is joined to feet or inches, or it
// follows a number where a force is wanted.
func (s *speller) isKip(start, end int) bool {
	if s.unitEnd > 0 && strings.Trim(s.text[min(s.unitEnd, start):start], " -·.*") == "" {
		return isFootOrInch(s.nodes[len(s.nodes)-1].Unit)
	}
	return s.last == '0' && (s.Dims[0] == units.Force || footOrInchNext().MatchString(s.text[end:])) || s.last == 0 && s.Rows > 0 && s.Symbols.customary && !s.Symbols.declares("k")
}

func isFootOrInch(u *units.Unit) bool { return u != nil && (u.Name == "ft" || u.Name == "in") }

var hyphenated = memo.Pattern(`^ ?- ?(\pL+)`)

// hyphenEnd returns the end of the hyphen at text[i:] that joins two units, as in kN-m and ft-lb, or i.
func (s *speller) hyphenEnd(unit *units.Unit, i int) int {
	if !strings.HasPrefix(strings.TrimPrefix(s.text[i:], " "), "-") {
		return i
	}
	at := hyphenated().FindStringSubmatchIndex(s.text[i:])
	if at == nil {
		return i
	}
	word := s.text[i+at[2] : i+at[3]]
	next, err := units.Parse(word)
	if err != nil {
		next, err = units.Parse(strings.ToLower(word))
	}
	weighs := func(u *units.Unit) bool { return u.Dim == units.Force || u.Dim == units.Mass }
	if err == nil && (weighs(unit) && (next.Dim == units.Length || next.Dim == units.Time) || unit.Dim == units.Length && weighs(&next)) {
		return i + at[2]
	}
	return i
}

var acceleration = units.Must("m/s^2").Dim

// gravity returns the size of g as a unit: that of the exercise, if it has one.
func (b *Box) gravity() *big.Rat {
	if b.Symbols.dim("g") == acceleration && b.Value("g") > 0 {
		return algebra.Float(b.Value("g")).Rat
	}
	return units.Must("kgf").Factor
}

// emitUnit writes a unit with the power that may follow it with no caret, as in mm2 and s-1.
func (s *speller) emitUnit(unit *algebra.Node, end int) int {
	s.emitNode(unit)
	s.unitEnd = end
	if unit.Unit.Angle {
		return end
	}
	if joined := s.hyphenEnd(unit.Unit, end); joined > end {
		return joined
	}
	digit := end
	if strings.HasPrefix(s.text[end:], "-") {
		digit++
	}
	if digitsEnd(s.text, digit) == digit+1 && (digit > end || s.text[digit] > '1') && lettersEnd(s.text, digit+1) == digit+1 && !isDigit(s.text, digit+2) {
		s.emit('0', "^"+s.text[end:digit+1])
		s.unitEnd = digit + 1
		return digit + 1
	}
	return end
}
