package site

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/quantity"
)

func TestPaperInABrowser(t *testing.T) {
	ctx := chromium(t)
	t.Run("from upload to release", func(t *testing.T) { (&browser{paperSite(t, paperExam), ctx}).markOnPaper() })
	t.Run("keystrokes", func(t *testing.T) {
		ready, _ := banks.Get("exams/finite-elements")
		(&browser{paperSite(t, "hand_in = \"paper\"\n"+strings.Replace(string(ready.Source), "hand_in =", "# ", 1)), ctx}).countKeystrokes()
	})
}

// upload sends pictures through the page of scans, and waits until they are read.
func (b *browser) upload(pictures ...[]byte) {
	var paths []string
	for i, picture := range pictures {
		paths = append(paths, filepath.Join(b.t.TempDir(), fmt.Sprintf("simulated-%d.jpg", i+1)))
		check(b.t, os.WriteFile(paths[i], picture, 0o644))
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS(`[name="scans"]`), paths))
	b.click("#upload button")
	b.until(`document.querySelector("#reading, #to-review")`)
	for b.scanJobs.of(b.exam.ID()).Running {
		time.Sleep(50 * time.Millisecond)
	}
	b.until(`document.querySelector("#to-review")`)
}

// hit presses the keys of some texts. Each goes as one event, as from a keyboard, so that a page can cancel it.
func (b *browser) hit(texts ...string) {
	for _, r := range strings.Join(texts, "") {
		down := *kb.Encode(r)[0]
		down.Text = string(r)
		must(chromedp.Call(b.ctx, input.DispatchKeyEvent, down))
	}
}

// shown waits until the review wants a key, and returns the student and the box of its card. The box is
// "glance" on the grid of wrong numbers, and "" when the passes are over.
func (b *browser) shown(previous string) (student, box string) {
	b.t.Helper()
	const state = `(e => e?.matches(".task:not(.done)") ? e.student.value + "|" + e.box.value :
		e?.id == "confirm" ? "|glance" : document.querySelector("#left") ? "|" : "")(document.activeElement.closest(".task, #confirm"))`
	b.until(fmt.Sprintf(`!["", %q].includes(%s)`, previous, state))
	student, box, _ = strings.Cut(must(b.eval(state)), "|")
	return student, box
}

// review goes through the cards as a teacher who presses the keys that a function gives for each.
func (b *browser) review(keysFor func(student, box string) []string) {
	b.t.Helper()
	for previous := "|"; ; {
		student, box := b.shown(previous)
		if box == "" {
			return
		}
		b.hit(keysFor(student, box)...)
		previous = student + "|" + box
	}
}

// retype returns the keys that settle a doubtful number, given what the student wrote.
func (b *browser) retype(written string) []string {
	if sameNumber(must(b.eval(`document.activeElement.closest(".task").answer.value`)), written) {
		return []string{kb.Enter}
	}
	return []string{written, kb.Enter}
}

func sameNumber(a, b string) bool {
	x, err := strconv.ParseFloat(a, 64)
	return err == nil && x == must(strconv.ParseFloat(b, 64))
}

func (b *browser) markOnPaper() {
	written := map[string]map[string]string{"001": b.written("001"), "002": b.written("002")}
	written["001"]["1.3a"] = "-1-" // no number, so it is certain to be looked at
	written["002"]["1.3b"] = "77"
	second := b.simulate("002", written["002"])
	pictures := append(b.simulate("001", written["001"]), second[1], second[0], second[0])
	written["001"] = b.written("001")

	b.open(b.TeacherPath())
	b.click(".exams a")
	b.sees("#count-in", "0 / 4")
	b.click(`.tabs [href$="/scans"]`)
	b.sees("#complete", "0 / 4")
	b.upload(pictures...)
	b.sees("#complete", "2 / 4")
	b.sees("#problems", "repeated")
	b.look("scans")
	b.click(`#problems [name="dismiss"]`)
	b.sees("main", "Every page has found its place")
	b.click("#to-review")
	b.sees("#names", "Hide")
	b.click("#names")
	b.sees("#names", "Show")
	b.look("passes")
	b.focus("#start")
	b.hit(kb.Enter)
	seen := map[string]bool{}
	b.review(func(student, box string) []string {
		if page := must(b.eval("document.body.innerText")); strings.Contains(page, "Sample Student") {
			b.t.Errorf("a name shows on %s", box)
		}
		if !seen[box] && box != "1.3b" {
			b.until(`[...document.querySelectorAll(".task:not([hidden]) img, .glance img")].every(i => i.naturalWidth)`)
			b.look("pass-" + box)
		}
		again := seen[box]
		seen[box] = true
		switch {
		case box == "glance":
			return []string{kb.Enter}
		case box == "1.1a" && again:
			return []string{"r", "1", kb.Enter}
		case box == "1.1a":
			return []string{"1", "c", "Show the senses.", kb.Enter, kb.Enter}
		case box == "1.2a" && student == "001":
			return []string{"j"}
		case box == "1.2a":
			return []string{"4", "j"} // three entries of four
		case box == "1.3 work" && student == "002":
			return []string{"t", "1.75", kb.Enter}
		}
		return b.retype(written[student][box])
	})
	b.sees("#left", "Nothing is left")
	if !seen["1.3a"] || !seen["1.3 work"] {
		b.t.Errorf("only %v were shown", seen)
	}

	// A third copy is marked from the paper, in French. A key that is not saved comes back.
	b.open(b.examPath() + "/key?student=003&lang=fr")
	b.click("#one-key")
	b.shown("")
	b.look("copy-fr")
	b.offline.Store(true)
	b.hit("f")
	b.sees("#fault", "pas été enregistré")
	b.offline.Store(false)
	b.review(func(student, box string) []string {
		if student != "003" { // it has gone on to the next copy
			b.open(b.examPath() + "/review?lang=en")
			return nil
		}
		return map[string][]string{"1.1a": {"f"}, "1.2a": {"t", "k [3 -2; -2 2]", kb.Enter}, "1.3a": {"j"}, "1.3b": {"j"}}[box]
	})

	b.click(".tabs a")
	b.sees("#count-in", "3 / 4")
	b.click("#release")
	b.sees("#confirm", "Release")
	b.click("#confirm")
	b.sees("h1", "released")
	for id, mark := range map[string]string{"001": "5.5 / 6", "002": "4.75 / 6", "003": "4 / 6"} {
		b.open(b.paperPath(id))
		b.sees("#mark", mark)
		if id != "003" {
			b.sees(".marked", "Show the senses.")
		}
	}
	if *screenshots != "" {
		check(b.t, os.CopyFS(filepath.Join(*screenshots, "marked"), os.DirFS(filepath.Join(b.exam.Dir, exam.MarkedDir))))
	}
}

// countKeystrokes marks three simulated copies of which about a third is wrong: every third number, and
// two entries of every third matrix. The keys that serve the whole class are counted in full for each copy.
func (b *browser) countKeystrokes() {
	const most = 30
	written, wrong := map[string]map[string]string{}, map[string]bool{}
	var pictures [][]byte
	for n, s := range b.exam.Students[:3] {
		written[s.ID] = map[string]string{}
		for i, box := range must(b.exam.Paper(s)).Boxes {
			wrong[s.ID+box.Label], written[s.ID][box.Label] = (i+n)%3 == 0, "12"
			if box.Kind() == quantity.NumberAnswer {
				value := box.Values.Value(box.Quantity) / box.Unit.Size()
				if wrong[s.ID+box.Label] {
					value *= 1.7
				}
				written[s.ID][box.Label] = strings.Replace(strconv.FormatFloat(value, 'g', 4, 64), "e-0", "e-", 1)
			}
		}
		pictures = append(pictures, b.simulate(s.ID, written[s.ID])...)
	}
	b.open(b.TeacherPath())
	b.open(b.examPath() + "/scans?lang=en")
	b.upload(pictures...)
	b.click("#to-review")
	b.until(`document.activeElement.id == "start"`)
	b.hit(kb.Enter)
	count := map[string]int{"": 1}
	b.review(func(student, box string) (keys []string) {
		switch {
		case box == "glance":
			b.look("glance")
			keys = []string{kb.Enter}
		case written[student][box] != "12":
			keys = b.retype(written[student][box])
		case wrong[student+box]:
			keys = []string{"1", "2", kb.Enter}
		default:
			keys = []string{"j"}
		}
		count[student] += len(strings.Join(keys, ""))
		return keys
	})
	b.sees("#left", "Nothing is left")
	for _, marks := range must(b.exam.Mark(b.t.Context(), exam.Input{}, "")).Students[:3] {
		id := marks.Student.ID
		b.t.Logf("copy %s: %d keystrokes", id, count[id]+count[""])
		if count[id]+count[""] > most || marks.Provisional() {
			b.t.Errorf("copy %s took %d keystrokes, and has %d boxes pending", id, count[id]+count[""], marks.Pending())
		}
		for _, m := range marks.Answers {
			if (m.Verdict == marking.Correct) == wrong[id+m.Box] {
				b.t.Errorf("%s of %s is %s: it was written %s and read %s", m.Box, id, m.Verdict, written[id][m.Box], m.Raw)
			}
		}
	}
}
