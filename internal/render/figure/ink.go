package figure

import (
	"math"
	"math/bits"
)

// inkMap has one bit for each square point of a canvas, set where something is drawn. It
// errs on the side of ink, and makes the cost of trying a place independent of the size of
// the model. What lies outside it counts as blank.
type inkMap struct {
	origin      Point
	words, rows int
	bits        []uint64
}

func newInkMap(area rect) inkMap {
	size := area.size()
	words, rows := int(size.X)/64+1, int(size.Y)+1
	return inkMap{area.low, words, rows, make([]uint64, words*rows)}
}

// columns returns the cells that lie between two abscissas.
func (m *inkMap) columns(from, to float64) (first, last int) {
	return max(0, int(from-m.origin.X)), min(m.words*64-1, int(to-m.origin.X))
}

// lines returns the rows that lie between two ordinates.
func (m *inkMap) lines(from, to float64) (first, last int) {
	return max(0, int(from-m.origin.Y)), min(m.rows-1, int(to-m.origin.Y))
}

// mask returns the bits of a word that are among the cells first to last.
func mask(word, first, last int) uint64 {
	m := ^uint64(0)
	if word == first>>6 {
		m <<= first & 63
	}
	if word == last>>6 {
		m &= ^uint64(0) >> (63 - last&63)
	}
	return m
}

func (m *inkMap) span(row int, from, to float64) {
	first, last := m.columns(from, to)
	for w := first >> 6; w <= last>>6; w++ {
		m.bits[row*m.words+w] |= mask(w, first, last)
	}
}

func (m *inkMap) rect(r rect) {
	first, last := m.lines(r.low.Y, r.high.Y)
	for row := first; row <= last; row++ {
		m.span(row, r.low.X, r.high.X)
	}
}

// segment inks ab, widened by reach on each side.
func (m *inkMap) segment(a, b Point, reach float64) {
	if a.Y > b.Y {
		a, b = b, a
	}
	box := boundsOf(a, b).grown(reach)
	if b.Y-a.Y < 0.5 || math.Abs(b.X-a.X) < 0.5 {
		m.rect(box)
		return
	}
	slope := (b.X - a.X) / (b.Y - a.Y)
	half := reach*math.Sqrt(1+slope*slope) + math.Abs(slope)/2
	first, last := m.lines(box.low.Y, box.high.Y)
	for row := first; row <= last; row++ {
		x := a.X + (m.origin.Y+float64(row)+0.5-a.Y)*slope
		from, to := x-half, x+half
		if from < box.low.X {
			from = box.low.X
		}
		if to > box.high.X {
			to = box.high.X
		}
		m.span(row, from, to)
	}
}

// polygon inks each row of a polygon from its leftmost edge to its rightmost.
func (m *inkMap) polygon(points []Point) {
	box := boundsOf(points...)
	first, last := m.lines(box.low.Y, box.high.Y)
	for row := first; row <= last; row++ {
		y, from, to := m.origin.Y+float64(row)+0.5, box.high.X, box.low.X
		a := points[len(points)-1]
		for _, b := range points {
			if (a.Y > y) != (b.Y > y) {
				x := a.X + (y-a.Y)/(b.Y-a.Y)*(b.X-a.X)
				from, to = min(from, x), max(to, x)
			}
			a = b
		}
		if from <= to {
			m.span(row, from, to)
		}
	}
}

// count returns the inked area of r, in square points.
func (m *inkMap) count(r rect) float64 {
	first, last := m.columns(r.low.X, r.high.X)
	bottom, top := m.lines(r.low.Y, r.high.Y)
	n := 0
	for w := first >> 6; w <= last>>6; w++ {
		cells := mask(w, first, last)
		for row := bottom; row <= top; row++ {
			n += bits.OnesCount64(m.bits[row*m.words+w] & cells)
		}
	}
	return float64(n)
}

// along returns the inked area within reach of the segment ab, roughly.
func (m *inkMap) along(a, b Point, reach float64) float64 {
	steps, sum := max(1, int(b.sub(a).length()/(2*reach))), 0.0
	for i := range steps {
		sum += m.count(around(a.towards(b, (float64(i)+0.5)/float64(steps)), reach, reach))
	}
	return sum
}
