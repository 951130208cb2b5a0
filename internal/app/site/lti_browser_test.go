package site

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"

	"github.com/gusset/gusset/internal/app/lti/ltitest"
)

// inFrame waits until an expression is true in the page's frame, across navigations. It counts as the user's act.
func (b *browser) inFrame(expression string) {
	b.t.Helper()
	holds := func() bool {
		ctx, stop := context.WithTimeout(b.ctx, 10*time.Second)
		defer stop()
		tree, err := chromedp.Call(ctx, page.GetFrameTree, cdp.Empty{})
		if err != nil || len(tree.FrameTree.ChildFrames) == 0 {
			return false
		}
		world, err := chromedp.Call(ctx, page.CreateIsolatedWorld, page.CreateIsolatedWorldParams{FrameID: tree.FrameTree.ChildFrames[0].Frame.ID})
		if err != nil {
			return false
		}
		holds, _ := chromedp.Run(ctx, chromedp.Evaluate[bool](`document.readyState == "complete" && !!(`+expression+")", func(p *runtime.EvaluateParams) {
			p.ContextID, p.UserGesture = world.ExecutionContextID, new(true)
		}))
		return holds
	}
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(40 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("never true in the frame: %s", expression)
		}
	}
}

func (b *browser) clickInFrame(selector string) {
	b.t.Helper()
	b.inFrame(fmt.Sprintf("document.querySelector(%q).click() ?? true", selector))
}

// The platform is at 127.0.0.1 and the site at localhost, which are different sites to a browser.
func TestBrowserInAPlatformsFrame(t *testing.T) {
	ctx := chromium(t, chromedp.Flag("test-third-party-cookie-phaseout", true), chromedp.Flag("disable-site-isolation-trials", true))
	s := newSchool(t, ltitest.Moodle)
	teacher, _, id := s.withHomework()
	var leaked, cookieless atomic.Bool
	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Sec-Fetch-Dest") == "iframe" {
			w.Header().Add("Set-Cookie", "third=party; Path=/; SameSite=None; Secure")
			if _, err := r.Cookie("third"); err == nil {
				leaked.Store(true)
			}
			if cookieless.Load() { // as in a Safari that has no partitioned cookies
				r.Header.Del("Cookie")
			}
		}
		s.ServeHTTP(w, r)
	}))
	defer front.Close()
	at := strings.Replace(front.URL, "127.0.0.1", "localhost", 1)
	s.mock.With(func(m *ltitest.State) { m.Tool.Login, m.Tool.Launch = at+"/lti/login", at+"/lti/launch" })
	b := &browser{s.site, ctx}
	framed := func(who string, link int) {
		b.do(chromedp.Navigate(strings.Replace(s.mock.Opening("one", who, link), "/open", "/frame", 1)))
	}

	framed("t", 0)
	b.clickInFrame("#add-practice")
	b.inFrame(`document.querySelector("#added")`)

	framed("a", 1)
	b.clickInFrame(`a[href$="/homework/` + id + `/1"]`)
	b.inFrame(`document.getElementById("a.3")`)
	for box, text := range (&pupil{user: teacher, homework: id, id: "001"}).right(1) {
		b.inFrame(fmt.Sprintf(`document.getElementById("a.%s").value = %q`, box, text))
	}
	b.clickInFrame(`[value=submit]`)
	b.inFrame(`document.querySelector(".judged.correct")`)
	b.inFrame(`!document.querySelector('a[href$="/teacher"]')`)
	s.later(0)
	s.wantGrades(1, "a 10")
	if leaked.Load() {
		t.Error("the browser does not block third-party cookies, so this shows nothing")
	}

	cookieless.Store(true)
	window := func(who string, link int) *browser {
		framed(who, link)
		opened := chromedp.WaitNewTarget(ctx, func(i *target.Info) bool { return i.Type == "page" })
		b.clickInFrame("#window")
		own, stop := chromedp.NewContext(ctx, chromedp.WithTargetID(<-opened))
		t.Cleanup(stop)
		check(t, chromedp.Do(own))
		return &browser{s.site, own}
	}
	w := window("t", 0)
	w.sees("h1", "Add to the course")
	w.look("lti-pick")
	w.click(".offers button")
	b.inFrame(`document.querySelector("#added")`) // the choice came back through the frame

	w = window("b", 3)
	w.sees("h1", "Week <1>")
	w.until(`!document.querySelector('a[href$="/teacher"]')`)

	s.mock.With(func(m *ltitest.State) { m.Down = true })
	teacher.post("/teacher/gradebook", "do", "all")
	s.later(time.Minute)
	s.mock.With(func(m *ltitest.State) { m.Down = false })
	w.do(chromedp.Navigate(s.mock.Opening("one", "t", 1)))
	w.until(`document.querySelector("#unsent")`)
	w.click("#unsent a")
	w.sees(".delivery", "out of service")
	w.look("lti-gradebook")

	s.invitation()
	w.open(s.TeacherPath())
	w.click("#platforms")
	w.sees("h1", "Platforms")
	must(w.eval(`document.querySelectorAll("details").forEach(d => d.open = true)`))
	w.look("lti-platforms")
}
