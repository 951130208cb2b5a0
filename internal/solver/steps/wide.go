package steps

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// The force in a very stiff member is a large stiffness times the difference of two nearly
// equal displacements, which floats cannot hold. Such a variant is worked in wide numbers,
// whatever the other variants of its graph need.
const (
	wideBits     = 256
	wideRoundOff = 180 // a sum that cancels this many bits is 0
	wideContrast = 1e6 // between stiffnesses
)

// wide is a number of wideBits bits. It is nil where a float would be NaN or infinite.
type wide = *big.Float

func newWide() wide { return new(big.Float).SetPrec(wideBits) }

// widen reads x as the decimal that it was written as, so that 1.3 + 1.7 is 3.
func widen(x float64) wide {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	w, _ := newWide().SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return w
}

func narrow(w wide) float64 {
	if w == nil {
		return math.NaN()
	}
	x, _ := w.Float64()
	return x + 0
}

// stiffnessContrast returns the ratio of the greatest stiffness in m to the least.
func stiffnessContrast(m *model.Model) float64 {
	least, greatest, longest := math.Inf(1), 0.0, 0.0
	note := func(stiffnesses ...float64) {
		for _, k := range stiffnesses {
			if k > 0 && !math.IsInf(k, 0) {
				least, greatest = min(least, k), max(greatest, k)
			}
		}
	}
	for i, e := range m.Elements {
		l := r3.Norm(m.Chord(i))
		longest = max(longest, l)
		note(m.Eval(e.K), m.Eval(e.AxialRigidity())/l, 12*m.Eval(e.BendingRigidity())/(l*l*l))
	}
	for _, s := range m.Supports {
		note(m.Eval(s.Kx), m.Eval(s.Ky), m.Eval(s.Kz), m.Eval(s.Krz)/(longest*longest))
	}
	return greatest / least
}

// EvalWide is Eval for a formula whose terms cancel or overflow in floats. It is NaN where the
// formula is 0/0.
func (v *Values) EvalWide(formula *algebra.Node) float64 { return narrow(v.evalWide(formula)) }

func (v *Values) wideOf(q *Quantity) []wide {
	if v.wides == nil {
		v.wides = map[*Quantity][]wide{}
	}
	cells, done := v.wides[q]
	if !done {
		cells = v.evalAllWide(q.Cells)
		if q.matrix != nil && !eliminateWide(v.evalAllWide(q.matrix), cells) {
			clear(cells)
		}
		v.wides[q] = cells
	}
	return cells
}

func (v *Values) evalAllWide(formulas []*algebra.Node) []wide {
	values := make([]wide, len(formulas))
	for i, f := range formulas {
		values[i] = v.evalWide(f)
	}
	return values
}

func (v *Values) evalWide(n *algebra.Node) wide {
	switch {
	case n == nil:
		return newWide()
	case n.Op == algebra.OpNum:
		return newWide().SetRat(n.Rat)
	case n.Op == algebra.OpUnit:
		size := widePower(widePi, n.Unit.PiPower)
		if n.Unit.Factor != nil {
			size.Mul(size, newWide().SetRat(n.Unit.Factor))
		}
		return size
	case n.Op == algebra.OpSym:
		if _, isParam := v.Graph.params[n.Name]; !isParam {
			if q, cell := v.Graph.resolve(n.Name); q != nil {
				return v.wideOf(q)[cell]
			}
		}
		return widen(v.Symbol(n.Name))
	}
	args := v.evalAllWide(n.Args)
	if slices.Contains(args, nil) {
		return nil
	}
	switch n.Op {
	case algebra.OpAdd:
		return wideSum(args...)
	case algebra.OpNeg:
		return newWide().Neg(args[0])
	case algebra.OpMul:
		product := newWide().SetInt64(1)
		for _, factor := range args {
			product.Mul(product, factor)
		}
		return product
	case algebra.OpDiv:
		return wideQuotient(args[0], args[1])
	case algebra.OpPow:
		const largest = 200
		halves := 2 * narrow(args[1])
		switch {
		case halves != math.Trunc(halves) || math.Abs(halves) > largest:
		case int(halves)%2 == 0:
			return widePower(args[0], int(halves)/2)
		case args[0].Sign() >= 0:
			return widePower(newWide().Sqrt(args[0]), int(halves))
		}
	case algebra.OpCall:
		if result, ok := wideCall(n.Name, args); ok {
			return result
		}
	}
	// No difference of displacements rests on what is left, so floats will do.
	rounded := &algebra.Node{Op: n.Op, Name: n.Name}
	for _, a := range args {
		rounded.Args = append(rounded.Args, algebra.Sym(a.Text('g', 17)))
	}
	return widen(rounded.Eval(func(digits string) float64 {
		x, _ := strconv.ParseFloat(digits, 64)
		return x
	}))
}

var widePi, _ = newWide().SetString("3.14159265358979323846264338327950288419716939937510582097494459230781640628620899")

func wideCall(function string, args []wide) (result wide, ok bool) {
	switch function {
	case "pi":
		return widePi, true
	case "max":
		return slices.MaxFunc(args, wide.Cmp), true
	case "min":
		return slices.MinFunc(args, wide.Cmp), true
	case "abs":
		return newWide().Abs(args[0]), true
	case "sqrt":
		if args[0].Sign() >= 0 {
			return newWide().Sqrt(args[0]), true
		}
	case "cos", "sin", "tan":
		if math.Abs(narrow(args[0])) < 4*math.Pi {
			cos, sin := wideRotation(args[0])
			return map[string]wide{"cos": cos, "sin": sin, "tan": wideQuotient(sin, cos)}[function], true
		}
	}
	return nil, false
}

// wideRotation sums the series of the cosine and the sine. An angle that is right or flat to the
// precision of a float is taken to be exactly so.
func wideRotation(angle wide) (cos, sin wide) {
	sums := [2]wide{newWide(), newWide()}
	term := newWide().SetInt64(1)
	for k := 0; term.Sign() != 0 && term.MantExp(nil) > -wideBits; k++ {
		sums[k%2].Add(sums[k%2], term)
		term.Quo(term.Mul(term, angle), big.NewFloat(float64((k+1)*(1-2*(k%2)))))
	}
	for _, sum := range sums {
		if math.Abs(narrow(sum)) < 1e-15*math.Abs(narrow(angle)) {
			sum.SetInt64(0)
		}
	}
	return sums[0], sums[1]
}

func wideSum(terms ...wide) wide {
	sum, largest := newWide(), math.MinInt32
	for _, t := range terms {
		if t.Sign() != 0 {
			sum.Add(sum, t)
			largest = max(largest, t.MantExp(nil))
		}
	}
	if sum.MantExp(nil)+wideRoundOff < largest {
		return newWide()
	}
	return sum
}

func wideQuotient(top, bottom wide) wide {
	if bottom.Sign() == 0 {
		return nil
	}
	return newWide().Quo(top, bottom)
}

func widePower(base wide, n int) wide {
	power := newWide().SetInt64(1)
	for range max(n, -n) {
		power.Mul(power, base)
	}
	if n < 0 {
		return wideQuotient(big.NewFloat(1), power)
	}
	return power
}

// eliminateWide is eliminate in wide numbers. It reports whether there is a single solution.
func eliminateWide(a, b []wide) bool {
	if slices.Contains(a, nil) || slices.Contains(b, nil) {
		return false
	}
	n := len(b)
	minus := func(x, factor, y wide) wide {
		if y.Sign() == 0 {
			return x
		}
		product := newWide().Mul(factor, y)
		return wideSum(x, product.Neg(product))
	}
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if math.Abs(narrow(a[i*n+k])) > math.Abs(narrow(a[pivot*n+k])) {
				pivot = i
			}
		}
		if a[pivot*n+k].Sign() == 0 {
			return false
		}
		for j := k; j < n; j++ {
			a[k*n+j], a[pivot*n+j] = a[pivot*n+j], a[k*n+j]
		}
		b[k], b[pivot] = b[pivot], b[k]
		for i := k + 1; i < n; i++ {
			if a[i*n+k].Sign() == 0 {
				continue
			}
			f := wideQuotient(a[i*n+k], a[k*n+k])
			for j := k + 1; j < n; j++ {
				a[i*n+j] = minus(a[i*n+j], f, a[k*n+j])
			}
			b[i] = minus(b[i], f, b[k])
		}
	}
	for i := n - 1; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			b[i] = minus(b[i], a[i*n+j], b[j])
		}
		b[i] = wideQuotient(b[i], a[i*n+i])
	}
	return true
}
