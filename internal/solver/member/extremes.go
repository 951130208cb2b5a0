package member

import "github.com/gusset/gusset/solver/algebra"

// Peak is a place where a law may be at its highest or lowest, and its value there.
type Peak struct {
	At, Value *algebra.Node
	// Stationary is the polynomial that has no slope there, or nil at the end of a stretch.
	Stationary Poly
}

// tie is the relative difference under which two places or two values count as equal, so that
// round-off never chooses between the two peaks of a symmetric beam.
var tie = algebra.Frac(1, 1_000_000_000)

// Peaks returns, in order, the ends of each stretch and the places inside where the law is
// stationary. It finds those in closed form, so the law must be of the third degree at most.
func (f Law) Peaks(signs Signs) (peaks []Peak) {
	for _, s := range f {
		margin := algebra.Mul(tie, f[len(f)-1].To)
		peaks = append(peaks, Peak{At: s.From, Value: s.Poly.At(s.From)})
		for _, root := range s.Poly.Derivative().simpleRoots(signs) {
			if compare(signs, root, algebra.Add(s.From, margin)) > 0 && compare(signs, s.To, algebra.Add(root, margin)) > 0 {
				peaks = append(peaks, Peak{root, s.Poly.At(root), s.Poly})
			}
		}
		peaks = append(peaks, Peak{At: s.To, Value: s.Poly.At(s.To)})
	}
	return peaks
}

// simpleRoots returns the places where a·x² + b·x + c changes sign.
func (p Poly) simpleRoots(signs Signs) []*algebra.Node {
	if p.Degree() > 2 {
		panic("member: no closed form for the roots of a polynomial above the second degree")
	}
	c, b, a := p.Coefficient(0), p.Coefficient(1), p.Coefficient(2)
	if signs.Sign(a) == 0 {
		if signs.Sign(b) == 0 {
			return nil
		}
		return []*algebra.Node{algebra.Neg(algebra.Div(c, b))}
	}
	discriminant := algebra.Sub(algebra.Pow(b, 2), algebra.Mul(algebra.Int(4), a, c))
	if signs.Sign(discriminant) <= 0 {
		return nil
	}
	root, twice := algebra.Call("sqrt", discriminant), algebra.Mul(two, a)
	return []*algebra.Node{algebra.Div(algebra.Sub(algebra.Neg(b), root), twice), algebra.Div(algebra.Sub(root, b), twice)}
}

// Highest returns the first peak where the law is highest.
func (f Law) Highest(signs Signs) Peak {
	peaks := f.Peaks(signs)
	return peaks[IndexOfHighest(signs, peaks)]
}

// Lowest returns the first peak where the law is lowest.
func (f Law) Lowest(signs Signs) Peak {
	var opposites []Peak
	for _, p := range f.Peaks(signs) {
		opposites = append(opposites, p.opposite())
	}
	return opposites[IndexOfHighest(signs, opposites)].opposite()
}

// Largest returns the first peak where |f| is greatest, with that size for its value.
func (f Law) Largest(signs Signs) Peak {
	var both []Peak
	for _, p := range f.Peaks(signs) {
		both = append(both, p, p.opposite())
	}
	return both[IndexOfHighest(signs, both)]
}

// opposite returns the same peak of the opposite law.
func (p Peak) opposite() Peak {
	if p.Stationary != nil {
		p.Stationary = Poly{}.Minus(p.Stationary)
	}
	p.Value = algebra.Neg(p.Value)
	return p
}

// IndexOfHighest returns that of the first peak whose value no other exceeds by more than a tie.
func IndexOfHighest(signs Signs, peaks []Peak) int {
	sizes := make([]*algebra.Node, len(peaks))
	for i, p := range peaks {
		sizes[i] = algebra.Call("abs", p.Value)
	}
	margin, best := algebra.Mul(tie, algebra.Call("max", sizes...)), 0
	for i := 1; i < len(peaks); i++ {
		if signs.Sign(algebra.Add(peaks[i].Value, algebra.Neg(peaks[best].Value), algebra.Neg(margin))) > 0 {
			best = i
		}
	}
	return best
}
