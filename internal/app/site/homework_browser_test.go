package site

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/gusset/gusset/internal/app/site/store"
)

// lookInBoth is look in French and then in English, for a page that a GET has shown.
func (b *browser) lookInBoth(name string) {
	b.t.Helper()
	for _, language := range []string{"fr", "en"} {
		b.click(".language")
		b.until(fmt.Sprintf("document.documentElement.lang == %q", language))
		b.look(name + "-" + language)
	}
}

// The owner invites a colleague, who sets a homework, which a student does with the keyboard.
func TestHomeworkInABrowser(t *testing.T) {
	b := &browser{newSite(t, Options{}), chromium(t)}
	fill := func(selector, text string) {
		b.focus(selector)
		b.press(text)
	}
	b.open(b.TeacherPath())
	b.click("#colleagues")
	b.sees("h1", "Colleagues")
	fill(`[name="name"]`, "Sample Colleague")
	b.press(kb.Enter)
	b.sees(".notice", "Send this link")
	b.look("colleagues")
	link := must(b.eval(`document.querySelector(".notice").textContent.match(/\/t\/\w+/)`))
	c := must(b.allCourses())[1]
	check(t, os.WriteFile(c.dir+"/springs.toml", must(os.ReadFile("testdata/springs.toml")), 0o644))

	b.open(link)
	b.click("#courses")
	b.sees("h1", "Courses")
	b.look("courses")
	b.open("/teacher")
	b.click("#set-homework")
	b.sees("h1", "Set a homework")
	b.lookInBoth("setting")
	fill(`[name="title"]`, "Week 1")
	b.click(`[name="family"][value="own/springs"]`)
	must(b.eval(`document.querySelector('[name="family"][value="truss/two-bar"]').checked = true`))
	must(b.eval(`document.querySelector('[name="closes"]').value = "2030-06-10T18:00"`))
	must(b.eval(fmt.Sprintf(`document.querySelector('[name="pasted"]').value = %q`, sampleList)))
	b.click("#set")
	b.sees("h1", "Week 1")
	id := strings.TrimPrefix(must(b.eval("location.pathname")), "/teacher/homework/")
	b.click("#students")
	b.sees("h1", "Class list")
	b.lookInBoth("students")
	code := must(b.eval(`document.querySelector(".codes code").textContent`))

	b.open("/homework")
	b.look("homework-code")
	fill("#code", code)
	b.press(kb.Enter)
	b.sees(".exams", "Week 1")
	b.click(".exams a")
	b.sees("h1", "Week 1")
	b.click("#task-1")
	b.sees("h1", "Two springs")
	b.click(`#q1 [name="hint"]`)
	b.until(`document.querySelector(".hint")`)
	b.lookInBoth("try")
	student := &pupil{user: b.visitor(), homework: id, id: "001"}
	answer := func(answers map[string]string) {
		b.focus(box("1"))
		b.press(answers["1"])
		b.focus(box("2a"))
		b.press(answers["2a"], kb.Enter, answers["2b"], kb.Enter, answers["3"], kb.Enter)
	}
	answer(with(with(student.right(1), "3", "P/"), "2b", ""))
	b.sees(`[id="r.3"]`, "Cannot be read")
	b.press(kb.Tab)
	b.click("#submit")
	b.sees(".notice", "cannot be read: 3")
	must(b.eval(fmt.Sprintf(`document.querySelector(%q).value = "P"`, box("3"))))
	b.click("#submit")
	b.sees(".notice", "Boxes left empty: 1")
	b.look("try-blank")
	b.click("#anyway")
	b.sees("#score .big", "6 / 10")
	b.lookInBoth("try-missed")
	b.focus("#again")
	b.press(kb.Enter)
	b.sees(".score", "try 2 of 3")
	answer(student.right(2))
	b.focus("#submit")
	b.press(kb.Enter)
	b.sees("#score", "All correct")
	b.look("try-right")
	b.click("#back")
	b.sees("#mark", "10 / 20")
	b.lookInBoth("assignment")
	b.open("/homework")
	b.look("homework")
	b.wantTold(store.HomeworkActivity(id), "001 10/20")

	b.open("/teacher")
	b.lookInBoth("dashboard-homework")
	b.click(".exams a")
	b.sees("#count-marked", "1 / 3")
	b.lookInBoth("progress")
	b.click("#class a")
	b.sees("h1", "Sample Student A")
	b.click(".chips a")
	b.until(`document.querySelector(".judged.wrong")`)
	b.look("tries")
}
