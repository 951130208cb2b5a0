package site

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

type keyView struct {
	*class
	Row       row
	Exercises []*exerciseView
	Stamp     int64
	Next      string // the id of the student to offer next
}

// PassedOver returns the students who are not offered for keying in, since they answered on line.
func (k keyView) PassedOver() []row {
	return slices.DeleteFunc(slices.Clone(k.Rows), func(r row) bool { return r.Status != "draft" && r.Status != string(store.HandedIn) })
}

// keyPage is the form for one paper copy: the named student's, or else the first that is missing.
func (v *visit) keyPage(c *class) error {
	i := max(0, slices.IndexFunc(c.Rows, func(r row) bool { return r.Status == "none" }))
	if saved, err := c.student(v.field("saved")); err == nil {
		v.notify("good", lang.M("teacher.keyed", cmp.Or(c.Rows[saved].Name, c.Rows[saved].ID), c.Rows[saved].Answered))
	}
	if text := v.field("student"); text != "" {
		var err error
		i, err = c.student(text)
		if err != nil {
			v.object(err)
			return v.render("key", lang.M("teacher.key"), keyView{class: c}) // nobody's boxes, lest they be filled in
		}
	}
	view := keyView{class: c, Row: c.Rows[i]}
	p, err := c.Exam.Paper(view.Row.Student)
	if err != nil {
		return err
	}
	answers := map[string]store.Answer{}
	for label, text := range c.work.Answers[view.Row.ID] {
		answers[label] = store.Answer{Text: text}
	}
	for _, e := range p.Exercises {
		view.Exercises = append(view.Exercises, v.exerciseView(e, answers, c.Exam.Language))
	}
	view.Stamp = c.work.papers[view.Row.ID].NextStamp(v.now)
	following := slices.Concat(c.Rows[i+1:], c.Rows[:i])
	if next := slices.IndexFunc(following, func(r row) bool { return r.Status == "none" }); next >= 0 {
		view.Next = following[next].ID
	}
	v.here = c.studentPath("/key", view.Row.ID)
	return v.render("key", lang.M("teacher.key"), view)
}

// keyIn stores a paper copy and moves to the next student. A form left blank is a student who is
// skipped, unless the teacher says that their paper is blank; so is one in which nothing changed.
func (v *visit) keyIn(c *class) error {
	s, p, err := c.paperOf(v.field("student"))
	if err != nil {
		return err
	}
	sent, err := v.stamped(p.Exercises)
	if err != nil {
		return err
	}
	typed, blankPaper := (&store.Paper{Answers: sent}).Texts(), v.r.PostForm.Has("blank")
	query := url.Values{"student": {v.field("next")}}
	if blankPaper || !maps.Equal(typed, c.work.Answers[s.ID]) {
		var stale []string
		_, err = v.store.ChangePaper(c.Exam.id, s.ID, func(p *store.Paper) error {
			stale = p.Submit(sent, v.now)
			if blankPaper || len(p.Texts()) > 0 {
				p.State, p.Saved = store.KeyedIn, v.now
			} else {
				p.State = store.Draft
			}
			return nil
		})
		if err != nil {
			return err
		}
		if stale != nil {
			v.reportStale(stale, sent)
			c, err = v.classOf(c.Exam)
			if err != nil {
				return err
			}
			return v.keyPage(c)
		}
		query.Set("saved", s.ID)
	}
	if v.field("next") == "" {
		return v.done(c.Exam.Path())
	}
	return v.redirect(c.Exam.Path() + "/key?" + query.Encode())
}

func (v *visit) keyReadings() error {
	h := v.course.library.recent().exam(v.r.PathValue("exam"))
	if h == nil || h.Find(v.field("student")) == nil {
		return errNotFound
	}
	p, err := h.Paper(h.Find(v.field("student")))
	if err != nil {
		return err
	}
	return v.readings(p.Exercises, h.Language)
}

// importAnswers lays the answers of files over those that are held, as "gusset grade --add" does.
func (v *visit) importAnswers(c *class) error {
	files, err := v.uploads("answers")
	if err == nil && files == nil {
		err = lang.M("teacher.no_file")
	}
	if err != nil {
		v.object(err)
		return v.keyPage(c)
	}
	in, err := c.Exam.ReadAnswers(files, v.readingOptions())
	if err != nil {
		v.object(err)
		return v.keyPage(c)
	}
	ids := slices.Sorted(maps.Keys(in.Answers))
	faults := make([]error, len(ids))
	var writing sync.WaitGroup // at once, so that they share their flushes
	for i, id := range ids {
		writing.Go(func() { faults[i] = v.layOver(c, id, in.Answers[id]) })
	}
	writing.Wait()
	if err := cmp.Or(faults...); err != nil {
		return err
	}
	v.notify("good", lang.M("teacher.imported", len(ids)))
	for _, note := range in.Notes {
		v.notify("warn", note)
	}
	return v.done(c.Exam.Path())
}

func (v *visit) layOver(c *class, student string, texts map[string]string) error {
	_, err := v.store.ChangePaper(c.Exam.id, student, func(p *store.Paper) error {
		answers, stamp := map[string]store.Answer{}, p.NextStamp(v.now)
		// What the commands graded becomes part of the site's paper, unless the site has one by now.
		if c.work.own[student] == "" && !p.Counts() {
			for label, text := range c.work.Answers[student] {
				answers[label] = store.Answer{Text: text, Stamp: stamp}
			}
		}
		for label, text := range texts {
			answers[label] = store.Answer{Text: text, Stamp: stamp}
		}
		before := p.Texts()
		p.Merge(answers, v.now)
		if !maps.Equal(before, p.Texts()) {
			p.State = store.KeyedIn
		}
		return nil
	})
	return err
}
