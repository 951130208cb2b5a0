package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

const arrowLength = 30

// target is a point that loads act on.
type target struct {
	at      Point
	taken   *star
	radius  float64 // of what is drawn there
	pressed bool    // the custom is for arrows to push there, as on a beam
}

func (d *drawing) nodeTarget(node int) target {
	j := &d.joints[node]
	t := target{d.nodes[node], &j.star, jointRadius + 0.6, false}
	for _, e := range j.elements {
		if d.m.Elements[e].Type == model.Bending {
			t.pressed, t.radius = true, max(t.radius, d.rods[e].half+0.8)
		}
	}
	return t
}

// positions returns the distances along its member that a load states.
func positions(load model.MemberLoad) []*algebra.Node {
	return slices.DeleteFunc([]*algebra.Node{load.At, load.From, load.To}, func(n *algebra.Node) bool { return n == nil })
}

// drawLoads draws the model's loads and settlements on the selected nodes, and on the members between them.
func (d *drawing) drawLoads(selected func(node int) bool) {
	loads := slices.DeleteFunc(slices.Clone(d.m.MemberLoads), func(load model.MemberLoad) bool {
		first, last := d.m.Elements[load.Element].Ends()
		return !selected(first) || !selected(last)
	})
	d.drawSpreadLoads(loads)
	for _, s := range d.m.Supports {
		if selected(s.Node) {
			d.noteSettlements(s)
		}
	}
	shared := map[Point]*star{}
	for _, load := range loads {
		for _, position := range positions(load) {
			d.marked = append(d.marked, landmark{load.Element, position})
		}
		d.noteStrains(load)
		if load.At == nil {
			continue
		}
		r, p := d.rods[load.Element], d.along(d.m, load.Element, d.m.Eval(load.At))
		if shared[p] == nil {
			shared[p] = &star{{direction: r.direction(), by: byMember}, {direction: r.direction().neg(), by: byMember}}
			d.circle(solid, p, 1.1)
		}
		x := right
		if load.Axes == model.Local {
			x = r.direction()
		}
		d.drawComponents(target{p, shared[p], r.half + 0.8, true}, x, load.Fx, load.Fy, load.Mz)
	}
	for _, load := range d.m.NodalLoads {
		if !selected(load.Node) {
			continue
		}
		t := d.nodeTarget(load.Node)
		if load.Force.IsZero() {
			for _, axis := range slices.Backward(d.m.Kind.Axes()) {
				d.drawComponents(t, d.view.axis(axis), load.Component(axis), nil, nil)
			}
		} else {
			d.drawInclined(t, load.Force, load.Angle)
		}
		d.drawComponents(t, right, nil, nil, load.Mz)
	}
}

// drawComponents draws forces along x and its normal, and a couple.
func (d *drawing) drawComponents(t target, x Point, fx, fy, mz *algebra.Node) {
	if !fy.IsZero() {
		label, sign := d.words.magnitude(fy, units.Force)
		d.drawForce(t, x.normal().times(sign), label, false)
	}
	if !fx.IsZero() {
		label, sign := d.words.magnitude(fx, units.Force)
		d.drawForce(t, x.times(sign), label, false)
	}
	if !mz.IsZero() {
		label, sign := d.words.magnitude(mz, units.Moment)
		d.drawCouple(t, sign, label)
	}
}

// drawInclined draws a force at an angle, and marks that angle at whichever end has room.
func (d *drawing) drawInclined(t target, force, angle *algebra.Node) {
	label, sign := d.words.magnitude(force, units.Force)
	direction := heading(orZero(d.m.Eval(angle))).times(sign)
	if direction.upright() && constant(angle) {
		d.drawForce(t, direction, label, false)
		return
	}
	near, far := d.routeForce(t, direction, arrowLength+12, false)
	d.strike(near, far, direction, label)
	slope, axis := d.words.inclination(angle)
	out := far.sub(near).unit()
	from := axis.facing(out)
	w := wedge{near, from, turn(from, out)}
	if near.sub(t.at).length() < t.radius+1 {
		w.vertex = t.at
	}
	// From the far end the same angle opens back towards the node.
	if other := (wedge{far, from.neg(), w.sweep}); d.inkIn(other)+25 < d.inkIn(w) {
		w = other
	}
	if slope.whole {
		w = wedge{near, right, d.m.Eval(angle)}
		if out.dot(heading(w.sweep)) < 0 {
			w.vertex = far
		}
	}
	d.markFromLine(w, slope.math, 31)
}

func (d *drawing) drawForce(t target, direction Point, label lang.Math, reaction bool) {
	near, far := d.routeForce(t, direction, arrowLength, reaction)
	d.strike(near, far, direction, label)
}

// strike draws the arrow of a force between two points, with its label at the far one.
func (c *canvas) strike(near, far, direction Point, label lang.Math) {
	defer c.endPart(len(c.scene.Paths))
	out := far.sub(near).unit()
	if out.dot(direction) > 0 {
		c.arrow(forcePointer, near, far)
	} else {
		c.arrow(forcePointer, far, near)
	}
	side := out.normal().facing(Point{1, 1.1})
	spots := append(make([]spot, 0, 11), spot{far, out, 0.6})
	for i, back := range [...]float64{4, 10, 16, 22} {
		p, cost := far.step(out, -back), 1.5*float64(i)
		spots = append(spots, spot{p.step(side, 1.5), side, cost}, spot{p.step(side, -1.5), side.neg(), cost + 0.8})
	}
	spots = append(spots, spot{far, out.add(side).unit(), 2}, spot{far, out.sub(side).unit(), 2.5})
	c.label(tag{math: label, size: textSize, rank: loadRank, anchor: far, spots: spots, subject: subject{aForce, near, far, 1}})
}

// routeForce returns the ends of a force's arrow, the one at its target first. The arrow
// pushes or pulls, whichever is free. If neither is, it goes behind the support for a
// reaction, and else alongside the member that is in its way.
func (d *drawing) routeForce(t target, direction Point, length float64, reaction bool) (near, far Point) {
	const enough = 13 * degree
	outward := d.outward(t.at, up)
	if d.straight {
		outward = Point{outward.X * 0.1, 0.4}
	}
	var side Point
	choose := func(kinds occupant) (clear float64) {
		highest := math.Inf(-1)
		for _, s := range [...]Point{direction, direction.neg()} {
			c := t.taken.clearance(s, kinds)
			score := min(c/degree, 50) + 0.05*c/degree + 8*s.dot(outward) - 0.08*d.ink.along(t.at.step(s, 12), t.at.step(s, length+8), 2.5)
			if pushes := s != direction; pushes == t.pressed {
				score += 5
			}
			shaft := subject{a: t.at, b: t.at.step(s, length+16)}
			if slices.ContainsFunc(d.waiting, func(drawn tag) bool { return drawn.subject.sort == aForce && shaft.crosses(drawn.subject) }) {
				score -= 40
			}
			if c < enough {
				score -= 100
			}
			if score > highest {
				side, clear, highest = s, c, score
			}
		}
		return clear
	}
	switch {
	case choose(byAny) >= enough:
		near = t.at.step(side, t.radius)
		if slant := t.taken.clearance(side, byMember); t.pressed && slant < math.Pi/2 { // it stops at the beam's face
			near = t.at.step(side, t.radius/max(math.Sin(slant), 0.3))
		}
	case choose(byMember|byLoad) >= enough && (reaction || t.taken.clearance(side, bySupport) > 0):
		depth := t.radius
		for _, s := range *t.taken {
			if s.by == bySupport && s.direction.dot(side) > 0.5 {
				depth = max(depth, s.depth+2)
			}
		}
		near = t.at.step(side, depth)
	default:
		choose(bySupport | byLoad)
		near, length = d.stepAside(t, side), length-4
	}
	t.taken.take(side, 6*degree, byLoad)
	// An arrow that crosses a spread load must stand out of it.
	for i := 0; i < 30 && d.inBand(near.step(side, length-13)); i++ {
		length += 4
	}
	return near, near.step(side, d.shortOfBars(near, side, length))
}

// stepAside returns a point beside a target from which an arrow can run in a direction, and
// ties it to the target.
func (d *drawing) stepAside(t target, direction Point) Point {
	side := direction.normal().facing(Point{0.1, 1})
	var best Point
	lowest := math.Inf(1)
	for _, offset := range [...]float64{8, -8, 11, -11, 14, -14, 18, -18, 24} {
		p := t.at.step(side, offset)
		cost := math.Abs(offset) - 0.1*offset
		if t.taken.clearance(p.sub(t.at).unit(), byMember) < 13*degree && d.m.Kind != model.Axial { // the stem slants off the member
			p, cost = p.step(direction, 7), cost+12
		}
		cost += 0.5 * d.ink.along(p.step(direction, 6), p.step(direction, arrowLength), 4)
		if cost < lowest {
			best, lowest = p, cost
		}
	}
	arm := best.sub(t.at).unit()
	d.line(fine, t.at, best.step(arm, 2.5))
	t.taken.take(arm, 0, byLoad)
	return best
}

// drawCouple draws a curved arrow around a target, counter-clockwise if sign is positive.
func (d *drawing) drawCouple(t target, sign float64, label lang.Math) {
	// The arc goes where it crosses least, with its head in the open.
	var towards Point
	var radius, opening float64
	lowest := math.Inf(1)
	for size, curve := range [...]struct{ radius, opening float64 }{{12, 190 * degree}, {14, 140 * degree}, {18, 150 * degree}} {
		for i, direction := range compass {
			cost := 14*float64(size) + 3*float64(i%2) - 4*direction.Y
			for k := 0.0; k <= 8 && cost < lowest; k++ {
				p := t.at.step(heading(direction.angle()+sign*curve.opening*(k/8-0.5)), curve.radius)
				cost += d.ink.count(around(p, 2.5, 2.5)) * (0.4 + 0.8*math.Floor(k/6))
			}
			if cost < lowest {
				towards, radius, opening, lowest = direction, curve.radius, curve.opening, cost
			}
		}
	}
	start := towards.angle() - sign*opening/2
	headSweep := forcePointer.length / radius
	points := arc(t.at, radius, start, sign*(opening-0.8*headSweep))
	d.line(Style{Width: 1.1}, points...)
	tip := t.at.step(heading(start+sign*opening), radius)
	d.head(forcePointer, tip, tip.sub(t.at.step(heading(start+sign*(opening-headSweep)), radius)).unit())
	d.label(tag{math: label, size: textSize, rank: loadRank, anchor: t.at.step(towards, radius), spots: spotsAround(t.at, radius, towards)})
}

// drawArrows draws the forces of a sketch, then its couples in the room that is left.
func (d *drawing) drawArrows(arrows []sketch.Arrow) {
	for _, a := range arrows {
		if a.Turn == 0 {
			t := d.nodeTarget(a.Node)
			t.pressed = t.pressed || d.m.SupportAt(a.Node) != nil
			d.drawForce(t, d.view.sketched(a.Direction).unit(), a.Label, true)
		}
	}
	for _, a := range arrows {
		if a.Turn != 0 {
			d.drawCouple(d.nodeTarget(a.Node), math.Copysign(1, float64(a.Turn)), a.Label)
		}
	}
}

// noteStrains writes a member's change of temperature and its misfit beside it.
func (d *drawing) noteStrains(load model.MemberLoad) {
	if load.Gradient != nil {
		d.noteGradient(load)
	} else if !load.DT.IsZero() {
		d.labelMember(load.Element, notation.Chain(`\Delta T`, d.words.value(load.DT, units.Dim{Temperature: 1})), loadRank)
	}
	if !load.Misfit.IsZero() {
		excess, sign := d.words.magnitude(load.Misfit, units.Length)
		key := "figure.too_long"
		if sign < 0 {
			key = "figure.too_short"
		}
		d.labelMember(load.Element, d.words.phrase(lang.M(key, excess)), loadRank)
	}
}
