package figure

import (
	"math"

	"github.com/gusset/gusset/internal/lang"
)

// canvas is a scene being drawn, with y upward and its origin anywhere.
type canvas struct {
	scene   *Scene
	ink     inkMap
	bounds  rect
	points  []Point // backs the paths, to spare allocations
	waiting []tag
	lastly  []func() // marks that go wherever all else leaves room
	written []rect   // the labels placed so far
	// strain counts the labels that found no room by their subject, which a larger scale may cure.
	strain int
}

// newCanvas returns a canvas for a subject that fills the given area.
func newCanvas(area rect, title lang.Msg, l lang.Language) *canvas {
	const surroundings = 150
	return &canvas{
		scene:  &Scene{Title: title.In(l), Language: l, Paths: make([]Path, 0, 96), Labels: make([]Label, 0, 24)},
		ink:    newInkMap(area.grown(surroundings)),
		bounds: nowhere,
	}
}

// paint adds a path that labels need not avoid.
func (c *canvas) paint(style Style, closed bool, points ...Point) {
	if len(points) > cap(c.points)-len(c.points) {
		c.points = make([]Point, 0, max(256, len(points)))
	}
	start := len(c.points)
	c.points = append(c.points, points...)
	c.scene.Paths = append(c.scene.Paths, Path{c.points[start:len(c.points):len(c.points)], closed, style})
	c.bounds = c.bounds.union(boundsOf(points...).grown(style.Width / 2))
}

// endPart records that the paths from first on draw one support or one load. It is meant to be deferred.
func (c *canvas) endPart(first int) {
	c.scene.parts = append(c.scene.parts, part{first, len(c.scene.Paths)})
}

func (c *canvas) line(style Style, points ...Point) {
	c.paint(style, false, points...)
	for i := 1; i < len(points); i++ {
		c.ink.segment(points[i-1], points[i], style.Width/2)
	}
}

// polygon draws a convex polygon, inside which no label may go.
func (c *canvas) polygon(style Style, points ...Point) {
	c.paint(style, true, points...)
	c.ink.polygon(points)
	for i, p := range points {
		c.ink.segment(p, points[(i+1)%len(points)], style.Width/2)
	}
}

func (c *canvas) box(style Style, r rect) {
	corners := r.corners()
	c.polygon(style, corners[:]...)
}

func (c *canvas) circle(style Style, centre Point, radius float64) {
	c.scene.Circles = append(c.scene.Circles, Circle{Centre: centre, Radius: radius, Style: style})
	box := around(centre, radius, radius).grown(style.Width / 2)
	c.ink.rect(box)
	c.bounds = c.bounds.union(box)
}

// pointer is the look of an arrow.
type pointer struct {
	shaft         Style
	length, width float64 // of its head
}

var (
	forcePointer = pointer{heavy, 7.5, 5}
	smallPointer = pointer{fine, 4.4, 2.8}
	slimPointer  = pointer{hairline, 5, 2.4}
)

// head draws an arrowhead with its point at tip.
func (c *canvas) head(p pointer, tip, direction Point) {
	base, side := tip.step(direction, -p.length), direction.normal()
	c.polygon(solid, tip, base.step(side, p.width/2), base.step(side, -p.width/2))
}

func (c *canvas) arrow(p pointer, tail, tip Point) {
	direction := tip.sub(tail).unit()
	if tip.sub(tail).length() > p.length {
		c.line(p.shaft, tail, tip.step(direction, -0.8*p.length))
	}
	c.head(p, tip, direction)
}

// arc returns points along a circle, from one angle and through a sweep.
func arc(centre Point, radius, from, sweep float64) []Point {
	steps := int(math.Abs(sweep)*math.Sqrt(radius)*1.5) + 2
	points := make([]Point, steps+1)
	for i := range points {
		points[i] = centre.step(heading(from+sweep*float64(i)/float64(steps)), radius)
	}
	return points
}

// coilReach is half the width of a spring.
const coilReach = 4.5

// spring draws a zigzag between straight leads.
func (c *canvas) spring(style Style, a, b Point) {
	length, along := b.sub(a).length(), b.sub(a).unit()
	coil := min(0.62*length, 38)
	peaks := 2 * int(clamp(coil/7, 3, 5))
	start, across := a.step(along, (length-coil)/2), along.normal()
	points := append(make([]Point, 0, 14), a, start)
	for i := range peaks {
		points = append(points, start.step(along, coil*(float64(i)+0.5)/float64(peaks)).step(across, coilReach))
		across = across.neg()
	}
	c.line(style, append(points, start.step(along, coil), b)...)
}

// hatchDepth is the thickness of the hatching behind a wall.
const hatchDepth = 4.5

// ground draws a wall through centre, hatched on the side that behind points to.
func (c *canvas) ground(centre, behind Point, half float64) {
	along := behind.normal()
	slant := behind.sub(along).times(hatchDepth)
	if !behind.upright() && math.Abs(slant.X*slant.Y) < 1 {
		slant = behind.step(along, -0.6).times(hatchDepth) // level hatching would read as a wall
	}
	count := math.Round((2*half - 3) / 3.4)
	for i := 0.0; i <= count; i++ {
		p := centre.step(along, half-(2*half-3)*i/count)
		c.line(hairline, p, p.add(slant))
	}
	c.line(Style{Width: 0.9}, centre.step(along, -half), centre.step(along, half))
}

// finish places the labels that wait, and turns the canvas into its scene.
func (c *canvas) finish() *Scene {
	c.placeLabels()
	if c.bounds == nowhere {
		c.bounds = rect{}
	}
	s, frame := c.scene, c.bounds.grown(2)
	s.Width, s.Height = math.Ceil(frame.size().X), math.Ceil(frame.size().Y)
	move := func(p *Point) { *p = Point{p.X - frame.low.X, frame.high.Y - p.Y} }
	for _, path := range s.Paths {
		for i := range path.Points {
			move(&path.Points[i])
		}
	}
	for i := range s.Circles {
		move(&s.Circles[i].Centre)
	}
	for i := range s.Labels {
		move(&s.Labels[i].At)
	}
	for i := range s.members {
		move(&s.members[i].a)
		move(&s.members[i].b)
	}
	for i := range s.names {
		move(&s.names[i].a)
		move(&s.names[i].b)
	}
	return s
}
