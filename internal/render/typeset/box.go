// Package typeset sets text and mathematics. It reads the TeX subset of [lang.Math] into a
// tree, from which it makes boxes of placed glyphs and outlines, MathML, terminal text and
// LaTeX that is safe to compile. No input makes it fail: what it does not know stays text.
//
// Lengths are in points. In a box, x runs right from its left edge and y runs down from its
// baseline, as in SVG.
package typeset

import "slices"

// Box is a piece of set text or mathematics. Boxes are shared: never change one.
type Box struct {
	Width         float64
	Height, Depth float64 // of the ink, above and below the baseline
	Runs          []Run
	Rules         []Rule
	Outlines      []Outline
}

// Run is text in one face, starting at a point of its baseline. The face has every glyph.
type Run struct {
	X, Y, Size float64
	Face       Face
	Text       string
}

// Rule is a filled rectangle, such as a fraction bar, with its top left corner at X, Y.
type Rule struct{ X, Y, Width, Height float64 }

// Outline is a closed, filled curve, such as a radical sign or a tall bracket.
type Outline []Segment

// Segment continues an Outline to the point To, by a cubic Bézier curve if Curved, or else
// straight. The first segment of an outline only gives its starting point.
type Segment struct {
	To     Point
	Curved bool
	C1, C2 Point
}

// Point is a position in a box.
type Point struct{ X, Y float64 }

// add draws c at the right end of b.
func (b *Box) add(c *Box) {
	for _, r := range c.Runs {
		r.X += b.Width
		b.Runs = append(b.Runs, r)
	}
	for _, r := range c.Rules {
		r.X += b.Width
		b.Rules = append(b.Rules, r)
	}
	for _, o := range c.Outlines {
		o = slices.Clone(o)
		o.transform(1, 1, b.Width, 0)
		b.Outlines = append(b.Outlines, o)
	}
	b.Width, b.Height, b.Depth = b.Width+c.Width, max(b.Height, c.Height), max(b.Depth, c.Depth)
}

func (b *Box) scale(k float64) {
	b.Width, b.Height, b.Depth = k*b.Width, k*b.Height, k*b.Depth
	for i, r := range b.Runs {
		b.Runs[i] = Run{k * r.X, k * r.Y, k * r.Size, r.Face, r.Text}
	}
	for i, r := range b.Rules {
		b.Rules[i] = Rule{k * r.X, k * r.Y, k * r.Width, k * r.Height}
	}
	for _, o := range b.Outlines {
		o.transform(k, k, 0, 0)
	}
}

// transform scales the outline by kx, ky and then moves it by dx, dy.
func (o Outline) transform(kx, ky, dx, dy float64) {
	moved := func(p Point) Point { return Point{kx*p.X + dx, ky*p.Y + dy} }
	for i, s := range o {
		o[i] = Segment{moved(s.To), s.Curved, moved(s.C1), moved(s.C2)}
	}
}
