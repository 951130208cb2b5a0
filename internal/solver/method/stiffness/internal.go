package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
)

// segment is a stretch of a member over which its internal forces are polynomials in the
// distance from the member's first node.
type segment struct {
	from, to      *node
	axial, moment poly
}

// endForce returns the symbol of the end force in a local slot, or nil if the member has none.
func (e *member) endForce(end int, d direction) *node {
	if i := slices.Index(e.local, slot{end: end, direction: d}); i >= 0 && e.fe != nil {
		return e.fe.At(i)
	}
	return nil
}

// segments cuts a member wherever a load starts or stops, and walks along it by statics.
func (s *solution) segments(e *member) []segment {
	if e.cut != nil {
		return e.cut
	}
	start := pointLoad{num(0), [3]*node{e.endForce(0, alongX), e.endForce(0, alongY), e.endForce(0, aboutZ)}}
	if !e.byEndForces() {
		start.force[alongX] = neg(e.n.Ref())
	}
	points := append([]pointLoad{start}, e.points...)
	if e.Type == model.Bar3 {
		points = append(points, pointLoad{e.middle, [3]*node{e.endForce(1, alongX)}})
	}
	breaks := []*node{e.length}
	for _, p := range points {
		breaks = append(breaks, p.at)
	}
	for _, l := range e.spreads {
		breaks = append(breaks, l.from, l.to)
	}
	compare := func(a, b *node) int {
		if a == b {
			return 0
		}
		return s.g.Sign(sub(a, b))
	}
	if len(breaks) == 2 { // a spring may have no length
		breaks = []*node{start.at, e.length}
	} else {
		slices.SortStableFunc(breaks, compare)
		breaks = slices.CompactFunc(breaks, func(a, b *node) bool { return compare(a, b) == 0 })
	}
	x := poly{nil, num(1)}
	for i, from := range breaks[:len(breaks)-1] {
		part := segment{from: from, to: breaks[i+1]}
		for _, p := range points {
			if compare(p.at, from) <= 0 {
				part.axial = part.axial.plus(poly{neg(p.force[alongX])})
				part.moment = part.moment.plus(poly{neg(add(p.force[aboutZ], mul(p.force[alongY], p.at))), p.force[alongY]})
			}
		}
		for _, l := range e.spreads {
			along, across := l.intensity(alongX), l.intensity(alongY)
			if compare(l.to, from) <= 0 {
				part.axial = part.axial.plus(poly{neg(along.integral(l.from, l.to))})
				part.moment = part.moment.plus(poly{neg(across.times(x).integral(l.from, l.to)), across.integral(l.from, l.to)})
			} else if compare(l.from, from) <= 0 {
				part.axial = part.axial.plus(along.primitive(l.from).scaled(signed(-1)))
				part.moment = part.moment.plus(across.primitive(l.from).primitive(l.from))
			}
		}
		if e.Type != model.Bending {
			part.moment = nil // a bar's bending under its own load is outside the model
		}
		e.cut = append(e.cut, part)
	}
	return e.cut
}

func axialOf(part segment) poly  { return part.axial }
func shearOf(part segment) poly  { return part.moment.derivative() }
func momentOf(part segment) poly { return part.moment }

// candidate is a place where an internal force may be at its highest or lowest.
type candidate struct {
	at, value  *node
	stationary bool
	law        poly // of the force around a stationary place
}

// hair is the relative difference under which two candidates count as equal.
var hair = frac(1, 1_000_000_000)

// candidates returns the ends of each segment and the places inside where the force is stationary.
func (s *solution) candidates(e *member, force func(segment) poly) (found []candidate) {
	margin := mul(hair, e.length)
	for _, part := range s.segments(e) {
		p := force(part)
		found = append(found, candidate{at: part.from, value: p.at(part.from)})
		for _, root := range s.roots(p.derivative()) {
			if s.g.Sign(sub(root, add(part.from, margin))) > 0 && s.g.Sign(sub(part.to, add(root, margin))) > 0 {
				found = append(found, candidate{root, p.at(root), true, p})
			}
		}
		found = append(found, candidate{at: part.to, value: p.at(part.to)})
	}
	return found
}

// roots returns the simple roots of a polynomial of degree two at most.
func (s *solution) roots(p poly) []*node {
	c, b, a := p.coefficient(0), p.coefficient(1), p.coefficient(2)
	if s.g.Sign(a) == 0 {
		if s.g.Sign(b) == 0 {
			return nil
		}
		return []*node{neg(div(c, b))}
	}
	discriminant := sub(pow(b, 2), mul(num(4), a, c))
	if s.g.Sign(discriminant) <= 0 {
		return nil
	}
	root, twice := call("sqrt", discriminant), mul(num(2), a)
	return []*node{div(sub(neg(b), root), twice), div(sub(root, b), twice)}
}

// highest returns the index of the first of the highest values.
func (s *solution) highest(values []*node) int {
	sizes := make([]*node, len(values))
	for i, value := range values {
		sizes[i] = call("abs", value)
	}
	margin, best := mul(hair, call("max", sizes...)), 0
	for i := 1; i < len(values); i++ {
		if s.g.Sign(add(values[i], neg(values[best]), neg(margin))) > 0 {
			best = i
		}
	}
	return best
}

// extreme returns the candidate for which one of the signs times the value is highest, and that sign.
func (s *solution) extreme(found []candidate, signs ...int) (candidate, int) {
	var values []*node
	for _, c := range found {
		for _, sign := range signs {
			values = append(values, mul(signed(sign), c.value))
		}
	}
	best := s.highest(values)
	return found[best/len(signs)], signs[best%len(signs)]
}
