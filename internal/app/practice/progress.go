package practice

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/lang"
)

// solvedShare is the score from which an attempt counts as a success.
const solvedShare = 0.8

// Solved reports whether the attempt is a success.
func (a Attempt) Solved() bool { return a.Score >= solvedShare-1e-9 }

// Progress is a learner's attempts, the latest last.
type Progress []Attempt

// Tried reports whether the learner has worked on a family.
func (p Progress) Tried(f *Family) bool { return p.latest(f) >= 0 }

// Solved reports whether the learner has solved a variant of a family.
func (p Progress) Solved(f *Family) bool {
	return slices.ContainsFunc(p, func(a Attempt) bool { return a.Family == f.ID && a.Solved() })
}

// SolvedIn counts the solved families of a topic.
func (p Progress) SolvedIn(t Topic) int { return len(t.Families.Keep(p.Solved)) }

// latest returns the index of the last attempt at a family, or -1.
func (p Progress) latest(f *Family) int {
	for i, a := range slices.Backward(p) {
		if a.Family == f.ID {
			return i
		}
	}
	return -1
}

// Suggest returns what to try next and why, or nil if the catalogue is empty. A family that was
// just missed comes again, unless it has been missed several times running; then come the rest of
// its topic, the other topics, and last whatever was practised longest ago.
func (p Progress) Suggest(c Catalogue) (*Family, lang.Msg) {
	const patience = 3
	if len(c) == 0 {
		return nil, lang.Msg{}
	}
	known := slices.DeleteFunc(slices.Clone(p), func(a Attempt) bool { return c.Get(a.Family) == nil })
	if len(known) == 0 {
		return c[0], lang.M("practice.why_start")
	}
	last, misses := c.Get(known[len(known)-1].Family), 0
	for _, a := range slices.Backward(known) {
		if a.Family != last.ID || a.Solved() {
			break
		}
		misses++
	}
	if misses > 0 && misses < patience {
		return last, lang.M("practice.why_again")
	}
	left := c.Keep(func(f *Family) bool { return f != last && !p.Solved(f) })
	if i := slices.IndexFunc(left, func(f *Family) bool { return f.Tags.Topic == last.Tags.Topic }); i >= 0 {
		return left[i], lang.M("practice.why_topic")
	}
	if len(left) > 0 {
		return left[0], lang.M("practice.why_other")
	}
	return slices.MinFunc(c, func(a, b *Family) int { return p.latest(a) - p.latest(b) }), lang.M("practice.why_revise")
}

const progressFormat = 1

// progressFile is where the terminal drill keeps progress.
type progressFile struct {
	Format   int      `json:"format"`
	Attempts Progress `json:"attempts"`
}

// LoadProgress reads a file that AddAttempt wrote; a missing one holds no attempt.
func LoadProgress(path string) (Progress, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var file progressFile
	if err == nil {
		err = json.Unmarshal(data, &file)
	}
	switch {
	case file.Format > progressFormat:
		return nil, lang.M("exam.newer_format", path, file.Format, progressFormat)
	case err != nil || file.Format < 1:
		return nil, lang.M("practice.progress_damaged", path)
	}
	return file.Attempts, nil
}

// AddAttempt adds an attempt to a file of progress. It reads the file under a lock, so that drills in
// several terminals all keep theirs, and leaves alone a file that it cannot read.
func AddAttempt(path string, a Attempt) error {
	const patience = 10 * time.Second
	ctx, stop := context.WithTimeout(context.Background(), patience) // an interrupted drill still keeps its attempt
	defer stop()
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir, name := filepath.Dir(path), filepath.Base(path)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return lang.M("cli.cannot_write", path, errors.Unwrap(err))
	}
	lock, err := folder.Lock(ctx, filepath.Join(dir, "."+name+".lock"))
	if err != nil {
		return err
	}
	defer lock.Close()
	earlier, err := LoadProgress(path)
	if err != nil {
		return err
	}
	data, err := json.MarshalIndent(progressFile{progressFormat, append(earlier, a)}, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.WriteFile(path, append(data, '\n'))
}
