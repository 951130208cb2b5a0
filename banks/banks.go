// Package banks holds the families and exams that come with Gusset. The id of each is its
// topic and its name, such as "truss/two-bar"; exams are under "exams/".
package banks

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

//go:embed */*.toml
var files embed.FS

// Entry is a family or an exam of the bank.
type Entry struct {
	ID     string
	Source []byte // its file
}

// IsExam tells an exam from a family.
func (e Entry) IsExam() bool { return strings.HasPrefix(e.ID, "exams/") }

// List returns all of the bank, in the order of its ids.
func List() []Entry {
	paths, _ := fs.Glob(files, "*/*.toml")
	entries := make([]Entry, len(paths))
	for i, path := range paths {
		entries[i], _ = Get(strings.TrimSuffix(path, ".toml"))
	}
	return entries
}

// Get returns the entry of an id. Unlike Open, it never reads the disk.
func Get(id string) (Entry, bool) {
	src, err := files.ReadFile(id + ".toml")
	return Entry{id, src}, err == nil
}

// Open reads the file at a path or, if there is none, the bank's entry of that id. The name is
// how messages should call it.
func Open(pathOrID string) (name string, src []byte, err error) {
	info, err := os.Stat(pathOrID)
	if err != nil || info.IsDir() {
		if entry, ok := Get(strings.TrimSuffix(filepath.ToSlash(pathOrID), ".toml")); ok {
			return entry.ID, entry.Source, nil
		}
	}
	if !errors.Is(err, fs.ErrNotExist) {
		src, err = tomlfile.ReadFile(pathOrID)
		return pathOrID, src, err
	}
	if filepath.Ext(pathOrID) != "" || filepath.IsAbs(pathOrID) {
		return "", nil, lang.M("banks.no-file", pathOrID)
	}
	return "", nil, Unknown(pathOrID)
}

// Unknown returns the error for an id that the bank lacks, which names the nearest that it has.
func Unknown(id string) error {
	var ids []string
	for _, entry := range List() {
		if strings.HasSuffix(entry.ID, "/"+id) {
			ids = []string{entry.ID}
			break
		}
		ids = append(ids, entry.ID)
	}
	return lang.M("banks.not-found", id, lang.M("tomlfile.nearest", tomlfile.Nearest(id, ids)))
}
