package site

import (
	"context"
	"path/filepath"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// The store is told of every change of a mark: see store.Mark. A homework's marks are in the store, and
// change in the transaction of a try. An exam's derive from its folder, which commands also write, so
// they are worked out again and compared with those that were last told.

// examMarks returns the marks of those who have one, as they now stand. One that waits for the review
// is no mark yet.
func (s *Server) examMarks(ctx context.Context, c *course, h *hosted) (marks []store.Mark, err error) {
	w, err := s.classWork(h)
	if err != nil {
		return nil, err
	}
	results, err := h.mark(ctx, w, "")
	if err != nil {
		return nil, err
	}
	// Nobody knows when a paper copy came in. It is dated from the exam's issue, lest a platform call it late.
	issued := time.Unix(0, revisionOf(filepath.Join(h.Dir, exam.LockFile)).modified)
	for _, m := range results.Students {
		if !m.Absent && !m.Provisional() {
			at := issued
			if p := w.papers[m.Student.ID]; p.Counts() && p.State != store.KeyedIn {
				at = p.Saved
			}
			marks = append(marks, store.Mark{
				Course: c.ID, Activity: store.ExamActivity(h.id), Student: m.Student.ID,
				Points: m.Score, Total: h.Total, At: at,
			})
		}
	}
	return marks, nil
}

// warnUntold says which of a released exam's marks a platform's gradebook has to wait for.
func (v *visit) warnUntold(c *class) {
	if c.Phase != released || v.course.External == "" {
		return
	}
	if results, err := v.markClass(c.Exam, c.work); err == nil && provisional(results) > 0 { // the page of marks reports a fault
		v.notify("warn", lang.M("courses.untold", provisional(results)))
	}
}

// retellMarks brings the told marks of a released exam up to date. A fault is only logged, since
// whatever changed them has been done, and the next sweep tries again.
func (s *Server) retellMarks(ctx context.Context, c *course, id string) {
	h := c.library.fresh().exam(id)
	if h == nil {
		return
	}
	h.telling.Lock() // lest older marks be told after newer ones
	defer h.telling.Unlock()
	settings, err := s.store.Settings(id)
	if err == nil && settings.Released {
		var marks []store.Mark
		if marks, err = s.examMarks(ctx, c, h); err == nil {
			err = s.store.TellExam(id, marks, func(*store.Settings) {})
		}
	}
	if err != nil && ctx.Err() == nil {
		s.log.Print(lang.Explain(err, s.options.Language))
	}
}

// sweepMarks catches what commands change, and what a crash kept from being told, until ctx is done.
// Only a platform waits for marks, so other courses are spared the work.
func (s *Server) sweepMarks(ctx context.Context) {
	for {
		courses, _ := s.allCourses() // every page reports a store that cannot be read
		for _, c := range courses {
			if c.External == "" {
				continue
			}
			for _, h := range c.library.fresh().exams {
				s.retellMarks(ctx, c, h.id)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Minute):
		}
	}
}
