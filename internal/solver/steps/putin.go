package steps

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// PutIn writes a formula of a dimension with numbers in place of its names, in the working units.
// The quantities of keep stay as symbols, as the unknowns of an equation do, and so does whatever has
// no value. Where the step is worked in symbols, every name stays.
//
// The numbers are those that the lines above have printed. Only where a difference would lose their
// digits are they given more. It is empty if they do not give the formula's value, which happens when
// a bare number of the model has been merged with others, and its dimension is lost.
func (v *Values) PutIn(formula *algebra.Node, dim units.Dim, keep ...*Quantity) lang.Math {
	formula = v.gathered(v.withoutZeros(formula, keep...))
	if v.inSymbols {
		return v.Formula(formula)
	}
	size := v.Working(dim).Size()
	want, terms := v.ValueOf(formula)/size, 0.0
	for _, term := range termsOf(formula) {
		terms += math.Abs(v.ValueOf(term)) / size
	}
	scale := math.Abs(want)
	if scale < 1e-7*terms || keep != nil { // a balance is judged against its terms
		scale = terms
	}
	for _, digits := range []int{notation.Significant, 6, 9} {
		p := putting{v: v, keep: keep, digits: digits}
		numbers := p.put(formula)
		if got := numbers.Eval(p.value); math.Abs(got-want) <= 2e-3*scale {
			return notation.Numbers(numbers, p.text)
		}
	}
	return ""
}

func termsOf(n *algebra.Node) (terms []*algebra.Node) {
	if n.Op != algebra.OpAdd && n.Op != algebra.OpNeg {
		return []*algebra.Node{n}
	}
	for _, a := range n.Args {
		terms = append(terms, termsOf(a)...)
	}
	return terms
}

// putting turns a formula into one whose symbols are the indexes of its leaves.
type putting struct {
	v      *Values
	keep   []*Quantity
	digits int
	// withUnits gives the numbers of an expansion their units.
	withUnits bool
	expanding bool // a number is the coefficient of a symbol
	leaves    []leaf
}

// leaf is a number as it is printed, with the value that a reader takes it for.
type leaf struct {
	text  lang.Math
	value float64
}

func (p *putting) at(name string) leaf {
	i, _ := strconv.Atoi(name)
	return p.leaves[i]
}

func (p *putting) value(name string) float64  { return p.at(name).value }
func (p *putting) text(name string) lang.Math { return p.at(name).text }

func (p *putting) leaf(text lang.Math, value float64) *algebra.Node {
	p.leaves = append(p.leaves, leaf{text, value})
	return algebra.Sym(strconv.Itoa(len(p.leaves) - 1))
}

func (p *putting) number(si float64, dim units.Dim) *algebra.Node {
	x := si / p.v.Working(dim).Size()
	if (x == 1 || x == -1) && (dim == (units.Dim{}) || p.expanding) { // so that it drops out of a product
		return signOf(x)
	}
	return p.leaf(notation.Rounded(x, p.digits))
}

func signOf(x float64) *algebra.Node {
	if x < 0 {
		return algebra.Neg(algebra.Int(1))
	}
	return algebra.Int(1)
}

func (p *putting) put(n *algebra.Node) *algebra.Node {
	if dim, isDatum := p.v.dimOfDatum(n); isDatum {
		return algebra.Mul(signOf(n.Eval(nil)), p.number(math.Abs(n.Eval(nil)), dim))
	}
	switch n.Op {
	case algebra.OpSym:
		return p.symbol(n.Name)
	case algebra.OpMul:
		return p.product(n)
	}
	args := make([]*algebra.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = p.put(a)
	}
	return rebuilt(n, args)
}

// dimOfDatum reports whether n is a datum with no name, and returns its dimension.
func (v *Values) dimOfDatum(n *algebra.Node) (dim units.Dim, isDatum bool) {
	if dim, ok := v.Graph.data().dims[n]; ok {
		return dim, true
	}
	if hasSymbol(n) || !hasUnit(n) || !isLiteral(n) {
		return dim, false
	}
	dim, _, err := algebra.Dimension(n, nil)
	return dim, err == nil && dim != units.Dim{}
}

func hasUnit(n *algebra.Node) bool {
	return n.Op == algebra.OpUnit || slices.ContainsFunc(n.Args, hasUnit)
}

// isLiteral reports whether n is one number with its unit, such as 44 kN/m.
func isLiteral(n *algebra.Node) bool {
	var numbers func(n *algebra.Node) int
	numbers = func(n *algebra.Node) (count int) {
		switch n.Op {
		case algebra.OpNum:
			return 1
		case algebra.OpPow:
			return 2 * numbers(n.Args[0])
		}
		for _, a := range n.Args {
			count += numbers(a)
		}
		return count
	}
	return numbers(n) <= 1
}

// product puts a rigidity in as the one number that Conversion has made of it.
func (p *putting) product(n *algebra.Node) *algebra.Node {
	factors := p.v.factorsOf(n)
	named := func(name string) int {
		return slices.IndexFunc(factors, func(f *algebra.Node) bool { return f != nil && f.Op == algebra.OpSym && f.Name == name })
	}
	put := make([]*algebra.Node, len(factors))
	for _, pair := range p.v.rigidities() {
		if i, j := named(pair[0]), named(pair[1]); i >= 0 && j >= 0 && p.v.knownSymbol(pair[0]) && p.v.knownSymbol(pair[1]) {
			put[i], put[j] = p.leaf(p.v.rigidity(pair)), algebra.Int(1)
			factors[i], factors[j] = nil, nil
		}
	}
	for i, f := range factors {
		if f != nil {
			put[i] = p.put(f)
		}
	}
	return algebra.Mul(put...)
}

// factorsOf opens the products within a product, but leaves a datum whole.
func (v *Values) factorsOf(n *algebra.Node) (factors []*algebra.Node) {
	for _, a := range n.Args {
		if a.Op == algebra.OpMul && hasSymbol(a) {
			factors = append(factors, v.factorsOf(a)...)
		} else {
			factors = append(factors, a)
		}
	}
	return factors
}

func (p *putting) symbol(name string) *algebra.Node {
	v, ref, dim := p.v, algebra.Sym(name), p.v.dimOf(name)
	param, isParam := v.param(name)
	q, _ := v.quantityOf(name)
	_, isLocal := v.locals[name]
	working := v.ValueOf(ref) / v.Working(dim).Size()
	switch {
	case param.Unknown, !isParam && !isLocal && q == nil, q != nil && slices.Contains(p.keep, q):
		return p.leaf(v.Formula(ref), working)
	case q != nil && q.Measure.OfSection() && q.Symbol != "" && !v.Known(q): // I reads better than 0.08333bh³
		return p.leaf(q.Symbol, working)
	case isParam && param.Unit.Angle && param.Unit.PiPower == 1, q != nil && q.Measure == quantity.Angle && v.Known(q):
		return p.leaf(notation.Measure(working, quantity.Angle.Usual()), working)
	case isParam:
		return p.leaf(v.datum(param), working)
	case v.knownSymbol(name) && v.symbolOf(name) == "": // a coefficient, whose sign is that of its term
		return algebra.Mul(signOf(working), p.number(math.Abs(v.ValueOf(ref)), dim))
	case v.knownSymbol(name):
		return p.number(v.ValueOf(ref), dim)
	}
	if sum, ok := v.expand(ref); ok {
		return p.sum(sum, dim)
	}
	return p.leaf(v.Formula(ref), working)
}
