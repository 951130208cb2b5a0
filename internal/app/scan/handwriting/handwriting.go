// Package handwriting reads the public sets of handwritten digits that docs/scanning.md credits.
// They are not part of Gusset: only the training program and the measurement read them.
package handwriting

import (
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
)

// Training is what the network may learn from: no test writer, and nothing under a licence that forbids it.
type Training struct {
	Swiss              []simulate.Hand // the odd-numbered writers
	Optdigits, Semeion simulate.Hand
}

// LoadTraining reads the training sets under a folder.
func LoadTraining(dir string) (t Training, err error) {
	if t.Swiss, err = swiss(dir, 1); err != nil {
		return t, err
	}
	t.Optdigits, t.Semeion = simulate.Hand{}, simulate.Hand{}
	for _, set := range []struct {
		prefix string
		hand   simulate.Hand
	}{{"optdigits/tra-", t.Optdigits}, {"optdigits/tes-", t.Optdigits}, {"semeion/", t.Semeion}} {
		if err := readSet(dir, set.prefix, func(int) simulate.Hand { return set.hand }); err != nil {
			return t, err
		}
	}
	return t, nil
}

// LoadTest reads the writers that are kept for the test: the even-numbered Swiss ones, and those of
// CROHME who wrote every digit.
func LoadTest(dir string) (swissHands, crohmeHands []simulate.Hand, err error) {
	if swissHands, err = swiss(dir, 0); err == nil {
		crohmeHands, err = crohme(dir)
	}
	return swissHands, crohmeHands, err
}

func inOrder(hands map[string]simulate.Hand) (list []simulate.Hand) {
	for _, name := range slices.Sorted(maps.Keys(hands)) {
		list = append(list, hands[name])
	}
	return list
}

func swiss(dir string, parity int) ([]simulate.Hand, error) {
	text, err := os.ReadFile(filepath.Join(dir, "swiss", "writers.txt"))
	if err != nil {
		return nil, err
	}
	writers, hands := strings.Fields(string(text)), map[string]simulate.Hand{}
	err = readSet(dir, "swiss/", func(i int) simulate.Hand {
		name, _, _ := strings.Cut(writers[i], "_")
		if number, err := strconv.Atoi(name); err != nil || number%2 != parity {
			return nil
		}
		if hands[name] == nil {
			hands[name] = simulate.Hand{}
		}
		return hands[name]
	})
	return inOrder(hands), err
}

func unzip(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	z, err := gzip.NewReader(f)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(z)
}

// readSet adds each picture of a pair of IDX files to its writer's hand, unless that is nil.
func readSet(dir, prefix string, writer func(index int) simulate.Hand) error {
	pictures, err := unzip(filepath.Join(dir, prefix+"images.idx.gz"))
	if err != nil {
		return err
	}
	labels, err := unzip(filepath.Join(dir, prefix+"labels.idx.gz"))
	if err != nil {
		return err
	}
	side := int(binary.BigEndian.Uint32(pictures[8:]))
	if labels, pictures = labels[8:], pictures[16:]; len(pictures) != len(labels)*side*side {
		return fmt.Errorf("%s: the labels do not match the pictures", prefix)
	}
	for i, label := range labels {
		if hand, digit := writer(i), rune('0'+label); hand != nil {
			if picture := trimmed(pictures[i*side*side:][:side*side], side); picture != nil {
				hand[digit] = append(hand[digit], simulate.Glyph{Picture: picture})
			}
		}
	}
	return nil
}

// trimmed returns the inked part of a square in which ink is high, as black on white. It is nil if there is none.
func trimmed(ink []byte, side int) *image.Gray {
	full := int(slices.Max(ink))
	var bounds image.Rectangle
	for i, value := range ink {
		if 5*int(value) > 2*full {
			bounds = bounds.Union(image.Rect(i%side, i/side, i%side+1, i/side+1))
		}
	}
	if bounds.Empty() {
		return nil
	}
	picture := raster.New(bounds.Dx()+2, bounds.Dy()+2, 255)
	for i, value := range ink {
		if p := image.Pt(i%side, i/side).Sub(bounds.Min).Add(image.Pt(1, 1)); p.In(picture.Rect) {
			picture.Pix[p.Y*picture.Stride+p.X] = uint8(255 - min(max(int(value)*320/full-20, 0), 255))
		}
	}
	return picture
}

func crohme(dir string) ([]simulate.Hand, error) {
	data, err := unzip(filepath.Join(dir, "crohme-numbers", "numbers.jsonl.gz"))
	if err != nil {
		return nil, err
	}
	hands := map[string]simulate.Hand{}
	for line := range strings.Lines(string(data)) {
		var number struct {
			Text   string
			Writer string `json:"w"`
			Chars  [][][][2]float64
		}
		if err := json.Unmarshal([]byte(line), &number); err != nil {
			return nil, err
		}
		if hands[number.Writer] == nil {
			hands[number.Writer] = simulate.Hand{}
		}
		tallest := 0.0
		for _, strokes := range number.Chars {
			_, height := extent(strokes)
			tallest = max(tallest, height)
		}
		for i, c := range []rune(number.Text) {
			centre, height := extent(number.Chars[i])
			if c < '0' || height == 0 { // a sign keeps its size beside the digits
				height = tallest
			}
			var g simulate.Glyph
			for _, stroke := range number.Chars[i] {
				var path []simulate.Point
				for _, p := range stroke {
					path = append(path, simulate.Point{X: (p[0] - centre.X) / height, Y: (p[1] - centre.Y) / height})
				}
				g.Strokes = append(g.Strokes, path)
			}
			hands[number.Writer][c] = append(hands[number.Writer][c], g)
		}
	}
	return slices.DeleteFunc(inOrder(hands), func(h simulate.Hand) bool {
		return strings.ContainsFunc("0123456789", func(c rune) bool { return h[c] == nil })
	}), nil
}

func extent(strokes [][][2]float64) (centre simulate.Point, height float64) {
	low, high := strokes[0][0], strokes[0][0]
	for _, p := range slices.Concat(strokes...) {
		low, high = [2]float64{min(low[0], p[0]), min(low[1], p[1])}, [2]float64{max(high[0], p[0]), max(high[1], p[1])}
	}
	return simulate.Point{X: (low[0] + high[0]) / 2, Y: (low[1] + high[1]) / 2}, high[1] - low[1]
}
