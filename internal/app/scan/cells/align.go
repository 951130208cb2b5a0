package cells

import (
	"math"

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
	const samples, flank, clear = 12, 5, 0.15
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
				likeness[i] += rise / (rise + clear) / samples
			}
		}
	}
	return likeness
}

// bestLine returns the shifts, in millimetres, that vary evenly from the first profile to the last and
// gather the most likeness, and the mean of that likeness.
func bestLine(profiles []profile) (shifts []float64, likeness float32) {
	steepest := len(profiles) + 2 // steps from end to end
	at := func(first, last, i int) float64 {
		return float64(first) + float64((last-first)*i)/float64(max(len(profiles)-1, 1))
	}
	var bestFirst, bestLast int = alignSteps, alignSteps
	for first := range len(profile{}) {
		for last := max(first-steepest, 0); last <= min(first+steepest, 2*alignSteps); last++ {
			var sum float32
			for i := range profiles {
				sum += profiles[i][int(math.Round(at(first, last, i)))]
			}
			if sum > likeness {
				likeness, bestFirst, bestLast = sum, first, last
			}
		}
	}
	for i := range profiles {
		shifts = append(shifts, (at(bestFirst, bestLast, i)-alignSteps)*alignStep)
	}
	return shifts, likeness / float32(len(profiles))
}

// align moves each cell of a row onto its printed lines, and reports whether it found them.
func align(sheet raster.Sheet, row []layout.Rect) ([]layout.Rect, bool) {
	const visible = 0.2
	both := func(a, b profile) profile {
		for i := range a {
			a[i] = (a[i] + b[i]) / 2
		}
		return a
	}
	moved, profiles := make([]layout.Rect, len(row)), make([]profile, len(row))
	for i, c := range row {
		profiles[i] = both(ridges(sheet, c[0], c[1], c[2], 0), ridges(sheet, c[0], c[1]+c[3], c[2], 0))
	}
	down, likeness := bestLine(profiles)
	for i, c := range row {
		c[1] += down[i]
		moved[i], profiles[i] = c, both(ridges(sheet, c[0], c[1], 0, c[3]), ridges(sheet, c[0]+c[2], c[1], 0, c[3]))
	}
	// A black-and-white scanner may drop the grey dividers, and leave only the frame's two ends to go by.
	for _, end := range []*profile{&profiles[0], &profiles[len(row)-1]} {
		for i := range end {
			end[i] *= 3
		}
	}
	across, _ := bestLine(profiles)
	for i := range moved {
		moved[i][0] += across[i]
	}
	if likeness < visible {
		return row, false
	}
	return moved, true
}
