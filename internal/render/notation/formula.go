package notation

import (
	"math/big"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
)

// Formula writes n, with fractions built up and products unmarked.
func Formula(n *algebra.Node) lang.Math { return Named(n, Symbol) }

// Named is Formula with the caller's way of writing each symbol.
func Named(n *algebra.Node, symbol func(name string) lang.Math) lang.Math {
	return lang.Math(writer{symbol: symbol}.write(n).text)
}

// Flat is Formula with a stroke for its outer fractions, as suits a cell of a table or of a matrix.
func Flat(n *algebra.Node) lang.Math { return lang.Math(writer{symbol: Symbol}.flat(n).text) }

func (w writer) flat(n *algebra.Node) piece {
	switch {
	case n == nil:
	case n.Op == algebra.OpAdd:
		return w.sum(n.Args, w.flat)
	case n.Op == algebra.OpNeg:
		return negated(w.flat(n.Args[0]))
	case n.Op == algebra.OpNum && n.Name == "" && n.Rat.Num().BitLen() <= 40 && n.Rat.Denom().BitLen() <= 40:
		return number(lang.Math(n.Rat.RatString()))
	case n.Op == algebra.OpDiv:
		return slashed(w.write(n.Args[0]), w.write(n.Args[1]).atLeast(power))
	}
	return w.write(n)
}

// slashed writes a quotient on one line. It starts with a sign only if its top does: a sum is in parentheses.
func slashed(top piece, bottom string) piece {
	if top.binds == signed {
		return piece{top.text + "/" + bottom, signed}
	}
	return piece{top.atLeast(signed) + "/" + bottom, product}
}

// Numbers is Named for a formula whose symbols mostly stand for numbers, which need a sign between them.
func Numbers(n *algebra.Node, text func(name string) lang.Math) lang.Math {
	return lang.Math(writer{symbol: text, numbers: true}.write(n).text)
}

// Angle writes an angle in radians, with multiples of pi as degrees.
func Angle(n *algebra.Node) lang.Math {
	return lang.Math(writer{symbol: Symbol}.angle(n).text)
}

// Factor writes n as it must stand before a matrix or another factor: empty for 1, and a
// sum in parentheses.
func Factor(n *algebra.Node) lang.Math {
	switch p := (writer{symbol: Symbol}).write(n); {
	case p.text == "1":
		return ""
	case p.text == "-1":
		return "-"
	case p.binds == sum:
		return lang.Math(parenthesised(p))
	default:
		return lang.Math(p.text)
	}
}

// binding is how tightly a piece of a formula holds together.
type binding int

const (
	sum     binding = iota // a + b
	signed                 // -a
	applied                // cos a, which would swallow a following factor
	product                // a b, or a fraction
	power                  // a^2
	atom
)

type piece struct {
	text  string
	binds binding
}

type writer struct {
	symbol  func(string) lang.Math
	numbers bool
}

func parenthesised(p piece) string { return `\left(` + p.text + `\right)` }

// atLeast returns the text of p, in parentheses if it holds together less than b.
func (p piece) atLeast(b binding) string {
	if p.binds < b {
		return parenthesised(p)
	}
	return p.text
}

func negated(p piece) piece {
	if p.binds == signed {
		return piece{p.text[1:], applied}
	}
	return piece{"-" + p.atLeast(applied), signed}
}

func number(text lang.Math) piece {
	switch {
	case text[0] == '-':
		return piece{string(text), signed}
	case strings.ContainsAny(string(text), `\^`):
		return piece{string(text), product}
	}
	return piece{string(text), atom}
}

func (w writer) write(n *algebra.Node) piece {
	if n == nil {
		return piece{"0", atom}
	}
	switch n.Op {
	case algebra.OpNum:
		return rational(n)
	case algebra.OpSym:
		return w.leaf(n.Name)
	case algebra.OpUnit:
		if isDegree(*n.Unit) {
			return piece{`^{\circ}`, power}
		}
		return piece{`\,` + string(Unit(*n.Unit)), atom}
	case algebra.OpAdd:
		return w.sum(n.Args, w.write)
	case algebra.OpNeg:
		return negated(w.write(n.Args[0]))
	case algebra.OpMul:
		return w.product(n.Args)
	case algebra.OpDiv:
		top, bottom := w.write(n.Args[0]), w.write(n.Args[1])
		if n.Args[1].Op == algebra.OpUnit || isUnitPower(n.Args[1]) {
			return slashed(top, strings.TrimPrefix(bottom.text, `\,`))
		}
		if top.binds == signed {
			return negated(piece{`\frac{` + top.text[1:] + "}{" + bottom.text + "}", product})
		}
		return piece{`\frac{` + top.text + "}{" + bottom.text + "}", product}
	case algebra.OpPow:
		exponent := w.write(n.Args[1]).text
		if e := n.Args[1]; e.Op == algebra.OpNum && e.Name == "" {
			exponent = e.Rat.RatString()
		}
		base := n.Args[0]
		if base.Op == algebra.OpCall && isTrig(base.Name) && !strings.HasPrefix(exponent, "-") {
			return w.trig(base, "^{"+exponent+"}")
		}
		if text := w.write(base); isPair(base) && !numeric(text.text) {
			return piece{parenthesised(text) + "^{" + exponent + "}", power}
		}
		return piece{w.write(base).atLeast(atom) + "^{" + exponent + "}", power}
	}
	return w.call(n)
}

func isUnitPower(n *algebra.Node) bool {
	return n.Op == algebra.OpPow && n.Args[0].Op == algebra.OpUnit
}

func rational(n *algebra.Node) piece {
	if n.Name != "" || n.Rat.Num().BitLen() > 40 || n.Rat.Denom().BitLen() > 40 {
		return number(Digits(n.Eval(nil), 8))
	}
	if n.Rat.IsInt() {
		return number(lang.Math(n.Rat.Num().String()))
	}
	p := piece{`\frac{` + new(big.Int).Abs(n.Rat.Num()).String() + "}{" + n.Rat.Denom().String() + "}", product}
	if n.Rat.Sign() < 0 {
		return negated(p)
	}
	return p
}

func (w writer) leaf(name string) piece {
	switch text := string(w.symbol(name)); {
	case numeric(text) && !strings.HasPrefix(text, `\left(`):
		return number(lang.Math(text))
	case strings.HasPrefix(text, `\cos`) || strings.HasPrefix(text, `\sin`):
		return piece{text, applied}
	case strings.Contains(text, "^") || strings.HasSuffix(text, "'"):
		return piece{text, power}
	default:
		return piece{text, atom}
	}
}

func (w writer) sum(terms []*algebra.Node, write func(*algebra.Node) piece) piece {
	var b strings.Builder
	for i, t := range terms {
		p := write(t)
		if i > 0 && strings.HasPrefix(p.text, "-") {
			b.WriteString(" - " + p.text[1:])
		} else if i > 0 {
			b.WriteString(" + " + p.text)
		} else {
			b.WriteString(p.text)
		}
	}
	return piece{b.String(), sum}
}

func (w writer) product(factors []*algebra.Node) piece {
	var b strings.Builder
	binds := product
	var before piece
	// Two names of two capitals would run together, as in 36EAEIa.
	paired := 0
	for _, f := range factors {
		if isPair(f) {
			paired++
		}
	}
	for i, f := range factors {
		p := w.write(f)
		if p.binds == sum || p.binds == signed && i > 0 {
			p = piece{parenthesised(p), atom}
		}
		if i > 0 && paired > 1 && (isPair(factors[i-1]) || isPair(f) && !numeric(before.text)) {
			b.WriteString(`\cdot `)
		} else if i > 0 {
			b.WriteString(w.times(before, p, f))
		} else if p.binds == signed {
			binds = signed
		}
		b.WriteString(p.text)
		before = p
	}
	return piece{b.String(), min(binds, max(before.binds, signed))}
}

// isPair reports whether n is a name such as EA, or a power of one.
func isPair(n *algebra.Node) bool {
	if n.Op == algebra.OpPow {
		n = n.Args[0]
	}
	capital := func(i int) bool { return n.Name[i] >= 'A' && n.Name[i] <= 'Z' }
	return n.Op == algebra.OpSym && len(n.Name) >= 2 && capital(0) && capital(1)
}

// numeric reports whether a text starts with a number, perhaps within a bracket or a fraction.
func numeric(text string) bool {
	for _, opening := range []string{`\left(`, "-", `\frac{`} {
		if rest, ok := strings.CutPrefix(text, opening); ok {
			return numeric(rest)
		}
	}
	return text != "" && text[0] >= '0' && text[0] <= '9'
}

// times returns the sign between two factors: none, unless they would run together.
func (w writer) times(left, right piece, n *algebra.Node) string {
	digit := func(s string) bool { return s != "" && s[0] >= '0' && s[0] <= '9' }
	switch {
	case n.Op == algebra.OpUnit || isUnitPower(n):
		return ""
	case w.numbers && (numeric(right.text) || right.binds == applied && numeric(left.text)):
		return `\times `
	case digit(right.text):
		return `\times `
	case strings.HasPrefix(right.text, `\frac`) && (digit(strings.TrimPrefix(left.text, "-")) || strings.Contains(left.text, `\frac`)):
		return `\cdot `
	case left.binds == applied && right.binds != applied, strings.HasPrefix(left.text, `\text`), strings.HasPrefix(right.text, `\text`):
		return `\cdot `
	case strings.HasPrefix(left.text, `\sqrt`), strings.HasSuffix(left.text, `\circ}`):
		return `\,`
	}
	return " "
}

func (w writer) call(n *algebra.Node) piece {
	if len(n.Args) == 0 {
		return piece{`\pi `, atom}
	}
	if isTrig(n.Name) {
		return w.trig(n, "")
	}
	args := make([]lang.Math, len(n.Args))
	for i, a := range n.Args {
		args[i] = lang.Math(w.write(a).text)
	}
	inside := string(Join(`;\, `, args...))
	name := `\` + n.Name
	switch n.Name {
	case "sqrt":
		return piece{`\sqrt{` + inside + "}", power}
	case "abs":
		return piece{`\left|` + inside + `\right|`, atom}
	case "exp":
		return piece{`\mathrm{e}^{` + inside + "}", power}
	case "asin", "acos", "atan":
		name = `\arc` + n.Name[1:]
	case "atan2":
		name = `\text{atan2}`
	}
	return piece{name + `\left(` + inside + `\right)`, power}
}

func isTrig(name string) bool { return name == "sin" || name == "cos" || name == "tan" }

func (w writer) trig(n *algebra.Node, exponent string) piece {
	argument := w.angle(n.Args[0])
	if argument.binds < power && !strings.HasSuffix(argument.text, `\circ}`) || argument.binds <= signed {
		return piece{`\` + n.Name + exponent + parenthesised(argument), power}
	}
	return piece{`\` + n.Name + exponent + " " + argument.text, applied}
}
