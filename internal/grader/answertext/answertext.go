// Package answertext turns what a student typed into formulas.
//
// The text is cleaned of Unicode and LaTeX, relieved of its words, cut into the members of a
// chain of equalities and the cells of a matrix, and spelled out for the one parser. Where it has
// several readings, dimensions choose; among natural readings that all fit, one that is right wins.
// Whatever is not understood makes the answer unreadable, and is never dropped.
package answertext

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Limits that bound the work on one answer.
const (
	baseLength    = 3000 // characters
	lengthPerCell = 150
	maxDepth      = 100 // of brackets
	maxMembers    = 12  // of a chain of equalities, or of a list of answers
)

// How far two values may differ and still be one answer.
const (
	roundedAlike  = 0.05 // on either side of an equals sign
	restatedAlike = 0.01 // side by side
)

// Box is what a reader knows of the place where an answer was typed. It serves one answer.
type Box struct {
	Language lang.Language
	Symbols  *Symbols
	Value    func(symbol string) float64

	// Rows and Cols are 0 for a scalar; only Cols is 0 for a vector.
	Rows, Cols int
	Dims       []units.Dim // by cell
	// FormulaDim returns the dimension that a formula for a cell seems to have. Where the model
	// holds bare numbers, such as coordinates in metres, it is another than the cell's, or none.
	FormulaDim func(cell int) (dim units.Dim, homogeneous bool)
	Unit       units.Unit // of a bare number
	// System, if set, gives a bare number the unit of its own cell's dimension instead.
	System   *model.Units
	Angle    bool // it is a direction, whose bare terms are degrees
	Axis     Axis
	Position bool // it asks where something is
	// Right reports whether a value is right for a cell. If it is nil, the key plays no part.
	Right func(cell int, value float64) bool
	// Data returns how to read a result such as -75/EI, or nil. It may be nil itself.
	Data     func() *Data
	Function *Function // nil unless the answer is a formula in x
	// Working returns the units of the data, in which the numbers of a formula may be. It may be nil.
	Working func() model.Units
	// Negligible returns the size under which a value is as good as zero.
	Negligible func() float64
	// Formula and Number say which member of a chain is the answer; by default the last.
	Formula, Number bool

	effort int
	sense  int // the sign that the words of the text give
}

// Answer is a scalar, vector or matrix as it was read.
type Answer struct {
	Rows, Cols int
	Cells      []Cell        // row by row
	Factor     *algebra.Node // what multiplies the Written cells; nil if nothing
	Unit       *units.Unit   // what they are measured in, where the student gave none
	System     *model.Units  // or else the units of force and length, where those are not Unit and the metre

	// Equal holds the other members of its chain of equalities that agree with it.
	Equal []Answer
	// Contradicted marks a chain of equalities whose members differ.
	Contradicted bool
}

// Cell is one value of an Answer.
type Cell struct {
	Written  *algebra.Node
	Expr     *algebra.Node // the whole of it, in SI
	Value    float64
	Symbolic bool // it holds a symbol
	Fits     bool // its dimension is that of the box
	InData   bool // the data have been put in: see Data
}

// Symbolic reports whether any cell holds a symbol.
func (a *Answer) Symbolic() bool {
	return slices.ContainsFunc(a.Cells, func(c Cell) bool { return c.Symbolic })
}

func (a *Answer) fits() bool {
	return !slices.ContainsFunc(a.Cells, func(c Cell) bool { return !c.Fits })
}

// Read reads a text. A blank one gives an Answer with no cells, and an unreadable one the reason.
func Read(text string, box *Box) (Answer, error) {
	text, err := prepare(text, baseLength+lengthPerCell*len(box.Dims))
	if text == "" {
		return Answer{}, err
	}
	text, err = box.withoutRemarks(box.withoutStandIns(box.withoutRange(text)))
	if err == nil {
		err = falseChain(text)
	}
	if err == nil {
		text, box.sense, err = box.takeWords(text)
	}
	if err != nil {
		return Answer{}, err
	}
	statements := box.statements(text)
	if len(statements) > maxMembers || strings.Count(text, "=") >= maxMembers || strings.Contains(text, "±") {
		return Answer{}, lang.M("reading.rivals")
	}
	var answer Answer
	for i, statement := range statements {
		next, err := box.readChain(statement)
		if err != nil {
			return Answer{}, err
		}
		if i > 0 && !(answer.fits() && next.fits() && box.alike(&answer, &next, restatedAlike)) {
			return Answer{}, lang.M("reading.rivals")
		}
		if i == 0 || box.prefers(&next) && !box.prefers(&answer) {
			next.Contradicted = next.Contradicted || answer.Contradicted
			answer = next
		}
	}
	if answer.Cells == nil {
		return Answer{}, lang.M("reading.no_value")
	}
	return answer, nil
}

// prepare returns the text in plain characters, or "" if it is blank.
func prepare(text string, limit int) (string, error) {
	if !utf8.ValidString(text) {
		return "", lang.M("reading.encoding")
	}
	text = strings.TrimSpace(text)
	if len(text) > limit && utf8.RuneCountInString(text) > limit {
		return "", lang.M("reading.too_long", limit)
	}
	text = clean(text)
	if isBlank(text) {
		return "", nil
	}
	if text[0] == '#' && strings.ContainsAny(text, "!?/") || strings.HasPrefix(text, "##") || strings.HasPrefix(text, "Err:") {
		return "", lang.M("reading.spreadsheet", text)
	}
	if isDate(text) {
		return "", lang.M("reading.date", text)
	}
	if tooDeep(text) {
		return "", lang.M("syntax.too_deep")
	}
	if strings.ContainsAny(text, `\${`) {
		text = fromLaTeX(text)
	}
	text = trim(withoutQuotes(withoutHabits(text)))
	if text == "" {
		return "", lang.M("reading.no_value")
	}
	return text, nil
}

func tooDeep(text string) bool {
	depth := 0
	for i := 0; i < len(text) && depth <= maxDepth; i++ {
		if c := text[i]; c == '{' {
			depth++
		} else if c == '}' {
			depth--
		} else {
			depth += nesting(c)
		}
	}
	return depth > maxDepth
}

// statements cuts a text where it starts to give another answer, or the same one again.
func (b *Box) statements(text string) []string {
	if b.Rows > 0 {
		return splitTop(text, func(s string, i int) bool { return s[i] == orMark })
	}
	parts := splitTop(text, func(s string, i int) bool {
		return s[i] == orMark || s[i] == ';' || s[i] == '\n' || s[i] == '&' || s[i] == ',' && !isDecimalComma(s, i)
	})
	// A phone puts a space after a decimal comma.
	if len(parts) == 2 && isInteger(strings.TrimPrefix(parts[0], "-")) && strings.HasPrefix(text, parts[0]+", ") {
		if digits := digitsEnd(parts[1], 0); digits > 0 && !strings.ContainsAny(parts[1][digits:], ".,") {
			return []string{parts[0] + "." + parts[1]}
		}
	}
	return parts
}

func (b *Box) prefers(a *Answer) bool {
	return a.fits() && (b.Formula && a.Symbolic() || b.Number && !a.Symbolic())
}

// readChain reads "name = working = result".
func (b *Box) readChain(text string) (Answer, error) {
	if entries := b.namedEntries(text); entries != "" {
		if answer, err := b.readMatrix(entries); err == nil {
			return answer, nil
		}
	}
	members := splitTop(text, func(s string, i int) bool { return s[i] == '=' || s[i] == ':' && isName(s[:i]) })
	if len(members) == 0 {
		return Answer{}, lang.M("reading.no_value")
	}
	if len(members) == 1 && strings.HasSuffix(text, "=") {
		return Answer{}, lang.M("reading.no_value")
	}
	last := len(members) - 1
	answer, err := b.readMember(members[last])
	if err != nil || !answer.fits() {
		if first, second, ok := cutAside(members[last]); ok {
			// "P/2 (25 kN)" says the same thing twice.
			x, errX := b.readMember(first)
			y, errY := b.readMember(second)
			if errX == nil && errY == nil && x.fits() && y.fits() {
				if !b.alike(&x, &y, roundedAlike) {
					return Answer{}, lang.M("reading.rivals")
				}
				members, last, answer, err = append(members[:last], second), last+1, x, nil
			}
		} else if last == 1 && isName(members[1]) && !isName(members[0]) {
			return b.readMember(members[0])
		}
	}
	if err != nil || last == 0 {
		return answer, err
	}
	return b.withWorking(answer, members[:last]), nil
}

// withWorking weighs the members of a chain that come before its result.
func (b *Box) withWorking(result Answer, working []string) Answer {
	var all []Answer
	for i, text := range working {
		m, err := b.readMember(text)
		if err != nil || !m.fits() || len(m.Cells) != len(result.Cells) {
			continue // a name, or working in the student's own symbols
		}
		if b.alike(&m, &result, roundedAlike) {
			all = append(all, m)
			continue
		}
		// Bare arithmetic may be in any units, and a name may be spelled as a parameter.
		bare := m.Unit != nil && !m.Symbolic()
		if !(i == 0 && isName(text) || bare && (!isPlainNumber(m.Cells[0].Written) || differByPowerOfTen(m.Cells[0].Value, result.Cells[0].Value))) {
			all = append(all, m)
		}
	}
	all = append(all, result)
	answer := result
	for i := range all {
		if b.prefers(&all[i]) {
			answer = all[i]
		}
	}
	for i := range all {
		if roundsTo(&all[i], &answer) { // in "35.36 kN ≈ 35 kN" the answer is the first
			answer = all[i]
			break
		}
	}
	for i := range all {
		if b.alike(&all[i], &answer, roundedAlike) {
			answer.Equal = append(answer.Equal, all[i])
		} else if all[i].fits() && (all[i].Symbolic() || !b.Formula) { // a value that was not asked for does no harm
			answer.Contradicted = true
		}
	}
	return answer
}

func (b *Box) readMember(text string) (Answer, error) {
	if b.Rows > 0 {
		if sum, ok := b.readSum(text); ok {
			return sum, nil
		}
		return b.readMatrix(text)
	}
	answer, err := b.readScalar(text)
	if err != nil {
		if _, _, body := findBody(text); body && strings.ContainsAny(text, ";&[") {
			if matrix, err := b.readMatrix(text); err == nil {
				return matrix, nil
			}
		}
		return answer, err
	}
	c := &answer.Cells[0]
	if b.sense > 0 && c.Value < 0 {
		return Answer{}, lang.M("reading.sign_against_word")
	}
	if b.sense < 0 && c.Value > 0 {
		c.Written, c.Expr, c.Value = algebra.Neg(c.Written), algebra.Neg(c.Expr), -c.Value
	}
	return answer, nil
}

func (b *Box) alike(x, y *Answer, tolerance float64) bool {
	return slices.EqualFunc(x.Cells, y.Cells, func(c, d Cell) bool {
		size := max(math.Abs(c.Value), math.Abs(d.Value))
		return math.Abs(c.Value-d.Value) <= tolerance*size || size < b.Negligible()
	})
}

// roundsTo reports whether rough is the number exact, rounded to three digits at most.
func roundsTo(exact, rough *Answer) bool {
	x, y := exact.Cells[0], rough.Cells[0]
	if len(exact.Cells) > 1 || y.Symbolic || !x.Fits || !y.Fits || !isPlainNumber(x.Written) && !isMeasure(x.Written) {
		return false
	}
	step := math.Pow(10, math.Floor(math.Log10(math.Abs(x.Value))))
	return slices.ContainsFunc([]float64{step, step / 10, step / 100}, func(step float64) bool {
		return math.Abs(math.Round(x.Value/step)*step/y.Value-1) < 1e-9
	})
}

func differByPowerOfTen(x, y float64) bool {
	power := math.Log10(x / y)
	return math.Abs(power-math.Round(power)) < math.Log10(1+roundedAlike)
}

func isPlainNumber(n *algebra.Node) bool {
	return n.Op == algebra.OpNum || n.Op == algebra.OpNeg && isPlainNumber(n.Args[0])
}

// isName reports whether a text could be a quantity's name, such as v2, N_AB, [Kr] or uy(2).
func isName(text string) bool {
	text = strings.Trim(text, " []")
	return unicode.IsLetter(firstRune(text)) && !strings.ContainsFunc(text, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("_.'(), ", c)
	})
}

// cutAside cuts "first (second)".
func cutAside(text string) (first, second string, ok bool) {
	for i := 1; i < len(text); i++ {
		if text[i] == '(' && text[i-1] == ' ' && groupEnd(text, i) == len(text) {
			return text[:i], strings.TrimLeft(text[i+1:len(text)-1], "= "), true
		}
	}
	return "", "", false
}

// groupEnd returns the place after the bracket that closes the one at open, or -1.
func groupEnd(text string, open int) int {
	depth := 0
	for i := open; i < len(text); i++ {
		depth += nesting(text[i])
		if depth == 0 {
			return i + 1
		}
	}
	return -1
}

func nesting(c byte) int {
	switch c {
	case '(', '[':
		return 1
	case ')', ']':
		return -1
	}
	return 0
}

// splitTop cuts text at the bytes outside brackets that cut picks, leaving out empty parts.
func splitTop(text string, cut func(text string, i int) bool) (parts []string) {
	depth, start := 0, 0
	for i := 0; i <= len(text); i++ {
		if i < len(text) {
			depth += nesting(text[i])
			if depth != 0 || !cut(text, i) {
				continue
			}
		}
		if part := strings.TrimSpace(text[start:i]); part != "" {
			parts = append(parts, part)
		}
		start = i + 1
	}
	return parts
}
