package exam

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

const moodleNumber, moodleEmail = "ID number", "Email address"

// moodleTable is for Moodle's grade import, where a blank means no grade. An item that the import
// makes is out of 100 whatever the file holds, so the mark is also given as a percentage.
func (e *Exam) moodleTable(r *Results) table.Sheet {
	return table.Sheet{Columns: headed(moodleNumber, moodleEmail, "Grade", "Feedback", "Percent"), Rows: rowsOf(r.Students, func(row []any, m Marks) []any {
		var grade, percent any
		if !m.Absent && !m.Provisional() { // this table has no column in which to say so
			grade = m.Score
			if e.Total > 0 {
				percent = math.Round(1e4*min(max(m.Score/e.Total, 0), 1)) / 100
			}
		}
		number := m.Student.ID
		if strings.EqualFold(number, m.Student.Email) { // the list had none
			number = ""
		}
		return append(row, number, m.Student.Email, grade, moodleComment(m.Comment), percent)
	})}
}

var markupEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// moodleComment writes a comment as HTML, which is how Moodle reads it. A first character that a
// spreadsheet would run becomes an entity, and so needs no apostrophe before it.
func moodleComment(comment string) string {
	comment = markupEscaper.Replace(strings.TrimSpace(comment))
	if comment != "" && strings.ContainsAny(comment[:1], "=+-@'") {
		return fmt.Sprintf("&#%d;%s", comment[0], comment[1:])
	}
	return comment
}

// MoodleAdvice says how to map the columns of MoodleFile. One student that Moodle cannot match fails
// the whole import, and where a list has no numbers, the IDs are addresses or names.
func (e *Exam) MoodleAdvice() lang.Msg {
	key, class := moodleEmail, slices.DeleteFunc(slices.Clone(e.Students), (*Student).Unclaimed)
	if slices.ContainsFunc(class, func(s *Student) bool { return s.Email == "" }) {
		key = moodleNumber
		if slices.ContainsFunc(class, func(s *Student) bool { return s.ID == s.Email || s.ID == s.Name || s.Name == "" && s.Email == "" }) {
			return lang.M("grades.moodle_unmatched", moodleEmail, e.Total)
		}
	}
	return lang.M("grades.moodle_advice", key, e.Total)
}
