package site

import (
	"archive/zip"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
)

func (u *user) keyIn(id string, answers map[string]string, fields ...string) reply {
	u.t.Helper()
	path := u.examPath() + "/key"
	return u.fill(path+"?student="+url.QueryEscape(id), path, answers, append(fields, "student", id)...)
}

func TestSiteAndCommandsAgree(t *testing.T) {
	s := examSite(t)
	teacher, path := s.teacher(), s.examPath()
	answers := s.right("001")
	answers["1.3a"] = "minus ??"
	s.visitor().handIn("001", answers)
	teacher.keyIn("a/b&c 4", s.right("a/b&c 4"), "next", "sample student b").is(200).has("Saved: Sample Student D (answers: 4)", "Sample Student B · 002")
	teacher.keyIn("002", map[string]string{"1.2a": ""}, "next", "nobody").is(422).has("nknown student").lacks(`name="a.`)
	// The commands grade a file of their own, and override one of the site's answers.
	must(s.exam.Grade(t.Context(), exam.Input{Answers: exam.Answers{"003": {"1.3a": "-P"}, "001": {"2.2a": "1"}}}, exam.Output{NoPDF: true}))
	check(t, s.exam.Adjust(t.Context(), func(a *exam.Adjustments) { a.SetOverride(exam.Override{Student: "001", Box: "1.1a", Points: new(1.0)}) }))

	teacher.get(path).has("Handed in", "Keyed in", "From a file", "Nothing yet", "3 / 4").lacks("<b>C")
	teacher.get(path+"/marks").has("minus ??", `id="to-review">1<`, "those of the site count: 001")
	teacher.post(path+"/override", "student", "001", "box", "1.3a", "points", "3").is(422)
	teacher.post(path+"/override", "student", "001", "box", "1.3a", "answer", "-P", "back", "marks").is(200).has(`id="to-review">0<`)
	teacher.post(path+"/override", "student", "003", "box", "1.2a", "points", "0,5", "comment", "Méthode").is(200).has("2.5 / 20")
	grades := teacher.get(path+"/files/grades.csv").is(200).has("001,Sample Student A,G1,7,20", "002,Sample Student B,G1,,20,absent", "G2,2.5,20", "D,G2,10,20")
	raw := teacher.get(path + "/files/handed-in.csv").is(200).has("minus ??")

	// A copy of the folder, graded from the raw answers alone, gives the same file.
	elsewhere := t.TempDir()
	for _, name := range []string{exam.LockFile, exam.AdjustmentsFile} {
		check(t, os.WriteFile(filepath.Join(elsewhere, name), must(os.ReadFile(filepath.Join(s.exam.Dir, name))), 0o644))
	}
	e := must(exam.Open(elsewhere))
	must(e.Grade(t.Context(), must(e.ReadAnswers([]table.File{{Name: "raw.csv", Data: []byte(raw.text)}}, table.Options{})), exam.Output{NoPDF: true}))
	if got := string(must(os.ReadFile(filepath.Join(elsewhere, exam.GradesCSV)))); got != grades.text {
		t.Errorf("the commands give\n%s\nand the site\n%s", got, grades.text)
	}

	teacher.post(path+"/question", "do", "give", "question", "2").is(200)
	teacher.get(path + "/files/grades.csv").has("G1,17,20")
	teacher.post(path+"/question", "do", "restore", "question", "2").is(200)
	teacher.post(path+"/question", "do", "tolerance", "tolerance", "2").is(200).has("tolerance")
	teacher.post(path+"/question", "do", "void", "question", "9").is(422)
	teacher.post(path+"/override", "student", "001", "box", "1.1a", "clear", "1").has("10 / 20")
	teacher.post(path+"/override", "student", "002", "points", "12").has("12 / 20")
	teacher.keyIn("001", map[string]string{"1.1a": "", "1.2a": "", "1.2b": "", "1.3a": ""}).is(200)
	teacher.get(path + "/files/handed-in.csv").lacks("minus ??") // what the site filed earlier does not come back
	for _, f := range append(issuedFiles, gradedFiles...) {
		if teacher.get(path+"/files/"+f.Name).is(200).text == "" {
			t.Errorf("%s is empty", f.Name)
		}
	}
	teacher.get(path + "/files/" + exam.LockFile).is(404)
	teacher.get(path + "/student/marked.pdf?student=003").is(200).has("%PDF")
}

func TestComposeUploadAndRestore(t *testing.T) {
	s := newSite(t, Options{})
	s.put("springs.toml", string(must(os.ReadFile("testdata/springs.toml"))))
	teacher := s.teacher()
	teacher.get("/teacher/preview/own/springs").is(200).has("<svg")
	ready := must(exam.Load("exams/dynamics")).Spec
	for i, exercise := range ready.Exercises {
		id := exercise.Families[0]
		teacher.get("/teacher/compose?from=exams/dynamics").has(ready.Title.En, `value="`+id+`" checked`, fmt.Sprintf(`name="place.%s" value="%d"`, id, i+1))
	}
	form := []string{
		"title", `../Partiel "1"`, "language", "fr", "total", "20", "tolerance", "1,5", "credit.sign", "50", "address", "https://example.edu/gusset",
		"family", "truss/two-bar", "family", "own/springs", "place.own/springs", "1", "points.own/springs", "3", "points.truss/two-bar", "1",
	}
	teacher.post("/teacher/compose", append(form, "preview", "1")...).is(200).has("%PDF")
	teacher.post("/teacher/compose", form...).is(422).has("Give a class list", `value="own/springs" checked`)
	teacher.post("/teacher/compose", append(form, "count", "2", "rounding", "0")...).is(422).lacks(composedFile)
	teacher.post("/teacher/compose", "title", "Empty", "count", "2").is(422).has("at least one")
	teacher.upload("/teacher/compose", "roster", "Matricule;Nom\r\n007;Exemple \xc9\r\n008;Exemple B\r\n", form...).is(200).has(exam.SheetsFile)

	dir := filepath.Join(s.options.Dir, "exam-partiel-1")
	s.exam = must(exam.Open(dir))
	if p := must(s.exam.Paper(s.exam.Find("007"))); p.Student.Name != "Exemple É" || p.Exercises[0].Worth != 15 || p.Tolerance != 0.015 || !strings.HasPrefix(p.Address, "https://example.edu/gusset/h/") {
		t.Errorf("the paper is %+v", p.Paper)
	}
	if credit := s.exam.Rules().Credit["sign"]; credit != 0.5 {
		t.Errorf("a wrong sign earns %g", credit)
	}
	s.visitor().get(s.paperPath("007")).has("Relire et rendre")
	// Late students come from the site, and from the commands with the exam file that it left.
	teacher.post(s.examPath()+"/class", "pasted", "id\tname\n009\tExemple C").is(200).has("Students added: 1", "Exemple C")
	s.exam = must(exam.Generate(t.Context(), must(exam.Load(filepath.Join(dir, composedFile))), dir, exam.Order{Class: []table.Student{{ID: "010"}}})).Exam
	teacher.upload(s.examPath()+"/import", "answers", "student,1.3a\n9,-P\n010,P\n999,P\n").is(200).has("Papers imported: 2", "999")
	teacher.keyIn("008", nil, "blank", "1").has("3 / 4")

	backup := teacher.get("/teacher/backup.zip").is(200).text
	restored := filepath.Join(t.TempDir(), "restored")
	check(t, os.CopyFS(restored, must(zip.NewReader(strings.NewReader(backup), int64(len(backup))))))
	again := newSite(t, Options{Dir: restored})
	if again.exam = s.exam; !maps.Equal(again.held("009"), map[string]string{"1.3a": "-P"}) || again.TeacherPath() != s.TeacherPath() {
		t.Errorf("the backup holds %v", again.held("009"))
	}
	again.teacher().get(s.examPath() + "/files/marked.zip").is(200).has("marked/009.pdf")

	teacher.post(s.examPath() + "/archive").is(200).has("No exam yet")
	s.visitor().get(s.paperPath("009")).is(404)
	check(t, os.Rename(filepath.Join(s.options.Dir, "_archive", "exam-partiel-1"), dir))
	teacher.get(s.examPath()).has("3 / 4")
}

func TestCommandsCollectTheSitesPapers(t *testing.T) {
	s := examSite(t)
	u, teacher, path := s.visitor(), s.teacher(), s.paperPath("001")
	u.fill(path, path, map[string]string{"1.3a": "P"})
	file := exam.Input{Answers: exam.Answers{"003": {"1.3a": "-P"}}}
	all := must(s.collect(file))
	if want := (exam.Answers{"001": {"1.3a": "P"}, "003": {"1.3a": "-P"}}); !reflect.DeepEqual(all.Answers, want) || all.Papers() != 1 {
		t.Fatalf("collected %v, want %v", all.Answers, want)
	}
	must(s.exam.Grade(t.Context(), all.Input, exam.Output{NoPDF: true}))
	check(t, all.Graded())

	u.handIn("001", s.right("001"))
	teacher.get(s.examPath()).has("From a file").lacks("those of the site count")
	graded, _, err := s.exam.PeekGraded()
	check(t, err)
	if again := must(s.collect(graded)); !maps.Equal(again.Answers["001"], s.right("001")) || len(again.Answers) != 2 || len(again.Notes) != 0 {
		t.Errorf("later, collected %v", again.Input)
	}
	file.Answers["001"] = map[string]string{"1.3a": "0"}
	if both := must(s.collect(file)); !maps.Equal(both.Answers["001"], s.right("001")) || len(both.Notes) != 1 {
		t.Errorf("with a file's answers too, collected %v", both.Input)
	}
}

func TestUploadsSpeakOfFieldsAndAreSentOnce(t *testing.T) {
	s := examSite(t)
	teacher, form := s.teacher(), []string{"title", "Test", "family", "own/springs", "id_column", ""}
	teacher.upload("/teacher/compose", "roster", "id,name\n1,A\n1,B\n", form...).is(422).has("the field “Column of ids”", "Choose the file again").lacks("--id")
	for path, r := range map[string]reply{
		"compose": teacher.upload("/teacher/compose", "roster", "id;nom\n1;Exemple \xc9\n", form...).has("Students: 1", "the field “Encoding”"),
		"class":   teacher.upload(s.examPath()+"/class", "roster", "id|name\n9|Sample\n", "separator", "|").has("Students added: 1"),
		"import":  teacher.upload(s.examPath()+"/import", "answers", "student|1.3a\n001|-P\n", "separator", "|").has("Papers imported: 1"),
	} {
		if r.is(200).Request.Method != "GET" {
			t.Errorf("a reload after %s would send the form again", path)
		}
	}
	read := teacher.get(s.examPath() + "/key?student=" + url.QueryEscape("a/b&c 4")).find(`data-read="([^"]+)"`)
	teacher.post(read, "a.1.3a", "-P").is(200).has("Read as")
}
