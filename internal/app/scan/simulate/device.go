package simulate

import (
	"image"
	"math"
	"math/rand/v2"

	"github.com/gusset/gusset/internal/app/scan/raster"
)

// Sensor is what a scanner or a camera does to the light.
type Sensor struct {
	Blur      float64 // its standard deviation, in pixels
	Noise     float64 // its standard deviation, in shades
	Threshold uint8   // if it is not zero, darker shades become black and the others white
}

// Record returns the picture that the sensor makes of g, which it may overwrite.
func (s Sensor) Record(g *image.Gray, random *rand.Rand) *image.Gray {
	g = raster.Blur(g, s.Blur)
	var noise [256]int // drawn once, since a page has millions of pixels
	for i := range noise {
		noise[i] = int(math.Round(s.Noise * random.NormFloat64()))
	}
	var dice uint64
	for i, shade := range g.Pix {
		if dice >>= 8; i%8 == 0 {
			dice = random.Uint64()
		}
		g.Pix[i] = uint8(min(max(int(shade)+noise[uint8(dice)], 0), 255))
		if s.Threshold > 0 && g.Pix[i] < s.Threshold {
			g.Pix[i] = 0
		} else if s.Threshold > 0 {
			g.Pix[i] = 255
		}
	}
	return g
}

// Scanner is an office printer followed by an office scanner.
type Scanner struct {
	Sensor
	DPI     float64
	Paper   [2]float64 // width and height, in millimetres
	Scaling float64    // by the printer
	Angle   float64    // in radians
	Shift   Point      // of the print on the paper, in millimetres
}

// NewScanner draws a scanner at random. One in four knows only black and white.
func NewScanner(random *rand.Rand) Scanner {
	s := Scanner{
		Sensor: Sensor{Blur: between(random, 0.3, 0.9), Noise: between(random, 1, 8)},
		DPI:    []float64{150, 200, 300}[random.IntN(3)], Paper: [2]float64{210, 297}, Scaling: between(random, 0.94, 1),
		Angle: float64(random.IntN(4))*math.Pi/2 + 0.012*random.NormFloat64(), Shift: Point{random.NormFloat64(), random.NormFloat64()},
	}
	if random.IntN(4) == 0 {
		s.Paper, s.Scaling = [2]float64{215.9, 279.4}, between(random, 0.88, 0.94)
	}
	if random.IntN(4) == 0 {
		s.Threshold, s.DPI = uint8(between(random, 160, 200)), max(s.DPI, 200)
	}
	return s
}

// Scan returns the picture of a page.
func (s Scanner) Scan(page raster.Sheet, random *rand.Rand) *image.Gray {
	sin, cos := math.Sincos(s.Angle)
	scale := s.DPI / 25.4
	width, height := s.Paper[0]*scale, s.Paper[1]*scale
	if math.Abs(sin) > math.Abs(cos) {
		width, height = height, width
	}
	zoom := page.Scale / s.Scaling
	return s.Record(raster.Warp(page.Gray, int(width), int(height), 255, func(x, y float64) (float64, float64) {
		x, y = (x-width/2)/scale-s.Shift.X, (y-height/2)/scale-s.Shift.Y
		return float64(page.Rect.Dx())/2 + zoom*(cos*x+sin*y), float64(page.Rect.Dy())/2 + zoom*(cos*y-sin*x)
	}), random)
}

// Photograph returns a picture of 3 to 8 million pixels, taken with a phone held askew over a page
// that does not lie quite flat on a desk, in uneven light and with a shadow across it.
func Photograph(page raster.Sheet, random *rand.Rand) *image.Gray {
	height := between(random, 2000, 3260)
	width, long := height*3/4, height
	quarters := random.IntN(4)
	if quarters%2 == 1 {
		width, height = height, width
	}
	sin, cos := math.Sincos(float64(quarters)*math.Pi/2 + between(random, -0.12, 0.12))
	fill := between(random, 0.7, 0.86) // of the frame's long side
	tipX, tipY := between(random, -0.22, 0.22), between(random, -0.22, 0.22)
	curlX, curlY := between(random, -0.004, 0.004), between(random, -0.004, 0.004)
	columns, rows := float64(page.Rect.Dx()), float64(page.Rect.Dy())
	photo := raster.Warp(page.Gray, int(width), int(height), float32(between(random, 40, 200)), func(x, y float64) (float64, float64) {
		x, y = (x-width/2)/(fill*long), (y-height/2)/(fill*long) // in heights of the page
		depth := 1 + tipX*x + tipY*y
		x, y = (cos*x+sin*y)/depth, (cos*y-sin*x)/depth
		return columns/2 + rows*(x+curlX*math.Cos(5*y)), rows/2 + rows*(y+curlY*math.Cos(7*x))
	})
	exposure, fallX, fallY := between(random, 0.7, 0.95), between(random, -0.3, 0.3), between(random, -0.3, 0.3)
	across, along := math.Sincos(2 * math.Pi * random.Float64())
	edge, softness, shadow := between(random, -0.3, 0.3), between(random, 0.005, 0.08), between(random, 0, 0.5)
	for j := range photo.Rect.Dy() {
		for i := range photo.Rect.Dx() {
			x, y := (float64(i)-width/2)/long, (float64(j)-height/2)/long
			light := exposure * (1 + fallX*x + fallY*y) * (1 - shadow*unit((across*x+along*y-edge)/softness))
			pixel := &photo.Pix[j*photo.Stride+i]
			*pixel = uint8(255 * unit(light*(0.1+0.9*float64(*pixel)/255)))
		}
	}
	return Sensor{Blur: between(random, 0.6, 1.4), Noise: between(random, 2, 7)}.Record(photo, random)
}
