package crosscheck

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
)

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
	e.walk(func(_, length float64, axial, moment poly) {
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
func (e *member) walk(visit func(start, length float64, axial, moment poly)) {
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
		along, across := e.spreadAfter(x)
		axial, shear := along.primitive(n, -1), across.primitive(v, 1)
		moment := shear.primitive(m, 1)
		visit(x, length, axial, moment)
		n, v, m = axial.at(length), shear.at(length), moment.at(length)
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
	e.walk(func(start, length float64, _, moment poly) {
		stretch := emptySpan
		stretch.cover(moment, length)
		if stretch.least >= moments.greatest-tie {
			places = append(places, min(max(claim, start), start+length))
		}
		for _, x := range append(moment.turns(length), 0, length) {
			if moment.at(x) >= moments.greatest-tie {
				places = append(places, start+x)
			}
		}
	})
	return number(nearest(claim, places), e.length)
}

// spreadAfter returns the distributed load past x, in the distance from there.
func (e *member) spreadAfter(x float64) (along, across poly) {
	for _, l := range e.spreads {
		if l.from <= x && x < l.to {
			along.add(l.along.from(x-l.from), 1)
			across.add(l.across.from(x-l.from), 1)
		}
	}
	return along, across
}
