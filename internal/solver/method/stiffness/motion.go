package stiffness

import (
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// unknownsName is that of the vector Ur in a graph.
const unknownsName = "Ur"

// Shares returns how far a node's displacement goes for a unit of each unknown, in the order of the rows
// of Kr. The graph must be this method's.
func Shares(g *steps.Graph, displacement quantity.Name) (shares []*algebra.Node) {
	unknowns := g.Get(unknownsName)
	if unknowns == nil {
		return nil
	}
	// with returns the displacement when one unknown is 1 and the others are 0.
	var with func(formula *node, unit int) *node
	with = func(formula *node, unit int) *node {
		return formula.Replace(func(name string) *node {
			for i, unknown := range unknowns.Refs() {
				if unknown.Name == name {
					return steps.Indicator(i == unit)
				}
			}
			if q := g.Get(name); q != nil && q.What.Moves() {
				return with(q.Cells[0], unit)
			}
			return nil
		})
	}
	for i := range unknowns.Rows {
		formula := g.Find(displacement).Cells[0]
		shares = append(shares, sub(with(formula, i), with(formula, -1)))
	}
	return shares
}

// Deformed returns the displacements along the members of a stable model.
func Deformed(m *model.Model) (sketch.Deformed, error) {
	s := &solution{g: steps.New(m, Method), m: m}
	s.g.Numeric = true
	if err := s.build(); err != nil {
		return sketch.Deformed{}, err
	}
	return s.deformed(s.g.Evaluate(m)), nil
}
