package flexure

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// motion is a displacement or a rotation to be found.
type motion struct {
	quantity.Name
	frame.Place
	along frame.Vector // zero for a rotation
}

func (m motion) turns() bool { return m.along == frame.Vector{} }

// motions lists those of the nodes, then those of the points of the beams.
func (s *Solver) motions() (all []motion) {
	offer := func(id string, at frame.Place, turns bool, kinds [3]*quantity.Kind) {
		for i, along := range []frame.Vector{frame.Right, frame.Up, {}} {
			if [...]bool{s.Plane(), true, turns}[i] {
				all = append(all, motion{kinds[i].Of(id), at, along})
			}
		}
	}
	for n, joint := range s.Model.Nodes {
		offer(joint.ID, frame.Place{Node: n}, s.Rotates(n), [3]*quantity.Kind{quantity.Ux, quantity.Uy, quantity.Rz})
		if support := s.Model.SupportAt(n); support != nil && support.Slides() {
			tangent, _ := s.Slope(*support)
			all = append(all, motion{quantity.Ut.Of(joint.ID), frame.Place{Node: n}, tangent})
		}
	}
	for _, p := range s.Model.Points {
		if s.Bends(p.Element) {
			offer(p.ID, frame.Place{Element: p.Element, At: add(p.At)}, true, [3]*quantity.Kind{quantity.UxAt, quantity.UyAt, quantity.RzAt})
		}
	}
	return all
}

// addMotions adds those that are wanted, in the order in which they are asked.
func (s *Solver) addMotions() {
	all := s.motions()
	for _, name := range s.Asked {
		if i := slices.IndexFunc(all, func(m motion) bool { return m.Name == name }); i >= 0 {
			s.addMotion(all[i])
		}
	}
	for _, m := range all {
		if s.Asked == nil {
			s.addMotion(m)
		}
	}
}

// translation returns that of a node, which it finds if need be.
func (s *Solver) translation(n int) (ux, uy *algebra.Node) {
	id, at := s.Model.Nodes[n].ID, frame.Place{Node: n}
	ux = zero
	if s.Plane() {
		ux = s.addMotion(motion{quantity.Ux.Of(id), at, frame.Right}).Ref()
	}
	return ux, s.addMotion(motion{quantity.Uy.Of(id), at, frame.Up}).Ref()
}

func (s *Solver) addMotion(m motion) *steps.Quantity {
	if q := s.Graph.Find(m.Name); q != nil {
		return q
	}
	given := func(formula *node, why string) *steps.Quantity {
		q := s.Graph.Add(steps.For(m.Name).Is(add(formula)))
		s.Step(lang.M("flexure.motion", q.Symbol), 0.3, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Say(why, m.ID), steps.Equation{Math: v.Line(q)}}
		})
		return q
	}
	if m.Kind == quantity.Ut && !(s.Plane() && m.along.Inclined()) {
		kind, along := quantity.Uy, frame.Up
		if m.along.Y.IsZero() && s.Plane() {
			kind, along = quantity.Ux, frame.Right
		}
		return given(mul(m.along.Dot(along), s.addMotion(motion{kind.Of(m.ID), m.Place, along}).Ref()), "energy.projected")
	}
	for _, i := range s.Restraints(m.Node) {
		if force := s.Forces[i]; m.At == nil && force.Stiffness == nil && force.Along == m.along {
			return given(force.Settlement, "energy.held")
		}
	}
	for _, i := range s.Restraints(m.Node) { // what is left is a spring
		if force := s.Forces[i]; m.At == nil && force.Along == m.along && s.real.Quantity(i) != nil {
			return given(sub(force.Settlement, div(s.real.Quantity(i).Ref(), force.Stiffness)), "flexure.on_spring")
		}
	}
	if load, sense := s.soleLoad(m); s.byEnergy && sense != 0 {
		return s.byOwnLoad(m, load, sense)
	}
	return s.byVirtualWork(m)
}

// byVirtualWork puts a unit load along a motion. For Castigliano's theorem the same forces are the
// derivatives of the real ones with respect to a load that is added there.
func (s *Solver) byVirtualWork(m motion) *steps.Quantity {
	symbol, per := steps.For(m.Name).Symbol, units.Force
	label, words := lang.Math("1"), "flexure.unit_force"
	if m.turns() {
		per, words = units.Moment, "flexure.unit_couple"
	}
	title, unit := lang.M("energy.unit_load", symbol), column{symbols: [2]lang.Math{"m", "n"}}
	if s.byEnergy {
		label, words = s.FreeLetter("F", "T", "Z"), words+"_added"
		if m.turns() {
			label = s.FreeLetter("C", "T", "Z")
		}
		if string(label) == m.ID {
			label += "^{*}"
		}
		title = lang.M("energy.fictitious", symbol)
		unit.symbols = [2]lang.Math{notation.F(`\frac{\partial M}{\partial %s}`, label), notation.F(`\frac{\partial N}{\partial %s}`, label)}
	}
	opening := s.Opening(title, 0.5, func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say(words, m.ID, symbol, label)}
		if s.Degree() > 0 {
			items[0] = steps.Say("flexure.on_released", lang.M(words, m.ID, symbol, label))
		}
		drawn := unit.Draw(v, nil)
		drawn.Forces[len(drawn.Forces)-1].Label = label
		return append(append(items, steps.Figure{Sketch: drawn}), unit.MomentDiagram(v, unit.symbols[bending])...)
	})
	unit.State = s.Solve(s.Released, frame.Case{Unit: s.UnitLoad(m.Place, m.along), Per: per, Mark: "'", Title: title, After: []*steps.Quantity{opening}})
	unit.FindLaws()
	l := s.newLedger(column{s.real, [2]lang.Math{"M", "N"}}, unit)
	total := l.work(pair{0, 1})
	slips, derivative, heading := total.slips(), lang.Math(""), lang.M("flexure.motion", symbol)
	if s.byEnergy {
		slips, heading = append(slips, steps.Slipped("half", mul(two, total.total()))), lang.M("energy.castigliano", symbol)
		energy := lang.Math("U")
		if total.imposed != nil || total.settling != nil {
			energy = "U^{*}"
		}
		derivative = notation.F(`\left.\frac{\partial %s}{\partial %[2]s}\right|_{%[2]s=0}`, energy, label)
	}
	q := s.Graph.Add(steps.For(m.Name).Is(total.total(), slips...))
	if load, sense := s.soleLoad(m); sense != 0 && s.energy != nil {
		q.Also = [][]*node{{s.fromEnergy(load, sense)}}
	}
	s.Step(heading, 2, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		return append(slices.Concat(l.tables(v), total.remarks(v)), steps.Equation{Math: line(v, q, notation.Chain(derivative, total.rule(v))), Note: Sense(v, q)})
	}, opening, s.real.Unstrained)
	return q
}

// Sense says which way a displacement or a rotation goes, if that is certain.
func Sense(v *steps.Values, q *steps.Quantity) lang.Msg {
	words, directed := map[quantity.Axis][2]string{
		quantity.AlongX: {"energy.rightward", "energy.leftward"},
		quantity.AlongY: {"energy.upward", "energy.downward"},
		quantity.AboutZ: {"flexure.counter_clockwise", "flexure.clockwise"},
	}[q.What.Axis]
	switch x := v.Precise(q)[0]; {
	case !directed || x == 0 || v.Undecided(q):
		return lang.Msg{}
	case x > 0:
		return lang.M(words[0])
	}
	return lang.M(words[1])
}

// strainEnergy adds U, once: half the work of the real forces through the strains that they cause.
func (s *Solver) strainEnergy() *steps.Quantity {
	if s.energy != nil {
		return s.energy
	}
	l := s.newLedger(column{s.real, [2]lang.Math{"M", "N"}})
	total := l.elasticWork(pair{0, 0})
	s.energy = s.Graph.Add(steps.For(quantity.U.Whole()).Is(mul(algebra.Frac(1, 2), total.total()), steps.Slipped("half", total.total())))
	s.Step(lang.M("flexure.energy"), 2, []*steps.Quantity{s.energy}, func(v *steps.Values) []steps.Item {
		rule := total.rule(v)
		if rule != "0" {
			rule = `\frac{1}{2}` + frame.Factor(rule)
		}
		return append(l.tables(v), steps.Equation{Math: line(v, s.energy, rule)})
	}, s.real.Unstrained)
	return s.energy
}

// soleLoad returns the load along a motion, and its sense, if nothing else strains the structure. The
// energy is then proportional to its square. Otherwise the sense is 0.
func (s *Solver) soleLoad(m motion) (size *node, sense int) {
	imposed := func(n *node) bool { return n != nil }
	if len(s.Loads()) != 1 || slices.ContainsFunc(slices.Concat(s.curvatures, s.growths), imposed) ||
		slices.ContainsFunc(s.Forces, func(f frame.Force) bool { return !s.Vanishes(f.Settlement) }) {
		return nil, 0
	}
	l := s.Loads()[0]
	onBar := slices.ContainsFunc(s.Model.MemberLoads, func(load model.MemberLoad) bool { return !s.Bends(load.Element) })
	same := l.At == nil && m.At == nil && l.Node == m.Node || l.At != nil && m.At != nil && l.Element == m.Element && s.Same(l.At, m.At)
	switch {
	case onBar || l.Spread() || !same || m.turns() != (l.Turn != 0) || !s.Vanishes(l.Along.Cross(m.along)):
		return nil, 0
	case m.turns():
		return l.Size, l.Turn
	}
	return l.Size, s.Graph.Sign(l.Along.Dot(m.along))
}

func (s *Solver) fromEnergy(load *node, sense int) *node {
	ratio := div(mul(two, s.strainEnergy().Ref()), load)
	if sense < 0 {
		return neg(ratio)
	}
	return ratio
}

// byOwnLoad differentiates the energy with respect to the only load.
func (s *Solver) byOwnLoad(m motion, load *node, sense int) *steps.Quantity {
	q := s.Graph.Add(steps.For(m.Name).Is(s.fromEnergy(load, sense)))
	s.Step(lang.M("energy.castigliano", q.Symbol), 2, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
		symbol, named := v.Formula(load), v.Formula(load)
		if symbol == "" {
			symbol = s.FreeLetter("F", "T", "Z")
			named = notation.Chain(symbol, v.AmountOf(load, s.real.Dim(m.turns())))
		}
		words, front := "flexure.own_load", lang.Math("")
		if sense < 0 {
			words, front = "flexure.own_load_against", "-"
		}
		l := steps.LineOf(q)
		derivative := notation.F(`%s\frac{2U}{%s}`, front, symbol)
		if v.InSymbols() && named == symbol {
			derivative = notation.F(`%s\frac{\partial}{\partial %s}\left(%s\right)`, front, symbol, v.Number(s.energy.Ref(), units.Moment))
		}
		l.Rule = notation.Chain(notation.F(`%s\frac{\partial U}{\partial %s}`, front, symbol), derivative)
		return []steps.Item{steps.Say(words, named, q.Symbol, symbol), steps.Equation{Math: v.Write(l), Note: Sense(v, q)}}
	})
	return q
}
