package crosscheck

import "math"

// bisect returns the least positive number from lo to hi at which past is true, to the last
// bit. It must be false up to there and true beyond.
func bisect(lo, hi float64, past func(float64) bool) float64 {
	// Positive floats are ordered as their bits are, so halving these suits any magnitude.
	a, b := math.Float64bits(lo), math.Float64bits(hi)
	for b-a > 1 {
		if middle := a + (b-a)/2; past(math.Float64frombits(middle)) {
			b = middle
		} else {
			a = middle
		}
	}
	return math.Float64frombits(b)
}

// crossing returns the first place from lo to hi where a monotonic function reaches a value.
// It is NaN if there is none, or if the function is too flat there to tell where.
func crossing(f func(float64) float64, value, lo, hi float64) float64 {
	x := math.NaN()
	switch start, end := f(lo), f(hi); {
	case start < value && value <= end:
		x = bisect(lo, hi, func(x float64) bool { return f(x) >= value })
	case start > value && value >= end:
		x = bisect(lo, hi, func(x float64) bool { return f(x) <= value })
	}
	return only(math.Abs(f(0.99*x)-f(x)) > 1e-9*math.Abs(value), x)
}

// only returns x if a condition holds, and otherwise NaN, which stands for no result.
func only(holds bool, x float64) float64 {
	if holds {
		return x
	}
	return math.NaN()
}

// summit returns where a function that rises and then falls is greatest, from lo to hi.
func summit(f func(float64) float64, lo, hi float64) float64 {
	return bisect(lo, hi, func(x float64) bool { return f(x*(1+1e-7)) < f(x) })
}
