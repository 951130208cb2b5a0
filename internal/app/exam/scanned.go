package exam

import (
	"slices"

	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/lang"
)

// scanNotes warns of the marks that rest on a doubtful reading or on a missing page.
func (m *marker) scanNotes(typed Answers) (notes []lang.Msg) {
	unreviewed := 0
	for _, id := range m.scans.Students() {
		open := func(box string) bool {
			own := m.overrides[id]
			decided := own != nil && (own.Override(id, box).Answer != nil || own.Override(id, box).Points != nil)
			return typed[id][box] == "" && !decided && m.decisions.Of(id, box) == nil
		}
		var lost []int
		for _, b := range m.scans.Layout.Students[id] {
			a, found := m.scans.Answer(id, b.Box)
			if _, marked := m.exam.column[b.Box]; !marked || !open(b.Box) {
				continue
			}
			if !found && !slices.Contains(lost, b.Page) {
				lost = append(lost, b.Page)
			}
			if a.Review && a.Numeric && a.Read != pile.Unread {
				unreviewed++
			}
		}
		if lost != nil {
			notes = append(notes, lang.M("scan.ungraded_pages", id, lang.ListOf(lost)))
		}
	}
	if unreviewed > 0 {
		notes = append(notes, lang.M("scan.unreviewed", unreviewed))
	}
	return notes
}

// Scanned reports whether the exam has paper copies to mark: scanned, or settled in the review. Damaged
// files count, so that marking names the fault.
func (e *Exam) Scanned() bool {
	scans, err := pile.Open(e.Dir)
	decisions, damaged := e.Decisions()
	return err != nil || damaged != nil || len(scans.Students())+len(decisions) > 0
}
