package variant

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/solver/algebra"
)

// Two variants with the same unknowns and steps can still differ in the effort that they take: one
// student finds EA/L where another finds (5+2√3)EA/8L, or has a diagonal matrix to invert. The two
// gates of this file hold each variant near the middle of the pilot sample.

// hardness is what the answers of a variant show of the effort behind them.
type hardness struct {
	sizes     []int // of the closed forms that each question asks for
	vanishing int   // cells that are zero, and results that are next to nothing beside their like
}

// hardnessOf measures an exercise. It works out the closed forms of the symbolic questions.
func hardnessOf(ex *engine.Exercise) hardness {
	h := hardness{sizes: make([]int, len(ex.Model.Questions))}
	for _, b := range ex.Boxes {
		if !b.Measured() {
			continue
		}
		h.vanishing += vanishingIn(b, ex.Solved())
		if b.Form == model.Symbolic {
			cells, _ := b.Values.Exact(b.Quantity)
			for _, cell := range cells {
				h.sizes[b.Question] += sizeOf(cell)
			}
		}
	}
	return h
}

// sizeOf counts what it takes to write a formula: its symbols, numbers, functions and plus signs.
// An exponent is free, and so is zero.
func sizeOf(n *algebra.Node) (size int) {
	switch {
	case n.IsZero():
		return 0
	case n.Op == algebra.OpPow:
		return sizeOf(n.Args[0])
	case len(n.Args) == 0, n.Op == algebra.OpCall:
		size = 1
	case n.Op == algebra.OpAdd:
		size = len(n.Args) - 1
	}
	for _, arg := range n.Args {
		size += sizeOf(arg)
	}
	return size
}

// vanishingIn counts the cells of a vector or a matrix that are zero. A single value counts if it
// is under a hundredth of another answer in the same role, as a bar that carries almost nothing.
func vanishingIn(b engine.Box, all []engine.Box) (count int) {
	const roundOff, negligible = 1e-9, 0.01
	q := b.Quantity
	for i, x := range b.Values.Of(q) {
		dwarfs := func(other engine.Box) bool {
			like := other.Quantity.Scalar() && other.Quantity.Measure == q.Measure && other.Quantity.What.Role == q.What.Role
			return like && math.Abs(x) < negligible*math.Abs(largest(other))
		}
		if math.Abs(x) < roundOff*b.Values.Scale(q, i) || q.Scalar() && b.Values.Model.Kind != model.Oscillator && slices.ContainsFunc(all, dwarfs) {
			count++
		}
	}
	return count
}

// middleHardness returns the median of each measure over some draws that have the same questions.
func middleHardness(sample []hardness) *hardness {
	median := func(of func(hardness) int) int {
		values := make([]int, len(sample))
		for i, h := range sample {
			values[i] = of(h)
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	middle := &hardness{vanishing: median(func(h hardness) int { return h.vanishing })}
	for question := range sample[0].sizes {
		middle.sizes = append(middle.sizes, median(func(h hardness) int { return h.sizes[min(question, len(h.sizes)-1)] }))
	}
	return middle
}

// compareHardness tests a variant against the middle one.
func (g *Generator) compareHardness(h, middle hardness) error {
	const slack = 2 // lets a coefficient come and go: EA/L and 3EA/2L are alike
	if g.applies("zero") && h.vanishing > middle.vanishing {
		return rejection{"zero", lang.M("variant.vanishing", h.vanishing, middle.vanishing)}
	}
	for question := range min(len(h.sizes), len(middle.sizes)) {
		size, usual := h.sizes[question], middle.sizes[question]
		if g.applies("size") && math.Abs(float64(size-usual)) > max(g.family.Gates.Size*float64(usual), slack) {
			return rejection{"size", lang.M("variant.size", question+1, size, usual)}
		}
	}
	return nil
}

// usualHardness returns the hardness that variants are held to, or nil if the pilot's draws are so
// unlike each other that under a quarter of them would pass: the family is then left as it is.
func (g *Generator) usualHardness(sample []*candidate) *hardness {
	var measured []hardness
	for _, c := range sample {
		if g.compareWithUsual(c) == nil {
			measured = append(measured, hardnessOf(c.exercise))
		}
	}
	if measured == nil {
		return nil
	}
	middle, drawn := middleHardness(measured), len(measured)
	passing := slices.DeleteFunc(measured, func(h hardness) bool { return g.compareHardness(h, *middle) != nil })
	if 4*len(passing) < drawn {
		return nil
	}
	return middle
}
