package marking

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/engine"
)

// filled writes the numbers that next gives in every box, and in every cell of a matrix.
func filled(ex *engine.Exercise, next func() string) []string {
	answers := make([]string, len(ex.Boxes))
	for i, b := range ex.Boxes {
		if !b.Calculated() {
			continue
		}
		cells := make([]string, len(b.Quantity.Cells))
		for cell := range cells {
			cells[cell] = next()
		}
		answers[i] = cells[0]
		if !b.Quantity.Scalar() {
			answers[i] = gridText(cells, b.Quantity.Cols)
		}
	}
	return answers
}

func inTurn(texts ...string) func() string {
	turn := -1
	return func() string {
		turn++
		return texts[turn%len(texts)]
	}
}

// Every box takes a number here, which is the best case for whoever guesses.
func TestNonsenseEarnsNextToNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	whole := func(most int) func() string {
		return func() string { return strconv.Itoa((1 + random.IntN(most)) * pickFrom(random, -1, 1)) }
	}
	sorts := []struct {
		name     string
		patterns []func() string
		points   tally
	}{
		{name: "constant", patterns: []func() string{inTurn("0"), inTurn("1"), inTurn("10"), inTurn("1", "1.0", "1.00"), inTurn("-50")}},
		{name: "alternating", patterns: []func() string{inTurn("10", "-10"), inTurn("1", "2"), inTurn("0", "10"), inTurn("5", "10", "-5", "-10")}},
		{name: "random", patterns: []func() string{whole(9), whole(9), whole(100), whole(100), whole(1000)}},
	}
	for _, entry := range families() {
		for _, ex := range draw(t, entry, *variants) {
			ex = inNumbers(ex)
			for s := range sorts {
				for _, pattern := range sorts[s].patterns {
					var paper tally
					for i, r := range Mark(ex, filled(ex, pattern), Rules{}) {
						paper.add(r.Score*ex.Boxes[i].Points, ex.Boxes[i].Points)
					}
					if paper.of > 0 {
						sorts[s].points.add(paper.share(), 1)
					}
				}
			}
		}
	}
	for _, s := range sorts {
		t.Logf("%s papers earn %s papers' points", s.name, s.points)
		if !(s.points.share() < 0.05) {
			t.Errorf("%s papers earn too much", s.name)
		}
	}
}

// The wrong answers are the key times a factor from 0.3 to 3, of either sign, to three digits. They are
// far nearer to what a mistake gives than a blind guess is.
func TestChanceExplainsLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, share := range []float64{1.0 / 3, 1} {
		var credited, diagnosed tally
		for _, entry := range families() {
			for _, ex := range draw(t, entry, *variants) {
				ex = inNumbers(ex)
				for range 6 {
					answers, spoiled := make([]string, len(ex.Boxes)), make([]bool, len(ex.Boxes))
					for i, b := range ex.Boxes {
						answers[i] = Key(b)
						key := b.Values.Of(b.Quantity)
						if !b.Calculated() || b.Quantity.Measure == quantity.Count || largest(key) == 0 || random.Float64() >= share {
							continue
						}
						values := slices.Clone(key)
						for cell := range values {
							values[cell] *= math.Pow(3, 2*random.Float64()-1) * pickFrom(random, -1.0, 1, 1)
						}
						answers[i], spoiled[i] = typed(b, values, 3), true
					}
					for i, r := range Mark(ex, answers, Rules{}) {
						if spoiled[i] && r.Verdict != Correct {
							credited.count(r.Verdict == Carried)
							diagnosed.count(r.Diagnosis != "" && r.Diagnosis != rounding)
						}
					}
				}
			}
		}
		t.Logf("with %.0f %% of the boxes wrong, %s wrong answers are carried, and %s diagnosed", 100*share, credited, diagnosed)
		if !(credited.share() < 0.05 && diagnosed.share() < 0.05) {
			t.Errorf("chance explains too much")
		}
	}
}
