package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// Student is a line of a class list. Only the id is required.
type Student struct {
	ID    string `json:"id"`
	Name  string `json:"name,omitempty"`
	Email string `json:"email,omitempty"`
	Group string `json:"group,omitempty"`
}

// ReadClass reads a class list, and returns notes on what it skipped or assumed. A student with
// no number is known by their e-mail address, or else by their name.
func ReadClass(f File, o Options) ([]Student, []lang.Msg, error) {
	score := func(cells []string) int { return classHeaderScore(cells, o.IDColumn) }
	g, err := open(f, o, score)
	if err != nil {
		return nil, nil, err
	}
	if len(g.rows) == 0 {
		return nil, nil, lang.M("table.no-students", f.Name)
	}
	list := classList{file: f.Name, seen: map[string]int{}}
	if g.guessed {
		list.notes.Add(lang.M("table.guessed-encoding", f.Name))
	}
	header, c, rows, err := classLayout(f.Name, g.rows, o.IDColumn, score)
	if err != nil {
		return nil, nil, err
	}
	list.numbered = slices.ContainsFunc(rows, func(r row) bool { return r.cell(c.idColumn()) != "" })
	for _, r := range rows {
		if r.repeats(header) {
			continue
		}
		if r.isRemark() {
			list.skip(r)
			continue
		}
		if header.cells != nil {
			if err := g.checkWidth(f.Name, header, r); err != nil {
				return nil, nil, err
			}
		}
		if err := list.add(r, c); err != nil {
			return nil, nil, err
		}
	}
	if len(list.students) == 0 {
		return nil, nil, lang.M("table.no-students", f.Name)
	}
	return list.students, list.notes.List(), nil
}

func classHeaderScore(cells []string, asked string) int {
	if _, err := strconv.Atoi(asked); err == nil {
		asked = "" // a number says nothing of where the header is
	}
	c := findColumns(cells, asked)
	score := 2 * c.identifying()
	if score == 2 && slices.ContainsFunc(cells, studentNumber().MatchString) {
		return 0 // a student whose name is a heading, or a title such as "Code, ME301"
	}
	if score > 0 && (c[groupRole] >= 0 || c[idRole] >= 0) {
		score++
	}
	return score
}

// classLayout finds the columns and the students' rows. A list with no known header is read if
// its first column plainly holds ids, or if it has no other.
func classLayout(name string, rows []row, asked string, score judge) (header row, c columns, body []row, err error) {
	if at, s := findHeader(rows, score); s > 0 {
		c = findColumns(rows[at].cells, asked)
		if c.idColumn() < 0 && asked == "" {
			c[idRole] = unnamedIDs(rows[at], rows[at+1:], c)
		}
		return rows[at], c, rows[at+1:], c.checkAsked(name, rows[at], asked)
	}
	c = findColumns(nil, "")
	last := rows[len(rows)-1]
	id := 0
	if asked != "" {
		c[idRole] = askedColumn(last.cells, asked)
		if err := c.checkAsked(name, rows[0], asked); err != nil {
			return row{}, c, nil, err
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
		return row{}, c, nil, lang.M("table.which-column", name, rows[0].line, excerpt(strings.Join(rows[0].cells, ", ")))
	}
	c[idRole] = id
	names := []role{firstRole, lastRole}
	for i, cell := range rows[start].cells {
		switch {
		case i == id || cell == "":
		case strings.Contains(cell, "@"):
			c[emailRole] = i
		case len(names) > 0 && !strings.ContainsFunc(cell, unicode.IsDigit):
			c[names[0]], names = i, names[1:]
		}
	}
	return row{}, c, rows[start:], nil
}

func looksLikeID(cell string) bool {
	return !strings.Contains(cell, " ") && strings.ContainsAny(cell, "0123456789@")
}

var studentNumber = memo.Pattern(`^[A-Za-z]{0,4}-?\d{3,}[A-Za-z]?$`)

// unnamedIDs returns the only column of unknown header that gives each student a number of
// their own, or -1.
func unnamedIDs(header row, rows []row, c columns) int {
	found := -1
	for i := range header.cells[:min(len(header.cells), 50)] {
		if i != c[counterRole] && slices.Contains(c[:], i) {
			continue
		}
		seen := map[string]bool{}
		if len(rows) == 0 || slices.ContainsFunc(rows, func(r row) bool {
			taken := seen[r.cell(i)]
			seen[r.cell(i)] = true
			return (taken || !studentNumber().MatchString(r.cell(i))) && !r.isRemark()
		}) {
			continue
		}
		if found >= 0 {
			return -1
		}
		found = i
	}
	return found
}

// rounded matches a long number that a spreadsheet saved with most of its digits lost.
var rounded = memo.Pattern(`^\d[.,]\d+[eE]\+\d\d$`)

type classList struct {
	file     string
	students []Student
	lines    []int
	seen     map[string]int // id to index
	notes    Notes
	numbered bool // some student has an id
}

func (l *classList) skip(r row) {
	l.notes.Add(lang.M("table.skipped", l.file, r.line, excerpt(strings.Join(r.cells, " "))))
}

func (l *classList) add(r row, c columns) error {
	s := c.student(r)
	if id, name, _ := strings.Cut(s.ID, " "); len(r.cells) == 1 && studentNumber().MatchString(id) && !strings.ContainsFunc(name, unicode.IsDigit) {
		s.ID, s.Name = id, name // columns that were lined up with spaces
	}
	byName := s.ID == "" && s.Email == ""
	if s.ID == "" {
		s.ID = cmp.Or(s.Email, s.Name)
		if s.ID == "" {
			l.skip(r)
			return nil
		}
		if l.numbered {
			l.notes.Add(lang.M("table.no-id", l.file, r.line, excerpt(s.ID)))
		}
	} else if r.filled() == 1 && strings.Count(s.ID, " ") > 0 && len(l.students) > 0 && l.students[0].Name != "" && looksLikeID(l.students[0].ID) {
		l.skip(r) // a subheading among numbered students
		return nil
	}
	for _, text := range []string{s.ID, s.Name, s.Email, s.Group} {
		if utf8.RuneCountInString(text) > maxNameSize {
			return lang.M("table.too-long", l.file, r.line, excerpt(text), maxNameSize)
		}
	}
	if rounded().MatchString(s.ID) || Damaged(s.ID) == BecameFormula {
		return lang.M("table.damaged-id", l.file, r.line, s.ID)
	}
	if at, ok := l.seen[s.ID]; ok {
		earlier := l.students[at]
		if byName || earlier.Name != s.Name || earlier.Email != s.Email {
			return lang.M("table.same-id", l.file, l.lines[at], r.line, s.ID)
		}
		l.notes.Add(lang.M("table.listed-twice", l.file, l.lines[at], r.line, s.ID))
		return nil
	}
	if len(l.students) == MaxStudents {
		return lang.M("table.too-many-students", l.file, MaxStudents)
	}
	l.seen[s.ID] = len(l.students)
	l.students, l.lines = append(l.students, s), append(l.lines, r.line)
	return nil
}
