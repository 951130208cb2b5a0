// Package atomicfile writes a single output file so that it appears whole or not at all.
// The content goes to a temporary file beside it, is flushed to the disk, and takes its name in one rename.
package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gusset/gusset/internal/lang"
)

// WriteFile puts content at path, making its folder if need be. On an error, whatever was
// there is untouched. A device or a pipe is written to directly.
func WriteFile(path string, content []byte) error {
	err := write(path, content)
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the name of the temporary file
	}
	return lang.M("cli.cannot_write", path, err)
}

func write(path string, content []byte) error {
	const readable fs.FileMode = 0o644
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, content, readable)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".gusset-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(content)
	if err == nil {
		err = temporary.Sync()
	}
	if closing := temporary.Close(); err == nil {
		err = closing
	}
	if err != nil {
		return err
	}
	if err := os.Chmod(temporary.Name(), readable); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), path)
}
