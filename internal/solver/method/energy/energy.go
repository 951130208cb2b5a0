// Package energy solves trusses and axial models by Castigliano's theorem, by the unit load
// and by Menabrea's theorem.
//
// All three rest on one sum: the work of a set of forces in equilibrium with a unit load,
// through the extensions of the members. Springs and elastic or settling supports are members
// like the bars. With Sᵢ the forces under the unit load, and ΔLᵢ = Nᵢ·Lᵢ/(EᵢAᵢ) plus whatever is imposed,
//
//	u = Σ Sᵢ·ΔLᵢ
//
// Castigliano's ∂U/∂Q is the same sum, since Sᵢ = ∂Nᵢ/∂Q. Menabrea writes Nᵢ = S⁰ᵢ + Σ Xⱼ·Sʲᵢ, from the
// released structure under the loads and under each unit redundant, and closes every cut:
//
//	δⱼ₀ + Σ δⱼₖ·Xₖ = 0,   δⱼ₀ = Σ Sʲᵢ·ΔL⁰ᵢ,   δⱼₖ = Σ Sʲᵢ·Sᵏᵢ·Lᵢ/(EᵢAᵢ)
//
// An indeterminate truss gets its forces from Menabrea whatever the method.
package energy

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/method/statics"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

var zero, one, two = algebra.Int(0), algebra.Int(1), algebra.Int(2)

// Applies returns the reason why Castigliano's theorem and the unit load cannot solve m, or nil.
func Applies(m *model.Model) error {
	_, err := statics.New(m)
	return err
}

// MenabreaApplies returns the reason why Menabrea's theorem cannot solve m, or nil.
func MenabreaApplies(m *model.Model) error {
	t, err := statics.New(m)
	if err == nil && t.Degree() == 0 {
		return lang.M("energy.determinate")
	}
	return err
}

// Castigliano finds displacements as derivatives of the strain energy.
func Castigliano(g *steps.Graph, asked []string) error {
	return build(g, asked, (*solver).byCastigliano)
}

// UnitLoad finds displacements by the unit load, after Menabrea's theorem where it is needed.
// It is therefore also the whole of Menabrea's method.
func UnitLoad(g *steps.Graph, asked []string) error { return build(g, asked, (*solver).byUnitLoad) }

// solver is the state of a solution.
type solver struct {
	*statics.Work
	all        bool                  // every quantity is wanted
	displace   func(*solver, motion) // the theorem that gives a displacement
	redundants []int
	released   []*steps.Quantity // marks the step that chooses them, if there is one
	firstState []*steps.Quantity // the forces under the first of them, set to 1
	forces     []*steps.Quantity
	extensions []*steps.Quantity // nil for what does not deform

	// elastic is whether each extension is just the force times the flexibility; shared is
	// the EA of all the members, if they are elastic and have the same.
	elastic bool
	shared  *algebra.Node
}

func build(g *steps.Graph, asked []string, displace func(*solver, motion)) error {
	w, err := statics.Start(g, asked)
	if err != nil {
		return err
	}
	s := &solver{Work: w, all: asked == nil, displace: displace}
	s.elastic = !slices.ContainsFunc(w.Members, func(m statics.Member) bool { return m.Varies() || !m.Imposed.IsZero() })
	if s.elastic {
		s.shared = w.SharedRigidity()
	}
	s.redundants, err = chooseRedundants(w.Truss)
	if err != nil {
		return err
	}
	for _, f := range s.redundants {
		g.Redundants = append(g.Redundants, s.Forces[f].What.String())
	}
	if len(s.redundants) > 0 {
		s.menabrea()
	} else {
		s.forces = w.Solve(statics.Case{Loads: w.Loads, Title: lang.M("energy.real_forces"), Intro: func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Say("energy.by_joints"), w.FreeBody(v)}
		}})
	}
	w.Conclude(s.forces)
	s.extensions = s.addExtensions(s.forces, false)
	s.addMotions()
	s.addClosing()
	w.Close()
	return nil
}

// imposed reports whether a temperature, a misfit or a settlement strains the structure.
func (s *solver) imposed() bool {
	return slices.ContainsFunc(s.Members, func(m statics.Member) bool { return !m.Imposed.IsZero() })
}
