package site

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/gusset/gusset/internal/app/exam"
)

var screenshots = flag.String("screenshots", "", "save the pages that the browser sees in this `folder`")

// browser drives Chromium on a site.
type browser struct {
	*site
	ctx context.Context
}

// chromium starts the browser, or skips the test if there is none.
func chromium(t *testing.T, more ...chromedp.ExecAllocatorOption) context.Context {
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("accept-lang", "en"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, stop := chromedp.NewExecAllocator(context.Background(), append(options, more...)...)
	t.Cleanup(stop)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	check(t, chromedp.Do(ctx))
	return ctx
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, stop := context.WithTimeout(b.ctx, time.Minute)
	defer stop()
	check(b.t, chromedp.Do(ctx, steps...))
}

func (b *browser) eval(expression string) (string, error) {
	ctx, stop := context.WithTimeout(b.ctx, time.Minute)
	defer stop()
	return chromedp.Run(ctx, chromedp.Evaluate[string]("String("+expression+")"))
}

// until waits for an expression to be true of a loaded page, across navigations.
func (b *browser) until(expression string) {
	b.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(40 * time.Millisecond) {
		if value, _ := b.eval(`document.readyState == "complete" && !!(` + expression + ")"); value == "true" {
			return
		}
	}
	text, _ := b.eval(`document.body.innerText.replace(/\s+/g, " ")`)
	b.t.Fatalf("never true: %s\n%.1500s", expression, text)
}

// sees waits for an element to hold a text.
func (b *browser) sees(selector, text string) {
	b.t.Helper()
	b.until(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

func (b *browser) open(path string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.url + path))
}

func (b *browser) click(selector string) {
	b.t.Helper()
	must(b.eval(fmt.Sprintf(`document.querySelector(%q).scrollIntoView({block: "center"})`, selector)))
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// press types on whatever has the focus. Enter goes as one event, as from a keyboard, so that a page
// can cancel it; chromedp would send its character regardless.
func (b *browser) press(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		if key != kb.Enter {
			b.do(chromedp.KeyEvent(key))
			continue
		}
		down := *kb.Encode('\r')[0]
		down.Text = kb.Enter
		must(chromedp.Call(b.ctx, input.DispatchKeyEvent, down))
	}
}

func (b *browser) focus(selector string) {
	b.t.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)))
}

// look checks that the page fits a phone and a desktop, and saves its pictures if that is asked.
func (b *browser) look(name string) {
	b.t.Helper()
	for _, width := range []int64{375, 1280} {
		b.do(chromedp.EmulateViewport(width, 800))
		if spill := must(b.eval("document.documentElement.scrollWidth - document.documentElement.clientWidth")); spill != "0" {
			b.t.Errorf("%s is %s pixels too wide at %d", name, spill, width)
		}
		if faults := b.inaccessible(); faults != "" {
			b.t.Errorf("%s at %d pixels, by axe-core:\n%s", name, width, faults)
		}
		if *screenshots != "" {
			must(b.eval(`scrollTo(0, 0), document.querySelectorAll("img").forEach(i => i.loading = "eager")`))
			b.until("[...document.images].every(i => i.complete)")
			check(b.t, os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%d.png", name, width)), must(chromedp.Run(b.ctx, chromedp.FullScreenshot(100))), 0o644))
		}
	}
	const unlabelled = `[...document.querySelectorAll("input:not([type=hidden]), textarea, select")].filter(f => !f.labels.length).map(f => f.name)`
	if fields := must(b.eval(unlabelled)); fields != "" {
		b.t.Errorf("%s has fields with no label: %s", name, fields)
	}
}

// axe is the source of axe-core, which "npm ci" installs.
var axe = sync.OnceValues(func() ([]byte, error) { return os.ReadFile("../../../node_modules/axe-core/axe.min.js") })

// inaccessible returns the serious and critical faults of accessibility on the page, one a line.
func (b *browser) inaccessible() string {
	b.t.Helper()
	source, err := axe()
	if err != nil && os.Getenv("CI") != "" {
		b.t.Fatal(err)
	} else if err != nil {
		b.t.Log(`axe-core is not run, since it is not installed: run "npm ci"`)
		return ""
	}
	if must(b.eval("typeof axe")) == "undefined" {
		must(b.eval("(() => {" + string(source) + "})()"))
	}
	must(b.eval(`(window.faults = undefined, document.fonts.ready.then(() => new Promise(requestAnimationFrame)).then(() => new Promise(requestAnimationFrame))
		.then(() => axe.run({resultTypes: ["violations"], preload: false})).then(r => window.faults = r.violations
		.filter(v => ["serious", "critical"].includes(v.impact))
		.map(v => v.id + ": " + v.nodes.slice(0, 3).map(n => n.target + " " + (n.any[0]?.message ?? "")).join(" | ")).join("\n")))`))
	b.until("window.faults !== undefined")
	return must(b.eval("window.faults"))
}

func box(label string) string { return fmt.Sprintf(`[id="a.%s"]`, label) }

func TestInABrowser(t *testing.T) {
	ctx := chromium(t)
	t.Run("practising", func(t *testing.T) { (&browser{newSite(t, Options{}), ctx}).practise() })
	t.Run("picking", func(t *testing.T) { (&browser{newSite(t, Options{}), ctx}).pick() })
	t.Run("handing in", func(t *testing.T) { (&browser{examSite(t), ctx}).handIn() })
	t.Run("on a phone", func(t *testing.T) { (&browser{newSite(t, Options{}), ctx}).onAPhone() })
	t.Run("keying a matrix", func(t *testing.T) { (&browser{examSite(t), ctx}).keyMatrix() })
	t.Run("teaching", func(t *testing.T) { (&browser{examSite(t), ctx}).teach() })
}

// pick answers by the buttons: a choice keeps the last one pressed, and a set all of them.
func (b *browser) pick() {
	holds := func(label, text string) {
		b.until(fmt.Sprintf("document.querySelector(%q).value == %q", box(label), text))
	}
	b.open("/p/statics/stability/abc")
	b.until(`document.querySelector("#q2 .picks:not([hidden])")`)
	b.click(`#q1 [value="mechanism"]`)
	b.click(`#q1 [value="redundant"]`)
	holds("1", "redundant")
	for _, name := range []string{"vA", "uB", "uA", "uB"} {
		b.click(fmt.Sprintf(`#q2 [value=%q]`, name))
	}
	holds("2", "uA, vA")
	b.look("picks")
	b.click("#q2 [data-enter]")
	b.until(`document.querySelector('#q2 .judged.partial [value="uA"][aria-pressed="true"]')`)
}

func (b *browser) practise() {
	b.open("/")
	b.look("home")
	b.click(`.family[href$="truss/two-bar"]`)
	b.sees("h1", "Two-bar truss")
	first := must(b.eval("location.pathname"))
	b.focus(box("1"))
	b.press("EA/L [1 0", kb.Enter, "0 1]")
	b.until(`document.getElementById("r.1").querySelectorAll("mtr").length == 2`)
	b.focus(box("2a"))
	b.press("12 kN", kb.Enter, "3/", kb.Enter) // to the next box, then Check
	b.sees("#q2 .judged.wrong", "dimension")
	b.sees("#q2 .judged.unreadable .verdict", "Unreadable")
	b.click(`#q1 [name="hint"]`)
	b.sees("#hint-1-0", "Hint 1 of")
	b.click(`#q1 [name="hint"]`)
	b.sees("#hint-1-1", "Hint 2 of")
	b.look("drill")
	b.click(`[name="correction"]`)
	b.until(`document.querySelector("#correction math")`)
	b.click(".language")
	b.sees("#correction", "Corrigé")
	b.look("correction-fr")
	b.click("#another")
	b.until(fmt.Sprintf(`location.pathname != %q && !document.querySelector(".judged")`, first))
	b.open("/")
	b.sees(".suggestion", "Réessayez")
	b.look("home-fr")
	b.open("/?lang=en")
}

func (b *browser) handIn() {
	right := b.right("002")
	b.open("/h")
	b.look("code")
	b.focus("#code")
	b.press(strings.ToLower(b.exam.Find("002").Code), kb.Enter)
	b.sees("#clock", "1:2") // with 30 minutes of extra time
	b.focus(box("1.2a"))
	b.press(right["1.2a"], kb.Enter, right["1.2b"])
	b.sees("#status", "All saved")
	b.sees(`[id="r.1.2b"]`, right["1.2b"])

	b.offline.Store(true)
	b.press(kb.Enter, "-P")
	b.sees("#status", "No connection")
	b.look("paper")
	b.offline.Store(false)
	b.sees("#status", "All saved")

	// What is typed with no connection survives the closing of its tab.
	first := b.ctx
	var closeTab context.CancelFunc
	b.ctx, closeTab = chromedp.NewContext(first)
	check(b.t, chromedp.Do(b.ctx))
	b.open(b.paperPath("002"))
	b.offline.Store(true)
	b.focus(box("1.1a"))
	b.press(right["1.1a"])
	b.sees("#status", "No connection")
	closeTab()
	b.ctx = first
	if b.held("002")["1.1a"] != "" {
		b.t.Fatal("the connection was not cut")
	}
	b.offline.Store(false)
	b.do(chromedp.Reload())
	b.sees("#status", "All saved")
	if got := must(b.eval(fmt.Sprintf("document.querySelector(%q).value", box("1.2b")))); got != right["1.2b"] {
		b.t.Errorf("after a reload the box holds %q", got)
	}

	// What another device saves appears when the window is next looked at.
	for _, text := range []string{"from elsewhere", ""} {
		b.visitor().fill(b.paperPath("002"), b.paperPath("002"), map[string]string{"2.2a": text})
		b.until(fmt.Sprintf(`(dispatchEvent(new Event("focus")), document.querySelector(%q).value == %q)`, box("2.2a"), text))
	}

	b.click(`[name="review"]`)
	b.sees(".notice", "filled in: 4 of")
	b.look("review")
	b.click("#hand-in")
	b.sees("#receipt", "-")
	b.look("receipt")
	if !maps.Equal(b.held("002"), right) {
		b.t.Errorf("held %v, want %v", b.held("002"), right)
	}

	// The closing time passes while another student types.
	b.open(b.paperPath("001"))
	b.focus(box("1.2a"))
	b.press("12")
	b.sees("#status", "All saved")
	b.offline.Store(true)
	b.press("3")
	b.setClock(2 * time.Hour)
	b.offline.Store(false)
	b.sees("#status", "reached your teacher late")
	b.until(`document.getElementById("clock").textContent == ""`)
	b.click(`[name="review"]`)
	b.until(`document.querySelector(".answers-table code")?.textContent == "12"`)
	b.open(b.TeacherPath())
	b.open(b.examPath() + "/student?student=001")
	b.look("late")
	b.click(`#late [value="accept"]`)
	b.sees(`[id="box-1.2a"] .written`, "123")

	b.open(b.paperPath("002"))
	b.teacher().post(b.examPath()+"/state", "do", "release").is(200)
	b.do(chromedp.Reload())
	b.sees("#mark", "10 / 20")
	b.look("results")
}

func (b *browser) teach() {
	b.visitor().handIn("001", b.right("001"))
	b.open(b.TeacherPath())
	b.look("dashboard")
	b.click(".exams a")
	b.sees("#count-in", "1 / 4")
	b.click(`.tabs [href$="/key"]`)

	// Two paper copies, with the keyboard alone and out of the list's order.
	b.sees("#keying", "002")
	b.until(`document.activeElement.name == "a.1.1a"`)
	right := b.right("002")
	b.press(right["1.1a"], kb.Enter, right["1.2a"], kb.Enter, right["1.2b"], kb.Enter, "minus ??")
	b.sees(`[id="r.1.3a"]`, "Cannot be read")
	b.do(chromedp.Reload()) // a half-typed copy survives
	b.sees(".restored:not([hidden])", "put back")
	b.look("key")
	b.press(kb.Escape, "a/b&c 4", kb.Enter)
	b.sees("#keying", "Sample Student D")
	b.press(kb.Enter, kb.Enter, kb.Enter, "-P", kb.Escape, kb.Backspace, kb.Enter)
	b.sees("#count-in", "3 / 4")
	b.look("class")

	b.click(`.tabs [href$="/marks"]`)
	b.sees("#to-review", "1")
	b.look("marks")
	b.focus(`#review [name="answer"]`)
	b.press("-P", kb.Enter)
	b.sees("#to-review", "0")
	b.click(`.list [href$="=002"]`)
	b.sees("#mark", "10 / 20")
	b.click(`[id="box-1.1a"] summary`)
	b.focus(`[id="box-1.1a"] [name="points"]`)
	b.press("2,5", kb.Enter)
	b.sees("#mark", "8.5 / 20")
	b.look("student")
	b.click(".tabs a")
	b.sees("#count-in", "3")
	b.click("#close")
	b.sees(".notice", "given nothing yet: 1")
	b.look("confirm")
	b.click("#confirm")
	b.sees("h1", "Closed")
	b.click("#release")
	b.sees("h1", "Release the marks?")
	b.click("#confirm")
	b.sees("h1", "released")
	b.visitor().get(b.paperPath("002")).has("8.5 / 20")

	b.open("/teacher/compose?lang=fr")
	b.focus(`[name="title"]`)
	b.press("Partiel", kb.Enter)
	b.click(`[value="own/springs"]`)
	b.do(chromedp.SetUploadFiles(chromedp.CSS(`[name="roster"]`), []string{b.put("class.csv", "id,name\n1,Exemple A\n2,Exemple B\n")}))
	b.look("compose-fr")
	b.click("#issue")
	b.sees("#print", "Imprimer")
	b.look("files-fr")
	if e := must(exam.Open(filepath.Join(b.options.Dir, "exam-partiel"))); len(e.Students) != 2 {
		b.t.Errorf("the composed exam has %d students", len(e.Students))
	}
	b.open(b.examPath())
	b.look("class-fr")
}

func (b *browser) onAPhone() {
	b.do(chromedp.EmulateViewport(375, 700))
	b.open("/new/truss/two-bar?lang=en")
	b.until(`document.querySelector(".matrix")`)
	key := func(name string) {
		place := must(b.eval(fmt.Sprintf(`[...document.querySelectorAll(".keybar button")].findIndex(k => k.textContent == %q) + 1`, name)))
		if place == "0" {
			b.t.Fatalf("the bar has no key %s", name)
		}
		b.click(".keybar button:nth-child(" + place + ")")
	}
	b.click(".matrix input")
	key("E")
	key("A")
	key("/")
	key("L")
	b.press(kb.Enter, "1,5", kb.Enter)
	key("−")
	key("√")
	b.press("2")
	key(")")
	b.press(kb.Enter, kb.Enter, "1 + 2")
	const entries = `[...document.querySelectorAll('[id="r.1"] mtd')].map(d => d.textContent.replace(/\s/g, "")).join(" ")`
	b.until(entries + ` == "1.5 −2 0 1+2"`) // the root is drawn, not written
	b.do(chromedp.Reload())                 // answers that were not checked survive
	b.until(entries + ` == "1.5 −2 0 1+2" && document.querySelector(".entries input").value == "1,5"`)
	b.click(".entries input")
	b.shoot("phone-grid")
	key("Figure")
	b.until(`document.querySelector("dialog[open] svg") && document.querySelector("dialog[open] table")`)
	b.shoot("phone-figure")
	b.click("dialog button")
	b.look("phone")
}

// shoot saves what is on the screen, if pictures are asked for.
func (b *browser) shoot(name string) {
	if *screenshots != "" {
		check(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot())), 0o644))
	}
}

func (b *browser) keyMatrix() {
	b.open(b.TeacherPath())
	b.open(b.examPath() + "/key")
	b.focus(box("2.1a"))
	b.press("EA/L [1 0", kb.Enter, "0 1]", kb.Enter)
	b.until(fmt.Sprintf(`document.activeElement.name == "a.2.2a" && document.querySelector(%q).value == "EA/L [1 0\n0 1]"`, box("2.1a")))
	must(b.eval("localStorage.clear()"))
}
