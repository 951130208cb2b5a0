package site

import (
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/exam/folder"
)

// backup sends all that cannot be made again of the teacher's course. Unpacked, it is a folder that can
// be served. The archive is written first, so that a slow download holds no exam's lock.
func (v *visit) backup() error {
	f, err := os.CreateTemp("", "gusset-")
	if err != nil {
		return err
	}
	defer os.Remove(f.Name())
	defer f.Close()
	all, err := v.allCourses()
	if err != nil {
		return err
	}
	if err := v.writeBackup(v.r.Context(), f, []*course{v.course}, len(all) == 1); err != nil {
		return err
	}
	name := "gusset-backup-" + v.now.Format("2006-01-02") + ".zip"
	v.name(name)
	v.w.Header().Set("Content-Type", "application/zip")
	http.ServeContent(v.w, v.r, name, time.Time{}, f)
	return nil
}

// Backup writes the archive of the whole site, with every teacher's courses. Another process may be serving it.
func (s *Server) Backup(ctx context.Context, to io.Writer) error {
	all, err := s.allCourses()
	if err != nil {
		return err
	}
	return s.writeBackup(ctx, to, all, true)
}

// writeBackup archives the whole site, or else one course as a site of its own. It holds the lock of
// each exam throughout, since an exam's files and the database's note of them change together.
func (s *Server) writeBackup(ctx context.Context, to io.Writer, courses []*course, whole bool) error {
	temporary, err := os.MkdirTemp("", "gusset-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(temporary)
	paths := map[string]string{StoreFile: filepath.Join(temporary, StoreFile)}
	add := func(files ...string) {
		for _, path := range files {
			if name, err := filepath.Rel(courses[0].dir, path); err == nil && revisionOf(path) != (revision{}) {
				paths[filepath.ToSlash(name)] = path
			}
		}
	}
	var ids []string
	for _, c := range courses {
		shelf := c.library.fresh()
		for _, h := range shelf.exams {
			lock, err := folder.Begin(ctx, h.Dir)
			if err != nil {
				return err
			}
			defer lock.Close()
			scanned, err := h.paperFiles()
			if err != nil {
				return err
			}
			add(scanned...)
			for _, name := range []string{exam.LockFile, exam.AdjustmentsFile, exam.MarksFile, composedFile} {
				add(filepath.Join(h.Dir, name))
			}
			ids = append(ids, h.id)
		}
		add(c.draftFiles()...)
		for _, path := range shelf.paths {
			add(filepath.Join(c.dir, path))
		}
	}
	if whole {
		err = s.store.Backup(ctx, paths[StoreFile])
	} else {
		err = s.store.Extract(ctx, paths[StoreFile], courses[0].ID, ids)
	}
	if err != nil {
		return err
	}
	return writeZip(to, paths, s.options.Now())
}
