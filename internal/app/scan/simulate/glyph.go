package simulate

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Point is a place, with y downward.
type Point struct{ X, Y float64 }

// Glyph is one written character, about its centre, in units of the height of a digit.
// It is either the path of a pen or a picture.
type Glyph struct {
	Strokes [][]Point
	Picture *image.Gray // its height is that of a digit
}

// Hand holds, for each character, the ways in which someone has written it. For a character that it
// lacks, one is made up, so the nil Hand writes everything.
type Hand map[rune][]Glyph

func (h Hand) glyph(c rune, random *rand.Rand) Glyph {
	if known := h[c]; len(known) > 0 {
		return known[random.IntN(len(known))]
	}
	return madeUp(c, random)
}

// shapes gives ways to write each character. A point is two digits, x then y, on a grid where a
// digit runs from 0 at the top to 9 at the bottom. The pen curves smoothly through the points,
// turns sharply at one that is given twice, and is lifted at a comma. The letters are there as
// examples of what is not a number.
var shapes = map[rune][]string{
	'0': {"40 12 05 18 39 57 64 51 30", "30 03 07 29 57 63 40 11", "50 21 04 07 29 58 65 62 40 21", "21 04 18 39 57 53 30 10", "31 12 05 18 48 65 52 20", "40 13 07 29 57 62 40 22 24"},
	'1': {"30 39", "40 34 29", "30 34 39", "04 40 40 49", "12 30 30 39", "06 33 50 50 45 49", "12 30 30 39,09 69", "03 30 30 39,19 59", "21 30 30 39", "07 40 40 59"},
	'2': {"02 20 51 53 36 09 09 69", "11 30 51 54 28 09 07 27 49 69", "01 30 52 35 08 19 68", "00 40 51 25 09 09 38 69", "13 11 30 51 45 19 19 38 69", "10 31 33 18 18 39 68", "01 20 42 36 18 07 16 38 69", "00 50 50 09 09 69"},
	'3': {"01 30 51 43 24 24 55 57 39 08", "00 50 50 24 24 54 67 39 08", "10 40 52 24 24 45 57 38 09", "02 20 41 33 14 14 44 66 58 29 18", "10 41 33 24 24 45 47 19", "01 30 52 34 23 34 56 48 19"},
	'4': {"40 06 06 66,40 49", "10 05 05 65,51 49", "30 06 06 66,43 49", "00 04 25 54,50 59", "49 40 40 05 05 75", "20 04 16 65,53 39", "10 04 24 53 50 50 49", "40 13 05 05 35 64,41 39", "30 04 04 54 54 41 41 39", "20 05 26 55,44 39", "40 05 05 64,40 45 39"},
	'5': {"50 10 10 04 04 33 55 57 39 08", "10 14 14 44 56 48 29 08,10 60", "60 20 11 13 45 57 39 08", "11 04 04 34 56 38 09,21 70", "10 03 24 45 47 29 08,10 50", "60 30 12 24 46 38 19", "11 13 35 47 29 18,11 40 70", "50 00 00 04 04 44 56 58 39 09"},
	'6': {"40 12 06 18 39 57 55 34 06", "51 30 12 05 18 39 58 56 35 17", "30 13 07 29 58 56 36 29", "40 14 07 19 48 46 25 06", "50 22 06 18 48 56 45 26 28", "20 04 08 39 67 55 36 28"},
	'7': {"00 60 60 29", "00 60 60 29,15 65", "02 00 00 50 50 44 39", "01 30 50 50 44 39,15 64", "00 31 60 60 35 29", "02 00 00 60 60 39,25 65", "00 40 51 45 39,05 74", "11 30 51 44 29,15 55", "01 50 50 44 49", "12 10 10 40 52 39"},
	'8': {"51 30 11 13 45 57 39 18 16 43 51", "30 11 13 34 53 51 30,34 06 08 39 68 66 34", "50 20 02 34 57 39 08 15 42 60", "34 12 30 52 34 07 29 57 34", "40 21 23 46 38 19 17 34 61", "10 13 46 48 29 07 25 52 40 10", "41 20 02 24 57 49 18 26 53 51"},
	'9': {"51 30 02 14 43 51 51 59", "51 30 02 14 44 51 51 56 39 08", "50 20 02 14 43 50 50 29", "53 24 02 20 51 54 48 29 08", "41 20 02 13 42 41 41 45 49", "40 11 03 24 42 51 51 46 38 19", "50 21 03 14 33 51 51 35 29", "43 14 02 20 41 44 37 19", "51 20 02 24 52 52 56 49 18"},
	'+': {"05 65,32 38", "14 54,32 37", "15 54,33 37"},
	'?': {"00 09,53 06 06 59", "04 09,05 24 35 39,35 54 65 69", "09 00 00 59 59 50", "03 58,53 08", "06 55 33 05 18 58", "50 00 00 09 09 59,04 44", "09 00 00 35 35 60 60 69", "09 30 30 69,16 56"},
}

var parsedShapes = sync.OnceValue(func() map[rune][][][]Point {
	parsed := map[rune][][][]Point{}
	for c, ways := range shapes {
		for _, way := range ways {
			var strokes [][]Point
			for stroke := range strings.SplitSeq(way, ",") {
				var points []Point
				for _, point := range strings.Fields(stroke) {
					xy, _ := strconv.Atoi(point)
					points = append(points, Point{(float64(xy/10) - 3) / 9, (float64(xy%10) - 4.5) / 9})
				}
				strokes = append(strokes, points)
			}
			parsed[c] = append(parsed[c], strokes)
		}
	}
	return parsed
})

func madeUp(c rune, random *rand.Rand) Glyph {
	noise := func(size float64) float64 { return size * random.NormFloat64() }
	switch c {
	case '-':
		half, tilt := between(random, 0.16, 0.48), noise(0.1)
		return Glyph{Strokes: [][]Point{curve([]Point{{-half, -tilt * half}, {0, noise(0.015)}, {half, tilt * half}})}}
	case '.':
		radius, dot := 0.06*math.Pow(random.Float64(), 1.5)+0.008, make([]Point, 2+random.IntN(8))
		for i := range dot {
			dot[i] = Point{between(random, -radius, radius), between(random, -radius, radius)}
		}
		return Glyph{Strokes: [][]Point{dot}}
	case ',':
		half, lean := between(random, 0.09, 0.28), between(random, -0.15, 0.8)
		points := []Point{{lean * half, -half}, {between(random, -0.1, 0.5) * half, 0}, {-lean * half, half}}
		if random.IntN(4) == 0 { // a head, as in print
			points = append([]Point{{lean * half, 0.05 - half}, {lean*half - 0.06, 0.02 - half}}, points...)
		}
		return Glyph{Strokes: [][]Point{curve(points)}}
	}
	ways := parsedShapes()[c]
	if ways == nil {
		ways = parsedShapes()['?']
	}
	var g Glyph
	haste := between(random, 0.015, 0.045)
	for _, stroke := range ways[random.IntN(len(ways))] {
		moved, shift := make([]Point, len(stroke)), Point{noise(haste), noise(haste)}
		for i, p := range stroke {
			moved[i] = Point{p.X + shift.X + noise(haste), p.Y + shift.Y + noise(haste)}
			if i > 0 && p == stroke[i-1] {
				moved[i] = moved[i-1]
			}
		}
		path := curve(moved)
		if len(path) > 12 { // a long stroke may start late or stop short
			path = path[random.IntN(3) : len(path)-random.IntN(3)]
		}
		for range 2 { // the pen may drag as it lands and as it lifts
			slices.Reverse(path)
			if end := path[len(path)-1]; random.IntN(6) == 0 {
				path = append(path, Point{end.X + noise(0.06), end.Y + noise(0.06)})
			}
		}
		g.Strokes = append(g.Strokes, path)
	}
	return g
}

// curve returns the Catmull–Rom spline through some points.
func curve(points []Point) []Point {
	const steps = 4
	at := func(i int) Point { return points[min(max(i, 0), len(points)-1)] }
	path := []Point{points[0]}
	for i := range len(points) - 1 {
		a, b, c, d := at(i-1), at(i), at(i+1), at(i+2)
		for step := 1; step <= steps && b != c; step++ {
			t := float64(step) / steps
			blend := func(a, b, c, d float64) float64 {
				return b + t*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))/2
			}
			path = append(path, Point{blend(a.X, b.X, c.X, d.X), blend(a.Y, b.Y, c.Y, d.Y)})
		}
	}
	return path
}

// crossingOut returns the strokes that cancel a character, in a square from -½ to ½.
func crossingOut(random *rand.Rand) [][]Point {
	near := func(x, y float64) Point { return Point{x + 0.07*random.NormFloat64(), y + 0.07*random.NormFloat64()} }
	line := func(x, y, toX, toY float64) []Point {
		return curve([]Point{near(x, y), {(x+toX)/2 + 0.02*random.NormFloat64(), (y+toY)/2 + 0.02*random.NormFloat64()}, near(toX, toY)})
	}
	side := float64(1 - 2*random.IntN(2))
	var strokes [][]Point
	var path []Point
	switch random.IntN(8) {
	case 0, 1: // a cross
		return [][]Point{line(-0.5, -0.5, 0.5, 0.5), line(0.5, -0.5, -0.5, 0.5)}
	case 2: // slashes
		count := 1 + random.IntN(3)
		for i := range count {
			shift := 0.22 * (float64(i) - float64(count-1)/2)
			strokes = append(strokes, line(shift-0.55*side, 0.55, shift+0.55*side, -0.55))
		}
		return strokes
	case 3: // bars
		count, tilt := 1+random.IntN(3), between(random, -0.2, 0.2)
		for i := range count {
			y := 0.2 * (float64(i) - float64(count-1)/2)
			strokes = append(strokes, line(-0.62, y-tilt, 0.62, y+tilt))
		}
		return strokes
	case 4: // loops, or an aimless scribble
		turn := between(random, 1.2, 2.8)
		for i := range 9 + random.IntN(20) {
			radius := between(random, 0.25, 0.6)
			path = append(path, near(radius*math.Cos(turn*float64(i)), radius*math.Sin(turn*float64(i))))
		}
		return [][]Point{curve(path)}
	}
	// To and fro, from a loose zigzag to a cell that is all black.
	count, upright, skew := int(4*math.Pow(20, random.Float64())), random.IntN(2) == 0, between(random, -0.25, 0.25)
	for i := range count {
		along := float64(i%2) - 0.5
		p := Point{along, float64(i)/float64(count-1) - 0.5 + skew*along}
		if count < 50 {
			p = near(p.X, p.Y)
		}
		if upright {
			p.X, p.Y = p.Y, p.X
		}
		path = append(path, p)
	}
	return [][]Point{path}
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }
