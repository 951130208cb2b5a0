// Package decode turns scanned files into grey pictures, one page at a time.
//
// A file is known by its first bytes, not by its name. An EXIF orientation is ignored, since a
// page's codes tell which way up it is.
package decode

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"os"

	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/lang"
)

// The limits on a file.
const (
	MaxPages  = 2000
	MaxPixels = 64e6 // of a page; A4 at 600 dpi has 35 million
)

// File is an open file of pages. It is not safe for concurrent use.
type File struct {
	name   string
	file   *os.File
	source source
}

// source is a kind of file. Its pages count from 0.
type source interface {
	pages() int
	// pixels returns the size of a page's largest picture, without decoding it.
	pixels(page int) (float64, error)
	// load reads a page, and returns the work that is left. That needs the source no more.
	load(page int) (func() (image.Image, error), error)
	close()
}

// Open opens the file at path. Its errors call it by name.
func Open(path, name string) (_ *File, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, lang.M("table.unopened", name, err)
	}
	f := &File{name: name, file: file}
	defer func() {
		if err != nil {
			f.Close()
		}
	}()
	head := make([]byte, 1024)
	n, err := file.ReadAt(head, 0)
	if err != nil && err != io.EOF {
		return nil, lang.M("table.unopened", name, err)
	}
	info, err := file.Stat()
	if err != nil {
		return nil, lang.M("table.unopened", name, err)
	}
	content := io.NewSectionReader(file, 0, info.Size())
	starts := func(magic string) bool { return bytes.HasPrefix(head[:n], []byte(magic)) }
	switch {
	case starts("\xff\xd8\xff"):
		f.source = picture{content, jpeg.DecodeConfig, jpeg.Decode}
	case starts("\x89PNG"):
		f.source = picture{content, png.DecodeConfig, png.Decode}
	case starts("II*\x00"), starts("MM\x00*"):
		err = guarded(func() (err error) { f.source, err = openTIFF(content); return err })
	case string(head[4:8]) == "ftyp" && (bytes.Contains(head[8:64], []byte("hei")) || bytes.Contains(head[8:64], []byte("mif1"))):
		return nil, lang.M("scan.heic", name)
	case bytes.Contains(head, []byte("%PDF-")):
		err = guarded(func() (err error) { f.source, err = openPDF(content); return err })
	default:
		return nil, lang.M("scan.unknown_kind", name)
	}
	switch {
	case err == errLocked:
		return nil, lang.M("scan.locked", name)
	case err != nil:
		return nil, lang.M("scan.broken", name, err)
	case f.Pages() == 0:
		return nil, lang.M("scan.no_pages", name)
	case f.Pages() > MaxPages:
		return nil, lang.M("scan.too_many_pages", name, MaxPages)
	}
	return f, nil
}

// guarded turns a decoder's panic over a damaged file into an error.
func guarded(work func() error) (err error) {
	defer func() {
		if bug := recover(); bug != nil {
			err = fmt.Errorf("%v", bug)
		}
	}()
	return work()
}

// Pages returns the number of pages.
func (f *File) Pages() int { return f.source.pages() }

// Check refuses a page, counted from 1, that has too many pixels. It decodes none of them.
func (f *File) Check(page int) error {
	var pixels float64
	if err := guarded(func() (err error) { pixels, err = f.source.pixels(page - 1); return err }); err != nil {
		return lang.M("scan.broken_page", f.name, page, err)
	}
	if pixels > MaxPixels {
		return lang.M("scan.too_many_pixels", f.name, page, MaxPixels/1e6)
	}
	return nil
}

// Load reads a page, counted from 1. The function that it returns finishes the decoding, and may run
// on another goroutine, even after Close.
func (f *File) Load(page int) func() (*image.Gray, error) {
	var finish func() (image.Image, error)
	if err := f.Check(page); err != nil {
		return func() (*image.Gray, error) { return nil, err }
	}
	err := guarded(func() (err error) { finish, err = f.source.load(page - 1); return err })
	return func() (g *image.Gray, _ error) {
		if err == nil {
			err = guarded(func() error {
				picture, err := finish()
				if err == nil {
					g = raster.Gray(picture)
				}
				return err
			})
		}
		if err == nil && g.Rect.Empty() {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return nil, lang.M("scan.broken_page", f.name, page, err)
		}
		return g, nil
	}
}

// Close frees the file.
func (f *File) Close() {
	if f.source != nil {
		f.source.close()
	}
	f.file.Close()
}

// picture is a file of one page, which one of Go's image packages decodes.
type picture struct {
	content *io.SectionReader
	config  func(io.Reader) (image.Config, error)
	decode  func(io.Reader) (image.Image, error)
}

func (p picture) pages() int { return 1 }

func (p picture) pixels(int) (float64, error) {
	config, err := p.config(bufio.NewReader(io.NewSectionReader(p.content, 0, p.content.Size())))
	return float64(config.Width) * float64(config.Height), err
}

func (p picture) load(int) (func() (image.Image, error), error) {
	data, err := io.ReadAll(io.NewSectionReader(p.content, 0, 8*MaxPixels+1<<20)) // no pixel takes more than 8 bytes
	return func() (image.Image, error) { return p.decode(bytes.NewReader(data)) }, err
}

func (p picture) close() {}
