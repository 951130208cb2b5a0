// Package scan takes in the pages of a paper exam, for the command and the site alike.
//
// Package decode turns a file into pictures. Package register finds the codes in each, and redraws
// it as the page that layout describes. Package cells reads its boxes with the network, and pile keeps
// the result. Only then is the key looked at, to choose which readings a person should check.
package scan

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan/cells"
	"github.com/gusset/gusset/internal/app/scan/decode"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/register"
	"github.com/gusset/gusset/internal/lang"
)

// File is a scanned file: what its user calls it, and where it is.
type File struct{ Name, Path string }

// Add reads files into the exam's folder, and returns what became of their pages. A page that is
// there already is not read again. Progress, if it is set, is told how many pages are done.
//
// If a file is of the wrong kind or over a limit, no file is read. A page that turns out to be
// damaged does not stop the others: Add then returns both their pages and an error.
func Add(ctx context.Context, e *exam.Exam, files []File, progress func(done, total int)) ([]pile.Page, error) {
	p, err := open(e)
	if err != nil {
		return nil, err
	}
	in := &intake{pile: p, progress: progress}
	ids := make([][]string, len(files))
	var refusals []error
	for i, file := range files {
		if ids[i], err = inspect(ctx, file); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		refusals, in.total = append(refusals, err), in.total+len(ids[i])
	}
	if err := errors.Join(refusals...); err != nil {
		return nil, err
	}
	err = nil
	for i := 0; i < len(files) && err == nil; i++ {
		err = in.start(ctx, files[i], ids[i])
	}
	if drained := in.finish(ctx, 0); err == nil {
		err = drained
	}
	if err == nil {
		err = judge(ctx, e, p)
	}
	if err != nil {
		return nil, err
	}
	pages, listed := []pile.Page{}, map[string]bool{}
	for i, file := range files {
		for _, id := range ids[i] {
			if page, kept := p.Page(id); kept {
				if page.File = file.Name; listed[id] && page.Status == pile.Placed {
					page.Status = pile.Repeated
				}
				pages, listed[id] = append(pages, page), true
			}
		}
	}
	return pages, errors.Join(in.damaged...)
}

func open(e *exam.Exam) (*pile.Pile, error) {
	p, err := pile.Open(e.Dir)
	if err == nil && len(p.Layout.Pages) == 0 {
		err = lang.M("scan.not_paper", e.Dir)
	}
	return p, err
}

// inspect checks a file against the limits, and returns the ids of its pages. They depend on its
// content and its name alone, so that a scan can be run again, or taken up where it stopped.
func inspect(ctx context.Context, file File) ([]string, error) {
	f, err := decode.Open(file.Path, file.Name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	for page := 1; page <= f.Pages() && ctx.Err() == nil; page++ {
		if err := f.Check(page); err != nil {
			return nil, err
		}
	}
	sum := sha256.New()
	content, err := os.Open(file.Path)
	if err == nil {
		defer content.Close()
		_, err = io.Copy(sum, content)
	}
	if err != nil {
		return nil, lang.M("table.unopened", file.Name, err)
	}
	sum.Write([]byte(filepath.Base(file.Name)))
	ids := make([]string, f.Pages())
	for i := range ids {
		ids[i] = fmt.Sprintf("%x-%d", sum.Sum(nil)[:6], i+1)
	}
	return ids, nil
}

// intake reads a few pages at once, and keeps them in their order.
type intake struct {
	pile        *pile.Pile
	underway    []chan outcome
	damaged     []error
	done, total int
	progress    func(done, total int)
}

type outcome struct {
	scan    pile.Scan
	picture []byte
	err     error
}

func (in *intake) step() {
	if in.done++; in.progress != nil {
		in.progress(in.done, in.total)
	}
}

// start sets the pages of a file going. The last few may still be underway when it returns.
func (in *intake) start(ctx context.Context, file File, ids []string) error {
	const mostAtOnce = 4 // each page takes tens of megabytes
	f, err := decode.Open(file.Path, file.Name)
	if err != nil {
		return err
	}
	defer f.Close()
	for i, id := range ids {
		if in.pile.Final(id) {
			in.step()
			continue
		}
		if err := in.finish(ctx, min(runtime.GOMAXPROCS(0), mostAtOnce)-1); err != nil {
			return err
		}
		load, result := f.Load(i+1), make(chan outcome, 1)
		in.underway = append(in.underway, result)
		go func() {
			o := outcome{scan: pile.Scan{ID: id, File: file.Name, Index: i + 1}}
			defer func() {
				if bug := recover(); bug != nil { // nothing above a goroutine could catch it
					o.err = lang.M("scan.broken_page", file.Name, i+1, lang.M("cli.bug", fmt.Sprint(bug)))
				}
				result <- o
			}()
			var g *image.Gray
			if g, o.err = load(); o.err == nil {
				o.picture = encode(read(in.pile, g, &o.scan))
			}
		}()
	}
	return nil
}

// finish keeps the oldest pages, until no more than some are left underway.
func (in *intake) finish(ctx context.Context, left int) error {
	for len(in.underway) > left {
		o := <-in.underway[0]
		in.underway = in.underway[1:]
		if o.err != nil {
			in.damaged = append(in.damaged, o.err)
		} else if err := in.pile.Keep(context.WithoutCancel(ctx), o.scan, o.picture); err != nil {
			return err
		}
		in.step()
	}
	return ctx.Err()
}

// read fills in what a picture shows, and returns the picture to keep.
func read(p *pile.Pile, g *image.Gray, s *pile.Scan) *image.Gray {
	picture := register.Look(g)
	token := picture.Token()
	slot, ours := p.SlotOf(token)
	switch {
	case ours:
		printed, _ := p.Layout.Page(slot.Student, slot.Page)
		if sheet, ok := picture.Register(printed, token); ok {
			s.Status, s.Token, s.Readings = pile.Placed, token, cells.Read(sheet, p.Layout.Boxes(slot.Student, slot.Page))
			return sheet.Gray
		}
		s.Status = pile.Unreadable
	case token != "":
		s.Status = pile.Foreign
	case picture.Blank():
		s.Status = pile.Blank
		return raster.Shrink(picture.Gray, max(picture.Gray.Rect.Dx(), picture.Gray.Rect.Dy())/1000)
	default:
		s.Status = pile.Unreadable
	}
	return picture.Gray
}

func encode(g *image.Gray) []byte {
	var out bytes.Buffer
	_ = jpeg.Encode(&out, g, &jpeg.Options{Quality: 70}) // it fails only on 65,536 pixels a side
	return out.Bytes()
}

// Place puts a page where a person says it belongs, in the place of any other. Unless its own codes
// name that page, all its numbers go to review.
func Place(ctx context.Context, e *exam.Exam, id, student string, page int) error {
	p, err := open(e)
	if err != nil {
		return err
	}
	printed, exists := p.Layout.Page(student, page)
	if !exists {
		return lang.M("scan.no_slot", student, page)
	}
	data, err := p.PictureOf(id)
	if err != nil {
		return err
	}
	kept, err := jpeg.Decode(bytes.NewReader(data))
	if err != nil {
		return lang.M("scan.damaged", filepath.Join(e.Dir, pile.Dir, id+".jpg"), err)
	}
	picture, boxes := register.Look(raster.Gray(kept)), p.Layout.Boxes(student, page)
	sheet := picture.Force(printed)
	readings := cells.Read(sheet, boxes)
	for i, r := range readings {
		if picture.Token() != printed.Token && len(boxes[i].Cells) > 0 && !slices.Contains(r.Doubts, pile.Astray) {
			readings[i].Doubts = append(r.Doubts, pile.Astray)
		}
	}
	was, _ := p.Page(id)
	s := pile.Scan{ID: id, File: was.File, Index: was.Index, Status: pile.Placed, Token: printed.Token, ByHand: true, Readings: readings}
	if err := p.Keep(ctx, s, encode(sheet.Gray)); err != nil {
		return err
	}
	return judge(ctx, e, p)
}
