package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
)

// look is how a member is painted.
type look struct {
	outline, fill Grey
	dashed        bool // a dashed line stands for it
	thin          bool // a plain line stands for it
}

var (
	plainLook = look{fill: 214}
	rigidLook = look{fill: 110}
	ghostLook = look{outline: light, thin: true}
	goneLook  = look{outline: dark, dashed: true}
)

const (
	edge        = 0.5 // the width of a member's outline
	jointRadius = 2.4
)

// chooseThicknesses draws stouter members thicker, and all of them thinner if they are short.
func (d *drawing) chooseThicknesses(meanSpan float64) {
	section := func(e model.Element) float64 { return d.m.Eval(e.Stoutness()) }
	least := map[model.ElementType]float64{}
	for _, e := range d.m.Elements {
		if s := section(e); s > 0 && (least[e.Type] == 0 || s < least[e.Type]) {
			least[e.Type] = s
		}
	}
	for i, e := range d.m.Elements {
		half, ratio := 1.45, max(1, orZero(section(e)/least[e.Type]))
		switch {
		case e.Type == model.Spring:
			half = coilReach
		case d.m.Kind == model.Axial:
			half = 4 * min(math.Pow(ratio, 0.7), 2.6)
		case e.Type == model.Bending:
			half = 2.2 * min(math.Pow(ratio, 0.4), 1.7)
		default:
			half *= min(math.Pow(ratio, 0.4), 1.5)
		}
		if d.scene.crowded && !d.straight {
			half = min(half, max(0.2, meanSpan/25))
		}
		d.rods[i].half = half
	}
}

// drawMembers draws the elements and their joints. A nil lookOf draws them all plainly.
func (d *drawing) drawMembers(lookOf func(element int) look) {
	looks := make([]look, len(d.rods))
	for i := range looks {
		looks[i] = plainLook
		if d.m.Elements[i].Rigid {
			looks[i] = rigidLook
		}
		if lookOf != nil {
			looks[i] = lookOf(i)
		}
		d.scene.members[i].gone = looks[i].thin || looks[i].dashed
	}
	// Bars go under beams, whose outlines all go under their fills so that rigid joints merge.
	var beams []int
	for _, i := range d.paintingOrder() {
		if e, l := d.m.Elements[i], looks[i]; e.Type == model.Bending && !l.thin && !l.dashed {
			beams = append(beams, i)
		} else {
			d.drawRod(d.rods[i], e.Type, l)
		}
	}
	for _, i := range beams {
		r := d.rods[i]
		d.line(Style{Width: 2 * r.half, Stroke: looks[i].outline}, d.beamAxis(i, edge)...)
	}
	for _, i := range beams {
		d.paint(Style{Width: max(0.1, 2*(d.rods[i].half-edge)), Stroke: looks[i].fill}, false, d.beamAxis(i, 0)...)
	}
	for n := range d.joints {
		d.drawJoint(n, looks)
	}
}

// drawRod draws a spring or a bar, or the line that stands for any member.
func (d *drawing) drawRod(r rod, kind model.ElementType, l look) {
	pen := Style{Width: 0.9, Stroke: l.outline}
	if l.dashed {
		pen.Width, pen.Dash = 0.7, 2.5
	}
	switch {
	case kind == model.Spring && !l.dashed:
		if l.thin || l == plainLook {
			d.spring(pen, r.a, r.b)
			break
		}
		d.spring(Style{Width: 2, Stroke: l.outline}, r.a, r.b)
		d.spring(Style{Width: 1.1, Stroke: l.fill}, r.a, r.b)
	case l.thin || l.dashed:
		d.line(pen, r.a, r.b)
	case r.half < 2*edge:
		d.line(Style{Width: 2 * r.half, Stroke: l.outline}, r.a, r.b)
	default:
		side := r.direction().normal().times(r.half - edge/2)
		d.paint(Style{Width: edge, Stroke: l.outline, Filled: true, Fill: l.fill}, true, r.a.add(side), r.b.add(side), r.b.sub(side), r.a.sub(side))
		d.ink.segment(r.a, r.b, r.half)
	}
}

// beamAxis returns the line that a beam is stroked along. At a rigid corner it turns a little
// way into a neighbour, which rounds the corner; elsewhere it overshoots.
func (d *drawing) beamAxis(element int, overshoot float64) []Point {
	e, r := d.m.Elements[element], d.rods[element]
	first, last := e.Ends()
	beyond := func(node int, end, ahead Point, hinged bool) Point {
		for _, other := range d.joints[node].elements {
			if o := d.rods[other]; !hinged && other != element && d.holdsRigidly(other, node) && o.half >= r.half {
				return end.step(o.a.towards(o.b, 0.5).sub(end).unit(), 0.5)
			}
		}
		return end.step(ahead, overshoot+0.02)
	}
	return []Point{beyond(first, r.a, r.direction().neg(), e.Hinges[0]), r.a, r.b, beyond(last, r.b, r.direction(), e.Hinges[1])}
}

func (d *drawing) holdsRigidly(element, node int) bool {
	e := d.m.Elements[element]
	first, last := e.Ends()
	return e.Type == model.Bending && (node == first && !e.Hinges[0] || node == last && !e.Hinges[1])
}

// drawJoint draws a node: a dot if it is rigid, a ring if it is a pin, with its links to
// the members that are drawn apart and the hinges of those that it does not hold rigidly.
func (d *drawing) drawJoint(node int, looks []look) {
	j, p, shade := d.joints[node], d.nodes[node], light
	for _, e := range j.elements {
		if !looks[e].dashed {
			shade = min(shade, looks[e].outline)
		}
	}
	support := d.m.SupportAt(node)
	walled := support != nil && d.isWall(*support) && d.m.Kind == model.Axial && !d.passesThrough(node)
	// Where one beam alone holds a node, the hinge is the node, unless something turns it.
	hinged := j.rigid == 1 && len(j.elements) > 1 && !d.isTurned(node)
	pin := Style{Width: 0.7, Stroke: shade, Filled: true, Fill: white}
	for _, e := range j.elements {
		r := d.rods[e]
		end, inward := r.a, r.direction()
		if first, last := d.m.Elements[e].Ends(); node == last {
			end, inward = r.b, inward.neg()
		} else if node != first {
			continue
		}
		switch {
		case end.near(p):
		case walled:
			d.line(Style{Width: 0.9, Stroke: shade}, p, end)
		case d.m.Kind == model.Axial:
			d.line(Style{Width: 2.2, Stroke: shade}, p, end.step(end.sub(p).unit(), max(r.half, 5)))
		default:
			d.line(Style{Width: 1.3, Stroke: shade}, p, end)
		}
		if j.rigid > 0 && !hinged && !d.holdsRigidly(e, node) && d.m.Elements[e].Type != model.Spring && !d.scene.crowded {
			d.circle(pin, end.step(inward, j.half+2.6), max(jointRadius-0.3, r.half+0.3))
		}
	}
	switch {
	case d.scene.crowded && j.half < 1:
	case d.m.Kind == model.Axial:
		d.circle(Style{Filled: true, Fill: shade}, p, 2.1)
	case hinged && slices.ContainsFunc(j.elements, func(e int) bool { return d.m.Elements[e].Type != model.Spring && !d.holdsRigidly(e, node) }),
		j.rigid == 1 && support != nil && (support.Type == model.Pin || support.Type == model.Roller) && !d.restsOn(node):
		d.circle(pin, p, min(j.half, 3.8)+0.7)
	case j.rigid > 0:
		d.circle(Style{Filled: true, Fill: shade}, p, 1.5)
	case j.half == coilReach:
		d.circle(pin, p, jointRadius)
	default:
		d.circle(pin, p, max(jointRadius, j.half+0.7))
	}
}

// isTurned reports whether a couple or a support acts on the rotation of a node.
func (d *drawing) isTurned(node int) bool {
	if s := d.m.SupportAt(node); s != nil && (s.Type == model.Fixed || s.Type == model.Guided || !s.Krz.IsZero()) {
		return true
	}
	return slices.ContainsFunc(d.m.NodalLoads, func(l model.NodalLoad) bool { return l.Node == node && !l.Mz.IsZero() })
}

// passesThrough reports whether a node has members both to its left and to its right.
func (d *drawing) passesThrough(node int) bool {
	reach := boundsOf(d.nodes[node])
	for _, e := range d.joints[node].elements {
		reach = reach.union(boundsOf(d.rods[e].a, d.rods[e].b))
	}
	return reach.low.X < d.nodes[node].X && d.nodes[node].X < reach.high.X
}
