package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Section is a cross-section, built from simple shapes that do not overlap, less its holes.
//
// An element that has a section has, for its A and I, the symbols that name the section's own
// quantities, such as I.S. A correction thus works them out once and then uses them by name.
type Section struct {
	ID    string
	Parts []Part
}

// Shape is that of a part of a section.
type Shape string

// The shapes.
const (
	Rectangle Shape = "rectangle"
	Circle    Shape = "circle"
	Tube      Shape = "tube"
)

// Way is a direction in the plane of a section.
type Way int

// The ways: y, from the bottom to the top, and z, from left to right.
const (
	Up Way = iota
	Across
)

// Other returns the way at right angles to w.
func (w Way) Other() Way { return 1 - w }

// Part is a shape in its place. Its arrays are indexed by Way.
type Part struct {
	Shape  Shape
	Size   [2]*algebra.Node // its depth and width; both are the diameter of a round part
	Wall   *algebra.Node    // the thickness of a tube
	Centre [2]*algebra.Node // from any origin
	Hole   bool
}

// Edge returns the lowest (side -1) or the highest (side 1) coordinate of the part.
func (p Part) Edge(w Way, side int) *algebra.Node {
	half := algebra.Div(p.Size[w], algebra.Int(2))
	if side < 0 {
		return algebra.Sub(p.Centre[w], half)
	}
	return algebra.Add(p.Centre[w], half)
}

// Bore returns the inner diameter of a tube, and nil for another shape.
func (p Part) Bore() *algebra.Node {
	if p.Shape != Tube {
		return nil
	}
	return algebra.Sub(p.Size[Up], algebra.Mul(algebra.Int(2), p.Wall))
}

// Signed returns a property of the shape, which counts as negative for a hole.
func (p Part) Signed(property *algebra.Node) *algebra.Node {
	if p.Hole {
		return algebra.Neg(property)
	}
	return property
}

// Area returns bh or π(d² − bore²)/4. The caller gives the Bore, which it may have named.
func (p Part) Area(bore *algebra.Node) *algebra.Node {
	if p.Shape == Rectangle {
		return algebra.Mul(p.Size[Across], p.Size[Up])
	}
	return p.round(bore, 2, 4)
}

// Inertia returns the second moment of the distances along a way from the part's own centre:
// bh³/12 or π(d⁴ − bore⁴)/64.
func (p Part) Inertia(w Way, bore *algebra.Node) *algebra.Node {
	if p.Shape == Rectangle {
		return algebra.Div(algebra.Mul(p.Size[w.Other()], algebra.Pow(p.Size[w], 3)), algebra.Int(12))
	}
	return p.round(bore, 4, 64)
}

func (p Part) round(bore *algebra.Node, power, divisor int) *algebra.Node {
	ring := algebra.Sub(algebra.Pow(p.Size[Up], power), algebra.Pow(bore, power))
	return algebra.Div(algebra.Mul(algebra.Call("pi"), ring), algebra.Int(divisor))
}

// Ref returns the symbol that stands for a property of the section in a formula.
func (s *Section) Ref(kind *quantity.Kind) *algebra.Node { return algebra.Sym(kind.Of(s.ID).String()) }

// EachLength visits the sizes and the places of the parts. Some are nil.
func (s *Section) EachLength(visit func(*algebra.Node)) {
	for _, p := range s.Parts {
		for _, length := range [...]*algebra.Node{p.Size[Up], p.Size[Across], p.Wall, p.Centre[Up], p.Centre[Across]} {
			visit(length)
		}
	}
}

// SectionNamed returns a section, or nil.
func (m *Model) SectionNamed(id string) *Section {
	if i := slices.IndexFunc(m.Sections, func(s *Section) bool { return s.ID == id }); i >= 0 {
		return m.Sections[i]
	}
	return nil
}

// symbol returns the value of a parameter, or that of the A or the I of a section.
func (m *Model) symbol(name string) float64 {
	x := m.Value(name)
	if m.Sections == nil || !math.IsNaN(x) {
		return x
	}
	what := quantity.Parse(name)
	switch s := m.SectionNamed(what.ID); {
	case s != nil && what.Kind == quantity.AreaOf:
		return m.Outline(s).Area()
	case s != nil && what.Kind == quantity.Inertia:
		return m.Outline(s).SecondMoment(Up, Up)
	}
	return x
}

// SectionUnits returns those that cross-sections and stresses are worked in. The length is that of the
// sections' own data, by default the millimetre or the inch. A millimetre goes with a newton, which
// gives megapascals.
func (m *Model) SectionUnits() Units {
	whole, found := m.structureUnits(), ""
	note := func(n *algebra.Node) {
		m.eachUnit(n, func(u units.Unit) {
			if base, err := units.Parse(leadingWord(u.Name)); err == nil && base.Dim == units.Length {
				found = cmp.Or(found, base.Name)
			}
		})
	}
	for _, s := range m.Sections {
		s.EachLength(note)
	}
	for _, e := range m.Elements {
		note(e.I)
		note(e.A)
	}
	switch customary := found == "in" || found == "ft" || found == "" && whole.Customary(); {
	case customary && whole.Customary():
		whole.Length = cmp.Or(found, "in")
	case customary:
		whole.Force, whole.Length = "kip", found
	case found == "" || found == "mm":
		whole.Force, whole.Length = "N", "mm"
	case whole.Customary():
		whole.Force, whole.Length = "kN", found
	default:
		whole.Length = found
	}
	return whole
}

// leadingWord returns the "mm" of "mm^4".
func leadingWord(unit string) string {
	for i, r := range unit {
		if r == '^' || r == '*' || r == '/' || r >= '0' && r <= '9' {
			return unit[:i]
		}
	}
	return unit
}

// CanBuckle reports whether an element can be compressed, and can bend out of its line.
func (m *Model) CanBuckle(e Element) bool {
	return !e.Rigid && (e.Type == Bar || e.Type == Bending && m.Kind != Beam)
}
