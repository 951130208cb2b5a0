package site

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// activity is what a link in a platform's course opens. Platforms keep its ID, so that never changes.
type activity struct {
	ID, Title                string
	Total                    float64 // 0 for what earns no mark
	studentPath, teacherPath string
	exam                     *hosted // whose students each have a path of their own
}

// allPractice is the ID of the page that offers every family. With "/" and a family's, it is that one's.
const allPractice = "practice"

// marked returns the homework and the exams of the visit's course.
func (v *visit) marked() (marked []activity) {
	set, _ := v.store.Homeworks(v.course.ID) // every other page reports a store that cannot be read
	for _, h := range slices.Backward(set) {
		at := homeworkAt(h, v.now)
		marked = append(marked, activity{store.HomeworkActivity(h.ID), h.Title, h.Total(), at.Path(), at.TeacherPath(), nil})
	}
	for _, h := range v.course.library.fresh().exams {
		marked = append(marked, activity{store.ExamActivity(h.id), h.Title(), h.Total, "", h.Path(), h})
	}
	return marked
}

// activity looks in the visit's course alone, since any teacher can type an ID in a link's settings.
// A link with none opens the course's first page.
func (v *visit) activity(id string) (a activity, known bool) {
	inCourse := "?course=" + v.course.ID
	if family, isFamily := strings.CutPrefix(id, allPractice+"/"); isFamily {
		f := v.course.library.fresh().families.Get(family)
		if f == nil {
			return a, false
		}
		return activity{ID: id, Title: f.Name(v.language), studentPath: "/new/" + f.ID + inCourse, teacherPath: "/teacher/preview/" + f.ID + inCourse}, true
	}
	all := append(v.marked(),
		activity{studentPath: "/homework", teacherPath: "/teacher" + inCourse},
		activity{ID: allPractice, Title: v.say(lang.M("site.practice")), studentPath: "/" + inCourse, teacherPath: "/" + inCourse})
	if i := slices.IndexFunc(all, func(a activity) bool { return a.ID == id }); i >= 0 {
		return all[i], true
	}
	return a, false
}

// picking is a platform's request for an activity. It waits while the teacher sets one up.
type picking struct {
	*lti.Picking
	platform string
	until    time.Time
}

const pickingLife = 2 * time.Hour

func (v *visit) picking() (asked picking, waiting bool) {
	held, _ := v.lti.pickings.Load(v.who.ID)
	asked, _ = held.(picking)
	return asked, v.now.Before(asked.until)
}

var errNotPicking = refusal{http.StatusNotFound, lang.M("lti.not_picking")}

func (v *visit) pickPage() error {
	if _, waiting := v.picking(); !waiting {
		return errNotPicking
	}
	return v.render("lti-pick", lang.M("lti.pick_title"), struct {
		Course string
		Marked []activity
		Topics []practice.Topic
	}{v.course.ID, v.marked(), v.course.library.fresh().families.Topics()})
}

// pick sends the browser back to the platform with the teacher's choice.
func (v *visit) pick() error {
	asked, waiting := v.picking()
	p, err := v.store.Platform(asked.platform)
	if !waiting || err != nil {
		return errNotPicking
	}
	a, known := v.activity(v.field("activity"))
	if !known || a.ID == "" {
		return errBadForm
	}
	token, err := v.lti.tool.Answer(p, v.ltiAddress(), asked.Picking, lti.Link{Title: a.Title, Activity: a.ID, Total: a.Total})
	if err != nil {
		return err
	}
	v.lti.pickings.Delete(v.who.ID)
	setPolicy(v.w.Header(), v.framers(), append(p.Origins(), lti.Origin(asked.Return))...)
	return v.render("lti-picked", lang.M("exam.text", a.Title), struct{ Return, Token string }{asked.Return, token})
}

// platformBar is what every page tells the teacher of a platform's course.
type platformBar struct {
	Course  string
	Picking bool
	Failed  int // marks that have not reached the gradebook
}

// platformBar returns nil for anybody else.
func (v *visit) platformBar() *platformBar {
	if !v.teacher || v.course.External == "" {
		return nil
	}
	bar := &platformBar{Course: v.course.ID}
	_, bar.Picking = v.picking()
	bar.Failed, _ = v.store.FailedScores(v.course.ID) // the page that reports a faulty store must still be shown
	return bar
}

// fetchClass makes the learners of the platform's course the class list of the visit's, and counts them.
func (v *visit) fetchClass() (int, error) {
	l, err := v.store.Linked(v.course.ID)
	if err != nil {
		return 0, err
	}
	p, err := v.platformOf(l)
	if err != nil {
		return 0, err
	}
	if l.Members == "" {
		return 0, lang.M("lti.no_members")
	}
	ctx, stop := context.WithTimeout(v.r.Context(), 30*time.Second) // within the time of a reply
	defer stop()
	people, err := v.lti.tool.Members(ctx, p, l.Services)
	if err != nil {
		return 0, err
	}
	var class []store.Student
	for _, person := range people {
		if person.Role == lti.Learner {
			class = append(class, studentOf(person))
		}
	}
	_, err = v.store.Enrol(v.course.ID, class, true)
	return len(class), err
}

// sitters returns whose each paper of an exam is, by its student's ID, among a platform's students.
// The exam may have been issued for a list from a file, or for numbered papers, so an ID is not enough.
// On Moodle a student can edit their own number and name, so an address counts first.
func sitters(papers []*exam.Student, class []store.Student) map[string]store.Student {
	byID, byEmail, papersOf := map[string]store.Student{}, map[string][]store.Student{}, map[string]int{}
	for _, s := range class {
		if email := strings.ToLower(s.Email); s.External != "" {
			byID[s.ID], byEmail[email] = s, append(byEmail[email], s)
		}
	}
	for _, p := range papers {
		papersOf[strings.ToLower(p.Email)]++
	}
	whose, seated := map[string]store.Student{}, map[string]bool{}
	seat := func(p *exam.Student, s store.Student, same bool) {
		if _, taken := whose[p.ID]; same && s.External != "" && !taken && !seated[s.ID] {
			whose[p.ID], seated[s.ID] = s, true
		}
	}
	for _, p := range papers {
		email := strings.ToLower(p.Email)
		seat(p, byID[p.ID], email != "" && strings.EqualFold(email, byID[p.ID].Email))
		if email != "" && papersOf[email] == 1 && len(byEmail[email]) == 1 {
			seat(p, byEmail[email][0], true)
		}
	}
	for _, p := range papers {
		seat(p, byID[p.ID], p.Name == byID[p.ID].Name)
	}
	return whose
}

// seatFor returns a student's seat at an exam. One who has joined the course since it was issued is
// given a paper, if they can still sit it on line.
func (v *visit) seatFor(h *hosted, who store.Student) (*seat, error) {
	errNoPaper := refusal{http.StatusNotFound, lang.M("lti.no_paper")}
	class, err := v.store.Students(v.course.ID)
	if err != nil {
		return nil, err
	}
	paperIn := func(h *hosted) *exam.Student {
		for id, s := range sitters(h.Students, class) {
			if s.ID == who.ID {
				return h.Find(id)
			}
		}
		return nil
	}
	if paper := paperIn(h); paper != nil {
		return v.seatOf(h, paper)
	}
	c, err := v.scheduleOf(h)
	if err != nil {
		return nil, err
	}
	// An ID that the exam knows would rename somebody else.
	if phase := c.phase(v.now, 0); phase != open && phase != upcoming || h.Find(who.ID) != nil {
		return nil, errNoPaper
	}
	if _, err := v.reissue(h, exam.Order{Class: []table.Student{who.Student}}); err != nil {
		v.log.Print(lang.Explain(err, v.options.Language))
		return nil, errNoPaper
	}
	if h = v.course.library.fresh().exam(h.id); h == nil || paperIn(h) == nil {
		return nil, errNoPaper
	}
	return v.seatOf(h, paperIn(h))
}
