package spec

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
)

// maxParts bounds those of a section, which a table and a drawing must have room for.
const maxParts = 12

// sizeKeys lists the dimensions that each shape takes.
var sizeKeys = map[model.Shape][]string{model.Rectangle: {"b", "h"}, model.Circle: {"d"}, model.Tube: {"d", "t"}}

// readSection reads an entry of [sections]: one shape, or a list of parts.
func (r *reader) readSection(v *value) {
	s, before := &model.Section{ID: v.Key}, r.Faults()
	r.template.Sections = append(r.template.Sections, s)
	parts := []*value{v}
	if list := v.Get("parts"); list != nil {
		r.Table(v, "parts")
		parts = r.Tables(list)
	}
	if !v.Is(tomlfile.Table) || len(parts) == 0 || len(parts) > maxParts {
		r.Fault(v, lang.M("section.form", s.ID, maxParts))
		return
	}
	names := make([]lang.Msg, len(parts))
	for i, part := range parts {
		names[i] = lang.M("section.part_of", i+1, s.ID)
		if part == v {
			names[i] = lang.M("section.named", s.ID)
		}
		s.Parts = append(s.Parts, r.readPart(part, names[i]))
	}
	if r.Faults() > before {
		return
	}
	for i := range s.Parts {
		r.placePart(parts[i], names[i], s, i)
	}
	r.rule(v, lang.M("section.cut_away", s.ID), func(m *model.Model) bool { return reachesItsBounds(m.Outline(s)) })
}

func (r *reader) readPart(v *value, name lang.Msg) model.Part {
	p := model.Part{Shape: model.Shape(r.OneOf(r.Need(v, "shape"), string(model.Rectangle), string(model.Circle), string(model.Tube)))}
	if p.Shape == "" {
		return p
	}
	r.Table(v, append([]string{"shape", "y", "z", "hole"}, sizeKeys[p.Shape]...)...)
	size := func(key string) *algebra.Node {
		return r.positive(r.Need(v, key), length, lang.M("section.not_positive", key, name))
	}
	if p.Shape == model.Rectangle {
		p.Size[model.Across], p.Size[model.Up] = size("b"), size("h")
	} else {
		diameter := size("d")
		p.Size = [2]*algebra.Node{diameter, diameter}
	}
	if p.Shape == model.Tube {
		p.Wall = size("t")
		r.rule(v, lang.M("section.thick_wall", name), func(m *model.Model) bool { return m.Eval(p.Bore()) > 0 })
	}
	p.Centre[model.Up], p.Centre[model.Across] = r.formula(v.Get("y"), length), r.formula(v.Get("z"), length)
	p.Hole = r.Bool(v.Get("hole"))
	return p
}

// placePart adds the rule that no point of a part is counted twice, and none of a hole is taken from nothing.
func (r *reader) placePart(v *value, name lang.Msg, s *model.Section, part int) {
	hole := s.Parts[part].Hole
	if len(s.Parts) == 1 && !hole {
		return
	}
	fault := lang.M("section.overlaps", name)
	if hole {
		fault = lang.M("section.hole_outside", name)
	}
	r.rule(v, fault, func(m *model.Model) bool {
		all := m.Outline(s)
		own := all.Of(part)
		// Of two parts that overlap, the later is at fault.
		sofar := slices.DeleteFunc(slices.Clone(all), func(p model.Piece) bool { return p.Part > part && s.Parts[p.Part].Hole == hole })
		return !all.Anywhere(func(y, z float64) bool {
			count := sofar.Covers(y, z)
			return own.Covers(y, z) != 0 && (hole && count < 0 || !hole && count > 1)
		})
	})
}

// reachesItsBounds reports whether the holes have left material along each of the four sides, so that
// the extreme fibres are those of the solid parts.
func reachesItsBounds(o model.Outline) bool {
	for _, w := range []model.Way{model.Up, model.Across} {
		edges := o.Edges(w)
		if len(edges) < 2 {
			return false
		}
		for _, band := range [][]float64{edges[:2], edges[len(edges)-2:]} {
			turned := slices.Clone(o)
			for i, p := range turned {
				turned[i].Centre, turned[i].Half = [2]float64{p.Centre[w], p.Centre[w.Other()]}, [2]float64{p.Half[w], p.Half[w.Other()]}
			}
			if !(turned.Width((band[0]+band[1])/2) > o.Slack()) {
				return false
			}
		}
	}
	return true
}

// assignSection gives an element the section that it names. The only section of a file is also that of
// each bar that is given no area, and of each beam that is given no second moment.
func (r *reader) assignSection(v *value, e *model.Element) {
	sections, key := r.template.Sections, "A"
	if e.Type == model.Bending {
		key = "I"
	}
	given := func(key string) bool { return v.Get(key) != nil || r.isDeclared(key) }
	if named := v.Get("section"); named != nil {
		if i := r.find(r.sections, "section.unknown", named); i >= 0 {
			e.Section = sections[i]
		}
	} else if len(sections) == 1 && !given(key) && !given("E"+key) && !hasAny(v, "A", "I", "rigid") {
		e.Section = sections[0]
	}
	for _, own := range []*value{v.Get("A"), v.Get("I")} {
		if own != nil && e.Section != nil {
			r.Fault(own, lang.M("section.twice", own.Key, e.ID, e.Section.ID))
		}
	}
	e.Inverted = r.Bool(v.Get("inverted"))
}

// sectionProperty returns the A or the I of an element: that of its section, or else its own.
func (r *reader) sectionProperty(v *value, e *model.Element, key string) *algebra.Node {
	kind, unit := quantity.AreaOf, area
	if key == "I" {
		kind, unit = quantity.Inertia, inertia
	}
	if e.Section != nil {
		return e.Section.Ref(kind)
	}
	return r.property(v, key, unit)
}

// readBuckling reads an element's effective-length factor, and what makes a bar resist bending. Among
// beams, the parameters I and EI are theirs, and a bar takes them only if it has a factor.
func (r *reader) readBuckling(v *value, e *model.Element) {
	e.Buckling = r.positive(v.Get("buckling"), pure, lang.M("spec.not-positive", "buckling", e.ID))
	if e.Type != model.Bar || e.Section != nil || e.Rigid {
		return
	}
	inherits := e.Buckling != nil || !slices.Contains(elementTypes[r.template.Kind], model.Bending)
	switch {
	case v.Get("EI") == nil && (v.Get("I") != nil || inherits && r.isDeclared("I") && r.dimOf("I") == inertia.Dim):
		e.I = r.property(v, "I", inertia)
		if !states(r.doc, "A", "EA") && !r.isDeclared("A") {
			r.supply(v, "A", area) // Euler's load has no need of it
		}
	case v.Get("EI") != nil || inherits && r.isDeclared("EI") && r.dimOf("EI") == rigidity.Dim:
		e.EI = r.property(v, "EI", rigidity)
	}
}

// sectionStandIns returns a size for each parameter of the sections, should it have no value: that of
// the dimensions that have one. A name such as t or e_w is taken for a thickness.
func (s *Blueprint) sectionStandIns(values Values) map[string]float64 {
	sizes, largest := map[string]float64{}, 0.0
	for _, section := range s.template.Sections {
		section.EachLength(func(n *algebra.Node) {
			if !usesSymbols(n) {
				largest = max(largest, n.Eval(nil))
			}
			n.EachSymbol(func(name string) {
				if p := s.declared[name]; p.unit.Dim == length.Dim {
					sizes[name] = 1
					if !p.unknown && !isThickness(name) {
						largest = max(largest, values[name])
					}
				}
			})
		})
	}
	for name := range sizes {
		sizes[name] = largest
		if largest == 0 {
			sizes[name] = 0.2
		}
		if isThickness(name) {
			sizes[name] /= 8
		}
	}
	return sizes
}

func isThickness(name string) bool {
	return strings.HasPrefix(name, "t") || strings.HasPrefix(name, "e")
}
