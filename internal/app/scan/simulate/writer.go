// Package simulate fills in pages by hand, and scans or photographs them. It makes the examples that
// the network learns from, the classes on which scanning is measured, and the copy that the demo shows.
package simulate

import (
	"math"
	"math/rand/v2"
	"strings"

	"github.com/gusset/gusset/internal/app/scan/layout"
	"github.com/gusset/gusset/internal/app/scan/raster"
)

// Writer is someone with a pen. Lengths are in millimetres.
type Writer struct {
	Hand     Hand
	Pen      float64 // the width of a stroke; a Glyph that is a picture keeps its own
	Darkness float64 // 1 for black ink, down to 0.3 for a hard pencil
	Size     float64 // of a digit, over the height of its cell
	Slant    float64 // to the right, as a tangent
	Stray    float64 // the standard deviation of a character's place, over the size of its cell
	Distort  float64 // how much each character is bent; 0 keeps the shapes of the Hand
	Random   *rand.Rand
}

// NewWriter draws a pen and habits at random.
func NewWriter(hand Hand, random *rand.Rand) *Writer {
	return &Writer{
		Hand: hand, Random: random, Pen: 0.22 * math.Pow(3.6, random.Float64()), Darkness: min(between(random, 0.4, 1.15), 1),
		Size: between(random, 0.48, 0.82), Slant: 0.04 + 0.08*random.NormFloat64(), Stray: between(random, 0.03, 0.09),
	}
}

// Write puts each character of a text in a cell, as far as the cells go. A space leaves one empty,
// and # is a digit that is then crossed out.
func (w *Writer) Write(sheet raster.Sheet, cells []layout.Rect, text string) {
	for i, c := range []rune(text) {
		switch {
		case i >= len(cells) || c == ' ':
		case c == '#':
			centre, size := w.put(sheet, cells[i], rune('0'+w.Random.IntN(10)))
			w.crossOut(sheet, cells[i], centre, size)
		default:
			w.put(sheet, cells[i], c)
		}
	}
}

// put writes one character, and returns its centre and the height of a digit.
func (w *Writer) put(sheet raster.Sheet, cell layout.Rect, c rune) (centre Point, size float64) {
	noise := func(size float64) float64 { return size * min(max(w.Random.NormFloat64(), -2.2), 2.2) }
	g := w.Hand.glyph(c, w.Random)
	size = cell[3] * w.Size * (1 + noise(0.07))
	centre.X, centre.Y = cell.Centre()
	centre.X, centre.Y = centre.X+cell[2]*noise(w.Stray), centre.Y+cell[3]*noise(0.8*w.Stray)
	switch c {
	case '.', ',':
		centre.X += cell[2] * noise(0.07)
		centre.Y = cell[1] + cell[3]*between(w.Random, 0.66, 0.9)
		if c == ',' {
			centre.Y += cell[3] * between(w.Random, 0, 0.08)
		} else if w.Random.IntN(12) == 0 { // a raised point
			centre.Y = cell[1] + cell[3]*between(w.Random, 0.45, 0.66)
		}
	case '-':
		centre.Y += cell[3] * noise(0.05)
	}
	// A wide character is squeezed to about the width of its cell.
	wide := min(size*math.Exp(noise(0.24*w.Distort)), cell[2]*between(w.Random, 0.85, 1.15+0.1*w.Distort)/g.width())
	slant, tilt := w.Slant+noise(0.04+0.08*w.Distort), noise(0.02+0.07*w.Distort)
	if g.Picture != nil {
		w.paste(sheet, g, centre, wide, size, slant, tilt)
		return centre, size
	}
	// Each coordinate is moved by a wave about as long as the character.
	var waves [2][4]float64
	for i := range waves {
		waves[i] = [4]float64{noise(0.04 * w.Distort), noise(3), noise(3), 2 * math.Pi * w.Random.Float64()}
	}
	w.draw(sheet, g.Strokes, func(p Point) Point {
		wave := func(i int) float64 { return waves[i][0] * math.Sin(waves[i][1]*p.X+waves[i][2]*p.Y+waves[i][3]) }
		x, y := (p.X+wave(0))*wide, (p.Y+wave(1))*size
		return Point{centre.X + x - slant*y, centre.Y + y + tilt*x}
	})
	return centre, size
}

func (g Glyph) width() float64 {
	if g.Picture != nil {
		return float64(g.Picture.Rect.Dx()) / float64(g.Picture.Rect.Dy())
	}
	half := 0.01
	for _, stroke := range g.Strokes {
		for _, p := range stroke {
			half = max(half, math.Abs(p.X))
		}
	}
	return 2 * half
}

func (w *Writer) crossOut(sheet raster.Sheet, cell layout.Rect, centre Point, size float64) {
	width, height := cell[2]*between(w.Random, 0.65, 1), size*between(w.Random, 0.85, 1.15)
	if w.Random.IntN(2) == 0 { // over the cell rather than over the character
		centre.X, centre.Y = cell.Centre()
		height = cell[3] * between(w.Random, 0.7, 1)
	}
	w.draw(sheet, crossingOut(w.Random), func(p Point) Point { return Point{centre.X + p.X*width, centre.Y + p.Y*height} })
}

// StrikeOut draws a line or two through a run of cells.
func (w *Writer) StrikeOut(sheet raster.Sheet, cells []layout.Rect) {
	r := layout.Rect{}.Union(cells...)
	level := func() float64 { return r[1] + r[3]*between(w.Random, 0.35, 0.65) }
	for range 1 + w.Random.IntN(2) {
		line := curve([]Point{{r[0] - 0.3, level()}, {r[0] + r[2]/2, level()}, {r[0] + r[2] + 0.3, level()}})
		w.draw(sheet, [][]Point{line}, func(p Point) Point { return p })
	}
}

// Fill writes a text in a box, as Write does. In a number, what follows an e goes to the power of ten.
// In another box, characters that the writer does not know become letters at random.
func (w *Writer) Fill(sheet raster.Sheet, b layout.Box, text string) {
	if len(b.Cells) > 0 {
		digits, power, _ := strings.Cut(text, "e")
		w.Write(sheet, b.Cells, digits)
		w.Write(sheet, b.Exponent, power)
		return
	}
	places := b.Clear
	if places == nil {
		places = []layout.Rect{b.Rect}
	}
	for _, r := range places {
		height := min(r[3], 9)
		var cells []layout.Rect
		for x := r[0] + 2; x+height/2 < r[0]+r[2]; x += height / 2 {
			cells = append(cells, layout.Rect{x, r[1] + min((r[3]-height)/2, 4), height / 2, height})
		}
		w.Write(sheet, cells, text)
	}
}

// draw follows strokes with a pressure that wavers.
func (w *Writer) draw(sheet raster.Sheet, strokes [][]Point, place func(Point) Point) {
	pressure, phase := between(w.Random, 0.85, 1), 2*math.Pi*w.Random.Float64()
	for _, stroke := range strokes {
		from := place(stroke[0])
		for _, next := range stroke[min(1, len(stroke)-1):] {
			to := place(next)
			Line(sheet, from, to, w.Pen, w.Darkness*pressure*(0.88+0.12*math.Sin(phase+from.X+0.8*from.Y)))
			from = to
		}
	}
}

// Line draws a straight stroke with round ends.
func Line(sheet raster.Sheet, from, to Point, width, darkness float64) {
	s := sheet.Scale
	ax, ay, dx, dy := from.X*s, from.Y*s, (to.X-from.X)*s, (to.Y-from.Y)*s
	reach, inverse := width*s/2+0.5, 1/(dx*dx+dy*dy+1e-9)
	for j := max(int(ay+min(dy, 0)-reach), 0); j <= min(int(ay+max(dy, 0)+reach), sheet.Rect.Dy()-1); j++ {
		y := float64(j) + 0.5 - ay
		left, right := min(dx, 0), max(dx, 0)
		if math.Abs(dy) > 1 { // only a short part of a slanting stroke is near this row
			a, b := (y-reach)/dy*dx, (y+reach)/dy*dx
			left, right = max(left, min(a, b)), min(right, max(a, b))
		}
		for i := max(int(ax+left-reach), 0); i <= min(int(ax+right+reach), sheet.Rect.Dx()-1); i++ {
			x := float64(i) + 0.5 - ax
			t := unit((x*dx + y*dy) * inverse)
			if cover := reach - math.Sqrt((x-t*dx)*(x-t*dx)+(y-t*dy)*(y-t*dy)); cover > 0 {
				darken(sheet, i, j, unit(cover)*darkness)
			}
		}
	}
}

// unit returns the number from 0 to 1 that is nearest to x.
func unit(x float64) float64 {
	switch {
	case x < 0:
		return 0
	case x > 1:
		return 1
	}
	return x
}

func darken(sheet raster.Sheet, i, j int, ink float64) {
	pixel := &sheet.Pix[j*sheet.Stride+i]
	*pixel = min(*pixel, uint8(255*(1-ink)))
}

// paste draws a glyph that is a picture, by the inverse of the mapping that put uses for strokes.
func (w *Writer) paste(sheet raster.Sheet, g Glyph, centre Point, wide, size, slant, tilt float64) {
	s, columns, rows := sheet.Scale, float64(g.Picture.Rect.Dx()), float64(g.Picture.Rect.Dy())
	halfX := (wide*g.width() + math.Abs(slant)*size) / 2
	halfY := size/2 + math.Abs(tilt)*halfX
	for j := max(int((centre.Y-halfY)*s), 0); j <= min(int((centre.Y+halfY)*s), sheet.Rect.Dy()-1); j++ {
		for i := max(int((centre.X-halfX)*s), 0); i <= min(int((centre.X+halfX)*s), sheet.Rect.Dx()-1); i++ {
			dx, dy := (float64(i)+0.5)/s-centre.X, (float64(j)+0.5)/s-centre.Y
			x, y := (dx+slant*dy)/(1+slant*tilt), (dy-tilt*dx)/(1+slant*tilt)
			shade := raster.At(g.Picture, x/wide*rows+columns/2, (y/size+0.5)*rows, 255)
			darken(sheet, i, j, w.Darkness*float64(1-shade/255))
		}
	}
}
