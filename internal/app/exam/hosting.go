package exam

import (
	"encoding/hex"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
)

// ID names the exam's draw without giving its secret away. It stays the same when students are
// added, settings are updated or the folder is moved, and changes when the papers do.
func (e *Exam) ID() string {
	purpose := []string{"id", strconv.Itoa(e.Spec.Versions)}
	for _, exercise := range e.Spec.Exercises {
		purpose = append(append(purpose, ""), exercise.Families...)
	}
	for _, family := range e.lock.Families {
		purpose = append(purpose, family.Text)
	}
	return hex.EncodeToString(derive(e.lock.Secret, purpose...)[:6])
}

// Source returns what the exam was issued from, so that Generate can add students or write its
// documents again without the teacher's files.
func (e *Exam) Source() (*Source, error) {
	source, err := Parse(e.path(LockFile), []byte(e.lock.Exam), func(family string) (string, []byte, error) {
		i := slices.IndexFunc(e.lock.Families, func(f FamilyText) bool { return f.Name == family })
		if i < 0 {
			return "", nil, lang.M("exam.bad_field", "families")
		}
		return family, []byte(e.lock.Families[i].Text), nil
	})
	if err != nil {
		return nil, err
	}
	source.copyOf, source.copiedFrom = e.lock, e.Dir
	return source, nil
}

// outdatedIn reports whether s was copied from the exam in dir, which has since been changed, replaced
// or moved away. Issuing s there would undo that. Added students do not count: Generate keeps them.
func (s *Source) outdatedIn(dir string) bool {
	if s.copyOf == nil || filepath.Clean(s.copiedFrom) != filepath.Clean(dir) {
		return false
	}
	now, err := openSettled(dir)
	return err != nil || now.lock.Secret != s.copyOf.Secret || now.lock.Exam != s.copyOf.Exam ||
		!slices.Equal(now.lock.Families, s.copyOf.Families)
}
