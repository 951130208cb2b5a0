package exam

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
)

// enrol adds a class to the lock's students, and returns those who are new.
func (d *drawing) enrol(class []table.Student) (late []*Student, err error) {
	l := d.lock
	l.Students = slices.Clone(l.Students)
	codes, files := map[string]bool{}, map[string]bool{}
	for i, s := range l.Students {
		l.Students[i], codes[s.Code], files[foldName(s.File)] = new(*s), true, true
	}
	unlisted := slices.Clone(l.Students)
	listed := map[string]bool{}
	for _, who := range class {
		if listed[who.ID] || who.ID == "" {
			return nil, lang.M("exam.same_id", who.ID)
		}
		listed[who.ID] = true
	}
	known := recognise(l.Students, class, listed)
	var notes table.Notes
	for _, who := range slices.SortedFunc(slices.Values(class), func(a, b table.Student) int { return natural(a.ID, b.ID) }) {
		s := known.issuedAs(who)
		who.Row, who.Login = "", ""
		if s == nil {
			late = append(late, &Student{Student: who, Code: newCode(l.Secret, who.ID, codes), File: newFileName(who.ID, files)})
		} else if err := s.update(who, &notes); err != nil {
			return nil, err
		}
	}
	d.notes = append(d.notes, notes.List()...)
	l.Students = append(l.Students, late...)
	if len(l.Students) == 0 || len(l.Students) > table.MaxStudents {
		return nil, lang.M("exam.class_size", table.MaxStudents)
	}
	slices.SortFunc(l.Students, inClassOrder)

	unlisted = slices.DeleteFunc(unlisted, func(s *Student) bool { return listed[s.ID] || s.Spare != "" })
	if len(unlisted) > 0 && len(class) > 0 {
		const named = 10
		var ids []string
		for _, s := range unlisted[:min(len(unlisted), named)] {
			ids = append(ids, s.ID)
		}
		if len(unlisted) > named {
			ids = append(ids, "…")
		}
		d.notes = append(d.notes, lang.M("exam.students_kept", len(unlisted), strings.Join(ids, ", ")))
	}
	return late, nil
}

// recognition finds, in a class list, the students to whom an exam was already issued. Their ids may
// have come from another of its columns, or the list may have been through a spreadsheet.
type recognition struct {
	*register
	listed map[string]bool // the ids that are accounted for
	// byRow says that the list is the one that the exam was issued from, with its row numbers as ids.
	byRow bool
}

func recognise(issued []*Student, class []table.Student, listed map[string]bool) recognition {
	rows := map[string]bool{}
	for _, who := range class {
		rows[who.Row] = true
	}
	return recognition{newRegister(issued), listed, !slices.ContainsFunc(issued, func(s *Student) bool { return !rows[s.ID] })}
}

// issuedAs returns the student of the exam that a line of the list is about, or nil for a new one.
func (r recognition) issuedAs(who table.Student) *Student {
	if s := r.exact[who.ID]; s != nil {
		return s
	}
	free := func(s *Student) bool { return s != nil && !r.listed[s.ID] }
	// Two numbers from a registry, or two addresses, are two people whatever their names.
	same := func(s *Student) bool {
		return free(s) && !(table.IsStudentNumber(s.ID) && table.IsStudentNumber(who.ID) && s.ID != who.Row && s.ID != who.Login) &&
			(s.Email == "" || who.Email == "" || strings.EqualFold(s.Email, who.Email))
	}
	namesake, loose := r.named(who.Name)
	inRow := r.exact[who.Row]
	for _, c := range []struct {
		student *Student
		is      bool
	}{
		{r.loose[looseID(who.ID)], true},
		{r.exact[who.Login], true},
		{r.email[strings.ToLower(who.Email)], same(r.email[strings.ToLower(who.Email)])},
		{r.exact[who.Email], true},
		{inRow, same(inRow) && (inRow == namesake || r.byRow && namesake == nil && isPartOf(inRow.Name, who.Name))},
		{namesake, same(namesake) && !loose},
		{r.exact[who.Name], true},
	} {
		if c.is && free(c.student) {
			r.listed[c.student.ID] = true
			return c.student
		}
	}
	return nil
}

// isPartOf reports whether every word of a name, which may have none, is in a fuller one.
func isPartOf(name, fuller string) bool {
	words := strings.Fields(table.NameOf(fuller).Exact)
	return !slices.ContainsFunc(strings.Fields(table.NameOf(name).Exact), func(word string) bool { return !slices.Contains(words, word) })
}

// update gives a student of the exam what the list now says of them, except their id.
func (s *Student) update(who table.Student, notes *table.Notes) error {
	if looseID(s.ID) != looseID(who.ID) {
		notes.Add(lang.M("exam.id_kept", s.onPaper().Msg(), who.ID))
	} else if was, is := table.NameOf(s.Name), table.NameOf(who.Name); who.Name != "" && !was.MayBe(is) && !isPartOf(s.Name, who.Name) {
		if !table.IsStudentNumber(s.ID) && !was.SharesAWord(is) && (s.Email == "" || s.Email != who.Email) {
			return lang.M("exam.id_taken", s.ID, s.Name, who.Name)
		}
		notes.Add(lang.M("exam.renamed", s.ID, s.Name, who.Name))
	}
	s.Name, s.Email, s.Group = cmp.Or(who.Name, s.Name), cmp.Or(who.Email, s.Email), cmp.Or(who.Group, s.Group)
	return nil
}
