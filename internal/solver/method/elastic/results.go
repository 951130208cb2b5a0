package elastic

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/method/flexure"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// exactLine returns EI times v, or its derivative, with the unknowns put in.
func (b *beam) exactLine(s *stretch, order int) (line member.Poly) {
	for i, p := range s.parts(order) {
		if i > 0 {
			p = p.Times(member.Poly{b.found[i-1].Ref()})
		}
		line = line.Plus(p)
	}
	return line
}

// line is exactLine with each coefficient as one amount.
func (b *beam) line(s *stretch, order int) member.Poly {
	line := b.exactLine(s, order)
	for power, c := range line {
		line[power] = b.Amount(dimOf(order+power), c)
	}
	return line
}

// addResults adds the elastic line of each element that it is asked of, and reads the motions from it.
func (b *beam) addResults() {
	for i, e := range b.Model.Elements {
		if b.asksLine(e) {
			b.addLine(i)
		}
	}
	for n, joint := range b.Model.Nodes {
		b.addReading(quantity.Uy.Of(joint.ID), b.atEnd(b.Ends(n)[0], 0))
		if i := slices.IndexFunc(b.Ends(n), b.Holds); i >= 0 {
			b.addReading(quantity.Rz.Of(joint.ID), b.atEnd(b.Ends(n)[i], 1))
		}
	}
	for _, p := range b.Model.Points {
		s := b.stretches[p.Element][b.states[0].Laws(p.Element).M.StretchAt(b.Graph, p.At, model.Before)]
		b.addReading(quantity.UyAt.Of(p.ID), b.read(s, 0, algebra.Add(p.At)))
		b.addReading(quantity.RzAt.Of(p.ID), b.read(s, 1, algebra.Add(p.At)))
	}
}

func (b *beam) asksLine(e model.Element) bool {
	return slices.ContainsFunc(b.Asked, func(name quantity.Name) bool { return name.WithPart(0) == quantity.ElasticLine.Of(e.ID) })
}

func (b *beam) addLine(element int) {
	var law member.Law
	for _, s := range b.stretches[element] {
		law = append(law, member.Stretch{From: s.from, To: s.to, Poly: b.line(s, 0).Times(member.Poly{algebra.Div(one, s.rigidity)})})
	}
	for i, part := range along.Function(b.Graph, quantity.ElasticLine, element, law).Parts {
		s := b.stretches[element][i]
		line := b.line(s, 0)
		b.Step(lang.M("elastic.line"), 1, []*steps.Quantity{part}, func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Equation{Math: notation.F(`%s = \frac{1}{%s}\left(%s\right)`, part.Symbol, frame.RigiditySymbol(v, s.rigidity), v.Polynomial(line, lineDim))}}
		}, b.found[s.first])
	}
}

func (b *beam) addReading(name quantity.Name, r reading) {
	if !b.Wants(name) {
		return
	}
	x := b.Amount(units.Length, r.x)
	q := b.Graph.Add(steps.For(name).Is(mul(b.sign(r), algebra.Div(b.line(r.stretch, r.order).At(x), r.rigidity))))
	// A student's own elastic line gives the deflection too.
	if whole := b.Graph.Find(quantity.ElasticLine.Of(b.Model.Elements[r.element].ID)); whole != nil && r.order == 0 {
		part := whole.Parts[slices.Index(b.stretches[r.element], r.stretch)]
		sample := b.Graph.Sample(part, b.Graph.Abscissa().Name, r.x, []*node{mul(b.sign(r), q.Cells[0])})
		q.Also = [][]*node{{mul(b.sign(r), sample.Ref())}}
	}
	b.Step(lang.M("elastic.results"), 1, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		l := steps.LineOf(q)
		l.Rule = b.write(v, r)
		return []steps.Item{steps.Equation{Math: v.Write(l), Note: flexure.Sense(v, q)}}
	}, b.found[r.first])
}

// upward returns the deflection of each element along y.
func (b *beam) upward() []member.Law {
	laws := make([]member.Law, len(b.stretches))
	for i, stretches := range b.stretches {
		for _, s := range stretches {
			origin := b.read(s, 0, zero) // with the place that x = 0 is read at
			x := member.Poly{origin.x, one}
			if origin.mirrored {
				x[1] = algebra.Neg(mul(b.Axis(i).Cos, b.Axis(origin.element).Cos))
			}
			upward := b.exactLine(origin.stretch, 0).Of(x).Times(member.Poly{algebra.Div(b.sign(origin), origin.rigidity)})
			laws[i] = append(laws[i], member.Stretch{From: s.from, To: s.to, Poly: upward})
		}
	}
	return laws
}

// addEnding closes on a drawing of the elastic line, then on its greatest ordinate or, if that has no value, on a check.
func (b *beam) addEnding(conditions []condition) {
	laws := b.upward()
	b.Graph.Step(steps.Step{Title: lang.M("elastic.line"), Closing: true, After: b.found, Explain: func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Figure{Sketch: b.drawLine(v, laws)}}
	}})
	b.CheckWith(b.found, func(v *steps.Values) []steps.Item {
		if remark := b.greatest(v, laws); remark != nil {
			return []steps.Item{remark}
		}
		return b.check(v, conditions)
	})
}

func (b *beam) drawLine(v *steps.Values, laws []member.Law) sketch.Deformed {
	const pieces = 32
	drawn := sketch.Deformed{Model: v.Model, Moves: make([][]sketch.Point, len(laws))}
	for i, law := range laws {
		for k := range pieces + 1 {
			x := v.Eval(b.Axis(i).Length) * float64(k) / pieces
			for len(law) > 1 && x > v.Eval(law[0].To) {
				law = law[1:]
			}
			drawn.Moves[i] = append(drawn.Moves[i], sketch.Point{Y: v.Eval(law[0].Poly.At(algebra.Float(x)))})
		}
	}
	return drawn
}

func (b *beam) greatest(v *steps.Values, laws []member.Law) steps.Item {
	if v.InSymbols() || slices.ContainsFunc(slices.Concat(laws...), func(s member.Stretch) bool { return !v.KnownFormula(s.Poly.At(s.To)) }) {
		return nil
	}
	peaks := member.Diagram(v, laws, 0, func(_ *node, value float64) lang.Math { return notation.Number(value) }).Notes
	if len(peaks) == 0 {
		return nil
	}
	top := slices.MaxFunc(peaks, func(a, b sketch.Note) int { return cmp.Compare(math.Abs(a.At.Y), math.Abs(b.At.Y)) })
	size, place := notation.Measure(math.Abs(top.At.Y), v.UnitOf(quantity.Displacement, units.Length)), notation.Measure(top.At.X, v.Working(units.Length))
	return steps.Say("elastic.greatest", size, v.Model.Elements[top.Element].ID, place, notation.Formula(b.Graph.Abscissa()))
}
