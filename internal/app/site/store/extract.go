package store

import (
	"context"
	"errors"
)

// Extract writes a new database that holds one course and nothing else, as the first course of a site
// of its own. It names what it copies, so a table that is added later stays out until it is named here.
// No secret is copied: that site makes its own link.
func (s *Store) Extract(ctx context.Context, path, course string, exams []string) error {
	to, err := Open(path)
	if err != nil {
		return err
	}
	return errors.Join(to.copyCourse(ctx, s.path, course, exams), to.Close())
}

func (s *Store) copyCourse(ctx context.Context, from, course string, exams []string) error {
	const (
		ofExams    = ` WHERE exam IN (SELECT value FROM json_each(?2));`
		ofHomework = ` WHERE homework IN (SELECT id FROM main.homework);`
	)
	// The writer has a single connection, which thus keeps the attachment. The transaction is a deferred
	// one, so it reads one state of the site and holds up none of its writes.
	if _, err := s.writer.ExecContext(ctx, `ATTACH ? AS site`, from); err != nil {
		return err
	}
	_, err := s.writer.ExecContext(ctx, `BEGIN;
		UPDATE main.courses SET title = (SELECT title FROM site.courses WHERE id = ?1);
		INSERT INTO main.exams SELECT * FROM site.exams`+ofExams+`
		INSERT INTO main.filings SELECT * FROM site.filings`+ofExams+`
		INSERT INTO main.papers SELECT * FROM site.papers`+ofExams+`
		INSERT INTO main.students SELECT ?3, id, name, email, grp, code, external, gone FROM site.students WHERE course = ?1 ORDER BY rowid;
		INSERT INTO main.marks SELECT ?3, activity, student, points, total, at FROM site.marks WHERE course = ?1;
		INSERT INTO main.homework SELECT id, ?3, settings, tasks FROM site.homework WHERE course = ?1 ORDER BY rowid;
		INSERT INTO main.blueprints SELECT * FROM site.blueprints`+ofHomework+`
		INSERT INTO main.tries SELECT * FROM site.tries`+ofHomework+`
		COMMIT; DETACH site`, course, asJSON(exams), FirstCourse)
	return err
}
