package register

import "gonum.org/v1/gonum/mat"

// match is a point of the printed page, in millimetres, and where it is in the picture.
type match struct{ printed, seen point }

// homography is how a camera sees a plane: (x, y) goes to (h₀x + h₁y + h₂, h₃x + h₄y + h₅) / (h₆x + h₇y + 1).
type homography [8]float64

func (h homography) apply(p point) point {
	x, y := real(p), imag(p)
	depth := h[6]*x + h[7]*y + 1
	return complex((h[0]*x+h[1]*y+h[2])/depth, (h[3]*x+h[4]*y+h[5])/depth)
}

// fit returns the homography of least squares. Multiplied by the depth, each match gives two equations
// that are linear in h. Two more pull h₆ and h₇ towards zero, as in a scanner: they decide only what
// the matches leave open, which is much when these all lie in one corner or along one edge.
func fit(matches []match) (h homography, ok bool) {
	const flatness = 2000 // a tilt of 1/2000 per mm costs as much as an error of one pixel
	rows := 2*len(matches) + 2
	a, b := mat.NewDense(rows, len(h), nil), mat.NewVecDense(rows, nil)
	for i, m := range matches {
		x, y, u, v := real(m.printed), imag(m.printed), real(m.seen), imag(m.seen)
		a.SetRow(2*i, []float64{x, y, 1, 0, 0, 0, -u * x, -u * y})
		a.SetRow(2*i+1, []float64{0, 0, 0, x, y, 1, -v * x, -v * y})
		b.SetVec(2*i, u)
		b.SetVec(2*i+1, v)
	}
	a.Set(rows-2, 6, flatness)
	a.Set(rows-1, 7, flatness)
	ok = rows >= len(h) && mat.NewVecDense(len(h), h[:]).SolveVec(a, b) == nil
	return h, ok
}

// scale returns how many pixels a millimetre takes at a point of the page.
func (h homography) scale(p point) float64 {
	return (length(h.apply(p+1)-h.apply(p)) + length(h.apply(p+1i)-h.apply(p))) / 2
}
