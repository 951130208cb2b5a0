package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/grader/cohort"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// Report is what a teacher is told about a marked class.
type Report struct {
	Total       float64
	Spread      cohort.Spread
	Questions   []QuestionReport
	Review      []Review
	Copies      []Copy
	Absent      []Student
	Adjustments []lang.Msg
	Notes       []lang.Msg // on the files that were read
}

// QuestionReport is how the class did on one box.
type QuestionReport struct {
	Label  string
	Symbol lang.Math // empty where it differs between variants
	Voided bool
	cohort.Item
}

// Review is an answer that the teacher should look at.
type Review struct {
	Student    Student
	Box, Raw   string
	Reason     lang.Msg
	Pending    bool // its mark waits for a person
	Unreadable bool // or else it just misses the tolerance
}

// Msg words the answer and why it is listed.
func (r Review) Msg() lang.Msg {
	if r.Pending {
		return lang.M("hand.pending_line", r.Student.Msg(), r.Box, r.Reason)
	}
	if r.Unreadable {
		return lang.M("report.unreadable_line", r.Student.Msg(), r.Box, shortened(r.Raw, 60), r.Reason)
	}
	return lang.M("report.review_line", r.Student.Msg(), r.Box, shortened(r.Raw, 60), r.Reason)
}

// Copy is a student whose wrong answers are right for another paper.
type Copy struct {
	Student Student
	Source  Student // the classmate, unless Version is set
	Version string
	Answers []CopiedAnswer
	// The student's mark with credit for carried errors, and without. The second counts if that is Withdrawn.
	WithCredit, WithoutCredit float64
	Withdrawn                 bool
}

// CopiedAnswer is one piece of the evidence of a Copy.
type CopiedAnswer struct {
	Box, Raw    string
	Own, Theirs lang.Math // the right answers
}

// mostListed bounds each list of a report; grades.xlsx has everything.
const mostListed = 300

// Report returns the teacher's report, under the heading of this paper.
func (p *Paper) Report(r *Report) *page.Document {
	l := p.Language
	blocks := slices.Concat([]page.Block{p.Header(lang.M("report.title").Rich(l))}, r.Blocks(l))
	d := p.Document(blocks)
	d.Title = joined(d.Title, lang.M("report.title").In(l))
	return d
}

// Blocks returns the report without a header.
func (r *Report) Blocks(l lang.Language) []page.Block {
	w := reportWriter{l: l}
	w.spread(r)
	if r.Spread.Count > 0 {
		w.questions(r.Questions)
		w.mistakes(r.Questions)
		w.review(r.Review)
		w.copies(r.Copies)
	}
	var absent []lang.Msg
	for _, s := range r.Absent {
		absent = append(absent, s.Msg())
	}
	w.list("report.absent", absent)
	w.list("report.adjustments", r.Adjustments)
	w.list("report.notes", r.Notes)
	return w.blocks
}

// Msg names the student by their id and, if it adds anything, their name.
func (s Student) Msg() lang.Msg {
	if s.Name == "" || s.Name == s.ID {
		return lang.M("report.student", s.ID)
	}
	return lang.M("report.student_named", s.ID, s.Name)
}

type reportWriter struct {
	l      lang.Language
	blocks []page.Block
}

func (w *reportWriter) add(blocks ...page.Block) { w.blocks = append(w.blocks, blocks...) }

func (w *reportWriter) heading(key string) {
	w.add(page.Heading{Level: 1, Text: lang.M(key).Rich(w.l)})
}

func (w *reportWriter) note(key string, args ...any) {
	w.add(page.Paragraph{Text: lang.M(key, args...).Rich(w.l), Small: true})
}

func (w *reportWriter) head(keys ...string) []lang.Rich {
	var head []lang.Rich
	for _, key := range keys {
		head = append(head, lang.M(key).Rich(w.l))
	}
	return head
}

func (w *reportWriter) row(values ...any) []lang.Rich { return cells(values, w.l) }

func (w *reportWriter) more(count int) {
	if count > mostListed {
		w.note("report.more", count-mostListed)
	}
}

func percent(share float64) lang.Msg { return lang.M("report.percent", int(math.Round(100*share))) }

func (w *reportWriter) spread(r *Report) {
	s := r.Spread
	w.heading("report.marks")
	if s.Count == 0 {
		w.note("report.nobody")
		return
	}
	w.add(page.Table{
		Head: w.head("report.present", "report.absent", "report.mean", "report.median", "report.deviation", "report.lowest", "report.highest", "report.passed"),
		Rows: [][]lang.Rich{w.row(s.Count, len(r.Absent), hundredths(s.Mean), hundredths(s.Median), hundredths(s.Deviation),
			s.Lowest, s.Highest, percent(float64(s.Passed)/float64(s.Count)))},
	}, page.Figure{Scene: figure.Draw(sketch.Histogram{
		Width: s.BinWidth, Counts: s.Bins,
		XLabel: lang.M("report.mark_axis", r.Total).Rich(w.l), YLabel: lang.M("report.students").Rich(w.l),
	}, w.l)})
}

func (w *reportWriter) questions(questions []QuestionReport) {
	w.heading("report.questions")
	t := page.Table{
		Head:  w.head("report.box", "report.asked", "report.success", "report.blank", "report.discrimination", "report.top_mistake"),
		Align: []page.Align{page.Left, page.Centre, page.Right, page.Right, page.Centre, page.Left},
	}
	for _, q := range questions {
		var label, symbol, discrimination, mistake any = q.Label, lang.M("report.varies"), "–", nil
		if q.Voided {
			label = lang.M("report.voided", q.Label)
		}
		if q.Symbol != "" {
			symbol = q.Symbol
		}
		if !math.IsNaN(q.Discrimination) {
			discrimination = lang.Math(strconv.FormatFloat(hundredths(q.Discrimination)+0, 'f', 2, 64))
		}
		if len(q.Mistakes) > 0 {
			mistake = lang.M("report.counted", marking.Describe(q.Mistakes[0].Diagnosis), q.Mistakes[0].Count)
		}
		t.Rows = append(t.Rows, w.row(label, symbol, percent(q.Success), percent(q.Blank), discrimination, mistake))
	}
	w.add(t)
	w.note("report.questions_note")
}

func (w *reportWriter) mistakes(questions []QuestionReport) {
	type tally struct {
		cohort.Mistake
		boxes []string
	}
	var tallies []tally
	for _, q := range questions {
		for _, m := range q.Mistakes {
			i := slices.IndexFunc(tallies, func(t tally) bool { return t.Diagnosis == m.Diagnosis })
			if i < 0 {
				i, tallies = len(tallies), append(tallies, tally{Mistake: cohort.Mistake{Diagnosis: m.Diagnosis}})
			}
			tallies[i].Count += m.Count
			tallies[i].boxes = append(tallies[i].boxes, q.Label)
		}
	}
	if tallies == nil {
		return
	}
	slices.SortStableFunc(tallies, func(a, b tally) int { return b.Count - a.Count })
	w.heading("report.mistakes")
	t := page.Table{Head: w.head("report.mistake", "report.answers", "report.boxes"), Align: []page.Align{page.Left, page.Right, page.Left}}
	for _, m := range tallies {
		t.Rows = append(t.Rows, w.row(marking.Describe(m.Diagnosis), m.Count, strings.Join(m.boxes, ", ")))
	}
	w.add(t)
}

func (w *reportWriter) review(answers []Review) {
	w.heading("report.review")
	if len(answers) == 0 {
		w.note("report.no_review")
		return
	}
	t := page.Table{Head: w.head("report.who", "report.box", "report.answer", "report.reason"), Align: slices.Repeat([]page.Align{page.Left}, 4)}
	for _, a := range answers[:min(len(answers), mostListed)] {
		t.Rows = append(t.Rows, w.row(a.Student.Msg(), a.Box, shortened(a.Raw, 60), a.Reason))
	}
	w.add(t)
	w.more(len(answers))
	w.note("report.review_note")
}

func (w *reportWriter) copies(copies []Copy) {
	w.heading("report.copies")
	if len(copies) == 0 {
		w.note("report.no_copies")
		return
	}
	w.add(page.Paragraph{Text: lang.M("report.copies_note").Rich(w.l), Small: true, Keep: true})
	for _, c := range copies[:min(len(copies), mostListed)] {
		t := page.Table{Head: w.head("report.box", "report.answer", "report.own_key", "report.their_key")}
		for _, a := range c.Answers {
			t.Rows = append(t.Rows, w.row(a.Box, shortened(a.Raw, 60), a.Own, a.Theirs))
		}
		w.add(page.Together{page.Paragraph{Text: c.Msg().Rich(w.l), Keep: true}, t})
	}
	w.more(len(copies))
}

// Msg words the finding.
func (c Copy) Msg() lang.Msg {
	credit := lang.M("report.copy_credit", c.WithCredit, c.WithoutCredit)
	if c.Withdrawn {
		credit = lang.M("report.copy_withdrawn", c.WithCredit, c.WithoutCredit)
	}
	if c.Version != "" {
		return lang.M("report.copy_version", c.Student.Msg(), len(c.Answers), c.Version, credit)
	}
	return lang.M("report.copy", c.Student.Msg(), len(c.Answers), c.Source.Msg(), credit)
}

func (w *reportWriter) list(key string, items []lang.Msg) {
	if len(items) == 0 {
		return
	}
	w.heading(key)
	var list page.List
	for _, item := range items[:min(len(items), mostListed)] {
		list.Items = append(list.Items, item.Rich(w.l))
	}
	w.add(list)
	w.more(len(items))
}
