package statics

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Work is a solution that is being written into a graph: Start it, find the forces, Conclude,
// add any displacements, and Close it.
type Work struct {
	*Truss
	Graph *steps.Graph
	// Loads are the model's own.
	Loads []Load
	// Members describes how each of Forces deforms.
	Members []Member
	// Asked is nil where every quantity is wanted.
	Asked quantity.Names

	degree       *steps.Quantity
	geometry     *steps.Step
	measures     [][]*steps.Quantity // of each bar, as addBar adds them
	directions   []Vector            // of each force, over the quantities that a student may get wrong
	coefficients map[coefficientKey]*algebra.Node
	guarded      map[*algebra.Node]bool
	laws         map[*steps.Quantity]*law // by the force at the first node
}

// Joints builds the method of joints.
func Joints(g *steps.Graph, asked []string) error {
	w, err := Start(g, asked)
	if err != nil {
		return err
	}
	c := Case{Loads: w.Loads}
	s := w.write(c, w.planJoints(c, w.Wanted()))
	w.Conclude(s.forces)
	s.addCheck()
	w.Close()
	return nil
}

// Sections builds the method of sections.
func Sections(g *steps.Graph, asked []string) error {
	w, err := Start(g, asked)
	if err != nil {
		return err
	}
	c := Case{Loads: w.Loads}
	p := w.newPlan(c)
	p.bySections(w.Wanted())
	s := w.write(c, p)
	w.Conclude(s.forces)
	s.addSectionCheck()
	w.Close()
	return nil
}

// Start adds what every method begins with: the degree of indeterminacy and the geometry.
func Start(g *steps.Graph, asked []string) (*Work, error) {
	t, err := New(g.Model)
	if err != nil {
		return nil, err
	}
	w := &Work{Truss: t, Graph: g, Asked: quantity.ParseAll(asked), coefficients: map[coefficientKey]*algebra.Node{}, guarded: map[*algebra.Node]bool{}, laws: map[*steps.Quantity]*law{}}
	g.Decide(t.plannedAlike)
	w.addDegree()
	w.addGeometry()
	w.addLoads()
	w.addMembers()
	return w, nil
}

// Asks reports whether a quantity was asked for by name.
func (w *Work) Asks(name quantity.Name) bool { return slices.Contains(w.Asked, name) }

// Wanted returns the forces that were asked for, by themselves or as stresses.
func (w *Work) Wanted() []int {
	return w.forcesWhere(func(f int) bool {
		return w.Asks(w.Forces[f].What) || w.Forces[f].IsBar() && w.Asks(quantity.Sigma.Of(w.Model.Elements[f].ID))
	})
}

// Hide adds a step of the arithmetic, so that its closed form is worked out only once.
func (w *Work) Hide(kind quantity.Measure, formula *algebra.Node, slips ...steps.Slip) *steps.Quantity {
	return w.Graph.Add(w.Hidden(kind).Is(formula, slips...))
}

// Hidden returns a quantity with a fresh name that cannot be asked for.
func (w *Work) Hidden(kind quantity.Measure) steps.Quantity {
	return steps.Quantity{Name: "#" + strconv.Itoa(len(w.Graph.Quantities)), Measure: kind, Hidden: true}
}

// HideIn is Hide for a dimension that no kind has.
func (w *Work) HideIn(dim units.Dim, formula *algebra.Node) *steps.Quantity {
	q := w.Hidden(quantity.Other).Is(formula)
	q.Dims = []units.Dim{dim}
	return w.Graph.Add(q)
}

// Opening adds a step that is printed before any step that has the result in its After.
func (w *Work) Opening(title lang.Msg, weight float64, explain func(*steps.Values) []steps.Item) *steps.Quantity {
	mark := w.Hide(quantity.Other, zero)
	w.Graph.Step(steps.Step{Title: title, Yields: []*steps.Quantity{mark}, After: []*steps.Quantity{w.degree}, Weight: weight, Explain: explain})
	return mark
}

func (w *Work) addDegree() {
	bars, nodes := len(w.Model.Elements), len(w.Model.Nodes)
	reactions := len(w.Forces) - bars
	w.degree = w.Graph.Add(steps.For(quantity.Degree.Whole()).Is(algebra.Int(w.Degree())))
	count := notation.F(`%s = b + r - %dn = %d + %d - %d\times %d = %d`, w.degree.Symbol, w.axes, bars, reactions, w.axes, nodes, w.Degree())
	if w.axes == 1 {
		count = notation.F(`%s = b + r - n = %d + %d - %d = %d`, w.degree.Symbol, bars, reactions, nodes, w.Degree())
	}
	verdict := steps.Say("statics.is_determinate", count)
	if w.Degree() > 0 {
		verdict = steps.Say("statics.is_indeterminate", count, w.Degree())
	}
	w.Graph.Step(steps.Step{
		Title: lang.M("statics.determinacy"), Yields: []*steps.Quantity{w.degree}, // it earns points only where it is asked for
		Explain: func(*steps.Values) []steps.Item { return []steps.Item{verdict} },
	})
}

// Conclude adds what follows from the forces: the other components of the reactions, a figure
// of the results, the stresses and the strain energy.
func (w *Work) Conclude(forces []*steps.Quantity) {
	w.addComponents(forces)
	bars := forces[:len(w.Model.Elements)]
	if w.axes > 1 && len(bars) > 2 && !slices.ContainsFunc(w.Members, Member.Varies) && w.Graph.Method.EquilibriumOnly {
		w.Graph.Step(steps.Step{Title: lang.M("statics.results"), After: bars, Explain: func(v *steps.Values) []steps.Item { return summary(v, bars) }})
	}
	w.addStresses(bars)
	w.addEnergy(forces)
}

// addStresses adds σ = N/A for each bar: line by line or, if many are wanted, the first as a model for the rest.
func (w *Work) addStresses(forces []*steps.Quantity) {
	const few = 3
	title := lang.M("statics.stresses")
	var wanted []int
	stresses := make([]*steps.Quantity, len(forces))
	for i, e := range w.Model.Elements {
		if e.A == nil {
			continue
		}
		stresses[i] = w.Graph.Add(steps.For(quantity.Sigma.Of(e.ID)).Is(algebra.Div(forces[i].Ref(), e.A)))
		if w.Asks(stresses[i].What) {
			wanted = append(wanted, i)
		}
	}
	var together []*steps.Quantity
	for i, q := range stresses {
		if len(wanted) > few && slices.Contains(wanted, i) {
			together = append(together, q)
		} else if q != nil {
			w.Graph.Step(steps.Step{Title: title, Yields: []*steps.Quantity{q}, Weight: 0.4})
		}
	}
	if together == nil {
		return
	}
	w.Graph.Step(steps.Step{Title: title, Yields: together, Weight: 0.4 * float64(len(together)), Explain: func(v *steps.Values) []steps.Item {
		var others []lang.Math
		for _, q := range together[1:] {
			others = append(others, notation.Chain(q.Symbol, v.Amount(q.Ref(), quantity.Stress)))
		}
		return []steps.Item{steps.Equation{Math: v.Line(together[0])}, steps.Say("statics.likewise", lang.ListOf(others))}
	}})
}

// addComponents adds the reactions that are not unknowns themselves, such as the Rx of a roller.
func (w *Work) addComponents(forces []*steps.Quantity) {
	for _, s := range w.Model.Supports {
		kinds, axes := []*quantity.Kind{quantity.Rx, quantity.Ry, quantity.ReactionZ}[:w.axes], slices.Clone(Axes[:w.axes])
		if _, normal := w.Slope(s); s.Slides() {
			kinds, axes = append(kinds, quantity.Rn), append(axes, normal)
		}
		for i, axis := range axes {
			name := kinds[i].Of(w.Model.Nodes[s.Node].ID)
			if w.Find(name) >= 0 {
				continue
			}
			var terms []*algebra.Node
			for f, force := range w.Forces {
				if !force.IsBar() && force.Node == s.Node {
					share := w.directions[f].Dot(axis)
					if w.inclined(f) && name.Kind == quantity.Rn {
						share = one
					}
					terms = append(terms, algebra.Mul(share, forces[f].Ref()))
				}
			}
			q := w.Graph.Add(steps.For(name).Is(algebra.Add(terms...)))
			w.Graph.Step(steps.Step{Title: lang.M("statics.components"), Yields: []*steps.Quantity{q}, Weight: 0.2})
		}
	}
}

// Label returns what a table calls a force: an element's id, or the symbol of a reaction.
func (w *Work) Label(force int) any {
	if w.Forces[force].IsBar() {
		return w.Model.Elements[force].ID
	}
	return w.Named(force).Symbol
}

// Named returns the quantity of a force under the real loads, with no formula yet.
func (w *Work) Named(force int) steps.Quantity {
	return steps.For(w.Forces[force].What).In(w.Model.Kind)
}

// summary draws the forces of the bars on the structure.
func summary(v *steps.Values, bars []*steps.Quantity) []steps.Item {
	if slices.ContainsFunc(bars, v.Undecided) {
		return []steps.Item{steps.Say("statics.undecided")}
	}
	drawn := sketch.BarForces{Model: v.Model}
	for _, q := range bars {
		drawn.Forces, drawn.Labels = append(drawn.Forces, v.Precise(q)[0]), append(drawn.Labels, v.Cell(q.Ref(), units.Force))
	}
	return []steps.Item{steps.Figure{Sketch: drawn, Caption: v.Caption(lang.M("statics.results"), units.Force)}}
}
