package site

import (
	"archive/zip"
	"bytes"
	"fmt"
	"mime/multipart"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan"
	"github.com/gusset/gusset/internal/app/scan/pile"
)

// The paper exam is out of 6: a sketch 1.1a (1.5 + 0.5), a 2×2 matrix 1.2a, and two numbers with working.
const paperExam = `format = 1
title = { en = "Springs, sample exam", fr = "Ressorts, examen d’exemple" }
hand_in = "paper"
exercises = [{ family = "sketch.toml" }]
`

// paperSite is a site with an exam whose sheets are printed.
func paperSite(t *testing.T, text string) *site {
	s := newSite(t, Options{})
	s.put("sketch.toml", string(must(os.ReadFile("../exam/testdata/sketch.toml"))))
	order := exam.Order{Class: sampleClass, Seed: "a seed for the tests", Spares: 1}
	s.exam = must(exam.Generate(t.Context(), must(exam.Load(s.put("final.toml", text))), filepath.Join(s.options.Dir, "final"), order)).Exam
	return s
}

// written returns what a student who gets the springs right writes on their sheet.
func (s *site) written(id string) map[string]string {
	right := s.right(id)
	return map[string]string{"1.1a": "123", "1.2a": "32", "1.3 work": "15", "1.3a": right["1.2a"], "1.3b": right["1.2b"]}
}

// simulate returns the pictures of a student's filled-in pages.
func (s *site) simulate(id string, texts map[string]string) [][]byte {
	return must(scan.Simulate(s.t.Context(), s.exam, s.exam.Find(id), texts, 1))
}

// send uploads pictures without waiting for them to be read.
func (u *user) send(pictures ...[]byte) reply {
	u.t.Helper()
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	check(u.t, w.WriteField("token", u.token))
	for i, picture := range pictures {
		must(must(w.CreateFormFile("scans", fmt.Sprintf("<page %d>.jpg", i+1))).Write(picture))
	}
	check(u.t, w.Close())
	return u.do("POST", u.examPath()+"/scans", w.FormDataContentType(), &body)
}

func (u *user) scan(pictures ...[]byte) reply {
	u.t.Helper()
	u.send(pictures...).is(200)
	for u.scanJobs.of(u.exam.ID()).Running {
		time.Sleep(20 * time.Millisecond)
	}
	return u.get(u.examPath() + "/scans").is(200)
}

func (u *user) settle(id, box string, fields ...string) reply {
	u.t.Helper()
	return u.post(u.examPath()+"/review", append(fields, "student", id, "box", box)...)
}

func TestAPaperExamTakesNothingOnLine(t *testing.T) {
	s := paperSite(t, strings.Replace(paperExam, "sketch.toml", "truss/two-bar", 1))
	student, path := s.visitor(), s.paperPath("001")
	student.get(path).is(200).has("handed in on paper").lacks("<input")
	for _, page := range []string{"", "/save", "/read", "/hand-in"} {
		student.post(path+page, "a.1.2a", "1", "stamp", "1").is(403)
	}
	student.get(path + "/sheet.pdf").is(404)
	student.get("/new/truss/two-bar").is(200)
	if held := s.held("001"); len(held) > 0 {
		t.Errorf("held %v", held)
	}
}

func TestAStudentCannotGiveThemselvesPoints(t *testing.T) {
	s := paperSite(t, strings.Replace(paperExam, `hand_in = "paper"`, "", 1))
	s.visitor().get(s.paperPath("001")).has("Answer this question on paper").lacks(`name="a.1.1a"`)
	s.visitor().handIn("001", map[string]string{"1.1a": "2", "1.2a": "k [3 -2; -2 2]"})
	teacher := s.teacher()
	teacher.get(s.examPath() + "/student?student=001").has("2 / 6")
	teacher.get(s.examPath() + "/marks").has("not final")
	teacher.settle("001", "1.1a", "do", "save").is(422).has("Tick a step")
	teacher.settle("001", "1.1a", "do", "save", "points", "3").is(422)
	teacher.settle("001", "1.1a", "do", "save", "step", "1").is(200)
	teacher.get(s.examPath() + "/marks").lacks("not final").has("2.5")
}

func TestScansAreAccountedForAndKeptPrivate(t *testing.T) {
	s := paperSite(t, paperExam)
	teacher, path := s.teacher(), s.examPath()
	first, spare := s.simulate("001", s.written("001")), s.simulate("spare-1", s.written("spare-1"))
	if len(first) != 2 {
		t.Fatalf("the sheet has %d pages", len(first))
	}
	teacher.send().is(422)
	teacher.scan([]byte("not a picture")).has("&lt;page 1&gt;.jpg", "No page has been scanned")
	account := teacher.scan(first[0], first[0], spare[0], spare[1]).has("Sample Student A", "missing: 2", "repeated")
	teacher.get(path + "/review/pass?pass=1.3a").has("Its page is missing")

	// The repeated page is put where it does not belong, and then aside.
	repeated := account.value("id")
	teacher.post(path+"/scans/place", "id", repeated, "student", "001", "page", "9").is(422)
	teacher.post(path+"/scans/place", "id", repeated, "student", "002", "page", "1").is(200).has("Sample Student B · 002 — missing: 2")
	teacher.post(path+"/scans/place", "id", repeated, "dismiss", "1").is(200).lacks("002 — missing")
	teacher.settle("001", "1.2a", "do", "save", "wrong", "3", "comment", "See <node> 3").is(200)
	teacher.scan(first...).lacks("missing:")
	teacher.get(path + "/student?student=001").has("See <node> 3")

	teacher.settle("spare-1", "1.2a", "do", "right").is(200)
	teacher.post(path+"/give", "spare", "spare-1", "id", "001").is(422)
	teacher.post(path+"/give", "spare", "spare-1", "id", "003").is(200)
	s.exam = must(exam.Open(s.exam.Dir))
	teacher.get(path+"/student?student=003").has("Scanned", "4 / 6")

	// A student gets their own pages, once the marks are out, and nothing else.
	pictures := []string{path + "/picture?id=" + repeated, path + "/picture?student=001&box=1.2a"}
	teacher.get(path + "/picture?id=" + url.QueryEscape("../"+exam.LockFile)).is(404)
	student := s.visitor()
	student.get(s.paperPath("003") + "/marked.pdf").is(404)
	teacher.get(path + "/confirm?do=release").has("not final")
	teacher.post(path+"/state", "do", "release").is(200)
	own := student.get(s.paperPath("003") + "/marked.pdf?student=001").is(200).text
	scans := must(pile.Open(s.exam.Dir))
	if !strings.Contains(own, string(must(scans.Picture("003", 1)))) || strings.Contains(own, string(must(scans.Picture("001", 1)))) {
		t.Error("the marked copy is not made of the student's own pages")
	}
	student.get(s.paperPath("003")).has("provisional")
	student.get(s.paperPath("002") + "/marked.pdf").is(404)
	for _, address := range pictures {
		teacher.get(address).is(200)
		student.get(address).is(403)
	}
	for _, page := range []string{"/scans", "/review", "/review/pass?pass=1.2a", "/review/copy?student=001"} {
		student.get(path + page).is(403)
	}
	student.send(first...).is(403)
	teacher.token = "stale"
	teacher.send(first...).is(403)

	// A backup, unpacked, gives the same marked copy.
	backup := teacher.get("/teacher/backup.zip").is(200).text
	dir := t.TempDir()
	check(t, os.CopyFS(dir, must(zip.NewReader(strings.NewReader(backup), int64(len(backup))))))
	if restored := newSite(t, Options{Dir: dir}).visitor().get(s.paperPath("003") + "/marked.pdf").is(200).text; restored != own {
		t.Error("the backup gives another marked copy")
	}
}
