package statics

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

func abs(n *algebra.Node) *algebra.Node { return algebra.Call("abs", n) }

// misread returns the cosine and sine that a calculator set to radians gives for an angle
// typed in degrees.
func misread(angle *algebra.Node) Vector {
	typed := algebra.Div(algebra.Mul(algebra.Int(180), angle), algebra.Call("pi"))
	return Vector{X: algebra.Call("cos", typed), Y: algebra.Call("sin", typed)}
}

// slipsOf returns the mistakes made in resolving an inclined direction, for its x and its y.
// A student works from the acute angle and takes the signs from the figure.
func slipsOf(d Vector, size *algebra.Node, swap string) (x, y []steps.Slip) {
	length := algebra.Call("sqrt", d.Dot(d))
	sx, sy := algebra.Mul(size, algebra.Div(d.X, abs(d.X))), algebra.Mul(size, algebra.Div(d.Y, abs(d.Y)))
	add := func(mistake string, v Vector) {
		x, y = append(x, steps.Slipped(mistake, algebra.Mul(sx, v.X))), append(y, steps.Slipped(mistake, algebra.Mul(sy, v.Y)))
	}
	add(swap, Vector{X: algebra.Div(abs(d.Y), length), Y: algebra.Div(abs(d.X), length)})
	add("radians", misread(algebra.Call("atan2", abs(d.Y), abs(d.X))))
	if swap == "sin-cos" {
		add("unresolved", Vector{X: one, Y: one})
	}
	return x, y
}

func (w *Work) addGeometry() {
	for f, force := range w.Forces {
		d := force.along
		switch {
		case force.IsBar():
			first := len(w.Graph.Quantities)
			d = w.addBar(f)
			w.measures = append(w.measures, slices.Clone(w.Graph.Quantities[first:]))
		case w.inclined(f):
			x, y := slipsOf(d, one, "sin-cos/roller")
			x, y = append(x, steps.Slipped("flat-roller", zero)), append(y, steps.Slipped("flat-roller", one))
			d = Vector{X: w.Hide(quantity.Other, d.X, x...).Ref(), Y: w.Hide(quantity.Other, d.Y, y...).Ref()}
		}
		w.directions = append(w.directions, d)
	}
	// Close gives the step its rows, once it is known which bars count.
	w.Graph.Step(steps.Step{Title: lang.M("statics.geometry"), Weight: 0.5})
	w.geometry = w.Graph.Steps[len(w.Graph.Steps)-1]
}

// addBar adds the length of an element, then its angle, cosine and sine or else its three direction
// cosines. It returns its direction.
func (w *Work) addBar(element int) Vector {
	if w.InSpace() {
		d := member.AddSlant(w.Graph, element).Direction
		return Vector{d[0], d[1], d[2]}
	}
	g, id := w.Graph, w.Model.Elements[element].ID
	d, length := chord(w.Model, element), w.Model.Length(element)
	if !w.inclined(element) {
		axis, run := Right, d.X
		if w.Plane() && w.Vanishes(d.X) {
			axis, run = Up, d.Y
		}
		sign := signOf(float64(g.Sign(run)))
		axis = axis.times(sign)
		g.Add(steps.For(quantity.MemberLength.Of(id)).Is(algebra.Mul(sign, run)))
		g.Add(steps.For(quantity.MemberAngle.Of(id)).Is(algebra.Call("atan2", axis.Y, axis.X)))
		g.Add(steps.For(quantity.Cosine.Of(id)).Is(axis.X))
		g.Add(steps.For(quantity.Sine.Of(id)).Is(axis.Y))
		return axis
	}
	l := g.Add(steps.For(quantity.MemberLength.Of(id)).Is(length, steps.Slipped("length", abs(d.X)), steps.Slipped("length/vertical", abs(d.Y))))
	theta := g.Add(steps.For(quantity.MemberAngle.Of(id)).Is(algebra.Call("atan2", d.Y, d.X)))
	x, y := slipsOf(d, one, "sin-cos")
	part := func(kind *quantity.Kind, function string, run *algebra.Node, slips []steps.Slip) *algebra.Node {
		q := steps.For(kind.Of(id)).Is(algebra.Div(run, length), slips...)
		q.Also = [][]*algebra.Node{{algebra.Div(run, l.Ref())}, {algebra.Call(function, theta.Ref())}}
		return g.Add(q).Ref()
	}
	return Vector{X: part(quantity.Cosine, "cos", d.X, x), Y: part(quantity.Sine, "sin", d.Y, y)}
}

// Close completes the table of geometry with the bars that the questions bring into play.
func (w *Work) Close() {
	g, needed := w.Graph, w.Graph.Quantities
	if w.Asked != nil {
		var asked []*steps.Quantity
		for _, name := range w.Asked {
			if q := g.Find(name); q != nil {
				asked = append(asked, q)
			}
		}
		needed = g.Needs(asked...)
	}
	var bars []int
	for bar, row := range w.measures {
		if slices.ContainsFunc(row, func(q *steps.Quantity) bool { return w.Asks(q.What) || w.inclined(bar) && slices.Contains(needed, q) }) {
			bars, w.geometry.Yields = append(bars, bar), append(w.geometry.Yields, row...)
		}
	}
	if bars == nil {
		g.Steps = slices.DeleteFunc(g.Steps, func(s *steps.Step) bool { return s == w.geometry })
	}
	w.geometry.Explain = func(v *steps.Values) []steps.Item { return w.explainGeometry(v, bars) }
}

// explainGeometry gives the length and the slope of the bars, with those that are alike together. The
// equations take their signs from the figures, so a slope is an acute angle unless it is asked for.
func (w *Work) explainGeometry(v *steps.Values, shown []int) (items []steps.Item) {
	if w.InSpace() {
		items, table := member.ExplainSlants(v, shown)
		if len(shown) == 1 && w.inclined(shown[0]) { // it has just been worked out
			return items
		}
		return append(items, table)
	}
	var slopes []lang.Math
	bars := map[lang.Math]lang.List{}
	for _, bar := range shown {
		row := w.measures[bar]
		for _, q := range row {
			if w.Asks(q.What) {
				items = append(items, steps.Equation{Math: v.Result(q)})
			}
		}
		cos, sin := algebra.Mul(signOf(v.Value(row[2])), row[2].Ref()), algebra.Mul(signOf(v.Value(row[3])), row[3].Ref())
		var angle lang.Math
		if v.Known(row[1]) && !v.InSymbols() {
			angle = `\theta = ` + notation.Measure(math.Atan2(v.Eval(sin), v.Eval(cos)), quantity.Angle.Usual())
		}
		slope := notation.Join(`,\quad `, "L_i = "+v.AmountOf(row[0].Ref(), units.Length), angle,
			`\cos\theta = `+v.Cell(cos, units.Dim{}), `\sin\theta = `+v.Cell(sin, units.Dim{}))
		if bars[slope] == nil {
			slopes = append(slopes, slope)
		}
		bars[slope] = append(bars[slope], w.Model.Elements[bar].ID)
	}
	items = slices.Insert(items, 0, steps.Say("statics.angles"))
	for _, slope := range slopes {
		key := "statics.bars_named"
		if len(bars[slope]) == 1 {
			key = "statics.bar_named"
		}
		items = append(items, steps.Equation{Math: slope, Note: lang.M(key, bars[slope])})
	}
	return items
}
