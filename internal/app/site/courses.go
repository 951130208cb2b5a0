package site

import (
	"path/filepath"
	"strings"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// coursesDir has a folder for each course but the first, laid out like the site's own. The library of
// the first course does not read it.
const coursesDir = "_courses"

// course is a course with its folder.
type course struct {
	store.Course
	dir     string
	library *library
}

func (s *Server) courseOf(c store.Course) *course {
	held, known := s.libraries.Load(c.ID)
	if !known {
		dir := s.options.Dir
		if c.ID != store.FirstCourse {
			dir = filepath.Join(dir, coursesDir, c.ID)
			_ = makeFolder(dir) // whatever writes in it reports the fault
		}
		held, _ = s.libraries.LoadOrStore(c.ID, &library{dir: dir, bank: s.bank})
	}
	l := held.(*library)
	return &course{c, l.dir, l}
}

// allCourses is for what students reach by a code, and for what practice withholds. A teacher's page
// reads the visit's course alone.
func (s *Server) allCourses() (courses []*course, err error) {
	all, err := s.store.Courses()
	for _, c := range all {
		courses = append(courses, s.courseOf(c))
	}
	return courses, err
}

func examsOf(courses []*course, read func(*library) *shelf) (exams []*hosted) {
	for _, c := range courses {
		exams = append(exams, read(c.library).exams...)
	}
	return exams
}

func courseRoutes(open func(pattern string, h handler)) {
	open("GET /teacher/courses", teaching((*visit).coursesPage))
	open("POST /teacher/courses", teaching((*visit).changeCourses))
	open("GET /teacher/colleagues", teaching(owning((*visit).colleaguesPage)))
	open("POST /teacher/colleagues", teaching(owning((*visit).changeColleagues)))
}

// line returns a field as one line of at most 200 characters, for a name or a title.
func (v *visit) line(field string) string {
	runes := []rune(strings.Join(strings.Fields(v.field(field)), " "))
	return string(runes[:min(len(runes), 200)])
}

// linkOf returns a teacher's secret link, at the address that others can reach.
func (v *visit) linkOf(t store.Teacher) string {
	if reach := v.reach(); reach.Addresses != nil {
		return reach.Address() + "/t/" + t.Link
	}
	return v.address() + "/t/" + t.Link
}

func (v *visit) coursesPage() error {
	grants, err := v.grants()
	if err != nil {
		return err
	}
	view := struct {
		Courses []grant
		Link    string // empty for a teacher who comes from a platform, and can add no course
	}{Courses: grants}
	if v.who.Course == "" {
		view.Link = v.linkOf(v.who)
	}
	v.here = "/teacher/courses"
	return v.render("courses", lang.M("courses.title"), view)
}

// changeCourses renames the visit's course, or adds one.
func (v *visit) changeCourses() error {
	title := v.line("title")
	switch {
	case title == "":
		v.object(lang.M("courses.no_title"))
		return v.coursesPage()
	case v.field("do") == "rename":
		if err := v.store.RenameCourse(v.course.ID, title); err != nil {
			return err
		}
		return v.done("/teacher/courses")
	case v.who.Course != "":
		return errBadForm
	}
	c, err := v.store.AddCourse(v.who.ID, title)
	if err != nil {
		return err
	}
	return v.done("/teacher?course=" + c.ID)
}

// colleague is what the owner sees of another teacher.
type colleague struct {
	ID, Name          string
	Revoked, Platform bool
	Courses           int
}

func (v *visit) colleaguesPage() error {
	teachers, err := v.store.Teachers()
	if err != nil {
		return err
	}
	courses, err := v.store.Courses()
	if err != nil {
		return err
	}
	view := struct {
		Colleagues []colleague
		Reach      reach
	}{Reach: v.reach()}
	for _, t := range teachers {
		c := colleague{ID: t.ID, Name: t.Name, Revoked: t.Revoked, Platform: t.Course != ""}
		for _, course := range courses {
			if course.Teacher == t.ID {
				c.Courses++
			}
		}
		view.Colleagues = append(view.Colleagues, c)
	}
	v.here = "/teacher/colleagues"
	return v.render("colleagues", lang.M("courses.colleagues"), view)
}

// changeColleagues invites, revokes, lets in again, or hands courses over. A link is shown only once.
func (v *visit) changeColleagues() (err error) {
	var t store.Teacher
	switch action := v.field("do"); action {
	case "invite":
		if v.line("name") == "" {
			v.object(lang.M("courses.no_name"))
			return v.colleaguesPage()
		}
		t, err = v.store.Invite(v.line("name"))
	case "revoke", "renew":
		t, err = v.store.SetAccess(v.field("teacher"), action == "renew")
	case "hand-over":
		heir := v.owner()
		if v.field("to") != store.Owner {
			heir, err = v.store.Teacher(v.field("to"))
		}
		if err != nil || heir.Revoked || heir.Course != "" {
			return errBadForm
		}
		err = v.store.HandOver(v.field("teacher"), heir.ID)
	default:
		return errBadForm
	}
	switch {
	case err != nil:
		return err
	case t.Revoked:
		v.notify("good", lang.M("courses.revoked_done", t.Name))
	case t.Link != "" && t.Course == "":
		v.notify("good", lang.M("courses.send_link", t.Name, v.linkOf(t)))
	}
	return v.done("/teacher/colleagues")
}
