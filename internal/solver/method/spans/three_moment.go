package spans

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// ByThreeMoments is Clapeyron's equation. A span under sagging moments Mᵢ and Mⱼ turns at its ends by
//
//	θᵢ − (2Mᵢ + Mⱼ)·L/(6EI)   and   θⱼ + (Mᵢ + 2Mⱼ)·L/(6EI)
//
// where θ is what its loads and settlements cause when it is simply supported. The two spans at a
// support turn alike, which ties three moments; at a fixed end the span turns as the support does.
var ByThreeMoments = &steps.Method{
	Name: "three-moment", Phrase: "spans.by_three_moments", Applies: isContinuous, Build: byThreeMoments,
	IsFor: frame.IsForce, ByHand: frame.IsForce, Omits: flexure.OmitsMotions,
}

func isContinuous(m *model.Model) error {
	if m.Kind != model.Beam {
		return lang.M("spans.not_beam")
	}
	if err := flexure.Indeterminate(m); err != nil {
		return err
	}
	f, _ := frame.New(m)
	for _, e := range m.Elements {
		if e.BendingRigidity() == nil {
			return lang.M("spans.not_bending", e.ID)
		}
	}
	l := layOut(f)
	for _, n := range l.joints {
		restraints, ends := f.Restraints(n), l.endsAt(n)
		switch id := m.Nodes[n].ID; {
		case slices.ContainsFunc(restraints, func(i int) bool { return f.Forces[i].Stiffness != nil }):
			return lang.M("spans.elastic", id)
		case len(restraints) == 0 || f.Forces[restraints[0]].Kind != quantity.Ry || len(ends) > 2 || len(ends) == 2 && !f.InLine(ends[0], ends[1]):
			return lang.M("spans.unsupported", id)
		}
	}
	return nil
}

// continuous is the state of a solution.
type continuous struct {
	*work
	reference *node // the EI that the equations are multiplied by
	unknowns  []frame.Unknown
	moments   map[frame.End]linear // sagging
	turns     map[frame.End]*node  // of the simply supported spans
	supports  []support            // one for each unknown
}

// support is a place with an unknown moment: the ends that must turn alike there, from left to right,
// or a single one that must turn by a settlement.
type support struct {
	ends    []frame.End
	imposed *node
}

func byThreeMoments(g *steps.Graph, asked []string) error {
	w, err := start(g, asked)
	if err != nil {
		return err
	}
	c := &continuous{work: w, reference: w.plan.spans[0].rigidity, moments: map[frame.End]linear{}, turns: map[frame.End]*node{}}
	for _, n := range w.plan.joints {
		c.nameMoments(n)
	}
	opening := w.Opening(lang.M("spans.support_moments"), 1, c.explainUnknowns)
	for _, s := range w.plan.spans {
		c.addTurns(s, opening)
	}
	found := c.solve(opening)
	couples := map[frame.End]*node{}
	for _, s := range w.plan.spans {
		for side, end := range s.ends {
			if moment := c.moments[end]; w.Holds(end) {
				terms := []*node{moment.Constant()}
				for i, q := range found {
					terms = append(terms, mul(moment.Coefficient(i), q.Ref()))
				}
				couples[end] = mul(neg(sense(side)), add(terms...))
			}
		}
	}
	return w.Conclude(w.balance(couples, map[int]*node{}))
}

// side returns 0 for the left end of a span, and 1 for its right end.
func (c *continuous) side(end frame.End) int { return slices.Index(c.plan.spanAt(end).ends[:], end) }

// nameMoments gives the moment on each side of a support. A couple on it makes the moment drop by as much.
func (c *continuous) nameMoments(n int) {
	ends, couple := c.plan.holdersAt(n), c.actions[n].couple
	slices.SortFunc(ends, func(a, b frame.End) int { return c.side(b) - c.side(a) })
	unknown := func(s support, mark lang.Math) {
		c.moments[s.ends[0]], c.supports = frame.Variable(len(c.unknowns)), append(c.supports, s)
		c.unknowns = append(c.unknowns, frame.Unknown{Symbol: notation.F("M(%s%s)", c.NodeID(n), mark), Dim: units.Moment})
	}
	switch {
	case c.Clamped(n):
		for _, end := range ends {
			mark := lang.Math("")
			if len(ends) > 1 {
				mark = [2]lang.Math{"^{+}", "^{-}"}[c.side(end)]
			}
			unknown(support{[]frame.End{end}, c.Model.SupportAt(n).Rz}, mark)
		}
	case len(ends) == 1:
		c.moments[ends[0]] = linear{mul(neg(sense(c.side(ends[0]))), couple)}
	case len(ends) == 2:
		unknown(support{ends: ends}, map[bool]lang.Math{false: "^{-}"}[couple.IsZero()])
		c.moments[ends[1]] = c.moments[ends[0]].Minus(linear{couple})
	}
}

func (c *continuous) explainUnknowns(v *steps.Values) []steps.Item {
	var symbols lang.List
	for _, u := range c.unknowns {
		symbols = append(symbols, u.Symbol)
	}
	items := []steps.Item{steps.Say("spans.unknown_moments", symbols)}
	var known []lang.Math
	for _, s := range c.plan.spans {
		for side, end := range s.ends {
			if moment := c.moments[end]; len(moment) < 2 {
				known = append(known, notation.Chain(notation.F("M(%s)", c.NodeID(s.joints[side])), v.AmountOf(moment.Constant(), units.Moment)))
			}
		}
	}
	if known != nil {
		items = append(items, steps.Row(slices.Compact(known)...))
	}
	hinged := *v.Model
	hinged.Elements, hinged.Points = slices.Clone(hinged.Elements), nil
	for _, s := range c.supports {
		for _, end := range s.ends {
			hinged.Elements[end.Element].Hinges[end.Side] = true
		}
	}
	return append(items, steps.Figure{Sketch: sketch.Body{Model: &hinged}, Caption: lang.M("spans.simple_spans")})
}

// addTurns adds the rotations of the ends of a span that is simply supported. Settlements turn its chord.
func (c *continuous) addTurns(s *span, opening *steps.Quantity) {
	var chord share
	settlement := func(side int) *node { return c.Forces[c.Restraints(s.joints[side])[0]].Settlement }
	if drop := sub(settlement(1), settlement(0)); !c.Vanishes(drop) {
		turn := div(c.Amount(units.Length, drop, steps.Slipped("imposed-sign", neg(drop))), c.lengths[s])
		rule := notation.F(`\frac{v_{%s} - v_{%s}}{L_{%s}}`, c.NodeID(s.joints[1]), c.NodeID(s.joints[0]), c.plan.subscript(s, 0))
		chord = share{[2]*node{turn, turn}, [2]lang.Math{rule, rule}}
	}
	blank := func(side int) steps.Quantity {
		q := c.Hidden(notation.F(`\theta_{%s}`, c.plan.subscript(s, side)), units.Dim{})
		q.Measure = quantity.Rotation
		return q
	}
	for side, turn := range c.addShares(lang.M("spans.free_turns"), s, freeEnds(s.rigidity), blank, chord, opening) {
		c.turns[s.ends[side]] = turn
	}
}

// equation returns 6EI times the kink at a support, which must be zero. Weight gives the length that
// each span counts for.
func (c *continuous) equation(at support, weight func(*span) *node, own *node) (kink linear) {
	for _, end := range at.ends {
		s, side := c.plan.spanAt(end), c.side(end)
		kink = kink.Plus(c.moments[end].Times(own).Plus(c.moments[s.ends[1-side]]).Times(weight(s)))
		kink = kink.Minus(linear{mul(sense(side), num(6), c.reference, sub(c.turns[end], at.imposed))})
	}
	return kink
}

// reduced returns the length of a span times the reference EI over its own.
func (c *continuous) reduced(s *span) *node {
	if c.Same(s.rigidity, c.reference) {
		return c.lengths[s]
	}
	return div(mul(c.lengths[s], c.reference), s.rigidity)
}

func (c *continuous) solve(opening *steps.Quantity) (found []*steps.Quantity) {
	system := func(weight func(*span) *node, own *node) (equations []linear) {
		for _, at := range c.supports {
			equations = append(equations, c.equation(at, weight, own))
		}
		return equations
	}
	equations := system(c.reduced, two)
	roots, undoubled := c.Roots(c.unknowns, equations), c.Roots(c.unknowns, system(c.reduced, one))
	var alike []*node
	if slices.ContainsFunc(c.plan.spans, func(s *span) bool { return !c.Same(s.rigidity, c.reference) }) {
		alike = c.Roots(c.unknowns, system(func(s *span) *node { return c.lengths[s] }, two))
	}
	for i, u := range c.unknowns {
		slips := []steps.Slip{steps.Slipped("three-moment-two", undoubled[i])}
		if alike != nil {
			slips = append(slips, steps.Slipped("rigidity", alike[i]))
		}
		found = append(found, c.Hide(u.Symbol, u.Dim, roots[i], slips...))
	}
	c.Step(lang.M("spans.three_moments"), 1+float64(len(found)), found, func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("spans.three_moment_rule")}
		if alike != nil {
			items = append(items, steps.Say("spans.reduced_lengths", frame.RigiditySymbol(v, c.reference)))
		}
		for i, at := range c.supports {
			note := lang.M("spans.at_support", c.Model.Nodes[c.NodeAt(at.ends[0])].ID)
			items = append(items, steps.Equation{Math: c.writeEquation(v, at) + `\quad\Rightarrow\quad ` + equations[i].Equation(v, units.Moment.Mul(units.Length), c.unknowns), Note: note})
		}
		return append(items, frame.Solved(v, found...))
	}, opening)
	return found
}

// writeEquation writes that of a support by the names of its moments and rotations.
func (c *continuous) writeEquation(v *steps.Values, at support) lang.Math {
	var far [2]lang.Math
	var lengths, turns []lang.Math
	for _, end := range slices.Backward(at.ends) {
		s, side := c.plan.spanAt(end), c.side(end)
		length := frame.Factor(v.Number(c.reduced(s), units.Length))
		far[1-side], lengths = frame.Scaled(length, notation.F("M(%s)", c.NodeID(s.joints[1-side]))), append([]lang.Math{length}, lengths...)
		turns = append(turns, v.Formula(mul(sense(side), c.turns[end])))
		if !at.imposed.IsZero() {
			turns = append(turns, notation.F(`%s\phi_{%s}`, [2]lang.Math{"-", ""}[side], c.NodeID(s.joints[side])))
		}
	}
	near := notation.F(`2\left(%s\right)M(%s)`, frame.Sum(lengths...), c.NodeID(c.NodeAt(at.ends[0])))
	return notation.F(`%s = %s\left(%s\right)`, frame.Sum(far[0], near, far[1]), `6\,`+frame.RigiditySymbol(v, c.reference), frame.Sum(turns...))
}
