// Package raster does arithmetic on grey pictures, in which 255 is white.
//
// Pixel (i, j) covers the unit square from (i, j), so its centre is at (i+½, j+½). Every picture
// starts at the origin.
package raster

import (
	"image"
	"image/draw"
	"math"
)

// New returns a picture of one shade.
func New(width, height int, shade uint8) *image.Gray {
	g := image.NewGray(image.Rect(0, 0, max(width, 1), max(height, 1)))
	g.Pix[0] = shade
	for filled := 1; filled < len(g.Pix) && shade != 0; filled *= 2 {
		copy(g.Pix[filled:], g.Pix[:filled])
	}
	return g
}

// Gray returns the brightness of a picture, as it would look on white paper.
func Gray(picture image.Image) *image.Gray {
	size := image.Rectangle{Max: picture.Bounds().Size()}
	switch p := picture.(type) {
	case *image.Gray:
		return &image.Gray{Pix: p.Pix, Stride: p.Stride, Rect: size}
	case *image.YCbCr:
		return &image.Gray{Pix: p.Y, Stride: p.YStride, Rect: size}
	}
	g := New(size.Dx(), size.Dy(), 255)
	row := image.NewRGBA(image.Rect(0, 0, size.Dx(), 1)) // image/draw is quick only into RGBA
	for y := range size.Dy() {
		draw.Draw(row, row.Rect, picture, picture.Bounds().Min.Add(image.Pt(0, y)), draw.Src)
		for x := range size.Dx() {
			c := row.Pix[4*x : 4*x+4]
			g.Pix[y*g.Stride+x] = uint8((77*int(c[0])+150*int(c[1])+29*int(c[2]))>>8) + (255 - c[3])
		}
	}
	return g
}

// At interpolates between the four pixels nearest to (x, y). Beyond the picture it returns outside.
func At(g *image.Gray, x, y float64, outside float32) float32 {
	width, height := g.Rect.Max.X, g.Rect.Max.Y
	if !(x >= 0 && y >= 0 && x <= float64(width) && y <= float64(height)) {
		return outside
	}
	i, j := int(x+0.5), int(y+0.5)
	u, v := float32(x+0.5-float64(i)), float32(y+0.5-float64(j))
	left, right, above, below := max(i-1, 0), min(i, width-1), max(j-1, 0)*g.Stride, min(j, height-1)*g.Stride
	a, b, c, d := float32(g.Pix[above+left]), float32(g.Pix[above+right]), float32(g.Pix[below+left]), float32(g.Pix[below+right])
	top, bottom := a+u*(b-a), c+u*(d-c)
	return top + v*(bottom-top)
}

// Warp returns a picture whose point (x, y) shows the point source(x, y) of g. The mapping must be
// smooth: it is taken as straight over a few pixels.
func Warp(g *image.Gray, width, height int, outside float32, source func(x, y float64) (float64, float64)) *image.Gray {
	const stretch = 16
	out := New(width, height, 0)
	for j := range height {
		x, y := source(0.5, float64(j)+0.5)
		for start := 0; start < width; start += stretch {
			nextX, nextY := source(float64(start+stretch)+0.5, float64(j)+0.5)
			dx, dy := (nextX-x)/stretch, (nextY-y)/stretch
			for i := start; i < min(start+stretch, width); i++ {
				out.Pix[j*out.Stride+i] = uint8(At(g, x, y, outside) + 0.5)
				x, y = x+dx, y+dy
			}
		}
	}
	return out
}

// Shrink returns the means of blocks of factor×factor pixels.
func Shrink(g *image.Gray, factor int) *image.Gray {
	factor = min(factor, g.Rect.Dx(), g.Rect.Dy())
	if factor <= 1 {
		return g
	}
	out := New(g.Rect.Dx()/factor, g.Rect.Dy()/factor, 0)
	columns := make([]uint32, out.Rect.Dx()*factor)
	for j := range out.Rect.Dy() {
		clear(columns)
		for y := j * factor; y < (j+1)*factor; y++ {
			for x, shade := range g.Pix[y*g.Stride:][:len(columns)] {
				columns[x] += uint32(shade)
			}
		}
		for i := range out.Rect.Dx() {
			var sum uint32
			for _, column := range columns[i*factor:][:factor] {
				sum += column
			}
			out.Pix[j*out.Stride+i] = uint8(sum / uint32(factor*factor))
		}
	}
	return out
}

// Turned returns g with its rows as columns.
func Turned(g *image.Gray) *image.Gray {
	out := New(g.Rect.Dy(), g.Rect.Dx(), 0)
	for y := range g.Rect.Dy() {
		for x, shade := range g.Pix[y*g.Stride:][:g.Rect.Dx()] {
			out.Pix[x*out.Stride+y] = shade
		}
	}
	return out
}

// Blur returns g under a Gaussian blur whose standard deviation is sigma pixels.
func Blur(g *image.Gray, sigma float64) *image.Gray {
	radius := int(2.5*sigma + 0.5)
	if radius == 0 {
		return g
	}
	kernel, total := make([]float64, 2*radius+1), 0.0
	for i := range kernel {
		kernel[i] = math.Exp(-float64((i-radius)*(i-radius)) / (2 * sigma * sigma))
		total += kernel[i]
	}
	for range 2 { // down the columns, then down those of the turned picture
		out, sums := New(g.Rect.Dx(), g.Rect.Dy(), 0), make([]uint32, g.Rect.Dx())
		for y := range g.Rect.Dy() {
			clear(sums)
			for i, k := range kernel {
				weight, row := uint32(k/total*(1<<16)), min(max(y+i-radius, 0), g.Rect.Dy()-1)
				for x, shade := range g.Pix[row*g.Stride:][:len(sums)] {
					sums[x] += weight * uint32(shade)
				}
			}
			for x, sum := range sums {
				out.Pix[y*out.Stride+x] = uint8((sum + 1<<15) >> 16)
			}
		}
		g = Turned(out)
	}
	return g
}

// Flatten returns g as it would look under even light, with white paper. Whatever is dark and
// narrower than span pixels is taken for ink, and whatever is wider for shade.
//
// The light is the morphological closing of a coarse copy: the least of the nearby greatest shades.
// Unlike a blur, that follows the sharp edge of a shadow.
func Flatten(g *image.Gray, span int) *image.Gray {
	const radius = 10 // coarse pixels
	factor := max(1, min(span/(2*radius), g.Rect.Dx(), g.Rect.Dy()))
	light := Shrink(g, factor)
	for _, flip := range []uint8{0, 0, 255, 255} { // the least shade is the greatest of the negative
		out := New(light.Rect.Dx(), light.Rect.Dy(), 0)
		for y := range light.Rect.Dy() {
			row := out.Pix[y*out.Stride:][:out.Rect.Dx()]
			for near := max(y-radius, 0); near <= min(y+radius, light.Rect.Dy()-1); near++ {
				for x, shade := range light.Pix[near*light.Stride:][:len(row)] {
					row[x] = uint8(max(int(row[x]), int(shade^flip)))
				}
			}
			for x := range row {
				row[x] ^= flip
			}
		}
		light = Turned(out)
	}
	var gain [256]uint32
	for shade := range gain {
		gain[shade] = 255 << 8 / uint32(max(shade, 32)) // what is nearly black is not paper in the shade
	}
	out, gains := New(g.Rect.Dx(), g.Rect.Dy(), 0), make([]uint32, g.Rect.Dx())
	for y := range g.Rect.Dy() {
		if y%factor == 0 {
			row := light.Pix[min(y/factor, light.Rect.Dy()-1)*light.Stride:]
			for x := range gains {
				gains[x] = gain[row[min(x/factor, light.Rect.Dx()-1)]]
			}
		}
		for x, shade := range g.Pix[y*g.Stride:][:len(gains)] {
			out.Pix[y*out.Stride+x] = uint8(min((uint32(shade)*gains[x]+128)>>8, 255))
		}
	}
	return out
}

// Sheet is an upright picture of a page, or of a part of one, whose origin is that of the page.
type Sheet struct {
	*image.Gray
	Scale float64 // pixels to the millimetre
}

// Ink returns how dark the sheet is at a point given in millimetres, from 0 to 1.
func (s Sheet) Ink(x, y float64) float32 { return 1 - At(s.Gray, x*s.Scale, y*s.Scale, 255)/255 }
