package site

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// examHandler answers the teacher about one exam.
type examHandler func(*visit, *class) error

// class is an exam with where each of its students stands.
type class struct {
	Exam     *hosted
	Schedule *schedule
	Phase    phase
	Rows     []row
	// In counts the papers that are complete, and Drafts those that were saved and not handed in.
	In, Drafts int
	work       *work
	copies     copies
}

// row is one student's line.
type row struct {
	*exam.Student
	Status       string // "none", "draft", "handed", "keyed", "file", "scanned", or "spare" for an unused spare paper
	Answered     int
	At           time.Time
	Receipt      string
	ExtraMinutes int
}

// StatusMsg words the status.
func (r row) StatusMsg() lang.Msg { return lang.M("teacher.status_" + r.Status) }

// Waiting counts the students who have given nothing.
func (c *class) Waiting() int { return c.Size() - c.In - c.Drafts }

func (v *visit) classOf(h *hosted) (c *class, err error) {
	c = &class{Exam: h}
	c.Schedule, err = v.scheduleOf(h)
	if err != nil {
		return nil, err
	}
	c.work, err = v.classWork(h)
	if err == nil {
		c.copies, err = h.copies()
	}
	if err != nil {
		return nil, err
	}
	c.Phase = c.Schedule.classPhase(v.now)
	for _, s := range h.Students {
		p := c.work.papers[s.ID]
		answers, present := c.work.Answers[s.ID]
		r := row{Student: s, Status: string(p.State), Answered: len(answers), At: p.Saved, ExtraMinutes: int(c.Schedule.extraTime(s.ID).Minutes())}
		switch {
		case !present:
			present = c.onPaper(&r)
		case c.work.own[s.ID] == "":
			r.Status = "file"
		case p.State == store.Draft:
			r.Status = "draft"
		case p.State == store.HandedIn:
			receipt := p.Receipts[len(p.Receipts)-1]
			r.Receipt, r.At = receipt.Number, receipt.At
		}
		if r.Status == "draft" {
			c.Drafts++
		} else if present {
			c.In++
		}
		r.At = r.At.In(c.Schedule.Zone)
		c.Rows = append(c.Rows, r)
	}
	return c, nil
}

// managing finds the exam of an address.
func managing(h examHandler) handler {
	return func(v *visit) error {
		hosted := v.course.library.fresh().exam(v.r.PathValue("exam"))
		if hosted == nil {
			return errNotFound
		}
		c, err := v.classOf(hosted)
		if err != nil {
			return err
		}
		if v.here == "/" {
			v.here = hosted.Path()
		}
		if v.r.Method == http.MethodPost && c.Phase == released {
			defer v.retellMarks(context.WithoutCancel(v.r.Context()), v.course, hosted.id) // whatever the form was, it may have changed a mark
		}
		return h(v, c)
	}
}

// student returns the row of the form's student, who may be given by their id, name or code.
func (c *class) student(text string) (int, error) {
	s := cmp.Or(c.Exam.Find(text), c.Exam.ByCode(text))
	if s == nil {
		return 0, lang.M("adjust.unknown_student", text)
	}
	return slices.Index(c.Exam.Students, s), nil
}

// paperOf is student with their paper.
func (c *class) paperOf(text string) (*exam.Student, *exam.Paper, error) {
	i, err := c.student(text)
	if err != nil {
		return nil, nil, err
	}
	p, err := c.Exam.Paper(c.Rows[i].Student)
	return c.Rows[i].Student, p, err
}

// studentPath returns the address of one of the exam's pages about a student.
func (c *class) studentPath(page, id string) string {
	return c.Exam.Path() + page + "?student=" + url.QueryEscape(id)
}

type dashboardView struct {
	Classes   []*class
	Own       practice.Catalogue
	Withheld  practice.Catalogue
	Ready     []readyExam
	Reach     reach
	Folder    string
	Stoppable bool
	Drafts    []draft
	SolverOff bool
	Courses   []grant // that the browser may enter
	Current   string
	Homework  []homeworkCard
}

// DraftOf names the draft in which one of the teacher's families is edited.
func (dashboardView) DraftOf(f *practice.Family) string {
	return "own-" + strings.TrimPrefix(f.ID, ownPrefix)
}

func (v *visit) dashboard() error {
	s := v.course.library.fresh()
	set, err := v.store.Homeworks(v.course.ID)
	if err != nil {
		return err
	}
	e, err := v.embargoOf(s.exams, set)
	if err != nil {
		return err
	}
	view := dashboardView{
		Own:      s.families.Keep(func(f *practice.Family) bool { return s.paths[f.ID] != "" }),
		Withheld: s.families.Keep(func(f *practice.Family) bool { return !e.allows(f) }),
		Reach:    v.reach(), Stoppable: v.options.Stop != nil, Drafts: v.drafts(), Current: v.course.ID,
	}
	if view.Courses, err = v.grants(); err != nil {
		return err
	}
	if view.Homework, err = v.homeworkCards(); err != nil {
		return err
	}
	if view.SolverOff, err = v.store.Switch(closedSolver); err != nil {
		return err
	}
	if view.Ready, err = readyExams(); err != nil {
		return err
	}
	view.Folder, err = filepath.Abs(v.course.dir)
	if err != nil {
		return err
	}
	for _, fault := range s.faults {
		v.notify("warn", fault)
	}
	for _, h := range s.exams {
		if c, err := v.classOf(h); err != nil {
			v.notify("bad", lang.M("exam.text", err))
		} else {
			view.Classes = append(view.Classes, c)
		}
	}
	return v.render("dashboard", lang.M("teacher.exams"), view)
}

type classView struct {
	*class
	Reach               reach
	Opens, Closes, Zone string // for their fields
	Now                 time.Time
	TimesOver           bool // it is closed by its times, which reopening would not change
	Removable           bool
}

// warnOverruled names the students whose answers in a graded file give way to the site's.
func (v *visit) warnOverruled(c *class) {
	for _, note := range c.work.Notes {
		if note.Key == "teacher.overruled" {
			v.notify("warn", note)
		}
	}
}

func (v *visit) classPage(c *class) error {
	v.warnOverruled(c)
	v.warnUntold(c)
	return v.render("class", lang.M("exam.text", c.Exam.Title()), classView{
		c, v.reach(), localField(c.Schedule.Opens), localField(c.Schedule.Closes), zoneField(c.Schedule.Zone), v.now.In(c.Schedule.Zone),
		c.Phase == closed && !c.Schedule.settings.Stopped, v.removable(c),
	})
}

// removable reports whether an exam has a subfolder of its own, and nobody is writing in it.
func (v *visit) removable(c *class) bool {
	return filepath.Clean(c.Exam.Dir) != filepath.Clean(v.course.dir) && (c.Phase != open || c.Drafts == 0)
}

// archive moves an exam's folder to where the site does not look. Its answers stay in the store, so
// moving it back restores everything.
func (v *visit) archive(c *class) error {
	if !v.removable(c) {
		return errBadForm
	}
	archive := filepath.Join(v.course.dir, "_archive")
	err := os.MkdirAll(archive, 0o777)
	if err == nil {
		name := filepath.Base(c.Exam.Dir)
		if revisionOf(filepath.Join(archive, name)) != (revision{}) {
			name += "-" + c.Exam.id
		}
		err = os.Rename(c.Exam.Dir, filepath.Join(archive, name))
	}
	if err != nil {
		return lang.M("folder.unwritable", archive, errors.Unwrap(err))
	}
	return v.done("/teacher")
}

// addStudents gives papers to late students. Nobody else's changes.
func (v *visit) addStudents(c *class) error {
	students, notes, err := v.classList()
	var issued *exam.Issued
	if err == nil {
		issued, err = v.reissue(c.Exam, exam.Order{Class: students})
	}
	if err != nil {
		v.object(err)
		return v.classPage(c)
	}
	v.notify("good", lang.M("teacher.added", issued.Added))
	v.passOn(notes, issued.Notes)
	return v.done(c.Exam.Path())
}

// reissue writes an exam's documents again, with what the order adds.
func (v *visit) reissue(h *hosted, o exam.Order) (*exam.Issued, error) {
	source, err := h.Source()
	if err != nil {
		return nil, err
	}
	return exam.Generate(v.r.Context(), source, h.Dir, o)
}

// renameStudent corrects a student's name, address or group. Their id, paper and code stay.
func (v *visit) renameStudent(c *class) error {
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	who := table.Student{ID: c.Rows[i].ID, Name: v.line("name"), Email: v.line("email"), Group: v.line("group")}
	issued, err := v.reissue(c.Exam, exam.Order{Class: []table.Student{who}})
	if err != nil {
		v.object(err)
		return v.studentPage(c)
	}
	v.notify("good", lang.M("state.renamed"))
	v.passOn(issued.Notes)
	return v.done(c.studentPath("/student", who.ID))
}

// passOn shows the notes of a class list and of the exam that was generated for it.
func (v *visit) passOn(notes ...[]lang.Msg) {
	for _, note := range slices.Concat(notes...) {
		if note.Key == table.ColumnsNote {
			v.notify("good", note)
		} else if note.Key != "exam.students_kept" { // a list of late students leaves the others out
			v.notify("warn", note)
		}
	}
}

// setStudent gives a student extra time, or their paper back.
func (v *visit) setStudent(c *class) error {
	const longest = 60 * 24 * 30 // minutes
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	id := c.Rows[i].ID
	if v.r.PostForm.Has("reopen") {
		_, err = v.store.ChangePaper(c.Exam.id, id, func(p *store.Paper) error {
			p.State = store.Draft
			return nil
		})
	} else if minutes, fault := strconv.Atoi(cmp.Or(v.field("minutes"), "0")); fault != nil || minutes < 0 || minutes > longest {
		v.object(lang.M("teacher.bad_minutes", v.field("minutes")))
		return v.studentPage(c)
	} else {
		err = v.store.ChangeSettings(c.Exam.id, func(s *store.Settings) { s.ExtraTime[id] = minutes })
	}
	if err != nil {
		return err
	}
	s, err := v.seatOf(c.Exam, c.Rows[i].Student)
	if err != nil {
		return err
	}
	if s.Phase == closed || s.Phase == released {
		v.notify("warn", lang.M("teacher.still_closed_student"))
	}
	return v.done(c.studentPath("/student", id))
}

func (v *visit) studentPDF(c *class) error {
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	return v.sendPaper(c.Exam, c.Rows[i].Student, v.r.PathValue("file"))
}
