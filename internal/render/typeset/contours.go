package typeset

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Fills returns all the ink of a box, for whatever has no fonts. Each fill is a glyph, a rule or
// an outline, whose contours are filled together by the non-zero rule.
func (b *Box) Fills() [][]Outline {
	var fills [][]Outline
	var buffer sfnt.Buffer
	for _, run := range b.Runs {
		x := run.X
		for _, r := range run.Text {
			g := run.Face.glyph(r)
			segments := must(typefaces[run.Face].font.LoadGlyph(&buffer, g.id, unitsPerEm, nil))
			if len(segments) > 0 {
				fills = append(fills, contours(segments, Point{x, run.Y}, run.Size/unitsPerEm))
			}
			x += g.advance * run.Size
		}
	}
	for _, r := range b.Rules {
		right, bottom := r.X+r.Width, r.Y+r.Height
		fills = append(fills, []Outline{{{To: Point{r.X, r.Y}}, {To: Point{right, r.Y}}, {To: Point{right, bottom}}, {To: Point{r.X, bottom}}}})
	}
	for _, o := range b.Outlines {
		fills = append(fills, []Outline{o})
	}
	return fills
}

func contours(segments sfnt.Segments, origin Point, scale float64) []Outline {
	at := func(p fixed.Point26_6) Point {
		return Point{origin.X + scale*float64(p.X), origin.Y + scale*float64(p.Y)}
	}
	twoThirds := func(from, to Point) Point { return Point{(from.X + 2*to.X) / 3, (from.Y + 2*to.Y) / 3} }
	var all []Outline
	var pen Point
	for _, s := range segments {
		next := Segment{To: at(s.Args[0])}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			all = append(all, nil)
		case sfnt.SegmentOpQuadTo:
			control, to := at(s.Args[0]), at(s.Args[1])
			next = Segment{to, true, twoThirds(pen, control), twoThirds(to, control)}
		case sfnt.SegmentOpCubeTo:
			next = Segment{at(s.Args[2]), true, at(s.Args[0]), at(s.Args[1])}
		}
		all[len(all)-1], pen = append(all[len(all)-1], next), next.To
	}
	return all
}
