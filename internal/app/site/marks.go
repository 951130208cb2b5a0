package site

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
)

// markView is a marked answer with the form that overrides it.
type markView struct {
	exam.Mark
	Student *exam.Student
	Written string    // by the student, where the teacher has typed it again
	Key     lang.Math // the right answer
	Reading lang.Math
	Back    string // the page that the form is on: "marks" or "student"

	// The override, as its fields show it.
	SetAnswer, SetPoints, SetComment string
}

// Review reports whether the teacher should look at the answer.
func (m markView) Review() bool { return m.NeedsReview() && !m.Pending }

// markViews lays out those of a student's marks that pass a test.
func (v *visit) markViews(c *class, marks *exam.Marks, a *exam.Adjustments, back string, wanted func(*exam.Mark) bool) ([]markView, error) {
	var views []markView
	var p *exam.Paper
	for i, m := range marks.Answers {
		if !wanted(&m) {
			continue
		}
		if p == nil {
			var err error
			p, err = c.Exam.Paper(marks.Student)
			if err != nil {
				return nil, err
			}
		}
		o := a.Override(marks.Student.ID, m.Box)
		view := markView{Mark: m, Student: marks.Student, Key: sheet.Key(p.Boxes[i].Box, v.language), Back: back, SetPoints: v.pointsField(o.Points), SetComment: o.Comment}
		if reading, err := marking.Read(p.Boxes[i].Box, m.Raw, c.Exam.Language); err == nil {
			view.Reading = reading.Math
		}
		if o.Answer != nil {
			view.SetAnswer, view.Written = *o.Answer, c.work.Answers[marks.Student.ID][m.Box]
		}
		views = append(views, view)
	}
	return views, nil
}

func (v *visit) pointsField(points *float64) string {
	if points == nil {
		return ""
	}
	return v.language.Number(*points)
}

type marksView struct {
	*class
	Results    *exam.Results
	Review     []markView
	ToReview   int
	Report     []page.Block
	Voids      []exam.Void
	Tolerances []exam.Tolerance
	Uncarried  []string // the students without carried credit who are not listed as possibly copied
}

// Provisional counts the marks that wait for the review.
func (m marksView) Provisional() int { return provisional(m.Results) }

// toReview counts the answers that the page of marks offers to settle. The review has the others.
func toReview(r *exam.Results) int {
	return len(slices.DeleteFunc(slices.Clone(r.Report.Review), func(a sheet.Review) bool { return a.Pending }))
}

func provisional(r *exam.Results) (count int) {
	for i := range r.Students {
		if r.Students[i].Provisional() {
			count++
		}
	}
	return count
}

// Percent returns a fraction in per cent.
func (marksView) Percent(fraction float64) float64 { return 100 * fraction }

func (v *visit) marksPage(c *class) error {
	const mostReviewed = 50
	results, err := v.markClass(c.Exam, c.work)
	if err != nil {
		return err
	}
	a, err := c.Exam.Adjustments()
	if err != nil {
		return err
	}
	view := marksView{class: c, Results: results, ToReview: toReview(results), Report: results.Report.Blocks(v.language), Voids: a.Voids, Tolerances: a.Tolerances}
	view.Uncarried = slices.DeleteFunc(a.Uncarried, func(id string) bool {
		return slices.ContainsFunc(results.Report.Copies, func(c sheet.Copy) bool { return c.Student.ID == id })
	})
	for _, unreadable := range []bool{true, false} {
		for i := 0; i < len(results.Students) && len(view.Review) < mostReviewed; i++ {
			more, err := v.markViews(c, &results.Students[i], a, "marks", func(m *exam.Mark) bool {
				return m.NeedsReview() && !m.Pending && (m.Verdict == marking.Unreadable) == unreadable
			})
			if err != nil {
				return err
			}
			view.Review = append(view.Review, more...)
		}
	}
	v.warnOverruled(c)
	v.here = c.Exam.Path() + "/marks"
	return v.render("marks", lang.M("teacher.marks"), view)
}

type studentView struct {
	*class
	Row            row
	Previous, Next string // students' ids
	Link           string // to their own page
	Present        bool
	Marks          exam.Marks
	Answers        []markView
	Receipts       []store.Receipt
	LateAnswers    []lateView
	LateDigest     string

	SetPoints, SetComment string // of the final mark
}

func (v *visit) studentPage(c *class) error {
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	s := c.Rows[i].Student
	view := studentView{class: c, Row: c.Rows[i], Link: v.address() + "/h/" + s.Code, Receipts: slices.Clone(c.work.papers[s.ID].Receipts)}
	view.LateAnswers = c.lateViews(s.ID)
	view.LateDigest = digest(view.LateAnswers)
	for i, receipt := range view.Receipts {
		view.Receipts[i].At = receipt.At.In(c.Schedule.Zone)
	}
	if i > 0 {
		view.Previous = c.Rows[i-1].ID
	}
	if i+1 < len(c.Rows) {
		view.Next = c.Rows[i+1].ID
	}
	a, err := c.Exam.Adjustments()
	if err != nil {
		return err
	}
	final := a.Override(s.ID, "")
	view.SetPoints, view.SetComment = v.pointsField(final.Points), final.Comment
	view.Present, err = c.Exam.present(s, c.work)
	if err != nil {
		return err
	}
	if view.Present {
		view.Marks, _, err = c.Exam.MarkOne(s, c.work.Answers[s.ID], v.language)
		if err != nil {
			return err
		}
		view.Answers, err = v.markViews(c, &view.Marks, a, "student", func(*exam.Mark) bool { return true })
		if err != nil {
			return err
		}
	}
	v.here = c.studentPath("/student", s.ID)
	return v.render("student", lang.M("exam.text", s.ID), view)
}

// number reads a field with either decimal mark; it returns nil for an empty one.
func (v *visit) number(name string) (*float64, error) {
	text := strings.TrimSpace(strings.TrimSuffix(v.field(name), "%"))
	if text == "" {
		return nil, nil
	}
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return nil, lang.M("teacher.bad_number", v.field(name))
	}
	return &x, nil
}

// override sets or removes the override of one box, or of a final mark.
func (v *visit) override(c *class) error {
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	o := exam.Override{Student: c.Rows[i].ID, Comment: v.field("comment")}
	if answer := v.field("answer"); answer != "" {
		o.Answer = &answer
	}
	points := "points"
	if v.r.PostForm.Has("give") {
		points = "give"
	}
	o.Points, err = v.number(points)
	if err == nil && v.field("box") != "" {
		o.Box, err = c.Exam.Question(v.field("box"))
	}
	if v.r.PostForm.Has("clear") {
		o = exam.Override{Student: o.Student, Box: o.Box}
	}
	if err == nil {
		err = c.Exam.Adjust(v.r.Context(), func(a *exam.Adjustments) { a.SetOverride(o) })
	}
	onMarks := v.field("back") == "marks"
	switch {
	case err == nil && onMarks:
		return v.done(c.Exam.Path() + "/marks")
	case err == nil:
		return v.redirect(c.studentPath("/student", o.Student) + "&done=1#box-" + o.Box)
	}
	v.object(err)
	if onMarks {
		return v.marksPage(c)
	}
	return v.studentPage(c)
}

// setCarried withdraws a student's credit for carried errors, or gives it back.
func (v *visit) setCarried(c *class) error {
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	err = c.Exam.Adjust(v.r.Context(), func(a *exam.Adjustments) { a.SetCarried(c.Rows[i].ID, v.field("do") != "withdraw") })
	if err != nil {
		v.object(err)
		return v.marksPage(c)
	}
	return v.done(c.Exam.Path() + "/marks")
}

// adjustQuestion voids a question, gives its points, changes its tolerance, or undoes one of those.
func (v *visit) adjustQuestion(c *class) error {
	change, err := v.questionChange(c.Exam)
	if err == nil {
		err = c.Exam.Adjust(v.r.Context(), change)
	}
	if err != nil {
		v.object(err)
		return v.marksPage(c)
	}
	return v.done(c.Exam.Path() + "/marks")
}

func (v *visit) questionChange(h *hosted) (change func(*exam.Adjustments), err error) {
	action, question := v.field("do"), v.field("question")
	if question != "" || action != "tolerance" { // a tolerance may be for the whole exam
		question, err = h.Question(question)
		if err != nil {
			return nil, err
		}
	}
	switch action {
	case "void", "give":
		return func(a *exam.Adjustments) { a.SetVoid(exam.Void{Question: question, Give: action == "give"}) }, nil
	case "restore":
		return func(a *exam.Adjustments) { a.Unvoid(question) }, nil
	case "tolerance":
		t := exam.Tolerance{Question: question}
		percent, err := v.number("tolerance")
		if percent != nil {
			t.Tolerance = *percent / 100
		}
		return func(a *exam.Adjustments) { a.SetTolerance(t) }, err
	}
	return nil, errBadForm
}
