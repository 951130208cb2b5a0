package site

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/lang"
)

// A running site holds a lock in its folder, and leaves the teacher's link beside it. The lock ends
// with the process, so a link that a crash left behind is never followed.
const (
	runningLock = ".gusset-site-lock"
	runningLink = ".gusset-site"
)

// Claim is the right to be the site that a second start finds.
type Claim struct {
	dir  string
	lock *os.File
}

// ClaimFolder claims a folder, which it makes if need be. If another site has done so, it returns no
// claim but the teacher's link to that site, for which it waits while that site is starting.
func ClaimFolder(ctx context.Context, dir string) (claim *Claim, running string, err error) {
	const starting, patience = 100 * time.Millisecond, time.Minute
	if err := makeFolder(dir); err != nil {
		return nil, "", err
	}
	for deadline := time.Now().Add(patience); time.Now().Before(deadline) && ctx.Err() == nil; {
		briefly, stop := context.WithTimeout(ctx, starting)
		lock, err := folder.Lock(briefly, filepath.Join(dir, runningLock))
		stop()
		if err == nil {
			_ = os.Remove(filepath.Join(dir, runningLink)) // there is one only after a crash
			return &Claim{dir, lock}, "", nil
		} else if briefly.Err() != context.DeadlineExceeded && ctx.Err() == nil {
			return nil, "", err
		}
		if link, _ := os.ReadFile(filepath.Join(dir, runningLink)); bytes.HasSuffix(link, []byte("\n")) {
			return nil, strings.TrimSpace(string(link)), nil
		}
	}
	return nil, "", cmp.Or[error](ctx.Err(), lang.M("open.not_answering", dir))
}

// Publish tells later starts where the teacher signs in. Like the database, only its owner can read it.
func (c *Claim) Publish(link string) error {
	if err := os.WriteFile(filepath.Join(c.dir, runningLink), []byte(link+"\n"), 0o600); err != nil {
		return lang.M("folder.unwritable", c.dir, errors.Unwrap(err))
	}
	return nil
}

// Release gives the claim up.
func (c *Claim) Release() {
	_ = os.Remove(filepath.Join(c.dir, runningLink)) // nobody follows it without the lock
	c.lock.Close()
}

func makeFolder(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return lang.M("serve.not_a_folder", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return lang.M("folder.unwritable", dir, errors.Unwrap(err))
	}
	return nil
}

// stopPage asks before the site is stopped, and names the exams that students could still be sitting.
func (v *visit) stopPage() error {
	if v.options.Stop == nil {
		return errNotFound
	}
	e, err := v.siteEmbargo()
	if err != nil {
		return err
	}
	question := confirmation{Title: lang.M("open.stop_title"), Help: lang.M("open.stop_help"), Action: "/teacher/stop", Yes: lang.M("open.stop"), Back: "/teacher"}
	for h, p := range e.exams {
		if p == open && v.course.library.recent().exam(h.id) == nil {
			question.Warnings = append(question.Warnings, warning{lang.M("courses.stop_other"), "/teacher/courses"})
		} else if p == open {
			question.Warnings = append(question.Warnings, warning{lang.M("open.stop_exam", h.Title()), h.Path()})
		}
	}
	if question.Warnings == nil && v.r.Method == http.MethodPost || v.r.PostForm.Has("do") {
		defer v.options.Stop()
		return v.render("stopped", lang.M("open.stopped"), nil)
	}
	return v.render("confirm", question.Title, question)
}
