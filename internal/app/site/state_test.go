package site

import (
	"context"
	"fmt"
	"html"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
)

// lateSite has student 001 save 12, and returns a function that delivers an answer typed at some time from noon.
func lateSite(t *testing.T) (*site, func(text string, typed time.Duration) reply) {
	s := examSite(t)
	deliver := func(text string, typed time.Duration) reply {
		return s.visitor().post(s.paperPath("001")+"/save", "a.1.2a", text, "t.1.2a", fmt.Sprint(noon.Add(typed).UnixMilli()))
	}
	deliver("12", 0).is(200)
	return s, deliver
}

func (s *site) decideLate(decision string) reply {
	teacher := s.teacher()
	shown := teacher.get(s.examPath() + "/student?student=001").value("shown")
	return teacher.post(s.examPath()+"/late", "student", "001", "shown", shown, "do", decision)
}

func TestLateAnswersCountOnlyOnceAccepted(t *testing.T) {
	s, deliver := lateSite(t)
	s.setClock(90 * time.Minute) // it closed at 13:00
	deliver("99", 61*time.Minute).is(403).has("this was not saved")
	deliver("13", 59*time.Minute).is(403).has("reached your teacher late")
	if got := s.held("001")["1.2a"]; got != "12" {
		t.Fatalf("before any decision the paper holds %q", got)
	}
	s.teacher().get(s.examPath()).has("Late answers wait", "Sample Student A")
	s.teacher().get(s.examPath() + "/confirm?do=release").has("late answers wait for your decision: 1")
	s.teacher().get(s.examPath()+"/student?student=001").has("13 in place of 12", "Typed at 12:59:00")

	s.decideLate("refuse").lacks("Late answers")
	deliver("13", 59*time.Minute).has("this was not saved") // the device tries again
	s.teacher().get(s.examPath()).lacks("Late answers")

	deliver("14", 59*time.Minute+time.Second)
	s.teacher().post(s.examPath()+"/late", "student", "001", "shown", "an older page", "do", "accept").has("nothing was decided")
	s.decideLate("accept").lacks("Late answers")
	if got := s.held("001")["1.2a"]; got != "14" {
		t.Errorf("after acceptance the paper holds %q", got)
	}
}

func TestCloseNowIsTheTimeThatLateAnswersAreJudgedBy(t *testing.T) {
	s, deliver := lateSite(t)
	s.setClock(10 * time.Minute)
	s.teacher().get(s.examPath()+"/confirm?do=close").has("not handed in: 1", "nothing yet: 3", "closing time: 50")
	deliver("13", 9*time.Minute).is(200) // asking has closed nothing
	s.teacher().post(s.examPath()+"/state", "do", "close")
	s.setClock(20 * time.Minute)
	deliver("15", 15*time.Minute).has("this was not saved")
	deliver("14", 10*time.Minute-time.Second).has("reached your teacher late")
}

func TestANewOnlineExamWaitsToBeOpened(t *testing.T) {
	s := newSite(t, Options{})
	s.put("springs.toml", string(must(os.ReadFile("testdata/springs.toml"))))
	s.generate("final", "hand_in = \"online\"\n"+sampleExam, sampleClass)
	s.visitor().get(s.paperPath("001")).has("not open yet").lacks("1.1a")
	s.visitor().get(s.paperPath("001") + "/sheet.pdf").is(404)
	s.visitor().post(s.paperPath("001")+"/save", "a.1.2a", "1", "stamp", "5").is(403)
	s.visitor().get("/new/truss/two-bar").is(200) // practice does not tell what is on it
	s.teacher().post(s.examPath()+"/state", "do", "open").has("Close now")
	s.visitor().get(s.paperPath("001")).has("1.1a")
}

func TestTimesAreInTheZoneThatIsNamed(t *testing.T) {
	s := examSite(t)
	teacher, path := s.teacher(), s.examPath()+"/times"
	// Tokyo is nine hours ahead of UTC, so 21:30 there is half an hour after the test's noon.
	teacher.post(path, "closes", "2030-06-03T21:30", "timezone", "Asia/Tokyo").is(200)
	s.visitor().get(s.paperPath("001")).has("21:30 JST")
	s.setClock(31 * time.Minute)
	s.visitor().get(s.paperPath("001")).lacks("1.1a")
	teacher.post(path, "closes", "2030-06-03T21:30", "timezone", "Mars/Olympus").is(422).has("Mars/Olympus")
	teacher.post("/teacher/compose", "title", "T", "family", "truss/two-bar", "count", "1", "closes", "2031-01-01T10:00").has("No time zone was given")
}

func TestRenamingKeepsPaperAndCode(t *testing.T) {
	s := examSite(t)
	s.visitor().handIn("001", s.right("001"))
	s.teacher().post(s.examPath()+"/rename", "student", "001", "name", " Sample\nStudent <Z> ").has("Sample Student <Z>", "10 / 20", s.exam.Find("001").Code)
	if again := must(exam.Open(s.exam.Dir)); len(again.Students) != len(sampleClass) || again.Find("001").Group != "G1" {
		t.Errorf("the class has changed: %+v", again.Students)
	}
}

// resend returns the fields that a browser would send from a composer's page, with some changed.
func resend(page reply, changes ...string) (fields []string) {
	changed := map[string]bool{}
	for i := 0; i < len(changes); i += 2 {
		changed[changes[i]] = true
	}
	for _, input := range regexp.MustCompile(`<input([^>]*) name="([^"]+)" value="([^"]*)"([^>]*)>`).FindAllStringSubmatch(page.text, -1) {
		unticked := strings.Contains(input[1], "checkbox") && !strings.Contains(input[4], "checked")
		if !unticked && !changed[input[2]] && input[2] != "token" {
			fields = append(fields, input[2], html.UnescapeString(input[3]))
		}
	}
	return append(fields, changes...)
}

func TestEditingAndDuplicating(t *testing.T) {
	s := examSite(t)
	teacher, code := s.teacher(), s.exam.Find("001").Code
	edit := teacher.get("/teacher/compose?edit=" + s.exam.ID())
	teacher.post("/teacher/compose", resend(edit, "total", "40")...).is(200).has("The exam is changed")
	e := must(exam.Open(s.exam.Dir))
	if e.Total != 40 || e.Find("001").Code != code || e.ID() != s.exam.ID() {
		t.Errorf("after an edit: out of %v, code %s, id %s", e.Total, e.Find("001").Code, e.ID())
	}
	if site := e.Spec.Site; e.Spec.Title.Fr == "" || len(site.ExtraTime) != 1 || !site.Closes.Equal(noon.Add(time.Hour)) {
		t.Errorf("what the form does not show was lost: %+v", e.Spec)
	}

	teacher.post("/teacher/compose", resend(teacher.get("/teacher/compose?copy="+s.exam.ID()))...).is(200).has("Students: 4")
	copied := must(exam.Open(filepath.Join(s.options.Dir, "exam-finite-elements-sample-exam-copy")))
	if copied.Find("001").Code == code || len(copied.Spec.Exercises) != 2 || !copied.Spec.Site.Closes.IsZero() {
		t.Errorf("the copy: %+v", copied.Spec)
	}

	shorter := resend(teacher.get("/teacher/compose?edit="+copied.ID()), "family", "#2")
	teacher.post("/teacher/compose", shorter...).is(422).has("new paper and a new code")
	teacher.post("/teacher/compose", append(shorter, "redraw", "1")...).is(200)
	if redrawn := must(exam.Open(copied.Dir)); len(redrawn.Spec.Exercises) != 1 || len(redrawn.Students) != 4 {
		t.Errorf("after a redraw: %+v", redrawn.Spec)
	}
	s.visitor().handIn("001", s.right("001"))
	teacher.post("/teacher/compose", resend(edit, "family", "#2", "redraw", "1")...).is(422).has("already answered")
}

func TestStudentsAreGivenAnAddressThatTheyCanReach(t *testing.T) {
	other := netip.MustParseAddr("127.0.0.2") // stands for the computer's address on its network
	if l, err := net.Listen("tcp", other.String()+":0"); err != nil {
		t.Skipf("this system has one loopback address only: %v", err)
	} else {
		l.Close()
	}
	ctx, stop := context.WithCancel(t.Context())
	s := newSite(t, Options{Stop: stop, Network: func() []netip.Addr { return []netip.Addr{other} }})
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	s.url = "http://" + listener.Addr().String()
	shared := strings.Replace(s.url, "127.0.0.1", other.String(), 1)
	ended := make(chan error)
	go func() { ended <- s.Serve(ctx, listener) }()
	answers := func() bool {
		c, err := net.Dial("tcp", strings.TrimPrefix(shared, "http://"))
		return err == nil && c.Close() == nil
	}

	teacher := s.teacher()
	teacher.get("/teacher").has("only this computer", "On paper", "In your classroom", "From home").lacks("127.0.0.1")
	teacher.post("/teacher/compose", "title", "T", "family", "truss/two-bar", "count", "1", "address", s.url).is(422).has("back to itself")
	if answers() {
		t.Error("the site answers on the network unasked")
	}
	if teacher.post("/teacher/network", "share", "on").has(shared); !answers() {
		t.Error("the site does not answer at the address that it gives")
	}
	if teacher.post("/teacher/network", "share", "off").lacks(shared); answers() {
		t.Error("the site still answers on the network")
	}
	teacher.post("/teacher/stop").has("Gusset has stopped")
	check(t, <-ended)
}

func TestASecondStartFindsTheFirst(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	first, _, err := ClaimFolder(t.Context(), dir)
	check(t, err)
	time.AfterFunc(250*time.Millisecond, func() { _ = first.Publish("http://first") }) // it is slow to start
	if second, link, err := ClaimFolder(t.Context(), dir); second != nil || link != "http://first" {
		t.Fatalf("the second start got %v, %q, %v", second, link, err)
	}
	first.lock.Close() // a crash leaves the link behind
	third, link, err := ClaimFolder(t.Context(), dir)
	if third == nil {
		t.Fatalf("after a crash: %q, %v", link, err)
	}
	third.Release()
}
