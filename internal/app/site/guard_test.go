package site

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gusset/gusset/internal/lang"
)

func TestTeacherPagesAreTheTeachers(t *testing.T) {
	s := examSite(t)
	teacher, student, path := s.teacher(), s.visitor(), s.examPath()
	student.get(s.paperPath("001")).is(200)
	student.get("/t/wrong").is(403)
	student.token = teacher.token
	for _, page := range []string{
		"/teacher", "/teacher/compose", "/teacher/backup.zip", "/teacher/preview/truss/two-bar", path, path + "/key", path + "/marks", path + "/files",
		path + "/files/key.csv", path + "/student?student=001", path + "/student/correction.pdf?student=001",
	} {
		student.get(page).is(403)
		teacher.get(page).is(200)
	}
	token := teacher.token
	for _, action := range []string{"/state", "/times", "/class", "/student", "/key", "/key/read", "/import", "/override", "/question", "/carried", "/archive"} {
		student.post(path+action, "do", "close").is(403)
		teacher.token = "wrong"
		teacher.post(path+action, "do", "close").is(403)
	}
	teacher.token = token
	for _, u := range []*user{teacher, student} {
		u.header.Set("Origin", "https://elsewhere.example")
		u.post(path+"/state", "do", "close").is(403)
		u.post(s.paperPath("001")+"/save", "a.1.2a", "1", "stamp", "1").is(403)
		u.header.Del("Origin")
	}
	page := student.get(s.paperPath("001")).has("Review and hand in").lacks(" style=", "<script>")
	if !strings.Contains(page.Header.Get("Content-Security-Policy"), "default-src 'none'") || page.Header.Get("Cache-Control") != "no-store" {
		t.Errorf("the headers are %v", page.Header)
	}
	teacher.post("/teacher/sign-out").is(200)
	teacher.get("/teacher").is(403)

	teacher = s.teacher()
	renewed := newSite(t, Options{Dir: s.options.Dir, NewLink: true})
	teacher.site = renewed // a browser sends its cookies to every port of a host
	teacher.get("/teacher").is(403)
	teacher.get(s.TeacherPath()).is(403)
}

func TestGuessingDoesNotLockOutAClass(t *testing.T) {
	s := examSite(t)
	guesser := s.visitor()
	for range freeMisses {
		guesser.get("/h/XXXX-XXXX-XXXX").is(404)
	}
	guesser.get("/h/XXXX-XXXX-XXXX")
	guesser.header.Set("X-Forwarded-For", "192.0.2.1") // there is no proxy to believe
	guesser.get("/h/XXXX-XXXX-XXXX").is(429)
	s.visitor().handIn("001", s.right("001"))
	s.setClock(5 * time.Minute)
	guesser.get("/h/XXXX-XXXX-XXXX").is(404)
}

func TestGuessesAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var g guesses
		var tried atomic.Int64
		guesser, other, start := netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2"), time.Now()
		guess := func(client netip.Addr) error {
			return g.try(t.Context(), client, time.Now(), errUnknownCode, func() bool { return tried.Add(1) < 0 })
		}
		for range freeMisses {
			_ = guess(guesser)
		}
		var all sync.WaitGroup
		for range 640 {
			all.Go(func() { _ = guess(guesser) })
		}
		all.Wait()
		if rate := float64(tried.Load()-freeMisses) / time.Since(start).Seconds(); rate > 160.1 {
			t.Errorf("%g guesses a second", rate)
		}
		if refused, _ := errors.AsType[refusal](guess(other)); refused.status != http.StatusNotFound {
			t.Errorf("another client gets %v", refused)
		}
	})
}

func TestBehindAProxy(t *testing.T) {
	s := newSite(t, Options{URL: "https://example.edu/mechanics/", Proxied: true, Language: lang.French})
	for _, prefix := range []string{"", "/mechanics"} {
		r, w := httptest.NewRequest("GET", prefix+s.TeacherPath(), nil), httptest.NewRecorder()
		r.Header.Set("X-Forwarded-Proto", "https")
		s.ServeHTTP(w, r)
		if c := w.Result().Cookies(); w.Header().Get("Location") != "/mechanics/teacher" || len(c) != 1 || !c[0].Secure || !c[0].HttpOnly || c[0].Path != "/mechanics" {
			t.Errorf("under %q the headers are %v", prefix, w.Header())
		}
	}
	u := s.visitor()
	for _, page := range []reply{u.get("/mechanics").has("S’entraîner"), u.get("/mechanics/new/truss/two-bar")} {
		for _, link := range regexp.MustCompile(`(?:href|src|action|data-read)="(/[^"]*)"`).FindAllStringSubmatch(page.is(200).text, -1) {
			if !strings.HasPrefix(link[1], "/mechanics/") {
				t.Errorf("%s leaves the site", link[1])
			}
		}
	}
	u.header.Set("X-Forwarded-For", "192.0.2.9, 192.0.2.1")
	u.get("/h/X")
	if s.guesses.clients[netip.MustParseAddr("192.0.2.1")] == nil {
		t.Errorf("the miss was counted against %v", s.guesses.clients)
	}
	if _, err := New(Options{Dir: t.TempDir(), URL: "example.edu"}); err == nil {
		t.Error("an address with no scheme was taken")
	}
}

func TestServesTLSUntilStopped(t *testing.T) {
	lender := httptest.NewTLSServer(nil) // of a certificate, and of a client that trusts it
	defer lender.Close()
	s, listener := newSite(t, Options{}), must(net.Listen("tcp", "127.0.0.1:0"))
	ctx, stop := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() { stopped <- s.Serve(ctx, listener, lender.TLS.Certificates...) }()
	u := s.visitor()
	u.url, u.client.Transport = "https://"+listener.Addr().String(), lender.Client().Transport
	if cookies := u.get("/").is(200).Cookies(); len(cookies) == 0 || !cookies[0].Secure {
		t.Errorf("the cookies are %v", cookies)
	}
	stop()
	check(t, <-stopped)
}

func TestTemplatesUseKnownWording(t *testing.T) {
	keys := 0
	for _, name := range must(fs.Glob(templates, "templates/*")) {
		for _, use := range regexp.MustCompile(`\bt "([^"]+)"`).FindAllStringSubmatch(string(must(templates.ReadFile(name))), -1) {
			if keys++; lang.M(use[1]).In(lang.French) == use[1] {
				t.Errorf("%s: %s is not in the catalogues", name, use[1])
			}
		}
	}
	if keys < 100 {
		t.Errorf("found only %d keys", keys)
	}
}
