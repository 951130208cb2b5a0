package answertext

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Data says how to read a result such as -75/EI, in which the data have been put in as numbers
// and only some symbols are left standing. The number is in the units of the data.
type Data struct {
	Systems []model.Units // that the data are in, the likeliest first
	// Needed says that some symbol has no value, so that the answer cannot be a number.
	Needed bool
}

// rigidityDims are the dimensions of E, A, I and EI.
var rigidityDims = []units.Dim{units.Stress, units.Length.Pow(2), units.Length.Pow(4), units.Moment.Mul(units.Length)}

// Stands reports whether a parameter may be left as a symbol when the data are put in.
func Stands(p model.Param) bool {
	return p.Unknown || slices.Contains(rigidityDims, p.Unit.Dim) || p.Name == "EA" || p.Name == "AE"
}

// inData returns the reading of n as a result with the data put in, if it can be one. Its number
// takes the unit that makes up the box's dimension: kN·m³, for a deflection over EI.
func (b *Box) inData(n *algebra.Node, index int, factor *algebra.Node) (c Cell, data *Data, ok bool) {
	isLoadOrSpan := func(n *algebra.Node) bool {
		return n.Op == algebra.OpSym && !slices.Contains(b.Symbols.standing, n.Name)
	}
	if b.Data == nil || factor != nil || contains(n, isLoadOrSpan) {
		return Cell{}, nil, false
	}
	data = b.Data()
	if data == nil {
		return Cell{}, nil, false
	}
	want := b.Dims[min(index, len(b.Dims)-1)]
	if formula := withoutUnit(n, want); formula != nil {
		n = formula
	}
	dim, _, err := algebra.Dimension(n, b.Symbols.dim)
	const mostPower = 6 // of a unit that could be meant
	gap := want.Div(dim)
	if err != nil || gap != (units.Dim{}) && has(n, algebra.OpUnit) || gap.Time != -2*gap.Mass || max(gap.Mass, -gap.Mass, gap.Length, -gap.Length) > mostPower {
		return Cell{}, nil, false
	}
	cellOf := func(n *algebra.Node) Cell {
		return Cell{Written: n, Expr: n, Value: n.Eval(b.Value), Symbolic: true, Fits: true, InData: true}
	}
	if gap != (units.Dim{}) {
		for _, system := range data.Systems {
			unit := system.Of(gap)
			if other := cellOf(timesUnit(n, &unit)); !ok || b.isRight(index, other) {
				c, ok = other, true
			}
		}
		return c, data, ok
	}
	return cellOf(n), data, true
}

// timesUnit gives a unit to the numerator of n.
func timesUnit(n *algebra.Node, unit *units.Unit) *algebra.Node {
	switch n.Op {
	case algebra.OpNeg:
		return algebra.Neg(timesUnit(n.Args[0], unit))
	case algebra.OpDiv:
		return &algebra.Node{Op: algebra.OpDiv, Args: []*algebra.Node{timesUnit(n.Args[0], unit), n.Args[1]}}
	}
	return &algebra.Node{Op: algebra.OpMul, Args: []*algebra.Node{n, {Op: algebra.OpUnit, Unit: unit}}}
}
