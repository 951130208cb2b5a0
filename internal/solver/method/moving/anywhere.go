package moving

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/method/gerber"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// anywhere is the extreme of an internal force over all sections, once its place is known.
type anywhere struct {
	*field
	place
	segment
	name  quantity.Name
	sense int
	laws  []*steps.Quantity // of the fixed loads in the span that governs
}

func (w *work) addAnywhere(name quantity.Name, sense int) error {
	f := &field{work: w, effect: name.Effect}
	for span, element := range w.beam.Elements {
		if !hasFixedLoads(w.m) {
			f.segments = append(f.segments, segment{span: span, ends: [2]*node{w.joint(span), w.joint(span + 1)}})
			continue
		}
		law := w.g.Find(lawOf(name.Effect).Of(w.m.Elements[element].ID))
		if law == nil {
			return lang.M("moving.no_static", lawOf(name.Effect).Of(w.m.Elements[element].ID).String())
		}
		for _, s := range law.Stretches {
			start := w.joint(span)
			ends, local := [2]*node{add(start, s.From), add(start, s.To)}, member.Poly{neg(start), one}
			if start = w.joint(span + 1); w.beam.Backward(span) {
				ends, local = [2]*node{sub(start, s.To), sub(start, s.From)}, member.Poly{start, neg(one)}
			}
			fixed := member.Poly(s.Poly).Of(local)
			f.segments = append(f.segments, segment{span, ends, fixed[:fixed.Degree()+1]})
		}
	}
	f.tabulate()

	found := steps.Settle(w.g, func(v *steps.Values) place { return best(f.summits(v, sense)).place })
	a := anywhere{field: f, place: found, segment: f.segments[found.segment], name: name, sense: sense}
	if law := w.g.Find(lawOf(name.Effect).Of(w.m.Elements[w.beam.Elements[a.span]].ID)); hasFixedLoads(w.m) {
		a.laws = law.Parts
	}
	switch {
	case a.curve == nil:
		a.addAtCut()
	case a.isBarre():
		a.addByBarre()
	default:
		a.addAtSummit()
	}
	return nil
}

func (a anywhere) letter() lang.Math { return lang.Math(a.effect.Static.Name) }

// freeID returns a name for the section that governs, which no node and no point has.
func (a anywhere) freeID() string {
	id := "S"
	for a.m.PointNamed(id) != nil || slices.ContainsFunc(a.m.Nodes, func(n model.Node) bool { return n.ID == id }) {
		id += "'"
	}
	return id
}

// addAtCut names the section, and then works as at any point.
func (a anywhere) addAtCut() {
	x := add(a.joint(a.cut.anchor), a.from(a.cut.stance, a.cut.under))
	if a.cut.end >= 0 {
		x = a.ends[a.cut.end]
	}
	at := a.section(a.span, a.freeID(), add(a.origin(), x))
	l := &line{
		effect: gerber.Effect{At: at, Turns: a.effect.Static == quantity.MAt}, span: a.span, sign: a.signOf(a.effect, a.span),
		symbol: steps.For(a.effect.Static.Of(at.ID)).Symbol, dim: a.effect.Influence.Dim,
	}
	opening := a.hide("", units.Dim{}, zero)
	var fixed *steps.Quantity
	yields := []*steps.Quantity{opening}
	if hasFixedLoads(a.m) {
		fixed = a.hide(a.letter()+"_{0}", a.name.Dim, a.fixed.At(x))
		yields = append(yields, fixed)
	}
	a.g.Step(steps.Step{Title: lang.M("moving.section"), Yields: yields, After: a.laws, Weight: 1, Explain: func(v *steps.Values) []steps.Item {
		where := lang.M("moving.section_inside", at.ID, v.AmountOf(x, units.Length), a.beam.Joint(0).ID)
		if at.ID == a.beam.Joint(a.span).ID || at.ID == a.beam.Joint(a.span+1).ID {
			where = lang.M("moving.section_end", at.ID, a.m.Elements[a.beam.Elements[a.span]].ID)
		}
		items := []steps.Item{steps.Say("moving.section_is", steps.For(a.name).Symbol, where)}
		if fixed != nil {
			items = append(items, steps.Equation{Math: notation.Chain(fixed.Symbol, v.Amount(fixed.Ref(), a.name.Measure)), Note: lang.M("moving.fixed")})
		}
		return items
	}})
	first := len(a.g.Steps)
	a.addOrdinates(l, func(number int) steps.Quantity {
		return a.g.Unnamed(notation.F(`\eta_{(%d)}`, number), l.dim)
	})
	a.g.Steps[first].After = []*steps.Quantity{opening}
	a.addExtreme(a.name, a.sense, l, fixed)
}

// track returns where an axle is, as a polynomial in the abscissa of the section.
func (a anywhere) track(axle int) member.Poly {
	if a.curve.anchor == follows {
		return member.Poly{a.from(a.curve.stance, axle), one}
	}
	return member.Poly{add(a.joint(a.curve.anchor), a.from(a.curve.stance, axle))}
}

// bound records that each axle stays in its span, or off the path, when the section is at x.
func (a anywhere) bound(x *node) {
	a.g.Comparing(func() {
		for axle, pair := range a.curve.pairs {
			joints := []int{a.first, a.last}
			if pair != nil {
				joints = []int{pair.load, pair.load + 1}
			}
			for _, joint := range joints {
				a.g.Sign(sub(a.track(axle).At(x), a.joint(joint)))
			}
		}
	})
}

// addAtSummit writes the force as a polynomial in the abscissa of the section, and cancels its slope.
func (a anywhere) addAtSummit() {
	ordinates, moving := make([]member.Poly, len(a.axles)), member.Poly(nil)
	for axle, pair := range a.curve.pairs {
		if pair != nil {
			c := a.unit[*pair]
			ordinates[axle] = member.Poly{c[0], c[1]}.Plus(member.Poly{c[2], c[3]}.Times(a.track(axle)))
			moving = moving.Plus(ordinates[axle].Times(member.Poly{a.axles[axle].Load}))
		}
	}
	var force member.Poly
	for power, c := range moving.Plus(a.fixed) {
		force = append(force, a.hide("", a.name.Dim.Div(units.Length.Pow(int8(power))), c).Ref())
	}
	var peaks []member.Peak
	a.g.Comparing(func() { peaks = member.Law{{From: a.ends[0], To: a.ends[1], Poly: force}}.Peaks(a.g) })
	nearest := steps.Settle(a.g, func(v *steps.Values) int {
		x, nearest := best(a.summits(v, a.sense)).x, 0
		for i, p := range peaks {
			if math.Abs(v.Eval(p.At)-x) < math.Abs(v.Eval(peaks[nearest].At)-x) {
				nearest = i
			}
		}
		return nearest
	})
	x := notation.Formula(a.g.Abscissa())
	at := a.hide(x+"^{*}", units.Length, peaks[nearest].At)
	a.bound(at.Ref())
	result := a.g.Add(steps.For(a.name).Is(force.At(at.Ref())))

	a.g.Step(steps.Step{Title: lang.M("moving.worst", result.Symbol), Yields: []*steps.Quantity{at, result}, After: a.laws, Weight: 3, Explain: func(v *steps.Values) []steps.Item {
		c, of := a.curve, func(symbol lang.Math) lang.Math { return notation.F("%s(%s)", symbol, x) }
		items := a.explainAxles(v)
		if c.anchor == follows {
			items = append(items, steps.Say("moving.following", c.axle+1, x, a.beam.Joint(0).ID, a.order(c.heading)))
		} else {
			items = append(items, steps.Say("moving.standing", c.axle+1, x, a.beam.Joint(0).ID, a.order(c.heading), a.beam.Joint(c.anchor).ID))
		}
		items = append(items, a.draw(v, 0, at))
		var terms []lang.Math
		if hasFixedLoads(a.m) {
			terms = append(terms, of(a.letter()+"_{0}"))
			items = append(items, steps.Equation{Math: notation.Chain(terms[0], v.Polynomial(a.fixed, a.name.Dim)), Note: lang.M("moving.fixed")})
		}
		for axle, y := range ordinates {
			if symbol := of(notation.F("y_{%d}", axle+1)); y != nil {
				items = append(items, steps.Equation{Math: notation.Chain(symbol, v.Polynomial(y, a.effect.Influence.Dim))})
				terms = append(terms, frame.Factor(v.Formula(a.named(v, axle)))+`\,`+symbol)
			}
		}
		slope := notation.F(`\frac{\mathrm{d}%s}{\mathrm{d}%s}`, a.letter(), x)
		value := steps.LineOf(result)
		value.Rule = notation.F("%s(%s)", a.letter(), at.Symbol)
		return append(items,
			steps.Equation{Math: notation.Chain(of(a.letter()), notation.Sum(terms...), v.Polynomial(force, a.name.Dim))},
			steps.Equation{Math: notation.Chain(slope, v.Polynomial(force.Derivative(), a.name.Dim.Div(units.Length)), "0") + `\quad\Rightarrow\quad ` +
				notation.Chain(at.Symbol, v.Amount(at.Ref(), quantity.Length))},
			steps.Equation{Math: v.WriteFor(value)})
	}})
	a.checked, a.check = result, func(v *steps.Values) steps.Item {
		return steps.Say("moving.check_summit", result.Symbol, at.Symbol, v.Amount(a.ends[0], quantity.Length), v.Amount(a.ends[1], quantity.Length))
	}
}

// explainAxles lists the best that the force reaches under each axle, where that is a choice to make.
func (a anywhere) explainAxles(v *steps.Values) []steps.Item {
	if v.InSymbols() || a.curve.anchor != follows {
		return nil
	}
	summits := a.summits(v, a.sense)
	table := steps.Table{Head: []any{lang.M("moving.under_axle"), lang.M("moving.order"), nil, nil}}
	for axle := range a.axles {
		own := slices.DeleteFunc(slices.Clone(summits), func(s summit) bool { return s.curve == nil || s.curve.anchor != follows || s.curve.axle != axle })
		if len(own) == 0 {
			continue
		}
		s := best(own)
		x, force := algebra.Float(s.x), algebra.Float(float64(a.sense)*s.value)
		table.Rows = append(table.Rows, []any{axle + 1, a.order(s.curve.heading), v.Cell(x, units.Length), v.Cell(force, a.name.Dim)})
		table.Head[2], table.Head[3] = v.Head(notation.Formula(a.g.Abscissa()), units.Length, x), v.Head(a.letter(), a.name.Dim, force)
	}
	if len(table.Rows) < 2 {
		return nil
	}
	return []steps.Item{steps.Say("moving.each_axle", notation.Formula(a.g.Abscissa()), a.beam.Joint(0).ID), table}
}

// draw shows the vehicle when the section is at some distance from a joint.
func (a anywhere) draw(v *steps.Values, joint int, distance *steps.Quantity) steps.Item {
	origin, x := v.Eval(a.origin()), add(a.joint(joint), distance.Ref())
	drawn := sketch.Train{Model: v.Model}
	for axle, pair := range a.curve.pairs {
		if pair != nil {
			drawn.Axles = append(drawn.Axles, sketch.Mark{At: sketch.Point{X: origin + v.Eval(a.track(axle).At(x))}, Label: a.label(v, axle)})
		}
	}
	label := distance.Symbol
	if !v.InSymbols() {
		label = notation.Chain(label, v.Amount(distance.Ref(), quantity.Length))
	}
	drawn.Measures = []sketch.Measure{{From: v.Eval(a.beam.Joint(joint).X), To: origin + v.Eval(x), Label: label}}
	return steps.Figure{Sketch: drawn}
}

// isBarre reports whether the section is between the two simple bearings of a part that carries every
// axle that is on the path, and nothing else.
func (a anywhere) isBarre() bool {
	part := a.beam.PartOf(a.span)
	left, right := part.Bearings[0], part.Bearings[1]
	elsewhere := func(p *pairing) bool { return p != nil && (p.load < part.First || p.load >= part.Last) }
	return a.effect.Static == quantity.MAt && !hasFixedLoads(a.m) && a.curve.anchor == follows && a.curve.pairs[a.curve.axle] != nil &&
		!left.Turns && !right.Turns && left.Joint <= a.span && a.span < right.Joint && !slices.ContainsFunc(a.curve.pairs, elsewhere)
}

// addByBarre uses Barré's theorem. With the axle at x from the left bearing, and the resultant R at e
// further on, that bearing takes R·(L - x - e)/L. The moment under the axle is x times this, less a
// constant, and so is greatest for x = (L - e)/2.
func (a anywhere) addByBarre() {
	bearings := a.beam.PartOf(a.span).Bearings
	left, right := a.beam.Joint(bearings[0].Joint), a.beam.Joint(bearings[1].Joint)
	length := a.hide(gerber.Length(left, right), units.Length, sub(right.X, left.X))

	var weight, turning, before, weightBefore *node
	on := 0
	for i, pair := range a.curve.pairs {
		if pair == nil {
			continue
		}
		side, load := cmp.Compare(a.curve.heading*(i-a.curve.axle), 0), a.axles[i].Load
		weight, on = add(weight, load), on+1
		if side == 0 {
			continue
		}
		moment := mul(load, a.hide("", units.Length, signed(side, a.from(a.curve.stance, i))).Ref())
		turning = add(turning, signed(side, moment))
		if side < 0 {
			before, weightBefore = add(before, moment), add(weightBefore, load)
		}
	}
	resultant := a.hide("R", units.Force, weight)
	offset := a.hide("e", units.Length, div(add(turning), resultant.Ref()))
	at := a.hide(notation.Formula(a.g.Abscissa())+"^{*}", units.Length, div(sub(length.Ref(), offset.Ref()), algebra.Int(2)))
	reaction := a.hide(steps.For(quantity.Ry.Of(left.ID)).Symbol, units.Force, div(mul(resultant.Ref(), at.Ref()), length.Ref()))
	a.bound(add(a.joint(bearings[0].Joint), at.Ref()))

	sign := a.signOf(a.effect, a.span)
	q := steps.For(a.name).Is(signed(sign, sub(mul(reaction.Ref(), at.Ref()), before)))
	if on > 1 {
		quarter := div(mul(resultant.Ref(), length.Ref()), algebra.Int(4))
		q.Slips = []steps.Slip{
			steps.Slipped("midspan", signed(sign, add(quarter, neg(div(add(turning), algebra.Int(2))), neg(add(before))))),
			steps.Slipped("axles-together", signed(sign, quarter)),
		}
	}
	result := a.g.Add(q)

	yields := []*steps.Quantity{resultant, offset, at, reaction, result}
	a.g.Step(steps.Step{Title: lang.M("moving.worst", result.Symbol), Yields: yields, Weight: 3, Explain: func(v *steps.Values) []steps.Item {
		items := append([]steps.Item{steps.Say("moving.barre")}, a.explainAxles(v)...)
		items = append(items, steps.Say("moving.barre_axle", a.curve.axle+1, a.order(a.curve.heading), at.Symbol, left.ID))
		if on < len(a.axles) {
			items = append(items, steps.Say("moving.barre_off"))
		}
		items = append(items, a.draw(v, bearings[0].Joint, at))
		for _, q := range yields {
			items = append(items, steps.Equation{Math: v.WriteFor(steps.LineOf(q))})
		}
		return items
	}})
	a.checked, a.check = result, func(v *steps.Values) steps.Item {
		shear := sub(reaction.Ref(), weightBefore)
		return steps.Say("moving.check_shear", a.curve.axle+1, result.Symbol, v.Amount(shear, quantity.Force), v.Amount(sub(shear, a.axles[a.curve.axle].Load), quantity.Force))
	}
}
