package site

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// The lti_ files put the site inside Moodle and Canvas. This one lets their users in:
//
//	/lti/login    the platform says that somebody is coming. The browser gets a cookie for a new state
//	/lti/check    the cookie has stuck, so the browser goes to the platform with the state and a nonce
//	/lti/launch   it comes back with the state and a signed token, which holds the nonce
//	/lti/arrive   it is signed in, and goes on to the activity
//
// The cookie shows that this browser asked for the token, so nobody can sign another's browser in as
// themselves. The nonce derives from the state, and is stored once it has served.

// ltiState is what the site keeps in memory about platforms.
type ltiState struct {
	tool        lti.Tool
	keying      sync.Mutex // while a key is made
	registering sync.Mutex // while an invitation is used
	pickings    sync.Map   // picking, by the id of its teacher
}

// fromPlatforms are the routes that take a form from another site.
var fromPlatforms = []string{"POST /lti/login", "POST /lti/launch"}

func (s *Server) ltiRoutes(open func(pattern string, h handler)) {
	o := s.options
	s.lti.tool.Key, s.lti.tool.Now, s.lti.tool.Trial = s.signingKey, o.Now, lti.Loopback(o.URL) || o.URL == "" && !o.Proxied

	open("GET /lti/keys", (*visit).publishKeys)
	open("GET /lti/register/{invitation}", launching((*visit).register))
	open("GET /lti/login", launching((*visit).login))
	open("POST /lti/login", launching((*visit).login))
	open("GET /lti/check", launching((*visit).checkCookies))
	open("POST /lti/launch", launching((*visit).launch))
	open("GET /lti/arrive", launching((*visit).arrive))
	open("GET /lti/launch", func(v *visit) error { // Moodle looks at a link's address as it is added
		return v.render("lti-notice", lang.M("lti.from_course"), v.say(lang.M("lti.no_launch")))
	})

	open("GET /teacher/platforms", teaching(owning((*visit).platformsPage)))
	open("POST /teacher/platforms", teaching(owning((*visit).changePlatforms)))
	open("GET /teacher/pick", teaching((*visit).pickPage))
	open("POST /teacher/pick", teaching((*visit).pick))
	open("GET /teacher/gradebook", teaching(linking((*visit).gradebookPage)))
	open("POST /teacher/gradebook", teaching(linking((*visit).syncGradebook)))
}

// launching reads the form, and shows any worded fault, which here names nothing of the site's.
func launching(h handler) handler {
	return func(v *visit) error {
		err := v.readForm(maxForm)
		if err == nil {
			err = h(v)
		}
		_, worded := errors.AsType[lang.Msg](err)
		if _, remote := errors.AsType[*lti.Fault](err); !worded && !remote {
			return err
		}
		v.status = http.StatusForbidden
		if refused, ok := errors.AsType[refusal](err); ok {
			v.status = refused.status
		}
		return v.render("lti-notice", lang.M("lti.refused"), lang.Explain(err, v.language))
	}
}

func (v *visit) ltiAddress() lti.Address { return lti.Address(v.address()) }

// loginState is "platform.expiry.random". Anybody can write one, but only the site its cookie.
type loginState string

const loginLife = 10 * time.Minute

func (s loginState) cookie() string { return "login_" + digest(s)[:12] }

// held returns the platform and the expiry of a state that was given to this browser, and is still good.
func (v *visit) held(s loginState) (*lti.Platform, time.Time, error) {
	id, rest, _ := strings.Cut(string(s), ".")
	seconds, _, _ := strings.Cut(rest, ".")
	expiry, _ := strconv.ParseInt(seconds, 10, 64) // what cannot be read has expired
	p, err := v.store.Platform(id)
	if err != nil || v.now.Unix() >= expiry || !sameSecret(v.cookie(s.cookie()), v.sign("state", string(s))) {
		return nil, time.Time{}, lang.M("lti.wrong_state")
	}
	return p, time.Unix(expiry, 0), nil
}

// probeCookie is an ordinary one, set only to see whether it comes back.
const probeCookie = "probe"

// loginQuery keeps of a request to log in what the next steps need.
func (v *visit) loginQuery() url.Values {
	query := url.Values{}
	for _, name := range []string{"iss", "client_id", "lti_deployment_id", "deployment_id", "login_hint", "lti_message_hint"} {
		if v.r.Form.Has(name) {
			query.Set(name, v.r.Form.Get(name))
		}
	}
	return query
}

func (v *visit) login() error {
	platforms, err := v.store.Platforms()
	if err != nil {
		return err
	}
	query := v.loginQuery()
	p, err := lti.Find(platforms, query)
	if err != nil {
		return err
	}
	state := loginState(fmt.Sprint(store.PlatformID(p), ".", v.now.Add(loginLife).Unix(), ".", rand.Text()))
	http.SetCookie(v.w, partition(v.newCookie(state.cookie(), v.sign("state", string(state)), "/lti", loginLife)))
	http.SetCookie(v.w, v.newCookie(probeCookie, "1", "/lti", loginLife))
	query.Set("state", string(state))
	return v.redirect("/lti/check?" + query.Encode())
}

// checkCookies comes before the platform is asked for its token, which Moodle gives only once.
func (v *visit) checkCookies() error {
	state := loginState(v.r.Form.Get("state"))
	p, _, err := v.held(state)
	if err != nil {
		if v.r.Header.Get("Sec-Fetch-Dest") == "document" { // it has a window of its own already
			return lang.M("lti.no_cookies")
		}
		setPolicy(v.w.Header(), v.framers(), v.framers()...) // that window may hand back a teacher's choice
		return v.render("lti-window", lang.M("lti.window_title"), "/lti/login?"+v.loginQuery().Encode())
	}
	if v.cookie(probeCookie) == "" {
		http.SetCookie(v.w, partition(v.newCookie(framedCookie, "1", "/", year)))
	}
	http.Redirect(v.w, v.r, p.Authorize(v.ltiAddress(), v.r.Form, string(state), v.sign("nonce", string(state))), http.StatusSeeOther)
	return nil
}

// verifiedLaunch returns the launch that is posted, the first time that it is.
func (v *visit) verifiedLaunch() (*lti.Platform, *lti.Launch, error) {
	state := loginState(v.r.PostForm.Get("state"))
	p, expiry, err := v.held(state)
	if err != nil {
		return nil, nil, err
	}
	http.SetCookie(v.w, partition(v.newCookie(state.cookie(), "", "/lti", -time.Second)))
	nonce := v.sign("nonce", string(state))
	l, err := v.lti.tool.Launch(v.r.Context(), p, v.r.PostForm, nonce)
	if err != nil {
		return nil, nil, err
	}
	if fresh, err := v.store.SpendNonce(nonce, v.now, expiry); err != nil || !fresh {
		return nil, nil, cmp.Or[error](err, lang.M("lti.wrong_nonce"))
	}
	return p, l, nil
}

func (v *visit) launch() error {
	p, l, err := v.verifiedLaunch()
	if err != nil {
		return err
	}
	if l.Role == lti.Guest || l.Role == lti.Learner && l.Picking != nil {
		return lang.M("lti.no_role")
	}
	c, err := v.store.PlatformCourse(digest(store.PlatformID(p), l.Deployment, l.Course), l.CourseTitle)
	if err != nil {
		return err
	}
	v.course = v.courseOf(c)
	for _, kind := range []string{teacherSession, studentSession} { // the launch starts the one that is due
		v.setCookie(v.cookieName(kind, c.ID), "", "/", -time.Second)
	}
	if err := v.store.Link(store.Linked{Course: c.ID, Platform: store.PlatformID(p), Services: l.Services}); err != nil {
		return err
	}
	a, known := v.activity(l.Activity)
	if a.Total > 0 && l.Column != "" {
		if err := v.store.SetColumn(c.ID, store.Column{Address: l.Column, Activity: a.ID}); err != nil {
			return err
		}
	}
	var path string
	switch {
	case l.Role == lti.Teacher:
		path, err = v.launchTeacher(p, l, a.teacherPath)
	case known:
		path, err = v.launchStudent(l, a)
	default:
		err = refusal{http.StatusNotFound, lang.M("lti.no_activity")}
	}
	if err != nil {
		return err
	}
	next := "/lti/arrive?" + url.Values{"who": {l.ID}, "locale": {l.Locale}, "to": {path}, "seal": {v.sign("arrive", l.ID, path)}}.Encode()
	if v.notices != nil {
		return v.done(next)
	}
	return v.redirect(next)
}

// arrive does what needs the browser's cookies, which did not come with the platform's form. On a shared
// computer, signing out of the platform leaves the site's sessions behind, so it ends those of anybody else.
func (v *visit) arrive() error {
	who, path := v.r.Form.Get("who"), v.r.Form.Get("to")
	if !sameSecret(v.field("seal"), v.sign("arrive", who, path)) {
		return lang.M("lti.no_launch")
	}
	grants, err := v.grants()
	if err != nil {
		return err
	}
	students, err := v.students()
	if err != nil {
		return err
	}
	end := func(kind, course, external string) {
		if external != "" && external != who {
			v.setCookie(v.cookieName(kind, course), "", "/", -time.Second)
		}
	}
	for _, g := range grants {
		end(teacherSession, g.Teacher.Course, g.Teacher.External)
	}
	for _, s := range students {
		end(studentSession, s.Course, s.External)
	}
	if theirs, err := lang.Parse(v.field("locale")); err == nil && !v.chosen && v.options.Language == "" && theirs != v.language {
		v.setCookie("lang", string(theirs), "/", 0)
	}
	if v.deliver(); v.notices != nil {
		return v.done(path)
	}
	return v.redirect(path)
}

// launchTeacher signs a teacher in, and returns where they go. The path of their activity is empty if
// that is not in the course.
func (v *visit) launchTeacher(p *lti.Platform, l *lti.Launch, path string) (string, error) {
	t, err := v.store.PlatformTeacher(v.course.ID, l.ID, cmp.Or(l.Name, l.Email))
	if err == nil {
		err = v.startTeacher(t)
	}
	if err != nil {
		return "", err
	}
	v.rememberCourse(v.course.ID)
	if _, err := v.fetchClass(); err != nil {
		v.notify("warn", lang.M("lti.no_class", err))
	}
	if l.Picking != nil {
		v.lti.pickings.Store(t.ID, picking{l.Picking, store.PlatformID(p), v.now.Add(pickingLife)})
		return "/teacher/pick?course=" + v.course.ID, nil
	}
	v.lti.pickings.Delete(t.ID)
	if path == "" {
		v.notify("warn", lang.M("lti.pick_again"))
	}
	return cmp.Or(path, "/teacher?course="+v.course.ID), nil
}

// launchStudent signs a student in, and returns where they go.
func (v *visit) launchStudent(l *lti.Launch, a activity) (string, error) {
	enrolled, err := v.store.Enrol(v.course.ID, []store.Student{studentOf(l.Person)}, false)
	if err == nil {
		err = v.startStudent(enrolled[0])
	}
	if err != nil || a.exam == nil {
		return a.studentPath, err
	}
	s, err := v.seatFor(a.exam, enrolled[0])
	if err != nil {
		return "", err
	}
	return s.Link(""), nil
}

// studentOf gives a person the ID that a teacher knows them by. The store keeps two who share one apart.
func studentOf(p lti.Person) store.Student {
	return store.Student{Student: table.Student{ID: cmp.Or(p.Number, p.Email), Name: p.Name, Email: p.Email}, External: p.ID}
}
