package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/app/practice"
)

func mustRun(t *testing.T, stdin io.Reader, args ...string) {
	var stderr strings.Builder
	if code := run(args, stdin, io.Discard, &stderr); code != exitOK {
		t.Errorf("gusset %v: %s", args, &stderr)
	}
}

// runAtOnce starts commands while a folder is locked, so that each reads all that it reads without
// the lock before any of them writes.
func runAtOnce(t *testing.T, dir string, commands ...[]string) {
	held, err := folder.Begin(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	var running sync.WaitGroup
	for _, args := range commands {
		running.Go(func() { mustRun(t, nil, args...) })
	}
	time.Sleep(500 * time.Millisecond) // the outcome must not depend on it
	held.Close()
	running.Wait()
}

func writeSample(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "sample.csv")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestGradingsAtOnceLoseNothing(t *testing.T) {
	const students = 4
	e := issueClass(t, students)
	var commands [][]string
	for _, s := range e.Students {
		file := writeSample(t, fmt.Sprintf("student,%s\n%s,12\n", e.Boxes[0], s.ID))
		commands = append(commands, []string{"grade", e.Dir, file, "--add", "--no-pdf"},
			[]string{"adjust", e.Dir, "--student", s.ID, "--comment", "seen", "--no-pdf"})
	}
	runAtOnce(t, e.Dir, commands...)
	if in, _, err := e.PeekGraded(); err != nil || len(in.Answers) != students {
		t.Errorf("the answers are %v, %v", in.Answers, err)
	}
	if all, err := e.Adjustments(); err != nil || len(all.Overrides) != students {
		t.Errorf("the adjustments are %v, %v", all, err)
	}
}

func TestLateStudentsAtOnceAreAllAdded(t *testing.T) {
	e := issueClass(t, 1)
	var commands [][]string
	for _, id := range []string{"101", "102", "103"} {
		commands = append(commands, []string{"generate", e.Dir, "--no-pdf", "--roster", writeSample(t, "id,name\n"+id+",Sample "+id+"\n")})
	}
	runAtOnce(t, e.Dir, commands...)
	now, err := exam.Open(e.Dir)
	if err != nil {
		t.Fatal(err)
	}
	if len(now.Students) != 4 {
		t.Errorf("the exam has %d students, want 4", len(now.Students))
	}
}

func TestLateStudentsDoNotUndoAnUpdate(t *testing.T) {
	e := issueClass(t, 1)
	before, err := e.Source()
	if err != nil {
		t.Fatal(err)
	}
	renamed, err := exam.Parse("exam", []byte(strings.Replace(before.Text, "Sample exam", "Renamed", 1)), nil)
	if err != nil {
		t.Fatal(err)
	}
	order := exam.Order{Update: true, Output: exam.Output{NoPDF: true}}
	if _, err := exam.Generate(t.Context(), renamed, e.Dir, order); err != nil {
		t.Fatal(err)
	}
	if _, err := exam.Generate(t.Context(), before, e.Dir, order); err == nil || !strings.Contains(err.Error(), "in the meantime") {
		t.Errorf("the earlier settings give %v", err)
	}
}

func TestDrillsAtOnceKeepAllTheirAttempts(t *testing.T) {
	const drills = 3
	path := filepath.Join(t.TempDir(), "progress.json")
	var running sync.WaitGroup
	var keyboards []*io.PipeWriter
	for range drills {
		stdin, keyboard := io.Pipe()
		running.Go(func() {
			defer stdin.Close()
			mustRun(t, stdin, "practice", "truss/two-bar", "--count", "1", "--progress", path)
		})
		fmt.Fprintln(keyboard, "12") // returns once the drill listens, and so has read the file
		keyboards = append(keyboards, keyboard)
	}
	for _, keyboard := range keyboards {
		keyboard.Close()
	}
	running.Wait()
	if progress, err := practice.LoadProgress(path); err != nil || len(progress) != drills {
		t.Errorf("the file holds %v, %v", progress, err)
	}
}
