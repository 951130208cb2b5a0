package export

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/grader/marking"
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
)

// qtiItem is a question for Canvas, still without its identifier.
type qtiItem struct {
	*element
	pictures []File
	tooLong  bool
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
	question.Ask, question.Points = []string{a.box.Quantity.Name}, 1
	m.Questions = []model.Question{question}
	ex, err := engine.Pose(&m)
	if err != nil {
		return qtiItem{}, err
	}
	ex.Boxes[0].Unit, ex.Boxes[0].ByCell = a.box.Unit, a.box.ByCell
	alone, box, l := sheet.Exercise{Exercise: ex, Unmarked: true}, ex.Boxes[0], j.Language

	var in input
	if box.Quantity.Choices != nil {
		in = j.choiceInput(box)
		if box.Quantity.What.Kind == quantity.Critical {
			in.prompt = []page.Block{page.Paragraph{Text: lang.M("export.qti_name", box.Quantity.Title).Rich(l)}}
		}
		if box.Quantity.Several {
			j.note(lang.M("choice.canvas_credit", a.Label(a.box)))
		}
	} else {
		in = j.numberInput(box)
	}
	const folder = "$IMS-CC-FILEBASE$/" + pictureFolder
	stem, feedback := &quizHTML{job: j, folder: folder}, &quizHTML{job: j, folder: folder}
	stem.blocks(slices.Concat(j.opening(a.quizVariant), unnumbered(alone.Question(0, l)), in.prompt)...)

	marks := tag("resprocessing").with(tag("outcomes").with(
		tag("decvar", "maxvalue", "100", "minvalue", "0", "varname", "SCORE", "vartype", "Decimal")))
	var correction *element
	if j.Only != Sheets {
		feedback.blocks(unnumbered(alone.Correction(l))...)
		correction = tag("itemfeedback", "ident", "general_fb").with(tag("flow_mat").with(material(feedback.String())))
		marks.with(tag("respcondition", "continue", "Yes").with(
			tag("conditionvar").with(tag("other")), tag("displayfeedback", "feedbacktype", "Response", "linkrefid", "general_fb")))
	}
	for _, condition := range in.correct {
		marks.with(tag("respcondition", "continue", "No").with(
			tag("conditionvar").with(condition), tag("setvar", "action", "Set", "varname", "SCORE").saying("100")))
	}
	item := tag("item", "title", a.name+" · "+a.Label(a.box)).with(
		tag("itemmetadata").with(metadata("question_type", in.kind, "points_possible", decimal(points))),
		tag("presentation").with(material(stem.String()), in.field), marks, correction)
	return qtiItem{item, slices.Concat(stem.files, feedback.files), utf8.RuneCountInString(stem.String()) > longestStem}, cmp.Or(stem.err, feedback.err)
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
	q, cells := b.Quantity, marking.Bands(b, j.rules)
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
	if len(cells) > 1 && q.Cols > 0 {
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
