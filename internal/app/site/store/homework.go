package store

import (
	"cmp"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/lang"
)

// Homework is exercises that a class does between two dates, on variants of their own.
type Homework struct {
	ID, Course string
	Terms
	Tasks []Task // they never change
}

// Terms are what the teacher may change of a homework at any time.
type Terms struct {
	Title        string    `json:"title"`
	Instructions string    `json:"instructions,omitempty"`
	Opens        time.Time `json:"opens,omitzero"`
	Closes       time.Time `json:"closes,omitzero"`
	Zone         string    `json:"zone,omitempty"` // that those were set in; empty for the server's
	Tries        int       `json:"tries"`          // for each exercise
	Hints        int       `json:"hints"`          // for each try
	// LateCorrection keeps the corrections until the closing, even from a student who has finished.
	LateCorrection bool `json:"late_correction,omitempty"`
	Solver         bool `json:"solver,omitempty"` // students may meanwhile solve structures of their own
}

// Task is an exercise of a homework: a family, as its text was when the homework was set.
type Task struct {
	Family string  `json:"family"`
	Source string  `json:"source"`
	Points float64 `json:"points"`
}

// Total returns what the homework is marked out of.
func (h *Homework) Total() (total float64) {
	for _, t := range h.Tasks {
		total += t.Points
	}
	return hundredths(total)
}

func hundredths(x float64) float64 { return math.Round(100*x) / 100 }

// Work is one student's tries at a homework, by task.
type Work map[int]practice.Tries

// Earned returns the points of the best try at a task. It is rounded as it is shown, so that a mark is
// the sum of what the student sees.
func (h *Homework) Earned(w Work, task int) (points float64, tried bool) {
	best, tried := w[task].Best()
	return hundredths(best * h.Tasks[task].Points), tried
}

// Mark returns a student's mark. One who has spent no try has none, which is not a zero.
func (h *Homework) Mark(w Work) (points float64, marked bool) {
	for task := range h.Tasks {
		earned, tried := h.Earned(w, task)
		points, marked = points+earned, marked || tried
	}
	return hundredths(points), marked
}

func readHomework(db querier, where string, args ...any) ([]*Homework, error) {
	return list(db, func(scan func(...any) error) (*Homework, error) {
		h := &Homework{}
		var terms, tasks []byte
		if err := scan(&h.ID, &h.Course, &terms, &tasks); err != nil {
			return nil, err
		}
		return h, errors.Join(json.Unmarshal(terms, &h.Terms), json.Unmarshal(tasks, &h.Tasks))
	}, `SELECT id, course, settings, tasks FROM homework `+where+` ORDER BY rowid`, args...)
}

// AllHomework returns that of every course, the oldest first. The caller must change none of it.
func (s *Store) AllHomework() ([]*Homework, error) {
	return s.homework.get(func() ([]*Homework, error) { return readHomework(s.reader, "") })
}

func (s *Store) homeworkWhere(test func(*Homework) bool) ([]*Homework, error) {
	all, err := s.AllHomework()
	return slices.DeleteFunc(slices.Clone(all), func(h *Homework) bool { return !test(h) }), err
}

// Homeworks returns those of one course.
func (s *Store) Homeworks(course string) ([]*Homework, error) {
	return s.homeworkWhere(func(h *Homework) bool { return h.Course == course })
}

// Homework returns one.
func (s *Store) Homework(id string) (*Homework, error) {
	return first(s.homeworkWhere(func(h *Homework) bool { return h.ID == id }))
}

// AddHomework sets a homework, and gives it its id.
func (s *Store) AddHomework(h *Homework) error {
	defer s.homework.forget()
	h.ID = newID()
	return s.exec(`INSERT INTO homework VALUES (?, ?, ?, ?)`, h.ID, h.Course, asJSON(h.Terms), asJSON(h.Tasks))
}

// SetTerms changes a homework's terms. No mark depends on them.
func (s *Store) SetTerms(id string, t Terms) error {
	defer s.homework.forget()
	return s.exec(`UPDATE homework SET settings = ? WHERE id = ?`, asJSON(t), id)
}

// RemoveHomework deletes a homework, unless a student has a mark for it.
func (s *Store) RemoveHomework(id string) error {
	defer s.homework.forget()
	return s.write(func(tx *sql.Tx) error {
		marks, err := readMarks(tx, `activity = ?`, HomeworkActivity(id))
		if err != nil || marks != nil {
			return cmp.Or[error](err, lang.M("homework.not_removable"))
		}
		_, err = tx.Exec(`DELETE FROM tries WHERE homework = ?1; DELETE FROM blueprints WHERE homework = ?1; DELETE FROM homework WHERE id = ?1`, id)
		return err
	})
}

// readWork returns the work of each student. Only a page that shows a variant needs the blueprints.
func readWork(db querier, blueprints bool, where string, args ...any) (map[string]Work, error) {
	blueprint := `''`
	if blueprints {
		blueprint = `(SELECT text FROM blueprints b WHERE b.homework = tries.homework AND digest = blueprint)`
	}
	all := map[string]Work{}
	_, err := list(db, func(scan func(...any) error) (*practice.Try, error) {
		t := &practice.Try{}
		var student string
		var text []byte
		if err := scan(&student, &t.Task, &t.Number, &t.Blueprint, &text); err != nil {
			return nil, err
		}
		if all[student] == nil {
			all[student] = Work{}
		}
		all[student][t.Task] = append(all[student][t.Task], t)
		return t, json.Unmarshal(text, t)
	}, `SELECT student, task, number, `+blueprint+`, try FROM tries WHERE `+where+` ORDER BY student, task, number`, args...)
	return all, err
}

// ClassWork returns everybody's tries at a homework, by student, without their blueprints.
func (s *Store) ClassWork(homework string) (map[string]Work, error) {
	return readWork(s.reader, false, `homework = ?`, homework)
}

// Work returns one student's.
func (s *Store) Work(homework, student string) (Work, error) {
	all, err := readWork(s.reader, true, `homework = ? AND student = ?`, homework, student)
	return all[student], err
}

func digestOf(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:12])
}

func likeness(t *practice.Try) string { return digestOf(t.Blueprint + asJSON(t.Values)) }

// Given returns who has been given the variant of a try, once for each time.
func (s *Store) Given(homework string, t *practice.Try) (students []string, err error) {
	return list(s.reader, func(scan func(...any) error) (student string, err error) {
		err = scan(&student)
		return student, err
	}, `SELECT student FROM tries WHERE homework = ? AND likeness = ?`, homework, likeness(t))
}

// ChangeTry is the only way to write a try. It gives change the homework and a student's tries at one
// task as they are inside the transaction, so a limit that change checks holds however many requests
// race. Change returns the try to keep, which is one of those or the next, or else nil. It must be
// quick, and refuses by returning a lang.Msg. The student's mark follows in the same transaction.
func (s *Store) ChangeTry(homework, student string, task int, change func(*Homework, practice.Tries) (*practice.Try, error)) error {
	return s.writeMarks(func(tx *sql.Tx) error {
		h, err := first(readHomework(tx, `WHERE id = ?`, homework))
		if err != nil {
			return err
		}
		all, err := readWork(tx, true, `homework = ? AND student = ?`, homework, student)
		if err != nil {
			return err
		}
		w := all[student]
		t, err := change(h, w[task])
		if err != nil || t == nil {
			return err
		}
		_, err = tx.Exec(`INSERT OR IGNORE INTO blueprints VALUES (?1, ?5, ?8); REPLACE INTO tries VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)`,
			homework, student, task, t.Number, digestOf(t.Blueprint), likeness(t), asJSON(t), t.Blueprint)
		if err != nil || t.Open() {
			return err
		}
		w[task][t.Number-1] = t
		m := Mark{Course: h.Course, Activity: HomeworkActivity(homework), Student: student, Total: h.Total(), At: t.Spent}
		m.Points, _ = h.Mark(w)
		told, err := readMarks(tx, `activity = ? AND student = ?`, m.Activity, student)
		if err != nil {
			return err
		}
		return replaceMarks(tx, told, []Mark{m})
	})
}
