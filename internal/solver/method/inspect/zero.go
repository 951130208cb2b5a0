package inspect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/base/rank"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// addZeroBars adds the set of the bars that carry no force. The forces decide it. The correction finds
// what it can by inspection, as a student should, and shows the forces only if that misses a bar.
func addZeroBars(g *steps.Graph) {
	found := byInspection(g.Model)
	g.Decide(func(v *steps.Values) bool { return slices.Equal(byInspection(v.Model), found) })
	q := steps.For(quantity.ZeroBars.Whole())
	var forces, missed []*steps.Quantity
	for i, e := range g.Model.Elements {
		if !isBar(e) {
			continue
		}
		force := g.Find(quantity.N.Of(e.ID))
		if force == nil {
			return
		}
		changes := statics.Extremes(g, i)
		zero := g.Decide(func(v *steps.Values) bool {
			return !slices.ContainsFunc(changes, func(change *algebra.Node) bool { return !v.Negligible(v.Value(force) + v.Eval(change)) })
		})
		q.Offer(e.ID, nil, steps.Indicator(zero))
		forces = append(forces, force)
		if zero && !slices.ContainsFunc(found, func(f finding) bool { return f.bar == i }) {
			missed = append(missed, force)
		}
	}
	step := steps.Step{Title: lang.M("inspect.zero_bars"), Yields: []*steps.Quantity{g.Add(q)}, Weight: 1}
	if missed != nil {
		step.After = forces
	}
	rule := "inspect.rule"
	if g.Model.Kind == model.SpaceTruss {
		rule = "space.zero_rule"
	}
	step.Explain = func(v *steps.Values) (items []steps.Item) {
		rest := "inspect.by_calculation_only"
		if found != nil {
			items, rest = append(items, steps.Say(rule)), "inspect.by_calculation"
		}
		for _, f := range found {
			symbol := steps.For(quantity.N.Of(v.Model.Elements[f.bar].ID)).Symbol
			items = append(items, steps.Equation{Math: symbol + " = 0", Note: lang.M("inspect.at_node", v.Model.Nodes[f.node].ID)})
		}
		switch {
		case missed == nil && found == nil:
			return []steps.Item{steps.Say("inspect.no_zero")}
		case missed == nil:
			return append(items, steps.Say("inspect.no_other"))
		}
		var zeros lang.Math
		for _, force := range missed {
			zeros += force.Symbol + " = "
		}
		return append(items, steps.Say(rest), steps.Equation{Math: zeros + "0"})
	}
	g.Step(step)
}

// finding is a bar that the equilibrium of one node shows to carry nothing.
type finding struct{ node, bar int }

// byInspection returns the bars of a truss that are alone across a line, or in space a plane, at one of their nodes, once
// those found before are left out.
func byInspection(m *model.Model) (found []finding) {
	for more := m.Kind.IsTruss(); more; {
		more = false
		for node := range m.Nodes {
			forces := linesAt(m, node, found)
			for i, f := range forces {
				if f.element >= 0 && isBar(m.Elements[f.element]) && aloneAcross(f, slices.Delete(slices.Clone(forces), i, i+1)) {
					found, more = append(found, finding{node, f.element}), true
				}
			}
		}
	}
	return found
}

// line is the direction of a force on a node: that of an element, or else of a load or a reaction (-1).
type line struct {
	element int
	along   r3.Vec // of length 1
}

func aloneAcross(f line, others []line) bool {
	var directions []r3.Vec
	for _, o := range others {
		directions = append(directions, o.along)
	}
	return rank.Apart(f.along, directions, 1e-9, 1e-9)
}

// linesAt returns the directions of the forces on a node, or nil if one is of unknown direction.
func linesAt(m *model.Model, node int, without []finding) (lines []line) {
	if s := m.SupportAt(node); s != nil {
		if sin, cos := math.Sincos(m.Eval(s.Angle)); s.Slides() {
			lines = append(lines, line{-1, r3.Vec{X: -sin, Y: cos}})
		}
		for _, d := range m.Kind.Translations() {
			if s.Holds(d) || !s.Stiffness(d).IsZero() {
				lines = append(lines, line{-1, d.Unit()})
			}
		}
	}
	var force r3.Vec
	for _, load := range m.NodalLoads {
		if load.Node == node {
			force = r3.Add(force, m.Force(load))
		}
	}
	if force != (r3.Vec{}) {
		lines = append(lines, line{-1, r3.Unit(force)})
	}
	for i, e := range m.Elements {
		if !slices.Contains(e.Nodes, node) || slices.ContainsFunc(without, func(f finding) bool { return f.bar == i }) {
			continue
		}
		if len(e.Nodes) > 2 || slices.ContainsFunc(m.MemberLoads, func(l model.MemberLoad) bool { return l.Element == i && (l.At != nil || l.Spread()) }) {
			return nil
		}
		lines = append(lines, line{i, r3.Unit(m.Chord(i))})
	}
	return lines
}
