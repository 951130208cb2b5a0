package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// drawJoint draws the free body of a node: a stub of each bar with its force, and the loads.
func drawJoint(s sketch.Joint, l lang.Language) *Scene {
	const stub, reach = 20, 50
	id := s.Model.Nodes[s.Node].ID
	d := &drawing{
		canvas: newCanvas(around(Point{}, reach, reach), lang.M("figure.title_joint", id), l),
		layout: &layout{view: viewOf(s.Model)}, m: s.Model, words: newWording(s.Model, l),
	}
	var taken star
	for _, bar := range s.Bars {
		out := d.view.sketched(bar.Direction).unit()
		side := out.normal()
		// Bars that join the same two nodes are drawn side by side.
		var start Point
		for _, earlier := range taken {
			if earlier.direction.near(out) {
				start = start.step(side, 8)
			}
		}
		d.drawRod(rod{a: Point{}, b: start.step(out, stub), half: 1.45}, "", plainLook)
		d.strike(start.step(out, stub), start.step(out, reach), out, bar.Label)
		taken.take(out, 0, byMember)
	}
	d.circle(whiteFilled, Point{}, jointRadius)
	t := target{taken: &taken, radius: jointRadius + 0.6, pressed: s.Model.SupportAt(s.Node) != nil}
	for _, a := range s.Others {
		if a.Turn != 0 {
			d.drawCouple(t, math.Copysign(1, float64(a.Turn)), a.Label)
			continue
		}
		direction := d.view.sketched(a.Direction).unit()
		near, far := d.routeForce(t, direction, arrowLength+6, false)
		d.strike(near, far, direction, a.Label)
	}
	if d.view == frontView {
		d.markBarAngles(s.Node, taken)
	}
	d.label(tag{math: nodeName(id), size: smallSize, rank: nodeRank, spots: spotsAround(Point{}, jointRadius, taken.freest(up))})
	return d.finish()
}

// markBarAngles shows the plain angles of a joint's bars, where nothing lies between a bar
// and the axis that it is measured from.
func (d *drawing) markBarAngles(node int, taken star) {
	for i, e := range d.m.Elements {
		first, last := e.Ends()
		if first != node && last != node {
			continue
		}
		dx, dy := d.offsets(i)
		out := Point{d.m.Eval(dx), d.m.Eval(dy)}.unit()
		if last == node {
			out = out.neg()
		}
		label, axis, ok := d.words.slope(dx, dy)
		if !ok || out.upright() {
			continue
		}
		w := wedge{from: axis.facing(out)}
		w.sweep = turn(w.from, out)
		if taken.splits(w.from, out) {
			continue
		}
		if taken.clearance(w.from, byAny) < 1e-4 {
			d.markAngle(w, label.math, 40)
		} else {
			d.markFromLine(w, label.math, 40)
		}
	}
}

// drawCut draws the part of a truss on one side of a section, with the rest in grey.
func drawCut(s sketch.Cut, l lang.Language) *Scene {
	kept := func(node int) bool { return slices.Contains(s.Kept, node) }
	var extra []Point
	if s.Centre != nil && isNearby(s) {
		extra = []Point{flat(*s.Centre)}
	}
	return drawModel(s.Model, "figure.title_cut", l, 0.9, extra, func(d *drawing) {
		d.drawMembers(func(element int) look {
			if first, last := d.m.Elements[element].Ends(); kept(first) && kept(last) {
				return plainLook
			}
			return ghostLook
		})
		var cuts []Point
		for i, e := range s.Bars {
			node, last := d.m.Elements[e].Ends()
			if !kept(node) {
				node = last
			}
			r, p, out := d.rods[e], d.nodes[node], d.leaving(e, node)
			cut := p.step(out, 0.36*r.span())
			cuts = append(cuts, cut)
			d.drawRod(rod{a: p, b: cut, half: min(r.half, 2.2)}, "", plainLook)
			d.circle(whiteFilled, p, jointRadius)
			var label lang.Math
			if i < len(s.Labels) {
				label = s.Labels[i]
			}
			d.strike(cut, cut.step(out, min(arrowLength, 0.45*r.span())), out, label)
			for _, centre := range extra {
				// The line of action of a force that has no moment about the centre.
				if c := d.project(centre); math.Abs(c.sub(p).cross(out)) < 0.01 && !slices.ContainsFunc(d.nodes, c.near) {
					d.line(reference, p, c)
				}
			}
		}
		d.drawSection(cuts, s.Bars)
		d.drawLoads(kept)
		d.drawArrows(s.Arrows)
		d.nameNodes(func(node int) bool {
			return kept(node) || len(extra) > 0 && d.project(extra[0]).near(d.nodes[node]) ||
				slices.ContainsFunc(d.joints[node].elements, func(e int) bool { return slices.Contains(s.Bars, e) })
		})
		for _, centre := range extra {
			p := d.project(centre)
			d.circle(Style{Width: 0.7}, p, 4.6)
			d.circle(solid, p, 1.5)
			if !slices.ContainsFunc(d.nodes, p.near) {
				d.label(tag{math: s.Name, size: textSize, rank: nodeRank, anchor: p, spots: spotsAround(p, 5, d.outward(p, up))})
			}
		}
		d.dimension()
	})
}

// isNearby reports whether the centre of moments can be shown without dwarfing the truss.
func isNearby(s sketch.Cut) bool {
	area := nowhere
	for n := range s.Model.Nodes {
		x, y := s.Model.Position(n)
		area = area.union(boundsOf(Point{x, y}))
	}
	centre := flat(*s.Centre)
	return centre.sub(area.nearest(centre)).length() <= 0.8*area.size().length()
}

// drawSection draws the line of a section through the points where it cuts bars.
func (d *drawing) drawSection(cuts []Point, bars []int) {
	if len(cuts) == 0 {
		return
	}
	// It runs the way that the cuts are most spread.
	across := d.rods[bars[0]].direction().normal().times(1e-3)
	for _, p := range cuts {
		for _, q := range cuts {
			if q.sub(p).length() > across.length() {
				across = q.sub(p)
			}
		}
	}
	across = across.unit()
	slices.SortFunc(cuts, func(p, q Point) int { return cmp.Compare(p.dot(across), q.dot(across)) })
	d.line(Style{Width: 0.7, Dash: 3}, slices.Concat([]Point{cuts[0].step(across, -14)}, cuts, []Point{cuts[len(cuts)-1].step(across, 14)})...)
}
