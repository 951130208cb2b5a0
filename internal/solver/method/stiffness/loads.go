package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
)

// pointLoad acts at a distance from a member's first node, by local direction.
type pointLoad struct {
	at    *node
	force [3]*node
}

// spreadLoad varies linearly between two distances from a member's first node.
type spreadLoad struct {
	from, to *node
	ends     [2][2]*node // by local direction, at from and at to
	uniform  bool
	whole    bool
}

// intensity returns the load in one local direction, as a function of the distance.
func (l spreadLoad) intensity(d direction) poly {
	start, end := l.ends[d][0], l.ends[d][1]
	if l.uniform {
		return poly{start}
	}
	slope := div(sub(end, start), sub(l.to, l.from))
	return poly{sub(start, mul(slope, l.from)), slope}
}

// toLocal takes a force or an intensity to the member's axes.
func (e *member) toLocal(axes model.Axes, x, y *node) (along, across *node) {
	if axes == model.Local {
		return add(x), add(y)
	}
	return add(mul(x, e.cos), mul(y, e.sin)), sub(mul(y, e.cos), mul(x, e.sin))
}

func (s *solution) localise(e *member, l model.MemberLoad) {
	if l.At != nil {
		along, across := e.toLocal(l.Axes, l.Fx, l.Fy)
		e.points = append(e.points, pointLoad{l.At, [3]*node{along, across, add(l.Mz)}})
	}
	if l.Spread() {
		same := func(q [2]*node) bool { return add(q[0]).String() == add(q[1]).String() }
		spread := spreadLoad{from: add(l.From), to: e.length, uniform: same(l.Qx) && same(l.Qy), whole: l.From.IsZero() && l.To == nil}
		if l.To != nil {
			spread.to = l.To
		}
		for i := range 2 {
			x, y := l.Qx[i], l.Qy[i]
			if l.Axes == model.Projected {
				x, y = mul(x, call("abs", e.sin)), mul(y, call("abs", e.cos))
			}
			spread.ends[alongX][i], spread.ends[alongY][i] = e.toLocal(l.Axes, x, y)
		}
		if s.g.Sign(sub(spread.to, spread.from)) > 0 {
			e.spreads = append(e.spreads, spread)
		}
	}
	if e.local[0].direction == alongX {
		e.excess = add(e.excess, l.Misfit, mul(e.Expansion, l.DT, e.length))
	}
}

// equivalentLoad returns the nodal load in one local slot that does the same work as the
// member's loads.
func (e *member) equivalentLoad(at slot) *node {
	d, index := min(at.direction, alongY), at.end
	if d == alongY && e.Type == model.Bending {
		index = at.bendingIndex()
	}
	shape := e.shapes(d)[index]
	var terms []*node
	for _, p := range e.points {
		terms = append(terms, mul(p.force[d], shape.at(p.at)))
		if d == alongY {
			terms = append(terms, mul(p.force[aboutZ], shape.derivative().at(p.at)))
		}
	}
	for _, l := range e.spreads {
		terms = append(terms, l.intensity(d).times(shape).integral(l.from, l.to))
	}
	if d == alongX && !e.excess.IsZero() {
		stiffness := div(mul(e.E, e.A), e.length)
		if e.axial != nil {
			stiffness = e.axial.Ref()
		}
		terms = append(terms, mul(stiffness, e.excess, signed([3]int{-1, 1, 0}[e.endKind(at.end)])))
	}
	return add(terms...)
}

// endKind returns 0 for a member's first node, 1 for its last, and 2 for one between.
func (e *member) endKind(end int) int {
	switch end {
	case 0:
		return 0
	case len(e.Nodes) - 1:
		return 1
	}
	return 2
}

// localLoad returns the symbol of the equivalent load in a local slot, or nil.
func (e *member) localLoad(at slot) *node {
	i := slices.Index(e.loadSlots, at)
	if i < 0 || e.equivalent.local.Cells[i].IsZero() {
		return nil
	}
	return e.equivalent.local.At(i)
}

// addEquivalentLoads turns the loads of each member into nodal ones, in its axes and then globally.
func (s *solution) addEquivalentLoads() {
	for _, l := range s.m.MemberLoads {
		s.localise(s.members[l.Element], l)
	}
	for _, e := range s.members {
		if len(e.points)+len(e.spreads) == 0 && e.excess.IsZero() {
			continue
		}
		e.loadSlots = e.local
		if e.Type != model.Bending && s.plane() && len(e.points)+len(e.spreads) > 0 {
			e.loadSlots = nil // a bar hands a transverse load to its nodes
			for _, at := range e.rows {
				e.loadSlots = append(e.loadSlots, slot{end: at.end, direction: at.direction})
			}
		}
		local := make([]*node, len(e.loadSlots))
		for i, at := range e.loadSlots {
			local[i] = e.equivalentLoad(at)
		}
		hidden := steps.Quantity{Name: "feq-local." + e.ID, Symbol: notation.F(`\{f_{%s}^{\mathrm{eq}}\}`, notation.ID(e.ID)), Hidden: true}
		e.equivalent.local = s.g.Add(forceVector(hidden, slotDirections(e.loadSlots), s.labels(e, e.loadSlots, true), local))

		global := make([]*node, len(e.rows))
		for i, row := range e.rows {
			for _, at := range e.loadSlots {
				global[i] = add(global[i], mul(e.turn(at, row), e.localLoad(at)))
			}
		}
		q := forceVector(steps.Named("feq."+e.ID), slotDirections(e.rows), s.labels(e, e.rows, false), global)
		e.equivalent.global = s.g.Add(q)
		if e.heights != nil {
			if cells := s.integratedLoads(e); cells != nil {
				offer(e.equivalent.global, cells...)
			}
		}
		s.step("equivalent", 2, list(e.equivalent.local, e.equivalent.global), func(v *steps.Values) []steps.Item {
			return s.explainEquivalent(v, e)
		}, s.connectivity)
	}
}

// addLoadVector adds the nodal loads and the equivalent ones together.
func (s *solution) addLoadVector() {
	cells := make([]*node, len(s.dofs))
	for i, d := range s.dofs {
		cells[i] = add(d.nodal)
	}
	for _, e := range s.members {
		for i, row := range e.rows {
			if q := e.equivalent.global; q != nil && row.dof != nil {
				cells[row.dof.index] = add(cells[row.dof.index], q.At(i))
			}
		}
	}
	s.f = s.g.Add(forceVector(steps.Named("F"), directionsOf(s.dofs), labelsOf(s.dofs), cells))
	equivalents := len(s.f.Uses()) > 0
	whole := s.names("F") || len(s.dofs) <= largestShown && !s.showsBlocks()
	if !whole && !equivalents {
		return
	}
	s.step("loads", 1, list(s.f), func(v *steps.Values) (items []steps.Item) {
		if equivalents {
			items = append(items, steps.Figure{Sketch: s.nodalLoads(v), Caption: lang.M("stiffness.loads_caption")})
		}
		if whole {
			items = append(items, steps.Say("stiffness.load_vector"), equation(notation.Chain(s.f.Symbol, v.Outcome(s.f))+rowNames(s.f)))
		}
		return items
	})
}
