package engine

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// Exercise is one variant with its questions solved. It is not safe for concurrent use.
type Exercise struct {
	Model *model.Model
	Boxes []Box
	// Condition estimates how much the stiffness matrix magnifies round-off; 0 after Pose.
	Condition float64
}

// QuestionError is a question that cannot be answered.
type QuestionError struct {
	Question int // an index in Model.Questions
	Err      error
}

// Msg words the error.
func (e *QuestionError) Msg() lang.Msg { return lang.M("solve.question", e.Question+1, e.Err) }
func (e *QuestionError) Error() string { return e.Msg().Error() }
func (e *QuestionError) Unwrap() error { return e.Err }

// New solves the questions of m and checks every answer against the floating-point path.
// Its error is a *crosscheck.MechanismError for a mechanism, a *QuestionError for a faulty question.
func New(m *model.Model) (*Exercise, error) { return solveQuestions(m, false) }

func solveQuestions(m *model.Model, numeric bool) (*Exercise, error) {
	reference, err := Reference(m, Asked(m))
	if err != nil {
		return nil, err
	}
	ex, err := pose(m, numeric)
	if err != nil {
		return nil, err
	}
	ex.Condition = reference.Condition()
	wanted := map[*steps.Values][]*steps.Quantity{}
	for _, b := range ex.Solved() {
		wanted[b.Values] = append(wanted[b.Values], b.Quantity)
	}
	for _, b := range ex.Solved() {
		if err := verify(b.Values, wanted[b.Values], reference); err != nil {
			return nil, ex.locate(err)
		}
		delete(wanted, b.Values)
		if err := b.answerable(); err != nil {
			return nil, &QuestionError{b.Question, err}
		}
	}
	if err := checkRubrics(m, numeric); err != nil {
		return nil, err
	}
	return ex, nil
}

// locate blames an undetermined result on the question that asks for it.
func (ex *Exercise) locate(err error) error {
	if open, ok := errors.AsType[*undeterminedError](err); ok {
		return &QuestionError{ex.Boxes[slices.IndexFunc(ex.Boxes, func(b Box) bool { return b.Quantity == open.quantity })].Question, err}
	}
	return err
}

// answerable returns the reason why nobody could write the right answer in the box, or nil.
func (b Box) answerable() error {
	const (
		largest, smallest = 1e100, 1e-100 // in SI
		longest           = 2000          // characters of a formula, with some more for each cell
	)
	q, v := b.Quantity, b.Values
	if slices.ContainsFunc(v.Of(q), func(x float64) bool { return x != 0 && !(math.Abs(x) > smallest && math.Abs(x) < largest) }) {
		return lang.M("solve.out_of_range", q.Name)
	}
	if (q.What.Kind == quantity.Criterion || q.What.Kind == quantity.Governs) && !v.Known(q) {
		return lang.M("strength.criterion_values", q.Name)
	}
	if !b.Calculated() {
		return nil
	}
	if b.Form == model.Numeric && !b.Valued() {
		return lang.M("solve.no_value", q.Name)
	}
	if b.Form != model.Symbolic || v.Graph.Numeric {
		return nil
	}
	cells, closed := v.Exact(q)
	room := longest + 100*len(cells)
	for _, cell := range cells {
		room -= len(cell.String())
	}
	if !closed || room < 0 {
		return lang.M("solve.no_closed_form", q.Name)
	}
	return nil
}

// Pose is New with no check and no closed form worked out. It is quick, and is for a model
// that New has accepted before, such as an issued variant.
func Pose(m *model.Model) (*Exercise, error) { return pose(m, false) }

// methodOf returns the method of a question, which is empty only if none applies.
func methodOf(m *model.Model, q model.Question) string {
	if q.Method != "" {
		return q.Method
	}
	return defaultMethod(m, false)
}

func pose(m *model.Model, numeric bool) (*Exercise, error) {
	asked, boxes, usual := map[string][]string{}, 0, defaultMethod(m, numeric)
	for _, q := range m.Questions {
		boxes += len(q.Ask)
		method := cmp.Or(q.Method, usual)
		asked[method] = append(asked[method], q.Ask...)
	}
	ex := &Exercise{Model: m, Boxes: slices.Grow([]Box(nil), boxes)}
	solved := map[string]*steps.Values{}
	for i, q := range m.Questions {
		if q.Choice != nil {
			ex.Boxes = append(ex.Boxes, courseBox(m, i))
			continue
		}
		if isStated(q) {
			ex.Boxes = append(ex.Boxes, statedBox(i, q))
			continue
		}
		method := cmp.Or(q.Method, usual)
		if solved[method] == nil {
			v, err := evaluate(m, request{method, asked[method], numeric})
			if err != nil {
				return nil, &QuestionError{i, err}
			}
			solved[method] = v
		}
		if err := ex.addBoxes(i, solved[method]); err != nil {
			return nil, &QuestionError{i, err}
		}
	}
	return ex, nil
}

func (ex *Exercise) addBoxes(question int, v *steps.Values) error {
	q := ex.Model.Questions[question]
	unitServes := q.Unit == nil
	first := len(ex.Boxes)
	for _, name := range q.Ask {
		asked, err := Find(v.Graph, name)
		if err != nil {
			return err
		}
		for _, part := range asked.Boxes() { // the parts of a function or a diagram share its points
			box := Box{
				Label: strconv.Itoa(question + 1), Question: question, Quantity: part, Values: v,
				Form: q.Form, Unit: v.BoxUnit(part), Points: q.Points / float64(len(q.Ask)*len(asked.Boxes())), Tolerance: q.Tolerance,
			}
			if len(q.Ask) > 1 || len(asked.Boxes()) > 1 {
				box.Label += letters(len(ex.Boxes) - first)
			}
			if box.Function() {
				box.Unit = v.Working(part.Dim(0))
			}
			if q.Unit != nil && fits(q.Unit.For(box.Unit.Dim), part, box.Unit) {
				box.Unit, unitServes = q.Unit.For(box.Unit.Dim), true
			} else if part.Mixed() && part.Dim(0).Mass != 0 && !v.Model.FirstRelease && v.Units() != (model.Units{Force: "kN", Length: "m"}) {
				box.Unit, box.ByCell = v.Unit(part), true
			}
			ex.Boxes = append(ex.Boxes, box)
		}
	}
	if !unitServes {
		return lang.M("solve.wrong_unit", q.Unit.Name, lang.ListOf(q.Ask))
	}
	return nil
}

// fits reports whether u can measure q, whose usual unit is given.
func fits(u units.Unit, q *steps.Quantity, usual units.Unit) bool {
	if q.Choices != nil || q.Measure == quantity.Count || u.Dim != usual.Dim {
		return false
	}
	if q.Mixed() {
		return u.Size() == 1 || u.Size() == 1000 && u.Name[0] == 'k'
	}
	return u.Dim != units.Dim{} || u.Angle == usual.Angle
}

// letters counts a, b, ..., z, aa, ab.
func letters(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return letters(i/26-1) + letters(i%26)
}

// Points returns the sum of the points of the questions.
func (ex *Exercise) Points() (total float64) {
	for _, q := range ex.Model.Questions {
		total += q.Points
	}
	return total
}

// Asking returns m with other questions: one for each list of quantities, by that method and
// worth a point. It serves to mark or to correct a model whatever its own questions.
func Asking(m *model.Model, method string, lists ...[]string) *model.Model {
	asking := *m
	asking.Questions = nil
	for _, list := range lists {
		asking.Questions = append(asking.Questions, model.Question{Ask: list, Points: 1, Method: method})
	}
	return &asking
}

// Assumptions returns what the answers to the questions of m take for granted, beyond its data.
func Assumptions(m *model.Model) []lang.Msg {
	ex, err := Pose(m)
	if err != nil {
		return nil
	}
	for _, b := range ex.Solved() {
		if assumed := b.Values.Graph.Assumed; assumed != nil {
			return assumed
		}
	}
	return nil
}
