package pile

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/exam/folder"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/lang"
)

const (
	journalFile   = "journal.jsonl"
	journalFormat = 1
)

// entry is a line of the journal. It has one of its fields, and the first line has Format.
type entry struct {
	Format int        `json:"format,omitempty"`
	Scan   *Scan      `json:"scan,omitempty"`
	Judged *Judgement `json:"judged,omitempty"`
}

// Judgement is what the key says of the readings of one student, as lists of boxes.
type Judgement struct {
	Student string   `json:"student"`
	Doubted []string `json:"doubted,omitempty"` // their verdict is in doubt
	Right   []string `json:"right,omitempty"`   // they read as the key, which a misreading would hardly do
}

// pageID is the form of an id, which names a file.
var pageID = memo.Pattern(`^[0-9a-f]{1,64}-[0-9]{1,9}$`)

func (p *Pile) path(name string) string { return filepath.Join(p.dir, Dir, name) }

// catchUp plays the lines that were added since the pile last looked. A last line without its end
// is being written, or was cut short by a crash: it does not count.
func (p *Pile) catchUp() error {
	path := p.path(journalFile)
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return lang.M("table.unopened", path, err)
	}
	defer f.Close()
	lines := bufio.NewReader(io.NewSectionReader(f, p.length, 1<<62))
	for {
		line, err := lines.ReadBytes('\n')
		if err == io.EOF {
			return nil
		}
		var e entry
		if err == nil {
			err = json.Unmarshal(line, &e)
		}
		switch {
		case e.Format > journalFormat:
			return lang.M("scan.newer", path)
		case err != nil:
		case p.length == 0 && e.Format < 1:
			err = lang.M("exam.bad_field", "format")
		case e.Scan != nil && !pageID().MatchString(e.Scan.ID):
			err = lang.M("exam.bad_field", "id")
		}
		if err != nil {
			return lang.M("scan.damaged_at", path, int(p.length), err)
		}
		p.play(e)
		p.length += int64(len(line))
	}
}

func (p *Pile) play(e entry) {
	switch {
	case e.Scan != nil:
		p.add(e.Scan)
	case e.Judged != nil:
		p.judged[e.Judged.Student] = *e.Judged
	}
}

// write adds a line to the journal and to p. Writers take turns, across processes too: next is
// called during the turn, with p up to date, and may return nil to write nothing.
func (p *Pile) write(ctx context.Context, next func() (*entry, error)) error {
	if err := os.MkdirAll(p.path(""), 0o777); err != nil {
		return lang.M("scan.unwritten", p.path(""), err)
	}
	lock, err := folder.Lock(ctx, p.path(".lock"))
	if err != nil {
		return err
	}
	defer lock.Close()
	if err := p.catchUp(); err != nil {
		return err
	}
	e, err := next()
	if e == nil || err != nil {
		return err
	}
	entries := []entry{*e}
	if p.length == 0 {
		entries = []entry{{Format: journalFormat}, *e}
	}
	if err := appendAt(p.path(journalFile), p.length, entries); err != nil {
		return lang.M("scan.unwritten", p.path(journalFile), err)
	}
	return p.catchUp()
}

// appendAt writes lines after the first length bytes of a file, in place of any torn line there.
func appendAt(path string, length int64, entries []entry) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	err = f.Truncate(length)
	out := json.NewEncoder(io.NewOffsetWriter(f, length))
	for _, e := range entries {
		if err == nil {
			err = out.Encode(e)
		}
	}
	return errors.Join(err, f.Sync(), f.Close())
}

// Keep stores a page with its picture, a JPEG. It replaces a page of the same id only if it was placed
// by hand, or if that page is not Final. Like Judge, it is not safe for concurrent use of one Pile.
func (p *Pile) Keep(ctx context.Context, s Scan, picture []byte) error {
	return p.write(ctx, func() (*entry, error) {
		if p.Final(s.ID) && !s.ByHand {
			return nil, nil
		}
		return &entry{Scan: &s}, atomicfile.WriteFile(p.picturePath(&s), picture)
	})
}

// Final reports whether a page is known, and reading it again could bring nothing. A foreign page
// may yet turn out to be the exam's own, if that is generated again as it was printed.
func (p *Pile) Final(id string) bool {
	page, known := p.Page(id)
	return known && page.Status != Foreign
}

// Judge records what weigh makes of a student's answers.
func (p *Pile) Judge(ctx context.Context, student string, weigh func([]Answer) Judgement) error {
	return p.write(ctx, func() (*entry, error) {
		j := weigh(p.AnswersOf(student))
		j.Student = student
		return &entry{Judged: &j}, nil
	})
}

// Dismiss puts a page of the exam in dir aside. Its picture is kept, and it can still be placed by hand.
func Dismiss(ctx context.Context, dir, id string) error {
	p, err := Open(dir)
	if err != nil {
		return err
	}
	if _, known := p.byID[id]; !known {
		return lang.M("scan.no_page", id)
	}
	return p.write(ctx, func() (*entry, error) {
		s := p.byID[id]
		return &entry{Scan: &Scan{ID: id, File: s.File, Index: s.Index, Status: Dismissed}}, nil
	})
}
