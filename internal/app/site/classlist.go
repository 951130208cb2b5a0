package site

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
)

// enrolled returns the class list of the visit's course, without those who have left.
func (v *visit) enrolled() ([]store.Student, error) {
	students, err := v.store.Students(v.course.ID)
	return slices.DeleteFunc(students, func(s store.Student) bool { return s.Left }), err
}

// isNoClass reports whether classList found no list in the form.
func isNoClass(err error) bool {
	missing, ok := err.(lang.Msg)
	return ok && missing.Key == "teacher.no_class"
}

// enrolSent adds the form's list to the course's.
func (v *visit) enrolSent() error {
	sent, notes, err := v.classList()
	if err != nil {
		return err
	}
	var students []store.Student
	for _, s := range sent {
		students = append(students, store.Student{Student: s})
	}
	if _, err := v.store.Enrol(v.course.ID, students, v.field("whole") != ""); err != nil {
		return err
	}
	v.notify("good", lang.M("homework.enrolled", len(students)))
	v.passOn(notes)
	return nil
}

func (v *visit) studentsPage() error {
	students, err := v.store.Students(v.course.ID)
	if err != nil {
		return err
	}
	v.here = "/teacher/students"
	return v.render("students", lang.M("teacher.roster"), students)
}

// changeStudents renews a code, takes a student off the list or puts them back, or reads a list.
func (v *visit) changeStudents() (err error) {
	switch form := v.r.PostForm; {
	case form.Has("renew"):
		err = v.store.RenewCode(v.course.ID, form.Get("renew"))
	case form.Has("remove") || form.Has("restore"):
		err = v.store.SetLeft(v.course.ID, cmp.Or(form.Get("remove"), form.Get("restore")), form.Has("remove"))
	default:
		err = v.enrolSent()
	}
	if _, worded := errors.AsType[lang.Msg](err); worded {
		v.object(err)
		return v.studentsPage()
	} else if err != nil {
		return err
	}
	return v.done("/teacher/students")
}

// codes sends the students' codes: as slips to cut out, or as a table for a mail merge.
func (v *visit) codes() error {
	students, err := v.enrolled()
	if err != nil {
		return err
	} else if len(students) == 0 {
		return lang.M("homework.no_students")
	}
	address := v.reach().Address() // none is printed that leads a phone back to itself
	link := func(s store.Student) string {
		if address == "" {
			return ""
		}
		return address + "/c/" + s.Code
	}
	if v.r.PathValue("file") != "codes.pdf" {
		var rows [][]any
		for _, s := range students {
			rows = append(rows, append(studentCells(s), s.Code, link(s)))
		}
		columns := append(v.studentColumns(), v.columns(lang.M("homework.code"), lang.M("homework.link"))...)
		return v.sendTable("codes", v.course.Title, table.Sheet{Name: v.say(lang.M("homework.code")), Columns: columns, Rows: slices.Values(rows)})
	}
	help := lang.M("homework.slip_help_anywhere")
	if address != "" {
		help = lang.M("homework.slip_help", address+"/homework")
	}
	cutHere := page.Paragraph{Text: lang.Plain(strings.Repeat("–  ", 45))}
	slips := &page.Document{Title: v.say(lang.M("homework.codes")), Language: v.language, Footer: v.course.Title}
	for _, s := range students {
		slips.Blocks = append(slips.Blocks, page.Together{page.Header{
			Institution: v.course.Title, Title: lang.Plain(cmp.Or(s.Name, s.ID)), Subtitle: help.Rich(v.language), QR: link(s),
			Fields: []page.Field{{Label: v.say(lang.M("sheet.id")), Value: s.ID}, {Label: v.say(lang.M("homework.code")), Value: s.Code, Wide: true}},
		}, cutHere})
	}
	return v.pdf("codes.pdf", slips)
}
