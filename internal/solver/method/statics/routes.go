package statics

import (
	"slices"

	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Routes returns other ways to a real force, from the equilibrium of the forces around it.
func (w *Work) Routes(force int, forces []*steps.Quantity) [][]*algebra.Node {
	return (&solution{Work: w, Case: Case{Loads: w.Loads}, forces: forces}).routes(force)
}

// routes solves for a force the equations that a student may prefer: those of the joints at
// its ends, those of the whole truss, and those of a cut in which it is the only bar.
func (s *solution) routes(force int) [][]*algebra.Node {
	f := s.Forces[force]
	equations := slices.Clone(s.equations(s.joints[f.Node]))
	if f.IsBar() {
		equations = append(equations, s.equations(s.joints[f.far])...)
	} else {
		equations = append(equations, s.equations(s.whole)...)
	}
	if f.IsBar() && s.Case.real() {
		equations = append(equations, s.ritter(force)...)
	}
	var routes [][]*algebra.Node
	for _, e := range equations {
		if !s.yields(e, force) {
			continue
		}
		l := line{equation: e, loads: s.loadTerms(e)}
		for _, a := range e.actions {
			l.factors = append(l.factors, s.lever(e.sum, a.node, s.pull(a)))
		}
		routes = append(routes, []*algebra.Node{l.solved(force, s.forces)})
	}
	return routes
}

// ritter returns the first few equations of cuts through three bars that hold no other bar.
func (t *Truss) ritter(bar int) []*equation {
	const most = 4
	var found []*equation
	for _, part := range t.sections(3) {
		if !slices.Contains(part.cut, bar) || len(found) == most {
			continue
		}
		for _, e := range t.equations(part) {
			another := func(a action) bool { return a.force != bar && t.Forces[a.force].IsBar() }
			if t.yields(e, bar) && !slices.ContainsFunc(e.actions, another) {
				found = append(found, e)
				break
			}
		}
	}
	return found
}
