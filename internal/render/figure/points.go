package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/units"
)

// drawPoints marks each named point with a stroke across its member, and has it dimensioned.
func (d *drawing) drawPoints() {
	for _, point := range d.m.Points {
		if slices.ContainsFunc(d.m.Nodes, func(n model.Node) bool { return n.ID == point.ID }) {
			continue // it is that node
		}
		r, p := d.rods[point.Element], d.along(d.m, point.Element, d.m.Eval(point.At))
		side, reach := d.outerSide(point.Element).neg(), r.half+2.5
		if !p.near(r.b) {
			d.marked = append(d.marked, landmark{point.Element, point.At})
		}
		d.line(regular, p.step(side, -reach), p.step(side, reach))
		lean := map[model.Side]float64{model.Before: -1, model.After: 1}[point.Side]
		d.label(tag{math: nodeName(point.ID), size: smallSize, rank: nodeRank, anchor: p, spots: spotsAround(p, reach, side.step(r.direction(), lean).unit())})
	}
}

// noteGradient writes the change of temperature beside each face of a beam.
func (d *drawing) noteGradient(load model.MemberLoad) {
	top := d.rods[load.Element].direction().normal()
	for i, change := range load.Gradient.Faces() {
		side := top.times(float64(1 - 2*i))
		t := d.memberTag(load.Element, side)
		t.spots = slices.DeleteFunc(t.spots, func(s spot) bool { return s.side.dot(side) < 0 })
		for _, s := range slices.Clone(t.spots) { // beyond a spread load
			t.spots = append(t.spots, spot{s.at.step(side, 26), side, s.cost + 12})
		}
		t.math, t.size, t.rank = notation.Chain(`\Delta T`, d.words.value(change, units.Dim{Temperature: 1})), smallSize, loadRank
		d.label(t)
	}
}

// curved makes b the band of a load that is written as a polynomial. Its height is that of its
// greatest intensity, and its label is the formula, without its sign if the arrows all point one way.
func (d *drawing) curved(b band, load model.MemberLoad, direction model.Direction) band {
	from, to := d.m.Extent(load)
	at := func(share float64) float64 { return orZero(d.m.Intensity(load, direction, from+share*(to-from))) }
	least, greatest := 0.0, 0.0
	for k := range curveSteps + 1 {
		least, greatest = min(least, at(float64(k)/curveSteps)), max(greatest, at(float64(k)/curveSteps))
	}
	peak, formula := max(greatest, math.SmallestNonzeroFloat32), load.Polynomial(direction).Written
	if -least > greatest {
		peak = least
	}
	if opposite := withoutMinus(formula); opposite != nil && greatest <= -1e-9*least {
		formula = opposite
	}
	label := notation.Formula(formula)
	b.q, b.labels = [2]float64{peak, peak}, [2]lang.Math{label, label}
	b.profile = func(share float64) float64 { return at(share) / peak }
	return b
}

// curveSteps is the number of pieces in which a curved load is drawn.
const curveSteps = 32
