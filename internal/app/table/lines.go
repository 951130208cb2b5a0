package table

import (
	"path/filepath"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

var (
	// answerLine matches "1.2a: answer" and its other punctuations.
	answerLine = memo.Pattern(`(?is)^(?:[-*•] )?[\[(]?` + labelPattern + `(?:[\])][\s\x{A0}]*[:=]?|[\s\x{A0}]*[:=;]|,|\.\s|[\s\x{A0}]|$)(.*)$`)
	// fieldLine matches "student: 0042".
	fieldLine = memo.Pattern(`^#?\s*([^:=;,\t]{1,40})[:=;,\t](.*)$`)
)

// readLines reads one student's file, with a box on each line, and reports whether it is one.
// An answer goes on over the next lines while a bracket is open, or if its own line is empty.
func (a *answerFile) readLines(g *grid) bool {
	var fields, values []string
	var answers []Answer
	var notes Notes
	open := false // the last answer may go on
	number := 0
	for line := range strings.Lines(g.lines()) {
		number++
		line = clean(line)
		if line == "" {
			continue
		}
		m := answerLine().FindStringSubmatch(line)
		label := ""
		if m != nil {
			label = a.boxes[spelling(m[:5])]
		}
		lettered := m != nil && m[3]+m[4] != ""
		field := fieldLine().FindStringSubmatch(line)
		switch {
		case label != "" && (lettered || !open || strings.ContainsAny(line, ":=")):
			answers = append(answers, Answer{Box: label, Text: unquote(clean(m[5]), g.separator)})
		case field != nil && roleOf(field[1]) != noRole && roleOf(field[1]) <= groupRole && roleOf(field[1]) != counterRole:
			fields, values = append(fields, field[1]), append(values, unquote(clean(field[2]), g.separator))
			open = false
			continue
		case lettered:
			notes.Add(lang.M("table.unknown-box", a.name, number, spelling(m[:5])))
			open = false
			continue
		case line[0] == '#':
			continue
		case open:
			last := &answers[len(answers)-1]
			last.Text = strings.TrimSpace(last.Text + "\n" + line)
		default:
			if len(answers) > 0 {
				notes.Add(lang.M("table.skipped", a.name, number, excerpt(line)))
			}
			continue
		}
		text := answers[len(answers)-1].Text
		open = len(text) < 10_000 && (text == "" || unclosed(text) || open && strings.Contains(text, "\n") && !strings.ContainsAny(text, "[{") || m == nil && !strings.ContainsAny(text, "[{"))
	}
	if len(answers) == 0 {
		return false
	}
	c := findColumns(fields, "")
	e := Entry{File: a.name, Line: 1, Who: c.student(row{cells: values}), Code: row{cells: values}.cell(c[codeRole])}
	if e.Who.ID == "" {
		e.Who.ID, e.NamedAfterFile = ownerOf(a.name), true
	}
	for _, answer := range answers {
		e.add(answer.Box, "", answer.Text)
	}
	a.entries, a.notes = []Entry{e}, notes
	return true
}

// lines returns the file as text, with tabs between the cells of a workbook.
func (g *grid) lines() string {
	if g.separator == "" {
		return joined(g.rows, "\t")
	}
	return g.text
}

// unquote takes off the quotes that a spreadsheet puts around a cell.
func unquote(text, separator string) string {
	if !strings.HasPrefix(text, `"`) {
		return text
	}
	if cell, size, ok := field(text, separator); ok && size == len(text) {
		return clean(cell)
	}
	return text
}

func unclosed(text string) bool {
	count := func(s string) int { return strings.Count(text, s) }
	return count("[")+count("{")+count("(")+count(`\begin`) > count("]")+count("}")+count(")")+count(`\end`)
}

// moodleUpload matches the name that Moodle gives to a student's file or folder in a download.
var moodleUpload = memo.Pattern(`([^/]+)_\d+_assignsubmission_`)

// ownerOf returns who a file is named after.
func ownerOf(path string) string {
	if m := moodleUpload().FindStringSubmatch(filepath.ToSlash(path)); m != nil {
		return oneLine(clean(m[1]))
	}
	name := filepath.Base(path)
	for _, extension := range []string{".txt", ".txt", ".text", ".md", ".csv", ".tsv", ".xlsx", ".ods"} { // Notepad doubles the first
		if len(name) > len(extension) && strings.EqualFold(name[len(name)-len(extension):], extension) {
			name = name[:len(name)-len(extension)]
		}
	}
	return oneLine(clean(name))
}
