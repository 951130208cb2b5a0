package exam

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
)

// printing is where things stand on one student's sheet, for the scanner. It is empty for a plain sheet.
type printing struct {
	boxes []layout.Box
	pages []layout.Page
}

// Sheet returns what a student is handed: for a paper exam, with the codes of its pages.
func (e *Exam) Sheet(s *Student, p *Paper) *page.Document {
	d, _ := e.sheet(s, p)
	return d
}

func (e *Exam) sheet(s *Student, p *Paper) (d *page.Document, out printing) {
	if !e.Spec.HandIn.Scanned() {
		return p.Sheet(), out
	}
	d = p.ScannedSheet()
	places, count := d.Places()
	for _, at := range places {
		out.boxes = append(out.boxes, layout.Box{
			Box: at.Label, Page: at.Page, Rect: layout.Rect(at.Frame),
			Cells: rects(at.Cells), Exponent: rects(at.Exponent), Spare: layout.Rect(at.Spare), Clear: rects(at.Clear),
		})
	}
	// A page's token changes with the student's values and with the places of their boxes, so that no
	// page is read against another printing. It hangs on their code, which a spare paper keeps when it
	// is given to someone.
	var values []map[string]float64
	for _, drawn := range e.lock.drawnFor(s) {
		values = append(values, drawn.Values)
	}
	fingerprint, _ := json.Marshal([]any{e.ID(), values, out.boxes}) // plain data always encodes
	whole, codes, marks := d.Size.Landmarks()
	for n := 1; n <= count; n++ {
		token := layout.Token(e.lock.Secret, s.Code, n, fingerprint)
		out.pages = append(out.pages, layout.Page{Token: token, Size: [2]float64{whole[2], whole[3]}, Codes: rects(codes), Marks: rects(marks)})
		d.Codes = append(d.Codes, [3]string{layout.CodeText(token, 0), layout.CodeText(token, 1), layout.CodeText(token, 2)})
	}
	return d, out
}

func rects(list []page.Rect) (out []layout.Rect) {
	for _, r := range list {
		out = append(out, layout.Rect(r))
	}
	return out
}

// reprint settles, when an exam is generated again, between a student's earlier printing and a new
// one that differs from it. Sheets may be on the desks or in the scanner by then, so the earlier one
// stays, unless the teacher is updating the exam and nothing has been scanned yet.
type reprint struct {
	earlier          *Exam
	layout           *layout.Layout // the earlier exam's; nil if it has none
	updated, scanned bool
}

func newReprint(earlier *Exam, updated bool) (r reprint, err error) {
	if earlier == nil {
		return r, nil
	}
	r = reprint{earlier: earlier, updated: updated}
	r.layout, err = layout.Load(earlier.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return r, nil
	}
	_, unscanned := os.Stat(earlier.path(ScansDir))
	r.scanned = unscanned == nil
	return r, err
}

// settle puts the earlier printing and its sheet back in out where they must stay.
func (r reprint) settle(s *Student, out *printed) {
	if r.layout == nil {
		return
	}
	before := r.earlier.ByCode(s.Code)
	if before == nil {
		return
	}
	old := printing{r.layout.Students[before.ID], r.layout.Pages[before.ID]}
	if old.pages == nil || slices.EqualFunc(old.pages, out.pages, func(a, b layout.Page) bool { return a.Token == b.Token }) {
		return
	}
	sheet, err := os.ReadFile(r.earlier.path(SheetsDir + "/" + before.File))
	out.kept = r.scanned || !r.updated && err == nil
	out.moved = !out.kept
	if out.kept {
		out.printing = old
	}
	if out.kept && err == nil {
		out.sheet = sheet
	}
}

// printings gathers the layout of a class.
type printings struct {
	layout.Layout
	kept, moved int
}

func newPrintings() *printings {
	return &printings{Layout: layout.Layout{Format: layout.Format, Students: map[string][]layout.Box{}, Pages: map[string][]layout.Page{}}}
}

func (all *printings) add(id string, out printed) {
	if out.pages != nil {
		all.Students[id], all.Pages[id] = out.boxes, out.pages
	}
	if out.kept {
		all.kept++
	} else if out.moved {
		all.moved++
	}
}

func (all *printings) notes() (notes []lang.Msg) {
	if all.kept > 0 {
		notes = append(notes, lang.M("paper.sheets_kept", all.kept))
	}
	if all.moved > 0 {
		notes = append(notes, lang.M("paper.print_again", all.moved))
	}
	return notes
}

func (all *printings) write(w io.Writer) error { return json.NewEncoder(w).Encode(all.Layout) }

// scannedPages returns the pages of a student's copy that have been scanned.
func scannedPages(scans *pile.Pile, student string) (pages []sheet.ScannedPage) {
	for i, printed := range scans.Layout.Pages[student] {
		if !scans.Holds(student, i+1) {
			continue
		}
		own := sheet.ScannedPage{Places: map[string]page.Rect{}}
		own.Width, own.Height = printed.Size[0], printed.Size[1]
		own.JPEG = func() ([]byte, error) { return scans.Picture(student, i+1) }
		for _, b := range scans.Layout.Boxes(student, i+1) {
			own.Places[b.Box] = page.Rect(b.Bounds())
		}
		pages = append(pages, own)
	}
	return pages
}
