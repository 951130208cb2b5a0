package moving

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/gerber"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// This file searches for the section where an internal force is extreme. Its abscissas are measured
// from the left end of the beam.
//
// At any one section, the worst position has an axle on that section or on a joint. So the extreme over
// all sections is on one of these curves: the force under an axle that moves with the section, or the
// force along the beam with an axle standing on a joint. Each is a polynomial between two cuts, where
// an axle passes a joint or the section, or where the fixed loads change.

// field is an internal force over the whole beam.
type field struct {
	*work
	effect   *quantity.Effect
	segments []segment
	// unit holds the force at x in a span, for a unit load at p in the same or another: c₀ + c₁x + c₂p + c₃xp.
	unit map[pairing][4]*node
}

// segment is a part of a span over which the force under the fixed loads is one polynomial.
type segment struct {
	span  int
	ends  [2]*node
	fixed member.Poly
}

// pairing is the span of a section and that of a load, which is on the left of it or not.
type pairing struct {
	section, load int
	left          bool
}

func (w *work) origin() *node { return w.beam.Joint(0).X }

// joint returns the abscissa of a joint.
func (w *work) joint(i int) *node {
	if i == 0 {
		return zero
	}
	return sub(w.beam.Joint(i).X, w.origin())
}

// tabulate fills f.unit, from the ordinates at x and p = 0 and 1.
func (f *field) tabulate() {
	f.unit = map[pairing][4]*node{}
	for section := range f.beam.Elements {
		for load := f.first; load < f.last; load++ {
			for _, side := range []int{-1, +1} {
				if side*(load-section) < 0 {
					continue
				}
				at := func(x, p *node) *node {
					e := gerber.Effect{At: gerber.Inside(section, " section", add(f.origin(), x)), Turns: f.effect.Static == quantity.MAt}
					ordinate := f.beam.Ordinate(e, gerber.Inside(load, " load", add(f.origin(), p)).Beside(side), gerber.Writing{})
					return signed(f.signOf(f.effect, section), ordinate)
				}
				c, cx, cp := at(zero, zero), at(one, zero), at(zero, one)
				f.unit[pairing{section, load, side < 0}] = [4]*node{c, sub(cx, c), sub(cp, c), add(at(one, one), neg(cx), neg(cp), c)}
			}
		}
	}
}

// follows is the anchor of a vehicle whose axle moves with the section.
const follows = -1

// cut is a section where a curve may bend: an end of a segment or, if end is -1, the place of one axle
// when another stands on a joint.
type cut struct {
	end int
	stance
	anchor, under int // the joint, and the axle that is at the section
}

// curve is the force along a segment, for a vehicle with one axle on a joint or following the section.
type curve struct {
	stance
	anchor int
	pairs  []*pairing // by axle; nil for one that is off the path
}

// place is the section that governs: at a cut or, if curve is set, at a summit of that curve.
type place struct {
	segment int
	cut     cut
	curve   *curve
}

// summit is a place with its abscissa, and its force times the sense that is sought.
type summit struct {
	place
	x, value float64
}

// search is a field in the numbers of one variant.
type search struct {
	*field
	sense   int
	vehicle vehicle
	joints  []float64
	unit    map[pairing][4]float64
}

// summits returns the highest value at each cut and each summit of a curve, with the ends of segments first.
func (f *field) summits(v *steps.Values, sense int) (ends []summit) {
	s := search{f, sense, f.vehicle(v), nil, make(map[pairing][4]float64, len(f.unit))}
	for i := range f.beam.Nodes {
		s.joints = append(s.joints, v.Eval(f.joint(i)))
	}
	for pair, c := range f.unit {
		s.unit[pair] = [4]float64{v.Eval(c[0]), v.Eval(c[1]), v.Eval(c[2]), v.Eval(c[3])}
	}
	var inner []summit
	for i, seg := range f.segments {
		fixed := make([]float64, max(len(seg.fixed), 3))
		for power, c := range seg.fixed {
			fixed[power] = v.Eval(c)
		}
		cuts := s.cuts(i, v.Eval(seg.ends[0]), v.Eval(seg.ends[1]))
		for j, c := range cuts {
			c.value = float64(sense)*valueAt(fixed, c.x) + s.worstAt(seg.span, c.x)
			if c.cut.end >= 0 {
				ends = append(ends, c)
			} else {
				inner = append(inner, c)
			}
			if j > 0 {
				inner = append(inner, s.between(i, fixed, cuts[j-1].x, c.x)...)
			}
		}
	}
	return append(ends, inner...)
}

// best returns the first of the summits that none exceeds.
func best(summits []summit) summit {
	size, first := 0.0, summits[0]
	for _, s := range summits {
		size = max(size, math.Abs(s.value))
	}
	for _, s := range summits {
		if s.value > first.value+tie*size {
			first = s
		}
	}
	return first
}

func (s search) slack() float64 { return tie * s.joints[len(s.joints)-1] }

// cuts returns those of a segment, in order.
func (s search) cuts(segment int, from, to float64) []summit {
	cuts := []summit{{place: place{segment: segment}, x: from}, {place: place{segment: segment, cut: cut{end: 1}}, x: to}}
	for anchor := s.first; anchor <= s.last; anchor++ {
		for _, st := range s.vehicle.stances() {
			for under := range s.axles {
				x := s.joints[anchor] + s.vehicle.from(st, under)
				i := slices.IndexFunc(cuts, func(c summit) bool { return c.x > x-s.slack() })
				if i > 0 && cuts[i].x > x+s.slack() {
					cuts = slices.Insert(cuts, i, summit{place: place{segment: segment, cut: cut{-1, st, anchor, under}}, x: x})
				}
			}
		}
	}
	return cuts
}

// worstAt returns the most that the vehicle gives at one section.
func (s search) worstAt(span int, x float64) float64 {
	var line polyline
	key := func(p float64, pair pairing) {
		c := s.unit[pair]
		line.xs, line.ys = append(line.xs, p), append(line.ys, c[0]+c[1]*x+(c[2]+c[3]*x)*p)
	}
	for load := s.first; load < s.last; load++ {
		if load == s.first {
			key(s.joints[load], pairing{span, load, load <= span})
		}
		if load == span {
			within := min(max(x, s.joints[span]), s.joints[span+1])
			key(within, pairing{span, span, true})
			key(within, pairing{span, span, false})
		}
		key(s.joints[load+1], pairing{span, load, load < span})
	}
	return max(0, highest(line.trials(s.vehicle, s.sense)).value)
}

// between returns the summits of every curve between two neighbouring cuts.
func (s search) between(segment int, fixed []float64, from, to float64) (summits []summit) {
	span, middle := s.segments[segment].span, (from+to)/2
	path := s.joints[s.first : s.last+1]
	// With the vehicle at rest, the force is straight unless the fixed loads bend it.
	anchors := []int{follows}
	for joint := s.first; joint <= s.last && slices.ContainsFunc(fixed[2:], func(c float64) bool { return c != 0 }); joint++ {
		anchors = append(anchors, joint)
	}
	for _, anchor := range anchors {
		for _, st := range s.vehicle.stances() {
			for _, how := range leans {
				c, force := &curve{st, anchor, make([]*pairing, len(s.axles))}, slices.Clone(fixed)
				for axle, load := range s.vehicle.loads {
					start, speed := s.vehicle.from(st, axle), 1.0 // the axle is at start + speed·x
					if anchor != follows {
						start, speed = start+s.joints[anchor], 0
					}
					p := start + speed*middle
					at := locate(path, p, how)
					if at.off(len(path)) {
						continue
					}
					c.pairs[axle] = &pairing{span, min(s.first+at.key, s.last-1), p < middle || p == middle && how.side < 0}
					u := s.unit[*c.pairs[axle]]
					force[0] += load * (u[0] + u[2]*start)
					force[1] += load * (u[1] + u[2]*speed + u[3]*start)
					force[2] += load * u[3] * speed
				}
				for _, x := range stationary(force, from, to) {
					summits = append(summits, summit{place{segment: segment, curve: c}, x, float64(s.sense) * valueAt(force, x)})
				}
			}
		}
	}
	return summits
}

func valueAt(p []float64, x float64) (y float64) {
	for _, c := range slices.Backward(p) {
		y = y*x + c
	}
	return y
}

// stationary returns where the slope of a polynomial changes sign.
func stationary(p []float64, from, to float64) (places []float64) {
	if len(p) == 3 {
		if x := -p[1] / (2 * p[2]); x > from && x < to {
			return []float64{x}
		}
		return nil
	}
	values := []float64{0, from, to}
	for power := 1; power < len(p); power++ {
		values = append(values, float64(power)*p[power])
	}
	args := make([]*node, len(values))
	for i := range args {
		args[i] = algebra.Sym(strconv.Itoa(i))
	}
	for values[0] = 1; ; values[0]++ {
		x := algebra.Call("crossing", args...).Eval(func(name string) float64 {
			i, _ := strconv.Atoi(name)
			return values[i]
		})
		if math.IsNaN(x) {
			return places
		}
		places = append(places, x)
	}
}
