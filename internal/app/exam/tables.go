package exam

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
)

// rowsOf makes a row of each item, by appending to the row that it is given.
func rowsOf[T any](items []T, fill func(row []any, item T) []any) iter.Seq[[]any] {
	return rowsFrom(slices.Values(items), fill)
}

func rowsFrom[T any](items iter.Seq[T], fill func(row []any, item T) []any) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		var row []any
		for item := range items {
			row = fill(row[:0], item)
			if !yield(row) {
				return
			}
		}
	}
}

func headed(headers ...string) []table.Column {
	columns := make([]table.Column, len(headers))
	for i, header := range headers {
		columns[i].Header = header
	}
	return columns
}

// AnswerTable returns answers as a table that ReadAnswers reads back: a row for each student, a
// column for each box. With no answers it is the blank table to fill in.
func (e *Exam) AnswerTable(answers Answers) table.Sheet {
	columns := headed(append([]string{"student"}, e.Boxes...)...)
	for i := range columns {
		columns[i].Typed, columns[i].Width = true, 16
		if e.handBoxes()[columns[i].Header] != nil {
			columns[i].Header += table.PointsSuffix
		}
	}
	return table.Sheet{Name: lang.M("grades.answers").In(e.Language), Columns: columns, Rows: rowsOf(e.Students, func(row []any, s *Student) []any {
		row = append(row, s.ID)
		for _, label := range e.Boxes {
			row = append(row, answers[s.ID][label])
		}
		return row
	})}
}

// answerBook is the blank table with the students' names, for typing in paper copies.
func (e *Exam) answerBook() table.Sheet {
	book := e.AnswerTable(nil)
	if !slices.ContainsFunc(e.Students, func(s *Student) bool { return s.Name != "" }) {
		return book
	}
	book.Columns = slices.Insert(book.Columns, 1, table.Column{Header: "name", Width: 28})
	book.Rows = rowsOf(e.Students, func(row []any, s *Student) []any { return append(row, s.ID, s.Name) })
	return book
}

// codeTable lists what to send to each student.
func (e *Exam) codeTable() table.Sheet {
	return table.Sheet{Columns: headed("student", "name", "email", "group", "version", "code", "link", "file"), Rows: rowsOf(e.Students, func(row []any, s *Student) []any {
		return append(row, s.ID, s.Name, s.Email, s.Group, s.Version, s.Code, e.link(s), s.File)
	})}
}

func (m *Marks) scoreCell() any {
	if m.Absent {
		return nil
	}
	return m.Score
}

func (m *Marks) status() string {
	switch {
	case m.Absent:
		return "absent"
	case m.Provisional(), slices.ContainsFunc(m.Answers, func(a Mark) bool { return a.NeedsReview() }) && !m.Overridden:
		return "review"
	}
	return "marked"
}

// appendPoints appends the points of each of n groups of boxes; a group with no box stays empty.
func (m *Marks) appendPoints(row []any, n int, group func(label string) int) []any {
	start := len(row)
	row = append(row, make([]any, n)...)
	for _, a := range m.Answers {
		sum, _ := row[start+group(a.Box)].(float64)
		row[start+group(a.Box)] = sum + a.Points
	}
	for i, cell := range row[start:] {
		if points, ok := cell.(float64); ok {
			row[start+i] = math.Round(points*1e4) / 1e4
		}
	}
	return row
}

// exerciseOf returns the index of a box's exercise.
func exerciseOf(label string) int {
	number, _, _ := strings.Cut(label, ".")
	n, _ := strconv.Atoi(number)
	return n - 1
}

// gradeTable is GradesCSV, for programs: its headers and words are the same in every language.
func (e *Exam) gradeTable(r *Results) table.Sheet {
	headers := []string{"student", "name", "group", "score", "max", "status"}
	for _, label := range e.Boxes {
		headers = append(headers, "points "+label) // a bare label would pass for a column of answers
	}
	return table.Sheet{Columns: headed(headers...), Rows: rowsOf(r.Students, func(row []any, m Marks) []any {
		row = append(row, m.Student.ID, m.Student.Name, m.Student.Group, m.scoreCell(), e.Total, m.status())
		return m.appendPoints(row, len(e.Boxes), func(label string) int { return e.column[label] })
	})}
}

// gradeBook is GradesXLSX: totals, points by box, every answer, and the papers that may be copied.
func (e *Exam) gradeBook(class iter.Seq[Marks], copies iter.Seq[sheet.Copy], l lang.Language) []table.Sheet {
	word := func(key string, args ...any) string { return lang.M(key, args...).In(l) }
	who := []table.Column{{Header: word("grades.student"), Width: 14}, {Header: word("grades.name"), Width: 28}}
	status := map[string]string{"absent": word("grades.absent"), "review": word("grades.review")}

	totals := table.Sheet{Name: word("grades.totals"), Columns: slices.Concat(who, headed(word("grades.group"), word("grades.mark", e.Total)))}
	totals.Columns = append(totals.Columns, table.Column{Header: word("grades.status"), Width: 12})
	for i, points := range e.lock.Points {
		totals.Columns = append(totals.Columns, table.Column{Header: word("grades.exercise", i+1, hundredths(points))})
	}
	totals.Columns = append(totals.Columns, table.Column{Header: word("grades.comment"), Width: 40})
	totals.Rows = rowsFrom(class, func(row []any, m Marks) []any {
		row = append(row, m.Student.ID, m.Student.Name, m.Student.Group, m.scoreCell(), status[m.status()])
		return append(m.appendPoints(row, len(e.lock.Points), exerciseOf), m.Comment)
	})

	points := table.Sheet{Name: word("grades.points"), Columns: slices.Clone(who)}
	for _, label := range e.Boxes {
		points.Columns = append(points.Columns, table.Column{Header: word("grades.points_of", label)})
	}
	points.Rows = rowsFrom(class, func(row []any, m Marks) []any {
		return m.appendPoints(append(row, m.Student.ID, m.Student.Name), len(e.Boxes), func(label string) int { return e.column[label] })
	})

	copied := table.Sheet{Name: word("grades.copies"), Columns: slices.Clone(who)}
	for _, key := range []string{"grades.right_for", "grades.with_credit", "grades.without_credit", "grades.credit"} {
		copied.Columns = append(copied.Columns, table.Column{Header: word(key), Width: 28})
	}
	copied.Rows = rowsFrom(copies, func(row []any, c sheet.Copy) []any {
		source, credit := c.Source.ID, word("grades.credit_kept")
		if c.Version != "" {
			source = word("grades.version", c.Version)
		}
		if c.Withdrawn {
			credit = word("grades.credit_withdrawn")
		}
		return append(row, c.Student.ID, c.Student.Name, source, c.WithCredit, c.WithoutCredit, credit)
	})

	return []table.Sheet{totals, points, detailSheet(class, l, who[0], word), copied}
}

func detailSheet(class iter.Seq[Marks], l lang.Language, student table.Column, word func(key string, args ...any) string) table.Sheet {
	const mostRows = 1<<20 - 1 // of a worksheet, under its header
	detail := table.Sheet{Name: word("grades.detail"), Columns: []table.Column{
		student, {Header: word("grades.box")}, {Header: word("grades.written"), Width: 26}, {Header: word("grades.read_as"), Width: 26},
		{Header: word("grades.verdict"), Width: 16}, {Header: word("grades.points")}, {Header: word("grades.out_of")},
		{Header: word("grades.mistake"), Width: 30}, {Header: word("grades.comment"), Width: 40},
	}}
	worded := map[string]string{}
	once := func(m lang.Msg) string {
		if worded[m.Key] == "" {
			worded[m.Key] = m.In(l)
		}
		return worded[m.Key]
	}
	detail.Rows = func(yield func([]any) bool) {
		var row []any
		written := 0
		for m := range class {
			for _, a := range m.Answers {
				verdict, mistake := once(a.Verdict.Msg()), ""
				switch {
				case a.Voided:
					verdict = once(lang.M("grades.voided"))
				case a.Overridden:
					verdict = once(lang.M("grades.overridden"))
				}
				if a.Verdict == marking.Unreadable {
					mistake = a.Remark.In(l)
				} else if a.Diagnosis != "" {
					mistake = once(marking.Describe(a.Diagnosis))
				}
				row = append(row[:0], m.Student.ID, a.Box, a.Raw, a.ReadAs, verdict, math.Round(a.Points*1e4)/1e4, math.Round(a.Max*1e4)/1e4, mistake, a.Comment)
				written++
				if written > mostRows || !yield(row) {
					return
				}
			}
		}
	}
	return detail
}
