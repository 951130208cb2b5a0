package site

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/gusset/gusset/internal/app/editor"
	"github.com/gusset/gusset/internal/lang"
)

// author is a teacher at the editor, whose clicks, keys and typed fields are counted.
type author struct {
	*browser
	actions int
}

// settle waits until the editor has shown the outcome of every action.
func (a *author) settle() {
	a.t.Helper()
	a.until(`!document.querySelector('#editor:not([aria-busy="false"])')`)
}

func (a *author) choose(selector string) {
	a.t.Helper()
	a.actions++
	a.until(fmt.Sprintf("document.querySelector(%q)", selector))
	a.settle()
	a.click(selector)
}

// corner returns where a corner of the grid is on the screen.
func (a *author) corner(x, y int) (left, top float64) {
	a.t.Helper()
	a.actions++
	a.until(`document.querySelector("#drawing svg")`)
	a.settle()
	place := must(a.eval(fmt.Sprintf(`(svg => (svg.scrollIntoView({block: "center"}), p = new DOMPoint(%d, %d).matrixTransform(svg.getScreenCTM()), p.x + " " + p.y))(document.querySelector("#drawing svg"))`, x, -y)))
	must(fmt.Sscan(place, &left, &top))
	return left, top
}

func (a *author) mouse(x, y int) { a.do(chromedp.MouseClickXY(a.corner(x, y))) }

func (a *author) finger(x, y int) {
	left, top := a.corner(x, y)
	must(chromedp.Call(a.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchStart", TouchPoints: []*input.TouchPoint{{X: left, Y: top}}}))
	must(chromedp.Call(a.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchEnd", TouchPoints: []*input.TouchPoint{}}))
}

func (a *author) fill(path, text string) {
	a.t.Helper()
	a.choose(fmt.Sprintf(`[data-field="%s"]`, path))
	a.actions++
	must(a.eval("document.activeElement.select()"))
	a.press(text, kb.Enter)
}

func (a *author) tool(name string) { a.choose(`[data-tool="` + name + `"]`) }
func (a *author) tab(name string)  { a.choose(`[data-tab="` + name + `"]`) }

func (a *author) drawTruss(at func(x, y int), l string) {
	a.choose(`[href$="start=truss"]`)
	for _, corner := range [][2]int{{0, 0}, {4, 0}, {2, 2}, {0, 0}} {
		at(corner[0], corner[1])
	}
	a.tool("pin")
	at(0, 0)
	a.until(`document.querySelector("#mechanism") && document.querySelector("#drawing animate")`)
	a.tool("force")
	at(2, 2)
	a.tool("roller")
	at(4, 0)
	a.fill("supports/2/angle", "30 | 45")
	a.until(`!document.querySelector("#mechanism") && document.querySelectorAll("#figures svg").length == 2`)
	a.settle()
	a.look("editor-truss-" + l)
	a.shoot("editor-" + l)
	a.tab("questions")
	a.choose(`[data-field="Rn.2"]`)
	a.choose("[id$=about_forces] summary")
	a.choose(`[data-field="N.1 N.2 N.3"]`)
	a.until(`document.querySelector('[data-field="questions/1/method"] [value="joints"]')`)
	a.settle()
	a.look("editor-questions-" + l)
	a.tab("variants")
	a.until(`document.querySelectorAll(".variants svg").length == 12`)
	if l == "fr" {
		a.look("editor-variants-fr")
	}
}

func (a *author) drawBeam(at func(x, y int), l string) {
	a.choose(`[href$="start=beam"]`)
	a.until(`document.querySelector("#drawing svg")`)
	a.settle()
	a.focus("#canvas")
	for _, key := range slices.Concat([]string{kb.Enter}, slices.Repeat([]string{kb.ArrowRight}, 6), []string{kb.Enter}) {
		a.actions++
		a.press(key)
	}
	for _, step := range []struct {
		tool string
		x    int
	}{{"fixed", 0}, {"roller", 6}, {"hinge", 2}, {"spread", 4}, {"force", 1}, {"erase", 4}} {
		a.tool(step.tool)
		at(step.x, 0)
	}
	a.until(`document.querySelectorAll("#drawing line.beam").length == 1`)
	a.choose("#undo")
	a.until(`document.querySelectorAll("#drawing line.beam").length == 2`)
	a.settle()
	a.do(chromedp.Reload()) // the draft is kept
	a.until(`document.querySelector("#drawing .is-hinge") && document.querySelector("#drawing .is-spread")`)
	a.tab("questions")
	a.choose(`[data-field="Mz.A"]`)
	a.choose(`[data-field="Ry.B"]`)
	a.tab("correction")
	a.until(`document.querySelector("#panel .panel math")`)
	a.settle()
	if l == "en" {
		a.look("editor-beam-en")
	}
}

func TestFromAnEmptyFolderToAPrintedExam(t *testing.T) {
	ctx := chromium(t)
	for _, c := range []struct {
		draw     func(*author, func(x, y int), string)
		pointer  func(*author, int, int)
		language string
		boxes    string
	}{
		{(*author).drawTruss, (*author).mouse, "en", "Rn.2 N.1 N.2 N.3"}, {(*author).drawTruss, (*author).finger, "fr", "Rn.2 N.1 N.2 N.3"},
		{(*author).drawBeam, (*author).finger, "en", "Mz.A Ry.B"}, {(*author).drawBeam, (*author).mouse, "fr", "Mz.A Ry.B"},
	} {
		a := &author{browser: &browser{newSite(t, Options{}), ctx}}
		a.do(chromedp.EmulateViewport(1280, 800))
		a.open(a.TeacherPath() + "?lang=" + c.language)
		a.shoot("first-page-" + c.language)
		a.choose("#draw")
		if c.language == "fr" && strings.HasPrefix(c.boxes, "Rn") {
			a.sees("h1", "Dessiner")
			a.look("editor-start-fr")
		}
		c.draw(a, func(x, y int) { c.pointer(a, x, y) }, c.language)
		a.choose(`#saving [name="exam"]`)
		a.choose("#issue")
		a.until(`document.querySelector("#print")`)
		a.actions++
		pdf := a.teacher().get(strings.TrimPrefix(must(a.eval(`document.querySelector("#print").href`)), a.url)).is(200).text
		e := a.firstCourse.library.fresh().exams[0]
		var boxes []string
		for _, b := range must(e.Paper(e.Students[0])).Boxes {
			boxes = append(boxes, b.Quantity.Name)
		}
		t.Logf("%s, %s: %d actions", c.boxes, c.language, a.actions)
		if !strings.HasPrefix(pdf, "%PDF") || strings.Join(boxes, " ") != c.boxes || string(e.Language) != c.language || a.actions > 40 || len(a.drafts()) > 0 {
			t.Errorf("after %d actions, the exam in %s asks for %v", a.actions, e.Language, boxes)
		}
	}
}

func (a *author) drafts() []string {
	return must(filepath.Glob(strings.ReplaceAll(filepath.Join(a.options.Dir, draftsDir), "#", "?") + "/*.toml"))
}

func TestAStudentSolvesTheirOwnStructure(t *testing.T) {
	a := &author{browser: &browser{newSite(t, Options{}), chromium(t)}}
	a.open("/solve?start=beam")
	a.mouse(0, 0)
	a.mouse(3, 0)
	a.tool("fixed")
	a.mouse(0, 0)
	a.tool("force")
	a.mouse(3, 0)
	a.settle()
	a.do(chromedp.Reload()) // the device keeps it
	a.tab("correction")
	a.sees("#panel .panel", "30") // 10 kN at 3 m
	a.settle()
	a.look("solver")
}

func TestStudentsCannotUseTheSolverInAnExam(t *testing.T) {
	s := examSite(t)
	text := editor.Start("pratt", true, lang.English)
	tries := func(status int) {
		t.Helper()
		s.visitor().get("/solve").is(status)
		s.visitor().post("/solve", "text", text).is(status)
		s.visitor().post("/solve/view", "text", text, "tab", "correction").is(status)
	}
	tries(403)
	s.visitor().get("/").lacks("Solve your own")
	s.setClock(2 * time.Hour)
	tries(200)
	s.visitor().post("/solve/view", "text", text+"panels = 30\n").is(413)
	s.teacher().post("/teacher/solver", "solver", "off")
	tries(403)
	s.visitor().post("/teacher/editor/x", "text", text).is(403)
}

func TestSavingADraft(t *testing.T) {
	s := examSite(t)
	teacher, earlier := s.teacher(), string(must(os.ReadFile("testdata/springs.toml")))
	teacher.post("/teacher/editor/own-springs/save", "text", "kind = <b>").is(422).has("kept as a draft")
	teacher.get("/teacher").has("Draft: own-springs")
	if string(must(os.ReadFile(filepath.Join(s.options.Dir, "springs.toml")))) != earlier {
		t.Error("a faulty text has replaced the family")
	}
	teacher.post("/teacher/editor/own-springs/save", "text", earlier+"# edited\n").has("saved, as springs.toml").lacks("Draft:")
	teacher.post("/teacher/editor/abc/save", "text", earlier).has("exercise-two-springs-in-series.toml")
	teacher.post("/teacher/editor/abc/save", "text", earlier).has("exercise-two-springs-in-series-2.toml")
	teacher.post("/teacher/editor/..%2Fsprings", "text", "", "keep", "1").is(404)
}
