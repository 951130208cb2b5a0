package site

import (
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// An answer that was typed with no connection may reach the site after the exam has closed. Only the
// student's device vouches for when it was typed, so it counts for nothing until the teacher accepts it.

// keepLate sets aside the answers of a form that were typed before a closed exam ended. It returns
// what to tell the student.
func (v *visit) keepLate(s *seat, sent map[string]store.Answer) error {
	maps.DeleteFunc(sent, func(_ string, a store.Answer) bool { return a.Stamp > s.ended.UnixMilli() })
	if len(sent) == 0 {
		return s.writable()
	}
	waiting := false
	_, err := v.store.ChangePaper(s.Exam.id, s.Student.ID, func(p *store.Paper) error {
		if p.State != store.Draft {
			return s.writable()
		}
		p.KeepLate(sent, v.now)
		waiting = len(p.Undecided()) > 0
		return nil
	})
	switch {
	case err != nil:
		return err
	case waiting:
		return refusal{http.StatusForbidden, lang.M("state.late_kept")}
	}
	return s.writable()
}

// lateView is a late answer beside the one that it would replace.
type lateView struct {
	Box, Text, Before string
	Typed, Delivered  time.Time
}

// lateViews lists a student's late answers that wait for the teacher.
func (c *class) lateViews(student string) (views []lateView) {
	p, zone := c.work.papers[student], c.Schedule.Zone
	for _, box := range p.Undecided() {
		late := p.Late[box]
		views = append(views, lateView{box, late.Text, p.Answers[box].Text, time.UnixMilli(late.Stamp).In(zone), late.Delivered.In(zone)})
	}
	return views
}

// Late returns the students who have such answers.
func (c *class) Late() []row {
	return slices.DeleteFunc(slices.Clone(c.Rows), func(r row) bool { return len(c.work.papers[r.ID].Undecided()) == 0 })
}

// decideLate accepts or refuses the late answers that the teacher was shown, and no later ones.
func (v *visit) decideLate(c *class) error {
	i, err := c.student(v.field("student"))
	if err != nil {
		return err
	}
	id := c.Rows[i].ID
	changed := v.field("shown") != digest(c.lateViews(id))
	shown := c.work.papers[id].Late
	_, err = v.store.ChangePaper(c.Exam.id, id, func(p *store.Paper) error {
		for _, box := range p.Undecided() {
			if !changed && p.Late[box].Answer == shown[box].Answer {
				p.DecideLate(box, v.field("do") == "accept", v.now)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if changed {
		v.notify("warn", lang.M("state.late_changed"))
	}
	return v.done(c.studentPath("/student", id))
}
