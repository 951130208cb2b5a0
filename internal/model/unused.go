package model

import (
	"slices"

	"github.com/gusset/gusset/internal/quantity"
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

// BuiltIn parses the names that are asked, less those that the teacher has defined. A file keeps its
// own sigma_c, although a later release has given that name to a quantity of the table.
func (m *Model) BuiltIn(asked []string) (names quantity.Names) {
	for _, text := range asked {
		if !slices.ContainsFunc(m.Defined, func(d Formula) bool { return d.Name == text }) {
			names = append(names, quantity.Parse(text))
		}
	}
	return names
}
