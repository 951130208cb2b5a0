package site

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// The faults that the site finds itself. They are worded as a platform's are.
var (
	errUnregistered = &lti.Fault{Kind: "unregistered"}
	errStranger     = &lti.Fault{Kind: "stranger"}
)

func (s *Server) platformOf(l store.Linked) (*lti.Platform, error) {
	p, err := s.store.Platform(l.Platform)
	if errors.Is(err, store.ErrNotFound) {
		return nil, errUnregistered
	}
	return p, err
}

// courier takes marks from the store's queue to the platforms. A site has one, so scores for a cell go
// in order. One that arrives just before a crash is sent again, which changes nothing.
type courier struct {
	*Server
	listed map[string]time.Time // when each course's columns were last asked for
}

// deliverScores runs the courier until ctx is done.
func (s *Server) deliverScores(ctx context.Context) {
	c := courier{s, map[string]time.Time{}}
	for ctx.Err() == nil {
		select {
		case <-time.After(c.round(ctx)):
		case <-s.store.MarksChanged():
		case <-ctx.Done():
		}
	}
}

// round sends what is due, and returns how long it is until more may be.
func (c courier) round(ctx context.Context) (rest time.Duration) {
	rest = time.Minute
	report := func(err error) {
		if err != nil && ctx.Err() == nil {
			c.log.Print(lang.Explain(err, c.options.Language))
		}
	}
	courses, err := c.store.AllLinked()
	report(err)
	failing := map[string]*lti.Fault{} // platforms that are not called again in this round
	for _, l := range courses {
		// Nobody may have followed a link yet, as for an exam on paper.
		if now := c.options.Now(); l.Strays > 0 && failing[l.Platform] == nil && now.Sub(c.listed[l.Course]).Abs() >= time.Minute {
			c.listed[l.Course] = now
			if f, remote := errors.AsType[*lti.Fault](c.fetchColumns(ctx, l)); remote && f.General() {
				failing[l.Platform] = f
			}
		}
		if err := c.send(ctx, l, failing); err != nil {
			report(err)
			continue
		}
		if waiting, _ := c.store.WaitingScores(l.Course); waiting != nil { // send has just read them
			rest = min(rest, waiting[0].Due.Sub(c.options.Now()))
		}
	}
	return rest
}

func (s *Server) fetchColumns(ctx context.Context, l store.Linked) error {
	p, err := s.platformOf(l)
	if err != nil || l.Columns == "" {
		return err
	}
	listed, err := s.lti.tool.Columns(ctx, p, l.Services)
	if err != nil {
		return err
	}
	return s.store.ListColumns(l, listed)
}

// send tries each score of a course that is due.
func (c courier) send(ctx context.Context, l store.Linked, failing map[string]*lti.Fault) error {
	due, err := c.store.WaitingScores(l.Course)
	due = slices.DeleteFunc(due, func(s store.Score) bool { return s.Due.After(c.options.Now()) })
	if err != nil || len(due) == 0 {
		return err
	}
	p, err := c.platformOf(l)
	if err == errUnregistered {
		return c.tried(due, errUnregistered)
	} else if err != nil {
		return err
	}
	recipient, err := c.recipients(l.Course)
	if err != nil {
		return err
	}
	for i, s := range due {
		if fault := failing[l.Platform]; fault != nil {
			return c.tried(due[i:], fault)
		}
		fault := errStranger
		if user := recipient(s.Mark).External; user != "" {
			err := c.lti.tool.Send(ctx, p, s.Column, lti.Score{User: user, Points: s.Points, Total: s.Total, HandedIn: s.At, Withdrawn: s.Withdrawn})
			if fault, _ = errors.AsType[*lti.Fault](err); err != nil && (fault == nil || ctx.Err() != nil) {
				return err
			}
		} else if s.Withdrawn { // it never arrived
			fault = nil
		}
		if fault != nil && fault.General() {
			failing[l.Platform] = fault
		}
		if err := c.tried(due[i:i+1], fault); err != nil {
			return err
		}
	}
	return nil
}

// tried notes an outcome. No mark is ever given up: the pause doubles from five seconds to a quarter
// of an hour, and a mark that the platform has refused for a day is then tried daily.
func (c courier) tried(scores []store.Score, fault *lti.Fault) error {
	now := c.options.Now()
	return c.store.Tried(scores, fault, func(s store.Score) time.Time {
		switch {
		case fault == nil:
			return now.Add(lti.ScorePause + time.Millisecond) // the store rounds down
		case s.Tries >= 100 && !fault.General():
			return now.Add(24 * time.Hour)
		}
		return now.Add(min(5*time.Second<<min(s.Tries, 10), 15*time.Minute))
	})
}

// recipients returns a function that tells whose a mark of a course is. That student has no External
// if the platform does not know them.
func (s *Server) recipients(course string) (func(store.Mark) store.Student, error) {
	c, err := s.store.Course(course)
	if err != nil {
		return nil, err
	}
	class, err := s.store.Students(course)
	if err != nil {
		return nil, err
	}
	whose := map[string]map[string]store.Student{} // by activity, then by the ID in its marks
	for _, h := range s.courseOf(c).library.fresh().exams {
		seats := sitters(h.Students, class)
		for _, paper := range h.Students {
			if _, known := seats[paper.ID]; !known {
				seats[paper.ID] = store.Student{Student: paper.Student}
			}
		}
		whose[store.ExamActivity(h.id)] = seats
	}
	set, err := s.store.Homeworks(course)
	byID := map[string]store.Student{}
	for _, student := range class {
		byID[student.ID] = student
	}
	for _, h := range set {
		whose[store.HomeworkActivity(h.ID)] = byID
	}
	return func(m store.Mark) store.Student { return whose[m.Activity][m.Student] }, err
}

// linking gives a teacher's page the platform's side of its course.
func linking(h func(*visit, store.Linked) error) handler {
	return func(v *visit) error {
		l, err := v.store.Linked(v.course.ID)
		if err != nil {
			return err
		}
		return h(v, l)
	}
}

// delivery is how far the marks of an activity have got.
type delivery struct {
	activity
	Path          string
	Linked, Exam  bool
	Sent, Waiting int
	Failures      []failure
}

// failure is the marks that have failed for one reason.
type failure struct {
	Reason   lang.Msg
	Students lang.List
	Next     time.Time
	last     string // the ID of the last of those
}

func (d *delivery) count(s store.Score, who store.Student) {
	if !s.Waiting {
		if !s.Withdrawn {
			d.Sent++
		}
		return
	}
	if d.Waiting++; s.Tries == 0 {
		return
	}
	i := slices.IndexFunc(d.Failures, func(f failure) bool { return f.Reason.Error() == s.Fault.Error() })
	if i < 0 {
		i, d.Failures = len(d.Failures), append(d.Failures, failure{Reason: s.Fault.Msg(), Next: s.Due})
	}
	if f := &d.Failures[i]; f.last != s.Student { // their scores for several columns come together
		f.Students, f.last = append(f.Students, cmp.Or(who.Name, s.Student)), s.Student
	}
}

func (v *visit) gradebookPage(l store.Linked) error {
	columns, err := v.store.Columns(l.Course)
	if err != nil {
		return err
	}
	scores, err := v.store.Scores(l.Course)
	if err != nil {
		return err
	}
	recipient, err := v.recipients(l.Course)
	if err != nil {
		return err
	}
	var view []delivery
	for _, a := range v.marked() {
		d := delivery{activity: a, Path: a.teacherPath, Exam: a.exam != nil}
		d.Linked = slices.ContainsFunc(columns, func(c store.Column) bool { return c.Activity == a.ID })
		for _, s := range scores {
			if s.Activity == a.ID {
				d.count(s, recipient(s.Mark))
			}
		}
		view = append(view, d)
	}
	v.here = "/teacher/gradebook?course=" + l.Course
	return v.render("lti-gradebook", lang.M("lti.gradebook"), view)
}

// syncGradebook asks the platform for its class and its columns, and tries the marks again at once.
func (v *visit) syncGradebook(l store.Linked) error {
	if count, err := v.fetchClass(); err != nil {
		v.notify("warn", lang.M("lti.no_class", err))
	} else {
		v.notify("good", lang.M("lti.class_fetched", count))
	}
	if err := v.fetchColumns(v.r.Context(), l); err != nil {
		v.notify("warn", lang.M("lti.no_columns", err))
	}
	if err := v.store.Resend(l.Course, v.field("do") == "all"); err != nil {
		return err
	}
	return v.done("/teacher/gradebook?course=" + l.Course)
}
