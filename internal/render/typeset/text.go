package typeset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/gusset/gusset/internal/lang"
)

// Clean is the gate that all text passes. It composes accents, turns white space other than
// no-break spaces and line feeds into spaces, drops control and invisible characters, and
// replaces invalid UTF-8 with U+FFFD.
func Clean(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' && r < '®' && r != noBreak || r >= 0x300 }) {
		return s
	}
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case r == '\n', r == noBreak, r == narrowNoBreak, r == nonJoiner:
			return r
		case r == '\r':
			return -1
		case unicode.IsSpace(r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Variation_Selector, unicode.Noncharacter_Code_Point):
			return -1
		}
		return r
	}, s))
}

const (
	noBreak       = '\u00a0'
	narrowNoBreak = '\u202f'
	nonJoiner     = '\u200c' // part of Persian spelling
)

// Text sets literal text on one line. A character that no face has is shown as U+FFFD, so
// that nothing vanishes unseen.
func Text(s string, face Face, size float64) *Box {
	b := new(Box)
	b.write(s, face, size)
	return b
}

// Width returns the width of Text(s, face, size).
func Width(s string, face Face, size float64) float64 {
	width := 0.0
	for _, r := range s {
		g := face.glyph(r)
		if g.id == 0 || r >= 0x300 || r == '\u00ad' {
			return Text(s, face, size).Width
		}
		width += g.advance
	}
	return width * size
}

// MeasureRich sets text and mathematics on one line.
func MeasureRich(text lang.Rich, size float64, l lang.Language) *Box {
	b := new(Box)
	for _, s := range text {
		switch {
		case s.Math:
			b.add(Inline(lang.Math(s.Text), size, l))
		case s.Bold:
			b.write(s.Text, Bold, size)
		default:
			b.write(s.Text, Regular, size)
		}
	}
	return b
}

// write sets s at the right end of b, as one run for each stretch that one face covers.
func (b *Box) write(s string, face Face, size float64) {
	s = printable(visualOrder(Clean(s)), face)
	start, x, current := 0, b.Width, face
	for i, r := range s {
		f, g := face.covering(r)
		if f != current {
			if i > start {
				b.Runs = append(b.Runs, Run{x, 0, size, current, s[start:i]})
			}
			start, x, current = i, b.Width, f
		}
		b.Width += g.advance * size
		b.Height, b.Depth = max(b.Height, g.height*size), max(b.Depth, g.depth*size)
	}
	if start < len(s) {
		b.Runs = append(b.Runs, Run{x, 0, size, current, s[start:]})
	}
}

// Prints reports whether the fonts have every character of s.
func Prints(s string) bool {
	beyondLatin := func(r rune) bool { return r >= 0x180 }
	return !strings.ContainsFunc(s, beyondLatin) || !strings.ContainsRune(printable(Clean(s), Regular), utf8.RuneError)
}

// covering returns the face that draws r: f if it can, or else the fallback.
func (f Face) covering(r rune) (Face, *glyph) {
	if g := f.glyph(r); g.id != 0 {
		return f, g
	}
	return Fallback, Fallback.glyph(r)
}

// printable replaces each character that has no glyph by its plain form, as for the
// mathematical letters above U+FFFF, or else by U+FFFD.
func printable(s string, face Face) string {
	missing := func(r rune) bool {
		_, g := face.covering(r)
		return g.id == 0 || r == nonJoiner
	}
	if !strings.ContainsFunc(s, missing) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		switch plain := norm.NFKC.String(string(r)); {
		case r == nonJoiner:
		case r == '\n':
			b.WriteByte(' ')
		case !missing(r):
			b.WriteRune(r)
		case !strings.ContainsFunc(plain, missing):
			b.WriteString(plain)
		default:
			b.WriteRune(utf8.RuneError)
		}
	}
	return b.String()
}
