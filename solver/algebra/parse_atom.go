package algebra

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A function has a plain name and takes between least and most arguments.
type function struct {
	name        string
	least, most int
}

var functions = map[string]function{
	"sqrt": {"sqrt", 1, 1}, "√": {"sqrt", 1, 1}, "racine": {"sqrt", 1, 1}, "abs": {"abs", 1, 1},
	"sin": {"sin", 1, 1}, "cos": {"cos", 1, 1}, "tan": {"tan", 1, 1}, "tg": {"tan", 1, 1},
	"cot": {"cot", 1, 1}, "sec": {"sec", 1, 1}, "csc": {"csc", 1, 1},
	"asin": {"asin", 1, 1}, "acos": {"acos", 1, 1}, "atan": {"atan", 1, 1}, "atan2": {"atan2", 2, 2},
	"arcsin": {"asin", 1, 1}, "arccos": {"acos", 1, 1}, "arctan": {"atan", 1, 1},
	"exp": {"exp", 1, 1}, "ln": {"ln", 1, 1}, "max": {"max", 1, math.MaxInt}, "min": {"min", 1, math.MaxInt},
}

// reciprocals are read as one over another function.
var reciprocals = map[string]string{"cot": "tan", "sec": "cos", "csc": "sin"}

func isTrig(name string) bool {
	return name == "sin" || name == "cos" || name == "tan" || reciprocals[name] != ""
}

// Float returns the shortest decimal that reads back as x, which must be finite.
func Float(x float64) *Node {
	if x < 0 {
		return Neg(Float(-x))
	}
	if x < 1e15 && x == math.Trunc(x) {
		return Num(new(big.Rat).SetInt64(int64(x)))
	}
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if x >= 1 && x < 1e15 {
		text = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return decimal(strings.NewReplacer("e+", "e", "e-0", "e-").Replace(text))
}

// decimal returns the number that a valid decimal spells.
func decimal(text string) *Node {
	r := shortDecimal(text)
	if r == nil {
		r, _ = new(big.Rat).SetString(text)
	}
	if !strings.ContainsAny(text, ".e") {
		text = ""
	}
	return &Node{Op: OpNum, Rat: r, Name: text}
}

// shortDecimal is the quick way to read a few digits with no exponent. It returns nil for anything else.
func shortDecimal(text string) *big.Rat {
	if len(text) > 18 {
		return nil
	}
	above, below := int64(0), int64(0)
	for _, c := range []byte(text) {
		switch {
		case c == '.':
			below = 1
		case c < '0' || c > '9':
			return nil
		default:
			above, below = 10*above+int64(c-'0'), 10*below
		}
	}
	for _, prime := range []int64{2, 5} {
		for below > 1 && above%prime == 0 && below%prime == 0 {
			above, below = above/prime, below/prime
		}
	}
	r := new(big.Rat).SetInt64(above)
	if below > 1 {
		r.Denom().SetInt64(below) // it is the denominator itself, and no copy
	}
	return r
}

// atom = number | "(" sum ")" | call | word
func (p *parser) atom() *Node {
	t := p.peek()
	switch {
	case p.take(numberToken):
		return p.number(t)
	case p.take('('):
		n := p.sum()
		p.close(t)
		return n
	case p.take(wordToken):
		return p.word(t)
	case t.kind == endToken:
		return p.fail(t, "syntax.unfinished")
	}
	return p.fail(t, "syntax.unexpected", t.text)
}

func (p *parser) close(open token) {
	if t := p.peek(); t.kind == endToken {
		p.fail(open, "syntax.unclosed")
	} else if !p.take(')') {
		p.fail(t, "syntax.unexpected", t.text)
	}
}

func (p *parser) number(t token) *Node {
	text := strings.ToLower(t.text)
	if whole, rest, found := strings.Cut(text, ","); found {
		text = whole + "." + rest
		if len(rest) == 3 && skipDigits(rest, 0) == 3 && len(whole) <= 3 && whole[0] != '0' {
			return p.fail(t, "syntax.ambiguous_comma", t.text, text, whole+rest)
		}
	}
	if _, exponent, scaled := strings.Cut(text, "e"); len(text) > maxNumberText || scaled && !isModest(exponent) {
		return p.fail(t, "syntax.large_number")
	}
	n := decimal(text)
	if math.IsInf(ratFloat(n.Rat), 0) {
		return p.fail(t, "syntax.large_number")
	}
	return n
}

func isModest(exponent string) bool {
	size, err := strconv.Atoi(exponent)
	return err == nil && -maxTenPower <= size && size <= maxTenPower
}

func (p *parser) word(t token) *Node {
	f, isFunction := functions[t.text]
	if !isFunction || p.peek().kind != '(' {
		if n := p.resolve(t.text); n != nil {
			return n
		}
	}
	if isFunction {
		return p.call(t, f)
	}
	if t.text == "pi" || t.text == "π" {
		return Call("pi")
	}
	return p.unknown(t)
}

func (p *parser) unknown(t token) *Node {
	if p.err == nil {
		p.err = &UnknownSymbolError{t.text, position(p.text, t.at)}
	}
	return p.fail(t, "")
}

// call = function ["^" exponent] ("(" sum {"," sum} ")" | operand)
func (p *parser) call(name token, f function) *Node {
	caret := p.peek()
	var exponent *Node
	if p.take('^') {
		exponent = p.exponent()
		if isTrig(f.name) && reciprocals[f.name] == "" && exponent.Op == OpNeg && exponent.Args[0].isOne() {
			f.name, exponent = "a"+f.name, nil
		}
	}
	var args []*Node
	if open := p.peek(); p.take('(') {
		for args = append(args, p.sum()); p.take(','); {
			args = append(args, p.sum())
		}
		p.close(open)
	} else if p.loose || name.text == "√" {
		args = append(args, p.operand(f.name))
	} else {
		return p.fail(name, "syntax.needs_brackets", name.text)
	}
	if len(args) < f.least || len(args) > f.most {
		return p.fail(name, "syntax.arguments", name.text, f.least)
	}
	if isTrig(f.name) {
		args[0] = AsAngle(args[0], func(string) bool { return true })
	}
	n := Call(f.name, args...)
	if below := reciprocals[f.name]; below != "" {
		n = Div(one, Call(below, args...))
	}
	if exponent != nil {
		return p.checkPower(caret, n, exponent)
	}
	return n
}

// operand reads the argument of a function that has no brackets: as little as makes sense,
// or else more of what follows.
func (p *parser) operand(name string) *Node {
	if p.depth++; p.depth > maxNesting {
		return p.fail(p.peek(), "syntax.too_deep")
	}
	defer func() { p.depth-- }()
	negative := p.negative()
	factors := []*Node{p.atom()}
	if isTrig(name) {
		// In "cos 2 a" the number goes with the angle, and in "cos 30 L" it is the angle.
		if t := p.peek(); factors[0].Op == OpNum && t.kind == wordToken && functions[t.text].name == "" {
			u := p.unitAhead(0)
			if u != nil && u.Unit.Angle || u == nil && (ratFloat(factors[0].Rat) < 10) == (p.choose(2) == 0) {
				factors = append(factors, p.atom())
			}
		}
		if factors[len(factors)-1].Name == "pi" && p.peek().kind == '/' && p.ahead(1).kind == numberToken {
			p.next++
			factors = []*Node{Div(join(factors), p.atom())}
		}
	} else {
		factors[0] = p.raise(factors[0])
		goesOn := p.loose && isMeasured(factors[0]) // the root of a number stops there
		for goesOn && (p.peek().kind == wordToken || p.peek().kind == '(') && p.choose(2) == 1 {
			factors = append(factors, p.power())
		}
		if p.peek().kind == '/' && p.choose(2) == 1 {
			p.next++
			below, _ := p.run(nil, true)
			factors = []*Node{Div(join(factors), join(below))}
		}
	}
	if negative {
		return Neg(join(factors))
	}
	return join(factors)
}
