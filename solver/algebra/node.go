package algebra

import (
	"math"
	"math/big"

	"github.com/gusset/gusset/solver/units"
)

// Op says what a Node is.
type Op uint8

// The kinds of Node.
const (
	OpNum  Op = iota // Rat; Name holds the decimal spelling, if it was written as one
	OpSym            // the symbol Name
	OpUnit           // Unit
	OpAdd            // the sum of Args
	OpMul            // the product of Args
	OpDiv            // Args[0] / Args[1]
	OpNeg            // -Args[0]
	OpPow            // Args[0] ^ Args[1]
	OpCall           // the function Name of Args; see Call
)

// Node is a formula as it is written. Nodes are shared freely and never changed.
type Node struct {
	Op   Op
	Name string
	Rat  *big.Rat
	Unit *units.Unit
	Args []*Node
}

var zero, one, two = Frac(0, 1), Frac(1, 1), Frac(2, 1)

// Num returns the number r.
func Num(r *big.Rat) *Node { return &Node{Op: OpNum, Rat: r} }

// Int returns the whole number n.
func Int(n int) *Node {
	switch n {
	case 0:
		return zero
	case 1:
		return one
	case 2:
		return two
	}
	return Num(new(big.Rat).SetInt64(int64(n)))
}

// Frac returns the number p/q.
func Frac(p, q int) *Node { return Num(big.NewRat(int64(p), int64(q))) }

// Sym returns the symbol of that name.
func Sym(name string) *Node { return &Node{Op: OpSym, Name: name} }

// Call applies a function: pi (of nothing), sqrt, abs, sin, cos, tan, asin, acos, atan,
// exp, ln, atan2(y, x), or max and min of several arguments. Angles are in radians.
//
// The call crossing(k, from, to, c₀, c₁, …) is the kth place between from and to where
// c₀ + c₁x + … changes sign, or NaN. It has a closed form only for a cubic of numbers with a
// fraction among its roots, and Parse does not read it.
func Call(name string, args ...*Node) *Node { return &Node{Op: OpCall, Name: name, Args: args} }

// IsZero reports whether n is absent or is written as the number 0.
func (n *Node) IsZero() bool { return n == nil || n.Op == OpNum && n.Rat.Sign() == 0 }

func (n *Node) isOne() bool {
	return n.Op == OpNum && n.Rat.IsInt() && n.Rat.Num().IsInt64() && n.Rat.Num().Int64() == 1
}

// Add returns the sum of the terms, leaving out those that are zero or nil.
func Add(terms ...*Node) *Node {
	kept := make([]*Node, 0, 8)
	for _, t := range terms {
		if !t.IsZero() {
			kept = append(kept, t)
		}
	}
	return joined(OpAdd, kept, zero)
}

// joined returns the sum or product of a copy of args, or empty if there are none.
func joined(op Op, args []*Node, empty *Node) *Node {
	switch len(args) {
	case 0:
		return empty
	case 1:
		return args[0]
	}
	return &Node{Op: op, Args: append(make([]*Node, 0, len(args)), args...)}
}

// Neg returns -a.
func Neg(a *Node) *Node {
	switch {
	case a.IsZero():
		return zero
	case a.Op == OpNeg:
		return a.Args[0]
	}
	return &Node{Op: OpNeg, Args: []*Node{a}}
}

// Sub returns a - b.
func Sub(a, b *Node) *Node { return Add(a, Neg(b)) }

// Mul returns the product of the factors, leaving out ones and moving signs to the front.
// A nil factor is zero.
func Mul(factors ...*Node) *Node {
	kept := make([]*Node, 0, 8)
	negative := false
	for _, f := range factors {
		if f.IsZero() {
			return zero
		}
		if f.Op == OpNeg {
			negative, f = !negative, f.Args[0]
		}
		if !f.isOne() {
			kept = append(kept, f)
		}
	}
	product := joined(OpMul, kept, one)
	if negative {
		return Neg(product)
	}
	return product
}

// Div returns a / b.
func Div(a, b *Node) *Node {
	switch {
	case a.IsZero() && !b.IsZero():
		return zero
	case b.isOne():
		return a
	case a.Op == OpNeg:
		return Neg(Div(a.Args[0], b))
	}
	return &Node{Op: OpDiv, Args: []*Node{a, b}}
}

// Pow returns a to the whole power n.
func Pow(a *Node, n int) *Node {
	switch {
	case n == 0:
		return one
	case n == 1:
		return a
	case n > 0 && a.IsZero():
		return zero
	case a.isOne():
		return one
	}
	return &Node{Op: OpPow, Args: []*Node{a, Int(n)}}
}

// Replace returns n with each symbol changed to with(name), where that is not nil.
func (n *Node) Replace(with func(name string) *Node) *Node {
	if n == nil {
		return nil
	}
	if n.Op == OpSym {
		if r := with(n.Name); r != nil {
			return r
		}
	}
	changed := n
	for i, a := range n.Args {
		if r := a.Replace(with); r != a {
			if changed == n {
				changed = &Node{Op: n.Op, Name: n.Name, Args: append([]*Node(nil), n.Args...)}
			}
			changed.Args[i] = r
		}
	}
	return changed
}

// EachSymbol calls visit on every symbol in n, repeats included.
func (n *Node) EachSymbol(visit func(name string)) {
	if n == nil {
		return
	}
	if n.Op == OpSym {
		visit(n.Name)
	}
	for _, a := range n.Args {
		a.EachSymbol(visit)
	}
}

// roundOff is the relative size under which a cancellation counts as exact.
const roundOff = 2e-14

// Eval returns the value of n in SI, given those of its symbols; nil is 0. Terms that
// cancel to within round-off give exactly 0, as does the cosine of a right angle.
func (n *Node) Eval(value func(name string) float64) float64 {
	if n == nil {
		return 0
	}
	switch n.Op {
	case OpNum:
		return ratFloat(n.Rat)
	case OpSym:
		return value(n.Name)
	case OpUnit:
		size := math.Pow(math.Pi, float64(n.Unit.PiPower))
		if n.Unit.Factor != nil {
			size *= ratFloat(n.Unit.Factor)
		}
		return size
	case OpAdd:
		var sum, size float64
		for _, a := range n.Args {
			term := a.Eval(value)
			sum, size = sum+term, size+math.Abs(term)
		}
		if math.Abs(sum) < roundOff*size {
			return 0
		}
		return sum
	case OpMul:
		product := 1.0
		for _, a := range n.Args {
			product *= a.Eval(value)
		}
		return product
	case OpDiv:
		return n.Args[0].Eval(value) / n.Args[1].Eval(value)
	case OpNeg:
		return 0 - n.Args[0].Eval(value)
	case OpPow:
		x, y := n.Args[0].Eval(value), n.Args[1].Eval(value)
		if y == 2 {
			return x * x
		}
		return math.Pow(x, y)
	}
	return n.evalCall(value)
}

func (n *Node) evalCall(value func(name string) float64) float64 {
	if len(n.Args) == 0 {
		return math.Pi
	}
	if n.Name == "crossing" {
		return n.crossing(value)
	}
	x := n.Args[0].Eval(value)
	for _, a := range n.Args[1:] {
		switch y := a.Eval(value); n.Name {
		case "atan2":
			return math.Atan2(x+0, y) // adding 0 turns -0 into 0
		case "max":
			x = max(x, y)
		case "min":
			x = min(x, y)
		}
	}
	switch n.Name {
	case "sqrt":
		return math.Sqrt(x)
	case "abs":
		return math.Abs(x)
	case "sin":
		return snap(math.Sin(x), x)
	case "cos":
		return snap(math.Cos(x), x)
	case "tan":
		return snap(math.Sin(x), x) / snap(math.Cos(x), x)
	case "asin":
		return math.Asin(x)
	case "acos":
		return math.Acos(x)
	case "atan":
		return math.Atan(x)
	case "exp":
		return math.Exp(x)
	case "ln":
		return math.Log(x)
	case "max", "min":
		return x
	}
	return math.NaN()
}

// snap returns 0 for a sine or cosine that is only the round-off of its angle.
func snap(y, angle float64) float64 {
	if math.Abs(y) < roundOff*min(math.Abs(angle), 100) {
		return 0
	}
	return y
}

func ratFloat(r *big.Rat) float64 {
	const exact = 1 << 53
	if p := r.Num(); p.IsInt64() && p.Int64() < exact && p.Int64() > -exact {
		if r.IsInt() {
			return float64(p.Int64())
		}
		if q := r.Denom(); q.IsInt64() && q.Int64() < exact {
			return float64(p.Int64()) / float64(q.Int64())
		}
	}
	f, _ := r.Float64()
	return f
}
