package page

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/render/typeset"
)

// canvas is a drawing as PDF operators, with the fonts that they use. Its methods take points
// with y downward, and leave the colour black and lines solid.
type canvas struct {
	ops   []byte
	fonts []fontKey
	// places are those of the answer boxes that it shows, in points.
	places []Place
}

// Shades of grey, from 0 for black to 1 for white.
const (
	black     = 0
	ruleGrey  = 0.6
	panelGrey = 0.955
)

func hundredths(x float64) int {
	if !(math.Abs(x) < 1e7) {
		return 0
	}
	return int(math.Floor(100*x + 0.5))
}

// fixed writes a number of hundredths.
func (c *canvas) fixed(n int) {
	if n < 0 {
		c.ops, n = append(c.ops, '-'), -n
	}
	c.ops = strconv.AppendInt(c.ops, int64(n/100), 10)
	n %= 100
	if n%10 != 0 {
		c.ops = append(c.ops, '.', byte('0'+n/10), byte('0'+n%10))
	} else if n != 0 {
		c.ops = append(c.ops, '.', byte('0'+n/10))
	}
	c.ops = append(c.ops, ' ')
}

// op writes an operator after its operands.
func (c *canvas) op(name string, operands ...float64) {
	for _, x := range operands {
		c.fixed(hundredths(x))
	}
	c.ops = append(append(c.ops, name...), '\n')
}

func (c *canvas) use(k fontKey) {
	if !slices.Contains(c.fonts, k) {
		c.fonts = append(c.fonts, k)
	}
}

// place draws another canvas with its origin at x, y.
func (c *canvas) place(other canvas, x, y, scale float64) {
	if len(other.ops) == 0 {
		return
	}
	if scale == 1 {
		c.ops = append(c.ops, "q 1 0 0 1 "...)
	} else {
		k := strconv.FormatFloat(scale, 'f', 4, 64)
		c.ops = append(c.ops, "q "+k+" 0 0 "+k+" "...)
	}
	c.op("cm", x, -y)
	c.ops = append(append(c.ops, other.ops...), "Q\n"...)
	for _, k := range other.fonts {
		c.use(k)
	}
	for _, p := range other.places {
		c.places = append(c.places, p.mapped(func(r Rect) Rect { return r.moved(x, y, scale) }))
	}
}

func (c *canvas) fill(x, y, width, height, grey float64) {
	if grey != black {
		c.op("g", grey)
		defer c.op("0 g")
	}
	c.op("re f", x, -y, width, -height)
}

func (c *canvas) frame(x, y, width, height, thickness float64) {
	c.op("w", thickness)
	c.op("re S", x, -y, width, -height)
}

// box draws set text with the left end of its baseline at x, y.
func (c *canvas) box(b *typeset.Box, x, y float64) {
	c.runs(b.Runs, x, y)
	for _, r := range b.Rules {
		c.fill(x+r.X, y+r.Y, r.Width, r.Height, black)
	}
	for _, outline := range b.Outlines {
		for i, s := range outline {
			switch {
			case i == 0:
				c.op("m", x+s.To.X, -y-s.To.Y)
			case s.Curved:
				c.op("c", x+s.C1.X, -y-s.C1.Y, x+s.C2.X, -y-s.C2.Y, x+s.To.X, -y-s.To.Y)
			default:
				c.op("l", x+s.To.X, -y-s.To.Y)
			}
		}
		c.op("f")
	}
}

func (c *canvas) runs(runs []typeset.Run, x, y float64) {
	if len(runs) == 0 {
		return
	}
	c.op("BT")
	var current fontKey
	var size float64
	var penX, penY int
	for _, run := range runs {
		toX, toY := hundredths(x+run.X), hundredths(-y-run.Y)
		c.fixed(toX - penX)
		c.fixed(toY - penY)
		c.ops, penX, penY = append(c.ops, "Td"...), toX, toY
		open := false
		for _, r := range run.Text {
			block, code := encode(r)
			if k := (fontKey{run.Face, block}); k != current || run.Size != size {
				if open {
					c.ops = append(c.ops, ")Tj"...)
				}
				current, size, open = k, run.Size, false
				c.use(k)
				c.ops = append(k.appendName(c.ops), ' ')
				c.fixed(hundredths(size))
				c.ops = append(c.ops, "Tf"...)
			}
			if !open {
				c.ops, open = append(c.ops, '('), true
			}
			if code == '(' || code == ')' || code == '\\' {
				c.ops = append(c.ops, '\\')
			}
			c.ops = append(c.ops, code)
		}
		if open {
			c.ops = append(c.ops, ")Tj"...)
		}
		c.ops = append(c.ops, '\n')
	}
	c.op("ET")
}
