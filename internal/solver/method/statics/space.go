package statics

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// In space a joint has three equations, and the whole truss six. Two forces need not meet, so moments
// are taken about axes through the supports. The projection that leaves out two forces of a joint is
// along their vector product, and it also leaves out any other in their plane.

// sumsInSpace returns those of a body besides the three projections.
func (t *Truss) sumsInSpace(b *body) (sums []sum) {
	const mostForces = 7 // no student looks for a plane among more
	for i, a := range b.actions {
		if len(b.nodes) > 1 {
			for axis := range t.axes {
				if s := (sum{aboutAxis, a.node, axis}); !slices.Contains(sums, s) {
					sums = append(sums, s)
				}
			}
			continue
		}
		for _, c := range b.actions[:i] {
			normal := func(l *layout, s sum) r3.Vec { return r3.Cross(l.directions[s.a], l.directions[s.b]) }
			s := sum{acrossBoth, c.force, a.force}
			alongAxis := t.vanishes(func(l *layout) float64 { return obliquity(normal(l, s)) })
			again := slices.ContainsFunc(sums, func(earlier sum) bool {
				return t.vanishes(func(l *layout) float64 { return sine(normal(l, s), normal(l, earlier)) })
			})
			if len(b.cut) <= mostForces && t.Forces[a.force].IsBar() && !alongAxis && !again {
				sums = append(sums, s)
			}
		}
	}
	return sums
}

// sectionsApply returns the reason why the method of sections cannot solve m, or nil.
func sectionsApply(m *model.Model) error {
	if m.Kind == model.SpaceTruss {
		return lang.M("space.no_sections")
	}
	return Applies(m)
}

// worded returns the key of a sentence that reads otherwise in space.
func (t *Truss) worded(sentence string) string {
	if t.InSpace() {
		return "space." + sentence
	}
	return "statics." + sentence
}

// atSupport reports whether a move only reads reactions off a joint of a space truss, which has
// too many of them for each to have a heading and a sketch.
func (t *Truss) atSupport(m move) bool {
	return t.InSpace() && m.kind == byJoint && !slices.ContainsFunc(m.finds, func(f int) bool { return t.Forces[f].IsBar() })
}

// explainNormal gives the vector that a sum across two forces is taken along.
func (s *solution) explainNormal(v *steps.Values, of sum) []steps.Item {
	n := s.directions[of.a].Product(s.directions[of.b])
	cells := steps.Grid{Cells: []*algebra.Node{n.X, n.Y, n.Z}, Dim: func(int) units.Dim { return units.Dim{} }}
	product := notation.F(`\{c_{%s}\}\times\{c_{%s}\}`, notation.ID(s.Forces[of.a].What.ID), notation.ID(s.Forces[of.b].What.ID))
	return []steps.Item{steps.Say("space.across", s.Label(of.a), s.Label(of.b)), steps.Equation{Math: notation.Chain(`\{n\}`, product, v.Grid(cells))}}
}

// balanced writes a check on one line: in numbers, or by the closed form of each term.
func (s *solution) balanced(v *steps.Values, e *equation) lang.Math {
	terms := s.terms(v, e, nil)
	total := totalOf(e, terms)
	written := v.PutIn(total, units.Force)
	if v.InSymbols() {
		var closed []lang.Math
		for _, t := range terms {
			closed = append(closed, v.Cell(t.product(e), units.Force))
		}
		written = notation.Sum(closed...)
	}
	return notation.Chain(s.sumSymbol(e.sum), written, v.Total(total, units.Force))
}

// addCheckInSpace ends the method of joints on a projection whose forces the questions have all brought
// in: one that has not served if it can, else one of the last joint that was solved.
func (s *solution) addCheckInSpace() {
	found := slices.Clone(s.plan.idle)
	var solved []int
	used := map[*equation]bool{}
	for i, needed := range s.plan.needed(s.Wanted()) {
		m := s.plan.moves[i]
		if !needed && s.Asked != nil {
			continue
		}
		for _, f := range m.finds {
			found[f] = true
		}
		for _, e := range m.equations {
			used[e] = true
		}
		if node := m.equations[0].body.nodes[0]; m.kind == byJoint && !s.atSupport(m) && !slices.Contains(solved, node) {
			solved = append(solved, node)
		}
	}
	bodies := slices.Concat([]*body{s.spareBody(), s.whole}, s.joints)
	if len(solved) > 1 {
		bodies = append(bodies, s.isolate(slices.Sorted(slices.Values(solved))))
	}
	fresh := len(bodies)
	if solved != nil {
		bodies = append(bodies, s.joints[solved[len(solved)-1]])
	}
	for i, b := range bodies {
		var fullest *equation
		var after []*steps.Quantity
		for _, e := range s.equations(b)[:s.axes] {
			var forces []*steps.Quantity
			for _, a := range e.actions {
				if !s.plan.idle[a.force] {
					forces = append(forces, s.forces[a.force])
				}
			}
			unknown := slices.ContainsFunc(e.actions, func(a action) bool { return !found[a.force] })
			if !unknown && (!used[e] || i >= fresh) && len(forces) >= max(len(after), 1) {
				fullest, after = e, forces
			}
		}
		if fullest != nil {
			s.Graph.Step(steps.Step{Title: lang.M("statics.check"), After: after, Closing: true, Explain: func(v *steps.Values) []steps.Item {
				return []steps.Item{steps.Say("space.check_on", s.bodyName(b)), steps.Equation{Math: s.balanced(v, fullest)}}
			}})
			return
		}
	}
}
