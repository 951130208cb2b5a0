// Package export writes exercises for other systems: Moodle, Canvas, LaTeX, and plain SVG and JSON.
//
// [Open] draws the papers of a [Set], and a [Format] turns them into files. Whatever a format
// cannot express is put in another form or left out, and a note of the [Result] says which.
package export

import (
	"context"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gusset/gusset/internal/lang"
)

// Format is a kind of export.
type Format struct {
	Name   string
	Suffix string // of a file's name
	// Quiz marks a format of pools, from which another system deals the variants.
	Quiz bool
	// Folder marks a format that can also be several files in a folder.
	Folder bool

	write func(*job) error
}

// Formats lists every format.
var Formats = []Format{
	{Name: "moodle", Suffix: ".xml", Quiz: true, write: (*job).moodle},
	{Name: "qti", Suffix: ".zip", Quiz: true, write: (*job).qti},
	{Name: "latex", Suffix: ".tex", Folder: true, write: (*job).latex},
	{Name: "svg", Suffix: ".svg", Folder: true, write: (*job).svg},
	{Name: "json", Suffix: ".json", write: (*job).json},
}

// Part is one side of an exam. The empty Part is whatever a format usually holds.
type Part string

// The parts.
const (
	Sheets      Part = "sheets"
	Corrections Part = "corrections"
)

// Options say what to write.
type Options struct {
	Only     Part
	Folder   bool     // several named files, where the format has them
	MaxBytes int      // of one Moodle file; 0 for no limit
	Boxes    []string // the labels of those that Canvas asks, or AllBoxes; nil for each exercise's last
	Progress func(done, total int)
}

// File is an exported file. Only the files of a folder have a name.
type File struct {
	Name    string
	Content []byte
}

// Result is an export.
type Result struct {
	Files   []File
	Summary lang.Msg
	Notes   []lang.Msg // what was changed or left out, and what to do next
}

// Write exports a set.
func (f Format) Write(ctx context.Context, set *Set, o Options) (*Result, error) {
	j := &job{Set: set, Options: o, ctx: ctx}
	if err := f.write(j); err != nil {
		return nil, err
	}
	return &j.Result, nil
}

// job is an export under way.
type job struct {
	*Set
	Options
	Result
	ctx      context.Context
	pictures pictures
}

// note says something once.
func (j *job) note(m lang.Msg) {
	if !slices.ContainsFunc(j.Notes, func(said lang.Msg) bool { return reflect.DeepEqual(said, m) }) {
		j.Notes = append(j.Notes, m)
	}
}

// collect runs work for 0 to n-1 on every core. Its error is that of the first to fail.
func collect[T any](j *job, n int, work func(i int) (T, error)) ([]T, error) {
	results, faults := make([]T, n), make([]error, n)
	var next atomic.Int64
	var workers sync.WaitGroup
	var reporting sync.Mutex
	done := 0
	attempt := func(i int) (err error) {
		defer func() {
			if bug := recover(); bug != nil {
				err = lang.M("cli.bug", fmt.Sprint(bug))
			}
		}()
		if err = j.ctx.Err(); err == nil {
			results[i], err = work(i)
		}
		return err
	}
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
				faults[i] = attempt(i)
				if faults[i] != nil {
					next.Store(int64(n))
				}
				reporting.Lock()
				done++
				if j.Progress != nil {
					j.Progress(done, n)
				}
				reporting.Unlock()
			}
		})
	}
	workers.Wait()
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 {
		return nil, faults[i]
	}
	return results, nil
}
