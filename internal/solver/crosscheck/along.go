package crosscheck

import (
	"math"

	"github.com/gusset/gusset/internal/model"
)

// piece is a member between two loads. Its polynomials are in the distance from its start, and its
// displacements are in the member's axes.
type piece struct {
	start, length       float64
	axial, moment, u, v poly
}

// pieces integrates the strain and the curvature from the first node, then adds the straight line
// that brings both ends to their nodes.
func (s *structure) pieces(e *member) (pieces []piece) {
	var u, v, turn float64
	e.walk(func(start, length float64, axial, moment poly) {
		strain, curvature := poly{}, poly{e.curvature}
		if e.ea > 0 {
			strain.add(axial, 1/e.ea)
		}
		if e.ei > 0 {
			curvature.add(moment, 1/e.ei)
		}
		slope := curvature.primitive(turn, 1)
		p := piece{start, length, axial, moment, strain.primitive(u, 1), slope.primitive(v, 1)}
		pieces, u, v, turn = append(pieces, p), p.u.at(length), p.v.at(length), slope.at(length)
	})
	first, last := e.element.Ends()
	u0, v0 := s.localMotion(e, first)
	u1, v1 := s.localMotion(e, last)
	for i := range pieces {
		p := &pieces[i]
		p.u.add(poly{u0, (u1 - u0 - u) / e.length}.from(p.start), 1)
		p.v.add(poly{v0, (v1 - v0 - v) / e.length}.from(p.start), 1)
	}
	return pieces
}

func (s *structure) localMotion(e *member, node int) (along, across float64) {
	var moved [2]float64
	for direction, d := range s.nodes[node].dofs[:alongZ] {
		if d != absent {
			moved[direction] = s.displacements[d]
		}
	}
	return e.cos*moved[alongX] + e.sin*moved[alongY], e.cos*moved[alongY] - e.sin*moved[alongX]
}

// A field picks one function along a piece of a member, if the member has it.
type field func(s *structure, e *member, p piece) (f poly, has bool)

func axialForce(s *structure, e *member, p piece) (poly, bool) {
	return p.axial, e.element.Type != model.Bending || s.model.Kind == model.Frame
}

func shearForce(s *structure, e *member, p piece) (shear poly, has bool) {
	sense := 1.0
	if s.model.Convention.CounterShear {
		sense = -1
	}
	shear.add(p.moment.derivative(), sense)
	return shear, e.element.Type == model.Bending
}

func bendingMoment(_ *structure, e *member, p piece) (poly, bool) {
	return p.moment, e.element.Type == model.Bending
}

func deflection(_ *structure, e *member, p piece) (poly, bool) {
	return p.v, e.element.Type == model.Bending
}

func slope(_ *structure, e *member, p piece) (poly, bool) {
	return p.v.derivative(), e.element.Type == model.Bending
}

func translation(direction int) field {
	return func(s *structure, e *member, p piece) (f poly, has bool) {
		f.add(p.u, [2]float64{e.cos, e.sin}[direction])
		f.add(p.v, [2]float64{-e.sin, e.cos}[direction])
		return f, s.nodes[e.element.Nodes[0]].dofs[direction] != absent && e.element.Type != model.Bar3
	}
}

// atPoint evaluates a field at a named point. It has no value at a jump, unless the point has a side.
func atPoint(of field) func(subject) []float64 {
	return func(s subject) []float64 {
		x, slack := s.model.Eval(s.point.At), 1e-11*s.member.length
		var values []float64
		var size span
		for _, p := range s.pieces(s.member) {
			f, has := of(s.structure, s.member, p)
			size.cover(f, p.length)
			if has && x >= p.start-slack && x <= p.start+p.length+slack {
				values = append(values, f.at(x-p.start))
			}
		}
		switch last := len(values) - 1; {
		case last < 0:
			return nil
		case s.point.Side == model.After:
			return scalar(values[last])
		case s.point.Side == "" && math.Abs(values[last]-values[0]) > 1e-9*size.magnitude():
			return nil
		}
		return scalar(values[0])
	}
}

// atPlaces evaluates a field for a part of a function or of a diagram, or for each part of a whole.
// A part may stand for several places or pieces, and is set against the one that it fits worst.
func atPlaces(of field) func(subject) Value {
	return func(s subject) (whole Value) {
		for part := max(s.name.Part, 1); s.name.Part == 0 || part == s.name.Part; part++ {
			name := s.name.WithPart(part).String()
			claim, worst := s.checker.claim(name), math.NaN()
			places := s.checker.solution.Places(name)
			if places == nil {
				break
			}
			for _, place := range places {
				e := &s.members[place.Element]
				slack := 1e-11 * e.length
				for _, p := range s.pieces(e) {
					f, has := of(s.structure, e, p)
					var size span
					size.cover(f, p.length)
					whole.Scale = max(whole.Scale, size.magnitude())
					overlaps := p.start+slack < place.To && place.From+slack < p.start+p.length
					if y := f.at(place.X - p.start); has && overlaps && !(math.Abs(y-claim) <= math.Abs(worst-claim)) {
						worst = y
					}
				}
			}
			whole.Cells = append(whole.Cells, worst)
		}
		return whole
	}
}
