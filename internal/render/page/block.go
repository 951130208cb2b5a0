// Package page is the one document model behind sheets, corrections and reports: a list of
// blocks, rendered to PDF, to HTML or to terminal text. It knows nothing of mechanics.
//
// Rendering never changes a block, is safe for concurrent use, and gives the same bytes for
// the same document.
package page

import (
	"fmt"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/figure"
)

// Document is blocks with what it takes to put them on paper.
type Document struct {
	Title    string // shown by PDF readers
	Language lang.Language
	Size     Size
	Footer   string // on every page, beside "page n/m"
	Margin   bool   // keep a margin on the right for the marks of Marked blocks
	Blocks   []Block
	Scans    []Scan // come before the blocks, in a PDF alone

	// Scanned lays the PDF out for a scanner. Codes then holds the texts of each page's QR codes,
	// in capitals and digits: see Places and Size.Landmarks.
	Scanned bool
	Codes   [][3]string
}

// Size is a paper size. The zero Size is A4.
type Size string

// The paper sizes.
const (
	A4     Size = "a4"
	Letter Size = "letter"
)

// Block is one of this package's block types, by value.
type Block interface{ block() }

// Header opens a document.
type Header struct {
	Institution string
	Title       lang.Rich
	Subtitle    lang.Rich
	Details     []string // short facts for one line, such as the date and the duration
	Badge       string   // framed beside the title: a version letter, or a total mark
	Fields      []Field  // who the document is for
	QR          string   // if set, the address that a QR code holds
}

// Field is a labelled value in a Header. With no value, it is a line to write on.
type Field struct {
	Label, Value string
	Wide         bool // it needs room for a name
}

// Heading starts a section, and stays on the page of what follows it.
type Heading struct {
	Level int // 1 for an exercise, 2 for a part of one, 3 for a step
	Text  lang.Rich
	Aside lang.Rich // at the right end of its line, such as "4 points"
}

// Item is a numbered question. It stays on the page of what follows it.
type Item struct {
	Label string // such as "1.2"
	Text  lang.Rich
	Aside lang.Rich // at the right end of its first line
	Note  lang.Rich // under the text, in smaller type
}

// Paragraph is running text. A line feed in it starts a new line.
type Paragraph struct {
	Text  lang.Rich
	Small bool // a note, in smaller type
	Keep  bool // it stays on the page of what follows it
}

// List is a bulleted list.
type List struct {
	Items []lang.Rich
	Small bool
}

// Formula is displayed mathematics. If it is too wide, it is broken and then shrunk. On
// paper, a series of short ones is set in columns.
type Formula struct {
	Label string // in bold before it, such as "1.2a"
	Math  lang.Math
	Note  lang.Rich // a remark after it, such as "tension"
	Keep  bool      // it stays on the page of what follows it
}

// remark returns the note in parentheses.
func (f Formula) remark() lang.Rich {
	if len(f.Note) == 0 {
		return nil
	}
	return slices.Concat(lang.Plain("("), f.Note, lang.Plain(")"))
}

// Table is rows of cells. If it is too wide its text wraps and then it shrinks; if too long,
// it goes on over the page, under its head again.
type Table struct {
	Caption lang.Rich
	Head    []lang.Rich
	Rows    [][]lang.Rich
	Foot    []lang.Rich // a last row under a rule, such as totals
	Align   []Align     // by column; the others are centred
}

// Align is where the cells of a column sit.
type Align uint8

// The alignments.
const (
	Centre Align = iota
	Left
	Right
)

// Figure is a drawing, shrunk if it does not fit.
type Figure struct {
	Scene   *figure.Scene
	Caption lang.Rich
}

// Figures are side by side, on as many rows as they need.
type Figures []Figure

// Beside is a figure with a narrow table on its right, or under it if there is no room.
type Beside struct {
	Figure Figure
	Table  Table
}

// Answers are boxes to write in, as many to a row as fit.
type Answers []Answer

// Answer is one box to write in.
type Answer struct {
	Kind       quantity.Answer
	Label      string    // such as "1.2a"
	Name       lang.Math // what is asked for, shown before an equals sign
	Unit       lang.Math
	Formula    bool     // it takes formulas, which need more room than numbers
	Rows, Cols int      // of a vector or matrix, whose cells are ruled; 0 for one value
	Choices    []string // the names that a choice takes
	Words      []any    // how each is printed, as an argument of a lang.Msg; nil for the names themselves
	Ticks      []any    // on paper, the words that stand beside squares to tick
	InCells    bool     // on a Scanned page, it has a cell for each character of a number
}

// Room is an empty frame across the page, for a sketch, a proof or working.
type Room struct {
	Label   string  // names its Place
	Caption string  // above it
	Height  float64 // in millimetres
	Light   bool    // it is for working, and stays on the page of the boxes that follow it
}

// Sample shows how to write a number in cells. Only a PDF has it.
type Sample struct {
	Text             lang.Rich
	Number, Exponent string
}

// dimensions returns the size of a vector or matrix, such as "4×4".
func (a Answer) dimensions() string {
	if a.Rows == 0 {
		return ""
	}
	return fmt.Sprintf("%d×%d", a.Rows, max(a.Cols, 1))
}

// Marked is blocks with a mark in the margin beside their first line.
type Marked struct {
	Mark   string // a line feed in it starts a new line
	Blocks []Block
	Closes bool // it stays on the page of what comes before it
	Spare  bool // a PDF leaves it out, rather than turn the page for it
}

// Panel is blocks set off by a frame.
type Panel []Block

// Together is blocks that stay on one page, if one page can hold them.
type Together []Block

// NewPage starts a page, unless one has just started.
type NewPage struct{}

func (Header) block()    {}
func (Heading) block()   {}
func (Item) block()      {}
func (Paragraph) block() {}
func (List) block()      {}
func (Formula) block()   {}
func (Table) block()     {}
func (Figure) block()    {}
func (Figures) block()   {}
func (Beside) block()    {}
func (Answers) block()   {}
func (Room) block()      {}
func (Sample) block()    {}
func (Marked) block()    {}
func (Panel) block()     {}
func (Together) block()  {}
func (NewPage) block()   {}
