package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/sketch"
)

func drawDiagram(s sketch.Diagram, l lang.Language) *Scene {
	largest := 0.0
	for _, curve := range s.Curves {
		for _, p := range curve {
			largest = max(largest, math.Abs(orZero(p.Y)))
		}
	}
	size := 1.0
	if s.Small {
		size = smallFigure
	}
	return drawModel(s.Model, "figure.title_diagram", l, size, nil, func(d *drawing) {
		amplitude := 24.0
		if d.m.Kind == model.Beam {
			amplitude = 34
		} else if d.m.Kind == model.Axial {
			amplitude = 18
		}
		gain := orZero(amplitude * math.Sqrt(size) / largest)
		if s.Flip {
			gain = -gain
		}
		ordinate := func(element int, p sketch.Point) (foot, crest Point) {
			foot = d.along(d.m, element, p.X)
			return foot, foot.step(d.rods[element].direction().normal(), gain*orZero(p.Y))
		}
		outlines := make([][]Point, len(s.Curves))
		for i, curve := range s.Curves {
			outlines[i] = append(make([]Point, 0, len(curve)+2), d.rods[i].a)
			for _, p := range curve {
				_, crest := ordinate(i, p)
				outlines[i] = append(outlines[i], crest)
			}
			outlines[i] = append(outlines[i], d.rods[i].b)
			d.paint(Style{Filled: true, Fill: 230}, true, outlines[i]...)
		}
		for i, outline := range outlines {
			d.line(Style{Width: 0.7}, outline...)
			d.markSigns(i, s.Curves[i], ordinate)
		}
		for i, r := range d.rods {
			e := d.m.Elements[i]
			if first, last := e.Ends(); e.Type == model.Bending || d.m.Kind != model.Frame {
				d.line(Style{Width: 1.6}, d.nodes[first], r.a, r.b, d.nodes[last])
			} else {
				d.drawRod(r, e.Type, look{outline: middle, thin: true})
			}
		}
		for _, p := range d.nodes {
			if !d.scene.crowded {
				d.circle(solid, p, 1.7)
			}
		}
		for i, note := range s.Notes {
			// One value is enough for a level stretch.
			if slices.ContainsFunc(s.Notes[:i], func(n sketch.Note) bool {
				return n.Element == note.Element && n.Label == note.Label && isLevel(s.Curves[n.Element], n.At, note.At)
			}) {
				continue
			}
			foot, crest := ordinate(note.Element, note.At)
			if !crest.near(foot) && !onPlateau(s.Curves[note.Element], note.At) {
				d.line(hairline, foot, crest)
			}
			d.noteOrdinate(note, foot, crest)
		}
		d.nameNodes(everywhere)
	})
}

// isLevel reports whether a curve keeps one value between two of its points.
func isLevel(curve []sketch.Point, a, b sketch.Point) bool {
	return !slices.ContainsFunc(curve, func(p sketch.Point) bool { return (p.X-a.X)*(p.X-b.X) < 0 && !agree(p.Y, a.Y) })
}

// onPlateau reports whether a curve is level on both sides of a point.
func onPlateau(curve []sketch.Point, at sketch.Point) bool {
	before := slices.IndexFunc(curve, func(p sketch.Point) bool { return p.X >= at.X }) - 1
	after := slices.IndexFunc(curve, func(p sketch.Point) bool { return p.X > at.X })
	return before >= 0 && after >= 0 && agree(curve[before].Y, at.Y) && agree(curve[after].Y, at.Y)
}

// noteOrdinate writes a value of a diagram at the top of its ordinate.
func (d *drawing) noteOrdinate(note sketch.Note, foot, crest Point) {
	if slices.ContainsFunc(d.waiting, func(t tag) bool { return t.math == note.Label && t.anchor.near(crest) }) {
		return
	}
	r, out := d.rods[note.Element], d.outerSide(note.Element)
	if !crest.near(foot) {
		out = crest.sub(foot).unit()
	}
	// At an end it leans towards its own member, to be told from the next one's.
	inward := r.a.towards(r.b, 0.5).sub(foot).times(1 / max(r.span(), 1))
	spots := spotsAround(crest, 0, out.step(inward, 0.4).unit())
	for i := range spots {
		spots[i].cost *= 2.5
	}
	spots = append(spots, spot{crest.step(inward, 24), out, 3}, spot{crest.step(inward, 44), out, 6})
	d.label(tag{math: note.Label, size: smallSize, rank: loadRank, anchor: crest, spots: spots})
}

// markSigns writes + or - in each lobe of a diagram that has room for it.
func (d *drawing) markSigns(element int, curve []sketch.Point, ordinate func(int, sketch.Point) (foot, crest Point)) {
	for start, end := 0, 0; start < len(curve); start = end {
		// The sign goes at the centroid of the lobe.
		var area, moment float64
		for end++; end < len(curve) && curve[end].Y*curve[start].Y > 0; end++ {
			a, b := curve[end-1], curve[end]
			strip := (b.X - a.X) * (a.Y + b.Y) / 2
			area, moment = area+strip, moment+strip*(a.X+(b.X-a.X)*(a.Y+2*b.Y)/(3*(a.Y+b.Y)))
		}
		for k := start + 1; k < end && area != 0; k++ {
			a, b, x := curve[k-1], curve[k], moment/area
			if x < a.X || x >= b.X {
				continue
			}
			foot, crest := ordinate(element, sketch.Point{X: x, Y: a.Y + (b.Y-a.Y)*(x-a.X)/(b.X-a.X)})
			if crest.sub(foot).length() > 11 {
				sign := lang.Math("+")
				if area < 0 {
					sign = "-"
				}
				d.label(tag{math: sign, size: smallSize, rank: noteRank, spare: true, spots: []spot{{at: foot.towards(crest, 0.5)}}})
			}
		}
	}
}
