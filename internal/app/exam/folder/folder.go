// Package folder changes several files of a folder as one: whatever stops the process, the
// folder ends with all of the change or none of it.
//
// New files are written under a hidden staging folder. One rename then turns that into the
// pending folder, which is the point of no return, and its entries are moved into place. Whoever
// next takes the folder's lock throws away a staging folder and finishes a pending one.
package folder

import (
	"bufio"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/lang"
)

const (
	lockName    = ".gusset-lock"
	stagingName = ".gusset-staging"
	pendingName = ".gusset-pending"
	trashName   = ".gusset-trash"
	// removal ends the name of an empty file that stands for an entry to remove.
	removal = ".remove"
	// retirement starts the name of a file that holds the subfolder to move an entry to. It sorts
	// before the entry that takes its place.
	retirement = "!"
)

// Change is a change in the making. Until Close, it holds the folder's lock against every other
// Change, in any process. Write and WriteFile are safe for concurrent use.
type Change struct {
	dir  string
	lock *os.File
}

// Begin waits for the folder, which must exist, and repairs what an interrupted change left.
func Begin(ctx context.Context, dir string) (*Change, error) {
	lock, err := Lock(ctx, filepath.Join(dir, lockName))
	if err != nil {
		return nil, err
	}
	c := &Change{dir, lock}
	if err := c.Reset(); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Lock waits until it alone, among all processes, holds the file at path, which it makes if need be.
// The lock ends when the file is closed, or with the process.
func Lock(ctx context.Context, path string) (*os.File, error) {
	lock, err := os.OpenFile(path, os.O_CREATE|os.O_RDWR, 0o666)
	if err != nil {
		return nil, unwritable(filepath.Dir(path), err)
	}
	for !tryLock(lock) {
		select {
		case <-ctx.Done():
			lock.Close()
			return nil, ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
	return lock, nil
}

// Reset starts an empty change without letting go of the lock. It drops what was not committed.
func (c *Change) Reset() error {
	if err := errors.Join(c.finish(), os.RemoveAll(c.path(stagingName))); err != nil {
		return err
	}
	return unwritable(c.dir, os.Mkdir(c.path(stagingName), 0o777))
}

// Settle finishes a change that was interrupted while its files were being moved into place.
// It writes nothing otherwise, so a folder that is only read may be read-only.
func Settle(ctx context.Context, dir string) error {
	if _, err := os.Stat(filepath.Join(dir, pendingName)); err != nil {
		return nil
	}
	c, err := Begin(ctx, dir)
	if err == nil {
		c.Close()
	}
	return err
}

func (c *Change) path(names ...string) string {
	return filepath.Join(append([]string{c.dir}, names...)...)
}

// Write stages a file, whose name has slashes, and flushes it to the disk. A subfolder with a
// staged file replaces the whole of the existing one.
func (c *Change) Write(name string, content func(io.Writer) error) error {
	f, err := c.create(name)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(f, 1<<16)
	err = content(w)
	if err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = f.Sync()
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	return unwritable(c.path(name), err)
}

// WriteFile is Write without the flush, for the many files that can be made again.
func (c *Change) WriteFile(name string, content []byte) error {
	f, err := c.create(name)
	if err != nil {
		return err
	}
	_, err = f.Write(content)
	if closing := f.Close(); err == nil {
		err = closing
	}
	return unwritable(c.path(name), err)
}

func (c *Change) create(name string) (*os.File, error) {
	path := c.path(stagingName, name)
	if strings.Contains(name, "/") {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return nil, unwritable(c.path(name), err)
		}
	}
	f, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	return f, unwritable(c.path(name), err)
}

// Remove stages the removal of files or subfolders that the change does not write.
func (c *Change) Remove(names ...string) error {
	for _, name := range names {
		if _, err := os.Lstat(c.path(name)); err != nil {
			continue
		}
		if err := c.WriteFile(name+removal, nil); err != nil {
			return err
		}
	}
	return nil
}

// Retire stages the move of files or subfolders into a new subfolder. The change may write others
// of the same names.
func (c *Change) Retire(into string, names ...string) error {
	for _, name := range names {
		if _, err := os.Lstat(c.path(name)); err != nil {
			continue
		}
		if err := c.Write(retirement+name, func(w io.Writer) error { _, err := io.WriteString(w, into); return err }); err != nil {
			return err
		}
	}
	return nil
}

// Commit makes the change, unless ctx is done.
func (c *Change) Commit(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	entries, err := os.ReadDir(c.path(stagingName))
	if err != nil {
		return unwritable(c.dir, err)
	}
	for _, entry := range entries {
		if path := c.path(strings.TrimPrefix(strings.TrimSuffix(entry.Name(), removal), retirement)); inUse(path) {
			return lang.M("folder.in-use", path)
		}
	}
	if err := os.Rename(c.path(stagingName), c.path(pendingName)); err != nil {
		return unwritable(c.dir, err)
	}
	return c.finish()
}

// finish moves the pending entries into place. It can be stopped anywhere and run again.
func (c *Change) finish() error {
	entries, err := os.ReadDir(c.path(pendingName))
	if errors.Is(err, fs.ErrNotExist) {
		return os.RemoveAll(c.path(trashName))
	}
	for _, entry := range entries {
		if err := c.place(entry); err != nil {
			return lang.M("folder.unfinished", c.path(entry.Name()), cause(err))
		}
	}
	if err == nil {
		err = os.Remove(c.path(pendingName))
	}
	if err == nil {
		syncFolder(c.dir)
		err = os.RemoveAll(c.path(trashName))
	}
	return unwritable(c.dir, err)
}

func (c *Change) place(entry fs.DirEntry) error {
	if name, retire := strings.CutPrefix(entry.Name(), retirement); retire {
		return c.retire(name)
	}
	name, remove := strings.CutSuffix(entry.Name(), removal)
	// A rename replaces a file at one stroke, but a folder has to make way first.
	if old, err := os.Lstat(c.path(name)); err == nil && (remove || old.IsDir() || entry.IsDir()) {
		if err := os.MkdirAll(c.path(trashName), 0o777); err != nil {
			return err
		}
		if err := errors.Join(os.RemoveAll(c.path(trashName, name)), os.Rename(c.path(name), c.path(trashName, name))); err != nil {
			return err
		}
	}
	if remove {
		return os.Remove(c.path(pendingName, entry.Name()))
	}
	return os.Rename(c.path(pendingName, name), c.path(name))
}

func (c *Change) retire(name string) error {
	order := c.path(pendingName, retirement+name)
	into, err := os.ReadFile(order)
	if err != nil {
		return err
	}
	subfolder := filepath.Base(string(into))
	if err := os.MkdirAll(c.path(subfolder), 0o777); err != nil {
		return err
	}
	if err := os.Rename(c.path(name), c.path(subfolder, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.Remove(order)
}

// syncFolder flushes the renames where the system can. Where it cannot, they are still in order.
func syncFolder(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		f.Close()
	}
}

// Close drops what was not committed and frees the folder.
func (c *Change) Close() {
	_ = os.RemoveAll(c.path(stagingName)) // the next Begin tries again
	c.lock.Close()
}

func unwritable(path string, err error) error {
	if _, ofSystem := errors.AsType[*fs.PathError](err); ofSystem {
		if _, worded := err.(lang.Msg); !worded {
			return lang.M("folder.unwritable", path, cause(err))
		}
	}
	return err
}

// cause strips a system error of the staging path, which means nothing to the user.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
