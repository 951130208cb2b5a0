package along

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Function adds a law as N(x).e, V(x).e, M(x).e or v(x).e, with a part for each stretch. The caller
// adds the step that yields its Boxes. A shear force must be in the sign of the model's convention.
func Function(g *steps.Graph, kind *quantity.Kind, element int, law member.Law) *steps.Quantity {
	x, id := g.Abscissa(), g.Model.Elements[element].ID
	// A stand-in for x that is at no simple share of the member.
	g.Variable(model.Param{Name: x.Name, Unit: units.SI(units.Length), Unknown: true}, algebra.Mul(algebra.Frac(3719, 10000), g.Model.Length(element)))
	var parts []*steps.Quantity
	var stretches []steps.Stretch
	for i, s := range law {
		part := steps.For(kind.Of(id).WithPart(i + 1)).Is(s.Poly.At(x))
		if len(law) > 1 {
			part.Symbol = kind.SymbolWith(notation.F("%s,%d", notation.ID(id), i+1))
		}
		part.Symbol += "(" + abscissa(g) + ")"
		parts, stretches = append(parts, g.Add(part)), append(stretches, steps.Stretch{Element: element, From: s.From, To: s.To, Poly: s.Poly})
	}
	whole := steps.For(kind.Of(id))
	whole.Symbol += "(" + abscissa(g) + ")"
	return g.Gather(whole, parts, stretches)
}

func (w *work) addFunctions() {
	for i, e := range w.m.Elements {
		for _, f := range forces {
			if f.in(w.m, e) && w.wanted(f.along.Of(e.ID)) {
				w.write(f, w.span(i))
			}
		}
		if e.Type == model.Bending && w.solved.Translation != nil && w.wanted(quantity.ElasticLine.Of(e.ID)) {
			w.deflect(w.span(i))
		}
	}
}

func (w *work) asksFunctions() bool { return w.asked.Has(axial.along, shear.along, moment.along) }

// stateSigns returns what stands for the paragraph on signs.
func (w *work) stateSigns() *steps.Quantity {
	if w.rule == nil {
		w.rule = w.hide("signs", "", quantity.Other, algebra.Int(0))
		w.step("forces", 0, []*steps.Quantity{w.rule}, nil, func(v *steps.Values) []steps.Item {
			x := abscissa(w.g)
			if !slices.ContainsFunc(w.m.Elements, func(e model.Element) bool { return e.Type == model.Bending }) {
				return []steps.Item{steps.Say("along.signs_axial", x)}
			}
			items := []steps.Item{steps.Say("along.signs", x, notation.ShearRule(x, w.m.Convention.CounterShear))}
			if w.asksFunctions() {
				items = append(items, steps.Say("along.balance", x))
			}
			return items
		})
	}
	return w.rule
}

// write adds, once, the step that writes a force out along a member, and returns what stands for it.
// V and M are written together, and N with them if something is asked of it. Where the functions
// themselves are the exercise, each has a step of its own, with its working.
func (w *work) write(f force, s *span) *steps.Quantity {
	together := []force{shear, moment}
	worked := w.wanted(f.along.Of(s.ID))
	switch asksN := w.asked.Has(axial.at, axial.along, axial.diagram); {
	case w.asksFunctions():
		together = []force{f}
	case asksN && axial.in(w.m, s.Element) && moment.in(w.m, s.Element) && w.asked.Has(shear.at, shear.along, shear.diagram, moment.at, moment.along, moment.diagram):
		together = forces
	case f.at == quantity.NAt:
		together = []force{axial}
	}
	if token := s.written[together[0].at]; token != nil {
		return token
	}
	token := w.hide("laws."+together[0].at.Name+"."+s.ID, "", quantity.Other, algebra.Int(0))
	s.written[together[0].at] = token
	yields := []*steps.Quantity{token}
	for _, f := range together {
		if w.wanted(f.along.Of(s.ID)) {
			for _, part := range Function(w.g, f.along, s.index, w.law(f, s)).Parts {
				s.offer(part)
				yields = append(yields, part)
			}
		}
	}
	if s.Written {
		w.step("forces", 0, yields, s.After, func(*steps.Values) []steps.Item { return nil })
		return token
	}
	w.step("forces", float64(len(s.Forces.M)), yields, append([]*steps.Quantity{w.stateSigns()}, s.After...), func(v *steps.Values) (items []steps.Item) {
		for i, stretch := range s.Forces.M {
			var equations []lang.Math
			for _, f := range together {
				var working lang.Math
				if worked {
					working = v.PutIn(balance(v, f, s.Forces.Before[i]), f.at.Dim)
				}
				equations = append(equations, polynomial(v, f.letter(), working, w.law(f, s)[i].Poly, f.at.Dim))
			}
			items = append(items, overStretch(v, s, stretch), steps.Row(equations...))
		}
		return items
	})
	return token
}

func overStretch(v *steps.Values, s *span, stretch member.Stretch) steps.Item {
	return steps.Say("along.stretch", s.ID, place(v, stretch.From), place(v, stretch.To), abscissa(v.Graph))
}

// polynomial writes "M(x) = working = …", with its working units unless it is in symbols.
func polynomial(v *steps.Values, letter, working lang.Math, p member.Poly, dim units.Dim) lang.Math {
	written := notation.Chain(notation.F("%s(%s)", letter, abscissa(v.Graph)), working, v.Polynomial(p, dim))
	if v.InSymbols() {
		return written
	}
	return written + notation.F(`\;\;(%s)`, notation.Unit(v.Working(dim)))
}

// carry lets q be read, at a place, from a student's own formula for a function, if that is asked too.
func (w *work) carry(q *steps.Quantity, function quantity.Name, stretch int, at *algebra.Node) {
	if whole := w.g.Find(function); whole != nil && stretch < len(whole.Parts) {
		sample := w.g.Sample(whole.Parts[stretch], w.g.Abscissa().Name, at, []*algebra.Node{member.Poly(whole.Stretches[stretch].Poly).At(at)})
		q.Also = append(q.Also, []*algebra.Node{sample.Ref()})
	}
}
