package store

import (
	"database/sql"
	"fmt"

	"github.com/gusset/gusset/internal/lang"
)

// applicationID marks a database as Gusset's; it spells "Guss".
const applicationID = 0x47757373

// migrations lead from an empty database to the current schema, whose version is their count.
// A released one is never changed: add another, and a sample of its outcome in testdata.
var migrations = []string{`
CREATE TABLE secrets (
	name  TEXT PRIMARY KEY,
	value TEXT NOT NULL
) STRICT;

CREATE TABLE exams (
	exam       TEXT PRIMARY KEY,
	opens      INTEGER NOT NULL,
	closes     INTEGER NOT NULL,
	times_over TEXT NOT NULL,
	stopped    INTEGER NOT NULL,
	released   INTEGER NOT NULL,
	extra_time TEXT NOT NULL     -- JSON: minutes by student
) STRICT;

CREATE TABLE filings (
	exam    TEXT PRIMARY KEY,
	digests TEXT NOT NULL        -- JSON: by student
) STRICT;

CREATE TABLE papers (
	exam     TEXT NOT NULL,
	student  TEXT NOT NULL,
	answers  TEXT NOT NULL,      -- JSON: text and stamp by box
	saved    INTEGER NOT NULL,
	state    TEXT NOT NULL,
	receipts TEXT NOT NULL,      -- JSON: number, time and answers of each
	PRIMARY KEY (exam, student)
) STRICT;

CREATE TABLE attempts (
	id      INTEGER PRIMARY KEY AUTOINCREMENT,
	learner TEXT NOT NULL,
	family  TEXT NOT NULL,
	seed    TEXT NOT NULL,
	attempt TEXT NOT NULL,       -- JSON
	UNIQUE (learner, family, seed)
) STRICT;
`, `
ALTER TABLE exams ADD COLUMN opened     INTEGER NOT NULL DEFAULT 0;
ALTER TABLE exams ADD COLUMN stopped_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE exams ADD COLUMN zone       TEXT NOT NULL DEFAULT '';
ALTER TABLE papers ADD COLUMN late      TEXT NOT NULL DEFAULT 'null'; -- JSON: by box

CREATE TABLE switches (
	name TEXT PRIMARY KEY        -- of those that are on
) STRICT;
`, coursesSchema + homeworkSchema + ltiSchema}

const coursesSchema = `
CREATE TABLE teachers (          -- all but the owner, whose link is among the secrets
	id       TEXT PRIMARY KEY,
	name     TEXT NOT NULL,
	link     TEXT NOT NULL UNIQUE,
	course   TEXT NOT NULL,      -- the only one of a platform's teacher
	external TEXT NOT NULL,
	revoked  INTEGER NOT NULL
) STRICT;

CREATE TABLE courses (
	id       TEXT PRIMARY KEY,
	title    TEXT NOT NULL,
	teacher  TEXT NOT NULL,
	external TEXT NOT NULL
) STRICT;
INSERT INTO courses VALUES ('main', '', 'owner', '');

CREATE TABLE students (
	course   TEXT NOT NULL,
	id       TEXT NOT NULL,
	name     TEXT NOT NULL,
	email    TEXT NOT NULL,
	grp      TEXT NOT NULL,
	code     TEXT NOT NULL UNIQUE,
	external TEXT NOT NULL,
	gone     INTEGER NOT NULL,
	PRIMARY KEY (course, id)
) STRICT;

CREATE TABLE marks (             -- as they were last told: see markChanged
	course   TEXT NOT NULL,
	activity TEXT NOT NULL,
	student  TEXT NOT NULL,
	points   REAL NOT NULL,
	total    REAL NOT NULL,
	at       INTEGER NOT NULL,
	PRIMARY KEY (activity, student)
) STRICT;
`

const homeworkSchema = `
CREATE TABLE homework (
	id       TEXT PRIMARY KEY,
	course   TEXT NOT NULL,
	settings TEXT NOT NULL,      -- JSON
	tasks    TEXT NOT NULL       -- JSON: the text and the points of each family
) STRICT;

CREATE TABLE blueprints (        -- each text once, since many tries share it
	homework TEXT NOT NULL,
	digest   TEXT NOT NULL,
	text     TEXT NOT NULL,
	PRIMARY KEY (homework, digest)
) STRICT;

CREATE TABLE tries (
	homework  TEXT NOT NULL,
	student   TEXT NOT NULL,
	task      INTEGER NOT NULL,
	number    INTEGER NOT NULL,
	blueprint TEXT NOT NULL,     -- its digest
	likeness  TEXT NOT NULL,     -- the same for the same variant
	try       TEXT NOT NULL,     -- JSON: values, answers, hints and outcome
	PRIMARY KEY (homework, student, task, number)
) STRICT;
CREATE INDEX tries_by_likeness ON tries (homework, likeness);
`

// migrate applies the steps that the database lacks, all or none. It leaves alone a database that
// is another program's or a newer Gusset's.
func (s *Store) migrate(steps []string) error {
	err := s.transact(func(tx *sql.Tx) error {
		var owner, version, tables int
		err := tx.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
			FROM pragma_application_id, pragma_user_version`).Scan(&owner, &version, &tables)
		switch {
		case err != nil:
			return err
		case owner != applicationID && (tables > 0 || version != 0) || version < 0:
			return lang.M("serve.store_foreign", s.path)
		case version > len(steps):
			return lang.M("exam.newer_format", s.path, version, len(steps))
		case version == len(steps):
			return nil
		}
		for _, step := range steps[version:] {
			if _, err := tx.Exec(step); err != nil {
				return err
			}
		}
		_, err = tx.Exec(fmt.Sprintf(`PRAGMA application_id = %d; PRAGMA user_version = %d`, applicationID, len(steps)))
		return err
	})
	if err == nil {
		_, err = s.writer.Exec(`PRAGMA journal_mode = WAL`)
	}
	return err
}
