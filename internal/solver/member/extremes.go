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
// stationary.
func (f Law) Peaks(signs Signs) (peaks []Peak) {
	for _, s := range f {
		margin := algebra.Mul(tie, f[len(f)-1].To)
		peaks = append(peaks, Peak{At: s.From, Value: s.Poly.At(s.From)})
		for _, root := range s.Poly.Derivative().simpleRoots(signs, s.From, s.To) {
			if compare(signs, root, algebra.Add(s.From, margin)) > 0 && compare(signs, s.To, algebra.Add(root, margin)) > 0 {
				peaks = append(peaks, Peak{root, s.Poly.At(root), s.Poly})
			}
		}
		peaks = append(peaks, Peak{At: s.To, Value: s.Poly.At(s.To)})
	}
	return peaks
}

// simpleRoots returns, in order, the places where p changes sign between two others, and perhaps some
// beyond. They are in closed form up to the second degree, and for a·xⁿ + c; a factor x is left out.
func (p Poly) simpleRoots(signs Signs, from, to *algebra.Node) []*algebra.Node {
	if p.Degree() <= 2 {
		return p.quadraticRoots(signs)
	}
	var powers []int
	for power, c := range p {
		if signs.Sign(c) != 0 {
			powers = append(powers, power)
		}
	}
	if len(powers) < 2 {
		return nil
	}
	p = p[powers[0] : powers[len(powers)-1]+1]
	n := len(p) - 1
	switch {
	case n <= 2:
		return p.quadraticRoots(signs)
	case len(powers) == 2 && signs.Sign(algebra.Mul(p[0], p[n])) > 0:
		return nil
	case len(powers) == 2: // as a share of a length, so that the root is of a pure number
		share := algebra.Neg(algebra.Div(p[0], algebra.Mul(p[n], algebra.Pow(to, n))))
		return []*algebra.Node{algebra.Mul(to, &algebra.Node{Op: algebra.OpPow, Args: []*algebra.Node{share, algebra.Frac(1, n)}})}
	}
	var roots []*algebra.Node
	middle := algebra.Div(algebra.Add(from, to), two)
	for k := 1; k <= n; k++ {
		root := algebra.Call("crossing", append([]*algebra.Node{algebra.Int(k), from, to}, p...)...)
		if signs.Sign(root) == 0 { // there is none
			break
		}
		if Equal(signs, root, middle, algebra.Mul(algebra.Frac(1, 1000), to)) { // under a symmetric load
			root = middle
		}
		roots = append(roots, root)
	}
	return roots
}

// Equal reports whether two values differ by no more than round-off, given the size of their like.
func Equal(signs Signs, a, b, size *algebra.Node) bool {
	return a == b || signs.Sign(algebra.Sub(algebra.Call("abs", algebra.Sub(a, b)), algebra.Mul(tie, size))) <= 0
}

// quadraticRoots returns the places where a·x² + b·x + c changes sign, in order.
func (p Poly) quadraticRoots(signs Signs) []*algebra.Node {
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
	if signs.Sign(a) < 0 {
		root = algebra.Neg(root)
	}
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
