package store

import (
	"cmp"
	"database/sql"
	"fmt"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/table"
)

// Student is a line of a course's class list.
type Student struct {
	table.Student
	Course   string
	Code     string // signs them in. Their sessions derive from it, so that a new one ends them
	External string // what a platform knows them by
	Left     bool   // they are off the list. Their work is kept, and is theirs again if they come back
}

func readStudents(db querier, where string, args ...any) ([]Student, error) {
	return list(db, func(scan func(...any) error) (s Student, err error) {
		err = scan(&s.Course, &s.ID, &s.Name, &s.Email, &s.Group, &s.Code, &s.External, &s.Left)
		return s, err
	}, `SELECT course, id, name, email, grp, code, external, gone FROM students WHERE `+where+` ORDER BY rowid`, args...)
}

// Students returns a course's list in the order in which it grew, with those who have left.
func (s *Store) Students(course string) ([]Student, error) {
	return readStudents(s.reader, `course = ?`, course)
}

// Student returns one of them.
func (s *Store) Student(course, id string) (Student, error) {
	return first(readStudents(s.reader, `course = ? AND id = ?`, course, id))
}

// StudentByCode returns the student who has a code, typed in any case and spacing, unless they have left.
func (s *Store) StudentByCode(code string) (Student, error) {
	return first(readStudents(s.reader, `code = ? AND NOT gone`, exam.TidyCode(code)))
}

// Enrol puts students on a course's list, and returns them as they are kept. One who is already there,
// by their External if they have one and else by their ID, keeps their ID and code and takes the
// details that are not empty. If the list is whole, the others from the same source, a platform or
// files, have left.
func (s *Store) Enrol(course string, students []Student, whole bool) (enrolled []Student, err error) {
	err = s.write(func(tx *sql.Tx) error {
		held, err := readStudents(tx, `course = ?`, course)
		if err != nil {
			return err
		}
		byID, byExternal := map[string]Student{}, map[string]Student{}
		for _, h := range held {
			byID[h.ID], byExternal[h.External] = h, h
		}
		if whole && len(students) > 0 {
			if _, err := tx.Exec(`UPDATE students SET gone = 1 WHERE course = ? AND (external != '') = ?`, course, students[0].External != ""); err != nil {
				return err
			}
		}
		for _, given := range students {
			kept, known := byID[given.ID]
			if given.External != "" {
				kept, known = byExternal[given.External]
			}
			if !known {
				kept = Student{Course: course, Code: exam.RandomCode(), External: given.External}
				kept.ID = freeID(cmp.Or(given.ID, given.External), byID)
			}
			kept.Name, kept.Email, kept.Group = cmp.Or(given.Name, kept.Name), cmp.Or(given.Email, kept.Email), cmp.Or(given.Group, kept.Group)
			kept.Left = false
			_, err := tx.Exec(`INSERT INTO students VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, 0)
				ON CONFLICT (course, id) DO UPDATE SET name = ?3, email = ?4, grp = ?5, gone = 0`,
				course, kept.ID, kept.Name, kept.Email, kept.Group, kept.Code, kept.External)
			if err != nil {
				return err
			}
			byID[kept.ID], byExternal[kept.External], enrolled = kept, kept, append(enrolled, kept)
		}
		return nil
	})
	return enrolled, err
}

// freeID keeps two people of a platform apart even if it gives them one student number.
func freeID(wanted string, taken map[string]Student) string {
	for n, id := 2, wanted; ; n, id = n+1, fmt.Sprint(wanted, "-", n) {
		if _, used := taken[id]; !used {
			return id
		}
	}
}

// RenewCode gives a student a new code.
func (s *Store) RenewCode(course, id string) error {
	return s.exec(`UPDATE students SET code = ? WHERE course = ? AND id = ?`, exam.RandomCode(), course, id)
}

// SetLeft takes a student off the list, or puts them back.
func (s *Store) SetLeft(course, id string, left bool) error {
	return s.exec(`UPDATE students SET gone = ? WHERE course = ? AND id = ?`, left, course, id)
}
