package exam

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Source is an exam file with its families, before anything is drawn.
type Source struct {
	Name string // as messages call it
	Text string
	Spec *spec.Exam
	// Families has each family by the id or path that Spec gives it.
	Families map[string]*spec.Family

	// For a source that Exam.Source made: the exam as it was then, and its folder.
	copyOf     *lock
	copiedFrom string
}

// Load reads an exam, given by a path or a bank id, and its families.
func Load(pathOrID string) (*Source, error) {
	name, src, err := banks.Open(pathOrID)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(name); err != nil {
		return Parse(name, src, nil)
	}
	return Parse(name, src, func(family string) (string, []byte, error) {
		path := filepath.FromSlash(strings.ReplaceAll(family, `\`, "/"))
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(name), path)
		}
		for _, candidate := range []string{path, path + ".toml"} {
			// A file with the bare id's name is taken only where the bank has no such id.
			_, inBank := banks.Get(family)
			if info, err := os.Stat(candidate); err == nil && !info.IsDir() && !inBank {
				return banks.Open(candidate)
			}
		}
		if _, inBank := banks.Get(strings.TrimSuffix(family, ".toml")); !inBank && filepath.Ext(family) != "" {
			return "", nil, lang.M("banks.no-file", path)
		}
		return fromBank(family)
	})
}

func fromBank(id string) (string, []byte, error) {
	if entry, ok := banks.Get(strings.TrimSuffix(id, ".toml")); ok {
		return entry.ID, entry.Source, nil
	}
	var ids []string
	for _, entry := range banks.List() {
		ids = append(ids, entry.ID)
	}
	return "", nil, lang.M("banks.not-found", id, lang.M("tomlfile.nearest", tomlfile.Nearest(id, ids)))
}

// Parse reads an exam from memory. open returns the name and the text of a family; if it is nil,
// families come from the bank alone and the disk is never read.
func Parse(name string, src []byte, open func(family string) (string, []byte, error)) (*Source, error) {
	file, err := readSpec(name, src)
	if err != nil {
		return nil, err
	}
	if open == nil {
		open = fromBank
	}
	s := &Source{Name: name, Text: tomlfile.Decode(src), Spec: file, Families: map[string]*spec.Family{}}
	for _, exercise := range file.Exercises {
		for _, ref := range exercise.Families {
			if s.Families[ref] != nil {
				continue
			}
			familyName, text, err := open(ref)
			if err != nil {
				return nil, tomlfile.At(name, exercise.Line, err)
			}
			s.Families[ref], err = readFamily(familyName, text, file)
			if err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// readFamily reads one in the convention of its exam.
func readFamily(name string, src []byte, file *spec.Exam) (*spec.Family, error) {
	family, err := variant.ReadFamily(name, src)
	if err != nil {
		return nil, err
	}
	return family.Under(file)
}

// readSpec is spec.ReadExam with the diagnoses checked, which package spec does not know.
func readSpec(name string, src []byte) (*spec.Exam, error) {
	file, err := spec.ReadExam(name, src)
	if err != nil {
		return nil, err
	}
	known := append(marking.Diagnoses(), "carried")
	for _, c := range file.Credits {
		if !slices.Contains(known, c.Diagnosis) {
			return nil, tomlfile.At(name, c.Line, lang.M("tomlfile.unknown-key", c.Diagnosis, tomlfile.Hint(c.Diagnosis, known)))
		}
	}
	return file, nil
}

// texts returns the families in the order in which the exam names them.
func (s *Source) texts() []FamilyText {
	var texts []FamilyText
	for _, exercise := range s.Spec.Exercises {
		for _, ref := range exercise.Families {
			if text := (FamilyText{ref, s.Families[ref].Source}); !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
	}
	return texts
}

// asIssued returns s with the bank's families as they were when an exam was issued, so that a
// newer Gusset can still add students to it.
func (s *Source) asIssued(l *lock) (*Source, error) {
	issued := *s
	issued.Families = map[string]*spec.Family{}
	for ref, family := range s.Families {
		i := slices.IndexFunc(l.Families, func(f FamilyText) bool { return f.Name == ref })
		if entry, inBank := banks.Get(ref); i >= 0 && inBank && family.Source == tomlfile.Decode(entry.Source) && family.Source != l.Families[i].Text {
			var err error
			family, err = readFamily(ref, []byte(l.Families[i].Text), s.Spec)
			if err != nil {
				return nil, err
			}
		}
		issued.Families[ref] = family
	}
	return &issued, nil
}
