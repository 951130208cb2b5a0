package exam

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The rule is frozen, since issued exams depend on it. Each case is worked by hand.
func TestApportion(t *testing.T) {
	for _, c := range []struct {
		total         float64
		weights, want []float64
	}{
		{6, []float64{3, 2, 2}, []float64{2.5, 1.75, 1.75}}, // 2.57, 1.71, 1.71; halves would part the equal ones
		{20, []float64{10, 10, 10}, []float64{7, 6.5, 6.5}}, // no grain keeps these equal
		{100, []float64{7, 7, 8}, []float64{32, 32, 36}},
		{3.5, []float64{3, 2, 2}, []float64{1.5, 1, 1}},
		{5, []float64{1.3, 3.7}, []float64{1.3, 3.7}},
		{3, []float64{0, 3, 4}, []float64{0, 1.5, 1.5}},
		{0.07, []float64{1, 1}, []float64{0.035, 0.035}},
	} {
		if got := apportion(c.total, c.weights); !slices.Equal(got, c.want) {
			t.Errorf("%v by %v gives %v, want %v", c.total, c.weights, got, c.want)
		}
	}
}

func TestApportionAddsUpAndStaysFair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		total, weights, sum := float64(1+random.IntN(80))/4, make([]float64, 1+random.IntN(6)), 0.0
		for i := range weights {
			weights[i] = float64(1+random.IntN(9)) / 2
			sum += weights[i]
		}
		left := total
		for i, share := range apportion(total, weights) {
			left -= share
			if exact := weights[i] * total / sum; math.Abs(share-exact) > exact/6+1e-9 {
				t.Fatalf("%v by %v: a share of %v for %v", total, weights, share, exact)
			}
		}
		if math.Abs(left) > 1e-9 {
			t.Fatalf("%v by %v leaves %v", total, weights, left)
		}
	}
}

func TestShareOut(t *testing.T) {
	for _, c := range []struct {
		total float64
		want  []float64
	}{
		{2, []float64{0.75, 0.75, 0.5}},
		{1, []float64{0.4, 0.3, 0.3}},
		{2, []float64{0.4, 0.4, 0.4, 0.4, 0.4}},
		{3.25, []float64{1, 0.75, 0.75, 0.75}},
		{0.25, []float64{0.15, 0.1}},
	} {
		exact := slices.Repeat([]float64{c.total / float64(len(c.want))}, len(c.want))
		if got := shareOut(c.total, exact); !slices.Equal(got, c.want) {
			t.Errorf("%v points give %v, not %v", c.total, got, c.want)
		}
	}
}
