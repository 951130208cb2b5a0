package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"time"
)

// Settings are what the teacher has decided on the site about an exam.
type Settings struct {
	// Opens and Closes replace the exam file's times for as long as those read as TimesOver.
	Opens, Closes time.Time
	TimesOver     string
	Stopped       bool           // hand-in is closed, whatever the times
	Released      bool           // students see their marks
	ExtraTime     map[string]int // in minutes, by student; it replaces the exam file's
}

func readSettings(db querier, exam string) (*Settings, error) {
	s := &Settings{ExtraTime: map[string]int{}}
	var opens, closes int64
	var extra []byte
	err := db.QueryRow(`SELECT opens, closes, times_over, stopped, released, extra_time FROM exams WHERE exam = ?`, exam).
		Scan(&opens, &closes, &s.TimesOver, &s.Stopped, &s.Released, &extra)
	if errors.Is(err, sql.ErrNoRows) {
		return s, nil
	} else if err != nil {
		return nil, err
	}
	s.Opens, s.Closes = fromMillis(opens), fromMillis(closes)
	return s, json.Unmarshal(extra, &s.ExtraTime)
}

// Settings returns an exam's settings, which are zero until they are changed.
func (s *Store) Settings(exam string) (*Settings, error) { return readSettings(s.reader, exam) }

// ChangeSettings applies change to an exam's settings.
func (s *Store) ChangeSettings(exam string, change func(*Settings)) error {
	return s.write(func(tx *sql.Tx) error {
		c, err := readSettings(tx, exam)
		if err != nil {
			return err
		}
		change(c)
		_, err = tx.Exec(`REPLACE INTO exams VALUES (?, ?, ?, ?, ?, ?, ?)`,
			exam, toMillis(c.Opens), toMillis(c.Closes), c.TimesOver, c.Stopped, c.Released, asJSON(c.ExtraTime))
		return err
	})
}

// Filing returns what SetFiling last kept for an exam.
func (s *Store) Filing(exam string) (digests map[string]string, err error) {
	var text []byte
	err = s.reader.QueryRow(`SELECT coalesce((SELECT digests FROM filings WHERE exam = ?), '{}')`, exam).Scan(&text)
	if err == nil {
		err = json.Unmarshal(text, &digests)
	}
	return digests, err
}

// SetFiling keeps, by student, a digest of the answers that the site has put in an exam's folder.
func (s *Store) SetFiling(exam string, digests map[string]string) error {
	return s.exec(`REPLACE INTO filings VALUES (?, ?)`, exam, asJSON(digests))
}
