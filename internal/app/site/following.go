package site

import (
	"bytes"
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/app/table"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
)

// following finds the homework of a teacher's address. That it is in their course has been settled by admit.
func following(h func(*visit, *homework) error) handler {
	return func(v *visit) error {
		set, err := v.store.Homework(v.r.PathValue("homework"))
		if err != nil {
			return err
		}
		at := homeworkAt(set, v.now)
		if v.r.Method == http.MethodPost {
			v.here = at.TeacherPath()
		}
		return h(v, at)
	}
}

// progress is a homework with everybody's work on it.
type progress struct {
	*homework
	Families []*practice.Family
	// Rows has the class list, and those who have left it with a mark.
	Rows             []assignment
	Marked, Finished int
	Mean             float64 // of those who have a mark
}

func (v *visit) progressOf(h *homework) (p progress, err error) {
	p.homework = h
	if p.Families, err = h.families(); err != nil {
		return p, err
	}
	students, err := v.store.Students(h.Course)
	if err != nil {
		return p, err
	}
	work, err := v.store.ClassWork(h.ID)
	for _, who := range students {
		row := assignment{h, who, work[who.ID]}
		whole := row.Whole()
		if whole.Tried || !who.Left {
			p.Rows = append(p.Rows, row)
		}
		if whole.Tried {
			p.Marked, p.Mean = p.Marked+1, p.Mean+whole.Points
		}
		if whole.Finished {
			p.Finished++
		}
	}
	p.Mean /= float64(max(p.Marked, 1))
	return p, err
}

// homeworkCard is a homework on the teacher's first page, which reads no try.
type homeworkCard struct {
	*homework
	Marked, Size int
}

func (v *visit) homeworkCards() (cards []homeworkCard, err error) {
	students, err := v.enrolled()
	if err != nil {
		return nil, err
	}
	all, err := v.homeworkOf(v.course.ID)
	for _, h := range all {
		marks, err := v.store.Marks(store.HomeworkActivity(h.ID))
		if err != nil {
			return nil, err
		}
		cards = append(cards, homeworkCard{h, len(marks), max(len(marks), len(students))})
	}
	return cards, err
}

// slip is where a mistake was made, and which.
type slip struct {
	Task, Question int
	diagnosis      string // empty for a wrong answer that none explains
}

// mistake is a slip with how many students made it, in any of their tries.
type mistake struct {
	slip
	Students int
}

// Name words the mistake.
func (m mistake) Name() lang.Msg {
	if m.diagnosis == "" {
		return lang.M("homework.unexplained")
	}
	return marking.Describe(m.diagnosis)
}

// Mistakes returns the commonest first. A carried error is no second mistake, and an empty box is none.
func (p progress) Mistakes() (list []mistake) {
	const most = 12
	counts := map[slip]int{}
	for _, row := range p.Rows {
		made := map[slip]bool{}
		for _, try := range slices.Concat(slices.Collect(maps.Values(row.Work))...) {
			for _, o := range try.Outcomes {
				if o.Verdict == marking.Wrong || o.Verdict == marking.Partial {
					made[slip{try.Task, o.Question, o.Diagnosis}] = true
				}
			}
		}
		for s := range made {
			counts[s]++
		}
	}
	for s, count := range counts {
		list = append(list, mistake{s, count})
	}
	slices.SortFunc(list, func(a, b mistake) int {
		return cmp.Or(b.Students-a.Students, a.Task-b.Task, a.Question-b.Question, cmp.Compare(b.diagnosis, a.diagnosis))
	})
	return list[:min(len(list), most)]
}

// Last returns when the student last spent a try.
func (a assignment) Last() (last time.Time) {
	for _, tries := range a.Work {
		for _, try := range tries {
			if try.Spent.After(last) {
				last = try.Spent.In(a.Closes.Location())
			}
		}
	}
	return last
}

func (v *visit) progressPage(h *homework) error {
	p, err := v.progressOf(h)
	if err != nil {
		return err
	}
	form := termsForm(h)
	if v.r.PostForm.Has("title") {
		form = v.r.PostForm
	}
	return v.render("progress", lang.M("exam.text", h.Title), struct {
		progress
		Form     url.Values
		Reach    reach
		Platform bool
	}{p, form, v.reach(), v.course.External != ""})
}

// triesPage lists a student's tries, and shows one as they saw it, with its correction.
func (v *visit) triesPage(h *homework) error {
	who, err := v.store.Student(h.Course, v.field("student"))
	if err != nil {
		return err
	}
	var view struct {
		assignment
		Families []*practice.Family
		Shown    *tryView
	}
	if view.assignment, err = v.assignmentOf(h, who); err != nil {
		return err
	}
	if view.Families, err = h.families(); err != nil {
		return err
	}
	for i, f := range view.Families {
		t := assigned{view.assignment, i, f}
		if try := t.try(v.field("try")); try != nil && v.field("task") == strconv.Itoa(i+1) {
			shown, err := v.layOutTry(t, try, true)
			if err != nil {
				return err
			}
			view.Shown = &shown
		}
	}
	return v.render("tries", lang.M("exam.text", cmp.Or(who.Name, who.ID)), view)
}

// homeworkMarks sends marks.csv, or marks.xlsx, which also lists the tries.
func (v *visit) homeworkMarks(h *homework) error {
	p, err := v.progressOf(h)
	if err != nil {
		return err
	}
	return v.sendTable("marks", h.Title, v.marksSheet(p), v.triesSheet(p))
}

// sendTable sends sheets as the file of the address, which is stem.xlsx or, for the first alone, stem.csv.
func (v *visit) sendTable(stem, title string, sheets ...table.Sheet) (err error) {
	var content bytes.Buffer
	file, kind := v.r.PathValue("file"), "text/csv; charset=utf-8"
	switch file {
	case stem + ".csv":
		err = sheets[0].CSV(&content)
	case stem + ".xlsx":
		kind, err = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", table.XLSX(&content, sheets...)
	default:
		return errNotFound
	}
	if err != nil {
		return err
	}
	v.name(cmp.Or(slug(title), "gusset") + "-" + file)
	return v.send(kind, content.Bytes())
}

func (v *visit) columns(headers ...lang.Msg) (columns []table.Column) {
	for _, header := range headers {
		columns = append(columns, table.Column{Header: v.say(header), Width: 18})
	}
	return columns
}

// studentColumns head the cells of studentCells.
func (v *visit) studentColumns() []table.Column {
	return v.columns(lang.M("grades.student"), lang.M("grades.name"), lang.M("homework.email"), lang.M("grades.group"))
}

func studentCells(s store.Student) []any { return []any{s.ID, s.Name, s.Email, s.Group} }

// marksSheet leaves empty what a student has not tried, since that is not a zero.
func (v *visit) marksSheet(p progress) table.Sheet {
	headers := []lang.Msg{lang.M("grades.mark", p.Total())}
	for i, t := range p.Tasks {
		headers = append(headers, lang.M("grades.exercise", i+1, t.Points))
	}
	headers = append(headers, lang.M("homework.tries_used"), lang.M("homework.hints_used"))
	points := func(s standing) any {
		if !s.Tried {
			return nil
		}
		return s.Points
	}
	var rows [][]any
	for _, a := range p.Rows {
		whole := a.Whole()
		row := append(studentCells(a.Student), points(whole))
		for i := range p.Tasks {
			row = append(row, points(a.Task(i)))
		}
		rows = append(rows, append(row, whole.Spent, whole.Hints))
	}
	return table.Sheet{Name: v.say(lang.M("grades.totals")), Columns: append(v.studentColumns(), v.columns(headers...)...), Rows: slices.Values(rows)}
}

// triesSheet has a row for each box of each try that was spent.
func (v *visit) triesSheet(p progress) table.Sheet {
	columns := v.columns(lang.M("grades.student"), lang.M("homework.exercise"), lang.M("homework.try"), lang.M("site.received"),
		lang.M("grades.box"), lang.M("grades.written"), lang.M("grades.verdict"), lang.M("grades.mistake"))
	var rows [][]any
	for _, a := range p.Rows {
		for i := range p.Tasks {
			for _, try := range a.Work[i] {
				for _, o := range try.Outcomes {
					var diagnosis any
					if o.Diagnosis != "" {
						diagnosis = v.say(marking.Describe(o.Diagnosis))
					}
					at := try.Spent.In(p.Closes.Location()).Format(time.DateTime)
					rows = append(rows, []any{a.Student.ID, i + 1, try.Number, at, o.Box, try.Answers[o.Box], v.say(o.Verdict.Msg()), diagnosis})
				}
			}
		}
	}
	return table.Sheet{Name: v.say(lang.M("grades.detail")), Columns: columns, Rows: slices.Values(rows)}
}
