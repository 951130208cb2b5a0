package answertext

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Data says how to read a result such as -75/EI, in which the data have been put in as numbers
// and only some symbols are left standing. The number is in the units of the data.
type Data struct {
	Forces []units.Unit // those of the loads, the likeliest first
	Length units.Unit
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
	if err != nil {
		return Cell{}, nil, false
	}
	cellOf := func(n *algebra.Node) Cell {
		return Cell{Written: n, Expr: n, Value: n.Eval(b.Value), Symbolic: true, Fits: true, InData: true}
	}
	if gap := want.Div(dim); gap != (units.Dim{}) {
		for _, force := range data.Forces {
			if unit, fits := unitOf(gap, force, data.Length); fits && !has(n, algebra.OpUnit) {
				if other := cellOf(timesUnit(n, &unit)); !ok || b.isRight(index, other) {
					c, ok = other, true
				}
			}
		}
		return c, data, ok
	}
	return cellOf(n), data, true
}

// unitOf returns the product of powers of a force and a length that has a dimension.
func unitOf(dim units.Dim, force, length units.Unit) (units.Unit, bool) {
	var powers []string
	for _, term := range []struct {
		name  string
		power int8
	}{{force.Name, dim.Mass}, {length.Name, dim.Length - dim.Mass}} {
		if term.power != 0 {
			powers = append(powers, term.name+"^"+algebra.Int(int(term.power)).String())
		}
	}
	unit, err := units.Parse(strings.Join(powers, "*"))
	return unit, err == nil && unit.Dim == dim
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
