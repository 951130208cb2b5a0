package site

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/spec"
)

// Copies are reviewed in passes, each through the whole class: the doubtful numbers, a glance at the
// numbers read as wrong, each box that only a person can read, and each piece of working.

// The passes that are not named after a box.
const (
	doubtfulPass = "doubtful"
	wrongPass    = "wrong"
)

// pageOfPass is how many boxes one page of a pass holds.
const pageOfPass = 60

// task is one box of one student that a person looks at.
type task struct {
	marks *exam.Marks
	box   string // or the label of a room for working
	done  bool
}

type pass struct {
	Name  string
	tasks []task
}

// Title words the pass.
func (p *pass) Title() lang.Msg {
	if p.Name == doubtfulPass || p.Name == wrongPass {
		return lang.M("review.pass_" + p.Name)
	}
	return placeTitle(p.Name)
}

func placeTitle(label string) lang.Msg {
	if question, _, isWorking := strings.Cut(label, " "); isWorking {
		return lang.M("review.pass_working", question)
	}
	return lang.M("review.pass_box", label)
}

// Count returns how many boxes the pass has, and Done how many of them have been looked at.
func (p *pass) Count() int { return len(p.tasks) }
func (p *pass) Done() int  { return len(slices.DeleteFunc(slices.Clone(p.tasks), isOpen)) }

func isOpen(t task) bool { return !t.done }

// passOf returns the pass in which a box is looked at, or "" if nobody needs to.
func (c copies) passOf(student string, m *exam.Mark) string {
	if m.Voided || m.Overridden {
		return ""
	}
	if m.Kind == quantity.HandAnswer {
		return m.Box
	}
	if !c.scans.Has(student) || !m.Pending && !m.Reviewed && !m.Scanned {
		return ""
	}
	scanned, found := c.scans.Answer(student, m.Box)
	needsPerson := m.Pending || !found || scanned.Review
	switch {
	case needsPerson && scanned.Numeric:
		return doubtfulPass
	case needsPerson:
		return m.Box
	case m.Reviewed || m.Verdict != marking.Correct:
		return wrongPass
	}
	return ""
}

// passes returns the passes of a class in their order. Where names are hidden, so is the order of the list.
func (v *visit) passes(c *class) ([]*pass, error) {
	results, err := v.markClass(c.Exam, c.work)
	if err != nil {
		return nil, err
	}
	byName := map[string]*pass{}
	add := func(name string, t task) {
		if byName[name] == nil {
			byName[name] = &pass{Name: name}
		}
		byName[name].tasks = append(byName[name].tasks, t)
	}
	class := make([]*exam.Marks, len(results.Students))
	for i := range class {
		class[i] = &results.Students[i]
	}
	if aliases := v.aliases(c); aliases != nil {
		slices.SortFunc(class, func(a, b *exam.Marks) int { return aliases[a.Student.ID] - aliases[b.Student.ID] })
	}
	for _, marks := range class {
		for _, m := range marks.Answers {
			if name := c.copies.passOf(marks.Student.ID, &m); name != "" {
				add(name, task{marks, m.Box, !m.Pending && (name != wrongPass || m.Reviewed)})
			}
		}
		for label, w := range marks.Working {
			// Where working may or may not have been handed in, it is offered, and nothing waits for it.
			if offered := c.Exam.Spec.HandIn != spec.OnLine && !c.copies.scans.Has(marks.Student.ID); w.Marked || w.Pending || offered {
				add(label, task{marks, label, !w.Pending})
			}
		}
	}
	place := func(label string) int {
		question, _, _ := strings.Cut(label, " ")
		return slices.IndexFunc(c.Exam.Boxes, func(box string) bool { return box == label || box == question+"a" && question != label })
	}
	// Working comes last, since it needs no look where the answers turn out to be right.
	stage := func(p *pass) int {
		return slices.Index([]bool{p.Name == doubtfulPass, p.Name == wrongPass, !strings.Contains(p.Name, " "), true}, true)
	}
	for _, p := range byName {
		slices.SortStableFunc(p.tasks, func(a, b task) int { return place(a.box) - place(b.box) })
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b *pass) int { return cmp.Or(stage(a)-stage(b), place(a.Name)-place(b.Name)) }), nil
}

// namesHidden reports whether this browser reviews without names.
func (v *visit) namesHidden() bool {
	return cmp.Or(v.r.URL.Query().Get("names"), v.cookie("names")) == "hidden"
}

// aliases numbers the copies in an order that tells nothing of the list. It is nil unless names are hidden.
func (v *visit) aliases(c *class) map[string]int {
	if !v.namesHidden() {
		return nil
	}
	signed := map[string]string{}
	for _, s := range c.Exam.Students {
		signed[v.sign("alias", c.Exam.id, s.Code)] = s.ID
	}
	aliases := map[string]int{}
	for i, key := range slices.Sorted(maps.Keys(signed)) {
		aliases[signed[key]] = i + 1
	}
	return aliases
}

type passesView struct {
	*class
	Passes      []*pass
	Left        int
	NamesHidden bool
}

// passesPage shows how far the review has got.
func (v *visit) passesPage(c *class) error {
	if names := v.r.URL.Query().Get("names"); names != "" {
		v.setCookie("names", url.QueryEscape(names), "/teacher", year)
	}
	passes, err := v.passes(c)
	if err != nil {
		return err
	}
	view := passesView{class: c, Passes: passes, NamesHidden: v.namesHidden()}
	for _, p := range passes {
		view.Left += p.Count() - p.Done()
	}
	v.here = c.Exam.Path() + "/review"
	return v.render("passes", lang.M("review.title"), view)
}

func (c *class) passPath(page, name string, from int) string {
	return c.Exam.Path() + page + "?" + url.Values{"pass": {name}, "from": {strconv.Itoa(from)}}.Encode()
}

// position reads the pass that an address names, as an index or -1, and the box that it starts from.
func (v *visit) position(passes []*pass) (at, from int) {
	from, _ = strconv.Atoi(v.field("from")) // it starts from the first by default
	return slices.IndexFunc(passes, func(p *pass) bool { return p.Name == v.field("pass") }), max(from, 0)
}

// nextPass goes to the first page that has something left to do, from a given place on.
func (v *visit) nextPass(c *class) error {
	passes, err := v.passes(c)
	if err != nil {
		return err
	}
	at, from := v.position(passes)
	if at < 0 {
		at, from = 0, 0
	}
	for _, p := range passes[at:] {
		if i := slices.IndexFunc(p.tasks[min(from, len(p.tasks)):], isOpen); i >= 0 {
			return v.redirect(c.passPath("/review/pass", p.Name, (from+i)/pageOfPass*pageOfPass))
		}
		from = 0
	}
	return v.redirect(c.Exam.Path() + "/review")
}

type passView struct {
	*class
	Title      lang.Msg
	Cards      []*card
	Comments   []string // those given so far, the most used first
	Here, Next string   // addresses
	Pages      []passLink
	OneCopy    bool
}

// passLink leads to one page of a long pass.
type passLink struct {
	First, Last int
	Path        string
	Current     bool
}

// passPage shows one page of a pass: its boxes one at a time or, for the wrong numbers, all at once.
func (v *visit) passPage(c *class) error {
	passes, err := v.passes(c)
	if err != nil {
		return err
	}
	at, from := v.position(passes)
	if at < 0 || from >= passes[at].Count() {
		return v.redirect(c.Exam.Path() + "/review")
	}
	p := passes[at]
	view := passView{class: c, Title: p.Title(), Next: c.passPath("/review/next", p.Name, from+pageOfPass)}
	for first := 0; first < p.Count() && p.Count() > pageOfPass; first += pageOfPass {
		view.Pages = append(view.Pages, passLink{first + 1, min(first+pageOfPass, p.Count()), c.passPath("/review/pass", p.Name, first), first == from})
	}
	v.here = c.passPath("/review/pass", p.Name, from)
	if err := v.deal(&view, p.tasks[from:min(from+pageOfPass, p.Count())], v.aliases(c)); err != nil {
		return err
	}
	if p.Name == wrongPass {
		return v.render("glance", view.Title, view)
	}
	return v.render("pass", view.Title, view)
}

// copyPage goes through all the boxes of one copy, for a teacher who has it on their desk.
func (v *visit) copyPage(c *class) error {
	unmarked := func(r row) bool { return r.Status == "none" }
	i := max(0, slices.IndexFunc(c.Rows, unmarked))
	if text := v.field("student"); text != "" {
		var err error
		i, err = c.student(text)
		if err != nil {
			v.object(err)
			return v.passesPage(c)
		}
	}
	s := c.Rows[i].Student
	marks, _, err := c.Exam.MarkOne(s, c.work.Answers[s.ID], v.language)
	if err != nil {
		return err
	}
	p, err := c.Exam.Paper(s)
	if err != nil {
		return err
	}
	var tasks []task
	for j, m := range marks.Answers {
		if !m.Voided && !m.Overridden {
			tasks = append(tasks, task{&marks, m.Box, !m.Pending && (m.Reviewed || m.Scanned || m.Raw != "")})
		}
		b := p.Boxes[j]
		label := p.Exercises[b.Exercise].WorkLabel(b.Question)
		last := j+1 == len(p.Boxes) || p.Boxes[j+1].Exercise != b.Exercise || p.Boxes[j+1].Question != b.Question
		if w, counts := marks.Working[label]; counts && last {
			tasks = append(tasks, task{&marks, label, w.Marked})
		}
	}
	view := passView{class: c, Title: lang.M("review.copy_of", cmp.Or(s.Name, s.ID)), Next: c.Exam.Path() + "/review", OneCopy: true}
	following := slices.Concat(c.Rows[i+1:], c.Rows[:i])
	if next := slices.IndexFunc(following, unmarked); next >= 0 {
		view.Next = c.studentPath("/review/copy", following[next].ID)
	}
	v.here = c.studentPath("/review/copy", s.ID)
	if err := v.deal(&view, tasks, nil); err != nil {
		return err
	}
	return v.render("pass", view.Title, view)
}
