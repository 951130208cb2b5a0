package site

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/app/exam"
	"github.com/gusset/gusset/internal/app/scan/pile"
	"github.com/gusset/gusset/internal/grader/marking"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/render/page"
	"github.com/gusset/gusset/internal/render/sheet"
)

// card is one box of one student, beside their own key, with the form that settles it.
type card struct {
	Student, Box string
	Who          any // their name, or what stands for it
	Title        lang.Msg
	Done         bool
	Outcome      lang.Msg   // as it now stands
	Doubts       []lang.Msg // why it is shown
	Picture      string     // the address of its crop, if it was scanned

	Question []page.Block
	Keys     []page.Block
	Answer   string // to confirm or to type again
	Comment  string

	Entries [][]toggle // of a matrix, by row: ticked where wrong

	ByRubric  bool     // it is hand-marked, or is working
	Steps     []toggle // ticked where earned
	Points    string
	Worth     float64
	Model     []page.Block // the family's own answer
	Statement []page.Block // with the student's values
}

// toggle is a checkbox that digits tick.
type toggle struct {
	Index  int
	Key    string
	Ticked bool

	Title  lang.Msg
	Points float64
	Work   []page.Block
}

// toggleKey returns the digits of the ith of some toggles. None is the start of another.
func toggleKey(i, count int) string { return fmt.Sprintf("%0*d", len(strconv.Itoa(count)), i+1) }

// deal gives a view the cards of some tasks, and the comments that were given on the same boxes.
func (v *visit) deal(view *passView, tasks []task, aliases map[string]int) error {
	c, boxes := view.class, map[string]bool{}
	var p *exam.Paper
	for i, t := range tasks {
		if i == 0 || t.marks != tasks[i-1].marks {
			var err error
			if p, err = c.Exam.Paper(t.marks.Student); err != nil {
				return err
			}
		}
		card := v.cardOf(c, p, t)
		if aliases != nil {
			card.Who = lang.M("review.copy", aliases[card.Student])
		}
		view.Cards, boxes[t.box] = append(view.Cards, card), true
	}
	uses := map[string]int{}
	for _, own := range c.copies.decisions {
		for box, d := range own {
			if boxes[box] && d.Comment != "" {
				uses[d.Comment]++
			}
		}
	}
	view.Comments = slices.SortedFunc(maps.Keys(uses), func(a, b string) int { return cmp.Or(uses[b]-uses[a], strings.Compare(a, b)) })
	view.Here = v.here
	return nil
}

func (v *visit) cardOf(c *class, p *exam.Paper, t task) *card {
	s, l := t.marks.Student, v.language
	b, isWorking, _ := p.Place(t.box)
	e, d := p.Exercises[b.Exercise], cmp.Or(c.copies.decisions.Of(s.ID, t.box), &exam.Decision{})
	card := &card{
		Student: s.ID, Box: t.box, Who: cmp.Or(s.Name, s.ID), Title: placeTitle(t.box), Done: t.done,
		Question: e.Question(b.Question, l), Comment: d.Comment, ByRubric: isWorking || b.Kind() == quantity.HandAnswer,
	}
	if t.done || !card.ByRubric {
		card.Outcome = outcomeOf(t.marks, t.box)
	}
	if scanned, found := c.copies.scans.Answer(s.ID, t.box); found {
		card.Picture = c.Exam.Path() + "/picture?" + url.Values{"student": {s.ID}, "box": {t.box}}.Encode()
		for _, doubt := range scanned.Doubts {
			if doubt != pile.Handwritten && !card.ByRubric {
				card.Doubts = append(card.Doubts, lang.M("scan.doubt_"+string(doubt)))
			}
		}
	} else if c.copies.scans.Has(s.ID) {
		card.Doubts = []lang.Msg{lang.M("hand.waits_page")}
	}
	if card.ByRubric {
		card.Worth, card.Model, card.Statement = worthOf(p, b), e.ModelAnswer(b.Question, l), sheet.Statement(e.Model, l)
		for _, other := range e.Solved() {
			if other.Question == b.Question {
				card.Keys = append(card.Keys, page.Formula{Math: sheet.Key(other, l)})
			}
		}
		if isWorking && card.Picture != "" {
			card.Doubts = append(card.Doubts, lang.M("review.answers_earn", hundredths(earnedBy(t.marks, p, b)), hundredths(card.Worth)))
		}
		rubric := e.Rubric(b.Question)
		for i, step := range rubric {
			ticked := len(d.Steps) == len(rubric) && d.Steps[i]
			card.Steps = append(card.Steps, toggle{i, toggleKey(i, len(rubric)), ticked, step.Title, step.Points, sheet.Step(step.Worked, l)[1:]})
		}
		if d.Share != nil && (d.Steps == nil || len(d.Steps) != len(rubric)) {
			card.Points = l.Number(hundredths(*d.Share * card.Worth))
		}
		return card
	}
	card.Keys, card.Answer = []page.Block{page.Formula{Math: shortKey(b, l)}}, markOf(t.marks, t.box).Raw
	if count := exam.Entries(b); count > 1 {
		entries, columns := make([]toggle, count), max(b.Quantity.Cols, 1)
		for i := range entries {
			entries[i] = toggle{Index: i, Key: toggleKey(i, count), Ticked: len(d.Right) == count && !d.Right[i]}
		}
		card.Entries = slices.Collect(slices.Chunk(entries, columns))
	}
	return card
}

// shortKey is the key to check a box against at a glance: for a number, its value alone.
func shortKey(b exam.Box, l lang.Language) lang.Math {
	if b.Kind() == quantity.NumberAnswer {
		return notation.Chain(b.Quantity.Symbol, b.Measure())
	}
	return sheet.Key(b.Box, l)
}

// worthOf returns the points of the whole question that a box belongs to.
func worthOf(p *exam.Paper, b exam.Box) (points float64) {
	for _, other := range p.Boxes {
		if other.Exercise == b.Exercise && other.Question == b.Question {
			points += other.Worth
		}
	}
	return points
}

// earnedBy returns what the answers to a box's question have earned without its working.
func earnedBy(marks *exam.Marks, p *exam.Paper, b exam.Box) (points float64) {
	for i, other := range p.Boxes {
		if other.Exercise == b.Exercise && other.Question == b.Question {
			points += marks.Answers[i].Points - marks.Answers[i].Working
		}
	}
	return points
}

func markOf(marks *exam.Marks, box string) exam.Mark {
	for _, m := range marks.Answers {
		if m.Box == box {
			return m
		}
	}
	return exam.Mark{}
}

// outcomeOf words the mark of a box or of a piece of working. It is empty if there is none yet.
func outcomeOf(marks *exam.Marks, box string) lang.Msg {
	if w := marks.Working[box]; w.Marked {
		return lang.M("review.outcome_points", hundredths(w.Points), hundredths(w.Max))
	}
	switch m := markOf(marks, box); {
	case m.Box == "" || m.Verdict == marking.Unmarked || m.Verdict == marking.Blank && !m.Reviewed && !m.Scanned:
		return lang.Msg{}
	case m.Verdict == marking.Unreadable:
		return lang.M("site.unread", m.Remark)
	default:
		return lang.M("review.outcome", m.Verdict.Msg(), hundredths(m.Points), hundredths(m.Max), m.Remark)
	}
}

// decide stores the form of one card, and replies with the mark that it gives.
func (v *visit) decide(c *class) error {
	s, p, err := c.paperOf(v.field("student"))
	if err != nil {
		return err
	}
	d := exam.Decision{Student: s.ID, Box: v.field("box"), Comment: v.field("comment"), Typed: c.work.Answers[s.ID][v.field("box")]}
	b, isWorking, found := p.Place(d.Box)
	switch {
	case !found || len(d.Comment) > 4*maxAnswer:
		return errBadForm
	case v.field("do") == "undo":
	case isWorking || b.Kind() == quantity.HandAnswer:
		err = v.readRubric(&d, p.Exercises[b.Exercise].Rubric(b.Question), worthOf(p, b))
	default:
		err = v.readVerdict(&d, b, c.Exam.Language)
	}
	if err == nil {
		err = c.Exam.Edit(v.r.Context(), func(ed *exam.Editor) error { return ed.Decide(v.r.Context(), d) })
	}
	if err != nil {
		return err
	}
	if !v.wantsJSON() {
		return v.redirect(v.within(c, "back"))
	}
	marks, _, err := c.Exam.MarkOne(s, c.work.Answers[s.ID], v.language)
	if err != nil {
		return err
	}
	// Working that can add nothing more need not be looked at.
	var needless []string
	if label := p.Exercises[b.Exercise].WorkLabel(b.Question); !isWorking {
		if _, counts := marks.Working[label]; !counts {
			needless = append(needless, label)
		}
	}
	return v.json(map[string]any{"outcome": inline(outcomeOf(&marks, d.Box), v.language), "needless": needless})
}

// within returns the address in a field of the form, if it is one of the exam's review.
func (v *visit) within(c *class, field string) string {
	if path := v.field(field); strings.HasPrefix(path, c.Exam.Path()+"/review/") && !strings.Contains(path, "..") {
		return path
	}
	return c.Exam.Path() + "/review"
}

// ticks returns which of some checkboxes are ticked.
func (v *visit) ticks(name string, count int) []bool {
	ticked := make([]bool, count)
	for i := range ticked {
		ticked[i] = slices.Contains(v.r.PostForm[name], strconv.Itoa(i))
	}
	return ticked
}

func unsettled(key string, args ...any) error {
	return refusal{http.StatusUnprocessableEntity, lang.M(key, args...)}
}

// readVerdict reads what the teacher says of a box. An empty form says nothing, lest a stray key give a zero.
func (v *visit) readVerdict(d *exam.Decision, b exam.Box, reader lang.Language) error {
	count, action := exam.Entries(b), v.field("do")
	wrong := v.ticks("wrong", count)
	switch answer := v.field("answer"); {
	case action == "right" || action == "wrong":
		d.Right = slices.Repeat([]bool{action == "right"}, count)
	case action == "blank":
		d.Answer = new("")
	case answer != "":
		d.Answer = &answer
		return readable(b, answer, reader)
	case slices.Contains(wrong, true):
		for _, isWrong := range wrong {
			d.Right = append(d.Right, !isWrong)
		}
	default:
		return unsettled("review.say_something")
	}
	return nil
}

func readable(b exam.Box, answer string, reader lang.Language) error {
	if len([]rune(answer)) > maxAnswer {
		return unsettled("site.answer_too_long", b.Label, maxAnswer)
	}
	if _, err := marking.Read(b.Box, answer, reader); err != nil {
		return unsettled("review.unreadable", b.Label, answer, err)
	}
	return nil
}

// readRubric reads the points of a hand-marked box or of some working: typed, or else ticked.
func (v *visit) readRubric(d *exam.Decision, rubric []sheet.Criterion, worth float64) error {
	const slack = 0.0051 // the page shows hundredths
	points, err := v.number("points")
	switch action := v.field("do"); {
	case action == "right":
		d.Steps, d.Share = slices.Repeat([]bool{true}, len(rubric)), new(1.0)
	case action == "wrong" || action == "blank":
		d.Steps, d.Share = make([]bool, len(rubric)), new(0.0)
	case err != nil || points != nil && (*points < 0 || *points > worth+slack):
		return unsettled("hand.not_points", v.field("points"), hundredths(worth))
	case points != nil && *points >= worth-slack:
		d.Share = new(1.0)
	case points != nil:
		d.Share = new(*points / worth)
	default:
		d.Steps = v.ticks("step", len(rubric))
		var earned, total float64
		for i, step := range rubric {
			total += step.Points
			if d.Steps[i] {
				earned += step.Points
			}
		}
		if earned == 0 {
			return unsettled("review.tick_something")
		}
		d.Share = new(earned / total)
	}
	return nil
}

// confirmReadings stores a whole grid of numbers, each as it was read or as the teacher typed it again.
func (v *visit) confirmReadings(c *class) error {
	form := v.r.PostForm
	if len(form["box"]) != len(form["student"]) || len(form["answer"]) != len(form["student"]) || len(form["was"]) != len(form["student"]) {
		return errBadForm
	}
	var decisions []exam.Decision
	for i, id := range form["student"] {
		row, err := c.student(id)
		if err != nil {
			return err
		}
		s, answer := c.Rows[row].Student, strings.TrimSpace(strings.ToValidUTF8(form["answer"][i], "\uFFFD"))
		d := exam.Decision{Student: s.ID, Box: form["box"][i], Answer: &answer, Typed: c.work.Answers[s.ID][form["box"][i]]}
		earlier, retyped := c.copies.decisions.Of(s.ID, d.Box), answer != form["was"][i]
		if earlier != nil && !retyped {
			continue // it may have been settled in another window
		} else if earlier != nil {
			d.Comment = earlier.Comment
		}
		if retyped {
			p, err := c.Exam.Paper(s)
			if err != nil {
				return err
			}
			if b, _, found := p.Place(d.Box); found {
				if err := readable(b, answer, c.Exam.Language); err != nil {
					return err
				}
			}
		}
		decisions = append(decisions, d)
	}
	if err := c.Exam.Edit(v.r.Context(), func(ed *exam.Editor) error { return ed.Decide(v.r.Context(), decisions...) }); err != nil {
		return err
	}
	if v.wantsJSON() {
		return v.json(struct{}{})
	}
	return v.redirect(v.within(c, "next"))
}
