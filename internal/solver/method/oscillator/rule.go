package oscillator

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// rule is a relation, read and solved for one of its quantities.
type rule struct {
	target     string
	formula    *algebra.Node
	conditions []condition
	needs      []string // the quantities in the formula and the conditions
	slips      []steps.Slip
	say        string
	law        bool  // the data must satisfy it, whichever way they were used
	turned     *rule // the law that it solves for another quantity, if it does
}

// condition is a drive, or else the signs that a formula may have.
type condition struct {
	drive   string
	formula *algebra.Node
	signs   []int
}

// barrier is an obstacle, read. It has no names if it is a contradiction.
type barrier struct {
	conditions []condition
	names      []string
	message    string
}

type rulebook struct {
	rules, assumptions, bands, phases []*rule
	obstacles                         []barrier
}

var book = sync.OnceValue(func() rulebook {
	b := rulebook{rules: readRules(relations), assumptions: readRules(assumptions), bands: readRules(bands), phases: readRules(phases)}
	for _, o := range slices.Concat(contradictions, obstacles) {
		b.obstacles = append(b.obstacles, barrier{readConditions(o.when), strings.Fields(o.names), "oscillator." + o.message})
	}
	return b
})

func readRules(list []relation) (rules []*rule) {
	for _, r := range list {
		target, formula, _ := strings.Cut(r.is, " = ")
		direct := &rule{target: target, formula: parse(formula), conditions: readConditions(r.when), say: r.say, law: !r.inverse}
		for _, s := range r.slips {
			direct.slips = append(direct.slips, steps.Slipped(s.mistake, parse(s.formula)))
		}
		rules = append(rules, direct)
		for name := range strings.FieldsSeq(r.turns) {
			rules = append(rules, direct.solvedFor(name))
		}
	}
	for _, r := range rules {
		r.needs = append(symbols(r.formula), conditionSymbols(r.conditions)...)
	}
	return rules
}

// parse reads a formula of this package's tables, where an error is a bug.
func parse(formula string) *algebra.Node {
	n, err := algebra.Parse(formula, func(name string) bool {
		_, ok := quantity.OscillatorKey(name)
		return ok
	})
	if err != nil {
		panic("oscillator: " + formula + ": " + err.Error())
	}
	return n
}

var (
	comparison = regexp.MustCompile(`^(.+) ([<>!]?=|[<>]) (.+)$`)
	signsOf    = map[string][]int{"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
)

func readConditions(text string) (conditions []condition) {
	for part := range strings.SplitSeq(text, ", ") {
		if sides := comparison.FindStringSubmatch(part); sides != nil {
			conditions = append(conditions, condition{formula: algebra.Sub(parse(sides[1]), parse(sides[3])), signs: signsOf[sides[2]]})
		} else if part != "" {
			conditions = append(conditions, condition{drive: part})
		}
	}
	return conditions
}

func symbols(n *algebra.Node) (names []string) {
	n.EachSymbol(func(name string) { names = append(names, name) })
	return names
}

func conditionSymbols(conditions []condition) (names []string) {
	for _, c := range conditions {
		names = append(names, symbols(c.formula)...)
	}
	return names
}

func mentions(n *algebra.Node, name string) bool { return slices.Contains(symbols(n), name) }

// solvedFor returns the rule that gives name from the others of r. Conditions on name
// itself are left to the range of the result.
func (r *rule) solvedFor(name string) *rule {
	turned := &rule{target: name, say: r.say, turned: r}
	var divisors []*algebra.Node
	turned.formula, divisors = isolate(name, r.formula, algebra.Sym(r.target))
	for _, c := range r.conditions {
		if !mentions(c.formula, name) {
			turned.conditions = append(turned.conditions, c)
		}
	}
	for _, d := range divisors {
		turned.conditions = append(turned.conditions, condition{formula: d, signs: signsOf["!="]})
	}
	for _, s := range r.slips {
		if mentions(s.Cells[0], name) {
			slipped, _ := isolate(name, s.Cells[0], algebra.Sym(r.target))
			turned.slips = append(turned.slips, steps.Slipped(s.Mistake, slipped))
		}
	}
	return turned
}

// isolate solves side = value for a symbol that stands once in side, taking positive roots.
// It also returns what it has divided by.
func isolate(name string, side, value *algebra.Node) (solution *algebra.Node, divisors []*algebra.Node) {
	for side.Op != algebra.OpSym {
		at := slices.IndexFunc(side.Args, func(a *algebra.Node) bool { return mentions(a, name) })
		others := slices.Delete(slices.Clone(side.Args), at, at+1)
		switch {
		case side.Op == algebra.OpAdd && side.Args[at].Op == algebra.OpNeg:
			side, value = side.Args[at].Args[0], algebra.Sub(algebra.Add(others...), value)
			continue
		case side.Op == algebra.OpAdd:
			value = algebra.Sub(value, algebra.Add(others...))
		case side.Op == algebra.OpMul:
			divisors = append(divisors, algebra.Mul(others...))
			value = algebra.Div(value, algebra.Mul(others...))
		case side.Op == algebra.OpDiv && at == 0:
			value = algebra.Mul(others[0], value)
		case side.Op == algebra.OpDiv:
			divisors = append(divisors, value)
			value = algebra.Div(others[0], value)
		case side.Op == algebra.OpPow && others[0].Eval(nil) == 2:
			value = algebra.Call("sqrt", value)
		case side.Name == "sqrt":
			value = algebra.Pow(value, 2)
		case side.Name == "ln":
			value = algebra.Call("exp", value)
		default:
			panic("oscillator: cannot solve " + side.String() + " for " + name)
		}
		side = side.Args[at]
	}
	return value, divisors
}

// tidy takes out of a formula what its zeros and ones make idle, so that an undamped
// system or a start from rest gets the textbook's shorter formula.
func tidy(n *algebra.Node) *algebra.Node {
	if len(n.Args) == 0 {
		return n
	}
	args := make([]*algebra.Node, len(n.Args))
	for i, a := range n.Args {
		args[i] = tidy(a)
	}
	first := args[0]
	switch {
	case n.Op == algebra.OpAdd:
		return algebra.Add(args...)
	case n.Op == algebra.OpMul:
		return algebra.Mul(args...)
	case n.Op == algebra.OpDiv:
		return algebra.Div(first, args[1])
	case n.Op == algebra.OpNeg:
		return algebra.Neg(first)
	case n.Op == algebra.OpPow:
		return algebra.Pow(first, int(args[1].Eval(nil)))
	case first.IsZero() && (n.Name == "exp" || n.Name == "cos"):
		return algebra.Int(1)
	case first.IsZero() && n.Name == "acos":
		return algebra.Div(algebra.Call("pi"), algebra.Int(2))
	case first.IsZero() && n.Name != "ln", n.Name == "sqrt" && first.Op == algebra.OpNum && first.Eval(nil) == 1:
		return first
	case n.Name == "sqrt" && first.Op == algebra.OpPow && first.Args[1].Eval(nil) == 2:
		return algebra.Call("abs", first.Args[0])
	}
	return algebra.Call(n.Name, args...)
}
