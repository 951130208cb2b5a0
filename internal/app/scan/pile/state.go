package pile

import (
	"os"
	"path/filepath"
)

// Holds reports whether a picture stands for a page of a student's paper.
func (p *Pile) Holds(student string, page int) bool { return len(p.slots[Slot{student, page}]) > 0 }

// Revision returns a number that grows whenever the scans in an exam's folder change.
func Revision(dir string) int64 {
	info, err := os.Stat(filepath.Join(dir, Dir, journalFile))
	if err != nil {
		return 0
	}
	return info.Size()
}
