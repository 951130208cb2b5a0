package exam

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// Adjustments are the teacher's decisions after the marks. They are kept in AdjustmentsFile and
// apply each time the exam is graded.
//
// A Question below is a box ("1.2a"), a question ("1.2") or an exercise ("1").
type Adjustments struct {
	Overrides  []Override
	Voids      []Void
	Tolerances []Tolerance
	Uncarried  []string // the students whose carried errors earn nothing
}

// Override changes one student's box or, if Box is empty, their final mark.
type Override struct {
	Student, Box string
	Points       *float64 // on the scale printed on the sheet; nil leaves the marking alone
	Answer       *string  // marked in place of what the student wrote; nil for no change
	Comment      string   // printed on the marked copy
}

// Void withdraws a question. Its points leave the total and the rest is scaled back up, unless
// they are given to everyone.
type Void struct {
	Question string
	Give     bool
	Comment  string
}

// Tolerance changes the tolerance of a question or, if Question is empty, of all of them. The most
// precise one wins.
type Tolerance struct {
	Question  string
	Tolerance float64 // a fraction
}

// SetOverride replaces the override of that student and box. One that changes nothing removes it.
func (a *Adjustments) SetOverride(o Override) {
	a.Overrides = slices.DeleteFunc(a.Overrides, func(old Override) bool { return old.Student == o.Student && old.Box == o.Box })
	if o.Points != nil || o.Answer != nil || o.Comment != "" {
		a.Overrides = append(a.Overrides, o)
	}
}

// Override returns the override of a student and a box, which changes nothing if there is none.
func (a *Adjustments) Override(student, box string) Override {
	for _, o := range a.Overrides {
		if o.Student == student && o.Box == box {
			return o
		}
	}
	return Override{Student: student, Box: box}
}

// SetVoid withdraws a question.
func (a *Adjustments) SetVoid(v Void) {
	a.Unvoid(v.Question)
	a.Voids = append(a.Voids, v)
}

// Unvoid makes a question count again.
func (a *Adjustments) Unvoid(question string) {
	a.Voids = slices.DeleteFunc(a.Voids, func(v Void) bool { return covers(question, v.Question) })
}

// SetTolerance replaces the tolerance of that question. A tolerance of 0 removes it.
func (a *Adjustments) SetTolerance(t Tolerance) {
	a.Tolerances = slices.DeleteFunc(a.Tolerances, func(old Tolerance) bool { return old.Question == t.Question })
	if t.Tolerance != 0 {
		a.Tolerances = append(a.Tolerances, t)
	}
}

// SetCarried gives a student credit for carried errors, as everyone has at first, or withdraws it.
func (a *Adjustments) SetCarried(student string, credited bool) {
	a.Uncarried = slices.DeleteFunc(a.Uncarried, func(id string) bool { return id == student })
	if !credited {
		a.Uncarried = append(a.Uncarried, student)
	}
}

func (a *Adjustments) voidOf(label string) *Void {
	for i := range a.Voids {
		if covers(a.Voids[i].Question, label) {
			return &a.Voids[i]
		}
	}
	return nil
}

// toleranceOf returns 0 for a box whose tolerance is unchanged.
func (a *Adjustments) toleranceOf(label string) float64 {
	var best Tolerance
	for _, t := range a.Tolerances {
		if covers(t.Question, label) && len(t.Question) >= len(best.Question) {
			best = t
		}
	}
	return best.Tolerance
}

// Describe words each adjustment.
func (a *Adjustments) Describe() []lang.Msg {
	var lines []lang.Msg
	say := func(line lang.Msg, comment string) {
		if comment != "" {
			line = lang.M("adjust.commented", line, comment)
		}
		lines = append(lines, line)
	}
	for _, v := range a.Voids {
		if v.Give {
			say(lang.M("adjust.given", v.Question), v.Comment)
		} else {
			say(lang.M("adjust.voided", v.Question), v.Comment)
		}
	}
	for _, t := range a.Tolerances {
		if t.Question == "" {
			say(lang.M("adjust.tolerance_all", 100*t.Tolerance), "")
		} else {
			say(lang.M("adjust.tolerance", t.Question, 100*t.Tolerance), "")
		}
	}
	for _, student := range a.Uncarried {
		say(lang.M("adjust.uncarried", student), "")
	}
	for _, o := range a.Overrides {
		var changes lang.List
		if o.Answer != nil {
			changes = append(changes, lang.M("adjust.retyped", *o.Answer))
		}
		if o.Points != nil {
			changes = append(changes, lang.M("adjust.set_to", *o.Points))
		}
		if changes == nil {
			changes = append(changes, lang.M("adjust.only_comment"))
		}
		var what any = o.Box
		if o.Box == "" {
			what = lang.M("adjust.final_mark")
		}
		say(lang.M("adjust.override", o.Student, what, changes), o.Comment)
	}
	return lines
}

// Adjustments reads the exam's adjustments; a missing file holds none.
func (e *Exam) Adjustments() (*Adjustments, error) {
	file, err := e.readAdjustments()
	if err != nil {
		return nil, err
	}
	return &file.Adjustments, nil
}

func (e *Exam) readAdjustments() (*adjustmentsFile, error) {
	path := e.path(AdjustmentsFile)
	if _, err := os.Stat(path); e.Dir == "" || errors.Is(err, fs.ErrNotExist) {
		return &adjustmentsFile{text: blankAdjustments(e.Language)}, nil
	}
	src, err := tomlfile.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return e.parseAdjustments(path, src)
}

// Adjust changes the adjustments, and keeps the teacher's own comments in their file. Inside change,
// students go by their exact ids and boxes by their exact labels: see Find and Question. Nothing is
// written if the outcome is not valid. The marks change when the exam is next graded.
func (ed *Editor) Adjust(ctx context.Context, change func(*Adjustments)) error {
	e, c := ed.Exam, ed.change
	if err := c.Reset(); err != nil {
		return err
	}
	file, err := e.readAdjustments()
	if err != nil {
		return err
	}
	next := Adjustments{slices.Clone(file.Overrides), slices.Clone(file.Voids), slices.Clone(file.Tolerances), slices.Clone(file.Uncarried)}
	change(&next)
	for _, o := range next.Overrides {
		if !slices.Contains(file.Overrides, o) {
			if err := e.checkOverride(&o); err != nil {
				return err
			}
		}
	}
	text := file.rewritten(&next, e.Language)
	if _, err := e.parseAdjustments(e.path(AdjustmentsFile), []byte(text)); err != nil {
		// The line would be that of a file that was never written.
		if placed, ok := errors.AsType[lang.Msg](err); ok && placed.Key == "tomlfile.at" {
			return placed.Unwrap()[0]
		}
		return err
	}
	if err := writeText(c, AdjustmentsFile, text); err != nil {
		return err
	}
	return c.Commit(ctx)
}

func writeText(c *folder.Change, name, text string) error {
	return c.Write(name, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// Question returns the exact spelling of a box, a question or an exercise of the exam. A question
// with a single box is spelled as that box.
func (e *Exam) Question(text string) (string, error) {
	target := strings.ToLower(strings.ReplaceAll(text, " ", ""))
	var covered []string
	for _, label := range e.Boxes {
		if target != "" && (covers(target, label) || target == label+"a") {
			covered = append(covered, label)
		}
	}
	switch len(covered) {
	case 0:
		return "", lang.M("adjust.unknown_box", text, strings.Join(e.Boxes, ", "))
	case 1:
		return covered[0], nil
	}
	return target, nil
}

// checkOverride checks o against the student's paper, and gives its id and label their exact spelling.
func (e *Exam) checkOverride(o *Override) error {
	s := e.Find(o.Student)
	if s == nil {
		return lang.M("adjust.unknown_student", o.Student)
	}
	o.Student = s.ID
	most, slack := e.Total, 0.0
	if o.Box == "" && o.Answer != nil {
		return lang.M("adjust.answer_needs_box")
	}
	if o.Box != "" {
		label, err := e.Question(o.Box)
		if err != nil {
			return err
		}
		p, err := e.Paper(s)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(p.Boxes, func(b Box) bool { return b.Label == label })
		if i < 0 {
			return lang.M("adjust.not_a_box", o.Box, s.ID)
		}
		o.Box, most, slack = label, p.Boxes[i].Worth, 0.005 // a teacher gives 0.67 for two thirds
	}
	if points := *cmp.Or(o.Points, new(float64)); !(points >= 0 && points <= most+slack) {
		return lang.M("adjust.out_of_range", points, hundredths(most))
	}
	return nil
}
