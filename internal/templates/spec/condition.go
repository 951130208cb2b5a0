package spec

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Condition is an entry of require, such as "a < L" or "1 mm < abs(uy.2) < 8 mm".
type Condition struct {
	Text       string
	Line       int
	Quantities []string // the solver's, which it needs besides the parameters

	either [][]comparison // it holds if all those of one list do
}

type comparison struct {
	left, right *algebra.Node
	relation    string
}

var (
	relationPattern = memo.Pattern(`<=|>=|!=|==|<>|[<>=≤≥≠]`)
	relationNames   = strings.NewReplacer("==", "=", "<>", "!=", "≠", "!=", "≤", "<=", "≥", ">=")
)

// Holds tests the condition, given the value of each parameter and quantity.
func (c Condition) Holds(value func(name string) float64) bool {
	return slices.ContainsFunc(c.either, func(all []comparison) bool {
		return !slices.ContainsFunc(all, func(c comparison) bool { return !c.holds(value) })
	})
}

func (c comparison) holds(value func(name string) float64) bool {
	left, right := c.left.Eval(value), c.right.Eval(value)
	switch {
	case math.Abs(left-right) <= slack*math.Abs(left):
		return c.relation == "=" || c.relation == "<=" || c.relation == ">="
	case left < right:
		return c.relation == "!=" || c.relation[0] == '<'
	case left > right:
		return c.relation == "!=" || c.relation[0] == '>'
	}
	return false
}

// condition = chain { "and" chain } { "or" ... }
func (r *reader) readCondition(v *value) {
	c := Condition{Text: r.String(v), Line: v.Line}
	for _, option := range strings.Split(c.Text, " or ") {
		var all []comparison
		for _, chain := range strings.Split(option, " and ") {
			all = append(all, r.readChain(v, chain)...)
		}
		c.either = append(c.either, all)
		for _, comparison := range all {
			algebra.Add(comparison.left, comparison.right).EachSymbol(func(name string) {
				if !r.isDeclared(name) && !slices.Contains(c.Quantities, name) {
					c.Quantities = append(c.Quantities, name)
				}
			})
		}
	}
	r.Require = append(r.Require, c)
}

// chain = formula relation formula { relation formula }
func (r *reader) readChain(v *value, chain string) (all []comparison) {
	relations := relationPattern().FindAllString(chain, -1)
	if len(relations) == 0 {
		r.Fault(v, lang.M("spec.no-relation", chain))
		return nil
	}
	var sides []*algebra.Node
	var common *units.Dim
	angles := false
	for _, text := range relationPattern().Split(chain, -1) {
		n, dim, bare := r.overResults(v, strings.TrimSpace(text))
		if n == nil {
			return nil
		}
		if !bare && common != nil && *common != dim {
			r.Fault(v, lang.M("spec.unlike-sides", chain, describe(units.SI(*common)), describe(units.SI(dim))))
		} else if !bare {
			common = &dim
		}
		sides, angles = append(sides, r.substitute(nil, n)), angles || dim == units.Dim{} && r.holdsAngle(n)
	}
	for i, side := range sides {
		if angles {
			sides[i] = algebra.AsAngle(side, func(name string) bool { return !r.isDeclared(name) || r.isAngle(name) })
		}
		if i > 0 {
			all = append(all, comparison{sides[i-1], sides[i], relationNames.Replace(relations[i-1])})
		}
	}
	return all
}
