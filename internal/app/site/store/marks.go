package store

import (
	"database/sql"
	"maps"
	"slices"
	"time"
)

// Mark is a student's mark for a homework or a released exam.
type Mark struct {
	Course, Activity, Student string
	Points, Total             float64
	At                        time.Time // when the work was handed in; zero if that is not known
	Withdrawn                 bool      // they had this mark, and now have none
}

// HomeworkActivity names a homework in a Mark.
func HomeworkActivity(id string) string { return "homework/" + id }

// ExamActivity names an exam in a Mark.
func ExamActivity(id string) string { return "exam/" + id }

// markChanged is the one place that is told of every change of a mark, inside the transaction that
// makes the change. Whatever it writes is thus on the disk if and only if the mark is.
func markChanged(tx *sql.Tx, m Mark) (err error) {
	if m.Withdrawn {
		_, err = tx.Exec(`DELETE FROM marks WHERE activity = ? AND student = ?`, m.Activity, m.Student)
	} else {
		_, err = tx.Exec(`REPLACE INTO marks VALUES (?, ?, ?, ?, ?, ?)`, m.Course, m.Activity, m.Student, m.Points, m.Total, toMillis(m.At))
	}
	if err != nil {
		return err
	}
	return queueScore(tx, m)
}

func readMarks(db querier, where string, args ...any) ([]Mark, error) {
	return list(db, func(scan func(...any) error) (m Mark, err error) {
		var at int64
		err = scan(&m.Course, &m.Activity, &m.Student, &m.Points, &m.Total, &at)
		m.At = fromMillis(at)
		return m, err
	}, `SELECT course, activity, student, points, total, at FROM marks WHERE `+where+` ORDER BY student`, args...)
}

// Marks returns the marks of an activity as they were last told.
func (s *Store) Marks(activity string) ([]Mark, error) {
	return readMarks(s.reader, `activity = ?`, activity)
}

// replaceMarks tells the differences between the marks that were last told and those of now.
func replaceMarks(tx *sql.Tx, told, now []Mark) error {
	gone := map[string]Mark{}
	for _, m := range told {
		gone[m.Student] = m
	}
	for _, m := range now {
		before, had := gone[m.Student]
		delete(gone, m.Student)
		if had && before.Points == m.Points && before.Total == m.Total && before.Course == m.Course {
			continue
		}
		if err := markChanged(tx, m); err != nil {
			return err
		}
	}
	for _, student := range slices.Sorted(maps.Keys(gone)) {
		m := gone[student]
		m.Withdrawn = true
		if err := markChanged(tx, m); err != nil {
			return err
		}
	}
	return nil
}

// writeMarks is write for a transaction that may change marks.
func (s *Store) writeMarks(apply func(*sql.Tx) error) error {
	err := s.write(apply)
	select {
	case s.marksChanged <- struct{}{}:
	default: // the reader has yet to wake
	}
	return err
}

// MarksChanged wakes its one reader after each transaction that may have changed a mark.
func (s *Store) MarksChanged() <-chan struct{} { return s.marksChanged }

// TellExam changes an exam's settings and, in the same transaction, makes these the marks of its class
// if it is then released. If it is not, its students have no marks.
func (s *Store) TellExam(exam string, marks []Mark, change func(*Settings)) error {
	return s.writeMarks(func(tx *sql.Tx) error {
		settings, err := changeSettings(tx, exam, change)
		if err != nil {
			return err
		}
		told, err := readMarks(tx, `activity = ?`, ExamActivity(exam))
		if err != nil {
			return err
		}
		if !settings.Released {
			marks = nil
		}
		return replaceMarks(tx, told, marks)
	})
}
