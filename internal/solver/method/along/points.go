package along

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

func (w *work) addPoints() error {
	for _, p := range w.m.Points {
		for _, f := range forces {
			if !f.in(w.m, w.m.Elements[p.Element]) || !w.wanted(f.at.Of(p.ID)) {
				continue
			}
			if err := w.addForceAt(p, f); err != nil && w.asked != nil {
				return err
			}
		}
		if w.solved.Translation != nil {
			w.addMotionAt(p)
		}
	}
	return nil
}

// Jump returns the error of asking for a force at a point where its law jumps and that has no side, or
// nil. Size is that of the forces at play.
func Jump(g *steps.Graph, name quantity.Name, law member.Law, size *algebra.Node) error {
	p := g.Model.PointNamed(name.ID)
	before, after := law.StretchAt(g, p.At, model.Before), law.StretchAt(g, p.At, model.After)
	if p.Side != "" || before == after || member.Equal(g, law[before].Poly.At(p.At), law[after].Poly.At(p.At), size) {
		return nil
	}
	return lang.M("along.jump", name.String(), p.ID)
}

func (w *work) addForceAt(p model.Point, f force) error {
	s, name := w.span(p.Element), f.at.Of(p.ID)
	law := w.law(f, s)
	if err := Jump(w.g, name, law, w.scale(f, s)); err != nil {
		return err
	}
	written, stretch := w.write(f, s), law.StretchAt(w.g, p.At, p.Side)
	q := w.g.Add(steps.For(name).Is(law[stretch].Poly.At(p.At)))
	s.offer(q)
	w.carry(q, f.along.Of(s.ID), stretch, p.At)
	w.step("points", 0.75, []*steps.Quantity{q}, []*steps.Quantity{written}, func(v *steps.Values) []steps.Item {
		rule := valueAt(v, f.letter(), p)
		return []steps.Item{steps.Equation{Math: notation.Chain(q.Symbol, rule, v.Amount(q.Ref(), q.Measure)), Note: lang.M("along.in", s.ID)}}
	})
	return nil
}

// valueAt writes M(2), or V(2⁻) for a side.
func valueAt(v *steps.Values, letter lang.Math, p model.Point) lang.Math {
	x := v.Number(p.At, units.Length)
	if p.Side != "" {
		x = notation.F("{%s}^{%s}", x, map[model.Side]lang.Math{model.Before: "-", model.After: "+"}[p.Side])
	}
	return notation.F(`%s\left(%s\right)`, letter, x)
}

func (w *work) addMotionAt(p model.Point) {
	e, moves := w.m.Elements[p.Element], w.m.Kind.Translations()
	for _, kind := range []*quantity.Kind{quantity.UxAt, quantity.UyAt, quantity.RzAt} {
		exists := map[*quantity.Kind]bool{
			quantity.UxAt: slices.Contains(moves, model.AlongX), quantity.UyAt: slices.Contains(moves, model.AlongY), quantity.RzAt: e.Type == model.Bending,
		}[kind]
		if !exists || e.Type == model.Bar3 || !w.wanted(kind.Of(p.ID)) {
			continue
		}
		s := w.span(p.Element)
		line := w.deflect(s)
		stretch := line.v.StretchAt(w.g, p.At, p.Side)
		u, v := line.u[stretch].Poly.At(p.At), line.v[stretch].Poly.At(p.At)
		formula := line.v[stretch].Poly.Derivative().At(p.At)
		alongShare, acrossShare := s.Axis.Cos, algebra.Neg(s.Axis.Sin)
		if kind == quantity.UyAt {
			alongShare, acrossShare = s.Axis.Sin, s.Axis.Cos
		}
		if kind != quantity.RzAt {
			formula = algebra.Add(algebra.Mul(u, alongShare), algebra.Mul(v, acrossShare))
		}
		q := w.g.Add(steps.For(kind.Of(p.ID)).Is(formula))
		if kind == quantity.UyAt && w.g.IsZero(alongShare) && w.g.Sign(acrossShare) > 0 {
			w.carry(q, quantity.ElasticLine.Of(s.ID), stretch, p.At)
		}
		w.step("points", 0.75, []*steps.Quantity{q}, []*steps.Quantity{line.written}, func(values *steps.Values) []steps.Item {
			rule := valueAt(values, "v'", model.Point{At: p.At})
			if kind != quantity.RzAt {
				rule = projection(values, model.Point{At: p.At}, alongShare, acrossShare)
			}
			return []steps.Item{steps.Equation{Math: notation.Chain(q.Symbol, rule, values.Amount(q.Ref(), q.Measure)), Note: lang.M("along.in", s.ID)}}
		})
	}
}

// projection writes a global displacement from the local ones: 0.6·u(2) − 0.8·v(2).
func projection(v *steps.Values, p model.Point, alongShare, acrossShare *algebra.Node) (sum lang.Math) {
	for i, share := range []*algebra.Node{alongShare, acrossShare} {
		x := v.Eval(share)
		switch {
		case x == 0:
			continue
		case x < 0:
			sum, share, x = sum+" - ", algebra.Neg(share), -x
		case sum != "":
			sum += " + "
		}
		if x < 1-1e-12 {
			sum += v.Number(share, units.Dim{}) + `\,`
		}
		sum += valueAt(v, []lang.Math{"u", "v"}[i], p)
	}
	return sum
}
