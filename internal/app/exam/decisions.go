package exam

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
)

const reviewFormat = 1

// Decision is what a person has settled about one box while looking at the copy. It has one of Answer,
// Right and Share. It counts over what was scanned or typed, and an Override counts over it.
type Decision struct {
	Student string `json:"student"`
	Box     string `json:"box"` // a box's label, or the sheet.Exercise.WorkLabel of a question

	Answer *string  `json:"answer,omitempty"` // what is written in the box, to be marked
	Right  []bool   `json:"right,omitempty"`  // whether it is right, entry by entry for a matrix
	Share  *float64 `json:"share,omitempty"`  // of the points, for a hand-marked box or for working
	Steps  []bool   `json:"steps,omitempty"`  // the ticks of the rubric that make up Share

	Comment string `json:"comment,omitempty"`
	// Typed is the typed answer that the box had then. If another is typed later, that one counts.
	Typed string `json:"typed,omitempty"`
}

func (d *Decision) valid() bool {
	return d.Student != "" && d.Box != "" && rank(d.Answer != nil)+rank(len(d.Right) > 0)+rank(d.Share != nil) == 1 &&
		(d.Share == nil || *d.Share >= 0 && *d.Share <= 1)
}

// Decisions is ReviewFile: decisions by student, then by box.
type Decisions map[string]map[string]*Decision

// Of returns the decision on a student's box, or nil.
func (all Decisions) Of(student, box string) *Decision { return all[student][box] }

func (all Decisions) set(d Decision) {
	if all[d.Student] == nil {
		all[d.Student] = map[string]*Decision{}
	}
	all[d.Student][d.Box] = &d
}

type reviewFile struct {
	Format   int        `json:"format"`
	Students []Decision `json:"students,omitempty"`
}

// Decisions reads what people have settled; a missing file holds nothing.
func (e *Exam) Decisions() (Decisions, error) {
	path, all := e.path(ReviewFile), Decisions{}
	data, err := readStored(path)
	if e.Dir == "" || errors.Is(err, fs.ErrNotExist) {
		return all, nil
	}
	var file reviewFile
	if err == nil {
		err = decodeStored(path, data, reviewFormat, &file, &file.Format)
	}
	for _, d := range file.Students {
		if err == nil && !d.valid() {
			err = errors.New(d.Student + ", " + d.Box)
		}
		d.Student = e.currentID(d.Student)
		all.set(d)
	}
	if _, worded := err.(lang.Msg); err != nil && !worded {
		err = lang.M("hand.review_damaged", path, err)
	}
	return all, err
}

// Decide records decisions, all or none. One that has neither Answer, Right nor Share takes the earlier
// one back. The marks in the folder change when the exam is next graded.
func (ed *Editor) Decide(ctx context.Context, decisions ...Decision) error {
	e, c := ed.Exam, ed.change
	if err := c.Reset(); err != nil {
		return err
	}
	all, err := e.Decisions()
	if err != nil {
		return err
	}
	for _, d := range decisions {
		if d.Answer == nil && d.Right == nil && d.Share == nil {
			delete(all[d.Student], d.Box)
			continue
		}
		if err := e.checkDecision(&d); err != nil {
			return err
		}
		all.set(d)
	}
	var list []*Decision
	for _, own := range all {
		list = slices.AppendSeq(list, maps.Values(own))
	}
	slices.SortFunc(list, func(a, b *Decision) int { return cmp.Or(natural(a.Student, b.Student), natural(a.Box, b.Box)) })
	err = c.Write(ReviewFile, func(w io.Writer) error { return writeStored(w, reviewFile{Format: reviewFormat}, list) })
	if err != nil {
		return err
	}
	return c.Commit(ctx)
}

// checkDecision makes sure that a decision suits its box.
func (e *Exam) checkDecision(d *Decision) error {
	s := e.register().exact[d.Student]
	if s == nil || s.ID != d.Student {
		return lang.M("adjust.unknown_student", d.Student)
	}
	p, err := e.Paper(s)
	if err != nil {
		return err
	}
	b, isWorking, found := p.Place(d.Box)
	if !found {
		return lang.M("adjust.not_a_box", d.Box, s.ID)
	}
	takesShare := isWorking || b.Kind() == quantity.HandAnswer
	if !d.valid() || takesShare != (d.Share != nil) || d.Right != nil && len(d.Right) != Entries(b) {
		return lang.M("hand.bad_decision", d.Box)
	}
	return nil
}

// Place returns the box of a label or, for a question's room for working, the question's first box.
func (p *Paper) Place(label string) (b Box, isWorking, found bool) {
	for _, b := range p.Boxes {
		exercise := p.Exercises[b.Exercise]
		if b.Label == label {
			return b, false, true
		}
		if exercise.Model.Questions[b.Question].Work > 0 && exercise.WorkLabel(b.Question) == label {
			return b, true, true
		}
	}
	return Box{}, false, false
}

// Entries returns how many parts of a box can each be right or wrong.
func Entries(b Box) int {
	if b.Kind() == quantity.MatrixAnswer {
		return len(b.Quantity.Cells)
	}
	return 1
}
