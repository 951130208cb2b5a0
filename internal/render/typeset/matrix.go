package typeset

import "slices"

// strut is the height and depth of a row of a matrix, in ems.
type strut struct{ height, depth float64 }

// matrixCells sets each cell, row by row. Small matrices have room for full-size fractions.
func (s *setter) matrixCells(n *node, st style) (cells []item, struts []strut) {
	if len(n.cells[0]) > 4 {
		st.level = max(st.level, inline)
	}
	em := st.em()
	cells, struts = make([]item, 0, len(n.cells)*len(n.cells[0])), make([]strut, len(n.cells))
	copy(struts, n.struts)
	for i, line := range n.cells {
		for _, cell := range line {
			it := s.row(cell, st)
			cells = append(cells, it)
			struts[i] = strut{max(struts[i].height, it.height/em), max(struts[i].depth, it.depth/em)}
		}
	}
	return cells, struts
}

// matrix sets the cells of a matrix, centred on the axis. Rows are evenly spaced unless they
// hold fractions.
func (s *setter) matrix(n *node, st style) item {
	whole, em, columns := s.begin(), st.em(), len(n.cells[0])
	between := 0.95 * em
	if columns > 6 {
		between = 0.8 * em
	}
	cells, struts := s.matrixCells(n, st)
	baselines, total := make([]float64, len(struts)), 0.0
	for i, row := range struts {
		above, below := 0.9, 0.4
		if row.height > above {
			above = row.height + 0.14
		}
		if row.depth > below {
			below = row.depth + 0.2
		}
		baselines[i] = total + above*em
		total += (above + below) * em
	}
	x := 0.12 * em
	for j := range columns {
		width := 0.0
		for i := range baselines {
			width = max(width, cells[i*columns+j].width)
		}
		for i, baseline := range baselines {
			cell, inset := cells[i*columns+j], 0.0
			if n.text != "cases" {
				inset = (width - cell.width) / 2
			}
			s.place(&whole, cell, x+inset, baseline-total/2-st.axis())
		}
		x += width + between
	}
	reach := total/2 - 0.08*em
	whole.width, whole.height, whole.depth = x-between+0.12*em, reach+st.axis(), reach-st.axis()
	return s.end(whole)
}

// alignRows gives the matrices of a formula that have as many rows the same struts, so that
// their rows line up, as a column of names must with the matrix beside it.
func alignRows(row []*node, st style) []*node {
	byRows := map[int][]*node{}
	for _, n := range row {
		if n.kind == matrixNode {
			byRows[len(n.cells)] = append(byRows[len(n.cells)], n)
		}
	}
	for _, group := range byRows {
		if len(group) < 2 {
			continue
		}
		var struts []strut
		for _, n := range group {
			if n.hasTallCell() {
				n.struts = struts
				_, struts = new(setter).matrixCells(n, st)
			}
		}
		for _, n := range group {
			n.struts = struts
		}
	}
	return row
}

func (n *node) hasTallCell() bool {
	tall := func(n *node) bool { return n.kind > spaceNode }
	return slices.ContainsFunc(n.cells, func(line [][]*node) bool {
		return slices.ContainsFunc(line, func(cell []*node) bool { return slices.ContainsFunc(cell, tall) })
	})
}
