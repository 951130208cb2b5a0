package stiffness

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// addCounts counts the degrees of freedom and the redundancies. Each count is printed only if it is asked for.
func (s *solution) addCounts() {
	var nodesWith [4]int
	for _, j := range s.joints {
		count := 0
		for _, d := range j.dofs {
			if d != nil {
				count++
			}
		}
		nodesWith[count]++
	}
	var terms []lang.Math
	for count := 3; count > 0; count-- {
		if nodesWith[count] > 0 {
			terms = append(terms, notation.F(`%d\times %d`, nodesWith[count], count))
		}
	}
	ndof := s.g.Add(steps.For(quantity.Freedoms.Whole()).Is(num(len(s.dofs))))
	s.step("dofs", 0.5, list(ndof), func(v *steps.Values) []steps.Item {
		wording := "stiffness.dofs_" + string(s.m.Kind)
		items := []steps.Item{steps.Say(wording)}
		if s.m.Kind == model.Frame && nodesWith[2] > 0 || s.m.Kind == model.Beam && nodesWith[1] > 0 {
			items = append(items, steps.Say("stiffness.dofs_no_rotation"))
		}
		return append(items, equation(notation.Chain(ndof.Symbol, notation.Join(" + ", terms...), v.Show(ndof))))
	})
	held := len(s.dofs) - len(s.unknowns)
	// Under this name, marking counts the student's own boundary conditions in its place.
	imposed := s.g.Add(steps.Quantity{Name: quantity.Restraints.Name + ".count", Measure: quantity.Count, Hidden: true}.Is(num(held)))
	nfree := s.g.Add(steps.For(quantity.FreeFreedoms.Whole()).Is(sub(ndof.Ref(), imposed.Ref())))
	s.step("dofs", 0.5, list(nfree), func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Equation{Math: v.Line(nfree), Note: lang.M("stiffness.dofs_held", held)}}
	})

	forces, reactions := 0, held-len(s.ties.solved)
	for _, e := range s.members {
		forces += e.independentForces(s.m.Kind)
	}
	for _, d := range s.dofs {
		if d.spring != nil {
			reactions++
		}
	}
	degree := s.g.Add(steps.For(quantity.Degree.Whole()).Is(sub(num(forces+reactions), ndof.Ref())))
	s.step("degree", 1, list(degree), func(v *steps.Values) []steps.Item {
		verdict := "stiffness.indeterminate"
		if v.Value(degree) == 0 {
			verdict = "stiffness.determinate"
		}
		return []steps.Item{
			steps.Say("stiffness.degree_counts", forces, reactions, len(s.dofs)),
			steps.Equation{
				Math: notation.Chain(degree.Symbol, notation.F("%d + %d - %d", forces, reactions, len(s.dofs)), v.Show(degree)),
				Note: lang.M(verdict),
			},
		}
	})
}

func (e *element) independentForces(kind model.Kind) int {
	if e.Type != model.Bending {
		return len(e.Nodes) - 1
	}
	count := 2
	if kind == model.Frame {
		count++
	}
	for _, hinged := range e.Hinges {
		if hinged {
			count--
		}
	}
	return count
}

// addBoundaryConditions adds the step that says what the supports hold, and turns the axes of each
// inclined one.
func (s *solution) addBoundaryConditions() {
	s.boundary = s.hidden("boundary", "", quantity.Other, num(0))
	yields, weight := append(list(s.boundary), s.ties.shares...), 1+float64(len(s.ties.solved))/4
	for _, j := range s.joints {
		yields = append(yields, j.slope...)
		weight += float64(len(j.slope)) / 2
	}
	s.step("reduced", weight, yields, s.explainBoundary)
}
