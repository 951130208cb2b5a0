package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// This file settles from their content the columns that a header leaves in doubt.

// searchedColumns is how many columns are looked at for ids or names that have no known header.
const searchedColumns = 50

var (
	studentNumber = memo.Pattern(`^[A-Za-z]{0,4}-?\d{3,}[A-Za-z]?$`)
	// otherNumber matches the headers of long numbers that are not a student's.
	otherNumber = memo.Pattern(`(?i)phone|t[eé]l|mobile|portable|gsm|birth|naiss|dob|date|zip|postal|year|ann[eé]e`)
)

// IsStudentNumber reports whether an id is of the kind that a registry gives, and so belongs to one
// person for good, as a row number or a name does not.
func IsStudentNumber(id string) bool { return studentNumber().MatchString(id) }

func looksLikeID(cell string) bool {
	return !strings.Contains(cell, " ") && strings.ContainsAny(cell, "0123456789@")
}

// holdsRowNumbers reports whether a column counts from 1 with no leading zeros. The count may have
// gaps, start again with each group, or have been sorted.
func holdsRowNumbers(rows []row, column int) bool {
	hasFirst := false
	for _, r := range rows {
		cell := strings.TrimRight(wholeDecimal().ReplaceAllString(r.cell(column), "$1"), ".)")
		if cell == "" || r.isRemark() {
			continue
		}
		n, err := strconv.Atoi(cell)
		if err != nil || cell[0] == '0' && n > 0 || n > max(99, 2*len(rows)) {
			return false
		}
		hasFirst = hasFirst || n == 1
	}
	return hasFirst
}

// unnamedIDs returns the columns with no known role that give each student a number of their own.
func (c columns) unnamedIDs(header row, rows []row) (found []int) {
	for i := range min(max(len(header.cells), len(rows[0].cells)), searchedColumns) {
		if i != c[counterRole] && slices.Contains(c[:], i) || labelIn(header.cell(i)) != "" || otherNumber().MatchString(header.cell(i)) {
			continue
		}
		seen, blanks := map[string]bool{}, 0
		numbered := !slices.ContainsFunc(rows, func(r row) bool {
			if r.cell(i) == "" || r.isRemark() {
				blanks++
				return false
			}
			taken := seen[r.cell(i)]
			seen[r.cell(i)] = true
			return taken || !IsStudentNumber(r.cell(i))
		})
		if numbered && len(seen) > 0 && len(seen) >= blanks && !holdsRowNumbers(rows, i) {
			found = append(found, i)
		}
	}
	return found
}

// unnamedNames takes for the name the first two columns with no known role that hold only words,
// and different ones from row to row.
func (c *columns) unnamedNames(rows []row) {
	free := []role{firstRole, lastRole}
	for i := 0; i < min(len(rows[0].cells), searchedColumns) && len(free) > 0; i++ {
		distinct, wordy := map[string]bool{}, !slices.Contains(c[:], i)
		for _, r := range rows {
			if cell := r.cell(i); cell != "" && !r.isRemark() {
				distinct[cell] = true
				wordy = wordy && strings.ContainsFunc(cell, unicode.IsLetter) && !strings.ContainsFunc(cell, unicode.IsDigit) && !strings.Contains(cell, "@")
			}
		}
		if wordy && len(distinct) > len(rows)/4 {
			c[free[0]], free = i, free[1:]
		}
	}
}

func (c columns) hasNames() bool {
	return c[firstRole] >= 0 || c[lastRole] >= 0 || c[fullRole] >= 0 || c[studentRole] >= 0 && c[studentRole] != c.idColumn()
}

// preferFilled chooses among the columns of one role the one that says the most. An anonymous form
// has its own Email and Name, beside the questions that ask for them.
func (c *columns) preferFilled(header row, rows []row) {
	filled := func(column int, of role) (count int) {
		for _, r := range rows {
			if cell := r.cell(column); cell != "" && !isAnonymous(cell) && (of != emailRole || strings.Contains(cell, "@")) {
				count++
			}
		}
		return count
	}
	for i, cell := range header.cells[:min(len(header.cells), 500)] {
		if of := roleOf(cell); of >= emailRole && of <= fullRole && i != c[of] && filled(i, of) > filled(c[of], of) {
			c[of] = i
		}
	}
}

// passOverRowNumbers keeps a column of row numbers from being the id, where anything else can be.
// One that is headed as the student's number is taken at its word.
func (c *columns) passOverRowNumbers(header row, rows []row) {
	id := c.idColumn()
	if id < 0 || id == c[idRole] || id == c[studentRole] || !holdsRowNumbers(rows, id) {
		return
	}
	rest := *c
	rest[plainIDRole], rest[counterRole] = -1, id
	if others := rest.unnamedIDs(header, rows); len(others) == 1 {
		rest[idRole] = others[0]
	}
	if rest.idColumn() >= 0 {
		*c = rest
	}
}

// classLayout finds the columns of a class list, given its header, which may have no cells.
func classLayout(name string, header row, rows []row, asked string) (columns, error) {
	c := findColumns(header.cells, asked)
	c.preferFilled(header, rows)
	if asked == "" {
		c.passOverRowNumbers(header, rows)
	}
	if id := c.idColumn(); asked == "" && (id < 0 || id == c[counterRole]) {
		switch others := c.unnamedIDs(header, rows); {
		case len(others) == 1:
			c[idRole] = others[0]
		case len(others) > 1 && id >= 0 && holdsRowNumbers(rows, id):
			return c, whichColumn(name, header)
		}
	}
	if !c.hasNames() {
		c.unnamedNames(rows)
		if c.idColumn() < 0 && c[counterRole] >= 0 && !holdsRowNumbers(rows, c[counterRole]) {
			c[idRole] = c[counterRole]
		}
	}
	return c, c.checkAsked(name, header, asked)
}

func whichColumn(name string, r row) error {
	return lang.M("table.which-column", name, r.line, excerpt(strings.Join(r.cells, ", ")))
}

// bareLayout finds the columns and the students' rows of a list with no known header. It is read if
// its first column plainly holds ids or row numbers, or if it has no other.
func bareLayout(name string, rows []row, asked string) (c columns, body []row, err error) {
	c = findColumns(nil, "")
	id := 0
	if asked != "" {
		c[idRole] = askedColumn(rows[len(rows)-1].cells, asked)
		if at := slices.IndexFunc(rows, func(r row) bool { return askedColumn(r.cells, asked) >= 0 }); c[idRole] < 0 && at >= 0 {
			c[idRole] = askedColumn(rows[at].cells, asked)
		}
		if err := c.checkAsked(name, rows[0], asked); err != nil {
			return c, nil, err
		}
		id = c[idRole]
	}
	start := slices.IndexFunc(rows, func(r row) bool { return looksLikeID(r.cell(id)) })
	lone := !slices.ContainsFunc(rows, func(r row) bool { return r.filled() > 1 || r.cell(id) == "" })
	switch {
	case start >= 0 && !slices.ContainsFunc(rows[start:], func(r row) bool { return !looksLikeID(r.cell(id)) && !r.isRemark() }):
		if lone && start > 0 && len(rows)-start < 3 {
			start = 0 // too few to tell a title from a student
		}
	case lone || asked != "":
		start = 0
	default:
		return c, nil, whichColumn(name, rows[0])
	}
	body = rows[start:]
	c[idRole] = id
	if at := slices.IndexFunc(body[0].cells, func(cell string) bool { return strings.Contains(cell, "@") }); at != id {
		c[emailRole] = at
	}
	if asked == "" && !lone && countsRows(body, id) {
		c[idRole], c[counterRole] = -1, id
		others := slices.DeleteFunc(c.unnamedIDs(row{}, body), func(i int) bool { return i == id })
		if len(others) > 1 {
			return c, nil, whichColumn(name, rows[max(start-1, 0)])
		} else if len(others) == 1 {
			c[idRole] = others[0]
		}
	}
	c.unnamedNames(body)
	return c, body, nil
}

// countsRows is holdsRowNumbers, or else a count that goes on from an earlier list, beside the
// students' own numbers.
func countsRows(rows []row, column int) bool {
	if holdsRowNumbers(rows, column) {
		return true
	}
	isShort := func(r row) bool {
		return len(r.cell(column)) <= 3 && !strings.HasPrefix(r.cell(column), "0") || r.isRemark()
	}
	isLong := func(cell string) bool { return len(cell) >= 6 && IsStudentNumber(cell) }
	return !slices.ContainsFunc(rows, func(r row) bool { return !isShort(r) }) && isLong(rows[0].cell(column+1))
}
