package sheet

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
)

// options returns those of a course question, a line each, in the order of this variant.
func (e Exercise) options(question int, l lang.Language) (blocks []page.Block) {
	c := e.Model.Questions[question].Choice
	if c == nil {
		return nil
	}
	for place, i := range c.Order(e.Model.Shuffle) {
		blocks = append(blocks, page.Paragraph{Text: lang.M("choice.option", model.OptionLetter(place), c.Options[i].Text).Rich(l), Keep: true})
	}
	return blocks
}

// ChoiceText returns the wording of one of the choices of a box: for a course question, its option.
func (e Exercise) ChoiceText(b engine.Box, name string, l lang.Language) lang.Rich {
	if c := e.Model.Questions[b.Question].Choice; c != nil {
		return c.Options[c.Order(e.Model.Shuffle)[slices.Index(b.Quantity.Choices, name)]].Text.Rich(l)
	}
	return lang.Word(b.Quantity.Word(name), l)
}

// ticks returns the options that paper offers to tick, or nil if there are none or too many.
func ticks(b engine.Box) (options []any) {
	const most = 24
	q := b.Quantity
	if len(q.Choices) > most {
		return nil
	}
	for _, name := range q.Choices {
		options = append(options, q.Word(name))
	}
	if q.Several && q.Words == nil && q.What.Kind != quantity.Stated { // so that a blank is not taken for it
		options = append(options, lang.M("choice.tick_none"))
	}
	return options
}

// choiceNotes says how to write or to tick a choice, a set or a size.
func choiceNotes(m *model.Model, b engine.Box, ticked bool) (notes []lang.Msg) {
	const mostIDs = 4 // worth listing: the figure has them all
	q := b.Quantity
	var words lang.List
	for _, name := range q.Choices {
		words = append(words, q.Word(name))
	}
	switch {
	case q.What.Layout == quantity.Size:
		notes = append(notes, lang.M("choice.size"))
	case ticked && q.Several:
		notes = append(notes, lang.M("choice.tick_all"))
	case ticked:
		notes = append(notes, lang.M("choice.tick_one"))
	case q.What.Kind == quantity.Stated && q.Several:
		notes = append(notes, lang.M("choice.some_letters"))
	case q.What.Kind == quantity.Stated:
		notes = append(notes, lang.M("choice.one_letter"))
	case q.Several && q.Words == nil:
		notes = append(notes, lang.M("choice.some_bars"))
	case q.Several:
		notes = append(notes, lang.M("choice.displacements_"+string(m.Kind)))
	case q.Words != nil || q.Choices != nil && len(q.Choices) <= mostIDs:
		notes = append(notes, lang.M("choice.one_of", words))
	}
	if q.What.Kind == quantity.Restraints {
		for _, s := range m.Supports {
			if id := m.Nodes[s.Node].ID; slices.Contains(q.Choices, "v'"+id) {
				notes = append(notes, lang.M("choice.on_slope", notation.Sub("u'", id), notation.Sub("v'", id)))
			}
		}
	}
	if q.What.Kind == quantity.Stability && m.Kind == model.Beam {
		notes = append(notes, lang.M("choice.transverse_only"))
	}
	if q.Several {
		notes = append(notes, lang.M("choice.wrong_costs"))
	}
	return notes
}
