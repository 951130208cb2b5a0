package frame

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// nodesOf returns the nodes of a set of pieces, with the ends of its elements.
func (f *Frame) nodesOf(pieces []bool) (nodes []int) {
	for n := range f.Model.Nodes {
		if pieces[n] || slices.ContainsFunc(f.ends[n], func(e End) bool { return pieces[f.piece(e.Element)] }) {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

// describe names a free body by its nodes.
func (s *State) describe(b *freeBody) lang.Msg {
	var ids []string
	for _, n := range s.nodesOf(b.pieces) {
		ids = append(ids, s.Model.Nodes[n].ID)
	}
	switch {
	case b.whole:
		return lang.M("frame.whole")
	case len(ids) == 1:
		return lang.M("frame.joint", ids[0])
	}
	return lang.M("frame.part", strings.Join(ids, "–"))
}

// tag names a free body before an equation, where no heading does.
func (s *State) tag(b *freeBody) lang.Math {
	var ids []lang.Math
	for _, n := range s.nodesOf(b.pieces) {
		ids = append(ids, s.NodeID(n))
	}
	return `[` + notation.Join(`\text{–}`, ids...) + `]\quad `
}

// nameOfSum writes the left side of an equation of equilibrium.
func (s *State) nameOfSum(e *equation) lang.Math {
	switch e.kind {
	case alongX:
		return `\sum F_x`
	case alongY:
		return `\sum F_y`
	case aboutNode:
		return notation.F(`\sum M_{/%s}`, s.NodeID(e.a))
	}
	return `\sum M_{/\Omega}`
}

// explainMove writes each equation with its terms, then the unknowns.
func (s *State) explainMove(v *steps.Values, m move, sums []*node, yields []*steps.Quantity) (items []steps.Item) {
	for _, q := range yields {
		if force := s.parts.links[slices.Index(s.found, q)].force; s.Mark == "" && force >= 0 && s.Forces[force].Role == Tension && s.Bends(s.Forces[force].Element) {
			items = append(items, steps.Say("frame.two_force", q.What.ID))
		}
	}
	for i, e := range m.equations {
		if e.kind == aboutMeet {
			centre := s.parts.centre(e)
			items = append(items, steps.Say("frame.meet", s.symbolOf(e.a), s.symbolOf(e.b), v.AmountOf(centre.X, units.Length), v.AmountOf(centre.Y, units.Length)))
		}
		line := steps.Equation{Math: notation.Chain(s.nameOfSum(e), Rule(v, Present(v, sums[i], yields...)), "0")}
		if !e.body.whole && (s.Title.Key != "" || len(s.drawn[m.finds[0]].bodies) > 1) {
			line.Math = s.tag(e.body) + line.Math
		}
		if len(m.finds) == 1 {
			// The equation is the rule, so the result needs only its numbers.
			solved := steps.LineOf(yields[0])
			solved.Rule = solved.Symbol
			if alone := Present(v, sums[i], yields...); Rule(v, alone) != solved.Symbol {
				line.Math += `\quad\Rightarrow\quad ` + v.Write(solved)
			}
			line.Note = Sense(v, yields[0])
		}
		items = append(items, line)
	}
	if len(m.finds) > 1 {
		items = append(items, Solved(v, yields...))
	}
	return items
}

// Solved writes the results of a system of equations.
func Solved(v *steps.Values, unknowns ...*steps.Quantity) steps.Item {
	results := make([]lang.Math, len(unknowns))
	for i, q := range unknowns {
		l := steps.LineOf(q)
		l.Rule, l.Formula = l.Symbol, q.Ref()
		results[i] = v.Write(l)
	}
	results[0] = `\Rightarrow\quad ` + results[0]
	return steps.Row(results...)
}

// addCheck ends on an equation of the whole structure that the plan has not used, and that tests
// the most reactions. It is printed once they are all known.
func (s *State) addCheck() {
	whole := s.parts.plan.bodies[0]
	candidates := slices.Clone(whole.sums)
	for n := range slices.Backward(s.Model.Nodes) {
		candidates = append(candidates, &equation{kind: aboutNode, a: n, body: whole, actions: whole.actions})
	}
	var check *equation
	var terms []*node
	var after []*steps.Quantity
	for _, e := range candidates {
		used := func(m move) bool {
			return slices.ContainsFunc(m.equations, func(o *equation) bool { return o.body == whole && o.kind == e.kind && o.a == e.a })
		}
		var tested []*steps.Quantity
		for _, act := range e.actions {
			if q := s.found[act.link]; q != nil && !q.Cells[0].IsZero() && e.kind != aboutMeet && !s.coefficient(e, act.link).IsZero() {
				tested = append(tested, q)
			}
		}
		if len(tested) > len(after) && len(s.balance(e)) > 1 && !slices.ContainsFunc(s.parts.plan.moves, used) {
			check, terms, after = e, s.balance(e), tested
		}
	}
	for _, q := range after { // it is not repeated where another method has found the reactions
		if opening := s.drawn[slices.Index(s.found, q)].opening; opening != nil {
			after = append(after, opening)
		}
	}
	if check != nil {
		s.Graph.Step(steps.Step{Title: lang.M("frame.check"), After: after, Explain: func(v *steps.Values) []steps.Item {
			dim := s.Dim(check.turns())
			return []steps.Item{steps.Equation{Math: notation.Chain(s.nameOfSum(check), Total(v, dim, terms...), v.Number(add(terms...), dim))}}
		}})
	}
}
