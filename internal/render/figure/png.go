package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"

	"golang.org/x/image/vector"

	"github.com/gusset/gusset/internal/render/typeset"
)

// PNG paints the scene on white, at so many pixels to the point. It has sixteen greys, which keeps
// it small.
func (s *Scene) PNG(scale float64) ([]byte, error) {
	bounds := image.Rect(0, 0, max(1, int(math.Ceil(s.Width*scale))), max(1, int(math.Ceil(s.Height*scale))))
	r := raster{scale: scale, image: &image.Gray{Pix: bytes.Repeat([]byte{0xff}, bounds.Dx()*bounds.Dy()), Stride: bounds.Dx(), Rect: bounds}}
	for _, p := range s.Paths {
		r.paint(p)
	}
	for _, c := range s.Circles {
		r.paint(Path{disc(c.Centre, c.Radius, 40), true, c.Style})
	}
	for _, l := range s.Labels {
		for _, fill := range typeset.Measure(l.Math, l.Size, s.Language).Fills() {
			contours := make([][]Point, len(fill))
			for i, outline := range fill {
				contours[i] = flattened(outline, l.At)
			}
			r.fill(contours, black)
		}
	}

	const greys, step = 16, 17
	palette := make(color.Palette, greys)
	for i := range palette {
		palette[i] = color.Gray{uint8(i * step)}
	}
	reduced := image.NewPaletted(bounds, palette)
	for i, grey := range r.image.Pix {
		reduced.Pix[i] = uint8((int(grey) + step/2) / step)
	}
	var file bytes.Buffer
	err := png.Encode(&file, reduced)
	return file.Bytes(), err
}

type raster struct {
	image *image.Gray
	scale float64
	cover vector.Rasterizer
}

func (r *raster) paint(p Path) {
	if len(p.Points) == 0 {
		return
	}
	if p.Filled {
		r.fill([][]Point{p.Points}, p.Fill)
	}
	if p.Width > 0 {
		r.fill(stroked(p), p.Stroke)
	}
}

// fill paints polygons together, within the box that holds them.
func (r *raster) fill(polygons [][]Point, shade Grey) {
	var box image.Rectangle
	for _, polygon := range polygons {
		for _, p := range polygon {
			x, y := int(math.Floor(orZero(p.X)*r.scale)), int(math.Floor(orZero(p.Y)*r.scale))
			box = box.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	box = box.Intersect(r.image.Rect)
	if box.Empty() {
		return
	}
	r.cover.Reset(box.Dx(), box.Dy())
	r.cover.DrawOp = draw.Src
	for _, polygon := range polygons {
		to := r.cover.MoveTo
		for _, p := range polygon {
			to(float32(orZero(p.X)*r.scale-float64(box.Min.X)), float32(orZero(p.Y)*r.scale-float64(box.Min.Y)))
			to = r.cover.LineTo
		}
		r.cover.ClosePath()
	}
	mask := image.NewAlpha(r.cover.Bounds())
	r.cover.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	for y := range box.Dy() {
		row := r.image.Pix[r.image.PixOffset(box.Min.X, box.Min.Y+y):]
		for x, alpha := range mask.Pix[y*mask.Stride:][:box.Dx()] {
			row[x] = uint8((int(row[x])*(255-int(alpha)) + int(shade)*int(alpha)) / 255)
		}
	}
}

// stroked returns the ink of a line as polygons that all turn the same way, so that they add up.
func stroked(p Path) (polygons [][]Point) {
	points := p.Points
	if p.Closed {
		points = append(points[:len(points):len(points)], points[0])
	}
	covered := 0.0
	for i := 1; i < len(points); i++ {
		from := points[i-1]
		dx, dy := points[i].X-from.X, points[i].Y-from.Y
		length := math.Hypot(dx, dy)
		if !(length > 0) {
			continue
		}
		at := func(along, side float64) Point {
			across := side * p.Width / 2
			return Point{from.X + (along*dx-across*dy)/length, from.Y + (along*dy+across*dx)/length}
		}
		band := func(start, end float64) {
			if start < end {
				polygons = append(polygons, []Point{at(start, -1), at(end, -1), at(end, 1), at(start, 1)})
			}
		}
		if p.Dash > 0 {
			for start := -math.Mod(covered, 2*p.Dash); start < length; start += 2 * p.Dash {
				band(max(start, 0), min(start+p.Dash, length))
			}
			covered += length
			continue
		}
		// Along a curve, joins would only thicken the line.
		band(0, length)
		if length > 3*p.Width && (p.Closed || i > 1) {
			polygons = append(polygons, disc(from, p.Width/2, 8))
		}
	}
	return polygons
}

func disc(centre Point, radius float64, sides int) []Point {
	points := make([]Point, sides)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(sides))
		points[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	return points
}

func flattened(outline typeset.Outline, origin Point) (points []Point) {
	const pieces = 4
	for i, s := range outline {
		for k := 1; s.Curved && i > 0 && k < pieces; k++ {
			t, from := float64(k)/pieces, outline[i-1].To
			a, b, c, d := (1-t)*(1-t)*(1-t), 3*t*(1-t)*(1-t), 3*t*t*(1-t), t*t*t
			points = append(points, origin.add(Point{a*from.X + b*s.C1.X + c*s.C2.X + d*s.To.X, a*from.Y + b*s.C1.Y + c*s.C2.Y + d*s.To.Y}))
		}
		points = append(points, origin.add(Point(s.To)))
	}
	return points
}
