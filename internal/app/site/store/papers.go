package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"
)

// State is how far a paper has got.
type State string

// The states. Only a draft takes its student's saves.
const (
	Draft    State = ""
	HandedIn State = "handed"
	KeyedIn  State = "keyed" // by the teacher
)

// Paper is one student's work on one exam.
type Paper struct {
	Answers  map[string]Answer // by box
	Saved    time.Time         // zero if nothing ever was
	State    State
	Receipts []Receipt             // one for each hand-in, the latest last
	Late     map[string]LateAnswer // by box
}

// Answer is the content of a box. Of two answers to it, the one with the greater stamp is newer,
// in whatever order they arrive.
type Answer struct {
	Text  string `json:"text"`
	Stamp int64  `json:"stamp"`
}

// Receipt is what a student handed in. Nothing changes it afterwards.
type Receipt struct {
	Number  string            `json:"number"`
	At      time.Time         `json:"at"`
	Answers map[string]string `json:"answers"`
}

// Merge takes the answers that are newer than the paper's. It returns the boxes where an older and
// different text was left out.
func (p *Paper) Merge(answers map[string]Answer, now time.Time) (stale []string) {
	for _, box := range slices.Sorted(maps.Keys(answers)) {
		switch held, sent := p.Answers[box], answers[box]; {
		case sent.Stamp > held.Stamp:
			p.Answers[box], p.Saved = sent, now
		case sent.Text != held.Text:
			stale = append(stale, box)
		}
	}
	return stale
}

// Submit is Merge for a whole form, whose stamps tell when its page was loaded. A box that it changes
// is stamped now, so that no page which is already open can overwrite it. The others keep their stamps.
func (p *Paper) Submit(form map[string]Answer, now time.Time) (stale []string) {
	stamp := p.NextStamp(now)
	for _, box := range slices.Sorted(maps.Keys(form)) {
		switch held, sent := p.Answers[box], form[box]; {
		case sent.Text == held.Text:
		case sent.Stamp > held.Stamp:
			p.Answers[box], p.Saved = Answer{sent.Text, stamp}, now
		default:
			stale = append(stale, box)
		}
	}
	return stale
}

// NextStamp returns a stamp newer than all of the paper's, even if the clock has been put back.
func (p *Paper) NextStamp(now time.Time) int64 {
	stamp := now.UnixMilli()
	for _, a := range p.Answers {
		stamp = max(stamp, a.Stamp+1)
	}
	return stamp
}

// Texts returns the answers that are not blank.
func (p *Paper) Texts() map[string]string {
	texts := map[string]string{}
	for box, a := range p.Answers {
		if a.Text != "" {
			texts[box] = a.Text
		}
	}
	return texts
}

// Counts reports whether there is a paper to mark: one with an answer, or one that was given in blank.
func (p *Paper) Counts() bool { return p.State != Draft || len(p.Texts()) > 0 }

const paperColumns = `student, answers, saved, state, receipts, late`

func scanPaper(scan func(...any) error) (student string, p *Paper, err error) {
	p = &Paper{Answers: map[string]Answer{}}
	var answers, receipts, late []byte
	var saved int64
	err = scan(&student, &answers, &saved, &p.State, &receipts, &late)
	if err == nil {
		p.Saved = fromMillis(saved)
		err = errors.Join(json.Unmarshal(answers, &p.Answers), json.Unmarshal(receipts, &p.Receipts), json.Unmarshal(late, &p.Late))
	}
	return student, p, err
}

func readPaper(db querier, exam, student string) (*Paper, error) {
	_, p, err := scanPaper(db.QueryRow(`SELECT `+paperColumns+` FROM papers WHERE exam = ? AND student = ?`, exam, student).Scan)
	if errors.Is(err, sql.ErrNoRows) {
		err = nil
	}
	return p, err
}

// Paper returns a student's paper, which is empty if they have saved nothing.
func (s *Store) Paper(exam, student string) (*Paper, error) {
	return readPaper(s.reader, exam, student)
}

// Papers returns the papers of an exam by student.
func (s *Store) Papers(exam string) (map[string]*Paper, error) {
	rows, err := s.reader.Query(`SELECT `+paperColumns+` FROM papers WHERE exam = ?`, exam)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	papers := map[string]*Paper{}
	for rows.Next() {
		student, p, err := scanPaper(rows.Scan)
		if err != nil {
			return nil, err
		}
		papers[student] = p
	}
	return papers, rows.Err()
}

// ChangePaper applies change to a paper and returns it once it is on the disk. No other write runs
// meanwhile, so change must be quick. It refuses by returning a lang.Msg, and nothing is written.
func (s *Store) ChangePaper(exam, student string, change func(*Paper) error) (p *Paper, err error) {
	err = s.write(func(tx *sql.Tx) (err error) {
		p, err = readPaper(tx, exam, student)
		if err != nil {
			return err
		}
		if err := change(p); err != nil {
			return err
		}
		_, err = tx.Exec(`REPLACE INTO papers VALUES (?, ?, ?, ?, ?, ?, ?)`,
			exam, student, asJSON(p.Answers), toMillis(p.Saved), string(p.State), asJSON(p.Receipts), asJSON(p.Late))
		return err
	})
	return p, err
}

// asJSON encodes one of this package's values, which cannot fail.
func asJSON(value any) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}
