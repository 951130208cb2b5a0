package spec

import (
	"fmt"
	"math"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

const (
	examFormat       = 1
	maxExamExercises = 50
	maxExamPoints    = 1e6
	defaultTolerance = 0.01
)

// Exam is an exam file. Its families are named, not yet read.
type Exam struct {
	Title        lang.Text
	Institution  lang.Text
	Date         lang.Text
	Duration     lang.Text
	Instructions lang.Text
	Language     lang.Language // empty if the file names none
	Paper        string        // "a4" or "letter"

	Total     float64 // what the points are rescaled to; 0 to leave them
	Tolerance float64 // a fraction
	Carried   float64 // the share of its points that a carried error earns
	Credits   []Credit
	Rounding  Rounding

	Versions  int // shared across the class; 0 for a variant each
	HandIn    HandIn
	Site      Site
	Exercises []ExamExercise

	convention *value // see Family.Under
}

// HandIn is how students give their answers. An exam that does not say takes them on line, and has
// plain sheets whose answers the teacher can type in.
type HandIn string

// The ways to hand in.
const (
	OnPaper HandIn = "paper"
	OnLine  HandIn = "online"
	Both    HandIn = "both"
)

// Scanned reports whether the sheets are made for a scanner.
func (h HandIn) Scanned() bool { return h == OnPaper || h == Both }

// Credit is the share of its points that an answer with one diagnosis earns.
type Credit struct {
	Diagnosis string
	Share     float64
	Line      int
}

// ExamExercise is one exercise of an exam.
type ExamExercise struct {
	// Families holds one bank id or path, or the pool that each student gets one of.
	Families []string
	Points   float64 // 0 for the family's own
	Line     int
}

// Rounding is how a student's total becomes their mark.
type Rounding struct {
	Step      float64 // 0 for hundredths
	Direction string  // "nearest", "up" or "down"
}

// Apply rounds a total. Halves go up, and round-off never moves a mark by a step.
func (r Rounding) Apply(total float64) float64 {
	const slack = 1e-9
	step := r.Step
	if step == 0 {
		step = 0.01
	}
	steps := math.Floor(total/step + 0.5 + slack)
	switch r.Direction {
	case "up":
		steps = math.Ceil(total/step - slack)
	case "down":
		steps = math.Floor(total/step + slack)
	}
	return math.Round(steps*step*1e6)/1e6 + 0
}

// IsExam reports whether a file is an exam rather than a family or a model.
func IsExam(src []byte) bool {
	root, err := tomlfile.Parse("", src)
	return err == nil && root.Get("exercises") != nil
}

// ReadExam reads an exam file. The name serves in messages.
func ReadExam(name string, src []byte) (*Exam, error) {
	root, err := tomlfile.Parse(name, src)
	if err != nil {
		return nil, err
	}
	r := &tomlfile.Reader{File: name}
	r.Format(root, examFormat)
	if r.Faults() > 0 {
		return nil, r.Err()
	}
	if root.Get("exercises") == nil && root.Get("kind") != nil {
		return nil, lang.M("examfile.is-family", name)
	}
	reportStrays(r, root, "institution", "date", "duration", "instructions", "language", "paper", "total", "tolerance", "versions", "hand_in")
	if r.Faults() > 0 {
		return nil, r.Err()
	}
	r.Table(root, "format", "title", "institution", "date", "duration", "instructions", "language", "paper",
		"total", "tolerance", "credit", "rounding", "versions", "hand_in", "site", "convention", "exercises")
	e := &Exam{
		Title:        r.Text(r.Need(root, "title")),
		Institution:  r.Text(root.Get("institution")),
		Date:         r.Text(root.Get("date")),
		Duration:     r.Text(root.Get("duration")),
		Instructions: r.Text(root.Get("instructions")),
		Paper:        "a4",
		Total:        examPoints(r, root.Get("total")),
		Tolerance:    defaultTolerance,
		Carried:      1,
		Rounding:     examRounding(r, root.Get("rounding")),
		Versions:     examVersions(r, root.Get("versions")),
		HandIn:       HandIn(r.OneOf(root.Get("hand_in"), string(OnPaper), string(OnLine), string(Both))),
		Site:         examSite(r, root.Get("site")),
	}
	e.convention = root.Get("convention")
	readConvention(r, e.convention)
	if v := root.Get("duration"); v.Is(tomlfile.Number) {
		e.Duration.En += " min"
	}
	if v := root.Get("language"); v != nil {
		if e.Language, err = lang.Parse(r.String(v)); err != nil {
			r.Fault(v, err)
		}
	}
	if v := root.Get("paper"); v != nil {
		e.Paper = r.OneOf(v, "a4", "letter")
	}
	if v := root.Get("tolerance"); v != nil {
		e.Tolerance = ExamTolerance(r, v)
	}
	for _, v := range r.Table(root.Get("credit")) {
		share := r.Percent(v)
		if v.Is(tomlfile.Number) && share == 0.01 && r.Float(v) == 1 {
			share = 1 // as a credit, 1 is all of the points
		}
		if v.Key == "carried" {
			e.Carried = share
		} else {
			e.Credits = append(e.Credits, Credit{v.Key, share, v.Line})
		}
	}
	e.Exercises = examExercises(r, r.Need(root, "exercises"))
	if err := r.Err(); err != nil {
		return nil, err
	}
	return e, nil
}

// ExamTolerance reads a tolerance, as a fraction.
func ExamTolerance(r *tomlfile.Reader, v *tomlfile.Value) float64 {
	before := r.Faults()
	tolerance := r.Percent(v)
	if r.Faults() == before && (tolerance <= 0 || tolerance > 0.25) {
		r.Fault(v, lang.M("examfile.tolerance", 100*tolerance))
	}
	return tolerance
}

func examPoints(r *tomlfile.Reader, v *tomlfile.Value) float64 {
	before := r.Faults()
	points := r.Float(v)
	if v != nil && r.Faults() == before && (points < 0.01 || points > maxExamPoints) {
		r.Fault(v, lang.M("examfile.points", v.Key))
	}
	return points
}

// examRounding reads a step, or a table with the step and the direction.
func examRounding(r *tomlfile.Reader, v *tomlfile.Value) Rounding {
	if !v.Is(tomlfile.Table) {
		return Rounding{Step: examPoints(r, v)}
	}
	r.Table(v, "step", "direction")
	return Rounding{examPoints(r, r.Need(v, "step")), r.OneOf(v.Get("direction"), "nearest", "up", "down")}
}

// examVersions reads a count, or the list of the first letters.
func examVersions(r *tomlfile.Reader, v *tomlfile.Value) int {
	if !v.Is(tomlfile.Array) {
		return r.Int(v, 1, 26)
	}
	for i, letter := range r.Strings(v) {
		if i >= 26 || !strings.EqualFold(letter, string(rune('A'+i))) {
			r.Fault(v, lang.M("examfile.versions"))
		}
	}
	return len(v.Items)
}

func examExercises(r *tomlfile.Reader, list *tomlfile.Value) []ExamExercise {
	var exercises []ExamExercise
	for _, v := range r.Tables(list) {
		r.Table(v, "family", "pool", "points")
		family, pool := v.Get("family"), v.Get("pool")
		e := ExamExercise{append(r.Strings(family), r.Strings(pool)...), examPoints(r, v.Get("points")), v.Line}
		if family != nil {
			e.Line = family.Line
		}
		switch {
		case len(e.Families) == 0 || family != nil && pool != nil:
			r.Fault(v, lang.M("examfile.family-or-pool"))
		case len(e.Families) > 1 && v.Get("points") == nil:
			r.Fault(v, lang.M("examfile.pool-points"))
		}
		exercises = append(exercises, e)
	}
	if list != nil && (len(list.List()) == 0 || len(exercises) > maxExamExercises) {
		r.Fault(list, lang.M("examfile.exercise-count", maxExamExercises))
	}
	return exercises
}

// TimeAllowed words the duration of an exam of some minutes of work: a tenth more, to read over, and
// up to the next quarter of an hour.
func TimeAllowed(minutes float64) string {
	allowed := 15 * int(math.Ceil(1.1*minutes/15))
	switch {
	case allowed < 60:
		return fmt.Sprintf("%d min", allowed)
	case allowed%60 == 0:
		return fmt.Sprintf("%d h", allowed/60)
	}
	return fmt.Sprintf("%d h %d", allowed/60, allowed%60)
}
