package answertext

import (
	"errors"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// maxEffort bounds the characters parsed for one answer. Past it, only first readings are tried.
const maxEffort = 40000

var radian, degree = units.Must("rad"), units.Must("deg")

// A reading is a formula, with the way in which the words of its text were taken.
type reading struct {
	*algebra.Node
	taken doubt
}

// rivals reports whether two readings differ only in how much is below a fraction's bar, as
// (4x/L)(1-x/L) and 4x/(L(1-x/L)) do. Both are then natural. It is not so of √2/2 as √(2/2).
func (r reading) rivals(other reading) bool {
	return r.taken == other.taken && slices.Equal(callsIn(r.Node), callsIn(other.Node))
}

func callsIn(n *algebra.Node) (all []string) {
	if n.Op == algebra.OpCall && len(n.Args) > 0 || n.Op == algebra.OpPow {
		return []string{n.String()}
	}
	for _, arg := range n.Args {
		all = append(all, callsIn(arg)...)
	}
	return all
}

// readings yields the readings of a formula or their errors, the most natural first.
func (b *Box) readings(text string) iter.Seq2[reading, error] {
	return func(yield func(reading, error) bool) {
		var met doubt
		for taken := doubt(0); taken <= met; taken++ {
			if taken&^met != 0 {
				continue
			}
			s := speller{Box: b, text: text, taken: taken}
			if b.Number {
				s.taken ^= preferUnits
			}
			err := s.spell()
			met |= s.met
			if err != nil {
				if !yield(reading{}, err) || b.effortSpent(text) {
					return
				}
				continue
			}
			for n, err := range algebra.Readings(string(s.out), s.resolve) {
				if syntax, ok := errors.AsType[*algebra.SyntaxError](err); ok {
					err = syntax.Cause // its position is in the rewritten text
				}
				if !yield(reading{n, taken}, err) || b.effortSpent(text) {
					return
				}
			}
		}
	}
}

func (b *Box) effortSpent(text string) bool {
	b.effort += len(text)
	return b.effort > maxEffort
}

func (b *Box) readScalar(text string) (Answer, error) {
	cell, unit, err := b.readCell(text, 0, nil)
	if err == nil {
		err = b.doubtOf(text, cell)
	}
	if err != nil {
		return Answer{}, err
	}
	// Among SI data, the k of "35 k" may as well be a kilo that has lost its unit.
	if !cell.Symbolic && !b.Symbols.customary && b.Right != nil && strings.HasSuffix(strings.ToLower(text), "k") && !b.isRight(0, cell) && b.Dims[0] == units.Force {
		return Answer{}, lang.M("syntax.unknown_symbol", text[len(text)-1:])
	}
	// In "25000 N" the N is the newton, even if a load goes by that name; in "0.6N" it is the load.
	if cell.Symbolic && !b.Formula && !b.Number && isDigit(strings.TrimLeft(text, "+- "), 0) && b.Symbols.clash {
		measuring := *b
		measuring.Number = true
		if c, _, err := measuring.readCell(text, 0, nil); err == nil && c.Fits && isMeasure(c.Written) && (strings.Contains(text, " ") || math.Abs(c.Value) >= 100 || b.Dims[0] == acceleration) {
			cell = c
		}
	}
	return Answer{Cells: []Cell{cell}, Unit: unit}, nil
}

// isRight reports whether a cell is known to be right, once words have given it their sign.
func (b *Box) isRight(index int, c Cell) bool {
	if b.sense < 0 {
		c.Value = -math.Abs(c.Value)
	}
	return b.Right != nil && c.Fits && index < len(b.Dims) && b.Right(index, c.Value)
}

// readCell reads factor × text. Unit is that of the box, if the value had none of its own.
func (b *Box) readCell(text string, index int, factor *algebra.Node) (Cell, *units.Unit, error) {
	c, unit, err := b.bestReading(text, index, factor)
	if err != nil || !c.Symbolic {
		return c, unit, err
	}
	if other, data, ok := b.inData(c.Written, index, factor); ok && !math.IsNaN(other.Value) && !math.IsInf(other.Value, 0) {
		if b.isRight(index, other) || data.Needed && !b.isRight(index, c) {
			return other, nil, nil
		}
		c.InData = b.isRight(index, c) || data.Needed // the loads are bare numbers, in SI
	}
	return c, unit, nil
}

// bestReading returns the first reading whose dimension fits the cell, unless it is wrong and a
// rival is right. If none fits, it returns the likeliest.
func (b *Box) bestReading(text string, index int, factor *algebra.Node) (best Cell, unit *units.Unit, err error) {
	var first reading // that fits
	for r, fault := range b.readings(text) {
		if best.Fits && fault == nil && r.taken != first.taken {
			break
		}
		n := r.Node
		var c Cell
		var u *units.Unit
		if fault == nil {
			c, u, fault = b.weigh(n, index, factor)
		}
		switch {
		case fault != nil && err == nil:
			err = fault
		case fault != nil:
		case best.Fits:
			if b.isRight(index, c) && r.rivals(first) {
				return c, u, nil
			}
		case c.Fits && (b.Right == nil || !strings.Contains(text, "/") || b.isRight(index, c)):
			return c, u, nil
		case c.Fits:
			best, unit, first = c, u, r
		case best.Expr == nil, best.Symbolic && !c.Symbolic && isMeasure(n):
			best, unit = c, u
		}
		// Another reading may mend a dimension, but never a division by zero.
		if m, ok := fault.(lang.Msg); ok && best.Expr == nil && m.Key == "syntax.zero_division" {
			break
		}
	}
	if best.Expr == nil {
		return best, nil, err
	}
	if !best.Fits && best.Symbolic && calls(best.Expr, "ln") { // in ln(u1)-ln(u2) the units cancel unseen
		_, _, fault := algebra.Dimension(best.Expr, b.Symbols.dim)
		m, _ := fault.(lang.Msg)
		best.Fits = m.Key == "syntax.bad_argument"
	}
	return best, unit, nil
}

// weigh makes a cell of one reading.
func (b *Box) weigh(n *algebra.Node, index int, factor *algebra.Node) (c Cell, unit *units.Unit, err error) {
	c = Cell{Written: n, Expr: n}
	if factor != nil {
		c.Expr = algebra.Mul(factor, n)
	}
	if factor == nil && !has(n, algebra.OpNum) && !has(n, algebra.OpSym) && !has(n, algebra.OpCall) {
		return c, nil, lang.M("reading.no_value")
	}
	c.Symbolic = has(c.Expr, algebra.OpSym)
	want := b.Dims[min(index, len(b.Dims)-1)]
	dim, bare, fault := algebra.Dimension(c.Expr, b.Symbols.dim)
	switch {
	case c.Symbolic && b.Function != nil:
		c = b.asFunction(c.Expr)
	case c.Symbolic:
		// The unit printed beside the box is often copied after a formula.
		if formula := withoutUnit(n, want); formula != nil {
			if c, _, err := b.weigh(formula, index, factor); err == nil && c.Fits {
				return c, nil, nil
			}
		}
		c.Fits = fault == nil && dim == want
		if !c.Fits {
			if formula := b.withGravity(n); formula != n {
				if c, _, err := b.weigh(formula, index, factor); err == nil && c.Fits {
					return c, nil, nil
				}
			}
			other, homogeneous := b.FormulaDim(min(index, len(b.Dims)-1))
			c.Fits = !homogeneous || fault == nil && dim == other
			// The numbers stand for data that have no name: 9P/4, where the arm is 2.25 ft.
			if c.Fits && b.Working != nil {
				worked, system := c, b.Working()
				worked.Expr = algebra.Mul(b.inUnits(c.Expr, system), unitOf(system, want))
				worked.Value = worked.Expr.Eval(b.Value)
				if b.isRight(index, worked) {
					return worked, nil, nil
				}
			}
		}
		if b.Angle && bare {
			c.Expr = algebra.AsAngle(c.Expr, func(string) bool { return true })
		}
	case fault != nil:
	case bare:
		c.Fits = true
		c.Expr, unit = b.inBoxUnit(c.Expr, want)
	default:
		c.Fits = dim == want
		c.Expr = b.inTurns(c.Expr)
	}
	c.Value = c.Expr.Eval(b.Value)
	if math.IsNaN(c.Value) || math.IsInf(c.Value, 0) {
		return c, nil, lang.M("reading.undefined")
	}
	c.Fits = c.Fits || c.Symbolic && c.Value == 0 && fault == nil
	return c, unit, nil
}

func (b *Box) inBoxUnit(n *algebra.Node, dim units.Dim) (*algebra.Node, *units.Unit) {
	unit := &b.Unit
	switch {
	case b.System != nil:
		unit = new(b.System.Of(dim))
	case (b.Angle || unit.Angle) && (calls(n, "pi") || calls(n, "atan") || calls(n, "atan2") || calls(n, "asin") || calls(n, "acos")):
		unit = &radian
	case b.Angle && !unit.Angle && math.Abs(n.Eval(nil)) > 2*math.Pi:
		unit = &degree // with no unit to go by, no angle is that many radians
	}
	return algebra.Mul(n, &algebra.Node{Op: algebra.OpUnit, Unit: unit}), unit
}

// inTurns converts between hertz and radians per second, which have the same dimension.
func (b *Box) inTurns(n *algebra.Node) *algebra.Node {
	if b.Unit.Dim != units.Time.Pow(-1) {
		return n
	}
	turn := algebra.Mul(algebra.Int(2), algebra.Call("pi"))
	isHertz := func(u *units.Unit) bool { return u.Name == "Hz" || u.Name == "kHz" }
	isAngular := func(u *units.Unit) bool { return u.Name == "rad/s" || u.PiPower == 1 }
	written := func(is func(*units.Unit) bool) bool {
		return contains(n, func(n *algebra.Node) bool { return n.Op == algebra.OpUnit && is(n.Unit) })
	}
	switch {
	case isAngular(&b.Unit) && written(isHertz):
		return algebra.Mul(n, turn)
	case isHertz(&b.Unit) && written(isAngular):
		return algebra.Div(n, turn)
	}
	return n
}

// withoutUnit returns n without the unit of that dimension that ends it, or nil if none does.
func withoutUnit(n *algebra.Node, dim units.Dim) *algebra.Node {
	if n.Op == algebra.OpNeg {
		if size := withoutUnit(n.Args[0], dim); size != nil {
			return algebra.Neg(size)
		}
	}
	if last := len(n.Args) - 1; n.Op == algebra.OpMul && n.Args[last].Op == algebra.OpUnit && n.Args[last].Unit.Dim == dim {
		return algebra.Mul(n.Args[:last]...)
	}
	return nil
}

// withGravity returns n with the exercise's g in place of its usual values, as in 9.81*m/k,
// or n itself if it has none.
func (b *Box) withGravity(n *algebra.Node) *algebra.Node {
	const usual, spread = 9.805, 0.006 // from 9.8 to 9.81
	isGravity := func(n *algebra.Node) bool { return n.Op == algebra.OpNum && math.Abs(n.Eval(nil)-usual) < spread }
	switch {
	case b.Symbols.dim("g") != acceleration || !contains(n, isGravity):
		return n
	case isGravity(n):
		return algebra.Sym("g")
	}
	changed := *n
	changed.Args = make([]*algebra.Node, len(n.Args))
	for i, arg := range n.Args {
		changed.Args[i] = b.withGravity(arg)
	}
	return &changed
}

// isMeasure reports whether n is a number followed by a unit.
func isMeasure(n *algebra.Node) bool {
	if n.Op == algebra.OpNeg {
		n = n.Args[0]
	}
	return n.Op == algebra.OpMul && len(n.Args) == 2 && n.Args[0].Op == algebra.OpNum && n.Args[1].Op == algebra.OpUnit
}

func contains(n *algebra.Node, is func(*algebra.Node) bool) bool {
	return is(n) || slices.ContainsFunc(n.Args, func(a *algebra.Node) bool { return contains(a, is) })
}

func has(n *algebra.Node, op algebra.Op) bool {
	return contains(n, func(n *algebra.Node) bool { return n.Op == op })
}

func calls(n *algebra.Node, function string) bool {
	return contains(n, func(n *algebra.Node) bool { return n.Op == algebra.OpCall && n.Name == function })
}
