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
	Zone          string         // that those times were set in; empty for the exam file's
	Opened        bool           // the teacher has opened it, which an exam with no opening time may wait for
	StoppedAt     time.Time      // when it was last stopped
	Stopped       bool           // hand-in is closed, whatever the times
	Released      bool           // students see their marks
	ExtraTime     map[string]int // in minutes, by student; it replaces the exam file's
}

func readSettings(db querier, exam string) (*Settings, error) {
	s := &Settings{ExtraTime: map[string]int{}}
	var opens, closes, stopped int64
	var extra []byte
	err := db.QueryRow(`SELECT opens, closes, times_over, stopped, released, extra_time, opened, stopped_at, zone FROM exams WHERE exam = ?`, exam).
		Scan(&opens, &closes, &s.TimesOver, &s.Stopped, &s.Released, &extra, &s.Opened, &stopped, &s.Zone)
	if errors.Is(err, sql.ErrNoRows) {
		return s, nil
	} else if err != nil {
		return nil, err
	}
	s.Opens, s.Closes, s.StoppedAt = fromMillis(opens), fromMillis(closes), fromMillis(stopped)
	return s, json.Unmarshal(extra, &s.ExtraTime)
}

// Settings returns an exam's settings, which are zero until they are changed.
func (s *Store) Settings(exam string) (*Settings, error) { return readSettings(s.reader, exam) }

// ChangeSettings applies change to an exam's settings.
func (s *Store) ChangeSettings(exam string, change func(*Settings)) error {
	return s.write(func(tx *sql.Tx) error {
		_, err := changeSettings(tx, exam, change)
		return err
	})
}

func changeSettings(tx *sql.Tx, exam string, change func(*Settings)) (*Settings, error) {
	c, err := readSettings(tx, exam)
	if err != nil {
		return nil, err
	}
	change(c)
	_, err = tx.Exec(`REPLACE INTO exams VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		exam, toMillis(c.Opens), toMillis(c.Closes), c.TimesOver, c.Stopped, c.Released, asJSON(c.ExtraTime),
		c.Opened, toMillis(c.StoppedAt), c.Zone)
	return c, err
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
