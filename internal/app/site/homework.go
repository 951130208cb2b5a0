package site

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// This file has what a homework is and how students reach it. They do an exercise in tries.go. The
// teacher sets it in setting.go, and follows it in following.go.

func homeworkRoutes(open func(pattern string, h handler)) {
	open("GET /c/{code}", (*visit).signInStudent)
	open("GET /homework", (*visit).homeworkList)
	open("POST /homework/sign-out", (*visit).signOutStudent)
	open("GET /homework/{homework}", studying((*visit).assignmentPage))
	open("GET /homework/{homework}/{task}", working((*visit).tryPage))
	open("POST /homework/{homework}/{task}", working((*visit).tryAction))
	open("POST /homework/{homework}/{task}/read", working((*visit).tryReadings))

	open("GET /teacher/homework/new", teaching((*visit).settingPage))
	open("POST /teacher/homework/new", teaching((*visit).setHomework))
	open("GET /teacher/homework/{homework}", teaching(following((*visit).progressPage)))
	open("POST /teacher/homework/{homework}", teaching(following((*visit).changeTerms)))
	open("POST /teacher/homework/{homework}/remove", teaching(following((*visit).removeHomework)))
	open("GET /teacher/homework/{homework}/student", teaching(following((*visit).triesPage)))
	open("GET /teacher/homework/{homework}/{file}", teaching(following((*visit).homeworkMarks)))
	open("GET /teacher/students", teaching((*visit).studentsPage))
	open("POST /teacher/students", teaching((*visit).changeStudents))
	open("GET /teacher/students/{file}", teaching((*visit).codes))
}

// homework is a homework as it stands at one time.
type homework struct {
	*store.Homework
	Phase         phase
	Opens, Closes time.Time // in the teacher's zone
}

func homeworkAt(h *store.Homework, now time.Time) *homework {
	zone := cmp.Or(zones.Get(h.Zone, func() *time.Location { return loadZone(h.Zone) }), time.Local)
	at := &homework{h, open, h.Opens.In(zone), h.Closes.In(zone)}
	if now.Before(h.Opens) {
		at.Phase = upcoming
	} else if !h.Closes.IsZero() && !now.Before(h.Closes) {
		at.Phase = closed
	}
	return at
}

// Path returns the address of the students' page.
func (h *homework) Path() string { return "/homework/" + h.ID }

// TeacherPath returns that of the teacher's.
func (h *homework) TeacherPath() string { return "/teacher" + h.Path() }

// TaskPath returns the address of an exercise, which is counted from 0.
func (h *homework) TaskPath(task int) string { return h.Path() + "/" + strconv.Itoa(task+1) }

// State words the phase.
func (h *homework) State() lang.Msg { return lang.M("homework.phase_" + string(h.Phase)) }

// Dates says when it opens, or else when it closes.
func (h *homework) Dates() lang.Msg {
	switch {
	case h.Phase == upcoming:
		return lang.M("homework.opens", when(h.Opens))
	case h.Phase == closed:
		return lang.M("homework.closed_on", when(h.Closes))
	case h.Closes.IsZero():
		return lang.M("homework.no_closing")
	}
	return lang.M("homework.due", when(h.Closes))
}

// writable returns why students may not work on it now, or nil.
func (h *homework) writable() error {
	if h.Phase == open {
		return nil
	}
	return refusal{http.StatusForbidden, lang.M("homework.not_now", h.Dates())}
}

type setFamily struct {
	family *practice.Family
	err    error
}

// setFamilies keeps the families of homework ready, by their id and their text.
var setFamilies = memo.Cache[[2]string, setFamily]{Budget: 500, Weigh: func([2]string, setFamily) int { return 1 }}

// families returns those of the tasks, from the texts that the homework keeps.
func (h *homework) families() (families []*practice.Family, err error) {
	for _, t := range h.Tasks {
		read := setFamilies.Get([2]string{t.Family, t.Source}, func() (read setFamily) {
			read.family, read.err = practice.NewFamily(t.Family, t.Family, []byte(t.Source))
			return read
		})
		if read.err != nil {
			return nil, read.err
		}
		families = append(families, read.family)
	}
	return families, nil
}

// uses is hosted.uses for a homework.
func (h *homework) uses(f *practice.Family) bool {
	families, _ := h.families() // one that cannot be read is given to nobody
	return slices.ContainsFunc(families, func(set *practice.Family) bool {
		return set.ID == f.ID && !isOwn(f) || set.Title == f.Title && f.Title != (lang.Text{}) || set.Blueprint() == f.Blueprint()
	})
}

// homeworkOf returns that of a course: what is open first, then what is to come, each by its closing.
func (v *visit) homeworkOf(course string) (list []*homework, err error) {
	all, err := v.store.Homeworks(course)
	for _, h := range slices.Backward(all) {
		list = append(list, homeworkAt(h, v.now))
	}
	order := []phase{open, upcoming, closed}
	slices.SortStableFunc(list, func(a, b *homework) int {
		if a.Phase == b.Phase && a.Phase != closed {
			return cmp.Or(a.Closes, v.now.Add(year)).Compare(cmp.Or(b.Closes, v.now.Add(year)))
		}
		return slices.Index(order, a.Phase) - slices.Index(order, b.Phase)
	})
	return list, err
}

var errUnknownStudent = refusal{http.StatusNotFound, lang.M("homework.unknown_code")}

// signInStudent trades the code of a class list for a cookie.
func (v *visit) signInStudent() error {
	who, err := v.store.StudentByCode(v.r.PathValue("code"))
	if refused := v.trySecret(errUnknownStudent, func() bool { return err == nil }); refused != nil {
		return refused
	}
	if err := v.startStudent(who); err != nil {
		return err
	}
	return v.redirect("/homework")
}

func (v *visit) signOutStudent() error {
	v.endSessions(studentSession)
	return v.redirect("/homework")
}

// assignment is a homework with one student's work on it.
type assignment struct {
	*homework
	Student store.Student
	Work    store.Work
}

// standing is how far a student has got with an exercise, or with the whole homework.
type standing struct {
	Points, Total   float64
	Tried, Finished bool
	Spent, Hints    int
}

// Task returns the standing of one exercise.
func (a assignment) Task(task int) standing {
	tries := a.Work[task]
	s := standing{Total: a.Tasks[task].Points, Finished: tries.Finished(a.Tries), Spent: tries.Spent()}
	s.Points, s.Tried = a.Earned(a.Work, task)
	for _, t := range tries {
		s.Hints += t.HintsShown()
	}
	return s
}

// PointsOf returns what a try has earned.
func (a assignment) PointsOf(try *practice.Try) float64 { return try.Score * a.Tasks[try.Task].Points }

// Whole returns that of the homework.
func (a assignment) Whole() standing {
	whole := standing{Total: a.Total(), Finished: true}
	whole.Points, whole.Tried = a.Mark(a.Work)
	for task := range a.Tasks {
		s := a.Task(task)
		whole.Finished, whole.Spent, whole.Hints = whole.Finished && s.Finished, whole.Spent+s.Spent, whole.Hints+s.Hints
	}
	return whole
}

func (v *visit) assignmentOf(h *homework, who store.Student) (assignment, error) {
	work, err := v.store.Work(h.ID, who.ID)
	return assignment{h, who, work}, err
}

// enrolment is a student in one course.
type enrolment struct {
	Student     store.Student
	Course      store.Course
	Assignments []assignment
}

// homeworkList shows the homework of each course that the browser is signed in to, and asks for a code.
func (v *visit) homeworkList() error {
	students, err := v.students()
	if err != nil {
		return err
	}
	var view []enrolment
	for _, who := range students {
		e := enrolment{Student: who}
		if e.Course, err = v.store.Course(who.Course); err != nil {
			return err
		}
		all, err := v.homeworkOf(who.Course)
		if err != nil {
			return err
		}
		for _, h := range all {
			a, err := v.assignmentOf(h, who)
			if err != nil {
				return err
			}
			e.Assignments = append(e.Assignments, a)
		}
		view = append(view, e)
	}
	return v.render("homework", lang.M("homework.title"), view)
}

var errNotEnrolled = refusal{http.StatusForbidden, lang.M("homework.sign_in_first")}

// studying finds the homework of an address, for a student of its course.
func studying(h func(*visit, assignment) error) handler {
	return func(v *visit) error {
		if err := v.readForm(maxForm); err != nil {
			return err
		}
		v.now = v.options.Now() // a form that trickles in is as late as its last byte
		set, err := v.store.Homework(v.r.PathValue("homework"))
		if err != nil {
			return err
		}
		students, err := v.students()
		if err != nil {
			return err
		}
		i := slices.IndexFunc(students, func(s store.Student) bool { return s.Course == set.Course })
		if i < 0 && v.wantsJSON() {
			return errNotEnrolled
		} else if i < 0 {
			v.status = errNotEnrolled.status
			v.notify("warn", errNotEnrolled.reason)
			return v.homeworkList()
		}
		a, err := v.assignmentOf(homeworkAt(set, v.now), students[i])
		if err != nil {
			return err
		}
		return h(v, a)
	}
}

// assignmentPage lists the exercises, once the homework has opened.
func (v *visit) assignmentPage(a assignment) (err error) {
	view := struct {
		assignment
		Families []*practice.Family
	}{assignment: a}
	if a.Phase != upcoming {
		if view.Families, err = a.families(); err != nil {
			return err
		}
	}
	return v.render("assignment", lang.M("exam.text", a.Title), view)
}
