package model

import (
	"math"
	"slices"
)

// Outline is a section in numbers: rectangles and discs, each added or taken away. It serves to test
// a section, to draw it and to choose how it is worked; results come from the solver's formulas.
type Outline []Piece

// Piece is a rectangle or a disc. A tube is two discs.
type Piece struct {
	Part         int // an index in Section.Parts
	Round        bool
	Centre, Half [2]float64 // by Way
	Sign         int        // -1 for what is taken away
}

// Outline returns that of a section at the model's values.
func (m *Model) Outline(s *Section) (o Outline) {
	for i, p := range s.Parts {
		piece := Piece{Part: i, Round: p.Shape != Rectangle, Sign: 1}
		if p.Hole {
			piece.Sign = -1
		}
		for w := range piece.Centre {
			piece.Centre[w], piece.Half[w] = m.Eval(p.Centre[w]), m.Eval(p.Size[w])/2
		}
		o = append(o, piece)
		if p.Shape == Tube {
			inner := piece.Half[Up] - m.Eval(p.Wall)
			piece.Half, piece.Sign = [2]float64{inner, inner}, -piece.Sign
			o = append(o, piece)
		}
	}
	return o
}

// Chord returns half the width of the piece at a level, which is 0 above and below it.
func (p Piece) Chord(level float64) float64 {
	switch rise := math.Abs(level - p.Centre[Up]); {
	case rise >= p.Half[Up]:
		return 0
	case p.Round:
		return math.Sqrt((p.Half[Up] - rise) * (p.Half[Up] + rise))
	}
	return p.Half[Across]
}

func (p Piece) area() float64 {
	if p.Round {
		return float64(p.Sign) * math.Pi * p.Half[Up] * p.Half[Up]
	}
	return float64(p.Sign) * 4 * p.Half[Up] * p.Half[Across]
}

// Area returns that of the material.
func (o Outline) Area() (area float64) {
	for _, p := range o {
		area += p.area()
	}
	return area
}

// Centroid returns a coordinate of the centroid.
func (o Outline) Centroid(w Way) (moment float64) {
	for _, p := range o {
		moment += p.area() * p.Centre[w]
	}
	return moment / o.Area()
}

// SecondMoment returns the integral over the area of the product of two coordinates, taken from the centroid.
func (o Outline) SecondMoment(a, b Way) (sum float64) {
	centreA, centreB := o.Centroid(a), o.Centroid(b)
	for _, p := range o {
		squared := (p.Centre[a] - centreA) * (p.Centre[b] - centreB)
		if a == b && p.Round {
			squared += p.Half[a] * p.Half[a] / 4
		} else if a == b {
			squared += p.Half[a] * p.Half[a] / 3
		}
		sum += p.area() * squared
	}
	return sum
}

// Skewed reports whether the principal axes are neither horizontal nor vertical, as in an angle.
func (o Outline) Skewed() bool {
	return math.Abs(o.SecondMoment(Up, Across)) > 1e-9*(o.SecondMoment(Up, Up)+o.SecondMoment(Across, Across))
}

// Bounds returns the least and the greatest coordinate along a way.
func (o Outline) Bounds(w Way) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range o {
		low, high = min(low, p.Centre[w]-p.Half[w]), max(high, p.Centre[w]+p.Half[w])
	}
	return low, high
}

// Slack returns the distance under which two edges are at one place.
func (o Outline) Slack() float64 {
	low, high := o.Bounds(Up)
	left, right := o.Bounds(Across)
	return 1e-9 * max(high-low, right-left)
}

// Symmetric reports whether each piece has its like at the opposite coordinate along a way.
func (o Outline) Symmetric(w Way) bool {
	low, high := o.Bounds(w)
	slack := o.Slack()
	near := func(a, b [2]float64) bool { return math.Abs(a[0]-b[0])+math.Abs(a[1]-b[1]) <= slack }
	return !slices.ContainsFunc(o, func(p Piece) bool {
		p.Centre[w] = low + high - p.Centre[w]
		return !slices.ContainsFunc(o, func(q Piece) bool {
			return p.Round == q.Round && p.Sign == q.Sign && near(p.Centre, q.Centre) && near(p.Half, q.Half)
		})
	})
}

// Width returns that of all the material at a level.
func (o Outline) Width(level float64) (width float64) {
	for _, p := range o {
		width += 2 * float64(p.Sign) * p.Chord(level)
	}
	return width
}

// Edges returns, in order and once each, the coordinates at which a piece starts or ends.
func (o Outline) Edges(w Way) (edges []float64) {
	for _, p := range o {
		edges = append(edges, p.Centre[w]-p.Half[w], p.Centre[w]+p.Half[w])
	}
	return o.distinct(edges)
}

func (o Outline) distinct(coordinates []float64) []float64 {
	slack := o.Slack()
	slices.Sort(coordinates)
	return slices.CompactFunc(coordinates, func(a, b float64) bool { return math.Abs(a-b) <= slack })
}

// Levels returns enough of them to see every change of the section: one between two edges where all is
// straight, and many where something is round.
func (o Outline) Levels() (levels []float64) {
	edges := o.Edges(Up)
	for i := 1; i < len(edges); i++ {
		count := 1
		if slices.ContainsFunc(o, func(p Piece) bool { return p.Round && p.Chord((edges[i-1]+edges[i])/2) > 0 }) {
			count = 33
		}
		for k := range count {
			levels = append(levels, edges[i-1]+(edges[i]-edges[i-1])*(float64(k)+0.5)/float64(count))
		}
	}
	return levels
}

// Covers returns how many times a point is counted: 1 in the material and 0 outside it, unless the
// section is faulty.
func (o Outline) Covers(y, z float64) (count int) {
	for _, p := range o {
		if math.Abs(z-p.Centre[Across]) < p.Chord(y) {
			count += p.Sign
		}
	}
	return count
}

// Anywhere reports whether a test holds at some point. It tries one between each two edges on each
// of the Levels.
func (o Outline) Anywhere(test func(y, z float64) bool) bool {
	for _, y := range o.Levels() {
		var edges []float64
		for _, p := range o {
			if half := p.Chord(y); half > 0 {
				edges = append(edges, p.Centre[Across]-half, p.Centre[Across]+half)
			}
		}
		edges = o.distinct(edges)
		for i := 1; i < len(edges); i++ {
			if test(y, (edges[i-1]+edges[i])/2) {
				return true
			}
		}
	}
	return false
}

// Sound reports whether every piece has a size, and every point is counted once or not at all.
func (o Outline) Sound() bool {
	return !slices.ContainsFunc(o, func(p Piece) bool { return !(p.Half[Up] > 0 && p.Half[Across] > 0) }) &&
		!o.Anywhere(func(y, z float64) bool { return o.Covers(y, z) < 0 || o.Covers(y, z) > 1 })
}

// Of returns the pieces of one part.
func (o Outline) Of(part int) Outline {
	return slices.DeleteFunc(slices.Clone(o), func(p Piece) bool { return p.Part != part })
}
