//go:build unix

package exam

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// run adds two students to the exam in dir, or grades its key.
func run(t testing.TB, ctx context.Context, command, dir string, progress func(done, total int)) error {
	o := Output{Progress: progress}
	if command == "generate" {
		_, err := Generate(ctx, sample(t), dir, Order{Class: must(Numbered(4))(t), Output: o})
		return err
	}
	e := must(Open(dir))(t)
	_, err := e.Grade(ctx, Input{Answers: keyOf(t, e)}, o)
	return err
}

const childVariable = "GUSSET_TEST_CHILD"

// child returns a process that runs a command and meets a fate: "kill", "full" or "none".
func child(fate, command, dir string) *exec.Cmd {
	cmd := exec.Command(os.Args[0], "-test.run=^TestInterruptions$")
	cmd.Env = append(os.Environ(), childVariable+"="+fate+" "+command+" "+dir)
	return cmd
}

func beChild(t *testing.T, fate, command, dir string) {
	if fate == "full" {
		check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 3000, Max: 3000}))
	}
	check(t, run(t, t.Context(), command, dir, func(done, _ int) {
		if fate == "kill" && done == 2 {
			check(t, syscall.Kill(os.Getpid(), syscall.SIGKILL))
			select {}
		}
	}))
}

// gradedOnce returns a folder with two students, one of whom has a mark.
func gradedOnce(t *testing.T) string {
	e := issue(t, sample(t), 2)
	must(e.Grade(t.Context(), Input{Answers: Answers{"001": {}}}, Output{}))(t)
	return e.Dir
}

func TestInterruptions(t *testing.T) {
	if words := strings.SplitN(os.Getenv(childVariable), " ", 3); len(words) == 3 {
		beChild(t, words[0], words[1], words[2])
		return
	}
	for _, command := range []string{"generate", "grade"} {
		undisturbed, dir := gradedOnce(t), gradedOnce(t)
		check(t, run(t, t.Context(), command, undisturbed, nil))
		before := contents(t, dir)

		ctx, cancel := context.WithCancel(t.Context())
		if err := run(t, ctx, command, dir, func(int, int) { cancel() }); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", command, err)
		}
		wantContents(t, dir, before)
		for _, c := range [][2]string{{"full", "cannot be written"}, {"kill", "killed"}} {
			if out, err := child(c[0], command, dir).CombinedOutput(); !strings.Contains(fmt.Sprint(string(out), err), c[1]) {
				t.Errorf("%s, %s: %v: %s", command, c[0], err, out)
			}
			wantContents(t, dir, before)
		}

		// Then two runs at once, which both complete.
		first, second := child("none", command, dir), child("none", command, dir)
		check(t, errors.Join(first.Start(), second.Start()))
		check(t, errors.Join(first.Wait(), second.Wait()))
		wantContents(t, dir, contents(t, undisturbed))
	}
}
