package answertext

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/solver/units"
)

// grid cuts the body of a matrix into rows of cells, to the box's size if it can. It returns
// nil if the rows differ in length.
func (b *Box) grid(body string, diagonal bool) [][]string {
	body = unwrap(body)
	if diagonal {
		return diagonalOf(b.cells(body, b.Rows))
	}
	if len(b.Dims) == 1 && b.Rows == 1 && !strings.ContainsAny(body, ";&") {
		return [][]string{{body}}
	}
	if b.Rows > 0 && (b.Cols == 0 || b.Rows == 1) {
		if cells := b.cells(body, len(b.Dims)); len(cells) == len(b.Dims) {
			return [][]string{cells}
		}
	}
	var first [][]string
	for _, lines := range b.rowCuts(body) {
		rows := make([][]string, len(lines))
		for i, line := range lines {
			rows[i] = b.cells(unwrap(line), b.Cols)
		}
		if len(rows) == 1 && b.Cols > 0 {
			if flat := b.cells(body, len(b.Dims)); len(flat) == len(b.Dims) {
				rows = slices.Collect(slices.Chunk(flat, b.Cols))
			}
		}
		if len(rows) == 0 {
			continue
		}
		rows = mirrored(rows)
		if len(rows[0]) == 0 || slices.ContainsFunc(rows, func(row []string) bool { return len(row) != len(rows[0]) }) {
			continue
		}
		if b.sized(rows) {
			return rows
		}
		if first == nil {
			first = rows
		}
	}
	return first
}

// unwrap drops the brackets around the whole of a text.
func unwrap(text string) string {
	for text = strings.TrimSpace(text); text != "" && nesting(text[0]) == 1 && groupEnd(text, 0) == len(text); {
		text = strings.TrimSpace(text[1 : len(text)-1])
	}
	return text
}

func at(separators string) func(string, int) bool {
	return func(text string, i int) bool { return strings.IndexByte(separators, text[i]) >= 0 }
}

// rowCuts returns the ways to cut a body into rows, the likeliest first.
func (b *Box) rowCuts(body string) (all [][]string) {
	if spans := groups(body); len(spans) > 1 && onlyGroups(body) {
		rows := make([]string, len(spans))
		for i, g := range spans {
			rows[i] = body[g[0]:g[1]]
		}
		all = append(all, rows)
	}
	for _, cut := range []func(string, int) bool{
		at("\n"), at("|"), at(";"),
		func(s string, i int) bool { return s[i] == ',' && !betweenDigits(s, i) && b.Cols > 0 },
		func(s string, i int) bool { return s[i] == '/' && strings.HasSuffix(s[:i], " ") && b.Cols > 0 },
	} {
		if rows := splitTop(body, cut); len(rows) > 1 {
			for i := range rows {
				rows[i] = strings.Trim(rows[i], ";, |")
			}
			all = append(all, rows)
		}
	}
	return append(all, []string{body})
}

func isListMark(text string, i int) bool {
	return strings.IndexByte("&;\t\n", text[i]) >= 0 || text[i] == ',' && !betweenDigits(text, i)
}

// cells cuts a row in the first way that gives count cells, or else in the first that cuts it at all.
func (b *Box) cells(row string, count int) (first []string) {
	ways := []func() []string{
		func() []string { return splitTop(row, isListMark) },
		func() []string { return b.spaced(row, 0) },
		func() []string { return splitTop(row, at("&;\t\n,")) },
		func() []string {
			return splitTop(row, func(s string, i int) bool { return strings.HasPrefix(s[i:], "  ") })
		},
		func() []string { return b.spaced(row, len(row)) },
		func() []string { return b.spaced(row, 1) },
		func() []string { return splitTop(row, at("|")) },
	}
	// Where cells are plainly marked off, a missing one is not made up from a space or a comma.
	if strings.ContainsAny(row, "&\t") {
		ways = ways[:1]
	}
	for _, way := range ways {
		cells := way()
		if len(cells) == count {
			return cells
		}
		if len(first) < 2 {
			first = cells
		}
	}
	return first
}

// spaced cuts a row at its spaces, except those within a sum, a product or a measure. If a number
// may go on for some groups of three digits, a minus sign on its own also starts a cell.
func (b *Box) spaced(row string, groups int) (cells []string) {
	loosely := groups > 0
	for _, part := range splitTop(row, isListMark) {
		for i, next := range splitTop(part, at(" ")) {
			if i == 0 {
				cells = append(cells, next)
				continue
			}
			last := &cells[len(cells)-1]
			if len(*last) > baseLength {
				return nil
			}
			grouped := loosely && strings.Count(strings.TrimLeft(*last, "- "), " ") < groups && digitsEnd(next, 0) == 3 && isDigit(*last, len(*last)-1) && !strings.ContainsAny(*last, ".,")
			if grouped || b.cannotEndCell(*last) || b.cannotStartCell(next) && !(loosely && next == "-") {
				*last += " " + next
			} else {
				cells = append(cells, next)
			}
		}
	}
	return cells
}

// cannotEndCell reports whether more of its cell must follow a text.
func (b *Box) cannotEndCell(text string) bool {
	word := strings.TrimLeft(text[strings.LastIndexAny(text, " +-*/")+1:], "0123456789.,")
	return strings.ContainsAny(text[len(text)-1:], "+-*/^=") || strings.HasSuffix(text, "·") || strings.HasSuffix(text, "√") ||
		word == "x" && !b.Symbols.declares("x") || functionNames[word] != "" && functionNames[word] != "pi"
}

// cannotStartCell reports whether a text continues the cell before it.
func (b *Box) cannotStartCell(text string) bool {
	if text == "+" || text == "-" || strings.ContainsAny(text[:1], "*/^=") || strings.HasPrefix(text, "·") || text[0] == 'x' && !b.Symbols.declares("x") {
		return true
	}
	if lettersEnd(text, 0) == 0 {
		return false
	}
	if _, symbols := b.Symbols.split(text, 0, false); symbols {
		return false
	}
	_, err := units.Parse(text)
	return err == nil
}

// mirrored completes a symmetric matrix of which only the upper triangle is written.
func mirrored(rows [][]string) [][]string {
	n := len(rows)
	upper := make([][]string, n)
	marked := false
	for i, row := range rows {
		upper[i] = slices.DeleteFunc(slices.Clone(row), func(cell string) bool {
			return strings.HasPrefix(strings.ToLower(cell), "sym")
		})
		marked = marked || len(upper[i]) < len(row)
		if len(upper[i]) != n-i {
			return rows
		}
	}
	if !marked {
		return rows
	}
	for i := range n {
		rows[i] = make([]string, n)
		for j := range n {
			rows[i][j] = upper[min(i, j)][max(i, j)-min(i, j)]
		}
	}
	return rows
}

func diagonalOf(cells []string) (rows [][]string) {
	const most = 64
	for i, cell := range cells[:min(len(cells), most)] {
		rows = append(rows, slices.Repeat([]string{"0"}, min(len(cells), most)))
		rows[i][i] = cell
	}
	return rows
}
