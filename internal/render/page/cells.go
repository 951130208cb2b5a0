package page

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Every number has the same cells, so that their count tells nothing of the answer. Ten hold
// -0.0001234, and three hold the power -12.
const (
	numberCells   = 10
	exponentCells = 3

	cellWidth, cellHeight         = 6.5 * mm, 9 * mm
	exponentWidth, exponentHeight = 5.5 * mm, 7.5 * mm
	exponentRise                  = 3 * mm
	cellClearance                 = 2.2 * mm // no print comes nearer, lest it be read as handwriting
	leastSpare                    = 30 * mm
	captionSize                   = 7.0
)

// comb draws touching cells and returns them.
func (c *canvas) comb(x, y, width, height float64, count int) []Rect {
	const dividerGrey, divider, frame = 0.5, 0.2 * mm, 0.25 * mm
	cells := make([]Rect, count)
	for i := range cells {
		cells[i] = Rect{x + float64(i)*width, y, width, height}
		if i > 0 {
			c.fill(cells[i][0]-divider/2, y, divider, height, dividerGrey)
		}
	}
	c.frame(x, y, float64(count)*width, height, frame)
	return cells
}

// number draws the cells of a number from x, then "×10" and the raised cells of its power. It returns
// where they end.
func (c *canvas) number(x float64, count int) (p Place, end float64) {
	p.Frame = Rect{x, exponentRise, float64(count) * cellWidth, cellHeight}
	p.Cells = c.comb(x, exponentRise, cellWidth, cellHeight, count)
	ten := typeset.Text("×10", typeset.Regular, bodyText.size)
	x += p.Frame[2] + cellClearance
	c.box(ten, x, numberBaseline)
	x += ten.Width + cellClearance/2
	p.Exponent = c.comb(x, 0, exponentWidth, exponentHeight, exponentCells)
	return p, x + exponentCells*exponentWidth
}

const numberBaseline = exponentRise + cellHeight/2 + 3

// numberRow sets a number in cells on a row of its own, with a light frame in which to write it
// again: on the same row if there is room, and else under the cells.
func (c column) numberRow(b answerBox, unitWidth float64) slab {
	s := slab{height: exponentRise + cellHeight, baseline: numberBaseline, before: 7, after: 7}
	s.box(typeset.Text(b.Label, typeset.Bold, 7.5), 0, numberBaseline)
	s.box(b.name, b.nameWidth-b.name.Width-cellClearance, numberBaseline)
	p, end := s.number(b.nameWidth, numberCells)
	s.box(b.unit, end+cellClearance, numberBaseline)

	caption := lang.M("page.spare")
	p.Label, p.Spare = b.Label, Rect{end + unitWidth + 2*cellClearance, exponentRise, 0, cellHeight}
	if b.Formula {
		caption, p.Spare[3] = lang.M("page.spare_formula"), 13*mm
	}
	if c.width-p.Spare[0] < leastSpare {
		p.Spare[0], p.Spare[1] = b.nameWidth, s.height+cellClearance+exponentRise
	}
	p.Spare[2] = c.width - p.Spare[0]
	s.box(typeset.Text(caption.In(c.language), typeset.Italic, captionSize), p.Spare[0], p.Spare[1]-3)
	s.lightFrame(p.Spare)
	s.height, s.places = p.Spare[1]+p.Spare[3], []Place{p}
	return s
}

func (c *canvas) lightFrame(r Rect) {
	c.op("G", ruleGrey)
	c.frame(r[0], r[1], r[2], r[3], 0.4)
	c.op("0 G")
}

// sample sets its text beside a number in cells, at a reduced size.
func (c column) sample(b Sample) slab {
	const scale, size = 0.55, 17.0
	var drawing canvas
	characters := []rune(b.Number)
	p, end := drawing.number(0, len(characters))
	write := func(characters []rune, cells []Rect) {
		for i, r := range characters[:min(len(characters), len(cells))] {
			text, cell := typeset.Text(string(r), typeset.Italic, size), cells[i]
			drawing.box(text, cell[0]+(cell[2]-text.Width)/2, cell[1]+cell[3]/2+size/3)
		}
	}
	write(characters, p.Cells)
	write([]rune(b.Exponent), p.Exponent)

	s := slab{before: 3, after: 3, baseline: smallText.size}
	room, height := c.width-scale*end-12, scale*(exponentRise+cellHeight)
	s.height = max(height, s.lines(wrap(b.Text, smallText, c.language, room), 0, 0, room, Left))
	s.place(drawing, c.width-scale*end, (s.height-height)/2, scale)
	return s
}

// room draws an empty frame across the page. It leaves space above it for its question.
func (c column) room(r Room) slab {
	const top = 10.0
	frame := Rect{0, top, c.width, min(r.Height*mm, 0.88*c.height)}
	s := slab{height: top + frame[3], baseline: top - 3, before: 4, after: 6, keep: r.Light}
	s.box(typeset.Text(r.Caption, typeset.Bold, 7.5), 0, s.baseline)
	if r.Light {
		s.lightFrame(frame)
	} else {
		s.frame(frame[0], frame[1], frame[2], frame[3], 0.6)
	}
	s.places = []Place{{Label: r.Label, Frame: frame}}
	return s
}
