// Package figure draws structures and the sketches of a correction as vector scenes, which
// look the same in SVG, PDF and TikZ.
//
// A drawing is made in three passes. The structure, its supports and its loads are inked
// first; each label then takes the cheapest free place among its candidates; dimension lines
// go around the result. Collisions checks the outcome from the finished scene alone.
// Everything here is safe for concurrent use.
package figure

import "github.com/gusset/gusset/internal/lang"

// Scene is a drawing in points (1/72 inch), from its top left corner, with y downward.
// It is painted in this order: Paths, Circles, Labels. Lines have round joins and butt caps.
type Scene struct {
	Width, Height float64
	Title         string        // plain text, for readers who cannot see the drawing
	Language      lang.Language // sets the decimal mark of the labels
	Paths         []Path
	Circles       []Circle
	Labels        []Label

	members []member // what Collisions needs to know of the structure
	parts   []part   // the paths that are supports and arrows
	names   []naming // what the labels of nodes, members and forces stand for
	bands   []band   // the spread loads, where they were on the canvas
	crowded bool     // the model is too dense to label in full, so a label with no room is left out
}

// part is a run of a scene's paths that draws one thing, which must keep clear of the members.
type part struct{ first, end int }

// subject is what a label names: a member or an arrow from a to b, or a node where the two are equal.
type subject struct {
	sort subjectSort
	a, b Point
	half float64 // of its thickness
}

type subjectSort uint8

const (
	aNode subjectSort = iota + 1
	aMember
	aForce
	aMeasure // a dimension line
	anAngle  // the chord of its arc
)

// gap returns the blank between a subject and a label.
func (s subject) gap(centre Point, f footprint) float64 {
	way := closest(centre, s.a, s.b).sub(centre)
	return way.length() - s.half - f.reach(way.unit())
}

// crosses reports whether each of two subjects has its ends clearly on the two sides of the other.
func (s subject) crosses(other subject) bool {
	straddles := func(s, line subject) bool {
		along := line.b.sub(line.a).unit()
		a, b := s.a.sub(line.a).cross(along), s.b.sub(line.a).cross(along)
		return min(a, b) < -0.5 && max(a, b) > 0.5
	}
	return straddles(s, other) && straddles(other, s)
}

// naming ties a label to its subject.
type naming struct {
	subject
	label int
	led   bool // a leader joins the two
}

// Point is a position or a vector, in points.
type Point struct{ X, Y float64 }

// Grey is a shade, from 0 for black to 255 for white.
type Grey uint8

// Style says how a path is painted: its fill first, then its outline.
type Style struct {
	Width  float64 // of the outline; 0 for none
	Stroke Grey
	Dash   float64 // the length of each dash, and of each gap; 0 for a solid line
	Filled bool
	Fill   Grey
}

// Path is a line through two or more points. Curves come as many short segments.
type Path struct {
	Points []Point
	Closed bool
	Style
}

// Circle is a circle.
type Circle struct {
	Centre Point
	Radius float64
	Style

	ring bool // it is part of a label
}

// Label is black, horizontal mathematics, laid out by typeset.Measure(Math, Size, Language).
type Label struct {
	Math lang.Math
	Size float64
	At   Point // the left end of its baseline
}

// The shades.
const (
	black  Grey = 0
	dark   Grey = 70
	middle Grey = 130
	light  Grey = 185
	pale   Grey = 222 // from here on a shade is a background, which may be written on
	paler  Grey = 238
	white  Grey = 255
)

// The pens.
var (
	hairline    = Style{Width: 0.4}
	guide       = Style{Width: 0.35, Stroke: middle}
	reference   = Style{Width: 0.4, Stroke: dark, Dash: 2}
	fine        = Style{Width: 0.55}
	regular     = Style{Width: 0.8}
	heavy       = Style{Width: 1.3}
	solid       = Style{Filled: true}
	whiteFilled = Style{Width: 0.7, Filled: true, Fill: white}
)

// The sizes of labels.
const (
	textSize  = 10
	smallSize = 9
	tinySize  = 8
)
