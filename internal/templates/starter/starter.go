// Package starter writes the commented files that authors start from. A starter file is a working
// family or exam, with an explanation in the author's language at its top and before the first use
// of each section. It never replaces a file that exists.
package starter

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

//go:embed family.toml
var firstFamily string

// sections lists those of a family and of an exam, each of which has a comment.
var sections = append(spec.KeyNames(func(key spec.Key) bool { return key.Section }), "exercises")

// Entry is a family or an exam to start from.
type Entry struct {
	ID     string // as an exam's file would name it
	Source []byte
	IsExam bool
	// Minutes is how long a family's exercise takes. It is needed only to make an exam.
	Minutes float64
}

// FirstExam holds the ids of the families that an exam starts with if none is named.
var FirstExam = []string{"springs/chain", "truss/two-bar"}

// From returns a commented copy of an entry or, if an exam is wanted, an exam with
// those families as its exercises. With no entry, it is a first family.
func From(entries []Entry, exam bool, l lang.Language) (string, error) {
	var ids []string
	for _, entry := range entries {
		ids = append(ids, entry.ID)
		if entry.IsExam && len(entries) > 1 {
			return "", lang.M("starter.exam-among-families", entry.ID)
		} else if entry.IsExam {
			return annotate("exam", string(entry.Source), l), nil
		}
	}
	switch {
	case exam:
		return annotate("exam", examOf(entries, l), l), nil
	case ids == nil:
		return annotate("family", firstFamily, l), nil
	case len(ids) == 1:
		return annotate("family", string(entries[0].Source), l), nil
	}
	return "", lang.M("starter.one-family", strings.Join(ids, " "))
}

// examOf writes an exam out of 20, whose duration and points follow the work of its exercises.
func examOf(entries []Entry, l lang.Language) string {
	var minutes float64
	for _, entry := range entries {
		minutes += entry.Minutes
	}
	source := lang.M("starter.exam-keys", spec.TimeAllowed(minutes)).In(l)
	for _, entry := range entries {
		points := max(0.5, math.Round(2*20*entry.Minutes/minutes)/2)
		source += fmt.Sprintf("\n[[exercises]]\nfamily = %s # %s\npoints = %g\n",
			tomlfile.Quote(entry.ID), lang.M("starter.minutes", max(5, 5*math.Round(entry.Minutes/5))).In(l), points)
	}
	return source
}

func annotate(file, source string, l lang.Language) string {
	var b strings.Builder
	comment := func(key string) {
		for line := range strings.Lines(lang.M("starter." + key).In(l)) {
			b.WriteString("# " + strings.TrimSuffix(line, "\n") + "\n")
		}
	}
	comment(file)
	b.WriteString("\n")
	left := slices.Clone(sections)
	for line := range strings.Lines(source) {
		if i := slices.Index(left, strings.Trim(line, "[]\n")); i >= 0 && strings.HasPrefix(line, "[") {
			comment(left[i])
			left = slices.Delete(left, i, i+1)
		}
		b.WriteString(line)
	}
	return b.String()
}

// Create writes a new file. It never replaces one, and leaves none behind if it fails.
func Create(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return lang.M("starter.exists", path)
	} else if err != nil {
		return lang.M("starter.unwritten", path, errors.Unwrap(err))
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return lang.M("starter.unwritten", path, errors.Join(err, os.Remove(path)))
	}
	return nil
}
