package page

import (
	"bytes"
	"fmt"
	"image/color"
	"image/jpeg"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Scan is a picture of a page that someone has written on, with notes to lay over it. It is printed
// a little smaller, which leaves a margin for the notes so that they hide none of the writing.
type Scan struct {
	JPEG          func() ([]byte, error) // called only for a PDF
	Width, Height float64                // of the page that it covers, in millimetres
	Title, Aside  string                 // above it
	Notes         []Note                 // from the top down
}

// Note is said of one place on a Scan.
type Note struct {
	At    Rect
	Tone  Tone
	Mark  string      // beside the place
	Lines []lang.Rich // in the margin, the first in colour
}

// Tone is the colour of a Note. Its words must say the same, for a black and white print.
type Tone uint8

// The tones.
const (
	Neutral Tone = iota
	Good
	Middling
	Bad
)

var noteText = textStyle{7.8, typeset.Regular}

var inks = [...][3]float64{Neutral: {0.11, 0.36, 0.59}, Good: {0.1, 0.45, 0.22}, Middling: {0.66, 0.38, 0}, Bad: {0.75, 0.12, 0.1}}

// inked returns what draw draws, in the colour of a tone.
func inked(t Tone, draw func(*canvas)) (c canvas) {
	c.op("rg", inks[t][:]...)
	c.op("RG", inks[t][:]...)
	draw(&c)
	return c
}

// image returns the scan's picture as a PDF object. gofpdf could, but writes its images in an order
// that changes from run to run.
func (s Scan) image() ([]byte, error) {
	picture, err := s.JPEG()
	if err != nil {
		return nil, err
	}
	config, err := jpeg.DecodeConfig(bytes.NewReader(picture))
	if err != nil {
		return nil, lang.M("page.failed", err)
	}
	colours := "RGB"
	if config.ColorModel == color.GrayModel {
		colours = "Gray"
	}
	return fmt.Appendf(nil, "<</Type /XObject /Subtype /Image /Width %d /Height %d /ColorSpace /Device%s /BitsPerComponent 8 /Filter /DCTDecode /Length %d>>\nstream\n%s\nendstream",
		config.Width, config.Height, colours, len(picture), picture), nil
}

// imageName is what a page's content calls the picture of a document's ith scan.
func imageName(i int) string { return "/Scan" + strconv.Itoa(i) }

// draw returns the whole page of a document's ith scan.
func (s Scan) draw(i int, size Size, l lang.Language) canvas {
	const edge, top, notesWidth, gutter = 7 * mm, 26 * mm, 46 * mm, 3 * mm
	width, height := size.points()
	scale := min((width-2*edge-notesWidth-gutter)/s.Width, (height-top-2*edge)/s.Height) // points to a millimetre
	var c, margin canvas
	c.op("cm q", 1, 0, 0, 1, 0, height)
	c.op("cm "+imageName(i)+" Do Q", scale*s.Width, 0, 0, scale*s.Height, edge, -top-scale*s.Height)
	c.lightFrame(Rect{edge, top, scale * s.Width, scale * s.Height})
	aside := typeset.Text(s.Aside, typeset.Bold, 15)
	c.box(aside, width-edge-aside.Width, top-12)
	room := width - 2*edge - aside.Width - 12
	title := wrap(lang.Plain(s.Title), bodyText, l, room)
	c.lines(title[:min(len(title), 2)], edge, top-38, room, Left)

	y := 0.0
	for _, n := range s.Notes {
		at := n.At.moved(edge, top, scale)
		mark := typeset.Text(n.Mark, typeset.Bold, 9)
		c.place(inked(n.Tone, func(c *canvas) {
			c.frame(at[0]-1, at[1]-1, at[2]+2, at[3]+2, 1)
			c.box(mark, at[0]+at[2]+4, at[1]+6)
		}), 0, 0, 1)
		start := max(y, at[1]-top-2)
		y = start
		for i, line := range n.Lines {
			write := func(c *canvas) { y = c.lines(wrap(line, noteText, l, notesWidth-5), 5, y, notesWidth-5, Left) }
			if i == 0 {
				margin.place(inked(n.Tone, write), 0, 0, 1)
			} else {
				write(&margin)
			}
		}
		margin.place(inked(n.Tone, func(c *canvas) { c.fill(0, start, 1.2, y-start, black) }), 0, 0, 1)
		y += 5
	}
	c.place(margin, width-edge-notesWidth, top, min(1, (height-top-edge)/max(y, 1)))
	return c
}
