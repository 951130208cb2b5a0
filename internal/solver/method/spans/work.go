package spans

import (
	"maps"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// work is a solution by either method.
type work struct {
	*flexure.Solver
	plan    *layout
	actions []action // by node
	lengths map[*span]*node
}

// action is what the loads on a node and on its overhangs add up to.
type action struct {
	force  frame.Vector
	couple *node
}

func start(g *steps.Graph, asked []string) (*work, error) {
	s, err := flexure.Start(g, asked, nil)
	if err != nil {
		return nil, err
	}
	w := &work{Solver: s, plan: layOut(s.Frame), lengths: map[*span]*node{}}
	for _, sp := range w.plan.spans {
		w.lengths[sp] = w.Hide(notation.F("L_{%s}", w.plan.subscript(sp, 0)), units.Length, sp.length).Ref()
	}
	for n := range g.Model.Nodes {
		loads := slices.DeleteFunc(slices.Clone(w.Loads()), func(l frame.Load) bool { return w.plan.rootOf(l) != n })
		a := action{frame.Vector{X: add(w.Components(loads, frame.Right)...), Y: add(w.Components(loads, frame.Up)...)}, add(w.Moments(loads, n)...)}
		if own := slices.DeleteFunc(slices.Clone(loads), func(l frame.Load) bool { return l.At != nil || l.Node != n }); len(own) < len(loads) && !a.couple.IsZero() {
			couple := w.Hide(notation.F("C_{%s}", w.NodeID(n)), units.Moment, a.couple, steps.Slipped("overhang", add(w.Moments(own, n)...)))
			w.Step(lang.M("spans.overhangs"), 1, []*steps.Quantity{couple}, func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Equation{Math: frame.Line(v, couple), Note: lang.M("spans.couple_on", g.Model.Nodes[n].ID)}}
			})
			a.couple = couple.Ref()
		}
		w.actions = append(w.actions, a)
	}
	return w, nil
}

// loadsOn returns the loads on a span in its own axes, those on the nodes that it passes included.
func (w *work) loadsOn(s *span) member.Loads {
	loads, offset := member.Loads{Length: s.length}, zero
	for i, entry := range s.entries {
		if a := w.actions[w.NodeAt(entry)]; i > 0 {
			loads.Points = append(loads.Points, member.PointLoad{At: offset, Along: a.force.Dot(s.tangent), Across: s.tangent.Cross(a.force), Couple: a.couple})
		}
		axis, sign := w.Axis(entry.Element), sense(entry.Side)
		origin := add(offset, mul(num(entry.Side), axis.Length)) // where the element's first node is
		place := func(x *node) *node { return add(origin, mul(sign, x)) }
		intensity := func(p member.Poly) member.Poly {
			return p.Of(member.Poly{neg(mul(sign, origin)), sign}).Times(member.Poly{sign})
		}
		own := member.LoadsOn(w.Graph, w.Model, entry.Element, axis)
		for _, p := range own.Points {
			loads.Points = append(loads.Points, member.PointLoad{At: place(p.At), Along: mul(sign, p.Along), Across: mul(sign, p.Across), Couple: p.Couple})
		}
		for _, q := range own.Spreads {
			ends := [2]*node{place(q.From), place(q.To)}
			spread := member.SpreadLoad{From: ends[entry.Side], To: ends[1-entry.Side], Along: intensity(q.Along), Across: intensity(q.Across)}
			// A uniform load that goes on from one element to the next is one load.
			goesOn := func(before member.SpreadLoad) bool {
				return before.Uniform() && spread.Uniform() && w.Same(before.To, spread.From) &&
					w.Same(before.Across.Coefficient(0), spread.Across.Coefficient(0)) && w.Same(before.Along.Coefficient(0), spread.Along.Coefficient(0))
			}
			if at := slices.IndexFunc(loads.Spreads, goesOn); at >= 0 {
				loads.Spreads[at].To = spread.To
			} else {
				loads.Spreads = append(loads.Spreads, spread)
			}
		}
		offset = add(offset, axis.Length)
	}
	return loads
}

// pointAt returns the moment at a named point that lies at an end, if one is wanted there.
func (w *work) pointAt(end frame.End) (name quantity.Name, found bool) {
	at := mul(num(end.Side), w.Axis(end.Element).Length)
	there := func(element int, place *node) bool {
		return element == end.Element && place != nil && w.Same(place, at)
	}
	if slices.ContainsFunc(w.Model.MemberLoads, func(l model.MemberLoad) bool { return there(l.Element, l.At) }) {
		return name, false
	}
	for _, p := range w.Model.Points {
		if name := quantity.MAt.Of(p.ID); there(p.Element, add(p.At)) && w.Wants(name) {
			return name, true
		}
	}
	return name, false
}

// balance finds the real state from the counter-clockwise couple on each end of a flexible span, and
// from some other forces. One end at each joint is left whole, so that a joint is no body of its own.
func (w *work) balance(couples map[frame.End]*node, given map[int]*node) *frame.State {
	for _, n := range w.plan.joints {
		holders := w.plan.holdersAt(n)
		known := slices.DeleteFunc(slices.Clone(holders), func(e frame.End) bool { return couples[e] == nil })
		moments, terms := map[frame.End]*node{}, []*node(nil)
		for _, end := range known {
			moments[end] = mul(neg(sense(end.Side)), couples[end])
			if name, named := w.pointAt(end); named { // so that an error in it is carried
				q := w.Graph.Add(steps.For(name).Is(moments[end]))
				w.Show(lang.M("spans.at_points"), 0.25, q)
				moments[end] = q.Ref()
			}
			terms = append(terms, mul(neg(sense(end.Side)), moments[end]))
		}
		if len(known) == len(holders) && len(known) > 0 {
			whole := max(0, slices.IndexFunc(known, func(e frame.End) bool { _, named := w.pointAt(e); return !named }))
			known = slices.Delete(known, whole, whole+1)
			w.clamp(n, append(terms, neg(w.actions[n].couple)), given)
		}
		for _, end := range known {
			given[w.Index(frame.Moment, end)] = moments[end]
		}
	}
	for _, force := range w.Idle {
		given[force] = zero
	}
	released := w.Release(slices.Sorted(maps.Keys(given)))
	return w.Solve(released, frame.Case{Loaded: true, Given: given, Title: lang.M("spans.statics"), After: []*steps.Quantity{w.IdleNote()}})
}

// clamp gives to the support of a joint the couple that the joint's own equilibrium leaves, if it
// holds its rotation rigidly.
func (w *work) clamp(n int, unbalanced []*node, given map[int]*node) {
	rigid := -1
	for _, force := range w.Restraints(n) {
		switch f := w.Forces[force]; {
		case f.Turns() && f.Stiffness == nil:
			rigid = force
		case f.Turns():
			unbalanced = append(unbalanced, neg(given[force]))
		}
	}
	if rigid >= 0 {
		given[rigid] = add(unbalanced...)
	}
}
