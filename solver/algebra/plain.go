package algebra

import (
	"math/big"
	"strings"
)

// How tightly a printed formula holds together.
const (
	asSum = iota
	asProduct
	asPower
	asAtom
)

// String returns n in plain syntax, which Parse reads back; nil is "0".
func (n *Node) String() string {
	if n == nil {
		return "0"
	}
	text, _ := n.plain()
	return text
}

// within returns n, in brackets unless it holds at least as tightly as binding.
func (n *Node) within(binding int) string {
	text, own := n.plain()
	if own < binding {
		return "(" + text + ")"
	}
	return text
}

func (n *Node) plain() (text string, binding int) {
	switch n.Op {
	case OpNum:
		return n.plainNumber()
	case OpSym:
		return n.Name, asAtom
	case OpUnit:
		return join([]*Node{one, n}).plain()
	case OpAdd:
		var b strings.Builder
		for i, a := range n.Args {
			term, _ := a.plain()
			if i > 0 && term[0] != '-' {
				b.WriteByte('+')
			}
			b.WriteString(term)
		}
		return b.String(), asSum
	case OpMul:
		return n.plainProduct()
	case OpDiv:
		above, negative := n.Args[0].unsigned()
		top := above.within(asProduct)
		if above.Op == OpDiv || above.Op == OpNum && strings.Contains(top, "/") {
			top = "(" + top + ")"
		}
		return signed(negative, top+"/"+n.Args[1].within(asPower))
	case OpNeg:
		return signed(true, n.Args[0].within(asProduct))
	case OpPow:
		return n.Args[0].within(asAtom) + "^" + n.Args[1].within(asAtom), asPower
	}
	if len(n.Args) == 0 {
		return n.Name, asAtom
	}
	args := make([]string, len(n.Args))
	for i, a := range n.Args {
		if isTrig(n.Name) {
			a = spellAngle(a)
		}
		args[i] = a.String()
	}
	return n.Name + "(" + strings.Join(args, ", ") + ")", asAtom
}

func signed(negative bool, product string) (text string, binding int) {
	if negative {
		return "-" + product, asSum
	}
	return product, asProduct
}

// unsigned returns n without its leading minus sign, and whether it had one.
func (n *Node) unsigned() (size *Node, negative bool) {
	switch {
	case n.Op == OpNeg:
		return n.Args[0], true
	case n.Op == OpNum && n.Rat.Sign() < 0:
		return &Node{Op: OpNum, Rat: new(big.Rat).Neg(n.Rat), Name: strings.TrimPrefix(n.Name, "-")}, true
	}
	return n, false
}

func (n *Node) plainNumber() (text string, binding int) {
	size, negative := n.unsigned()
	text = size.Name
	if text == "" {
		text = size.Rat.RatString()
	}
	if negative || strings.Contains(text, "/") {
		return signed(negative, text)
	}
	return text, asAtom
}

func (n *Node) plainProduct() (text string, binding int) {
	first, negative := n.Args[0].unsigned()
	var b strings.Builder
	for i, a := range n.Args {
		if i == 0 {
			a = first
		}
		if i > 0 && a.Op == OpUnit {
			if name := a.Unit.Name; strings.HasPrefix(name, "1/") {
				b.WriteString(name[1:])
			} else if name != "" {
				b.WriteString(" " + name)
			}
			continue
		}
		if i > 0 {
			b.WriteByte('*')
		}
		if i+1 < len(n.Args) && n.Args[i+1].Op == OpUnit {
			b.WriteString(a.within(asPower)) // or the unit could be taken as part of a divisor
		} else {
			b.WriteString(a.within(asProduct))
		}
	}
	return signed(negative, b.String())
}
