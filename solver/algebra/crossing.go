package algebra

import "math"

// crossing evaluates the call crossing(k, from, to, c₀, c₁, …).
func (n *Node) crossing(value func(name string) float64) float64 {
	args := make([]float64, len(n.Args))
	for i, a := range n.Args {
		args[i] = a.Eval(value)
	}
	if len(args) > 3 {
		for i, x := range crossings(args[3:], args[1], args[2]) {
			if float64(i+1) == args[0] {
				return x
			}
		}
	}
	return math.NaN()
}

// crossings returns, in order, where a polynomial changes sign. It is monotonic between two crossings
// of its derivative, so each such interval has one at most, which bisection finds.
func crossings(p []float64, from, to float64) (places []float64) {
	if len(p) < 2 {
		return nil
	}
	positive := func(x float64) bool {
		y := 0.0
		for i := len(p) - 1; i >= 0; i-- {
			y = y*x + p[i]
		}
		return y > 0
	}
	slope := make([]float64, len(p)-1)
	for i := range slope {
		slope[i] = float64(i+1) * p[i+1]
	}
	for _, end := range append(crossings(slope, from, to), to) {
		if start := positive(from); start != positive(end) {
			lo, hi := from, end
			for range 60 {
				if middle := (lo + hi) / 2; positive(middle) == start {
					lo = middle
				} else {
					hi = middle
				}
			}
			places = append(places, hi)
		}
		from = end
	}
	return places
}
