package stiffness

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// closing returns the step that ends the correction on one line, which tests the last of its results.
func (s *solution) closing() steps.Step {
	step := steps.Step{Title: lang.M("stiffness.check"), Closing: true, Optional: true}
	loaded := slices.ContainsFunc(s.members, func(e *element) bool { return s.showsLoadsOf(e) && !e.loads.Empty() })
	switch {
	case s.wantsReactions() && !s.ties.open && len(s.m.Supports) > 0:
		step.Explain = s.checkReactions
	case s.kr != nil && s.solves() && s.ties.solved == nil && !s.ties.open:
		step.Explain = s.checkNode
	case s.kr != nil && s.solves():
		step.Explain = s.checkRow
	case loaded:
		step.Explain = s.checkLoads
	case s.asked.Has(quantity.ElementMatrix, quantity.K):
		step.Explain = s.checkTranslation
	default:
		step.Title = lang.M("steps.remark")
		step.Explain = func(*steps.Values) []steps.Item {
			if !s.asked.Has(quantity.Kr) {
				return nil
			}
			return []steps.Item{steps.Say("stiffness.remark_symmetric")}
		}
	}
	return step
}

// showsLoadsOf reports whether the questions lead to the equivalent loads of a member.
func (s *solution) showsLoadsOf(e *element) bool {
	return e.equivalent.global != nil && (s.asked.Has(quantity.F, quantity.Fr) || slices.Contains(s.asked, e.equivalent.global.What))
}

// checkLoads adds up the equivalent loads of the last member that has any, along the axis on which they
// are largest. They must give the resultant of its loads, which owes nothing to the shape functions.
func (s *solution) checkLoads(v *steps.Values) (items []steps.Item) {
	for _, e := range s.members {
		if !s.showsLoadsOf(e) {
			continue
		}
		resultant, largest := e.loads.Resultant(), 0.0
		for _, axis := range s.m.Kind.Translations() {
			var ends []*node
			for i, row := range e.rows {
				if row.direction == axis {
					ends = append(ends, e.equivalent.global.At(i))
				}
			}
			global := slot{direction: axis}
			load := add(mul(resultant.Along, e.turn(slot{direction: alongX}, global)), mul(resultant.Across, e.turn(slot{direction: alongY}, global)))
			if size := math.Abs(v.Eval(load)); size > largest {
				sum := notation.Chain(sumOfForces(axis), cellSum(v, ends, units.Force), v.AmountOf(load, units.Force))
				items, largest = []steps.Item{steps.Say("stiffness.check_loads", e.ID, sum)}, size
			}
		}
	}
	return items
}

// checkTranslation moves every node by the same amount, which must take no force. It takes the row
// that has most terms, in the last matrix that is asked for.
func (s *solution) checkTranslation(v *steps.Values) (items []steps.Item) {
	var matrix *steps.Quantity
	var rows []*dof
	for _, e := range s.members {
		if slices.Contains(s.asked, e.ke.What) {
			matrix, rows = e.ke, nil
			for _, row := range e.rows {
				rows = append(rows, row.dof)
			}
		}
	}
	if s.asked.Has(quantity.K) {
		matrix, rows = s.k, s.dofs
	}
	most := 1
	for i, row := range rows {
		if row == nil || row.direction == aboutZ || matrix == s.k && row.spring != nil {
			continue
		}
		var terms []*node
		for j, column := range rows {
			if term := matrix.At(i*len(rows) + j); column != nil && column.direction == row.direction && v.ValueOf(term) != 0 {
				terms = append(terms, term)
			}
		}
		if len(terms) > most {
			sum := balanced(v, "", terms, units.Stiffness)
			items, most = []steps.Item{steps.Say("stiffness.check_translation", lang.Math(row.direction.Letter()), row.label, matrix.Symbol, sum)}, len(terms)
		}
	}
	return items
}

// checkNode adds up the load on a free node and what its members and its spring exert on it. Those
// come from the displacements member by member, so a slip in the assembly or in solving shows.
func (s *solution) checkNode(v *steps.Values) []steps.Item {
	var best []*node
	var at *dof
	for _, d := range s.dofs {
		if d.share != num(1) || s.joints[d.node].inclined() {
			continue
		}
		terms := []*node{neg(mul(d.spring, sub(d.motion(), d.foot)))}
		for _, e := range s.members {
			if i := slices.IndexFunc(e.rows, func(row slot) bool { return row.dof == d }); i >= 0 {
				terms = append(terms, e.forceOn(e.rows[i]))
			}
		}
		// A moment is taken only where no force will do.
		terms = significant(v, append(terms, d.nodal))
		if len(terms) > 1 && (at == nil || at.direction == aboutZ && d.direction != aboutZ || d.direction != aboutZ && len(terms) > len(best)) {
			best, at = terms, d
		}
	}
	switch {
	case at == nil:
		return s.checkRow(v)
	case at.direction == aboutZ:
		return []steps.Item{steps.Say("stiffness.check_node", s.joints[at.node].id, balanced(v, `\Sigma M`, best, units.Moment))}
	}
	return []steps.Item{steps.Say("stiffness.check_node", s.joints[at.node].id, balanced(v, sumOfForces(at.direction), best, units.Force))}
}

// forceOn returns what a member exerts on one of its nodes, in global axes.
func (e *element) forceOn(row slot) (force *node) {
	for i, at := range e.local {
		force = sub(force, mul(e.turn(at, row), e.elasticForce(i)))
	}
	if loads := e.equivalent.global; loads != nil {
		force = add(force, loads.At(slices.Index(e.rows, row)))
	}
	return force
}

func sumOfForces(along direction) lang.Math { return `\Sigma F_` + lang.Math(along.Letter()) }

// significant drops the terms that are zero, or only the round-off of the others.
func significant(v *steps.Values, terms []*node) []*node {
	size := 0.0
	for _, term := range terms {
		size += math.Abs(v.ValueOf(term))
	}
	return slices.DeleteFunc(terms, func(term *node) bool { return math.Abs(v.ValueOf(term)) <= 1e-9*size })
}

func cellSum(v *steps.Values, terms []*node, dim units.Dim) (sum lang.Math) {
	for _, term := range significant(v, slices.Clone(terms)) {
		sum = notation.Sum(sum, v.Cell(term, dim))
	}
	return sum
}

// balanced writes "symbol = terms = total", where the total is 0 only if the terms do cancel.
func balanced(v *steps.Values, symbol lang.Math, terms []*node, dim units.Dim) lang.Math {
	return notation.Chain(symbol, cellSum(v, terms, dim), v.Total(add(terms...), dim))
}

// checkReactions adds up the reactions and the loads, in the direction in which they are largest.
func (s *solution) checkReactions(v *steps.Values) []steps.Item {
	var along direction
	var terms []*node
	var others lang.List
	largest, loaded := 0.0, false
	for _, axis := range s.m.Kind.Translations() {
		var forces, loads []*node
		var unasked lang.List
		size := 0.0
		for _, d := range s.dofs {
			if d.direction != axis {
				continue
			}
			loads = append(loads, s.loadAt(d))
			if reaction := d.support(); v.ValueOf(reaction) != 0 {
				forces, size = append(forces, reaction), size+math.Abs(v.Eval(reaction))
				if s.asked != nil && !slices.Contains(s.asked, d.reaction.What) {
					unasked = append(unasked, notation.Chain(d.reaction.Symbol, v.Amount(reaction, quantity.Force)))
				}
			}
		}
		// A direction in which loads act comes first.
		if acts := math.Abs(v.Eval(add(loads...))) > 1e-9*size; size > 0 && (acts && !loaded || acts == loaded && size > largest) {
			along, terms, others, largest, loaded = axis, append(forces, add(loads...)), unasked, size, acts
		}
	}
	if terms == nil {
		return nil
	}
	balance := balanced(v, sumOfForces(along), terms, units.Force)
	if others != nil {
		return []steps.Item{steps.Say("stiffness.check_with", others, balance)}
	}
	return []steps.Item{steps.Say("stiffness.check_balance", balance)}
}

// checkRow puts the displacements back in the row of the reduced system that has the largest force.
func (s *solution) checkRow(v *steps.Values) []steps.Item {
	n, row, loads := len(s.unknowns), 0, v.Of(s.fr)
	for i := range n {
		if math.Abs(loads[i]) > math.Abs(loads[row]) {
			row = i
		}
	}
	var terms []*node
	for j, u := range s.unknowns {
		terms = append(terms, mul(v.Let("", s.kr.At(row*n+j), s.kr.Dim(row*n+j)), v.Graph.Find(u.name).Ref()))
	}
	dim := s.fr.Dim(row)
	return []steps.Item{steps.Say("stiffness.check_row", s.kr.Labels[row], notation.Chain(v.PutIn(add(terms...), dim), v.AmountOf(add(terms...), dim)))}
}
