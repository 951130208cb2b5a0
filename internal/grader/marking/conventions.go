package marking

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/quantity"
)

// A kinship says whether a convention that holds for one quantity would hold for another.
type kinship func(a, b *earlier) bool

func sameMeasure(a, b *earlier) bool {
	return a.Quantity.Measure == b.Quantity.Measure && a.Quantity.Dim(0) == b.Quantity.Dim(0)
}

func sameKind(a, b *earlier) bool {
	return a.Quantity.What.Kind == b.Quantity.What.Kind && sameMeasure(a, b)
}

var (
	// Compression, downward or clockwise is taken as positive; a reaction as the force on the support.
	signKinships = []kinship{
		sameKind, sameMeasure,
		func(a, b *earlier) bool {
			return a.Quantity.What.Axis == b.Quantity.What.Axis && a.Quantity.What.Axis != quantity.NoAxis
		},
		func(a, b *earlier) bool {
			return a.Quantity.What.Role == b.Quantity.What.Role && a.Quantity.What.Role != quantity.Auxiliary
		},
		func(a, b *earlier) bool { return a.Quantity.What.Moves() && b.Quantity.What.Moves() },
		func(a, b *earlier) bool { return a.Question == b.Question && sameKind(a, b) },
		func(a, b *earlier) bool {
			return a.Quantity.What.Owner == quantity.LoadState && b.Quantity.What.Owner == quantity.LoadState && sameKind(a, b)
		},
	}
	// Results are written in another unit than that of their boxes.
	unitKinships = []kinship{sameMeasure, func(a, b *earlier) bool { return a.Question == b.Question && sameMeasure(a, b) }}
)

// tryConventions looks for results that are all reversed, or all in another unit. The results
// change, but not the structure: no datum need give them.
func (in *inquest) tryConventions(consider func(account)) {
	for box := range in.unpaid.each() {
		e := in.answers[box]
		cell := slices.Index(e.right, false)
		ratio := e.answer.Cells[cell].Value / e.key[cell]
		for _, factor := range []float64{-1, math.Pow(10, math.Round(math.Log10(ratio))), 180 / math.Pi, math.Pi / 180, 2 * math.Pi, 1 / (2 * math.Pi)} {
			if !(math.Abs(ratio/factor-1) < e.tolerance) {
				continue
			}
			kinships := unitKinships
			if factor == -1 {
				kinships = signKinships
			}
			for _, akin := range kinships {
				if boxes := in.throughout(e, akin, factor); boxes.count() > 1 {
					consider(in.extended(account{boxes: boxes}))
				}
			}
		}
	}
}

// throughout returns the answers that are the key times a factor, if all those akin to one are so or
// were carried. A vector or a matrix mixes kinds, so its cells may each be altered or not.
func (in *inquest) throughout(example *earlier, akin kinship, factor float64) (boxes boxSet) {
	for box := range (in.right | in.wrong).each() {
		e := in.answers[box]
		scalar := e.Quantity.Scalar()
		if scalar && (!akin(example, e) || e.key[0] == 0 || factor > 0 && e.answer.Symbolic()) || !scalar && factor > 0 && !akin(example, e) {
			continue
		}
		altered := e.wrong() && in.gives(box, func(cell int) float64 {
			if e.right[cell] {
				return e.key[cell]
			}
			return factor * e.key[cell]
		})
		switch {
		case altered:
			boxes |= only(box)
		case scalar && !e.wrong():
			return 0
		}
	}
	return boxes
}
