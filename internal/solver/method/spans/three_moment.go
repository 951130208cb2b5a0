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
	moments   map[frame.End]linear    // sagging
	symbols   map[frame.End]lang.Math // of those moments
	turns     map[frame.End]*node     // of the simply supported spans
	supports  []support               // one for each unknown
	symmetry  *frame.Symmetry
	mirrored  []support // those whose moment is that of their image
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
	c.symbols, c.symmetry = map[frame.End]lang.Math{}, w.Symmetry()
	for _, n := range w.plan.joints {
		c.nameMoments(n)
	}
	opening := w.Opening(lang.M("spans.support_moments"), 1, c.explainUnknowns)
	for _, s := range w.plan.spans {
		c.addTurns(s, opening)
	}
	found := c.solve(opening)
	couples, sagging := map[frame.End]*node{}, map[frame.End]*node{}
	for _, s := range w.plan.spans {
		for side, end := range s.ends {
			if w.Holds(end) {
				sagging[end] = add(c.moments[end].Terms(found)...)
				couples[end] = mul(neg(sense(side)), sagging[end])
			}
		}
	}
	w.CheckWith(found, func(v *steps.Values) []steps.Item { return c.check(v, sagging) })
	return w.Conclude(w.balance(couples, map[int]*node{}))
}

// side returns 0 for the left end of a span, and 1 for its right end.
func (c *continuous) side(end frame.End) int { return slices.Index(c.plan.spanAt(end).ends[:], end) }

// nameMoments gives the moment on each side of a support. A couple on it makes the moment drop by as much.
func (c *continuous) nameMoments(n int) {
	ends, couple := c.plan.holdersAt(n), c.actions[n].couple
	slices.SortFunc(ends, func(a, b frame.End) int { return c.side(b) - c.side(a) })
	for _, end := range c.plan.endsAt(n) {
		mark := lang.Math("")
		if len(c.plan.endsAt(n)) > 1 && (c.Clamped(n) || !couple.IsZero()) {
			mark = [2]lang.Math{"^{+}", "^{-}"}[c.side(end)]
		}
		c.symbols[end] = notation.F("M(%s%s)", c.NodeID(n), mark)
	}
	unknown := func(s support) {
		end := s.ends[0]
		if c.symmetry != nil && c.moments[c.symmetry.End(end)] != nil {
			c.moments[end], c.mirrored = c.moments[c.symmetry.End(end)], append(c.mirrored, s)
			return
		}
		c.moments[end], c.supports = frame.Variable(len(c.unknowns)), append(c.supports, s)
		c.unknowns = append(c.unknowns, frame.Unknown{Symbol: c.symbols[end], Dim: units.Moment})
	}
	switch {
	case c.Clamped(n):
		for _, end := range ends {
			unknown(support{[]frame.End{end}, c.Model.SupportAt(n).Rz})
		}
	case len(ends) == 1:
		c.moments[ends[0]] = linear{mul(neg(sense(c.side(ends[0]))), couple)}
	case len(ends) == 2:
		unknown(support{ends: ends})
		c.moments[ends[1]] = c.moments[ends[0]].Minus(linear{couple})
	}
}

func (c *continuous) explainUnknowns(v *steps.Values) []steps.Item {
	var symbols lang.List
	for _, u := range c.unknowns {
		symbols = append(symbols, u.Symbol)
	}
	items := []steps.Item{steps.Say("spans.unknown_moments", symbols)}
	if len(symbols) == 1 {
		items[0] = steps.Say("spans.unknown_moment", symbols)
	}
	var known []lang.Math
	var images lang.List
	for _, s := range c.plan.spans {
		for _, end := range s.ends {
			moment, symbol := c.moments[end], c.symbols[end]
			written := notation.Chain(symbol, moment.Write(v, units.Moment, c.unknowns))
			switch at := slices.IndexFunc(c.mirrored, func(s support) bool { return c.symbols[s.ends[0]] == symbol }); {
			case len(moment) < 2:
				known = append(known, notation.Chain(symbol, v.AmountOf(moment.Constant(), units.Moment)))
			case at >= 0 && c.mirrored[at].ends[0] == end:
				images = append(images, written)
			case at < 0 && written != symbol:
				known = append(known, written)
			}
		}
	}
	if images != nil {
		items = append(items, steps.Say("frame.symmetric", images))
	}
	if known != nil {
		items = append(items, steps.Row(slices.Compact(known)...))
	}
	hinged := *v.Model
	hinged.Elements, hinged.Points = slices.Clone(hinged.Elements), nil
	for _, s := range slices.Concat(c.supports, c.mirrored) {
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
		rule := func(*steps.Values) lang.Math {
			return notation.F(`\frac{v_{%s} - v_{%s}}{L_{%s}}`, c.NodeID(s.joints[1]), c.NodeID(s.joints[0]), c.plan.subscript(s, 0))
		}
		chord = share{[2]*node{turn, turn}, [2]func(*steps.Values) lang.Math{rule, rule}}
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
	var lengths, near, turns []lang.Math
	for _, end := range at.ends {
		s, side := c.plan.spanAt(end), c.side(end)
		length := v.Number(c.reduced(s), units.Length)
		far[1-side], lengths = frame.Scaled(length, c.symbols[s.ends[1-side]]), append(lengths, length)
		near = append(near, frame.Scaled(v.Number(mul(two, c.reduced(s)), units.Length), c.symbols[end]))
		turns = slices.Insert(turns, 0, v.Formula(mul(sense(side), c.turns[end])))
		if !at.imposed.IsZero() {
			turns = append(turns, v.Number(mul(neg(sense(side)), at.imposed), units.Dim{}))
		}
	}
	if symbol := c.symbols[at.ends[0]]; len(at.ends) == 2 && symbol == c.symbols[at.ends[1]] {
		near = []lang.Math{notation.F(`2\left(%s\right)%s`, frame.Sum(lengths...), symbol)}
	}
	right := frame.Sum(turns...)
	if right != "0" {
		right = `6\,` + frame.RigiditySymbol(v, c.reference) + `\,` + frame.Factor(right)
	}
	return frame.Sum(far[0], frame.Sum(near...), far[1]) + " = " + right
}

// check works out how each span turns at the first support, under its loads and the moments that were found.
func (c *continuous) check(v *steps.Values, sagging map[frame.End]*node) []steps.Item {
	if len(c.supports) == 0 {
		return nil
	}
	at := c.supports[0]
	var sides []lang.Math
	for _, end := range at.ends {
		s, side := c.plan.spanAt(end), c.side(end)
		flexibility := mul(neg(sense(side)), div(c.lengths[s], mul(num(6), s.rigidity)))
		terms := []*node{c.turns[end], mul(two, flexibility, sagging[end]), mul(flexibility, sagging[s.ends[1-side]])}
		sides = append(sides, notation.Chain(notation.F(`\phi_{%s}`, c.NodeID(c.NodeAt(end))), frame.Total(v, units.Dim{}, terms...), v.Number(add(terms...), units.Dim{})))
	}
	id := c.Model.Nodes[c.NodeAt(at.ends[0])].ID
	if len(sides) == 1 {
		return []steps.Item{steps.Equation{Math: sides[0], Note: lang.M("spans.check_fixed", id)}}
	}
	return []steps.Item{steps.Equation{Math: notation.Join(`,\qquad `, sides...), Note: lang.M("spans.check_turns", id)}}
}
