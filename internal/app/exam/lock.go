package exam

import (
	"context"
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

// lockFormat is the newest format of LockFile. Format 2 has round points, hand_in and spare papers.
const lockFormat = 2

// lock is LockFile: all that marking needs, so that neither the bank nor the way variants are drawn
// can change an exam once it is issued.
type lock struct {
	Format   int           `json:"format"`
	Secret   string        `json:"seed"`
	Language lang.Language `json:"language"`
	Exam     string        `json:"exam"`   // the text of the exam file
	Points   []float64     `json:"points"` // of each exercise, on the exam's scale
	Boxes    []string      `json:"boxes"`
	Families []FamilyText  `json:"families"`
	// DataUnits says that the boxes are in the units of each model's data. Without it they are metric.
	DataUnits bool `json:"data_units,omitempty"`
	// RoundPoints says that points are shared out by apportion. Without it they are in exact proportion.
	RoundPoints bool `json:"round_points,omitempty"`
	// RoundBoxes says that those of a question go to its boxes by shareOut. Without it they go equally.
	RoundBoxes bool `json:"round_boxes,omitempty"`
	// Blueprints are plain models with their questions, each shared by the variants that differ only in
	// their values.
	Blueprints []string   `json:"shapes"`
	Versions   [][]drawn  `json:"versions,omitempty"` // the exercises of A, B...
	Students   []*Student `json:"students,omitempty"`

	sum [sha256.Size]byte // of the file
}

// oldestFormat returns the first format that can hold the lock, so that an earlier Gusset still opens
// an exam that uses nothing new.
func (l *lock) oldestFormat(file *spec.Exam) int {
	if l.RoundPoints || file.HandIn != "" || file.HasConvention() || slices.ContainsFunc(l.Students, func(s *Student) bool { return s.Spare != "" }) {
		return 2
	}
	return 1
}

func checksum(data []byte) [sha256.Size]byte { return sha256.Sum256(data) }

// FamilyText is a family as it was when an exam was issued.
type FamilyText struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// drawn is a variant of one exercise.
type drawn struct {
	Family    int                `json:"family"` // an index in lock.Families
	Blueprint int                `json:"shape"`  // an index in lock.Blueprints
	Values    map[string]float64 `json:"values"` // of the blueprint's parameters, in SI
}

func versionLetter(i int) string { return string(rune('A' + i)) }

func (l *lock) drawnFor(s *Student) []drawn {
	if s.Version != "" {
		return l.Versions[s.Version[0]-'A']
	}
	return s.Drawn
}

func (l *lock) restore(r *variant.Restorer, d drawn) (*variant.Variant, error) {
	return r.Restore(l.Families[d.Family].Name, variant.Stored{Blueprint: l.Blueprints[d.Blueprint], Values: d.Values, FirstRelease: !l.DataUnits})
}

// DrawnWith reports whether the exam's secret is that seed.
func (e *Exam) DrawnWith(seed string) bool { return e.lock.Secret == seed }

func (l *lock) write(w io.Writer) error {
	head := *l
	head.Students = nil
	return writeStored(w, head, l.Students)
}

// Open opens the exam issued in a folder. It needs nothing but the lock file, whose own path it
// also takes. If there is none, its error is fs.ErrNotExist.
func Open(dir string) (*Exam, error) {
	if filepath.Base(dir) == LockFile {
		dir = filepath.Dir(dir)
	}
	if err := folder.Settle(context.Background(), dir); err != nil {
		return nil, err
	}
	return openSettled(dir)
}

func openSettled(dir string) (*Exam, error) {
	path := filepath.Join(dir, LockFile)
	data, err := readStored(path)
	if info, statErr := os.Stat(dir); errors.Is(err, fs.ErrNotExist) || statErr == nil && !info.IsDir() {
		return nil, lang.M("exam.not_issued", dir, LockFile, fs.ErrNotExist)
	}
	if err != nil {
		return nil, lang.M("table.unopened", path, err)
	}
	return parseLock(dir, data)
}

func parseLock(dir string, data []byte) (*Exam, error) {
	path, l := filepath.Join(dir, LockFile), &lock{sum: checksum(data)}
	err := decodeStored(path, data, lockFormat, l, &l.Format)
	if _, newer := err.(lang.Msg); newer {
		return nil, err
	}
	var file *spec.Exam
	if err == nil {
		file, err = spec.ReadExam("exam", []byte(l.Exam))
	}
	if err == nil {
		if field := l.faultyField(len(file.Exercises)); field != "" {
			err = lang.M("exam.bad_field", field)
		}
	}
	if err != nil {
		return nil, lang.M("exam.lock_damaged", path, err)
	}
	return newExam(dir, l, file), nil
}

var boxLabel = memo.Pattern(`^[1-9]\d{0,2}\.[1-9]\d{0,3}[a-z]{0,3}$`)

// faultyField returns the first field that does not fit the others, or "".
func (l *lock) faultyField(exercises int) string {
	misdrawn := func(list []drawn) bool {
		return len(list) != exercises || slices.ContainsFunc(list, func(d drawn) bool {
			return d.Blueprint < 0 || d.Blueprint >= len(l.Blueprints) || d.Family < 0 || d.Family >= len(l.Families)
		})
	}
	seen := map[string]bool{}
	repeated := func(key string) bool {
		was := seen[key]
		seen[key] = true
		return was
	}
	switch {
	case l.Secret == "":
		return "seed"
	case l.Language != lang.English && l.Language != lang.French:
		return "language"
	case len(l.Points) != exercises || slices.ContainsFunc(l.Points, func(x float64) bool { return x <= 0 || x > 1e9 }):
		return "points"
	case len(l.Boxes) == 0 || slices.ContainsFunc(l.Boxes, func(b string) bool { return !boxLabel().MatchString(b) || exerciseOf(b) >= exercises || repeated(b) }):
		return "boxes"
	case len(l.Versions) > 26 || slices.ContainsFunc(l.Versions, misdrawn):
		return "versions"
	}
	for _, s := range l.Students {
		switch {
		case s == nil || s.ID == "" || repeated("id "+s.ID):
			return "id"
		case s.Spare != "" && !s.Unclaimed() && repeated("id "+s.Spare):
			return "spare"
		case len(bareCode(s.Code)) < 8 || repeated("code "+s.Code):
			return "code"
		case !strings.HasSuffix(s.File, ".pdf") || strings.ContainsAny(s.File, "/\\:\x00") || repeated("file "+s.File):
			return "file"
		case s.Version == "" && misdrawn(s.Drawn):
			return "exercises"
		case s.Version != "" && (len(s.Version) != 1 || int(s.Version[0]-'A') >= len(l.Versions)):
			return "version"
		}
	}
	return ""
}

func (e *Exam) path(name string) string { return filepath.Join(e.Dir, name) }

// Outdated reports whether the exam was generated again, with any change, since e was opened.
// Grade and Adjust then fail: open it again.
func (e *Exam) Outdated() bool {
	data, err := readStored(e.path(LockFile))
	return err != nil || checksum(data) != e.lock.sum
}

// begin starts a change of the folder, which must still hold the exam that e was opened on.
func (e *Exam) begin(ctx context.Context) (*folder.Change, error) {
	c, err := folder.Begin(ctx, e.Dir)
	if err != nil {
		return nil, err
	}
	if e.Outdated() {
		c.Close()
		return nil, lang.M("exam.changed_meanwhile", e.Dir)
	}
	return c, nil
}
