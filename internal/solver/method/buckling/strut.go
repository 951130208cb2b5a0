package buckling

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/section"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var pi = algebra.Call("pi")

// strut is one element in one graph. Its methods take for granted that it lacks nothing.
type strut struct {
	model.Element
	g     *steps.Graph
	index int
}

// lacks returns the error of asking a quantity that rests on a datum which the element is not given, or nil.
func (s strut) lacks(asked string, kind *quantity.Kind) error {
	bends := s.Section != nil || s.I != nil
	uses := func(kinds ...*quantity.Kind) bool { return slices.Contains(kinds, kind) }
	both := uses(quantity.Governs, quantity.AllowedLoad)
	euler := both || uses(quantity.CriticalLoad, quantity.CriticalStress)
	switch {
	case s.Type == model.Spring || s.Rigid:
		return lang.M("buckling.not_a_strut", asked, s.ID)
	case uses(quantity.Slenderness) && !bends, euler && !bends && s.EI == nil:
		return lang.M("buckling.no_inertia", asked, s.ID)
	case s.E == nil && (uses(quantity.LimitSlenderness) || euler && (s.EI == nil || s.Section != nil)):
		return lang.M("buckling.no_modulus", asked, s.ID)
	case s.Section == nil && s.A == nil && (both || uses(quantity.Slenderness, quantity.CriticalStress, quantity.SquashLoad)):
		return lang.M("buckling.no_area", asked, s.ID)
	case s.g.Model.Strength == nil && (both || uses(quantity.SquashLoad, quantity.LimitSlenderness)):
		return lang.M("strength.no_table", asked)
	}
	return nil
}

// result returns a quantity of the element. If the graph lacks it, define gives it its formula, and
// explain, if it is not nil, writes its step.
func (s strut) result(kind *quantity.Kind, weight float64, define func(steps.Quantity) steps.Quantity, explain func(*steps.Values, *steps.Quantity) []steps.Item) *steps.Quantity {
	if q := s.g.Find(kind.Of(s.ID)); q != nil {
		return q
	}
	q := steps.For(kind.Of(s.ID))
	q.AtSection = true
	added := s.g.Add(define(q))
	step := steps.Step{Title: lang.M("buckling.title"), Yields: []*steps.Quantity{added}, Weight: weight}
	if explain != nil {
		step.Explain = func(v *steps.Values) []steps.Item { return explain(v, added) }
	}
	s.g.Step(step)
	return added
}

func (s strut) area() *algebra.Node {
	if s.Section != nil {
		return section.Of(s.g, s.Section).Area().Ref()
	}
	return s.A
}

// rigidity returns EI about the weaker axis. A second moment that is given alone is taken to be about it.
func (s strut) rigidity() *algebra.Node {
	switch {
	case s.Section != nil:
		return algebra.Mul(s.E, section.Of(s.g, s.Section).Weakest().Ref())
	case s.EI != nil:
		return s.EI
	}
	return algebra.Mul(s.E, s.I)
}

func (s strut) yield() *algebra.Node {
	return cmp.Or(s.g.Model.Strength.Compression, s.g.Model.Strength.Yield)
}

// length returns that of the element: the method's own, if it has worked it out.
func (s strut) length() *algebra.Node {
	name := quantity.MemberLength.Of(s.ID)
	q := cmp.Or(s.g.Find(name), s.g.Get("#"+name.String()))
	if q == nil {
		own := steps.For(name).Is(s.g.Model.Length(s.index))
		own.Name, own.What, own.Hidden = "#"+own.Name, quantity.Name{}, true
		q = s.g.Add(own)
	}
	return q.Ref()
}

func (s strut) effectiveLength() *steps.Quantity {
	return s.result(quantity.EffectiveLength, 0.75, func(q steps.Quantity) steps.Quantity {
		q.AtSection = false
		if s.Buckling == nil {
			return q.Is(s.length())
		}
		return q.Is(algebra.Mul(s.Buckling, s.length()), steps.Slipped("effective-length", s.length()),
			steps.Slipped("effective-length/inverse", algebra.Div(s.length(), s.Buckling)))
	}, func(v *steps.Values, q *steps.Quantity) []steps.Item {
		items := []steps.Item{steps.Equation{Math: notation.Chain(v.Line(q), v.ForSection(q))}}
		if factor := s.factor(v.Model); slices.Contains(sketch.EulerFactors, factor) && s.firstWithItsFactor(v) {
			items = append(items, steps.Figure{Sketch: sketch.Strut{Factor: factor}})
		}
		return items
	})
}

func (s strut) factor(m *model.Model) float64 { return cmp.Or(m.Eval(s.Buckling), 1) }

// firstWithItsFactor reports whether the correction has no earlier strut that buckles in the same shape.
func (s strut) firstWithItsFactor(v *steps.Values) bool {
	for _, q := range v.Graph.Quantities {
		if q.What.Kind == quantity.EffectiveLength && v.Printed(q) && strutNamed(s.g, q.What.ID).factor(v.Model) == s.factor(v.Model) {
			return q.What.ID == s.ID
		}
	}
	return true
}

func (s strut) criticalLoad() *steps.Quantity {
	return s.result(quantity.CriticalLoad, 1.5, func(q steps.Quantity) steps.Quantity {
		rigidity, length := s.rigidity(), s.effectiveLength().Ref()
		over := func(top, bottom *algebra.Node) *algebra.Node { return algebra.Div(algebra.Mul(top, rigidity), bottom) }
		q = q.Is(over(algebra.Pow(pi, 2), algebra.Pow(length, 2)),
			steps.Slipped("euler-square", over(pi, algebra.Pow(length, 2))), steps.Slipped("euler-square/length", over(algebra.Pow(pi, 2), length)))
		if s.Buckling != nil {
			q.Slips = append(q.Slips, steps.Slipped("euler-square/factor", over(algebra.Pow(pi, 2), algebra.Mul(length, s.length()))))
		}
		return q
	}, func(v *steps.Values, q *steps.Quantity) []steps.Item {
		line := steps.LineOf(q)
		if s.EI == nil && !hasName(s.E) || s.Section == nil && !hasName(cmp.Or(s.EI, s.I)) {
			line.Rule = notation.F(`\frac{\pi^2 E I}{{%s}^2}`, s.effectiveLength().Symbol)
		}
		return []steps.Item{steps.Equation{Math: v.Write(line)}}
	})
}

func hasName(formula *algebra.Node) (named bool) {
	formula.EachSymbol(func(string) { named = true })
	return named
}

func (s strut) gyration() *algebra.Node {
	if s.Section != nil {
		return section.Of(s.g, s.Section).Gyration().Ref()
	}
	own := steps.Quantity{Name: "#gyration." + s.ID, Symbol: notation.Sub("i", s.ID), Measure: quantity.SectionSize, Hidden: true, AtSection: true}
	radius := s.g.Add(section.Radius(own, s.I, s.A))
	s.g.Step(steps.Step{Title: lang.M("buckling.title"), Yields: []*steps.Quantity{radius}, Weight: 0.75})
	return radius.Ref()
}

func (s strut) slenderness() *steps.Quantity {
	return s.result(quantity.Slenderness, 1, func(q steps.Quantity) steps.Quantity {
		radius := s.gyration()
		return q.Is(algebra.Div(s.effectiveLength().Ref(), radius))
	}, nil)
}

func (s strut) criticalStress() *steps.Quantity {
	return s.result(quantity.CriticalStress, 1, func(q steps.Quantity) steps.Quantity { return q.Is(algebra.Div(s.criticalLoad().Ref(), s.area())) }, nil)
}

func (s strut) squashLoad() *steps.Quantity {
	return s.result(quantity.SquashLoad, 1, func(q steps.Quantity) steps.Quantity { return q.Is(algebra.Mul(s.area(), s.yield())) }, nil)
}

// limitSlenderness is the one at which π²E/λ² is the yield stress.
func (s strut) limitSlenderness() *steps.Quantity {
	return s.result(quantity.LimitSlenderness, 1, func(q steps.Quantity) steps.Quantity {
		return q.Is(algebra.Mul(pi, algebra.Call("sqrt", algebra.Div(s.E, s.yield()))))
	}, nil)
}

func (s strut) governs() *steps.Quantity {
	critical, squash := s.criticalLoad(), s.squashLoad()
	return s.result(quantity.Governs, 1, func(q steps.Quantity) steps.Quantity {
		q.Offer("yield", lang.M("buckling.yield"), algebra.Div(critical.Ref(), squash.Ref()))
		q.Offer("buckling", lang.M("buckling.buckling"), algebra.Int(1))
		return q
	}, func(v *steps.Values, q *steps.Quantity) []steps.Item {
		if !v.Known(q) {
			return nil
		}
		items := []steps.Item{steps.Say("buckling.governed_by_"+v.Chosen(q)[0], critical.Symbol, squash.Symbol)}
		if s.E != nil && v.KnownFormula(s.E) && v.KnownFormula(s.yield()) {
			items = append(items, s.curve(v, v.Value(critical)/v.Value(squash)))
		}
		return items
	})
}

// curve draws the stress that a strut can bear against its slenderness, and marks this one, whose
// critical load is some times its squash load.
func (s strut) curve(v *steps.Values, times float64) steps.Item {
	unit := v.UnitOf(quantity.Stress, units.Stress)
	yield, limit := v.Eval(s.yield())/unit.Size(), math.Pi*math.Sqrt(v.Eval(s.E)/v.Eval(s.yield()))
	own := limit / math.Sqrt(times)
	euler := func(from, to float64) (points []sketch.Point) {
		for k := 0.0; k <= 40; k++ {
			slenderness := from + (to-from)*k/40
			points = append(points, sketch.Point{X: slenderness, Y: yield * math.Pow(limit/slenderness, 2)})
		}
		return points
	}
	return steps.Figure{Sketch: sketch.Plot{
		Small: true, XLabel: `\lambda`, YLabel: notation.F(`\sigma\;(%s)`, notation.Unit(unit)),
		Curves: []sketch.Curve{
			{Points: []sketch.Point{{Y: yield}, {X: limit, Y: yield}}},
			{Points: euler(0.85*limit, limit), Dashed: true},
			{Points: euler(limit, max(2*limit, 1.2*own)), Label: `\pi^2 E/\lambda^2`},
		},
		Marks: []sketch.Mark{{At: sketch.Point{X: own, Y: yield * min(times, 1)}, Label: notation.ID(s.ID)}},
	}}
}

func (s strut) allowedLoad() *steps.Quantity {
	return s.result(quantity.AllowedLoad, 1, func(q steps.Quantity) steps.Quantity {
		critical, squash, safety := s.criticalLoad().Ref(), s.squashLoad().Ref(), cmp.Or(s.g.Model.Strength.Safety, algebra.Int(1))
		least := algebra.Call("min", critical, squash)
		q.AtSection = false
		return q.Is(algebra.Div(least, safety), steps.Slipped("safety", least), steps.Slipped("governing", algebra.Div(algebra.Call("max", critical, squash), safety)))
	}, nil)
}

// addRoutes lets a student go from the slenderness to the critical stress, and from either to the load.
func (s strut) addRoutes() {
	find := func(kind *quantity.Kind) *steps.Quantity { return s.g.Find(kind.Of(s.ID)) }
	offer := func(q *steps.Quantity, cells ...*algebra.Node) {
		if q != nil {
			q.Also = append(q.Also, cells)
		}
	}
	load, stress, slenderness := find(quantity.CriticalLoad), find(quantity.CriticalStress), find(quantity.Slenderness)
	if stress != nil {
		offer(load, algebra.Mul(stress.Ref(), s.area()))
	}
	if slenderness != nil && s.E != nil {
		euler := algebra.Div(algebra.Mul(algebra.Pow(pi, 2), s.E), algebra.Pow(slenderness.Ref(), 2))
		offer(stress, euler)
		offer(load, algebra.Mul(euler, s.area()))
	}
}
