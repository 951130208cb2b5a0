package site

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// gradingCache spares an exam the work that would give the same outcome again.
type gradingCache struct {
	reading  sync.Mutex
	revision revision // of the marks file that graded comes from
	graded   exam.Input

	marking  sync.Mutex
	marked   string // the digest of what results come from
	language lang.Language
	results  *exam.Results
	written  string // the digest of what the folder's files come from
}

// graded returns the answers that were last graded in the exam's folder, which must not be changed.
func (h *hosted) graded() (exam.Input, error) {
	c := &h.cache
	c.reading.Lock()
	defer c.reading.Unlock()
	if now := revisionOf(filepath.Join(h.Dir, exam.MarksFile)); now != c.revision {
		in, _, err := h.PeekGraded()
		if err != nil {
			return in, err
		}
		c.revision, c.graded = now, in
	}
	return c.graded, nil
}

func digest(values ...any) string {
	sum := sha256.New()
	_ = json.NewEncoder(sum).Encode(values) // plain data always encodes
	return hex.EncodeToString(sum.Sum(nil)[:12])
}

// work is all the answers to an exam, wherever they came in.
type work struct {
	exam.Input
	papers map[string]*store.Paper
	own    map[string]string // the digests of the answers that are the site's, by student
}

// gather returns the answers of some students.
func (s *Server) gather(h *hosted, students []*exam.Student, papers map[string]*store.Paper) (*work, error) {
	graded, err := h.graded()
	if err != nil {
		return nil, err
	}
	filed, err := s.store.Filing(h.id)
	if err != nil {
		return nil, err
	}
	return combine(students, papers, graded, filed), nil
}

// combine puts the site's papers and the answers of files together. A paper counts as a whole, and a
// file's answers count for students who have none, unless the site itself filed them.
func combine(students []*exam.Student, papers map[string]*store.Paper, graded exam.Input, filed map[string]string) *work {
	w := &work{exam.Input{Answers: exam.Answers{}, Notes: slices.Clone(graded.Notes)}, papers, map[string]string{}}
	var overruled lang.List
	for _, student := range students {
		id := student.ID
		theirs, fromFile := graded.Answers[id]
		p := papers[id]
		if before := papers[student.Spare]; before != nil && (p == nil || !p.Counts()) { // filled in before it had a name
			p, papers[id] = before, before
		}
		if p == nil {
			p = &store.Paper{}
			papers[id] = p
		} else {
			fromFile = fromFile && digest(theirs) != cmp.Or(filed[id], filed[student.Spare])
		}
		if p.Counts() {
			texts := p.Texts()
			w.Answers[id], w.own[id] = texts, digest(texts)
			if fromFile && !maps.Equal(texts, theirs) {
				overruled = append(overruled, id)
			}
		} else if fromFile {
			w.Answers[id] = theirs
		}
	}
	if overruled != nil {
		w.Notes = append(w.Notes, lang.M("teacher.overruled", overruled))
	}
	return w
}

func (s *Server) classWork(h *hosted) (*work, error) {
	papers, err := s.store.Papers(h.id)
	if err != nil {
		return nil, err
	}
	return s.gather(h, h.Students, papers)
}

func (s *Server) studentWork(h *hosted, student *exam.Student) (*work, error) {
	papers := map[string]*store.Paper{}
	for _, id := range slices.Compact([]string{student.ID, cmp.Or(student.Spare, student.ID)}) {
		p, err := s.store.Paper(h.id, id)
		if err != nil {
			return nil, err
		}
		papers[id] = p
	}
	return s.gather(h, []*exam.Student{student}, papers)
}

// basis stands for all that a class's marks depend on.
func (h *hosted) basis(w *work) string {
	adjustments, _ := h.Adjustments() // marking reports its faults
	copies, _ := h.copies()
	return digest(w.Answers, adjustments, len(w.Notes), copies.revision, copies.decisions)
}

// markClass returns the marks of a class as they now stand, and writes nothing.
func (v *visit) markClass(h *hosted, w *work) (*exam.Results, error) {
	return h.mark(v.r.Context(), w, v.language)
}

// mark is markClass in a language. If that is empty, the one that was last asked for will do.
func (h *hosted) mark(ctx context.Context, w *work, l lang.Language) (*exam.Results, error) {
	c := &h.cache
	c.marking.Lock()
	defer c.marking.Unlock()
	l = cmp.Or(l, c.language, h.Language)
	if basis := h.basis(w); basis != c.marked || l != c.language {
		results, err := h.Mark(ctx, w.Input, l)
		if err != nil {
			return nil, err
		}
		c.marked, c.language, c.results = basis, l, results
	}
	return c.results, nil
}

// grade writes in the exam's folder what "gusset grade" would, unless that is already there.
func (v *visit) grade(h *hosted) error {
	c := &h.cache
	c.marking.Lock()
	defer c.marking.Unlock()
	return h.Edit(v.r.Context(), func(ed *exam.Editor) error { return v.gradeLocked(h, ed) })
}

// gradeLocked reads the folder's answers afresh, since a command may have added some while it waited.
func (v *visit) gradeLocked(h *hosted, ed *exam.Editor) error {
	graded, _, err := ed.Graded()
	if err != nil {
		return err
	}
	papers, err := v.store.Papers(h.id)
	if err != nil {
		return err
	}
	filed, err := v.store.Filing(h.id)
	if err != nil {
		return err
	}
	c, w := &h.cache, combine(h.Students, papers, graded, filed)
	basis := h.basis(w)
	state := func() string {
		state := basis
		for _, name := range []string{exam.MarksFile, exam.GradesCSV, exam.GradesXLSX, exam.MoodleFile, exam.ReportFile, exam.MarkedDir} {
			r := revisionOf(filepath.Join(h.Dir, name))
			state = digest(state, r.size, r.modified)
		}
		return state
	}
	if state() == c.written {
		return nil
	}
	if _, err := ed.Grade(v.r.Context(), w.Input, exam.Output{}); err != nil {
		return err
	}
	c.written = state()
	return v.store.SetFiling(h.id, w.own)
}

// present reports whether a student has a mark: they handed something in, or the teacher gave one.
func (h *hosted) present(s *exam.Student, w *work) (bool, error) {
	if _, handed := w.Answers[s.ID]; handed {
		return true, nil
	}
	copies, err := h.copies()
	if err != nil || copies.has(s.ID) {
		return err == nil, err
	}
	a, err := h.Adjustments()
	if err != nil {
		return false, err
	}
	return slices.ContainsFunc(a.Overrides, func(o exam.Override) bool {
		return o.Student == s.ID && (o.Points != nil || o.Answer != nil)
	}), nil
}
