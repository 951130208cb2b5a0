package elastic

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/base/rank"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A stretch that lies wholly to the right of the axis of symmetry is not integrated: its deflection is read
// on its image. The conditions that are lost are made up by the slope being zero on the axis, and by each
// reaction being that of its image.

// usefulSymmetry returns that of the beam, if it spares some stretch and none whose line is asked for.
func (b *beam) usefulSymmetry() *frame.Symmetry {
	symmetry, useful := b.Symmetry(), false
	if symmetry == nil {
		return nil
	}
	for i, e := range b.Model.Elements {
		law := b.states[0].Laws(i).M
		spared := slices.ContainsFunc(law, func(s member.Stretch) bool { return b.spares(symmetry, i, s) })
		// A load may be cut in two on one side only, and the stretches then do not face each other.
		image := symmetry.End(frame.End{Element: i})
		others := slices.Clone(b.states[0].Laws(image.Element).M)
		if image.Side == 1 {
			slices.Reverse(others)
		}
		sameLength := func(s, o member.Stretch) bool { return b.Same(algebra.Sub(s.To, s.From), algebra.Sub(o.To, o.From)) }
		if spared && b.asksLine(e) || !slices.EqualFunc(law, others, sameLength) {
			return nil
		}
		useful = useful || spared
	}
	if !useful {
		return nil
	}
	return symmetry
}

// pastAxis returns how far to the right of the axis a place is.
func (b *beam) pastAxis(symmetry *frame.Symmetry, element int, x *node) *node {
	return algebra.Sub(b.Position(frame.Place{Element: element, At: x}).X, symmetry.Axis)
}

func (b *beam) spares(symmetry *frame.Symmetry, element int, s member.Stretch) bool {
	return symmetry != nil && b.Sign(b.pastAxis(symmetry, element, s.From)) >= 0 && b.Sign(b.pastAxis(symmetry, element, s.To)) >= 0
}

// read returns the reading at a place of a stretch, or at its image.
func (b *beam) read(s *stretch, order int, x *node) reading {
	if !s.spared {
		return reading{stretch: s, order: order, x: x}
	}
	image, index := b.symmetry.End(frame.End{Element: s.element}), slices.Index(b.stretches[s.element], s)
	others := b.stretches[image.Element]
	if image.Side == 1 {
		index, x = len(others)-1-index, algebra.Sub(b.Axis(s.element).Length, x)
	}
	if b.Vanishes(x) {
		x = zero
	}
	return reading{others[index], order, x, true}
}

// ofHalf picks as many independent conditions as there are unknowns: those of the half, then those of
// symmetry. Any that is read through the mirror comes last.
func (b *beam) ofHalf(all []condition) []condition {
	candidates := slices.DeleteFunc(slices.Clone(all), func(c condition) bool { return !c.plain })
	candidates = append(append(candidates, b.ofSymmetry()...), all...)
	repeats := func(v *steps.Values) []int {
		indexes := make([]int, len(candidates))
		for i := range indexes {
			indexes[i] = i
		}
		length := v.Eval(b.Axis(0).Length)
		return rank.Dependent(indexes, func(i int) (row []float64) {
			for k, u := range b.unknowns { // in units of that length, so that the terms are of the order of 1
				row = append(row, v.Eval(candidates[i].zero.Coefficient(k))*math.Pow(length, float64(u.Dim.Length-candidates[i].dim.Length)))
			}
			return row
		}, 1e-9)
	}
	var dropped []int
	b.Graph.Decide(func(v *steps.Values) bool {
		if dropped == nil { // the first call, on the variant that the graph is built for
			dropped = repeats(v)
		}
		return slices.Equal(repeats(v), dropped)
	})
	var kept []condition
	for i, c := range candidates {
		if !slices.Contains(dropped, i) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (b *beam) ofSymmetry() (all []condition) {
	why := lang.M("elastic.by_symmetry")
	for element, stretches := range b.stretches {
		x := algebra.Neg(mul(b.Axis(element).Cos, b.pastAxis(b.symmetry, element, zero)))
		onEnd := [2]bool{b.Vanishes(x), b.Same(x, b.Axis(element).Length)}
		hinged := onEnd[0] && !b.Holds(frame.End{Element: element}) || onEnd[1] && !b.Holds(frame.End{Element: element, Side: 1})
		for _, s := range stretches {
			if !s.spared && !hinged && b.Sign(algebra.Sub(x, s.from)) >= 0 && b.Sign(algebra.Sub(s.to, x)) >= 0 {
				all = append(all, b.equal(b.read(s, 1, x), nil, func(*steps.Values) lang.Math { return "0" }, why))
			}
		}
	}
	for n := range b.Model.Nodes {
		for k, force := range b.Restraints(n) {
			image, dim, sign := b.Restraints(b.symmetry.Node(n))[k], units.Force, one
			if b.Forces[force].Turns() {
				dim, sign = units.Moment, algebra.Neg(one)
			}
			all = append(all, condition{zero: b.reaction(image).Times(sign).Minus(b.reaction(force)), dim: dim, why: why, says: func(v *steps.Values) lang.Math {
				return b.Symbol(force) + " = " + frame.Scaled(v.Number(sign, units.Dim{}), b.Symbol(image))
			}})
		}
	}
	return all
}
