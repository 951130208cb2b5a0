package steps

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Offer adds a choice with its score. Its word is as in Words, or nil for an id.
func (q *Quantity) Offer(name string, word any, score *algebra.Node) {
	q.Choices, q.Cells, q.Rows = append(q.Choices, name), append(q.Cells, score), q.Rows+1
	if word != nil {
		q.Words = append(q.Words, word)
	}
}

// Indicator returns the score of a choice that is simply right or wrong.
func Indicator(right bool) *algebra.Node {
	if right {
		return algebra.Int(1)
	}
	return algebra.Int(0)
}

// Negligible reports whether a force is only round-off beside the loads of the variant.
func (v *Values) Negligible(force float64) bool {
	return math.Abs(force) <= 1e-9*LoadScale(v.Model, quantity.Force, units.Force)
}

// Chosen returns the right answers to a quantity that has Choices: any of them will do, unless it
// takes Several. It is never nil.
func (v *Values) Chosen(q *Quantity) []string {
	scores := v.Of(q)
	best := slices.Max(scores)
	if q.Otherwise && v.Negligible(best) {
		return q.Choices[len(q.Choices)-1:]
	}
	chosen := []string{}
	for i, s := range scores {
		if q.Several && s > 0.5 || !q.Several && !(s < best-1e-9*math.Abs(best)) {
			chosen = append(chosen, q.Choices[i])
		}
	}
	return chosen
}

// Word returns how a choice is printed, as an argument of a lang.Msg.
func (q *Quantity) Word(name string) any {
	if q.Words == nil {
		return name
	}
	return q.Words[slices.Index(q.Choices, name)]
}

// Naming writes some of the choices of q.
func (q *Quantity) Naming(names []string, l lang.Language) lang.Math {
	inWords := func(m lang.Msg) lang.Math { return `\text{` + lang.Math(m.In(l)) + `}` }
	if len(names) == 0 {
		return inWords(lang.M("choice.none"))
	}
	shown := make([]lang.Math, len(names))
	for i, name := range names {
		switch word := q.Word(name).(type) {
		case lang.Msg:
			shown[i] = inWords(word)
		case lang.Math:
			shown[i] = word
		default:
			shown[i] = notation.ID(name)
		}
	}
	return notation.Join(`,\;`, shown...)
}

// ChosenIn writes a right answer to a quantity that has Choices.
func (v *Values) ChosenIn(q *Quantity, l lang.Language) lang.Math {
	chosen := v.Chosen(q)
	if !q.Several {
		chosen = chosen[:1]
	}
	return q.Naming(chosen, l)
}

// Square writes the size of a matrix of n rows and n columns.
func Square(n float64) lang.Math { return notation.F(`%d\times %d`, int(n), int(n)) }
