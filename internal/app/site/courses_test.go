package site

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site/store"
)

// invite returns the browser of a new colleague, and their first course.
func (s *site) invite(name string) (*user, *course) {
	link := s.teacher().post("/teacher/colleagues", "do", "invite", "name", name).is(200).find(`(/t/\w+)`)
	u := s.visitor()
	u.token = u.get(link).is(200).value("token")
	courses := must(s.allCourses())
	return u, courses[len(courses)-1]
}

// launched returns the browser of a teacher whom a platform has vouched for.
func (s *site) launched(key string) (*user, *course) {
	c := must(s.store.PlatformCourse(key, ""))
	who, u := must(s.store.PlatformTeacher(c.ID, "sample", "Sample Instructor")), s.visitor()
	u.client.Jar.SetCookies(must(url.Parse(s.url)), []*http.Cookie{{Name: "gusset_" + s.cookieName(teacherSession, c.ID), Value: s.teacherCookie(who)}})
	u.token = u.get("/teacher").is(200).value("token")
	return u, s.courseOf(c)
}

// secret is in the name of everything that furnish puts in a course.
const secret = "Zebedee"

// furnished is a course with one of everything.
type furnished struct {
	*course
	exam     *exam.Exam
	homework string
}

func (u *user) furnish(c *course) furnished {
	springs := strings.Replace(string(must(os.ReadFile("testdata/springs.toml"))), "Two springs", secret, -1)
	u.post("/teacher/courses", "do", "rename", "title", secret).is(200)
	check(u.t, os.WriteFile(filepath.Join(c.dir, "springs.toml"), []byte(springs), 0o644))
	u.post("/teacher/editor/sketch", "text", springs, "keep", "1").is(200)
	f := furnished{course: c, homework: u.setHomework("title", secret, "family", "own/springs", "pasted", "id,name\n001,"+secret)}
	u.post("/teacher/compose", "title", secret, "family", "own/springs", "course_class", "1").is(200)
	f.exam = c.library.fresh().exams[0].Exam
	u.post(examPath(f.exam.ID())+"/key", "student", "001", "a.1.3a", secret, "stamp", "1").is(200)
	student := u.pupil(f.homework, "001")
	student.get(student.path()).is(200)
	student.submit(1, student.right(1)).is(200)
	return f
}

// state changes when anything in a course does.
func (s *site) state(f furnished) string {
	sum := sha256.New()
	check(s.t, filepath.WalkDir(f.dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == coursesDir {
			return fs.SkipDir
		} else if err == nil && !entry.IsDir() && !strings.HasPrefix(entry.Name(), StoreFile) {
			fmt.Fprint(sum, path, revisionOf(path))
		}
		return err
	}))
	id := f.exam.ID()
	return fmt.Sprintf("%x", sum.Sum(nil)) + digest(must(s.store.Course(f.ID)), must(s.store.Students(f.ID)), must(s.store.Homeworks(f.ID)),
		must(s.store.ClassWork(f.homework)), must(s.store.Settings(id)), must(s.store.Papers(id)))
}

// unpacked returns the files of an archive, or nil for anything else.
func unpacked(text string) map[string]string {
	archive, err := zip.NewReader(strings.NewReader(text), int64(len(text)))
	if err != nil {
		return nil
	}
	files := map[string]string{}
	for _, f := range archive.File {
		files[f.Name] = string(must(io.ReadAll(must(f.Open()))))
	}
	return files
}

var wildcard = regexp.MustCompile(`\{[^}]*\}`)

// walk sends a request to every route under /teacher that the site has registered, with all that
// names something of a course in its path, its query and its form.
func (u *user) walk(f furnished, each func(pattern string, r reply)) {
	names := map[string][]string{
		"{exam}": {f.exam.ID()}, "{homework}": {f.homework}, "{course}": {f.ID}, "{family...}": {"own/springs"}, "{draft}": {"sketch", "own-springs"},
		"{file}": {"key.csv", "sheet.pdf", "marks.csv", "codes.csv"}, "{$}": {""},
	}
	fields := termsWith("student", "001", "task", "1", "try", "1", "box", "1.3a", "do", "close", "text", "x", "keep", "1", "renew", "001",
		"family", "own/springs", "with", "own/springs", "course", f.ID, "exam", f.exam.ID(), "homework", f.homework)
	plain := "?student=001&task=1&try=1&family=own/springs&with=own/springs&do=close&homework=" + f.homework + "&exam=" + f.exam.ID()
	for _, pattern := range u.patterns {
		method, path, hasMethod := strings.Cut(pattern, " ")
		if !hasMethod {
			method, path = "GET", pattern
		}
		if !strings.HasPrefix(path, "/teacher") || strings.HasSuffix(path, "/sign-out") {
			continue
		}
		paths := []string{path}
		for _, name := range wildcard.FindAllString(path, -1) {
			if names[name] == nil {
				u.t.Fatalf("%s: say here what %s stands for, and in visit.wanted which course it is in", pattern, name)
			}
			var filled []string
			for _, value := range names[name] {
				for _, path := range paths {
					filled = append(filled, strings.Replace(path, name, value, 1))
				}
			}
			paths = filled
		}
		for _, path := range paths {
			for _, query := range []string{plain, plain + "&course=" + f.ID, "?edit=" + f.exam.ID(), "?copy=" + f.exam.ID()} {
				if method == "GET" {
					each(pattern, u.get(path+query))
				} else {
					each(pattern, u.post(path+query, fields...))
				}
			}
			if method == "POST" {
				each(pattern, u.post(path, append(fields, "edit", f.exam.ID())...))
			}
		}
	}
}

func TestNoRouteShowsOrChangesAnothersCourse(t *testing.T) {
	for _, whose := range []string{"the owner's", "a colleague's", "a platform's"} {
		s := newSite(t, Options{})
		intruders := map[string]*user{"a visitor": s.visitor()}
		victim, c := s.teacher(), s.firstCourse
		switch whose {
		case "a colleague's":
			intruders["the owner"] = victim
			victim, c = s.invite("Sample Colleague")
			intruders["a platform's teacher"], _ = s.launched("sample course")
		case "a platform's":
			intruders["the owner"] = victim
			victim, c = s.launched("sample course")
			intruders["its teacher in another course"], _ = s.launched("another course")
		default:
			intruders["a colleague"], _ = s.invite("Sample Colleague")
		}
		f := victim.furnish(c)
		intruders["a student"] = s.pupil(f.homework, "001").user
		before := s.state(f)
		for who, u := range intruders {
			if u.token == "" {
				u.token = victim.token
			}
			u.client.Jar.SetCookies(must(url.Parse(s.url)), []*http.Cookie{{Name: "gusset_course", Value: f.ID}})
			u.walk(f, func(pattern string, r reply) {
				if strings.Contains(strings.ToLower(r.text+fmt.Sprint(unpacked(r.text), r.Header)), strings.ToLower(secret)) {
					t.Errorf("%s shows %s course to %s", r.Request.URL, whose, who)
				}
				named := strings.Contains(pattern, "{exam}") || strings.Contains(pattern, "{homework}")
				if r.StatusCode >= 500 || named && r.StatusCode != 403 && r.StatusCode != 404 || u.token == victim.token && r.StatusCode != 403 {
					t.Errorf("%s in %s course gives %s status %d", pattern, whose, who, r.StatusCode)
				}
			})
			u.get("/figure/own/springs?course=" + f.ID).is(404)
			if s.state(f) != before {
				t.Fatalf("%s has changed %s course", who, whose)
			}
		}

		// The same addresses do lead the course's own teacher to it.
		for _, path := range []string{
			"/teacher", examPath(f.exam.ID()), "/teacher/homework/" + f.homework, "/teacher/preview/own/springs", "/teacher/editor/sketch",
			"/teacher/students/codes.csv", "/teacher/compose?edit=" + f.exam.ID(),
		} {
			victim.get(path).is(200).has(secret)
		}
		victim.get("/figure/own/springs").is(200)
	}
}

func TestRevokingEndsSessionsAndLosesNothing(t *testing.T) {
	s := newSite(t, Options{})
	owner := s.teacher()
	colleague, c := s.invite("Sample <i>Colleague</i>")
	f, link := colleague.furnish(c), colleague.get("/teacher/courses").find(`(/t/\w+)`)
	id, before := c.Teacher, s.state(f)
	for _, path := range []string{"/teacher/colleagues", "/teacher/network", "/teacher/solver", "/teacher/stop"} {
		colleague.post(path, "do", "invite", "name", "x").is(403).has("Only the owner")
	}
	owner.post("/teacher/colleagues", "do", "hand-over", "teacher", id, "to", store.Owner) // not while they teach
	owner.post("/teacher/colleagues", "do", "revoke", "teacher", id).is(200).has("Revoked").lacks("<i>", link)
	colleague.get("/teacher").is(403)
	colleague.post("/teacher/homework/"+f.homework, termsWith()...).is(403)
	colleague.get(link).is(403)
	s.pupil(f.homework, "001").get("/homework/" + f.homework).is(200).has("10 / 10")
	s.visitor().get("/h/" + f.exam.Students[0].Code).is(200)

	renewed := owner.post("/teacher/colleagues", "do", "renew", "teacher", id).find(`(/t/\w+)`)
	colleague.get("/teacher").is(403)
	colleague.get(renewed).is(200).has(secret)
	if s.state(f) != before {
		t.Error("the course has changed")
	}
	owner.post("/teacher/colleagues", "do", "revoke", "teacher", id)
	owner.post("/teacher/colleagues", "do", "hand-over", "teacher", id, "to", store.Owner).is(200)
	owner.get(examPath(f.exam.ID())).is(200).has(secret)
	colleague.get(owner.post("/teacher/colleagues", "do", "renew", "teacher", id).find(`(/t/\w+)`)).is(200).lacks(secret)

	instructor, theirs := s.launched("sample course")
	instructor.post("/teacher/courses", "do", "add", "title", "Another").is(400)
	who := must(s.store.PlatformTeacher(theirs.ID, "sample", ""))
	s.visitor().get("/t/" + who.Link).is(403)
	s.setClock(platformLife + time.Minute) // the browser keeps the cookie all the same
	instructor.get("/teacher").is(403)
	s.setClock(0)
	instructor.get("/teacher").is(200)
	owner.post("/teacher/colleagues", "do", "revoke", "teacher", who.ID).is(200)
	instructor.get("/teacher").is(403)
	if !must(s.store.PlatformTeacher(theirs.ID, "sample", "")).Revoked {
		t.Error("a launch has undone the revocation")
	}
}

func TestAFormActsOnTheCourseThatShowedIt(t *testing.T) {
	s := newSite(t, Options{})
	teacher := s.teacher()
	teacher.post("/teacher/courses", "do", "add", "title", "Dynamics").is(200).has("Dynamics", "First course")
	if id := teacher.setHomework("family", "truss/two-bar"); must(s.store.Homework(id)).Course != store.FirstCourse {
		t.Error("the homework went to the course that another tab had entered")
	}
	teacher.get("/teacher").has("Week <1>", `href="/teacher/backup.zip?course=main"`)
}

func TestACoursesFamiliesAreForItsOwnStudents(t *testing.T) {
	s := newSite(t, Options{})
	colleague, c := s.invite("Sample Colleague")
	check(t, os.WriteFile(filepath.Join(c.dir, "springs.toml"), must(os.ReadFile("testdata/springs.toml")), 0o644))
	student := s.pupil(colleague.setHomework("family", "truss/two-bar"), "001")
	student.get("/").has("Two springs <in> series")
	student.get("/new/own/springs").is(200)
	for _, u := range []*user{s.visitor(), s.teacher()} {
		u.get("/?course=" + c.ID).lacks("Two springs <in> series")
		u.get("/new/own/springs?course=" + c.ID).is(404)
	}

	// A homework withholds its family from whoever may be in its class.
	owner := s.teacher()
	other := owner.setHomework("family", "springs/chain", "solver", "1", "pasted", "id\n001\n900")
	for u, status := range map[*user]int{s.visitor(): 403, student.user: 403, s.pupil(other, "001").user: 403, s.pupil(other, "900").user: 200, owner: 200} {
		u.get("/new/truss/two-bar?course=main").is(status)
		u.get("/solve").is(status)
	}
}

func (s *site) restore(archive string) *site {
	dir := s.t.TempDir()
	check(s.t, os.CopyFS(dir, must(zip.NewReader(strings.NewReader(archive), int64(len(archive))))))
	return newSite(s.t, Options{Dir: dir})
}

func TestBackupsOfACourseAndOfTheSite(t *testing.T) {
	s := newSite(t, Options{})
	s.teacher().setHomework("family", "truss/two-bar", "title", "Not theirs")
	colleague, c := s.invite("Sample Colleague")
	f := colleague.furnish(c)
	archive := colleague.get("/teacher/backup.zip").is(200).text
	for _, other := range []string{"Not theirs", "Sample Student A", s.link, s.key} {
		if strings.Contains(fmt.Sprint(unpacked(archive)), other) {
			t.Errorf("a colleague's backup holds %s", other)
		}
	}
	alone := s.restore(archive)
	alone.teacher().get(examPath(f.exam.ID()) + "/key?student=001").is(200).has(`value="` + secret)
	alone.teacher().get("/teacher/editor/sketch").is(200).has(secret)
	alone.pupil(f.homework, "001").get("/homework/" + f.homework + "/1").is(200).has("All correct")

	var whole bytes.Buffer
	check(t, s.Backup(t.Context(), &whole))
	colleague.site = s.restore(whole.String())
	colleague.get(examPath(f.exam.ID())).is(200).has(secret)
	colleague.teacher().get("/teacher").has("Not theirs")

	check(t, f.exam.Edit(t.Context(), func(ed *exam.Editor) error {
		briefly, stop := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer stop()
		if s.Backup(briefly, io.Discard) == nil {
			t.Error("a backup read an exam that was being changed")
		}
		if collected := must(Collect(ed, exam.Input{})); collected.Papers() != 1 {
			t.Error("the commands do not find the site's papers from a course's folder")
		}
		return nil
	}))
}

func TestAnExamsMarksAreToldOnlyWhileReleased(t *testing.T) {
	s := examSite(t)
	teacher, path, activity := s.teacher(), s.examPath(), store.ExamActivity(s.exam.ID())
	s.visitor().handIn("001", s.right("001"))
	teacher.post(path+"/state", "do", "close")
	teacher.post(path+"/override", "student", "002", "points", "5").is(200)
	s.wantTold(activity)
	teacher.post(path+"/state", "do", "release").is(200)
	s.wantTold(activity, "001 10/20", "002 5/20")
	teacher.post(path+"/override", "student", "001", "box", "1.1a", "points", "1").is(200)
	teacher.post(path+"/override", "student", "002", "clear", "1").is(200)
	s.wantTold(activity, "001 7/20")

	// As "gusset adjust" would, for the sweep to find.
	check(t, s.exam.Adjust(t.Context(), func(a *exam.Adjustments) { a.SetOverride(exam.Override{Student: "001", Points: new(12.0)}) }))
	s.retellMarks(t.Context(), s.firstCourse, s.exam.ID())
	s.wantTold(activity, "001 12/20")
	teacher.post(path+"/state", "do", "withdraw").is(200)
	s.wantTold(activity)
}

func TestAProvisionalMarkIsNotTold(t *testing.T) {
	s := newSite(t, Options{})
	teacher, c := s.launched("sample course")
	text := string(must(os.ReadFile("testdata/springs.toml"))) + "\n[[questions]]\nmark = \"hand\"\ntext = \"Draw it.\"\nspace = \"4 cm\"\npoints = 5\n"
	check(t, os.WriteFile(filepath.Join(c.dir, "hand.toml"), []byte(text), 0o644))
	teacher.post("/teacher/compose", "title", "Final", "family", "own/hand", "hand_in", "paper", "pasted", sampleList).is(200)
	h := c.library.fresh().exams[0]
	teacher.post(h.Path()+"/key", "student", "001", "a.1.3a", "-P", "stamp", "1").is(200)
	teacher.post(h.Path()+"/state", "do", "release").is(200).has("Provisional marks: 1")
	s.wantTold(store.ExamActivity(h.id))
	teacher.post(h.Path()+"/override", "student", "001", "box", "1.4a", "points", "3").is(200)
	s.wantTold(store.ExamActivity(h.id), "001 4/10")
}

func TestALoneTeacherSeesNoCourses(t *testing.T) {
	s := examSite(t)
	s.teacher().get("/teacher").lacks("First course", "?course=")
	s.visitor().get("/").lacks("/homework")
	if entries := must(os.ReadDir(s.options.Dir)); slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == coursesDir }) {
		t.Error("the folder has one for courses")
	}
}
