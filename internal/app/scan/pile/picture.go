package pile

import (
	"bytes"
	"image"
	"image/draw"
	"image/jpeg"
	"os"

	"github.com/gusset/gusset/internal/lang"
)

// picturePath returns where a page's picture is. Placing a page by hand leaves the first one as it
// was, so that a mistake can be undone.
func (p *Pile) picturePath(s *Scan) string {
	if s.ByHand {
		return p.path(s.ID + "-placed.jpg")
	}
	return p.path(s.ID + ".jpg")
}

func (p *Pile) picture(s *Scan) ([]byte, error) {
	data, err := os.ReadFile(p.picturePath(s))
	if err != nil {
		return nil, lang.M("table.unopened", p.picturePath(s), err)
	}
	return data, nil
}

// PictureOf returns the JPEG of a page as it was first kept, whatever its status.
func (p *Pile) PictureOf(id string) ([]byte, error) {
	if _, known := p.byID[id]; !known {
		return nil, lang.M("scan.no_page", id)
	}
	return p.picture(&Scan{ID: id})
}

// Picture returns the JPEG of a page of a student's paper. It is upright and covers the printed page exactly.
func (p *Pile) Picture(student string, page int) ([]byte, error) {
	scans := p.slots[Slot{student, page}]
	if len(scans) == 0 {
		return nil, lang.M("scan.page_missing", student, page)
	}
	return p.picture(scans[0])
}

// Crop returns a box as the student filled it in, with a margin for writing that strays.
func (p *Pile) Crop(student, box string) (image.Image, error) {
	const margin = 4 // mm
	b, ok := p.box(student, box)
	if !ok {
		return nil, lang.M("scan.no_box", student, box)
	}
	data, err := p.Picture(student, b.Page)
	if err != nil {
		return nil, err
	}
	whole, err := jpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, lang.M("scan.damaged", p.picturePath(p.slots[Slot{student, b.Page}][0]), err)
	}
	printed, _ := p.Layout.Page(student, b.Page)
	scale, r := float64(whole.Bounds().Dx())/printed.Size[0], b.Bounds().Grow(margin)
	part := image.Rect(int(r[0]*scale), int(r[1]*scale), int((r[0]+r[2])*scale), int((r[1]+r[3])*scale)).Intersect(whole.Bounds())
	crop := image.NewGray(image.Rectangle{Max: part.Size()})
	draw.Draw(crop, crop.Rect, whole, part.Min, draw.Src)
	return crop, nil
}
