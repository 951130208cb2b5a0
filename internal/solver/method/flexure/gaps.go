package flexure

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Unknown writes a redundant, counted from 0.
func (s *Solver) Unknown(j int) lang.Math {
	return steps.For(quantity.RedundantForce.Numbered(j + 1)).Symbol
}

// Meaning writes the force that a redundant stands for.
func (s *Solver) Meaning(j int) lang.Math {
	if name := s.chosen[s.Redundants[j]]; name.Kind == quantity.MAt {
		return steps.For(name).Symbol
	}
	return s.Symbol(s.Redundants[j])
}

// Dim returns that of a redundant, counted from 0.
func (s *Solver) Dim(j int) units.Dim {
	if s.Forces[s.Redundants[j]].Turns() {
		return units.Moment
	}
	return units.Force
}

// redundantNames returns them as the second solver knows them, which must check X and δ if they are to be
// asked for. It is nil if one is only a part of a reaction. Where some are idle, the others may rest on
// them, so they are named only for a question that wants them.
func (s *Solver) redundantNames() (names []string) {
	if s.Idle != nil && !s.Asked.Has(quantity.RedundantForce, quantity.Gap) {
		return nil
	}
	for _, force := range s.Redundants {
		name, named := s.Name(force)
		if f := s.Forces[force]; f.Role == frame.Moment {
			name = quantity.MAlong.Of(s.Model.Elements[f.Element].ID).WithPart(f.Side + 1)
		} else if !named {
			return nil
		}
		names = append(names, name.String())
	}
	return names
}

// closeGaps is the force method. It returns the real state.
func (s *Solver) closeGaps() *frame.State {
	s.Graph.Redundants = s.redundantNames()
	var base *frame.State
	choice := s.Opening(lang.M("energy.redundants"), 1, s.explainChoice, s.Graph.Find(quantity.Degree.Whole()), s.IdleNote())
	symbols := [2]lang.Math{"M_{0}", "N_{0}"}
	title := lang.M("energy.base")
	openings := []*steps.Quantity{s.Opening(title, 0.5, func(v *steps.Values) []steps.Item {
		if len(s.Loads()) == 0 {
			return []steps.Item{steps.Say("flexure.unloaded")}
		}
		return append([]steps.Item{steps.Figure{Sketch: base.Draw(v, nil)}}, base.MomentDiagram(v, symbols[bending])...)
	}, choice)}
	base = s.Solve(s.Released, frame.Case{Loaded: true, Mark: "^{0}", Title: title, After: slices.Clone(openings)})
	columns := []column{{base, symbols}}
	for j, force := range s.Redundants {
		c := column{symbols: [2]lang.Math{notation.F("m_{%d}", j+1), notation.F("n_{%d}", j+1)}}
		title := lang.M("energy.state", s.Unknown(j))
		opening := s.Opening(title, 0.5, func(v *steps.Values) []steps.Item {
			return append([]steps.Item{steps.Figure{Sketch: c.Draw(v, map[int]lang.Math{force: s.Unknown(j) + " = 1"})}}, c.MomentDiagram(v, c.symbols[bending])...)
		}, choice)
		c.State = s.Solve(s.Released, frame.Case{
			Given: map[int]*node{force: s.One()}, Per: s.Dim(j), Mark: notation.F("^{(%d)}", j+1), Title: title, After: []*steps.Quantity{opening},
		})
		columns, openings = append(columns, c), append(openings, opening)
	}
	var states []*frame.State
	for _, c := range columns {
		states = append(states, c.State)
		c.FindLaws()
	}
	return s.Superpose(lang.M("energy.final"), base, states[1:], s.solveRedundants(s.addGaps(s.newLedger(columns...), openings)))
}

func (s *Solver) explainChoice(*steps.Values) []steps.Item {
	var choices lang.List
	for j := range s.Redundants {
		choices = append(choices, notation.Chain(s.Unknown(j), s.Meaning(j)))
	}
	if len(choices) == 1 {
		return []steps.Item{steps.Say("energy.choose_one", choices)}
	}
	return []steps.Item{steps.Say("energy.choose", choices)}
}

// addGaps adds the gap that the loads open at each redundant, δⱼ₀, and that which each unit redundant
// opens, δⱼₖ. Row j of the result holds them in that order.
func (s *Solver) addGaps(l *ledger, after []*steps.Quantity) [][]*steps.Quantity {
	gaps := make([][]*steps.Quantity, len(s.Redundants))
	for j := range gaps {
		gaps[j] = make([]*steps.Quantity, len(gaps)+1)
	}
	var yields []*steps.Quantity
	var sums []sum
	for k := range len(gaps) + 1 {
		for j := max(k-1, 0); j < len(gaps); j++ {
			var total sum
			if k == 0 {
				total = l.work(pair{0, j + 1})
			} else {
				total = l.elasticWork(pair{k, j + 1})
			}
			gaps[j][k] = s.Graph.Add(s.gap(j, k).Is(total.total(), total.slips()...))
			if k > 0 {
				gaps[k-1][j+1] = gaps[j][k]
			}
			yields, sums = append(yields, gaps[j][k]), append(sums, total)
		}
	}
	s.Step(lang.M("flexure.coefficients"), 1+float64(len(yields)), yields, func(v *steps.Values) []steps.Item {
		items := l.tables(v)
		for i, q := range yields {
			items = append(append(items, sums[i].remarks(v)...), steps.Equation{Math: line(v, q, sums[i].rule(v))})
		}
		return items
	}, after...)
	return gaps
}

// gap returns δ at a redundant, counted from 0, with no formula yet. Its cause is 0 for the loads,
// or else the number of a unit redundant. Of δⱼₖ and δₖⱼ, the one with rising numbers is named.
func (s *Solver) gap(j, cause int) steps.Quantity {
	at, loading := j+1, lang.M("energy.under_loads")
	dim := units.Moment.Div(s.Dim(j))
	if cause > 0 {
		at, cause, loading, dim = cause, at, lang.M("energy.per_unit", s.Meaning(j)), dim.Div(s.Dim(cause-1))
	}
	var released lang.List
	for k := range s.Redundants {
		released = append(released, s.Meaning(k))
	}
	q := steps.For(quantity.Gap.Numbered(at, cause))
	q.Symbol = quantity.Gap.SymbolWith(notation.F("%d%d", at, cause))
	q.Title = lang.M(quantity.Gap.Title, s.Meaning(at-1), lang.M("energy.with_released", loading, released))
	q.Measure, q.Dims = quantity.Other, []units.Dim{dim}
	if cause == 0 {
		q.Measure = quantity.MeasureOf(dim, quantity.Displacement, quantity.Rotation)
	}
	q.Hidden = s.Graph.Redundants == nil
	return q
}

// solveRedundants closes the gaps.
func (s *Solver) solveRedundants(gaps [][]*steps.Quantity) []*steps.Quantity {
	var matrix, right []*node
	var dims []units.Dim
	for j, row := range gaps {
		right, dims = append(right, neg(row[0].Ref())), append(dims, s.Dim(j))
		for _, q := range row[1:] {
			matrix = append(matrix, q.Ref())
		}
	}
	formulas := []*node{div(right[0], matrix[0])}
	if len(gaps) > 1 {
		formulas = s.System(dims, matrix, right)
	}
	unknowns := make([]*steps.Quantity, len(gaps))
	for j, formula := range formulas {
		q := steps.For(quantity.RedundantForce.Numbered(j + 1))
		q.Title, q.Measure = lang.M(q.What.Title, s.Meaning(j)), quantity.MeasureOf(dims[j], quantity.Force, quantity.Moment)
		q.Hidden = s.Graph.Redundants == nil
		unknowns[j] = s.Graph.Add(q.Is(formula, steps.Slipped("redundant-sign", neg(formula))))
	}
	s.Step(lang.M("energy.compatibility"), 1+float64(len(unknowns)), unknowns, func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("flexure.compatible")}
		for j, row := range gaps {
			terms := []*algebra.Node{row[0].Ref()}
			for k, x := range unknowns {
				terms = append(terms, mul(row[k+1].Ref(), x.Ref()))
			}
			equation := v.Formula(add(terms...)) + " = 0"
			if len(unknowns) == 1 {
				l := steps.LineOf(unknowns[0])
				if !v.Known(row[1]) { // the numbers would be a fraction of fractions
					l.Rule, l.Formula = v.Formula(l.Formula), unknowns[0].Ref()
				}
				return append(items, steps.Equation{Math: equation + `\quad\Rightarrow\quad ` + v.Write(l)})
			}
			items = append(items, steps.Equation{Math: notation.Chain(v.Formula(add(terms...)), v.PutIn(add(terms...), units.Moment.Div(dims[j]), unknowns...), "0")})
		}
		return append(items, frame.Solved(v, unknowns...))
	})
	return unknowns
}
