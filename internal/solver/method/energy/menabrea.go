package energy

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// menabrea finds the forces of an indeterminate truss.
func (s *solver) menabrea() {
	s.released = []*steps.Quantity{s.Opening(lang.M("energy.redundants"), 1, s.explainRedundants)}
	var base []*steps.Quantity
	base = s.Solve(statics.Case{
		Loads: s.Loads, Released: s.releases(-1), State: quantity.UnderLoads.Numbered(0), Mark: "^{0}", Under: s.withReleased(lang.M("energy.under_loads")),
		Title: lang.M("energy.base"), After: s.released,
		Intro: func(v *steps.Values) []steps.Item {
			drawn := s.releasedSketch(v, base, nil)
			drawn.KeepLoads = true
			return []steps.Item{steps.Say("energy.base_intro"), steps.Figure{Sketch: drawn}}
		},
	})
	states := make([][]*steps.Quantity, len(s.redundants))
	for j, f := range s.redundants {
		states[j] = s.Solve(statics.Case{
			Released: s.releases(j), State: quantity.UnderRedundant.Numbered(j + 1), Mark: s.mark(j),
			Under: s.withReleased(lang.M("energy.under_redundant", s.symbol(j))), Title: lang.M("energy.state", s.unknown(j)), After: s.released,
			Intro: func(v *steps.Values) []steps.Item {
				drawn := s.releasedSketch(v, states[j], s.Arrows(v, f, "1"))
				return []steps.Item{steps.Say("energy.state_intro", states[j][f].Symbol, s.unknown(j)), steps.Figure{Sketch: drawn}}
			},
		})
	}
	s.superpose(base, states, s.solveRedundants(s.addCoefficients(base, states)))
	s.firstState = states[0]
}

// checkClosure sums the work of the first unit redundant through the final extensions, which must
// leave no gap. It goes by the final forces, so it finds a slip in the sums δ as well as in solving.
func (s *solver) checkClosure(v *steps.Values) []steps.Item {
	const mostTerms = 7
	rule, dim := notation.F(`S%s_i\,\Delta L_i`, s.mark(0)), units.Length
	if s.shared != nil {
		rule, dim = s.term(notation.F(`N_i S%s_i`, s.mark(0))), units.Moment
	}
	var terms []*algebra.Node
	var bySign [2]*algebra.Node
	for i, m := range s.Members {
		if !m.Deforms() {
			continue
		}
		term := algebra.Mul(s.firstState[i].Ref(), s.extensions[i].Ref())
		if s.shared != nil {
			term = algebra.Mul(s.firstState[i].Ref(), s.forces[i].Ref(), m.Length.Ref())
		}
		if x := v.ValueOf(term); x > 0 {
			terms, bySign[0] = append(terms, term), algebra.Add(bySign[0], term)
		} else if x < 0 {
			terms, bySign[1] = append(terms, term), algebra.Add(bySign[1], term)
		}
	}
	if len(terms) > mostTerms {
		terms = bySign[:]
	}
	var sum lang.Math
	for _, term := range terms {
		written := v.Cell(term, dim)
		if v.KnownFormula(term) && v.WantsNumbers() { // which are shorter than closed forms
			written = notation.Number(v.ValueOf(term) / v.Working(dim).Size())
		}
		sum = notation.Sum(sum, written)
	}
	if len(terms) < 2 {
		return nil
	}
	return []steps.Item{steps.Say("energy.closed", notation.Chain(`\Sigma\,`+rule, sum, v.Total(algebra.Add(terms...), dim)))}
}

func (s *solver) explainRedundants(*steps.Values) []steps.Item {
	var choices lang.List
	sum := lang.Math(`N_i = S^{0}_i`)
	for j := range s.redundants {
		choices = append(choices, notation.Chain(s.unknown(j), s.symbol(j)))
		sum += notation.F(` + %s\,S%s_i`, s.unknown(j), s.mark(j))
	}
	key := "energy.choose_one"
	if len(choices) > 1 {
		key = "energy.choose"
	}
	return []steps.Item{steps.Say(key, choices), steps.Equation{Math: sum}}
}

// addCoefficients adds the gap that the loads open at each redundant, delta.j.0, and that
// which each unit redundant opens, delta.j.k. Row j of the result holds them in that order.
func (s *solver) addCoefficients(base []*steps.Quantity, states [][]*steps.Quantity) [][]*steps.Quantity {
	extensions := s.addExtensions(base, true)
	deltas := make([][]*steps.Quantity, len(states))
	for j, state := range states {
		deltas[j] = make([]*steps.Quantity, len(states)+1)
		sums, terms := []products{s.work(state, base, extensions)}, []lang.Math{s.term(notation.F(`S^{0}_i S%s_i`, s.mark(j)))}
		if !s.elastic {
			terms[0] = notation.F(`S%s_i\,\Delta L^{0}_i`, s.mark(j))
		}
		q := s.gap(j+1, 0, lang.M("energy.under_loads"))
		deltas[j][0] = s.Graph.Add(q.Is(sums[0].value))
		yields := []*steps.Quantity{deltas[j][0]}
		for k := range j + 1 {
			p := s.work(state, states[k], nil)
			factors := notation.F(`S%s_i S%s_i`, s.mark(k), s.mark(j))
			q := s.gap(k+1, j+1, lang.M("energy.per_unit", s.symbol(j))).Is(p.value)
			if own := s.Members[s.redundants[j]].Flexibility; k == j {
				factors = notation.F(`\left(S%s_i\right)^{2}`, s.mark(j))
				if own != nil {
					q.Slips = []steps.Slip{steps.Slipped("cut-bar", algebra.Sub(p.value, own.Ref()))}
				}
			}
			deltas[j][k+1] = s.Graph.Add(q)
			deltas[k][j+1] = deltas[j][k+1]
			sums, terms, yields = append(sums, p), append(terms, s.term(factors)), append(yields, deltas[j][k+1])
		}
		s.Graph.Step(steps.Step{Title: lang.M("energy.coefficients"), Yields: yields, Weight: 2 * s.rows(), Explain: func(v *steps.Values) (items []steps.Item) {
			if j == 0 {
				items = append([]steps.Item{s.theorem()}, s.legend()...)
			}
			columns := []column{s.flexibilities(v), s.loaded(v, `S^{0}_i`, base)}
			if !s.elastic {
				columns = append(columns, quantities(v, `\Delta L^{0}_i`, extensions))
			}
			columns = append(columns, quantities(v, notation.F("S%s_i", s.mark(j)), state))
			for k, p := range sums {
				columns = append(columns, p.column(v, terms[k]))
			}
			items = append(items, s.table(columns...))
			for k, q := range yields {
				items = append(items, steps.Equation{Math: summed(v, q, s.total(v, terms[k]))})
			}
			return items
		}})
	}
	return deltas
}

// gap returns δ at a redundant, counted from 1, with no formula yet. Its cause is 0 for the loads,
// or else a unit redundant, which makes it a flexibility.
func (s *solver) gap(at, cause int, loading lang.Msg) steps.Quantity {
	q := steps.For(quantity.Gap.Numbered(at, cause))
	q.Symbol = quantity.Gap.SymbolWith(notation.F("%d%d", at, cause))
	q.Title = lang.M(quantity.Gap.Title, s.symbol(at-1), s.withReleased(loading))
	if cause > 0 {
		q.Measure, q.Dims = quantity.Other, []units.Dim{units.Stiffness.Pow(-1)}
	}
	return q
}

func (s *solver) theorem() steps.Item {
	if s.imposed() {
		return steps.Say("energy.theorem_imposed")
	}
	return steps.Say("energy.theorem")
}

// solveRedundants closes the gaps.
func (s *solver) solveRedundants(deltas [][]*steps.Quantity) []*steps.Quantity {
	var matrix, right []*algebra.Node
	for _, row := range deltas {
		right = append(right, algebra.Neg(row[0].Ref()))
		for _, q := range row[1:] {
			matrix = append(matrix, q.Ref())
		}
	}
	formulas := []*algebra.Node{algebra.Div(right[0], matrix[0])}
	if len(deltas) > 1 {
		formulas = s.Graph.Solve(s.Hidden(quantity.Force), matrix, right).Refs()
	}
	unknowns := make([]*steps.Quantity, len(deltas))
	for j, formula := range formulas {
		q := steps.For(quantity.RedundantForce.Numbered(j + 1))
		q.Symbol, q.Title = s.unknown(j), lang.M(q.What.Title, s.Named(s.redundants[j]).Title)
		unknowns[j] = s.Graph.Add(q.Is(formula, steps.Slipped("redundant-sign", algebra.Neg(formula))))
	}
	// gap is what is left open at a redundant.
	gap := func(j int) *algebra.Node {
		terms := []*algebra.Node{deltas[j][0].Ref()}
		for k, x := range unknowns {
			terms = append(terms, algebra.Mul(deltas[j][k+1].Ref(), x.Ref()))
		}
		return algebra.Add(terms...)
	}
	energy := lang.Math("U")
	if s.imposed() {
		energy = "U^{*}"
	}
	s.Graph.Step(steps.Step{Title: lang.M("energy.compatibility"), Yields: unknowns, Weight: 1 + float64(len(unknowns)), Explain: func(v *steps.Values) (items []steps.Item) {
		var equations []lang.Math
		for j := range deltas {
			equations = append(equations, notation.Chain(notation.F(`\frac{\partial %s}{\partial %s}`, energy, s.unknown(j)), v.Formula(gap(j))))
		}
		if len(unknowns) == 1 {
			return []steps.Item{steps.Equation{Math: equations[0] + ` = 0 \quad\Rightarrow\quad ` + v.Line(unknowns[0])}}
		}
		var results []lang.Math
		for j, x := range unknowns {
			items = append(items, steps.Equation{Math: notation.Chain(equations[j], v.PutIn(gap(j), units.Length, unknowns...)) + " = 0"})
			results = append(results, v.Result(x))
		}
		results[0] = `\Rightarrow\quad ` + results[0]
		return append(items, steps.Row(results...))
	}})
	return unknowns
}

// superpose adds the final forces.
func (s *solver) superpose(base []*steps.Quantity, states [][]*steps.Quantity, unknowns []*steps.Quantity) {
	combine := func(f int, amount func(j int) *steps.Quantity) *algebra.Node {
		terms := []*algebra.Node{base[f].Ref()}
		for j, state := range states {
			terms = append(terms, algebra.Mul(amount(j).Ref(), state[f].Ref()))
		}
		return algebra.Add(terms...)
	}
	for f := range s.Forces {
		formula := combine(f, func(j int) *steps.Quantity { return unknowns[j] })
		if j := slices.Index(s.redundants, f); j >= 0 {
			formula = unknowns[j].Ref()
		}
		s.forces = append(s.forces, s.Graph.Add(s.Named(f).Is(formula, steps.Slipped("released", base[f].Ref()))))
	}
	for f, q := range s.forces {
		q.Also = s.Routes(f, s.forces)
		if j := slices.Index(s.redundants, f); j >= 0 {
			unknowns[j].Also = [][]*algebra.Node{{q.Ref()}}
		} else {
			q.Also = append(q.Also, []*algebra.Node{combine(f, func(j int) *steps.Quantity { return s.forces[s.redundants[j]] })})
		}
	}
	s.addFinalSteps(base, states)
}

// addFinalSteps shows the forces of the bars in a table, or line by line if only a few are
// wanted, and then the reactions.
func (s *solver) addFinalSteps(base []*steps.Quantity, states [][]*steps.Quantity) {
	const few = 4
	title, tabled := lang.M("energy.final"), len(s.Model.Elements)
	wanted := slices.DeleteFunc(s.Wanted(), func(f int) bool { return !s.Forces[f].IsBar() })
	if !s.all && len(wanted) <= few && !slices.ContainsFunc(s.Asked, needsEveryForce) {
		tabled = 0
	} else {
		s.Graph.Step(steps.Step{Title: title, Yields: s.forces[:tabled], Weight: s.rows(), Explain: func(v *steps.Values) []steps.Item {
			columns := []column{quantities(v, `S^{0}_i`, base)}
			for j, state := range states {
				columns = append(columns, quantities(v, notation.F("S%s_i", s.mark(j)), state))
			}
			columns = append(columns, quantities(v, "N_i", s.forces))
			return []steps.Item{steps.Say("energy.superpose"), s.tableOf(func(f int) bool { return s.Forces[f].IsBar() }, columns...)}
		}})
	}
	for f := tabled; f < len(s.forces); f++ {
		s.Graph.Step(steps.Step{Title: title, Yields: s.forces[f : f+1], Weight: 0.5, Explain: func(v *steps.Values) []steps.Item {
			line := steps.Equation{Math: v.Line(s.forces[f])}
			if s.Forces[f].IsBar() {
				line.Note = v.Sense(s.forces[f])
			}
			return []steps.Item{line}
		}})
	}
}

// needsEveryForce reports whether a quantity is a sum over all the members.
func needsEveryForce(name quantity.Name) bool {
	return name.Kind == quantity.U || name.Role == quantity.Translation
}
