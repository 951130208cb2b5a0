package site

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
)

// The sample exam is out of 20. Its first exercise is worth 10: 4 for 1.1a, and 2 for each other box.
const sampleExam = `format = 1
title = { en = "Finite elements, sample exam", fr = "Éléments finis, examen d’exemple" }
total = 20

[[exercises]]
family = "springs.toml"
points = 10

[[exercises]]
family = "truss/two-bar"
points = 10
`

// sampleTimes is open at noon, where a test's clock starts.
const sampleTimes = `
[site]
timezone = "UTC"
opens = "2030-06-03 11:00"
closes = "2030-06-03 13:00"
extra_time = { "002" = 30 }
`

var noon = time.Date(2030, 6, 3, 12, 0, 0, 0, time.UTC)

var sampleClass = []table.Student{
	{ID: "001", Name: "Sample Student A", Group: "G1"}, {ID: "002", Name: "Sample Student B", Group: "G1"},
	{ID: "003", Name: "Sample <b>C</b>", Group: "G2"}, {ID: "a/b&c 4", Name: "Sample Student D", Group: "G2"},
}

// site is a running site with a clock that the test moves.
type site struct {
	*Server
	t       *testing.T
	url     string
	exam    *exam.Exam
	offset  atomic.Int64 // from noon
	offline atomic.Bool  // connections are cut
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newSite(t *testing.T, o Options) *site {
	s := &site{t: t}
	if o.Dir == "" {
		o.Dir = filepath.Join(t.TempDir(), "a folder #1")
	}
	started := time.Now()
	o.Log, o.Now = t.Output(), func() time.Time { return noon.Add(time.Since(started) + time.Duration(s.offset.Load())) }
	s.Server = must(New(o))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.offline.Load() {
			panic(http.ErrAbortHandler)
		}
		s.ServeHTTP(w, r)
	}))
	s.url = server.URL
	t.Cleanup(func() {
		server.Close()
		check(t, s.Close())
	})
	return s
}

// examSite is a site with the sample exam, issued after it has started.
func examSite(t *testing.T) *site {
	s := newSite(t, Options{})
	s.put("springs.toml", string(must(os.ReadFile("testdata/springs.toml"))))
	s.generate("final", sampleExam+sampleTimes, sampleClass)
	return s
}

func (s *site) put(name, text string) string {
	path := filepath.Join(s.options.Dir, name)
	check(s.t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

// generate does what "gusset generate --update" does.
func (s *site) generate(folder, text string, class []table.Student) {
	source := must(exam.Load(s.put("final.toml", text)))
	order := exam.Order{Class: class, Seed: "a seed for the tests", Update: true, Output: exam.Output{NoPDF: true}}
	s.exam = must(exam.Generate(s.t.Context(), source, filepath.Join(s.options.Dir, folder), order)).Exam
}

func (s *site) setClock(fromNoon time.Duration) { s.offset.Store(int64(fromNoon)) }

func (s *site) paperPath(id string) string { return "/h/" + s.exam.Find(id).Code }

func (s *site) examPath() string { return "/teacher/exams/" + s.exam.ID() }

// right returns a student's right answers to the first exercise, from their textbook formulas.
func (s *site) right(id string) map[string]string {
	m := must(s.exam.Paper(s.exam.Find(id))).Exercises[0].Model
	u := 1000 * m.Value("P") / m.Value("k")
	return map[string]string{"1.1a": "k [3 -2; -2 2]", "1.2a": fmt.Sprintf("%.4g", u), "1.2b": fmt.Sprintf("%.4g", 1.5*u), "1.3a": "-P"}
}

func (s *site) held(id string) map[string]string { return must(s.store.Paper(s.exam.ID(), id)).Texts() }

// user is a browser with cookies and no script.
type user struct {
	*site
	client *http.Client
	header http.Header
	token  string
}

func (s *site) visitor() *user {
	return &user{site: s, client: &http.Client{Jar: must(cookiejar.New(nil))}, header: http.Header{}}
}

func (s *site) teacher() *user {
	u := s.visitor()
	u.token = u.get(s.TeacherPath()).is(200).value("token")
	return u
}

type reply struct {
	*http.Response
	t    *testing.T
	text string
}

func (u *user) do(method, path, kind string, body io.Reader) reply {
	u.t.Helper()
	r := must(http.NewRequest(method, u.url+path, body))
	r.Header = u.header.Clone()
	r.Header.Set("Content-Type", kind)
	response, err := u.client.Do(r)
	check(u.t, err)
	defer response.Body.Close()
	got := reply{response, u.t, string(must(io.ReadAll(response.Body)))}
	if strings.HasPrefix(got.Header.Get("Content-Type"), "text/html") {
		for _, key := range unworded.FindAllString(got.text, -1) {
			if !fileName.MatchString(key) {
				u.t.Errorf("%s shows %s, which is a key or a placeholder", path, key)
			}
		}
	}
	return got
}

var unworded = regexp.MustCompile(`[>" ](site|lti|homework|courses|teacher|practice|serve|grades|sheet|marked|marking|adjust|report|scans?|review|hand|paper)\.[a-z_]+[<" ]| %[1-9][ <.]`)

var fileName = regexp.MustCompile(`\.(csv|xlsx|pdf|zip).$`)

func (u *user) get(path string) reply {
	u.t.Helper()
	return u.do("GET", path, "", nil)
}

// post sends a form, given as names and values in turn.
func (u *user) post(path string, fields ...string) reply {
	u.t.Helper()
	form := url.Values{"token": {u.token}}
	for i := 0; i < len(fields); i += 2 {
		form.Add(fields[i], fields[i+1])
	}
	return u.do("POST", path, "application/x-www-form-urlencoded", strings.NewReader(form.Encode()))
}

// upload is post with one file.
func (u *user) upload(path, field, content string, fields ...string) reply {
	u.t.Helper()
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	fields = append(fields, "token", u.token)
	for i := 0; i < len(fields); i += 2 {
		check(u.t, w.WriteField(fields[i], fields[i+1]))
	}
	must(io.WriteString(must(w.CreateFormFile(field, "upload.csv")), content))
	check(u.t, w.Close())
	return u.do("POST", path, w.FormDataContentType(), &body)
}

// fill opens a page and sends its form with answers.
func (u *user) fill(page, action string, answers map[string]string, fields ...string) reply {
	u.t.Helper()
	fields = append(fields, "stamp", u.get(page).is(200).value("stamp"))
	for label, text := range answers {
		fields = append(fields, "a."+label, text)
	}
	return u.post(action, fields...)
}

func (u *user) handIn(id string, answers map[string]string) reply {
	u.t.Helper()
	path := u.paperPath(id)
	return u.post(path+"/hand-in", "digest", u.fill(path, path, answers, "review", "1").is(200).value("digest")).is(200)
}

func (r reply) is(status int) reply {
	r.t.Helper()
	if r.StatusCode != status {
		r.t.Fatalf("%s: status %d, want %d\n%s", r.Request.URL.Path, r.StatusCode, status, r.prose())
	}
	return r
}

var tags = regexp.MustCompile(`(?s)<svg.*?</svg>|<[^>]*>`)

func (r reply) prose() string {
	return strings.Join(strings.Fields(html.UnescapeString(tags.ReplaceAllString(r.text, ""))), " ")
}

// has checks for texts in the reply's source or in its prose.
func (r reply) has(texts ...string) reply {
	r.t.Helper()
	for _, text := range texts {
		if !strings.Contains(r.text, text) && !strings.Contains(r.prose(), text) {
			r.t.Errorf("%s lacks %q:\n%.1500s", r.Request.URL.Path, text, r.prose())
		}
	}
	return r
}

func (r reply) lacks(texts ...string) reply {
	r.t.Helper()
	for _, text := range texts {
		if strings.Contains(r.text, text) || strings.Contains(r.prose(), text) && !strings.HasPrefix(text, "<") {
			r.t.Errorf("%s has %q", r.Request.URL.Path, text)
		}
	}
	return r
}

func (r reply) find(pattern string) string {
	r.t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(r.text)
	if match == nil {
		r.t.Fatalf("%s has no %s:\n%.1500s", r.Request.URL.Path, pattern, r.prose())
	}
	return html.UnescapeString(match[1])
}

func (r reply) value(field string) string {
	r.t.Helper()
	return r.find(`name="` + regexp.QuoteMeta(field) + `" value="([^"]*)"`)
}
