package store

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/lang"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sample returns a copy of the frozen database of a schema.
func sample(t *testing.T, schema int) string {
	path := filepath.Join(t.TempDir(), "100% sample?.db")
	if err := os.WriteFile(path, must(os.ReadFile(fmt.Sprintf("testdata/schema-%d.db", schema))), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkSample(t *testing.T, s *Store) {
	t.Helper()
	at := time.Date(2030, 6, 3, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct{ got, want any }{
		{must(s.Secret("teacher", false)), "SAMPLESECRET"},
		{must(s.Paper("e1", "007")), &Paper{
			map[string]Answer{"1.1a": {"√2 PL/EA", 5}, "1.2a": {"", 6}}, at.Local(), HandedIn,
			[]Receipt{{"AB12C-34DEF", at, map[string]string{"1.1a": "√2 PL/EA"}}}, nil,
		}},
		{must(s.Settings("e1")), &Settings{Closes: at.Local(), TimesOver: "1 2", Released: true, ExtraTime: map[string]int{"007": 20}}},
		{must(s.Filing("e1")), map[string]string{"007": "abc"}},
		{must(s.Progress("L")), practice.Progress{{Family: "truss/two-bar", Seed: "s", Answers: []string{"1"}, Hints: []int{2}, Score: 0.5, Corrected: true}}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
}

func TestFrozenSamplesOpen(t *testing.T) {
	for i := range migrations {
		s := must(Open(sample(t, i+1)))
		checkSample(t, s)
		s.Close()
	}
}

func TestSchema2KeepsZonesSwitchesAndLateAnswers(t *testing.T) {
	s := must(Open(sample(t, 2)))
	defer s.Close()
	at := time.Date(2030, 6, 3, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct{ got, want any }{
		{must(s.Settings("e2")), &Settings{Opened: true, Stopped: true, StoppedAt: at.Local(), Zone: "Europe/Paris", ExtraTime: map[string]int{}}},
		{must(s.Paper("e2", "007")).Late, map[string]LateAnswer{"1.1a": {Answer: Answer{"12 kN", 7}, Delivered: at}}},
		{must(s.Switch("sample")), true},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
}

func TestMigrationsAreAllOrNothing(t *testing.T) {
	path := sample(t, 1)
	next := append(slices.Clone(migrations), `CREATE TABLE later (x)`)
	if _, err := open(path, append(next, `DROP TABLE papers; not SQL`)); err == nil {
		t.Fatal("a faulty migration passed")
	}
	s := must(open(path, next))
	checkSample(t, s)
	if err := errors.Join(s.exec(`INSERT INTO later VALUES (1)`), s.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(path); err == nil || !strings.Contains(err.Error(), "newer") {
		t.Errorf("a newer database gives %v", err)
	}
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	foreign, text := filepath.Join(t.TempDir(), "foreign.db"), filepath.Join(t.TempDir(), "text.db")
	db := must(sql.Open("sqlite", foreign))
	must(db.Exec(`CREATE TABLE theirs (x)`))
	if err := errors.Join(db.Close(), os.WriteFile(text, []byte(strings.Repeat("not a database\n", 99)), 0o600)); err != nil {
		t.Fatal(err)
	}
	damaged := sample(t, 1) // in its last page, which opening it does not otherwise read
	content := must(os.ReadFile(damaged))
	copy(content[len(content)-int(content[16])<<8:], "overwritten")
	if err := os.WriteFile(damaged, content, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{foreign, text, damaged} {
		before := must(os.ReadFile(path))
		if _, err := Open(path); err == nil || !strings.Contains(err.Error(), path) || !slices.Equal(before, must(os.ReadFile(path))) {
			t.Errorf("%s gives %v", path, err)
		}
	}
}

func TestWritesShareCommitsAndKeepTheirOwnOutcome(t *testing.T) {
	const writers = 200
	path := filepath.Join(t.TempDir(), "site.db")
	s := must(Open(path))
	var synchronous int
	if err := s.writer.QueryRow(`PRAGMA synchronous`).Scan(&synchronous); err != nil || synchronous != 2 {
		t.Errorf("commits are not flushed: synchronous = %d, %v", synchronous, err)
	}
	var all sync.WaitGroup
	for i := range writers {
		all.Go(func() {
			_, err := s.ChangePaper("e", "s", func(p *Paper) error {
				p.Merge(map[string]Answer{fmt.Sprint(i): {"x", 1}, "last": {fmt.Sprint(i), int64(i + 1)}}, time.Now())
				if i%2 == 1 {
					return lang.M("site.closed")
				}
				return nil
			})
			if (err != nil) != (i%2 == 1) {
				t.Errorf("write %d: %v", i, err)
			}
		})
	}
	all.Wait()
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if s.Forget("L") == nil {
		t.Error("a closed store acknowledged a write")
	}
	s = must(Open(path))
	defer s.Close()
	if texts := must(s.Paper("e", "s")).Texts(); len(texts) != writers/2+1 || texts["last"] != fmt.Sprint(writers-2) {
		t.Errorf("the paper holds %v", texts)
	}
}
