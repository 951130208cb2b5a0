package sheet

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file words cross-sections, effective lengths and limits of stress.

// asked returns the quantities of the table that the questions ask for, or that the teacher's own rest on.
func (d description) asked() quantity.Names {
	names := engine.Asked(d.Model)
	for _, own := range d.Defined {
		own.Expr.EachSymbol(func(name string) {
			if math.IsNaN(d.Value(name)) {
				names = append(names, name)
			}
		})
	}
	return d.BuiltIn(names)
}

// sectionsAlone words a model that has no structure.
func (d description) sectionsAlone() []lang.Msg {
	if d.brief {
		return d.shapes()
	}
	var ids lang.List
	for _, s := range d.Sections {
		ids = append(ids, s.ID)
	}
	return append([]lang.Msg{agreeing(len(ids), "section.opening", ids)}, d.shapes()...)
}

// shapes says what each section of a single shape is. One of several parts is left to the figure.
func (d description) shapes() (said []lang.Msg) {
	for _, s := range d.Sections {
		if len(s.Parts) == 1 {
			said = append(said, lang.M("section.is", s.ID, d.shape(s)))
		}
	}
	return said
}

func (d description) shape(s *model.Section) lang.Msg {
	if len(s.Parts) > 1 {
		return lang.M("section.shaded")
	}
	part := s.Parts[0]
	return lang.M("section."+string(part.Shape), d.value(part.Size[model.Across], units.Length), d.value(cmp.Or(part.Wall, part.Size[model.Up]), units.Length))
}

// sections says which members have which section, and how it is turned where that matters.
func (d description) sections(l lang.Language) (said []lang.Msg) {
	var groups []alike
	for i, e := range d.Elements {
		if e.Section != nil {
			groups = gather(groups, i, lang.M("section.named", e.Section.ID))
		}
	}
	if len(d.Sections) == 1 && len(groups) == 1 && len(groups[0].indices) == len(d.Elements) {
		said = append(said, lang.M("section.of_all", d.Sections[0].ID, d.shape(d.Sections[0])))
	} else if groups != nil {
		said = append([]lang.Msg{lang.M("section.of_some", series(d.valuesFor(groups, len(d.Elements)), l))}, d.shapes()...)
	}
	asked := d.asked()
	var turned []alike
	skewed := false
	for i, e := range d.Elements {
		if e.Section == nil || e.Type != model.Bending {
			continue
		}
		outline := d.Outline(e.Section)
		named := slices.ContainsFunc(asked, func(n quantity.Name) bool {
			p := d.PointNamed(n.ID)
			return (n.Kind == quantity.SigmaTop || n.Kind == quantity.SigmaBottom) && p != nil && p.Element == i
		})
		if way := d.topOf(i); way != "up" && (named || !outline.Symmetric(model.Up)) {
			turned = gather(turned, i, lang.M("section.faces_"+way))
		}
		skewed = skewed || outline.Skewed()
	}
	for _, g := range turned {
		said = append(said, lang.M("section.top_faces", d.elementIDs(g.indices), g.what))
	}
	if skewed && !asked.HasRole(quantity.Buckling) {
		said = append(said, lang.M("section.in_plane"))
	}
	return said
}

// topOf returns the way that the top of an element's section faces on the figure.
func (d description) topOf(element int) string {
	x, y := -d.Eval(d.Span(element, model.AlongY)), d.Eval(d.Span(element, model.AlongX))
	if d.Elements[element].Inverted {
		x, y = -x, -y
	}
	switch {
	case y > 1e-9*math.Abs(x):
		return "up"
	case y < -1e-9*math.Abs(x):
		return "down"
	case x < 0:
		return "left"
	}
	return "right"
}

// effectiveLengths states the factors, if buckling is asked about.
func (d description) effectiveLengths(l lang.Language) []lang.Msg {
	if !d.asked().HasRole(quantity.Buckling) {
		return nil
	}
	var groups []alike
	members := 0
	for i, e := range d.Elements {
		if e.Type != model.Spring && !e.Rigid {
			groups, members = gather(groups, i, lang.M("buckling.factor_is", notation.Formula(cmp.Or(e.Buckling, algebra.Int(1))))), members+1
		}
	}
	switch {
	case len(groups) > 1:
		return []lang.Msg{lang.M("buckling.factor_is", series(d.valuesFor(groups, members), l))}
	case len(groups) == 1 && groups[0].what.Args[0] != lang.Math("1"):
		return []lang.Msg{groups[0].what}
	}
	return []lang.Msg{lang.M("buckling.factor_one")}
}

func (d description) strength() []lang.Msg {
	s := d.Strength
	if s == nil {
		return nil
	}
	buckles, yield, safety := d.asked().HasRole(quantity.Buckling), d.value(s.Yield, units.Stress), cmp.Or(s.Safety, algebra.Int(1))
	said := []lang.Msg{lang.M("strength.yield_is", yield)}
	if s.Compression != nil {
		said[0] = lang.M("strength.limits", yield, d.value(s.Compression, units.Stress))
	} else if !buckles && d.Sections == nil {
		return []lang.Msg{lang.M("sheet.yield_safety", yield, notation.Formula(safety))}
	}
	if factor := notation.Formula(safety); factor != "1" {
		said = append(said, lang.M("strength.safety_is", factor))
	}
	if !buckles && d.Kind != model.Beam {
		said = append(said, lang.M("strength.no_buckling"))
	}
	return said
}

// partTables gives the parts of each built-up section, for where the figure cannot be shown.
func (d description) partTables(l lang.Language) (tables []page.Block) {
	for _, s := range d.Sections {
		if len(s.Parts) == 1 {
			continue
		}
		table := page.Table{Head: cells([]any{lang.M("section.part"), lang.M("section.shape"), lang.Math("b"), lang.Math("h"), lang.Math("t"), lang.Math("y"), lang.Math("z")}, l)}
		for i, p := range s.Parts {
			row := []any{i + 1, lang.M("section.shape_" + string(p.Shape))}
			if p.Hole {
				row[0] = lang.M("section.hole_row", i+1)
			}
			for _, length := range []*algebra.Node{p.Size[model.Across], p.Size[model.Up], p.Wall, orZero(p.Centre[model.Up]), orZero(p.Centre[model.Across])} {
				row = append(row, nil)
				if length != nil {
					row[len(row)-1] = d.value(length, units.Length)
				}
			}
			table.Rows = append(table.Rows, cells(row, l))
		}
		tables = append(tables, page.Paragraph{Text: lang.M("section.parts_table", s.ID).Rich(l), Keep: true}, table)
	}
	return tables
}
