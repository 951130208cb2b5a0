package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/units"
)

// Band is the numbers within Margin of Centre, in SI, with what one of them earns.
type Band struct {
	Centre, Margin float64
	Score          float64 // from 0 to 1
	Diagnosis      string  // empty for a right answer
}

// Bands restates the marking of a box for a system that can only compare numbers. Each cell has
// the band of its key first, then any other right ones, then those of the known mistakes; the
// first band that holds a number decides. The box must have a value and no choices.
func Bands(box engine.Box, rules Rules) [][]Band {
	box.Form = model.Numeric
	t, q := (&paper{rules: rules}).target(box), box.Quantity
	mistakes := Mistakes(box, rules)
	cells := make([][]Band, len(t.key))
	for i, key := range box.Values.Precise(q) {
		add := func(diagnosis string, centre, tolerance float64) {
			b := Band{centre, tolerance * math.Abs(centre), 1, diagnosis}
			if q.Measure == quantity.Count {
				b.Centre, b.Margin = math.Round(centre), 0
			} else if t.vanishes(i, centre) {
				b.Centre, b.Margin = 0, zeroShare*t.scale(i)
			}
			if diagnosis != "" {
				b.Score = min(rules.Credit[diagnosis], 1)
			}
			covers := func(earlier Band) bool {
				return math.Abs(b.Centre-earlier.Centre) <= earlier.Margin && b.Margin < 2*earlier.Margin
			}
			if !slices.ContainsFunc(cells[i], covers) {
				cells[i] = append(cells[i], b)
			}
		}
		add("", key, t.tolerance)
		right := cells[i][0]
		for _, turned := range []float64{key - 2*math.Pi, key + 2*math.Pi} {
			if q.Measure == quantity.Angle && math.Abs(turned) <= 2*math.Pi*(1+roundOff) {
				cells[i] = append(cells[i], Band{turned, right.Margin, 1, ""})
			}
		}
		for _, m := range mistakes {
			add(m.Diagnosis, m.Values[i], t.tolerance)
		}
		if right.Centre == 0 || q.Measure == quantity.Count {
			continue
		}
		add(rounding, key, roundingReach*t.tolerance)
		if q.Measure == quantity.Angle || q.Measure == quantity.Rotation {
			add(radians, key*180/math.Pi, t.tolerance)
			add(radians, key*math.Pi/180, t.tolerance)
		}
		if q.Scalar() && (q.Dim(0) != units.Dim{} || rules.Credit[powerOfTen] > 0) {
			for _, factor := range []float64{10, 0.1, 100, 0.01, 1e3, 1e-3, 1e6, 1e-6} {
				add(powerOfTen, key*factor, t.tolerance)
			}
		}
	}
	return cells
}
