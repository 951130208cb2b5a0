package page

import (
	"slices"
	"strings"
)

// blocks lays blocks out one under the other, except that short formulas go in columns, or
// beside a small figure that they follow.
func (c column) blocks(blocks []Block) []slab {
	slabs := make([]slab, 0, 2*len(blocks))
	series, labelled := 0, false // how many of the last slabs are short formulas, and of what sort
	for len(blocks) > 0 {
		next, taken := c.figureWithFormulas(blocks)
		if taken == 0 {
			next, taken = c.block(blocks[0]), 1
		}
		// In columns, an implication would seem to follow from the wrong formula.
		if f, ok := blocks[0].(Formula); ok && len(next) == 1 && next[0].width <= c.width/2 && !strings.Contains(string(f.Math), `\Rightarrow`) {
			slabs, series, labelled = append(slabs, next[0]), series+1, f.Label != ""
		} else {
			slabs, series = c.inColumns(slabs, series, labelled), 0
			if _, sumsUp := blocks[0].(Panel); sumsUp && len(slabs) > 0 {
				slabs[len(slabs)-1].keep = true
			}
			slabs = append(slabs, next...)
		}
		blocks = blocks[taken:]
	}
	return c.inColumns(slabs, series, labelled)
}

// figureWithFormulas sets a small figure beside all the formulas that follow it, and returns how
// many blocks that takes: none if they do not fit.
func (c column) figureWithFormulas(blocks []Block) (row []slab, taken int) {
	figures, _ := blocks[0].(Figures)
	if len(figures) != 1 || figures[0].Scene == nil || figures[0].Scene.Width > c.width/2 {
		return nil, 0
	}
	left := c
	left.width = max(figures[0].Scene.Width, c.width/3.5)
	var formulas []slab
	for _, b := range blocks[1:] {
		if _, ok := b.(Formula); !ok {
			break
		}
		lines := c.block(b)
		if len(lines) > 1 || left.width+lines[0].width > c.width {
			return nil, 0
		}
		formulas = append(formulas, lines[0])
	}
	if len(formulas) == 0 || len(formulas) > 6 {
		return nil, 0
	}
	return sideBySide(left.figures(figures)[0], 0, formulas, left.width), 1 + len(formulas)
}

// sideBySide centres a drawing and a stack of slabs on each other, each at its own x.
func sideBySide(drawing slab, drawingX float64, stack []slab, stackX float64) []slab {
	var right canvas
	height := right.stacked(stack, 0, 0)
	both := slab{height: max(height, drawing.height), before: 7, after: 7, baseline: bodyText.size}
	both.place(drawing.canvas, drawingX, (both.height-drawing.height)/2, 1)
	both.place(right, stackX, (both.height-height)/2, 1)
	return []slab{both}
}

// inColumns sets the last n slabs side by side, row after row. A few unlabelled ones are more
// likely a calculation than a list, and stay one under the other.
func (c column) inColumns(slabs []slab, n int, labelled bool) []slab {
	if n < 2 || n < 4 && !labelled {
		return slabs
	}
	series, widest := slices.Clone(slabs[len(slabs)-n:]), 0.0
	for _, s := range series {
		widest = max(widest, s.width)
	}
	columns := 2
	if widest <= c.width/3 && n != 2 && n != 4 {
		columns = 3
	}
	slabs = slabs[:len(slabs)-n]
	for cells := range slices.Chunk(series, columns) {
		var row slab
		for _, s := range cells {
			row.baseline, row.before, row.after = max(row.baseline, s.baseline), max(row.before, s.before), s.after
		}
		for j, s := range cells {
			row.place(s.canvas, c.width*float64(j)/float64(columns), row.baseline-s.baseline, 1)
			row.height = max(row.height, row.baseline-s.baseline+s.height)
		}
		slabs = append(slabs, row)
	}
	return slabs
}
