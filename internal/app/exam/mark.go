package exam

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/grader/cohort"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

// Marks is what one student got.
type Marks struct {
	Student    *Student
	Absent     bool    // they have no mark, which is not a zero
	Score      float64 // out of the exam's Total, rounded as the exam says
	Overridden bool    // the teacher has set Score
	Comment    string
	Answers    []Mark // for each box of their paper; nil if they are absent
	// Working has the marks of the working that was marked or could add points, by its label.
	Working map[string]sheet.WorkMark
}

// Pending counts the boxes and the pieces of working that wait for a person.
func (m *Marks) Pending() (count int) {
	for _, a := range m.Answers {
		count += rank(a.Pending)
	}
	for _, w := range m.Working {
		count += rank(w.Pending)
	}
	return count
}

// Provisional reports whether Score may still change when a person has looked at the copy.
func (m *Marks) Provisional() bool { return !m.Overridden && m.Pending() > 0 }

// Mark is the mark of one box.
type Mark struct {
	Box       string          `json:"box"`
	Quantity  string          `json:"quantity"`
	Raw       string          `json:"raw"` // as handed in, or as the teacher typed it again
	ReadAs    string          `json:"read_as"`
	Verdict   marking.Verdict `json:"verdict"` // Gusset's own, whatever the teacher then decides
	Share     float64         `json:"score"`   // of the box's points
	Points    float64         `json:"points"`
	Max       float64         `json:"max"` // 0 for a voided box that does not count
	Diagnosis string          `json:"diagnosis"`
	Feedback  string          `json:"feedback"`

	Overridden bool            `json:"overridden,omitempty"` // the teacher has set Points
	Voided     bool            `json:"voided,omitempty"`
	Comment    string          `json:"comment,omitempty"`
	Working    float64         `json:"working,omitempty"`  // the part of Points that the working has earned
	Pending    bool            `json:"pending,omitempty"`  // it waits for a person, for the reason in Waits
	Reviewed   bool            `json:"reviewed,omitempty"` // a Decision counts for it
	Scanned    bool            `json:"-"`                  // Raw is the scanner's reading
	Kind       quantity.Answer `json:"-"`
	Waits      lang.Msg        `json:"-"`
	Remark     lang.Msg        `json:"-"` // the likely mistake, or why the answer is unreadable
}

// NeedsReview reports whether the teacher should look at an answer that they have not settled yet: it
// is Pending, it could not be read, it just misses the tolerance, or its thousands comma may be a decimal one.
func (m *Mark) NeedsReview() bool {
	doubtful := m.Diagnosis == "rounding" || m.Remark.Key == doubtfulComma
	return m.Pending || !m.Overridden && !m.Voided && (m.Verdict == marking.Unreadable || doubtful && m.Verdict != marking.Carried && m.Share < 1)
}

const doubtfulComma = "exam.doubtful_comma"

// loneGroup matches a number such as 2,424, which English takes for thousands.
var loneGroup = memo.Pattern(`(?:^|[^\d.,])[1-9]\d{0,2},\d{3}(?:$|[^\d.,])`)

// marker marks papers under one set of adjustments.
type marker struct {
	silent      bool // see Output.NoFeedback
	exam        *Exam
	language    lang.Language // of feedback
	rules       marking.Rules
	adjustments *Adjustments
	overrides   map[string]*Adjustments // by student
	decisions   Decisions
	scans       *pile.Pile
}

func (e *Exam) newMarker(l lang.Language) (*marker, error) {
	a, err := e.Adjustments()
	if err != nil {
		return nil, err
	}
	scans, err := pile.Open(e.Dir)
	if err != nil {
		return nil, err
	}
	m := &marker{exam: e, scans: scans, language: cmp.Or(l, e.Language), rules: e.Rules(), adjustments: a, overrides: map[string]*Adjustments{}}
	m.decisions, err = e.Decisions()
	if err != nil {
		return nil, err
	}
	for _, o := range a.Overrides {
		own := cmp.Or(m.overrides[o.Student], &Adjustments{})
		own.Overrides, m.overrides[o.Student] = append(own.Overrides, o), own
	}
	return m, nil
}

// markedPaper is a paper with its marks in full.
type markedPaper struct {
	*Paper
	Marks
	full sheet.Marks
}

// mark marks one student, who is absent if handed is false and the teacher has given them nothing.
func (m *marker) mark(s *Student, answers map[string]string, handed bool) (*markedPaper, error) {
	return m.markCrediting(s, answers, handed, !slices.Contains(m.adjustments.Uncarried, s.ID))
}

// markCrediting is mark, with or without credit for carried errors.
func (m *marker) markCrediting(s *Student, answers map[string]string, handed, carried bool) (*markedPaper, error) {
	if !carried {
		m = new(*m)
		m.rules.Carried = new(0.0)
	}
	p, err := m.exam.Paper(s)
	if err != nil {
		return nil, err
	}
	for i, b := range p.Boxes {
		p.Boxes[i].Tolerance = cmp.Or(m.adjustments.toleranceOf(b.Label), b.Tolerance, m.rules.Tolerance)
	}
	handed = handed || m.scans.Has(s.ID) || len(m.decisions[s.ID]) > 0
	own := cmp.Or(m.overrides[s.ID], &Adjustments{})
	for _, o := range own.Overrides {
		handed = handed || o.Points != nil || o.Answer != nil
	}
	final := own.Override(s.ID, "")
	out := &markedPaper{Paper: p, Marks: Marks{Student: s, Absent: !handed, Comment: final.Comment}}
	if out.Absent {
		return out, nil
	}
	out.full = sheet.Marks{Total: m.exam.Total, Comment: final.Comment, Uncarried: !carried, Boxes: make([]sheet.BoxMark, 0, len(p.Boxes))}
	out.Answers = make([]Mark, 0, len(p.Boxes))
	for _, exercise := range p.Exercises {
		m.markExercise(out, exercise, answers, own)
	}
	var earned, counted float64
	for _, box := range out.full.Boxes {
		earned, counted = earned+box.Points, counted+box.Max
		out.full.Rescaled = out.full.Rescaled || box.Voided && box.Max == 0
	}
	out.Score = m.score(earned, counted)
	if final.Points != nil {
		out.Score, out.Overridden = *final.Points, true
	}
	out.full.Score, out.full.Overridden = out.Score, out.Overridden
	out.full.Working, out.full.Provisional = out.Working, out.Provisional()
	out.full.Pages = scannedPages(m.scans, s.ID)
	return out, nil
}

// markExercise adds the marks of the next exercise to out.
func (m *marker) markExercise(out *markedPaper, exercise sheet.Exercise, typed map[string]string, own *Adjustments) {
	s, boxes := out.Marks.Student, out.Paper.Boxes[len(out.Answers):][:len(exercise.Boxes)]
	entries, texts := make([]entry, len(boxes)), make([]string, len(boxes))
	posed := *exercise.Exercise // with the exam's tolerances, and its labels for feedback to quote
	posed.Boxes = make([]engine.Box, len(boxes))
	for i, b := range boxes {
		posed.Boxes[i] = b.Box
		posed.Boxes[i].Label = b.Label
		entries[i] = m.entryOf(s, b, typed[b.Label], own.Override(s.ID, b.Label))
		texts[i] = entries[i].text(b)
	}
	for i, result := range marking.Mark(&posed, texts, m.rules) {
		b := boxes[i]
		out.full.Boxes = append(out.full.Boxes, m.settle(b, entries[i].mark(b, result, m.rules), own.Override(s.ID, b.Label)))
	}
	marks := out.full.Boxes[len(out.Answers):]
	for first, end := 0, 0; first < len(boxes); first = end {
		question := boxes[first].Question
		for end < len(boxes) && boxes[end].Question == question {
			end++
		}
		if exercise.Model.Questions[question].Work == 0 {
			continue
		}
		label := exercise.WorkLabel(question)
		if w, counts := m.creditWorking(s, label, marks[first:end]); counts {
			if out.Working == nil {
				out.Working = map[string]sheet.WorkMark{}
			}
			out.Working[label] = w
		}
	}
	for i, b := range boxes {
		mark, e := m.summary(b, marks[i]), entries[i]
		mark.Scanned, mark.Reviewed, mark.Waits = e.scanned, e.decision != nil, e.waits
		if mark.Verdict == marking.Unmarked && mark.Waits.Key == "" {
			mark.Waits = mark.Remark
		}
		if mark.Overridden || mark.Voided {
			mark.Waits = lang.Msg{}
		}
		mark.Pending = mark.Waits.Key != ""
		out.Answers = append(out.Answers, mark)
	}
}

// settle applies the teacher's adjustments to the mark of a box.
func (m *marker) settle(b Box, box sheet.BoxMark, o Override) sheet.BoxMark {
	o.Comment = cmp.Or(o.Comment, box.Comment)
	box.Comment = o.Comment
	if void := m.adjustments.voidOf(b.Label); void != nil {
		if !void.Give {
			box.Max = 0
		}
		box.Voided, box.Points, box.Comment = true, box.Max, strings.TrimSpace(void.Comment+" "+o.Comment)
	} else if o.Points != nil {
		box.Overridden, box.Points = true, min(*o.Points, b.Worth)
		if hundredths(box.Points) == hundredths(b.Worth) {
			box.Points = b.Worth
		}
	}
	return box
}

func (m *marker) summary(b Box, box sheet.BoxMark) Mark {
	r := box.Result
	mark := Mark{
		Box: b.Label, Kind: b.Kind(), Quantity: b.Quantity.Name, Raw: box.Raw, ReadAs: r.Reading.Text, Verdict: r.Verdict, Share: r.Score,
		Points: tidy(box.Points), Working: tidy(box.Working), Max: tidy(box.Max), Diagnosis: r.Diagnosis,
		Overridden: box.Overridden, Voided: box.Voided, Comment: box.Comment, Remark: r.Remark,
	}
	if r.Diagnosis == "power-of-ten" && m.rules.Language != lang.French && loneGroup().MatchString(box.Raw) {
		mark.Remark = lang.M(doubtfulComma, r.Reading.Text)
	}
	if !m.silent {
		mark.Feedback = r.Feedback.In(m.language)
	}
	if (box.Overridden || box.Working > 0) && box.Max > 0 {
		mark.Share = tidy(box.Points / box.Max)
	}
	return mark
}

// score brings points to the exam's total and rounds them. Full marks are the total, whatever the step.
func (m *marker) score(earned, counted float64) float64 {
	total := m.exam.Total
	if earned >= counted*(1-1e-12) {
		return total
	}
	return min(total, m.exam.Spec.Rounding.Apply(earned/counted*total))
}

func (p *markedPaper) document(l lang.Language, e *Exam) *page.Document {
	heading := e.heading(l)
	heading.Student, heading.Version, heading.Exercises = p.Paper.Student, p.Version, p.Exercises
	return heading.Marked(p.full)
}

// MarkOne marks one student's answers under the current adjustments, and lays out their marked copy
// in l, or in the exam's language if l is empty. It writes nothing.
func (e *Exam) MarkOne(s *Student, answers map[string]string, l lang.Language) (Marks, *page.Document, error) {
	m, err := e.newMarker(l)
	if err != nil {
		return Marks{}, nil, err
	}
	p, err := m.mark(s, answers, true)
	if err != nil {
		return Marks{}, nil, err
	}
	return p.Marks, p.document(m.language, e), nil
}

// wrongNumbers returns the answers that copy detection looks at.
func (p *markedPaper) wrongNumbers(column map[string]int) []cohort.Wrong {
	var wrong []cohort.Wrong
	for i, box := range p.full.Boxes {
		if r := box.Result; r.Verdict != marking.Correct && r.Reading.Values != nil && takesNumber(p.Boxes[i]) {
			wrong = append(wrong, cohort.Wrong{
				Box: column[p.Boxes[i].Label], Cells: r.Reading.Values, Explained: r.Verdict == marking.Carried || r.Diagnosis != "",
			})
		}
	}
	return wrong
}

// tidy takes the round-off out of points.
func tidy(x float64) float64 { return math.Round(x*1e9) / 1e9 }

func hundredths(x float64) float64 { return math.Round(x*100) / 100 }
