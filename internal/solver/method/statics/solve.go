package statics

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Case is a loading of the truss, which must be determinate once its Released forces are given.
type Case struct {
	Loads    []Load
	Released []Release

	// State and Mark tell its forces from the real ones: with S0 and "^{0}", that of bar 3
	// is named S0.3 and written S_3^0, and a reaction is named S0.Ry.1. Under says in words
	// what they are due to. All three are empty for the real forces.
	State quantity.Name
	Mark  lang.Math
	Under lang.Msg

	// Title, if set, gathers all the work under one heading, with no sketch of each joint.
	Title lang.Msg
	// Intro opens that work.
	Intro func(*steps.Values) []steps.Item
	// After is what must be shown before it.
	After []*steps.Quantity
}

// real reports whether the forces are those of the truss under its own loads.
func (c Case) real() bool { return c.State.Kind == nil }

// perUnit reports whether the forces are due to a load of 1, and so have no dimension.
func (c Case) perUnit() bool { return !c.real() && c.State.Measure != quantity.Force }

// brief reports whether the work is a means to an end, and goes under a single heading.
func (c Case) brief() bool { return c.Title.Key != "" }

// Release gives a redundant force its value in a Case.
type Release struct {
	Force int
	Value *algebra.Node
}

// solution is a Case with its forces.
type solution struct {
	*Work
	Case    Case
	plan    *plan
	forces  []*steps.Quantity
	opening map[moveKind]*steps.Quantity
	stepOf  []*steps.Step // by force
	centres map[sum]int   // numbers those of two equations that are solved together
}

// Solve finds the forces of a Case joint by joint, and returns them in the order of Forces.
func (w *Work) Solve(c Case) []*steps.Quantity { return w.write(c, w.planJoints(c, nil)).forces }

func (w *Work) write(c Case, p *plan) *solution {
	s := &solution{
		Work: w, Case: c, plan: p, opening: map[moveKind]*steps.Quantity{}, centres: map[sum]int{},
		forces: make([]*steps.Quantity, len(w.Forces)), stepOf: make([]*steps.Step, len(w.Forces)),
	}
	for _, r := range c.Released {
		s.forces[r.Force] = w.Graph.Add(s.quantity(r.Force).Is(r.Value))
	}
	for _, m := range p.moves {
		s.writeMove(m)
	}
	marked := c.real() || slices.ContainsFunc(w.Asked, func(name quantity.Name) bool { return name.IsUnder(c.State) })
	for f, q := range s.forces {
		if marked && !slices.ContainsFunc(c.Released, func(r Release) bool { return r.Force == f }) {
			q.Also = s.routes(f)
		}
	}
	return s
}

// quantity returns that of a force in the Case, with no formula yet.
func (s *solution) quantity(force int) steps.Quantity {
	plain := s.Named(force)
	if s.Case.real() {
		return plain
	}
	q, symbol := steps.For(plain.What.Under(s.Case.State)), plain.Symbol
	if s.Forces[force].IsBar() {
		symbol = q.What.SymbolWith(notation.ID(plain.What.ID))
	}
	q.Symbol = lang.Math(strings.Replace(string(symbol), "_", string(s.Case.Mark)+"_", 1))
	q.Title = lang.M(q.What.Title, plain.Title, s.Case.Under)
	return q
}

// lever returns what a force on a node adds to a sum.
func (w *Work) lever(s sum, node int, force Vector) *algebra.Node {
	switch s.kind {
	case alongX:
		return force.X
	case alongY:
		return force.Y
	case alongZ:
		return force.Z
	case across:
		return w.directions[s.a].Cross(force)
	case acrossBoth:
		return w.directions[s.a].Product(w.directions[s.b]).Dot(force)
	case aboutAxis:
		return w.position(node).minus(w.position(s.a)).Product(force).Dot(Axes[s.b])
	}
	return w.position(node).minus(w.pivot(s)).Cross(force)
}

// pivot returns the point that moments are taken about.
func (w *Work) pivot(s sum) Vector {
	if s.kind == aboutNode {
		return w.position(s.a)
	}
	a, b := w.Forces[s.a], w.Forces[s.b]
	p := w.position(a.Node)
	return p.minus(a.along.times(algebra.Div(p.minus(w.position(b.Node)).Cross(b.along), a.along.Cross(b.along))))
}

type coefficientKey struct {
	sum
	action
}

// factor returns the coefficient of an action in a sum, as ±1 or as a hidden quantity.
func (w *Work) factor(s sum, a action) *algebra.Node {
	key := coefficientKey{s, a}
	if w.coefficients[key] == nil {
		c := w.lever(s, a.node, w.pull(a))
		if s.isMoment() {
			c = w.Hide(quantity.Length, c).Ref()
		} else if leaves(c, algebra.OpSym) > 0 {
			c = w.Hide(quantity.Other, c).Ref()
		}
		w.coefficients[key] = c
	}
	return w.coefficients[key]
}

// guard keeps the graph from serving a variant for which a divisor would vanish.
func (w *Work) guard(divisor *algebra.Node) {
	if !w.guarded[divisor] && leaves(divisor, algebra.OpSym) > 0 {
		w.guarded[divisor] = true
		w.Graph.Sign(divisor)
	}
}

// loadTerms returns what each load on a body adds to an equation.
func (s *solution) loadTerms(e *equation) []*algebra.Node {
	var terms []*algebra.Node
	for _, load := range s.Case.Loads {
		if s.counts(load, e) {
			terms = append(terms, s.lever(e.sum, load.Node, load.used))
		}
	}
	return terms
}

// line is an equation as formulas.
type line struct {
	*equation
	factors []*algebra.Node // of each action
	loads   []*algebra.Node
}

func (s *solution) line(e *equation) line {
	l := line{equation: e}
	for _, a := range e.actions {
		l.factors = append(l.factors, s.factor(e.sum, a))
	}
	kind := quantity.Force
	switch {
	case s.Case.perUnit() && e.isMoment():
		kind = quantity.Length
	case s.Case.perUnit():
		kind = quantity.Other
	case e.isMoment():
		kind = quantity.Moment
	}
	for _, term := range s.loadTerms(e) {
		l.loads = append(l.loads, s.Hide(kind, term).Ref())
	}
	return l
}

// of returns the coefficient of a force.
func (l line) of(force int) *algebra.Node {
	if i := slices.IndexFunc(l.actions, func(a action) bool { return a.force == force }); i >= 0 {
		return l.factors[i]
	}
	return zero
}

// total adds up the loads and the forces of a line, leaving out some of the forces.
func (l line) total(forces []*steps.Quantity, without func(force int) bool) *algebra.Node {
	var terms []*algebra.Node
	for i, a := range l.actions {
		if !without(a.force) {
			terms = append(terms, algebra.Mul(l.factors[i], forces[a.force].Ref()))
		}
	}
	return algebra.Add(append(terms, l.loads...)...)
}

// solved returns a force from the others in a line.
func (l line) solved(force int, forces []*steps.Quantity) *algebra.Node {
	return algebra.Div(algebra.Neg(l.total(forces, func(f int) bool { return f == force })), l.of(force))
}

func (s *solution) writeMove(m move) {
	after := []*steps.Quantity{s.open(m.kind)}
	var lines []line
	if m.kind != byInspection {
		for _, e := range m.equations {
			lines = append(lines, s.line(e))
		}
	}
	if m.kind == byPair && lines[0].kind == aboutMeet && lines[1].kind == aboutMeet {
		s.centres[lines[0].sum], s.centres[lines[1].sum] = 1, 2
	}
	var together *steps.Quantity
	if m.coupled {
		together = s.writeSystem(m, lines)
	}
	var yields []*steps.Quantity
	for i, f := range m.finds {
		formula := zero
		switch {
		case m.coupled:
			formula = together.At(i)
		case m.kind == byInspection:
			for _, a := range m.equations[0].body.actions {
				if s.plan.idle[a.force] && s.forces[a.force] != nil {
					after = append(after, s.forces[a.force])
				}
			}
		default:
			s.guard(lines[i].of(f))
			formula = lines[i].solved(f, s.forces)
		}
		s.forces[f] = s.Graph.Add(s.quantity(f).Is(formula))
		yields = append(yields, s.forces[f])
	}
	weight := float64(len(yields))
	if m.kind == byInspection {
		weight /= 2
	} else if m.kind == bySection {
		weight *= 2
	}
	if s.Case.brief() {
		weight /= 3
	}
	s.Graph.Step(steps.Step{
		Title: s.title(m), Yields: yields, After: slices.Concat(after, s.Case.After), Weight: weight,
		Explain: func(v *steps.Values) []steps.Item { return s.explain(v, m) },
	})
	for _, f := range m.finds {
		s.stepOf[f] = s.Graph.Steps[len(s.Graph.Steps)-1]
	}
}

// writeSystem solves the equations of a move together.
func (s *solution) writeSystem(m move, lines []line) *steps.Quantity {
	var matrix, right []*algebra.Node
	for _, l := range lines {
		for _, f := range m.finds {
			matrix = append(matrix, l.of(f))
		}
		right = append(right, algebra.Neg(l.total(s.forces, func(f int) bool { return slices.Contains(m.finds, f) })))
	}
	if len(lines) == 2 {
		s.guard(Vector{X: matrix[0], Y: matrix[1]}.Cross(Vector{X: matrix[2], Y: matrix[3]}))
	}
	return s.Graph.Solve(s.Hidden(s.quantity(m.finds[0]).Measure), matrix, right)
}
