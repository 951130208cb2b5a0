package site

import (
	"crypto/rand"
	"maps"
	"net/http"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

// A try goes from open to spent, once. Its answers are marked before the transaction that spends it, and
// a page only ever shows the outcome that was stored: of forms that race, the losers learn nothing.

// assigned is one exercise of a student's homework.
type assigned struct {
	assignment
	Index  int
	Family *practice.Family
}

func (t assigned) path() string { return t.TaskPath(t.Index) }

func (t assigned) tryPath(number int) string { return t.path() + "?try=" + strconv.Itoa(number) }

// try returns the one of a number, or nil.
func (t assigned) try(number string) *practice.Try {
	n, _ := strconv.Atoi(number) // what is not a number names none
	if tries := t.Work[t.Index]; n >= 1 && n <= len(tries) {
		return tries[n-1]
	}
	return nil
}

// working finds the exercise of an address. Nobody sees one before the homework opens.
func working(h func(*visit, assigned) error) handler {
	return studying(func(v *visit, a assignment) error {
		n, _ := strconv.Atoi(v.r.PathValue("task"))
		if n < 1 || n > len(a.Tasks) {
			return errNotFound
		} else if a.Phase == upcoming {
			return a.writable()
		}
		families, err := a.families()
		if err != nil {
			return err
		}
		return h(v, assigned{a, n - 1, families[n-1]})
	})
}

// drawTry draws a variant that nobody in the class has had. Failing that, it takes the one that this
// student has had least, and then the class. The seed is not kept, and no address can ask for it.
func (v *visit) drawTry(t assigned, number int) (best *practice.Try, err error) {
	const draws, ownTurn = 12, 1 << 20
	e, err := v.siteEmbargo()
	if err != nil {
		return nil, err
	}
	least := 0
	for i := 0; i < draws && (best == nil || least > 0); i++ {
		d, err := v.draw(t.Family, rand.Text(), e)
		if err != nil {
			return nil, err
		} else if d == nil {
			continue
		}
		try := d.NewTry(t.Index, number)
		given, err := v.store.Given(t.ID, try)
		if err != nil {
			return nil, err
		}
		uses := len(given)
		if slices.Contains(given, t.Student.ID) {
			uses += ownTurn
		}
		if best == nil || uses < least {
			best, least = try, uses
		}
	}
	if best == nil {
		return nil, errWithheld
	}
	return best, nil
}

// startTry opens the try that follows so many, unless that has been done or nothing is left to earn.
func (v *visit) startTry(t assigned, after int) error {
	due := func(h *store.Homework, tries practice.Tries) bool {
		return len(tries) == after && tries.Spent() == after && !tries.Finished(h.Tries)
	}
	if err := t.writable(); err != nil || !due(t.Homework, t.Work[t.Index]) {
		return err
	}
	try, err := v.drawTry(t, after+1)
	if err != nil {
		return err
	}
	return v.store.ChangeTry(t.ID, t.Student.ID, t.Index, func(h *store.Homework, tries practice.Tries) (*practice.Try, error) {
		if !due(h, tries) {
			return nil, nil
		}
		return try, nil
	})
}

var (
	errSpent     = refusal{http.StatusConflict, lang.M("homework.already_spent")}
	errNoTryLeft = refusal{http.StatusForbidden, lang.M("homework.no_try_left")}
	errNoHint    = refusal{http.StatusForbidden, lang.M("homework.no_hint_left")}
)

// changeOpen changes a try if, inside the transaction, it is still open and allowed.
func (v *visit) changeOpen(t assigned, number int, change func(*store.Homework, *practice.Try) error) error {
	return v.store.ChangeTry(t.ID, t.Student.ID, t.Index, func(h *store.Homework, tries practice.Tries) (*practice.Try, error) {
		try := tries[number-1]
		switch err := homeworkAt(h, v.now).writable(); {
		case !try.Open():
			return nil, errSpent
		case err != nil:
			return nil, err
		case tries.Finished(h.Tries): // the teacher has lowered the number of tries
			return nil, errNoTryLeft
		}
		return try, change(h, try)
	})
}

// tryPage shows the try that is asked for, or else the latest. The first is drawn when it is first shown.
func (v *visit) tryPage(t assigned) (err error) {
	if len(t.Work[t.Index]) == 0 {
		if err := v.startTry(t, 0); err != nil {
			return err
		}
		if t.assignment, err = v.assignmentOf(t.homework, t.Student); err != nil {
			return err
		}
	}
	try := t.try(v.field("try"))
	if try == nil {
		try = t.try(strconv.Itoa(len(t.Work[t.Index])))
	}
	if try == nil {
		return errNoTryLeft
	}
	if v.r.URL.Query().Has("saved") && try.Open() {
		v.notify("good", lang.M("homework.saved"))
	}
	return v.showTry(t, try, 0)
}

// sentTry returns the try that a form is about. Another student may have signed in since it was shown.
func (v *visit) sentTry(t assigned) (*practice.Try, *practice.Drill, error) {
	try := t.try(v.field("try"))
	if v.field("student") != t.Student.ID {
		return nil, nil, refusal{http.StatusConflict, lang.M("homework.other_student")}
	} else if try == nil {
		return nil, nil, errBadForm
	}
	d, err := t.Family.Retake(try)
	return try, d, err
}

func (v *visit) tryReadings(t assigned) error {
	_, d, err := v.sentTry(t)
	if err != nil {
		return err
	}
	return v.readings([]sheet.Exercise{d.Exercise}, v.language)
}

// tryAction starts the next try, or else keeps the answers of an open one, and then shows a hint or
// marks them if that is asked.
func (v *visit) tryAction(t assigned) error {
	try, d, err := v.sentTry(t)
	if err != nil {
		return err
	}
	if v.field("do") == "next" {
		if err := v.startTry(t, try.Number); err != nil {
			return err
		}
		return v.redirect(t.path())
	}
	sent := *try
	sent.Language = v.language
	if sent.Answers, err = v.typed([]sheet.Exercise{d.Exercise}); err != nil {
		return err
	}
	maps.DeleteFunc(sent.Answers, func(_, text string) bool { return text == "" })
	v.here = t.tryPath(try.Number)
	if question, _ := strconv.Atoi(v.field("hint")); question >= 1 && question <= len(d.Model.Questions) {
		err = v.takeHint(t, d, &sent, question-1)
	} else if v.field("do") == "submit" || v.field("do") == "submit-blanks" {
		err = v.submitTry(t, d, &sent)
	} else if err = v.keepAnswers(t, &sent); err == nil {
		err = v.redirect(v.here + "&saved=1")
	}
	if refused, ok := err.(refusal); ok {
		return v.refuseTry(t, &sent, refused)
	}
	return err
}

func (v *visit) keepAnswers(t assigned, sent *practice.Try) error {
	return v.changeOpen(t, sent.Number, func(_ *store.Homework, held *practice.Try) error {
		held.Answers = sent.Answers
		return nil
	})
}

// refuseTry shows a try as it is stored, with why the form changed nothing. A form that was only sent
// twice needs no word. An open try keeps on the page what was typed.
func (v *visit) refuseTry(t assigned, sent *practice.Try, refused refusal) (err error) {
	if t.assignment, err = v.assignmentOf(t.homework, t.Student); err != nil {
		return err
	}
	held := t.Work[t.Index][sent.Number-1]
	if held.Open() {
		held.Answers = sent.Answers
	} else if maps.Equal(held.Answers, sent.Answers) {
		return v.redirect(v.here)
	}
	v.status = refused.status
	v.notify("warn", refused.reason)
	return v.showTry(t, held, 0)
}

// takeHint shows one more hint than the form's page did, so a form that is sent twice costs one.
func (v *visit) takeHint(t assigned, d *practice.Drill, sent *practice.Try, question int) error {
	shown, _ := strconv.Atoi(v.field("shown." + strconv.Itoa(question+1)))
	available := len(d.Hints()[question])
	err := v.changeOpen(t, sent.Number, func(h *store.Homework, held *practice.Try) error {
		held.Answers = sent.Answers
		if held.Hints[question] != shown || shown >= available {
			return nil
		} else if held.HintsShown() >= h.Hints {
			return errNoHint
		} else if held.Hints == nil {
			held.Hints = map[int]int{}
		}
		held.Hints[question]++
		return nil
	})
	if err != nil {
		return err
	}
	return v.redirect(v.here + "#hint-" + strconv.Itoa(question+1) + "-" + strconv.Itoa(shown))
}

// submitTry spends a try. One with an answer that cannot be read is only kept, and so is one with empty
// boxes until the student confirms them. Neither refusal depends on whether any answer is right.
func (v *visit) submitTry(t assigned, d *practice.Drill, sent *practice.Try) error {
	giveBack, err := v.takeTurn()
	if err != nil {
		return err
	}
	func() {
		defer giveBack()
		d.Judge(sent)
	}()
	boxes := map[marking.Verdict]lang.List{}
	for _, o := range sent.Outcomes {
		boxes[o.Verdict] = append(boxes[o.Verdict], o.Box)
	}
	unreadable, blank := boxes[marking.Unreadable], len(boxes[marking.Blank])
	if unreadable == nil && (blank == 0 || v.field("do") == "submit-blanks") {
		err := v.changeOpen(t, sent.Number, func(_ *store.Homework, held *practice.Try) error {
			sent.Hints, sent.Spent = held.Hints, v.now.UTC()
			*held = *sent
			return nil
		})
		if err != nil {
			return err
		}
		return v.redirect(v.here)
	}
	if err := v.keepAnswers(t, sent); err != nil {
		return err
	}
	v.status = http.StatusUnprocessableEntity
	if unreadable != nil {
		v.notify("warn", lang.M("homework.unreadable", unreadable))
		blank = 0
	}
	return v.showTry(t, sent, blank)
}

// tryView is a try as its student or the teacher sees it.
type tryView struct {
	assigned
	*exerciseView
	Try        *practice.Try
	Spent      lang.Msg // when
	Rules      []page.Block
	Correction []page.Block

	Writable  bool
	HintsLeft int
	Blank     int // boxes that the student is asked to confirm as empty
}

// Standing returns that of the exercise.
func (t tryView) Standing() standing { return t.Task(t.Index) }

// Earlier returns all the tries at the exercise.
func (t tryView) Earlier() practice.Tries { return t.Work[t.Index] }

// Left counts the tries that are not spent.
func (t tryView) Left() int { return max(0, t.Tries-t.Earlier().Spent()) }

// Following returns the address of the next exercise that is not finished, or "".
func (t tryView) Following() string {
	for step := 1; step < len(t.Tasks); step++ {
		if next := (t.Index + step) % len(t.Tasks); !t.Task(next).Finished && t.Phase == open {
			return t.TaskPath(next)
		}
	}
	return ""
}

// layOutTry gives a try its verdicts if it is spent, and its correction if that is asked too.
func (v *visit) layOutTry(t assigned, try *practice.Try, corrected bool) (tryView, error) {
	d, err := t.Family.Retake(try)
	if err != nil {
		return tryView{}, err
	}
	l := v.language
	d.Worth = t.Tasks[t.Index].Points
	view := tryView{assigned: t, Try: try, Rules: d.Paper(l).Rules()}
	if try.Open() {
		view.exerciseView = v.checkedView(d, try.Answers, l, nil, nil)
	} else {
		view.exerciseView = v.checkedView(d, try.Answers, try.Language, d.Feedback(try), func([]engine.Box) bool { return corrected })
		view.Spent = when(try.Spent.In(t.Closes.Location()))
		if corrected {
			view.Correction = d.Correction(l)
		}
	}
	if t.Hints > 0 || try.HintsShown() > 0 {
		for q, hints := range d.Hints() {
			view.Questions[q].Steps = len(hints)
			for _, hint := range hints[:min(len(hints), try.Hints[q])] {
				view.Questions[q].Hints = append(view.Questions[q].Hints, sheet.Step(hint, l))
			}
		}
	}
	return view, nil
}

// correctable reports whether a student may see the corrections of their spent tries. A formula is the
// same in the next variant, so they wait until no try is left to gain by them, in the homework or in an
// exam of the course.
func (v *visit) correctable(t assigned) (bool, error) {
	if t.Phase != closed && (t.LateCorrection || !t.Task(t.Index).Finished) {
		return false, nil
	}
	c, err := v.store.Course(t.Course)
	if err != nil {
		return false, err
	}
	e, err := v.embargoOf(v.courseOf(c).library.recent().exams, nil)
	for h, p := range e.exams {
		if p == open && h.uses(t.Family) {
			return false, nil
		}
	}
	return true, err
}

func (v *visit) showTry(t assigned, try *practice.Try, blank int) error {
	corrected, err := v.correctable(t)
	if err != nil {
		return err
	}
	view, err := v.layOutTry(t, try, corrected)
	if err != nil {
		return err
	}
	view.Writable = try.Open() && t.Phase == open && !t.Task(t.Index).Finished
	view.HintsLeft, view.Blank = max(0, t.Hints-try.HintsShown()), blank
	return v.render("try", lang.M("exam.text", t.Family.Name(v.language)), view)
}
