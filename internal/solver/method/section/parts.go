package section

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// This file holds what each part brings to the sums, and where the section starts and ends.

func letter(w model.Way) string { return [...]string{"y", "z"}[w] }

// column returns a hidden value of each part.
func (p Properties) column(name string, measure quantity.Measure, of func(i int, part model.Part) (*node, []steps.Slip)) (column []*steps.Quantity) {
	for i, part := range p.Parts {
		column = append(column, p.hidden(name+strconv.Itoa(i+1), "", measure, func(q steps.Quantity) *steps.Quantity {
			formula, slips := of(i, part)
			return p.g.Add(q.Is(formula, slips...))
		}))
	}
	return column
}

// bore returns the inner diameter of a part, which is nil unless it is a tube.
func (p Properties) bore(i int) *node {
	part, symbol := p.Parts[i], lang.Math(`d_{\mathrm{int},#}`)
	if part.Shape != model.Tube {
		return nil
	}
	if p.builtUp() {
		symbol = notation.F(`d_{\mathrm{int},%d}`, i+1)
	}
	return p.hidden("bore"+strconv.Itoa(i), symbol, quantity.SectionSize, func(q steps.Quantity) *steps.Quantity {
		bore := p.g.Add(q.Is(part.Bore(), steps.Slipped("bore", algebra.Sub(part.Size[model.Up], part.Wall))))
		return p.step("area", 0.25, bore, func(v *steps.Values) []steps.Item {
			return []steps.Item{worked(v, bore, ruleFor(part, `d - 2t`), bore.Cells[0])}
		})
	}).Ref()
}

// ruleFor returns a rule in the usual letters if a dimension of the part has no name. Otherwise it is
// empty, and the formula is written with the names of the file.
func ruleFor(part model.Part, rule lang.Math) lang.Math {
	unnamed := func(n *node) bool {
		named := n == nil
		n.EachSymbol(func(string) { named = true })
		return !named
	}
	if slices.ContainsFunc([]*node{part.Size[model.Up], part.Size[model.Across], part.Wall}, unnamed) {
		return rule
	}
	return ""
}

// partArea returns the signed area of a part, with the mistakes that it invites.
func (p Properties) partArea(i int, part model.Part) (*node, []steps.Slip) {
	area := part.Area(p.bore(i))
	return part.Signed(area), partSlips(part, area, 4)
}

// partInertia is partArea for its second moment about its own centre.
func (p Properties) partInertia(w model.Way, i int, part model.Part) (*node, []steps.Slip) {
	own := part.Inertia(w, p.bore(i))
	slips := partSlips(part, own, 16)
	if part.Shape == model.Rectangle {
		return part.Signed(own), append(slips, steps.Slipped("wrong-axis", part.Signed(part.Inertia(w.Other(), nil))),
			steps.Slipped("own-inertia/base", part.Signed(algebra.Mul(algebra.Int(4), own))))
	}
	return part.Signed(own), append(slips, steps.Slipped("own-inertia/polar", part.Signed(algebra.Mul(two, own))))
}

// partSlips returns a hole that is added, and a diameter that is taken for a radius, which multiplies a
// property by a factor.
func partSlips(part model.Part, property *node, factor int) (slips []steps.Slip) {
	if part.Hole {
		slips = append(slips, steps.Slipped("hole", property))
	}
	if part.Shape != model.Rectangle {
		slips = append(slips, steps.Slipped("diameter", part.Signed(algebra.Mul(algebra.Int(factor), property))))
	}
	return slips
}

func (p Properties) areas() []*steps.Quantity { return p.column("A", quantity.SectionArea, p.partArea) }

// places returns the distance of each part's centre from the lowest fibre, or from the left edge.
func (p Properties) places(w model.Way) []*steps.Quantity {
	return p.column(letter(w), quantity.SectionSize, func(_ int, part model.Part) (*node, []steps.Slip) {
		return algebra.Sub(part.Centre[w], p.Edge(w, -1)), nil
	})
}

// offsets returns the distance of each part's centre from the centroid.
func (p Properties) offsets(w model.Way) []*steps.Quantity {
	places := p.places(w)
	return p.column("d"+letter(w), quantity.SectionSize, func(i int, _ model.Part) (*node, []steps.Slip) {
		return algebra.Sub(places[i].Ref(), p.centroid(w).Ref()), []steps.Slip{steps.Slipped("parallel-axis/base", places[i].Ref())}
	})
}

// Edge returns the lowest (side -1) or the highest (side 1) coordinate of the section, as its file gives it.
func (p Properties) Edge(w model.Way, side int) *node {
	var reaches []member.Peak
	for _, part := range p.Parts {
		if !part.Hole {
			reaches = append(reaches, member.Peak{At: part.Edge(w, side), Value: algebra.Mul(signed(side), part.Edge(w, side))})
		}
	}
	return reaches[member.IndexOfHighest(p.g, reaches)].At
}

func signed(side int) *node {
	if side < 0 {
		return algebra.Neg(algebra.Int(1))
	}
	return algebra.Int(1)
}

// extent returns the depth or the width of the whole section.
func (p Properties) extent(w model.Way) *node {
	if !p.builtUp() {
		return p.Parts[0].Size[w]
	}
	return p.hidden("extent"+letter(w), "", quantity.SectionSize, func(q steps.Quantity) *steps.Quantity {
		return p.g.Add(q.Is(algebra.Sub(p.Edge(w, 1), p.Edge(w, -1))))
	}).Ref()
}
