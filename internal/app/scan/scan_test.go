package scan

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/quantity"
)

// room is an exam of two students, whose sheets can be filled in.
type room struct {
	testing.TB
	*exam.Exam
	random *rand.Rand
}

func newRoom(t testing.TB, seed string) room {
	return room{t, issue(t, t.TempDir(), "short.toml", 2, seed), rand.New(rand.NewPCG(5, 6))}
}

// keys returns the right answers to the numeric boxes of a student, and their labels in order.
func (r room) keys(student string) (texts map[string]string, labels []string) {
	paper, err := r.Paper(r.Find(student))
	must(r, err)
	texts = map[string]string{}
	for _, b := range paper.Boxes {
		if b.Kind() == quantity.NumberAnswer {
			texts[b.Label], labels = strconv.FormatFloat(keyOf(b), 'g', 4, 64), append(labels, b.Label)
		}
	}
	return texts, labels
}

func (r room) writer() *simulate.Writer {
	return &simulate.Writer{Pen: 0.4, Darkness: 0.8, Size: 0.62, Stray: 0.03, Random: r.random}
}

func (r room) sheets(student string, texts map[string]string) (sheets []raster.Sheet) {
	must(r, fillIn(r.Context(), r.Exam, r.Find(student), r.writer(), texts, func(s raster.Sheet, _ [2]float64) { sheets = append(sheets, s) }))
	return sheets
}

func (r room) scan(s raster.Sheet, quarterTurns float64) *image.Gray {
	return simulate.Scanner{DPI: 150, Paper: [2]float64{210, 297}, Scaling: 0.97, Angle: 0.01 + quarterTurns*math.Pi/2}.Scan(s, r.random)
}

func (r room) files(pictures ...*image.Gray) (files []File) {
	dir := r.TempDir()
	for i, g := range pictures {
		path := filepath.Join(dir, fmt.Sprint(i, ".jpg"))
		must(r, os.WriteFile(path, encode(g), 0o666))
		files = append(files, File{path, path})
	}
	return files
}

func (r room) add(files []File, want ...string) []pile.Page {
	r.Helper()
	pages, err := Add(r.Context(), r.Exam, files, nil)
	must(r, err)
	var got []string
	for _, p := range pages {
		got = append(got, strings.TrimSuffix(fmt.Sprintf("%s %s/%d", p.Status, p.Student, p.Page), " /0"))
	}
	if !slices.Equal(got, want) {
		r.Fatalf("got %q, want %q", got, want)
	}
	return pages
}

func (r room) pile() *pile.Pile {
	p, err := pile.Open(r.Dir)
	must(r, err)
	return p
}

func (r room) answer(student, box string) pile.Answer {
	answers, err := Answers(r.Exam, r.pile())
	must(r, err)
	return answers[slices.IndexFunc(answers, func(a pile.Answer) bool { return a.Student == student && a.Box == box })]
}

func (r room) box(student, label string) layout.Box {
	boxes := r.pile().Layout.Students[student]
	return boxes[slices.IndexFunc(boxes, func(b layout.Box) bool { return b.Box == label })]
}

// pasted returns a sheet with parts of another laid over it.
func pasted(s raster.Sheet, other image.Image, parts ...layout.Rect) raster.Sheet {
	s.Gray = &image.Gray{Pix: slices.Clone(s.Pix), Stride: s.Stride, Rect: s.Rect}
	for _, r := range parts {
		r = r.Grow(1)
		part := image.Rect(int(r[0]*s.Scale), int(r[1]*s.Scale), int((r[0]+r[2])*s.Scale), int((r[1]+r[3])*s.Scale))
		draw.Draw(s.Gray, part, other, part.Min, draw.Src)
	}
	return s
}

func TestFromPagesToMarks(t *testing.T) {
	r := newRoom(t, "a")
	texts, labels := r.keys("001")
	const matrix = "1.1a"
	right, wrong, struck, rewritten := labels[0], labels[1], labels[2], labels[3]
	texts[wrong], texts[struck], texts[matrix] = " -60,4e-2", "#"+texts[struck], "3?"
	sheets, again := r.sheets("001", texts), r.box("001", rewritten)
	r.writer().Fill(sheets[again.Page-1], layout.Box{Rect: again.Spare}, "12")
	var pictures []*image.Gray
	var want []string
	for i, s := range slices.Backward(sheets) {
		pictures, want = append(pictures, r.scan(s, float64(i+1))), append(want, fmt.Sprint("placed 001/", i+1))
	}
	files := r.files(pictures...)
	r.add(files, want...)
	for _, want := range []pile.Answer{
		{Box: right, Read: texts[right]}, {Box: wrong, Read: "-60.4e-2"}, {Box: struck, Read: texts[struck][1:], Review: true},
		{Box: rewritten, Read: texts[rewritten], Review: true}, {Box: matrix, Read: pile.Unread, Review: true},
	} {
		if a := r.answer("001", want.Box); a.Read != want.Read || a.Review != want.Review {
			t.Errorf("got %+v, want %+v", a, want)
		}
	}
	if missing := r.pile().Missing(); len(missing) != len(sheets) || missing[0].Student != "002" {
		t.Errorf("missing: %v", missing)
	}
	results, err := r.Mark(t.Context(), exam.Input{}, "")
	must(t, err)
	for _, m := range results.Students[0].Answers {
		if m.Box == right && m.Verdict != marking.Correct || m.Box == wrong && m.Verdict != marking.Wrong {
			t.Errorf("got %+v", m)
		}
	}
	if results.Students[0].Absent || !results.Students[1].Absent {
		t.Error("only the scanned student is present")
	}

	// What a person has settled outlasts the same file, and a new picture of the page.
	must(t, r.Edit(t.Context(), func(ed *exam.Editor) error {
		return ed.Decide(t.Context(), exam.Decision{Student: "001", Box: rewritten, Answer: new("12")})
	}))
	photo := r.files(simulate.Photograph(sheets[again.Page-1], r.random))
	pages := r.add(append(files, photo...), append(want, fmt.Sprint("repeated 001/", again.Page))...)
	must(t, Place(t.Context(), r.Exam, pages[len(sheets)].ID, "001", again.Page))
	if a := r.answer("001", rewritten); a.Read != "12" || a.Review || len(r.pile().Pages()) != len(sheets)+1 {
		t.Errorf("got %+v, in the pile %v", a, r.pile().Pages())
	}
}

func TestEveryPageIsAccountedFor(t *testing.T) {
	r := newRoom(t, "a")
	texts, labels := r.keys("001")
	page := r.box("001", labels[0]).Page
	own, other := r.sheets("001", texts)[page-1], r.sheets("002", nil)[page-1]
	printed, _ := r.pile().Layout.Page("001", page)
	codes := printed.Codes
	back := raster.Warp(own.Gray, own.Rect.Dx(), own.Rect.Dy(), 255, func(x, y float64) (float64, float64) { return float64(own.Rect.Dx()) - x, y })
	faint := raster.New(own.Rect.Dx(), own.Rect.Dy(), 255)
	for i := range faint.Pix {
		faint.Pix[i] -= (255 - back.Pix[i]) / 10
	}
	at := func(student string) string { return fmt.Sprint(student, "/", page) }
	pages := r.add(r.files(
		r.scan(pasted(own, image.White, codes...), 2),
		r.scan(pasted(other, image.White, codes[0], codes[1]), 1), // torn, but one code is enough
		r.scan(pasted(own, other, codes[2]), 0),                   // a folded corner shows the next sheet
		r.scan(pasted(own, other, codes...), 0),                   // two students wrote on copies of one sheet
		r.scan(newRoom(t, "b").sheets("001", nil)[page-1], 0),
		r.scan(raster.Sheet{Gray: faint, Scale: own.Scale}, 0), // the print shows through a blank back
		r.scan(raster.Sheet{Gray: back, Scale: own.Scale}, 0),
		raster.New(1, 1, 0),
	), "unreadable", "placed "+at("002"), "unreadable", "repeated "+at("002"), "foreign", "blank", "unreadable", "blank")
	if a := r.answer("002", labels[0]); a.Read != "" || !slices.Contains(a.Doubts, pile.Differs) {
		t.Errorf("two pages with the same codes and different answers give %+v", a)
	}

	must(t, Place(t.Context(), r.Exam, pages[0].ID, "001", page))
	if a := r.answer("001", labels[0]); a.Read != texts[labels[0]] || !a.Review {
		t.Errorf("placed by hand: got %+v, want %s to review", a, texts[labels[0]])
	}
	if Place(t.Context(), r.Exam, pages[0].ID, "001", 99) == nil || Place(t.Context(), r.Exam, "0-0", "001", 1) == nil {
		t.Error("a page that does not exist was placed")
	}
}

func TestInterruptionsAndBadFilesLoseNothing(t *testing.T) {
	r := newRoom(t, "a")
	files := r.files(slices.Repeat([]*image.Gray{raster.New(200, 300, 250)}, 8)...)
	if _, err := Add(t.Context(), r.Exam, append(files, File{"x.pdf", "testdata/short.toml"}), nil); err == nil || len(r.pile().Pages()) > 0 {
		t.Fatalf("with a file of the wrong kind: %v, and pages %v", err, r.pile().Pages())
	}
	ctx, stop := context.WithCancel(t.Context())
	finished := 0
	_, err := Add(ctx, r.Exam, files, func(done, _ int) { finished = done; stop() })
	if kept := len(r.pile().Pages()); !errors.Is(err, context.Canceled) || kept != finished || kept == len(files) {
		t.Fatalf("%d pages were done and %d kept: %v", finished, kept, err)
	}
	must(t, os.Truncate(files[6].Path, 500))
	pages, err := Add(t.Context(), r.Exam, files, nil)
	if err == nil || !strings.Contains(err.Error(), "6.jpg") || len(pages) != 7 || len(r.pile().Pages()) != 7 {
		t.Errorf("with a file cut short: %v, and pages %v", err, pages)
	}
}

func TestTheKeyChoosesWhatToReview(t *testing.T) {
	r := newRoom(t, "a")
	texts, labels := r.keys("001")
	paper, err := r.Paper(r.Find("001"))
	must(t, err)
	box := labels[0]
	for _, c := range []struct {
		read, rival string
		odds        float32
		want        bool
	}{
		{"987654", texts[box], 0.0001, true},
		{"987654", "987659", 0.9, false},
		{texts[box], "987654", 0.01, false},
		{texts[box], "987654", 0.9, true},
	} {
		answers := []pile.Answer{{Box: box, Read: c.read, Rivals: []pile.Rival{{Text: c.rival, Odds: c.odds}}}}
		if got := weigh(paper, r.Rules(), answers); slices.Contains(got.Doubted, box) != c.want || slices.Contains(got.Right, box) != (c.read == texts[box]) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// BenchmarkPage takes a page at 300 dpi from its JPEG to its readings and the picture that is kept.
func BenchmarkPage(b *testing.B) {
	r := newRoom(b, "a")
	texts, labels := r.keys("001")
	scanner := simulate.Scanner{Sensor: simulate.Sensor{Blur: 0.6, Noise: 4}, DPI: 300, Paper: [2]float64{210, 297}, Scaling: 1, Angle: 0.01}
	files := r.files(scanner.Scan(r.sheets("001", texts)[r.box("001", labels[0]).Page-1], r.random))
	for b.Loop() {
		files[0].Name += "x"
		_, err := Add(b.Context(), r.Exam, files, nil)
		must(b, err)
	}
}
