package page

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// slab is a strip of the page that is never cut, with its origin at its top left corner.
type slab struct {
	canvas
	height        float64
	width         float64 // of a formula or of a line of text
	baseline      float64 // of its first line
	before, after float64 // the space that it wants; between two slabs the larger counts
	keep          bool    // it stays on the page of the next
	spare         bool    // it is left out if it does not fit on its page
	newPage       bool
	head          *slab // goes above it if it starts a page
}

// column lays blocks out as slabs of one width, for pages of one height.
type column struct {
	language      lang.Language
	width, height float64
	scanned       bool // see Document.Scanned
}

func (c column) narrowed(by float64) column {
	c.width -= by
	return c
}

// block returns slabs that the caller may change, though not the bytes of their operators.
func (c column) block(b Block) []slab {
	switch b := b.(type) {
	case Header:
		return []slab{c.header(b)}
	case Heading:
		return c.cached("heading", []lang.Rich{b.Text, b.Aside}, b.Level, func() []slab { return c.heading(b) })
	case Item:
		return c.cached("item", []lang.Rich{lang.Plain(b.Label), b.Text, b.Aside, b.Note}, 0, func() []slab { return c.item(b) })
	case Paragraph:
		return c.paragraph(b)
	case List:
		return c.list(b)
	case Formula:
		slabs := c.cached("formula", []lang.Rich{lang.Plain(b.Label), b.Math.Rich(), b.Note}, 0, func() []slab { return c.formula(b) })
		if b.Keep {
			return kept(slabs)
		}
		return slabs
	case Table:
		return c.table(b)
	case Figure:
		return c.figures(Figures{b})
	case Figures:
		return c.figures(b)
	case Beside:
		return c.beside(b)
	case Answers:
		return c.answers(b)
	case Room:
		return []slab{c.room(b)}
	case Sample:
		return []slab{c.sample(b)}
	case Marked:
		return c.marked(b)
	case Panel:
		return c.panel(b)
	case Together:
		return c.together(c.blocks(b))
	case NewPage:
		return []slab{{newPage: true}}
	}
	return nil
}

type layoutKey struct {
	column
	kind, content string
	variety       int
}

// laidOut saves setting again the text and formulas that the papers of a class share.
var laidOut = memo.Cache[layoutKey, []slab]{
	Budget: 5 << 20,
	Weigh: func(k layoutKey, slabs []slab) int {
		weight := 150 + len(k.content)
		for _, s := range slabs {
			weight += 130 + cap(s.ops)
		}
		return weight
	},
}

func (c column) cached(kind string, content []lang.Rich, variety int, lay func() []slab) []slab {
	var key strings.Builder
	for _, text := range content {
		for _, span := range text {
			flags := byte(0)
			if span.Math {
				flags |= 1
			}
			if span.Bold {
				flags |= 2
			}
			n := len(span.Text)
			key.Write([]byte{flags, byte(n), byte(n >> 8), byte(n >> 16), byte(n >> 24)})
			key.WriteString(span.Text)
		}
		key.WriteByte(0xFF)
	}
	return slices.Clone(laidOut.Get(layoutKey{c, kind, key.String(), variety}, lay))
}

// lineSlabs indents lines, and keeps the first and the last from standing alone on a page.
func lineSlabs(lines []textLine, indent, before, after float64) []slab {
	slabs := make([]slab, len(lines))
	for i, line := range lines {
		last := len(lines) - 1
		slabs[i] = slab{height: line.height(), baseline: line.ascent, width: line.width, keep: i < last && (i == 0 || i == last-1)}
		slabs[i].place(line.canvas, indent, line.ascent, 1)
	}
	return spaced(slabs, before, after)
}

func spaced(slabs []slab, before, after float64) []slab {
	if len(slabs) > 0 {
		slabs[0].before, slabs[len(slabs)-1].after = before, after
	}
	return slabs
}

func kept(slabs []slab) []slab {
	for i := range slabs {
		slabs[i].keep = true
	}
	return slabs
}

// write adds text on the slab's first baseline, leaving the bytes that it shares untouched.
func (s *slab) write(b *typeset.Box, x float64) {
	s.ops, s.fonts = slices.Clip(s.ops), slices.Clip(s.fonts)
	s.box(b, x, s.baseline)
}

func sized(small bool) textStyle {
	if small {
		return smallText
	}
	return bodyText
}

func (c column) paragraph(p Paragraph) []slab {
	style := sized(p.Small)
	slabs := c.cached("paragraph", []lang.Rich{p.Text}, hundredths(style.size), func() []slab {
		return lineSlabs(wrap(p.Text, style, c.language, c.width), 0, 3, 3)
	})
	if p.Keep && len(slabs) > 0 {
		slabs[len(slabs)-1].keep = true
	}
	return slabs
}

func (c column) list(list List) []slab {
	const indent = 16
	var slabs []slab
	style := sized(list.Small)
	for _, text := range list.Items {
		if item := lineSlabs(wrap(text, style, c.language, c.width-indent), indent, 1.5, 1.5); len(item) > 0 {
			item[0].write(typeset.Text("•", typeset.Regular, style.size), 6)
			slabs = append(slabs, item...)
		}
	}
	return spaced(slabs, 3, 3)
}

// titled sets text with something at the right end of its first line.
func (c column) titled(text lang.Rich, style textStyle, indent float64, aside lang.Rich, asideSize float64) []slab {
	note, room := typeset.MeasureRich(aside, asideSize, c.language), c.width-indent
	if note.Width > 0 {
		room = max(room/2, room-note.Width-14)
	}
	lines := wrap(text, style, c.language, room)
	if lines == nil {
		lines = []textLine{setLine(nil, style.size)}
	}
	slabs := kept(lineSlabs(lines, indent, 0, 0))
	slabs[0].write(note, c.width-note.Width)
	return slabs
}

func (c column) heading(h Heading) []slab {
	switch h.Level {
	case 1:
		slabs := c.titled(h.Text, textStyle{13, typeset.Bold}, 0, h.Aside, 11)
		last := &slabs[len(slabs)-1]
		last.fill(0, last.height+0.5, c.width, 0.7, black)
		last.height += 1.2
		return spaced(slabs, 20, 7)
	case 2:
		return spaced(c.titled(h.Text, textStyle{11.5, typeset.Bold}, 0, h.Aside, bodyText.size), 13, 4)
	}
	return spaced(c.titled(h.Text, textStyle{bodyText.size, typeset.BoldItalic}, 0, h.Aside, smallText.size), 8, 2)
}

func (c column) item(item Item) []slab {
	label := typeset.Text(item.Label, typeset.Bold, bodyText.size+0.5)
	indent := min(label.Width+8, c.width/2)
	slabs := c.titled(item.Text, bodyText, indent, item.Aside, smallText.size)
	slabs[0].write(label, 0)
	note := lineSlabs(wrap(item.Note, smallText, c.language, c.width-indent), indent, 1, 0)
	return spaced(append(slabs, kept(note)...), 14, 2)
}

func (c column) formula(f Formula) []slab {
	const beforeNote = 11
	label, indent := typeset.Text(f.Label, typeset.Bold, smallText.size), 18.0
	if f.Label != "" {
		indent = min(max(32, label.Width+10), c.width/2)
	}
	var slabs []slab
	end := 0.0
	lines, note := typeset.Display(f.Math, bodyText.size, c.language, c.width-indent), typeset.MeasureRich(f.remark(), smallText.size, c.language)
	// Rather than leave its note alone on a line, a long formula is broken once more.
	if room := c.width - indent - beforeNote - note.Width; f.Note != nil && lines[0].Width > room && note.Width < c.width/3 && !strings.Contains(string(f.Math), `\begin`) {
		if broken := typeset.Display(f.Math, bodyText.size, c.language, room); len(broken) == len(lines)+1 {
			lines = broken
		}
	}
	for _, line := range lines {
		s := slab{baseline: max(line.Height, 0.8*bodyText.size), before: min(3+line.Height/6, 9)}
		s.height, end = s.baseline+max(line.Depth, 0.25*bodyText.size), indent+line.Width
		s.width = end + 8
		s.box(line, indent, s.baseline)
		slabs = append(slabs, s)
	}
	slabs[0].write(label, 0)
	if text := f.remark(); text != nil {
		if end+beforeNote+note.Width <= c.width+0.01 {
			slabs[len(slabs)-1].write(note, end+beforeNote)
			slabs[len(slabs)-1].width += beforeNote + note.Width
		} else {
			slabs = append(slabs, lineSlabs(wrap(text, smallText, c.language, c.width-indent), indent, 2, 0)...)
		}
	}
	kept(slabs[:min(len(slabs)-1, 2)])
	return spaced(slabs, max(4.5, slabs[0].before), 4.5)
}

// marked writes the lines of a mark in the margin, and leaves room for them all.
func (c column) marked(m Marked) []slab {
	const pitch = 11
	slabs := c.blocks(m.Blocks)
	if len(slabs) == 1 {
		slabs[0].spare = m.Spare
	}
	if len(slabs) == 0 || m.Mark == "" {
		return slabs
	}
	first, lines := &slabs[0], strings.Split(m.Mark, "\n")
	first.ops, first.fonts = slices.Clip(first.ops), slices.Clip(first.fonts)
	for i, line := range lines {
		first.box(typeset.Text(line, typeset.Bold, smallText.size), c.width+marksRule+5, first.baseline+pitch*float64(i))
	}
	slabs[len(slabs)-1].height += max(0, pitch*float64(len(lines))-stackHeight(slabs))
	return slabs
}

// stacked draws slabs one under the other from x, y and returns where they end.
func (c *canvas) stacked(slabs []slab, x, y float64) float64 {
	for i, s := range slabs {
		if i > 0 {
			y += max(slabs[i-1].after, s.before)
		}
		c.place(s.canvas, x, y, 1)
		y += s.height
	}
	return y
}

// leading returns how many of the slabs, one at least, fit in a height.
func leading(slabs []slab, height float64) int {
	y := 0.0
	for i, s := range slabs {
		if i > 0 {
			y += max(slabs[i-1].after, s.before)
		}
		y += s.height
		if y > height {
			return max(i, 1)
		}
	}
	return len(slabs)
}

// panel shades its blocks, in several parts if they are long, so that a page can end between them.
func (c column) panel(p Panel) []slab {
	const side, pad = 9, 6
	var parts []slab
	for rest := c.narrowed(2 * side).blocks(p); len(rest) > 0; {
		n := leading(rest, c.height/4)
		var content canvas
		part := slab{height: content.stacked(rest[:n], side, pad) + pad, baseline: pad + rest[0].baseline}
		part.fill(0, 0, c.width, part.height, panelGrey)
		part.fill(0, 0, 1.6, part.height, black)
		part.place(content, 0, 0, 1)
		parts, rest = append(parts, part), rest[n:]
	}
	return spaced(parts, 8, 8)
}

// together keeps slabs on one page. If they are too many, they at least start high on one.
func (c column) together(slabs []slab) []slab {
	n := leading(slabs, c.height)
	if n < len(slabs) {
		n = leading(slabs, c.height/2)
	}
	kept(slabs[:max(n-1, 0)])
	return slabs
}
