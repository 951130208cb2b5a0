package exam

import (
	"bufio"
	"io"
	"slices"

	"github.com/gusset/gusset/internal/grader/cohort"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/sheet"
)

// Results are the marks of a class.
type Results struct {
	Language lang.Language // of the feedback
	Students []Marks       // as Exam.Students, less the spare papers that nobody used
	// Report has the statistics, the answers to review, the absentees and the likely copies.
	Report sheet.Report
	// Changes lists the students whose marks differ from those of the last Grade, if there was one.
	Changes []Change
}

// Change is a student's mark before and after. A nil mark is an absence.
type Change struct {
	Student string   `json:"id"`
	Before  *float64 `json:"before"`
	After   *float64 `json:"after"`
	Boxes   []string `json:"boxes"` // whose points differ
}

// Msg words the change.
func (c Change) Msg() lang.Msg {
	mark := func(score *float64) any {
		if score == nil {
			return lang.M("exam.absent")
		}
		return *score
	}
	if len(c.Boxes) == 0 {
		return lang.M("exam.change", c.Student, mark(c.Before), mark(c.After))
	}
	return lang.M("exam.change_in", c.Student, mark(c.Before), mark(c.After), lang.ListOf(c.Boxes))
}

func (m *Marks) score() *float64 {
	if m.Absent {
		return nil
	}
	return &m.Score
}

func (m *Marks) unusedSpare() bool { return m.Absent && m.Student.Unclaimed() }

func takesNumber(b Box) bool {
	return b.TakesNumbers()
}

// survey gathers, paper by paper, what the report needs of a class.
type survey struct {
	exam     *Exam
	column   map[string]int // of each box
	symbols  []lang.Math
	seen     []bool
	variants []cohort.Variant
	holders  []*Student     // a student with each variant
	versions map[string]int // to their variants
	scripts  []cohort.Script
}

func (e *Exam) newSurvey() *survey {
	return &survey{exam: e, column: e.column, symbols: make([]lang.Math, len(e.Boxes)), seen: make([]bool, len(e.Boxes)), versions: map[string]int{}}
}

// variant returns the right numbers of a paper. It is safe for concurrent use.
func (s *survey) variant(p *Paper) cohort.Variant {
	v := cohort.Variant{Keys: make([]cohort.Key, len(s.column))}
	for _, exercise := range p.Exercises {
		data := cohort.Data{Blueprint: exercise.Model.Blueprint, Values: make([]float64, len(exercise.Model.Params))}
		for i, param := range exercise.Model.Params {
			data.Values[i] = param.Value
		}
		v.Exercises = append(v.Exercises, data)
	}
	for _, b := range p.Boxes {
		if takesNumber(b) {
			v.Keys[s.column[b.Label]] = cohort.Key{Exercise: b.Exercise, Cells: b.Values.Of(b.Quantity), Tolerance: b.Tolerance}
		}
	}
	return v
}

// add takes each student's paper, in order.
func (s *survey) add(p *markedPaper, v cohort.Variant) {
	for _, b := range p.Boxes {
		if i := s.column[b.Label]; !s.seen[i] {
			s.seen[i], s.symbols[i] = true, b.Quantity.Symbol
		} else if s.symbols[i] != b.Quantity.Symbol {
			s.symbols[i] = ""
		}
	}
	index, shared := s.versions[p.Version]
	if !shared || p.Version == "" {
		index = len(s.variants)
		s.variants, s.holders, s.versions[p.Version] = append(s.variants, v), append(s.holders, p.Marks.Student), index
	}
	s.scripts = append(s.scripts, cohort.Script{Variant: index, Wrong: p.wrongNumbers(s.column)})
}

func (s *survey) report(students []Marks, a *Adjustments) (sheet.Report, error) {
	r := sheet.Report{Total: s.exam.Total, Adjustments: a.Describe()}
	var scores []float64
	var provisional, pending int
	attempts := make([][]cohort.Attempt, len(s.column))
	for _, marks := range students {
		if marks.Absent {
			if !marks.Student.Unclaimed() {
				r.Absent = append(r.Absent, marks.Student.onPaper())
			}
			continue
		}
		if marks.Student.Unclaimed() {
			r.Notes = append(r.Notes, lang.M("paper.unclaimed", marks.Student.ID))
		}
		if marks.Provisional() {
			provisional, pending = provisional+1, pending+marks.Pending()
		}
		scores = append(scores, marks.Score)
		earned := 0.0
		for _, m := range marks.Answers {
			earned += m.Points
		}
		for _, m := range marks.Answers {
			attempt := cohort.Attempt{Share: m.Share, Rest: earned - m.Points, Blank: m.Verdict == marking.Blank}
			if m.Verdict != marking.Carried {
				attempt.Diagnosis = m.Diagnosis
			}
			if m.Verdict != marking.Unmarked || m.Overridden {
				attempts[s.column[m.Box]] = append(attempts[s.column[m.Box]], attempt)
			}
			if m.Pending {
				r.Review = append(r.Review, sheet.Review{Student: marks.Student.onPaper(), Box: m.Box, Raw: m.Raw, Reason: m.Waits, Pending: true})
			} else if m.NeedsReview() {
				r.Review = append(r.Review, sheet.Review{Student: marks.Student.onPaper(), Box: m.Box, Raw: m.Raw, Reason: m.Remark, Unreadable: m.Verdict == marking.Unreadable})
			}
		}
	}
	if provisional > 0 {
		r.Notes = append(r.Notes, lang.M("hand.provisional_marks", provisional, pending, MoodleFile))
	}
	slices.SortStableFunc(r.Review, func(a, b sheet.Review) int { return rank(b.Unreadable) - rank(a.Unreadable) })
	r.Spread = cohort.Describe(scores, r.Total)
	for i, label := range s.exam.Boxes {
		if len(attempts[i]) > 0 {
			r.Questions = append(r.Questions, sheet.QuestionReport{Label: label, Symbol: s.symbols[i], Voided: a.voidOf(label) != nil, Item: cohort.Analyse(attempts[i])})
		}
	}
	for _, match := range cohort.Copies(s.variants, s.scripts) {
		c, err := s.evidence(students[match.Script], s.holders[match.Variant], match.Boxes)
		if err != nil {
			return r, err
		}
		r.Copies = append(r.Copies, c)
	}
	return r, nil
}

func rank(first bool) int {
	if first {
		return 1
	}
	return 0
}

func (s *survey) evidence(marks Marks, source *Student, boxes []int) (sheet.Copy, error) {
	c := sheet.Copy{Student: marks.Student.onPaper(), Version: source.Version}
	if c.Version == "" {
		c.Source = source.onPaper()
	}
	own, err := s.exam.Paper(marks.Student)
	if err != nil {
		return c, err
	}
	theirs, err := s.exam.Paper(source)
	if err != nil {
		return c, err
	}
	for _, column := range boxes {
		isIt := func(b Box) bool { return b.Label == s.exam.Boxes[column] }
		value := Box.Measure
		i, j := slices.IndexFunc(own.Boxes, isIt), slices.IndexFunc(theirs.Boxes, isIt)
		c.Answers = append(c.Answers, sheet.CopiedAnswer{Box: own.Boxes[i].Label, Raw: marks.Answers[i].Raw, Own: value(own.Boxes[i]), Theirs: value(theirs.Boxes[j])})
	}
	return c, nil
}

// WriteJSON writes the results for other programs, a student at a time. An absentee's score is null.
func (r *Results) WriteJSON(w io.Writer) error {
	type student struct {
		ID          string   `json:"id"`
		Name        string   `json:"name,omitempty"`
		Score       *float64 `json:"score"`
		Max         float64  `json:"max"`
		Absent      bool     `json:"absent,omitempty"`
		Overridden  bool     `json:"overridden,omitempty"`
		Provisional bool     `json:"provisional,omitempty"`
		Comment     string   `json:"comment,omitempty"`
		Answers     []Mark   `json:"answers"`
	}
	type copied struct {
		ID        string   `json:"id"`
		Source    string   `json:"source,omitempty"`
		Version   string   `json:"version,omitempty"`
		Boxes     []string `json:"boxes"`
		With      float64  `json:"score_with_carried_credit"`
		Without   float64  `json:"score_without_carried_credit"`
		Withdrawn bool     `json:"carried_credit_withdrawn"`
	}
	out := bufio.NewWriterSize(w, 1<<16)
	out.WriteString("{\n")
	err := writeArray(out, "students", r.Students, func(m Marks) any {
		return student{m.Student.ID, m.Student.Name, m.score(), r.Report.Total, m.Absent, m.Overridden, m.Provisional(), m.Comment, append([]Mark{}, m.Answers...)}
	})
	for _, write := range []func() error{
		func() error {
			return writeArray(out, "absent", r.Report.Absent, func(s sheet.Student) any { return s.ID })
		},
		func() error { return writeArray(out, "changes", r.Changes, func(c Change) any { return c }) },
		func() error {
			return writeArray(out, "copies", r.Report.Copies, func(c sheet.Copy) any {
				item := copied{ID: c.Student.ID, Source: c.Source.ID, Version: c.Version, With: c.WithCredit, Without: c.WithoutCredit, Withdrawn: c.Withdrawn}
				for _, a := range c.Answers {
					item.Boxes = append(item.Boxes, a.Box)
				}
				return item
			})
		},
		func() error {
			return writeArray(out, "warnings", r.Report.Notes, func(m lang.Msg) any { return m.In(r.Language) })
		},
	} {
		if out.WriteString(",\n"); err == nil {
			err = write()
		}
	}
	if err != nil {
		return err
	}
	out.WriteString("\n}\n")
	return out.Flush()
}
