package sheet

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Statement returns what is given: the structure in words, its figure and its data. A teacher's
// own text stands for the opening and for the plain supports; every load is still named.
func Statement(m *model.Model, l lang.Language) []page.Block {
	var blocks []page.Block
	d := description{Model: m, brief: m.Text != lang.Text{}}
	if d.brief {
		blocks = append(blocks, page.Paragraph{Text: m.Text.Rich(l)})
	}
	if m.Kind == model.Course {
		return append(blocks, across(data(m, l))...)
	}
	blocks = append(blocks, d.blocks(l)...)
	drawing := page.Figure{Scene: figure.Structure(m, l)}
	const roomBeside, rowHeight = 360, 16 // in points
	rows := data(m, l)
	if m.Kind == model.SpaceTruss {
		return append(append(blocks, page.Beside{Figure: drawing, Table: d.nodeTable(l)}), across(rows)...)
	}
	if n := float64(len(rows)); n > 0 && drawing.Scene.Width <= roomBeside && rowHeight*(n-3) <= drawing.Scene.Height {
		table := page.Table{Caption: lang.M("sheet.data").Rich(l), Rows: rows, Align: []page.Align{page.Centre, page.Left}}
		return append(blocks, page.Beside{Figure: drawing, Table: table})
	}
	return append(append(blocks, drawing), across(rows)...)
}

// Geometry returns the nodes and elements as tables, for where the figure cannot be shown.
func Geometry(m *model.Model, l lang.Language) []page.Block {
	d := description{Model: m}
	if len(m.Nodes) == 0 {
		return d.partTables(l)
	}
	elements := page.Table{Head: cells([]any{lang.M("sheet.element"), lang.M("sheet.from"), lang.M("sheet.to")}, l)}
	for _, e := range m.Elements {
		first, last := e.Ends()
		elements.Rows = append(elements.Rows, cells([]any{e.ID, m.Nodes[first].ID, m.Nodes[last].ID}, l))
	}
	if m.Kind == model.SpaceTruss { // its statement has the nodes
		return append([]page.Block{elements}, d.partTables(l)...)
	}
	return append([]page.Block{d.nodeTable(l), elements}, d.partTables(l)...)
}

// nodeTable gives the coordinates of the nodes.
func (d description) nodeTable(l lang.Language) page.Table {
	axes := d.Kind.Axes()
	if d.Kind == model.Axial || d.Kind == model.Beam {
		axes = axes[:1]
	}
	table := page.Table{Head: cells([]any{lang.M("sheet.node")}, l)}
	for _, axis := range axes {
		table.Head = append(table.Head, lang.Math(axis.Letter()).Rich())
	}
	for _, n := range d.Nodes {
		row := []any{n.ID}
		for _, axis := range axes {
			row = append(row, d.value(n.Coordinate(axis), units.Length))
		}
		table.Rows = append(table.Rows, cells(row, l))
	}
	return table
}

// description words a model.
type description struct {
	*model.Model
	brief bool // leave out what the figure shows
}

func (d description) plane() bool { return d.Kind == model.Truss || d.Kind == model.Frame }

// blocks returns one paragraph, broken by a list if the loads are too many for a sentence.
func (d description) blocks(l lang.Language) []page.Block {
	if d.Kind == model.Oscillator {
		return paragraph(l, d.oscillator(l)...)
	}
	if d.Kind == model.CrossSection {
		return paragraph(l, d.sectionsAlone()...)
	}
	if floors := d.Building(); floors != nil {
		return paragraph(l, d.building(floors)...)
	}
	var before []lang.Msg
	if !d.brief {
		before = append(before, d.opening())
	}
	// After a teacher's own text, "it" could stand for anything.
	about := func(key string, args ...any) lang.Msg {
		if before == nil {
			key += "_first"
		}
		return lang.M(key, args...)
	}
	if supports := d.supports(); supports != nil {
		before = append(before, about("sheet.held_by", series(supports, l)))
	}
	loads := append(d.nodalLoads(), d.memberLoads()...)
	after := slices.Concat(d.settlements(), d.strains(), d.gradients(), d.hinges(), d.undeformable(), d.members(l), d.sections(l), d.effectiveLengths(l), d.masses(), d.vehicle(), d.points(), d.strength())
	const mostInASentence = 3
	if len(loads) <= mostInASentence {
		if loads != nil {
			before = append(before, about("sheet.carries", series(loads, l)))
		}
		return paragraph(l, append(before, after...)...)
	}
	var list page.List
	for _, load := range loads {
		list.Items = append(list.Items, lang.Word(load, l))
	}
	lead := page.Paragraph{Text: sentences(l, append(before, about("sheet.carries_these"))...), Keep: true}
	return append([]page.Block{lead, list}, paragraph(l, after...)...)
}

func paragraph(l lang.Language, said ...lang.Msg) []page.Block {
	if len(said) == 0 {
		return nil
	}
	return []page.Block{page.Paragraph{Text: sentences(l, said...)}}
}

// series words a list, with a comma before its last "and" if an earlier item is long or has an
// "and" of its own.
func series(items lang.List, l lang.Language) lang.Rich {
	const long = 55 // characters
	and, last := lang.M("lang.and").In(l), len(items)-1
	involved := func(item any) bool {
		text := lang.Word(item, l).String()
		return len(text) > long || strings.Contains(text, and) || strings.Contains(text, ", ")
	}
	if !slices.ContainsFunc(items[:max(last, 0)], involved) {
		return lang.Word(items, l)
	}
	var text lang.Rich
	for _, item := range items[:last] {
		text = append(append(text, lang.Word(item, l)...), lang.Span{Text: ", "})
	}
	return slices.Concat(text, lang.Plain(strings.TrimLeft(and, " ")), lang.Word(items[last], l))
}

func (d description) opening() lang.Msg {
	switch {
	case d.Kind == model.SpaceTruss:
		return lang.M("space.truss")
	case d.Kind == model.Truss:
		return lang.M("sheet.truss")
	case d.Kind == model.Beam && (d.relevance() != deformation || !slices.ContainsFunc(d.Elements, func(e model.Element) bool { return e.BendingRigidity() != nil })):
		return lang.M("sheet.beam_at_rest")
	case d.Kind == model.Beam:
		return lang.M("sheet.beam")
	case d.Kind == model.Frame && (d.Constrained() || d.relevance() != deformation):
		return lang.M("beams.frame")
	case d.Kind == model.Frame:
		return lang.M("sheet.frame")
	case !slices.ContainsFunc(d.Elements, func(e model.Element) bool { return e.Type != model.Spring }):
		return lang.M("sheet.springs")
	}
	return lang.M("sheet.axial")
}

func orZero(n *algebra.Node) *algebra.Node {
	if n == nil {
		return algebra.Int(0)
	}
	return n
}

// value writes a formula. One that is only a number is in SI, and is shown in the units of the data.
func (d description) value(n *algebra.Node, dim units.Dim) lang.Math {
	if n.IsZero() {
		return "0"
	}
	if bare(n) && dim != (units.Dim{}) {
		return notation.Datum(d.Eval(n), d.Units().Of(dim))
	}
	return notation.Formula(n)
}

func bare(n *algebra.Node) bool {
	return n.Op != algebra.OpSym && n.Op != algebra.OpUnit && !slices.ContainsFunc(n.Args, func(a *algebra.Node) bool { return !bare(a) })
}

// alike is the nodes or the elements that one phrase describes.
type alike struct {
	what    lang.Msg
	indices []int
}

// gather adds a node or an element to the group that is described in the same words.
func gather(groups []alike, index int, what lang.Msg) []alike {
	same := func(g alike) bool {
		return g.what.Key == what.Key && lang.Word(lang.List(g.what.Args), lang.English).String() == lang.Word(lang.List(what.Args), lang.English).String()
	}
	i := slices.IndexFunc(groups, same)
	if i < 0 || slices.Contains(groups[i].indices, index) {
		return append(groups, alike{what, []int{index}})
	}
	groups[i].indices = append(groups[i].indices, index)
	return groups
}

// agreeing returns the singular or the plural of an entry, for that many things.
func agreeing(count int, key string, args ...any) lang.Msg {
	if count == 1 {
		return lang.M(key+"_one", args...)
	}
	return lang.M(key+"_many", args...)
}

func (d description) nodeIDs(nodes []int) (ids lang.List) {
	for _, n := range nodes {
		ids = append(ids, d.Nodes[n].ID)
	}
	return ids
}

func (d description) elementIDs(elements []int) (ids lang.List) {
	for _, e := range elements {
		ids = append(ids, d.Elements[e].ID)
	}
	return ids
}

// theElements returns "bar 1" or "elements 2 and 3".
func (d description) theElements(elements []int) lang.Msg {
	key := "sheet.the_bar"
	if slices.ContainsFunc(elements, func(e int) bool { return d.Elements[e].Type != model.Bar }) {
		key = "sheet.the_element"
	}
	return agreeing(len(elements), key, d.elementIDs(elements))
}
