package model

import (
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Uses returns the parameters that some formula of the model holds.
func (m *Model) Uses() map[string]bool {
	used := map[string]bool{}
	note := func(formulas ...*algebra.Node) {
		for _, f := range formulas {
			f.EachSymbol(func(name string) { used[name] = true })
		}
	}
	m.EachDatum(func(n *algebra.Node, _ units.Dim) { note(n) })
	for _, l := range m.NodalLoads {
		note(l.Angle)
	}
	for _, s := range m.Supports {
		note(s.Angle, s.Rz)
	}
	for _, e := range m.Elements {
		note(e.Buckling)
	}
	for _, d := range m.Defined {
		note(d.Expr)
	}
	if m.Strength != nil {
		note(m.Strength.Safety)
	}
	return used
}
