package store

import (
	"crypto/rand"
	"database/sql"
	"errors"
	"slices"
)

const (
	// Owner is the id of the teacher who runs the site, and holds its first link.
	Owner = "owner"
	// FirstCourse is the id of the course that every site has. It is the owner's.
	FirstCourse = "main"
)

// Course owns exams, families, homework and a class list.
type Course struct {
	ID, Title string
	Teacher   string // empty for a platform's course, whose teachers are confined to it
	External  string // what a platform knows it by
}

// Teacher is the owner, a colleague whom the owner has invited, or a teacher of one course of a platform.
type Teacher struct {
	ID, Name string
	Link     string // the secret that their sessions derive from, so that a new one ends them
	Course   string // that a platform's teacher is confined to
	External string // what that platform knows them by
	Revoked  bool
}

// Teaches reports whether a course is open to the teacher.
func (t Teacher) Teaches(c Course) bool { return !t.Revoked && (c.Teacher == t.ID || c.ID == t.Course) }

func readCourses(db querier, where string, args ...any) ([]Course, error) {
	return list(db, func(scan func(...any) error) (c Course, err error) {
		err = scan(&c.ID, &c.Title, &c.Teacher, &c.External)
		return c, err
	}, `SELECT id, title, teacher, external FROM courses `+where+` ORDER BY rowid`, args...)
}

// Courses returns every course, the oldest first. The caller must not change the list.
func (s *Store) Courses() ([]Course, error) {
	return s.courses.get(func() ([]Course, error) { return readCourses(s.reader, "") })
}

// Course returns one course.
func (s *Store) Course(id string) (Course, error) {
	all, err := s.Courses()
	return first(slices.DeleteFunc(slices.Clone(all), func(c Course) bool { return c.ID != id }), err)
}

func (s *Store) writeCourses(apply func(*sql.Tx) error) error {
	defer s.courses.forget()
	return s.write(apply)
}

func addCourse(tx *sql.Tx, c *Course) error {
	c.ID = newID()
	_, err := tx.Exec(`INSERT INTO courses VALUES (?, ?, ?, ?)`, c.ID, c.Title, c.Teacher, c.External)
	return err
}

// AddCourse gives a teacher another course.
func (s *Store) AddCourse(teacher, title string) (Course, error) {
	c := Course{Title: title, Teacher: teacher}
	err := s.writeCourses(func(tx *sql.Tx) error { return addCourse(tx, &c) })
	return c, err
}

// PlatformCourse returns the course that a platform knows by a key, which it makes on first use.
func (s *Store) PlatformCourse(external, title string) (c Course, err error) {
	if external == "" {
		return c, ErrNotFound
	}
	err = s.writeCourses(func(tx *sql.Tx) (err error) {
		c, err = first(readCourses(tx, `WHERE external = ?`, external))
		if errors.Is(err, ErrNotFound) {
			c = Course{Title: title, External: external}
			return addCourse(tx, &c)
		}
		return err
	})
	return c, err
}

// RenameCourse changes a course's title.
func (s *Store) RenameCourse(id, title string) error {
	return s.writeCourses(func(tx *sql.Tx) error {
		_, err := tx.Exec(`UPDATE courses SET title = ? WHERE id = ?`, title, id)
		return err
	})
}

// HandOver gives the courses of a revoked teacher to another. One with no title takes the name of the first.
func (s *Store) HandOver(from, to string) error {
	return s.writeCourses(func(tx *sql.Tx) error {
		_, err := tx.Exec(`UPDATE courses SET teacher = ?2, title = iif(title = '', teachers.name, title)
			FROM teachers WHERE teachers.id = ?1 AND revoked AND teacher = ?1`, from, to)
		return err
	})
}

func readTeachers(db querier, where string, args ...any) ([]Teacher, error) {
	return list(db, func(scan func(...any) error) (t Teacher, err error) {
		err = scan(&t.ID, &t.Name, &t.Link, &t.Course, &t.External, &t.Revoked)
		return t, err
	}, `SELECT id, name, link, course, external, revoked FROM teachers `+where+` ORDER BY rowid`, args...)
}

// Teachers returns all but the owner.
func (s *Store) Teachers() ([]Teacher, error) { return readTeachers(s.reader, "") }

// Teacher returns one of them.
func (s *Store) Teacher(id string) (Teacher, error) {
	return first(readTeachers(s.reader, `WHERE id = ?`, id))
}

func addTeacher(tx *sql.Tx, t *Teacher) error {
	t.ID, t.Link = newID(), rand.Text()
	_, err := tx.Exec(`INSERT INTO teachers VALUES (?, ?, ?, ?, ?, 0)`, t.ID, t.Name, t.Link, t.Course, t.External)
	return err
}

// Invite adds a colleague, with a first course.
func (s *Store) Invite(name string) (Teacher, error) {
	t := Teacher{Name: name}
	err := s.writeCourses(func(tx *sql.Tx) error {
		if err := addTeacher(tx, &t); err != nil {
			return err
		}
		return addCourse(tx, &Course{Teacher: t.ID})
	})
	return t, err
}

// PlatformTeacher returns the teacher of one course whom a platform knows by a key, and adds them on
// first use. One person who teaches two courses is two teachers.
func (s *Store) PlatformTeacher(course, external, name string) (t Teacher, err error) {
	if course == "" || external == "" {
		return t, ErrNotFound
	}
	err = s.write(func(tx *sql.Tx) (err error) {
		t, err = first(readTeachers(tx, `WHERE course = ? AND external = ?`, course, external))
		if errors.Is(err, ErrNotFound) {
			t = Teacher{Name: name, Course: course, External: external}
			return addTeacher(tx, &t)
		}
		return err
	})
	return t, err
}

// SetAccess revokes a teacher or lets them in again. Either way they get a new link, so that no earlier
// link or session ever works again. Their courses are untouched, and one who comes back after all were
// handed over gets a new one.
func (s *Store) SetAccess(id string, allowed bool) (Teacher, error) {
	err := s.writeCourses(func(tx *sql.Tx) error {
		_, err := tx.Exec(`UPDATE teachers SET revoked = NOT ?1, link = ?2 WHERE id = ?3;
			INSERT INTO courses SELECT ?4, '', id, '' FROM teachers
			WHERE id = ?3 AND ?1 AND course = '' AND id NOT IN (SELECT teacher FROM courses)`, allowed, rand.Text(), id, newID())
		return err
	})
	if err != nil {
		return Teacher{}, err
	}
	return s.Teacher(id)
}
