package store

import (
	"database/sql"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/gusset/gusset/internal/app/lti"
)

// A mark is queued for each column of its activity by the transaction that changes it, and a column
// that becomes known takes the marks so far. So no crash can leave a mark that is not on its way.

// Linked is a course of a platform.
type Linked struct {
	Course, Platform string
	lti.Services
	Strays int // marks that have had no column since the platform last listed its columns
}

func readLinked(db querier, where string, args ...any) ([]Linked, error) {
	return list(db, func(scan func(...any) error) (l Linked, err error) {
		err = scan(&l.Course, &l.Platform, &l.Members, &l.Columns, &l.Strays)
		return l, err
	}, `SELECT course, platform, members, columns, strays FROM lti_courses `+where, args...)
}

// AllLinked returns the courses of every platform.
func (s *Store) AllLinked() ([]Linked, error) { return readLinked(s.reader, "") }

// Linked returns one of them.
func (s *Store) Linked(course string) (Linked, error) {
	return first(readLinked(s.reader, `WHERE course = ?`, course))
}

// Link keeps what a launch says of its course. An address that it leaves out stays as it was.
func (s *Store) Link(l Linked) error {
	return s.exec(`INSERT INTO lti_courses VALUES (?1, ?2, ?3, ?4, 0)
		ON CONFLICT DO UPDATE SET members = iif(?3 = '', members, ?3), columns = iif(?4 = '', columns, ?4)`, l.Course, l.Platform, l.Members, l.Columns)
}

// queueScores ends an INSERT of the cells that are to be sent. A new mark need not wait as long as
// one that has failed, but keeps the pause after one that was sent.
const queueScores = ` ON CONFLICT DO UPDATE SET points = excluded.points, total = excluded.total, at = excluded.at,
	withdrawn = excluded.withdrawn, serial = serial + 1, waiting = 1, due = iif(tries > 0, 0, due), tries = 0, fault = 'null';`

// queueScore is markChanged's part for the platforms.
func queueScore(tx *sql.Tx, m Mark) error {
	_, err := tx.Exec(`INSERT INTO lti_scores SELECT course, address, ?3, ?4, ?5, ?6, ?7, 0, 1, 0, 0, 'null'
			FROM lti_columns WHERE course = ?1 AND activity = ?2`+queueScores+`
		UPDATE lti_courses SET strays = strays + 1 WHERE course = ?1 AND NOT EXISTS (SELECT 1 FROM lti_columns WHERE course = ?1 AND activity = ?2)`,
		m.Course, m.Activity, m.Student, m.Points, m.Total, toMillis(m.At), m.Withdrawn)
	return err
}

// Column is a column of a course's gradebook.
type Column struct{ Address, Activity string }

func readColumns(db querier, course string) ([]Column, error) {
	return list(db, func(scan func(...any) error) (c Column, err error) {
		err = scan(&c.Address, &c.Activity)
		return c, err
	}, `SELECT address, activity FROM lti_columns WHERE course = ?`, course)
}

// Columns returns those of a course that are known.
func (s *Store) Columns(course string) ([]Column, error) { return readColumns(s.reader, course) }

// setColumn queues an activity's marks for a column. If that was another activity's, its marks are taken out.
func setColumn(tx *sql.Tx, course string, c Column) error {
	_, err := tx.Exec(`REPLACE INTO lti_columns VALUES (?1, ?2, ?3);
		UPDATE lti_scores SET withdrawn = 1, serial = serial + 1, waiting = 1 WHERE course = ?1 AND address = ?2 AND NOT withdrawn;
		INSERT INTO lti_scores SELECT course, ?2, student, points, total, at, 0, 0, 1, 0, 0, 'null'
			FROM marks WHERE course = ?1 AND activity = ?3`+queueScores, course, c.Address, c.Activity)
	return err
}

// SetColumn keeps what a launch says of its column.
func (s *Store) SetColumn(course string, c Column) error {
	return s.writeMarks(func(tx *sql.Tx) error {
		known, err := readColumns(tx, course)
		if err != nil || slices.Contains(known, c) {
			return err
		}
		return setColumn(tx, course, c)
	})
}

// ListColumns takes in the platform's list of a course's columns, which gives the activity at each
// address. A launch's word counts over it, so it only gives columns to the activities that have none,
// and confirms the loss of those that a score has found gone.
func (s *Store) ListColumns(l Linked, listed map[string]string) error {
	return s.writeMarks(func(tx *sql.Tx) error {
		_, err := tx.Exec(`UPDATE lti_courses SET strays = max(strays - ?2, 0) WHERE course = ?1;
			DELETE FROM lti_columns WHERE course = ?1 AND address NOT IN (SELECT key FROM json_each(?3))
				AND address IN (SELECT address FROM lti_scores WHERE course = ?1 AND fault ->> 'kind' = ?4);
			DELETE FROM lti_scores WHERE course = ?1 AND address NOT IN (SELECT address FROM lti_columns WHERE course = ?1)`,
			l.Course, l.Strays, asJSON(listed), string(lti.Gone))
		if err != nil {
			return err
		}
		known, err := readColumns(tx, l.Course)
		for _, address := range slices.Sorted(maps.Keys(listed)) {
			c := Column{address, listed[address]}
			if err == nil && c.Activity != "" && !slices.ContainsFunc(known, func(k Column) bool { return k.Address == c.Address || k.Activity == c.Activity }) {
				err = setColumn(tx, l.Course, c)
			}
		}
		return err
	})
}

// Score is a mark for one cell of a gradebook.
type Score struct {
	Mark
	Column  string
	Waiting bool
	Due     time.Time
	Tries   int        // that have failed
	Fault   *lti.Fault // of the last of those
	serial  int
}

func (s *Store) readScores(where string, args ...any) ([]Score, error) {
	return list(s.reader, func(scan func(...any) error) (c Score, err error) {
		var at, due int64
		var fault []byte
		if err := scan(&c.Course, &c.Activity, &c.Column, &c.Student, &c.Points, &c.Total, &at, &c.Withdrawn, &c.serial, &c.Waiting, &due, &c.Tries, &fault); err != nil {
			return c, err
		}
		c.At, c.Due = fromMillis(at), fromMillis(due)
		err = json.Unmarshal(fault, &c.Fault)
		return c, err
	}, `SELECT course, activity, address, student, points, total, at, withdrawn, serial, waiting, due, tries, fault
		FROM lti_scores JOIN lti_columns USING (course, address) WHERE `+where, args...)
}

// Scores returns those of a course, sent or not.
func (s *Store) Scores(course string) ([]Score, error) {
	return s.readScores(`course = ? ORDER BY activity, student`, course)
}

// WaitingScores returns those of a course that have not arrived, the soonest due first.
func (s *Store) WaitingScores(course string) ([]Score, error) {
	return s.readScores(`course = ? AND waiting ORDER BY due, student`, course)
}

// FailedScores counts those of a course that have been tried in vain.
func (s *Store) FailedScores(course string) (count int, err error) {
	err = s.reader.QueryRow(`SELECT count(*) FROM lti_scores WHERE course = ? AND waiting AND tries > 0`, course).Scan(&count)
	return count, err
}

// Tried notes that some scores have arrived, or else their fault, and when each cell may next be
// written. A score that has changed since it was read still waits.
func (s *Store) Tried(scores []Score, fault *lti.Fault, next func(Score) time.Time) error {
	return s.write(func(tx *sql.Tx) error {
		for _, c := range scores {
			_, err := tx.Exec(`UPDATE lti_scores SET waiting = ?5 OR serial != ?4, tries = iif(?5, tries + 1, 0), fault = ?6, due = ?7
				WHERE course = ?1 AND address = ?2 AND student = ?3 AND (serial = ?4 OR NOT ?5)`,
				c.Course, c.Column, c.Student, c.serial, fault != nil, asJSON(fault), toMillis(next(c)))
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Resend makes a course's failed scores due now and, with all, queues those that have arrived too.
func (s *Store) Resend(course string, all bool) error {
	return s.writeMarks(func(tx *sql.Tx) error {
		_, err := tx.Exec(`UPDATE lti_scores SET waiting = 1, serial = serial + 1, due = iif(tries > 0, 0, due), tries = 0
			WHERE course = ? AND (waiting OR ? AND NOT withdrawn)`, course, all)
		return err
	})
}
