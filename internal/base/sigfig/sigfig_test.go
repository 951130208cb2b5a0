package sigfig

import (
	"math"
	"testing"
)

func TestRound(t *testing.T) {
	for _, c := range []struct {
		x      float64
		digits int
		want   float64
	}{
		{12345, 3, 12300},
		{-0.00123456, 4, -0.001235},
		{999.96, 4, 1000},
		{0.30000000000000004, 15, 0.3},
		{2.1049e-300, 3, 2.1e-300},
		{0.125, 2, 0.12}, // an exact tie
		{2.675, 3, 2.67}, // the float is just under 2.675
		{87, 0, 90},
		{math.Inf(-1), 3, math.Inf(-1)},
	} {
		if got := Round(c.x, c.digits); got != c.want {
			t.Errorf("Round(%v, %d) = %v, want %v", c.x, c.digits, got, c.want)
		}
	}
	if got := Round(math.Copysign(0, -1), 3); math.Signbit(got) {
		t.Error("zero keeps its minus sign")
	}
	if got := Round(math.NaN(), 3); !math.IsNaN(got) {
		t.Errorf("NaN became %v", got)
	}
}
