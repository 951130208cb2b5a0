// Package stiffness solves any structure by the direct stiffness method.
//
// Each member has a matrix k' in its own axes, and k = Tᵀ·k'·T in the global ones. Its loads become
// the nodal loads feq that do the same work through its shape functions. Assembly gives K·U = F + R.
// The supports leave some unknowns Ur, with U = S·Ur + U₀: S picks the free directions and the slope
// of each roller, and U₀ holds the settlements. A reaction does no work through S, so
//
//	Sᵀ·K·S·Ur = Sᵀ·(F - K·U₀)
//
// which is the reduced system Kr·Ur = Fr. Then R = K·U - F, and a member's end forces are
// k'·T·u - feq. They act on the member, in its own axes. Package member takes them on to N, V and
// M along it, and states the signs of those. Rigid and inextensible members narrow S further; see ties.go.
package stiffness

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/along"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Applies returns the reason why the method cannot solve m, or nil.
func Applies(m *model.Model) error {
	if m.Kind == model.Course {
		return lang.M("choice.no_structure")
	}
	if m.Kind == model.CrossSection {
		return lang.M("section.no_structure")
	}
	if m.Kind == model.Oscillator {
		return lang.M("stiffness.oscillator")
	}
	return nil
}

// Build adds the method's quantities and steps to g.
func Build(g *steps.Graph, asked []string) error {
	return (&solution{g: g, m: g.Model, asked: quantity.ParseAll(asked)}).build()
}

func (s *solution) build() error {
	s.numberDofs()
	s.addGeometry()
	s.tieUnknowns()
	s.addCounts()
	if err := s.addShapeFunctions(); err != nil {
		return err
	}
	s.addElementMatrices()
	s.addAssembly()
	s.addEquivalentLoads()
	s.addLoadVector()
	s.addReducedSystem()
	s.addCourseQuestions()
	s.addDisplacements()
	s.addTieForces()
	if s.inSpace() { // the reactions come from the bars
		s.addEndForces()
		s.addReactions()
	} else {
		s.addReactions()
		s.addEndForces()
	}
	if err := along.Add(s.g, s.asked, along.Solved{Member: s.solvedMember, Translation: s.translation}); err != nil {
		return err
	}
	s.addEnergy()
	s.addOtherRoutes()
	s.addSketches()
	return nil
}

// solution is the graph being built, with what its stages hand on to one another.
type solution struct {
	g     *steps.Graph
	m     *model.Model
	asked quantity.Names // nil where everything is asked for at once

	joints   []joint
	dofs     []*dof
	unknowns []unknown
	members  []*element
	ties     ties

	connectivity *steps.Quantity // any quantity of that table
	boundary     *steps.Quantity // marks the step of the boundary conditions
	k, f, kr, fr *steps.Quantity
	reactionRule *steps.Quantity
}

// wants reports whether a quantity of one of these kinds is asked for, by name or with all the rest.
func (s *solution) wants(kinds ...*quantity.Kind) bool {
	return s.asked == nil || s.asked.Has(kinds...)
}

// wantsRole is wants, for every kind that plays one of the roles.
func (s *solution) wantsRole(roles ...quantity.Role) bool {
	return s.asked == nil || s.asked.HasRole(roles...)
}

// solves reports whether the questions go as far as solving the structure.
func (s *solution) solves() bool {
	return s.wantsRole(quantity.Translation, quantity.Turn, quantity.Reaction, quantity.MemberForce, quantity.Extreme, quantity.InternalForce, quantity.Deflection) ||
		s.wants(quantity.EndForces, quantity.U, quantity.MemberEnergy)
}

// inclines reports whether nodes move along more than one axis, so that members and rollers can be inclined.
func (s *solution) inclines() bool { return s.m.Kind.IsTruss() || s.m.Kind == model.Frame }

// hidden adds a step of the arithmetic that cannot be asked for.
func (s *solution) hidden(name string, symbol lang.Math, kind quantity.Measure, formula *node, slips ...steps.Slip) *steps.Quantity {
	return s.g.Add(steps.Quantity{Name: name, Symbol: symbol, Measure: kind, Hidden: true}.Is(formula, slips...))
}

// step adds a step under the catalogue's heading of that key.
func (s *solution) step(heading string, weight float64, yields []*steps.Quantity, explain func(*steps.Values) []steps.Item, after ...*steps.Quantity) {
	s.g.Step(steps.Step{Title: lang.M("stiffness." + heading), Weight: weight, Yields: yields, Explain: explain, After: after})
}

// remark adds words that are printed before the first step that has the result in its After.
func (s *solution) remark(heading, name string, explain func(*steps.Values) []steps.Item) *steps.Quantity {
	token := s.hidden("remark."+name, "", quantity.Other, num(0))
	s.step(heading, 0, list(token), explain, s.connectivity)
	return token
}

// say is a remark of one paragraph.
func (s *solution) say(heading, key string, args ...any) *steps.Quantity {
	return s.remark(heading, key, func(*steps.Values) []steps.Item { return []steps.Item{steps.Say("stiffness."+key, args...)} })
}

func list(quantities ...*steps.Quantity) []*steps.Quantity {
	return slices.DeleteFunc(quantities, func(q *steps.Quantity) bool { return q == nil })
}

type node = algebra.Node

// Short names keep the formulas readable.
func add(terms ...*node) *node   { return algebra.Add(terms...) }
func mul(factors ...*node) *node { return algebra.Mul(factors...) }

var (
	sub, div, neg = algebra.Sub, algebra.Div, algebra.Neg
	pow, call     = algebra.Pow, algebra.Call
	num, frac     = algebra.Int, algebra.Frac
)

// signed returns 1 or -1 as a formula whose sign moves to the front of a product.
func signed(sign int) *node {
	if sign < 0 {
		return neg(num(1))
	}
	return num(sign)
}

func equation(math lang.Math) steps.Item { return steps.Equation{Math: math} }
