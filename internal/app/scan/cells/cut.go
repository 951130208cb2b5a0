package cells

import (
	"slices"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/network"
	"github.com/gusset/gusset/internal/app/scan/raster"
)

// Whatever its size on paper, a cell fills this part of the network's input. The rest shows what
// strays out of it, and what belongs to its neighbours.
const (
	cellLeft, cellWidth = 5, 22
	cellTop, cellHeight = 6, 34
)

// Cut returns the network's input for each cell of a row. The printed lines are taken away, and the
// ink is scaled so that pencil and felt pen look alike.
func Cut(sheet raster.Sheet, row []layout.Rect) []network.Input {
	const faintest = 0.16 // the ink is never taken to be lighter, or the grain of blank paper would pass for it
	inputs := make([]network.Input, len(row))
	var shades histogram
	for i, cell := range row {
		sample(&inputs[i], sheet, cell)
		inside(&inputs[i], shades.add)
	}
	paper, ink := shades.paper(), shades.below(shades.count-12)
	gain := 1 / max(ink-paper, faintest)
	for i := range inputs {
		in := &inputs[i]
		for j := range in {
			in[j] -= paper
		}
		eraseLines(in)
		for j, x := range in {
			if x *= gain; x > 1.25 {
				x = 1.25
			} else if x < 0 {
				x = 0
			}
			in[j] = x
		}
	}
	return inputs
}

// sample fills each pixel with the mean of two points on its diagonal, so that no thin line falls between pixels.
func sample(in *network.Input, sheet raster.Sheet, cell layout.Rect) {
	dx, dy := cell[2]/cellWidth, cell[3]/cellHeight
	for j := range network.Height {
		y := cell[1] + float64(j-cellTop)*dy
		for i := range network.Width {
			x := cell[0] + float64(i-cellLeft)*dx
			in[j*network.Width+i] = (sheet.Ink(x+dx/4, y+dy/4) + sheet.Ink(x+3*dx/4, y+3*dy/4)) / 2
		}
	}
}

// inside visits the pixels of a cell that are clear of its frame.
func inside(in *network.Input, visit func(float32)) {
	const clearance = 2
	for j := cellTop + clearance; j < cellTop+cellHeight-clearance; j++ {
		for _, x := range in[j*network.Width+cellLeft+clearance:][:cellWidth-2*clearance] {
			visit(x)
		}
	}
}

// eraseLines takes from each row and column near the cell's frame the darkness that most of its
// length has. A printed line is that long, and a stroke that crosses it is not.
func eraseLines(in *network.Input) {
	const reach = 2
	erase := func(start, stride, from, length, to int) {
		var room [network.Height]float32
		along := room[:length]
		for i := range along {
			along[i] = in[start+(from+i)*stride]
		}
		slices.Sort(along)
		if line := along[length/4]; line > 0 {
			for i := range to {
				in[start+i*stride] -= line
			}
		}
	}
	for offset := -reach; offset < reach; offset++ {
		for _, y := range []int{cellTop, cellTop + cellHeight} {
			erase((y+offset)*network.Width, 1, cellLeft, cellWidth, network.Width)
		}
		for _, x := range []int{cellLeft, cellLeft + cellWidth} {
			erase(cellTop*network.Width+x+offset, network.Width, 0, cellHeight, cellHeight)
		}
	}
}

// histogram counts values between 0 and 1.
type histogram struct {
	bins  [256]int
	count int
}

func (h *histogram) add(x float32) {
	h.bins[min(max(int(x*255+0.5), 0), 255)]++
	h.count++
}

// below returns the value that has rank others below it.
func (h *histogram) below(rank int) float32 {
	for bin, count := range h.bins {
		if rank -= count; rank < 0 {
			return float32(bin) / 255
		}
	}
	return 1
}

// paper returns the darkness of the paper: the median, unless most of it has been blacked out.
func (h *histogram) paper() float32 { return min(h.below(h.count/2), 0.25) }
