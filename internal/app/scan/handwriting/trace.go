package handwriting

import (
	"image"

	"github.com/gusset/gusset/internal/app/scan/raster"
	"github.com/gusset/gusset/internal/app/scan/simulate"
)

// Traced returns a hand of pictures as paths, which can be bent and drawn again with any pen.
// Their widths are multiplied by squeeze, for a set that has stretched its digits to a square.
func Traced(hand simulate.Hand, squeeze float64) simulate.Hand {
	traced := simulate.Hand{}
	for c, glyphs := range hand {
		for _, g := range glyphs {
			if strokes := trace(g.Picture, squeeze); len(strokes) > 0 {
				traced[c] = append(traced[c], simulate.Glyph{Strokes: strokes})
			}
		}
	}
	return traced
}

// trace joins the neighbouring pixels of the middle line of a picture's ink.
func trace(picture *image.Gray, squeeze float64) (strokes [][]simulate.Point) {
	const rows, border = 40, 2
	zoom := rows / float64(picture.Rect.Dy())
	width, height := int(zoom*float64(picture.Rect.Dx()))+2*border+1, rows+2*border
	large := raster.Blur(raster.Warp(picture, width, height, 255, func(x, y float64) (float64, float64) {
		return (x - border) / zoom, (y - border) / zoom
	}), 0.7)
	ink := make([]bool, width*height)
	for y := 1; y < height-1; y++ {
		for x := 1; x < width-1; x++ {
			ink[y*width+x] = large.Pix[y*width+x] < 180
		}
	}
	around := [8]int{-width, 1 - width, 1, width + 1, width, width - 1, -1, -width - 1} // clockwise from above
	thin(ink, around)
	point := func(i int) simulate.Point {
		return simulate.Point{X: squeeze * (float64(i%width) - float64(width-1)/2) / (rows - 4), Y: (float64(i/width) - float64(height-1)/2) / (rows - 4)}
	}
	for i := range ink {
		for _, step := range around[2:6] {
			if ink[i] && ink[i+step] {
				strokes = append(strokes, []simulate.Point{point(i), point(i + step)})
			}
		}
	}
	return strokes
}

// thin is the method of Zhang and Suen. It peels pixels off two opposite sides in turn, but never
// one that ends a line or that holds two parts together.
func thin(ink []bool, around [8]int) {
	for side, idle := 0, 0; idle < 2; side = 4 - side {
		var peeled []int
		for i := range ink {
			if !ink[i] {
				continue
			}
			has := func(direction int) bool { return ink[i+around[(direction+side)%8]] }
			neighbours, runs := 0, 0
			for d := range 8 {
				if has(d) {
					neighbours++
				} else if has(d + 1) {
					runs++
				}
			}
			if neighbours >= 3 && neighbours <= 6 && runs == 1 && !(has(2) && has(4) && (has(0) || has(6))) {
				peeled = append(peeled, i)
			}
		}
		for _, i := range peeled {
			ink[i] = false
		}
		if idle++; len(peeled) > 0 {
			idle = 0
		}
	}
}
