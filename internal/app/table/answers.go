package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

// Entry is what one row or one text file holds for one student.
type Entry struct {
	File string
	Line int
	// Who is the student as the file gives them; any field may be empty.
	Who  Student
	Code string // the hand-in code, if the file has a column for it
	// NamedAfterFile says that the id is only the name of the file.
	NamedAfterFile bool
	// Answers holds the boxes that are not blank.
	Answers []Answer
}

// Answer is the content of one box.
type Answer struct {
	Box  string // one of the labels given to ReadAnswers
	Text string // see Damaged
	// Points says that its column is headed by the label and PointsSuffix, as in the teacher's own table.
	Points bool
}

// PointsSuffix follows the label in the header of a hand-marked box, whose column holds points.
const PointsSuffix = " (points)"

// ReadAnswers reads the answers to the boxes with those labels, such as "1.2a", from a table with
// a column for each box, a table with a row for each answer, or one student's text file. It
// returns notes on what it left out.
//
// Where reader takes "1,125" for a thousand but the file was saved by a spreadsheet that writes
// decimal commas, such a number is given with a point.
func ReadAnswers(f File, labels []string, reader lang.Language, o Options) ([]Entry, []lang.Msg, error) {
	a := answerFile{name: f.Name, boxes: indexBoxes(labels)}
	score := func(cells []string) int { return a.headerScore(cells, o.IDColumn) }
	g, err := open(f, o, score)
	if err != nil {
		return nil, nil, err
	}
	if len(g.rows) == 0 {
		return nil, []lang.Msg{lang.M("table.empty", f.Name)}, nil
	}
	if at, s := findHeader(g.rows, score); s > 0 {
		err = a.readTable(g, at, o.IDColumn)
	} else if !a.readLines(g) {
		err = lang.M("table.no-header", f.Name, labels[0], excerpt(strings.Join(g.rows[0].cells, " ")))
	}
	if err != nil {
		return nil, nil, err
	}
	if g.guessed {
		a.notes.Add(lang.M("table.guessed-encoding", f.Name))
	}
	if g.separator == ";" && reader != lang.French {
		settleCommas(a.entries)
	}
	return a.entries, a.notes.List(), nil
}

type answerFile struct {
	name    string
	boxes   map[string]string // each accepted spelling to its label
	entries []Entry
	notes   Notes
}

// indexBoxes lets a question with a single box go by its number alone.
func indexBoxes(labels []string) map[string]string {
	index, count := map[string]string{}, map[string]int{}
	question := func(label string) string { return strings.TrimRight(label, "abcdefghijklmnopqrstuvwxyz") }
	for _, label := range labels {
		count[question(label)]++
	}
	for _, label := range labels {
		index[label] = label
		if count[question(label)] == 1 {
			index[question(label)], index[question(label)+"a"] = label, label
		}
	}
	return index
}

const labelPattern = `(?:q(?:uestion)?\.? ?)?(\d{1,3})[._,-](\d{1,3})(?:[._-]?([a-z]{1,2})| ?\(([a-z])\)|)`

var (
	bareLabel    = memo.Pattern(`(?i)^(?:q(?:uestion)?\.? ?)?(\d{1,3})[._, -](\d{1,3})[._ (-]{0,2}([a-z]{1,2})?[).:]?$`)
	taggedLabel  = memo.Pattern(`(?i)\[ ?` + labelPattern + ` ?\]`)
	leadingLabel = memo.Pattern(`(?i)^` + labelPattern + `(?:[\s:)]|\.\s|$)`)
	// quizColumn matches the columns that a form's own marking adds beside each question.
	quizColumn = memo.Pattern(`(?i)\[(?:score|feedback|note|commentaires?)\]$|^(?:points|feedback|commentaires?|r[ée]troaction)[\s\x{A0}]*[-–—]`)
)

// spelling puts the groups of a label pattern together.
func spelling(groups []string) string {
	return groups[1] + "." + groups[2] + strings.ToLower(strings.Join(groups[3:], ""))
}

// labelIn returns the box that a header names, whether or not the exam has it, or "".
func labelIn(header string) string {
	if !strings.ContainsAny(header, "0123456789") || len(header) > 2000 || quizColumn().MatchString(header) {
		return ""
	}
	for _, pattern := range []*regexp.Regexp{bareLabel(), taggedLabel(), leadingLabel()} {
		if m := pattern.FindStringSubmatch(header); m != nil {
			return spelling(m)
		}
	}
	return ""
}

// headerScore takes a row for a header if it names boxes and has room for the student, or names
// the columns of a long table.
func (a *answerFile) headerScore(cells []string, asked string) int {
	cells = cells[:min(len(cells), 5000)]
	c := findColumns(cells, asked)
	lettered, numbered := 0, 0
	for _, cell := range cells {
		switch label := labelIn(cell); {
		case a.boxes[label] == "":
		case strings.ContainsAny(cell, "[abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"):
			lettered++
		default:
			numbered++ // or an answer, such as 1.2
		}
	}
	switch {
	// A row that starts with a box may be a line of one student's file, such as "1.2a, n".
	case c.identifying() > 0 && lettered+numbered > 0 && (a.boxes[labelIn(cells[0])] == "" || c[counterRole] < 0 || c.identifying() > 1),
		c.identifying() > 0 && lettered > 1:
		return 10*c.identifying() + lettered + numbered
	case c.identifying() > 0 && c[boxRole] >= 0 && c[answerRole] >= 0:
		return 10*c.identifying() + 2
	case lettered > 1 || lettered == 1 && len(a.boxes) <= 2 && len(cells) > 1 && labelIn(cells[0]) == "":
		return min(lettered, 9)
	}
	return 0
}

func (a *answerFile) readTable(g *grid, at int, asked string) error {
	header := g.rows[at]
	c := findColumns(header.cells, asked)
	if err := c.checkAsked(a.name, header, asked); err != nil {
		return err
	}
	labels, err := a.boxColumns(header)
	if err != nil {
		return err
	}
	body := g.rows[at+1:]
	if len(body) == 0 {
		return nil
	}
	if c.identifying() == 0 {
		if labelIn(header.cells[0]) != "" || c[timeRole] == 0 {
			return whichColumn(a.name, header)
		}
		c[plainIDRole] = 0
	}
	c.preferFilled(header, body)
	c.passOverRowNumbers(header, body)
	long := !slices.ContainsFunc(labels, func(l string) bool { return l != "" })
	var previous Entry
	a.entries = make([]Entry, 0, len(g.rows)-at)
	if !long {
		sortByTime(body, c[timeRole])
	}
	for _, r := range body {
		if r.repeats(header) {
			continue
		}
		if r.isComment() && strings.Contains(r.cells[0], " ") && labels[0] == "" { // an id may start with # too
			a.notes.Add(lang.M("table.comment", a.name, r.line, excerpt(strings.Join(r.cells, " "))))
			continue
		}
		if err := g.checkWidth(a.name, header, r); err != nil {
			return err
		}
		e := Entry{File: a.name, Line: r.line, Who: c.student(r), Code: r.cell(c[codeRole])}
		if long {
			if e.Who == (Student{}) { // written once, or in merged cells, for all of a student's rows
				e.Who, e.Code = previous.Who, previous.Code
			}
			previous = e
			a.readLongRow(&e, r.cell(c[boxRole]), r.cell(c[answerRole]))
		} else {
			e.Answers = make([]Answer, 0, min(len(r.cells), len(a.boxes)))
			for i, text := range r.cells[:min(len(r.cells), len(labels))] {
				e.add(labels[i], header.cells[i], text)
			}
		}
		if len(e.Answers) > 0 && !slices.ContainsFunc(e.Answers, func(x Answer) bool { return !saysAbsent(x.Text) }) {
			e.Answers = nil
		}
		if len(e.Answers) > 0 || e.Who != (Student{}) && !r.isRemark() {
			a.entries = append(a.entries, e)
		}
	}
	return nil
}

func saysAbsent(text string) bool {
	return len(text) < 10 && slices.Contains([]string{"abs", "abs.", "absent", "absente", "absent(e)"}, strings.ToLower(text))
}

// boxColumns returns the label of each column, or "" for one that holds no box.
func (a *answerFile) boxColumns(header row) ([]string, error) {
	labels := make([]string, len(header.cells))
	seen := map[string]int{}
	for i, cell := range header.cells {
		written := labelIn(cell)
		label := a.boxes[written]
		if label == "" {
			if written != "" {
				a.notes.Add(lang.M("table.unknown-box", a.name, header.line, excerpt(cell)))
			}
			continue
		}
		if earlier, ok := seen[label]; ok {
			return nil, lang.M("table.same-box", a.name, header.line, earlier+1, i+1, label)
		}
		seen[label], labels[i] = i, label
	}
	return labels, nil
}

func (a *answerFile) readLongRow(e *Entry, box, text string) {
	label := a.boxes[labelIn(box)]
	if label == "" && text != "" {
		a.notes.Add(lang.M("table.unknown-box", a.name, e.Line, excerpt(box)))
	}
	e.add(label, box, text)
}

func (e *Entry) add(label, header, text string) {
	if len(text) > maxAnswerSize {
		text = strings.ToValidUTF8(text[:maxAnswerSize], "") + "…"
	}
	if label != "" && text != "" {
		e.Answers = append(e.Answers, Answer{label, text, strings.HasSuffix(strings.ToLower(header), PointsSuffix)})
	}
}
