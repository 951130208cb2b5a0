package sheet

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Marks is what a student got on a paper.
type Marks struct {
	Score, Total float64
	Overridden   bool   // the teacher has set Score
	Rescaled     bool   // voided boxes are left out, and the rest is brought back to Total
	Uncarried    bool   // the teacher has withdrawn the credit for carried errors
	Comment      string // the teacher's, on the whole paper
	Provisional  bool   // some answer still waits for a person
	Boxes        []BoxMark
	Working      map[string]WorkMark // by Exercise.WorkLabel, where it was marked or could add points
	Pages        []ScannedPage
}

// WorkMark is the mark of the working of a question, which counts where it beats the question's boxes.
type WorkMark struct {
	Marked, Pending bool
	Steps           []bool // which of the Rubric's are ticked
	Points, Max     float64
	Comment         string
}

// BoxMark is the mark of one box. Marks has one for each box of each exercise, in order.
type BoxMark struct {
	Raw         string
	Result      marking.Result
	Points, Max float64
	Overridden  bool // the teacher has set Points
	Voided      bool
	Comment     string

	Judged  bool    // a person gave the verdict, with no text to mark
	Steps   []bool  // which of the Rubric's they ticked, in a hand-marked box
	Working float64 // the part of Points that the working has earned
}

// Marked returns the student's marked copy: each answer, how it was read, its verdict and,
// where it is not right, the likely mistake and the right answer. A scanned copy opens with the
// student's own pages.
func (p *Paper) Marked(m Marks) *page.Document {
	l := p.Language
	header := p.Header(lang.M("marked.title").Rich(l))
	header.Badge = outOf(m.Score, m.Total, l)
	blocks := []page.Block{header}
	var notes page.Panel
	if m.Overridden {
		notes = append(notes, page.Paragraph{Text: lang.M("marked.total_overridden").Rich(l)})
	} else if m.Rescaled {
		notes = append(notes, page.Paragraph{Text: lang.M("marked.rescaled", m.Total).Rich(l)})
	}
	if m.Provisional {
		notes = append(notes, page.Paragraph{Text: lang.M("hand.provisional").Rich(l)})
	}
	if m.Uncarried && !m.Overridden {
		notes = append(notes, page.Paragraph{Text: lang.M("marked.uncarried").Rich(l)})
	}
	if m.Comment != "" {
		notes = append(notes, page.Paragraph{Text: lang.M("marked.comment", m.Comment).Rich(l)})
	}
	if notes != nil {
		blocks = append(blocks, notes)
	}
	rest := m.Boxes
	for _, e := range p.Exercises {
		blocks = append(blocks, e.marked(rest[:len(e.Boxes)], m.Working, l)...)
		rest = rest[len(e.Boxes):]
	}
	d := p.Document(blocks)
	if m.Pages != nil {
		d.Scans = p.scans(m)
	}
	d.Title, d.Margin = joined(d.Title, lang.M("marked.title").In(l)), true
	return d
}

func (e Exercise) marked(marks []BoxMark, working map[string]WorkMark, l lang.Language) []page.Block {
	var earned, worth float64
	for _, m := range marks {
		earned, worth = earned+m.Points, worth+m.Max
	}
	heading := e.Heading(l)
	heading.Aside = lang.Plain(outOf(earned, worth, l))
	blocks := []page.Block{heading}
	if e.Model.Kind != model.Course {
		blocks = append(blocks, page.Figure{Scene: figure.Structure(e.Model, l)})
	}
	blocks = append(blocks, Data(e.Model)...)
	typed := Typed{Language: l, Marked: func([]engine.Box) bool { return true }, Text: func(b engine.Box) string {
		return marks[slices.IndexFunc(e.Boxes, func(other engine.Box) bool { return other.Label == b.Label })].Raw
	}}
	for i, b := range e.Boxes {
		var together page.Together
		if i == 0 || e.Boxes[i-1].Question != b.Question {
			question := e.questionHeading(b.Question, l)
			question.Aside = nil
			together = slices.Concat([]page.Block{question}, e.options(b.Question, l), e.Diagrams(b.Question, typed, l))
			if w := working[e.WorkLabel(b.Question)]; w.Marked {
				together = append(together, e.markedWorking(b.Question, w, l)...)
			}
		}
		blocks = append(blocks, append(together, e.markedBox(b, marks[i], l)))
	}
	return blocks
}

func (e Exercise) markedBox(b engine.Box, m BoxMark, l lang.Language) page.Marked {
	r := m.Result
	out := page.Marked{Mark: outOf(m.Points, m.Max, l)}
	line := lang.M("marked.answer", e.Label(b), b.Quantity.Symbol, r.Verdict.Msg(), shortened(m.Raw, 300), r.Reading.Math)
	byHand := b.Kind() == quantity.HandAnswer
	switch {
	case byHand && m.Overridden:
		line = lang.M("hand.marked_line", e.Label(b), marking.Awarded(m.Points/m.Max).Verdict.Msg())
	case byHand:
		line = lang.M("hand.marked_line", e.Label(b), r.Verdict.Msg())
	case m.Judged || r.Verdict == marking.Unmarked:
		line = lang.M("hand.judged_line", e.Label(b), b.Quantity.Symbol, r.Verdict.Msg())
	case strings.TrimSpace(m.Raw) == "":
		line.Key = "marked.blank"
	case r.Verdict == marking.Unreadable:
		line.Key, line.Args[4] = "marked.unreadable", r.Remark
	case r.Reading.Math == "":
		line.Key = "marked.unread"
	}
	notes := page.List{Items: e.ticked(b.Question, m.Steps, l)}
	say := func(note lang.Msg) { notes.Items = append(notes.Items, note.Rich(l)) }
	if r.Remark.Key != "" && r.Verdict != marking.Unreadable {
		say(r.Remark)
	}
	switch hand := e.Model.Questions[b.Question].Hand; {
	case r.Verdict == marking.Correct:
	case !byHand:
		say(lang.M("marked.expected", Key(b, l)))
	case hand.Answer != lang.Text{}:
		say(lang.M("marked.expected", hand.Answer))
	}
	if m.Working > 0 {
		say(lang.M("hand.from_working", hundredths(m.Working)))
	}
	switch {
	case m.Voided && m.Max == 0:
		out.Mark = "–"
		say(lang.M("marked.voided"))
	case m.Voided:
		say(lang.M("marked.given"))
	case m.Overridden:
		say(lang.M("marked.overridden"))
	}
	if m.Comment != "" {
		say(lang.M("marked.comment", m.Comment))
	}
	out.Blocks = append(out.Blocks, page.Paragraph{Text: line.Rich(l)})
	if notes.Items != nil {
		out.Blocks = append(out.Blocks, notes)
	}
	return out
}

func (e Exercise) markedWorking(question int, w WorkMark, l lang.Language) []page.Block {
	notes := page.List{Items: e.ticked(question, w.Steps, l)}
	if w.Comment != "" {
		notes.Items = append(notes.Items, lang.M("marked.comment", w.Comment).Rich(l))
	}
	blocks := []page.Block{page.Paragraph{Text: lang.M("hand.working_line", outOf(w.Points, w.Max, l)).Rich(l)}}
	if notes.Items != nil {
		blocks = append(blocks, notes)
	}
	return blocks
}

// ticked words each step of a question's rubric with what it earned.
func (e Exercise) ticked(question int, ticks []bool, l lang.Language) (lines []lang.Rich) {
	if ticks == nil {
		return nil
	}
	rubric := e.Rubric(question)
	if len(rubric) != len(ticks) { // a later Gusset has other steps; the points stand
		return nil
	}
	for i, c := range rubric {
		earned := 0.0
		if ticks[i] {
			earned = c.Points
		}
		lines = append(lines, lang.M("hand.ticked", outOf(earned, c.Points, l), c.Title).Rich(l))
	}
	return lines
}

func outOf(x, most float64, l lang.Language) string {
	return l.Number(hundredths(x)) + " / " + l.Number(hundredths(most))
}

// shortened puts a student's text on one line of at most that many characters.
func shortened(text string, most int) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return string(runes)
}
