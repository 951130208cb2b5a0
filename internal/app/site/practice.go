package site

import (
	"crypto/rand"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gusset/gusset/internal/app/practice"
	"github.com/gusset/gusset/internal/app/site/store"
	"github.com/gusset/gusset/internal/base/memo"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
	"github.com/gusset/gusset/internal/solver/engine"
)

var (
	learnerPattern = memo.Pattern(`^[A-Z2-7]{26}$`)
	seedPattern    = memo.Pattern(`^[\w-]{1,40}$`)

	errWithheld = refusal{http.StatusForbidden, lang.M("site.withheld")}
)

// progress returns the visitor's id and attempts. A new visitor is given an id for next time, and
// has none yet.
func (v *visit) progress() (learner string, p practice.Progress, err error) {
	learner = v.cookie("learner")
	if !learnerPattern().MatchString(learner) {
		v.setCookie("learner", rand.Text(), "/", year)
		return "", nil, nil
	}
	v.setCookie("learner", learner, "/", year)
	p, err = v.store.Progress(learner)
	return learner, p, err
}

func (v *visit) forget() error {
	if err := v.store.Forget(v.cookie("learner")); err != nil {
		return err
	}
	return v.redirect("/")
}

// offered returns the families that may now be practised.
func (v *visit) offered() (practice.Catalogue, embargo, error) {
	if err := v.enterAsLearner(); err != nil {
		return nil, embargo{}, err
	}
	e, err := v.siteEmbargo()
	return v.course.library.recent().families.Keep(e.allows), e, err
}

// offeredFamily is offered for one family. It does not tell that a secret one exists.
func (v *visit) offeredFamily(id string) (*practice.Family, practice.Catalogue, embargo, error) {
	families, e, err := v.offered()
	f := families.Get(id)
	switch {
	case err == nil && f == nil && v.bank.Get(id) != nil:
		err = errWithheld
	case err == nil && f == nil:
		err = errNotFound
	}
	return f, families, e, err
}

type homeView struct {
	Topics   []practice.Topic
	Progress practice.Progress
	Next     *practice.Family
	Why      lang.Msg
	HasExams bool
	Withheld bool
	Solver   bool // students may solve a structure of their own
}

func (v *visit) home() error {
	families, _, err := v.offered()
	if err != nil {
		return err
	}
	courses, err := v.allCourses()
	if err != nil {
		return err
	}
	view := homeView{Solver: v.solverClosed() == nil, Topics: families.Topics(), HasExams: examsOf(courses, (*library).recent) != nil}
	view.Withheld = slices.ContainsFunc(v.bank, func(f *practice.Family) bool { return families.Get(f.ID) == nil })
	_, view.Progress, err = v.progress()
	if err != nil {
		return err
	}
	view.Next, view.Why = view.Progress.Suggest(families)
	return v.render("home", lang.M("site.practice"), view)
}

// takeTurn waits for one of the workers, which the caller must give back.
func (v *visit) takeTurn() (giveBack func(), err error) {
	select {
	case v.workers <- struct{}{}:
		return func() { <-v.workers }, nil
	case <-v.r.Context().Done():
		return nil, v.r.Context().Err()
	}
}

// draw draws a drill, or returns nil if it is a student's variant.
func (v *visit) draw(f *practice.Family, seed string, e embargo) (*practice.Drill, error) {
	giveBack, err := v.takeTurn()
	if err != nil {
		return nil, err
	}
	defer giveBack()
	d, err := f.Draw(seed)
	if err != nil || e.covers(d) {
		return nil, err
	}
	return d, nil
}

func drillPath(d *practice.Drill) string { return "/p/" + d.Family.ID + "/" + d.Seed }

func (v *visit) newDrill() error {
	const tries = 30
	f, _, e, err := v.offeredFamily(v.r.PathValue("family"))
	if err != nil {
		return err
	}
	for range tries {
		if d, err := v.draw(f, practice.NewSeed(), e); err != nil {
			return err
		} else if d != nil {
			return v.redirect(drillPath(d))
		}
	}
	return errWithheld
}

// drill is a variant that a visitor may practise on.
type drill struct {
	*practice.Drill
	families practice.Catalogue // all that is offered
}

// drilling finds the drill of an address.
func drilling(h func(*visit, drill) error) handler {
	return func(v *visit) error {
		seed := v.r.PathValue("seed")
		if !seedPattern().MatchString(seed) {
			return errNotFound
		}
		if err := v.readForm(maxForm); err != nil {
			return err
		}
		f, families, e, err := v.offeredFamily(v.r.PathValue("topic") + "/" + v.r.PathValue("name"))
		if err != nil {
			return err
		}
		d, err := v.draw(f, seed, e)
		if err != nil {
			return err
		} else if d == nil {
			return errWithheld
		}
		v.here = drillPath(d)
		return h(v, drill{d, families})
	}
}

// resume returns the visitor's attempt at a drill, and their other attempts.
func (v *visit) resume(d drill) (learner string, a *practice.Attempt, others practice.Progress, err error) {
	learner, others, err = v.progress()
	var earlier practice.Attempt
	if i := slices.IndexFunc(others, func(a practice.Attempt) bool { return a.Family == d.Family.ID && a.Seed == d.Seed }); i >= 0 {
		earlier = others[i]
		others = slices.Delete(others, i, i+1)
	}
	return learner, d.Resume(earlier), others, err
}

func (v *visit) drillPage(d drill) error {
	_, a, others, err := v.resume(d)
	if err != nil {
		return err
	}
	return v.render("drill", lang.M("exam.text", d.Family.Name(v.language)), v.drillView(d, a, others))
}

// drillAction checks the answers, and shows a hint or the correction if that is asked. The form
// holds the whole attempt, so a browser that takes no cookie loses only its progress.
func (v *visit) drillAction(d drill) error {
	learner, a, others, err := v.resume(d)
	if err != nil {
		return err
	}
	texts, err := v.typed([]sheet.Exercise{d.Exercise})
	if err != nil {
		return err
	}
	for i, b := range d.Boxes {
		a.Answers[i] = texts[d.Label(b)]
	}
	shown := make([]int, len(a.Hints))
	for q := range shown {
		shown[q], _ = strconv.Atoi(v.field("shown." + strconv.Itoa(q+1)))
		shown[q] = max(0, min(shown[q], d.Steps(q)))
		a.Hints[q] = max(a.Hints[q], shown[q])
	}
	d.Check(a, v.language) // before more is given away
	if q, _ := strconv.Atoi(v.field("hint")); q >= 1 && q <= len(shown) {
		a.Hints[q-1] = max(a.Hints[q-1], min(shown[q-1]+1, d.Steps(q-1)))
	}
	a.Corrected = a.Corrected || v.r.PostForm.Has("correction")
	if learner != "" && started(a) {
		if err := v.store.SaveAttempt(learner, a); err != nil {
			return err
		}
		a = d.Resume(*a) // what it has absorbed may date from an earlier text of the family
	}
	return v.render("drill", lang.M("exam.text", d.Family.Name(v.language)), v.drillView(d, a, others))
}

func started(a *practice.Attempt) bool {
	return a.Corrected || slices.Max(a.Hints) > 0 || strings.Join(a.Answers, "") != ""
}

type drillView struct {
	*exerciseView
	Path        string
	Family      *practice.Family
	Topic, Seed string
	Rules       []page.Block
	Correction  []page.Block

	Checked       bool
	Points, Total float64
	Perfect       bool
	Next          *practice.Family
	Why           lang.Msg
}

// checkedView lays a drill out, for practice or homework, with its statement and some answers. If there
// are results, the boxes that were filled in have their verdicts, and overlaid says which diagrams get
// the right one laid over them.
func (v *visit) checkedView(d *practice.Drill, texts map[string]string, reader lang.Language, results []marking.Result, overlaid func([]engine.Box) bool) *exerciseView {
	answers := map[string]store.Answer{}
	for label, text := range texts {
		answers[label] = store.Answer{Text: text}
	}
	view := v.exerciseView(d.Exercise, answers, reader)
	view.Statement = sheet.Statement(d.Model, v.language)
	if results == nil {
		return view
	}
	checked := sheet.Typed{Language: reader, Text: func(b engine.Box) string { return texts[d.Label(b)] }, Marked: overlaid}
	for q, question := range view.Questions {
		for i, box := range question.Boxes {
			if box.Text != "" {
				box.Result = &results[i]
			}
		}
		question.Diagrams, results = d.Diagrams(q, checked, v.language), results[len(question.Boxes):]
	}
	return view
}

func (v *visit) drillView(d drill, a *practice.Attempt, others practice.Progress) drillView {
	l := v.language
	texts := map[string]string{}
	for i, b := range d.Boxes {
		texts[d.Label(b)] = a.Answers[i]
	}
	view := drillView{
		Path: drillPath(d.Drill), Family: d.Family, Seed: d.Seed, Topic: practice.Topic{Tag: d.Family.Tags.Topic}.Name(l),
		Rules: d.Paper(l).Rules(), Total: d.Points(), Checked: strings.Join(a.Answers, "") != "",
	}
	results, points := d.Check(a, l)
	view.Points, view.Perfect = points, view.Total > 0 && hundredths(points) == hundredths(view.Total)
	// The right diagram is laid over the student's once they have given all its values.
	view.exerciseView = v.checkedView(d.Drill, texts, l, results, func(parts []engine.Box) bool {
		return a.Corrected || !slices.ContainsFunc(parts, func(b engine.Box) bool { return texts[d.Label(b)] == "" })
	})
	for q, question := range view.Questions {
		question.Steps = d.Steps(q)
		for step := range a.Hints[q] {
			question.Hints = append(question.Hints, d.Hint(q, step, l))
		}
	}
	if a.Corrected {
		view.Correction = d.Correction(l)
	}
	if a.Corrected || a.Solved() {
		view.Next, view.Why = append(others, *a).Suggest(d.families)
	}
	return view
}

func (v *visit) drillReadings(d drill) error {
	return v.readings([]sheet.Exercise{d.Exercise}, v.language)
}

func (v *visit) drillPDF(d drill) error {
	giveBack, err := v.takeTurn()
	if err != nil {
		return err
	}
	file := v.r.PathValue("file")
	pdf, err := func() ([]byte, error) {
		defer giveBack() // before a slow reader can hold it
		switch paper := d.Paper(v.language); file {
		case "sheet.pdf":
			return paper.Sheet().PDF()
		case "correction.pdf":
			return paper.Correction().PDF()
		}
		return nil, errNotFound
	}()
	if err != nil {
		return err
	}
	v.name(slug(d.Family.ID+" "+d.Seed) + "-" + file)
	return v.send("application/pdf", pdf)
}

type figureKey struct {
	family   *practice.Family
	language lang.Language
}

// familyFigure sends the thumbnail of a family. The bank's are no secret.
func (v *visit) familyFigure() error {
	id := v.r.PathValue("family")
	f := v.bank.Get(id)
	if f != nil {
		v.w.Header().Set("Cache-Control", "private, max-age=3600")
	} else if v.admit(time.Minute, nil) == nil {
		f = v.course.library.recent().families.Get(id)
	}
	if f == nil {
		var err error
		if f, _, _, err = v.offeredFamily(id); err != nil {
			return err
		}
	}
	svg := v.figures.Get(figureKey{f, v.language}, func() []byte {
		scene, err := f.Figure(v.language)
		if err != nil {
			return assets()["icon.svg"].content // its own page tells the teacher why
		}
		return []byte(scene.SVG())
	})
	return v.send("image/svg+xml", svg)
}
