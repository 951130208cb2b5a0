package engine

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// definedNeeds returns what the teacher's own quantities among those asked are made from.
func definedNeeds(m *model.Model, asked []string) []string {
	var needs []string
	for _, d := range slices.Backward(m.Defined) {
		if slices.Contains(asked, d.Name) || slices.Contains(needs, d.Name) {
			d.Expr.EachSymbol(func(name string) {
				if math.IsNaN(m.Value(name)) {
					needs = append(needs, name)
				}
			})
		}
	}
	return needs
}

// buildDefined makes a step of each of the teacher's quantities that the graph can feed.
func buildDefined(g *steps.Graph, asked []string) error {
	for _, d := range g.Model.Defined {
		if g.Get(d.Name) != nil {
			return lang.M("solve.defined_twice", d.Name)
		}
		var missing, turns string
		measure := quantity.MeasureOf(d.Dim, quantity.Length, quantity.Force, quantity.Moment, quantity.Stress, quantity.Stiffness, quantity.Area)
		d.Expr.EachSymbol(func(name string) {
			if !math.IsNaN(g.Model.Value(name)) {
				return
			}
			if used := g.Get(name); used == nil || !used.Scalar() {
				missing = name
			} else if used.What.Owner == quantity.Redundant && used.Dim(0) != used.What.ScalarDim() {
				turns = name
			} else if used.Dim(0) == d.Dim && (measure == quantity.Length || d.Dim != units.Dim{}) {
				measure = used.Measure
			}
		})
		if turns != "" { // the formula was read with the dimension that the name has for a force
			return lang.M("flexure.in_formula", d.Name, turns)
		}
		if missing != "" && slices.Contains(asked, d.Name) {
			return lang.M("solve.defined_needs", d.Name, missing, g.Method)
		} else if missing != "" {
			continue
		}
		title := lang.M("quantity.own", d.Text)
		if d.Text == (lang.Text{}) {
			title = lang.M("solve.defined", notation.Symbol(d.Name))
		}
		q := g.Add(steps.Quantity{
			Name: d.Name, What: quantity.Unlisted.Of(d.Name), Symbol: notation.Symbol(d.Name), Title: title, Measure: measure,
			Cells: []*algebra.Node{d.Expr}, Dims: []units.Dim{d.Dim},
		})
		g.Step(steps.Step{Title: lang.M("solve.defined_step", title), Yields: []*steps.Quantity{q}, Weight: 1})
	}
	return nil
}
