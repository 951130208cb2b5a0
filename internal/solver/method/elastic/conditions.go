package elastic

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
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
	// mirrored says that it stands for the place that faces it across the axis of symmetry.
	mirrored bool
}

func (b *beam) atEnd(end frame.End, order int) reading {
	stretches := b.stretches[end.Element]
	if end.Side == 0 {
		return b.read(stretches[0], order, zero)
	}
	last := stretches[len(stretches)-1]
	return b.read(last, order, last.to)
}

// sign turns a reading into global axes: the v of an element that runs to the left is downward, and a
// mirror turns a slope over.
func (b *beam) sign(r reading) *node {
	if r.order == 0 {
		return b.Axis(r.element).Cos
	} else if r.mirrored {
		return algebra.Neg(one)
	}
	return one
}

func (b *beam) value(r reading) frame.Linear { return r.at(r.order, r.x).Times(b.sign(r)) }

func (b *beam) write(v *steps.Values, r reading) lang.Math {
	text := notation.F(`%s\left(%s\right)`, b.symbol(r.stretch, r.order), v.Number(r.x, units.Length))
	if b.sign(r) != one {
		return "-" + text
	}
	return text
}

// condition says that something is zero. It is written as a statement about the beam.
type condition struct {
	zero  frame.Linear
	dim   units.Dim
	says  func(*steps.Values) lang.Math
	why   lang.Msg
	plain bool // it reads nothing through the mirror
}

// equal returns the condition that a reading has a value. Its equation is multiplied by EI.
func (b *beam) equal(r reading, value frame.Linear, right func(*steps.Values) lang.Math, why lang.Msg) condition {
	says := func(v *steps.Values) lang.Math { return b.write(v, r) + " = " + right(v) }
	return condition{b.value(r).Minus(value).Times(r.rigidity), dimOf(r.order), says, why, !r.mirrored}
}

// reaction returns that of a restraint, in the redundants.
func (b *beam) reaction(force int) (value frame.Linear) {
	for _, state := range b.states {
		value = append(value, state.Value(force))
	}
	return value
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
		r, value := b.atEnd(b.Ends(force.Node)[0], 0), frame.Linear{force.Settlement}
		if force.Turns() {
			r = b.atEnd(holders(force.Node)[0], 1)
		}
		why := lang.M("elastic.support", b.Model.Nodes[force.Node].ID)
		if force.Stiffness != nil {
			why = lang.M("elastic.spring", b.Model.Nodes[force.Node].ID, b.Symbol(i))
			value = value.Minus(b.reaction(i).Times(algebra.Div(one, force.Stiffness)))
		}
		all = append(all, b.equal(r, value, func(v *steps.Values) lang.Math {
			settled := v.AmountOf(force.Settlement, units.Length.Pow(int8(1-r.order)))
			if force.Stiffness == nil {
				return settled
			}
			return frame.Sum(settled, notation.F(`-\frac{%s}{%s}`, b.Symbol(i), v.Formula(force.Stiffness)))
		}, why))
	}
	join := func(first, second reading, why lang.Msg) {
		c := b.equal(first, b.value(second), func(v *steps.Values) lang.Math { return b.write(v, second) }, why)
		c.plain = c.plain && !second.mirrored
		all = append(all, c)
	}
	for _, stretches := range b.stretches {
		for i, s := range stretches[1:] {
			for order := 1; order >= 0; order-- {
				join(b.read(stretches[i], order, s.from), b.read(s, order, s.from), lang.M("elastic.continuous"))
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

// solve finds the constants and the redundants, and returns the conditions that it has used.
func (b *beam) solve(after []*steps.Quantity) []condition {
	conditions := b.conditions()
	if b.symmetry != nil {
		conditions = b.ofHalf(conditions)
	}
	equations := make([]frame.Linear, len(conditions))
	for i, c := range conditions {
		equations[i] = c.zero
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
		for _, c := range conditions {
			equation := c.zero.Equation(v, c.dim, b.unknowns)
			items = append(items, steps.Equation{Math: c.says(v) + `\quad\Rightarrow\quad ` + equation, Note: c.why})
			solved = solved && slices.ContainsFunc(b.unknowns, func(u frame.Unknown) bool { return equation == u.Symbol+" = 0" })
		}
		if solved {
			return items
		}
		return append(items, frame.Solved(v, b.found...))
	}, after...)
	return conditions
}

// check puts the values that were found back into the first condition that has something to add up.
func (b *beam) check(v *steps.Values, conditions []condition) []steps.Item {
	for _, c := range conditions {
		if balance := frame.Balance(v, "", c.dim, c.zero.Terms(b.found)...); balance != "" {
			return []steps.Item{steps.Equation{Math: balance, Note: lang.M("elastic.check", c.says(v))}}
		}
	}
	return nil
}
