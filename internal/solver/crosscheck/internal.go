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

// candidates returns where p may be extreme from 0 to length: the ends, and the roots of its
// derivative, in the form that survives a vanishing leading term. Those may be NaN or out of range.
func (p cubic) candidates(length float64) [4]float64 {
	d := p.derivative()
	q := -(d[1] + math.Copysign(math.Sqrt(d[1]*d[1]-4*d[2]*d[0]), d[1])) / 2
	return [4]float64{0, length, q / d[2], d[0] / q}
}

// cover widens s to the values of p from 0 to length.
func (s *span) cover(p cubic, length float64) {
	for _, x := range p.candidates(length) {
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

func (e *member) internalForces() internalForces {
	if e.element.Type == model.Spring && len(e.points)+len(e.spreads) == 0 {
		n := e.modes[0].force // it may have no length to walk along
		return internalForces{axial: span{n, n}, energy: n * n / (2 * e.modes[0].stiffness)}
	}
	out := internalForces{emptySpan, emptySpan, emptySpan, 0}
	e.walk(func(_, length float64, axial, moment cubic) {
		out.axial.cover(axial, length)
		out.shear.cover(moment.derivative(), length)
		out.moment.cover(moment, length)
		if e.ea > 0 {
			out.energy += axial.squareIntegral(length) / (2 * e.ea)
		}
		if e.ei > 0 {
			out.energy += moment.squareIntegral(length) / (2 * e.ei)
		}
	})
	return out
}

// walk goes from the first node to the last by statics alone, and visits each stretch between
// loads. The polynomials are in the distance from the start of the stretch.
func (e *member) walk(visit func(start, length float64, axial, moment cubic)) {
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
		visit(x, length, axial, moment)
		n, v, m = axial.at(length), moment.derivative().at(length), moment.at(length)
	}
}

// placeOfHighestMoment returns, of all the places where the moment is highest, the nearest to the
// claim. Two peaks may tie, and on a flat stretch every place is right.
func (s subject) placeOfHighestMoment() Value {
	e := s.member
	if e.element.Type != model.Bending {
		return Value{}
	}
	moments := e.internalForces().moment
	tie := 1e-9*max(moments.magnitude(), s.forceScale()*e.length) + 1e-13*s.condition()*moments.magnitude()
	claim := s.claim()
	var places []float64
	e.walk(func(start, length float64, _, moment cubic) {
		stretch := emptySpan
		stretch.cover(moment, length)
		if stretch.least >= moments.greatest-tie {
			places = append(places, min(max(claim, start), start+length))
		}
		for _, x := range moment.candidates(length) {
			if x >= 0 && x <= length && moment.at(x) >= moments.greatest-tie {
				places = append(places, start+x)
			}
		}
	})
	return number(nearest(claim, places), e.length)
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
