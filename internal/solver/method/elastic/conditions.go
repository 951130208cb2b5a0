package elastic

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// reading is the deflection (order 0) or the slope (order 1) at a place of a stretch.
type reading struct {
	*stretch
	order int
	x     *node
}

func (b *beam) atEnd(end frame.End, order int) reading {
	stretches := b.stretches[end.Element]
	if end.Side == 0 {
		return reading{stretches[0], order, zero}
	}
	last := stretches[len(stretches)-1]
	return reading{last, order, last.to}
}

// sign turns a reading into global axes: the v of an element that runs to the left is downward.
func (b *beam) sign(r reading) *node { return [2]*node{b.Axis(r.element).Cos, one}[r.order] }

func (b *beam) value(r reading) frame.Linear { return r.at(r.order, r.x).Times(b.sign(r)) }

func (b *beam) write(v *steps.Values, r reading) lang.Math {
	text := notation.F(`%s\left(%s\right)`, b.symbol(r.stretch, r.order), v.Number(r.x, units.Length))
	if b.sign(r) != one {
		return "-" + text
	}
	return text
}

// condition says that a reading equals something.
type condition struct {
	reading
	equals frame.Linear
	right  func(*steps.Values) lang.Math
	why    lang.Msg
}

// conditions lists those of the supports, then those of continuity.
func (b *beam) conditions() (all []condition) {
	holders := func(n int) []frame.End {
		return slices.DeleteFunc(slices.Clone(b.Ends(n)), func(e frame.End) bool { return !b.Holds(e) })
	}
	for i, force := range b.Forces {
		if force.Role != frame.Restraint {
			continue
		}
		c := condition{reading: b.atEnd(b.Ends(force.Node)[0], 0), equals: frame.Linear{force.Settlement}, why: lang.M("elastic.support", b.Model.Nodes[force.Node].ID)}
		if force.Turns() {
			c.reading = b.atEnd(holders(force.Node)[0], 1)
		}
		settled := func(v *steps.Values) lang.Math {
			return v.AmountOf(force.Settlement, units.Length.Pow(int8(1-c.order)))
		}
		c.right = settled
		if force.Stiffness != nil {
			for j, state := range b.states {
				c.equals = c.equals.Minus(append(make(frame.Linear, j), algebra.Div(state.Value(i), force.Stiffness)))
			}
			c.right = func(v *steps.Values) lang.Math {
				return frame.Sum(settled(v), notation.F(`-\frac{%s}{k}`, b.Symbol(i)))
			}
		}
		all = append(all, c)
	}
	join := func(first, second reading, why lang.Msg) {
		all = append(all, condition{first, b.value(second), func(v *steps.Values) lang.Math { return b.write(v, second) }, why})
	}
	for _, stretches := range b.stretches {
		for i, s := range stretches[1:] {
			for order := 1; order >= 0; order-- {
				join(reading{stretches[i], order, s.from}, reading{s, order, s.from}, lang.M("elastic.continuous"))
			}
		}
	}
	for n, joint := range b.Model.Nodes {
		for order, ends := range slices.Backward([][]frame.End{b.Ends(n), holders(n)}) {
			for i := 1; i < len(ends); i++ {
				join(b.atEnd(ends[0], order), b.atEnd(ends[i], order), lang.M("elastic.continuous_at", joint.ID))
			}
		}
	}
	return all
}

// solve finds the constants and the redundants.
func (b *beam) solve(after []*steps.Quantity) {
	conditions := b.conditions()
	equations := make([]frame.Linear, len(conditions))
	for i, c := range conditions {
		equations[i] = b.value(c.reading).Minus(c.equals).Times(c.rigidity)
	}
	for i, root := range b.Roots(b.unknowns, equations) {
		var slips []steps.Slip
		if i >= len(b.Redundants) {
			slips = append(slips, steps.Slipped("constants", zero))
		}
		b.found = append(b.found, b.Hide(b.unknowns[i].Symbol, b.unknowns[i].Dim, root, slips...))
	}
	b.Step(lang.M("elastic.conditions"), 1+float64(len(conditions))/2, b.found, func(v *steps.Values) (items []steps.Item) {
		solved := true // by the conditions themselves, each of which has one unknown
		for i, c := range conditions {
			equation := equations[i].Equation(v, dimOf(c.order), b.unknowns)
			items = append(items, steps.Equation{Math: notation.F(`%s = %s\quad\Rightarrow\quad %s`, b.write(v, c.reading), c.right(v), equation), Note: c.why})
			solved = solved && slices.ContainsFunc(b.unknowns, func(u frame.Unknown) bool { return equation == u.Symbol+" = 0" })
		}
		if solved {
			return items
		}
		return append(items, frame.Solved(v, b.found...))
	}, after...)
}

// line returns EI times v, or its derivative, with the unknowns put in.
func (b *beam) line(s *stretch, order int) (line member.Poly) {
	for i, p := range s.parts(order) {
		if i > 0 {
			p = p.Times(member.Poly{b.found[i-1].Ref()})
		}
		line = line.Plus(p)
	}
	for power, c := range line {
		line[power] = b.Amount(dimOf(order+power), c)
	}
	return line
}

// addResults adds the elastic line of each element that it is asked of, and reads the motions from it.
func (b *beam) addResults() {
	for i, e := range b.Model.Elements {
		if slices.ContainsFunc(b.Asked, func(name quantity.Name) bool { return name.WithPart(0) == quantity.ElasticLine.Of(e.ID) }) {
			b.addLine(i)
		}
	}
	for n, joint := range b.Model.Nodes {
		b.addReading(quantity.Uy.Of(joint.ID), b.atEnd(b.Ends(n)[0], 0))
		if i := slices.IndexFunc(b.Ends(n), b.Holds); i >= 0 {
			b.addReading(quantity.Rz.Of(joint.ID), b.atEnd(b.Ends(n)[i], 1))
		}
	}
	for _, p := range b.Model.Points {
		s := b.stretches[p.Element][b.states[0].Laws(p.Element).M.StretchAt(b.Graph, p.At, model.Before)]
		b.addReading(quantity.UyAt.Of(p.ID), reading{s, 0, algebra.Add(p.At)})
		b.addReading(quantity.RzAt.Of(p.ID), reading{s, 1, algebra.Add(p.At)})
	}
}

func (b *beam) addLine(element int) {
	var law member.Law
	for _, s := range b.stretches[element] {
		law = append(law, member.Stretch{From: s.from, To: s.to, Poly: b.line(s, 0).Times(member.Poly{algebra.Div(one, s.rigidity)})})
	}
	for i, part := range along.Function(b.Graph, quantity.ElasticLine, element, law).Parts {
		s := b.stretches[element][i]
		line := b.line(s, 0)
		b.Step(lang.M("elastic.line"), 1, []*steps.Quantity{part}, func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Equation{Math: notation.F(`%s = \frac{1}{%s}\left(%s\right)`, part.Symbol, frame.RigiditySymbol(v, s.rigidity), v.Polynomial(line, lineDim))}}
		}, b.found[s.first])
	}
}

func (b *beam) addReading(name quantity.Name, r reading) {
	if !b.Wants(name) {
		return
	}
	x := b.Amount(units.Length, r.x)
	q := b.Graph.Add(steps.For(name).Is(mul(b.sign(r), algebra.Div(b.line(r.stretch, r.order).At(x), r.rigidity))))
	// A student's own elastic line gives the deflection too.
	if whole := b.Graph.Find(quantity.ElasticLine.Of(b.Model.Elements[r.element].ID)); whole != nil && r.order == 0 {
		part := whole.Parts[slices.Index(b.stretches[r.element], r.stretch)]
		sample := b.Graph.Sample(part, b.Graph.Abscissa().Name, r.x, []*node{mul(b.sign(r), q.Cells[0])})
		q.Also = [][]*node{{mul(b.sign(r), sample.Ref())}}
	}
	b.Step(lang.M("elastic.results"), 1, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		l := steps.LineOf(q)
		l.Rule = b.write(v, r)
		return []steps.Item{steps.Equation{Math: v.Write(l), Note: flexure.Sense(v, q)}}
	}, b.found[r.first])
}
