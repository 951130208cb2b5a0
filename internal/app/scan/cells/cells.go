// Package cells reads the boxes of a registered page. It never sees the key.
package cells

import (
	"slices"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/network"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/app/scan/raster"
)

// Read returns what is written in each box.
func Read(sheet raster.Sheet, boxes []layout.Box) []pile.Reading {
	reader := network.Trained().NewReader()
	readings := make([]pile.Reading, len(boxes))
	for i, b := range boxes {
		if len(b.Cells) > 0 {
			readings[i] = readNumber(reader, sheet, b)
		} else if written(sheet, b) {
			readings[i] = pile.Reading{Text: pile.Unread, Doubts: []pile.Doubt{pile.Handwritten}}
		}
		readings[i].Box = b.Box
	}
	return readings
}

func readNumber(reader *network.Reader, sheet raster.Sheet, b layout.Box) pile.Reading {
	row, found := align(sheet, b.Cells)
	last := len(row) - 1
	follow := func(r layout.Rect) layout.Rect { // what is printed beside the row has moved with it
		return layout.Rect{r[0] + row[last][0] - b.Cells[last][0], r[1] + row[last][1] - b.Cells[last][1], r[2], r[3]}
	}
	var exponent []layout.Rect
	for _, cell := range b.Exponent {
		exponent = append(exponent, follow(cell))
	}
	if exponent != nil {
		exponent, _ = align(sheet, exponent)
	}
	characters := classify(reader, Cut(sheet, slices.Concat(row, exponent)))
	r := spell(characters[:len(row)], characters[len(row):])
	if !found {
		r.Doubts = append(r.Doubts, pile.Astray)
	}
	again := b.Spare != (layout.Rect{}) && written(sheet, layout.Box{Rect: follow(b.Spare)})
	if again && !slices.Contains(r.Doubts, pile.Corrected) {
		r.Doubts = append(r.Doubts, pile.Corrected)
	}
	if r.Text == "" && len(r.Doubts) > 0 { // it must not be marked as left blank
		r.Text = pile.Unread
	}
	return r
}

// classify returns the probability of each class for each cell. Where the network hesitates, it also
// looks at the cell shifted by a pixel each way, and the scores are averaged.
func classify(reader *network.Reader, inputs []network.Input) []character {
	const sure = 0.999
	characters := make([]character, len(inputs))
	for i := range inputs {
		if bare(&inputs[i]) {
			characters[i] = certain(network.Blank)
			continue
		}
		scores := reader.Read(&inputs[i])
		if p := scores.Probabilities(); slices.Max(p[:]) < sure {
			shifts := []int{1, -1, network.Width, -network.Width}
			for _, shift := range shifts {
				var shifted network.Input
				copy(shifted[max(shift, 0):], inputs[i][max(-shift, 0):])
				for class, score := range reader.Read(&shifted) {
					scores[class] += score
				}
			}
			for class := range scores {
				scores[class] /= float32(1 + len(shifts))
			}
		}
		characters[i] = scores.Probabilities()
	}
	return characters
}

// bare reports whether a cell is so plainly empty that the network need not look.
func bare(in *network.Input) bool {
	darkest := float32(0)
	for j := cellTop; j < cellTop+cellHeight+2; j++ {
		darkest = max(darkest, slices.Max(in[j*network.Width+cellLeft+1:][:cellWidth-2]))
	}
	return darkest < 0.15
}

// written reports whether anything is written in a box that has no cells.
func written(sheet raster.Sheet, b layout.Box) bool {
	ink := straightened(sheet, b.Rect)
	if b.Clear == nil {
		return inked(ink, b.Rect.Grow(-1.2))
	}
	return slices.ContainsFunc(b.Clear, func(r layout.Rect) bool { return inked(ink, r.Grow(-0.5)) })
}

// inked reports whether a rectangle holds a stroke. Dust does not count: some square of 4 mm must hold
// about 2 mm of a thin line.
func inked(at func(x, y float64) float32, r layout.Rect) bool {
	const step, patch, least, dark = 0.25, 8, 8, 0.11 // a square is 2×2 patches of 8×8 steps
	columns, rows := max(int(r[2]/step), 0), max(int(r[3]/step), 0)
	ink := make([]float32, columns*rows)
	var shades histogram
	for i := range ink {
		x, y := r[0]+step*float64(i%columns), r[1]+step*float64(i/columns)
		ink[i] = (at(x+step/4, y+step/4) + at(x+3*step/4, y+3*step/4)) / 2
		shades.add(ink[i])
	}
	paper := shades.paper()
	grain := paper - min(shades.below(shades.count/6), paper)
	squares := map[[2]int]int{}
	for i, x := range ink {
		if x < paper+max(dark, 5*grain) {
			continue
		}
		for corner := range 4 {
			square := [2]int{i%columns/patch + corner%2, i/columns/patch + corner/2}
			if squares[square]++; squares[square] > least {
				return true
			}
		}
	}
	return false
}
