package model

import (
	"math"
	"slices"

	"github.com/gusset/gusset/solver/algebra"
)

// AxialRigidity returns the element's EA. It is nil for a spring, and where no force changes the length.
func (e Element) AxialRigidity() *algebra.Node {
	switch {
	case e.Inextensible:
		return nil
	case e.EA != nil || e.E == nil || e.A == nil:
		return e.EA
	}
	return algebra.Mul(e.E, e.A)
}

// BendingRigidity returns the element's EI. It is nil unless the element is a beam that bends.
func (e Element) BendingRigidity() *algebra.Node {
	switch {
	case e.Type != Bending || e.Rigid:
		return nil
	case e.EI != nil:
		return e.EI
	}
	return algebra.Mul(e.E, e.I)
}

// Stated returns the element with only the data that a sheet states beside it: not the A and the I of
// a section, which the student finds, nor what makes a bar resist bending unless it is to buckle.
func (e Element) Stated(buckles bool) Element {
	if e.Section != nil {
		e.A, e.I = nil, nil
	}
	if e.Type != Bending && !buckles {
		e.I, e.EI = nil, nil
	}
	return e
}

// Stoutness returns the datum that tells a thick member from a thin one of the same type.
func (e Element) Stoutness() *algebra.Node {
	single, section := e.EA, e.A
	if e.Type == Bending {
		single, section = e.EI, e.I
	}
	if single != nil {
		return single
	}
	return section
}

// Constrained reports whether some member is rigid or inextensible.
func (m *Model) Constrained() bool {
	return slices.ContainsFunc(m.Elements, func(e Element) bool { return e.Rigid || e.Inextensible })
}

// IsAxialRigidity reports whether a parameter is part of an EA. It then has the dimension of a
// force, but is no guide to the size or the unit of the loads.
func (m *Model) IsAxialRigidity(param string) (is bool) {
	for _, e := range m.Elements {
		e.EA.EachSymbol(func(name string) { is = is || name == param })
	}
	return is
}

// ElementNamed returns the index of an element, or -1.
func (m *Model) ElementNamed(id string) int {
	return slices.IndexFunc(m.Elements, func(e Element) bool { return e.ID == id })
}

// Abscissa returns the name of the distance from a member's first node: x, unless a parameter has
// that name.
func (m *Model) Abscissa() string {
	if math.IsNaN(m.Value("x")) && !slices.ContainsFunc(m.Substituted, func(s Substitution) bool { return s.Name == "x" }) {
		return "x"
	}
	return "xi"
}

// Polynomial is the intensity of a load as a function of the Abscissa.
type Polynomial struct {
	Written *algebra.Node
	Terms   []*algebra.Node // the coefficients, lowest power first
}

// Polynomial returns the load's intensity along x or y if it is written as one, or else nil.
func (l MemberLoad) Polynomial(d Direction) *Polynomial { return [...]*Polynomial{l.PolyX, l.PolyY}[d] }

// Intensity returns that of a spread load along x or y, at a distance from the member's first node
// that lies under the load.
func (m *Model) Intensity(l MemberLoad, d Direction, distance float64) (q float64) {
	ends, curve := [...][2]*algebra.Node{l.Qx, l.Qy}[d], l.Polynomial(d)
	if curve != nil {
		for _, term := range slices.Backward(curve.Terms) {
			q = q*distance + m.Eval(term)
		}
		return q
	}
	from, to := m.Extent(l)
	return m.Eval(ends[0]) + (m.Eval(ends[1])-m.Eval(ends[0]))*(distance-from)/(to-from)
}

// Extent returns the distances from the member's first node between which a spread load acts.
func (m *Model) Extent(l MemberLoad) (from, to float64) {
	if l.To == nil {
		return m.Eval(l.From), m.Eval(m.Length(l.Element))
	}
	return m.Eval(l.From), m.Eval(l.To)
}

// Gradient is a change of temperature that varies linearly over a beam's depth. The top is on the
// side of local +y.
type Gradient struct{ Top, Bottom *algebra.Node }

// Faces returns the change at the top, then that at the bottom.
func (g Gradient) Faces() [2]*algebra.Node { return [2]*algebra.Node{g.Top, g.Bottom} }

// Point is a named place on a member.
type Point struct {
	ID      string
	Element int
	At      *algebra.Node // the distance from the element's first node
	Side    Side
}

// Side says which value is meant where an internal force jumps.
type Side string

// The sides, going from a member's first node to its last. The empty Side serves where nothing jumps.
const (
	Before Side = "before"
	After  Side = "after"
)

// PointNamed returns a point, or nil.
func (m *Model) PointNamed(id string) *Point {
	for i := range m.Points {
		if m.Points[i].ID == id {
			return &m.Points[i]
		}
	}
	return nil
}

// Convention holds the choices on which courses differ. Its zero value has V = dM/dx, and M drawn on
// the side that it stretches.
type Convention struct {
	// CounterShear says that a positive V turns a slice of beam counter-clockwise: V = -dM/dx.
	CounterShear bool
	// MomentOnCompression says that M is drawn on the side that it compresses.
	MomentOnCompression bool
	// Up is the vertical of a space truss, y or z, if the file gives it. See Model.Vertical.
	Up Direction
}

// Shear returns the shear force in the convention's sign, given dM/dx.
func (c Convention) Shear(slopeOfMoment *algebra.Node) *algebra.Node {
	if c.CounterShear {
		return algebra.Neg(slopeOfMoment)
	}
	return slopeOfMoment
}
