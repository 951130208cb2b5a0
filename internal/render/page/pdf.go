package page

import (
	"time"

	"github.com/jung-kurt/gofpdf"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/typeset"
)

// The margins of a page, in points.
const (
	sideMargin   = 54.0
	topMargin    = 50.0
	bottomMargin = 60.0
	marksWidth   = 22.0 // taken from the text, besides the side margin
	marksRule    = 10.0 // from the text
)

func (s Size) points() (width, height float64) {
	if s == Letter {
		return 612, 792
	}
	return 595.28, 841.89
}

func newPDF(size Size) *gofpdf.Fpdf {
	width, height := size.points()
	pdf := gofpdf.NewCustom(&gofpdf.InitType{UnitStr: "pt", Size: gofpdf.SizeType{Wd: width, Ht: height}})
	epoch := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // the clock would make each run differ
	pdf.SetCreationDate(epoch)
	pdf.SetModificationDate(epoch)
	pdf.SetCatalogSort(true)
	pdf.SetCompression(false) // see finish
	return pdf
}

// column returns the part of a page that takes the blocks, and how far down it starts.
func (d *Document) column() (c column, top float64) {
	width, height := d.Size.points()
	top, bottom := topMargin, bottomMargin
	if d.Scanned {
		top, bottom = scannedMargin*mm, scannedMargin*mm
	}
	c = column{d.Language, width - 2*sideMargin, height - top - bottom, d.Scanned}
	if d.Margin {
		c.width -= marksWidth
	}
	return c, top
}

// PDF lays the document out and returns its file, which a Binder can also take.
func (d *Document) PDF() ([]byte, error) {
	_, height := d.Size.points()
	c, top := d.column()
	pages := paginate(c.blocks(d.Blocks), c.height)

	pdf := newPDF(d.Size)
	pdf.SetTitle(string(utf16Text(d.Title)), false)
	pdf.SetCreator("Gusset", false)
	page := canvas{ops: make([]byte, 0, 32<<10)}
	var images [][]byte
	for i, s := range d.Scans {
		image, err := s.image()
		if err != nil {
			return nil, err
		}
		images, page.ops = append(images, image), page.ops[:0]
		page.place(s.draw(i, d.Size, d.Language), 0, 0, 1)
		pdf.AddPage()
		pdf.RawWriteStr(string(page.ops))
	}
	before, count := len(d.Scans), len(d.Scans)+len(pages)
	indent, rule := 0.0, c.height+14 // of the footer
	if d.Scanned {
		indent, rule = 8*mm, c.height+9*mm // between the codes
	}
	footer := d.footer(c.width - 2*indent - 70)
	for i, slabs := range pages {
		page.ops = page.ops[:0]
		page.op("cm", 1, 0, 0, 1, sideMargin, height-top)
		for _, s := range slabs {
			page.place(s.canvas, 0, s.y, s.scale)
		}
		if d.Margin {
			page.fill(c.width+marksRule, 0, 0.3, c.height, ruleGrey)
		}
		number := typeset.Text(lang.M("page.number", before+i+1, count).In(d.Language), typeset.Regular, footerSize)
		page.fill(indent, rule, c.width-2*indent, 0.3, ruleGrey)
		page.box(footer, indent, rule+12)
		page.box(number, c.width-indent-number.Width, rule+12)
		if d.Scanned {
			page.place(d.landmarks(i), -sideMargin, -top, 1)
		}
		pdf.AddPage()
		pdf.RawWriteStr(string(page.ops))
	}
	for _, k := range page.fonts {
		k.font().addTo(pdf)
	}
	file, err := finish(pdf, count, page.fonts, images)
	if err != nil {
		return nil, lang.M("page.failed", err)
	}
	return file, nil
}

const footerSize = 8.5

// footer sets the footer, cut short if it is wider than room.
func (d *Document) footer(room float64) *typeset.Box {
	text := d.Footer
	if typeset.Width(text, typeset.Regular, footerSize) > room {
		length, _ := fitting(text, typeset.Regular, footerSize, room-footerSize)
		text = text[:length] + "…"
	}
	return typeset.Text(text, typeset.Regular, footerSize)
}

// placed is a slab on its page.
type placed struct {
	canvas
	y, scale float64
}

// paginate fills pages of a height. It returns one page at least.
func paginate(slabs []slab, height float64) [][]placed {
	pages := [][]placed{nil}
	y, after := 0.0, 0.0
	put := func(s slab, y float64) float64 {
		scale := min(1, (height-y)/max(s.height, 1))
		pages[len(pages)-1] = append(pages[len(pages)-1], placed{s.canvas, y, scale})
		return y + scale*s.height
	}
	turn, unkept := false, 0
	for i, s := range slabs {
		if s.newPage {
			turn = y > 0
			continue
		}
		top, needed := y+max(after, s.before), s.height
		if i >= unkept {
			// Slabs that must stay together move together, unless no page can hold them.
			for unkept = i + 1; unkept < len(slabs) && slabs[unkept-1].keep && !slabs[unkept].newPage; unkept++ {
				next := slabs[unkept]
				more := max(slabs[unkept-1].after, next.before) + next.height
				if needed+more > height {
					break
				}
				needed += more
			}
		}
		if s.spare && top+needed > height+0.01 {
			unkept = i + 1
			continue
		}
		if y == 0 {
			top = 0
		} else if turn || top+needed > height+0.01 {
			pages, top = append(pages, nil), 0
			if s.head != nil && s.head.height < height/3 {
				top = put(*s.head, 0)
			}
		}
		y, after, turn = put(s, top), s.after, false
	}
	return pages
}
