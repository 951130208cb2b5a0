package crosscheck

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
)

// cubic is a polynomial, lowest power first.
type cubic [4]float64

func (p cubic) at(x float64) float64 { return p[0] + x*(p[1]+x*(p[2]+x*p[3])) }

func (p cubic) derivative() cubic { return cubic{p[1], 2 * p[2], 3 * p[3]} }

// squareIntegral integrates p² from 0 to length.
func (p cubic) squareIntegral(length float64) (sum float64) {
	for i, r := range gauss.points {
		y := p.at(r * length)
		sum += gauss.weights[i] * y * y * length
	}
	return sum
}

// span is the least and the greatest of some values.
type span struct{ least, greatest float64 }

var emptySpan = span{math.Inf(1), math.Inf(-1)}

func (s span) magnitude() float64 { return max(math.Abs(s.least), math.Abs(s.greatest)) }

// cover widens s to the values of p from 0 to length.
func (s *span) cover(p cubic, length float64) {
	// The roots of the derivative, in the form that survives a vanishing leading term.
	// Those that do not exist are NaN or infinite.
	d := p.derivative()
	q := -(d[1] + math.Copysign(math.Sqrt(d[1]*d[1]-4*d[2]*d[0]), d[1])) / 2
	for _, x := range [4]float64{0, length, q / d[2], d[0] / q} {
		if x >= 0 && x <= length {
			s.least, s.greatest = min(s.least, p.at(x)), max(s.greatest, p.at(x))
		}
	}
}

// internalForces sums up what a member carries along its length.
type internalForces struct {
	axial, shear, moment span
	energy               float64
}

// internalForces walks from the first node to the last, by statics alone.
func (e *member) internalForces() internalForces {
	if e.element.Type == model.Spring && len(e.points)+len(e.spreads) == 0 {
		n := e.modes[0].force // it may have no length to walk along
		return internalForces{axial: span{n, n}, energy: n * n / (2 * e.modes[0].stiffness)}
	}
	points := append(make([]pointLoad, 0, 8), pointLoad{0, e.ends[0]})
	points = append(points, e.points...)
	if e.element.Type == model.Bar3 {
		points = append(points, pointLoad{e.middle * e.length, e.ends[1]})
	}
	breaks := append(make([]float64, 0, 16), e.length)
	for _, p := range points {
		breaks = append(breaks, p.at)
	}
	for _, l := range e.spreads {
		breaks = append(breaks, l.from, l.to)
	}
	slices.Sort(breaks)
	breaks = slices.Compact(breaks)

	out := internalForces{emptySpan, emptySpan, emptySpan, 0}
	var n, v, m float64
	for i, x := range breaks[:len(breaks)-1] {
		for _, p := range points {
			if p.at == x {
				n, v, m = n-p.axial, v+p.shear, m-p.couple
			}
		}
		length := breaks[i+1] - x
		if length < 1e-12*e.length {
			continue // two loads at one place, but for round-off
		}
		q, slope := e.spreadAfter(x)
		axial := cubic{n, -q.axial, -slope.axial / 2}
		moment := cubic{m, v, q.shear / 2, slope.shear / 6}
		out.axial.cover(axial, length)
		out.shear.cover(moment.derivative(), length)
		out.moment.cover(moment, length)
		if e.ea > 0 {
			out.energy += axial.squareIntegral(length) / (2 * e.ea)
		}
		if e.ei > 0 {
			out.energy += moment.squareIntegral(length) / (2 * e.ei)
		}
		n, v, m = axial.at(length), moment.derivative().at(length), moment.at(length)
	}
	return out
}

// spreadAfter returns the distributed load just past x, and its rate of change.
func (e *member) spreadAfter(x float64) (q, slope action) {
	for _, l := range e.spreads {
		if l.from <= x && x < l.to {
			q.add(l.intensity(x), 1)
			slope.add(l.end, 1/(l.to-l.from))
			slope.add(l.start, -1/(l.to-l.from))
		}
	}
	return q, slope
}
