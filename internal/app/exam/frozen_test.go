package exam

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/table"
)

// The folders under testdata/format1 were written by the first release and must never be changed.
//
// In both, the first student has one wrong sign (worth half a point in "own") and an unreadable
// answer overridden to half a point. The second has left two boxes blank, one of them given to
// everyone, and is 4 % off in a box whose tolerance was widened. The third is absent.
func TestFrozenFoldersGiveTheSameMarks(t *testing.T) {
	for name, want := range map[string][]float64{"own": {19, 19, -1}, "versions": {18.5, 19, -1}} {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format1", name))))
		e := must(Open(dir))(t)
		in, _, err := e.PeekGraded()
		check(t, err)
		results := must(e.Grade(t.Context(), in, quick))(t)
		if wantScores(t, results, want...); results.Changes != nil {
			t.Errorf("%s: changes %v", name, results.Changes)
		}
	}
}

func frozenLock(t testing.TB, name string) []byte {
	return must(os.ReadFile(filepath.Join("testdata", "format1", name, LockFile)))(t)
}

func TestADamagedLockIsRefused(t *testing.T) {
	text := string(frozenLock(t, "own"))
	for _, c := range [][3]string{
		{`"format": 1`, `"format": 99, "points": {}`, "exam.newer_format"},
		{`"format": 1`, `"format": 0`, "exam.lock_damaged"},
		{`"students"`, `"students`, "exam.lock_damaged"},
		{`"shape":0`, `"shape":99`, "exam.lock_damaged"},
		{`"007.pdf"`, `"../007.pdf"`, "exam.lock_damaged"},
		{`"id":"008"`, `"id":"007"`, "exam.lock_damaged"},
		{`"1.4a"`, `"1.5a"`, "exam.lock_damaged"},
		{`"k1":`, `"kk":`, "exam.unrestored"},
	} {
		e, err := parseLock("", []byte(strings.Replace(text, c[0], c[1], 1)))
		if err == nil {
			_, err = e.Mark(t.Context(), Input{}, "")
		}
		wantKey(t, err, c[2])
	}
}

// FuzzLock checks that whatever opens can be marked, or is refused, without a panic.
func FuzzLock(f *testing.F) {
	f.Add(frozenLock(f, "own"))
	f.Add(frozenLock(f, "versions"))
	f.Fuzz(func(t *testing.T, data []byte) {
		e, err := parseLock("", data)
		if err != nil {
			return
		}
		for _, s := range e.Students {
			if !filepath.IsLocal(s.File) {
				t.Errorf("%q leaves the folder", s.File)
			}
			marks, _, err := e.MarkOne(s, map[string]string{"1.2a": "12", "1.1a": "[k1, 0; 0, k2]"}, "")
			if err == nil && !(marks.Score >= 0 && marks.Score <= e.Total) {
				t.Errorf("scored %v out of %v", marks.Score, e.Total)
			}
		}
	})
}

// The first release printed metric units beside the boxes of a beam in feet, and bare numbers are still
// read in them. The same family, issued now, has the units of its data. By hand, R = P/2 = 6 kip,
// M = PL/4 = 60 kip·ft = 81.35 kN·m, and v = −PL³/48EI = −0.2337 in = −5.935 mm.
func TestAnIssuedExamKeepsTheUnitsOfItsBoxes(t *testing.T) {
	old := must(parseLock("", frozenLock(t, "feet")))(t)
	source := must(Parse("exam.toml", []byte(old.lock.Exam), func(name string) (string, []byte, error) {
		return name, []byte(old.Families()[0].Text), nil
	}))(t)
	order := Order{Class: []table.Student{{ID: "002"}}}
	for _, c := range []struct {
		name    string
		exam    *Exam
		units   []string
		answers []float64
	}{
		{"as issued", old, []string{"kip", "kN*m", "mm"}, []float64{6, 81.35, -5.935}},
		{"with a late student", must(draw(t.Context(), source, old, order))(t).Exam, []string{"kip", "kN*m", "mm"}, []float64{6, 81.35, -5.935}},
		{"issued now", must(Draw(t.Context(), source, order))(t).Exam, []string{"kip", "kip*ft", "in"}, []float64{6, 60, -0.2337}},
	} {
		for _, s := range c.exam.lock.Students {
			for i, b := range must(c.exam.Paper(s))(t).Boxes {
				if key := b.Values.Value(b.Quantity) / b.Unit.Size(); b.Unit.Name != c.units[i] || math.Abs(key/c.answers[i]-1) > 1e-3 {
					t.Errorf("%s: box %s takes %g %s, want %g %s", c.name, b.Label, key, b.Unit.Name, c.answers[i], c.units[i])
				}
			}
		}
	}
}
