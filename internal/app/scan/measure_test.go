package scan

import (
	"bytes"
	"flag"
	"fmt"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan/handwriting"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
	"github.com/gusset/gusset/internal/quantity"
)

var (
	sets   = flag.String("sets", "", "the folder of handwriting, which turns TestMeasure on")
	copies = flag.Int("copies", 20, "copies in each class of TestMeasure")
	seed   = flag.Uint64("seed", 1, "of TestMeasure")
	keep   = flag.String("keep", "", "a folder in which TestMeasure leaves its pictures, and finds them the next time")
)

// TestMeasure prints the figures of docs/scanning.md, and fails if they miss their targets.
func TestMeasure(t *testing.T) {
	if *sets == "" {
		t.Skip("takes minutes, and needs the test writers: give -sets")
	}
	swiss, crohme, err := handwriting.LoadTest(*sets)
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%d Swiss and %d CROHME writers", len(swiss), len(crohme))
	var scans, photos figures
	for i, class := range []struct {
		name  string
		hands []simulate.Hand
		sum   *figures
	}{{"swiss-scans", swiss, &scans}, {"crohme-scans", crohme[:len(crohme)/2], &scans}, {"swiss-photos", swiss, &photos}, {"crohme-photos", crohme[len(crohme)/2:], &photos}} {
		dir := t.TempDir()
		if *keep != "" {
			dir = filepath.Join(*keep, fmt.Sprint(class.name, "-", *seed))
		}
		f := measure(t, dir, class.hands, class.sum == &photos, rand.New(rand.NewPCG(*seed, uint64(i))))
		t.Logf("%s: %+v", class.name, f)
		class.sum.add(f)
	}
	scans.placed.check(t, "scanned pages placed", 0.995, 1)
	photos.placed.check(t, "photographed pages placed", 0.97, 1)
	// One class has some twenty crossings-out and one wrong verdict, which are too few to measure a share.
	all := scans
	all.add(photos)
	all.misplaced.check(t, "pages placed wrongly", 0, 0)
	all.digits.check(t, "digits right", 0.98, 1)
	all.review.check(t, "numbers to review", 0, 0.1)
	all.verdicts.check(t, "unreviewed verdicts wrong", 0, 0.003)
	all.struck.check(t, "crossings-out caught", 0.95, 1)
	all.others.check(t, "other boxes told written from blank", 0.99, 1)
}

type share struct{ part, whole int }

func (s *share) count(is bool) {
	if s.whole++; is {
		s.part++
	}
}

func (s share) check(t *testing.T, name string, least, most float64) {
	t.Helper()
	ratio := float64(s.part) / float64(s.whole)
	t.Logf("%s: %d of %d, %.2f %%", name, s.part, s.whole, 100*ratio)
	if !(ratio >= least && ratio <= most) {
		t.Errorf("%s: misses its target", name)
	}
}

type figures struct{ placed, misplaced, digits, review, verdicts, struck, others share }

func (f *figures) shares() []*share {
	return []*share{&f.placed, &f.misplaced, &f.digits, &f.review, &f.verdicts, &f.struck, &f.others}
}

func (f *figures) add(other figures) {
	for i, s := range other.shares() {
		f.shares()[i].part += s.part
		f.shares()[i].whole += s.whole
	}
}

// answer makes up what a student writes for a key: mostly right, to 3 or 4 digits, and otherwise with
// the wrong sign, a factor off, one digit off or unrelated. One number in 25 has a cell crossed out.
func answer(key float64, random *rand.Rand) string {
	slip := random.Float64()
	switch {
	case slip < 0.05:
		return ""
	case slip < 0.10:
		key = -key
	case slip < 0.15:
		key *= []float64{0.1, 0.5, 2, 10}[random.IntN(4)]
	case slip < 0.28:
		key *= math.Exp(random.NormFloat64())
	}
	text := strconv.FormatFloat(key, 'e', 2+random.IntN(2), 64)
	mantissa, power, _ := strings.Cut(text, "e")
	if n, _ := strconv.Atoi(power); n < -3 || n > 5 || n != 0 && random.IntN(10) == 0 {
		text = mantissa + "e" + strconv.Itoa(n)
	} else {
		rounded, _ := strconv.ParseFloat(text, 64)
		text = strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	if i := random.IntN(len(text)); slip > 0.93 && text[i] >= '0' && text[i] <= '9' && !strings.Contains(text[:i], "e") {
		text = text[:i] + strconv.Itoa(random.IntN(10)) + text[i+1:]
	}
	if i := random.IntN(min(len(text), 3)); random.IntN(25) == 0 {
		text = text[:i] + "#" + text[i:]
	}
	return text
}

// capture returns the file that a phone or a scanner makes of a sheet.
func capture(t *testing.T, sheet raster.Sheet, photo bool, random *rand.Rand) []byte {
	var out bytes.Buffer
	switch scanner := simulate.NewScanner(random); {
	case photo:
		must(t, jpeg.Encode(&out, simulate.Photograph(sheet, random), &jpeg.Options{Quality: 70 + random.IntN(25)}))
	case scanner.Threshold > 0:
		must(t, (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&out, scanner.Scan(sheet, random)))
	default:
		must(t, jpeg.Encode(&out, scanner.Scan(sheet, random), &jpeg.Options{Quality: 40 + random.IntN(50)}))
	}
	return out.Bytes()
}

func measure(t *testing.T, dir string, hands []simulate.Hand, photos bool, random *rand.Rand) (f figures) {
	e := issue(t, filepath.Join(dir, "exam"), "measured.toml", *copies, "measure")
	must(t, os.RemoveAll(filepath.Join(e.Dir, pile.Dir)))
	meant := exam.Answers{} // with the crossings-out
	var files []File
	var slots []pile.Slot
	for _, s := range e.Students {
		paper, err := e.Paper(s)
		must(t, err)
		written, mark := map[string]string{}, []string{".", ","}[random.IntN(2)]
		meant[s.ID] = map[string]string{}
		for _, b := range paper.Boxes {
			text := []string{"", "12?+3?"}[random.IntN(2)]
			if b.Kind() == quantity.NumberAnswer {
				text = answer(keyOf(b), random)
			}
			meant[s.ID][b.Label], written[b.Label] = text, strings.Repeat(" ", random.IntN(2)*random.IntN(2))+strings.ReplaceAll(text, ".", mark)
		}
		pattern, own := filepath.Join(dir, s.ID+"-*"), rand.New(rand.NewPCG(random.Uint64(), 0))
		if kept, _ := filepath.Glob(pattern); kept == nil {
			page := 0
			must(t, fillIn(t.Context(), e, s, simulate.NewWriter(hands[len(meant)%len(hands)], own), written, func(sheet raster.Sheet, _ [2]float64) {
				page++
				must(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%s-%02d", s.ID, page)), capture(t, sheet, photos, own), 0o666))
			}))
		}
		names, _ := filepath.Glob(pattern)
		for i, name := range names {
			files, slots = append(files, File{name, name}), append(slots, pile.Slot{Student: s.ID, Page: i + 1})
		}
	}

	pages, err := Add(t.Context(), e, files, nil)
	must(t, err)
	for i, page := range pages {
		f.placed.count(page.Status == pile.Placed)
		f.misplaced.count(page.Student != "" && slots[i] != pile.Slot{Student: page.Student, Page: page.Page})
		if page.Status != pile.Placed {
			t.Log(page)
		}
	}
	p, err := pile.Open(e.Dir)
	must(t, err)
	for _, id := range p.Students() {
		// The verdicts are compared once a person has put right what went to review.
		truth, reviewed := map[string]string{}, map[string]string{}
		for _, a := range p.AnswersOf(id) {
			text := strings.ReplaceAll(meant[id][a.Box], "#", "")
			if !a.Numeric {
				if _, asked := meant[id][a.Box]; asked {
					f.others.count(a.Inked == (text != ""))
				}
				continue
			}
			if truth[a.Box], reviewed[a.Box] = text, a.Read; a.Review {
				reviewed[a.Box] = text
			}
			if text != meant[id][a.Box] {
				f.struck.count(slices.Contains(a.Doubts, pile.Corrected))
			}
			if text != "" || a.Inked {
				f.review.count(a.Review)
			}
			if a.Read != text || a.Review && text == meant[id][a.Box] {
				t.Logf("%s %s: wrote %q, read %q %v %v", id, a.Box, meant[id][a.Box], a.Read, a.Doubts, a.Rivals[:min(len(a.Rivals), 3)])
			}
			wanted := digitsOf(text)
			f.digits.whole += len(wanted)
			f.digits.part += len(wanted) - distance(wanted, digitsOf(a.Read))
		}
		right, given := marksOf(t, e, id, truth), marksOf(t, e, id, reviewed)
		for i, m := range given {
			if a, _ := p.Answer(id, m.Box); a.Numeric && !a.Review && (a.Inked || truth[m.Box] != "") {
				f.verdicts.count(m.Verdict != right[i].Verdict)
			}
		}
	}
	return f
}

// marksOf marks texts in the place of the scans. A space stands for a blank, which would let the scan through.
func marksOf(t *testing.T, e *exam.Exam, id string, texts map[string]string) []exam.Mark {
	typed := map[string]string{}
	for box, text := range texts {
		typed[box] = text + " "
	}
	marks, _, err := e.MarkOne(e.Find(id), typed, "")
	must(t, err)
	return marks.Answers
}

func digitsOf(text string) []byte {
	return slices.DeleteFunc([]byte(text), func(c byte) bool { return c < '0' || c > '9' })
}

// distance counts the characters to change, add or drop to get from a to b.
func distance(a, b []byte) int {
	switch {
	case len(a) == 0 || len(b) == 0:
		return len(a) + len(b)
	case a[0] == b[0]:
		return distance(a[1:], b[1:])
	}
	return 1 + min(distance(a[1:], b[1:]), distance(a[1:], b), distance(a, b[1:]))
}
