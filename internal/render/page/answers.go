package page

import (
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Room for handwriting.
const (
	numberHeight  = 27.0
	formulaHeight = 42.0
	factorWidth   = 58.0 // before a matrix, for its common factor
	answerGutter  = 16.0
	answerGap     = 4.0  // between a box and its name or unit
	labelWidth    = 23.0 // on a scanned page, where a label inside its box would pass for ink
)

// answerBox is an Answer with its name and unit set, and the size of its frame.
type answerBox struct {
	Answer
	name, unit           *typeset.Box
	nameWidth, unitWidth float64 // those of single values are alike, so that their frames line up
	width, height        float64
}

func (b answerBox) span() float64 { return b.nameWidth + b.width + b.unitWidth }

func (c column) answers(all Answers) []slab {
	var slabs []slab
	boxes, unitWidth := c.sizeAnswers(all), 24.0
	for _, b := range boxes {
		unitWidth = max(unitWidth, b.unit.Width)
	}
	for len(boxes) > 0 {
		if boxes[0].Ticks != nil {
			row := c.tickRow(boxes[0])
			row.keep = len(boxes) > 1 && len(all) <= 4
			slabs, boxes = append(slabs, row), boxes[1:]
			continue
		}
		if boxes[0].InCells {
			row := c.numberRow(boxes[0], unitWidth)
			row.keep = len(boxes) > 1 && len(all) <= 4
			slabs, boxes = append(slabs, row), boxes[1:]
			continue
		}
		n, x, height := 1, boxes[0].span(), boxes[0].height
		for ; n < len(boxes) && !boxes[n].InCells && boxes[n].Ticks == nil && x+answerGutter+boxes[n].span() <= c.width+0.01; n++ {
			x, height = x+answerGutter+boxes[n].span(), max(height, boxes[n].height)
		}
		row := slab{height: height, baseline: height / 2, before: 6, after: 6, keep: n < len(boxes) && len(all) <= 6}
		x = 0
		for _, b := range boxes[:n] {
			row.answer(b, x, (height-b.height)/2, c.scanned)
			x += b.span() + answerGutter
		}
		slabs, boxes = append(slabs, row), boxes[n:]
	}
	return slabs
}

func (c column) sizeAnswers(all Answers) []answerBox {
	boxes := make([]answerBox, len(all))
	nameWidth, unitWidth, singles, formulas := 34.0, 0.0, 0, false
	for i, a := range all {
		b := answerBox{Answer: a, name: new(typeset.Box), unit: typeset.Measure(a.Unit, bodyText.size, c.language)}
		if a.Name != "" {
			b.name = typeset.Measure(a.Name+"={}", bodyText.size, c.language)
		}
		if b.name.Width > c.width/3 {
			b.name = typeset.Text("=", typeset.Regular, bodyText.size) // the question names it
		}
		b.nameWidth, b.unitWidth = max(34, b.name.Width+1), min(b.unit.Width+answerGap, c.width/3)
		b.InCells = a.InCells && c.scanned
		if c.scanned {
			b.nameWidth = labelWidth + max(34, b.name.Width+cellClearance)
		}
		if a.Rows == 0 && a.Ticks == nil {
			nameWidth, unitWidth, singles, formulas = max(nameWidth, b.nameWidth), max(unitWidth, b.unitWidth), singles+1, formulas || a.Formula || a.Kind == quantity.SetAnswer
		}
		boxes[i] = b
	}
	perRow, widest, height := 3.0, 130.0, numberHeight
	if formulas {
		perRow, widest, height = 2, 300, formulaHeight
	}
	frameWidth := func() float64 { return (c.width+answerGutter)/perRow - answerGutter - nameWidth - unitWidth }
	if singles == 4 {
		perRow = 2
	}
	for perRow = min(perRow, float64(singles)); perRow > 1 && frameWidth() < 80; {
		perRow--
	}
	for i := range boxes {
		b := &boxes[i]
		if b.Ticks != nil {
			b.nameWidth = max(b.nameWidth, nameWidth)
			continue
		}
		if b.Rows == 0 {
			b.nameWidth, b.width, b.height = nameWidth, min(widest, frameWidth()), height
			b.unitWidth = unitWidth + frameWidth() - b.width
			continue
		}
		cellWidth, cellHeight := 54.0, 24.0
		if b.Formula {
			cellWidth, cellHeight = 66, 30
		}
		if b.Cols <= 1 {
			cellWidth = 104
		}
		if b.Cols <= 1 && c.scanned {
			cellWidth = 96 // two still fit on a row
		}
		b.width = min(factorWidth+cellWidth*float64(max(b.Cols, 1))+10, c.width-b.nameWidth-b.unitWidth)
		b.height = min(cellHeight*float64(b.Rows), max(19*float64(b.Rows), 0.35*c.height), 0.85*c.height) + 12
	}
	return boxes
}

func (c *canvas) answer(b answerBox, x, y float64, scanned bool) {
	baseline := y + b.height/2 + 0.26*bodyText.size
	left := x + b.nameWidth
	c.box(b.name, left-b.name.Width-1, baseline)
	c.frame(left, y, b.width, b.height, 0.6)
	if label := typeset.Text(b.Label, typeset.Bold, 7.5); scanned {
		c.box(label, x, baseline)
	} else {
		c.box(label, left+2.5, y+8)
	}
	c.box(b.unit, left+b.width+answerGap, baseline)
	p := Place{Label: b.Label, Frame: Rect{left, y, b.width, b.height}}
	if b.Rows > 0 {
		p.Clear = c.matrix(b, left, y)
	}
	if scanned {
		c.places = append(c.places, p)
	}
}

// matrix rules the frame of a vector or matrix at x, y. It returns the room that is left for a
// common factor, then that for each entry, row by row.
func (c *canvas) matrix(b answerBox, x, y float64) (clear []Rect) {
	const inset = 3
	front := min(factorWidth, b.width/6+18)
	clear = []Rect{{x + inset, y + inset, front - 2*inset, b.height - 2*inset}}
	x, y = x+front, y+6
	width, height, columns := b.width-front-8, b.height-12, max(b.Cols, 1)
	across, down := width/float64(columns), height/float64(b.Rows)
	for i := range b.Rows * columns {
		clear = append(clear, Rect{x + across*float64(i%columns) + inset, y + down*float64(i/columns) + inset, max(across-2*inset, 1), max(down-2*inset, 1)})
	}
	for i := 1; i < b.Rows; i++ {
		c.fill(x+3, y+height*float64(i)/float64(b.Rows), width-6, 0.3, ruleGrey)
	}
	for j := 1; j < columns; j++ {
		c.fill(x+width*float64(j)/float64(columns), y+2, 0.3, height-4, ruleGrey)
	}
	const serif, stroke = 4, 0.7
	for _, side := range [][2]float64{{x, x}, {x + width - stroke, x + width - serif}} {
		c.fill(side[0], y, stroke, height, black)
		c.fill(side[1], y, serif, stroke, black)
		c.fill(side[1], y+height-stroke, serif, stroke, black)
	}
	return clear
}
