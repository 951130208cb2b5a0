package page

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// tickRow sets the box of a choice on a row of its own: a square to tick before each option, on as
// many lines as they need. A scanner looks for ink inside the squares.
func (c column) tickRow(b answerBox) slab {
	const side, pad, gap, pitch, inset = 5 * mm, 8.0, 14.0, 5*mm + 7, 0.4 * mm
	start := b.nameWidth + pad
	if !c.scanned {
		start += labelWidth
	}
	var s slab
	var squares []Rect
	x, y, right := start, pad-2, start
	for _, option := range b.Ticks {
		word := typeset.MeasureRich(lang.Word(option, c.language), bodyText.size, c.language)
		width := side + answerGap + word.Width
		if x > start && x+width+pad > c.width {
			x, y = start, y+pitch
		}
		s.frame(x, y, side, side, 0.6)
		s.box(word, x+side+answerGap, y+side/2+0.3*bodyText.size)
		squares = append(squares, Rect{x + inset, y + inset, side - 2*inset, side - 2*inset})
		x, right = x+width+gap, max(right, x+width)
	}
	b.width, b.height, b.Rows = min(right+pad, c.width)-b.nameWidth, y+side+pad-2, 0
	s.height, s.baseline, s.before, s.after = b.height, b.height/2, 6, 6
	s.answer(b, 0, 0, c.scanned)
	if c.scanned {
		s.places[0].Clear = squares
	}
	return s
}
