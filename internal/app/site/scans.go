package site

import (
	"bytes"
	"errors"
	"image/jpeg"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/lang"
)

// paperRoutes adds the teacher's pages on paper copies.
func paperRoutes(open func(pattern string, h handler)) {
	const at = " /teacher/exams/{exam}"
	open("POST"+at+"/scans", (*visit).uploadScans)
	open("GET"+at+"/picture", teaching((*visit).picture))
	for pattern, h := range map[string]examHandler{
		"GET /scans": (*visit).scansPage, "POST /scans/place": (*visit).placePage,
		"GET /review": (*visit).passesPage, "GET /review/next": (*visit).nextPass,
		"GET /review/pass": (*visit).passPage, "GET /review/copy": (*visit).copyPage,
		"POST /review": (*visit).decide, "POST /review/readings": (*visit).confirmReadings,
	} {
		open(strings.Replace(pattern, " ", at, 1), teaching(managing(h)))
	}
}

// copies is what an exam's folder holds of the paper copies. It must not be changed.
type copies struct {
	scans     *pile.Pile
	decisions exam.Decisions
	revision  string // of the scans
}

// scansCache spares each page and each picture the reading of the whole pile.
type scansCache struct {
	mu       sync.Mutex
	scans    *pile.Pile
	revision string
}

func (h *hosted) scans() (scans *pile.Pile, revision string, err error) {
	c := &h.scansCache
	c.mu.Lock()
	defer c.mu.Unlock()
	layout := revisionOf(filepath.Join(h.Dir, exam.LayoutFile))
	if now := digest(pile.Revision(h.Dir), layout.size, layout.modified); now != c.revision {
		scans, err := pile.Open(h.Dir)
		if err != nil {
			return nil, "", err
		}
		c.scans, c.revision = scans, now
	}
	return c.scans, c.revision, nil
}

func (h *hosted) copies() (c copies, err error) {
	c.scans, c.revision, err = h.scans()
	if err == nil {
		c.decisions, err = h.Decisions()
	}
	return c, err
}

// has reports whether a student's copy has been scanned, or marked from the paper.
func (c copies) has(student string) bool {
	return c.scans.Has(student) || len(c.decisions[student]) > 0
}

// onPaper fills in the row of a student who has no typed answer, and reports whether they have a copy.
func (c *class) onPaper(r *row) bool {
	switch {
	case c.copies.scans.Has(r.ID):
		r.Status = "scanned"
		for _, a := range c.copies.scans.AnswersOf(r.ID) {
			if a.Inked && slices.Contains(c.Exam.Boxes, a.Box) {
				r.Answered++
			}
		}
	case c.copies.has(r.ID):
		r.Status, r.Answered = "keyed", len(c.copies.decisions[r.ID])
	case r.Unclaimed():
		r.Status = "spare"
	default:
		r.Status = "none"
	}
	return c.copies.has(r.ID)
}

type scansView struct {
	*class
	Job              scanJob
	Pages, Complete  int
	Incomplete       []incomplete
	Unscanned        []*exam.Student
	Problems, Others []pile.Page
	Student          *exam.Student // whose pages alone are shown, as Problems
}

// incomplete is a copy of which only some pages have been found.
type incomplete struct {
	Student *exam.Student
	Missing lang.List
}

// Placed counts the pages of the last upload that found their place.
func (job scanJob) Placed() (count int) {
	for _, p := range job.Pages {
		if p.Status == pile.Placed {
			count++
		}
	}
	return count
}

// scansPage accounts for every page that was scanned, and for every one that was printed.
func (v *visit) scansPage(c *class) error {
	if !c.Exam.Spec.HandIn.Scanned() {
		return errNotFound
	}
	view, scans := scansView{class: c, Job: v.scanJobs.of(c.Exam.id)}, c.copies.scans
	v.here = c.Exam.Path() + "/scans"
	if view.Job.Running {
		v.w.Header().Set("Refresh", "1")
		return v.render("scans", lang.M("scans.title"), view)
	}
	if view.Job.Err != nil {
		v.notify("bad", lang.M("exam.text", view.Job.Err))
	}
	if v.r.URL.Query().Has("student") {
		view.Student = c.Exam.Find(v.r.URL.Query().Get("student"))
	}
	for _, p := range scans.Pages() {
		if p.Status == pile.Placed {
			view.Pages++
		}
		switch {
		case view.Student != nil:
			if p.Student == view.Student.ID {
				view.Problems = append(view.Problems, p)
			}
		case p.Status == pile.Blank || p.Status == pile.Dismissed:
			view.Others = append(view.Others, p)
		case p.Status != pile.Placed:
			view.Problems = append(view.Problems, p)
		}
	}
	slices.SortStableFunc(view.Problems, func(a, b pile.Page) int { return a.Page - b.Page }) // those with no place come first
	missing := map[string]lang.List{}
	for _, slot := range scans.Missing() {
		missing[slot.Student] = append(missing[slot.Student], slot.Page)
	}
	for _, s := range c.Exam.Students {
		switch {
		case missing[s.ID] == nil:
			view.Complete++
		case scans.Has(s.ID):
			view.Incomplete = append(view.Incomplete, incomplete{s, missing[s.ID]})
		case !s.Unclaimed():
			view.Unscanned = append(view.Unscanned, s)
		}
	}
	return v.render("scans", lang.M("scans.title"), view)
}

// placePage gives a page to a student, or puts it aside.
func (v *visit) placePage(c *class) error {
	place := func() error {
		if v.r.PostForm.Has("dismiss") {
			return pile.Dismiss(v.r.Context(), c.Exam.Dir, v.field("id"))
		}
		i, err := c.student(v.field("student"))
		if err != nil {
			return err
		}
		page, _ := strconv.Atoi(v.field("page")) // what is not a number is refused as 0 is
		return scan.Place(v.r.Context(), c.Exam.Exam, v.field("id"), c.Rows[i].ID, page)
	}
	if err := place(); err != nil {
		v.object(err)
		return v.scansPage(c)
	}
	return v.done(c.Exam.Path() + "/scans")
}

// picture sends a scanned page by its id, or else one box of a student's copy. Only the teacher has
// these addresses: a student's own pages reach them inside their marked copy.
func (v *visit) picture() error {
	h := v.course.library.recent().exam(v.r.PathValue("exam"))
	if h == nil {
		return errNotFound
	}
	scans, _, err := h.scans()
	if err != nil {
		return err
	}
	if id := v.field("id"); id != "" {
		picture, err := scans.PictureOf(id)
		if err != nil {
			return errNotFound
		}
		return v.write("image/jpeg", picture)
	}
	crop, err := scans.Crop(v.field("student"), v.field("box"))
	if err != nil {
		return errNotFound
	}
	var picture bytes.Buffer
	if err := jpeg.Encode(&picture, crop, &jpeg.Options{Quality: 80}); err != nil {
		return err
	}
	return v.write("image/jpeg", picture.Bytes())
}

// paperFiles lists what a backup must hold of an exam's paper copies.
func (h *hosted) paperFiles() ([]string, error) {
	paths := []string{filepath.Join(h.Dir, exam.LayoutFile), filepath.Join(h.Dir, exam.ReviewFile)}
	entries, err := os.ReadDir(filepath.Join(h.Dir, exam.ScansDir))
	for _, entry := range entries {
		if entry.Type().IsRegular() && !strings.HasPrefix(entry.Name(), ".") {
			paths = append(paths, filepath.Join(h.Dir, exam.ScansDir, entry.Name()))
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	return paths, err
}
