package typeset

import (
	"sync"
	"sync/atomic"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Face is a font. Italic and Bold are flags that combine.
type Face uint8

// The faces: Liberation Serif, which has the metrics of Times New Roman, and DejaVu Sans for
// the characters that it lacks.
const (
	Regular Face = iota
	Italic
	Bold
	BoldItalic
	Fallback
)

// unitsPerEm is that of all five faces.
const unitsPerEm = 2048

// glyph holds the metrics of a character, in ems. Its id is 0 if the face lacks it.
type glyph struct {
	id                     sfnt.GlyphIndex
	advance, height, depth float64
	left, right            float64 // the ends of its ink
}

// typeface is a font file, read as far as it is needed.
type typeface struct {
	name   string
	file   []byte
	once   sync.Once
	font   *sfnt.Font
	blocks [256]atomic.Pointer[[256]atomic.Pointer[glyph]]
}

var typefaces = [...]typeface{
	Regular:    {name: "LiberationSerif", file: liberationserifregular.TTF},
	Italic:     {name: "LiberationSerif-Italic", file: liberationserifitalic.TTF},
	Bold:       {name: "LiberationSerif-Bold", file: liberationserifbold.TTF},
	BoldItalic: {name: "LiberationSerif-BoldItalic", file: liberationserifbolditalic.TTF},
	Fallback:   {name: "DejaVuSans", file: dejavusans.TTF},
}

var noGlyph glyph

func (f Face) glyph(r rune) *glyph {
	if r < 0 || r >= 0xFFFF {
		return &noGlyph
	}
	t := &typefaces[f]
	block := t.blocks[r>>8].Load()
	if block == nil {
		block = new([256]atomic.Pointer[glyph])
		t.blocks[r>>8].Store(block)
	}
	g := block[r&0xFF].Load()
	if g == nil {
		g = t.read(r)
		block[r&0xFF].Store(g)
	}
	return g
}

func (t *typeface) read(r rune) *glyph {
	t.once.Do(func() { t.font = must(sfnt.Parse(t.file)) })
	var buffer sfnt.Buffer
	id, err := t.font.GlyphIndex(&buffer, r)
	if err != nil || id == 0 {
		return &noGlyph
	}
	ink, advance, err := t.font.GlyphBounds(&buffer, id, unitsPerEm, font.HintingNone)
	if err != nil {
		return &noGlyph
	}
	em := func(v fixed.Int26_6) float64 { return float64(v) / unitsPerEm }
	return &glyph{id, em(advance), em(-ink.Min.Y), em(ink.Max.Y), em(ink.Min.X), em(ink.Max.X)}
}

// must is for reading the embedded fonts, which cannot fail in a sound build.
func must[T any](v T, err error) T {
	if err != nil {
		panic("typeset: embedded font: " + err.Error())
	}
	return v
}
