package export

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

const (
	pictureFolder = "figures/"
	response      = "response1"
	// longestStem is the length past which Canvas drops a question's text, less room for its own links.
	longestStem = 16*1024 - 500
	// longestFeedback is the length past which Canvas will not save a question again, less room for
	// the markup around it. It makes the address of each picture longer by less than linkRoom.
	longestFeedback, linkRoom = 5*1024 - 100, 250
)

// qtiItem is a question for Canvas, still without its identifier.
type qtiItem struct {
	*element
	pictures []File
	notes    []string // the keys of what to say about its pool
}

// input is how an item is answered and marked.
type input struct {
	kind    string
	prompt  []page.Block
	field   *element
	correct []*element // any of these conditions earns the points
}

func (j *job) item(a asked, points float64) (qtiItem, error) {
	// The variant is posed again with this box alone, so that wording and correction lead to it.
	m, question := *a.Model, a.Model.Questions[a.box.Question]
	if !a.essay() {
		question.Ask, question.Points = []string{a.box.Quantity.Name}, 1
	}
	m.Questions = []model.Question{question}
	ex, err := engine.Pose(&m)
	if err != nil {
		return qtiItem{}, err
	}
	ex.Boxes[0].Unit, ex.Boxes[0].ByCell = a.box.Unit, a.box.ByCell
	alone, box, l := sheet.Exercise{Exercise: ex, Unmarked: true}, ex.Boxes[0], j.Language

	var in input
	switch {
	case a.essay():
		alone.Unmarked, alone.Worth = false, points // whoever marks it needs the rubric's points
		in = input{kind: "essay_question", field: typedField(tag("render_fib"))}
	case box.Quantity.Choices != nil:
		in = j.choiceInput(box)
		if box.Quantity.What.Kind == quantity.Critical {
			in.prompt = []page.Block{page.Paragraph{Text: lang.M("export.qti_name", box.Quantity.Title).Rich(l)}}
		}
	default:
		in = j.numberInput(box)
	}
	stem, feedback := j.forCanvas(slices.Concat(j.opening(a.quizVariant), unnumbered(alone.Question(0, l)), in.prompt)), j.forCanvas(nil)
	var notes []string
	if utf8.RuneCountInString(stem.String()) > longestStem {
		notes = append(notes, "export.qti_long")
	}

	marks := tag("resprocessing").with(tag("outcomes").with(
		tag("decvar", "maxvalue", "100", "minvalue", "0", "varname", "SCORE", "vartype", "Decimal")))
	var correction *element
	if j.Only != Sheets {
		var cut bool
		if feedback, cut = j.feedback(unnumbered(alone.Correction(l))); cut {
			notes = append(notes, "export.qti_shortened")
		}
		correction = tag("itemfeedback", "ident", "general_fb").with(tag("flow_mat").with(material(feedback.String())))
		marks.with(tag("respcondition", "continue", "Yes").with(
			tag("conditionvar").with(tag("other")), tag("displayfeedback", "feedbacktype", "Response", "linkrefid", "general_fb")))
	}
	for _, condition := range in.correct {
		marks.with(tag("respcondition", "continue", "No").with(
			tag("conditionvar").with(condition), tag("setvar", "action", "Set", "varname", "SCORE").saying("100")))
	}
	item := tag("item", "title", a.name+" · "+a.label).with(
		tag("itemmetadata").with(metadata("question_type", in.kind, "points_possible", decimal(points))),
		tag("presentation").with(material(stem.String()), in.field), marks, correction)
	return qtiItem{item, slices.Concat(stem.files, feedback.files), notes}, cmp.Or(stem.err, feedback.err)
}

func (j *job) forCanvas(blocks []page.Block) *quizHTML {
	w := &quizHTML{job: j, folder: "$IMS-CC-FILEBASE$/" + pictureFolder}
	w.blocks(blocks...)
	return w
}

// feedback writes as much of a correction as Canvas can hold. It gives up the question's heading and
// what follows the answer, then the steps from the first on, so that the way to the answer is kept longest.
func (j *job) feedback(correction []page.Block) (w *quizHTML, cut bool) {
	fits := func(blocks ...page.Block) bool {
		w = j.forCanvas(blocks)
		return utf8.RuneCountInString(w.String())+linkRoom*strings.Count(w.String(), "<img") <= longestFeedback
	}
	if fits(correction...) {
		return w, false
	}
	steps := correction[1:]
	for i, b := range slices.Backward(steps) {
		if _, isAnswer := b.(page.Panel); isAnswer {
			steps = steps[:i+1]
			break
		}
	}
	if fits(steps...) {
		return w, true
	}
	apology := []page.Block{page.Paragraph{Text: lang.M("export.qti_last_steps").Rich(j.Language), Small: true}}
	for len(steps) > 0 && !fits(slices.Concat(apology, steps[1:])...) {
		steps = steps[1:]
	}
	return w, true
}

// unnumbered drops the labels of questions and boxes, since Canvas has its own numbers.
func unnumbered(blocks []page.Block) []page.Block {
	for i, b := range blocks {
		switch b := b.(type) {
		case page.Item:
			b.Label = ""
			blocks[i] = b
		case page.Formula:
			b.Label = ""
			blocks[i] = b
		case page.Panel:
			unnumbered(b)
		}
	}
	return blocks
}

func material(html string) *element {
	return tag("material").with(tag("mattext", "texttype", "text/html").saying("<div>" + html + "</div>"))
}

func compare(how, value string) *element { return tag(how, "respident", response).saying(value) }

// choiceInput is a list to choose from or, since Canvas has only one right choice, a name to
// type where several are tied.
func (j *job) choiceInput(b engine.Box) input {
	chosen := b.Values.Chosen(b.Quantity)
	if len(chosen) > 1 && !b.Quantity.Several {
		in := input{kind: "short_answer_question", field: typedField(tag("render_fib"))}
		for _, name := range chosen {
			in.correct = append(in.correct, compare("varequal", j.choiceText(b, name)))
		}
		return in
	}
	list, exactly := tag("render_choice"), tag("and")
	in, cardinality := input{kind: "multiple_choice_question"}, "Single"
	for i, name := range b.Quantity.Choices {
		id := "choice" + strconv.Itoa(i+1)
		list.with(tag("response_label", "ident", id).with(tag("material").with(tag("mattext", "texttype", "text/plain").saying(j.choiceText(b, name)))))
		if slices.Contains(chosen, name) {
			in.correct = []*element{compare("varequal", id)}
			exactly.with(compare("varequal", id))
		} else {
			exactly.with(tag("not").with(compare("varequal", id)))
		}
	}
	if b.Quantity.Several {
		in.kind, in.correct, cardinality = "multiple_answers_question", []*element{exactly}, "Multiple"
	}
	in.field = tag("response_lid", "ident", response, "rcardinality", cardinality).with(list)
	return in
}

func typedField(render *element) *element {
	return tag("response_str", "ident", response, "rcardinality", "Single").with(render.with(tag("response_label", "ident", "answer1")))
}

func (j *job) numberInput(b engine.Box) input {
	q, cells := b.Quantity, j.bands(b)
	cell := len(cells) - 1
	for cell > 0 && cells[cell][0].Centre == 0 {
		cell--
	}
	// Canvas keeps four decimals of what is typed, so a small number is asked in a smaller unit.
	const leastMargin = 5e-4
	power := 0
	for margin := cells[cell][0].Margin / b.UnitAt(cell).Size(); margin > 0 && margin < leastMargin; margin *= 1000 {
		power -= 3
	}
	unit := b.UnitLabel()
	if power != 0 {
		unit = notation.F(`10^{%d}\,`, power) + unit
	}
	var what any = q.Symbol
	if b.Function() {
		what = valueAt(b, places(b)[cell])
	} else if len(cells) > 1 && q.Cols > 0 {
		what = lang.M("export.entry", cell/q.Cols+1, cell%q.Cols+1, q.Symbol)
	} else if len(cells) > 1 {
		what = lang.M("export.component", cell+1, q.Symbol)
	}
	prompt := lang.M("export.qti_type_in", what, unit)
	if unit == "" {
		prompt = lang.M("export.qti_type", what)
	}
	in := input{
		kind: "numerical_question", field: typedField(tag("render_fib", "fibtype", "Decimal")),
		prompt: []page.Block{page.Paragraph{Text: prompt.Rich(j.Language)}},
	}
	if q.Measure != quantity.Count {
		in.prompt = append(in.prompt, page.Paragraph{Text: lang.M("export.qti_typing", 100*j.toleranceOf(b)).Rich(j.Language), Small: true})
	}
	for _, band := range cells[cell] {
		if band.Diagnosis == "" {
			centre, margin := inUnit(band, b.UnitAt(cell).Size()*math.Pow10(power), j.digitsFor(b))
			in.correct = append(in.correct, tag("or").with(compare("varequal", decimal(centre)),
				tag("and").with(compare("vargte", decimal(centre-margin)), compare("varlte", decimal(centre+margin)))))
		}
	}
	return in
}
