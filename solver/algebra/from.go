package algebra

import (
	"math"
	"math/big"

	"github.com/gusset/gusset/internal/lang"
)

// From returns the exact value of n; nil is 0. If bound is not nil, it gives the symbols
// that stand for earlier results, and must not use the Field. An error leaves the Field
// as it was.
func (f *Field) From(n *Node, bound func(name string) (Expr, bool)) (e Expr, err error) {
	if n.IsZero() {
		return Expr{}, nil
	}
	c := conversion{Field: f, bound: bound}
	err = f.attempt(maxWork, func() { e = c.value(n).checked() })
	if len(e.den) > 1 {
		e.divisors = c.divisors
	}
	return e, err
}

// conversion is one call of From.
type conversion struct {
	*Field
	bound    func(name string) (Expr, bool)
	divisors *divisors
	visits   int
	known    map[*Node]Expr // made only once the formula has proved large
}

func (c *conversion) value(n *Node) Expr {
	const smallFormula = 48
	switch {
	case n == nil:
		return Expr{}
	case n.Op == OpNum:
		return c.rational(n.Rat)
	case n.Op == OpSym:
		if c.bound != nil {
			if e, ok := c.bound(n.Name); ok {
				c.divisors = c.withDivisors(c.divisors, e.divisors)
				return e
			}
		}
		return c.symbol(n)
	}
	if e, ok := c.known[n]; ok {
		return e
	}
	e := c.operation(n)
	if c.visits++; c.visits == smallFormula {
		c.known = map[*Node]Expr{}
	}
	if c.known != nil {
		c.known[n] = e
	}
	return e
}

func (c *conversion) operation(n *Node) Expr {
	switch n.Op {
	case OpUnit:
		size := c.number(1, 1)
		if n.Unit.Factor != nil {
			size = c.rational(n.Unit.Factor)
		}
		if n.Unit.PiPower != 0 {
			size = c.mul(size, c.pow(c.pi(), n.Unit.PiPower))
		}
		return size
	case OpAdd:
		var sum Expr
		for _, a := range n.Args {
			sum = c.add(sum, c.value(a))
		}
		return sum
	case OpMul:
		product := c.value(n.Args[0])
		for _, a := range n.Args[1:] {
			product = c.mul(product, c.value(a))
		}
		return product
	case OpDiv:
		top, bottom := c.value(n.Args[0]), c.value(n.Args[1])
		c.divisors = c.withDivisor(c.divisors, bottom)
		return c.quo(top, bottom)
	case OpNeg:
		return c.value(n.Args[0]).neg()
	case OpPow:
		return c.raise(c.value(n.Args[0]), c.value(n.Args[1]))
	}
	args := make([]Expr, len(n.Args))
	for i, a := range n.Args {
		args[i] = c.value(a)
	}
	return c.call(n.Name, args)
}

// raise returns base to any power.
func (f *Field) raise(base, exponent Expr) Expr {
	const largestExponent = 64 * maxWords
	p, q, rational := exponent.fraction()
	switch {
	case rational && (p.large != nil || q.large != nil || magnitude(p.small) > largestExponent):
		fail(ErrTooLarge)
	case q.is(1) && rational:
		return f.pow(base, int(p.small))
	case f.negative(base):
		fail(lang.M("exact.domain", "^"))
	case base.IsZero() && f.negative(exponent):
		fail(errDivisionByZero)
	case base.IsZero() || base.equal(f.number(1, 1)):
		return base
	case !rational:
		return f.atom(f.opaque("^", base, exponent))
	case q.is(2) || q.is(4):
		return f.raise(f.sqrt(base), f.ratio(p, q.quo(whole(2))))
	}
	if top, bottom, ok := base.fraction(); ok && q.small <= maxPower {
		guess := func(n integer) integer {
			x, _ := new(big.Float).SetInt(n.big()).Float64()
			return whole(int64(min(math.Round(math.Pow(x, 1/float64(q.small))), 1e15)))
		}
		if root := f.ratio(guess(top), guess(bottom)); f.pow(root, int(q.small)).equal(base) {
			return f.pow(root, int(p.small))
		}
	}
	times, rest := p.quoRem(q)
	root := f.atom(f.opaque("^", base, f.ratio(rest.abs(), q)))
	return f.mul(f.pow(base, int(times.small)), f.pow(root, rest.sign()))
}

func (f *Field) call(function string, args []Expr) Expr {
	switch {
	case function == "pi" && len(args) == 0:
		return f.pi()
	case function == "crossing":
		return f.crossing(args)
	case function == "atan2" && len(args) == 2:
		return f.direction(args[0], args[1])
	case (function == "max" || function == "min") && len(args) > 0:
		best := args[0]
		for _, x := range args[1:] {
			if f.negative(f.sub(best, x)) == (function == "max") {
				best = x
			}
		}
		return best
	case len(args) == 1:
		switch x := args[0]; function {
		case "sqrt":
			return f.sqrt(x)
		case "abs":
			return f.abs(x)
		case "cos", "sin", "tan":
			return f.circular(function, x)
		case "atan":
			return f.direction(x, f.number(1, 1))
		case "asin", "acos":
			return f.arc(function, x)
		case "exp":
			return f.exponential("exp", "ln", x)
		case "ln":
			if !x.IsZero() && !f.negative(x) {
				return f.exponential("ln", "exp", x)
			}
			fail(lang.M("exact.domain", function))
		}
	}
	fail(lang.M("exact.function", function, len(args)))
	return Expr{}
}

// exponential returns exp(x) or ln(x), given the name of the function and of its inverse.
func (f *Field) exponential(function, inverse string, x Expr) Expr {
	switch {
	case function == "exp" && x.IsZero():
		return f.number(1, 1)
	case function == "ln" && x.equal(f.number(1, 1)):
		return Expr{}
	}
	for i := range x.atoms().all() {
		if f.atoms[i].function == inverse && x.equal(f.atom(i)) {
			return f.atoms[i].args[0]
		}
	}
	return f.atom(f.opaque(function, x))
}
