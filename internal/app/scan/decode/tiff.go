package decode

import (
	"encoding/binary"
	"io"
	"slices"

	"golang.org/x/image/tiff"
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
	open := func(page int) io.Reader {
		patched := withHeader{content, header}
		order.PutUint32(patched.header[4:], offsets[page])
		return io.NewSectionReader(patched, 0, content.Size())
	}
	return &pictures{count: len(offsets), open: open, config: tiff.DecodeConfig, decode: tiff.Decode}, nil
}

// withHeader shows a file under another header, since package tiff decodes only the first page.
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
