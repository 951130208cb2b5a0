package site

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/app/lti/ltitest"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/app/table"
)

// school is a site that is registered on a platform with two courses. Teacher t studies in the second.
type school struct {
	*site
	mock  *ltitest.Platform
	owner *user
}

func unregistered(t *testing.T, kind ltitest.Kind) *school {
	s := &school{site: newSite(t, Options{})}
	s.owner = s.teacher()
	s.mock = ltitest.New(t, kind, s.options.Now, map[string][]ltitest.User{
		"one": {
			{ID: "t", Name: "Sample Teacher", Role: "Instructor"},
			{ID: "a", Name: "Sample A", Email: "a@example.org", Number: "001", Role: "Learner"},
			{ID: "b", Name: "Sample <B>", Email: "b@example.org", Role: "Learner"},
			{ID: "parent", Role: "Mentor"},
			{ID: "twin", Name: "Sample Twin", Email: "twin@example.org", Number: "001", Role: "Learner"},
		},
		"two": {{ID: "u", Name: "Sample Colleague", Role: "Instructor"}, {ID: "t", Name: "Sample Teacher", Role: "Learner"}},
	})
	return s
}

// invitation returns the path that a platform opens to register.
func (s *school) invitation() string {
	s.owner.post("/teacher/platforms", "do", "invite").is(200)
	all := must(s.store.Invitations(s.options.Now()))
	return "/lti/register/" + all[len(all)-1].Secret + "?" + s.mock.Registration().Encode()
}

// byHand returns the owner's form for the platform, after some fields that replace its own.
func (s *school) byHand(fields ...string) []string {
	at := s.mock.URL
	return append(fields, "do", "save", "name", "Sample", "sites", at, "issuer", s.mock.Issuer, "client", ltitest.ClientID,
		"deployments", "6, "+ltitest.Deployment, "auth", at+"/auth", "access", at+"/token", "keys", at+"/keys")
}

func newSchool(t *testing.T, kind ltitest.Kind) *school {
	s := unregistered(t, kind)
	if kind == ltitest.Moodle {
		s.visitor().get(s.invitation()).is(200).has("Gusset is registered", "Activate")
		s.mock.With(func(m *ltitest.State) { m.Pending = false })
		return s
	}
	var key map[string]any
	check(t, json.Unmarshal([]byte(s.owner.get("/teacher/platforms").find(`(?s)readonly>(.*?)</textarea>`)), &key))
	s.mock.With(func(m *ltitest.State) {
		m.Tool.Login, m.Tool.Launch, m.Tool.Keys = key["oidc_initiation_url"].(string), key["target_link_uri"].(string), key["public_jwk_url"].(string)
	})
	s.owner.post("/teacher/platforms", s.byHand()...).is(200).has("Registered")
	return s
}

func onBothPlatforms(t *testing.T, test func(*testing.T, *school)) {
	for _, kind := range []ltitest.Kind{ltitest.Moodle, ltitest.Canvas} {
		t.Run(string(kind), func(t *testing.T) { test(t, newSchool(t, kind)) })
	}
}

// postAcross posts a form from another site.
func (u *user) postAcross(action string, fields url.Values) reply {
	u.t.Helper()
	r := must(http.NewRequest("POST", action, strings.NewReader(fields.Encode())))
	r.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "Sec-Fetch-Site": {"cross-site"}}
	response := must(u.client.Do(r))
	defer response.Body.Close()
	return reply{response, u.t, string(must(io.ReadAll(response.Body)))}
}

// vouched takes a browser as far as the form that the platform has signed.
func (s *school) vouched(u *user, course, who string, link int) (action string, fields url.Values) {
	response := must(u.client.Get(s.mock.Opening(course, who, link)))
	defer response.Body.Close()
	return ltitest.Form(u.postAcross(ltitest.Form(string(must(io.ReadAll(response.Body))))).is(200).text)
}

func (s *school) open(u *user, course, who string, link int) reply {
	s.t.Helper()
	return u.postAcross(s.vouched(u, course, who, link))
}

// picker returns a teacher's browser as they add an activity, and their course, which has the sample family.
func (s *school) picker(id, who string) (*user, *course) {
	s.t.Helper()
	u := s.visitor()
	page := s.open(u, id, who, 0).is(200).has("Add to the course", "Course "+id)
	u.token = page.value("token")
	c := s.courseOf(must(s.store.Course(page.Request.URL.Query().Get("course"))))
	check(s.t, os.WriteFile(filepath.Join(c.dir, "springs.toml"), must(os.ReadFile("testdata/springs.toml")), 0o644))
	return u, c
}

// add returns the number of a new link.
func (s *school) add(teacher *user, activity string) (link int) {
	s.t.Helper()
	teacher.postAcross(ltitest.Form(teacher.post("/teacher/pick", "activity", activity).is(200).text)).is(200).has("Added")
	s.mock.With(func(m *ltitest.State) { link = len(m.Links) })
	return link
}

// withHomework adds a homework that is out of 10 as link 1 of the first course.
func (s *school) withHomework() (teacher *user, c *course, id string) {
	teacher, c = s.picker("one", "t")
	page := teacher.post("/teacher/homework/new", termsWith("family", "own/springs", "closes", "")...).is(200).has("Your course is waiting")
	id = strings.TrimPrefix(page.Request.URL.Path, "/teacher/homework/")
	teacher.get("/teacher/pick").has("Week <1>")
	s.open(teacher, "one", "t", s.add(teacher, store.HomeworkActivity(id))).is(200).has("Sample Twin")
	return teacher, c, id
}

// pupil launches link 1, and starts its exercise.
func (s *school) pupil(homework, who, id string) *pupil {
	p := &pupil{user: s.visitor(), homework: homework, id: id}
	s.open(p.user, "one", who, 1).is(200).has("Week <1>")
	p.get(p.path()).is(200)
	return p
}

// later moves the clock on, and sends what is then due.
func (s *school) later(d time.Duration) {
	s.offset.Add(int64(d))
	courier{s.Server, map[string]time.Time{}}.round(s.t.Context())
}

// grades returns a column as "user grade".
func (s *school) grades(link int) (grades []string) {
	s.mock.With(func(m *ltitest.State) {
		for who, cell := range m.Links[link-1].Cells {
			if cell.Grade != nil {
				grades = append(grades, fmt.Sprintf("%s %.4g%s", who, *cell.Grade, map[bool]string{true: " late"}[cell.Late]))
			}
		}
	})
	slices.Sort(grades)
	return grades
}

func (s *school) wantGrades(link int, want ...string) {
	s.t.Helper()
	if got := s.grades(link); !slices.Equal(got, want) {
		s.t.Errorf("the gradebook has %q, want %q", got, want)
	}
}

func TestHomeworkFromCourseToGradebook(t *testing.T) {
	onBothPlatforms(t, func(t *testing.T, s *school) {
		teacher, c, id := s.withHomework()
		var class []string
		for _, student := range must(s.store.Students(c.ID)) {
			class = append(class, student.ID+" "+student.Name)
		}
		if want := []string{"001 Sample A", "b@example.org Sample <B>", "001-2 Sample Twin"}; !slices.Equal(class, want) {
			t.Errorf("the class is %q", class)
		}
		a := s.pupil(id, "a", "001")
		a.submit(1, with(a.right(1), "3", "2P"))
		s.later(0)
		s.wantGrades(1, "a 8")

		// A better mark within the second waits, since Moodle would refuse it.
		a.send(1, nil, "do", "next")
		a.submit(2, a.right(2))
		s.later(0)
		s.later(2 * time.Second)
		s.wantGrades(1, "a 10")
		s.mock.With(func(m *ltitest.State) {
			if m.Conflicts > 0 || m.Calls["POST /columns/{link}/scores"] != 2 {
				t.Errorf("%d conflicts in %v", m.Conflicts, m.Calls)
			}
			m.Courses["one"] = slices.Delete(m.Courses["one"], 2, 3)
		})
		s.open(teacher, "one", "t", 1).is(200).has("Sample A").lacks("Your course is waiting")
		if !must(s.store.Student(c.ID, "b@example.org")).Left {
			t.Error("a student who has left the course is still on the list")
		}
		teacher.get("/teacher/gradebook").has("Marks in the gradebook: 1. Waiting: 0.")

		teacher, _ = s.picker("one", "t")
		s.open(s.visitor(), "one", "a", s.add(teacher, "practice/truss/two-bar")).is(200).has("/p/truss/two-bar/")
		teacher.post("/teacher/pick", "activity", "practice").is(404) // it was answered
	})
}

func TestMarksSurviveAnOutageAndARestart(t *testing.T) {
	s := newSchool(t, ltitest.Canvas)
	teacher, _, id := s.withHomework()
	a, b := s.pupil(id, "a", "001"), s.pupil(id, "b", "b@example.org")
	s.mock.With(func(m *ltitest.State) { m.Down, m.Links[0].Unpublished = true, true })
	a.submit(1, a.right(1))
	b.submit(1, b.right(1))
	s.later(0)
	s.later(0)
	s.mock.With(func(m *ltitest.State) {
		if m.Down = false; m.Calls["POST /token"] != 2 { // one was for the class list
			t.Errorf("a platform that is down got %v", m.Calls)
		}
	})
	teacher.get("/teacher").has("Marks that have not reached the gradebook: 2.")
	teacher.get("/teacher/gradebook").has("out of service", "Sample A and Sample <B>")
	s.later(time.Minute)
	teacher.get("/teacher/gradebook?lang=fr").has("Publiez-le dans Canvas")
	s.wantGrades(1)

	// Another process finds them in a copy of the files as they are, and signs with a new key.
	s.owner.post("/teacher/platforms", "do", "rotate").is(200)
	s.mock.With(func(m *ltitest.State) { m.Links[0].Unpublished = false })
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(s.options.Dir)))
	s.offset.Add(int64(2 * time.Hour))
	again := must(New(Options{Dir: dir, Now: s.options.Now, Log: t.Output()}))
	ctx, stop := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- again.Serve(ctx, must(net.Listen("tcp", "127.0.0.1:0"))) }()
	for deadline := time.Now().Add(30 * time.Second); len(s.grades(1)) < 2 && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	stop()
	check(t, <-served)
	check(t, again.Close())
	s.wantGrades(1, "a 10", "b 10")
	if n := strings.Count(s.visitor().get("/lti/keys").is(200).lacks(`"d"`).text, `"kid"`); n != 1 {
		t.Errorf("%d keys are published, long after one was replaced", n)
	}
}

func TestAnExamsMarksWaitForTheirRelease(t *testing.T) {
	onBothPlatforms(t, func(t *testing.T, s *school) {
		teacher, c := s.picker("one", "t")
		// The list is the faculty's: it knows A by another number, and has somebody else under the twin's ID.
		file := filepath.Join(c.dir, "final.toml")
		check(t, os.WriteFile(file, []byte(sampleExam), 0o644))
		class := []table.Student{{ID: "77", Name: "A", Email: "A@example.org"}, {ID: "001-2", Name: "Sample Outsider"}}
		s.exam = must(exam.Generate(t.Context(), must(exam.Load(file)), filepath.Join(c.dir, "final"), exam.Order{Class: class, Output: exam.Output{NoPDF: true}})).Exam
		s.add(teacher, store.ExamActivity(s.exam.ID()))
		s.picker("one", "t") // Moodle now gives the class

		s.visitor().handIn("77", s.right("77"))
		s.visitor().handIn("001-2", s.right("001-2"))
		teacher.post(s.examPath()+"/state", "do", "close").is(200)
		s.later(time.Minute)
		s.wantGrades(1)
		teacher.post(s.examPath()+"/state", "do", "release").is(200)
		s.later(time.Minute) // nobody has followed the link, so the column is found in the platform's list
		s.wantGrades(1, "a 10")
		teacher.get("/teacher/gradebook").has("No student of the platform's course matches", "Sample Outsider")

		teacher.post(s.examPath()+"/override", "student", "77", "points", "13.5").is(200)
		s.later(time.Minute)
		s.wantGrades(1, "a 13.5")
		s.open(s.visitor(), "one", "a", 1).is(200).has("13.5")
		s.open(s.visitor(), "one", "b", 1).is(404).has("no paper for you")

		teacher.post(s.examPath()+"/state", "do", "withdraw").is(200)
		s.later(time.Minute)
		s.wantGrades(1)
		teacher.post(s.examPath()+"/state", "do", "reopen").is(200).lacks("have not reached")
		s.open(s.visitor(), "one", "b", 1).is(200).has("Sample <B>")
		s.open(s.visitor(), "one", "twin", 1).is(404).has("no paper for you")

		teacher.post(s.examPath()+"/state", "do", "close").is(200)
		teacher.post(s.examPath()+"/override", "student", "b@example.org", "points", "5").is(200) // as for a paper copy
		teacher.post(s.examPath()+"/state", "do", "release").is(200)
		s.later(time.Minute)
		s.wantGrades(1, "a 13.5", "b 5")
	})
}

func TestAPaperGoesToItsOwnStudent(t *testing.T) {
	var papers []*exam.Student
	for _, s := range []table.Student{
		{ID: "1", Name: "A", Email: "a@example.org"}, {ID: "2", Name: "B", Email: "old@example.org"}, {ID: "3"}, {ID: "4", Name: "D", Email: "shared@example.org"},
	} {
		papers = append(papers, &exam.Student{Student: s})
	}
	student := func(external, id, name, email string) store.Student {
		return store.Student{Student: table.Student{ID: id, Name: name, Email: email}, External: external}
	}
	got := map[string]string{}
	for id, s := range sitters(papers, []store.Student{
		student("impostor", "1", "A", "x@example.org"), student("a", "a@example.org", "A", "a@example.org"),
		student("b", "2", "B", "new@example.org"), student("c", "3", "C", ""),
		student("e", "5", "E", "shared@example.org"), student("f", "6", "F", "shared@example.org"),
	}) {
		got[id] = s.External
	}
	if want := map[string]string{"1": "a", "2": "b"}; !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestADeletedColumnIsReplaced(t *testing.T) {
	s := newSchool(t, ltitest.Moodle)
	teacher, _, id := s.withHomework()
	a := s.pupil(id, "a", "001")
	s.mock.With(func(m *ltitest.State) { m.Links[0].Total = 0 })
	a.submit(1, a.right(1))
	s.later(0)
	teacher.get("/teacher/gradebook").has("no longer has this activity")
	teacher, _ = s.picker("one", "t")
	link := s.add(teacher, store.HomeworkActivity(id))
	teacher.post("/teacher/gradebook", "do", "sync").is(200).has("Students in the course: 3.").lacks("no longer has")
	s.later(0)
	s.wantGrades(link, "a 10")

	s.mock.With(func(m *ltitest.State) { clear(m.Links[link-1].Cells) })
	teacher.post("/teacher/gradebook", "do", "all").is(200)
	s.later(2 * time.Second)
	s.wantGrades(link, "a 10")
}

func TestAWrongLaunchGetsAClearPage(t *testing.T) {
	s := newSchool(t, ltitest.Moodle)
	refused := func(u *user, r reply, why string) {
		t.Helper()
		r.is(403).has("Gusset cannot open", why)
		u.get("/teacher").is(403)
	}
	for claim, why := range map[string]string{"iss": "issuer 1", "aud": "another tool", ltitest.Claim + "deployment_id": "deployment ID “1”", "nonce": "wrong nonce", "exp": "has expired"} {
		s.mock.With(func(m *ltitest.State) {
			m.Forge = func(c ltitest.Claims) { c[claim] = map[bool]any{false: "1", true: 1}[claim == "exp"] }
		})
		u := s.visitor()
		refused(u, s.open(u, "one", "t", 0), why)
	}
	s.mock.With(func(m *ltitest.State) { m.Forge, m.SignsWithOld = nil, true })
	u, other := s.visitor(), s.visitor()
	refused(u, s.open(u, "one", "t", 0), "platform's signature")
	s.setClock(time.Minute)
	s.mock.RotateKey()
	s.mock.With(func(m *ltitest.State) { m.SignsWithOld = false })

	action, fields := s.vouched(u, "one", "t", 0)
	_, theirs := s.vouched(other, "one", "a", 0)
	refused(other, other.postAcross(action, fields), "wrong state")
	refused(other, other.postAcross(action, url.Values{"state": theirs["state"], "id_token": fields["id_token"]}), "wrong nonce")
	at := must(url.Parse(action))
	cookies := u.client.Jar.Cookies(at)
	u.postAcross(action, fields).is(200) // with the platform's new key
	other.client.Jar.SetCookies(at, cookies)
	refused(other, other.postAcross(action, fields), "already been used")

	action, fields = s.vouched(other, "one", "t", 0)
	s.setClock(time.Minute + loginLife)
	refused(other, other.postAcross(action, fields), "took too long")
	refused(other, s.open(other, "one", "parent", 0), "Your role")
	refused(other, s.open(other, "one", "a", 0), "Your role")
	refused(other, other.get("/lti/login?iss=https://other.example&login_hint=t"), "not registered here")
	other.get("/lti/arrive?to=/teacher").is(403)
	other.get("/lti/launch").is(200).has("from your course")
}

func TestALaunchOpensOneCourseInOneRole(t *testing.T) {
	s := newSchool(t, ltitest.Canvas)
	teacher, one, id := s.withHomework()
	colleague, two := s.picker("two", "u")
	colleague.get("/teacher/homework/" + id).is(404)
	colleague.get("/teacher/gradebook?course=" + one.ID).is(404)
	colleague.get("/teacher/platforms").is(403)
	colleague.post("/teacher/pick", "activity", store.HomeworkActivity(id)).is(400)
	practice := s.add(colleague, "practice")

	// A copied link names the first course's homework in the second course.
	a := s.pupil(id, "a", "001")
	a.submit(1, a.right(1))
	s.mock.With(func(m *ltitest.State) {
		m.Links = append(m.Links, &ltitest.Link{Course: "two", Custom: m.Links[0].Custom, Total: 10, Resource: m.Links[0].Resource, Cells: map[string]ltitest.Cell{}})
	})
	s.open(colleague, "two", "u", 3).is(200).has("select its content again").lacks("Week")
	colleague.post("/teacher/gradebook", "do", "all").is(200)
	s.open(s.visitor(), "two", "t", 3).is(404)
	s.later(time.Minute)
	s.wantGrades(3)

	// One person has a role in each course, in one browser.
	s.open(teacher, "two", "t", practice).is(200)
	teacher.get("/teacher?course=" + two.ID).is(404)
	teacher.get("/teacher?course=" + one.ID).is(200)
	// Whoever uses that browser next inherits neither.
	s.open(teacher, "one", "a", 1).is(200)
	teacher.get("/teacher").is(403)
	teacher.get("/homework").has("Sample A").lacks("Sample Teacher")
	s.open(colleague, "one", "b", 1).is(200)
	colleague.get("/teacher").is(403)
	s.open(colleague, "one", "t", 1).is(200)
	colleague.get("/homework").lacks("Sample <B>", "Signed in as")

	for _, revoked := range must(s.store.Teachers()) {
		must(s.store.SetAccess(revoked.ID, false))
	}
	s.open(colleague, "one", "t", 1).is(403)
}

func TestOnlyAnInvitedPlatformRegistersAndFrames(t *testing.T) {
	s := unregistered(t, ltitest.Moodle)
	u := s.visitor()
	framers := func(r reply, want string) {
		t.Helper()
		if policy := r.Header.Get("Content-Security-Policy"); !strings.HasSuffix(policy, "frame-ancestors "+want) {
			t.Errorf("%s: %s", r.Request.URL.Path, policy)
		}
	}
	expired := s.invitation()
	s.setClock(invitationLife + time.Minute)
	for _, path := range []string{expired, "/lti/register/guess?" + s.mock.Registration().Encode()} {
		framers(u.get(path).is(403).has("Ask the owner"), "'none'")
	}
	s.mock.With(func(m *ltitest.State) {
		if len(m.Calls) > 0 {
			t.Errorf("with no invitation, the site called %v", m.Calls)
		}
	})
	path := s.invitation()
	bare, _, _ := strings.Cut(path, "?")
	u.get(bare).is(200).has("Give this address")
	framers(u.get(strings.Replace(path, "may-register", "no", 1)).is(403).has("401"), s.mock.URL)
	framers(u.get("/"), "'none'")
	u.get(path).is(200)
	u.get(path).is(403)
	framers(u.get("/"), s.mock.URL)
	framers(s.owner.get("/teacher/platforms").has(s.mock.Issuer), "'none'")
	u.postAcross(s.url+"/forget", nil).is(403) // other forms are still refused from other sites

	id := store.PlatformID(&lti.Platform{Issuer: s.mock.Issuer, ClientID: ltitest.ClientID})
	s.owner.post("/teacher/platforms", s.byHand()...).is(422).has("already registered")
	s.owner.post("/teacher/platforms", s.byHand("platform", id, "sites", "https://a.example;x")...).is(422).has("is not an address", `value="https://a.example;x"`)
	s.owner.post("/teacher/platforms", s.byHand("platform", id, "deployments", " ")...).is(422).has("are all needed")

	s.mock.With(func(m *ltitest.State) { m.Pending, m.BlocksTool = false, true })
	s.open(u, "one", "t", 0).is(200).has("once the course has a Gusset activity")
	s.mock.With(func(m *ltitest.State) { m.Links = []*ltitest.Link{{Course: "one"}} })
	s.open(u, "one", "t", 1).is(200).has("blocked hosts")
	s.owner.post("/teacher/platforms", "do", "remove", "platform", id).is(200)
	framers(u.get("/lti/login?login_hint=t&iss="+s.mock.Issuer).is(403), "'none'")
	s.owner.post("/teacher/platforms", s.byHand()...).is(200)
	if s.picker("one", "t"); len(must(s.store.Courses())) != 2 {
		t.Error("a platform that is registered again has lost its course")
	}
}
