package decode

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"image/jpeg"
	"io"
	"slices"

	"golang.org/x/image/tiff"

	"github.com/gusset/gusset/internal/app/scan/raster"
)

// openTIFF follows the chain of a TIFF file's directories, one for each page. The header ends with
// the offset of the first. A directory is a count, 12 bytes for each entry, and the offset of the next.
func openTIFF(content *io.SectionReader) (source, error) {
	var header [8]byte
	if _, err := content.ReadAt(header[:], 0); err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	var order binary.ByteOrder = binary.LittleEndian
	if header[0] == 'M' {
		order = binary.BigEndian
	}
	var offsets []uint32
	for next := order.Uint32(header[4:]); next != 0 && len(offsets) <= MaxPages && !slices.Contains(offsets, next); {
		offsets = append(offsets, next)
		var field [4]byte
		_, err := content.ReadAt(field[:2], int64(next))
		if err == nil {
			_, err = content.ReadAt(field[:], int64(next)+2+12*int64(order.Uint16(field[:])))
		}
		if err != nil {
			return nil, io.ErrUnexpectedEOF
		}
		next = order.Uint32(field[:])
	}
	return &tiffFile{content, header, order, offsets}, nil
}

// tiffFile adds to package tiff the pages after the first, and the JPEG that scanners use for colour.
type tiffFile struct {
	content *io.SectionReader
	header  [8]byte
	order   binary.ByteOrder
	offsets []uint32
}

func (t *tiffFile) pages() int { return len(t.offsets) }

func (t *tiffFile) close() {}

// open returns the file as if it started at a page.
func (t *tiffFile) open(page int) io.Reader {
	patched := withHeader{t.content, t.header}
	t.order.PutUint32(patched.header[4:], t.offsets[page])
	return io.NewSectionReader(patched, 0, t.content.Size())
}

// The tags of a directory's entries.
const (
	tagWidth, tagHeight, tagCompression, tagPhotometric = 256, 257, 259, 262
	tagStripOffsets, tagStripSizes, tagJPEGTables       = 273, 279, 347
)

// field returns the whole numbers of an entry, or nil. An entry is a tag, a type, a count, and then
// the values if they fit in 4 bytes, or else their offset.
func (t *tiffFile) field(page int, tag uint16) (values []int64) {
	const mostValues = 1 << 16
	var entry [12]byte
	start := int64(t.offsets[page])
	_, err := t.content.ReadAt(entry[:2], start)
	for i := range int64(t.order.Uint16(entry[:])) {
		if _, err = t.content.ReadAt(entry[:], start+2+12*i); err != nil || t.order.Uint16(entry[:]) == tag {
			break
		}
	}
	size, count := map[uint16]int{1: 1, 7: 1, 3: 2, 4: 4}[t.order.Uint16(entry[2:])], t.order.Uint32(entry[4:])
	if err != nil || t.order.Uint16(entry[:]) != tag || size == 0 || count > mostValues {
		return nil
	}
	data := make([]byte, size*int(count))
	if len(data) <= 4 {
		copy(data, entry[8:])
	} else if _, err := t.content.ReadAt(data, int64(t.order.Uint32(entry[8:]))); err != nil {
		return nil
	}
	for value := range slices.Chunk(data, size) {
		switch size {
		case 1:
			values = append(values, int64(value[0]))
		case 2:
			values = append(values, int64(t.order.Uint16(value)))
		default:
			values = append(values, int64(t.order.Uint32(value)))
		}
	}
	return values
}

func (t *tiffFile) size(page int) (width, height int64, err error) {
	w, h := t.field(page, tagWidth), t.field(page, tagHeight)
	if len(w) != 1 || len(h) != 1 {
		return 0, 0, io.ErrUnexpectedEOF
	}
	return w[0], h[0], nil
}

func (t *tiffFile) pixels(page int) (float64, error) {
	width, height, err := t.size(page)
	if config, other := tiff.DecodeConfig(t.open(page)); other == nil { // a damaged directory may give two sizes
		width, height = max(width, int64(config.Width)), max(height, int64(config.Height))
	}
	return float64(width) * float64(height), err
}

func (t *tiffFile) load(page int) (func() (image.Image, error), error) {
	const group3, group4, inJPEG, blackIsZero = 3, 4, 7, 1
	has := func(tag uint16, value int64) bool { return slices.Contains(t.field(page, tag), value) }
	var picture image.Image
	var err error
	if has(tagCompression, inJPEG) {
		picture, err = t.stackStrips(page)
	} else {
		picture, err = tiff.Decode(t.open(page))
	}
	// Package tiff takes the zeros of a CCITT page for white, whatever the file says.
	if g, grey := picture.(*image.Gray); grey && err == nil && has(tagPhotometric, blackIsZero) && (has(tagCompression, group3) || has(tagCompression, group4)) {
		for i := range g.Pix {
			g.Pix[i] ^= 255
		}
	}
	return func() (image.Image, error) { return picture, nil }, err
}

// stackStrips decodes a page whose strips are JPEGs. Their tables may stand apart, as a JPEG with no picture.
func (t *tiffFile) stackStrips(page int) (image.Image, error) {
	const marker = 2 // bytes that start or end a JPEG
	offsets, sizes := t.field(page, tagStripOffsets), t.field(page, tagStripSizes)
	if len(offsets) == 0 || len(offsets) != len(sizes) {
		return nil, tiff.UnsupportedError("JPEG that is not in strips")
	}
	head := []byte("\xff\xd8")
	if tables := t.field(page, tagJPEGTables); len(tables) > 2*marker {
		for _, b := range tables[marker : len(tables)-marker] {
			head = append(head, byte(b))
		}
	}
	width, height, _ := t.size(page)
	g, y := raster.New(int(width), int(height), 255), 0
	for i := 0; i < len(offsets) && y < int(height); i++ {
		open := func() io.Reader {
			return io.MultiReader(bytes.NewReader(head), io.NewSectionReader(t.content, offsets[i]+marker, sizes[i]-marker))
		}
		if config, err := jpeg.DecodeConfig(open()); err != nil || config.Width != int(width) || config.Height > int(height)+16 {
			return nil, cmp.Or[error](err, tiff.FormatError("strip size"))
		}
		picture, err := jpeg.Decode(open())
		if err != nil {
			return nil, err
		}
		strip := raster.Gray(picture)
		for row := 0; row < strip.Rect.Dy() && y < int(height); row, y = row+1, y+1 {
			copy(g.Pix[y*g.Stride:], strip.Pix[row*strip.Stride:][:width])
		}
	}
	return g, nil
}

// withHeader shows a file under another header.
type withHeader struct {
	io.ReaderAt
	header [8]byte
}

func (w withHeader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := w.ReaderAt.ReadAt(p, offset)
	if offset >= 0 && offset < int64(len(w.header)) {
		copy(p[:n], w.header[offset:])
	}
	return n, err
}
