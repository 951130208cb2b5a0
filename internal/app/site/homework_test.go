package site

import (
	"encoding/csv"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/grader/marking"
)

const sampleList = "id,name\n001,Sample Student A\n002,=Sample <b>B</b>\na/b&c 3,Sample Student C"

// lesson is a site with one homework, open from 11:00 to 13:00. Its exercise is the two springs, worth
// 10 points: 4 for box 1, and 2 for each of 2a, 2b and 3.
type lesson struct {
	*site
	tutor *user
	id    string
}

// termsWith returns the fields of the sample terms, some of which are replaced.
func termsWith(fields ...string) []string {
	return append(fields, "title", "Week <1>", "tries", "2", "hints", "2", "timezone", "UTC", "opens", "2030-06-03T11:00", "closes", "2030-06-03T13:00")
}

// setHomework returns the id of a new homework.
func (u *user) setHomework(fields ...string) string {
	u.t.Helper()
	page := u.post("/teacher/homework/new", termsWith(append(fields, "pasted", sampleList)...)...).is(200).has("The homework is set.")
	return strings.TrimPrefix(page.Request.URL.Path, "/teacher/homework/")
}

func newLesson(t *testing.T, fields ...string) *lesson {
	l := &lesson{site: newSite(t, Options{})}
	l.put("springs.toml", string(must(os.ReadFile("testdata/springs.toml"))))
	l.tutor = l.teacher()
	l.id = l.tutor.setHomework(append(fields, "family", "own/springs")...)
	return l
}

func (l *lesson) teacherPath() string { return "/teacher/homework/" + l.id }

// pupil is a student's browser, at one exercise of a homework.
type pupil struct {
	*user
	homework, id string
	task         int
}

func (s *site) pupil(homework, id string) *pupil {
	p := &pupil{user: s.visitor(), homework: homework, id: id}
	code := must(s.store.Student(must(s.store.Homework(homework)).Course, id)).Code
	p.get("/h?code=" + strings.ToLower(strings.ReplaceAll(code, "-", "+"))).is(200).has("Signed in as")
	return p
}

func (p *pupil) path() string { return fmt.Sprint("/homework/", p.homework, "/", p.task+1) }

func (p *pupil) tries() practice.Tries { return must(p.store.Work(p.homework, p.id))[p.task] }

// right returns the answers to a try at the two springs, from their textbook formulas.
func (p *pupil) right(try int) map[string]string {
	values := p.tries()[try-1].Values
	u := 1000 * values["P"] / values["k"]
	return map[string]string{"1": "k [3 -2; -2 2]", "2a": fmt.Sprintf("%.4g", u), "2b": fmt.Sprintf("%.4g", 1.5*u), "3": "-P"}
}

func with(answers map[string]string, box, text string) map[string]string {
	answers = maps.Clone(answers)
	answers[box] = text
	return answers
}

func (p *pupil) send(try int, answers map[string]string, fields ...string) reply {
	p.t.Helper()
	fields = append(fields, "student", p.id, "try", fmt.Sprint(try))
	for box, text := range answers {
		fields = append(fields, "a."+box, text)
	}
	return p.post(p.path(), fields...)
}

func (p *pupil) submit(try int, answers map[string]string) reply {
	p.t.Helper()
	return p.send(try, answers, "do", "submit")
}

// told returns the marks that the store was last told of, as "student points/total".
func (s *site) told(activity string) (marks []string) {
	for _, m := range must(s.store.Marks(activity)) {
		marks = append(marks, fmt.Sprintf("%s %g/%g", m.Student, m.Points, m.Total))
	}
	return marks
}

func (s *site) wantTold(activity string, want ...string) {
	s.t.Helper()
	if got := s.told(activity); !slices.Equal(got, want) {
		s.t.Errorf("the marks of %s are %q, want %q", activity, got, want)
	}
}

const correctionID = `id="correction"`

func TestHomeworkKeepsTheBestOfItsTries(t *testing.T) {
	l := newLesson(t)
	a, activity := l.pupil(l.id, "001"), store.HomeworkActivity(l.id)
	a.get("/homework").has("Week <1>", "Due by 3 Jun 2030, 13:00 UTC", "– / 10")
	a.get(a.path()).is(200).has("Two springs <in> series", "This is try 1 of 2").lacks("judged", correctionID)
	a.submit(1, with(a.right(1), "3", "P")).is(200).has("8 / 10", "judged wrong", "sign", "Tries left: 1").lacks(correctionID)
	l.wantTold(activity, "001 8/10")

	a = l.pupil(l.id, "001") // on another device
	a.send(1, nil, "do", "next").is(200).has("This is try 2 of 2", "Your best score: 8 / 10")
	if tries := a.tries(); maps.Equal(tries[0].Values, tries[1].Values) {
		t.Error("the second try has the variant of the first")
	}
	a.get(a.path() + "?try=1").has("judged wrong").lacks(correctionID)
	a.send(2, map[string]string{"3": "-P"}, "do", "save").is(200).has("Your answers are saved").lacks("judged")
	l.pupil(l.id, "001").get(a.path()).has(`value="-P"`)
	a.send(2, map[string]string{"3": "-P"}, "do", "submit-blanks").is(200).has("2 / 10", "Your best score: 8 / 10", correctionID).lacks(`id="again"`)
	a.send(2, nil, "do", "next").is(200)
	if n := len(a.tries()); n != 2 {
		t.Errorf("%d tries were opened, of 2 that are allowed", n)
	}

	// Twice the right stiffness halves both displacements, which are then no new mistake.
	b := l.pupil(l.id, "002")
	b.get(b.path()).is(200)
	u := 500 * b.tries()[0].Values["P"] / b.tries()[0].Values["k"]
	b.submit(1, map[string]string{"1": "k [6 -4; -4 4]", "2a": fmt.Sprintf("%.4g", u), "2b": fmt.Sprintf("%.4g", 1.5*u), "3": "P"}).has("judged carried", "4 / 10")
	b.send(1, nil, "do", "next")
	b.submit(2, b.right(2)).has("All correct", correctionID)
	l.wantTold(activity, "001 8/10", "002 10/10")

	page := l.tutor.get(l.teacherPath()).has("2 / 3", "9 / 10", "=Sample <b>B</b>").lacks("<b>B")
	if first := page.find(`(?s)id="mistakes".*?<tbody><tr>(.*?)</tr>`); !strings.Contains(strings.ToLower(first), "sign") || !strings.Contains(first, `question 3</td><td class="right">2<`) {
		t.Errorf("the commonest mistake is %s", first)
	}
	l.tutor.get(l.teacherPath()+"/student?student=001&task=1&try=1").is(200).has(`value="P"`, "judged wrong", correctionID)
	rows := must(csv.NewReader(strings.NewReader(l.tutor.get(l.teacherPath() + "/marks.csv").is(200).text)).ReadAll())
	if got, want := fmt.Sprintf("%q", rows[1:]), `[["001" "Sample Student A" "" "" "8" "8" "2" "0"] ["002" "'=Sample <b>B</b>" "" "" "10" "10" "2" "0"] ["a/b&c 3" "Sample Student C" "" "" "" "" "0" "0"]]`; got != want {
		t.Errorf("the marks are\n%s, want\n%s", got, want)
	}
	l.tutor.get(l.teacherPath() + "/marks.xlsx").is(200).has("PK")
	l.tutor.post(l.teacherPath() + "/remove").is(422).has("cannot be deleted")
}

func TestUnreadableAndEmptyAnswersCostNoTry(t *testing.T) {
	l := newLesson(t)
	a := l.pupil(l.id, "a/b&c 3")
	a.get(a.path()).is(200)
	right := a.right(1)
	a.submit(1, with(right, "2a", "3 */ mm")).is(422).has("cannot be read: 2a", "3 */ mm").lacks("judged", "anyway")
	a.send(1, with(right, "2a", "(3"), "do", "submit-blanks").is(422).lacks("judged")
	a.submit(1, with(right, "2a", "")).is(422).has("Boxes left empty: 1", "Submit anyway").lacks("judged")
	a.submit(1, with(right, "2a", strings.Repeat("1", maxAnswer+1))).is(413)
	l.wantTold(store.HomeworkActivity(l.id))
	a.submit(1, right).is(200).has("All correct")
	a.send(1, nil, "do", "next").has("All correct") // nothing is left to earn
}

func TestHomeworkLimitsHoldWhenFormsRace(t *testing.T) {
	l := newLesson(t, "tries", "3", "hints", "1")
	a := l.pupil(l.id, "001")
	race := func(send func(i int)) {
		var all sync.WaitGroup
		for i := range 6 {
			all.Go(func() { send(i) })
		}
		all.Wait()
	}
	race(func(int) { a.get(a.path()) })
	race(func(i int) { a.send(1, nil, "hint", fmt.Sprint(1+i%3), "shown.1", fmt.Sprint(i/3)) })
	if tries := a.tries(); len(tries) != 1 || tries[0].HintsShown() != 1 {
		t.Fatalf("%d tries and %d hints", len(tries), tries[0].HintsShown())
	}
	right, pages := a.right(1), make([]reply, 6)
	race(func(i int) { pages[i] = a.submit(1, with(right, "3", fmt.Sprint(i+2, "P"))) })
	kept := a.tries()[0].Answers["3"]
	for _, page := range pages {
		if shown := page.value("a.3"); shown != kept {
			t.Errorf("a page gives the verdict of %s, while %s was kept", shown, kept)
		}
	}
	a.submit(1, right).is(409).has("already been submitted").lacks("All correct")
	a.submit(1, with(right, "3", kept)).is(200) // a double click
	a.submit(2, right).is(400)
	race(func(int) { a.send(1, nil, "do", "next") })
	if tries := a.tries(); len(tries) != 2 || tries.Spent() != 1 {
		t.Errorf("%d tries, of which %d are spent", len(tries), tries.Spent())
	}
	l.tutor.post(l.teacherPath(), termsWith("tries", "1")...).is(200)
	a.submit(2, a.right(2)).is(403).has("no try left")
	l.wantTold(store.HomeworkActivity(l.id), "001 8/10")
}

func TestHomeworkGivesNoKeyAway(t *testing.T) {
	l := newLesson(t, "family", "truss/two-bar", "place.own/springs", "1", "hints", "50", "late_correction", "1")
	a := l.pupil(l.id, "001")
	l.put("copy.toml", strings.Replace(string(must(os.ReadFile("testdata/springs.toml"))), "Two springs", "A copy", -1))
	for _, path := range []string{"/new/truss/two-bar", "/p/truss/two-bar/1", "/p/truss/two-bar/1/correction.pdf", "/solve"} {
		a.get(path).is(403)
	}
	for _, path := range []string{"/new/own/springs", "/p/own/springs/1", "/p/own/copy/1", a.path() + "/correction.pdf"} {
		a.get(path).is(404)
	}
	a.get(l.teacherPath() + "/student?student=001&task=1&try=1").is(403)
	page := a.get(a.path())
	for strings.Contains(page.text, `name="hint"`) {
		q := page.value("hint")
		page = a.send(1, nil, "hint", q, "shown."+q, page.value("shown."+q)).is(200)
	}
	right := a.right(1)
	page.has(`class="hint"`).lacks(right["2a"]+"<", right["2b"]+"<", correctionID)
	a.submit(1, right).has("All correct").lacks(correctionID)

	l.tutor.post(l.teacherPath(), termsWith("solver", "1", "late_correction", "1")...)
	a.get("/solve").is(200)
	l.setClock(time.Hour)
	a.get(a.path()).has(correctionID, right["2a"]+"<")
	a.get("/new/truss/two-bar").is(200)
}

func TestHomeworkFollowsItsDates(t *testing.T) {
	l := newLesson(t)
	a, b := l.pupil(l.id, "001"), l.pupil(l.id, "002")
	l.setClock(-2 * time.Hour)
	a.get("/homework/" + l.id).is(200).has("Opens on 3 Jun 2030, 11:00 UTC").lacks("Two springs")
	a.get(a.path()).is(403)
	l.setClock(0)
	a.get(a.path()).is(200)
	l.setClock(time.Hour)
	a.submit(1, a.right(1)).is(403).has("Closed on", "was not submitted").lacks("judged", correctionID)
	a.send(1, nil, "hint", "1", "shown.1", "0").is(403)
	b.get(b.path()).is(403)
	l.tutor.post(l.teacherPath(), termsWith("closes", "2030-06-03T10:00")...).is(422).has("must come after")
	l.tutor.post(l.teacherPath(), termsWith("closes", "2030-06-03T15:30", "timezone", "Europe/Paris")...).is(200).has("15:30 CEST", "seen a correction")
	a.submit(1, a.right(1)).is(200).has("All correct")
	l.setClock(90 * time.Minute)
	b.get(b.path()).is(403)
}

func TestHomeworkOutlivesItsFamilyAndTheServer(t *testing.T) {
	l := newLesson(t)
	a := l.pupil(l.id, "001")
	a.get(a.path()).is(200)
	l.put("springs.toml", strings.Replace(string(must(os.ReadFile("testdata/springs.toml"))), "2*k", "5*k", 1))
	a.site = newSite(t, Options{Dir: l.options.Dir})
	a.submit(1, with(a.right(1), "3", "P")).has("8 / 10")
	check(t, os.Remove(l.put("springs.toml", "")))
	a.send(1, nil, "do", "next").is(200)
	a.submit(2, a.right(2)).has("All correct")

	// An outcome stands, even if a later Gusset would mark those answers otherwise.
	check(t, a.store.ChangeTry(l.id, "001", 0, func(_ *store.Homework, tries practice.Tries) (*practice.Try, error) {
		tries[0].Answers["3"] = "-P"
		return tries[0], nil
	}))
	a.get(a.path()+"?try=1").has("8 / 10", "judged wrong")
}

func TestCodesOfAClassList(t *testing.T) {
	l := newLesson(t)
	a, stranger := l.pupil(l.id, "001"), l.visitor()
	stranger.get(a.path()).is(403).has("Enter your code")
	stranger.get("/h?homework=1&code=XXXX-XXXX-XXXX").is(404).has("No student has this code")
	stranger.get("/c/XXXX-XXXX-XXXX").is(404)
	a.get(a.path()).is(200)
	before := must(l.store.Student(store.FirstCourse, "001")).Code
	l.tutor.get("/teacher/students/codes.csv").is(200).has("001,Sample Student A,,," + before)
	l.tutor.get("/teacher/students/codes.pdf").is(200).has("%PDF")

	// A page that another student left open spends nothing of the one who signs in next.
	b := l.pupil(l.id, "002")
	b.get(b.path()).is(200)
	b.id = "001"
	b.submit(1, a.right(1)).is(409).has("Another student")
	b.post("/homework/sign-out").is(200)
	b.get(b.path()).is(403)

	a.submit(1, a.right(1)).is(200)
	l.tutor.post("/teacher/students", "renew", "001").is(200).lacks(before)
	a.get(a.path()).is(403)
	a.get("/c/" + before).is(404)
	a = l.pupil(l.id, "001")
	l.tutor.post("/teacher/students", "pasted", "id,name\n002,Renamed\n004,Sample Student D", "whole", "1").is(200).has("Renamed", "Off the list")
	a.get(a.path()).is(403)
	l.tutor.get(l.teacherPath()).has("Sample Student A", "Sample Student D").lacks("Sample Student C")
	l.tutor.post("/teacher/students", "restore", "001").is(200)
	a.get(a.path()).is(200).has("All correct")

	l.tutor.post("/teacher/compose", "title", "Final", "family", "truss/two-bar", "course_class", "1", "count", "30").is(200)
	if issued := l.firstCourse.library.fresh().exams[0]; len(issued.Students) != 3 || issued.Find("004") == nil {
		t.Errorf("the exam has %d students", len(issued.Students))
	}
}

func TestSettingHomeworkRefusesClearly(t *testing.T) {
	s := newSite(t, Options{})
	springs, teacher := string(must(os.ReadFile("testdata/springs.toml"))), s.teacher()
	s.put("hand.toml", springs+"\n[[questions]]\nmark = \"hand\"\ntext = \"Draw it.\"\nspace = \"4 cm\"\n")
	for want, fields := range map[string][]string{
		"marked by hand":     {"family", "own/hand"},
		"at least one":       {"family", "no/such"},
		"tries must be":      {"family", "truss/two-bar", "tries", "0"},
		"hints must be":      {"family", "truss/two-bar", "hints", "1e9"},
		"more than 0 points": {"family", "truss/two-bar", "points.truss/two-bar", "0,001"},
		"is not a number":    {"family", "truss/two-bar", "points.truss/two-bar", "NaN"},
		"Give the homework":  {"family", "truss/two-bar", "title", " "},
		"is not a date":      {"family", "truss/two-bar", "opens", "soon"},
	} {
		teacher.post("/teacher/homework/new", termsWith(fields...)...).is(422).has(want)
	}
	if set := must(s.store.AllHomework()); set != nil {
		t.Fatalf("%d were set", len(set))
	}
	id := teacher.setHomework("family", "truss/two-bar")
	teacher.post("/teacher/homework/" + id + "/remove").is(200).lacks("Week")
	s.visitor().get("/homework/" + id).is(404)
}

// Each of these families has a kind of answer of its own: a matrix, a choice and a set, a function, a
// diagram, and the options of a course question.
func TestEveryKindOfAnswerWorksInHomework(t *testing.T) {
	s := newSite(t, Options{})
	kinds, fields := map[string]bool{}, []string{}
	for _, f := range s.bank {
		for _, kind := range []string{`"Kr"`, `"stability"`, `"M(x)`, `"diagram.`, `kind = "course"`} {
			if !kinds[kind] && strings.Contains(f.Source, kind) {
				kinds[kind], fields = true, append(fields, "family", f.ID)
			}
		}
	}
	if len(kinds) != 5 {
		t.Fatalf("the bank has only %v", kinds)
	}
	id := s.teacher().setHomework(fields...)
	a, families := s.pupil(id, "001"), must(homeworkAt(must(s.store.Homework(id)), noon).families())
	for task, f := range families {
		a.task = task
		a.get(a.path()).is(200)
		d, answers := must(f.Retake(a.tries()[0])), map[string]string{}
		for _, b := range d.Boxes {
			answers[d.Label(b)] = marking.Key(b)
		}
		a.send(1, answers, "hint", "1", "shown.1", "0").is(200).lacks("judged")
		a.submit(1, answers).is(200).has("All correct", correctionID)
	}
}
