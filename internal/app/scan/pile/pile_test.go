package pile

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sample returns a copy of the frozen folder, and the path of its journal.
func sample(t *testing.T) (dir, journal string) {
	dir = t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/format1")))
	return dir, filepath.Join(dir, Dir, journalFile)
}

func open(t *testing.T, dir string) *Pile {
	t.Helper()
	p, err := Open(dir)
	must(t, err)
	return p
}

func edit(t *testing.T, path string, change func(string) string) {
	data, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, []byte(change(string(data))), 0o666))
}

func TestFormat1StillOpens(t *testing.T) {
	p := open(t, "testdata/format1")
	for _, c := range []struct{ got, want any }{
		{p.Pages(), []Page{
			{"aa-1", "pile.pdf", 1, "001", 1, Placed}, {"aa-2", "pile.pdf", 2, "", 0, Blank}, {"aa-3", "pile.pdf", 3, "002", 1, Placed},
			{"aa-4", "pile.pdf", 4, "", 0, Dismissed}, {"bb-1", "photo.jpg", 1, "001", 1, Repeated}, {"cc-1", "old.png", 1, "", 0, Foreign},
		}},
		{p.Missing(), []Slot{{"001", 2}}},
		{p.Unjudged(), []string{"002"}},
		{p.Answers(), []Answer{
			{"001", "1.1", "-1.5e3", true, []Doubt{Differs, Verdict}, true, true, []Rival{{"-7.5e3", 0.25}}},
			{"001", "1.2", "", false, nil, false, false, nil},
			{"002", "1.1", "8", true, []Doubt{Astray}, true, true, nil},
		}},
	} {
		if !reflect.DeepEqual(c.got, c.want) {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
	crop, err := p.Crop("001", "1.1")
	must(t, err)
	if size := crop.Bounds().Size(); size.X != 78 || size.Y != 17 { // from 20 to 90 and 9 high, with 4 all round, at 1 px/mm
		t.Errorf("the crop measures %v", size)
	}
}

func TestATornLineLosesNothingElse(t *testing.T) {
	dir, journal := sample(t)
	edit(t, journal, func(text string) string { return text + `{"scan":{"id":"dd-1","file":"` + strings.Repeat("x", 500) })
	must(t, open(t, dir).Keep(t.Context(), Scan{ID: "ee-1", Status: Blank}, nil))
	if pages := open(t, dir).Pages(); len(pages) != 7 || pages[6].ID != "ee-1" {
		t.Errorf("got %+v", pages)
	}
}

func TestWritersTakeTurns(t *testing.T) {
	dir, _ := sample(t)
	var writers sync.WaitGroup
	for range 3 {
		p := open(t, dir)
		writers.Go(func() {
			for i := range 4 {
				if err := p.Keep(t.Context(), Scan{ID: fmt.Sprint("ff-", i), Status: Blank}, nil); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	if pages := open(t, dir).Pages(); len(pages) != 6+4 {
		t.Errorf("got %+v", pages)
	}
}

func TestPagesFollowTheirPaper(t *testing.T) {
	dir, _ := sample(t)
	edit(t, filepath.Join(dir, "layout.json"), strings.NewReplacer(`"001"`, `"077"`, "CCCCCCCCCCCC", "DDDDDDDDDDDD").Replace)
	if pages := open(t, dir).Pages(); pages[0].Student != "077" || pages[2].Student != "" || pages[2].Status != Foreign {
		t.Errorf("after a paper was given away and another printed anew: %+v", pages)
	}
}

func TestDismissingLetsARepeatTakeOver(t *testing.T) {
	dir, _ := sample(t)
	must(t, Dismiss(t.Context(), dir, "aa-1"))
	if a, _ := open(t, dir).Answer("001", "1.1"); a.Read != "-7.5e3" || a.Review {
		t.Errorf("got %+v", a)
	}
}

func TestBadFilesAreRefused(t *testing.T) {
	for _, c := range []struct{ file, old, new, want string }{
		{"scans/journal.jsonl", `"format":1`, `"format":2`, "newer"},
		{"scans/journal.jsonl", `"index":2`, `"index":`, "damaged"},
		{"scans/journal.jsonl", `"bb-1"`, `"../bb-1"`, "damaged"},
		{"layout.json", `"format": 1`, `"format": 2`, "newer"},
		{"layout.json", `"page": 2`, `"page": 3`, "damaged"},
		{"layout.json", `[20, 50, 13, 9]`, `[20, 50, 1e9, 9]`, "damaged"},
	} {
		dir, _ := sample(t)
		edit(t, filepath.Join(dir, c.file), strings.NewReplacer(c.old, c.new).Replace)
		if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), filepath.Base(c.file)) {
			t.Errorf("%s in %s: got %v", c.new, c.file, err)
		}
	}
}
