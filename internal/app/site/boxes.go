package site

import (
	"html"
	"html/template"
	"net/http"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

// In a form, the answer to box 1.2a is the field "a.1.2a". Its stamp is "t.1.2a", or else "stamp".
const (
	answerField = "a."
	stampField  = "t."
	maxAnswer   = 4000 // characters
)

// exerciseView is an exercise with a field for each box.
type exerciseView struct {
	Heading   []page.Block
	Statement []page.Block
	Questions []*questionView
}

type questionView struct {
	Number  int // from 1
	Wording []page.Block
	// Diagrams are the frames of the question, which the script has drawn again as their boxes are typed in.
	Diagrams []page.Block
	Boxes    []*boxView

	// In practice and homework.
	Hints [][]page.Block
	Steps int
}

type boxView struct {
	page.Answer
	Symbols string // those that a formula may use, for the key bar
	Text    string
	Stamp   int64
	Reading template.HTML
	Result  *marking.Result // in practice and homework
}

// ByHand reports whether a person marks the box. It then has no field for a student.
func (b *boxView) ByHand() bool { return b.Kind == quantity.HandAnswer }

// Lines returns the height of the box's field: 0 for a single line that has no line break.
func (b *boxView) Lines() int {
	lines := strings.Count(b.Text, "\n") + 1
	if b.Cols > 1 {
		return max(lines, b.Rows)
	} else if lines > 1 {
		return lines
	}
	return 0
}

// Help says how to type a vector, a matrix or a choice.
func (b *boxView) Help() lang.Msg {
	switch {
	case b.Kind == quantity.ChoiceAnswer:
		return lang.M("site.choice_help", b.typedChoices())
	case b.Kind == quantity.SetAnswer:
		return lang.M("choice.help_set", b.typedChoices())
	case b.Kind == quantity.MatrixAnswer && b.Cols > 1:
		return lang.M("site.matrix_help", b.Rows, b.Cols)
	case b.Kind == quantity.MatrixAnswer:
		return lang.M("site.vector_help", b.Rows)
	}
	return lang.Msg{}
}

// pick is a choice as a button: what it shows, and what it types in the box.
type pick struct{ Shown, Typed any }

// Picks returns the buttons of a choice or a set.
func (b *boxView) Picks() (picks []pick) {
	for i, name := range b.Choices {
		p := pick{name, name}
		if b.Words != nil {
			p.Shown = b.Words[i]
		}
		if word, ok := p.Shown.(lang.Msg); ok {
			p.Typed = word
		}
		picks = append(picks, p)
	}
	return picks
}

// Several reports whether the box takes a set.
func (b *boxView) Several() bool { return b.Kind == quantity.SetAnswer }

func (b *boxView) typedChoices() (typed lang.List) {
	for _, p := range b.Picks() {
		typed = append(typed, p.Typed)
	}
	return typed
}

// exerciseView lays an exercise out with the answers to its boxes, read as in the language reader.
func (v *visit) exerciseView(e sheet.Exercise, answers map[string]store.Answer, reader lang.Language) *exerciseView {
	view := &exerciseView{Heading: []page.Block{e.Heading(v.language)}}
	typed := sheet.Typed{Language: reader, Text: func(b engine.Box) string { return answers[e.Label(b)].Text }}
	for i := range e.Model.Questions {
		view.Questions = append(view.Questions, &questionView{Number: i + 1, Wording: e.Unframed(i, v.language), Diagrams: e.Diagrams(i, typed, v.language)})
	}
	for _, b := range e.Boxes {
		q, answer := view.Questions[b.Question], answers[e.Label(b)]
		q.Boxes = append(q.Boxes, &boxView{Answer: e.Answer(b), Symbols: symbolsOf(b), Text: answer.Text, Stamp: answer.Stamp, Reading: v.reading(b, answer.Text, reader)})
	}
	return view
}

func symbolsOf(b engine.Box) string {
	if !b.TakesFormulas() {
		return ""
	}
	var names []string
	for _, p := range b.Values.Params() {
		names = append(names, p.Name)
	}
	return strings.Join(names, " ")
}

// reading shows how a text is read in a box. It has neither the key nor a verdict to tell.
func (v *visit) reading(b engine.Box, text string, reader lang.Language) template.HTML {
	if text == "" {
		return ""
	}
	r, err := marking.Read(b, text, reader)
	switch {
	case err != nil:
		return template.HTML(`<span class="unread">` + html.EscapeString(v.say(lang.M("site.unread", err))) + `</span>`)
	case r.Math == "":
		return ""
	}
	return inline(lang.M("site.read_as", r.Math), v.language)
}

// readings replies with the reading of each answer of the form. If the field "draw" names a box, the
// reply has under "draw" the diagrams of its question, from the answers that were sent.
func (v *visit) readings(exercises []sheet.Exercise, reader lang.Language) error {
	texts, err := v.typed(exercises)
	if err != nil {
		return err
	}
	readings := map[string]template.HTML{}
	for _, e := range exercises {
		for _, b := range e.Boxes {
			if text, sent := texts[e.Label(b)]; sent {
				readings[e.Label(b)] = v.reading(b, text, reader)
			}
			if e.Label(b) == v.field("draw") {
				typed := sheet.Typed{Language: reader, Text: func(b engine.Box) string { return texts[e.Label(b)] }}
				readings["draw"] = template.HTML(page.HTML(e.Diagrams(b.Question, typed, v.language), v.language))
			}
		}
	}
	return v.json(readings)
}

// typed returns the answers that the form holds, by box.
func (v *visit) typed(exercises []sheet.Exercise) (map[string]string, error) {
	texts := map[string]string{}
	for _, e := range exercises {
		for _, b := range e.Boxes {
			label := e.Label(b)
			if !v.r.PostForm.Has(answerField+label) || b.Kind() == quantity.HandAnswer && !v.teacher { // its text is its points
				continue
			}
			texts[label] = v.field(answerField + label)
			if utf8.RuneCountInString(texts[label]) > maxAnswer {
				return nil, refusal{http.StatusRequestEntityTooLarge, lang.M("site.answer_too_long", label, maxAnswer)}
			}
		}
	}
	return texts, nil
}

// stamped is typed with the stamp of each answer.
func (v *visit) stamped(exercises []sheet.Exercise) (map[string]store.Answer, error) {
	const latest = 1 << 50 // far beyond any clock, and well within the script's whole numbers
	texts, err := v.typed(exercises)
	answers := make(map[string]store.Answer, len(texts))
	for label, text := range texts {
		field := stampField + label
		if !v.r.PostForm.Has(field) {
			field = "stamp"
		}
		stamp, err := strconv.ParseInt(v.field(field), 10, 64)
		if err != nil || stamp < 1 || stamp > latest {
			return nil, errBadForm
		}
		answers[label] = store.Answer{Text: text, Stamp: stamp}
	}
	return answers, err
}

// reportStale tells which answers of a form were older than those that are kept.
func (v *visit) reportStale(stale []string, sent map[string]store.Answer) {
	v.status = http.StatusConflict
	for _, label := range stale {
		v.notify("warn", lang.M("site.stale", label, sent[label].Text))
	}
}
