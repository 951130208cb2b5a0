package site

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
)

// embargo is what practice must keep to itself: the exams whose marks are not out, with their phases,
// and the homework that has not closed.
type embargo struct {
	exams    map[*hosted]phase
	homework []*homework
}

// siteEmbargo is that of all courses, since all students share the practice pages. Other courses than
// the visit's may be a second behind.
func (v *visit) siteEmbargo() (embargo, error) {
	courses, err := v.allCourses()
	if err != nil {
		return embargo{}, err
	}
	set, err := v.bindingHomework()
	if err != nil {
		return embargo{}, err
	}
	v.course.library.fresh()
	return v.embargoOf(examsOf(courses, (*library).recent), set)
}

// bindingHomework returns the homework that the visitor may have to do. One who is not signed in may be
// anybody. One who is has that of their courses, and of any whose list has their id, lest they sign out
// of one course to practise its homework from another.
func (v *visit) bindingHomework() ([]*store.Homework, error) {
	all, err := v.store.AllHomework()
	if err != nil || all == nil {
		return nil, err
	}
	students, err := v.students()
	grants, fault := v.grants()
	if err := cmp.Or(err, fault); err != nil || students == nil && grants == nil {
		return all, err
	}
	return slices.DeleteFunc(slices.Clone(all), func(h *store.Homework) bool {
		listed := func(who store.Student) bool {
			_, err := v.store.Student(h.Course, who.ID)
			return !errors.Is(err, store.ErrNotFound)
		}
		teaches := func(g grant) bool { return g.Course.ID == h.Course }
		return homeworkAt(h, v.now).Phase == closed || !slices.ContainsFunc(grants, teaches) && !slices.ContainsFunc(students, listed)
	}), nil
}

func (v *visit) embargoOf(exams []*hosted, set []*store.Homework) (embargo, error) {
	e := embargo{exams: map[*hosted]phase{}}
	for _, h := range exams {
		c, err := v.scheduleOf(h)
		if err != nil {
			return e, err
		}
		if p := c.classPhase(v.now); p != released {
			e.exams[h] = p
		}
	}
	for _, h := range set {
		if at := homeworkAt(h, v.now); at.Phase != closed {
			e.homework = append(e.homework, at)
		}
	}
	return e, nil
}

func isOwn(f *practice.Family) bool { return strings.HasPrefix(f.ID, ownPrefix) }

// allows reports whether a family may be practised. One of an open exam or homework may not, for even
// its verdicts would give a formula away. One of the teacher's own is kept secret beforehand too.
func (e embargo) allows(f *practice.Family) bool {
	secret := func(p phase) bool { return p == open || p == upcoming && isOwn(f) }
	for h, p := range e.exams {
		if secret(p) && h.uses(f) {
			return false
		}
	}
	return !slices.ContainsFunc(e.homework, func(h *homework) bool { return secret(h.Phase) && h.uses(f) })
}

// covers reports whether a drill is the variant of some student's exam.
func (e embargo) covers(d *practice.Drill) bool {
	fingerprint := practice.Fingerprint(d.Model)
	for h := range e.exams {
		if h.variants()[fingerprint] {
			return true
		}
	}
	return false
}
