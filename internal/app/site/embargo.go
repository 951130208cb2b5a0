package site

import (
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
	set, err := v.store.AllHomework()
	if err != nil {
		return embargo{}, err
	}
	v.course.library.fresh()
	return v.embargoOf(examsOf(courses, (*library).recent), set)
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
