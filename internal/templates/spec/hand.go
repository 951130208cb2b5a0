package spec

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/units"
)

const (
	usualSpace  = 0.06 // m
	maxCriteria = 30
)

// isHandQuestion reports whether a question is one that a person marks, or has a key of one.
func isHandQuestion(v *value) bool {
	return v.Get("mark") != nil || v.Get("ask") == nil && (v.Get("rubric") != nil || v.Get("space") != nil)
}

// readHandQuestion reads a question with mark = "hand". It is worth what its rubric adds up to.
func (r *reader) readHandQuestion(v *value) model.Question {
	r.OneOf(r.Need(v, "mark"), "hand")
	for _, key := range []string{"ask", "form", "unit", "method", "tolerance"} {
		if stray := v.Get(key); stray != nil {
			r.Fault(stray, lang.M("hand.stray_key", key))
			return model.Question{}
		}
	}
	r.Table(v, "mark", "text", "points", "space", "work", "answer", "rubric")
	// The frame of the answer is itself room for working.
	hand := &model.Hand{Space: r.height(v.Get("space")) + r.height(v.Get("work")), Answer: r.Text(v.Get("answer"))}
	if hand.Space == 0 {
		hand.Space = usualSpace
	}
	q := model.Question{Text: r.wording(r.Need(v, "text")), Hand: hand, Points: r.worth(v.Get("points"))}
	sum := 0.0
	for _, line := range r.Tables(v.Get("rubric")) {
		r.Table(line, "text", "points", "show")
		c := model.Criterion{Text: r.wording(r.Need(line, "text")), Points: r.worth(r.Need(line, "points")), Show: r.Strings(line.Get("show"))}
		if len(c.Show) > maxCriteria {
			r.Fault(line.Get("show"), lang.M("spec.too-many", "show", maxCriteria))
		}
		if c.Points == 0 {
			r.Fault(line, lang.M("hand.no_points"))
		}
		hand.Rubric, sum = append(hand.Rubric, c), sum+c.Points
	}
	switch {
	case len(hand.Rubric) > maxCriteria:
		r.Fault(v.Get("rubric"), lang.M("spec.too-many", "rubric", maxCriteria))
	case hand.Rubric == nil:
	case v.Get("points") == nil:
		q.Points = sum
	case math.Abs(sum-q.Points) > 0.011: // three times 0.33 make one point
		r.Fault(v.Get("points"), lang.M("hand.rubric_sum", sum, q.Points))
	}
	return q
}

// wording reads a text that must say something.
func (r *reader) wording(v *value) lang.Text {
	before := r.Faults()
	text := r.Text(v)
	if v != nil && r.Faults() == before && text == (lang.Text{}) {
		r.Fault(v, lang.M("hand.empty_text"))
	}
	return text
}

// worth reads what a question is worth: one point unless it says.
func (r *reader) worth(v *value) float64 {
	if v == nil {
		return 1
	}
	points := r.Float(v)
	if points < 0 || points > 1e6 {
		r.Fault(v, lang.M("spec.points"))
	}
	return points
}

// height reads the height of a frame on the sheet, in metres; 0 if there is none.
func (r *reader) height(v *value) float64 {
	const least, most = 0.01, 0.25
	if v == nil {
		return 0
	}
	m, ok := readMeasure(r.String(v))
	if !ok || m.unit.Dim != units.Length || m.value() < least || m.value() > most {
		r.Fault(v, lang.M("hand.height", v.Key))
		return 0
	}
	return m.value()
}
