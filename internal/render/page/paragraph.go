package page

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// textStyle is a way to set running text.
type textStyle struct {
	size float64
	face typeset.Face
}

var (
	bodyText  = textStyle{10.5, typeset.Regular}
	smallText = textStyle{9.3, typeset.Regular}
)

// word is text or mathematics with no place to break inside.
type word struct {
	text       string
	face       typeset.Face
	math       *typeset.Box
	width, gap float64 // the gap before it is dropped at the start of a line
	spaced     bool    // the gap is a space of the text
	joined     bool    // no line may start with it
	newLine    bool
}

// textLine is a line of running text, with its origin at the left end of its baseline.
type textLine struct {
	canvas
	width, ascent, descent float64
}

func (l textLine) height() float64 { return l.ascent + l.descent }

// words cuts text at every place where a line may end.
func words(text lang.Rich, style textStyle, l lang.Language, width float64) []word {
	var out []word
	next := word{}
	add := func(w word) {
		w.spaced, w.joined, w.newLine = next.spaced, next.joined, next.newLine
		if w.spaced {
			w.gap, w.joined = style.size/4, len(out) > 0 && tied(out[len(out)-1], w, style.size)
		}
		out, next = append(out, w), word{joined: true}
	}
	for _, span := range text {
		if span.Math {
			for i, piece := range typeset.Pieces(lang.Math(span.Text), style.size, l, width) {
				next.joined = next.joined && i == 0
				add(word{math: piece.Box, width: piece.Width, gap: piece.Gap})
			}
			continue
		}
		face := style.face
		if span.Bold {
			face |= typeset.Bold
		}
		for rest := typeset.Clean(span.Text); rest != ""; {
			end := strings.IndexAny(rest, " \n")
			switch {
			case end == 0 && rest[0] == '\n':
				if next.newLine {
					add(word{})
				}
				next, rest = word{newLine: true}, rest[1:]
				continue
			case end == 0:
				next.spaced, next.joined, rest = true, false, rest[1:]
				continue
			case end < 0:
				end = len(rest)
			}
			size := typeset.Width(rest[:end], face, style.size)
			if size > width {
				end, size = fitting(rest[:end], face, style.size, width)
			}
			add(word{text: rest[:end], face: face, width: size})
			rest = rest[end:]
		}
	}
	return out
}

// tied reports whether a line should not end at the space between two words: around French
// punctuation, or between a noun and the symbol or number that follows it.
func tied(before, w word, size float64) bool {
	first, _ := utf8.DecodeRuneInString(w.text)
	last, _ := utf8.DecodeLastRuneInString(before.text)
	if strings.ContainsRune(":;?!»%", first) || last == '«' {
		return true
	}
	return unicode.IsLetter(last) && w.width < 2*size && (w.math != nil || unicode.IsDigit(first) || w.text == "(")
}

// fitting returns the length and width of the longest start of s that fits, one character at least.
func fitting(s string, face typeset.Face, size, limit float64) (length int, width float64) {
	for i, r := range s {
		advance := typeset.Width(string(r), face, size)
		if i > 0 && width+advance > limit {
			return i, width
		}
		width += advance
	}
	return len(s), width
}

// wrap sets text in lines no wider than width.
func wrap(text lang.Rich, style textStyle, l lang.Language, width float64) []textLine {
	var lines []textLine
	for all := words(text, style, l, width); len(all) > 0; {
		end, x := 1, all[0].width
		for ; end < len(all) && !all[end].newLine; end++ {
			x += all[end].gap + all[end].width
			if x > width+0.01 {
				back := end
				for back > 0 && all[back].joined {
					back--
				}
				if back > 0 {
					end = back
				}
				break
			}
		}
		lines, all = append(lines, setLine(all[:end], style.size)), all[end:]
	}
	return lines
}

// setLine draws neighbouring words of one face together, which keeps the file small and lets
// right-to-left words find their order.
func setLine(all []word, size float64) textLine {
	line := textLine{ascent: 0.93 * size, descent: 0.35 * size}
	for i := 0; i < len(all); i++ {
		w := all[i]
		if i > 0 {
			line.width += w.gap
		}
		b := w.math
		if b == nil {
			var text strings.Builder
			for text.WriteString(w.text); i+1 < len(all) && all[i+1].math == nil && all[i+1].face == w.face; i++ {
				if all[i+1].spaced {
					text.WriteByte(' ')
				}
				text.WriteString(all[i+1].text)
			}
			b = typeset.Text(text.String(), w.face, size)
		}
		line.box(b, line.width, 0)
		line.width += b.Width
		line.ascent, line.descent = max(line.ascent, b.Height+0.1*size), max(line.descent, b.Depth+0.1*size)
	}
	return line
}

// extent returns the width of the longest word and of the longest line, were nothing wrapped.
func extent(all []word) (least, most float64) {
	var unbroken, line float64
	for _, w := range all {
		if !w.joined {
			unbroken = 0
		}
		if w.newLine {
			line = 0
		}
		unbroken, line = unbroken+w.width, line+w.gap+w.width
		least, most = max(least, unbroken), max(most, line)
	}
	return least, most
}

// offset returns where something of that width starts within room.
func (a Align) offset(width, room float64) float64 {
	switch a {
	case Left:
		return 0
	case Right:
		return room - width
	}
	return (room - width) / 2
}

// lines draws lines downward from y, aligned between x and x+room, and returns where they end.
func (c *canvas) lines(lines []textLine, x, y, room float64, align Align) float64 {
	for _, line := range lines {
		c.place(line.canvas, x+align.offset(line.width, room), y+line.ascent, 1)
		y += line.height()
	}
	return y
}
