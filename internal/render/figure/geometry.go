package figure

import "math"

const degree = math.Pi / 180

// The directions of a canvas, whose y is upward like a model's until it becomes a Scene.
var (
	right = Point{1, 0}
	up    = Point{0, 1}
	left  = Point{-1, 0}
	down  = Point{0, -1}
)

func (p Point) add(q Point) Point     { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) sub(q Point) Point     { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) times(k float64) Point { return Point{p.X * k, p.Y * k} }
func (p Point) neg() Point            { return Point{-p.X, -p.Y} }
func (p Point) dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }
func (p Point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p Point) angle() float64        { return math.Atan2(p.Y, p.X) }

// normal returns p turned a quarter counter-clockwise.
func (p Point) normal() Point { return Point{-p.Y, p.X} }

// step returns the point reached from p by going k times v.
func (p Point) step(v Point, k float64) Point { return Point{p.X + v.X*k, p.Y + v.Y*k} }

// towards returns the point at the fraction t of the way from p to q.
func (p Point) towards(q Point, t float64) Point { return p.step(q.sub(p), t) }

// near reports whether two points of a drawing are the same to the eye.
func (p Point) near(q Point) bool { return math.Abs(p.X-q.X)+math.Abs(p.Y-q.Y) < 0.01 }

// unit returns the direction of p, or right if it has none.
func (p Point) unit() Point {
	if l := p.length(); l > 0 && finite(l) {
		return p.times(1 / l)
	}
	return right
}

// facing returns p or its opposite, whichever is on the side of q.
func (p Point) facing(q Point) Point {
	if p.dot(q) < 0 {
		return p.neg()
	}
	return p
}

// upright reports whether a direction is horizontal or vertical.
func (p Point) upright() bool { return math.Abs(p.X*p.Y) < 1e-9*p.dot(p) }

func heading(angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{cos, sin}
}

// turn returns the angle from one direction to another, in (-π, π].
func turn(from, to Point) float64 { return math.Atan2(from.cross(to), from.dot(to)) }

// closest returns the point of the segment ab that is nearest to p.
func closest(p, a, b Point) Point {
	ab := b.sub(a)
	if l := ab.dot(ab); l > 0 {
		return a.step(ab, clamp(p.sub(a).dot(ab)/l, 0, 1))
	}
	return a
}

// distance returns how far p is from the segment ab.
func distance(p, a, b Point) float64 { return p.sub(closest(p, a, b)).length() }

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// orZero returns x, or 0 if it cannot be drawn.
func orZero(x float64) float64 {
	if finite(x) {
		return x
	}
	return 0
}

// rect is an upright rectangle.
type rect struct{ low, high Point }

// nowhere is the rectangle that holds no point.
var nowhere = rect{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}

func around(centre Point, halfWidth, halfHeight float64) rect {
	return rect{Point{centre.X - halfWidth, centre.Y - halfHeight}, Point{centre.X + halfWidth, centre.Y + halfHeight}}
}

func boundsOf(points ...Point) rect {
	r := nowhere
	for _, p := range points {
		if p.X < r.low.X {
			r.low.X = p.X
		}
		if p.X > r.high.X {
			r.high.X = p.X
		}
		if p.Y < r.low.Y {
			r.low.Y = p.Y
		}
		if p.Y > r.high.Y {
			r.high.Y = p.Y
		}
	}
	return r
}

func (r rect) size() Point   { return r.high.sub(r.low) }
func (r rect) centre() Point { return r.low.towards(r.high, 0.5) }

func (r rect) grown(by float64) rect {
	return rect{Point{r.low.X - by, r.low.Y - by}, Point{r.high.X + by, r.high.Y + by}}
}

func (r rect) union(s rect) rect {
	return rect{Point{min(r.low.X, s.low.X), min(r.low.Y, s.low.Y)}, Point{max(r.high.X, s.high.X), max(r.high.Y, s.high.Y)}}
}

func (r rect) overlaps(s rect) bool {
	return r.low.X < s.high.X && s.low.X < r.high.X && r.low.Y < s.high.Y && s.low.Y < r.high.Y
}

func (r rect) corners() [4]Point {
	return [4]Point{r.low, {r.high.X, r.low.Y}, r.high, {r.low.X, r.high.Y}}
}

// nearest returns the point of r that is nearest to p.
func (r rect) nearest(p Point) Point {
	return Point{clamp(p.X, r.low.X, r.high.X), clamp(p.Y, r.low.Y, r.high.Y)}
}

// touches reports whether the segment ab, widened by reach on each side, enters r.
func (r rect) touches(a, b Point, reach float64) bool {
	if !r.overlaps(boundsOf(a, b).grown(reach + 1e-9)) {
		return false
	}
	n, half := b.sub(a).unit().normal(), r.size().times(0.5)
	return math.Abs(r.centre().sub(a).dot(n)) < math.Abs(n.X)*half.X+math.Abs(n.Y)*half.Y+reach
}

// encloses reports whether p is inside a polygon.
func encloses(polygon []Point, p Point) bool {
	inside := false
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}
