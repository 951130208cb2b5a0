package exam

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

var quick = Output{NoPDF: true}

// must unwraps a result: must(f())(t).
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err)
		return value
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantKey(t *testing.T, err error, key string) {
	t.Helper()
	if msg, _ := errors.AsType[lang.Msg](err); msg.Key != key {
		t.Errorf("got %v, want %s", err, key)
	}
}

// sample returns the exam of testdata, out of 20 with 20 boxes of a point each, after replacing
// pairs of texts in its file.
func sample(t testing.TB, replacements ...string) *Source {
	t.Helper()
	text := strings.NewReplacer(replacements...).Replace(string(must(os.ReadFile("testdata/final.toml"))(t)))
	return must(Parse("final.toml", []byte(text), func(family string) (string, []byte, error) {
		src, err := os.ReadFile(filepath.Join("testdata", family))
		return family, src, err
	}))(t)
}

// setting returns the replacement that adds lines to the top of the sample exam.
func setting(lines string) []string { return []string{"total = 20", "total = 20\n" + lines} }

func classOf(ids ...string) []table.Student {
	class := make([]table.Student, len(ids))
	for i, id := range ids {
		class[i].ID = id
	}
	return class
}

// issue generates an exam for n students in a new folder, and opens it from there.
func issue(t testing.TB, source *Source, n int) *Exam {
	t.Helper()
	dir := t.TempDir()
	must(Generate(t.Context(), source, dir, Order{Class: must(Numbered(n))(t), Seed: "1", Output: quick}))(t)
	return must(Open(dir))(t)
}

func keyOf(t testing.TB, e *Exam) Answers {
	t.Helper()
	return must(e.LoadAnswers([]string{e.path(KeyFile)}, table.Options{}))(t).Answers
}

func scores(r *Results) []float64 {
	var all []float64
	for _, m := range r.Students {
		if all = append(all, m.Score); m.Absent {
			all[len(all)-1] = -1
		}
	}
	return all
}

func wantScores(t *testing.T, r *Results, want ...float64) {
	t.Helper()
	if got := scores(r); !slices.Equal(got, want) {
		t.Errorf("scores %v, want %v (-1 is absent)", got, want)
	}
}

// contents returns the checksum of every file of a folder that is not hidden.
func contents(t testing.TB, dir string) map[string][32]byte {
	t.Helper()
	sums := map[string][32]byte{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() && path[0] != '.' {
			sums[path] = sha256.Sum256(must(os.ReadFile(filepath.Join(dir, path)))(t))
		}
		return err
	}))
	return sums
}

func wantContents(t *testing.T, dir string, want map[string][32]byte) {
	t.Helper()
	got := contents(t, dir)
	for _, path := range slices.Concat(slices.Collect(maps.Keys(got)), slices.Collect(maps.Keys(want))) {
		if got[path] != want[path] {
			t.Fatalf("%s differs", path)
		}
	}
}
