package atomicfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteFileReplacesAndLeavesNothingElse(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "out.pdf")
	for _, content := range []string{"the first", "second"} {
		if err := WriteFile(path, []byte(content)); err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(filepath.Dir(path))
		if string(got) != content || len(entries) != 1 {
			t.Errorf("read %q among %d files, want %q alone", got, len(entries), content)
		}
	}
}

func TestWriteFileNamesWhatItCannotWrite(t *testing.T) {
	folder := t.TempDir()
	if err := WriteFile(folder, nil); err == nil || !strings.Contains(err.Error(), folder) {
		t.Errorf("writing over a folder gave %v", err)
	}
}
