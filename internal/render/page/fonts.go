package page

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/jung-kurt/gofpdf"

	"github.com/gusset/gusset/internal/render/typeset"
)

// gofpdf spends milliseconds on each Unicode font of each document, but next to nothing on a
// ready-made font of one-byte codes. So each face is cut, once a run, into such fonts: one for
// the characters that nearly every document uses, and one for each further block of Unicode
// that turns up.

// common is what the first font of a face holds besides ASCII.
const common = "\u00a0«°±²³µ·»ÀÂÇÈÉÊÎÔ×àáâäçèéêëíîïñóôöùúûüŒœˆ˙¨ΓΔΘΛΞΠΣΦΨΩαβγδεζηθικλμνξπρστυφχψωϕ" +
	"–—‘’“”•…\u202f′→⇒∂∑−√∞≈≠≤≥⋯✓"

const (
	firstCode = ' '
	blockSize = 128 // a block's codes start at 128
)

// commonChars lists the characters of a face's first font by code, from firstCode.
var commonChars = sync.OnceValue(func() []rune {
	var chars []rune
	for r := firstCode; r <= '~'; r++ {
		chars = append(chars, r)
	}
	return append(chars, slices.Sorted(slices.Values([]rune(common)))...)
})

// fontKey names a font: block is 0 for the common characters, else 1 + r/blockSize.
type fontKey struct {
	face  typeset.Face
	block rune
}

// appendName appends the name by which a page's content calls the font. gofpdf's own has 41
// characters, which in mathematics would make up half of a page.
func (k fontKey) appendName(b []byte) []byte {
	return strconv.AppendInt(append(b, '/', 'a'+byte(k.face)), int64(k.block), 10)
}

// encode returns the font block and the code of a character.
func encode(r rune) (block rune, code byte) {
	if r <= '~' {
		return 0, byte(r)
	}
	if i, found := slices.BinarySearch(commonChars(), r); found {
		return 0, byte(firstCode + i)
	}
	return 1 + r/blockSize, byte(blockSize + r%blockSize)
}

// font is a part of a face in the form that gofpdf takes.
type font struct {
	name             string
	definition, file []byte
	resource         string // gofpdf's name for it
}

var fonts sync.Map // of fontKey to func() *font

func (k fontKey) font() *font {
	cut, known := fonts.Load(k)
	if !known {
		cut, _ = fonts.LoadOrStore(k, sync.OnceValue(k.cut))
	}
	return cut.(func() *font)()
}

func (k fontKey) cut() *font {
	candidates := commonChars()
	if k.block > 0 {
		candidates = make([]rune, blockSize)
		for i := range candidates {
			candidates[i] = (k.block-1)*blockSize + rune(i)
		}
	}
	var chars []rune
	var differences strings.Builder
	widths := make([]int, 256)
	for _, r := range candidates {
		advance, used := k.face.Advance(r)
		if block, code := encode(r); used && block == k.block {
			chars, widths[code] = append(chars, r), int(math.Round(1000*advance))
			if r > '~' {
				fmt.Fprintf(&differences, "%d /%s ", code, typeset.GlyphName(r))
			}
		}
	}
	subset := k.face.Subset(chars)
	var file bytes.Buffer
	compressor := zlib.NewWriter(&file)
	compressor.Write(subset) // a bytes.Buffer takes every write
	compressor.Close()

	const nonSymbolic, italic = 32, 64
	description := gofpdf.FontDescType{Ascent: 891, Descent: -216, CapHeight: 655, Flags: nonSymbolic, StemV: 80}
	box := &description.FontBBox
	box.Xmin, box.Ymin, box.Xmax, box.Ymax = -1021, -463, 1794, 1233 // that of the largest face
	if k.face&typeset.Italic != 0 {
		description.Flags, description.ItalicAngle = nonSymbolic|italic, -16
	}
	f := &font{name: subsetTag(subset) + "+" + k.face.Name(), file: file.Bytes()}
	f.definition, _ = json.Marshal(map[string]any{ // of plain values, so it cannot fail
		"Tp": "TrueType", "Name": f.name, "Desc": description, "Cw": widths,
		"Diff": differences.String(), "File": f.name + ".z", "OriginalSize": len(subset),
	})
	f.resource = f.resourceName()
	return f
}

// subsetTag returns the six capitals by which PDF tells the subsets of a font apart.
func subsetTag(subset []byte) string {
	tag, sum := make([]byte, 6), crc32.ChecksumIEEE(subset)
	for i := range tag {
		tag[i], sum = 'A'+byte(sum%26), sum/26
	}
	return string(tag)
}

func (f *font) addTo(pdf *gofpdf.Fpdf) { pdf.AddFontFromBytes(f.name, "", f.definition, f.file) }

// resourceName finds out what gofpdf calls the font, which depends only on its definition.
func (f *font) resourceName() string {
	pdf := newPDF(A4)
	f.addTo(pdf)
	pdf.AddPage()
	pdf.SetFont(f.name, "", 1)
	var out bytes.Buffer
	if err := pdf.Output(&out); err != nil {
		panic("page: embedded font: " + err.Error())
	}
	return string(regexp.MustCompile(`BT (/F\w+)`).FindSubmatch(out.Bytes())[1])
}
