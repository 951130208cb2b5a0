package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// flat returns a point of a sketch that lies in the plane.
func flat(p sketch.Point) Point { return Point{p.X, p.Y} }

func drawLoaded(s sketch.Loaded, l lang.Language) *Scene {
	released := func(element int) bool { return slices.Contains(s.Released, element) }
	return drawModel(s.Model, "figure.title_loaded", l, 0.8, nil, func(d *drawing) {
		d.drawMembers(func(element int) look {
			if released(element) {
				return goneLook
			}
			return plainLook
		})
		if !s.Free {
			d.drawSupports()
		}
		// The pair of forces of a released member is drawn where that member was.
		var others []sketch.Arrow
		for _, a := range s.Arrows {
			direction := d.view.sketched(a.Direction).unit()
			i := slices.IndexFunc(d.joints[a.Node].elements, func(e int) bool {
				return released(e) && math.Abs(d.rods[e].direction().cross(direction)) < 1e-6 &&
					slices.ContainsFunc(s.Arrows, func(b sketch.Arrow) bool {
						return b.Node != a.Node && b.Label == a.Label && slices.Contains(d.m.Elements[e].Nodes, b.Node)
					})
			})
			if i < 0 || a.Turn != 0 {
				others = append(others, a)
				continue
			}
			d.strikeOnMember(d.joints[a.Node].elements[i], a)
		}
		if s.KeepLoads {
			d.drawLoads(everywhere)
		}
		d.drawArrows(others)
		d.nameNodes(everywhere)
		d.nameElements(released)
		if d.m.Kind == model.SpaceTruss {
			d.drawTriad()
		}
	})
}

func drawDeformed(s sketch.Deformed, l lang.Language) *Scene {
	largest := 0.0
	for _, moves := range s.Moves {
		for _, move := range moves {
			largest = max(largest, orZero(r3.Norm(r3.Vec(move))))
		}
	}
	return drawModel(s.Model, "figure.title_deformed", l, 0.85, nil, func(d *drawing) {
		d.drawMembers(func(int) look { return ghostLook })
		d.drawSupports()
		amplitude := 17.0
		for _, r := range d.rods {
			amplitude = min(amplitude, max(10, 0.3*r.span()))
		}
		// On a line, the moved members would hide those at rest.
		var drop Point
		if d.m.Kind == model.Axial {
			drop.Y = d.bounds.low.Y - d.bounds.high.Y - 4
		}
		for i, moves := range s.Moves {
			if len(moves) >= 2 {
				d.drawMoved(i, moves, orZero(amplitude/largest), drop)
			}
		}
		d.nameNodes(everywhere)
	})
}

// drawMoved draws an element with its displacements magnified, and all of it shifted by drop.
func (d *drawing) drawMoved(element int, moves []sketch.Point, gain float64, drop Point) {
	r, e := d.rods[element], d.m.Elements[element]
	points := make([]Point, len(moves))
	for k, move := range moves {
		rest := d.along(d.m, element, r.length*float64(k)/float64(len(moves)-1))
		points[k] = rest.add(drop).step(d.view.of(r3.Vec{X: orZero(move.X), Y: orZero(move.Y), Z: orZero(move.Z)}), gain)
	}
	ends := [2]Point{points[0], points[len(points)-1]}
	if e.Type == model.Spring {
		d.spring(Style{Width: 1}, ends[0], ends[1])
	} else {
		d.line(Style{Width: 1.4}, points...)
	}
	if e.Type == model.Bar3 && len(points)%2 == 1 {
		d.circle(solid, points[len(points)/2], 2.1)
	}
	first, last := e.Ends()
	for i, node := range [...]int{first, last} {
		rest := [...]Point{r.a, r.b}[i]
		moved := ends[i].add(d.nodes[node].sub(rest))
		if !moved.near(ends[i]) {
			d.line(Style{Width: 1.8}, moved, ends[i])
		}
		switch {
		case d.scene.crowded || d.joints[node].elements[0] != element:
		case d.m.Kind == model.Axial:
			d.line(reference, d.nodes[node], d.nodes[node].add(drop).step(down, 6))
			d.circle(solid, moved, 2.1)
		case d.joints[node].rigid > 0:
			d.circle(solid, moved, 1.7)
		default:
			d.circle(whiteFilled, moved, 2)
		}
	}
}

func drawBarForces(s sketch.BarForces, l lang.Language) *Scene {
	largest := 0.0
	for _, force := range s.Forces {
		largest = max(largest, math.Abs(force))
	}
	states := [...]struct {
		key string
		look
	}{{"figure.tension", look{fill: white}}, {"figure.compression", look{fill: dark}}, {"figure.no_force", goneLook}}
	state := func(element int) int {
		switch {
		case element >= len(s.Forces) || math.Abs(s.Forces[element]) <= 1e-9*largest:
			return 2
		case s.Forces[element] < 0:
			return 1
		}
		return 0
	}
	return drawModel(s.Model, "figure.title_forces", l, 1, nil, func(d *drawing) {
		var used [len(states)]bool
		d.drawMembers(func(element int) look {
			used[state(element)] = true
			return states[state(element)].look
		})
		d.drawSupports()
		d.nameNodes(everywhere)
		for i, label := range s.Labels {
			d.labelMember(i, label, valueRank)
		}
		d.placeLabels()
		const sample, gap = 16, 12
		width := -float64(gap)
		var names [len(states)]lang.Math
		for i, st := range states {
			if used[i] {
				names[i] = d.words.phrase(lang.M(st.key))
				width += sample + 3 + gap + 2*d.measure(tag{math: names[i], size: tinySize}).half.X
			}
		}
		p := Point{d.bounds.centre().X - width/2, d.bounds.low.Y - 11}
		for i, st := range states {
			if used[i] {
				d.drawRod(rod{a: p, b: p.step(right, sample), half: 1.6}, model.Bar, st.look)
				d.put(names[i], tinySize, p.step(right, sample+1), right)
				d.scene.Labels[len(d.scene.Labels)-1].At.Y = p.Y - 2.2 // on a common baseline
				p.X = d.written[len(d.written)-1].high.X + gap
			}
		}
		d.bounds.low.Y -= 2
	})
}
