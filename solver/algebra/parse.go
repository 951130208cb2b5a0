package algebra

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/solver/units"
)

// Limits on what is parsed, which bound the work of whatever uses the result.
const (
	maxTextLength = 50000
	maxNesting    = 60
	maxExponent   = 64  // of a power, or of powers of powers multiplied together
	maxTenPower   = 300 // of a power of ten
	maxNumberText = 400
	maxReadings   = 48
)

// Parse reads a formula, such as "sqrt(2)*P*L/(E*A)", "2 m" or "L*cos(30 deg)".
//
// A name for which declared is true is a symbol, even if a unit has the same spelling; nil
// declares none. Names may hold dots, as N.1. A number with a unit gives the product of the
// number and one OpUnit node. Bare numbers inside sin, cos and tan are degrees.
//
// The error is a *SyntaxError or an *UnknownSymbolError.
func Parse(text string, declared func(name string) bool) (*Node, error) {
	p := parser{text: text, resolve: func(word string) *Node {
		if declared != nil && declared(word) {
			return Sym(word)
		}
		u, err := units.Parse(word)
		if err != nil || word == "k" { // in a formula, a stiffness that was not declared, rather than a kip
			return nil
		}
		// Where t is a symbol, "tm" must not be printed as "t*m".
		if declared != nil && slices.ContainsFunc(unitWords(u.Name), declared) {
			u.Name = word
		}
		return &Node{Op: OpUnit, Unit: &u}
	}}
	if err := p.lex(); err != nil {
		return nil, err
	}
	return p.parse()
}

// Readings reads a formula as it is written by hand, where functions need no brackets and
// "2/3 F" may mean two things. It yields each reading or its error, the most natural first.
// Resolve gives the symbol or unit that a word stands for, or nil.
func Readings(text string, resolve func(word string) *Node) iter.Seq2[*Node, error] {
	return func(yield func(*Node, error) bool) {
		p := parser{text: text, resolve: resolve, loose: true}
		if err := p.lex(); err != nil {
			yield(nil, err)
			return
		}
		// Readings are tried by how many times they depart from the natural choice.
		queue := [][]int{nil}
		for i := 0; i < len(queue); i++ {
			p.choices, p.options = queue[i], p.options[:0]
			if !yield(p.parse()) {
				return
			}
			for fork := len(p.choices); fork < len(p.options); fork++ {
				for option := 1; option < p.options[fork] && len(queue) < maxReadings; option++ {
					choices := make([]int, fork+1)
					copy(choices, p.choices)
					choices[fork] = option
					queue = append(queue, choices)
				}
			}
		}
	}
}

type parser struct {
	text    string
	resolve func(word string) *Node
	loose   bool

	tokens      []token
	next, depth int
	err         error

	choices []int // the option to take at each fork, then 0
	options []int // how many there were at each fork met so far
}

func (p *parser) lex() (err error) {
	if len(p.text) > maxTextLength {
		return faultAt(p.text, 0, "syntax.too_long", maxTextLength)
	}
	p.tokens, err = lex(p.text)
	return err
}

func (p *parser) parse() (*Node, error) {
	p.next, p.depth, p.err = 0, 0, nil
	if p.peek().kind == endToken {
		p.fail(p.peek(), "syntax.empty")
	}
	n := p.sum()
	if t := p.peek(); t.kind == ')' {
		p.fail(t, "syntax.unopened")
	} else if t.kind != endToken {
		p.fail(t, "syntax.unexpected", t.text)
	}
	if p.err != nil {
		return nil, p.err
	}
	return n, nil
}

// fail records the first fault and skips to the end, so that every rule winds up at once.
func (p *parser) fail(t token, key string, args ...any) *Node {
	if p.err == nil {
		p.err = faultAt(p.text, t.at, key, args...)
	}
	p.next = len(p.tokens) - 1
	return one
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) ahead(n int) token { return p.tokens[min(p.next+n, len(p.tokens)-1)] }

func (p *parser) take(kind rune) bool {
	if p.peek().kind != kind {
		return false
	}
	p.next++
	return true
}

// choose picks one of n ways to read on, 0 being the natural one.
func (p *parser) choose(n int) int {
	if n < 2 {
		return 0
	}
	fork := len(p.options)
	p.options = append(p.options, n)
	if fork < len(p.choices) {
		return p.choices[fork]
	}
	return 0
}

// negative takes any signs, and reports whether they amount to a minus.
func (p *parser) negative() (negative bool) {
	for {
		if p.take('-') {
			negative = !negative
		} else if !p.take('+') {
			return negative
		}
	}
}

// sum = product {("+" | "-") product}
func (p *parser) sum() *Node {
	first := p.product()
	if kind := p.peek().kind; kind != '+' && kind != '-' {
		return first
	}
	terms := []*Node{first}
	for p.peek().kind == '+' || p.peek().kind == '-' {
		terms = append(terms, p.product())
	}
	return &Node{Op: OpAdd, Args: terms}
}

// product = signs run {("*" | "·" | "/") signs run}
func (p *parser) product() *Node {
	negative := p.negative()
	factors, _ := p.run(nil, false)
	for divisions := 0; ; {
		sign := p.peek()
		if !p.take('*') && !p.take('·') && !p.take('/') {
			break
		}
		negative = negative != p.negative()
		if sign.kind != '/' {
			factors, _ = p.run(factors, false)
		} else if divisions++; divisions > maxNesting {
			p.fail(sign, "syntax.too_deep")
		} else {
			factors = p.divide(factors, sign)
		}
	}
	if negative {
		return Neg(join(factors))
	}
	return join(factors)
}

// join multiplies factors and keeps them as written, ones and zeros included.
func join(factors []*Node) *Node {
	if len(factors) == 1 {
		return factors[0]
	}
	return &Node{Op: OpMul, Args: slices.Clip(factors)}
}

// divide reads what follows a slash, and settles how much of it is below the bar.
func (p *parser) divide(above []*Node, slash token) []*Node {
	spaced := p.peek().spaced
	all, gaps := p.run(above, true)
	run := all[len(above):]
	below := len(run)
	if below > 1 && run[below-1].Op == OpUnit && !slices.ContainsFunc(above, isMeasured) {
		below-- // 1/2 m
	}
	if p.loose {
		if slices.Contains(gaps, len(above)+1) && run[0].Op == OpNum && len(above) == 1 && !isMeasured(above[0]) {
			below = 1 // 1/2 cos a
		} else if i := slices.IndexFunc(gaps, func(gap int) bool { return isCompound(all[gap]) }); i >= 0 && !spaced {
			below = gaps[i] - len(above) // PL/EA (1+√2)
		}
		for p.take('·') {
			gaps = append(gaps, len(all))
			all, _ = p.run(all, true)
		}
		run = all[len(above):]
		ends := denominators(run, below, func(i int) bool { return slices.Contains(gaps, len(above)+i) })
		below = ends[p.choose(len(ends))]
	} else if below > 2 || below == 2 && run[1].Op != OpUnit {
		p.fail(slash, "syntax.ambiguous_division")
	}
	divisor := join(run[:below])
	if isConstant(divisor) && divisor.Eval(nil) == 0 {
		p.fail(slash, "syntax.zero_division")
	}
	return append([]*Node{{Op: OpDiv, Args: []*Node{join(above), divisor}}}, run[below:]...)
}

// isCompound reports whether a factor is a function or a bracket, or a power of one.
func isCompound(n *Node) bool {
	if n.Op == OpPow {
		n = n.Args[0]
	}
	return len(n.Args) > 0
}

// denominators returns where a denominator written with no brackets may end, the likeliest
// first: at a gap, or else anywhere but between two symbols, as in EA.
func denominators(run []*Node, natural int, gapBefore func(i int) bool) []int {
	ends := []int{natural}
	for end := len(run); end > 0; end-- {
		if end != natural && (end == len(run) || gapBefore(end)) {
			ends = append(ends, end)
		}
	}
	isSymbol := func(n *Node) bool { return n.Op == OpSym || n.Op == OpPow && n.Args[0].Op == OpSym }
	for end := 1; end < len(run); end++ {
		if !slices.Contains(ends, end) && !(isSymbol(run[end-1]) && isSymbol(run[end])) {
			ends = append(ends, end)
		}
	}
	return ends
}

// run = factor {factor}
//
// It appends to factors, and also returns the places in them that have a space before them.
func (p *parser) run(factors []*Node, divisor bool) (all []*Node, gaps []int) {
	for count := 0; ; count++ {
		t := p.peek()
		if count > 0 {
			if t.kind != numberToken && t.kind != wordToken && t.kind != '(' {
				return factors, gaps
			}
			if t.spaced && divisor {
				gaps = append(gaps, len(factors))
			}
			if t.text == "1" && p.ahead(1).kind == '/' && p.unitAhead(2) != nil { // 12e-6 1/K
				p.next++
				continue
			}
			if t.kind == numberToken && (!p.loose || p.tokens[p.next-1].kind == numberToken) {
				return append(factors, p.fail(t, "syntax.missing_sign", t.text)), nil
			}
		}
		if p.unitAhead(0) == nil {
			factors = append(factors, p.power())
			continue
		}
		// A lone letter with no number before it is a symbol that was not declared.
		if !p.loose && len(t.text) == 1 && count == 0 && (len(factors) == 0 || factors[len(factors)-1].Op == OpSym) {
			return append(factors, p.unknown(t)), nil
		}
		factors = append(factors, p.unit(!divisor))
	}
}

// unitAhead returns the unit that the nth token from here names, if it does.
func (p *parser) unitAhead(n int) *Node {
	t := p.ahead(n)
	if t.kind != wordToken || p.ahead(n+1).kind == '(' && functions[t.text].name != "" {
		return nil
	}
	if node := p.resolve(t.text); node != nil && node.Op == OpUnit {
		return node
	}
	return nil
}

// unit = word ["^" ["-"] digit] {["*" | "·" | "/"] unit}
func (p *parser) unit(compound bool) *Node {
	start, first := p.next, p.unitAhead(0)
	var name strings.Builder
	for u := first; u != nil; u = p.unitAhead(0) {
		name.WriteString(u.Unit.Name)
		p.next++
		digit := 1
		if p.ahead(1).kind == '-' {
			digit = 2
		}
		if t := p.ahead(digit); p.peek().kind == '^' && t.kind == numberToken && len(t.text) == 1 {
			name.WriteString("^-"[:digit] + t.text)
			p.next += digit + 1
		}
		if kind := p.peek().kind; compound && strings.ContainsRune("*·/", kind) && p.unitAhead(1) != nil {
			name.WriteRune(kind)
			p.next++
		} else {
			name.WriteByte(' ')
		}
	}
	if p.next > start+1 {
		u, err := units.Parse(name.String())
		if err != nil {
			return p.fail(p.tokens[start], "units.unknown", strings.TrimSpace(name.String()))
		}
		if !p.loose && p.hidesSymbol(u.Name) {
			u.Name = strings.ReplaceAll(strings.TrimSpace(name.String()), "·", "*")
		}
		first = &Node{Op: OpUnit, Unit: &u}
	}
	return p.raise(first)
}

// hidesSymbol reports whether the name of a unit holds a word that would be read as a symbol.
func (p *parser) hidesSymbol(unit string) bool {
	return slices.ContainsFunc(unitWords(unit), func(word string) bool {
		n := p.resolve(word)
		return n != nil && n.Op == OpSym
	})
}

func unitWords(unit string) []string {
	return strings.FieldsFunc(unit, func(r rune) bool { return strings.ContainsRune("*/^", r) })
}

// power = atom ["^" signs power]
func (p *parser) power() *Node {
	if p.depth++; p.depth > maxNesting {
		return p.fail(p.peek(), "syntax.too_deep")
	}
	n := p.raise(p.atom())
	p.depth--
	return n
}

func (p *parser) raise(base *Node) *Node {
	caret := p.peek()
	if !p.take('^') {
		return base
	}
	return p.checkPower(caret, base, p.exponent())
}

func (p *parser) exponent() *Node {
	if p.negative() {
		return Neg(p.power())
	}
	return p.power()
}

func (p *parser) checkPower(caret token, base, exponent *Node) *Node {
	n := &Node{Op: OpPow, Args: []*Node{base, exponent}}
	if !(degree(n) <= maxExponent) {
		return p.fail(caret, "syntax.large_exponent")
	}
	if base.IsZero() && isConstant(exponent) && exponent.Eval(nil) < 0 {
		return p.fail(caret, "syntax.zero_division")
	}
	return n
}

// degree returns the greatest power that anything in n is raised to, all told.
func degree(n *Node) float64 {
	most := 1.0
	if n.Op == OpPow && isConstant(n.Args[1]) {
		size := math.Abs(n.Args[1].Eval(nil))
		if base := n.Args[0]; base.Op == OpNum && ratFloat(base.Rat) == 10 {
			size = size * maxExponent / maxTenPower
		}
		return max(size, 1) * degree(n.Args[0])
	}
	for _, a := range n.Args {
		most = max(most, degree(a))
	}
	return most
}

func contains(n *Node, is func(*Node) bool) bool {
	return is(n) || slices.ContainsFunc(n.Args, func(a *Node) bool { return contains(a, is) })
}

func isConstant(n *Node) bool { return !contains(n, func(n *Node) bool { return n.Op == OpSym }) }

// isMeasured reports whether n holds anything but numbers.
func isMeasured(n *Node) bool {
	return contains(n, func(n *Node) bool { return n.Op == OpSym || n.Op == OpUnit })
}
