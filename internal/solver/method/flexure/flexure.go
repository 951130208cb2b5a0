// Package flexure is the energy methods for beams and frames: the unit load, Castigliano's theorem,
// and the force method.
//
// All three rest on virtual work. If m, n and r are the moments, axial forces and reactions that
// balance a unit load, the displacement along that load is their work through the real strains:
//
//	Δ = Σ ∫ m·(M/EI + κ₀) dx + Σ ∫ n·(N/EA + ε₀) dx + Σ n·N/k − Σ r·s
//
// where κ₀ and ε₀ come from temperature and misfit, k is that of a spring or an elastic support, and s
// is a settlement. What is rigid or inextensible has no term. Castigliano's ∂U/∂Q is the same sum,
// since m = ∂M/∂Q. The force method releases the structure until it is determinate, takes each
// redundant Xⱼ = 1 as the unit load, and closes every gap:
//
//	δⱼ₀ + Σ δⱼₖ·Xₖ = 0
//
// The unit load of an indeterminate structure acts on the released one, since any forces in
// equilibrium with it will do.
package flexure

import (
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// mostRedundants is the highest degree that is worked as by hand.
const mostRedundants = 12

// Applies returns the reason why the unit load and Castigliano's theorem cannot solve m, or nil.
func Applies(m *model.Model) error {
	f, err := frame.New(m)
	if err == nil && f.Degree() > mostRedundants {
		return lang.M("flexure.too_redundant", f.Degree(), mostRedundants)
	}
	return err
}

// Indeterminate is Applies for a method that has nothing to find in a determinate structure.
func Indeterminate(m *model.Model) error {
	if f, err := frame.New(m); err == nil && f.Degree() == 0 {
		return lang.M("energy.determinate")
	}
	return Applies(m)
}

// OmitsMotions is the Omits of a method that is taught for forces.
func OmitsMotions(g *steps.Graph, q *steps.Quantity) bool {
	return q.What.Moves() || q.What.Role == quantity.Deflection || frame.Omits(g, q)
}

// UnitLoad finds displacements by the unit load, after the force method where it is needed.
func UnitLoad(g *steps.Graph, asked []string) error { return build(g, asked, false) }

// Castigliano finds displacements as derivatives of the strain energy.
func Castigliano(g *steps.Graph, asked []string) error { return build(g, asked, true) }

func build(g *steps.Graph, asked []string, byEnergy bool) error {
	s, err := Start(g, asked, g.Model.Redundants)
	if err != nil {
		return err
	}
	s.byEnergy = byEnergy
	if len(s.Redundants) == 0 {
		return s.Conclude(s.Solve(s.Released, frame.Case{Loaded: true, After: []*steps.Quantity{s.IdleNote()}}))
	}
	return s.Conclude(s.closeGaps())
}

// Solver is a solution that may need a released structure.
type Solver struct {
	*frame.Work
	// Redundants are the forces that deformation settles. Idle are those that it cannot, which are taken as 0.
	Redundants, Idle []int
	Released         *frame.Assembly

	chosen   map[int]quantity.Name // the teacher's names for them
	real     *frame.State
	byEnergy bool
	energy   *steps.Quantity

	curvatures, growths []*node // see addImposed
}

// Start opens a solution, and releases the named forces and as many others as it takes.
func Start(g *steps.Graph, asked, redundants []string) (*Solver, error) {
	w, err := frame.Start(g, asked)
	if err != nil {
		return nil, err
	}
	s := &Solver{Work: w, chosen: map[int]quantity.Name{}}
	if len(redundants) > w.Degree() {
		return nil, lang.M("energy.too_many", len(redundants), w.Degree())
	}
	var chosen []int
	for i, name := range redundants {
		force, err := s.forceNamed(quantity.Parse(name))
		if err != nil {
			return nil, err
		}
		if slices.Contains(chosen, force) {
			return nil, lang.M("energy.twice", name)
		}
		chosen, s.chosen[force] = append(chosen, force), quantity.Parse(name)
		if !w.Stands(chosen) {
			return nil, lang.M("energy.needed", lang.ListOf(redundants[:i+1]))
		}
	}
	s.Idle = w.Idle()
	all := slices.Clone(s.Idle)
	for _, force := range chosen { // but for any that an idle one stands for
		if !slices.Contains(all, force) && w.Stands(append(slices.Clip(all), force)) {
			all = append(all, force)
		}
	}
	all = w.Redundants(all)
	s.Redundants, s.Released = all[len(s.Idle):], w.Release(all)
	s.addImposed()
	return s, nil
}

// forceNamed returns the force that one of the teacher's redundants stands for.
func (s *Solver) forceNamed(name quantity.Name) (int, error) {
	if p := s.Model.PointNamed(name.ID); name.Kind == quantity.MAt && p != nil {
		for side, at := range []*node{zero, s.Axis(p.Element).Length} {
			if force := s.Index(frame.Moment, frame.End{Element: p.Element, Side: side}); force >= 0 && s.Same(p.At, at) {
				return force, nil
			}
		}
		return 0, lang.M("flexure.not_at_joint", name.String(), p.ID)
	}
	var possible []string
	for i, force := range s.Forces {
		own, named := s.Name(i)
		// On a level or upright roller, Rn is the one force that there is.
		if sole := name.Kind == quantity.Rn && force.Role == frame.Restraint && !force.Turns() && own.ID == name.ID && s.Model.SupportAt(force.Node).Slides(); named && (own == name || sole) {
			return i, nil
		}
		if named && s.Stands([]int{i}) {
			possible = append(possible, own.String())
		}
	}
	return 0, lang.M("energy.unknown_redundant", name.String(), strings.Join(append(possible, "M@…"), ", "))
}

// IdleNote adds the remark on the Idle redundants, and returns what stands for it, or nil if there are none.
func (s *Solver) IdleNote() *steps.Quantity {
	if s.Idle == nil {
		return nil
	}
	var symbols lang.List
	for _, force := range s.Idle {
		symbols = append(symbols, s.Symbol(force))
	}
	return s.Opening(lang.M("frame.degree"), 0, func(*steps.Values) []steps.Item {
		return []steps.Item{steps.Say("flexure.idle", symbols)}
	}, s.Graph.Find(quantity.Degree.Whole()))
}

// Conclude adds all that follows from the real state, with the unit load for any displacement that
// the graph does not have yet.
func (s *Solver) Conclude(real *frame.State) error {
	s.real = real
	real.Conclude()
	if s.Wants(quantity.U.Whole()) {
		s.strainEnergy()
	}
	s.addMotions()
	return real.Finish(s.translation)
}

// Short names keep the formulas readable.
type node = algebra.Node

var (
	zero, one, two = algebra.Int(0), algebra.Int(1), algebra.Int(2)
	add, mul       = algebra.Add, algebra.Mul
	sub, div, neg  = algebra.Sub, algebra.Div, algebra.Neg
)
