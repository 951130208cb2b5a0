package page

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"

	"github.com/jung-kurt/gofpdf"
)

// This file reads the numbered objects of gofpdf's files and writes them out again.

// pageTree is the number of the root of the pages, in gofpdf's files and in a bound one.
// In gofpdf's, the resources of all pages come next, then each page and its content in turn.
const (
	pageTree  = 1
	resources = 2
	firstPage = 3
)

// readObjects returns the content of each object of one of gofpdf's files by its number, or
// nil if the file is anything else.
func readObjects(pdf []byte) [][]byte {
	const entrySize = 20
	var table, count int
	at := bytes.LastIndex(pdf, []byte("startxref\n"))
	if at < 0 {
		return nil
	}
	if _, err := fmt.Sscanf(string(pdf[at:]), "startxref\n%d\n%%%%EOF", &table); err != nil || table < 0 || table > at {
		return nil
	}
	if _, err := fmt.Sscanf(string(pdf[table:min(at, table+24)]), "xref\n0 %d\n", &count); err != nil || count < 1 || count > len(pdf)/entrySize {
		return nil
	}
	entries := pdf[table+len("xref\n0 \n")+len(strconv.Itoa(count)):]
	if len(entries) < count*entrySize {
		return nil
	}
	starts := make([]int, count)
	for n := 1; n < count; n++ {
		starts[n], _ = strconv.Atoi(string(entries[n*entrySize:][:10]))
	}
	sorted := append(slices.Sorted(slices.Values(starts)), table)
	objects := make([][]byte, count)
	for n := 1; n < count; n++ {
		if starts[n] < 0 || starts[n] >= table {
			return nil
		}
		next, _ := slices.BinarySearch(sorted[:count], starts[n]+1)
		content, opens := bytes.CutPrefix(pdf[starts[n]:min(sorted[next], table)], []byte(strconv.Itoa(n)+" 0 obj\n"))
		content, closes := bytes.CutSuffix(content, []byte("\nendobj\n"))
		if !opens || !closes {
			return nil
		}
		objects[n] = content
	}
	return objects
}

// objectWriter writes a PDF file, on a writer that cannot fail or that keeps its error for later.
type objectWriter struct {
	out     io.Writer
	written int
	offsets []int // of each object, by its number less one
}

func newObjectWriter(out io.Writer) *objectWriter {
	w := &objectWriter{out: out, offsets: make([]int, pageTree)}
	w.write([]byte("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"))
	return w
}

func (w *objectWriter) write(parts ...[]byte) {
	for _, part := range parts {
		n, _ := w.out.Write(part)
		w.written += n
	}
}

func (w *objectWriter) numbered(number int, content ...[]byte) {
	w.offsets[number-1] = w.written
	w.write(append(strconv.AppendInt(nil, int64(number), 10), " 0 obj\n"...))
	w.write(content...)
	w.write([]byte("\nendobj\n"))
}

// object writes the next object and returns its number.
func (w *objectWriter) object(content ...[]byte) int {
	w.offsets = append(w.offsets, 0)
	w.numbered(len(w.offsets), content...)
	return len(w.offsets)
}

func (w *objectWriter) objectf(format string, args ...any) int {
	return w.object(fmt.Appendf(nil, format, args...))
}

// pageTree writes the object of that name, whose number is kept for it.
func (w *objectWriter) pageTree(content []byte) { w.numbered(pageTree, content) }

// end writes the table of objects, given the numbers of the catalogue and of the metadata.
func (w *objectWriter) end(root, info int) {
	table := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(w.offsets)+1)
	for _, offset := range w.offsets {
		table = fmt.Appendf(table, "%010d 00000 n \n", offset)
	}
	w.write(fmt.Appendf(table, "trailer\n<</Size %d /Root %d 0 R /Info %d 0 R>>\nstartxref\n%d\n%%%%EOF\n", len(w.offsets)+1, root, info, w.written))
}

// compressor holds the buffers that finishing a file needs.
type compressor struct {
	plain, stream, file bytes.Buffer
	deflate             *zlib.Writer
}

var compressors = sync.Pool{New: func() any {
	deflate, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // a valid level
	return &compressor{deflate: deflate}
}}

// finish ends a document, gives its fonts their short names, adds its images and compresses its pages.
// gofpdf can compress, but allocates over a megabyte for each page, which doubles the time of a whole class.
func finish(pdf *gofpdf.Fpdf, pages int, fonts []fontKey, images [][]byte) ([]byte, error) {
	c := compressors.Get().(*compressor)
	defer compressors.Put(c)
	c.plain.Reset()
	c.file.Reset()
	if err := pdf.Output(&c.plain); err != nil {
		return nil, err
	}
	objects, w := readObjects(c.plain.Bytes()), newObjectWriter(&c.file)
	for _, k := range fonts {
		objects[resources] = bytes.Replace(objects[resources], []byte(k.font().resource), k.appendName(nil), 1)
	}
	for i := range images { // they follow all of gofpdf's objects
		entry := fmt.Appendf(nil, "/XObject <<%s %d 0 R ", imageName(i), len(objects)+i)
		objects[resources] = bytes.Replace(objects[resources], []byte("/XObject <<"), entry, 1)
	}
	w.pageTree(objects[pageTree])
	for n := resources; n < len(objects); n++ {
		if page := n - firstPage; page < 0 || page >= 2*pages || page%2 == 0 {
			w.object(objects[n])
			continue
		}
		_, content, _ := bytes.Cut(bytes.TrimSuffix(objects[n], []byte("endstream")), []byte("stream\n"))
		c.stream.Reset()
		c.deflate.Reset(&c.stream)
		c.deflate.Write(content) // a bytes.Buffer takes every write
		c.deflate.Close()
		w.object(fmt.Appendf(nil, "<</Filter /FlateDecode /Length %d>>\nstream\n", c.stream.Len()), c.stream.Bytes(), []byte("\nendstream"))
	}
	for _, image := range images {
		w.object(image)
	}
	w.end(len(objects)-1, len(objects)-2) // gofpdf ends with these two
	return bytes.Clone(c.file.Bytes()), nil
}
