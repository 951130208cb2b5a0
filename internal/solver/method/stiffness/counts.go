package stiffness

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// addCounts counts the degrees of freedom and the redundancies. The step for those that are
// free waits for addBoundaryConditions, unless it is asked for.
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
	s.nfree = s.g.Add(steps.For(quantity.FreeFreedoms.Whole()).Is(sub(ndof.Ref(), num(held))))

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

// addBoundaryConditions lists what the supports hold, and turns the axes of each inclined one.
func (s *solution) addBoundaryConditions() {
	var zeros, settled, free []lang.Math
	for _, d := range s.dofs {
		if d.held() && d.imposed.IsZero() {
			zeros = append(zeros, d.label)
		} else if d.held() {
			settled = append(settled, notation.Chain(d.label, notation.Formula(d.imposed)))
		}
	}
	if zeros != nil {
		settled = append([]lang.Math{notation.Join(" = ", append(zeros, "0")...)}, settled...)
	}
	for _, u := range s.unknowns {
		free = append(free, steps.For(u.name).Symbol)
	}
	yields, weight := append(list(s.nfree), s.ties.shares...), 1+float64(len(s.ties.solved))/4
	for _, j := range s.joints {
		yields = append(yields, j.slope...)
		weight += float64(len(j.slope)) / 2
	}
	s.step("boundary", weight, yields, func(v *steps.Values) (items []steps.Item) {
		if settled != nil {
			items = append(items, steps.Say("stiffness.held"), equation(notation.Join(`,\qquad `, settled...)))
		}
		for i := range s.joints {
			if j := &s.joints[i]; j.inclined() {
				items = append(items, j.explainSlope(v)...)
			}
		}
		items = append(items, s.explainTies(v)...)
		if free == nil {
			return append(items, steps.Say("stiffness.none_free"))
		}
		count := notation.Chain(s.nfree.Symbol, v.Substituted(s.nfree.Cells[0]), v.Show(s.nfree))
		return append(items, steps.Say("stiffness.free", count, lang.ListOf(free)))
	})
}

func (j *joint) explainSlope(v *steps.Values) []steps.Item {
	along, across := notation.Sub("u'", j.id), notation.Sub("v'", j.id)
	cos, sin := v.Show(j.slope[0]), v.Show(j.slope[1])
	minusSin := v.Substituted(neg(j.sin))
	normal := j.normal()
	settled := add(mul(normal[alongX], j.support.Ux), mul(normal[alongY], j.support.Uy))
	angle := notation.Angle(j.support.Angle)
	rotation := notation.Matrix([]lang.Math{j.slope[0].Symbol, "-" + j.slope[1].Symbol, j.slope[1].Symbol, j.slope[0].Symbol}, 2)
	return []steps.Item{
		steps.Say("stiffness.slope", j.id, notation.Chain(notation.Sub(`\alpha`, j.id), angle), along, across, v.Substituted(settled)),
		equation(notation.Chain(
			notation.Vector(j.dofs[alongX].label, j.dofs[alongY].label),
			rotation+notation.Vector(along, across),
			notation.Matrix([]lang.Math{cos, minusSin, sin, cos}, 2)+notation.Vector(along, v.Substituted(settled)))),
	}
}
