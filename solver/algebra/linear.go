package algebra

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

// Solve returns x such that a x = b, for a square matrix a given by rows. It changes
// neither. It fails if there is no single solution.
func (f *Field) Solve(a [][]Expr, b []Expr) ([]Expr, error) {
	if len(a) != len(b) || slices.ContainsFunc(a, func(row []Expr) bool { return len(row) != len(b) }) {
		return nil, lang.M("exact.not_square")
	}
	x := make([]Expr, len(b))
	if err := f.attempt(maxWork, func() { f.eliminate(a, b, x) }); err != nil {
		return nil, err
	}
	return x, nil
}

// equation is a row of a system: the cells that are not 0 by ascending column, and the
// right-hand side.
type equation struct {
	cells []systemCell
	right Expr
}

type systemCell struct {
	column int
	value  Expr
}

// take removes the cell in a column and returns its value.
func (e *equation) take(column int) Expr {
	for i := range e.cells {
		if e.cells[i].column == column {
			value := e.cells[i].value
			e.cells = slices.Delete(e.cells, i, i+1)
			return value
		}
	}
	return Expr{}
}

// eliminate solves by Gaussian elimination on sparse rows.
func (f *Field) eliminate(a [][]Expr, b, x []Expr) {
	rows := make([]equation, len(b))
	var list *divisors
	for i := range rows {
		rows[i].right, list = b[i], f.withDivisors(list, b[i].divisors)
		for j := range a[i] {
			if !a[i][j].IsZero() {
				rows[i].cells = append(rows[i].cells, systemCell{j, a[i][j]})
				list = f.withDivisors(list, a[i][j].divisors)
			}
		}
	}
	unknowns, counts := make([]int, len(rows)), make([]int, len(rows))
	pivots := make([]Expr, len(rows))
	var spare []systemCell
	for k := range rows {
		i, column := f.choosePivot(rows[k:], counts)
		rows[k], rows[k+i], unknowns[k] = rows[k+i], rows[k], column
		pivot := &rows[k]
		pivots[k] = pivot.take(column)
		scale := f.inverse(pivots[k])
		pivot.right = f.mul(pivot.right, scale)
		for j := range pivot.cells {
			pivot.cells[j].value = f.mul(pivot.cells[j].value, scale)
		}
		for i := k + 1; i < len(rows); i++ {
			if factor := rows[i].take(column); !factor.IsZero() {
				rows[i].right = f.sub(rows[i].right, f.mul(factor, pivot.right))
				rows[i].cells, spare = f.subtractCells(spare[:0], rows[i].cells, factor, pivot.cells), rows[i].cells
			}
		}
	}
	list = f.withDivisor(list, pivots...)
	for k, row := range slices.Backward(rows) {
		for _, c := range row.cells {
			row.right = f.sub(row.right, f.mul(c.value, x[c.column]))
		}
		row.right.divisors = list
		x[unknowns[k]] = row.right.checked()
	}
}

// choosePivot returns the cell that fills in the fewest others (Markowitz's rule), weighed
// by its own size. It uses counts as room to work in.
func (f *Field) choosePivot(rows []equation, counts []int) (row, column int) {
	clear(counts)
	for i := range rows {
		if len(rows[i].cells) == 0 {
			fail(errSingular)
		}
		f.spend(len(rows[i].cells) / 8)
		for j := range rows[i].cells {
			counts[rows[i].cells[j].column]++
		}
	}
	best := -1
	for i := range rows {
		for j := range rows[i].cells {
			c := &rows[i].cells[j]
			fill := (len(rows[i].cells) - 1) * (counts[c.column] - 1)
			if cost := (fill + 1) * (len(c.value.num) + len(c.value.den) - 1); best < 0 || cost < best {
				best, row, column = cost, i, c.column
			}
		}
	}
	return row, column
}

// subtractCells appends to result the cells of row - factor*pivot.
func (f *Field) subtractCells(result, row []systemCell, factor Expr, pivot []systemCell) []systemCell {
	for _, p := range pivot {
		for len(row) > 0 && row[0].column < p.column {
			result, row = append(result, row[0]), row[1:]
		}
		var value Expr
		if len(row) > 0 && row[0].column == p.column {
			value, row = row[0].value, row[1:]
		}
		value = f.sub(value, f.mul(factor, p.value))
		if !value.IsZero() {
			result = append(result, systemCell{p.column, value})
		}
	}
	return append(result, row...)
}
