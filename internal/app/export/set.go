package export

import (
	"cmp"
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

const (
	// MaxCount bounds the papers of one export, which is held in memory.
	MaxCount = 2000
	// poolSize is the usual number of variants in a quiz's pool.
	poolSize = 20
)

// Order says which papers to export.
type Order struct {
	Count    int           // 0 for all that are issued, or else the format's usual number
	Seed     string        // empty for a fresh one
	Language lang.Language // empty for the exam's own
}

// Set is the papers to export.
type Set struct {
	Name     string // of its file or folder, with no extension
	Title    string
	Language lang.Language
	Remarks  []lang.Msg // on how the papers were drawn

	rules  marking.Rules
	copies []examCopy
	lone   bool         // one exercise, outside any exam
	fixed  *model.Model // a plain model, which can be drawn whether or not it can be solved
}

// examCopy is one paper of a set.
type examCopy struct {
	id    string
	file  string                       // the id as part of a file's name
	paper func() (*sheet.Paper, error) // solved anew at each call
	toml  func() ([]string, error)     // the model file of each exercise
}

// Open reads an exam file, a family, a plain model or the folder of an issued exam.
func Open(ctx context.Context, pathOrID string, f Format, o Order) (*Set, error) {
	set := &Set{Name: strings.TrimSuffix(filepath.Base(pathOrID), ".toml")}
	if isIssued(pathOrID) {
		return set, set.takeIssued(pathOrID, o)
	}
	name, src, err := banks.Open(pathOrID)
	if err != nil {
		return nil, err
	}
	if spec.IsExam(src) {
		source, err := exam.Load(pathOrID)
		if err != nil {
			return nil, err
		}
		return set, set.draw(ctx, source, f, o)
	}
	family, err := variant.ReadFamily(name, src)
	if err != nil {
		return nil, err
	}
	set.lone = true
	if !family.Varies() {
		return set, set.takeModel(family, o)
	}
	alone := &spec.Exam{
		Title: family.Title, Tolerance: marking.DefaultTolerance, Carried: 1,
		Exercises: []spec.ExamExercise{{Families: []string{name}}},
	}
	return set, set.draw(ctx, &exam.Source{Name: name, Spec: alone, Families: map[string]*spec.Family{name: family}}, f, o)
}

func isIssued(path string) bool {
	info, err := os.Stat(path)
	_, inBank := banks.Get(filepath.ToSlash(path))
	return err == nil && (info.IsDir() && !inBank || filepath.Base(path) == exam.LockFile)
}

func (s *Set) takeIssued(dir string, o Order) error {
	e, err := exam.Open(dir)
	if err != nil {
		return err
	}
	count := min(cmp.Or(o.Count, len(e.Students)), len(e.Students))
	switch {
	case o.Seed != "":
		return lang.M("export.issued_seed", dir)
	case count > MaxCount:
		return lang.M("export.issued_many", dir, count, MaxCount)
	case o.Count > count:
		s.Remarks = append(s.Remarks, lang.M("export.issued_few", dir, count))
	}
	if whole, err := filepath.Abs(e.Dir); err == nil {
		s.Name = filepath.Base(whole)
	}
	s.take(e, e.Students[:count], o.Language)
	return nil
}

func (s *Set) draw(ctx context.Context, source *exam.Source, f Format, o Order) error {
	usual := 1
	if f.Quiz {
		// Shared versions suit a print shop; a pool is the better for more variants.
		usual, source.Spec.Versions = poolSize, 0
	}
	class, err := exam.Numbered(cmp.Or(o.Count, source.Spec.Versions, usual))
	if err != nil {
		return err
	}
	if o.Seed == "" {
		o.Seed = rand.Text()[:16]
		s.Remarks = append(s.Remarks, lang.M("export.seed", o.Seed))
	}
	source.Spec.Site = spec.Site{} // these papers are not issued, so no site knows them
	drawn, err := exam.Draw(ctx, source, exam.Order{Class: class, Seed: o.Seed, Output: exam.Output{Language: o.Language}})
	if err != nil {
		return err
	}
	s.Remarks = append(s.Remarks, drawn.Notes...)
	s.take(drawn.Exam, drawn.Students, o.Language)
	return nil
}

func (s *Set) take(e *exam.Exam, students []*exam.Student, l lang.Language) {
	l = cmp.Or(l, e.Language)
	s.Language, s.rules = l, e.Rules()
	s.Title = cmp.Or(typeset.UnicodeRich(e.Spec.Title.Rich(l), l), s.Name)
	for _, student := range students {
		paper := func() (*sheet.Paper, error) {
			p, err := e.Paper(student)
			if err != nil {
				return nil, err
			}
			p.Language, p.Title, p.Instructions = l, e.Spec.Title.Rich(l), e.Spec.Instructions.Rich(l)
			p.Institution, p.Date, p.Duration = e.Spec.Institution.In(l), e.Spec.Date.In(l), e.Spec.Duration.In(l)
			if e.Dir == "" {
				p.Code = ""
			}
			if s.lone {
				p.Exercises[0].Number, p.Title = 0, nil
			}
			return &p.Paper, nil
		}
		toml := func() ([]string, error) { return e.Models(student) }
		s.copies = append(s.copies, examCopy{student.ID, strings.TrimSuffix(student.File, ".pdf"), paper, toml})
	}
}

// takeModel makes one paper of a plain model. If it asks no question, it is asked for its main results.
func (s *Set) takeModel(family *spec.Family, o Order) (err error) {
	if s.fixed, err = family.Fixed(nil); err != nil {
		return err
	}
	if o.Count > 1 {
		s.Remarks = append(s.Remarks, lang.M("export.fixed", family.Name))
	}
	s.Language = cmp.Or(o.Language, lang.English)
	s.Title = cmp.Or(typeset.UnicodeRich(family.Title.Rich(s.Language), s.Language), s.Name)
	s.rules = marking.Rules{Language: s.Language, Tolerance: marking.DefaultTolerance}
	var expected []string
	for _, e := range family.Expect {
		expected = append(expected, e.Quantity)
	}
	paper := func() (*sheet.Paper, error) {
		ex, _, err := engine.Options{}.Worked(s.fixed, expected)
		if err != nil {
			return nil, lang.M("cli.in_file", family.Name, err)
		}
		return &sheet.Paper{Language: s.Language, Exercises: []sheet.Exercise{{Exercise: ex}}}, nil
	}
	s.copies = []examCopy{{"001", "001", paper, func() ([]string, error) { return []string{family.Source}, nil }}}
	return nil
}

// eachPaper runs work on every paper, and returns the results in order.
func eachPaper[T any](j *job, work func(examCopy, *sheet.Paper) (T, error)) ([]T, error) {
	return collect(j, len(j.copies), func(i int) (result T, err error) {
		p, err := j.copies[i].paper()
		if err != nil {
			return result, err
		}
		return work(j.copies[i], p)
	})
}

// worth returns the points of an exercise on its paper.
func worth(e sheet.Exercise) float64 { return cmp.Or(e.Worth, e.Points()) }

// pointsOf returns the points of a box on its paper.
func pointsOf(e sheet.Exercise, b engine.Box) float64 {
	return b.Points * worth(e) / cmp.Or(e.Points(), 1)
}
