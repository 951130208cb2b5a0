package crosscheck

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// pointLoad acts at a distance from a member's first node.
type pointLoad struct {
	at float64
	action
}

// spreadLoad acts between two distances from a member's first node. Its intensities are in the
// distance from its own start.
type spreadLoad struct {
	from, to      float64
	along, across poly
}

// intensity returns one component of a load, in the distance from its start.
func intensity(m *model.Model, ends [2]*algebra.Node, curve *model.Polynomial, from, to float64) (q poly) {
	if curve == nil {
		return poly{m.Eval(ends[0]), (m.Eval(ends[1]) - m.Eval(ends[0])) / (to - from)}
	}
	for power, term := range curve.Terms {
		q[power] = m.Eval(term)
	}
	return q.from(from)
}

// loadMember takes a load to its member's axes.
func (s *structure) loadMember(load model.MemberLoad) error {
	m, e := s.model, &s.members[load.Element]
	local := func(x, y float64) action {
		if load.Axes == model.Local {
			return action{axial: x, shear: y}
		}
		return action{axial: e.cos*x + e.sin*y, shear: e.cos*y - e.sin*x}
	}
	if load.At != nil {
		at, ok := e.within(m.Eval(load.At))
		if !ok {
			return lang.M("crosscheck.outside", e.element.ID)
		}
		force := local(m.Eval(load.Fx), m.Eval(load.Fy))
		force.couple = m.Eval(load.Mz)
		e.points = append(e.points, pointLoad{at, force})
	}
	if load.Spread() {
		end := e.length
		if load.To != nil {
			end = m.Eval(load.To)
		}
		from, fromOK := e.within(m.Eval(load.From))
		to, toOK := e.within(end)
		if !fromOK || !toOK || to < from {
			return lang.M("crosscheck.outside", e.element.ID)
		}
		perX, perY := 1.0, 1.0
		if load.Axes == model.Projected {
			perX, perY = math.Abs(e.sin), math.Abs(e.cos)
		}
		if to > from {
			x, y := intensity(m, load.Qx, load.PolyX, from, to), intensity(m, load.Qy, load.PolyY, from, to)
			spread := spreadLoad{from: from, to: to}
			for power := range x {
				q := local(perX*x[power], perY*y[power])
				spread.along[power], spread.across[power] = q.axial, q.shear
			}
			e.spreads = append(e.spreads, spread)
		}
	}
	if e.element.Type != model.Bending || m.Kind != model.Beam {
		e.modes[0].rest += m.Eval(load.Misfit) + m.Eval(e.element.Expansion)*m.Eval(load.DT)*e.length
	}
	if heat := load.Gradient; heat != nil {
		curvature := m.Eval(e.element.Expansion) * (m.Eval(heat.Bottom) - m.Eval(heat.Top)) / m.Eval(e.element.Depth)
		e.curvature += curvature
		for i := range e.modes { // the ends of an arc turn from its chord by half its angle
			e.modes[i].rest += (e.patterns[i][1].couple - e.patterns[i][0].couple) * curvature * e.length / 2
		}
	}
	return nil
}

// within reports whether a distance is on the member, and moves it onto an end that it
// misses by round-off.
func (e *member) within(x float64) (float64, bool) {
	slack := 1e-12 * e.length
	switch {
	case math.Abs(x) <= slack:
		x = 0
	case math.Abs(x-e.length) <= slack:
		x = e.length
	}
	return x, e.length > 0 && x >= 0 && x <= e.length
}

// findEquivalents finds the nodal loads that do the same work as the member's forces.
func (e *member) findEquivalents() {
	for _, p := range e.points {
		e.share(p.at, p.action, 1)
	}
	for _, l := range e.spreads {
		rule := gauss[max(l.along.degree(), l.across.degree())/2+3] // exact for the load times a cubic
		for i, r := range rule.points {
			x := r * (l.to - l.from)
			e.share(l.from+x, action{axial: l.along.at(x), shear: l.across.at(x)}, rule.weights[i]*(l.to-l.from))
		}
	}
}

// share hands a load at x to the nodes: by the lever rule, then by the work that it does
// through the shapes that leave the ends in place.
func (e *member) share(x float64, load action, times float64) {
	r, length := x/e.length, e.length
	first, last := &e.equivalent[0], &e.equivalent[len(e.element.Nodes)-1]
	first.add(action{axial: load.axial * (1 - r), shear: load.shear*(1-r) - load.couple/length}, times)
	last.add(action{axial: load.axial * r, shear: load.shear*r + load.couple/length}, times)
	switch e.element.Type {
	case model.Bar3:
		for i := range e.equivalent {
			e.equivalent[i].add(e.patterns[1][i], times*load.axial*r*(1-r))
		}
	case model.Bending:
		// The work through a unit rotation of either end, the other being clamped.
		atFirst := load.shear*length*r*(1-r)*(1-r) + load.couple*(1-r)*(1-3*r)
		atLast := -load.shear*length*r*r*(1-r) + load.couple*r*(3*r-2)
		switch e.element.Hinges {
		case [2]bool{true, true}:
			return
		case [2]bool{true, false}:
			atFirst, atLast = 0, atLast-atFirst/2
		case [2]bool{false, true}:
			atFirst, atLast = atFirst-atLast/2, 0
		}
		shear := (atFirst + atLast) / length
		first.add(action{shear: shear, couple: atFirst}, times)
		last.add(action{shear: -shear, couple: atLast}, times)
	}
}
