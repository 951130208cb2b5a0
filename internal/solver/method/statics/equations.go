package statics

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file writes the equations of equilibrium. The graph holds each with its coefficients worked
// out; a correction shows every force with its own cosine or lever arm.

// term is what one force adds to an equation.
type term struct {
	force  int           // -1 for a load
	size   *algebra.Node // the force, or the component of a load
	factor *algebra.Node // its cosine, or its lever arm, with the sign
}

// terms lists those of an equation, but for the forces that are known to be zero and not sought.
func (s *solution) terms(v *steps.Values, e *equation, sought []int) (terms []term) {
	dim := units.Dim{}
	if e.isMoment() {
		dim = units.Length
	}
	for _, a := range e.actions {
		if !s.plan.idle[a.force] || slices.Contains(sought, a.force) {
			terms = append(terms, term{a.force, s.forces[a.force].Ref(), v.Let("", s.lever(e.sum, a.node, s.pull(a)), dim)})
		}
	}
	for _, load := range s.Case.Loads {
		if !s.counts(load, e) {
			continue
		}
		for _, axis := range Axes[:s.axes] {
			size, factor := load.Force.Dot(axis), s.lever(e.sum, load.Node, axis)
			if v.Eval(size) == 0 || v.ValueOf(factor) == 0 {
				continue
			}
			if plain := leaves(size, algebra.OpSym)+leaves(size, algebra.OpNum) <= 4 && leaves(size, algebra.OpAdd) == 0; s.Case.perUnit() {
				size = v.Let("", size, units.Dim{})
			} else if !plain || leaves(size, algebra.OpSym) == 0 {
				size = v.Let("", size, units.Force)
			}
			terms = append(terms, term{-1, size, v.Let("", factor, dim)})
		}
	}
	return terms
}

// leaves counts the nodes of one kind in a formula.
func leaves(n *algebra.Node, op algebra.Op) int {
	count := 0
	if n.Op == op {
		count++
	}
	for _, a := range n.Args {
		count += leaves(a, op)
	}
	return count
}

// product writes a moment as force × arm, and a projection as cosine × force.
func (t term) product(e *equation) *algebra.Node {
	if e.isMoment() {
		return algebra.Mul(t.size, t.factor)
	}
	return algebra.Mul(t.factor, t.size)
}

func totalOf(e *equation, terms []term) *algebra.Node {
	products := make([]*algebra.Node, len(terms))
	for i, t := range terms {
		products[i] = t.product(e)
	}
	return algebra.Add(products...)
}

// balance writes "ΣF = … = 0".
func (s *solution) balance(v *steps.Values, e *equation, terms []term) lang.Math {
	return notation.F("%s = %s = 0", s.sumSymbol(e.sum), v.Formula(totalOf(e, terms)))
}

// balanceInNumbers is balance with a further member, in which only the unknowns are left as symbols.
func (s *solution) balanceInNumbers(v *steps.Values, e *equation, terms []term, unknowns []int) lang.Math {
	var kept []*steps.Quantity
	for _, f := range unknowns {
		kept = append(kept, s.forces[f])
	}
	if !slices.ContainsFunc(terms, func(t term) bool { return !slices.Contains(unknowns, t.force) }) {
		return s.balance(v, e, terms)
	}
	dim := kept[0].Dim(0)
	if e.isMoment() {
		dim = dim.Mul(units.Length)
	}
	total := totalOf(e, terms)
	return notation.Chain(s.sumSymbol(e.sum), v.Formula(total), v.PutIn(total, dim, kept...), "0")
}

// solvedFor writes the force that an equation gives, with the other terms taken to the far side.
func (s *solution) solvedFor(v *steps.Values, e *equation, terms []term, force int) lang.Math {
	own := terms[slices.IndexFunc(terms, func(t term) bool { return t.force == force })]
	sign := signOf(v.ValueOf(own.factor))
	divisor := algebra.Mul(sign, own.factor)
	// A cosine or an arm that every term has drops out.
	shared := !slices.ContainsFunc(terms, func(t term) bool { return math.Abs(math.Abs(v.ValueOf(t.factor)/v.ValueOf(own.factor))-1) > 1e-12 })
	var others []*algebra.Node
	for _, t := range terms {
		if shared {
			t.factor, divisor = signOf(v.ValueOf(t.factor)), one
		}
		if t.force != force {
			others = append(others, algebra.Mul(algebra.Neg(sign), t.product(e)))
		}
	}
	line := steps.LineOf(s.forces[force])
	line.Formula, line.Stated = algebra.Div(algebra.Add(others...), divisor), true
	return v.Write(line)
}

// leverArms works out the arm of each inclined force in an equation of moments, from the place of its
// node and its slope.
func (s *solution) leverArms(v *steps.Values, e *equation) (items []steps.Item) {
	for _, a := range e.actions {
		pull, place := s.pull(a), s.position(a.node).minus(s.pivot(e.sum))
		if s.plan.idle[a.force] || v.Eval(pull.X)*v.Eval(pull.Y) == 0 {
			continue
		}
		sign := signOf(v.Eval(place.Cross(pull)))
		part := func(distance, share *algebra.Node, function lang.Math) *algebra.Node {
			own := signOf(v.Eval(share))
			return algebra.Mul(v.Let("", algebra.Mul(sign, own, distance), units.Length), v.Let(function+`\theta`, algebra.Mul(own, share), units.Dim{}))
		}
		arm := algebra.Add(part(place.X, pull.Y, `\sin`), part(algebra.Neg(place.Y), pull.X, `\cos`))
		items = append(items, steps.Equation{Math: v.Write(steps.Line{Symbol: "d", Formula: arm, Dim: units.Length}), Note: lang.M("statics.arm", s.forces[a.force].Symbol)})
	}
	return items
}

func (s *solution) explain(v *steps.Values, m move) []steps.Item {
	if m.kind == byInspection {
		return s.explainInspection(m)
	}
	items := s.setOut(v, m)
	for i, e := range m.equations {
		if e.isMoment() && s.Plane() && !s.Case.brief() {
			items = append(items, s.leverArms(v, e)...)
		}
		terms := s.terms(v, e, m.finds)
		line := steps.Equation{Math: s.balance(v, e, terms)}
		switch {
		case m.coupled && len(m.finds) <= s.axes:
			line.Math = s.balanceInNumbers(v, e, terms, m.finds)
		case m.coupled:
		case len(terms) == 1 && v.ValueOf(terms[0].factor) == 1 && !e.isMoment(): // the equation is its own solution
		default:
			line.Math += `\quad\Rightarrow\; ` + s.solvedFor(v, e, terms, m.finds[i])
			line.Note = s.sense(v, m.finds[i])
		}
		if s.Case.brief() || m.kind == byPair || m.kind == bySystem || s.atSupport(m) {
			line.Note = s.bodyName(e.body)
		}
		items = append(items, line)
	}
	if m.coupled {
		var results []lang.Math
		for _, f := range m.finds {
			result := steps.Equation{Math: ByRule(v, s.forces[f], ""), Note: s.sense(v, f)}
			if s.Case.brief() {
				results = append(results, result.Math)
			} else {
				items = append(items, steps.Equation{Math: `\Rightarrow\; ` + result.Math, Note: result.Note})
			}
		}
		if results != nil {
			results[0] = `\Rightarrow\; ` + results[0]
			items = append(items, steps.Row(results...))
		}
	}
	return items
}

func (s *solution) sense(v *steps.Values, force int) lang.Msg {
	if !s.Forces[force].IsBar() {
		return lang.Msg{}
	}
	return v.Sense(s.forces[force])
}

// explainCheck puts the results in equations that they were not found from.
func (s *solution) explainCheck(v *steps.Values, equations []*equation) (items []steps.Item) {
	for _, e := range equations {
		total, dim := totalOf(e, s.terms(v, e, nil)), units.Force
		if e.isMoment() {
			dim = units.Moment
		}
		if slices.ContainsFunc(s.terms(v, e, nil), func(t term) bool { return v.ValueOf(t.size) != 0 }) {
			items = append(items, steps.Equation{Math: v.Balance(s.sumSymbol(e.sum), total, dim)})
		}
	}
	return items
}
