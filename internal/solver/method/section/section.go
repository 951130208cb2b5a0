// Package section works out the properties of cross-sections, and the stresses in them.
//
// A section is a sum of parts, in which a hole counts as negative. With Aᵢ the area of a part, yᵢ the
// height of its centre above the lowest fibre and Iᵢ its second moment about that centre,
//
//	A = Σ Aᵢ,   yG = Σ Aᵢyᵢ / A,   I = Σ (Iᵢ + Aᵢ(yᵢ − yG)²)
//
// and the same holds across the width. Plane sections stay plane, and a member bends in the plane of the
// structure. So at a height y above the centroid, σ = N/A − M·y/I and τ = V·Q(y)/(I·b(y)), where Q is the
// first moment of what lies beyond y, and b the width of the material there.
//
// Each property is added to the graph, with its step, when it is first wanted.
package section

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

type node = algebra.Node

var two = algebra.Int(2)

// Alone is the method of a model that has sections and no structure. Prepare and Build do all its work.
var Alone = &steps.Method{
	Name: "parts", EquilibriumOnly: true,
	Applies: func(m *model.Model) error {
		if m.Kind != model.CrossSection {
			return lang.M("section.not_alone")
		}
		return nil
	},
	Build: func(*steps.Graph, []string) error { return nil },
}

// Prepare adds the area and the second moment of each section, which the elements' formulas name.
func Prepare(g *steps.Graph) {
	for _, s := range g.Model.Sections {
		Of(g, s).Area()
		Of(g, s).Inertia(model.Up)
	}
}

// Build adds the other properties, and the stresses at points. What has no meaning for the model is left
// out, or is an error if it was asked for.
func Build(g *steps.Graph, asked []string) error {
	names := g.Model.BuiltIn(asked)
	if asked == nil {
		names = everything(g.Model)
	}
	for _, name := range names {
		var err error
		switch {
		case g.Find(name) != nil:
		case name.Role == quantity.Property:
			err = addProperty(g, name)
		case name.Kind == quantity.TauMax:
			err = addGreatestShear(g)
		case name.Role == quantity.SectionStress:
			err = addStressAt(g, name)
		}
		if err != nil && asked != nil {
			return err
		}
	}
	return nil
}

func everything(m *model.Model) (names quantity.Names) {
	if m.Sections == nil {
		return nil
	}
	for _, kind := range quantity.Kinds() {
		for _, s := range m.Sections {
			if kind.Role == quantity.Property {
				names = append(names, kind.Of(s.ID))
			}
		}
		for _, p := range m.Points {
			if kind.Role == quantity.SectionStress && kind.Owner == quantity.Point {
				names = append(names, kind.Of(p.ID))
			}
		}
	}
	return append(names, quantity.TauMax.Whole())
}

func addProperty(g *steps.Graph, name quantity.Name) (err error) {
	s := g.Model.SectionNamed(name.ID)
	if s == nil {
		return lang.M("section.no_such", name.String(), name.ID)
	}
	switch p := Of(g, s); name.Kind {
	case quantity.CentroidY:
		p.centroid(model.Up)
	case quantity.CentroidZ:
		p.centroid(model.Across)
	case quantity.InertiaY:
		p.Inertia(model.Across)
	case quantity.ProductInertia:
		p.product()
	case quantity.LeastInertia:
		p.leastInertia()
	case quantity.Gyration:
		p.Gyration()
	case quantity.Modulus:
		p.Modulus()
	case quantity.FirstMoment:
		_, err = p.firstMoment(p.neutralAxis())
	}
	return err
}

// Properties gives those of one section in one graph.
type Properties struct {
	*model.Section
	g *steps.Graph
}

// Of returns the properties of a section.
func Of(g *steps.Graph, s *model.Section) Properties { return Properties{s, g} }

// named returns a property of the table, which work adds if the graph does not have it yet.
func (p Properties) named(kind *quantity.Kind, work func(steps.Quantity) *steps.Quantity) *steps.Quantity {
	if q := p.g.Find(kind.Of(p.ID)); q != nil {
		return q
	}
	q := steps.For(kind.Of(p.ID))
	q.Symbol, q.AtSection = p.symbol(kind.Symbol), true
	return work(q)
}

// hidden is named for a value on the way, which cannot be asked for.
func (p Properties) hidden(name string, symbol lang.Math, measure quantity.Measure, work func(steps.Quantity) *steps.Quantity) *steps.Quantity {
	name = p.hiddenName(name)
	if q := p.g.Get(name); q != nil {
		return q
	}
	return work(steps.Quantity{Name: name, Symbol: p.symbol(symbol), Measure: measure, Hidden: true, AtSection: true})
}

func (p Properties) hiddenName(name string) string { return "#section." + p.ID + "." + name }

// symbol puts the id of the section for #, but leaves it out where no other symbol can be meant.
func (p Properties) symbol(pattern lang.Math) lang.Math {
	plain := lang.Math(strings.NewReplacer(",#", "", "_{#}", "").Replace(string(pattern)))
	taken := slices.ContainsFunc(p.g.Model.Params, func(param model.Param) bool { return notation.Symbol(param.Name) == plain })
	if len(p.g.Model.Sections) == 1 && !taken {
		return plain
	}
	return lang.Math(strings.ReplaceAll(string(pattern), "#", string(notation.ID(p.ID))))
}

func (p Properties) builtUp() bool { return len(p.Parts) > 1 }

// step adds a step that yields q. The properties of a single shape share one heading.
func (p Properties) step(title string, weight float64, q *steps.Quantity, explain func(*steps.Values) []steps.Item) *steps.Quantity {
	p.g.Step(steps.Step{Title: p.title(title), Weight: weight, Yields: []*steps.Quantity{q}, Explain: explain})
	return q
}

func (p Properties) title(key string) lang.Msg {
	if !p.builtUp() {
		key = "properties"
	}
	return lang.M("section.title_"+key, p.ID)
}

// byDesign decides whether the section passes a test at its values and at others close to them, so that
// a formula that rests on the outcome does not hold by the chance of one draw.
func (p Properties) byDesign(test func(model.Outline) bool) bool {
	return p.g.Decide(func(v *steps.Values) bool {
		nudged := *v.Model
		nudged.Params = slices.Clone(nudged.Params)
		for i := range nudged.Params {
			nudged.Params[i].Value *= 1 + 1e-4*math.Sqrt(float64(i)+math.Pi)
		}
		return test(v.Model.Outline(p.Section)) && test(nudged.Outline(p.Section))
	})
}

// Symmetric reports whether the section is its own mirror image along a way.
func (p Properties) Symmetric(w model.Way) bool {
	return !p.builtUp() || p.byDesign(func(o model.Outline) bool { return o.Symmetric(w) })
}

func line(v *steps.Values, q *steps.Quantity) steps.Item { return steps.Equation{Math: v.Line(q)} }

// worked writes the line of q from a rule, and from a formula whose numbers are put in.
func worked(v *steps.Values, q *steps.Quantity, rule lang.Math, formula *node) steps.Item {
	l := steps.LineOf(q)
	l.Rule, l.Formula = rule, formula
	return steps.Equation{Math: v.Write(l)}
}

func refs(quantities []*steps.Quantity) (symbols []*node) {
	for _, q := range quantities {
		symbols = append(symbols, q.Ref())
	}
	return symbols
}
