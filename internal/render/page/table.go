package page

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

const (
	cellPad         = 7.0 // on each side of a cell
	cellSize        = 10.0
	leastTableScale = 0.6 // below it, the columns are shared between two tables
)

// allRows returns the head, the body and the foot as one grid of full rows.
func (t Table) allRows() [][]lang.Rich {
	var rows [][]lang.Rich
	if t.Head != nil {
		rows = append(rows, t.Head)
	}
	rows = append(rows, t.Rows...)
	if t.Foot != nil {
		rows = append(rows, t.Foot)
	}
	columns := 0
	for _, row := range rows {
		columns = max(columns, len(row))
	}
	if columns == 0 {
		return nil
	}
	for i, row := range rows {
		rows[i] = append(slices.Clip(row), make([]lang.Rich, columns-len(row))...)
	}
	return rows
}

func (t Table) align(column int) Align {
	if column < len(t.Align) {
		return t.Align[column]
	}
	return Centre
}

// only returns the table with these columns alone.
func (t Table) only(columns []int) Table {
	pick := func(row []lang.Rich) (picked []lang.Rich) {
		for _, j := range columns {
			if j < len(row) {
				picked = append(picked, row[j])
			}
		}
		return picked
	}
	part := Table{Caption: t.Caption, Head: pick(t.Head), Foot: pick(t.Foot)}
	for _, row := range t.Rows {
		part.Rows = append(part.Rows, pick(row))
	}
	for _, j := range columns {
		part.Align = append(part.Align, t.align(j))
	}
	return part
}

func (t Table) cellStyle(row int) textStyle {
	if row == 0 && t.Head != nil {
		return textStyle{cellSize, typeset.Bold}
	}
	return textStyle{cellSize, typeset.Regular}
}

// onlyMath returns the formula of a cell that holds nothing else, which is then displayed.
func onlyMath(cell lang.Rich) (lang.Math, bool) {
	if len(cell) == 1 && cell[0].Math {
		return lang.Math(cell[0].Text), true
	}
	return "", false
}

// columnWidths gives each column its natural width if there is room. If not, each gets the
// least that it can be wrapped to, and a share of what is left.
func (c column) columnWidths(t Table, rows [][]lang.Rich) (widths []float64, total float64) {
	least, most := make([]float64, len(rows[0])), make([]float64, len(rows[0]))
	for i, row := range rows {
		for j, cell := range row {
			var low, high float64
			if m, ok := onlyMath(cell); ok {
				high = typeset.Measure(m, cellSize, c.language).Width
				low = high
			} else {
				low, high = extent(words(cell, t.cellStyle(i), c.language, c.width))
			}
			least[j], most[j] = max(least[j], min(low, c.width/3)+2*cellPad), max(most[j], high+2*cellPad)
		}
	}
	var sumLeast, sumMost float64
	for j := range least {
		sumLeast, sumMost = sumLeast+least[j], sumMost+most[j]
	}
	for j := range least {
		switch {
		case sumMost <= c.width:
			least[j] = most[j] + min(8, (c.width-sumMost)/float64(len(most)))
		case sumLeast < c.width:
			least[j] += (most[j] - least[j]) * (c.width - sumLeast) / (sumMost - sumLeast)
		}
		total += least[j]
	}
	return least, total
}

func (c column) table(t Table) []slab {
	rows := t.allRows()
	if rows == nil {
		return nil
	}
	widths, total := c.columnWidths(t, rows)
	scale := min(1, c.width/total)
	if n := len(widths); scale < leastTableScale && n > 2 {
		left, right := []int{0}, []int{0} // both keep the first column, which names the rows
		for j := 1; j < n; j++ {
			if j <= n/2 {
				left = append(left, j)
			} else {
				right = append(right, j)
			}
		}
		return append(c.table(t.only(left)), c.table(t.only(right))...)
	}
	slabs := make([]slab, len(rows))
	for i, row := range rows {
		content, height, baseline := c.tableRow(t, i, row, widths)
		last := len(rows) - 1
		if i == 0 {
			content.fill(0, 0, total, 0.7, black)
		} else if i == last && t.Foot != nil {
			content.fill(0, 0, total, 0.4, black)
		}
		if i == last {
			content.fill(0, height, total, 0.7, black)
		} else if i == 0 && t.Head != nil {
			content.fill(0, height-0.4, total, 0.4, black)
		}
		slabs[i] = slab{height: scale * height, baseline: scale * baseline}
		slabs[i].place(content, (c.width-scale*total)/2, 0, scale)
		slabs[i].keep = i < last && (i < 2 || i >= last-2 || len(rows) <= 12)
		if i > 0 && t.Head != nil {
			slabs[i].head = &slabs[0]
		}
	}
	var caption []slab
	if len(t.Caption) > 0 {
		caption = []slab{{keep: true, after: 2}}
		caption[0].height = caption[0].lines(wrap(t.Caption, smallText, c.language, c.width), 0, 0, c.width, Centre)
	}
	return spaced(slices.Concat(caption, slabs), 7, 8)
}

// tableRow draws the cells of row i with their first lines on one baseline.
func (c column) tableRow(t Table, i int, row []lang.Rich, widths []float64) (content canvas, height, baseline float64) {
	const pad = 1.8
	cells, ascent := make([][]textLine, len(row)), 0.93*cellSize
	for j, cell := range row {
		cells[j] = c.cell(cell, t.cellStyle(i), widths[j]-2*cellPad+0.01)
		if cells[j] != nil {
			ascent = max(ascent, cells[j][0].ascent)
		}
	}
	x, bottom := 0.0, pad+ascent+0.35*cellSize
	for j, lines := range cells {
		if lines != nil {
			bottom = max(bottom, content.lines(lines, x+cellPad, pad+ascent-lines[0].ascent, widths[j]-2*cellPad, t.align(j)))
		}
		x += widths[j]
	}
	return content, bottom + pad, pad + ascent
}

func (c column) cell(cell lang.Rich, style textStyle, width float64) []textLine {
	m, ok := onlyMath(cell)
	if !ok {
		return wrap(cell, style, c.language, width)
	}
	boxes := []*typeset.Box{typeset.Measure(m, style.size, c.language)}
	if boxes[0].Width > width {
		boxes = typeset.Display(m, style.size, c.language, width)
	}
	lines := make([]textLine, len(boxes))
	for i, b := range boxes {
		lines[i] = setLine([]word{{math: b}}, style.size)
	}
	return lines
}
