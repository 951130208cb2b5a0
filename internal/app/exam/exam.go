// Package exam keeps an exam's folder, for the commands and the site alike.
//
//	source, err := exam.Load("final.toml")                          // the exam file and its families
//	issued, err := exam.Generate(ctx, source, dir, exam.Order{...}) // variants, sheets, corrections, key
//	e, err := exam.Open(dir)                                        // later, from the lock file alone
//	in, err := e.ReadAnswers(files, table.Options{})                // or exam.Input{Answers: ...}
//	results, err := e.Grade(ctx, in, exam.Output{})                 // marks, marked copies, report
//	err = e.Adjust(ctx, func(a *exam.Adjustments) { ... })          // then grade again
//	err = e.Edit(ctx, func(ed *exam.Editor) error { ... })          // read, change and grade in one turn
//
// An Exam is never changed once made, and its methods are safe for concurrent use. Every write to
// the folder is whole or not at all, and writers take turns, across processes too. Whatever a
// write builds on is read during its turn, so that no writer undoes the work of another.
package exam

import (
	"cmp"
	"strings"
	"sync"
	"time"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/generator/variant"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/templates/spec"
)

// The entries of an exam's folder. Each of the three subfolders has a Student.File for each student.
const (
	LockFile        = "exam.lock.json"
	SheetsFile      = "sheets.pdf"
	SheetsDir       = "sheets"
	CorrectionsFile = "corrections.pdf"
	CorrectionsDir  = "corrections"
	AnswersCSV      = "answers.csv"
	AnswersXLSX     = "answers.xlsx"
	KeyFile         = "key.csv"
	CodesFile       = "codes.csv"

	AdjustmentsFile = "adjustments.toml"
	MarksFile       = "marks.json"
	GradesCSV       = "grades.csv"
	GradesXLSX      = "grades.xlsx"
	MoodleFile      = "moodle.csv"
	MarkedDir       = "marked"
	ReportFile      = "report.pdf"

	LayoutFile = layout.File
	ScansDir   = pile.Dir
	ReviewFile = "review.json"
)

// Exam is an issued exam. Its fields are for reading only.
type Exam struct {
	Dir      string // empty for one that Draw made
	Spec     *spec.Exam
	Language lang.Language // of the sheets; it also settles how "35,355" is read
	Total    float64
	Students []*Student // in the order of their ids
	// Boxes holds the label of every box, such as "1.2a", in order. Where an exercise is drawn from
	// a pool, a student has only some of them.
	Boxes []string

	lock      *lock
	column    map[string]int // the index of each label in Boxes
	restorer  variant.Restorer
	register  func() *register
	handBoxes func() map[string][]int
}

// Student is a student with a paper.
type Student struct {
	table.Student
	Code    string `json:"code"`              // opens their hand-in page, such as "K7CM-4XW9-RT2F"
	File    string `json:"file"`              // the name of their PDF in each subfolder
	Version string `json:"version,omitempty"` // the letter of a shared version
	Spare   string `json:"spare,omitempty"`   // what their paper is called, if it was printed for nobody
	// Drawn is their own variant of each exercise, unless they have a Version.
	Drawn []drawn `json:"exercises,omitempty"`
}

func (s *Student) onPaper() sheet.Student {
	return sheet.Student{ID: s.ID, Name: s.Name, Group: s.Group}
}

func newExam(dir string, l *lock, file *spec.Exam) *Exam {
	e := &Exam{Dir: dir, Spec: file, Language: l.Language, Students: l.Students, Boxes: l.Boxes, lock: l}
	e.column = make(map[string]int, len(l.Boxes))
	for i, label := range l.Boxes {
		e.column[label] = i
	}
	for _, points := range l.Points {
		e.Total += points
	}
	e.Total = cmp.Or(file.Total, tidy(e.Total))
	e.register = sync.OnceValue(func() *register { return newRegister(l.Students) })
	e.handBoxes = sync.OnceValue(e.findHandBoxes)
	return e
}

// Title returns the exam's title as plain text.
func (e *Exam) Title() string { return typeset.UnicodeRich(e.Spec.Title.Rich(e.Language), e.Language) }

// Families returns the bank id or path of each family, as the exam file writes it, and its text.
func (e *Exam) Families() []FamilyText { return e.lock.Families }

// Closes returns when hand-in ends for a student, with their extra time; zero for never.
func (e *Exam) Closes(s *Student) time.Time {
	site := e.Spec.Site
	for _, extra := range site.ExtraTime {
		if e.Find(extra.Student) == s && !site.Closes.IsZero() {
			return site.Closes.Add(extra.Time)
		}
	}
	return site.Closes
}

// Paper is one student's exam, solved. It is not safe for concurrent use: ask for one each time.
type Paper struct {
	sheet.Paper
	Boxes []Box // of all its exercises, in order
}

// Box is a place for an answer on a Paper.
type Box struct {
	engine.Box
	Label    string  // such as "1.2a"
	Exercise int     // an index in Paper.Exercises
	Worth    float64 // on the exam's scale
}

// Paper returns a student's paper. It draws nothing and is quick.
func (e *Exam) Paper(s *Student) (*Paper, error) {
	p := &Paper{Paper: e.heading(e.Language)}
	p.Student, p.Version, p.Code, p.Address = s.onPaper(), s.Version, s.Code, e.link(s)
	p.Spare, p.PaperOnly = s.Spare, e.Spec.HandIn == spec.OnPaper
	for i, d := range e.lock.drawnFor(s) {
		v, err := e.lock.restore(&e.restorer, d)
		if err != nil {
			return nil, lang.M("exam.unrestored", e.path(LockFile), i+1, s.ID, err)
		}
		solved := v.Exercise
		if e.lock.RoundPoints {
			solved = withRoundPoints(solved, e.lock.Points[i])
		}
		if e.lock.RoundBoxes {
			solved = withRoundBoxes(solved)
		}
		exercise := sheet.Exercise{Exercise: solved, Number: i + 1, Worth: e.lock.Points[i]}
		p.Exercises = append(p.Exercises, exercise)
		for _, b := range solved.Boxes {
			label := exercise.Label(b)
			if _, known := e.column[label]; !known {
				return nil, lang.M("exam.lock_damaged", e.path(LockFile), lang.M("exam.bad_field", "boxes"))
			}
			p.Boxes = append(p.Boxes, Box{b, label, i, b.Points / cmp.Or(solved.Points(), 1) * exercise.Worth})
		}
	}
	return p, nil
}

// link returns the address of a student's hand-in page, or "" if the exam names no site.
func (e *Exam) link(s *Student) string {
	if e.Spec.Site.Address == "" {
		return ""
	}
	return e.Spec.Site.Address + "/h/" + s.Code
}

// heading returns a paper with what is the same for everyone.
func (e *Exam) heading(l lang.Language) sheet.Paper {
	s := e.Spec
	return sheet.Paper{
		Language: l, Size: page.Size(s.Paper), Institution: s.Institution.In(l), Title: s.Title.Rich(l),
		Date: s.Date.In(l), Duration: s.Duration.In(l), Instructions: s.Instructions.Rich(l), Tolerance: s.Tolerance,
	}
}

// Rules returns how the exam marks answers, before any adjustment.
func (e *Exam) Rules() marking.Rules {
	rules := marking.Rules{Language: e.Language, Tolerance: e.Spec.Tolerance, Carried: &e.Spec.Carried, Credit: map[string]float64{}}
	for _, c := range e.Spec.Credits {
		rules.Credit[c.Diagnosis] = c.Share
	}
	return rules
}

// natural orders ids and labels as people do, with 2 before 10.
func natural(a, b string) int {
	digits := func(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }
	for x, y := a, b; x != "" && y != ""; {
		if i, j := digits(x), digits(y); i > 0 && j > 0 {
			m, n := strings.TrimLeft(x[:i], "0"), strings.TrimLeft(y[:j], "0")
			if c := cmp.Or(len(m)-len(n), strings.Compare(m, n)); c != 0 {
				return c
			}
			x, y = x[i:], y[j:]
		} else if x[0] != y[0] {
			return cmp.Compare(x[0], y[0])
		} else {
			x, y = x[1:], y[1:]
		}
		if (x == "") != (y == "") {
			return len(x) - len(y)
		}
	}
	return strings.Compare(a, b)
}

// byLabel orders boxes, with 1.2z before 1.2aa.
func byLabel(a, b string) int {
	return cmp.Or(natural(questionOf(a), questionOf(b)), len(a)-len(b), strings.Compare(a, b))
}

func questionOf(label string) string { return strings.TrimRight(label, "abcdefghijklmnopqrstuvwxyz") }

// covers reports whether a box belongs to a target: an exercise "1", a question "1.2", a box
// "1.2a", or "" for the whole exam.
func covers(target, label string) bool {
	return target == "" || target == label || target == questionOf(label) || strings.HasPrefix(label, target+".")
}
