package site

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
)

// seat is a student at their exam.
type seat struct {
	Exam          *hosted
	Student       *exam.Student
	Phase         phase
	Opens, Closes time.Time // theirs, with any extra time
	ExtraMinutes  int
	zone          *time.Location
	ended         time.Time // see schedule.ended
}

// Link returns the address of one of the student's pages. It names the exam, because exams drawn
// with one seed share their codes.
func (s *seat) Link(page string) string { return "/h/" + s.Student.Code + page + "?exam=" + s.Exam.id }

func (v *visit) seatOf(h *hosted, student *exam.Student) (*seat, error) {
	c, err := v.scheduleOf(h)
	if err != nil {
		return nil, err
	}
	extra := c.extraTime(student.ID)
	s := &seat{Exam: h, Student: student, Phase: c.phase(v.now, extra), Opens: c.Opens, ExtraMinutes: int(extra.Minutes()), zone: c.Zone, ended: c.ended(extra)}
	if !c.Closes.IsZero() {
		s.Closes = c.Closes.Add(extra)
	}
	return s, nil
}

var errUnknownCode = refusal{http.StatusNotFound, lang.M("site.unknown_code")}

// byCode returns the seats that a code opens: one, unless exams share a seed. A browser that has
// opened the code before has a pass, and is not slowed by others' guessing.
func (v *visit) byCode(code string) (seats []*seat, err error) {
	id := v.r.URL.Query().Get("exam")
	courses, err := v.allCourses()
	if err != nil {
		return nil, err
	}
	find := func(read func(*library) *shelf) bool {
		for _, h := range examsOf(courses, read) {
			if student := h.ByCode(code); student != nil && (id == "" || id == h.id) {
				seats = append(seats, &seat{Exam: h, Student: student})
			}
		}
		return seats != nil
	}
	// Saves take the folder as it was a moment ago; pages, and codes that seem wrong, as it is.
	check := func() bool {
		return v.r.Method == http.MethodPost && find((*library).recent) || find((*library).fresh)
	}
	if sameSecret(v.cookie("pass"), v.sign("pass", code)) && check() {
		return seats, nil
	}
	if err := v.trySecret(errUnknownCode, check); err != nil {
		return nil, err
	}
	code = seats[0].Student.Code
	v.setCookie("pass", v.sign("pass", code), "/h/"+code, 0)
	return seats, nil
}

// sitting finds the student whose code an address holds.
func sitting(h func(*visit, *seat) error) handler {
	return func(v *visit) error {
		seats, err := v.byCode(v.r.PathValue("code"))
		if err != nil {
			return err
		}
		if len(seats) > 1 {
			v.status = http.StatusMultipleChoices
			return v.render("choose", lang.M("site.choose_exam"), seats)
		}
		if err := v.readForm(maxForm); err != nil {
			return err
		}
		v.now = v.options.Now() // a form that trickles in is as late as its last byte
		s, err := v.seatOf(seats[0].Exam, seats[0].Student)
		if err != nil {
			return err
		}
		if !v.chosen {
			v.language = s.Exam.Language
		}
		if v.r.Method == http.MethodPost {
			v.here = s.Link("")
		}
		return h(v, s)
	}
}

// enterCode asks for the code of a sheet, and takes the student to their paper.
func (v *visit) enterCode() error {
	code := strings.TrimSpace(v.r.URL.Query().Get("code"))
	v.here = "/h"
	if code != "" {
		if who, err := v.store.StudentByCode(code); err == nil && v.trySecret(nil, func() bool { return true }) == nil {
			return v.redirect("/c/" + who.Code)
		}
		seats, err := v.byCode(code)
		refused, isRefusal := err.(refusal)
		if refused.status == errUnknownCode.status && v.r.URL.Query().Has("homework") {
			refused = errUnknownStudent
		}
		if err == nil {
			return v.redirect("/h/" + url.PathEscape(seats[0].Student.Code))
		} else if !isRefusal {
			return err
		}
		v.status = refused.status
		v.notify("bad", refused.reason)
	}
	if v.r.URL.Query().Has("homework") {
		v.here = "/homework"
		return v.homeworkList()
	}
	return v.render("code", lang.M("site.hand_in"), code)
}

// paperView is any of a student's pages on their exam.
type paperView struct {
	*seat
	Paper     *exam.Paper
	Rules     []page.Block
	Exercises []*exerciseView
	Stamp     int64
	Left      int64 // milliseconds until it closes; 0 if it does not
	Saved     time.Time

	Answered, Boxes int
	Digest          string // of the answers that are shown
	Receipt         *store.Receipt
	Keyed           bool
	Late            int // answers that wait for the teacher's decision

	Marks              *exam.Marks
	Marked, Correction []page.Block
}

func (s *seat) left(now time.Time) int64 {
	if s.Closes.IsZero() {
		return 0
	}
	return max(s.Closes.Sub(now).Milliseconds(), 1)
}

// paperView lays out a student's paper with what the site holds of it.
func (v *visit) paperView(s *seat, held *store.Paper) (*paperView, error) {
	p, err := s.Exam.Paper(s.Student)
	if err != nil {
		return nil, err
	}
	p.Language, p.Instructions = v.language, s.Exam.Spec.Instructions.Rich(v.language)
	view := &paperView{
		seat: s, Paper: p, Stamp: held.NextStamp(v.now), Left: s.left(v.now), Saved: held.Saved.In(s.zone),
		Answered: len(held.Texts()), Boxes: len(p.Boxes), Digest: digest(held.Texts()), Keyed: held.State == store.KeyedIn,
		Late: len(held.Undecided()),
	}
	if n := len(held.Receipts); n > 0 && held.State == store.HandedIn {
		view.Receipt = &held.Receipts[n-1]
		view.Receipt.At = view.Receipt.At.In(s.zone)
	}
	for _, b := range p.Boxes {
		if b.Kind() == quantity.HandAnswer {
			view.Boxes--
		}
	}
	for _, e := range p.Exercises {
		view.Exercises = append(view.Exercises, v.exerciseView(e, held.Answers, s.Exam.Language))
	}
	return view, nil
}

func (v *visit) paperPage(s *seat) error {
	title := lang.M("exam.text", s.Exam.Title())
	if s.Phase == upcoming {
		wait := s.Opens.Sub(v.now)
		if s.Opens.IsZero() { // the teacher may open it at any moment
			wait = 10 * time.Second
		}
		return v.render("waiting", title, paperView{seat: s, Left: wait.Milliseconds() + 1})
	}
	if s.Phase == onPaper {
		return v.render("on-paper", title, s)
	}
	held, err := v.store.Paper(s.Exam.id, s.Student.ID)
	if err != nil {
		return err
	}
	view, err := v.paperView(s, held)
	switch {
	case err != nil:
		return err
	case s.Phase == released:
		return v.resultsPage(view)
	case s.Phase == closed || held.State != store.Draft:
		return v.render("receipt", title, view)
	}
	view.Rules = view.Paper.Rules()
	for i, e := range view.Paper.Exercises {
		view.Exercises[i].Statement = sheet.Statement(e.Model, v.language)
	}
	return v.render("paper", title, view)
}

// markedCopy marks a student as things stand. It returns nil for an absent one.
func (v *visit) markedCopy(h *hosted, s *exam.Student) (*exam.Marks, *page.Document, error) {
	w, err := v.studentWork(h, s)
	if err != nil {
		return nil, nil, err
	}
	if present, err := h.present(s, w); !present {
		return nil, nil, err
	}
	marks, document, err := h.MarkOne(s, w.Answers[s.ID], v.language)
	return &marks, document, err
}

func (v *visit) resultsPage(view *paperView) error {
	marks, document, err := v.markedCopy(view.Exam, view.Student)
	if err != nil {
		return err
	}
	view.Marks = marks
	if marks != nil {
		view.Marked = document.Blocks[1:] // the page has a heading of its own
		for _, e := range view.Paper.Exercises {
			view.Correction = append(append(view.Correction, e.Heading(v.language)), e.Correction(v.language)...)
		}
	}
	return v.render("results", lang.M("exam.text", view.Exam.Title()), view)
}

// NotOpen says when an upcoming exam opens.
func (s *seat) NotOpen() lang.Msg {
	if s.Opens.IsZero() {
		return lang.M("state.not_opened")
	}
	return lang.M("site.not_open", when(s.Opens))
}

// writable returns why a student may not write now, or nil.
func (s *seat) writable() error {
	switch s.Phase {
	case open:
		return nil
	case upcoming:
		return refusal{http.StatusForbidden, s.NotOpen()}
	case onPaper:
		return refusal{http.StatusForbidden, lang.M("paper.not_online")}
	}
	return refusal{http.StatusForbidden, lang.M("site.closed")}
}

var errHandedIn = refusal{http.StatusConflict, lang.M("site.already_handed")}

// save stores the answers of the form, and returns once they are on the disk.
func (v *visit) save(s *seat, merge func(*store.Paper, map[string]store.Answer, time.Time) []string) (sent map[string]store.Answer, held *store.Paper, stale []string, err error) {
	over := s.Phase == closed || s.Phase == released
	if err := s.writable(); err != nil && !over {
		return nil, nil, nil, err
	}
	p, err := s.Exam.Paper(s.Student)
	if err != nil {
		return nil, nil, nil, err
	}
	sent, err = v.stamped(p.Exercises)
	if err != nil {
		return nil, nil, nil, err
	}
	if over {
		return nil, nil, nil, v.keepLate(s, sent)
	}
	change := func(p *store.Paper) error {
		if p.State != store.Draft {
			return errHandedIn
		}
		stale = merge(p, sent, v.now)
		return nil
	}
	if len(sent) > 0 {
		held, err = v.store.ChangePaper(s.Exam.id, s.Student.ID, change)
	} else { // a page that asks for news
		held, err = v.store.Paper(s.Exam.id, s.Student.ID)
		if err == nil {
			err = change(held)
		}
	}
	return sent, held, stale, err
}

func (v *visit) saveForm(s *seat) error {
	sent, _, stale, err := v.save(s, (*store.Paper).Submit)
	switch {
	case err != nil:
		return err
	case stale != nil:
		v.reportStale(stale, sent)
		return v.paperPage(s)
	case v.r.PostForm.Has("review"):
		return v.redirect(s.Link("/review"))
	}
	return v.redirect(s.Link(""))
}

// saveReply acknowledges a save with all that is now held, which another window may have typed.
type saveReply struct {
	Answers map[string]store.Answer `json:"answers"`
	Left    int64                   `json:"left"`
}

func (v *visit) autosave(s *seat) error {
	_, held, _, err := v.save(s, (*store.Paper).Merge)
	if err != nil {
		return err
	}
	return v.json(saveReply{held.Answers, s.left(v.now)})
}

func (v *visit) paperReadings(s *seat) error {
	if err := s.writable(); err != nil {
		return err
	}
	p, err := s.Exam.Paper(s.Student)
	if err != nil {
		return err
	}
	return v.readings(p.Exercises, s.Exam.Language)
}

// reviewPage shows what would be handed in.
func (v *visit) reviewPage(s *seat) error {
	held, err := v.store.Paper(s.Exam.id, s.Student.ID)
	if err != nil {
		return err
	}
	if s.Phase != open || held.State != store.Draft {
		return v.redirect(s.Link(""))
	}
	view, err := v.paperView(s, held)
	if err != nil {
		return err
	}
	return v.render("review", lang.M("site.review"), view)
}

// handIn closes a paper on the answers that the student has reviewed. Doing it twice changes nothing.
func (v *visit) handIn(s *seat) error {
	if err := s.writable(); err != nil {
		return err
	}
	changed := false
	_, err := v.store.ChangePaper(s.Exam.id, s.Student.ID, func(p *store.Paper) error {
		texts := p.Texts()
		changed = digest(texts) != v.field("digest")
		if p.State == store.Draft && !changed {
			number := strings.ToUpper(v.sign("receipt", digest(s.Exam.id, s.Student.ID, v.now.UnixNano(), texts)))
			receipt := store.Receipt{Number: number[:5] + "-" + number[5:10], At: v.now.UTC(), Answers: texts}
			p.State, p.Receipts = store.HandedIn, append(p.Receipts, receipt)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if changed {
		v.status = http.StatusConflict
		v.notify("warn", lang.M("site.changed_meanwhile"))
		return v.reviewPage(s)
	}
	return v.redirect(s.Link(""))
}

// paperPDF sends a student their sheet once the exam has opened, and the rest once marks are out.
func (v *visit) paperPDF(s *seat) error {
	file := v.r.PathValue("file")
	if s.Phase == upcoming || s.Phase == onPaper || s.Phase != released && file != "sheet.pdf" {
		return errNotFound
	}
	if file == "correction.pdf" {
		if marks, _, err := v.markedCopy(s.Exam, s.Student); err != nil {
			return err
		} else if marks == nil {
			return errNotFound // an absent student may yet sit the paper
		}
	}
	return v.sendPaper(s.Exam, s.Student, file)
}

// sendPaper sends one student's sheet.pdf, correction.pdf or marked.pdf.
func (v *visit) sendPaper(h *hosted, s *exam.Student, file string) error {
	p, err := h.Paper(s)
	if err != nil {
		return err
	}
	var document *page.Document
	switch file {
	case "sheet.pdf":
		// Only the file is sure to bear the codes that the scanner expects: see exam.Generate.
		if printed, err := os.ReadFile(filepath.Join(h.Dir, exam.SheetsDir, s.File)); err == nil && h.Spec.HandIn.Scanned() {
			v.name(strings.TrimSuffix(s.File, ".pdf") + "-" + file)
			return v.send("application/pdf", printed)
		}
		document = h.Sheet(s, p)
	case "correction.pdf":
		document = p.Correction()
	case "marked.pdf":
		_, document, err = v.markedCopy(h, s)
		if err != nil {
			return err
		}
	}
	if document == nil {
		return errNotFound
	}
	return v.pdf(strings.TrimSuffix(s.File, ".pdf")+"-"+file, document)
}
