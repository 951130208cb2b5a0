package flexure

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// addImposed adds what each member would do if it were free: curve under a gradient, and grow by
// temperature or misfit.
func (s *Solver) addImposed() {
	s.curvatures, s.growths = make([]*node, len(s.Model.Elements)), make([]*node, len(s.Model.Elements))
	for i, e := range s.Model.Elements {
		if formula := member.FreeCurvature(s.Model, i); !s.Vanishes(formula) {
			q := s.Hide(notation.Sub(`\kappa`, e.ID), units.Length.Pow(-1), formula)
			s.curvatures[i] = q.Ref()
			s.showImposed(q, `\alpha_{T}\,\frac{\Delta T_{-} - \Delta T_{+}}{h}`, lang.M("flexure.curvature"))
		}
		if formula := member.FreeExtension(s.Model, i, s.Amount(units.Length, s.Axis(i).Length)); !s.Vanishes(member.FreeExtension(s.Model, i, s.Axis(i).Length)) {
			q := s.Hidden(notation.Sub(`\Delta L`, e.ID), units.Length)
			q.Measure = quantity.Displacement
			added := s.Graph.Add(q.Is(formula))
			s.growths[i] = added.Ref()
			s.showImposed(added, "", lang.M("flexure.growth"))
		}
	}
}

func (s *Solver) showImposed(q *steps.Quantity, rule lang.Math, note lang.Msg) {
	s.Step(lang.M("flexure.imposed"), 0.5, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		l := steps.LineOf(q)
		if l.Rule = rule; rule == "" {
			l.Rule = q.Symbol
			if v.InSymbols() {
				l.Rule = frame.Rule(v, l.Formula)
			}
		}
		return []steps.Item{steps.Equation{Math: v.Write(l), Note: note}}
	})
}

// Curvature returns the v″ that a gradient gives to an element, or nil.
func (s *Solver) Curvature(element int) *algebra.Node { return s.curvatures[element] }
