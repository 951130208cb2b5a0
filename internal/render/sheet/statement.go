package sheet

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Statement returns what is given: the structure in words, its figure and its data. After a
// teacher's own text, only what the figure cannot show is added.
func Statement(m *model.Model, l lang.Language) []page.Block {
	var blocks []page.Block
	d := description{Model: m, brief: m.Text != lang.Text{}}
	if d.brief {
		blocks = append(blocks, page.Paragraph{Text: m.Text.Rich(l)})
	}
	blocks = append(blocks, d.blocks(l)...)
	drawing := page.Figure{Scene: figure.Structure(m, l)}
	const roomBeside, rowHeight = 360, 16 // in points
	rows := data(m, l)
	if n := float64(len(rows)); n > 0 && drawing.Scene.Width <= roomBeside && rowHeight*(n-3) <= drawing.Scene.Height {
		table := page.Table{Caption: lang.M("sheet.data").Rich(l), Rows: rows, Align: []page.Align{page.Centre, page.Left}}
		return append(blocks, page.Beside{Figure: drawing, Table: table})
	}
	return append(append(blocks, drawing), across(rows)...)
}

// Geometry returns the nodes and elements as tables, for where the figure cannot be shown.
func Geometry(m *model.Model, l lang.Language) []page.Block {
	if m.Kind == model.Oscillator {
		return nil
	}
	d := description{Model: m}
	nodes := page.Table{Head: cells([]any{lang.M("sheet.node"), lang.Math("x")}, l)}
	if d.plane() {
		nodes.Head = append(nodes.Head, lang.Math("y").Rich())
	}
	for _, n := range m.Nodes {
		row := []any{n.ID, d.value(n.X, units.Length), d.value(n.Y, units.Length)}
		nodes.Rows = append(nodes.Rows, cells(row[:len(nodes.Head)], l))
	}
	elements := page.Table{Head: cells([]any{lang.M("sheet.element"), lang.M("sheet.from"), lang.M("sheet.to")}, l)}
	for _, e := range m.Elements {
		first, last := e.Ends()
		elements.Rows = append(elements.Rows, cells([]any{e.ID, m.Nodes[first].ID, m.Nodes[last].ID}, l))
	}
	return []page.Block{nodes, elements}
}

// description words a model.
type description struct {
	*model.Model
	brief bool // leave out what the figure shows
}

func (d description) plane() bool { return d.Kind == model.Truss || d.Kind == model.Frame }

// blocks returns one paragraph or, where there is much to say, a list under it.
func (d description) blocks(l lang.Language) []page.Block {
	var structure, supports, loads []lang.Msg
	if d.Kind == model.Oscillator {
		structure = d.oscillator(l)
	} else {
		if !d.brief {
			structure = append(structure, d.opening())
		}
		if !d.equilibriumOnly() {
			structure = append(structure, d.elements()...)
		}
		structure = slices.Concat(structure, d.hinges(), d.strength())
		supports, loads = d.supports(), append(d.nodalLoads(), d.memberLoads()...)
	}
	all := slices.Concat(structure, supports, loads)
	switch {
	case len(all) == 0:
		return nil
	case len(supports)+len(loads) <= 4:
		return []page.Block{page.Paragraph{Text: sentences(l, all...)}}
	}
	var list page.List
	if supports != nil {
		list.Items = append(list.Items, sentences(l, supports...))
	}
	for _, load := range loads {
		list.Items = append(list.Items, load.Rich(l))
	}
	return []page.Block{page.Paragraph{Text: sentences(l, structure...), Keep: true}, list}
}

// equilibriumOnly reports whether statics alone answers every question, so that the
// members' sections and materials play no part.
func (d description) equilibriumOnly() bool {
	return len(d.Questions) > 0 && !slices.ContainsFunc(d.Questions, func(q model.Question) bool {
		method := engine.MethodNamed(q.Method)
		return method == nil || !method.EquilibriumOnly || slices.ContainsFunc(quantity.ParseAll(q.Ask), func(name quantity.Name) bool {
			return name.Kind != quantity.N && name.Kind != quantity.Degree && name.Role != quantity.Reaction
		})
	})
}

func (d description) opening() lang.Msg {
	switch {
	case d.Kind == model.Truss:
		return lang.M("sheet.truss")
	case d.Kind == model.Beam:
		return lang.M("sheet.beam")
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

// value writes a formula. One that is only a number is in SI, and gets its unit.
func (d description) value(n *algebra.Node, dim units.Dim) lang.Math {
	if n.IsZero() {
		return "0"
	}
	if bare(n) && dim != (units.Dim{}) {
		return notation.Datum(d.Eval(n), units.SI(dim))
	}
	return notation.Formula(n)
}

func bare(n *algebra.Node) bool {
	return n.Op != algebra.OpSym && n.Op != algebra.OpUnit && !slices.ContainsFunc(n.Args, func(a *algebra.Node) bool { return !bare(a) })
}

// alike is the ids of the nodes or elements that one sentence describes.
type alike struct {
	key    string
	ids    lang.List
	detail lang.List
}

// gather adds an id to the group that has the same key and detail.
func gather(groups []alike, id, key string, detail ...any) []alike {
	same := func(g alike) bool {
		return g.key == key && lang.Word(g.detail, lang.English).String() == lang.Word(lang.List(detail), lang.English).String()
	}
	if i := slices.IndexFunc(groups, same); i >= 0 {
		groups[i].ids = append(groups[i].ids, id)
		return groups
	}
	return append(groups, alike{key, lang.List{id}, detail})
}

// sentence words a group by the entry of its key, which has a plural.
func (g alike) sentence() lang.Msg {
	if len(g.ids) == 1 {
		return lang.M(g.key+"_one", g.ids, g.detail)
	}
	return lang.M(g.key+"_many", g.ids, g.detail)
}

func (d description) elements() []lang.Msg {
	var groups []alike
	var springs, stiffnesses lang.List
	for _, e := range d.Elements {
		if e.Type == model.Spring {
			springs, stiffnesses = append(springs, e.ID), append(stiffnesses, d.value(e.K, units.Stiffness))
		}
		var properties []any
		add := func(key string, n *algebra.Node, dim units.Dim) {
			if n != nil {
				properties = append(properties, lang.M(key, d.value(n, dim)))
			}
		}
		add("sheet.stiffness", e.K, units.Stiffness)
		add("sheet.modulus", e.E, units.Stress)
		add("sheet.area", e.A, units.Length.Pow(2))
		add("sheet.inertia", e.I, units.Length.Pow(4))
		add("sheet.axial_rigidity", e.EA, units.Force)
		add("sheet.bending_rigidity", e.EI, units.Moment.Mul(units.Length))
		groups = gather(groups, e.ID, "sheet."+string(e.Type), properties...)
	}
	var said, others []lang.Msg
	if rest := slices.DeleteFunc(slices.Clone(groups), func(g alike) bool { return g.key == "sheet.spring" }); len(groups) > len(rest)+1 {
		groups, said = rest, append(said, lang.M("sheet.spring_each", springs, stiffnesses))
	}
	for _, g := range groups {
		ofType := 0
		for _, other := range groups {
			if other.key == g.key {
				ofType += len(other.ids)
			}
		}
		switch n := len(g.ids); {
		case n > 1 && n == len(d.Elements):
			said = append(said, lang.M(g.key+"_all", g.detail))
		case n > 4 && 2*n > len(d.Elements) && ofType > n:
			others = append(others, lang.M(g.key+"_others", g.detail))
		default:
			said = append(said, g.sentence())
		}
	}
	return append(said, others...)
}

func (d description) hinges() []lang.Msg {
	var said []lang.Msg
	for _, e := range d.Elements {
		first, last := e.Ends()
		switch {
		case e.Type != model.Bending:
		case e.Hinges[0] && e.Hinges[1]:
			said = append(said, lang.M("sheet.hinged_both", e.ID))
		case e.Hinges[0]:
			said = append(said, lang.M("sheet.hinged", e.ID, d.Nodes[first].ID))
		case e.Hinges[1]:
			said = append(said, lang.M("sheet.hinged", e.ID, d.Nodes[last].ID))
		}
	}
	return said
}

func (d description) strength() []lang.Msg {
	s := d.Strength
	switch {
	case s == nil:
		return nil
	case s.Safety == nil:
		return []lang.Msg{lang.M("sheet.yield", d.value(s.Yield, units.Stress))}
	}
	return []lang.Msg{lang.M("sheet.yield_safety", d.value(s.Yield, units.Stress), notation.Formula(s.Safety))}
}

func (d description) oscillator(l lang.Language) []lang.Msg {
	var said []lang.Msg
	if !d.brief {
		system, motion := lang.M("sheet.undamped"), lang.M("sheet.free")
		if d.Damped() {
			system = lang.M("sheet.damped")
		}
		if d.BaseDriven() {
			motion = lang.M("sheet.base_driven")
		} else if d.ForceDriven() {
			motion = lang.M("sheet.force_driven")
		}
		said = append(said, system, motion)
	}
	var givens lang.List
	for _, given := range d.Givens {
		key, _ := quantity.OscillatorKey(given.Name)
		value := d.value(given.Expr, key.Dim)
		if key.Unit == "rad" {
			value = notation.Angle(given.Expr)
		} else if bare(given.Expr) && key.Unit != "" {
			value = notation.Datum(d.Eval(given.Expr), units.Must(key.Unit))
		}
		if d.brief && value == key.Symbol {
			continue
		}
		givens = append(givens, named(lang.M("oscillator.name_"+given.Name), notation.Chain(d.SymbolOf(key), value), l))
	}
	if givens != nil {
		said = append(said, lang.M("sheet.given", givens))
	}
	return append(said, engine.Assumptions(d.Model)...)
}
