package section

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// The rules of the shapes, in the usual letters. Those of a second moment are by model.Way.
var (
	areaRules    = map[model.Shape]lang.Math{model.Rectangle: `b\,h`, model.Circle: `\frac{\pi d^2}{4}`, model.Tube: `\frac{\pi\left(d^2 - d_{\mathrm{int}}^2\right)}{4}`}
	inertiaRules = map[model.Shape][2]lang.Math{
		model.Rectangle: {`\frac{b\,h^3}{12}`, `\frac{h\,b^3}{12}`},
		model.Circle:    {`\frac{\pi d^4}{64}`, `\frac{\pi d^4}{64}`},
		model.Tube:      {`\frac{\pi\left(d^4 - d_{\mathrm{int}}^4\right)}{64}`, `\frac{\pi\left(d^4 - d_{\mathrm{int}}^4\right)}{64}`},
	}
)

// Area returns A.
func (p Properties) Area() *steps.Quantity {
	return p.named(quantity.AreaOf, func(q steps.Quantity) *steps.Quantity {
		if part := p.Parts[0]; !p.builtUp() {
			formula, slips := p.partArea(0, part)
			return p.shared("area", p.byRule(0.75, q.Is(formula, slips...), ruleFor(part, areaRules[part.Shape])))
		}
		areas := p.areas()
		area := p.g.Add(q.Is(algebra.Add(refs(areas)...)))
		return p.shared("area", p.step("area", 1, area, func(v *steps.Values) []steps.Item {
			return []steps.Item{summed(v, area, `\sum A_i`, areas)}
		}))
	})
}

// byRule adds a property that takes one line. An empty rule is its own formula.
func (p Properties) byRule(weight float64, q steps.Quantity, rule lang.Math) *steps.Quantity {
	added := p.g.Add(q)
	return p.step("properties", weight, added, func(v *steps.Values) []steps.Item { return []steps.Item{worked(v, added, rule, added.Cells[0])} })
}

// shared hands a property over to the work on the structure.
func (p Properties) shared(title string, q *steps.Quantity) *steps.Quantity {
	p.g.Step(steps.Step{Title: p.title(title), After: []*steps.Quantity{q}, Optional: true, Explain: func(v *steps.Values) []steps.Item { return v.BringToStructure(q) }})
	return q
}

// centroid returns yG or zG.
func (p Properties) centroid(w model.Way) *steps.Quantity {
	return p.named([...]*quantity.Kind{quantity.CentroidY, quantity.CentroidZ}[w], func(q steps.Quantity) *steps.Quantity {
		if p.Symmetric(w) {
			centre := p.g.Add(q.Is(algebra.Div(p.extent(w), two)))
			return p.step("centroid", 0.5, centre, func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Equation{Math: v.Line(centre), Note: lang.M("section.by_symmetry")}}
			})
		}
		areas, places := p.areas(), p.places(w)
		moments := p.column("A"+letter(w), quantity.SectionModulus, func(i int, _ model.Part) (*node, []steps.Slip) {
			return algebra.Mul(areas[i].Ref(), places[i].Ref()), nil
		})
		sum, area := algebra.Add(refs(moments)...), p.Area().Ref()
		formula := algebra.Div(sum, area)
		centre := p.g.Add(q.Is(formula,
			steps.Slipped("centroid-origin", algebra.Sub(p.extent(w), formula)),
			steps.Slipped("centroid-mean", algebra.Div(algebra.Add(refs(places)...), algebra.Int(len(places)))),
			steps.Slipped("centroid-mean/middle", algebra.Div(p.extent(w), two))))
		return p.step("centroid", 2, centre, func(v *steps.Values) []steps.Item {
			place := lang.Math(letter(w) + "_i")
			table := p.table(v, column{"A_i", areas, true}, column{place, places, false}, column{`A_i\,` + place, moments, true})
			table.Beside = p.drawing(v, w)
			return []steps.Item{steps.Say("section.origin_" + letter(w)), table,
				worked(v, centre, notation.F(`\frac{\sum A_i\,%s}{%s}`, place, p.Area().Symbol), algebra.Div(v.Let("", sum, moments[0].Dim(0)), area))}
		})
	})
}

// column is one of a table of the parts.
type column struct {
	head   lang.Math
	values []*steps.Quantity
	summed bool
}

func (p Properties) table(v *steps.Values, columns ...column) steps.Table {
	t := steps.Table{Head: []any{lang.M("section.part")}, Foot: []any{lang.Math(`\sum`)}}
	for i, part := range p.Parts {
		t.Rows = append(t.Rows, []any{strconv.Itoa(i + 1)})
		if part.Hole {
			t.Rows[i][0] = lang.M("section.hole_row", i+1)
		}
	}
	for _, c := range columns {
		dim := c.values[0].Dim(0)
		t.Head, t.Foot = append(t.Head, v.Head(c.head, dim, refs(c.values)...)), append(t.Foot, nil)
		for i, q := range c.values {
			t.Rows[i] = append(t.Rows[i], v.Cell(q.Ref(), dim))
		}
		if c.summed {
			t.Foot[len(t.Foot)-1] = v.Cell(algebra.Add(refs(c.values)...), dim)
		}
	}
	return t
}

// drawing returns the figure that numbers the parts, for the first table along a way. The tables across
// the width refer to that of the depth, if one is printed.
func (p Properties) drawing(v *steps.Values, w model.Way) *steps.Figure {
	tabled := slices.ContainsFunc(v.Graph.Quantities, func(q *steps.Quantity) bool {
		return (q.Name == p.hiddenName("Ay1") || q.Name == p.hiddenName("Addy1")) && v.Printed(q)
	})
	if w == model.Across && tabled {
		return nil
	}
	return &steps.Figure{Sketch: sketch.Parts{Model: v.Model, Section: p.Section}}
}

// Inertia returns the second moment of the distances along a way: I for Up, and Iy for Across.
func (p Properties) Inertia(w model.Way) *steps.Quantity {
	return p.named([...]*quantity.Kind{quantity.Inertia, quantity.InertiaY}[w], func(q steps.Quantity) *steps.Quantity {
		if p.builtUp() && p.concentric(w) {
			return p.shared("inertia_"+letter(w), p.bySum(w, q))
		} else if p.builtUp() {
			return p.shared("inertia_"+letter(w), p.byParallelAxes(w, q))
		}
		part := p.Parts[0]
		formula, slips := p.partInertia(w, 0, part)
		return p.shared("inertia_"+letter(w), p.byRule(1, q.Is(formula, slips...), ruleFor(part, inertiaRules[part.Shape][w])))
	})
}

// concentric reports whether the centres of all the parts are on one axis, as in a box.
func (p Properties) concentric(w model.Way) bool {
	return p.byDesign(func(o model.Outline) bool {
		return !slices.ContainsFunc(o, func(piece model.Piece) bool { return math.Abs(piece.Centre[w]-o[0].Centre[w]) > o.Slack() })
	})
}

func (p Properties) ownInertias(w model.Way) []*steps.Quantity {
	return p.column("I"+letter(w), quantity.SecondMoment, func(i int, part model.Part) (*node, []steps.Slip) { return p.partInertia(w, i, part) })
}

// rules lists those of the second moments of the parts, once each.
func (p Properties) rules(w model.Way) (rules lang.List) {
	for _, part := range p.Parts {
		if rule := inertiaRules[part.Shape][w]; !slices.Contains(rules, any(rule)) {
			rules = append(rules, rule)
		}
	}
	return rules
}

func (p Properties) bySum(w model.Way, q steps.Quantity) *steps.Quantity {
	own := p.ownInertias(w)
	inertia := p.g.Add(q.Is(algebra.Add(refs(own)...)))
	return p.step("inertia_"+letter(w), 2, inertia, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("section.concentric", p.rules(w)), summed(v, inertia, `\sum I_i`, own)}
	})
}

// summed writes a sum over the parts with each term in its textbook form.
func summed(v *steps.Values, q *steps.Quantity, rule lang.Math, terms []*steps.Quantity) steps.Item {
	formula := v.Unfold(q.Cells[0], terms...)
	if v.InSymbols() {
		rule = notation.Chain(rule, v.Formula(formula))
	}
	return worked(v, q, rule, formula)
}

func (p Properties) byParallelAxes(w model.Way, q steps.Quantity) *steps.Quantity {
	areas, offsets, symmetric := p.areas(), p.offsets(w), p.Symmetric(w)
	own := p.ownInertias(w)
	moved := p.column("Add"+letter(w), quantity.SecondMoment, func(i int, _ model.Part) (*node, []steps.Slip) {
		return algebra.Mul(areas[i].Ref(), algebra.Pow(offsets[i].Ref(), 2)), nil
	})
	owns, moves := algebra.Add(refs(own)...), algebra.Add(refs(moved)...)
	inertia := p.g.Add(q.Is(algebra.Add(owns, moves), steps.Slipped("parallel-axis", owns),
		steps.Slipped("parallel-axis/minus", algebra.Sub(owns, moves)), steps.Slipped("own-inertia", moves)))
	offset, dim := notation.F(`\Delta %s_i`, letter(w)), inertia.Dim(0)
	p.step("inertia_"+letter(w), 3, inertia, func(v *steps.Values) []steps.Item {
		table := p.table(v, column{"I_i", own, true}, column{"A_i", areas, false}, column{offset, offsets, false}, column{notation.F(`A_i\,%s^2`, offset), moved, true})
		for i := range p.Parts {
			if v.Known(own[i]) && !v.InSymbols() && !symmetric { // beside the drawing there is no room
				table.Rows[i][1] = notation.Chain(v.PutIn(own[i].Cells[0], dim), v.Cell(own[i].Ref(), dim))
			}
		}
		if symmetric {
			table.Beside = p.drawing(v, w)
		}
		return []steps.Item{steps.Say("section.parallel_axes", p.rules(w), notation.F("%s = %s_i - %s", offset, letter(w), p.centroid(w).Symbol)), table,
			worked(v, inertia, notation.F(`\sum I_i + \sum A_i\,%s^2`, offset), algebra.Add(v.Let("", owns, dim), v.Let("", moves, dim)))}
	})
	if w == model.Up && p.g.Model.Kind == model.CrossSection {
		p.addCheck(inertia, areas, offsets)
	}
	return inertia
}

// addCheck closes on the first moment about the centroid, which must vanish. That says nothing of a
// symmetric section, which is compared with the solid rectangle around it.
func (p Properties) addCheck(inertia *steps.Quantity, areas, offsets []*steps.Quantity) {
	symmetric := p.Symmetric(model.Up)
	title := lang.M("section.title_check")
	if symmetric {
		title = lang.M("steps.remark")
	}
	p.g.Step(steps.Step{Title: title, After: []*steps.Quantity{inertia}, Closing: true, Optional: true, Explain: func(v *steps.Values) []steps.Item {
		if !symmetric {
			var terms []*node
			for i := range areas {
				terms = append(terms, algebra.Mul(areas[i].Ref(), offsets[i].Ref()))
			}
			moment := algebra.Add(terms...)
			return []steps.Item{steps.Equation{Math: notation.Chain(`\sum A_i\,\Delta y_i`, v.PutIn(moment, units.Length.Pow(3)), v.Number(moment, units.Length.Pow(3)))}}
		}
		if !v.Known(inertia) {
			return nil
		}
		o := v.Model.Outline(p.Section)
		low, high := o.Bounds(model.Up)
		left, right := o.Bounds(model.Across)
		solid := (high - low) * (right - left)
		percent := func(x float64) int { return int(math.Round(100 * x)) }
		return []steps.Item{steps.Say("section.against_solid", percent(v.Value(p.Area())/solid), percent(12*v.Value(inertia)/(solid*(high-low)*(high-low))))}
	}})
}

// product returns Iyz. No shape has one about its own centre.
func (p Properties) product() *steps.Quantity {
	return p.named(quantity.ProductInertia, func(q steps.Quantity) *steps.Quantity {
		if p.Symmetric(model.Up) || p.Symmetric(model.Across) {
			zero := p.g.Add(q.Is(algebra.Int(0)))
			return p.step("principal", 0.5, zero, func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Equation{Math: v.Line(zero), Note: lang.M("section.by_symmetry")}}
			})
		}
		areas, ys, zs := p.areas(), p.offsets(model.Up), p.offsets(model.Across)
		var terms []*node
		for i := range areas {
			terms = append(terms, algebra.Mul(areas[i].Ref(), ys[i].Ref(), zs[i].Ref()))
		}
		product := p.g.Add(q.Is(algebra.Add(terms...)))
		rule := notation.F(`\sum A_i\,(y_i - %s)(z_i - %s)`, p.centroid(model.Up).Symbol, p.centroid(model.Across).Symbol)
		return p.step("principal", 1.5, product, func(v *steps.Values) []steps.Item { return []steps.Item{worked(v, product, rule, product.Cells[0])} })
	})
}

// Weakest returns the least second moment about any axis, which is I itself if all axes are alike.
func (p Properties) Weakest() *steps.Quantity {
	if p.isotropic() {
		return p.Inertia(model.Up)
	}
	return p.leastInertia()
}

func (p Properties) isotropic() bool {
	return p.byDesign(func(o model.Outline) bool {
		return !o.Skewed() && math.Abs(o.SecondMoment(model.Up, model.Up)/o.SecondMoment(model.Across, model.Across)-1) < 1e-12
	})
}

func (p Properties) leastInertia() *steps.Quantity {
	return p.named(quantity.LeastInertia, func(q steps.Quantity) *steps.Quantity {
		strong, why := p.Inertia(model.Up).Ref(), "section.all_axes"
		q = q.Is(strong)
		if !p.isotropic() {
			other := p.Inertia(model.Across).Ref()
			smaller := algebra.Call("min", strong, other)
			q, why = q.Is(smaller, steps.Slipped("weak-axis", algebra.Call("max", strong, other))), "section.weaker_axis"
			if !p.byDesign(func(o model.Outline) bool { return !o.Skewed() }) {
				// The centre and the radius of Mohr's circle.
				centre := algebra.Div(algebra.Add(strong, other), two)
				radius := algebra.Call("sqrt", algebra.Add(algebra.Pow(algebra.Div(algebra.Sub(strong, other), two), 2), algebra.Pow(p.product().Ref(), 2)))
				q, why = q.Is(algebra.Sub(centre, radius), steps.Slipped("weak-axis", algebra.Add(centre, radius)), steps.Slipped("weak-axis/upright", smaller)), "section.skewed"
			}
		}
		least := p.g.Add(q)
		return p.step("principal", 0.75, least, func(v *steps.Values) []steps.Item { return []steps.Item{steps.Say(why), line(v, least)} })
	})
}

// Gyration returns the least radius of gyration.
func (p Properties) Gyration() *steps.Quantity {
	return p.named(quantity.Gyration, func(q steps.Quantity) *steps.Quantity {
		return p.step("principal", 0.75, p.g.Add(Radius(q, p.Weakest().Ref(), p.Area().Ref())), nil)
	})
}

// Radius makes q the radius of gyration √(I/A).
func Radius(q steps.Quantity, inertia, area *node) steps.Quantity {
	return q.Is(algebra.Call("sqrt", algebra.Div(inertia, area)))
}

// fibre returns the distance from the centroid to the top (side 1) or the bottom (side -1) fibre.
func (p Properties) fibre(side int) *steps.Quantity {
	depth := p.extent(model.Up)
	if p.Symmetric(model.Up) {
		return p.hidden("c", `c_{#}`, quantity.SectionSize, func(q steps.Quantity) *steps.Quantity {
			return p.step("fibres", 0.25, p.g.Add(q.Is(algebra.Div(depth, two), steps.Slipped("fibre", depth))), nil)
		})
	}
	name, own, other := "inf", p.centroid(model.Up).Ref(), algebra.Sub(depth, p.centroid(model.Up).Ref())
	if side > 0 {
		name, own, other = "sup", other, own
	}
	return p.hidden("c"+name, notation.F(`c_{\mathrm{%s},#}`, name), quantity.SectionSize, func(q steps.Quantity) *steps.Quantity {
		return p.step("fibres", 0.25, p.g.Add(q.Is(own, steps.Slipped("fibre", other), steps.Slipped("fibre/middle", algebra.Div(depth, two)))), nil)
	})
}

// furthest returns the side of the fibre that is further from the centroid.
func (p Properties) furthest() int {
	if p.Symmetric(model.Up) || p.g.Sign(algebra.Sub(p.fibre(1).Ref(), p.fibre(-1).Ref())) >= 0 {
		return 1
	}
	return -1
}

// Modulus returns the elastic modulus W of the furthest fibre.
func (p Properties) Modulus() *steps.Quantity {
	return p.named(quantity.Modulus, func(q steps.Quantity) *steps.Quantity {
		return p.step("fibres", 0.75, p.g.Add(q.Is(algebra.Div(p.Inertia(model.Up).Ref(), p.fibre(p.furthest()).Ref()))), nil)
	})
}
