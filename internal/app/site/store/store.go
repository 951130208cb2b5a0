// Package store keeps what the site must not lose in one SQLite file: students' answers and
// receipts, the teacher's settings, and practice.
//
// A write returns only once it is on the disk. Writes that arrive together share one transaction,
// and so one flush. Whatever builds on a stored value reads it inside that transaction, as
// ChangePaper does. A Store is safe for concurrent use.
package store

import (
	"cmp"
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	_ "modernc.org/sqlite" // the driver

	"github.com/gusset/gusset/internal/app/lti"
	"github.com/gusset/gusset/internal/lang"
)

// Store is an open database.
type Store struct {
	path           string
	reader, writer *sql.DB
	writes         chan write
	closing, ended chan struct{}
	marksChanged   chan struct{}
	courses        cached[Course]
	homework       cached[*Homework]
	platforms      cached[*lti.Platform]
}

// write is a change that waits for its transaction.
type write struct {
	apply func(*sql.Tx) error
	done  chan error
}

// Open opens the database at path, which it creates or brings up to date if need be.
func Open(path string) (*Store, error) { return open(path, migrations) }

func open(path string, steps []string) (*Store, error) {
	s := &Store{path: path, writes: make(chan write), closing: make(chan struct{}), ended: make(chan struct{}), marksChanged: make(chan struct{}, 1)}
	err := s.connect()
	if err == nil {
		err = s.verify()
		if err == nil {
			err = s.migrate(steps)
		}
		if err != nil {
			err = errors.Join(err, s.reader.Close(), s.writer.Close())
		}
	}
	if worded, ok := errors.AsType[lang.Msg](err); ok {
		return nil, worded
	} else if err != nil {
		return nil, lang.M("serve.store_unopened", path, err)
	}
	go s.commitLoop()
	return s, nil
}

func (s *Store) connect() error {
	absolute, err := filepath.Abs(s.path)
	if err != nil {
		return err
	}
	// The file holds the teacher's secret, and SQLite would make it readable by all.
	if f, err := os.OpenFile(absolute, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600); err == nil {
		f.Close()
	} else if !errors.Is(err, os.ErrExist) {
		return errors.Unwrap(err)
	}
	file := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}
	source := file.String() + "?_pragma=busy_timeout(10000)&_pragma=synchronous(FULL)&_pragma=fullfsync(1)"
	s.writer, err = sql.Open("sqlite", source+"&_txlock=immediate")
	if err != nil {
		return err
	}
	s.writer.SetMaxOpenConns(1)
	s.reader, err = sql.Open("sqlite", source)
	if err != nil {
		return err
	}
	const readers = 4
	s.reader.SetMaxOpenConns(readers)
	s.reader.SetMaxIdleConns(readers)
	return nil
}

// verify finds damage now, rather than in the middle of an exam, and before anything is written.
func (s *Store) verify() error {
	var outcome string
	err := s.reader.QueryRow(`PRAGMA quick_check(1)`).Scan(&outcome)
	if err == nil && outcome != "ok" {
		return lang.M("serve.store_damaged", s.path)
	}
	return err
}

// Close finishes the writes under way, and leaves the whole database in its one file.
func (s *Store) Close() error {
	close(s.closing)
	<-s.ended
	return errors.Join(s.reader.Close(), s.writer.Close())
}

// write runs apply in a transaction and waits for the commit. Since others share the transaction,
// apply must fail before it changes anything, or not at all.
func (s *Store) write(apply func(*sql.Tx) error) error {
	w := write{apply, make(chan error, 1)}
	select {
	case s.writes <- w:
		return <-w.done
	case <-s.closing:
		return sql.ErrConnDone
	}
}

func (s *Store) exec(query string, args ...any) error {
	return s.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(query, args...)
		return err
	})
}

func (s *Store) commitLoop() {
	const largestGroup = 256
	defer close(s.ended)
	for {
		var group []write
		select {
		case first := <-s.writes:
			group = append(group, first)
		case <-s.closing:
			return
		}
		for waiting := true; waiting && len(group) < largestGroup; {
			select {
			case next := <-s.writes:
				group = append(group, next)
			default:
				waiting = false
			}
		}
		s.commit(group)
	}
}

// commit applies a group of writes. A refusal, which is a lang.Msg, concerns its own write. Any
// other fault may have ended the transaction, so none of the group is acknowledged.
func (s *Store) commit(group []write) {
	refusals := make([]error, len(group))
	err := s.transact(func(tx *sql.Tx) error {
		for i, w := range group {
			refusals[i] = w.apply(tx)
			if _, refused := errors.AsType[lang.Msg](refusals[i]); refusals[i] != nil && !refused {
				return refusals[i]
			}
		}
		return nil
	})
	for i, w := range group {
		if err != nil {
			refusals[i] = err
		}
		w.done <- refusals[i]
	}
}

func (s *Store) transact(work func(*sql.Tx) error) (err error) {
	tx, err := s.writer.Begin()
	if err != nil {
		return err
	}
	defer func() {
		if bug := recover(); bug != nil {
			err = fmt.Errorf("panic: %v", bug)
		}
		_ = tx.Rollback() // does nothing after a commit
	}()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// querier is the reading side of a database or a transaction.
type querier interface {
	QueryRow(query string, args ...any) *sql.Row
	Query(query string, args ...any) (*sql.Rows, error)
}

// ErrNotFound says that there is no such course, teacher, student or homework. Being a lang.Msg, it
// fails no other write of its transaction.
var ErrNotFound error = &notFound{lang.M("site.not_found")}

type notFound struct{ reason lang.Msg }

func (e *notFound) Error() string { return e.reason.Error() }
func (e *notFound) Unwrap() error { return e.reason }

// list returns the rows of a query, each read by a function that is given their Scan.
func list[T any](db querier, read func(scan func(...any) error) (T, error), query string, args ...any) (all []T, err error) {
	rows, err := db.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		item, err := read(rows.Scan)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

// first returns the first row of a list, or ErrNotFound.
func first[T any](all []T, err error) (item T, _ error) {
	if err != nil || len(all) == 0 {
		return item, cmp.Or(err, ErrNotFound)
	}
	return all[0], nil
}

// cached is a small table that most requests read, and that only the running site writes.
type cached[T any] struct {
	mu    sync.Mutex
	all   []T
	known bool
}

func (c *cached[T]) get(read func() ([]T, error)) (_ []T, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.known {
		c.all, err = read()
		c.known = err == nil
	}
	return c.all, err
}

// forget follows each write, before that is acknowledged.
func (c *cached[T]) forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.known = false
}

// newID returns 60 random bits that can stand in an address, a cookie's name and a folder's.
func newID() string { return strings.ToLower(rand.Text()[:12]) }

// Secret returns the random text kept under a name, which it makes on first use or to renew it.
func (s *Store) Secret(name string, renew bool) (secret string, err error) {
	err = s.write(func(tx *sql.Tx) error {
		return tx.QueryRow(`INSERT INTO secrets VALUES (?1, ?2)
			ON CONFLICT DO UPDATE SET value = iif(?3, ?2, value) RETURNING value`, name, rand.Text(), renew).Scan(&secret)
	})
	return secret, err
}

// Backup writes a consistent copy of the database to a new file, while it stays in use.
func (s *Store) Backup(ctx context.Context, path string) error {
	_, err := s.reader.ExecContext(ctx, `VACUUM INTO ?`, path)
	return err
}

// Times are stored in milliseconds since 1970, and the zero time as 0.

func toMillis(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixMilli()
}

func fromMillis(ms int64) time.Time {
	if ms == 0 {
		return time.Time{}
	}
	return time.UnixMilli(ms)
}
