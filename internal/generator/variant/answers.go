package variant

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/solver/engine"
)

// answer is the number in one box. Two are alike if one could be marked right for the other.
type answer struct{ value, reach float64 }

func (a answer) like(b answer) bool {
	return math.Abs(a.value-b.value) <= a.reach*max(math.Abs(a.value), math.Abs(b.value))
}

// band numbers the bands of a logarithmic scale, so that alike answers are at most one apart.
func (a answer) band() int {
	if a.value == 0 {
		return math.MinInt32
	}
	return int(math.Floor(math.Log(math.Abs(a.value)) / -math.Log1p(-a.reach)))
}

func numericAnswers(ex *engine.Exercise, tolerance float64) []answer {
	const margin = 1.1 // for the rounding of a copied answer
	var answers []answer
	for _, b := range ex.Boxes {
		if b.Measured() && b.TakesNumbers() {
			answers = append(answers, answer{largest(b), min(margin*cmp.Or(b.Tolerance, tolerance), 0.9)})
		}
	}
	return answers
}

// answerIndex finds the students with an answer like a given one, without going through the class.
type answerIndex struct {
	rows  [][]answer
	bands map[place][]int // rows
}

type place struct {
	box, band int
	negative  bool
}

func (x *answerIndex) add(row []answer) {
	if x.bands == nil {
		x.bands = map[place][]int{}
	}
	for box, a := range row {
		at := place{box, a.band(), a.value < 0}
		x.bands[at] = append(x.bands[at], len(x.rows))
	}
	x.rows = append(x.rows, row)
}

// shared counts the answers of a row that someone has, and reports whether one student has them all.
func (x *answerIndex) shared(row []answer) (count int, twin bool) {
	var fewest [3][]int
	size := func(near [3][]int) int { return len(near[0]) + len(near[1]) + len(near[2]) }
	for box, a := range row {
		var near [3][]int
		found := false
		for i := range near {
			near[i] = x.bands[place{box, a.band() + i - 1, a.value < 0}]
			found = found || slices.ContainsFunc(near[i], func(other int) bool { return a.like(x.rows[other][box]) })
		}
		if found {
			count++
		}
		if box == 0 || size(near) < size(fewest) {
			fewest = near
		}
	}
	for _, others := range fewest {
		twin = twin || count == len(row) && slices.ContainsFunc(others, func(other int) bool { return slices.EqualFunc(row, x.rows[other], answer.like) })
	}
	return count, twin
}
