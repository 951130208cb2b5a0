package figure

import (
	"cmp"
	"strconv"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/solver/algebra"
)

// simplified remembers formulas by their text, since a class's variants share theirs.
var simplified = memo.Cache[string, *algebra.Node]{Budget: 2048, Weigh: func(string, *algebra.Node) int { return 1 }}

// simplify returns a length or a load in lowest terms, with its units kept.
func (w *wording) simplify(n *algebra.Node) *algebra.Node {
	if constant(n) {
		return simplifyConstant(n)
	}
	if n.Op == algebra.OpSym {
		return n
	}
	fresh := false
	reduce := func() *algebra.Node {
		fresh = true
		simple, err := w.reduce(n)
		if err != nil {
			return nil
		}
		return simple
	}
	simple := simplified.Get(n.String(), reduce)
	// Another variant may have taken a root or an absolute value with other signs.
	if !fresh && (simple == nil || !w.identical(simple, n)) {
		simple = reduce()
	}
	return cmp.Or(simple, n)
}

// simplifyConstant returns a constant as a decimal in its first unit, if it is a short one.
func simplifyConstant(n *algebra.Node) *algebra.Node {
	unit := find(n, func(n *algebra.Node) bool { return isUnit(n) && !n.Unit.Angle })
	if unit == nil {
		unit = algebra.Int(1)
	}
	x := n.Eval(nil) / unit.Eval(nil)
	rounded, exact := decimal(x)
	if !exact && (!plain(n) || !finite(x)) {
		return n
	}
	if exact {
		x = rounded
	}
	return algebra.Mul(algebra.Float(x), unit)
}

// reduce simplifies exactly. Units go through as symbols, or L + 1 m would lose its metre.
func (w *wording) reduce(n *algebra.Node) (*algebra.Node, error) {
	values := make(map[string]float64, len(w.m.Params))
	for _, p := range w.m.Params {
		values[p.Name] = p.Value
	}
	names, standsFor := map[string]string{}, map[string]*algebra.Node{}
	var disguise func(n *algebra.Node) *algebra.Node
	disguise = func(n *algebra.Node) *algebra.Node {
		if isUnit(n) && !n.Unit.Angle {
			if names[n.Unit.Name] == "" {
				name := "zz.unit" + strconv.Itoa(len(names))
				names[n.Unit.Name], standsFor[name], values[name] = name, n, n.Eval(nil)
			}
			return algebra.Sym(names[n.Unit.Name])
		}
		copied := *n
		copied.Args = make([]*algebra.Node, len(n.Args))
		for i, a := range n.Args {
			copied.Args[i] = disguise(a)
		}
		return &copied
	}
	disguised := disguise(n)
	exact, err := algebra.NewField(values).From(disguised, nil)
	if err != nil {
		return nil, err
	}
	return spellUnits(exact.Node(), standsFor), nil
}

// spellUnits puts units back, each term that is only a quantity becoming a decimal with its unit.
func spellUnits(n *algebra.Node, standsFor map[string]*algebra.Node) *algebra.Node {
	restored := n.Replace(func(name string) *algebra.Node { return standsFor[name] })
	if restored == n {
		return n
	}
	terms := []*algebra.Node{restored}
	if restored.Op == algebra.OpAdd {
		terms = append([]*algebra.Node(nil), restored.Args...)
	}
	for i, term := range terms {
		if constant(term) {
			terms[i] = simplifyConstant(term)
		}
		if isUnit(terms[i]) {
			terms[i] = &algebra.Node{Op: algebra.OpMul, Args: []*algebra.Node{algebra.Int(1), terms[i]}}
		} else if terms[i].Op == algebra.OpNeg && isUnit(terms[i].Args[0]) {
			terms[i] = &algebra.Node{Op: algebra.OpMul, Args: []*algebra.Node{algebra.Int(-1), terms[i].Args[0]}}
		}
	}
	return algebra.Add(terms...)
}
