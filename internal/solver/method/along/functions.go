package along

import (
	"slices"
	"strings"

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
		part.Symbol = lawSymbol(kind, id, i, len(law)) + "(" + abscissa(g) + ")"
		parts, stretches = append(parts, g.Add(part)), append(stretches, steps.Stretch{Element: element, From: s.From, To: s.To, Poly: s.Poly})
	}
	whole := steps.For(kind.Of(id))
	whole.Symbol += "(" + abscissa(g) + ")"
	return g.Gather(whole, parts, stretches)
}

// lawSymbol writes a function on one of the stretches of an element, without its argument.
func lawSymbol(kind *quantity.Kind, id string, stretch, among int) lang.Math {
	if among > 1 {
		return kind.SymbolWith(notation.F("%s,%d", notation.ID(id), stretch+1))
	}
	return kind.SymbolWith(notation.ID(id))
}

// addLaws writes out, member by member, those that are asked for as functions or as diagrams.
func (w *work) addLaws() {
	for i, e := range w.m.Elements {
		for _, f := range forces {
			if f.in(w.m, e) && (w.wanted(f.along.Of(e.ID)) || w.wanted(f.diagram.Whole())) {
				w.write(f, w.span(i))
			}
		}
		if e.Type == model.Bending && w.solved.Translation != nil && w.wanted(quantity.ElasticLine.Of(e.ID)) {
			w.deflect(w.span(i))
		}
	}
}

// stateSigns returns what stands for the paragraph on signs.
func (w *work) stateSigns(cuts bool) *steps.Quantity {
	if w.rule == nil {
		w.rule = w.hide("signs", "", quantity.Other, algebra.Int(0))
		w.step("forces", 0, []*steps.Quantity{w.rule}, nil, func(v *steps.Values) []steps.Item {
			x := abscissa(w.g)
			if !slices.ContainsFunc(w.m.Elements, func(e model.Element) bool { return e.Type == model.Bending }) {
				return []steps.Item{steps.Say("along.signs_axial", x)}
			}
			signs := lang.M("along.signs", x, notation.ShearRule(x, w.m.Convention.CounterShear))
			if cuts {
				signs = lang.M("along.cuts", signs)
			}
			return []steps.Item{steps.Text{Msg: signs}}
		})
	}
	return w.rule
}

// write adds, once, the step that writes a force out along a member, and returns what stands for it.
func (w *work) write(f force, s *span) *steps.Quantity {
	if token := s.written[f.at]; token != nil {
		return token
	}
	token := w.hide("laws."+f.at.Name+"."+s.ID, "", quantity.Other, algebra.Int(0))
	s.written[f.at] = token
	law, asked := w.law(f, s), w.wanted(f.along.Of(s.ID))
	yields, weight := []*steps.Quantity{token}, float64(len(law))/2
	if asked {
		weight *= 2
		for _, part := range Function(w.g, f.along, s.index, law).Parts {
			s.offer(part)
			yields = append(yields, part)
		}
	}
	w.step("forces", weight, yields, append(s.grounds(f), w.stateSigns(s.Flank != nil)), func(v *steps.Values) (items []steps.Item) {
		for i, stretch := range law {
			var rule, numbers lang.Math
			working := s.balance(v, f, i)
			if s.Flank != nil {
				rule = v.Formula(working)
			}
			if asked {
				numbers = v.PutIn(working, f.at.Dim)
			}
			if bare := strings.NewReplacer(" ", "", `\,`, "", "{", "", "}", ""); bare.Replace(string(numbers)) == bare.Replace(string(v.Polynomial(stretch.Poly, f.at.Dim))) {
				numbers = ""
			}
			symbol := lawSymbol(f.along, s.ID, i, len(law))
			items = append(items, steps.Equation{Math: polynomial(v, symbol, notation.Chain(rule, numbers), stretch.Poly, f.at.Dim), Note: bounds(v, law, i)})
		}
		return items
	})
	return token
}

func (s *span) grounds(f force) []*steps.Quantity {
	if f.at == quantity.NAt && s.Axial != nil {
		return slices.Clone(s.Axial)
	}
	return slices.Clone(s.After)
}

// bounds says which part of a member a line holds for, unless that is all of it.
func bounds(v *steps.Values, law member.Law, stretch int) lang.Msg {
	if len(law) == 1 {
		return lang.Msg{}
	}
	return lang.M("along.stretch", v.Number(law[stretch].From, units.Length), place(v, law[stretch].To), abscissa(v.Graph))
}

// polynomial writes "M(x) = working = …", with its working units unless it is in symbols.
func polynomial(v *steps.Values, letter, working lang.Math, p member.Poly, dim units.Dim) lang.Math {
	written := notation.Chain(notation.F("%s(%s)", letter, abscissa(v.Graph)), working, v.Polynomial(p, dim))
	if v.InSymbols() || v.Polynomial(p, dim) == "0" {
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
