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
func (s *State) explainMove(v *steps.Values, m move, sums []*node, yields []*steps.Quantity, tagged bool) (items []steps.Item) {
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
		if !e.body.whole && tagged {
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
			if force := s.parts.links[m.finds[0]].force; force >= 0 && s.Forces[force].Role == Moment {
				line.Note = lang.M("frame.end_moment", solved.Symbol, s.Model.Elements[s.Forces[force].Element].ID, s.Model.Nodes[s.Forces[force].Node].ID)
			}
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
