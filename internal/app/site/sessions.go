package site

import (
	"cmp"
	"encoding/base64"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// A session is a cookie that is signed over a secret in the store: a teacher's link or a student's code.
// It is checked against the store at each request, so it ends as soon as that secret changes.
// A student, and a teacher who is confined to a course, have a cookie for each course.

const (
	teacherSession = "teacher"
	studentSession = "student"
)

var (
	errNotTeacher = refusal{http.StatusForbidden, lang.M("site.not_teacher")}
	errRevoked    = refusal{http.StatusForbidden, lang.M("courses.revoked_you")}
	errNotOwner   = refusal{http.StatusForbidden, lang.M("courses.not_owner")}
)

// cookieName differs between sites, since browsers share cookies between the ports of a host.
func (s *Server) cookieName(kind, course string) string {
	return strings.TrimSuffix(kind+"_"+s.sign("cookie")[:6]+"_"+course, "_")
}

// sessions returns the values of the browser's cookies of a kind, by their names.
func (v *visit) sessions(kind string) (names, values []string) {
	prefix := "gusset_" + v.cookieName(kind, "")
	for _, c := range v.r.Cookies() {
		if strings.HasPrefix(c.Name, prefix) {
			names, values = append(names, strings.TrimPrefix(c.Name, "gusset_")), append(values, c.Value)
		}
	}
	return names, values
}

func (v *visit) endSessions(kind string) {
	names, _ := v.sessions(kind)
	for _, name := range names {
		v.setCookie(name, "", "/", -time.Second)
	}
}

func (s *Server) owner() store.Teacher { return store.Teacher{ID: store.Owner, Link: s.link} }

// platformLife is how long a launch vouches for a teacher, whom the platform may take off the course.
const platformLife = 12 * time.Hour

// teacherCookie is "id.end.signature". Only the session of a platform's teacher has an end.
func (s *Server) teacherCookie(t store.Teacher) string {
	if t.Course == "" {
		return s.cookieUntil(t, 0)
	}
	return s.cookieUntil(t, s.options.Now().Add(platformLife).Unix())
}

// cookieUntil gives the owner a bare signature, so that their browsers stay signed in from earlier releases.
func (s *Server) cookieUntil(t store.Teacher, end int64) string {
	if t.ID == store.Owner {
		return s.sign("session", t.Link)
	}
	until := strconv.FormatInt(end, 10)
	return t.ID + "." + until + "." + s.sign("session", t.Link, until)
}

// teacherOf returns whose session a cookie is, or store.ErrNotFound if it is nobody's by now.
func (v *visit) teacherOf(cookie string) (t store.Teacher, err error) {
	t = v.owner()
	var end int64
	if parts := strings.Split(cookie, "."); len(parts) == 3 {
		end, _ = strconv.ParseInt(parts[1], 10, 64) // what is not a number fails the signature
		t, err = v.store.Teacher(parts[0])
	}
	if err == nil && (!sameSecret(cookie, v.cookieUntil(t, end)) || t.Course != "" && v.now.Unix() >= end) {
		err = store.ErrNotFound
	}
	return t, err
}

// startTeacher signs the browser in as a teacher.
func (v *visit) startTeacher(t store.Teacher) error {
	if t.Revoked {
		return errRevoked
	}
	v.setCookie(v.cookieName(teacherSession, t.Course), v.teacherCookie(t), "/", sessionLife(t.External))
	return nil
}

// sessionLife is short for somebody whom a platform knows, so that it must soon vouch for them again.
func sessionLife(external string) time.Duration {
	if external != "" {
		return platformLife
	}
	return 30 * 24 * time.Hour
}

// grant is a course that the browser may enter, and as whom.
type grant struct {
	Teacher store.Teacher
	Course  store.Course
}

// grants returns all that the browser's sessions open.
func (v *visit) grants() (grants []grant, err error) {
	_, cookies := v.sessions(teacherSession)
	for _, cookie := range cookies {
		t, err := v.teacherOf(cookie)
		if errors.Is(err, store.ErrNotFound) {
			continue
		} else if err != nil {
			return nil, err
		}
		courses, err := v.store.Courses()
		if err != nil {
			return nil, err
		}
		for _, c := range courses {
			if t.Teaches(c) {
				grants = append(grants, grant{t, c})
			}
		}
	}
	return grants, nil
}

// tokenOf goes in a teacher's forms. It is another in each course, so that a form acts on the course
// of the page that showed it, whichever course the browser has entered since.
func (s *Server) tokenOf(t store.Teacher, course string) string {
	if course == store.FirstCourse {
		return s.sign("form", t.Link)
	}
	return s.sign("form", t.Link, course)
}

func (v *visit) formToken() string { return v.tokenOf(v.who, v.course.ID) }

// admit is the one place that decides what a teacher may see. It sets the visit's course, always to one
// that the browser's sessions open, and every page then reads that course alone. What is in another's
// course is not found. The form is read by readForm, if there is one, once the teacher is known.
func (v *visit) admit(longest time.Duration, readForm func() error) error {
	grants, err := v.grants()
	if err != nil || grants == nil {
		return cmp.Or[error](err, errNotTeacher)
	}
	control, deadline := http.NewResponseController(v.w), time.Now().Add(longest)
	_, _ = control.SetReadDeadline(deadline), control.SetWriteDeadline(deadline) // not every writer has deadlines
	if readForm != nil {
		if err := readForm(); err != nil {
			return err
		}
	}
	g, err := v.wanted(grants)
	if err != nil {
		return err
	}
	v.enter(g)
	if len(grants) > 1 {
		v.rememberCourse(g.Course.ID)
	}
	return nil
}

func (v *visit) enter(g grant) {
	v.teacher, v.who, v.course = true, g.Teacher, v.courseOf(g.Course)
	if g.Teacher.Course == "" { // any teacher of a platform can write pages there, and has no business framing these
		setPolicy(v.w.Header(), nil)
	}
}

func (v *visit) rememberCourse(id string) {
	if v.cookie("course") != id {
		v.setCookie("course", id, "/", year)
	}
}

// wanted picks the course of the exam or the homework that the address names, or else that of the form,
// or else the one that the address names, or else the one that was last entered.
func (v *visit) wanted(grants []grant) (grant, error) {
	query := v.r.URL.Query()
	find := func(missing error, test func(grant) bool) (grant, error) {
		if i := slices.IndexFunc(grants, test); i >= 0 {
			return grants[i], nil
		}
		return grant{}, missing
	}
	named := func(id string) (grant, error) {
		return find(errNotFound, func(g grant) bool { return g.Course.ID == id })
	}
	switch exam := cmp.Or(v.r.PathValue("exam"), query.Get("edit"), query.Get("copy")); {
	case exam != "":
		return find(errNotFound, func(g grant) bool {
			l := v.courseOf(g.Course).library
			return l.recent().exam(exam) != nil || l.fresh().exam(exam) != nil
		})
	case v.r.PathValue("homework") != "":
		h, err := v.store.Homework(v.r.PathValue("homework"))
		if err != nil {
			return grant{}, err
		}
		return named(h.Course)
	case v.r.Method == http.MethodPost:
		return find(errForged, func(g grant) bool { return sameSecret(v.r.PostForm.Get("token"), v.tokenOf(g.Teacher, g.Course.ID)) })
	case query.Has("course"):
		return named(query.Get("course"))
	}
	if g, err := named(v.cookie("course")); err == nil {
		return g, nil
	}
	return grants[0], nil
}

// teaching lets only a teacher through, to a course of theirs, and only their own forms.
func teaching(h handler) handler {
	const longest = 30 * time.Minute // to print or to mark a large class
	return func(v *visit) error {
		if err := v.admit(longest, func() error { return v.readForm(maxUpload) }); err != nil {
			return err
		}
		if v.r.Method == http.MethodPost && !sameSecret(v.r.PostForm.Get("token"), v.formToken()) {
			return errForged
		}
		v.deliver()
		return h(v)
	}
}

// owning keeps what concerns the whole site for its owner. It goes inside teaching.
func owning(h handler) handler {
	return func(v *visit) error {
		if v.who.ID != store.Owner { // the owner's browser may also have come from a platform
			grants, err := v.grants()
			i := slices.IndexFunc(grants, func(g grant) bool { return g.Teacher.ID == store.Owner })
			if i < 0 {
				return cmp.Or[error](err, errNotOwner)
			}
			v.enter(grants[i])
		}
		return h(v)
	}
}

// signIn trades a secret link for a cookie, so that it does not stay in the address bar.
func (v *visit) signIn() error {
	teachers, err := v.store.Teachers()
	if err != nil {
		return err
	}
	teachers = append(teachers, v.owner())
	i := slices.IndexFunc(teachers, func(t store.Teacher) bool { return sameSecret(v.r.PathValue("secret"), t.Link) && t.Course == "" })
	if err := v.trySecret(errNotTeacher, func() bool { return i >= 0 }); err != nil {
		return err
	}
	if err := v.startTeacher(teachers[i]); err != nil {
		return err
	}
	return v.redirect("/teacher")
}

func (v *visit) signOut() error {
	v.endSessions(teacherSession)
	return v.redirect("/")
}

func (s *Server) studentCookie(who store.Student) string {
	return who.Course + "." + base64.RawURLEncoding.EncodeToString([]byte(who.ID)) + "." + s.sign("student", who.Code)
}

// startStudent signs the browser in as a student of a course, in place of any other of that course.
func (v *visit) startStudent(who store.Student) error {
	if who.Left {
		return errUnknownStudent
	}
	v.setCookie(v.cookieName(studentSession, who.Course), v.studentCookie(who), "/", sessionLife(who.External))
	v.rememberCourse(who.Course)
	return nil
}

// students returns who the browser is signed in as, in each course.
func (v *visit) students() (students []store.Student, err error) {
	_, cookies := v.sessions(studentSession)
	for _, cookie := range cookies {
		course, rest, _ := strings.Cut(cookie, ".")
		encoded, _, _ := strings.Cut(rest, ".")
		id, _ := base64.RawURLEncoding.DecodeString(encoded) // what cannot be decoded names nobody
		who, err := v.store.Student(course, string(id))
		if err != nil && !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
		if err == nil && !who.Left && sameSecret(cookie, v.studentCookie(who)) {
			students = append(students, who)
		}
	}
	return students, nil
}

// enterAsLearner chooses the course whose own families the practice pages offer. Those of the first
// course are for every visitor, and those of another for its students and its teachers.
func (v *visit) enterAsLearner() error {
	students, err := v.students()
	if err != nil {
		return err
	}
	grants, err := v.grants()
	if err != nil {
		return err
	}
	var open []string
	for _, who := range students {
		open = append(open, who.Course)
	}
	for _, g := range grants {
		open = append(open, g.Course.ID)
	}
	open = append(open, store.FirstCourse)
	asked := v.r.URL.Query().Get("course")
	id := open[max(0, slices.Index(open, cmp.Or(asked, v.cookie("course"))))]
	if id == asked {
		v.rememberCourse(id)
	}
	c, err := v.store.Course(id)
	if err == nil {
		v.course = v.courseOf(c)
	}
	return err
}
