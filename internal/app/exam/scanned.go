package exam

import (
	"maps"
	"slices"

	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/lang"
)

// overScans lays a student's typed answers over those that were scanned. The scanned ones are never
// copied into MarksFile, so each grading sees them as they now stand.
func (m *marker) overScans(s *Student, typed map[string]string, handed bool) (map[string]string, bool) {
	if !m.scans.Has(s.ID) {
		return typed, handed
	}
	answers := map[string]string{}
	maps.Copy(answers, typed)
	for _, b := range m.scans.Layout.Students[s.ID] {
		a, found := m.scans.Answer(s.ID, b.Box)
		if !found { // a lost page must not pass for a blank one
			a.Read = pile.Unread
		}
		if answers[b.Box] == "" {
			answers[b.Box] = a.Read
		}
	}
	return answers, true
}

// scanNotes warns of the marks that rest on a doubtful reading or on a missing page.
func (m *marker) scanNotes(typed Answers) (notes []lang.Msg) {
	unreviewed := 0
	for _, id := range m.scans.Students() {
		open := func(box string) bool {
			own := m.overrides[id]
			decided := own != nil && (own.Override(id, box).Answer != nil || own.Override(id, box).Points != nil)
			return typed[id][box] == "" && !decided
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

// Scanned reports whether the exam has scans to mark. Damaged ones count, so that marking names the fault.
func (e *Exam) Scanned() bool {
	scans, err := pile.Open(e.Dir)
	return err != nil || len(scans.Students()) > 0
}
