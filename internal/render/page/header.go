package page

import (
	"slices"
	"strings"

	"github.com/boombuler/barcode/qr"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

func (h Header) details() string { return strings.Join(h.Details, "\u00a0\u00a0·\u00a0 ") }

func (c column) header(h Header) slab {
	const qrSide, gutter = 66.0, 12.0
	s := slab{after: 8}
	room, bottom := c.width, 0.0
	if runs, modules := qrRuns(h.QR); runs != nil {
		s.qr(runs, c.width-qrSide, 0, qrSide/float64(modules))
		room, bottom = room-qrSide-gutter, qrSide+2
	}
	if h.Badge != "" {
		badge := typeset.Text(h.Badge, typeset.Bold, 13)
		room -= badge.Width + 16
		s.frame(room, 0.5, badge.Width+16, 26, 1)
		s.box(badge, room+8, 18)
		room, bottom = max(room-gutter, c.width/3), max(bottom, 27)
	}
	y := 0.0
	for _, part := range []struct {
		text  lang.Rich
		style textStyle
	}{
		{lang.Plain(h.Institution), textStyle{11, typeset.Regular}},
		{h.Title, textStyle{18, typeset.Bold}},
		{h.Subtitle, textStyle{13, typeset.Italic}},
		{lang.Plain(h.details()), bodyText},
	} {
		y = s.lines(wrap(part.text, part.style, c.language, room), 0, y, room, Left)
	}
	s.height = max(y, bottom)
	if len(h.Fields) > 0 {
		s.height = c.fields(&s.canvas, h.Fields, s.height+8)
	}
	return s
}

// fields draws a row of framed cells from y, and returns where it ends.
func (c column) fields(on *canvas, fields []Field, y float64) float64 {
	const pad, labelHeight = 5.0, 11.0
	style := textStyle{11.5, typeset.Bold}
	shares, total := make([]float64, len(fields)), 0.0
	for i, f := range fields {
		shares[i] = 80
		if f.Wide {
			shares[i] = 190
		}
		shares[i] = max(shares[i], min(typeset.Width(f.Value, style.face, style.size)+3*pad, 260))
		total += shares[i]
	}
	// A long name takes a second line rather than break an id or a code.
	if i := slices.IndexFunc(fields, func(f Field) bool { return f.Wide }); i >= 0 && total > c.width {
		given := min(total-c.width, shares[i]-120)
		shares[i], total = shares[i]-given, total-given
	}
	x, bottom := 0.0, y+31
	edges := make([]float64, len(fields))
	for i, f := range fields {
		width := c.width * shares[i] / total
		on.box(typeset.Text(f.Label, typeset.Regular, 7.5), x+pad, y+9)
		bottom = max(bottom, 3+on.lines(wrap(lang.Plain(f.Value), style, c.language, width-2*pad), x+pad, y+labelHeight+1, width, Left))
		edges[i], x = x, x+width
	}
	for _, edge := range edges[1:] {
		on.fill(edge, y, 0.4, bottom-y, black)
	}
	on.frame(0, y, c.width, bottom-y, 0.7)
	return bottom
}

// qrRun is a horizontal stretch of dark modules.
type qrRun struct{ x, y, length int }

// qrRuns returns the QR code of an address, or nil if there is none or it is too long for one.
func qrRuns(address string) (runs []qrRun, modules int) {
	if address == "" {
		return nil, 0
	}
	return encodeRuns(address, qr.M, qr.Unicode)
}

// qr draws a code from its top left corner, with modules of that side.
func (c *canvas) qr(runs []qrRun, x, y, module float64) {
	var code canvas
	for _, run := range runs {
		code.op("re", float64(run.x), -float64(run.y), float64(run.length), -1)
	}
	code.op("f")
	c.place(code, x, y, module)
}

func encodeRuns(text string, level qr.ErrorCorrectionLevel, encoding qr.Encoding) (runs []qrRun, modules int) {
	code, err := qr.Encode(text, level, encoding)
	if err != nil {
		return nil, 0
	}
	modules = code.Bounds().Dx()
	for y := range modules {
		for x := range modules {
			if red, _, _, _ := code.At(x, y).RGBA(); red != 0 {
				continue
			}
			if last := len(runs) - 1; last >= 0 && runs[last].y == y && runs[last].x+runs[last].length == x {
				runs[last].length++
			} else {
				runs = append(runs, qrRun{x, y, 1})
			}
		}
	}
	return runs, modules
}
