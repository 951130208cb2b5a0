package stiffness

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// lineOf writes the calculation of a force in the names that the correction has printed: the terms of
// [K] and {F} where those were shown, and otherwise what the elements bring to them.
func (s *solution) lineOf(v *steps.Values, q *steps.Quantity) lang.Math {
	var unprinted []*steps.Quantity
	if !s.asked.Has(quantity.F) {
		unprinted = append(unprinted, s.f)
	}
	if !s.showsK() || s.m.Kind == model.Axial {
		unprinted = append(unprinted, s.k)
	}
	for _, e := range s.members {
		if s.m.Kind == model.Axial && e.axial != nil {
			unprinted = append(unprinted, e.ke)
		}
		if e.Type == model.Spring {
			unprinted = append(unprinted, e.axial)
		}
	}
	line := steps.LineOf(q)
	line.Formula = v.Unfold(line.Formula, unprinted...)
	return v.Write(line)
}

func (s *solution) explainAxialForce(v *steps.Values, e *element) (items []steps.Item) {
	if e.Type == model.Bar && !e.byEndForces() && v.Symbolic(e.axial) && !v.InSymbols() {
		items = append(items, equation(v.Line(e.axial))) // so far it has had no value
	}
	return append(items, steps.Equation{Math: s.lineOf(v, e.n), Note: v.Sense(e.n)})
}

// explainEndForces writes {f} = [k']{u'} − {feq}, with the displacements of the ends in the member's axes.
func (s *solution) explainEndForces(v *steps.Values, e *element) []steps.Item {
	motions := steps.Grid{Dim: func(i int) units.Dim { return motionDim(e.local[i].direction) }}
	elastic, loads := steps.Grid{Dim: e.fe.Dim}, steps.Grid{Dim: e.fe.Dim}
	for i, at := range e.local {
		motions.Cells = append(motions.Cells, e.localMotion(at))
		elastic.Cells, loads.Cells = append(elastic.Cells, e.elasticForce(i)), append(loads.Cells, neg(e.localLoad(at)))
	}
	matrix := e.ke.Symbol
	if s.inclines() || e.cos != num(1) {
		matrix = notation.F("[k'_{%s}]", notation.ID(e.ID))
	}
	rule, numbers := matrix+`\times `+v.Grid(motions), lang.Math("")
	if e.equivalent.local != nil {
		rule, numbers = rule+" - "+e.equivalent.local.Symbol, notation.Sum(v.Grid(elastic), v.Grid(loads))
	}
	return []steps.Item{matrixEquation(v, e.fe, rule, numbers)}
}

// explainCheck ends the correction on one line, which tests the last of its results.
func (s *solution) explainCheck(v *steps.Values) []steps.Item {
	switch {
	case s.wantsReactions() && !s.ties.open && len(s.m.Supports) > 0:
		return s.checkReactions(v)
	case s.kr != nil && s.solves():
		return s.checkRow(v)
	}
	for _, e := range s.members {
		if load := e.loads.Resultant().Across; v.Eval(load) != 0 && s.asked.Has(quantity.EquivalentLoads, quantity.F, quantity.Fr) &&
			(!s.asked.Has(quantity.EquivalentLoads) || slices.Contains(s.asked, e.equivalent.global.What)) {
			ends := add(e.localLoad(slot{end: 0, direction: alongY}), e.localLoad(slot{end: 1, direction: alongY}))
			return []steps.Item{steps.Say("stiffness.check_loads", e.ID, notation.Chain(v.PutIn(ends, units.Force), v.AmountOf(load, units.Force)))}
		}
	}
	if s.asked.Has(quantity.ElementMatrix, quantity.K, quantity.Kr) {
		return []steps.Item{steps.Say("stiffness.check_symmetric")}
	}
	return nil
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
	var written []lang.Math
	for _, term := range terms {
		if math.Abs(v.Eval(term)) > 1e-9*largest {
			written = append(written, v.Cell(term, units.Force))
		}
	}
	total := lang.Math("0")
	if left := add(terms...); math.Abs(v.Eval(left)) > 1e-7*largest {
		total = v.Number(left, units.Force)
	}
	balance := notation.Chain(`\Sigma F_`+lang.Math(along.Letter()), notation.Sum(written...), total)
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
