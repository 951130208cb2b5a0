package steps

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/solver/units"
)

// Scale returns the size against which a zero in a cell of q is judged: the largest value of
// its kind or, where all are zero, the one that the loads suggest. It is always positive.
func (v *Values) Scale(q *Quantity, cell int) float64 {
	if v.base != nil {
		v = v.base
	}
	dim := q.Dim(cell)
	largestIn := func(p *Quantity) (largest float64) {
		for i, x := range v.Of(p) {
			if p.Dim(i) == dim && math.Abs(x) > largest {
				largest = math.Abs(x)
			}
		}
		return largest
	}
	suggested := LoadScale(v.Model, q.Measure, dim)
	largest := largestIn(q)
	if q.Scalar() && q.Measure != quantity.Other || largest == 0 {
		for _, p := range v.Graph.Quantities {
			if p.Measure == q.Measure && p.Measure != quantity.Other && p.Scalar() && !p.Hidden {
				largest = max(largest, largestIn(p))
			}
		}
	}
	// Where every value is round-off, none of them is a scale.
	if largest > 0 && (largest > 1e-13*suggested || suggested == 1) {
		return largest
	}
	return suggested
}

// LoadScale returns the size that the loads of m give to a quantity, or 1 if they give none.
func LoadScale(m *model.Model, measure quantity.Measure, dim units.Dim) float64 {
	var length, stiffness, area, force float64
	lengths := make([]float64, len(m.Elements))
	for i, e := range m.Elements {
		l := r3.Norm(m.Chord(i))
		k := max(m.Eval(e.K), m.Eval(e.AxialRigidity())/l)
		if e.Type == model.Bending {
			k = 12 * m.Eval(e.BendingRigidity()) / (l * l * l)
		}
		lengths[i], length, area = l, max(length, l), max(area, m.Eval(e.A))
		if l > 0 {
			stiffness = max(stiffness, k)
		}
	}
	grow := func(forces ...float64) {
		for _, f := range forces {
			if math.Abs(f) > force && !math.IsInf(f, 0) {
				force = math.Abs(f)
			}
		}
	}
	for _, axle := range m.Axles() {
		grow(m.Eval(axle.Load))
	}
	for _, l := range m.NodalLoads {
		grow(r3.Norm(m.Force(l)), m.Eval(l.Mz)/length)
	}
	for _, l := range m.MemberLoads {
		span := lengths[l.Element]
		grow(m.Eval(l.Fx), m.Eval(l.Fy), m.Eval(l.Mz)/length, m.Eval(l.Misfit)*stiffness,
			m.Eval(l.DT)*m.Eval(m.Elements[l.Element].Expansion)*span*stiffness,
			m.Eval(l.Qx[0])*span, m.Eval(l.Qx[1])*span, m.Eval(l.Qy[0])*span, m.Eval(l.Qy[1])*span)
		if l.PolyX != nil || l.PolyY != nil {
			from, to := m.Extent(l)
			for _, x := range []float64{from, 0.6*from + 0.4*to, to} {
				grow(m.Intensity(l, model.AlongX, x)*span, m.Intensity(l, model.AlongY, x)*span)
			}
		}
		if e := m.Elements[l.Element]; l.Gradient != nil {
			curvature := m.Eval(e.Expansion) * (m.Eval(l.Gradient.Bottom) - m.Eval(l.Gradient.Top)) / m.Eval(e.Depth)
			grow(curvature * m.Eval(e.BendingRigidity()) / span)
		}
	}
	for _, s := range m.Supports {
		grow(m.Eval(s.Ux)*stiffness, m.Eval(s.Uy)*stiffness, m.Eval(s.Uz)*stiffness, m.Eval(s.Rz)*length*stiffness)
	}
	scale := 0.0
	switch {
	case measure == quantity.Length:
		scale = length
	case measure == quantity.Rotation:
		scale = force / stiffness / length
	case measure == quantity.Energy:
		scale = force * force / stiffness
	case dim == units.Length:
		scale = force / stiffness
	case dim == units.Force:
		scale = force
	case dim == units.Moment:
		scale = force * length
	case dim == units.Stress:
		scale = force / area
	}
	if scale > 0 && !math.IsInf(scale, 0) {
		return scale
	}
	return 1
}
