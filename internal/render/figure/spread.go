package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// band is one component of a spread load.
type band struct {
	ends      [2]Point // on the member's axis
	q         [2]float64
	labels    [2]lang.Math
	direction Point // of a positive q
	side      Point // the member's normal on which it is drawn
	half      float64
	projected bool
	// profile, for a curved load, gives its intensity as a share of q at each share of its length.
	profile func(share float64) float64

	outline []Point
	// What a band stacked on this one must clear: reach across the member, or lift along
	// the load if both are projected.
	reach, lift float64
	// level is where the arrows of a projected load end, measured against their direction.
	level    float64
	levelled bool
}

func (b band) along() Point  { return b.ends[1].sub(b.ends[0]).unit() }
func (b band) span() float64 { return b.ends[1].sub(b.ends[0]).length() }
func (b band) uniform() bool { return b.q[0] == b.q[1] && b.labels[0] == b.labels[1] }

// at returns what follows the load's intensity, at a share of its length, given its values at the ends.
func (b band) at(ends [2]float64, share float64) float64 {
	if b.profile != nil {
		return ends[0] * b.profile(share)
	}
	return ends[0] + (ends[1]-ends[0])*share
}

// lengthwise reports whether the load runs too nearly along its member for a row of arrows.
func (b band) lengthwise() bool { return !b.projected && math.Abs(b.direction.dot(b.side)) < 0.3 }

// inLine reports whether two bands stand on the same side of the same line.
func (b band) inLine(o band) bool {
	return b.side.dot(o.side) > 0.9999 && math.Abs(o.ends[0].sub(b.ends[0]).dot(b.side)) < 0.01
}

// shares reports whether two bands load a common stretch from the same side.
func (b band) shares(o band) bool {
	if !b.inLine(o) {
		return false
	}
	along := b.along()
	from, to := o.ends[0].sub(b.ends[0]).dot(along), o.ends[1].sub(b.ends[0]).dot(along)
	return max(from, to) > 0.5 && min(from, to) < b.span()-0.5
}

// adjoins reports whether two bands are one load that goes on round a corner, as snow over a ridge.
func (b band) adjoins(o band) bool {
	return b.labels == o.labels && b.direction.near(o.direction) && b.q == o.q &&
		(b.ends[0].near(o.ends[1]) || b.ends[1].near(o.ends[0]) || b.ends[0].near(o.ends[0]) || b.ends[1].near(o.ends[1]))
}

// absorb extends b by o, if o carries on the same uniform load.
func (b *band) absorb(o band) bool {
	if !b.uniform() || !o.uniform() || b.profile != nil || b.labels != o.labels || b.projected != o.projected || !b.inLine(o) ||
		!b.direction.times(math.Copysign(1, b.q[0])).near(o.direction.times(math.Copysign(1, o.q[0]))) || b.shares(o) {
		return false
	}
	for i := range b.ends {
		for j := range o.ends {
			if b.ends[i].near(o.ends[j]) {
				b.ends[i], b.half = o.ends[1-j], max(b.half, o.half)
				return true
			}
		}
	}
	return false
}

func (d *drawing) bandsOf(load model.MemberLoad) []band {
	r := d.rods[load.Element]
	base := band{ends: [2]Point{r.a, r.b}, half: r.half, side: d.outerSide(load.Element)}
	for i, position := range [...]*algebra.Node{load.From, load.To} {
		if position != nil {
			base.ends[i] = d.along(d.m, load.Element, d.m.Eval(position))
		}
	}
	x := right
	if load.Axes == model.Local {
		x = r.direction()
	}
	var bands []band
	for axis, q := range [...][2]*algebra.Node{load.Qx, load.Qy} {
		b := base
		if load.Polynomial(model.Direction(axis)) != nil {
			b = d.curved(b, load, model.Direction(axis))
		} else if q[0].IsZero() && q[1].IsZero() {
			continue
		}
		b.direction = [...]Point{x, x.normal()}[axis]
		for i := range q {
			if !q[i].IsZero() {
				var sign float64
				b.labels[i], sign = d.words.magnitude(q[i], units.Stiffness)
				b.q[i] = sign * max(math.Abs(orZero(d.m.Eval(q[i]))), math.SmallestNonzeroFloat32)
			}
		}
		if math.Abs(b.side.Y) > 0.5 && math.Abs(b.direction.Y) > 0.5 {
			b.side = b.side.facing(up)
		} else if math.Abs(r.a.sub(d.centre).dot(b.side)) < 1 && !b.lengthwise() {
			b.side = b.side.facing(b.direction.times(-b.q[0] - b.q[1]))
		}
		// Arrows along a member keep clear of its supports.
		inkOn := func(side Point) float64 {
			return d.ink.along(b.ends[0].step(side, b.half+5), b.ends[1].step(side, b.half+5), 1.5)
		}
		if b.lengthwise() && d.m.Kind != model.Axial && inkOn(b.side.neg())+10 < inkOn(b.side) {
			b.side = b.side.neg()
		}
		b.projected = load.Axes == model.Projected && !r.direction().upright()
		bands = append(bands, b)
	}
	return bands
}

// drawSpreadLoads draws the spread loads, stacking those that share a stretch of member.
func (d *drawing) drawSpreadLoads(loads []model.MemberLoad) {
	defer d.endPart(len(d.scene.Paths))
	var bands []band
	least, most := math.Inf(1), 0.0
	for _, load := range loads {
	next:
		for _, b := range d.bandsOf(load) {
			for _, q := range b.q {
				if q != 0 {
					least, most = min(least, math.Abs(q)), max(most, math.Abs(q))
				}
			}
			for i := range bands {
				if bands[i].absorb(b) {
					continue next
				}
			}
			bands = append(bands, b)
		}
	}
	// Heights follow the intensities, compressed if the smallest would be too low for an arrow.
	tallest, power := 15.0, 1.0
	if most > least || slices.ContainsFunc(bands, func(b band) bool { return !b.uniform() || b.profile != nil }) {
		tallest = 23
	}
	if least < 0.45*most {
		power = math.Log(0.45) / math.Log(least/most)
	}
	order := func(b band) float64 {
		switch {
		case b.lengthwise():
			return math.Inf(-1)
		case b.projected:
			return 1
		}
		return -math.Round(b.span())
	}
	slices.SortStableFunc(bands, func(a, b band) int { return cmp.Compare(order(a), order(b)) })
	for i := range bands {
		b := &bands[i]
		floor, lift := b.standing(bands[:i])
		if b.projected && !b.levelled {
			levelTogether(bands, i)
		}
		if b.lengthwise() {
			d.drawLengthwise(b, floor)
		} else {
			d.drawBand(b, floor, lift, func(q float64) float64 { return tallest * math.Pow(math.Abs(q)/most, power) })
		}
		bare := b.span()
		for _, over := range bands[i+1:] {
			if b.shares(over) {
				bare -= over.span()
			}
		}
		if bare < min(b.span(), 45) && math.Abs(b.side.Y) > 0.99 {
			b.reach += 11 // room for its label
		}
	}
	d.bands, d.scene.bands = bands, bands
}

// standing returns what a band must clear of those that are drawn: see band.reach.
func (b band) standing(drawn []band) (floor, lift float64) {
	floor = b.half + 0.4
	for _, under := range drawn {
		if b.shares(under) {
			floor, lift = max(floor, under.reach), max(lift, under.lift)
		}
	}
	return floor, lift
}

// levelTogether gives one level to the next projected band and to all that carry the same load on
// from it: the highest that any of them needs.
func levelTogether(bands []band, next int) {
	run, level := []*band{&bands[next]}, math.Inf(-1)
	for k := 0; k < len(run); k++ {
		b := run[k]
		away := b.direction.facing(b.side)
		floor, lift := b.standing(bands[:next])
		level = max(level, max(b.ends[0].dot(away), b.ends[1].dot(away))+floor+7+lift)
		for i := next + 1; i < len(bands); i++ {
			if o := &bands[i]; o.projected && b.adjoins(*o) && !b.shares(*o) && o.side.dot(away) > 0 && !slices.Contains(run, o) {
				run = append(run, o)
			}
		}
	}
	for _, b := range run {
		b.level, b.levelled = level, true
	}
}

// drawBand draws a row of arrows under the graph of a load.
func (d *drawing) drawBand(b *band, floor, lift float64, height func(q float64) float64) {
	away := b.direction.facing(b.side)
	slant := max(away.dot(b.side), 0.05)
	h := [2]float64{height(b.q[0]), height(b.q[1])}
	base := [2]Point{b.ends[0].step(away, floor/slant), b.ends[1].step(away, floor/slant)}
	outer := b.side
	if b.projected {
		for i := range base {
			base[i] = base[i].step(away, b.level-base[i].dot(away))
			d.line(Style{Width: 0.35, Stroke: middle, Dash: 2}, b.ends[i].step(away, 5), base[i])
		}
		d.line(hairline, base[0], base[1])
		b.reach, b.lift, outer = floor, lift+max(h[0], h[1])+14, away
	} else {
		b.reach = floor + slant*max(h[0], h[1]) + 2.5
		if floor > b.half+1 {
			d.line(hairline, base[0], base[1])
		}
	}
	top := [2]Point{base[0].step(away, h[0]), base[1].step(away, h[1])}
	signed := [2]float64{math.Copysign(h[0], b.q[0]), math.Copysign(h[1], b.q[1])}
	if b.profile != nil {
		curve := make([]Point, curveSteps+1)
		for k := range curve {
			share := float64(k) / curveSteps
			curve[k] = base[0].towards(base[1], share).step(away, math.Abs(b.at(signed, share)))
		}
		d.line(fine, curve...)
	} else if b.q[0]*b.q[1] < 0 {
		d.line(fine, top[0], base[0].towards(base[1], h[0]/(h[0]+h[1])), top[1])
	} else {
		d.line(fine, top[0], top[1])
	}
	b.outline = []Point{base[0], base[1], top[1], top[0]}
	d.ink.polygon(b.outline)
	count := max(2, math.Round(math.Abs(base[1].sub(base[0]).cross(away))/10.5))
	for i := 0.0; i <= count; i++ {
		rise := b.at(signed, i/count)
		foot := base[0].towards(base[1], i/count)
		crest := foot.step(away, math.Abs(rise))
		switch {
		case math.Abs(rise) < smallPointer.length:
		case rise*b.direction.dot(away) > 0:
			d.arrow(smallPointer, foot, crest)
		default:
			d.arrow(smallPointer, crest, foot)
		}
	}
	d.labelBand(*b, top, outer, away)
}

// drawLengthwise draws a load that runs along its member as a file of arrows beside it.
func (d *drawing) drawLengthwise(b *band, floor float64) {
	ends := [2]Point{b.ends[0].step(b.side, floor+3.5), b.ends[1].step(b.side, floor+3.5)}
	length, most := ends[1].sub(ends[0]).length(), max(math.Abs(b.q[0]), math.Abs(b.q[1]))
	count := max(2, math.Round(length/17))
	for i := 0.5; i < count; i++ {
		q := b.at(b.q, i/count)
		half := math.Copysign(max(2.4, math.Abs(q)/most*(length/count-3)/2), q)
		p := ends[0].towards(ends[1], i/count)
		d.arrow(smallPointer, p.step(b.direction, -half), p.step(b.direction, half))
	}
	d.ink.segment(ends[0], ends[1], 1.5)
	b.reach = floor + 7
	for i := range ends {
		ends[i] = ends[i].step(b.side, 1.5)
		b.labels[i] = cmp.Or(b.labels[i], "0")
	}
	d.labelBand(*b, ends, b.side, b.side)
}

// labelBand labels a uniform load once, and any other at each end.
func (d *drawing) labelBand(b band, top [2]Point, outer, away Point) {
	along := top[1].sub(top[0]).unit()
	if b.uniform() {
		spots := slices.DeleteFunc(spotsBeside(top[0], top[1], 0, outer), func(s spot) bool { return s.side.dot(outer) < 0 })
		for _, t := range [...]float64{0.12, 0.88} {
			spots = append(spots, spot{top[0].towards(top[1], t), along.normal().facing(outer), 6})
		}
		spots = append(spots, spot{top[0].step(away, -5), along.neg(), 7}, spot{top[1].step(away, -5), along, 7})
		d.label(tag{math: b.labels[0], size: textSize, rank: loadRank, anchor: top[0].towards(top[1], 0.5), spots: spots})
		return
	}
	for i, p := range top {
		// Two loads that meet at one value share its label.
		if slices.ContainsFunc(d.waiting, func(t tag) bool { return t.math == b.labels[i] && t.anchor.near(p) }) {
			continue
		}
		beyond := along.facing(p.sub(top[1-i]))
		t := tag{math: b.labels[i], size: textSize, rank: loadRank, anchor: p}
		// A wide label keeps over its own load, lest it be read for the next one.
		inset := d.measure(t).reach(along) + 2
		t.spots = []spot{
			{p, outer, inset / 3}, {p.step(beyond, -inset), outer, 3}, {p.step(away, -3), beyond, 3.5},
			{p, outer.add(beyond).unit(), 3 + inset/3}, {p.step(beyond, -inset-7), outer, 6},
		}
		d.label(t)
	}
}

// inBand reports whether p is covered by a spread load, or lies between it and its member.
func (d *drawing) inBand(p Point) bool {
	return slices.ContainsFunc(d.bands, func(b band) bool {
		if b.outline == nil {
			return false
		}
		hull := [4]Point{b.ends[0], b.ends[1], b.outline[2], b.outline[3]}
		return encloses(hull[:], p) || distance(p, hull[0], hull[3]) < 2 || distance(p, hull[1], hull[2]) < 2
	})
}
