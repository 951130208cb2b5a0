package algebra

import "math"

// crossing returns the call crossing(k, from, to, c₀, c₁, c₂, c₃) of a cubic that has a small fraction r
// for a root. Divided by x − r it leaves a quadratic, so all its roots are exact. It fails on any other.
func (f *Field) crossing(args []Expr) Expr {
	const largestDenominator = 1000
	values := make([]float64, len(args))
	for i, arg := range args {
		if _, _, rational := arg.fraction(); !rational || len(args) != 7 {
			fail(ErrTooLarge)
		}
		values[i] = f.approximate(arg)
	}
	c, places, k := args[3:], crossings(values[3:], values[1], values[2]), int(values[0])
	if c[3].IsZero() || k < 1 || k > len(places) {
		fail(ErrTooLarge)
	}
	for i, x := range places {
		for q := 1; q <= largestDenominator && math.Abs(x) < 1e6; q++ {
			p := math.Round(x * float64(q))
			if math.Abs(x-p/float64(q)) > 1e-10 {
				continue
			}
			// By Horner's scheme, the quotient is c₃x² + bx + a.
			r := f.number(int(p), q)
			b := f.add(c[2], f.mul(c[3], r))
			a := f.add(c[1], f.mul(b, r))
			if !f.add(c[0], f.mul(a, r)).IsZero() {
				break
			}
			if i+1 == k {
				return r
			}
			middle := f.quo(b, f.mul(f.number(-2, 1), c[3]))
			half := f.sqrt(f.sub(f.mul(middle, middle), f.quo(a, c[3])))
			if places[k-1] < f.approximate(middle) {
				half = half.neg()
			}
			return f.add(middle, half)
		}
	}
	fail(ErrTooLarge)
	return Expr{}
}
