package page

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"sync"
	"unicode/utf16"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// Binder joins files made by Document.PDF into one, for printing on both sides: each starts
// on a fresh leaf. It copies their pages as they are and writes as it goes, so it costs little
// time or memory, and takes files read back from disk as well. It is not safe for concurrent use.
type Binder struct {
	buffer *bufio.Writer // keeps its first error for Flush
	file   *objectWriter
	title  string
	shared map[string]int // the number of each font object so far, by its content
	pages  []int
	marks  []bookmark
	paper  []byte // the MediaBox of the last page
}

type bookmark struct {
	name string
	page int
}

// NewBinder starts a bound file on w, which it buffers.
func NewBinder(w io.Writer, title string) *Binder {
	buffer := bufio.NewWriterSize(w, 1<<16)
	return &Binder{buffer: buffer, file: newObjectWriter(buffer), title: title, shared: map[string]int{}}
}

var patterns = sync.OnceValue(func() (p struct{ reference, pages *regexp.Regexp }) {
	p.reference = regexp.MustCompile(`(\d+) 0 R`)
	p.pages = regexp.MustCompile(`/Count (\d+)\n(/MediaBox \[[\d. ]+\])`)
	return p
})

// Add appends a file, under a bookmark of that name.
func (b *Binder) Add(pdf []byte, name string) error {
	objects := readObjects(pdf)
	if len(objects) <= firstPage {
		return lang.M("page.foreign", name)
	}
	tree := patterns().pages.FindSubmatch(objects[pageTree])
	if tree == nil {
		return lang.M("page.foreign", name)
	}
	count, _ := strconv.Atoi(string(tree[1]))
	if count < 1 || count > (len(objects)-firstPage)/2 {
		return lang.M("page.foreign", name)
	}
	shared, sound := b.share(objects, resources, map[int]int{})
	if !sound {
		return lang.M("page.foreign", name)
	}
	if len(b.pages)%2 == 1 {
		b.pages = append(b.pages, b.file.objectf("<</Type /Page /Parent %d 0 R %s /Resources <<>>>>", pageTree, b.paper))
	}
	b.paper = bytes.Clone(tree[2])
	for i := range count {
		content := b.file.object(objects[firstPage+2*i+1])
		b.pages = append(b.pages, b.file.objectf("<</Type /Page /Parent %d 0 R %s /Resources %d 0 R /Contents %d 0 R>>", pageTree, b.paper, shared, content))
	}
	b.marks = append(b.marks, bookmark{name, b.pages[len(b.pages)-count]})
	_, err := b.buffer.Write(nil)
	return err
}

// share copies an object and those that it refers to, unless the same is already in the file,
// and returns its number there. Numbers holds those found so far, and 0 while one is sought.
func (b *Binder) share(objects [][]byte, n int, numbers map[int]int) (number int, sound bool) {
	if known, seen := numbers[n]; seen || n < 1 || n >= len(objects) {
		return known, known > 0
	}
	numbers[n], sound = 0, true
	content := objects[n]
	if !bytes.HasSuffix(content, []byte("endstream")) && bytes.Contains(content, []byte(" 0 R")) {
		content = patterns().reference.ReplaceAllFunc(content, func(reference []byte) []byte {
			old, _ := strconv.Atoi(string(bytes.TrimSuffix(reference, []byte(" 0 R"))))
			renumbered, ok := b.share(objects, old, numbers)
			sound = sound && ok
			return fmt.Appendf(nil, "%d 0 R", renumbered)
		})
	}
	number = b.shared[string(content)]
	if number == 0 {
		number = b.file.object(content)
		b.shared[string(content)] = number
	}
	numbers[n] = number
	return number, sound
}

// Close ends the bound file. It does not close the writer.
func (b *Binder) Close() error {
	if len(b.pages) == 0 {
		return lang.M("page.nothing_bound")
	}
	var kids []byte
	for _, page := range b.pages {
		kids = fmt.Appendf(kids, "%d 0 R\n", page)
	}
	b.file.pageTree(fmt.Appendf(nil, "<</Type /Pages /Count %d /Kids [%s]>>", len(b.pages), kids))

	outline := len(b.file.offsets) + 1
	b.file.objectf("<</Type /Outlines /First %d 0 R /Last %d 0 R /Count %d>>", outline+1, outline+len(b.marks), len(b.marks))
	for i, mark := range b.marks {
		var neighbours string
		if i > 0 {
			neighbours += fmt.Sprintf(" /Prev %d 0 R", outline+i)
		}
		if i < len(b.marks)-1 {
			neighbours += fmt.Sprintf(" /Next %d 0 R", outline+i+2)
		}
		b.file.objectf("<</Title <%x> /Parent %d 0 R%s /Dest [%d 0 R /Fit]>>", utf16Text(mark.name), outline, neighbours, mark.page)
	}
	info := b.file.objectf("<</Title <%x> /Creator (Gusset)>>", utf16Text(b.title))
	root := b.file.objectf("<</Type /Catalog /Pages %d 0 R /Outlines %d 0 R>>", pageTree, outline)
	b.file.end(root, info)
	return b.buffer.Flush()
}

// utf16Text encodes a title or a bookmark.
func utf16Text(s string) []byte {
	text := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(typeset.Clean(s))) {
		text = append(text, byte(unit>>8), byte(unit))
	}
	return text
}
