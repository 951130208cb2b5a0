package exam

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/templates/spec"
)

// entry is what stands for one box of a student. From the weakest to the strongest, it comes from
// their scanned page, a typed answer, a Decision and an Override. Scanned readings are never copied
// into MarksFile, so each grading sees them as they now stand.
type entry struct {
	raw      string
	scanned  bool      // raw is the scanner's
	unread   bool      // there is no text to mark, though something may be written
	waits    lang.Msg  // why a person must look at it; empty if nobody need
	decision *Decision // nil if none counts
}

func (m *marker) entryOf(s *Student, b Box, typed string, o Override) entry {
	e := entry{raw: typed}
	switch {
	case typed != "":
	case b.Kind() == quantity.HandAnswer: // never a zero for want of ink: a person has to say so
		e.unread, e.waits = true, lang.M("hand.waits_marking")
	case m.scans.Has(s.ID):
		a, found := m.scans.Answer(s.ID, b.Label)
		switch {
		case !found:
			e.unread, e.waits = true, lang.M("hand.waits_page")
		case a.Read == pile.Unread:
			e.unread, e.waits = true, lang.M("hand.waits_reading")
		case a.Review:
			e.raw, e.scanned, e.waits = a.Read, true, lang.M("hand.waits_check", a.Read)
		default:
			e.raw, e.scanned = a.Read, true
		}
	}
	if d := m.decisions.Of(s.ID, b.Label); d != nil && (typed == "" || typed == d.Typed) {
		e = entry{decision: d}
		if d.Answer != nil {
			e.raw = *d.Answer
		}
	}
	if o.Answer != nil {
		e = entry{raw: *o.Answer}
	}
	return e
}

// text returns what marking is to read. A box that was found right stands as its key, so that errors
// are carried as if it had been typed.
func (e entry) text(b Box) string {
	switch {
	case e.decision != nil && e.decision.Right != nil && !slices.Contains(e.decision.Right, false):
		return marking.Key(b.Box)
	case table.Damaged(e.raw) != "":
		return ""
	}
	return e.raw
}

// mark returns the entry's mark before any adjustment, given the result of its text.
func (e entry) mark(b Box, ofText marking.Result, rules marking.Rules) sheet.BoxMark {
	box, d := sheet.BoxMark{Raw: e.raw, Result: ofText, Max: b.Worth}, e.decision
	switch damage := table.Damaged(e.raw); {
	case e.unread:
		box.Result = marking.Result{Verdict: marking.Unmarked, Feedback: lang.M("hand.unmarked")}
	case d != nil && d.Right != nil:
		box.Result, box.Judged = marking.Judged(b.Box, d.Right, rules), true
	case d != nil && d.Share != nil:
		box.Result, box.Judged, box.Steps = marking.Awarded(*d.Share), true, d.Steps
	case damage != "":
		box.Result = marking.Result{Verdict: marking.Unreadable, Remark: damage.Reason(), Feedback: damage.Reason()}
	case b.Kind() == quantity.HandAnswer:
		box.Result = typedPoints(e.raw, b.Worth)
	}
	if d != nil {
		box.Comment = d.Comment
	}
	box.Points = box.Result.Score * b.Worth
	return box
}

// typedPoints reads what is typed for a hand-marked box: its points, on the scale of the sheet.
func typedPoints(text string, worth float64) marking.Result {
	const slack = 0.0051 // the sheet shows hundredths
	points, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	switch {
	case err != nil || !(points >= 0 && points <= worth+slack):
		reason := lang.M("hand.not_points", text, hundredths(worth))
		return marking.Result{Verdict: marking.Unmarked, Remark: reason, Feedback: reason}
	case points >= worth-slack:
		return marking.Awarded(1)
	}
	return marking.Awarded(points / worth)
}

// creditWorking gives a question the points of its working, where those are more than its boxes have
// earned. The difference is shared among the boxes by what each has lost. It reports false if the working
// was not marked and could add nothing.
func (m *marker) creditWorking(s *Student, label string, boxes []sheet.BoxMark) (w sheet.WorkMark, counts bool) {
	open := func(b sheet.BoxMark) bool { return !b.Voided && !b.Overridden }
	var earned, lost float64
	for _, b := range boxes {
		earned, w.Max = earned+b.Points, w.Max+b.Max
		if open(b) {
			lost += b.Max - b.Points
		}
	}
	d := m.decisions.Of(s.ID, label)
	if d == nil || d.Share == nil {
		room, scanned := m.scans.Answer(s.ID, label)
		written := room.Inked || !scanned && m.exam.Spec.HandIn == spec.OnPaper
		// Points that the teacher has set on a box are their word on the working too.
		w.Pending = written && !slices.ContainsFunc(boxes, func(b sheet.BoxMark) bool { return b.Overridden })
		return w, tidy(lost) > 0
	}
	w.Marked, w.Steps, w.Comment, w.Points = true, d.Steps, d.Comment, *d.Share*w.Max
	if gain := min(w.Points-earned, lost); tidy(gain) > 0 {
		for i, b := range boxes {
			if open(b) {
				boxes[i].Working = gain * (b.Max - b.Points) / lost
				boxes[i].Points += boxes[i].Working
			}
		}
	}
	return w, true
}

// findHandBoxes returns the labels of the hand-marked boxes, each with the blueprints in which it is one.
func (e *Exam) findHandBoxes() map[string][]int {
	found, seen := map[string][]int{}, map[[2]int]bool{}
	for _, s := range e.Students {
		for i, d := range e.lock.drawnFor(s) {
			if seen[[2]int{i, d.Blueprint}] {
				continue
			}
			seen[[2]int{i, d.Blueprint}] = true
			if !strings.Contains(e.lock.Blueprints[d.Blueprint], "mark") { // it has no such key, and need not be solved
				continue
			}
			v, err := e.lock.restore(&e.restorer, d)
			if err != nil {
				continue // marking names the fault
			}
			for _, b := range v.Exercise.Boxes {
				if b.Kind() == quantity.HandAnswer {
					label := sheet.Exercise{Exercise: v.Exercise, Number: i + 1}.Label(b)
					found[label] = append(found[label], d.Blueprint)
				}
			}
		}
	}
	return found
}

// byHand reports whether a student's box is hand-marked.
func (e *Exam) byHand(s *Student, label string) bool {
	blueprints := e.handBoxes()[label]
	return blueprints != nil && slices.Contains(blueprints, e.lock.drawnFor(s)[exerciseOf(label)].Blueprint)
}
