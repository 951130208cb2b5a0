package frame

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// An inclined direction is resolved as by hand: with the cosine and the sine of the acute angle
// that it makes with x, and with the signs that the figure shows.

func abs(n *node) *node { return algebra.Call("abs", n) }

func (v Vector) key() string { return add(v.X).String() + "," + add(v.Y).String() }

// resolved returns the components of a direction as a correction writes them.
func (w *Work) resolved(d Vector) Vector {
	if named, ok := w.directions[d.key()]; ok {
		return named
	}
	return d
}

// nameComponents gives symbols to the components of an inclined direction, and so to those of its
// normal and their opposites. Each of flat is what it would be on a level roller, if it is one's.
func (w *Work) nameComponents(d Vector, symbols [2]lang.Math, flat ...*node) []*steps.Quantity {
	signs := [2]int{w.Sign(d.X) | 1, w.Sign(d.Y) | 1}
	sizes := [2]*node{signed(signs[0], d.X), signed(signs[1], d.Y)}
	degrees := div(mul(algebra.Int(180), algebra.Call("atan2", sizes[1], sizes[0])), algebra.Call("pi"))
	parts := make([]*steps.Quantity, 2)
	for i, function := range []string{"cos", "sin"} {
		slips := []steps.Slip{steps.Slipped("sin-cos", sizes[1-i]), steps.Slipped("radians", algebra.Call(function, degrees))}
		if flat != nil {
			slips = append(slips, steps.Slipped("flat-roller", flat[i]))
		}
		parts[i] = w.Hide(symbols[i], units.Dim{}, sizes[i], slips...)
	}
	named := Vector{signed(signs[0], parts[0].Ref()), signed(signs[1], parts[1].Ref())}
	for range 4 {
		w.directions[d.key()] = named
		d, named = d.Normal(), named.Normal()
	}
	return parts
}

// nameAngle does so for a direction that the model gives by an angle.
func (w *Work) nameAngle(d Vector, flat ...*node) {
	if _, named := w.directions[d.key()]; named || !d.Inclined() {
		return
	}
	symbols := [2]lang.Math{notation.Formula(signed(w.Sign(d.X)|1, d.X)), notation.Formula(signed(w.Sign(d.Y)|1, d.Y))}
	constant := true
	d.X.EachSymbol(func(string) { constant = false })
	if acute := algebra.Call("atan2", abs(d.Y), abs(d.X)); constant {
		symbols = [2]lang.Math{`\cos ` + notation.Angle(acute), `\sin ` + notation.Angle(acute)}
	}
	w.nameComponents(d, [2]lang.Math{Factor(symbols[0]), Factor(symbols[1])}, flat...)
}

// addGeometry names the directions of the rollers and of the inclined members.
func (w *Work) addGeometry() {
	for _, f := range w.Forces {
		if f.Kind == quantity.Rn {
			w.nameAngle(f.Along, zero, one)
		}
	}
	for i, e := range w.Model.Elements {
		d := w.Tangent(i)
		if _, named := w.directions[d.key()]; named || !d.Inclined() {
			continue
		}
		angle := notation.Sub(`\alpha`, e.ID)
		parts := w.nameComponents(d, [2]lang.Math{`\cos ` + angle, `\sin ` + angle})
		span := w.Position(Place{Node: e.Nodes[1]}).Minus(w.Position(Place{Node: e.Nodes[0]}))
		runs := [2]*node{w.Amount(units.Length, signed(w.Sign(span.X), span.X)), w.Amount(units.Length, signed(w.Sign(span.Y), span.Y))}
		length := w.Hide(notation.Sub("L", e.ID), units.Length, algebra.Call("sqrt", add(algebra.Pow(runs[0], 2), algebra.Pow(runs[1], 2))))
		w.Step(lang.M("frame.slopes"), 0.5, parts, func(v *steps.Values) []steps.Item {
			row := []lang.Math{Line(v, length)}
			for k, q := range parts {
				row = append(row, notation.Chain(q.Symbol, Rule(v, div(runs[k], length.Ref())), v.Number(q.Ref(), units.Dim{})))
			}
			return []steps.Item{steps.Equation{Math: notation.Join(`,\quad `, row...), Note: lang.M("frame.acute", angle)}}
		})
	}
}
