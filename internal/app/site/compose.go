package site

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/gusset/gusset/banks"
	"github.com/gusset/gusset/internal/app/atomicfile"
	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/spec"
)

type composeView struct {
	Topics   []practice.Topic
	Ready    []readyExam
	Credits  []credit
	Form     url.Values
	Reach    reach
	Enrolled int // the size of the course's class list

	Exam   *hosted // that is being changed or copied
	Edited bool
	Kept   []keptExercise
}

// readyExam is an exam of the bank, to start from.
type readyExam struct {
	ID    string
	Title lang.Text
}

// credit is a kind of mistake for which the form can leave a share of the points.
type credit struct {
	Key   string
	Name  lang.Msg
	Usual int // per cent
}

var credits = []credit{
	{"carried", marking.Carried.Msg(), 100},
	{"sign", marking.Describe("sign"), 0},
	{"power-of-ten", marking.Describe("power-of-ten"), 0},
	{"rounding", marking.Describe("rounding"), 0},
}

// Chosen reports whether the form has a family ticked.
func (c composeView) Chosen(f *practice.Family) bool { return c.Ticked(f.ID) }

// Ticked is Chosen by id.
func (c composeView) Ticked(id string) bool { return slices.Contains(c.Form["family"], id) }

// Unfolded reports whether a topic's families are shown: the first topic's, until some are chosen.
func (c composeView) Unfolded(t practice.Topic) bool {
	return t.Tag == c.Topics[0].Tag && !c.Form.Has("family") || slices.ContainsFunc(t.Families, c.Chosen)
}

// keptExercise is an exercise of the exam that is being changed or copied.
type keptExercise struct {
	ID    string
	Names lang.List // of its family, or of those of its pool
}

func readyExams() (list []readyExam, err error) {
	for _, entry := range banks.List() {
		if !entry.IsExam() {
			continue
		}
		ready, err := spec.ReadExam(entry.ID, entry.Source)
		if err != nil {
			return nil, err
		}
		list = append(list, readyExam{entry.ID, ready.Title})
	}
	return list, nil
}

func (v *visit) composePage() error {
	s := v.course.library.fresh()
	o, err := v.originOf(s)
	if err != nil {
		return err
	}
	view := composeView{Topics: s.families.Topics(), Credits: credits, Form: v.r.PostForm, Reach: v.reach(), Exam: o.issued, Edited: o.edited}
	if len(view.Form) == 0 {
		view.Form = v.firstFields(o)
	}
	if view.Ready, err = readyExams(); err != nil {
		return err
	}
	enrolled, err := v.enrolled()
	if err != nil {
		return err
	}
	view.Enrolled = len(enrolled)
	if o.issued != nil {
		view.Kept = keptExercises(o.issued)
	}
	if v.r.Method == http.MethodPost {
		v.here = "/teacher/compose"
	}
	return v.render("compose", lang.M("teacher.compose"), view)
}

// firstFields returns the form as it is first shown: the origin's, with what a new exam needs to be printed at once.
func (v *visit) firstFields(o origin) url.Values {
	form := o.fields(v.language)
	for _, field := range []string{"from", "copy", "edit"} {
		form.Set(field, v.field(field))
	}
	usual := map[string]string{"language": string(v.language), "hand_in": string(spec.OnPaper)}
	switch {
	case o.edited:
		return form
	case o.issued != nil:
		form.Set("title", v.say(lang.M("state.copy_of", form.Get("title"))))
		form.Set("same_class", "1")
		usual["hand_in"] = string(spec.OnLine)
	default:
		if f := v.course.library.recent().families.Get(v.field("with")); f != nil { // it comes from the editor
			form.Add("family", f.ID)
			usual["title"] = f.Name(v.language)
		}
		form.Set("course_class", "1")
		usual["total"], usual["tolerance"], usual["count"], usual["address"] = "20", "1", "30", v.reach().Address()
	}
	for field, value := range usual {
		form.Set(field, cmp.Or(form.Get(field), value))
	}
	return form
}

func keptExercises(h *hosted) (kept []keptExercise) {
	titles := map[string]any{}
	for _, family := range h.Families() {
		titles[family.Name] = family.Name
		if heading, err := spec.ReadHeading(family.Name, []byte(family.Text)); err == nil && heading.Title != (lang.Text{}) {
			titles[family.Name] = heading.Title
		}
	}
	for i, exercise := range h.Spec.Exercises {
		entry := keptExercise{ID: keptID(i)}
		for _, family := range exercise.Families {
			entry.Names = append(entry.Names, titles[family])
		}
		kept = append(kept, entry)
	}
	return kept
}

// compose previews, issues or changes the exam of the form, and shows the form again if it has a fault.
func (v *visit) compose() error {
	s := v.course.library.fresh()
	o, err := v.originOf(s)
	if err != nil {
		return err
	}
	source, err := v.composedSource(s, o)
	switch {
	case err != nil:
	case v.r.PostForm.Has("preview"):
		err = v.previewExam(source)
	case o.edited:
		err = v.edit(o.issued, source)
	default:
		err = v.issue(source, o.issued)
	}
	if _, worded := errors.AsType[lang.Msg](err); !worded {
		return err
	}
	// The teacher has not seen the exam file, so its lines mean nothing to them.
	if placed, ok := errors.AsType[lang.Msg](err); ok && placed.Key == "tomlfile.at" && placed.Args[0] == composedFile {
		err = placed.Unwrap()[0]
	}
	v.object(err)
	return v.composePage()
}

// classListOf returns the students of an exam, without the spare papers that nobody took.
func classListOf(h *hosted) (students []table.Student) {
	for _, s := range h.Students {
		if !s.Unclaimed() {
			students = append(students, s.Student)
		}
	}
	return students
}

// edit changes an issued exam. Its students keep their papers and codes, unless its exercises change:
// that takes the teacher's consent, and an exam that nobody has answered.
func (v *visit) edit(h *hosted, source *exam.Source) error {
	order := exam.Order{Update: true}
	if !h.SamePapers(source) {
		c, err := v.classOf(h)
		switch {
		case err != nil:
			return err
		case c.In+c.Drafts > 0 || revisionOf(filepath.Join(h.Dir, exam.ScansDir)) != revision{}:
			return lang.M("state.already_answered")
		case v.field("redraw") == "":
			return lang.M("state.needs_redraw")
		}
		order = exam.Order{Replace: true, Class: classListOf(h), Spares: len(h.Spares())}
	}
	issued, err := exam.Generate(v.r.Context(), source, h.Dir, order)
	if path := filepath.Join(h.Dir, composedFile); err == nil && revisionOf(path) != (revision{}) {
		err = atomicfile.WriteFile(path, []byte(source.Text))
	}
	if err != nil {
		return err
	}
	v.notify("good", lang.M("state.edited"))
	v.passOn(issued.Notes)
	return v.done(examPath(issued.ID()) + "/files")
}

// composedClass returns the form's list or else the class of the exam that is copied, or a number of papers.
func (v *visit) composedClass(copied *hosted) ([]table.Student, []lang.Msg, error) {
	students, notes, err := v.classList()
	if isNoClass(err) && copied != nil && v.field("same_class") != "" {
		return classListOf(copied), nil, nil
	}
	if isNoClass(err) && v.field("course_class") != "" {
		enrolled, err := v.enrolled()
		for _, s := range enrolled {
			students = append(students, s.Student)
		}
		if students != nil || err != nil {
			return students, nil, err
		}
	}
	if isNoClass(err) && v.field("count") != "" {
		count, _ := strconv.Atoi(v.field("count")) // what is not a number is refused as 0 is
		students, err = exam.Numbered(count)
	}
	return students, notes, err
}

func (v *visit) issue(source *exam.Source, copied *hosted) error {
	students, notes, err := v.composedClass(copied)
	if err != nil {
		return err
	}
	dir, err := newFolder(v.course.dir, "exam-"+cmp.Or(slug(v.field("title")), "new"))
	if err != nil {
		return err
	}
	var issued *exam.Issued
	err = atomicfile.WriteFile(filepath.Join(dir, composedFile), []byte(source.Text))
	if err == nil {
		spares, _ := strconv.Atoi(v.field("spares")) // an empty field asks for none
		issued, err = exam.Generate(v.r.Context(), source, dir, exam.Order{Class: students, Spares: spares})
	}
	if err != nil {
		return errors.Join(err, os.RemoveAll(dir))
	}
	v.notify("good", lang.M("teacher.issued", len(issued.Students)))
	v.passOn(notes, issued.Notes)
	return v.done(examPath(issued.ID()) + "/files")
}

// newFolder makes a subfolder of that name or, if it is taken, of that name with a number.
func newFolder(parent, name string) (string, error) {
	dir := filepath.Join(parent, name)
	for n := 2; ; n++ {
		if err := os.Mkdir(dir, 0o777); err == nil {
			return dir, nil
		} else if !errors.Is(err, fs.ErrExist) {
			return "", lang.M("folder.unwritable", dir, errors.Unwrap(err))
		}
		dir = filepath.Join(parent, fmt.Sprint(name, "-", n))
	}
}
