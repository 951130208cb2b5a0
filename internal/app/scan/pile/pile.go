// Package pile keeps the scanned pages of an exam, and what was read on them.
//
// The folder Dir holds one picture for each page, and a journal to which lines are only ever added.
// A Pile is that journal played from its start. So an interrupted scan keeps every page that it
// finished. What a person decides about a box is kept elsewhere, out of the reach of any scan.
package pile

import (
	"errors"
	"io/fs"
	"maps"
	"slices"

	"github.com/gusset/gusset/internal/app/scan/layout"
)

// Dir is the subfolder of an exam's folder that holds the scans.
const Dir = "scans"

// Status says what became of a page.
type Status string

// The statuses of a page.
const (
	Placed     Status = "placed"
	Repeated   Status = "repeated"   // another picture already stands for this page
	Foreign    Status = "foreign"    // its codes are those of another exam or another printing
	Unreadable Status = "unreadable" // something is on it, but no code could be read
	Blank      Status = "blank"
	Dismissed  Status = "dismissed" // a person has put it aside
)

// Page is one page of a scanned file.
type Page struct {
	ID      string `json:"id"`
	File    string `json:"file"`
	Index   int    `json:"index"`   // in the file, from 1
	Student string `json:"student"` // empty unless it is placed or repeated
	Page    int    `json:"page"`    // in the student's paper, from 1
	Status  Status `json:"status"`
}

// Slot is a page of a student's paper.
type Slot struct {
	Student string `json:"student"`
	Page    int    `json:"page"`
}

// Scan is a page with all that was found on it. It is filed under its token, not its student, since
// a spare paper changes hands.
type Scan struct {
	ID       string    `json:"id"`
	File     string    `json:"file"`
	Index    int       `json:"index"`
	Status   Status    `json:"status"`            // never Repeated, which depends on the other pages
	Token    string    `json:"token,omitempty"`   // of the printed page that it was placed as
	ByHand   bool      `json:"by_hand,omitempty"` // a person placed it, so it takes over from any other
	Readings []Reading `json:"readings,omitempty"`
}

// Unread stands for an answer that is written on the page but that only a person can read.
const Unread = "?"

// Reading is what the machine saw in a box. It owes nothing to the key.
type Reading struct {
	Box    string  `json:"box"`
	Text   string  `json:"text"` // such as "-1.25e-3"; empty for a blank box; or Unread
	Doubts []Doubt `json:"doubts,omitempty"`
	Rivals []Rival `json:"rivals,omitempty"` // the likeliest first
}

// Rival is another way to read a number.
type Rival struct {
	Text string  `json:"text"`
	Odds float32 `json:"odds"` // its likelihood over that of the reading, at most 1
}

// Doubt is a reason for a person to look at a box. Its wording is the message "scan.doubt_" + Doubt.
type Doubt string

// The doubts.
const (
	Handwritten Doubt = "handwritten" // the box is not one for a number
	Unclear     Doubt = "unclear"     // some character is hard to read
	Malformed   Doubt = "malformed"   // the characters do not make a number
	Corrected   Doubt = "corrected"   // something is crossed out, or written outside the cells
	Astray      Doubt = "astray"      // the box was not found where it should be
	Differs     Doubt = "differs"     // another picture of the page reads otherwise
	Verdict     Doubt = "verdict"     // a plausible rival would get another mark
)

// Answer is what stands for a box of a placed page.
type Answer struct {
	Student string  `json:"student"`
	Box     string  `json:"box"`
	Read    string  `json:"read"` // see Reading.Text
	Review  bool    `json:"review"`
	Doubts  []Doubt `json:"doubts,omitempty"`
	Numeric bool    `json:"-"` // the box has cells
	Inked   bool    `json:"-"` // something is written in it
	Rivals  []Rival `json:"-"`
}

// Pile is the scans of an exam at one moment. It is safe for concurrent reading.
type Pile struct {
	Layout *layout.Layout

	dir     string // of the exam
	scans   []*Scan
	byID    map[string]*Scan
	slots   map[Slot][]*Scan     // the one that is placed, then its repeats
	printed map[string]Slot      // by token
	judged  map[string]Judgement // by student; no entry while their pages wait to be judged
	length  int64                // of the journal, as far as it has been played
}

// Open reads the scans in an exam's folder. The pile is empty if there are none.
func Open(dir string) (*Pile, error) {
	l, err := layout.Load(dir)
	if errors.Is(err, fs.ErrNotExist) || dir == "" {
		l, err = &layout.Layout{}, nil
	}
	if err != nil {
		return nil, err
	}
	p := &Pile{
		Layout: l, dir: dir, byID: map[string]*Scan{}, slots: map[Slot][]*Scan{},
		printed: map[string]Slot{}, judged: map[string]Judgement{},
	}
	for student, pages := range l.Pages {
		for i, page := range pages {
			p.printed[page.Token] = Slot{student, i + 1}
		}
	}
	if dir == "" {
		return p, nil
	}
	return p, p.catchUp()
}

// SlotOf returns the printed page that a token names, unless that is not one of this exam's.
func (p *Pile) SlotOf(token string) (Slot, bool) {
	slot, ours := p.printed[token]
	return slot, ours
}

// add takes in a page, or a new state of one that is known.
func (p *Pile) add(s *Scan) {
	if old, known := p.byID[s.ID]; known {
		from := p.printed[old.Token]
		p.slots[from] = slices.DeleteFunc(p.slots[from], func(other *Scan) bool { return other == old })
		delete(p.judged, from.Student)
		*old, s = *s, old
	} else {
		p.scans, p.byID[s.ID] = append(p.scans, s), s
	}
	slot, ours := p.printed[s.Token]
	switch {
	case s.Status != Placed || !ours:
	case s.ByHand || len(p.slots[slot]) == 0:
		p.slots[slot] = slices.Insert(p.slots[slot], 0, s)
		delete(p.judged, slot.Student)
	default:
		p.slots[slot] = append(p.slots[slot], s)
	}
}

// Page returns the page of that id.
func (p *Pile) Page(id string) (Page, bool) {
	s, known := p.byID[id]
	if !known {
		return Page{}, false
	}
	page := Page{ID: s.ID, File: s.File, Index: s.Index, Status: s.Status}
	slot, ours := p.printed[s.Token]
	switch {
	case s.Status != Placed:
	case !ours: // the exam has been printed anew since
		page.Status = Foreign
	case p.slots[slot][0] != s:
		page.Student, page.Page, page.Status = slot.Student, slot.Page, Repeated
	default:
		page.Student, page.Page = slot.Student, slot.Page
	}
	return page, true
}

// Pages returns every page, in the order in which they were scanned.
func (p *Pile) Pages() []Page {
	pages := make([]Page, len(p.scans))
	for i, s := range p.scans {
		pages[i], _ = p.Page(s.ID)
	}
	return pages
}

// Has reports whether any page of a student's paper is placed.
func (p *Pile) Has(student string) bool {
	for i := range p.Layout.Pages[student] {
		if len(p.slots[Slot{student, i + 1}]) > 0 {
			return true
		}
	}
	return false
}

// Students returns the ids of those who have a page placed.
func (p *Pile) Students() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.Layout.Pages)), func(id string) bool { return !p.Has(id) })
}

// Unjudged returns the students whose pages have changed since their verdicts were last weighed.
func (p *Pile) Unjudged() []string {
	return slices.DeleteFunc(p.Students(), func(id string) bool {
		_, judged := p.judged[id]
		return judged
	})
}

// Missing returns the printed pages for which no picture stands, those of absent students included.
func (p *Pile) Missing() []Slot {
	missing := []Slot{}
	for _, id := range slices.Sorted(maps.Keys(p.Layout.Pages)) {
		for i := range p.Layout.Pages[id] {
			if slot := (Slot{id, i + 1}); len(p.slots[slot]) == 0 {
				missing = append(missing, slot)
			}
		}
	}
	return missing
}

// Answers returns the boxes of all placed pages, by student and then as they are printed.
func (p *Pile) Answers() []Answer {
	answers := []Answer{}
	for _, id := range p.Students() {
		answers = append(answers, p.AnswersOf(id)...)
	}
	return answers
}

// AnswersOf returns the boxes of a student's placed pages.
func (p *Pile) AnswersOf(student string) []Answer {
	var answers []Answer
	for _, b := range p.Layout.Students[student] {
		if a, ok := p.answer(student, b); ok {
			answers = append(answers, a)
		}
	}
	return answers
}

// Answer returns one box, unless its page is missing.
func (p *Pile) Answer(student, box string) (Answer, bool) {
	if b, ok := p.box(student, box); ok {
		return p.answer(student, b)
	}
	return Answer{}, false
}

func (p *Pile) box(student, label string) (layout.Box, bool) {
	for _, b := range p.Layout.Students[student] {
		if b.Box == label {
			return b, true
		}
	}
	return layout.Box{}, false
}

func (p *Pile) answer(student string, b layout.Box) (Answer, bool) {
	scans := p.slots[Slot{student, b.Page}]
	if len(scans) == 0 {
		return Answer{}, false
	}
	r := scans[0].reading(b.Box)
	a := Answer{
		Student: student, Box: b.Box, Read: r.Text, Doubts: slices.Clone(r.Doubts), Rivals: r.Rivals,
		Numeric: len(b.Cells) > 0, Inked: r.Text != "" || len(r.Doubts) > 0,
	}
	if !scans[0].ByHand && slices.ContainsFunc(scans[1:], func(s *Scan) bool { return s.reading(b.Box).Text != r.Text }) {
		a.Doubts = append(a.Doubts, Differs)
	}
	j, judged := p.judged[student]
	if slices.Contains(j.Right, b.Box) {
		a.Doubts = slices.DeleteFunc(a.Doubts, func(d Doubt) bool { return d == Unclear || d == Malformed })
	}
	if slices.Contains(j.Doubted, b.Box) || !judged && len(r.Rivals) > 0 {
		a.Doubts = append(a.Doubts, Verdict)
	}
	a.Review = len(a.Doubts) > 0
	return a, true
}

func (s *Scan) reading(box string) Reading {
	i := slices.IndexFunc(s.Readings, func(r Reading) bool { return r.Box == box })
	if i < 0 {
		return Reading{}
	}
	return s.Readings[i]
}
