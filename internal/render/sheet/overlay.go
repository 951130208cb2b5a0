package sheet

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/solver/engine"
)

// ScannedPage is a page of the student's own copy.
type ScannedPage struct {
	page.Scan                      // with no notes yet
	Places    map[string]page.Rect // of its boxes and its rooms for working, by label
}

// scans lays the marks over the student's own pages.
func (p *Paper) scans(m Marks) (scans []page.Scan) {
	l, notes, rest := p.Language, map[string]page.Note{}, m.Boxes
	for _, e := range p.Exercises {
		for i, b := range e.Boxes {
			notes[e.Label(b)] = e.boxNote(b, rest[i], l)
			if w := m.Working[e.WorkLabel(b.Question)]; w.Marked {
				notes[e.WorkLabel(b.Question)] = e.workNote(b.Question, w, l)
			}
		}
		rest = rest[len(e.Boxes):]
	}
	for _, own := range m.Pages {
		s := own.Scan
		s.Title = joined(lang.M("marked.title").In(l), p.Document(nil).Footer)
		if scans == nil {
			s.Aside = outOf(m.Score, m.Total, l)
		}
		if scans == nil && m.Provisional {
			s.Aside = lang.M("hand.provisional_score", s.Aside).In(l)
		}
		for label, at := range own.Places {
			if note, said := notes[label]; said {
				note.At = at
				s.Notes = append(s.Notes, note)
			}
		}
		slices.SortFunc(s.Notes, func(a, b page.Note) int {
			if gap := a.At[1] + a.At[3]/2 - b.At[1] - b.At[3]/2; gap*gap > 1 { // the boxes of a row share their middle
				return cmp.Compare(gap, 0)
			}
			return cmp.Compare(a.At[0], b.At[0])
		})
		scans = append(scans, s)
	}
	return scans
}

func toneOf(points, most float64) page.Tone {
	switch {
	case hundredths(points) >= hundredths(most):
		return page.Good
	case points > 0:
		return page.Middling
	}
	return page.Bad
}

// boxNote says in short what markedBox says in full. The right answer is left to that, for want of room.
func (e Exercise) boxNote(b engine.Box, m BoxMark, l lang.Language) page.Note {
	r := m.Result
	note := page.Note{Tone: toneOf(m.Points, m.Max), Mark: outOf(m.Points, m.Max, l)}
	say := func(line lang.Msg) { note.Lines = append(note.Lines, line.Rich(l)) }
	verdict := r.Verdict.Msg()
	switch {
	case m.Voided:
		verdict, note.Tone = lang.M("grades.voided"), page.Neutral
	case m.Overridden:
		verdict = lang.M("grades.overridden")
	case r.Verdict == marking.Unmarked:
		note.Tone, note.Mark = page.Neutral, ""
	}
	say(lang.M("hand.note_head", e.Label(b), verdict))
	if r.Reading.Math != "" && b.Kind() != quantity.MatrixAnswer {
		say(lang.M("site.read_as", r.Reading.Math))
	}
	note.Lines = append(note.Lines, e.ticked(b.Question, m.Steps, l)...)
	if r.Remark.Key != "" {
		say(r.Remark)
	}
	if m.Working > 0 {
		say(lang.M("hand.from_working", hundredths(m.Working)))
	}
	if m.Comment != "" {
		say(lang.M("marked.comment", m.Comment))
	}
	return note
}

func (e Exercise) workNote(question int, w WorkMark, l lang.Language) page.Note {
	note := page.Note{Tone: toneOf(w.Points, w.Max)}
	note.Lines = append(note.Lines, lang.M("hand.note_head", lang.M("hand.working"), outOf(w.Points, w.Max, l)).Rich(l))
	note.Lines = append(note.Lines, e.ticked(question, w.Steps, l)...)
	if w.Comment != "" {
		note.Lines = append(note.Lines, lang.M("marked.comment", w.Comment).Rich(l))
	}
	return note
}
