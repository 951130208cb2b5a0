package site

import (
	"cmp"
	"errors"
	"math"
	"net/url"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/lang"
)

// Bounds on a homework, far above real use.
const (
	mostTries  = 50
	mostHints  = 50
	mostPoints = 1000
	// usualPoints is what an exercise is worth unless the teacher says otherwise.
	usualPoints = 10
)

// termsForm returns the fields that show a homework's terms.
func termsForm(h *homework) url.Values {
	form := url.Values{
		"title": {h.Title}, "instructions": {h.Instructions}, "opens": {localField(h.Opens)}, "closes": {localField(h.Closes)},
		"timezone": {h.Zone}, "tries": {strconv.Itoa(h.Tries)}, "hints": {strconv.Itoa(h.Hints)},
	}
	if h.LateCorrection {
		form.Set("late_correction", "1")
	}
	if h.Solver {
		form.Set("solver", "1")
	}
	return form
}

// sentTerms reads them back.
func (v *visit) sentTerms() (t store.Terms, err error) {
	t = store.Terms{Title: v.line("title"), Instructions: v.field("instructions"), LateCorrection: v.field("late_correction") != "", Solver: v.field("solver") != ""}
	count := func(field string, least, most int) int {
		n, fault := strconv.Atoi(v.field(field))
		if fault != nil || n < least || n > most {
			err = cmp.Or[error](err, lang.M("homework.bad_"+field, least, most))
		}
		return n
	}
	t.Tries, t.Hints = count("tries", 1, mostTries), count("hints", 0, mostHints)
	switch {
	case t.Title == "":
		return t, lang.M("homework.no_title")
	case utf8.RuneCountInString(t.Instructions) > maxAnswer:
		return t, lang.M("homework.long_instructions", maxAnswer)
	case err != nil:
		return t, err
	}
	opens, closes, zone, err := v.times(time.Local)
	if err != nil {
		return t, err
	}
	t.Opens, t.Closes, t.Zone = opens.UTC(), closes.UTC(), zoneField(zone)
	return t, nil
}

func (v *visit) settingPage() error {
	students, err := v.enrolled()
	if err != nil {
		return err
	}
	view := composeView{Topics: v.course.library.fresh().families.Topics(), Form: v.r.PostForm, Enrolled: len(students)}
	if len(view.Form) == 0 {
		view.Form = termsForm(&homework{Homework: &store.Homework{Terms: store.Terms{Tries: 3, Hints: 2}}})
	}
	v.here = "/teacher/homework/new"
	return v.render("setting", lang.M("homework.set"), struct {
		composeView
		NeedsClass bool
	}{view, view.Enrolled == 0 && v.course.External == ""})
}

// sentTasks returns the ticked families, those with a place in that order and then the others.
func (v *visit) sentTasks() (tasks []store.Task, err error) {
	places := map[string]float64{}
	for _, f := range v.course.library.fresh().families.Keep(composeView{Form: v.r.PostForm}.Chosen) {
		points, err := v.number("points." + f.ID)
		place, fault := v.number("place." + f.ID)
		if err := cmp.Or(err, fault, v.checkTask(f)); err != nil {
			return nil, err
		}
		task := store.Task{Family: f.ID, Source: f.Source, Points: hundredths(*cmp.Or(points, new(float64(usualPoints))))}
		if task.Points <= 0 || task.Points > mostPoints {
			return nil, lang.M("homework.bad_points", f.Name(v.language), mostPoints)
		}
		tasks, places[f.ID] = append(tasks, task), *cmp.Or(place, new(math.Inf(1)))
	}
	if tasks == nil {
		return nil, lang.M("teacher.no_exercise")
	}
	slices.SortStableFunc(tasks, func(a, b store.Task) int { return cmp.Compare(places[a.Family], places[b.Family]) })
	return tasks, nil
}

// checkTask finds out now, rather than in front of a student, whether a family can be homework.
func (v *visit) checkTask(f *practice.Family) error {
	for _, seed := range []string{"1", "2", "3"} {
		if d, err := f.Draw(seed); err != nil {
			return err
		} else if d.MarkedByHand() {
			return lang.M("homework.by_hand", f.Name(v.language))
		}
	}
	if !f.Varies() {
		v.notify("warn", lang.M("homework.one_variant", f.Name(v.language)))
	}
	return nil
}

// setHomework sets the homework of the form, or shows the form again with its fault.
func (v *visit) setHomework() (err error) {
	h := &store.Homework{Course: v.course.ID}
	if h.Terms, err = v.sentTerms(); err == nil {
		h.Tasks, err = v.sentTasks()
	}
	if err == nil {
		if err = v.enrolSent(); isNoClass(err) { // the list may come later
			err = nil
		}
	}
	if _, worded := errors.AsType[lang.Msg](err); worded {
		v.object(err)
		return v.settingPage()
	} else if err != nil {
		return err
	}
	if err := v.store.AddHomework(h); err != nil {
		return err
	}
	v.notify("good", lang.M("homework.was_set"))
	return v.done(homeworkAt(h, v.now).TeacherPath())
}

func (v *visit) changeTerms(h *homework) error {
	terms, err := v.sentTerms()
	if err != nil {
		v.object(err)
		return v.progressPage(h)
	}
	if err := v.store.SetTerms(h.ID, terms); err != nil {
		return err
	}
	v.notify("good", lang.M("teacher.done"))
	if h.Phase == closed && (terms.Closes.IsZero() || terms.Closes.After(v.now)) || terms.Tries > h.Tries && !h.LateCorrection {
		v.notify("warn", lang.M("homework.corrections_seen"))
	}
	return v.done(h.TeacherPath())
}

func (v *visit) removeHomework(h *homework) error {
	if err := v.store.RemoveHomework(h.ID); err != nil {
		return err
	}
	return v.done("/teacher")
}
