package along

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// elasticLine is the displacements of a member along and across itself.
type elasticLine struct {
	u, v    member.Law
	written *steps.Quantity // what stands for the step that finds them
}

// between returns the law that has the changes of a given one, on top of the straight line that brings
// it to two values at the ends. The given law starts at 0, and slope is that of the line.
func between(law member.Law, first, slope *algebra.Node) member.Law {
	return law.Map(member.Poly{first, slope}.Plus)
}

func slopeBetween(law member.Law, first, last, length *algebra.Node) *algebra.Node {
	return algebra.Div(algebra.Add(last, algebra.Neg(first), algebra.Neg(law[len(law)-1].Poly.At(length))), length)
}

// deflect adds, once, the step that finds the displacements along a member.
func (w *work) deflect(s *span) *elasticLine {
	if s.line != nil {
		return s.line
	}
	var u, v [2]*algebra.Node
	first, last := s.Ends()
	for end, node := range []int{first, last} {
		ux, uy := w.solved.Translation(node)
		u[end] = algebra.Add(algebra.Mul(ux, s.Axis.Cos), algebra.Mul(uy, s.Axis.Sin))
		v[end] = algebra.Sub(algebra.Mul(uy, s.Axis.Cos), algebra.Mul(ux, s.Axis.Sin))
	}
	zero, length := algebra.Int(0), s.Axis.Length
	stretch := s.Forces.N.Over(s.AxialRigidity()).Primitive(zero)
	sag := member.Curvature(w.m, s.index, s.Forces.M).Primitive(zero).Primitive(zero)
	turn := w.hide("turn."+s.ID, `v'(0)`, quantity.Rotation, slopeBetween(sag, v[0], v[1], length))
	strain := w.hide("strain."+s.ID, "", quantity.Other, slopeBetween(stretch, u[0], u[1], length))
	s.line = &elasticLine{between(stretch, u[0], strain.Ref()), between(sag, v[0], turn.Ref()), turn}

	yields, after := []*steps.Quantity{turn, strain}, s.After
	if s.BendingRigidity() != nil {
		after = []*steps.Quantity{w.write(moment, s)}
	}
	if s.Type == model.Bending && w.wanted(quantity.ElasticLine.Of(s.ID)) {
		yields = append(yields, Function(w.g, quantity.ElasticLine, s.index, s.line.v).Parts...)
	}
	w.step("deflection", 1+float64(len(sag)), yields, after, func(values *steps.Values) []steps.Item { return w.explainLine(values, s, v) })
	return s.line
}

func (w *work) explainLine(v *steps.Values, s *span, ends [2]*algebra.Node) []steps.Item {
	law, free := lang.Math(`v'' = M/(EI)`), member.FreeCurvature(w.m, s.index)
	switch {
	case s.BendingRigidity() == nil:
		law = `v'' = 0`
	case !free.IsZero():
		law += ` + \alpha\,(\Delta T_{-y} - \Delta T_{+y})/h`
	}
	at := func(x, value *algebra.Node) lang.Math {
		return notation.F("v(%s) = %s", v.Number(x, units.Length), v.AmountOf(value, units.Length))
	}
	items := []steps.Item{steps.Say("along.integrate", s.ID, law), steps.Row(at(algebra.Int(0), ends[0]), at(s.Axis.Length, ends[1]))}
	// The motion along the member counts only for a point of a frame.
	slides := w.m.Kind != model.Beam && (w.asked == nil || w.asked.Has(quantity.UxAt, quantity.UyAt)) || s.Type != model.Bending
	for i, stretch := range s.line.v {
		items = append(items, steps.Equation{Math: polynomial(v, "v", "", stretch.Poly, units.Length), Note: bounds(v, s.line.v, i)})
		if slides {
			items = append(items, steps.Equation{Math: polynomial(v, "u", "", s.line.u[i].Poly, units.Length), Note: lang.M("along.slides")})
		}
	}
	return items
}
