package steps

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// local is a name that a correction gives to a formula, for a line or two.
type local struct {
	symbol  lang.Math
	formula *algebra.Node
	dim     units.Dim
}

// Let names a formula for printing alone, such as the a of a load's position, and returns what stands
// for it in other formulas. With no symbol it is written as its value, as a lever arm is.
func (v *Values) Let(symbol lang.Math, formula *algebra.Node, dim units.Dim) *algebra.Node {
	if formula.IsZero() {
		return algebra.Int(0)
	}
	if v.locals == nil {
		v.locals = map[string]local{}
	}
	name := "let#" + strconv.Itoa(len(v.locals))
	v.locals[name] = local{symbol, v.withoutLocals(formula), dim}
	return algebra.Sym(name)
}

func (v *Values) withoutLocals(formula *algebra.Node) *algebra.Node {
	return formula.Replace(func(name string) *algebra.Node { return v.locals[name].formula })
}

// quantityOf returns the cell that a symbol stands for, or nil if it is a parameter or a local name.
func (v *Values) quantityOf(name string) (*Quantity, int) {
	if _, isParam := v.Graph.params[name]; isParam {
		return nil, 0
	}
	return v.Graph.resolve(name)
}

// Unfold replaces the chosen quantities by their own formulas, as far down as they go.
func (v *Values) Unfold(formula *algebra.Node, chosen ...*Quantity) *algebra.Node {
	return formula.Replace(func(name string) *algebra.Node {
		if q, cell := v.quantityOf(name); q != nil && slices.Contains(chosen, q) {
			return v.Unfold(algebra.Add(q.Cells[cell]), chosen...)
		}
		return nil
	})
}

// Formula writes a formula of parameters and quantities with their symbols. What has no symbol is
// written as Number writes it.
func (v *Values) Formula(formula *algebra.Node) lang.Math {
	texts := map[string]lang.Math{}
	formula = v.withDataAsValues(v.gathered(algebra.Add(formula)))
	replaced := formula.Replace(func(name string) *algebra.Node {
		if v.symbolOf(name) != "" {
			return nil
		}
		ref, dim := algebra.Sym(name), v.dimOf(name)
		if closed, ok := v.closedInStep(ref, dim); ok {
			return signInFront(closed)
		}
		if !v.knownSymbol(name) {
			texts[name] = v.Number(ref, dim)
			if strings.Contains(string(texts[name]), " + ") || strings.Contains(string(texts[name]), "-") {
				texts[name] = `\left(` + texts[name] + `\right)`
			}
			return nil
		}
		x := v.ValueOf(ref) / v.Working(dim).Size()
		texts[name] = notation.Number(max(x, -x))
		if x == 0 {
			return algebra.Int(0)
		} else if texts[name] == "1" && dim == (units.Dim{}) {
			return signOf(x)
		}
		return algebra.Mul(signOf(x), ref)
	})
	replaced = tidy(replaced, nil)
	return notation.Named(replaced, func(name string) lang.Math {
		if text, ok := texts[name]; ok {
			return text
		}
		return v.symbolOf(name)
	})
}

// gathered writes the products of a formula as one would by hand: E·(2A) is 2EA, and c·c is c².
func (v *Values) gathered(n *algebra.Node) *algebra.Node {
	if !hasSymbol(n) || len(n.Args) == 0 {
		return n
	}
	if n.Op != algebra.OpMul {
		args := make([]*algebra.Node, len(n.Args))
		for i, a := range n.Args {
			args[i] = v.gathered(a)
		}
		if n.Op == algebra.OpDiv && args[1].Op == algebra.OpDiv { // no fraction under a fraction
			return algebra.Div(algebra.Mul(args[1].Args[1], args[0]), args[1].Args[0])
		}
		if n.Op == algebra.OpDiv && v.isOverANumber(args[0]) { // nor (5EA/3)/L
			return algebra.Div(args[0].Args[0], v.gathered(algebra.Mul(args[0].Args[1], args[1])))
		}
		return rebuilt(n, args)
	}
	factors := v.factorsOf(n)
	if i := slices.IndexFunc(factors, v.isOverANumber); i > 0 && factors[i-1].Op == algebra.OpSym && v.dimOf(factors[i-1].Name) == units.Stress {
		divisor := factors[i].Args[1]
		factors[i] = factors[i].Args[0]
		return algebra.Div(v.gathered(algebra.Mul(factors...)), divisor) // E·(5A/3), so that EA stays together
	}
	var numbers, others []*algebra.Node
	for _, f := range factors {
		_, isDatum := v.dimOfDatum(f)
		switch last := len(others) - 1; {
		case f.Op == algebra.OpNum && !isDatum:
			numbers = append(numbers, f)
		case last >= 0 && f.Op == algebra.OpSym && others[last].Op == algebra.OpSym && others[last].Name == f.Name:
			others[last] = algebra.Pow(f, 2)
		default:
			others = append(others, v.gathered(f))
		}
	}
	return algebra.Mul(append(numbers, others...)...)
}

// isOverANumber reports whether n is a fraction of symbols, such as 5A/3.
func (v *Values) isOverANumber(n *algebra.Node) bool {
	if n.Op != algebra.OpDiv || n.Args[1].Op != algebra.OpNum || !hasSymbol(n) {
		return false
	}
	_, isDatum := v.dimOfDatum(n.Args[1])
	return !isDatum
}

// withDataAsValues makes each datum that has no name a value to be written in the working unit.
func (v *Values) withDataAsValues(n *algebra.Node) *algebra.Node {
	if dim, isDatum := v.dimOfDatum(n); isDatum {
		return v.Let("", n, dim)
	}
	changed := *n
	changed.Args = slices.Clone(n.Args)
	for i, a := range n.Args {
		changed.Args[i] = v.withDataAsValues(a)
	}
	if slices.Equal(changed.Args, n.Args) {
		return n
	}
	return &changed
}

// symbolOf writes the symbol of a parameter, a local name or a cell. Term i, j of [K] is Kᵢⱼ, and
// that of the matrix [k₂] of an element is kᵢⱼ⁽²⁾.
func (v *Values) symbolOf(name string) lang.Math {
	if l, ok := v.locals[name]; ok {
		return l.symbol
	}
	q, cell := v.quantityOf(name)
	switch {
	case q == nil:
		return notation.Symbol(name)
	case q.Scalar() || q.Symbol == "":
		return q.Symbol
	case q.CellSymbol != nil:
		return q.CellSymbol(cell)
	case q.Cols == 0 && q.Labels != nil:
		return q.Labels[cell]
	case q.Cols == 0:
		return notation.F("{%s}_{%d}", q.Symbol, cell+1)
	}
	index := notation.F("%d%d", cell/q.Cols+1, cell%q.Cols+1)
	if len(index) > 2 {
		index = notation.F(`%d,\,%d`, cell/q.Cols+1, cell%q.Cols+1)
	}
	letter, owner, owned := strings.Cut(strings.Trim(string(q.Symbol), "[]"), "_")
	if owned {
		return notation.F("%s_{%s}^{(%s)}", letter, index, owner)
	}
	return notation.F("%s_{%s}", letter, index)
}

// signInFront makes the sign of a closed form an operation, which a product then takes to its front.
func signInFront(n *algebra.Node) *algebra.Node {
	switch {
	case n.Op == algebra.OpNum && n.Rat.Sign() < 0:
		size := *n
		size.Rat = new(big.Rat).Neg(n.Rat)
		return algebra.Neg(&size)
	case n.Op == algebra.OpMul:
		return algebra.Mul(append([]*algebra.Node{signInFront(n.Args[0])}, n.Args[1:]...)...)
	case n.Op == algebra.OpDiv:
		return algebra.Div(signInFront(n.Args[0]), n.Args[1])
	}
	return n
}

// withoutZeros drops from a formula the terms that a quantity equal to 0 cancels, unless it is to be
// kept, and the cosines and sines that are 1.
func (v *Values) withoutZeros(n *algebra.Node, keep ...*Quantity) *algebra.Node {
	return tidy(algebra.Add(n), func(ref *algebra.Node) *algebra.Node {
		q, _ := v.quantityOf(ref.Name)
		if _, isLocal := v.locals[ref.Name]; !isLocal && (q == nil || slices.Contains(keep, q)) {
			return ref
		}
		switch x := v.ValueOf(ref); {
		case x == 0:
			return algebra.Int(0)
		case q != nil && (q.What.Kind == quantity.Cosine || q.What.Kind == quantity.Sine) && x*x == 1:
			return signOf(x)
		}
		return ref
	})
}

// tidy builds a formula again, with its symbols changed if change is set, so that zeros and ones drop
// out and signs come to the front. A constant stays the very node that it is, which tells its dimension.
func tidy(n *algebra.Node, change func(*algebra.Node) *algebra.Node) *algebra.Node {
	switch {
	case n.Op == algebra.OpSym && change != nil:
		return change(n)
	case len(n.Args) == 0 || change != nil && !hasSymbol(n):
		return n
	}
	args := make([]*algebra.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = tidy(a, change)
	}
	return rebuilt(n, args)
}

// rebuilt applies the operation of n to other arguments.
func rebuilt(n *algebra.Node, args []*algebra.Node) *algebra.Node {
	if len(args) == 0 {
		return n
	}
	switch n.Op {
	case algebra.OpAdd:
		return algebra.Add(args...)
	case algebra.OpMul:
		return algebra.Mul(args...)
	case algebra.OpNeg:
		return algebra.Neg(args[0])
	case algebra.OpDiv:
		if args[1].Op == algebra.OpNeg {
			return algebra.Neg(algebra.Div(args[0], args[1].Args[0]))
		}
		return algebra.Div(args[0], args[1])
	case algebra.OpPow:
		if power := args[1]; power.Op == algebra.OpNum && power.Rat.IsInt() && power.Rat.Sign() > 0 {
			return algebra.Pow(args[0], int(power.Rat.Num().Int64()))
		}
	}
	return &algebra.Node{Op: n.Op, Name: n.Name, Args: args}
}
