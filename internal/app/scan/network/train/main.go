// Train fits the network that reads cells, and writes its weights:
//
//	go run ./internal/app/scan/network/train -sets DIR -out internal/app/scan/network/weights.bin
//
// DIR holds the sets that docs/scanning.md lists. No example is seen twice: each is a row of cells
// that is written, scanned and cut up afresh.
package main

import (
	"flag"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/gusset/gusset/internal/app/scan/cells"
	"github.com/gusset/gusset/internal/app/scan/handwriting"
	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/network"
	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
)

func main() {
	sets := flag.String("sets", "", "the folder of handwriting")
	out := flag.String("out", "weights.bin", "the file to write")
	steps := flag.Int("steps", 20000, "how many batches to learn from")
	from := flag.String("from", "", "weights to go on from, in place of random ones")
	rate := flag.Float64("rate", 0.02, "the size of the first steps, which falls evenly to nothing")
	seed := flag.Uint64("seed", 1, "of the examples")
	flag.Parse()
	training, err := handwriting.LoadTraining(*sets)
	if err != nil {
		log.Fatal(err)
	}
	const batch, warmUp, period = 128, 30, 100
	random := rand.New(rand.NewPCG(*seed, 1))
	start := network.Random(random)
	if *from != "" {
		data, err := os.ReadFile(*from)
		if err == nil {
			start, err = network.Parse(data)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	source, trainer := newExamples(training, random), network.NewTrainer(start)
	loss := 0.0
	for step := 1; step <= *steps; step++ {
		for seen := 0; seen < batch; {
			inputs, classes := source.row()
			for i := range inputs {
				loss += trainer.Learn(&inputs[i], strings.IndexByte(network.Classes, classes[i]))
			}
			seen += len(inputs)
		}
		trainer.Step(float32(*rate) * min(float32(step)/warmUp, 1.02-float32(step)/float32(*steps)))
		if step%period == 0 || step == *steps {
			log.Printf("step %d: loss %.4f", step, loss/(period*batch))
			loss = 0
			if err := os.WriteFile(*out, trainer.Bytes(), 0o666); err != nil {
				log.Fatal(err)
			}
		}
	}
}

type examples struct {
	random *rand.Rand
	hands  []simulate.Hand // each as many times as it should be drawn
}

func newExamples(t handwriting.Training, random *rand.Rand) *examples {
	e := &examples{random: random}
	for _, hand := range t.Swiss {
		e.hands = append(e.hands, hand, handwriting.Traced(hand, 1))
	}
	optdigits, semeion := handwriting.Traced(t.Optdigits, 1), handwriting.Traced(t.Semeion, 0.65)
	for range 4 {
		e.hands = append(e.hands, optdigits, optdigits, semeion, nil, nil)
	}
	e.hands = append(e.hands, t.Optdigits)
	return e
}

func (e *examples) between(low, high float64) float64 { return low + (high-low)*e.random.Float64() }

// row returns the cells of one row and their classes. It ranges wider than real pages are likely to.
func (e *examples) row() ([]network.Input, string) {
	const count, margin = 8, 2.5
	const alphabet = "01234567890123456789012345678901234567891479---...,,,      #######+?"
	scale, width, height := e.between(5.5, 8.5), e.between(5.5, 7), e.between(7.5, 9.5)
	sheet := raster.Sheet{Gray: raster.New(int((count*width+2*margin)*scale), int((height+2*margin)*scale), 255), Scale: scale}
	row, text := make([]layout.Rect, count), make([]byte, count)
	for i := range row {
		row[i], text[i] = layout.Rect{margin + float64(i)*width, margin, width, height}, alphabet[e.random.IntN(len(alphabet))]
	}
	if e.random.IntN(40) == 0 { // with nothing written, the grain is amplified most
		copy(text, strings.Repeat(" ", count))
	}
	e.frame(sheet, row)

	w := simulate.NewWriter(e.hands[e.random.IntN(len(e.hands))], e.random)
	pen, darkness := 0.18*math.Pow(5.5, e.random.Float64()), min(e.between(0.3, 1.15), 1)
	w.Size = max(e.between(0.32, 0.98), pen*5.5/height)
	w.Stray, w.Distort, w.Slant = e.between(0.03, 0.18-0.08*w.Size), e.between(0.3, 1.4), 0.03+0.12*e.random.NormFloat64()
	uneven := float64(e.random.IntN(3) / 2) // in one row of three, the pen changes from cell to cell
	for i := range row {
		w.Pen, w.Darkness = pen*(1+uneven*e.between(-0.35, 0.25)), darkness*(1-uneven*e.between(0, 0.55))
		w.Write(sheet, row[i:], string(text[i]))
	}
	w.Pen, w.Darkness = pen, darkness
	if e.random.IntN(25) == 0 {
		first := e.random.IntN(count - 2)
		w.StrikeOut(sheet, row[first:first+3])
		copy(text[first:], "###")
	}
	for range e.random.IntN(8) * e.random.IntN(2) { // dust, which is smaller and paler than a decimal point
		speck := simulate.Point{X: e.between(0, count*width), Y: e.between(0, height+2*margin)}
		simulate.Line(sheet, speck, speck, e.between(0.03, min(0.2, 0.6*w.Pen)), min(e.between(0.2, 1.5)*w.Darkness, 1))
	}

	sensor := simulate.Sensor{Blur: e.between(0.3, 1.3), Noise: e.between(0, 14) * w.Darkness}
	if e.random.IntN(4) == 0 { // black and white, at a threshold that may break strokes but does not lose them
		sensor.Blur, sensor.Noise = e.between(0.3, 0.9), sensor.Noise/2
		sensor.Threshold = uint8(255 * (1 - w.Darkness*min(w.Pen/0.4, 1)*e.between(0.25, 0.65-0.3*uneven)))
	} else if e.random.IntN(4) == 0 { // the edge of a shadow that was not wholly removed
		from, to := simulate.Point{X: e.between(0, count*width)}, simulate.Point{X: e.between(0, count*width), Y: height + 2*margin}
		simulate.Line(sheet, from, to, e.between(0.5, 4), e.between(0, 0.15)*w.Darkness)
	}
	sheet.Gray = sensor.Record(sheet.Gray, e.random)
	return cells.Cut(sheet, row), strings.NewReplacer(",", ".", "?", "#").Replace(string(text))
}

// frame prints the lines of a row, a little off where the reader takes them to be.
func (e *examples) frame(sheet raster.Sheet, row []layout.Rect) {
	off := func() float64 { return 0.12 * e.random.NormFloat64() }
	all, width, darkness := layout.Rect{}.Union(row...), e.between(0.12, 0.42), e.between(0.5, 1)
	left, right, top, bottom := all[0], all[0]+all[2], all[1], all[1]+all[3]
	start, end, shift, lean := off(), off(), off(), off()/2
	for _, y := range []float64{top, bottom} {
		simulate.Line(sheet, simulate.Point{X: left, Y: y + start}, simulate.Point{X: right, Y: y + end}, width, darkness)
	}
	divider := darkness * e.between(0.2, 0.9)
	for i := range len(row) + 1 {
		x, ink := left+float64(i)*row[0][2]+shift, divider
		if i%len(row) == 0 {
			ink = darkness
		}
		simulate.Line(sheet, simulate.Point{X: x - lean, Y: top}, simulate.Point{X: x + lean, Y: bottom}, 0.8*width, ink)
	}
}
