package section

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Needs returns the internal forces that the method must yield for the stresses that are asked.
func Needs(m *model.Model, asked []string) (needs []string) {
	for _, name := range m.BuiltIn(asked) {
		if p := m.PointNamed(name.ID); name.Role == quantity.SectionStress && p != nil {
			for _, force := range forcesFor(m, name.Kind, m.Elements[p.Element]) {
				needs = append(needs, force.Of(p.ID).String())
			}
		}
		for _, e := range m.Elements {
			if name.Kind == quantity.TauMax && e.Type == model.Bending {
				needs = append(needs, quantity.Vmax.Of(e.ID).String(), quantity.GreatestV.Name)
			}
		}
	}
	return needs
}

// forcesFor returns those that a stress at a point of an element comes from.
func forcesFor(m *model.Model, stress *quantity.Kind, e model.Element) []*quantity.Kind {
	switch {
	case stress == quantity.Tau:
		return []*quantity.Kind{quantity.VAt}
	case e.Type != model.Bending:
		return []*quantity.Kind{quantity.NAt}
	case m.Kind == model.Beam:
		return []*quantity.Kind{quantity.MAt}
	}
	return []*quantity.Kind{quantity.NAt, quantity.MAt}
}

func addStressAt(g *steps.Graph, name quantity.Name) error {
	point := g.Model.PointNamed(name.ID)
	if point == nil {
		return lang.M("solve.no_point", name.String(), name.ID)
	}
	e := g.Model.Elements[point.Element]
	if e.Section == nil {
		return lang.M("section.needed", name.String(), e.ID)
	}
	for _, force := range forcesFor(g.Model, name.Kind, e) {
		if g.Find(force.Of(point.ID)) == nil {
			return lang.M("section.no_force", name.String(), force.Of(point.ID).String(), g.Method.Name)
		}
	}
	if name.Kind == quantity.Tau {
		_, err := Of(g, e.Section).addShear(steps.For(name), g.Find(quantity.VAt.Of(point.ID)), lang.M("section.title_shear_at", point.ID))
		return err
	}
	cut := CutThrough(g, e, g.Find(quantity.NAt.Of(point.ID)), g.Find(quantity.MAt.Of(point.ID)),
		steps.For(quantity.SigmaTop.Of(point.ID)), steps.For(quantity.SigmaBottom.Of(point.ID)))
	g.Step(steps.Step{Title: lang.M("section.title_normal_at", point.ID), Yields: cut.Stresses[:], Weight: 2, Explain: func(v *steps.Values) []steps.Item {
		return slices.Concat(cut.Lines(v), cut.neutralAxis(v), cut.Diagram(v))
	}})
	return nil
}

// Cut is a section of a member under its axial force and its bending moment, either of which may be nil.
type Cut struct {
	Element  model.Element
	N, M     *steps.Quantity
	Stresses [2]*steps.Quantity // in the top fibre, then in the bottom one
}

// Sides are those of Cut.Stresses.
var Sides = [2]int{1, -1}

// Stretched returns the side of an element's section that a positive moment stretches.
func Stretched(e model.Element) int {
	if e.Inverted {
		return 1
	}
	return -1
}

// CutThrough adds the stresses in the extreme fibres of an element that has a section. It adds no step.
func CutThrough(g *steps.Graph, e model.Element, n, m *steps.Quantity, top, bottom steps.Quantity) Cut {
	p, cut := Of(g, e.Section), Cut{Element: e, N: n, M: m}
	for i, q := range [...]steps.Quantity{top, bottom} {
		var axial, bending, byModulus *node
		if n != nil {
			axial = algebra.Div(n.Ref(), p.Area().Ref())
		}
		if m != nil {
			moment := algebra.Mul(signed(Sides[i]*Stretched(e)), m.Ref())
			bending = algebra.Div(algebra.Mul(moment, p.fibre(Sides[i]).Ref()), p.Inertia(model.Up).Ref())
			if modulus := g.Find(quantity.Modulus.Of(p.ID)); modulus != nil && (p.Symmetric(model.Up) || p.furthest() == Sides[i]) {
				byModulus = algebra.Div(moment, modulus.Ref())
			}
		}
		q = q.Is(algebra.Add(axial, bending))
		if n != nil && m != nil {
			q.Slips = []steps.Slip{steps.Slipped("axial-term", bending), steps.Slipped("bending-term", axial), steps.Slipped("bending-side", algebra.Sub(axial, bending))}
		}
		if byModulus != nil {
			q.Also = [][]*node{{algebra.Add(axial, byModulus)}}
		}
		q.AtSection = true
		cut.Stresses[i] = g.Add(q)
	}
	return cut
}

// PerMoment returns the stress that a unit moment gives in one fibre of an element.
func (p Properties) PerMoment(e model.Element, side int) *node {
	return algebra.Div(algebra.Mul(signed(side*Stretched(e)), p.fibre(side).Ref()), p.Inertia(model.Up).Ref())
}

// Lines works the two stresses out.
func (c Cut) Lines(v *steps.Values) []steps.Item {
	items := v.BringToSection(c.N, c.M)
	for _, q := range c.Stresses {
		items = append(items, steps.Equation{Math: v.Line(q), Note: v.Sense(q)})
	}
	return items
}

// Diagram draws the stress over the depth, unless there is none.
func (c Cut) Diagram(v *steps.Values) []steps.Item {
	diagram := sketch.Stresses{Model: v.Model, Section: c.Element.Section}
	for i, q := range c.Stresses {
		diagram.Values[i], diagram.Labels[i] = v.Precise(q)[0], v.Amount(q.Ref(), quantity.Stress)
		if v.InSymbols() || !v.Known(q) {
			diagram.Labels[i] = q.Symbol
		}
	}
	if diagram.Values == [2]float64{} {
		return nil
	}
	return []steps.Item{steps.Figure{Sketch: diagram}}
}

// neutralAxis says where the stress changes sign.
func (c Cut) neutralAxis(v *steps.Values) []steps.Item {
	top, bottom := v.Precise(c.Stresses[0])[0], v.Precise(c.Stresses[1])[0]
	switch {
	case top == 0 && bottom == 0:
		return nil
	case c.N == nil || v.Precise(c.N)[0] == 0:
		return []steps.Item{steps.Say("section.neutral_at_centroid")}
	case !v.Known(c.Stresses[0]) || !v.Known(c.Stresses[1]):
		return nil
	case top*bottom >= 0 && top+bottom > 0:
		return []steps.Item{steps.Say("section.all_tension")}
	case top*bottom >= 0:
		return []steps.Item{steps.Say("section.all_compression")}
	}
	return []steps.Item{steps.Say("section.neutral_at", int(math.Round(100*bottom/(bottom-top))))}
}
