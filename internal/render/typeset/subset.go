package typeset

import (
	"bytes"
	byteorder "encoding/binary"
	"fmt"
	"slices"

	"github.com/go-text/typesetting/font/opentype"
)

// Name returns the PostScript name of the face.
func (f Face) Name() string { return typefaces[f].name }

// Advance returns the width of a character in ems, and whether text is ever drawn with that
// character of this face.
func (f Face) Advance(r rune) (width float64, used bool) {
	g := f.glyph(r)
	needed := f != Fallback || slices.ContainsFunc([]Face{Regular, Italic, Bold, BoldItalic}, func(main Face) bool { return main.glyph(r).id == 0 })
	return g.advance, g.id != 0 && needed
}

// GlyphName is the name that Subset gives to the glyph of a character.
func GlyphName(r rune) string { return fmt.Sprintf("uni%04X", r) }

var be = byteorder.BigEndian

// Subset returns a TrueType file with only these characters, which must be in rising order.
// It leaves out the hinting, which is most of a font's size and of no use in print.
func (f Face) Subset(chars []rune) []byte {
	loader := must(opentype.NewLoader(bytes.NewReader(typefaces[f].file)))
	table := func(name string) []byte { return must(loader.RawTable(opentype.MustNewTag(name))) }
	head, hhea, maxp, loca, glyf, hmtx := table("head"), table("hhea"), table("maxp"), table("loca"), table("glyf"), table("hmtx")
	offset := func(id uint16) int {
		if be.Uint16(head[50:]) == 0 {
			return 2 * int(be.Uint16(loca[2*int(id):]))
		}
		return int(be.Uint32(loca[4*int(id):]))
	}

	ids := []uint16{0} // the old id of each new glyph; the parts of accented letters come last
	for _, r := range chars {
		ids = append(ids, uint16(f.glyph(r).id))
	}
	renumber := func(old uint16) uint16 {
		if !slices.Contains(ids, old) {
			ids = append(ids, old)
		}
		return uint16(slices.Index(ids, old))
	}
	var outlines, offsets, metrics []byte
	long := int(be.Uint16(hhea[34:])) // the glyphs that have an advance of their own
	for i := 0; i < len(ids); i++ {
		id := int(ids[i])
		offsets = be.AppendUint32(offsets, uint32(len(outlines)))
		outlines = padded(append(outlines, unhinted(glyf[offset(ids[i]):offset(ids[i]+1)], renumber)...))
		bearing := 4*id + 2
		if id >= long {
			bearing = 4*long + 2*(id-long)
		}
		metrics = append(append(metrics, hmtx[4*min(id, long-1):][:2]...), hmtx[bearing:][:2]...)
	}
	offsets = be.AppendUint32(offsets, uint32(len(outlines)))

	be.PutUint32(head[8:], 0)  // the file's checksum
	be.PutUint16(head[50:], 1) // long offsets
	be.PutUint16(hhea[34:], uint16(len(ids)))
	be.PutUint16(maxp[4:], uint16(len(ids)))
	var tables []opentype.Table
	var lengths []int
	for _, t := range []struct {
		name    string
		content []byte
	}{
		{"OS/2", table("OS/2")}, {"cmap", characterMap(chars)}, {"glyf", outlines}, {"head", head}, {"hhea", hhea},
		{"hmtx", metrics}, {"loca", offsets}, {"maxp", maxp}, {"name", table("name")}, {"post", glyphNames(table("post"), chars, len(ids))},
	} {
		tables = append(tables, opentype.Table{Tag: opentype.MustNewTag(t.name), Content: padded(t.content)})
		lengths = append(lengths, len(t.content))
	}
	// WriteTTF does not align tables, so they come padded, and their true lengths are put back.
	file := opentype.WriteTTF(tables)
	const firstLength, entrySize = 24, 16
	for i, length := range lengths {
		be.PutUint32(file[firstLength+entrySize*i:], uint32(length))
	}
	return file
}

func padded(b []byte) []byte { return append(b, make([]byte, -len(b)&3)...) }

func words16(b []byte, values ...int) []byte {
	for _, v := range values {
		b = be.AppendUint16(b, uint16(v))
	}
	return b
}

// unhinted returns a glyph without its instructions and with its parts renumbered.
func unhinted(glyph []byte, renumber func(uint16) uint16) []byte {
	const header = 10
	if len(glyph) == 0 {
		return nil
	}
	if contours := int(int16(be.Uint16(glyph))); contours >= 0 {
		at := header + 2*contours
		return slices.Concat(glyph[:at], []byte{0, 0}, glyph[at+2+int(be.Uint16(glyph[at:])):])
	}
	const wordOffsets, oneScale, moreParts, twoScales, matrix, instructions = 0x1, 0x8, 0x20, 0x40, 0x80, 0x100
	glyph = slices.Clone(glyph)
	for at := header; ; {
		flags := be.Uint16(glyph[at:])
		be.PutUint16(glyph[at:], flags&^instructions)
		be.PutUint16(glyph[at+2:], renumber(be.Uint16(glyph[at+2:])))
		at += 6
		for flag, size := range map[uint16]int{wordOffsets: 2, oneScale: 2, twoScales: 4, matrix: 8} {
			if flags&flag != 0 {
				at += size
			}
		}
		if flags&moreParts == 0 {
			return glyph[:at]
		}
	}
}

// characterMap returns a Unicode cmap of format 4 in which chars[i] is glyph i+1.
func characterMap(chars []rune) []byte {
	var starts, ends, deltas []int
	for i, r := range chars {
		if i == 0 || r != chars[i-1]+1 {
			starts, ends, deltas = append(starts, int(r)), append(ends, 0), append(deltas, i+1-int(r))
		}
		ends[len(ends)-1] = int(r)
	}
	starts, ends, deltas = append(starts, 0xFFFF), append(ends, 0xFFFF), append(deltas, 1)
	n, log := len(starts), 0
	for 2<<log <= n {
		log++
	}
	const windows, unicodeBMP = 3, 1
	b := words16(nil, 0, 1, windows, unicodeBMP, 0, 12)
	b = words16(b, 4, 16+8*n, 0, 2*n, 2<<log, log, 2*n-2<<log)
	return words16(b, slices.Concat(ends, []int{0}, starts, deltas, make([]int, n))...)
}

// glyphNames returns a post table of format 2, by which some readers find glyphs.
func glyphNames(original []byte, chars []rune, glyphs int) []byte {
	const firstOwnName = 258
	b := words16(append(words16(nil, 2, 0), original[4:32]...), glyphs, 0)
	for i := range chars {
		b = words16(b, firstOwnName+i)
	}
	b = words16(b, make([]int, glyphs-1-len(chars))...)
	for _, r := range chars {
		name := GlyphName(r)
		b = append(append(b, byte(len(name))), name...)
	}
	return b
}
