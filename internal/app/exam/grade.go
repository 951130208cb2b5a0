package exam

import (
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"maps"
	"os"
	"reflect"
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/cohort"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
)

// Output says how documents are written.
type Output struct {
	Language lang.Language // empty for the exam's
	NoPDF    bool
	// NoFeedback leaves each Mark's Feedback empty, which spares wording what no file holds.
	NoFeedback bool
	// Progress, if set, is told how many of the students are done, from one goroutine.
	Progress func(done, total int)
}

func (o Output) report(done, total int) {
	if o.Progress != nil {
		o.Progress(done, total)
	}
}

// Mark marks a class under the current adjustments, with feedback in l or, if that is empty, in the
// exam's language. It writes nothing.
func (e *Exam) Mark(ctx context.Context, in Input, l lang.Language) (*Results, error) {
	return e.markAll(ctx, in, Output{Language: l}, nil, nil)
}

// markAll passes each marked paper to each, if that is set, from several goroutines, and
// then sends its marks on done, if that is set, in the order of the class.
func (e *Exam) markAll(ctx context.Context, in Input, o Output, each func(*markedPaper, lang.Language) error, done chan<- Marks) (*Results, error) {
	m, err := e.newMarker(o.Language)
	if err != nil {
		return nil, err
	}
	m.silent = o.NoFeedback
	for _, id := range slices.Sorted(maps.Keys(in.Answers)) {
		if e.register().exact[id] == nil {
			return nil, lang.M("adjust.unknown_student", id)
		}
	}
	type marked struct {
		paper   *markedPaper
		variant cohort.Variant
	}
	results := &Results{Language: m.language, Students: make([]Marks, len(e.Students))}
	notes := slices.Concat(in.Notes, m.scanNotes(in.Answers))
	class := e.newSurvey()
	err = inOrder(ctx, len(e.Students), func(i int) (marked, error) {
		answers, handed := in.Answers[e.Students[i].ID]
		p, err := m.mark(e.Students[i], answers, handed)
		if err != nil {
			return marked{}, err
		}
		if each != nil && !p.Absent {
			err = each(p, m.language)
		}
		return marked{p, class.variant(p.Paper)}, err
	}, func(i int, next marked) error {
		results.Students[i] = next.paper.Marks
		if done != nil && !next.paper.unusedSpare() {
			done <- next.paper.Marks
		}
		class.add(next.paper, next.variant)
		if stray := e.strayBoxes(next.paper.Paper, in.Answers[e.Students[i].ID]); stray != nil {
			notes = append(notes, lang.M("exam.stray_boxes", e.Students[i].ID, lang.ListOf(stray)))
		}
		o.report(i+1, len(e.Students))
		return nil
	})
	if err != nil {
		return nil, err
	}
	results.Report, err = class.report(results.Students, m.adjustments)
	results.Students = slices.DeleteFunc(results.Students, func(m Marks) bool { return m.unusedSpare() })
	results.Report.Notes = append(notes, results.Report.Notes...)
	if err != nil {
		return nil, err
	}
	return results, m.weighCopies(ctx, results, in.Answers)
}

// strayBoxes returns the answered boxes that only other students' papers have.
func (e *Exam) strayBoxes(p *Paper, answers map[string]string) (stray []string) {
	if len(p.Boxes) == len(e.Boxes) {
		return nil
	}
	for _, label := range e.Boxes {
		if answers[label] != "" && !slices.ContainsFunc(p.Boxes, func(b Box) bool { return b.Label == label }) {
			stray = append(stray, label)
		}
	}
	return stray
}

// Grade marks a class and writes the marks, the marked copies and the report in the exam's folder.
// The input replaces the one that was last graded: see Graded and Input.Add to build on that one.
func (ed *Editor) Grade(ctx context.Context, in Input, o Output) (*Results, error) {
	e, c := ed.Exam, ed.change
	if err := c.Reset(); err != nil {
		return nil, err
	}
	earlier, err := e.readRecord()
	if err != nil {
		return nil, err
	}
	writeCopy := func(p *markedPaper, l lang.Language) error {
		pdf, err := p.document(l, e).PDF()
		if err != nil {
			return err
		}
		return c.WriteFile(MarkedDir+"/"+p.Marks.Student.File, pdf)
	}
	if o.NoPDF {
		writeCopy = nil
	}
	// The workbook takes long to write, so it follows the marking as that goes.
	marked := make(chan Marks, len(e.Students))
	copies := make(chan sheet.Copy, len(e.Students))
	var workbook error
	var writing sync.WaitGroup
	defer writing.Wait()
	writing.Go(func() {
		sheets := e.gradeBook(replayed(marked), replayed(copies), cmp.Or(o.Language, e.Language))
		workbook = c.Write(GradesXLSX, func(w io.Writer) error { return table.XLSX(w, sheets...) })
	})
	results, err := func() (*Results, error) {
		defer close(copies)
		defer close(marked)
		results, err := e.markAll(ctx, in, o, writeCopy, marked)
		for i := 0; err == nil && i < len(results.Report.Copies); i++ {
			copies <- results.Report.Copies[i]
		}
		return results, err
	}()
	if err != nil {
		return nil, err
	}
	now := e.newRecord(in, results)
	results.Changes = now.changesSince(earlier)

	err = e.writeMarks(c, results, now, o)
	writing.Wait()
	if err == nil && (o.NoPDF && !reflect.DeepEqual(now, earlier) || !o.NoPDF && results.Report.Spread.Count == 0) {
		err = c.Remove(MarkedDir) // no document may show other marks than the tables
		if o.NoPDF {
			err = errors.Join(err, c.Remove(ReportFile))
		}
	}
	if err == nil {
		err = workbook
	}
	if err != nil {
		return nil, err
	}
	return results, c.Commit(ctx)
}

// replayed returns the values of a channel as a sequence that one goroutine can read several times.
func replayed[T any](c <-chan T) iter.Seq[T] {
	var received []T
	return func(yield func(T) bool) {
		for _, value := range received {
			if !yield(value) {
				return
			}
		}
		for value := range c {
			received = append(received, value)
			if !yield(value) {
				return
			}
		}
	}
}

func (e *Exam) writeMarks(c *folder.Change, results *Results, now *record, o Output) error {
	files := map[string]func(io.Writer) error{MarksFile: now.write, GradesCSV: e.gradeTable(results).CSV, MoodleFile: e.moodleTable(results).CSV}
	if !o.NoPDF {
		files[ReportFile] = func(w io.Writer) error {
			heading := e.heading(results.Language)
			pdf, err := heading.Report(&results.Report).PDF()
			if err == nil {
				_, err = w.Write(pdf)
			}
			return err
		}
	}
	if _, err := os.Stat(e.path(AdjustmentsFile)); err != nil {
		if err := writeText(c, AdjustmentsFile, blankAdjustments(e.Language)); err != nil {
			return err
		}
	}
	return writeAll(c, files)
}

func writeAll(c *folder.Change, files map[string]func(io.Writer) error) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if err := c.Write(name, files[name]); err != nil {
			return err
		}
	}
	return nil
}
