package exam

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// maxSpares bounds the spare papers that one order asks for.
const maxSpares = 1000

// Gift hands a spare paper to the student who wrote on it.
type Gift struct {
	Spare string // as printed on it, such as "spare-1"
	To    table.Student
}

// Unclaimed reports whether this is a spare paper that has been given to nobody.
func (s *Student) Unclaimed() bool { return s.Spare != "" && s.ID == s.Spare }

// spareID returns the first name for a spare paper that no paper has or had.
func spareID(students []*Student) string {
	taken := map[string]bool{}
	for _, s := range students {
		taken[looseID(s.ID)], taken[s.Spare] = true, true
	}
	for n := 1; ; n++ {
		if id := "spare-" + strconv.Itoa(n); !taken[id] {
			return id
		}
	}
}

// addSpares brings the lock's spare papers up to a count, and returns the new ones.
func (d *drawing) addSpares(count int) (added []*Student, err error) {
	if count < 0 || count > maxSpares {
		return nil, lang.M("paper.spare_count", maxSpares)
	}
	l := d.lock
	codes, files := map[string]bool{}, map[string]bool{}
	for _, s := range l.Students {
		codes[s.Code], files[foldName(s.File)] = true, true
		if s.Spare != "" {
			count--
		}
	}
	for range count {
		id := spareID(l.Students)
		s := &Student{Student: table.Student{ID: id}, Spare: id, Code: newCode(l.Secret, id, codes), File: newFileName(id, files)}
		l.Students, added = append(l.Students, s), append(added, s)
	}
	return added, nil
}

// give puts a student's name on a spare paper, which keeps its code and its values. If the student is
// on the list, their own paper must be unused, and becomes a spare one.
func (d *drawing) give(g Gift, earlier *Exam) error {
	l := d.lock
	index := func(s *Student) int {
		return slices.IndexFunc(l.Students, func(other *Student) bool { return s != nil && other.Code == s.Code })
	}
	if earlier == nil {
		return lang.M("paper.not_spare", g.Spare)
	}
	i := index(earlier.Find(g.Spare))
	if i < 0 || !l.Students[i].Unclaimed() {
		return lang.M("paper.not_spare", g.Spare)
	}
	if g.To.ID == "" {
		return lang.M("paper.give_to_whom")
	}
	spare, listed := l.Students[i], earlier.Find(g.To.ID)
	if listed == nil {
		files := map[string]bool{}
		for _, s := range l.Students {
			files[foldName(s.File)] = true
		}
		spare.Student, spare.File = g.To, newFileName(g.To.ID, files)
		return nil
	}
	used, err := earlier.used(listed)
	if err != nil {
		return err
	}
	if used || listed.Spare != "" {
		return lang.M("paper.has_a_paper", listed.ID, spare.ID)
	}
	own, id := l.Students[index(listed)], spareID(l.Students)
	spare.Student, spare.File = own.Student, own.File
	spare.Name = cmp.Or(g.To.Name, spare.Name)
	own.Student, own.Spare, own.File = table.Student{ID: id}, id, id+".pdf"
	return nil
}

// used reports whether anything in the folder belongs to a student's paper.
func (e *Exam) used(s *Student) (bool, error) {
	in, _, err := e.PeekGraded()
	if err != nil {
		return false, err
	}
	m, err := e.newMarker("")
	if err != nil {
		return false, err
	}
	answers, handed := in.Answers[s.ID]
	p, err := m.mark(s, answers, handed)
	return err == nil && !p.Absent, err
}

// currentID returns the id that a paper goes by now, given the one that a stored file has for it.
func (e *Exam) currentID(id string) string {
	if s := e.register().exact[id]; s != nil {
		return s.ID
	}
	return id
}
