package exam

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/typeset"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Order says who an exam is for and how to issue it.
type Order struct {
	Class []table.Student
	// Seed makes the exam reproducible. If it is empty, a new exam gets a fresh secret.
	Seed string
	// Update accepts an exam file that differs from the issued one in anything but its families and
	// versions, such as its title, its points or its closing time. Variants and codes stay.
	Update bool
	// Replace issues a new exam over a different one, whose files are moved to a subfolder.
	Replace bool
	// Spares is how many papers with no name the exam is to have, at the least.
	Spares int
	Give   *Gift
	Output
}

// Numbered returns a class of n students with no names: 001, 002...
func Numbered(n int) ([]table.Student, error) {
	if n < 1 || n > table.MaxStudents {
		return nil, lang.M("exam.class_size", table.MaxStudents)
	}
	class := make([]table.Student, n)
	for i := range class {
		class[i].ID = fmt.Sprintf("%03d", i+1)
	}
	return class, nil
}

// Issued is the outcome of Generate.
type Issued struct {
	*Exam
	Added int // how many of the students are new
	Notes []lang.Msg
}

var (
	issuedPDFs = []string{SheetsFile, SheetsDir, CorrectionsFile, CorrectionsDir}
	ownFiles   = append([]string{
		LockFile, AnswersCSV, AnswersXLSX, KeyFile, CodesFile,
		MarksFile, AdjustmentsFile, GradesCSV, GradesXLSX, MoodleFile, MarkedDir, ReportFile,
		LayoutFile, ScansDir, ReviewFile,
	}, issuedPDFs...)
)

// Generate issues an exam in a folder. If the folder already holds that exam, its students keep
// their papers and codes and the new ones are added. A different exam is refused: see Order.
func Generate(ctx context.Context, source *Source, dir string, o Order) (*Issued, error) {
	var fresh *Issued
	if _, err := os.Stat(dir); err != nil { // an exam that cannot be drawn leaves no folder behind
		fresh, err = Draw(ctx, source, o)
		if err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, lang.M("folder.unwritable", dir, errors.Unwrap(err))
	}
	c, err := folder.Begin(ctx, dir)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	if source.outdatedIn(dir) {
		return nil, lang.M("exam.changed_meanwhile", dir)
	}
	earlier, source, notes, err := settleEarlier(c, dir, source, o)
	if err != nil {
		return nil, err
	}
	issued := fresh
	if issued == nil || earlier != nil {
		issued, err = draw(ctx, source, earlier, o)
		if err != nil {
			return nil, err
		}
	}
	issued.Dir, issued.Notes = dir, append(notes, issued.Notes...)
	if !o.NoPDF {
		issued.noteUnprintable()
	}
	if err := issued.write(ctx, c, earlier, o); err != nil {
		return nil, err
	}
	return issued, c.Commit(ctx)
}

// noteUnprintable names the students whose papers will show a mark in place of some character.
func (is *Issued) noteUnprintable() {
	var ids []string
	for _, s := range is.Students {
		if !typeset.Prints(s.ID + s.Name + s.Group) {
			ids = append(ids, s.ID)
		}
	}
	if ids != nil {
		is.Notes = append(is.Notes, lang.M("exam.unprintable", lang.ListOf(ids)))
	}
}

// settleEarlier settles what becomes of what the folder holds. It returns the exam to add to, if any, and
// the source to draw from.
func settleEarlier(c *folder.Change, dir string, source *Source, o Order) (*Exam, *Source, []lang.Msg, error) {
	earlier, conflict := openSettled(dir)
	if errors.Is(conflict, fs.ErrNotExist) {
		conflict = nil
		for _, name := range ownFiles {
			if _, err := os.Lstat(filepath.Join(dir, name)); err == nil && conflict == nil {
				conflict = lang.M("exam.in_the_way", dir, name)
			}
		}
		if conflict == nil {
			return nil, source, nil, nil
		}
	}
	if conflict == nil {
		issued, err := source.asIssued(earlier.lock)
		if err != nil {
			return nil, nil, nil, err
		}
		conflict = earlier.conflict(issued, o)
		if conflict == nil {
			return earlier, issued, nil, nil
		}
	}
	if !o.Replace {
		return nil, nil, nil, conflict
	}
	backup := ""
	for n, taken := 1, error(nil); taken == nil; n++ {
		backup = fmt.Sprint("replaced-", n)
		_, taken = os.Lstat(filepath.Join(dir, backup))
	}
	return nil, source, []lang.Msg{lang.M("exam.replaced", filepath.Join(dir, backup))}, c.Retire(backup, ownFiles...)
}

// SamePapers reports whether a source differs from the exam only in what Order.Update accepts.
func (e *Exam) SamePapers(source *Source) bool {
	issued, err := source.asIssued(e.lock)
	return err == nil && e.conflict(issued, Order{Update: true}) == nil
}

// conflict returns why an order cannot add to the exam, or nil.
func (e *Exam) conflict(source *Source, o Order) error {
	sameFamilies := func(a, b spec.ExamExercise) bool { return slices.Equal(a.Families, b.Families) }
	edited := slices.DeleteFunc(source.texts(), func(f FamilyText) bool { return slices.Contains(e.lock.Families, f) })
	switch {
	case source.Spec.Versions != e.Spec.Versions || !source.Spec.SameConvention(e.Spec) || !slices.EqualFunc(source.Spec.Exercises, e.Spec.Exercises, sameFamilies):
		return lang.M("exam.other_exam", e.Dir, e.Title())
	case len(edited) > 0:
		return lang.M("exam.other_family", e.Dir, edited[0].Name)
	case o.Seed != "" && o.Seed != e.lock.Secret:
		return lang.M("exam.other_seed", e.Dir)
	case !o.Update && (source.Text != e.lock.Exam || cmp.Or(o.Language, e.Language) != e.Language):
		return lang.M("exam.other_settings", e.Dir, source.Name)
	}
	return nil
}

// printed is what is written for one student.
type printed struct {
	key               map[string]string
	sheet, correction []byte
	printing
	kept, moved bool // an earlier printing that differs stays, or gives way
}

func (e *Exam) print(s *Student, withPDF bool) (out printed, err error) {
	p, err := e.Paper(s)
	if err != nil {
		return out, err
	}
	out.key = make(map[string]string, len(p.Boxes))
	for _, b := range p.Boxes {
		out.key[b.Label] = keyCell(b)
	}
	if !withPDF && !e.Spec.HandIn.Scanned() {
		return out, nil
	}
	var sheet *page.Document
	sheet, out.printing = e.sheet(s, p)
	if withPDF {
		out.sheet, err = sheet.PDF()
		if err == nil {
			out.correction, err = p.Correction().PDF()
		}
	}
	return out, err
}

// keyCell writes a box's right answer for a spreadsheet: a number is bare, in the unit beside the box.
// A hand-marked box has its points.
func keyCell(b Box) string {
	if b.Kind() == quantity.HandAnswer {
		return lang.English.Number(hundredths(b.Worth))
	}
	key := marking.Key(b.Box)
	if number, _, _ := strings.Cut(key, " "); takesNumber(b) {
		if _, err := strconv.ParseFloat(number, 64); err == nil {
			return number
		}
	}
	return table.Formula(key)
}

func (is *Issued) write(ctx context.Context, c *folder.Change, earlier *Exam, o Order) error {
	again, err := newReprint(earlier, o.Update)
	if err != nil {
		return err
	}
	key, layout := Answers{}, newPrintings()
	each := func(bind func(*Student, printed) error) error {
		return inOrder(ctx, len(is.Students), func(i int) (printed, error) {
			s := is.Students[i]
			out, err := is.print(s, !o.NoPDF)
			again.settle(s, &out)
			if err == nil && !o.NoPDF {
				err = cmp.Or(c.WriteFile(SheetsDir+"/"+s.File, out.sheet), c.WriteFile(CorrectionsDir+"/"+s.File, out.correction))
			}
			return out, err
		}, func(i int, out printed) error {
			key[is.Students[i].ID] = out.key
			layout.add(is.Students[i].ID, out)
			o.report(i+1, len(is.Students))
			return bind(is.Students[i], out)
		})
	}
	if o.NoPDF {
		err = each(func(*Student, printed) error { return nil })
	} else {
		err = is.bound(c, SheetsFile, func(sheets *page.Binder) error {
			return is.bound(c, CorrectionsFile, func(corrections *page.Binder) error {
				return each(func(s *Student, out printed) error {
					bookmark := s.onPaper().Msg().In(is.Language)
					return cmp.Or(sheets.Add(out.sheet, bookmark), corrections.Add(out.correction, bookmark))
				})
			})
		})
	}
	if err != nil {
		return err
	}

	var lockText bytes.Buffer
	if err := is.lock.write(&lockText); err != nil {
		return err
	}
	is.lock.sum = checksum(lockText.Bytes())
	if o.NoPDF && earlier != nil && earlier.lock.sum != is.lock.sum {
		if err := c.Remove(issuedPDFs...); err != nil { // they would no longer be the exam
			return err
		}
	}
	files := map[string]func(io.Writer) error{
		LockFile:    func(w io.Writer) error { _, err := lockText.WriteTo(w); return err },
		KeyFile:     is.AnswerTable(key).CSV,
		CodesFile:   is.codeTable().CSV,
		AnswersCSV:  is.AnswerTable(nil).CSV,
		AnswersXLSX: func(w io.Writer) error { return table.XLSX(w, is.answerBook()) },
	}
	is.Notes = append(is.Notes, layout.notes()...)
	if len(layout.Pages) > 0 {
		files[LayoutFile] = layout.write
	} else if err := c.Remove(LayoutFile); err != nil {
		return err
	}
	for _, name := range []string{AnswersCSV, AnswersXLSX} {
		if earlier != nil && earlier.holdsAnswers(name) {
			delete(files, name)
			is.Notes = append(is.Notes, lang.M("exam.answers_kept", is.path(name)))
		}
	}
	return writeAll(c, files)
}

func (e *Exam) bound(c *folder.Change, name string, fill func(*page.Binder) error) error {
	return c.Write(name, func(w io.Writer) error {
		binder := page.NewBinder(w, e.Title())
		if err := fill(binder); err != nil {
			return err
		}
		return binder.Close()
	})
}

// holdsAnswers reports whether the teacher may have typed in one of the blank tables.
func (e *Exam) holdsAnswers(name string) bool {
	file, err := table.Load(e.path(name))
	if err != nil {
		_, missing := os.Stat(e.path(name))
		return missing == nil
	}
	entries, _, err := table.ReadAnswers(file, e.Boxes, e.Language, table.Options{})
	return err != nil || slices.ContainsFunc(entries, func(entry table.Entry) bool { return len(entry.Answers) > 0 })
}
