package folder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// listing words all that is in dir but the lock.
func listing(t *testing.T, dir string) string {
	t.Helper()
	var words []string
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if content, _ := os.ReadFile(filepath.Join(dir, path)); path != "." && path != lockName {
			words = append(words, path+"="+string(content))
		}
		return err
	}))
	return strings.Join(words, " ")
}

const before, after = "a=1 gone=1 sub= sub/old=1", "a=2 sub= sub/new=2"

// staged returns a folder that holds before, with the change to after ready to commit.
func staged(t *testing.T) (string, *Change) {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "sub"), 0o777))
	for _, name := range []string{"a", "gone", "sub/old"} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte("1"), 0o666))
	}
	c, err := Begin(t.Context(), dir)
	must(t, err)
	must(t, errors.Join(c.WriteFile("a", []byte("2")), c.WriteFile("sub/new", []byte("2")), c.Remove("gone", "never")))
	return dir, c
}

func TestKilledAtEveryStep(t *testing.T) {
	for placed := -1; placed <= 3; placed++ {
		dir, c := staged(t)
		want := before
		if placed >= 0 {
			want = after
			must(t, os.Rename(c.path(stagingName), c.path(pendingName)))
			entries, _ := os.ReadDir(c.path(pendingName))
			for _, entry := range entries[:placed] {
				must(t, c.place(entry))
			}
		}
		c.lock.Close() // all that the system does for a killed process
		next, err := Begin(t.Context(), dir)
		must(t, err)
		next.Close()
		if got := listing(t, dir); got != want {
			t.Errorf("killed after %d moves: %s", placed, got)
		}
	}
}

func TestFullDiskAndCancellationChangeNothing(t *testing.T) {
	dir, c := staged(t)
	err := c.Write("b", func(io.Writer) error { return &fs.PathError{Op: "write", Path: "staged", Err: syscall.ENOSPC} })
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), filepath.Join(dir, "b")) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := c.Commit(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	c.Close()
	if got := listing(t, dir); got != before {
		t.Errorf("got %s", got)
	}
}

func TestChangesTakeTurns(t *testing.T) {
	dir := t.TempDir()
	var all sync.WaitGroup
	for range 6 {
		all.Go(func() {
			c, err := Begin(t.Context(), dir)
			if err != nil {
				t.Error(err)
				return
			}
			defer c.Close()
			count, _ := os.ReadFile(filepath.Join(dir, "count"))
			if err := errors.Join(c.WriteFile("count", fmt.Append(count, "x")), c.Commit(t.Context())); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if got := listing(t, dir); got != "count=xxxxxx" {
		t.Errorf("got %s", got)
	}
}
