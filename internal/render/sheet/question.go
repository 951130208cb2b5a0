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
	asked := series(askedPhrases(wholes(e.boxesOf(question)), l), l)
	plain, withMethod := "sheet.find", "sheet.find_by"
	if !slices.ContainsFunc(e.boxesOf(question), func(b engine.Box) bool { return b.Quantity.What.Layout != quantity.Diagram }) {
		plain, withMethod = "sheet.draw", "sheet.draw_by"
	}
	if method := methodToName(e.Model.Questions, question); method != nil && method.Phrase != "" {
		phrase := method.Phrase
		if method.Redundants && (e.Model.Kind == model.Beam || e.Model.Kind == model.Frame) {
			phrase = "sheet.by_forces" // in bending, the correction closes gaps and writes no energy
		}
		return lang.M(withMethod, lang.M(phrase), asked).Rich(l)
	}
	return lang.M(plain, asked).Rich(l)
}

// methodToName returns the method that a question names, or nil. Of neighbouring questions that
// share a method, only one names it: the first that asks for what the method is for.
func methodToName(questions []model.Question, question int) *steps.Method {
	method, first := engine.MethodNamed(questions[question].Method), question
	if method == nil {
		return nil
	}
	for first > 0 && questions[first-1].Method == method.Name {
		first--
	}
	callsForIt := func(name quantity.Name) bool {
		return name.Role != quantity.Counting && name.Kind != quantity.ZeroBars && (method.IsFor == nil || method.IsFor(name.Kind))
	}
	naming := first
	for i := first; i < len(questions) && questions[i].Method == method.Name; i++ {
		if slices.ContainsFunc(quantity.ParseAll(questions[i].Ask), callsForIt) {
			naming = i
			break
		}
	}
	if naming != question {
		return nil
	}
	return method
}

// askedPhrases words what the boxes ask, with quantities of one sort together.
func askedPhrases(boxes []engine.Box, l lang.Language) lang.List {
	var phrases lang.List
	var worded []string
	for _, b := range boxes {
		key := b.Quantity.What.Plural
		if slices.Contains(worded, key) {
			continue
		}
		var alike lang.List
		for _, other := range boxes {
			if key != "" && other.Quantity.What.Plural == key {
				alike = append(alike, other.Quantity.Symbol)
			}
		}
		if len(alike) > 1 {
			phrases, worded = append(phrases, lang.M(key, alike)), append(worded, key)
		} else if b.Quantity.Parts != nil && b.Quantity.What.Layout == quantity.Diagram {
			phrases = append(phrases, b.Quantity.Title)
		} else if b.Quantity.What.Layout == quantity.Size { // its title names its matrix
			phrases = append(phrases, b.Quantity.Title)
		} else {
			phrases = append(phrases, named(b.Quantity.Title, b.Quantity.Symbol, l))
		}
	}
	return withoutRepeats(phrases)
}

// withoutRepeats says once what neighbouring phrases end on, as in "the displacement v₂ and the
// rotation φ₂ of node 2".
func withoutRepeats(phrases lang.List) lang.List {
	for i := range max(0, len(phrases)-1) {
		phrase, _ := phrases[i].(lang.Msg)
		next, _ := phrases[i+1].(lang.Msg)
		if phrase.Key == "sheet.named" && next.Key == phrase.Key && phrase.Args[2] == next.Args[2] {
			phrases[i] = lang.M(phrase.Key, phrase.Args[0], phrase.Args[1], "")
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
	case symbol == "":
		return words
	case slices.Contains(words, lang.Span{Text: string(symbol), Math: true}):
		return words
	case len(words) > 1 || words[0].Math, strings.HasPrefix(string(symbol), `\max`), strings.HasPrefix(string(symbol), `\min`):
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
func (e Exercise) notes(question int, onPaper bool) []lang.Msg {
	m, q, boxes := e.Model, e.Model.Questions[question], e.boxesOf(question)
	if q.Hand != nil {
		return nil
	}
	var notes []lang.Msg
	var said []string
	say := func(note lang.Msg) {
		if text := note.In(lang.English); !slices.Contains(said, text) {
			notes, said = append(notes, note), append(said, text)
		}
	}
	for _, earlier := range e.Solved() { // signs are stated once in an exercise
		if earlier.Question < question {
			for _, note := range signNotes(m, earlier) {
				said = append(said, note.In(lang.English))
			}
		}
	}
	measurable := slices.ContainsFunc(boxes, engine.Box.Measured)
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
	for _, note := range slices.Concat(e.definitions(question), orders(boxes)) {
		say(note)
	}
	for _, b := range boxes {
		for _, note := range slices.Concat(choiceNotes(m, b, onPaper && ticks(b) != nil), boxNotes(m, b), signNotes(m, b), alongNotes(m, b, boxes)) {
			say(note)
		}
		switch {
		case !b.Quantity.Mixed() || !b.TakesNumbers():
		case b.ByCell:
			say(lang.M("sheet.mixed_units", b.Values.Units().Force, b.Values.Units().Length))
		case b.Unit.Size() == 1000:
			say(lang.M("sheet.mixed_units", "kN", "m"))
		}
	}
	if method := methodToName(m.Questions, question); method != nil && method.Redundants && m.Redundants != nil {
		var symbols lang.List
		for _, name := range m.Redundants {
			symbols = append(symbols, steps.Named(name).Symbol)
		}
		say(lang.M("sheet.redundants", symbols))
	}
	if shares := e.unequalPoints(boxes); shares != nil {
		say(lang.M("sheet.box_points", shares))
	}
	if q.Tolerance > 0 {
		say(lang.M("sheet.own_tolerance", 100*q.Tolerance))
	}
	return notes
}

// withoutRotations gives the shorter form that some definitions have where nothing bends.
var withoutRotations = map[string]string{"definition.ndof": "definition.ndof_plain", "definition.without": "definition.without_plain"}

// unequalPoints says what the boxes of a question are worth, or is nil if they are all worth the same.
func (e Exercise) unequalPoints(boxes []engine.Box) (shares lang.List) {
	worth := func(box int) float64 { return hundredths(e.worthOf(boxes[box : box+1])) }
	for first, end := 0, 0; first < len(boxes) && e.worth() > 0; first = end {
		for end < len(boxes) && worth(end) == worth(first) {
			end++
		}
		if end-first == 1 {
			shares = append(shares, lang.M("sheet.points_of_box", worth(first), letterOf(boxes[first])))
		} else {
			shares = append(shares, lang.M("sheet.points_of_each", worth(first), letterOf(boxes[first]), letterOf(boxes[end-1])))
		}
	}
	if len(shares) < 2 {
		return nil
	}
	return shares
}

// definitions returns those of the quantities that a question is the first to ask for. The
// statement has those of an oscillator's givens.
func (e Exercise) definitions(question int) []lang.Msg {
	known := map[string]bool{"": true}
	for _, given := range e.Model.Givens {
		key, _ := quantity.OscillatorKey(given.Name)
		known[key.Definition] = true
	}
	var said []lang.Msg
	for _, b := range e.Solved() {
		key := b.Quantity.What.Definition
		if plain, has := withoutRotations[key]; has && !slices.Contains(e.Model.Rotating(), true) {
			key = plain
		}
		if b.Question == question && !known[key] {
			said = append(said, lang.M(key))
		}
		known[key] = true
	}
	return said
}

// orders gives the order of the rows of each vector and matrix, once for all that share it.
func orders(boxes []engine.Box) []lang.Msg {
	var groups []alike
	for i, b := range boxes {
		if labels := b.Quantity.Labels; len(labels) > b.Quantity.Rows && b.Quantity.Cols > 0 { // they name its columns alone
			groups = gather(groups, i, lang.M("space.column_order", notation.Join(`,\;`, labels...)))
		} else if len(labels) > 1 {
			groups = gather(groups, i, lang.M("sheet.vector_order", notation.Join(`,\;`, labels...)))
		}
	}
	var said []lang.Msg
	for _, g := range groups {
		var symbols lang.List
		key := "sheet.matrix_order"
		for _, i := range g.indices {
			symbols = append(symbols, boxes[i].Quantity.Symbol)
			if boxes[i].Quantity.Cols != boxes[i].Quantity.Rows {
				key = g.what.Key
			}
		}
		said = append(said, lang.M(key, symbols, g.what.Args[0]))
	}
	return said
}

// rotationAtHinge says whose rotation is meant at a node where the beams turn apart.
func rotationAtHinge(m *model.Model, rotation *steps.Quantity) []lang.Msg {
	rigid, hinged := "", false
	for _, e := range m.Elements {
		first, last := e.Ends()
		for end, node := range [2]int{first, last} {
			switch {
			case e.Type != model.Bending || m.Nodes[node].ID != rotation.What.ID:
			case e.Hinges[end]:
				hinged = true
			default:
				rigid = e.ID
			}
		}
	}
	if !hinged {
		return nil
	}
	return []lang.Msg{lang.M("sheet.rotation_at_hinge", rotation.Symbol, rigid)}
}

// boxNotes returns the conventions on which the answer to one box depends.
func boxNotes(m *model.Model, b engine.Box) []lang.Msg {
	q, what := b.Quantity, b.Quantity.What
	var notes []lang.Msg
	note := func(convention quantity.Convention, wording lang.Msg) {
		if what.States&convention != 0 {
			notes = append(notes, wording)
		}
	}
	if i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return e.ID == what.ID }); i >= 0 && what.Owner == quantity.Element && !b.Function() {
		from, to := m.Elements[i].Ends()
		first, last := m.Nodes[from], m.Nodes[to]
		note(quantity.MemberSense, lang.M("sheet.runs", what.ID, first.ID, last.ID))
		if m.Kind == model.SpaceTruss {
			note(quantity.LocalAxes, lang.M("space.local_axis"))
		} else {
			note(quantity.LocalAxes, lang.M("sheet.local_axes"))
		}
		note(quantity.BendingSign, lang.M("sheet.bending_sign"))
		if what.States&quantity.Origin != 0 {
			notes = append(notes, lang.M("sheet.origin", first.ID, description{Model: m}.value(first.X, units.Length)))
		}
		if slices.ContainsFunc(m.MemberLoads, func(load model.MemberLoad) bool { return load.Element == i && (load.At != nil || load.Spread()) }) {
			note(quantity.FirstEnd, lang.M("sheet.taken_at", q.Symbol, first.ID))
		}
	}
	if slices.ContainsFunc(m.Supports, func(s model.Support) bool {
		return !s.Ux.IsZero() || !s.Uy.IsZero() || !s.Uz.IsZero() || !s.Rz.IsZero()
	}) {
		note(quantity.Settlements, lang.M("sheet.with_settlements", q.Symbol))
	}
	if what.Kind == quantity.Rz {
		notes = append(notes, rotationAtHinge(m, q)...)
	}
	for _, s := range m.Supports {
		node := m.Nodes[s.Node].ID
		along := steps.For(quantity.Ut.Of(node)).Symbol
		for d := range model.Directions {
			if what == d.Reaction().Of(node) && !s.Stiffness(d).IsZero() {
				notes = append(notes, lang.M("sheet.elastic_reaction", q.Symbol))
			}
		}
		switch {
		case !s.Slides():
		case what == quantity.Ut.Of(node), slices.Contains(q.Labels, along) && what.Kind != quantity.LocalMatrix:
			notes = append(notes, lang.M("sheet.along_slope", along, notation.Angle(orZero(s.Angle))))
		case what == quantity.Rn.Of(node):
			notes = append(notes, lang.M("sheet.normal_to_slope", q.Symbol, notation.Angle(orZero(s.Angle))))
		}
	}
	return notes
}
