package decode

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/enums"
	pdferrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// renderedSide is the long side of a rendered page, in pixels: 250 dpi on A4.
const renderedSide = 2920

var errLocked = pdferrors.ErrPassword

// engine is PDFium, built for WebAssembly, with no file in its reach. Compiling it takes seconds, so
// that waits for the first PDF, and is cached for later runs.
var engine = sync.OnceValues(func() (pdfium.Pool, error) {
	const memory = 1 << 30 >> 16 // in pages of WebAssembly
	start := func(config wazero.RuntimeConfig) (pdfium.Pool, error) {
		return webassembly.Init(webassembly.Config{
			Context:  experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0)),
			MaxTotal: -1, RuntimeConfig: config, FSConfig: wazero.NewFSConfig(), Stdout: io.Discard, Stderr: io.Discard,
		})
	}
	config := wazero.NewRuntimeConfig().WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling).WithMemoryLimitPages(memory)
	if dir, err := os.UserCacheDir(); err == nil {
		if cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(dir, "gusset")); err == nil {
			if pool, err := start(config.WithCompilationCache(cache)); err == nil {
				return pool, nil
			}
		}
	}
	return start(config)
})

type pdf struct {
	content  *io.SectionReader
	engine   pdfium.Pdfium
	document references.FPDF_DOCUMENT
	count    int
	loaded   int // pages since the document was opened
}

func openPDF(content *io.SectionReader) (source, error) {
	pool, err := engine()
	if err != nil {
		return nil, err
	}
	p := &pdf{content: content}
	if p.engine, err = pool.GetInstanceWithContext(context.Background()); err != nil {
		return nil, err
	}
	if err := p.open(); err != nil {
		p.close()
		if errors.Is(err, errLocked) {
			err = errLocked
		}
		return nil, err
	}
	return p, nil
}

func (p *pdf) open() error {
	opened, err := p.engine.OpenDocument(&requests.OpenDocument{FileReader: p.content, FileReaderSize: p.content.Size()})
	if err != nil {
		return err
	}
	p.document, p.loaded = opened.Document, 0
	count, err := p.engine.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: p.document})
	if err == nil {
		p.count = count.PageCount
	}
	return err
}

func (p *pdf) pages() int { return p.count }

func (p *pdf) close() { _ = p.engine.Close() }

func (p *pdf) page(index int) requests.Page {
	return requests.Page{ByIndex: &requests.PageByIndex{Document: p.document, Index: index}}
}

// objects returns what a page draws. PDFium keeps every stream that it has read until the document is
// closed, so that is opened afresh now and then.
func (p *pdf) objects(index int) (all []references.FPDF_PAGEOBJECT, err error) {
	const afresh = 16
	if p.loaded++; p.loaded > afresh {
		_, err := p.engine.FPDF_CloseDocument(&requests.FPDF_CloseDocument{Document: p.document})
		if err := errors.Join(err, p.open()); err != nil {
			return nil, err
		}
	}
	count, err := p.engine.FPDFPage_CountObjects(&requests.FPDFPage_CountObjects{Page: p.page(index)})
	for i := 0; err == nil && i < count.Count; i++ {
		object, err := p.engine.FPDFPage_GetObject(&requests.FPDFPage_GetObject{Page: p.page(index), Index: i})
		if err != nil {
			return nil, err
		}
		all = append(all, object.PageObject)
	}
	return all, err
}

func (p *pdf) pixels(index int) (most float64, err error) {
	objects, err := p.objects(index)
	for _, object := range objects {
		most = max(most, p.largestPicture(object))
	}
	return most, err
}

// largestPicture counts the pixels of a picture, or of the largest one in a form, which is a group of
// objects. Each request fails for an object of another kind.
func (p *pdf) largestPicture(object references.FPDF_PAGEOBJECT) (most float64) {
	if size, err := p.engine.FPDFImageObj_GetImagePixelSize(&requests.FPDFImageObj_GetImagePixelSize{ImageObject: object}); err == nil {
		return float64(size.Width) * float64(size.Height)
	}
	form, err := p.engine.FPDFFormObj_CountObjects(&requests.FPDFFormObj_CountObjects{PageObject: object})
	for i := 0; err == nil && i < form.Count; i++ {
		if inner, err := p.engine.FPDFFormObj_GetObject(&requests.FPDFFormObj_GetObject{PageObject: object, Index: uint64(i)}); err == nil {
			most = max(most, p.largestPicture(inner.PageObject))
		}
	}
	return most
}

func (p *pdf) load(index int) (func() (image.Image, error), error) {
	if data := p.soleJPEG(index); data != nil {
		return func() (image.Image, error) { return jpeg.Decode(bytes.NewReader(data)) }, nil
	}
	rendered, err := p.engine.RenderPageInPixels(&requests.RenderPageInPixels{
		Page: p.page(index), Width: renderedSide, Height: renderedSide,
		RenderFlags: enums.FPDF_RENDER_FLAG_ANNOT, ImageFormat: requests.RenderImageFormatGrayscale,
	})
	if err != nil {
		return nil, err
	}
	defer rendered.Cleanup()
	g := *rendered.Result.RenderedImage.(*image.Gray)
	g.Pix = slices.Clone(g.Pix) // out of the engine's memory
	return func() (image.Image, error) { return &g, nil }, nil
}

// soleJPEG returns the picture that is all there is on a page, if it is an ordinary JPEG that is not
// drawn mirrored. Go decodes that faster than the engine, and on every core.
func (p *pdf) soleJPEG(index int) []byte {
	objects, err := p.objects(index)
	if err != nil || len(objects) != 1 {
		return nil
	}
	notes, err1 := p.engine.FPDFPage_GetAnnotCount(&requests.FPDFPage_GetAnnotCount{Page: p.page(index)})
	placing, err2 := p.engine.FPDFPageObj_GetMatrix(&requests.FPDFPageObj_GetMatrix{PageObject: objects[0]})
	filter, err3 := p.engine.FPDFImageObj_GetImageFilter(&requests.FPDFImageObj_GetImageFilter{ImageObject: objects[0]})
	if errors.Join(err1, err2, err3) != nil || notes.Count > 0 || filter.ImageFilter != "DCTDecode" {
		return nil
	}
	raw, err := p.engine.FPDFImageObj_GetImageDataRaw(&requests.FPDFImageObj_GetImageDataRaw{ImageObject: objects[0]})
	if m := placing.Matrix; err != nil || m.A*m.D <= m.B*m.C {
		return nil
	}
	config, err := jpeg.DecodeConfig(bytes.NewReader(raw.Data))
	if err != nil || config.ColorModel == color.CMYKModel || config.Width*config.Height > MaxPixels {
		return nil
	}
	return raw.Data
}
