package site

import (
	"slices"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// Spares returns the spare papers that have been given to nobody.
func (h *hosted) Spares() []*exam.Student {
	return slices.DeleteFunc(slices.Clone(h.Students), func(s *exam.Student) bool { return !s.Unclaimed() })
}

// giveSpare puts a student's name on a spare paper.
func (v *visit) giveSpare(c *class) error {
	gift := exam.Gift{Spare: v.field("spare"), To: table.Student{ID: v.field("id"), Name: v.field("name")}}
	source, err := c.Exam.Source()
	if i, unlisted := c.student(gift.To.ID); unlisted == nil && c.Rows[i].Status != "none" { // the folder may not know yet
		err = lang.M("paper.has_a_paper", c.Rows[i].ID, gift.Spare)
	}
	if err == nil {
		_, err = exam.Generate(v.r.Context(), source, c.Exam.Dir, exam.Order{Give: &gift})
	}
	if err != nil {
		v.object(err)
		return v.classPage(c)
	}
	return v.done(c.Exam.Path())
}

// Size counts the class, without the spare papers that nobody has used.
func (c *class) Size() (count int) {
	for _, r := range c.Rows {
		if r.Status != "spare" {
			count++
		}
	}
	return count
}
