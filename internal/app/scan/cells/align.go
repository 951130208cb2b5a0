package cells

import (
	"slices"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/raster"
)

// Paper curls and feeders slip, so a box lies a little off its place even on a registered page. Its
// printed lines are looked for in steps of alignStep, up to alignSteps each way: less than half a cell.
const (
	alignStep  = 0.125 // mm
	alignSteps = 22
)

// profile holds a number for each step, from -alignSteps to alignSteps.
type profile [2*alignSteps + 1]float32

// ridges returns, for each step across it, how much the stretch from (x, y) to (x+dx, y+dy) looks
// like a thin dark line. The likeness is capped, so that a black stroke does not outweigh a pale line.
func ridges(sheet raster.Sheet, x, y, dx, dy float64) (likeness profile) {
	const samples, flank, half = 12, 5, 0.15
	acrossX, acrossY := alignStep, 0.0
	if dy == 0 {
		acrossX, acrossY = 0, alignStep
	}
	for k := range samples {
		var ink [len(likeness) + 2*flank]float32
		along := (float64(k) + 0.5) / samples
		for i := range ink {
			step := float64(i - alignSteps - flank)
			ink[i] = sheet.Ink(x+along*dx+step*acrossX, y+along*dy+step*acrossY)
		}
		for i := range likeness {
			rise := (ink[i+flank-1]+2*ink[i+flank]+ink[i+flank+1])/4 - (ink[i]+ink[i+2*flank])/2
			if rise > 0 {
				likeness[i] += rise / (rise + half) / samples
			}
		}
	}
	return likeness
}

// edges returns the mean likeness of two opposite sides of a rectangle: the top and the bottom, or else
// the left and the right.
func edges(sheet raster.Sheet, r layout.Rect, lying bool) profile {
	dx, dy := 0.0, r[3] // along a side
	if lying {
		dx, dy = r[2], 0
	}
	a, b := ridges(sheet, r[0], r[1], dx, dy), ridges(sheet, r[0]+r[2]-dx, r[1]+r[3]-dy, dx, dy)
	for i := range a {
		a[i] = (a[i] + b[i]) / 2
	}
	return a
}

// bestPath returns a shift for each profile, in millimetres, and the mean likeness there. The shifts
// gather the most likeness, less a cost for every step from one to the next. It is Viterbi's method.
func bestPath(profiles []profile, cost float32) (shifts []float64, likeness float32) {
	const steepest, homing = 4, 0.002 // where no line shows, the shift is zero
	steps := func(a, b int) float32 { return float32(max(a-b, b-a)) }
	var totals profile
	from := make([][len(totals)]int, len(profiles))
	for i, p := range profiles {
		before := totals
		for at := range p {
			best := at
			for other := max(at-steepest, 0); other < min(at+steepest+1, len(p)); other++ {
				if before[other]-cost*steps(at, other) > before[best]-cost*steps(at, best) {
					best = other
				}
			}
			from[i][at], totals[at] = best, before[best]-cost*steps(at, best)+p[at]-homing*steps(at, alignSteps)
		}
	}
	shifts = make([]float64, len(profiles))
	at := slices.Index(totals[:], slices.Max(totals[:]))
	for i, p := range slices.Backward(profiles) {
		shifts[i], likeness = float64(at-alignSteps)*alignStep, likeness+p[at]/float32(len(profiles))
		at = from[i][at]
	}
	return shifts, likeness
}

// level moves rectangles that stand side by side up or down onto their printed lines. If it does not
// find these, it leaves them and says so.
func level(sheet raster.Sheet, row []layout.Rect) (moved []layout.Rect, found bool) {
	const visible, cost = 0.2, 0.01
	profiles := make([]profile, len(row))
	for i, r := range row {
		profiles[i] = edges(sheet, r, true)
	}
	down, likeness := bestPath(profiles, cost)
	moved = slices.Clone(row)
	for i := 0; i < len(row) && likeness >= visible; i++ {
		moved[i][1] += down[i]
	}
	return moved, likeness >= visible
}

// align moves each cell of a row onto its printed lines, and reports whether it found them.
func align(sheet raster.Sheet, row []layout.Rect) (moved []layout.Rect, found bool) {
	const cost = 0.08 // dear, since a handwritten 1 looks like a divider
	moved, found = level(sheet, row)
	profiles := make([]profile, len(row))
	for i, cell := range moved {
		profiles[i] = edges(sheet, cell, false)
	}
	// A black-and-white scanner may drop the grey dividers, and leave only the frame's two ends to go by.
	for _, end := range []*profile{&profiles[0], &profiles[len(row)-1]} {
		for i := range end {
			end[i] *= 3
		}
	}
	across, _ := bestPath(profiles, cost)
	for i := 0; i < len(row) && found; i++ {
		moved[i][0] += across[i]
	}
	return moved, found
}

// straightened returns the ink at a point of a frame, wherever the frame has moved and however it sags.
func straightened(sheet raster.Sheet, frame layout.Rect) func(x, y float64) float32 {
	const stretch = 7 // mm
	strips := make([]layout.Rect, int(frame[2]/stretch)+1)
	width := frame[2] / float64(len(strips))
	for i := range strips {
		strips[i] = layout.Rect{frame[0] + float64(i)*width, frame[1], width, frame[3]}
	}
	strips, found := level(sheet, strips)
	across := []float64{0}
	if found {
		across, _ = bestPath([]profile{edges(sheet, frame, false)}, 0)
	}
	return func(x, y float64) float32 {
		strip := strips[min(max(int((x-frame[0])/width), 0), len(strips)-1)]
		return sheet.Ink(x+across[0], y+strip[1]-frame[1])
	}
}
