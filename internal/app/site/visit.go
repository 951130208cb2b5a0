package site

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"net/url"
	"runtime/debug"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

// visit is one request with its reply.
type visit struct {
	*Server
	w   http.ResponseWriter
	r   *http.Request
	now time.Time // when it arrived

	language lang.Language
	chosen   bool          // the visitor chose the language
	teacher  bool          // it has passed the teacher's guard
	who      store.Teacher // who passed it
	course   *course       // the only one whose folder the visit may read
	status   int
	here     string // the address of the page that is shown, for the link to its other language
	notices  []notice
}

// handler answers a visit. Its error becomes a page: see visit.fail.
type handler func(*visit) error

// refusal is a request that is not granted, with the reason for the visitor.
type refusal struct {
	status int
	reason lang.Msg
}

func (r refusal) Error() string { return r.reason.Error() }
func (r refusal) Unwrap() error { return r.reason }
func (r refusal) Msg() lang.Msg { return r.reason }

var (
	errNotFound = refusal{http.StatusNotFound, lang.M("site.not_found")}
	errBadForm  = refusal{http.StatusBadRequest, lang.M("site.bad_form")}
)

func (s *Server) visited(h handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v := &visit{Server: s, w: w, r: r, now: s.options.Now(), course: s.firstCourse, status: http.StatusOK, here: "/"}
		if r.Method == http.MethodGet {
			v.here = r.URL.RequestURI()
		}
		defer func() {
			if bug := recover(); bug == http.ErrAbortHandler {
				panic(bug)
			} else if bug != nil {
				v.fail(fmt.Errorf("%v\n%s", bug, debug.Stack()))
			}
		}()
		v.chooseLanguage()
		if err := h(v); err != nil {
			v.fail(err)
		}
	})
}

func (v *visit) chooseLanguage() {
	asked, err := lang.Parse(v.r.URL.Query().Get("lang"))
	if err == nil {
		v.setCookie("lang", string(asked), "/", year)
	} else {
		asked, err = lang.Parse(v.cookie("lang"))
	}
	v.chosen = err == nil
	if v.chosen {
		v.language = asked
		return
	}
	v.language = cmp.Or(v.options.Language, preferredLanguage(v.r.Header.Get("Accept-Language")))
}

// preferredLanguage returns the first known language of an Accept-Language header.
func preferredLanguage(header string) lang.Language {
	for entry := range strings.SplitSeq(header, ",") {
		code, _, _ := strings.Cut(entry, ";")
		if l, err := lang.Parse(code); err == nil {
			return l
		}
	}
	return lang.English
}

// fail shows why a request failed. Only the teacher is told the cause of what is not a refusal,
// since it may name files or hold a key.
func (v *visit) fail(err error) {
	if errors.Is(err, store.ErrNotFound) {
		err = errNotFound
	}
	status, text := http.StatusInternalServerError, v.say(lang.M("site.internal"))
	if refused, ok := errors.AsType[refusal](err); ok {
		status, text = refused.status, v.say(refused.reason)
	} else if _, worded := errors.AsType[lang.Msg](err); worded && v.teacher {
		status, text = http.StatusUnprocessableEntity, lang.Explain(err, v.language)
	} else if !errors.Is(err, context.Canceled) {
		v.log.Printf("%s: %s", v.r.Pattern, lang.Explain(err, v.options.Language)) // the path may hold a code
	}
	v.status = status
	if v.wantsJSON() {
		_ = v.json(map[string]string{"error": text})
	} else if v.render("problem", lang.M("site.problem_title"), text) != nil {
		http.Error(v.w, text, status)
	}
}

func (v *visit) say(m lang.Msg) string { return m.In(v.language) }

// frame is what every page is given.
type frame struct {
	Name, Title   string
	Language      lang.Language
	OtherLanguage string     // the address of the page in it
	Teacher       bool       // the browser is signed in
	Homework      bool       // some course has set one
	Owner         bool       // the page is one of the owner's
	Course        string     // the title of the course of a teacher's page, if it has one
	InCourse      string     // a query that keeps a link in that course, if the browser may enter several
	Token         string     // goes in each of the teacher's forms
	Sent          url.Values // the form that is being answered
	Notices       []notice
	Platform      *platformBar
	Partitioned   bool // the page is in a platform's frame, with cookies of its own
	Data          any
}

func (v *visit) render(name string, title lang.Msg, data any) error {
	grants, _ := v.grants() // a store that cannot be read opens nothing, and this page may have to say so
	f := frame{Name: name, Title: v.say(title), Language: v.language, Teacher: grants != nil, Sent: v.r.PostForm, Notices: v.notices, Data: data}
	set, _ := v.store.AllHomework()
	f.Homework = len(set) > 0
	f.Platform, f.Partitioned = v.platformBar(), v.partitioned()
	if v.teacher {
		f.Token, f.Owner, f.Course = v.formToken(), v.who.ID == store.Owner, v.course.Title
	}
	if v.teacher && len(grants) > 1 {
		f.InCourse = "?course=" + v.course.ID
	}
	if here, err := url.Parse(v.root + v.here); err == nil {
		query := here.Query()
		query.Del("done")
		query.Set("lang", v.say(lang.M("site.other_code")))
		f.OtherLanguage = here.EscapedPath() + "?" + query.Encode()
	}
	var text bytes.Buffer
	if err := v.pages[v.language].ExecuteTemplate(&text, name+".html", f); err != nil {
		return err
	}
	return v.send("text/html; charset=utf-8", text.Bytes())
}

func (v *visit) json(value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return v.send("application/json", text)
}

// send writes the reply. The teacher's pages, which hold a token beside students' text, are not
// compressed, since their size would tell of it.
func (v *visit) send(kind string, body []byte) error {
	const worthCompressing = 2 << 10
	if len(body) > worthCompressing && !v.teacher && kind != "application/pdf" && v.acceptsGzip() {
		v.w.Header().Set("Content-Encoding", "gzip")
		body = compressed(body)
	}
	return v.write(kind, body)
}

func (v *visit) write(kind string, body []byte) error {
	v.w.Header().Set("Content-Type", kind)
	v.w.Header().Set("Content-Length", fmt.Sprint(len(body)))
	v.w.WriteHeader(v.status)
	_, _ = v.w.Write(body) // a visitor who has left needs no error page
	return nil
}

func (v *visit) acceptsGzip() bool {
	v.w.Header().Set("Vary", "Accept-Encoding")
	return strings.Contains(v.r.Header.Get("Accept-Encoding"), "gzip")
}

// name gives the reply a file name. A PDF opens in the browser, and anything else is saved.
func (v *visit) name(file string) {
	how := "attachment"
	if strings.HasSuffix(file, ".pdf") {
		how = "inline"
		keepOnlyAncestors(v.w.Header()) // the pages' policy stops some PDF viewers
	}
	v.w.Header().Set("Content-Disposition", mime.FormatMediaType(how, map[string]string{"filename": file}))
}

func (v *visit) pdf(file string, d *page.Document) error {
	pdf, err := d.PDF()
	if err != nil {
		return err
	}
	v.name(file)
	return v.send("application/pdf", pdf)
}

// redirect sends the visitor to a path of the site.
func (v *visit) redirect(path string) error {
	http.Redirect(v.w, v.r, v.root+path, http.StatusSeeOther)
	return nil
}

const (
	maxForm   = 256 << 10
	maxUpload = 16 << 20
	year      = 365 * 24 * time.Hour
)

// readForm reads the query and at most that many bytes of body.
func (v *visit) readForm(limit int64) error {
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, limit)
	err := v.r.ParseForm()
	if err == nil {
		err = v.r.ParseMultipartForm(limit)
		if errors.Is(err, http.ErrNotMultipart) {
			err = nil
		}
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge || v.r.ContentLength > limit {
		return refusal{http.StatusRequestEntityTooLarge, lang.M("site.too_large", int(limit>>10))}
	} else if err != nil {
		return errBadForm
	}
	return nil
}

// field returns a value of the form as valid text, with plain line ends and no space around it.
func (v *visit) field(name string) string {
	return strings.TrimSpace(strings.ReplaceAll(strings.ToValidUTF8(v.r.Form.Get(name), "\uFFFD"), "\r\n", "\n"))
}

func (v *visit) cookie(name string) string {
	c, err := v.r.Cookie("gusset_" + name)
	if err != nil {
		return ""
	}
	return c.Value
}

// setCookie sets a cookie under a path of the site; a negative life removes it.
func (v *visit) setCookie(name, value, path string, life time.Duration) {
	c := v.newCookie(name, value, path, life)
	if v.partitioned() {
		partition(c)
	}
	http.SetCookie(v.w, c)
}

func (v *visit) newCookie(name, value, path string, life time.Duration) *http.Cookie {
	return &http.Cookie{
		Name: "gusset_" + name, Value: value, Path: cmp.Or(strings.TrimSuffix(v.root+path, "/"), "/"), MaxAge: int(life.Seconds()),
		HttpOnly: true, Secure: v.secure(), SameSite: http.SameSiteLaxMode,
	}
}

func (v *visit) secure() bool {
	return v.r.TLS != nil || v.options.Proxied && v.r.Header.Get("X-Forwarded-Proto") == "https"
}

// address returns where the site is reached, as far as this request tells.
func (v *visit) address() string {
	if v.secure() {
		return cmp.Or(v.options.URL, "https://"+v.r.Host)
	}
	return cmp.Or(v.options.URL, "http://"+v.r.Host)
}
