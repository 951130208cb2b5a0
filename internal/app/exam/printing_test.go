package exam

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

const onPaper = `hand_in = "paper"`

func hasNote(notes []lang.Msg, key string) bool {
	return slices.ContainsFunc(notes, func(m lang.Msg) bool { return m.Key == key })
}

func TestLayoutHasEveryBoxClearOfTheOthers(t *testing.T) {
	for _, size := range []string{"a4", "letter"} {
		e := issue(t, sample(t, setting(onPaper+"\npaper = \""+size+"\"")...), 3)
		l, tokens, sizes := must(layout.Load(e.Dir))(t), map[string]bool{}, map[[3]float64]bool{}
		for _, s := range e.Students {
			var labels []string
			for n, p := range l.Pages[s.ID] {
				if tokens[p.Token] {
					t.Errorf("two pages are %s", p.Token)
				}
				tokens[p.Token] = true
				taken := slices.Concat(p.Codes, p.Marks, []layout.Rect{{0, 0, 23, 23}}) // the last is for a staple
				for _, b := range l.Boxes(s.ID, n+1) {
					labels = append(labels, b.Box)
					if r := b.Bounds().Grow(1.9); slices.ContainsFunc(taken, func(o layout.Rect) bool {
						return r[0] < o[0]+o[2] && o[0] < r[0]+r[2] && r[1] < o[1]+o[3] && o[1] < r[1]+r[3]
					}) {
						t.Errorf("%s of %s touches something", b.Box, s.ID)
					}
					taken = append(taken, b.Bounds())
					if b.Cells != nil {
						sizes[[3]float64{float64(len(b.Cells)), b.Rect[2], b.Rect[3]}] = true
					}
				}
			}
			if !slices.Equal(labels, e.Boxes) {
				t.Errorf("%s has %v, want %v", s.ID, labels, e.Boxes)
			}
		}
		if len(sizes) != 1 {
			t.Errorf("numeric boxes differ in size: %v", sizes)
		}
	}
}

func TestOnlyPaperExamsHaveALayout(t *testing.T) {
	for line, format := range map[string]int{"": 2, `hand_in = "online"`: 2} {
		e := issue(t, sample(t, setting(line)...), 1)
		if _, err := os.Stat(e.path(LayoutFile)); err == nil || e.lock.Format != format {
			t.Errorf("%q: a layout, or format %d", line, e.lock.Format)
		}
	}
}

func TestPrintedSheetsStayScannable(t *testing.T) {
	e := issue(t, sample(t, setting(onPaper)...), 2)
	first := must(layout.Load(e.Dir))(t)
	again := func(source *Source, o Order) (same bool, notes []lang.Msg) {
		o.Output = quick
		notes = must(Generate(t.Context(), source, e.Dir, o))(t).Notes
		now := must(layout.Load(e.Dir))(t)
		return reflect.DeepEqual(now.Pages["001"], first.Pages["001"]) && reflect.DeepEqual(now.Students["001"], first.Students["001"]), notes
	}
	if same, _ := again(sample(t, setting(onPaper)...), Order{Class: classOf("late"), Spares: 2}); !same {
		t.Error("a late student moved another's boxes")
	}
	longer := sample(t, setting(onPaper+"\ninstitution = \""+strings.Repeat("A long name. ", 20)+"\"")...)
	if same, notes := again(longer, Order{Update: true}); same || !hasNote(notes, "paper.print_again") {
		t.Errorf("an update before any scan: same %v, notes %v", same, notes)
	}
	if same, _ := again(sample(t, setting(onPaper)...), Order{Update: true}); !same {
		t.Error("undoing the update did not bring the sheets back")
	}
	check(t, os.Mkdir(e.path(ScansDir), 0o777))
	if same, notes := again(longer, Order{Update: true}); !same || !hasNote(notes, "paper.sheets_kept") {
		t.Errorf("an update after a scan: same %v, notes %v", same, notes)
	}
}

func TestASparePaperKeepsItsMarksWhenItIsGiven(t *testing.T) {
	source, dir := sample(t, setting(onPaper)...), t.TempDir()
	generate := func(o Order) (*Issued, error) {
		o.Seed, o.Output = "1", quick
		return Generate(t.Context(), source, dir, o)
	}
	e := must(generate(Order{Class: classOf("001", "002"), Spares: 3}))(t).Exam
	key, tokens := keyOf(t, e), must(layout.Load(dir))(t).Pages
	results := must(e.Grade(t.Context(), Input{Answers: Answers{"001": key["001"], "spare-1": key["spare-1"], "spare-2": key["spare-2"]}}, quick))(t)
	wantScores(t, results, 20, -1, 20, 20) // spare-3 is nobody, not an absentee
	if !hasNote(results.Report.Notes, "paper.unclaimed") || len(results.Report.Absent) != 1 {
		t.Errorf("notes %v, absent %v", results.Report.Notes, results.Report.Absent)
	}
	check(t, e.Adjust(t.Context(), func(a *Adjustments) { a.SetOverride(Override{Student: "spare-1", Box: "1.2a", Points: new(0.0)}) }))

	give := func(spare, id string) error {
		_, err := generate(Order{Give: &Gift{spare, table.Student{ID: id}}})
		return err
	}
	wantKey(t, give("spare-1", "001"), "paper.has_a_paper")
	wantKey(t, give("002", "003"), "paper.not_spare")
	check(t, give("spare-1", "003")) // not on the list
	check(t, give("spare-2", "002")) // on the list
	wantKey(t, give("spare-1", "004"), "paper.not_spare")

	e = must(Open(dir))(t)
	in, _, err := e.PeekGraded()
	check(t, err)
	wantScores(t, must(e.Grade(t.Context(), in, quick))(t), 20, 20, 19)
	now := must(layout.Load(dir))(t).Pages
	for id, before := range map[string]string{"003": "spare-1", "002": "spare-2", "spare-3": "spare-3"} {
		if now[id][0].Token != tokens[before][0].Token {
			t.Errorf("the pages of %s are not those of %s", id, before)
		}
	}
}
