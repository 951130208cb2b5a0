package store

import (
	"database/sql"
	"encoding/json"

	"github.com/gusset/gusset/internal/app/practice"
)

// keptAttempts bounds what visitors, who need no account, can add to the file.
const keptAttempts = 200_000

// Progress returns a learner's attempts, the latest last.
func (s *Store) Progress(learner string) (practice.Progress, error) {
	rows, err := s.reader.Query(`SELECT attempt FROM attempts WHERE learner = ? ORDER BY id`, learner)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var progress practice.Progress
	for rows.Next() {
		var text []byte
		var a practice.Attempt
		if err := rows.Scan(&text); err != nil {
			return nil, err
		}
		if err := json.Unmarshal(text, &a); err != nil {
			return nil, err
		}
		progress = append(progress, a)
	}
	return progress, rows.Err()
}

// SaveAttempt makes an attempt the learner's latest, and drops the site's oldest beyond its bound.
// The attempt first absorbs the one that it replaces, which another window may just have saved.
func (s *Store) SaveAttempt(learner string, a *practice.Attempt) error {
	const longest = 8 << 10 // bytes
	return s.write(func(tx *sql.Tx) error {
		var heldText []byte
		var held practice.Attempt
		err := tx.QueryRow(`SELECT coalesce((SELECT attempt FROM attempts WHERE learner = ? AND family = ? AND seed = ?), '{}')`,
			learner, a.Family, a.Seed).Scan(&heldText)
		if err == nil {
			err = json.Unmarshal(heldText, &held)
		}
		if err != nil {
			return err
		}
		a.Absorb(held)
		text := asJSON(a)
		if len(text) > longest {
			brief := *a
			brief.Answers = nil
			text = asJSON(brief)
		}
		_, err = tx.Exec(`REPLACE INTO attempts (learner, family, seed, attempt) VALUES (?1, ?2, ?3, ?4);
			DELETE FROM attempts WHERE id <= (SELECT max(id) FROM attempts) - ?5`, learner, a.Family, a.Seed, text, keptAttempts)
		return err
	})
}

// Forget removes a learner's attempts.
func (s *Store) Forget(learner string) error {
	return s.exec(`DELETE FROM attempts WHERE learner = ?`, learner)
}
