package site

import (
	"slices"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
)

type previewView struct {
	Family                           *practice.Family
	Statement, Questions, Correction []page.Block
}

// previewFamily shows the teacher a fresh variant with its correction.
func (v *visit) previewFamily() error {
	f := v.course.library.fresh().families.Get(v.r.PathValue("family"))
	if f == nil {
		return errNotFound
	}
	d, err := f.Draw(practice.NewSeed())
	if err != nil {
		return err
	}
	l := v.language
	return v.render("preview", lang.M("exam.text", f.Name(l)), previewView{f, sheet.Statement(d.Model, l), d.Questions(l), d.Correction(l)})
}

// previewExam sends a sample sheet followed by its correction.
func (v *visit) previewExam(source *exam.Source) error {
	issued, err := exam.Draw(v.r.Context(), source, exam.Order{Class: []table.Student{{ID: v.say(lang.M("teacher.sample_id"))}}})
	if err != nil {
		return err
	}
	p, err := issued.Paper(issued.Students[0])
	if err != nil {
		return err
	}
	document := issued.Sheet(issued.Students[0], p)
	document.Blocks = slices.Concat(document.Blocks, []page.Block{page.NewPage{}}, p.Correction().Blocks)
	document.Margin = !document.Scanned
	return v.pdf("preview.pdf", document)
}
