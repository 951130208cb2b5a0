package crosscheck

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/quantity"
)

// This file checks critical loads without Euler's formula: it seeks the least compression under which
// EI·v″ + N·v = 0 has a solution that is zero at both ends of the effective length.

// bucklingChecks has an entry for each quantity of buckling.
var bucklingChecks = []check{
	ofStrut(quantity.EffectiveLength, func(s strut) float64 { return s.length }),
	ofStrut(quantity.Slenderness, strut.slenderness),
	ofStrut(quantity.CriticalLoad, strut.critical),
	ofStrut(quantity.CriticalStress, func(s strut) float64 { return s.critical() / s.area }),
	ofStrut(quantity.SquashLoad, strut.squash),
	ofStrut(quantity.AllowedLoad, func(s strut) float64 { return min(s.critical(), s.squash()) / s.safety }),
	ofStrut(quantity.LimitSlenderness, func(s strut) float64 {
		s.area, s.inertia, s.rigidity = 1, 1, s.modulus // it is the same for any section
		return s.slenderness() * math.Sqrt(s.critical()/s.squash())
	}),
	working(quantity.Governs, func(s subject) Value {
		one := s.strut(s.member)
		return Value{Cells: []float64{one.critical() / one.squash(), 1}}
	}),
	working(quantity.BucklesFirst, func(s subject) Value {
		shares := s.sharesOfCritical()
		return Value{Cells: shares, Scale: slices.Max(append(shares, 0))}
	}),
	working(quantity.BucklingFactor, func(s subject) Value { return number(1/slices.Max(append(s.sharesOfCritical(), 0)), 0) }),
}

// strut is what the buckling of a member depends on. What the model does not give is 0.
type strut struct{ length, modulus, area, inertia, rigidity, yield, safety float64 }

func ofStrut(kind *quantity.Kind, of func(strut) float64) check {
	return working(kind, func(s subject) Value { return number(of(s.strut(s.member)), 0) })
}

func (s *structure) strut(e *member) strut {
	m, given := s.model, e.element
	one := strut{length: e.length * cmp.Or(m.Eval(given.Buckling), 1), modulus: m.Eval(given.E), area: m.Eval(given.A), inertia: m.Eval(given.I), rigidity: m.Eval(given.EI)}
	if given.Section != nil {
		p := profileOf(m, given.Section)
		one.area, one.inertia, one.rigidity = p.area, p.weakest(), 0
	}
	one.rigidity = cmp.Or(one.rigidity, one.modulus*one.inertia)
	if m.Strength != nil {
		one.yield, one.safety = m.Eval(cmp.Or(m.Strength.Compression, m.Strength.Yield)), cmp.Or(m.Eval(m.Strength.Safety), 1)
	}
	return one
}

func (s strut) slenderness() float64 { return s.length * math.Sqrt(s.area/s.inertia) }
func (s strut) squash() float64      { return s.area * s.yield }

// critical shoots from one end with a unit slope, by the series of v, and bisects on N until v is back at
// zero at the other. Rayleigh's parabola gives 12·EI/L², which is above the first load and below the second.
func (s strut) critical() float64 {
	overshoots := func(load float64) bool {
		term, v := s.length, 0.0
		for k := 2.0; k < 40; k += 2 {
			v, term = v+term, -term*load/s.rigidity*s.length*s.length/(k*(k+1))
		}
		return v < 0
	}
	return bisect(0, 12*s.rigidity/(s.length*s.length), overshoots)
}

// sharesOfCritical returns, for each member that can buckle, its greatest compression over its critical load.
func (s *structure) sharesOfCritical() (shares []float64) {
	for i := range s.members {
		e := &s.members[i]
		if !s.model.CanBuckle(*e.element) {
			continue
		}
		share := 0.0
		if compression := -e.internalForces().axial.least; compression > 1e-9*s.forceScale() {
			share = compression / s.strut(e).critical()
		}
		shares = append(shares, share)
	}
	return shares
}
