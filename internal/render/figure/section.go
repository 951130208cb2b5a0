package figure

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/solver/units"
)

// profile is a canvas with a cross-section on it, to scale, its lower left corner at the origin.
type profile struct {
	*drawing
	*model.Section
	outline model.Outline
	scale   float64
	corner  [2]float64 // of the section, by model.Way
	frame   rect
	unit    units.Unit // of the dimensions that are written as bare numbers; it has no name if none is
}

// newProfile draws a section in a box of at most some size.
func newProfile(m *model.Model, s *model.Section, room Point, title string, l lang.Language) *profile {
	p := &profile{Section: s, outline: m.Outline(s)}
	low, high := p.outline.Bounds(model.Up)
	left, right := p.outline.Bounds(model.Across)
	p.scale, p.corner = orZero(min(room.X/(right-left), room.Y/(high-low))), [2]float64{low, left}
	p.frame = rect{high: p.at(high, right)}
	p.drawing = &drawing{canvas: newCanvas(p.frame.grown(40), lang.M(title, s.ID), l), m: m, words: newWording(m, l)}
	// A hole may straddle two parts, and a part may stand in a hole, which is then larger.
	pieces := p.outline
	layer := func(piece model.Piece) int {
		holds := func(hole model.Piece) bool {
			outer, inner := p.boxOf(hole).grown(1e-6), p.boxOf(piece)
			return hole.Sign < 0 && hole != piece && outer.union(inner) == outer && (!hole.Round || hole.Chord(piece.Centre[model.Up]) > math.Abs(piece.Centre[model.Across]-hole.Centre[model.Across]))
		}
		if slices.ContainsFunc(pieces, holds) {
			return 3 - piece.Sign
		}
		return -piece.Sign
	}
	for _, piece := range slices.SortedStableFunc(slices.Values(pieces), func(a, b model.Piece) int { return layer(a) - layer(b) }) {
		fill := Style{Filled: true, Fill: pale}
		if piece.Sign < 0 {
			fill.Fill = white
		}
		p.paint(fill, true, p.contour(piece)...)
	}
	for _, piece := range pieces {
		p.drawBoundary(piece)
	}
	return p
}

func (p *profile) at(y, z float64) Point {
	return Point{orZero((z - p.corner[model.Across]) * p.scale), orZero((y - p.corner[model.Up]) * p.scale)}
}

func (p *profile) boxOf(piece model.Piece) rect {
	return around(p.at(piece.Centre[model.Up], piece.Centre[model.Across]), piece.Half[model.Across]*p.scale, piece.Half[model.Up]*p.scale)
}

func (p *profile) contour(piece model.Piece) []Point {
	box := p.boxOf(piece)
	if piece.Round {
		return arc(box.centre(), box.size().X/2, 0, 2*math.Pi)
	}
	corners := box.corners()
	return append(corners[:], corners[0])
}

// solidAt reports whether a point of the canvas is in the material.
func (p *profile) solidAt(q Point) bool {
	return p.outline.Covers(p.corner[model.Up]+q.Y/p.scale, p.corner[model.Across]+q.X/p.scale) > 0
}

// drawBoundary draws the stretches of a piece's contour that have material on one side only.
func (p *profile) drawBoundary(piece model.Piece) {
	contour := p.contour(piece)
	if piece.Round {
		p.line(regular, contour...)
		return
	}
	for i := 1; i < len(contour); i++ {
		a, b := contour[i-1], contour[i]
		along, length := b.sub(a).unit(), b.sub(a).length()
		stops := []float64{0, length}
		for _, other := range p.outline {
			box := p.boxOf(other)
			stops = append(stops, clamp(box.low.sub(a).dot(along), 0, length), clamp(box.high.sub(a).dot(along), 0, length))
		}
		slices.Sort(stops)
		for k := 1; k < len(stops); k++ {
			probe := a.step(along, 0.63*stops[k-1]+0.37*stops[k])
			if stops[k]-stops[k-1] > 1e-6 && p.solidAt(probe.step(along.normal(), 1e-3)) != p.solidAt(probe.step(along.normal(), -1e-3)) {
				p.line(regular, a.step(along, stops[k-1]-regular.Width/2), a.step(along, stops[k]+regular.Width/2))
			}
		}
	}
}

// drawSections sets the dimensioned sections of a model in a row, after a scene that may be nil.
func drawSections(row *Scene, m *model.Model, l lang.Language) *Scene {
	room := Point{92, 84}
	if m.Kind == model.CrossSection {
		room = Point{150, 125}
	}
	for _, s := range m.Sections {
		size := room
		if len(s.Parts) == 1 {
			size = room.times(0.7)
		}
		row = joined(row, roomy(m, s, size, l, func(p *profile) {
			p.dimensionAll()
			name := lang.M("section.caption", s.ID)
			if p.unit.Name != "" {
				name = lang.M("section.caption_in", s.ID, notation.Unit(p.unit))
			}
			p.caption(p.words.phrase(name))
		}))
	}
	return row
}

// roomy runs draw on a section, and again on a larger one while labels lack room.
func roomy(m *model.Model, s *model.Section, room Point, l lang.Language, draw func(*profile)) *Scene {
	var best *profile
	for _, zoom := range [...]float64{1, 1.3, 1.7} {
		p := newProfile(m, s, room.times(zoom), "section.figure", l)
		draw(p)
		if best == nil || p.strain < best.strain {
			best = p
		}
		if best.strain == 0 {
			break
		}
	}
	return best.finish()
}

// joined returns one scene with another on its right or, if the page is too narrow, under it. The first may be nil.
func joined(first, second *Scene) *Scene {
	const gutter = 22
	if first == nil {
		return second
	}
	shift := Point{first.Width + gutter, max(0, first.Height-second.Height) / 2}
	if shift.X+second.Width > widestScene {
		shift = Point{max(0, first.Width-second.Width) / 2, first.Height + gutter/2}
	}
	for _, path := range second.Paths {
		for i := range path.Points {
			path.Points[i] = path.Points[i].add(shift)
		}
	}
	for i := range second.Circles {
		second.Circles[i].Centre = second.Circles[i].Centre.add(shift)
	}
	for i := range second.Labels {
		second.Labels[i].At = second.Labels[i].At.add(shift)
	}
	first.Paths, first.Circles, first.Labels = append(first.Paths, second.Paths...), append(first.Circles, second.Circles...), append(first.Labels, second.Labels...)
	first.Width, first.Height = max(first.Width, shift.X+second.Width), max(first.Height, shift.Y+second.Height)
	return first
}

// drawParts draws a section as a correction divides it, with its centroid.
func drawParts(s sketch.Parts, l lang.Language) *Scene {
	return roomy(s.Model, s.Section, Point{92, 84}, l, (*profile).divide)
}

func (p *profile) divide() {
	centroid := p.at(p.outline.Centroid(model.Up), p.outline.Centroid(model.Across))
	for _, piece := range p.outline {
		p.line(Style{Width: 0.35, Stroke: dark}, p.contour(piece)...)
	}
	p.line(reference, Point{-7, centroid.Y}, Point{p.frame.high.X + 5, centroid.Y})
	p.circle(solid, centroid, 1.6)
	p.put("G", smallSize, Point{-7, centroid.Y}, left)
	p.dimensionAll()
	for i := range p.Parts {
		box := p.boxOf(p.outline.Of(i)[0])
		t := tag{math: lang.Math(strconv.Itoa(i + 1)), size: tinySize, ringed: true, rank: elementRank, anchor: p.pointOf(i)}
		for _, offset := range []Point{{}, {-0.25, 0}, {0, 0.25}, {0.25, 0}, {0, -0.25}, {-0.35, 0.35}, {0.35, -0.35}} {
			if at := box.centre().add(Point{offset.X * box.size().X, offset.Y * box.size().Y}); p.solidAt(at) != p.Parts[i].Hole {
				t.spots = append(t.spots, spot{at: at, cost: offset.length()})
			}
		}
		p.label(t)
	}
	strain := p.strain // a number may well need a leader
	p.placeLabels()
	p.strain = strain
	if p.unit.Name != "" {
		p.caption(`(` + notation.Unit(p.unit) + `)`)
	}
}

// pointOf returns one that a part has to itself, for a leader to point at.
func (p *profile) pointOf(part int) Point {
	box := p.boxOf(p.outline.Of(part)[0])
	for _, offset := range []Point{{-0.25, 0.25}, {0, 0.3}, {-0.45, 0}, {-0.49, 0}} {
		if at := box.centre().add(Point{offset.X * box.size().X, offset.Y * box.size().Y}); p.solidAt(at) != p.Parts[part].Hole {
			return at
		}
	}
	return box.centre()
}

// drawStresses draws a section, and beside it the normal stress over its depth, with tension on the right.
func drawStresses(s sketch.Stresses, l lang.Language) *Scene {
	const reach, arrows = 46, 7
	p := newProfile(s.Model, s.Section, Point{70, 64}, "section.figure_stress", l)
	scale, depth := orZero(reach/max(math.Abs(s.Values[0]), math.Abs(s.Values[1]))), p.frame.high.Y
	base := p.frame.high.X + 26 - scale*min(s.Values[0], s.Values[1], 0)
	at := func(share float64) Point { // of the depth, from the bottom
		return Point{base + orZero(scale*(s.Values[1]+share*(s.Values[0]-s.Values[1]))), share * depth}
	}
	p.paint(Style{Width: 0.8, Filled: true, Fill: paler}, true, Point{base, 0}, at(0), at(1), Point{base, depth})
	for k := range arrows + 1 {
		if tip := at(float64(k) / arrows); tip.X > base+5 {
			p.arrow(smallPointer, Point{base, tip.Y}, tip)
		} else if tip.X < base-5 {
			p.arrow(smallPointer, tip, Point{base, tip.Y})
		}
	}
	centroid := p.at(p.outline.Centroid(model.Up), p.outline.Centroid(model.Across))
	p.line(reference, Point{-6, centroid.Y}, Point{base, centroid.Y})
	p.put("G", smallSize, Point{-6, centroid.Y}, left)
	p.put(s.Labels[0], smallSize, at(1).step(up, 2), up)
	p.put(s.Labels[1], smallSize, at(0).step(down, 2), down)
	return p.finish()
}
