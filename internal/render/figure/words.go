package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/base/sigfig"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// wording turns the formulas of a model into labels.
type wording struct {
	m        *model.Model
	language lang.Language
	written  map[*algebra.Node]lang.Math
}

func newWording(m *model.Model, l lang.Language) *wording {
	return &wording{m, l, map[*algebra.Node]lang.Math{}}
}

// probe returns a parameter's value nudged by an amount of its own. What holds for the true
// values and for these holds by design, not by the chance of a draw.
func (w *wording) probe(name string) float64 {
	for i, p := range w.m.Params {
		if p.Name == name {
			return p.Value + cmp.Or(p.Value, 1)*1e-3*math.Sqrt(float64(i)+math.Pi)
		}
	}
	return math.NaN()
}

func agree(a, b float64) bool { return math.Abs(a-b) <= 1e-10*(math.Abs(a)+math.Abs(b)) }

// identical reports whether two formulas are equal whatever the values. Nil is 0.
func (w *wording) identical(a, b *algebra.Node) bool {
	return a == b || agree(w.m.Eval(a), w.m.Eval(b)) && agree(a.Eval(w.probe), b.Eval(w.probe))
}

// find returns the first part of n that passes a test, outermost first, or nil.
func find(n *algebra.Node, test func(*algebra.Node) bool) *algebra.Node {
	if n == nil || test(n) {
		return n
	}
	for _, a := range n.Args {
		if found := find(a, test); found != nil {
			return found
		}
	}
	return nil
}

func constant(n *algebra.Node) bool {
	return find(n, func(n *algebra.Node) bool { return n.Op == algebra.OpSym }) == nil
}

// plain reports whether a formula has no root and no function.
func plain(n *algebra.Node) bool {
	return find(n, func(n *algebra.Node) bool {
		return n.Op == algebra.OpCall || n.Op == algebra.OpPow && (!constant(n.Args[1]) || math.Mod(n.Args[1].Eval(nil), 1) != 0)
	}) == nil
}

func isSum(n *algebra.Node) bool {
	return find(n, func(n *algebra.Node) bool { return n.Op == algebra.OpAdd }) != nil
}

// value writes a formula as it is, unless it adds or subtracts.
func (w *wording) value(n *algebra.Node, dim units.Dim) lang.Math {
	text, ok := w.written[n]
	if !ok {
		if isSum(n) {
			text = w.write(w.simplify(n), dim)
		} else {
			text = w.write(n, dim)
		}
		if !constant(n) {
			w.written[n] = text
		}
	}
	return text
}

// magnitude writes the absolute value of a formula, and returns its sign. One that is zero
// for the present values takes the sign that it is written with.
func (w *wording) magnitude(n *algebra.Node, dim units.Dim) (label lang.Math, sign float64) {
	x := w.m.Eval(n)
	if x == 0 {
		x = n.Eval(w.probe)
	}
	if !(x < 0) {
		return w.value(n, dim), 1
	}
	if opposite := withoutMinus(n); opposite != nil {
		return w.value(opposite, dim), -1
	}
	return w.write(w.simplify(algebra.Neg(n)), dim), -1
}

// withoutMinus returns the opposite of a formula that starts with a minus sign, or else nil.
func withoutMinus(n *algebra.Node) *algebra.Node {
	switch n.Op {
	case algebra.OpNeg:
		return n.Args[0]
	case algebra.OpMul, algebra.OpDiv:
		if first := withoutMinus(n.Args[0]); first != nil {
			return &algebra.Node{Op: n.Op, Args: append([]*algebra.Node{first}, n.Args[1:]...)}
		}
	}
	return nil
}

// write sets a formula on one line: L/2 rather than a built-up fraction, and a number with
// the unit that it was written in.
func (w *wording) write(n *algebra.Node, dim units.Dim) lang.Math {
	switch {
	case constant(n):
		x := n.Eval(nil)
		unit := w.unitFor(n, dim, x)
		return notation.WithUnit(number(x/unit.Size()), unit)
	case n.Op == algebra.OpNeg && n.Args[0].Op == algebra.OpDiv:
		return "-" + w.write(n.Args[0], dim)
	case n.Op == algebra.OpDiv && find(n, isUnit) == nil && !slices.ContainsFunc(n.Args, divides):
		top, bottom := notation.Formula(n.Args[0]), notation.Formula(n.Args[1])
		if n.Args[0].Op == algebra.OpAdd {
			top = "(" + top + ")"
		}
		if op := n.Args[1].Op; op == algebra.OpAdd || op == algebra.OpMul || op == algebra.OpNeg {
			bottom = "(" + bottom + ")"
		}
		if find(n.Args[0], isTrig) == nil {
			return top + "/" + bottom
		}
	}
	return notation.Formula(n)
}

func isUnit(n *algebra.Node) bool { return n.Op == algebra.OpUnit }

func isTrig(n *algebra.Node) bool {
	return n.Op == algebra.OpCall && (n.Name == "sin" || n.Name == "cos" || n.Name == "tan")
}

func divides(n *algebra.Node) bool {
	return find(n, func(n *algebra.Node) bool { return n.Op == algebra.OpDiv }) != nil
}

// larger holds the units that suit bare numbers from their own size upward.
var larger = map[units.Dim]units.Unit{
	units.Force: units.Must("kN"), units.Moment: units.Must("kN*m"), units.Stiffness: units.Must("kN/m"), units.Stress: units.Must("GPa"),
}

// unitFor returns the unit to show a constant in: the one that it holds, if that fits.
func (w *wording) unitFor(n *algebra.Node, dim units.Dim, x float64) units.Unit {
	if written := find(n, func(n *algebra.Node) bool { return isUnit(n) && n.Unit.Dim == dim }); written != nil {
		return *written.Unit
	}
	if working := w.m.Units(); working.Customary() {
		return working.Of(dim)
	}
	if unit, ok := larger[dim]; ok && math.Abs(x) >= unit.Size() {
		return unit
	}
	return units.SI(dim)
}

// decimal returns x to eight digits, and whether that is all of it.
func decimal(x float64) (rounded float64, exact bool) {
	rounded = sigfig.Round(x, 8)
	return rounded, finite(x) && math.Abs(rounded-x) <= 1e-13*math.Abs(x)
}

// number writes all the digits of a short decimal, and five of any other.
func number(x float64) lang.Math {
	if _, exact := decimal(x); exact {
		return notation.Digits(x, 8)
	}
	return notation.Digits(x, 5)
}

// rotation writes an imposed rotation, in degrees if it is a round number of them.
func (w *wording) rotation(n *algebra.Node) lang.Math {
	if !constant(n) {
		return w.value(n, units.Dim{})
	}
	x := n.Eval(nil)
	if _, exact := decimal(x / degree); exact {
		return degrees(x).math
	}
	return number(x) + `\,\text{rad}`
}

// list joins labels with a mark that cannot be taken for a decimal one.
func (w *wording) list(items []lang.Math) lang.Math {
	if slices.ContainsFunc(items, func(m lang.Math) bool { return strings.Contains(string(m), "=") }) {
		return notation.Join(`;\;`, items...)
	}
	return notation.Join(`,\,`, items...)
}

// phrase words a message as a label.
func (w *wording) phrase(m lang.Msg) lang.Math { return asMath(m.Rich(w.language)) }

func asMath(text lang.Rich) (m lang.Math) {
	for _, span := range text {
		if span.Math {
			m += "{" + lang.Math(span.Text) + "}"
		} else {
			m += `\text{` + literal(span.Text) + "}"
		}
	}
	return m
}

var escapes = strings.NewReplacer(`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`)

// literal makes a user's text safe inside \text.
func literal(text string) lang.Math { return lang.Math(escapes.Replace(text)) }

// nodeName writes a node's id in bold, which tells the node A from the section A.
func nodeName(id string) lang.Math { return `\textbf{` + literal(id) + "}" }
