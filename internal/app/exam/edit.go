package exam

import (
	"context"

	"github.com/gusset/gusset/internal/app/exam/folder"
)

// Editor is the sole right to change an exam's folder. What it reads stays true until Edit returns,
// so whatever builds on the folder's content, such as adding to the answers, goes through one.
// Each of its writes is whole or not at all. It is not safe for concurrent use.
type Editor struct {
	Exam   *Exam
	change *folder.Change
}

// Edit waits for the folder's lock and holds it while work runs. Work must write through its Editor:
// the writing methods of the Exam would wait for the same lock.
func (e *Exam) Edit(ctx context.Context, work func(*Editor) error) error {
	c, err := e.begin(ctx)
	if err != nil {
		return err
	}
	defer c.Close()
	return work(&Editor{e, c})
}

// Graded returns the answers that were last graded, to build on, and whether the exam has been graded.
func (ed *Editor) Graded() (in Input, graded bool, err error) { return ed.Exam.PeekGraded() }

// Grade is Editor.Grade for an input that owes nothing to the one that it replaces.
func (e *Exam) Grade(ctx context.Context, in Input, o Output) (results *Results, err error) {
	err = e.Edit(ctx, func(ed *Editor) error {
		results, err = ed.Grade(ctx, in, o)
		return err
	})
	return results, err
}

// Adjust is Editor.Adjust on its own.
func (e *Exam) Adjust(ctx context.Context, change func(*Adjustments)) error {
	return e.Edit(ctx, func(ed *Editor) error { return ed.Adjust(ctx, change) })
}
