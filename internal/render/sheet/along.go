package sheet

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// This file says what a student must know to answer at a point, along a member or on a diagram.

// wholes returns boxes with each function or diagram as one, in place of its parts. A part that is
// asked without its siblings stays.
func wholes(boxes []engine.Box) (merged []engine.Box) {
	for _, b := range boxes {
		if whole := b.Quantity.Whole; whole != nil && len(partsAmong(boxes, whole)) == len(whole.Parts) {
			if b.Quantity != whole.Parts[0] {
				continue
			}
			b.Quantity = whole
		}
		merged = append(merged, b)
	}
	return merged
}

func partsAmong(boxes []engine.Box, whole *steps.Quantity) []engine.Box {
	return slices.DeleteFunc(slices.Clone(boxes), func(b engine.Box) bool { return b.Quantity.Whole != whole })
}

// signed reports whether a box asks for V or M in the signs of the convention.
func signed(b engine.Box) bool {
	what := b.Quantity.What
	return (what.Role == quantity.InternalForce || what.Role == quantity.Moving) && what.States&(quantity.ShearSign|quantity.BendingSign) != 0
}

// signs returns the sketch of the convention, for the first question that needs it.
func (e Exercise) signs(question int, l lang.Language) []page.Block {
	first := slices.IndexFunc(e.Boxes, signed)
	if first < 0 || e.Boxes[first].Question != question {
		return nil
	}
	x := description{Model: e.Model}.abscissa()
	drawn := sketch.Signs{Convention: e.Model.Convention, Abscissa: x, Axial: e.Model.Kind == model.Frame}
	return []page.Block{page.Figure{Scene: figure.Draw(drawn, l), Caption: lang.M("beams.signs", x).Rich(l)}}
}

// signNotes states the signs of what a box asks along the members.
func signNotes(m *model.Model, b engine.Box) (notes []lang.Msg) {
	d, what := description{Model: m}, b.Quantity.What
	if signed(b) || what.Kind == quantity.ElasticLine {
		notes = append(notes, d.directions())
	}
	switch {
	case signed(b):
		notes = append(notes, lang.M("beams.signs_in_words", notation.ShearRule(d.abscissa(), m.Convention.CounterShear)))
	case what.Kind == quantity.ElasticLine:
		notes = append(notes, lang.M("beams.deflection_sign"))
	}
	return notes
}

// alongNotes says what the parts of a function or of a diagram are.
func alongNotes(m *model.Model, b engine.Box, asked []engine.Box) (notes []lang.Msg) {
	d, q := description{Model: m}, b.Quantity
	switch {
	case b.Function():
		notes = append(notes, d.functionNotes(partsAmong(asked, q.Whole))...)
	case q.Whole != nil:
		var keys lang.List
		for _, part := range partsAmong(asked, q.Whole) {
			keys = append(keys, d.keyPhrase(b.Values, part.Quantity))
		}
		notes = append(notes, lang.M("beams.draw"), lang.M("beams.keys", keys))
	}
	return notes
}

// directions says which way the beams run.
func (d description) directions() lang.Msg {
	backwards := func(e model.Element) bool { return d.Eval(d.Nodes[e.Nodes[0]].X) > d.Eval(d.Nodes[e.Nodes[1]].X) }
	if d.Kind == model.Beam && !slices.ContainsFunc(d.Elements, backwards) {
		return lang.M("beams.left_to_right")
	}
	var runs lang.List
	for _, e := range d.Elements {
		if first, last := e.Ends(); e.Type == model.Bending {
			runs = append(runs, lang.M("beams.runs", e.ID, d.Nodes[first].ID, d.Nodes[last].ID))
		}
	}
	return lang.M("beams.directions", runs)
}

// end reports whether a distance is that of an element's first node (0) or last (1), or neither (-1).
func (d description) end(v *steps.Values, element int, x *algebra.Node) int {
	share := v.Eval(x) / d.Eval(d.Length(element))
	return slices.IndexFunc([]float64{0, 1}, func(end float64) bool { return math.Abs(share-end) < 1e-9 })
}

// functionNotes gives the origin of x and the stretch of each part of one function.
func (d description) functionNotes(parts []engine.Box) []lang.Msg {
	b := parts[0]
	element, x := b.Quantity.Stretch().Element, d.abscissa()
	notes := []lang.Msg{lang.M("beams.origin", d.Elements[element].ID, x, d.firstNode(element))}
	if len(b.Quantity.Whole.Parts) > 1 {
		var stretches lang.List
		for _, part := range parts {
			s := part.Quantity.Stretch()
			from, to := d.value(s.From, units.Length), d.value(s.To, units.Length)
			within := notation.F("%s < %s < %s", from, x, to)
			switch {
			case d.end(b.Values, element, s.From) == 0:
				within = notation.F("%s < %s", x, to)
			case d.end(b.Values, element, s.To) == 1:
				within = notation.F("%s > %s", x, from)
			}
			stretches = append(stretches, lang.M("beams.holds", part.Quantity.Symbol, within))
		}
		notes = append(notes, lang.M("beams.stretches", stretches))
	}
	numbers := false
	d.EachPlaceAndAction(func(n *algebra.Node, _ units.Dim) {
		numbers = numbers || !n.IsZero() && (symbolFree(n) || b.Form != model.Symbolic && b.Values.KnownFormula(n))
	})
	if numbers {
		worked := lang.List{notation.Unit(b.Values.Working(units.Force)), notation.Unit(b.Values.Working(units.Length))}
		key := "beams.function_units"
		if b.Unit.Size() != b.Values.Working(b.Unit.Dim).Size() {
			key, worked = "beams.abscissa_unit", worked[1:]
		}
		notes = append(notes, lang.M(key, worked))
	}
	return notes
}

// keyPhrase says where a value of a diagram is.
func (d description) keyPhrase(v *steps.Values, q *steps.Quantity) lang.Msg {
	node := func(element, end int) string {
		first, last := d.Elements[element].Ends()
		return d.Nodes[[]int{first, last}[end]].ID
	}
	place := func(element int, x *algebra.Node) any {
		if end := d.end(v, element, x); end >= 0 {
			return node(element, end)
		}
		return lang.M("beams.place", d.Elements[element].ID, d.value(x, units.Length), d.firstNode(element))
	}
	uses := q.Places()
	first := uses[0]
	element, at := first.Element, first.At
	end := d.end(v, element, at)
	switch {
	case first.Peak():
		return lang.M("beams.key_peak", q.Symbol, place(element, first.From), place(element, first.To))
	case slices.ContainsFunc(uses, steps.Place.Level):
		// The value may also start or end a sloping stretch, over which it does not hold.
		level := slices.DeleteFunc(uses, func(p steps.Place) bool { return !p.Level() })
		first, last := level[0], level[len(level)-1]
		return lang.M("beams.key_over", q.Symbol, place(first.Element, first.From), place(last.Element, last.To))
	case end >= 0 && len(uses) > 1:
		return lang.M("beams.key_node", q.Symbol, node(element, end))
	case end >= 0:
		return lang.M("beams.key_end", q.Symbol, node(element, end), d.Elements[element].ID)
	}
	key := "beams.key_at"
	if len(uses) == 1 {
		key = map[bool]string{true: "beams.key_after", false: "beams.key_before"}[first.Key == 0]
	}
	if q.What.Owner == quantity.Point { // the one key of an influence line that is not at a node
		return lang.M(key+"_point", q.Symbol, q.What.ID)
	}
	return lang.M(key, q.Symbol, d.Elements[element].ID, d.value(at, units.Length), d.firstNode(element))
}
