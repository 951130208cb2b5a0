package site

import (
	"cmp"
	"errors"
	"path/filepath"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/site/store"
)

// Collected is the answers to an exam as its site would mark them.
type Collected struct {
	exam.Input
	Database string // the site's; empty if no site has a paper of the exam

	exam string
	own  map[string]string
}

// Collect lays over the answers of files the papers of the site that serves an exam, from the exam's
// folder, from the one above, or from above its course's. The site may be running or not. On a fault, the answers are in's.
// It takes an Editor because the site's note of what it has filed must change together with the folder.
func Collect(ed *exam.Editor, in exam.Input) (*Collected, error) {
	e := ed.Exam
	c := &Collected{Input: in, exam: e.ID()}
	dirs := []string{".", ".."}
	if absolute, err := filepath.Abs(e.Dir); err == nil && filepath.Base(filepath.Join(absolute, "../..")) == coursesDir {
		dirs = append(dirs, "../../..")
	}
	for _, dir := range dirs {
		path := filepath.Join(e.Dir, dir, StoreFile)
		if revisionOf(path).size == 0 || c.Database != "" {
			continue
		}
		err := withStore(path, func(s *store.Store) error {
			papers, err := s.Papers(c.exam)
			filed, fault := s.Filing(c.exam)
			err = cmp.Or(err, fault)
			if err == nil && len(papers) > 0 {
				w := combine(e.Students, papers, in, filed)
				c.Input, c.Database, c.own = w.Input, path, w.own
			}
			return err
		})
		if err != nil {
			return c, err
		}
	}
	return c, nil
}

// Papers counts those that come from the site.
func (c *Collected) Papers() int { return len(c.own) }

// Graded tells the site that its papers are now in the exam's folder, so that it does not take them
// for a file's. Call it before the Editor's turn ends.
func (c *Collected) Graded() error {
	if c.Database == "" {
		return nil
	}
	return withStore(c.Database, func(s *store.Store) error { return s.SetFiling(c.exam, c.own) })
}

func withStore(path string, use func(*store.Store) error) error {
	s, err := store.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(use(s), s.Close())
}
