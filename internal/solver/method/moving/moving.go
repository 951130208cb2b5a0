// Package moving finds, after any method, the influence lines of a determinate beam and the extremes
// under a vehicle.
//
// An influence line η is straight between its keys: the nodes of the path, and the section itself. Under
// axles Pᵢ at xᵢ the effect is ΣPᵢ·η(xᵢ), which is linear in the vehicle's position until an axle passes
// a key. So it is extreme with an axle on a key, and those positions are tried one by one (position.go).
// Where the section is free too, it may also be extreme between them (anywhere.go).
//
// The positions are searched in floating point. Only the outcome is written into the graph, which then
// serves the variants that have the same.
package moving

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/gerber"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Short names keep the formulas readable.
type node = algebra.Node

var (
	zero, one     = algebra.Int(0), algebra.Int(1)
	add, mul      = algebra.Add, algebra.Mul
	sub, div, neg = algebra.Sub, algebra.Div, algebra.Neg
)

// signed returns a formula or, if sign is negative, its opposite.
func signed(sign int, formula *node) *node {
	if sign < 0 {
		return neg(formula)
	}
	return formula
}

func hasFixedLoads(m *model.Model) bool { return len(m.NodalLoads)+len(m.MemberLoads) > 0 }

// lawOf returns the kind that gives an internal force along an element.
func lawOf(e *quantity.Effect) *quantity.Kind {
	if e.Static == quantity.MAt {
		return quantity.MAlong
	}
	return quantity.VAlong
}

// Needs returns the results under the fixed loads that the method must yield for the extremes asked.
func Needs(m *model.Model, asked []string) (needs []string) {
	if m.Moving == nil || !hasFixedLoads(m) {
		return nil
	}
	for _, name := range quantity.ParseAll(asked) {
		switch {
		case name.Role != quantity.Moving || name.InParts():
		case name.Owner != quantity.Structure:
			needs = append(needs, name.Effect.Static.Of(name.ID).String())
		default:
			for _, e := range m.Elements {
				needs = append(needs, lawOf(name.Effect).Of(e.ID).String())
			}
		}
	}
	return needs
}

// work is the graph being finished.
type work struct {
	g           *steps.Graph
	m           *model.Model
	beam        *gerber.Beam
	first, last int // the joints between which the vehicle runs
	axles       []model.Axle
	lines       map[quantity.Name]*line
	// check is that of the latest extreme, which closes the correction.
	check     func(*steps.Values) steps.Item
	checked   *steps.Quantity
	explained bool // the rule for trying positions has been given
}

// Build adds those of its quantities that are asked for. If asked is nil, it adds the extremes that it can.
func Build(g *steps.Graph, asked []string) error {
	if asked == nil && g.Model.Moving == nil {
		return nil
	}
	names := slices.DeleteFunc(quantity.ParseAll(asked), func(n quantity.Name) bool { return n.Role != quantity.Moving })
	if asked != nil && len(names) == 0 {
		return nil
	}
	w, err := start(g)
	if asked == nil {
		for _, name := range usual(g.Model) {
			if err == nil {
				_ = w.add(name) // what cannot be found is simply not listed
			}
		}
		return nil
	}
	for _, name := range names {
		if err == nil {
			err = w.add(name.WithPart(0))
		}
		if err != nil {
			return lang.M("solve.cannot", name.String(), err)
		}
	}
	if w.check != nil {
		g.Step(steps.Step{Title: lang.M("modes.check"), Closing: true, After: []*steps.Quantity{w.checked}, Explain: func(v *steps.Values) []steps.Item {
			return []steps.Item{w.check(v)}
		}})
	}
	return nil
}

// usual names the extremes of every reaction and at every point.
func usual(m *model.Model) (names []quantity.Name) {
	for _, e := range quantity.Effects {
		var ids []string
		if e.Static.Owner == quantity.Node {
			for _, s := range m.Supports {
				ids = append(ids, m.Nodes[s.Node].ID)
			}
		} else {
			for _, p := range m.Points {
				ids = append(ids, p.ID)
			}
		}
		for _, id := range ids {
			names = append(names, e.Max.Of(id), e.Min.Of(id))
		}
	}
	return names
}

func start(g *steps.Graph) (*work, error) {
	m := g.Model
	if m.Moving == nil {
		return nil, lang.M("moving.no_table")
	}
	beam, err := gerber.New(g, m)
	if err != nil {
		return nil, err
	}
	w := &work{g: g, m: m, beam: beam, axles: m.Moving.Axles, lines: map[quantity.Name]*line{}}
	w.first = slices.IndexFunc(beam.Elements, func(element int) bool { return slices.Contains(m.Moving.Path, element) })
	w.last = w.first + len(m.Moving.Path)
	return w, nil
}

func (w *work) add(name quantity.Name) error {
	sense := 1
	if name.Kind == name.Effect.Min || name.Kind == name.Effect.MinAnywhere {
		sense = -1
	}
	switch {
	case w.g.Find(name) != nil:
		return nil
	case !name.InParts() && len(w.axles) == 0:
		return lang.M("moving.no_axle")
	case name.Owner == quantity.Structure:
		return w.addAnywhere(name, sense)
	}

	l, err := w.lineOf(name.Effect.Influence.Of(name.ID))
	if err != nil || name.InParts() {
		return err
	}
	var fixed *steps.Quantity
	if static := name.Effect.Static.Of(name.ID); hasFixedLoads(w.m) {
		if fixed = w.g.Find(static); fixed == nil {
			return lang.M("moving.no_static", static.String())
		}
	}
	w.addExtreme(name, sense, l, fixed)
	return nil
}

// hide adds a step of the arithmetic.
func (w *work) hide(symbol lang.Math, dim units.Dim, formula *node) *steps.Quantity {
	return w.g.Add(w.g.Unnamed(symbol, dim).Is(add(formula)))
}
