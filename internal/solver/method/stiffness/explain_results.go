package stiffness

import (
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
	line := steps.LineOf(q)
	line.Formula = s.inPrintedNames(v, line.Formula)
	return v.Write(line)
}

func (s *solution) inPrintedNames(v *steps.Values, formula *node) *node {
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
	return v.Unfold(formula, unprinted...)
}

// explainNormalReaction takes the two rows of an inclined roller's node, and projects them on its normal.
func (s *solution) explainNormalReaction(v *steps.Values, j *joint, reaction *steps.Quantity) (items []steps.Item) {
	line := steps.LineOf(reaction)
	line.Formula = nil
	for _, d := range j.dofs[:alongZ] {
		symbol, row := steps.For(d.direction.Reaction().Of(j.id)).Symbol, s.unbalanced(d, s.loadAt(d))
		items = append(items, equation(v.Write(steps.Line{Symbol: symbol, Formula: s.inPrintedNames(v, row), Measure: quantity.Force})))
		line.Formula = add(line.Formula, mul(v.Let(symbol, row, units.Force), j.normal()[d.direction]))
	}
	return append(items, equation(v.Write(line)))
}

func (s *solution) explainAxialForce(v *steps.Values, e *element) (items []steps.Item) {
	if e.Type == model.Bar && !e.byEndForces() && v.Symbolic(e.axial) && !v.InSymbols() {
		items = append(items, equation(s.stiffnessLine(v, e))) // so far it has had no value
	}
	return append(items, steps.Equation{Math: s.lineOf(v, e.n), Note: v.Sense(e.n)})
}

// stiffnessLine gives the value of a bar's stiffness, which is worked out once for bars that are alike.
func (s *solution) stiffnessLine(v *steps.Values, e *element) lang.Math {
	for _, other := range s.members[:e.index] {
		asked := slices.Contains(s.asked, quantity.N.Of(other.ID)) || slices.Contains(s.asked, quantity.Sigma.Of(other.ID))
		if asked && other.Type == model.Bar && other.axial != nil && v.Show(other.axial) == v.Show(e.axial) {
			return notation.Chain(e.axial.Symbol, other.axial.Symbol, v.AmountOf(e.axial.Ref(), units.Stiffness))
		}
	}
	return v.Line(e.axial)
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
