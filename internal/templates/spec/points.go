package spec

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// readPoint reads an entry of [points].
func (r *reader) readPoint(v *value) {
	m := r.template
	if m.Kind == model.SpaceTruss {
		r.Fault(v, lang.M("space.points"))
		return
	}
	if !v.Is(tomlfile.Table) {
		r.Fault(v, lang.M("spec.point-form", v.Key))
		return
	}
	r.Table(v, "element", "at", "side")
	p := model.Point{
		ID:      v.Key,
		Element: r.find(r.elements, "spec.unknown-element", r.Need(v, "element")),
		At:      r.formula(r.Need(v, "at"), length),
		Side:    model.Side(r.OneOf(v.Get("side"), string(model.Before), string(model.After))),
	}
	if p.Element < 0 || p.At == nil {
		return
	}
	e := m.Elements[p.Element]
	if e.Type == model.Spring {
		r.Fault(v, lang.M("spec.point-on-spring", p.ID, e.ID))
		return
	}
	share := func(m *model.Model) float64 { return m.Eval(p.At) / elementLength(m, p.Element) }
	r.rule(v, lang.M("spec.point-outside", p.ID, v.Get("at").Text, e.ID), func(m *model.Model) bool {
		return share(m) >= 0 && share(m) <= 1+slack
	})
	r.rule(v, lang.M("spec.side-outside", p.ID, string(p.Side), e.ID), func(m *model.Model) bool {
		return (p.Side != model.Before || share(m) > slack) && (p.Side != model.After || share(m) < 1-slack)
	})
	if node, named := r.nodes.index[p.ID]; named {
		first, last := e.Ends()
		r.rule(v, lang.M("spec.point-named-as-node", p.ID), func(m *model.Model) bool {
			return node == first && share(m) <= slack || node == last && math.Abs(share(m)-1) <= slack
		})
	}
	m.Points = append(m.Points, p)
}
