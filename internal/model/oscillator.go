package model

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Storey is a rigid roof on equal columns, which sways as an oscillator.
type Storey struct {
	Columns    int
	Height, EI *algebra.Node
	Pinned     bool // at their feet; the heads are always clamped
}

// ColumnFactor returns the n of a column's lateral stiffness n·EI/h³. With both ends clamped it
// bends as two cantilevers of half its height, which gives 12; on a pin it is one cantilever.
func (s *Storey) ColumnFactor() int {
	if s.Pinned {
		return 3
	}
	return 12
}

// Stiffness returns that of all the columns, which act in parallel.
func (s *Storey) Stiffness() *algebra.Node {
	return algebra.Div(algebra.Mul(algebra.Int(s.Columns*s.ColumnFactor()), s.EI), algebra.Pow(s.Height, 3))
}

// Given returns the formula that the [oscillator] table has for a key, or nil.
func (m *Model) Given(name string) *algebra.Node {
	for _, given := range m.Givens {
		if given.Name == name {
			return given.Expr
		}
	}
	return nil
}

// SymbolOf returns the symbol of an oscillator's quantity, marked as an equivalent one where
// a parameter has its name but not its value, as in k = "2*k".
func (m *Model) SymbolOf(key *quantity.Kind) lang.Math {
	given := m.Given(key.Name)
	if given != nil && given.Name != key.Name && string(key.Symbol) == key.Name && !math.IsNaN(m.Value(key.Name)) {
		return key.Symbol + `_{\mathrm{eq}}`
	}
	return key.Symbol
}

func (m *Model) givesAny(names ...string) bool {
	for _, name := range names {
		if m.Given(name) != nil {
			return true
		}
	}
	return false
}

// BaseDriven reports whether an oscillator is shaken by its base.
func (m *Model) BaseDriven() bool {
	return m.givesAny("ug0", "ag0", "ag_ratio", "u_ratio", "u_ratio_max", "u_total", "a_total") ||
		m.givesAny("Vb", "Vb_ratio") && !m.givesAny("p0")
}

// ForceDriven reports whether a harmonic force acts on an oscillator's mass.
func (m *Model) ForceDriven() bool {
	return !m.BaseDriven() && m.givesAny("p0", "omega", "f", "T", "beta", "u_st", "Rd", "phi",
		"u_max", "TR", "fT", "beta_r", "omega_r", "Rd_max", "u_res")
}

// Damped reports whether an oscillator has a damper, as far as the names of its givens
// tell: either one speaks of damping, or a result is given from which it may be sought.
func (m *Model) Damped() bool {
	for _, name := range []string{"xi", "c", "delta"} {
		if given := m.Given(name); given != nil {
			return !given.IsZero()
		}
	}
	natural := m.givesAny("omega_n", "fn", "Tn", "sag") || m.givesAny("k") && m.givesAny("m", "W")
	tuned := m.givesAny("beta") || natural && m.givesAny("omega", "f", "T")
	amplified := m.givesAny("Rd", "u_ratio", "TR") ||
		m.givesAny("p0", "u_st", "ug0", "ag0", "ag_ratio") && m.givesAny("u_max", "fT", "u_total", "a_total", "Vb", "Vb_ratio")
	return tuned && amplified ||
		m.givesAny("omega_d", "fd", "Td", "u2", "s1", "s2", "phi", "beta_r", "omega_r", "Rd_max", "u_ratio_max", "u_res")
}

// Gravity returns an oscillator's g: the given one, else a parameter g that is an
// acceleration, else 9.81 m/s².
func (m *Model) Gravity() *algebra.Node {
	if given := m.Given("g"); given != nil {
		return given
	}
	for _, p := range m.Params {
		if p.Name == "g" && p.Unit.Dim == quantity.Acceleration.Dim() {
			return algebra.Sym(p.Name)
		}
	}
	unit := units.SI(quantity.Acceleration.Dim())
	return algebra.Mul(algebra.Float(9.81), &algebra.Node{Op: algebra.OpUnit, Unit: &unit})
}
