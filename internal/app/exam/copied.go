package exam

import (
	"context"
	"slices"

	"github.com/gusset/gusset/internal/render/sheet"
)

// weighCopies gives each paper that may be copied its mark with credit for carried errors, and without.
// A classmate's answers agree among themselves, so many of them pass for carried errors.
func (m *marker) weighCopies(ctx context.Context, results *Results, answers Answers) error {
	copies := results.Report.Copies
	scores := make(map[string]float64, len(results.Students))
	for _, marks := range results.Students {
		scores[marks.Student.ID] = marks.Score
	}
	return inOrder(ctx, len(copies), func(i int) (sheet.Copy, error) {
		c, id := copies[i], copies[i].Student.ID
		c.Withdrawn = slices.Contains(m.adjustments.Uncarried, id)
		other, err := m.markCrediting(m.exam.register().exact[id], answers[id], true, c.Withdrawn)
		if err != nil {
			return c, err
		}
		c.WithCredit, c.WithoutCredit = scores[id], other.Score
		if c.Withdrawn {
			c.WithCredit, c.WithoutCredit = other.Score, scores[id]
		}
		return c, nil
	}, func(i int, c sheet.Copy) error {
		copies[i] = c
		return nil
	})
}
