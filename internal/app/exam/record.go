package exam

import (
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/gusset/gusset/internal/lang"
)

const recordFormat = 1

// record is MarksFile: what was last graded and what it got, for grading again.
type record struct {
	Format   int        `json:"format"`
	Boxes    []string   `json:"boxes"`
	Notes    []string   `json:"notes,omitempty"`
	Students []recorded `json:"students,omitempty"`
}

// recorded is one student. Answers and Points follow record.Boxes.
type recorded struct {
	ID      string    `json:"id"`
	Score   *float64  `json:"score"`
	Answers []string  `json:"answers,omitempty"` // as handed in; none if nothing was
	Points  []float64 `json:"points,omitempty"`
}

// readRecord returns nil if the exam has not been graded.
func (e *Exam) readRecord() (*record, error) {
	path := e.path(MarksFile)
	data, err := readStored(path)
	if e.Dir == "" || errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	r := &record{}
	if err == nil {
		err = decodeStored(path, data, recordFormat, r, &r.Format)
	}
	for i := range r.Students {
		r.Students[i].ID = e.currentID(r.Students[i].ID)
	}
	misfit := func(s recorded) bool { return len(s.Answers) > len(r.Boxes) || len(s.Points) > len(r.Boxes) }
	if err == nil && slices.ContainsFunc(r.Students, misfit) {
		err = errors.New("students")
	}
	if _, worded := err.(lang.Msg); err != nil && !worded {
		err = lang.M("exam.marks_damaged", path, err)
	}
	return r, err
}

// PeekGraded returns the answers that were last graded, and whether the exam has been graded. It takes
// no lock, so they may be outdated at once: they are to show. To grade them again, use Editor.Graded.
func (e *Exam) PeekGraded() (in Input, graded bool, err error) {
	r, err := e.readRecord()
	if r == nil || err != nil {
		return Input{}, false, err
	}
	in.Answers = make(Answers, len(r.Students))
	for _, s := range r.Students {
		if s.Answers != nil {
			in.Answers[s.ID] = map[string]string{}
		}
		for i, text := range s.Answers {
			if text != "" {
				in.Answers[s.ID][r.Boxes[i]] = text
			}
		}
	}
	for _, note := range r.Notes {
		in.Notes = append(in.Notes, lang.M("exam.text", note))
	}
	return in, true, nil
}

func (e *Exam) newRecord(in Input, results *Results) *record {
	r := &record{Format: recordFormat, Boxes: e.Boxes}
	for _, note := range in.Notes {
		r.Notes = append(r.Notes, note.In(results.Language))
	}
	for _, marks := range results.Students {
		s := recorded{ID: marks.Student.ID, Score: marks.score()}
		if answers, handed := in.Answers[s.ID]; handed {
			s.Answers = make([]string, len(e.Boxes))
			for i, label := range e.Boxes {
				s.Answers[i] = answers[label]
			}
		}
		if !marks.Absent {
			s.Points = make([]float64, len(e.Boxes))
		}
		for _, m := range marks.Answers {
			s.Points[e.column[m.Box]] = m.Points
		}
		r.Students = append(r.Students, s)
	}
	return r
}

func (r *record) write(w io.Writer) error {
	head := *r
	head.Students = nil
	return writeStored(w, head, r.Students)
}

// changesSince lists the students whose mark differs from that of an earlier record.
func (r *record) changesSince(earlier *record) []Change {
	if earlier == nil {
		return nil
	}
	before := make(map[string]recorded, len(earlier.Students))
	for _, s := range earlier.Students {
		before[s.ID] = s
	}
	moved := make([]int, len(r.Boxes)) // a late student can bring new boxes
	for i, label := range r.Boxes {
		moved[i] = slices.Index(earlier.Boxes, label)
	}
	var changes []Change
	for _, s := range r.Students {
		old := before[s.ID]
		c := Change{s.ID, old.Score, s.Score, []string{}}
		for i, points := range s.Points {
			if j := moved[i]; j >= 0 && j < len(old.Points) && old.Points[j] != points {
				c.Boxes = append(c.Boxes, r.Boxes[i])
			}
		}
		if (c.Before == nil) != (c.After == nil) || c.Before != nil && *c.Before != *c.After {
			changes = append(changes, c)
		}
	}
	return changes
}
