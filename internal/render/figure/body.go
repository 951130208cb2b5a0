package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// drawBody draws a beam or a frame, or a part of one, under the forces of a sketch.
func drawBody(s sketch.Body, l lang.Language) *Scene {
	cut := func(element int) bool { return slices.Contains(s.Cut, element) }
	return drawModel(s.Model, "figure.title_loaded", l, smallFigure, nil, func(d *drawing) {
		d.drawMembers(func(element int) look {
			if cut(element) {
				return goneLook
			}
			return plainLook
		})
		d.drawSupports()
		d.drawLoads(everywhere)
		stars := map[Point]*star{}
		// Inclined forces keep clear of the upright ones, and couples take the room that is left.
		order := func(f sketch.Force) int {
			switch {
			case f.Turn != 0:
				return 2
			case !f.Replaces && !flat(f.Direction).unit().upright():
				return 1
			}
			return 0
		}
		for _, f := range slices.SortedStableFunc(slices.Values(s.Forces), func(a, b sketch.Force) int { return order(a) - order(b) }) {
			switch {
			case f.Replaces:
				d.strikeOnMember(f.Element, f.Arrow)
			case f.Turn != 0:
				d.drawCouple(d.targetOf(f, stars), math.Copysign(1, float64(f.Turn)), f.Label)
			default:
				d.drawForce(d.targetOf(f, stars), flat(f.Direction).unit(), f.Label, f.Holds)
			}
		}
		d.nameNodes(func(node int) bool { return d.m.Nodes[node].ID != "" })
		if s.Dimensioned && len(d.m.Elements) > 0 {
			d.dimension()
		}
	})
}

// strikeOnMember draws the force of a member that is taken out, where that member was.
func (d *drawing) strikeOnMember(element int, a sketch.Arrow) {
	r, out := d.rods[element], d.leaving(element, a.Node)
	end := r.a.towards(r.b, 0.5).step(out, -r.span()/2)
	d.strike(end.step(out, jointRadius), end.step(out, min(arrowLength, 0.38*r.span())), flat(a.Direction).unit(), a.Label)
}

// smallFigure is the size, against the usual one, of a figure that stands beside its working.
const smallFigure = 0.58

// targetOf returns the point that a force acts on. Forces at one point of a member share its star.
func (d *drawing) targetOf(f sketch.Force, stars map[Point]*star) target {
	if f.At == nil {
		return d.nodeTarget(f.Node)
	}
	r, p := d.rods[f.Element], d.along(d.m, f.Element, d.m.Eval(f.At))
	if stars[p] == nil {
		stars[p] = &star{{direction: r.direction(), by: byMember}, {direction: r.direction().neg(), by: byMember}}
		d.marked = append(d.marked, landmark{f.Element, f.At})
	}
	return target{at: p, taken: stars[p], radius: r.half + 0.8, pressed: true}
}
