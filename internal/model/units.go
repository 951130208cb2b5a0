package model

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Units are those that a model is worked in by hand: one of force and one of length, with the second.
// Every other unit is a product of these, so no formula needs a factor of conversion. Mass is force
// over acceleration: the kilogram goes with N and m, and the tonne with kN and m.
type Units struct{ Force, Length, Temperature string }

// Units returns the units that the data are written in. The length is that of the coordinates, and
// the force that of the loads. A bare number is in SI and has no say, and the default is kN and m.
func (m *Model) Units() Units {
	if m.Kind == CrossSection {
		return m.SectionUnits()
	}
	return m.structureUnits()
}

func (m *Model) structureUnits() Units {
	var found Units
	var pressure string
	take := func(u units.Unit, lengths bool) {
		for _, name := range strings.FieldsFunc(u.Name, func(r rune) bool { return strings.ContainsRune("*/^()-0123456789", r) }) {
			switch simple, _ := units.Parse(name); {
			case simple.Dim == units.Force && found.Force == "" && u.Dim != units.Stress:
				found.Force = simple.Name
			case simple.Dim == units.Length && found.Length == "" && lengths:
				found.Length = simple.Name
			case simple.Name == "degF":
				found.Temperature = simple.Name
			case simple.Name == "ksi" || simple.Name == "psi":
				pressure = simple.Name
			}
		}
	}
	for _, p := range m.Params {
		if p.Unit.Dim == units.Force && !m.IsAxialRigidity(p.Name) {
			take(p.Unit, false)
		}
	}
	// Only springs and oscillators have no coordinates that matter, and take their length from a stiffness.
	placed := slices.ContainsFunc(m.Elements, func(e Element) bool { return e.Type != Spring })
	for _, n := range m.Nodes {
		for d := range AboutZ {
			m.eachUnit(n.Coordinate(d), func(u units.Unit) { take(u, true) })
		}
	}
	m.EachDatum(func(n *algebra.Node, _ units.Dim) {
		m.eachUnit(n, func(u units.Unit) { take(u, !placed && u.Dim.Mass != 0) })
	})
	switch {
	case found.Force != "":
	case pressure == "psi":
		found.Force = "lbf"
	case pressure == "ksi" || found.Length == "ft" || found.Length == "in":
		found.Force = "kip"
	case found.Length == "mm":
		found.Force = "N"
	default:
		found.Force = "kN"
	}
	switch {
	case m.Kind == Oscillator && !found.Customary():
		return Units{Force: "N", Length: "m"} // its masses are in kilograms
	case found.Length == "" && !placed && found.Customary():
		found.Length = "in"
	case found.Length == "":
		found.Length = "m"
	}
	return found
}

// eachUnit visits the units that a formula is written in, through its parameters too.
func (m *Model) eachUnit(n *algebra.Node, visit func(units.Unit)) {
	switch {
	case n == nil:
		return
	case n.Op == algebra.OpUnit:
		visit(*n.Unit)
	case n.Op == algebra.OpSym:
		if i := slices.IndexFunc(m.Params, func(p Param) bool { return p.Name == n.Name }); i >= 0 {
			visit(m.Params[i].Unit)
		}
	}
	for _, a := range n.Args {
		m.eachUnit(a, visit)
	}
}

// Customary reports whether forces are in pounds or kips.
func (u Units) Customary() bool { return u.Force == "lbf" || u.Force == "kip" }

// Of returns the working unit of a dimension.
func (u Units) Of(d units.Dim) units.Unit {
	if u.Length == "m" && u.Temperature == "" && (u.Force == "N" || d.Mass == 0) {
		return units.SI(d)
	}
	if d == units.Mass && u.Force == "kN" && u.Length == "m" {
		return units.Must("t")
	}
	temperature := "K"
	if u.Temperature != "" {
		temperature = u.Temperature
	}
	// The dimension is force^a · length^b · time^c, where a is its power of mass.
	powers := []int8{d.Mass, d.Length - d.Mass, d.Time + 2*d.Mass, d.Temperature}
	var above, below []string
	for i, name := range []string{u.Force, u.Length, "s", temperature} {
		if size := max(powers[i], -powers[i]); size > 1 {
			name += "^" + strconv.Itoa(int(size))
		}
		if powers[i] > 0 {
			above = append(above, name)
		} else if powers[i] < 0 {
			below = append(below, name)
		}
	}
	if above == nil {
		above = []string{"1"}
	}
	unit, err := units.Parse(strings.Join(append([]string{strings.Join(above, "*")}, below...), "/"))
	if err != nil { // powers beyond any that mechanics has
		return units.SI(d)
	}
	return unit
}

// For returns the unit that an engineer states a result in. It is the working unit, but for what is
// much smaller or larger than the structure: displacements, sections and stresses.
func (u Units) For(measure quantity.Measure, d units.Dim) units.Unit {
	if d != measure.Dim() {
		return u.Of(d)
	}
	name := ""
	switch {
	case d.Length == 0 && d.Mass == 0:
		return measure.Usual()
	case measure == quantity.Displacement && u.Customary():
		name = "in"
	case measure == quantity.Area && u.Customary():
		name = "in^2"
	case measure == quantity.Stress && u.Force == "kip":
		name = "ksi"
	case measure == quantity.Stress && u.Force == "lbf":
		name = "psi"
	case u.Customary():
		return u.Of(d)
	case measure == quantity.Displacement, measure == quantity.Area, measure == quantity.Stress, measure == quantity.Energy, measure == quantity.Mass:
		return measure.Usual()
	default:
		return u.Of(d)
	}
	return units.Must(name)
}

// EachDatum visits every formula of the structure with its dimension: the places, then the actions,
// then the properties. Some are nil.
func (m *Model) EachDatum(visit func(*algebra.Node, units.Dim)) {
	m.EachPlaceAndAction(visit)
	for _, e := range m.Elements {
		visit(e.K, units.Stiffness)
		visit(e.E, units.Stress)
		visit(e.A, units.Length.Pow(2))
		visit(e.I, units.Length.Pow(4))
		visit(e.EA, units.Force)
		visit(e.EI, units.Moment.Mul(units.Length))
		visit(e.Depth, units.Length)
		visit(e.Expansion, units.Dim{Temperature: -1})
	}
	for _, s := range m.Supports {
		visit(s.Kx, units.Stiffness)
		visit(s.Ky, units.Stiffness)
		visit(s.Kz, units.Stiffness)
		visit(s.Krz, units.Moment)
	}
	if m.Strength != nil {
		visit(m.Strength.Yield, units.Stress)
		visit(m.Strength.Compression, units.Stress)
	}
	for _, s := range m.Sections {
		s.EachLength(func(n *algebra.Node) { visit(n, units.Length) })
	}
}

// EachPlaceAndAction is EachDatum without the properties of members and supports.
func (m *Model) EachPlaceAndAction(visit func(*algebra.Node, units.Dim)) {
	all := func(d units.Dim, formulas ...*algebra.Node) {
		for _, f := range formulas {
			visit(f, d)
		}
	}
	for _, n := range m.Nodes {
		all(units.Length, n.X, n.Y, n.Z)
	}
	for _, l := range m.NodalLoads {
		all(units.Force, l.Force, l.Fx, l.Fy, l.Fz)
		all(units.Moment, l.Mz)
	}
	for _, l := range m.MemberLoads {
		all(units.Length, l.At, l.From, l.To, l.Misfit)
		all(units.Force, l.Fx, l.Fy)
		all(units.Moment, l.Mz)
		all(units.Stiffness, l.Qx[0], l.Qx[1], l.Qy[0], l.Qy[1])
		all(units.Dim{Temperature: 1}, l.DT)
		if l.Gradient != nil {
			all(units.Dim{Temperature: 1}, l.Gradient.Top, l.Gradient.Bottom)
		}
		for _, curve := range []*Polynomial{l.PolyX, l.PolyY} {
			for power := 0; curve != nil && power < len(curve.Terms); power++ {
				visit(curve.Terms[power], units.Stiffness.Div(units.Length.Pow(int8(power))))
			}
		}
	}
	for _, axle := range m.Axles() {
		visit(axle.Load, units.Force)
		visit(axle.Offset, units.Length)
	}
	for _, lump := range m.Masses {
		visit(lump.Mass, units.Mass)
	}
	for _, p := range m.Points {
		visit(p.At, units.Length)
	}
	for _, s := range m.Supports {
		all(units.Length, s.Ux, s.Uy, s.Uz)
	}
	for _, given := range m.Givens {
		visit(given.Expr, given.Dim)
	}
}
