// Package table reads class lists and answers from the files that teachers have, and writes
// tables that spreadsheets open safely.
//
// A file's type is told from its content. Its header is the row that names the most known
// columns, wherever that row stands, and the same search settles the separator of a text file
// and the sheet of a workbook. What cannot be settled is refused with the option that settles it.
package table

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/base/charset"
	"github.com/gusset/gusset/internal/lang"
)

// Limits on what is read, far above real use.
const (
	MaxFileSize   = 64 << 20
	MaxStudents   = 50_000
	maxUnpacked   = 100 << 20 // of a workbook
	maxRows       = 1_100_000
	maxColumns    = 16_384
	maxCells      = 5_000_000
	maxNameSize   = 200    // characters of an id, a name or an address
	maxAnswerSize = 30_000 // bytes that are kept of an answer, far more than can be marked
	headerDepth   = 60     // rows searched for the header
)

// File is a user's file: the name that messages call it by, and its content.
type File struct {
	Name string
	Data []byte
}

// Options settle what a file leaves ambiguous. The zero value detects everything.
type Options struct {
	Encoding  string // such as "windows-1256"
	Separator string // one character, or "tab"
	Sheet     string // a sheet's name, or its number from 1
	IDColumn  string // a column's header, or its number from 1
}

// Load reads a file of at most MaxFileSize bytes.
func Load(path string) (File, error) {
	f, err := os.Open(path)
	if err != nil {
		return File{}, unopened(path, err)
	}
	defer f.Close()
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil && info.Size() > MaxFileSize {
		return File{}, lang.M("table.too-large", path, MaxFileSize>>20)
	} else if err == nil && info.Mode().IsRegular() {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(f, MaxFileSize+1)); err != nil {
		return File{}, unopened(path, err)
	}
	file := File{path, data.Bytes()}
	return file, file.checkSize()
}

func unopened(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return lang.M("table.missing", path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return lang.M("table.unopened", path, err)
}

func tooManyCells(name string) error {
	return lang.M("table.too-many-cells", name, maxRows, maxCells, maxColumns)
}

func (f File) checkSize() error {
	if len(f.Data) > MaxFileSize {
		return lang.M("table.too-large", f.Name, MaxFileSize>>20)
	}
	return nil
}

// Damage is what a spreadsheet did to an answer.
type Damage string

// The kinds of damage. A damaged answer cannot be marked: what the student wrote is lost.
const (
	BecameDate    Damage = "date"
	BecameFormula Damage = "formula"
)

// Reason words the damage for the teacher.
func (d Damage) Reason() lang.Msg {
	if d == BecameDate {
		return lang.M("table.became-date")
	}
	return lang.M("table.became-formula")
}

// row is a row that is not empty. Its cells are clean text.
type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// filled counts the cells that hold something.
func (r row) filled() int {
	n := 0
	for _, c := range r.cells {
		if c != "" {
			n++
		}
	}
	return n
}

// grid is a file cut into cells.
type grid struct {
	rows      []row
	separator string // empty for a workbook
	text      string // the decoded file, if it is text
	guessed   bool   // its encoding was taken to be Windows-1252
}

// judge scores a row as a header; 0 says that it is none.
type judge func(cells []string) int

// findHeader returns the index and score of the best header among the first rows.
func findHeader(rows []row, score judge) (at, best int) {
	for i, r := range rows[:min(len(rows), headerDepth)] {
		if s := score(r.cells); s > best {
			at, best = i, s
		}
	}
	return at, best
}

// foreign lists the signatures of files that get mistaken for tables.
var foreign = []struct{ magic, key string }{
	{"\xD0\xCF\x11\xE0", "table.old-excel"},
	{"%PDF-", "table.not-a-table"},
	{"{\\rtf", "table.not-a-table"},
	{"\x89PNG", "table.not-a-table"},
	{"\xFF\xD8\xFF", "table.not-a-table"},
	{"\x1F\x8B", "table.not-a-table"},
	{"<!DOCTYPE", "table.not-a-table"},
	{"<html", "table.not-a-table"},
	{"<?xml", "table.not-a-table"},
}

// open cuts a file of any kind into cells.
func open(f File, o Options, score judge) (*grid, error) {
	if err := f.checkSize(); err != nil {
		return nil, err
	}
	if bytes.HasPrefix(f.Data, []byte("PK\x03\x04")) {
		if content := odsContent(f); content != nil {
			return openODS(f.Name, content, o.Sheet, score)
		}
		return openWorkbook(f, o.Sheet, score)
	}
	for _, kind := range foreign {
		if bytes.HasPrefix(f.Data, []byte(kind.magic)) {
			return nil, lang.M(kind.key, f.Name)
		}
	}
	text, guessed, err := decode(f, o.Encoding)
	if err != nil {
		return nil, err
	}
	g, err := openDelimited(f.Name, withoutApogeePreamble(text), o.Separator, score)
	if err != nil {
		return nil, err
	}
	g.text, g.guessed = text, guessed
	return g, nil
}

// checkWidth refuses a line of text that spills beyond its header, since its cells may have
// shifted into the wrong columns.
func (g *grid) checkWidth(name string, header, r row) error {
	if g.separator == "" {
		return nil
	}
	for _, c := range r.cells[min(len(header.cells), len(r.cells)):] {
		if c != "" {
			return lang.M("table.too-wide", name, r.line, len(r.cells), len(header.cells), g.separator)
		}
	}
	return nil
}

// clean trims a cell and takes off what shielded its text from a spreadsheet.
func clean(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || invisible(r) })
	switch {
	case len(cell) >= 3 && strings.HasPrefix(cell, `="`) && strings.IndexByte(cell[2:], '"') == len(cell)-3:
		cell = cell[2 : len(cell)-1]
	case len(cell) > 1 && cell[0] == '\'' && strings.IndexByte(formulaStarts+"'0123456789", cell[1]) >= 0:
		cell = cell[1:]
	}
	return norm.NFC.String(charset.Repair(cell))
}

func invisible(r rune) bool { return r >= 0xAD && unicode.Is(unicode.Cf, r) }

// oneLine makes an id or a name of a cell: single spaces, and no control characters.
func oneLine(cell string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case invisible(r) && r != '\u200C' && r != '\u200D': // the joiners spell Persian names
			return -1
		}
		return r
	}, cell)), " ")
}

// Words returns the words of s in lower case, without accents or punctuation, for comparing
// headers and codes. For people's names, see Name.
func Words(s string) []string {
	bare := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || invisible(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	return strings.FieldsFunc(bare, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
