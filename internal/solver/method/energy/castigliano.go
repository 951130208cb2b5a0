package energy

import (
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

func (s *solver) byCastigliano(m motion) {
	load := s.soleLoad(m)
	if load == nil {
		s.byFictitiousLoad(m)
		s.shortenByEnergy(m)
		return
	}
	if slices.ContainsFunc(s.Asked, m.hasUnitForce) || s.all {
		s.derivatives(m, s.fictitious(), "energy.added_intro")
	}
	s.byOwnLoad(m, load)
}

// fictitious returns a symbol for a force that the model does not use.
func (s *solver) fictitious() *algebra.Node {
	for _, name := range []string{"Q", "Phi", "Psi"} {
		if math.IsNaN(s.Model.Value(name)) {
			return algebra.Sym(name)
		}
	}
	return algebra.Sym("Q_f")
}

// byOwnLoad differentiates the energy with respect to the only load.
func (s *solver) byOwnLoad(m motion, load *algebra.Node) {
	sign := one
	if s.Graph.Sign(load) < 0 {
		sign = algebra.Neg(one)
	}
	size := s.Hide(quantity.Force, algebra.Mul(sign, load))
	q := s.Graph.Add(m.Is(s.fromEnergy(algebra.Mul(sign, size.Ref()))))
	id := s.Model.Nodes[m.node].ID
	s.Graph.Step(steps.Step{Title: lang.M("energy.castigliano", m.Symbol), Yields: []*steps.Quantity{q}, Weight: 2, Explain: func(v *steps.Values) []steps.Item {
		force, closed := v.Simplify(size.Ref())
		isParam := closed && force.Op == algebra.OpSym
		if !isParam {
			force = s.fictitious()
		}
		symbol := notation.Formula(force)
		named := symbol
		if !isParam {
			named = notation.Chain(symbol, v.Amount(size.Ref(), quantity.Force))
		}
		key, front := "energy.own_load", lang.Math("")
		if sign != one {
			key, front = "energy.own_load_against", "-"
		}
		line := steps.LineOf(q)
		line.Formula = s.fromEnergy(algebra.Mul(sign, v.Let(symbol, size.Ref(), units.Force)))
		worked := v.Formula(line.Formula)
		if energy := v.Closed(v.Graph.Find(quantity.U.Whole())); isParam && v.InSymbols() && energy != "" {
			worked = notation.F(`%s\frac{\partial}{\partial %s}\left(%s\right)`, front, symbol, energy)
		}
		line.Rule = notation.Chain(notation.F(`%s\frac{\partial U}{\partial %s}`, front, symbol), worked)
		return []steps.Item{steps.Say(key, named, id, symbol, q.Symbol), steps.Equation{Math: v.Write(line), Note: sense(v, m, q)}}
	}})
}

// shortenByEnergy has the step just added differentiate the energy instead, if that has been asked for
// in symbols and the load along the motion is a multiple of a parameter that nothing else holds.
func (s *solver) shortenByEnergy(m motion) {
	g, energy := s.Graph, slices.Index(s.Asked, quantity.U.Whole())
	inSymbols := func(v *steps.Values) bool {
		return slices.ContainsFunc(v.Model.Questions, func(q model.Question) bool {
			return q.Form == model.Symbolic && slices.Contains(q.Ask, quantity.U.Whole().String())
		})
	}
	if g.Numeric || s.imposed() || energy < 0 || energy > slices.Index(s.Asked, m.What) || slices.ContainsFunc(s.Asked, m.hasUnitForce) || !g.Decide(inSymbols) {
		return
	}
	for i, l := range s.Loads[:len(s.Model.NodalLoads)] {
		load, others := l.Force.Dot(m.direction), *s.Model
		others.NodalLoads = slices.Delete(slices.Clone(others.NodalLoads), i, i+1)
		var names []string
		load.EachSymbol(func(name string) { names = append(names, name) })
		if l.Node != m.node || len(names) != 1 || others.Uses()[names[0]] || !s.Vanishes(algebra.Sub(l.Force.Dot(l.Force), algebra.Pow(load, 2))) {
			continue
		}
		multiple := load.Eval(func(string) float64 { return 1 })
		if multiple != math.Round(multiple) || multiple == 0 || load.Eval(func(string) float64 { return 2 }) != 2*multiple {
			continue
		}
		step, q, u := g.Steps[len(g.Steps)-1], g.Get(m.Name), g.Find(quantity.U.Whole())
		param, times := algebra.Sym(names[0]), algebra.Int(int(math.Abs(multiple)))
		front := notation.Factor(algebra.Div(algebra.Int(int(math.Copysign(1, multiple))), times))
		step.After, step.Shortcut, step.Weight = []*steps.Quantity{u}, true, 2
		step.Explain = func(v *steps.Values) []steps.Item {
			symbol := notation.Formula(param)
			line := steps.LineOf(q)
			line.Formula, line.Rule = q.Ref(), notation.F(`%s\frac{\partial U}{\partial %s}`, front, symbol)
			if closed := v.Closed(u); v.InSymbols() && closed != "" {
				line.Rule += notation.F(` = %s\frac{\partial}{\partial %s}\left(%s\right)`, front, symbol, closed)
			} else if closed, ok := v.Exact(q); ok && !v.InSymbols() {
				line.Formula, line.Rule = closed[0], notation.Chain(line.Rule, v.Formula(closed[0]))
			}
			words := steps.Say("energy.own_parameter", notation.Formula(algebra.Mul(times, param)), s.Model.Nodes[m.node].ID, symbol)
			return []steps.Item{words, steps.Equation{Math: v.Write(line), Note: sense(v, m, q)}}
		}
		return
	}
}

// derivatives finds how the forces vary with a force that is added in the direction of a motion.
func (s *solver) derivatives(m motion, added *algebra.Node, intro string) []*steps.Quantity {
	symbol := notation.Formula(added)
	return s.unitForces(m, lang.M("energy.fictitious", m.Symbol), steps.Say(intro, s.Model.Nodes[m.node].ID, m.words, symbol, "S"+s.virtual()+"_i"))
}

// byFictitiousLoad adds a force, differentiates the energy with respect to it, and takes it away.
func (s *solver) byFictitiousLoad(m motion) {
	added, intro := s.fictitious(), "energy.fictitious_intro"
	if slices.ContainsFunc(s.Loads, func(l statics.Load) bool {
		return l.Node == m.node && !s.Vanishes(l.Force.Dot(m.direction))
	}) {
		intro = "energy.added_intro"
	}
	unit := s.derivatives(m, added, intro)
	// The table shows each member's own derivative, so EA stays inside the terms.
	apart := *s
	apart.shared = nil
	p := apart.work(unit, s.forces, s.extensions)
	q := apart.addWork(m, unit, p, steps.Slipped("half", algebra.Mul(two, p.value)))
	s.Graph.Step(steps.Step{Title: lang.M("energy.castigliano", m.Symbol), Yields: []*steps.Quantity{q}, Weight: 1 + s.rows(), Explain: func(v *steps.Values) []steps.Item {
		symbol := notation.Formula(added)
		loaded := column{head: statics.Head(v, notation.F("N_i(%s)", symbol), s.forces), cell: func(i int) lang.Math {
			own := s.Members[i].Force(v, s.forces[i])
			share := timesSymbol(statics.Cell(v, unit[i]), symbol)
			switch {
			case share == "0":
				return own
			case own == "0":
				return share
			}
			return notation.Sum(own, share)
		}}
		slope := notation.F(`\partial N_i/\partial %s`, symbol)
		columns := []column{loaded, quantities(v, slope, unit), apart.flexibilities(v)}
		energy, words, term := lang.Math("U"), steps.Say("energy.derive", symbol), apart.term(`N_i\,(`+slope+`)\,`)
		if !s.elastic {
			words = steps.Say("energy.derive_varying", symbol)
			if s.imposed() {
				energy, words = "U^{*}", steps.Say("energy.derive_imposed", symbol)
			}
			term, columns[2] = "("+slope+`)\,\Delta L_i`, quantities(v, `\Delta L_i`, s.extensions)
		}
		derivative := notation.F(`\left.\frac{\partial %s}{\partial %s}\right|_{%s=0}`, energy, symbol, symbol)
		return append(append([]steps.Item{words}, s.legend()...), s.table(append(columns, p.column(v, term))...),
			steps.Equation{Math: summed(v, q, notation.Chain(derivative, `\Sigma\, `+term)), Note: sense(v, m, q)})
	}})
}

// timesSymbol writes a coefficient before a symbol.
func timesSymbol(coefficient, symbol lang.Math) lang.Math {
	size, negative := strings.CutPrefix(string(coefficient), "-")
	switch {
	case size == "0":
		return "0"
	case strings.ContainsAny(size, "+-"):
		return "(" + coefficient + `)\,` + symbol
	case size == "1":
		size = ""
	case strings.Contains(size, "/"):
		size = "(" + size + ")"
	}
	if negative {
		size = "-" + size
	}
	return lang.Math(size) + `\,` + symbol
}
