package page

import (
	"math"

	"github.com/boombuler/barcode/qr"
)

// This file holds what a page needs to come back through a scanner: codes that name it, marks that
// show how it lies, and the places of its answer boxes.

// mm is a millimetre in points.
const mm = 72 / 25.4

// The sizes of a scanned page, in millimetres. The top left corner stays free for a staple.
const (
	codeSide      = 14.0
	markSide      = 4.0
	edgeDistance  = 8.0  // of codes and marks, which few printers cut off
	scannedMargin = 26.0 // above and below the text, clear of the codes' white border
)

// Rect is x, y, width and height, in millimetres from the top left corner of a page.
type Rect [4]float64

// Place is where an answer box or a Room is printed.
type Place struct {
	Label string
	Page  int // from 1
	Frame Rect

	// Of a number in cells: those of its characters, those of its power of ten, and where to write it again.
	Cells, Exponent []Rect
	Spare           Rect
	// Clear lists the parts of a ruled frame on which nothing is printed.
	Clear []Rect
}

// mapped returns the place with each of its rectangles passed through f.
func (p Place) mapped(f func(Rect) Rect) Place {
	each := func(rects []Rect) (out []Rect) {
		for _, r := range rects {
			out = append(out, f(r))
		}
		return out
	}
	p.Frame, p.Cells, p.Exponent, p.Clear = f(p.Frame), each(p.Cells), each(p.Exponent), each(p.Clear)
	if p.Spare != (Rect{}) {
		p.Spare = f(p.Spare)
	}
	return p
}

// moved returns r scaled about the origin and then shifted.
func (r Rect) moved(x, y, scale float64) Rect {
	return Rect{x + scale*r[0], y + scale*r[1], scale * r[2], scale * r[3]}
}

// inMillimetres converts r from points, to a hundredth.
func (r Rect) inMillimetres() Rect {
	for i := range r {
		r[i] = math.Round(100*r[i]/mm) / 100
	}
	return r
}

// Landmarks returns the whole of a scanned page, its three codes and its black squares.
func (s Size) Landmarks() (page Rect, codes, marks []Rect) {
	width, height := s.points()
	page = Rect{0, 0, width, height}.inMillimetres()
	left, top, middle := edgeDistance, edgeDistance, math.Round(page[3]/2)
	right, bottom := math.Round(page[2])-edgeDistance, math.Round(page[3])-edgeDistance
	codes = []Rect{
		{right - codeSide, top, codeSide, codeSide},
		{left, bottom - codeSide, codeSide, codeSide},
		{right - codeSide, bottom - codeSide, codeSide, codeSide},
	}
	marks = []Rect{
		{left, scannedMargin + markSide, markSide, markSide},
		{left, middle, markSide, markSide},
		{right - markSide, middle, markSide, markSide},
	}
	return page, codes, marks
}

// Places returns where PDF prints each box of a Scanned document, and how many pages it has.
func (d *Document) Places() (places []Place, pages int) {
	c, top := d.column()
	all := paginate(c.blocks(d.Blocks), c.height)
	for i, slabs := range all {
		for _, s := range slabs {
			for _, p := range s.places {
				p.Page = i + 1
				places = append(places, p.mapped(func(r Rect) Rect { return r.moved(sideMargin, top+s.y, s.scale).inMillimetres() }))
			}
		}
	}
	return places, len(all)
}

// landmarks draws the codes and the marks of a page, given as an index, from its top left corner.
func (d *Document) landmarks(page int) (c canvas) {
	_, codes, marks := d.Size.Landmarks()
	for _, r := range marks {
		c.fill(r[0]*mm, r[1]*mm, r[2]*mm, r[3]*mm, black)
	}
	if page < len(d.Codes) {
		for i, r := range codes {
			runs, modules := encodeRuns(d.Codes[page][i], qr.Q, qr.AlphaNumeric)
			c.qr(runs, r[0]*mm, r[1]*mm, r[2]*mm/float64(modules))
		}
	}
	return c
}
