package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

const (
	groundHalf  = 11.5 // half the length of the ground under a support
	wheelRadius = 1.8
)

// isWall reports whether a support is drawn as a wall. One that holds no rotation is a pin
// whatever it is called, except on a line, where a wall is the custom.
func (d *drawing) isWall(s model.Support) bool {
	if d.m.Kind == model.Axial {
		return s.Type == model.Fixed || s.Type == model.Pin
	}
	return s.Type == model.Fixed && d.joints[s.Node].rigid > 0
}

// restsOn reports whether a node is part of a beam that lies across its support, which then
// goes under the beam rather than at its axis.
func (d *drawing) restsOn(node int) bool {
	j := d.joints[node]
	if j.rigid != 1 {
		return j.rigid > 1
	}
	s := d.m.SupportAt(node)
	slope := right
	if s.Slides() {
		slope = heading(orZero(d.m.Eval(s.Angle)))
	}
	return math.Abs(d.rods[j.elements[0]].direction().cross(slope)) < 0.01
}

func (d *drawing) drawSupports() {
	for _, s := range d.m.Supports {
		d.drawSupport(s)
	}
}

func (d *drawing) drawSupport(s model.Support) {
	defer d.endPart(len(d.scene.Paths))
	var towards Point
	var depth float64
	switch {
	case d.isWall(s):
		towards, depth = d.drawWall(s.Node)
	case s.Slides():
		towards, depth = d.drawSlider(s)
	case s.Type == model.Links:
		d.drawLinks(s)
	case s.Type != model.Elastic:
		towards = d.pinSide(s.Node)
		depth = d.drawTriangle(s.Node, towards, max(12, d.groundDepth(s.Node, towards)))
		d.ground(d.nodes[s.Node].step(towards, depth), towards, groundHalf)
	}
	if towards != (Point{}) {
		j := &d.joints[s.Node]
		j.star = append(j.star, sector{towards, 38 * degree, bySupport, depth + hatchDepth})
	}
	for _, axis := range slices.Backward(d.m.Kind.Axes()) {
		d.drawRestraint(s.Node, s.Stiffness(axis), d.view.axis(axis).neg())
	}
	if !s.Krz.IsZero() {
		d.lastly = append(d.lastly, func() { d.drawSpiral(s.Node, s.Krz) })
	}
}

// sideScore rates a direction for something that stands on a node and is about 18 pt deep.
func (d *drawing) sideScore(node int, direction Point) float64 {
	clear := min(d.joints[node].clearance(direction, byAny)/degree, 100)
	if clear < 40 {
		clear -= 60
	}
	// A spread load, which is drawn later, stands on top of its member.
	if direction.Y > 0.7 && slices.ContainsFunc(d.m.MemberLoads, func(l model.MemberLoad) bool {
		return l.Spread() && slices.Contains(d.joints[node].elements, l.Element) && math.Abs(d.rods[l.Element].direction().X) > 0.5
	}) {
		clear -= 50
	}
	return clear - 0.4*d.ink.count(around(d.nodes[node].step(direction, 17), 7, 7))
}

// bestSide returns the direction that rates highest once its bonus is added; the first on a tie.
func (d *drawing) bestSide(node int, bonus func(Point) float64, directions ...Point) Point {
	best, highest := directions[0], math.Inf(-1)
	for _, direction := range directions {
		if score := d.sideScore(node, direction) + bonus(direction); score > highest+1e-6 {
			best, highest = direction, score
		}
	}
	return best
}

// groundward favours the ground being below.
func groundward(direction Point) float64 { return 22 * max(0, -direction.Y) }

// pinSide returns where the ground of a pin goes: below by custom, but on a wall or ceiling
// that it shares with another support, or in line with its only bar.
func (d *drawing) pinSide(node int) Point {
	p, j := d.nodes[node], d.joints[node]
	if j.rigid == 1 && len(j.elements) == 1 && d.restsOn(node) {
		return down
	}
	return d.bestSide(node, func(direction Point) float64 {
		bonus := groundward(direction) + 3*max(0, direction.Y) + d.footing(node, direction)
		if d.onSharedWall(p, direction) {
			bonus += 30
		}
		if len(j.star) == 1 && j.rigid == 0 && j.star[0].direction.dot(direction) < -0.999 {
			bonus += 20
		}
		return bonus
	}, down, up, left, right)
}

// onSharedWall reports whether p and another support lie on a wall that has the whole
// structure on one side.
func (d *drawing) onSharedWall(p, behind Point) bool {
	return slices.ContainsFunc(d.m.Supports, func(s model.Support) bool {
		q := d.nodes[s.Node]
		return !s.Slides() && !q.near(p) && math.Abs(q.sub(p).dot(behind)) < 0.01
	}) && !slices.ContainsFunc(d.nodes, func(q Point) bool { return q.sub(p).dot(behind) > 0.01 })
}

// groundDepth returns how far from its node the ground of a support must lie to clear the members.
// Its corner at a depth h is h·sin(a) - groundHalf·cos(a) from a member that leaves at an angle a.
func (d *drawing) groundDepth(node int, towards Point) float64 {
	const blank, deepest = 3, 34
	j := d.joints[node]
	sin, cos := math.Sincos(clamp(j.clearance(towards, byMember), degree, math.Pi/2))
	return min((j.half+blank+groundHalf*cos)/sin, deepest)
}

// drawTriangle draws the body of a pin or roller, and returns how far its base is from the node.
func (d *drawing) drawTriangle(node int, towards Point, height float64) float64 {
	inset := 0.0
	if d.restsOn(node) || d.m.Kind == model.Axial && d.joints[node].half != coilReach {
		inset = d.joints[node].half
	}
	apex := d.nodes[node].step(towards, inset)
	base := apex.step(towards, height)
	d.polygon(whiteFilled, apex, base.step(towards.normal(), 7), base.step(towards.normal(), -7))
	return inset + height
}

// drawSlider draws a roller or a guide on its slope.
func (d *drawing) drawSlider(s model.Support) (towards Point, depth float64) {
	p, slope := d.nodes[s.Node], heading(orZero(d.m.Eval(s.Angle)))
	normal := slope.normal().facing(Point{-0.01, -1})
	towards = d.bestSide(s.Node, func(direction Point) float64 {
		return groundward(direction) + 4*direction.dot(d.outward(p, down))
	}, normal, normal.neg())
	if s.Type == model.Guided && d.joints[s.Node].rigid > 0 {
		if !s.Kx.IsZero() || !s.Ky.IsZero() {
			depth = coilReach + 4
		} else if d.joints[s.Node].clearance(towards, byMember) < 85*degree {
			depth = 9
		} else if d.joints[s.Node].clearance(towards, byMember) < 125*degree {
			depth = d.joints[s.Node].half + 3
		}
		if depth > 0 {
			d.line(Style{Width: 3}, p, p.step(towards, depth))
		}
		plate := p.step(towards, depth+0.9)
		d.line(Style{Width: 1.8}, plate.step(slope, -9), plate.step(slope, 9))
		depth += 1.8
	} else {
		depth = d.drawTriangle(s.Node, towards, max(10, d.groundDepth(s.Node, towards)-2*wheelRadius))
	}
	axle := p.step(towards, depth+wheelRadius+0.3)
	for _, offset := range [...]float64{-4, 4} {
		d.circle(Style{Width: 0.6, Filled: true, Fill: white}, axle.step(slope, offset), wheelRadius)
	}
	depth += 2*wheelRadius + 0.8
	foot := p.step(towards, depth)
	d.ground(foot, towards, groundHalf)
	if !slope.upright() || !constant(s.Angle) {
		d.lastly = append(d.lastly, func() { d.markSlope(foot, slope, s.Angle) })
	}
	return towards, depth
}

// markSlope prolongs the ground at one end and shows its angle there.
func (d *drawing) markSlope(foot, slope Point, angle *algebra.Node) {
	label, axis := d.words.inclination(angle)
	var best wedge
	var ray Point
	lowest := math.Inf(1)
	for _, direction := range [...]Point{slope.facing(down), slope.facing(up)} {
		from := axis.facing(direction)
		w := wedge{foot.step(direction, groundHalf+2), from, turn(from, direction)}
		if label.whole {
			w.from, w.sweep = right, d.m.Eval(angle)
			direction = slope
			w.vertex = foot.step(slope, groundHalf+2)
		}
		if cost := d.inkIn(w) + d.ink.along(w.vertex.step(direction, 6), w.vertex.step(direction, 30), 4); cost < lowest {
			best, ray, lowest = w, direction, cost
		}
	}
	radius := d.markFromLine(best, label.math, 34)
	d.line(hairline, foot, best.vertex.step(ray, radius+7))
}

// drawWall draws a fixed support: a wall across its members, or a block under them where
// they leave no side free.
func (d *drawing) drawWall(node int) (towards Point, depth float64) {
	p, j := d.nodes[node], d.joints[node]
	var pull Point
	half := max(groundHalf+1, j.half+8)
	for _, e := range j.elements {
		r := d.rods[e]
		pull = pull.add(r.direction().facing(r.a.towards(r.b, 0.5).sub(p)))
		if d.m.Kind == model.Axial {
			half = max(half, math.Abs(r.a.Y-p.Y)+r.half+8)
		}
	}
	towards = pull.unit().neg()
	free := j.clearance(towards, byMember) > 115*degree
	if d.m.Kind == model.Axial {
		free = !d.passesThrough(node)
	} else if len(j.elements) > 1 {
		if square := d.bestSide(node, groundward, down, left, right, up); j.clearance(square, byMember) > 115*degree {
			towards, free = square, true
		}
	}
	if free {
		d.ground(p, towards, half)
		d.joints[node].take(towards.normal(), 0, bySupport)
		d.joints[node].take(towards.normal().neg(), 0, bySupport)
		return towards, 0
	}
	towards = d.bestSide(node, groundward, down, left, right, up)
	depth = j.half + 6
	if d.m.Kind == model.Axial {
		towards, depth = down, half-2
	} else if j.clearance(towards.neg(), byMember) > 85*degree && j.clearance(towards, byMember) > 85*degree {
		// A beam that runs on is gripped between two jaws.
		d.ground(p.step(towards, j.half+0.4), towards, 9)
		d.ground(p.step(towards, -j.half-0.4), towards.neg(), 9)
		return towards, j.half
	}
	d.line(Style{Width: 4.4}, p, p.step(towards, depth))
	d.ground(p.step(towards, depth), towards, groundHalf)
	return towards, depth
}

// drawRestraint draws a spring from a node to the ground, along an axis.
func (d *drawing) drawRestraint(node int, stiffness *algebra.Node, axis Point) {
	if stiffness.IsZero() {
		return
	}
	const length = 34
	p, j := d.nodes[node], &d.joints[node]
	towards := d.bestSide(node, groundward, axis, axis.neg())
	start := p
	if j.clearance(towards, byAny) < 25*degree {
		// Both ways are taken, so the spring acts on a rigid arm.
		arm := d.bestSide(node, groundward, axis.normal(), axis.normal().neg())
		start = p.step(arm, j.half+15)
		d.line(Style{Width: 1.6}, p, start.step(arm, 0.5))
		j.take(arm, 0, bySupport)
	} else {
		j.star = append(j.star, sector{towards, 20 * degree, bySupport, length + hatchDepth})
	}
	end := start.step(towards, length)
	d.spring(regular, start, end)
	d.ground(end, towards, 9)
	d.label(tag{math: d.words.value(stiffness, units.Stiffness), size: textSize, rank: loadRank,
		anchor: start.towards(end, 0.5), spots: append(spotsBeside(start, end, coilReach, Point{1, 1}), spot{end.step(towards, hatchDepth), towards, 6})})
}

// drawSpiral draws a rotational spring wound around a node.
func (d *drawing) drawSpiral(node int, stiffness *algebra.Node) {
	const turns, steps, radius = 1.75, 56, 11.0
	p := d.nodes[node]
	towards := d.bestSide(node, func(direction Point) float64 {
		return 10*direction.Y - 0.6*d.ink.count(around(p.step(direction, 20), 7, 7))
	}, compass[:]...)
	points := make([]Point, 0, steps+2)
	for i := range steps + 1 {
		t := float64(i) / steps
		points = append(points, p.step(heading(towards.angle()+2*math.Pi*turns*(t-1)), 3+(radius-3)*t))
	}
	end := p.step(towards, radius+7)
	d.line(Style{Width: 0.7}, append(points, end)...)
	d.ground(end, towards, 6.5)
	d.label(tag{math: d.words.value(stiffness, units.Moment), size: textSize, rank: loadRank,
		anchor: end, spots: spotsAround(end.step(towards, 2), 6, towards)})
}

// noteSettlements writes the imposed displacements of a support beside it.
func (d *drawing) noteSettlements(s model.Support) {
	at, towards := d.nodes[s.Node], down
	for _, taken := range d.joints[s.Node].star {
		if taken.depth > 0 {
			at, towards = at.step(taken.direction, taken.depth/2), taken.direction
			break
		}
	}
	note := func(name lang.Math, value lang.Math) {
		d.label(tag{math: name + "=" + value, size: smallSize, rank: valueRank, anchor: at, spots: spotsAround(at, 10, towards)})
	}
	id := d.m.Nodes[s.Node].ID
	if !s.Ux.IsZero() {
		note(notation.Sub("u", id), d.words.value(s.Ux, units.Length))
	}
	if !s.Uy.IsZero() {
		note(notation.Sub("v", id), d.words.value(s.Uy, units.Length))
	}
	if !s.Uz.IsZero() {
		note(notation.Sub("w", id), d.words.value(s.Uz, units.Length))
	}
	if !s.Rz.IsZero() {
		note(notation.Sub(`\phi`, id), d.words.rotation(s.Rz))
	}
}
