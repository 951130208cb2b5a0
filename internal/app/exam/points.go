package exam

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/solver/engine"
)

// apportion shares a total out in proportion to some weights, in round numbers that add up to it.
//
// Weights that add up to the total are what the teacher wrote, and stay, as do shares in whole quarters.
// Otherwise it takes the coarsest grain that moves no share by more than a sixth of itself, and
// prefers one that keeps equal weights equal. Issued exams depend on this rule: it must not change.
func apportion(total float64, weights []float64) []float64 {
	const slack, mostMoved = 1e-9, 1.0 / 6
	var sum float64
	for _, w := range weights {
		sum += w
	}
	if math.Abs(sum-total) < slack {
		return weights
	}
	exact := make([]float64, len(weights))
	for i, w := range weights {
		exact[i] = w * total / cmp.Or(sum, 1)
	}
	if !slices.ContainsFunc(exact, func(x float64) bool { return !multiple(x, 0.25) }) {
		return exact
	}
	var uneven []float64
	for _, grain := range [...]float64{1, 0.5, 0.25, 0.1, 0.05} {
		// A grain of 1 would move more than it need on a scale such as 20.
		if !multiple(total, grain) || grain == 1 && total < 10*float64(len(weights)) || grain < 0.25 && uneven != nil {
			continue
		}
		shares, fair, even := inGrains(exact, total, grain), true, true
		for i, x := range exact {
			fair = fair && math.Abs(shares[i]-x) <= mostMoved*x+slack
			even = even && shares[i] == shares[slices.Index(weights, weights[i])]
		}
		if fair && even {
			return shares
		} else if fair && uneven == nil {
			uneven = shares
		}
	}
	if uneven != nil {
		return uneven
	}
	return exact
}

// inGrains rounds each share down to a grain, and gives the grains that are left to the largest remainders.
func inGrains(exact []float64, total, grain float64) []float64 {
	const slack = 1e-9
	shares, left := make([]float64, len(exact)), math.Round(total/grain)
	for i, x := range exact {
		shares[i] = math.Floor(x/grain + slack)
		left -= shares[i]
	}
	for ; left > 0; left-- {
		behind := 0
		for i, x := range exact {
			if x/grain-shares[i] > exact[behind]/grain-shares[behind]+slack {
				behind = i
			}
		}
		shares[behind]++
	}
	for i := range shares {
		shares[i] = tidy(shares[i] * grain)
	}
	return shares
}

// withRoundPoints returns an exercise whose questions are worth round numbers that add up to worth.
func withRoundPoints(ex *engine.Exercise, worth float64) *engine.Exercise {
	rescaled, m := *ex, *ex.Model
	rescaled.Model, rescaled.Boxes, m.Questions = &m, slices.Clone(ex.Boxes), slices.Clone(m.Questions)
	weights := make([]float64, len(m.Questions))
	for i, q := range m.Questions {
		weights[i] = q.Points
	}
	points := apportion(worth, weights)
	for i := range m.Questions {
		m.Questions[i].Points = points[i]
	}
	for i := range rescaled.Boxes {
		b := &rescaled.Boxes[i]
		b.Points *= points[b.Question] / cmp.Or(weights[b.Question], 1)
	}
	return &rescaled
}

// withRoundBoxes returns an exercise whose boxes are worth round numbers, and whose questions keep their points.
func withRoundBoxes(ex *engine.Exercise) *engine.Exercise {
	rounded := *ex
	rounded.Boxes = slices.Clone(ex.Boxes)
	for rest := rounded.Boxes; len(rest) > 0; {
		var exact []float64
		for _, b := range rest {
			if b.Question != rest[0].Question {
				break
			}
			exact = append(exact, b.Points)
		}
		for i, points := range shareOut(ex.Model.Questions[rest[0].Question].Points, exact) {
			rest[i].Points = points
		}
		rest = rest[len(exact):]
	}
	return &rounded
}

// shareOut rounds the exact shares of a question's points, and keeps their sum. Tenths and quarters
// stay. Otherwise it takes the coarsest grain that moves no share by more than a third of itself, so that
// 2 points go to three boxes as 0.75, 0.75 and 0.5. Issued exams depend on this rule: it must not change.
func shareOut(total float64, exact []float64) []float64 {
	const slack, mostMoved = 1e-9, 1.0 / 3
	if !slices.ContainsFunc(exact, func(x float64) bool { return !multiple(x, 0.1) && !multiple(x, 0.25) }) {
		return exact
	}
	for _, grain := range [...]float64{0.25, 0.1, 0.05, 0.01} {
		shares := inGrains(exact, total, grain)
		if multiple(total, grain) && slices.EqualFunc(shares, exact, func(share, x float64) bool { return math.Abs(share-x) <= mostMoved*x+slack }) {
			return shares
		}
	}
	return exact
}

func multiple(x, grain float64) bool { return math.Abs(x/grain-math.Round(x/grain)) < 1e-6 }
