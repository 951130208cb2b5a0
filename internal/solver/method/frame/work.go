package frame

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Work is a solution of a frame that is being written into a graph.
type Work struct {
	*Frame
	Graph *steps.Graph
	Asked quantity.Names // nil where everything is asked for at once

	loads      []Load // the model's, with a resultant or two for each spread one
	resultants int
	ownCheck   steps.Step
	directions map[string]Vector
	amounts    map[string]*steps.Quantity
}

// Start opens the solution of the graph's model. It adds the steps that any method may need: the
// degree of indeterminacy, the slopes of members and the resultants of spread loads.
func Start(g *steps.Graph, asked []string) (*Work, error) {
	f, err := New(g.Model)
	if err != nil {
		return nil, err
	}
	w := &Work{Frame: f, Graph: g, Asked: quantity.ParseAll(asked), directions: map[string]Vector{}, amounts: map[string]*steps.Quantity{}}
	g.Decide(f.decidedAlike) // which sees the decisions still to come too
	for i := range f.Forces {
		if name, named := f.Name(i); named && slices.Contains(w.Asked, name) {
			f.asked = append(f.asked, i)
		}
	}
	// The sense of each member and the order of its loads bound the values at which a student's
	// formula is compared, even where no result rests on them.
	for i := range f.Model.Elements {
		g.Sign(f.Axis(i).Length)
		member.LoadsOn(g, f.Model, i, f.Axis(i)).Forces(g)
	}
	w.addDegree()
	w.addGeometry()
	w.addLoads()
	return w, nil
}

// Wants reports whether a quantity is asked for, by name or with all the rest.
func (w *Work) Wants(name quantity.Name) bool {
	return w.Asked == nil || slices.Contains(w.Asked, name)
}

// NodeID returns the id of a node, as mathematics.
func (w *Work) NodeID(node int) lang.Math { return notation.ID(w.Model.Nodes[node].ID) }

// Hidden returns a step of the arithmetic, with no formula yet. One with no symbol is printed as its value.
func (w *Work) Hidden(symbol lang.Math, dim units.Dim) steps.Quantity {
	return steps.Quantity{
		Name: "frame." + strconv.Itoa(len(w.Graph.Quantities)), Symbol: symbol, Hidden: true,
		Measure: quantity.MeasureOf(dim, quantity.Force, quantity.Moment, quantity.Length), Dims: []units.Dim{dim},
	}
}

// Hide adds a step of the arithmetic.
func (w *Work) Hide(symbol lang.Math, dim units.Dim, formula *algebra.Node, slips ...steps.Slip) *steps.Quantity {
	return w.Graph.Add(w.Hidden(symbol, dim).Is(algebra.Add(formula), slips...))
}

// Amount returns a stand-in for a formula that a correction writes as one number, or as its closed
// form: a lever arm, a span, a load that has no name.
func (w *Work) Amount(dim units.Dim, formula *algebra.Node, slips ...steps.Slip) *algebra.Node {
	if formula.IsZero() {
		return zero
	}
	if slips != nil {
		return w.Hide("", dim, formula, slips...).Ref()
	}
	key := formula.String() + " " + units.SI(dim).Name
	if w.amounts[key] == nil {
		w.amounts[key] = w.Hide("", dim, formula)
	}
	return w.amounts[key].Ref()
}

// Signed is Amount for a formula of the parameters, with its sign in front. It is 0 if the formula
// vanishes, and has no factor if that is 1.
func (w *Work) Signed(dim units.Dim, formula *algebra.Node) *algebra.Node {
	if w.Vanishes(formula) {
		return zero
	}
	sign := w.Sign(formula) | 1
	if size := signed(sign, formula); dim != (units.Dim{}) || !w.Same(size, one) {
		return signed(sign, w.Amount(dim, size))
	}
	return signed(sign, one)
}

// Opening adds a step that yields nothing of its own. It is printed when another step names the
// result in its After.
func (w *Work) Opening(title lang.Msg, weight float64, explain func(*steps.Values) []steps.Item, after ...*steps.Quantity) *steps.Quantity {
	token := w.Hide("", units.Dim{}, zero)
	w.Step(title, weight, []*steps.Quantity{token}, explain, after...)
	return token
}

// Step adds a step, which follows those that yield the quantities of after.
func (w *Work) Step(title lang.Msg, weight float64, yields []*steps.Quantity, explain func(*steps.Values) []steps.Item, after ...*steps.Quantity) {
	after = slices.DeleteFunc(slices.Clone(after), func(q *steps.Quantity) bool { return q == nil })
	w.Graph.Step(steps.Step{Title: title, Weight: weight, Yields: yields, Explain: explain, After: after})
}

// Show adds a step that works out one quantity by its own formula.
func (w *Work) Show(title lang.Msg, weight float64, q *steps.Quantity, after ...*steps.Quantity) {
	w.Step(title, weight, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: Line(v, q), Note: Sense(v, q)}}
	}, after...)
}

// Sense says whether an axial force is a tension or a compression. It is empty for anything else.
func Sense(v *steps.Values, q *steps.Quantity) lang.Msg {
	if q.What.Axis == quantity.AlongMember {
		return v.Sense(q)
	}
	return lang.Msg{}
}

// Rule writes a formula by its names, with each Amount as its value.
func Rule(v *steps.Values, formula *algebra.Node) lang.Math {
	if v.InSymbols() {
		formula = withoutOnes(v, formula)
	}
	return notation.Numbers(formula, func(name string) lang.Math {
		q := v.Graph.Get(name)
		if q == nil || !q.Hidden || q.Symbol != "" {
			return v.Formula(algebra.Sym(name))
		}
		return Factor(v.Number(q.Ref(), q.Dim(0)))
	})
}

// withoutOnes takes the unit loads out of the products of a sum, where 1·L would read as 1L.
func withoutOnes(v *steps.Values, n *node) *node {
	args := make([]*node, len(n.Args))
	for i, a := range n.Args {
		args[i] = withoutOnes(v, a)
	}
	switch q := v.Graph.Get(n.Name); {
	case n.Op == algebra.OpSym && q != nil && q.Symbol == "1":
		return one
	case n.Op == algebra.OpAdd:
		return add(args...)
	case n.Op == algebra.OpMul:
		return mul(args...)
	case n.Op == algebra.OpNeg:
		return neg(args[0])
	}
	return n
}

// Factor puts a sum or a negative number in parentheses.
func Factor(text lang.Math) lang.Math {
	depth := 0
	for i, c := range text {
		switch rest := string(text[i:]); {
		case c == '{', strings.HasPrefix(rest, `\left`):
			depth++
		case c == '}', strings.HasPrefix(rest, `\right`):
			depth--
		case depth == 0 && (c == '+' || c == '-'):
			return `\left(` + text + `\right)`
		}
	}
	return text
}

// Line writes the calculation of q, whose formula may hold Amounts.
func Line(v *steps.Values, q *steps.Quantity) lang.Math {
	l := steps.LineOf(q)
	l.Rule = Rule(v, Present(v, l.Formula))
	if l.Rule == v.Number(q.Ref(), q.Dim(0)) {
		l.Rule = l.Symbol
	}
	return v.Write(l)
}

// Present returns a formula without the terms that are zero in this variant, but for those that
// hold one of the unknowns.
func Present(v *steps.Values, formula *algebra.Node, unknowns ...*steps.Quantity) *algebra.Node {
	if formula.Op == algebra.OpAdd {
		terms := make([]*node, len(formula.Args))
		for i, term := range formula.Args {
			terms[i] = Present(v, term, unknowns...)
		}
		return add(terms...)
	}
	absent := v.Eval(formula) == 0
	formula.EachSymbol(func(name string) {
		absent = absent && !slices.ContainsFunc(unknowns, func(q *steps.Quantity) bool { return q.Name == name })
	})
	if absent {
		return zero
	}
	return formula
}

// Total writes a sum with each term as one number, or one closed form.
func Total(v *steps.Values, dim units.Dim, terms ...*algebra.Node) lang.Math {
	written := make([]lang.Math, len(terms))
	for i, term := range terms {
		written[i] = v.Number(term, dim)
	}
	return Sum(written...)
}

// RigiditySymbol writes an EI as the model does, in parentheses if it starts with a number.
func RigiditySymbol(v *steps.Values, rigidity *algebra.Node) lang.Math {
	named := false
	rigidity.EachSymbol(func(string) { named = true })
	switch text := v.Formula(rigidity); {
	case !named:
		return "EI"
	case text[0] >= '0' && text[0] <= '9' || rigidity.Op == algebra.OpAdd || rigidity.Op == algebra.OpDiv:
		return `\left(` + text + `\right)`
	default:
		return text
	}
}

// addDegree counts the unknowns against the equations of the rigid parts.
func (w *Work) addDegree() {
	reactions := len(w.Where(func(f Force) bool { return f.Role == Restraint }))
	equations := w.tie(nil, false).equationCount()
	inner := w.Degree() + equations - reactions
	degree := w.Graph.Add(steps.For(quantity.Degree.Whole()).Is(algebra.Int(w.Degree())))
	w.Step(lang.M("frame.degree"), 1, []*steps.Quantity{degree}, func(*steps.Values) []steps.Item {
		words, count := steps.Say("frame.counts", reactions, equations), notation.F("%d - %d", reactions, equations)
		if inner > 0 {
			words, count = steps.Say("frame.counts_inner", reactions, inner, equations), notation.F("%d + %d - %d", reactions, inner, equations)
		}
		verdict := lang.M("frame.is_determinate")
		if w.Degree() > 0 {
			verdict = lang.M("frame.is_indeterminate")
		}
		return []steps.Item{words, steps.Equation{Math: notation.Chain(degree.Symbol, count, notation.F("%d", w.Degree())), Note: verdict}}
	})
}
