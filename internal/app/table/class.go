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
	// Row and Login are what else the list calls the student. An exam may have been issued under either.
	Row, Login string `json:"-"`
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
	var header row
	var c columns
	rows := g.rows
	if at, s := findHeader(rows, score); s > 0 {
		list.withoutComments(rows[:at])
		header, rows = rows[at], rows[at+1:]
	}
	if !shieldsIDs(header, rows) {
		rows = list.withoutComments(rows)
	}
	rows = slices.DeleteFunc(rows, func(r row) bool {
		return r.repeats(header) || header.cells != nil && score(r.cells) > 5 && !slices.ContainsFunc(r.cells, looksLikeID)
	})
	switch {
	case len(rows) == 0:
		err = lang.M("table.no-students", f.Name)
	case header.cells == nil:
		c, rows, err = bareLayout(f.Name, rows, o.IDColumn)
	default:
		c, err = classLayout(f.Name, header, rows, o.IDColumn)
	}
	if err != nil {
		return nil, nil, err
	}
	list.numbered = slices.ContainsFunc(rows, func(r row) bool { return r.cell(c.idColumn()) != "" })
	for _, r := range rows {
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
	list.noteMissingNames(c, rows)
	return list.students, append([]lang.Msg{c.describe(f.Name, header)}, list.notes.List()...), nil
}

// ColumnsNote is the key of the note that says which columns were taken. It is the first, and no warning.
const ColumnsNote = "table.columns"

func (c columns) describe(name string, header row) lang.Msg {
	var parts lang.List
	add := func(key string, indexes ...int) {
		var named lang.List
		for _, i := range indexes {
			if header.cell(i) != "" {
				named = append(named, lang.M("table.column-headed", excerpt(oneLine(header.cell(i)))))
			} else if i >= 0 {
				named = append(named, lang.M("table.column-number", i+1))
			}
		}
		if named != nil {
			parts = append(parts, lang.M(key, named))
		}
	}
	add("table.ids-from", c.idColumn())
	switch {
	case c[firstRole] >= 0 && c[lastRole] >= 0:
		add("table.names-from", c[firstRole], c[lastRole])
	case c[firstRole] < 0 && c[lastRole] < 0 && c[fullRole] < 0 && c.hasNames():
		add("table.names-from", c[studentRole])
	default:
		add("table.names-from", c[firstRole], c[fullRole], c[lastRole])
	}
	add("table.emails-from", c[emailRole])
	add("table.groups-from", c[groupRole])
	return lang.M(ColumnsNote, name, parts)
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
	if score > 2 && cells[0] != "#" && (row{cells: cells}).isComment() {
		score-- // it yields to the same header in earnest
	}
	return score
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

// withoutComments returns the rows that are no comments, and notes the others.
func (l *classList) withoutComments(rows []row) (kept []row) {
	for _, r := range rows {
		if r.isComment() {
			l.notes.Add(lang.M("table.comment", l.file, r.line, excerpt(strings.Join(r.cells, " "))))
		} else {
			kept = append(kept, r)
		}
	}
	return kept
}

// noteMissingNames warns of students with no name, unless the list is plainly one of ids alone.
func (l *classList) noteMissingNames(c columns, rows []row) {
	isUnread := func(r row) bool {
		for i, cell := range r.cells {
			if cell != "" && !slices.Contains(c[:], i) && !r.isRemark() {
				return true
			}
		}
		return false
	}
	switch {
	case slices.ContainsFunc(l.students, func(s Student) bool { return s.Name != "" }):
		for i, s := range l.students {
			if s.Name == "" {
				l.notes.Add(lang.M("table.no-name", l.file, l.lines[i], s.ID))
			}
		}
	case c.hasNames() || slices.ContainsFunc(rows, isUnread):
		l.notes.Add(lang.M("table.no-names", l.file))
	}
}

func (l *classList) add(r row, c columns) error {
	s := c.student(r)
	s.Row, s.Login = r.cell(c[counterRole]), r.cell(c[loginRole])
	if role := r.cell(c[statusRole]); role != "" && isStaff(role) {
		l.notes.Add(lang.M("table.staff", l.file, r.line, excerpt(cmp.Or(s.Name, s.Email, s.ID)), excerpt(role)))
		return nil
	}
	if s.isTestAccount() {
		l.notes.Add(lang.M("table.test-student", l.file, r.line, excerpt(cmp.Or(s.Name, s.ID))))
		return nil
	}
	if id, name, _ := strings.Cut(s.ID, " "); len(r.cells) == 1 && studentNumber().MatchString(id) && !strings.ContainsFunc(name, unicode.IsDigit) {
		s.ID, s.Name = id, name // columns that were lined up with spaces
	}
	byName := s.ID == "" && s.Email == ""
	if s.ID == "" {
		s.ID = cmp.Or(s.Email, s.Name, strings.TrimPrefix(s.Login, "#"))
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
