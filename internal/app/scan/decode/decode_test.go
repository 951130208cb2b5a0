package decode

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jung-kurt/gofpdf"

	"github.com/gusset/gusset/internal/app/scan/raster"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// all decodes every page of a file, whose name says nothing of its kind.
func all(t testing.TB, content []byte) (pages []*image.Gray, err error) {
	path := filepath.Join(t.TempDir(), "pile")
	must(t, os.WriteFile(path, content, 0o666))
	f, err := Open(path, "pile")
	if err != nil {
		return nil, err
	}
	defer f.Close()
	for i := range f.Pages() {
		g, err := f.Load(i + 1)()
		if err != nil {
			return pages, err
		}
		pages = append(pages, g)
	}
	return pages, nil
}

// tiffOf returns a TIFF with a page of one pixel for each shade, which claims to be side pixels square.
func tiffOf(side uint32, shades ...uint8) []byte {
	le := binary.LittleEndian
	file := append([]byte("II*\x00"), 0, 0, 0, 0)
	for _, shade := range shades {
		le.PutUint32(file[len(file)-4:], uint32(len(file)+2))
		entries := [][2]uint32{{256, side}, {257, side}, {258, 8}, {259, 1}, {262, 1}, {273, uint32(len(file))}, {278, side}, {279, 1}}
		file = le.AppendUint16(append(file, shade, 0), uint16(len(entries)))
		for _, e := range entries {
			file = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(file, uint16(e[0])), 4), 1), e[1])
		}
		file = append(file, 0, 0, 0, 0)
	}
	return file
}

func jpegOf(t testing.TB, g image.Image) []byte {
	var out bytes.Buffer
	must(t, jpeg.Encode(&out, g, nil))
	return out.Bytes()
}

// pdfOf returns a PDF whose pages each show a JPEG, after prepare has had its way with them.
func pdfOf(t testing.TB, pages int, picture []byte, prepare func(*gofpdf.Fpdf)) []byte {
	doc := gofpdf.New("P", "mm", "A4", "")
	doc.RegisterImageOptionsReader("page", gofpdf.ImageOptions{ImageType: "jpg"}, bytes.NewReader(picture))
	for range pages {
		doc.AddPage()
		doc.TransformBegin()
		prepare(doc)
		doc.Image("page", 0, 0, 210, 297, false, "", 0, "")
		doc.TransformEnd()
	}
	var out bytes.Buffer
	must(t, doc.Output(&out))
	return out.Bytes()
}

func TestEveryPageOfATIFF(t *testing.T) {
	pages, err := all(t, tiffOf(1, 10, 20, 30))
	must(t, err)
	if len(pages) != 3 || pages[0].Pix[0] != 10 || pages[1].Pix[0] != 20 || pages[2].Pix[0] != 30 {
		t.Errorf("got %v", pages)
	}
}

// Poppler writes its TIFFs with libtiff, as scanners do.
func TestTIFFCompressions(t *testing.T) {
	if _, err := exec.LookPath("pdftoppm"); err != nil && os.Getenv("CI") == "" {
		t.Skip("pdftoppm is not installed")
	}
	doc := gofpdf.New("P", "mm", "A4", "")
	doc.AddPage()
	doc.Rect(0, 200, 105, 97, "F")
	t.Chdir(t.TempDir())
	must(t, doc.OutputFileAndClose("page.pdf"))
	for _, options := range []string{"jpeg", "jpeg -gray", "lzw", "deflate -gray", "packbits -mono", "ccittfax4 -mono"} {
		must(t, exec.Command("pdftoppm", strings.Fields("-r 30 -singlefile -tiff -tiffcompression "+options+" page.pdf page")...).Run())
		content, err := os.ReadFile("page.tif")
		must(t, err)
		pages, err := all(t, content)
		if err != nil {
			t.Errorf("%s: %v", options, err)
		} else if g := pages[0]; g.GrayAt(60, 340).Y > 30 || g.GrayAt(190, 340).Y < 225 || g.GrayAt(60, 200).Y < 225 {
			t.Errorf("%s: only the bottom left should be black", options)
		}
	}
}

func TestColourAndTransparencyAsOnWhitePaper(t *testing.T) {
	picture := image.NewNRGBA(image.Rect(0, 0, 3, 1))
	picture.Set(1, 0, color.NRGBA{0, 0, 255, 255})
	picture.Set(2, 0, color.NRGBA{0, 0, 0, 255})
	var file bytes.Buffer
	must(t, png.Encode(&file, picture))
	pages, err := all(t, file.Bytes())
	must(t, err)
	if want := []uint8{255, 28, 0}; !slices.Equal(pages[0].Pix, want) { // blue has 11 % of the light
		t.Errorf("got %v, want %v", pages[0].Pix, want)
	}
}

func TestAPDFShowsWhatAViewerWould(t *testing.T) {
	picture := raster.New(40, 56, 255)
	for y := range 56 {
		clear(picture.Pix[y*40:][:20]) // the left half is black
	}
	for name, c := range map[string]struct {
		prepare   func(*gofpdf.Fpdf)
		blackLeft bool
	}{
		"plain":    {func(*gofpdf.Fpdf) {}, true},
		"mirrored": {func(doc *gofpdf.Fpdf) { doc.TransformMirrorHorizontal(105) }, false},
		"layered":  {func(doc *gofpdf.Fpdf) { doc.Line(0, 0, 9, 9) }, true},
	} {
		count := map[bool]int{true: 20, false: 1}[name == "plain"] // enough to have the document opened afresh
		pages, err := all(t, pdfOf(t, count, jpegOf(t, picture), c.prepare))
		must(t, err)
		g := pages[count-1]
		left, right := g.GrayAt(g.Rect.Dx()/4, g.Rect.Dy()/2).Y, g.GrayAt(g.Rect.Dx()*3/4, g.Rect.Dy()/2).Y
		if (left < 50) != c.blackLeft || (right < 50) == c.blackLeft {
			t.Errorf("%s: %d on the left and %d on the right", name, left, right)
		}
	}
}

func TestRefusals(t *testing.T) {
	var small bytes.Buffer
	must(t, png.Encode(&small, raster.New(8, 8, 0)))
	hugePNG := slices.Clone(small.Bytes())
	binary.BigEndian.PutUint64(hugePNG[16:], 30000<<32|30000)
	binary.BigEndian.PutUint32(hugePNG[29:], crc32.ChecksumIEEE(hugePNG[12:29]))
	photo := jpegOf(t, raster.New(64, 64, 9))
	hugeJPEG := bytes.Replace(photo, []byte("\x08\x00\x40\x00\x40"), []byte("\x08\x75\x30\x75\x30"), 1)
	inForm := func(doc *gofpdf.Fpdf) {
		doc.UseTemplate(doc.CreateTemplate(func(form *gofpdf.Tpl) {
			form.RegisterImageOptionsReader("huge", gofpdf.ImageOptions{ImageType: "jpg"}, bytes.NewReader(hugeJPEG))
			form.Image("huge", 0, 0, 210, 297, false, "", 0, "")
		}))
	}
	for _, c := range []struct {
		content []byte
		want    string
	}{
		{nil, "is not a PDF, TIFF, PNG or JPEG"},
		{[]byte("id,name\n"), "is not a PDF, TIFF, PNG or JPEG"},
		{[]byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic"), "HEIC"},
		{hugePNG, "page 1, has more than 64 million pixels"},
		{hugeJPEG, "page 1, has more than 64 million pixels"},
		{tiffOf(30000, 0), "page 1, has more than 64 million pixels"},
		{pdfOf(t, 1, hugeJPEG, func(*gofpdf.Fpdf) {}), "page 1, has more than 64 million pixels"},
		{pdfOf(t, 1, photo, inForm), "page 1, has more than 64 million pixels"},
		{tiffOf(1, make([]uint8, MaxPages+1)...), "more than 2000 pages"},
		{tiffOf(1), "has no pages"},
		{tiffOf(1, 0, 0)[:150], "cannot be decoded"},
		{photo[:len(photo)-20], "page 1, cannot be decoded"},
		{[]byte("%PDF-1.4\nnothing more"), "cannot be decoded"},
		{pdfOf(t, 1, photo, func(doc *gofpdf.Fpdf) { doc.SetProtection(0, "secret", "secret") }), "password"},
	} {
		if _, err := all(t, c.content); err == nil || !strings.HasPrefix(err.Error(), "pile") || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20q: got %v, want %q", c.content, err, c.want)
		}
	}
}

// TestScannerFiles decodes public PDFs with CCITT, JBIG2, JPEG, JPEG 2000 and layered pages. Each shows
// text or a picture, which a decoder that lacked its method would leave all white or all black.
func TestScannerFiles(t *testing.T) {
	paths, _ := filepath.Glob("../../../../../shared/scanner-files/*.pdf")
	if len(paths) == 0 {
		t.Skip("the public sample PDFs are not part of the project, and are not beside it")
	}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		must(t, err)
		pages, err := all(t, content)
		must(t, err)
		dark := 0
		for _, shade := range pages[0].Pix {
			dark += 1 - int(shade>>7)
		}
		if share := float64(dark) / float64(len(pages[0].Pix)); share < 0.003 || share > 0.97 {
			t.Errorf("%s: %.1f %% of the page is dark", path, 100*share)
		}
	}
}
