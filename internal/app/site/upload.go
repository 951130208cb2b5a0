package site

import (
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/app/scan"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/lang"
)

// The limits of one upload of scans.
const (
	maxScanBytes = 2 << 30
	maxScanFiles = 2000
)

// scanJob is the reading of an upload, which goes on after its request has been answered.
type scanJob struct {
	Running     bool
	Done, Total int // pages
	Pages       []pile.Page
	Err         error
}

// scanJobs holds the latest job of each exam. The zero value is ready.
type scanJobs struct {
	mu      sync.Mutex
	byExam  map[string]*scanJob
	stops   []context.CancelFunc
	running sync.WaitGroup
}

func (all *scanJobs) of(exam string) scanJob {
	all.mu.Lock()
	defer all.mu.Unlock()
	if job := all.byExam[exam]; job != nil {
		return *job
	}
	return scanJob{}
}

var errScanning = refusal{http.StatusConflict, lang.M("scans.busy")}

// start reads files into an exam's folder, and then removes the folder that they were received in.
func (all *scanJobs) start(h *hosted, files []scan.File, received string) error {
	all.mu.Lock()
	defer all.mu.Unlock()
	if earlier := all.byExam[h.id]; earlier != nil && earlier.Running {
		return errScanning
	}
	if all.byExam == nil {
		all.byExam = map[string]*scanJob{}
	}
	job := &scanJob{Running: true}
	ctx, stop := context.WithCancel(context.Background())
	all.byExam[h.id], all.stops = job, append(all.stops, stop)
	update := func(change func()) {
		all.mu.Lock()
		defer all.mu.Unlock()
		change()
	}
	all.running.Go(func() {
		var pages []pile.Page
		var err error
		defer func() {
			if bug := recover(); bug != nil { // nothing above a goroutine could catch it
				err = lang.M("cli.bug", bug)
			}
			_ = os.RemoveAll(received) // it is in the system's temporary folder
			update(func() { job.Running, job.Pages, job.Err = false, pages, err })
		}()
		pages, err = scan.Add(ctx, h.Exam, files, func(done, total int) { update(func() { job.Done, job.Total = done, total }) })
	})
	return nil
}

// stop interrupts the jobs, whose finished pages are kept, and waits for them.
func (all *scanJobs) stop() {
	all.mu.Lock()
	for _, stop := range all.stops {
		stop()
	}
	all.mu.Unlock()
	all.running.Wait()
}

// uploadScans receives scanned files and sets them to be read. They are too large for teaching, which
// holds a form in memory, so this checks the teacher and the form's token itself, before any file.
func (v *visit) uploadScans() error {
	if err := v.admit(time.Hour, nil); err != nil {
		return err
	}
	h := v.course.library.fresh().exam(v.r.PathValue("exam"))
	if h == nil {
		return errNotFound
	}
	if v.scanJobs.of(h.id).Running {
		return errScanning
	}
	received, err := os.MkdirTemp("", "gusset-scans-")
	if err != nil {
		return err
	}
	files, err := v.receive(received)
	if err == nil {
		err = v.scanJobs.start(h, files, received)
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(received))
	}
	if v.wantsJSON() {
		return v.json(struct{}{})
	}
	return v.redirect(h.Path() + "/scans")
}

var errUploadTooLarge = refusal{http.StatusRequestEntityTooLarge, lang.M("scans.too_large", maxScanBytes>>30, maxScanFiles)}

// receive writes the form's files in a folder, under names of its own.
func (v *visit) receive(dir string) (files []scan.File, err error) {
	if v.r.ContentLength > maxScanBytes {
		return nil, errUploadTooLarge
	}
	v.r.Body = http.MaxBytesReader(v.w, v.r.Body, maxScanBytes)
	parts, err := v.r.MultipartReader()
	if err != nil {
		return nil, errBadForm
	}
	first, err := parts.NextPart()
	if err != nil {
		return nil, errBadForm
	}
	token, _ := io.ReadAll(io.LimitReader(first, 100)) // a part cut short is not the token
	if first.FormName() != "token" || !sameSecret(string(token), v.formToken()) {
		return nil, errForged
	}
	for {
		part, err := parts.NextPart()
		if err == io.EOF {
			break
		}
		if err == nil && part.FileName() != "" {
			file := scan.File{Name: strings.ToValidUTF8(part.FileName(), "\uFFFD"), Path: filepath.Join(dir, strconv.Itoa(len(files)))}
			files, err = append(files, file), copyTo(file.Path, part)
		}
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge || len(files) > maxScanFiles {
			return nil, errUploadTooLarge
		} else if err != nil {
			return nil, refusal{http.StatusBadRequest, lang.M("scans.not_received", err)}
		}
	}
	if files == nil {
		return nil, refusal{http.StatusUnprocessableEntity, lang.M("scans.no_file")}
	}
	return files, nil
}

func copyTo(path string, content io.Reader) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, content)
	return errors.Join(err, f.Close())
}

func (v *visit) wantsJSON() bool { return v.r.Header.Get("Accept") == "application/json" }
