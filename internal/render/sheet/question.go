package sheet

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// Wording returns the text of a question: the teacher's, or else one made from what it asks.
func (e Exercise) Wording(question int, l lang.Language) lang.Rich {
	q := e.Model.Questions[question]
	if q.Text != (lang.Text{}) {
		return q.Text.Rich(l)
	}
	asked := askedPhrases(e.boxesOf(question), e.Model.Kind, l)
	if method, isNamed := methodNames[q.Method]; isNamed && namingQuestion(e.Model.Questions, question) == question {
		return lang.M("sheet.find_by", lang.M(method), asked).Rich(l)
	}
	return lang.M("sheet.find", asked).Rich(l)
}

// namingQuestion returns which of the neighbouring questions that share a method names it: the
// first that calls for it, since reactions are not found by sections, nor forces by Castigliano.
func namingQuestion(questions []model.Question, question int) int {
	method, first := questions[question].Method, question
	for first > 0 && questions[first-1].Method == method {
		first--
	}
	callsForIt := func(name string) bool {
		prefix, _, _ := strings.Cut(name, ".")
		switch method {
		case "joints", "sections":
			return plurals[prefix] != "sheet.reactions" && prefix != "degree"
		case "castigliano", "unit-load":
			return plurals[prefix] == "sheet.displacements" || prefix == "S"
		}
		return prefix != "degree"
	}
	for i := first; i < len(questions) && questions[i].Method == method; i++ {
		if slices.ContainsFunc(questions[i].Ask, callsForIt) {
			return i
		}
	}
	return first
}

var methodNames = map[string]string{
	"stiffness": "sheet.by_stiffness", "joints": "sheet.by_joints", "sections": "sheet.by_sections",
	"castigliano": "sheet.by_castigliano", "unit-load": "sheet.by_unit_load", "menabrea": "sheet.by_menabrea",
}

// plurals gives the entry that words several quantities of one sort together.
var plurals = map[string]string{
	"ux": "sheet.displacements", "uy": "sheet.displacements", "ut": "sheet.displacements", "rz": "sheet.rotations",
	"Rx": "sheet.reactions", "Ry": "sheet.reactions", "Rn": "sheet.reactions", "Mz": "sheet.reactions",
	"N": "sheet.forces", "sigma": "sheet.stresses", "fe": "sheet.end_forces", "ke": "sheet.matrices",
	"feq": "sheet.equivalent_loads", "L": "sheet.lengths", "theta": "sheet.angles", "c": "sheet.cosines", "s": "sheet.sines",
}

func askedPhrases(boxes []engine.Box, kind model.Kind, l lang.Language) lang.List {
	plural := func(b engine.Box) string {
		if prefix, _, indexed := strings.Cut(b.Quantity.Name, "."); indexed && kind != model.Oscillator {
			return plurals[prefix]
		}
		return ""
	}
	var phrases lang.List
	var worded []string
	for _, b := range boxes {
		key := plural(b)
		if slices.Contains(worded, key) {
			continue
		}
		var alike lang.List
		for _, other := range boxes {
			if key != "" && plural(other) == key {
				alike = append(alike, other.Quantity.Symbol)
			}
		}
		if len(alike) > 1 {
			phrases, worded = append(phrases, lang.M(key, alike)), append(worded, key)
		} else {
			phrases = append(phrases, named(b.Quantity.Title, b.Quantity.Symbol, l))
		}
	}
	return phrases
}

// named puts a symbol in its title: before "of node 2" and its like, or else at the end, in
// parentheses if the title is more than a noun.
func named(title lang.Msg, symbol lang.Math, l lang.Language) any {
	words := title.Rich(l)
	text := words.String()
	switch {
	case text == "":
		return symbol
	case slices.Contains(words, lang.Span{Text: string(symbol), Math: true}):
		return words
	case len(words) > 1 || words[0].Math:
		return lang.M("sheet.named_apart", words, symbol)
	}
	at := len(text)
	for complement := range strings.SplitSeq(lang.M("sheet.complements").In(l), "|") {
		if i := strings.Index(text, " "+complement); i >= 0 {
			at = min(at, i)
		}
	}
	if noun := text[:at]; strings.Count(noun, " ") < 7 && !strings.ContainsAny(noun, "0123456789,(") {
		return lang.M("sheet.named", noun, symbol, text[at:])
	}
	return lang.M("sheet.named_apart", words, symbol)
}

// notes returns what a student must know to write a question's answers in the expected way.
func (e Exercise) notes(question int) []lang.Msg {
	m, q, boxes := e.Model, e.Model.Questions[question], e.boxesOf(question)
	var notes []lang.Msg
	var said []string
	say := func(note lang.Msg) {
		if text := note.In(lang.English); !slices.Contains(said, text) {
			notes, said = append(notes, note), append(said, text)
		}
	}
	measurable := slices.ContainsFunc(boxes, func(b engine.Box) bool { return b.Quantity.Choices == nil && b.Quantity.Measure != quantity.Count })
	allNumeric := len(m.Questions) > 1 && !slices.ContainsFunc(m.Questions, func(q model.Question) bool { return q.Form != model.Numeric })
	switch {
	case allNumeric:
		if question == 0 {
			say(lang.M("sheet.all_numeric"))
		}
	case measurable && q.Form == model.Symbolic:
		say(lang.M("sheet.symbolic"))
	case measurable && q.Form == model.Numeric:
		say(lang.M("sheet.numeric"))
	}
	for _, b := range boxes {
		for _, note := range quantityNotes(m, b.Quantity) {
			say(note)
		}
		if inKilonewtons := b.Unit.Size() == 1000; b.Quantity.Mixed() && inKilonewtons && b.Form != model.Symbolic {
			say(lang.M("sheet.mixed_units"))
		}
	}
	if q.Method == "menabrea" && m.Redundants != nil && namingQuestion(m.Questions, question) == question {
		var symbols lang.List
		for _, name := range m.Redundants {
			symbols = append(symbols, steps.Named(name).Symbol)
		}
		say(lang.M("sheet.redundants", symbols))
	}
	if q.Tolerance > 0 {
		say(lang.M("sheet.own_tolerance", 100*q.Tolerance))
	}
	return notes
}

func quantityNotes(m *model.Model, q *steps.Quantity) []lang.Msg {
	var notes []lang.Msg
	if q.Choices != nil {
		if len(q.Choices) <= 4 {
			notes = append(notes, lang.M("sheet.choices", strings.Join(q.Choices, ", ")))
		}
		return notes
	}
	prefix, id, _ := strings.Cut(q.Name, ".")
	if i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.ID == id }); i >= 0 {
		first, last := m.Elements[i].Ends()
		runs := lang.M("sheet.runs", id, m.Nodes[first].ID, m.Nodes[last].ID)
		switch prefix {
		case "theta", "c", "s", "xMmax":
			notes = append(notes, runs)
		case "shape", "B":
			notes = append(notes, lang.M("sheet.origin", m.Nodes[first].ID, description{Model: m}.value(m.Nodes[first].X, units.Length)))
		case "fe":
			notes = append(notes, runs, lang.M("sheet.local_axes"))
		case "Mmax", "Mmin":
			notes = append(notes, runs, lang.M("sheet.bending_sign"))
		case "N", "sigma":
			if slices.ContainsFunc(m.MemberLoads, func(load model.MemberLoad) bool { return load.Element == i && (load.At != nil || load.Spread()) }) {
				notes = append(notes, lang.M("sheet.taken_at", q.Symbol, m.Nodes[first].ID))
			}
		}
	}
	if q.Name == "Fr" && slices.ContainsFunc(m.Supports, func(s model.Support) bool { return !s.Ux.IsZero() || !s.Uy.IsZero() || !s.Rz.IsZero() }) {
		notes = append(notes, lang.M("sheet.with_settlements", q.Symbol))
	}
	if len(q.Labels) > 1 {
		order := notation.Join(`,\;`, q.Labels...)
		if q.Cols > 0 {
			notes = append(notes, lang.M("sheet.matrix_order", q.Symbol, order))
		} else {
			notes = append(notes, lang.M("sheet.vector_order", q.Symbol, order))
		}
	}
	for _, s := range m.Supports {
		node := m.Nodes[s.Node].ID
		along := steps.Named("ut." + node).Symbol
		switch {
		case !s.Slides():
		case q.Name == "ut."+node, slices.Contains(q.Labels, along):
			notes = append(notes, lang.M("sheet.along_slope", along, notation.Angle(orZero(s.Angle))))
		case q.Name == "Rn."+node:
			notes = append(notes, lang.M("sheet.normal_to_slope", q.Symbol, notation.Angle(orZero(s.Angle))))
		}
	}
	return notes
}
