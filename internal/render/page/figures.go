package page

import (
	"slices"

	"github.com/gusset/gusset/internal/render/figure"
	"github.com/gusset/gusset/internal/render/typeset"
)

// figures fills rows with figures, shrinking them a little to fit one more.
func (c column) figures(all Figures) []slab {
	const gutter, leastScale, leastCaption = 16, 0.72, 130
	all = slices.DeleteFunc(slices.Clone(all), func(f Figure) bool { return f.Scene == nil })
	share := func(f Figure) float64 {
		if len(f.Caption) > 0 {
			return max(f.Scene.Width, leastCaption)
		}
		return max(f.Scene.Width, 1)
	}
	var slabs []slab
	for len(all) > 0 {
		n, total, tallest := 1, share(all[0]), all[0].Scene.Height
		for ; n < len(all) && (total+share(all[n]))*leastScale+gutter*float64(n) <= c.width; n++ {
			total, tallest = total+share(all[n]), max(tallest, all[n].Scene.Height)
		}
		room := c.width - gutter*float64(n-1)
		scale := min(1, room/total, 0.7*c.height/max(tallest, 1))
		row, x := slab{before: 7, after: 7, baseline: bodyText.size}, 0.0
		for _, f := range all[:n] {
			width := room * share(f) / total
			row.place(drawScene(f.Scene), x+(width-scale*f.Scene.Width)/2, scale*(tallest-f.Scene.Height)/2, scale)
			row.height = max(row.height, row.lines(wrap(f.Caption, smallText, c.language, width), x, scale*tallest+2, width, Centre))
			x += width + gutter
		}
		slabs, all = append(slabs, row), all[n:]
	}
	return slabs
}

func (c column) beside(b Beside) []slab {
	const gutter, leastScale = 24, 0.88
	rows := b.Table.allRows()
	if rows != nil && b.Figure.Scene != nil {
		left, right := c, c
		_, right.width = c.columnWidths(b.Table, rows)
		spare := max(0, c.width-right.width-gutter-b.Figure.Scene.Width)
		left.width = c.width - right.width - gutter - spare/2
		if left.width >= max(leastScale*b.Figure.Scene.Width, c.width/4) {
			return sideBySide(left.figures(Figures{b.Figure})[0], spare/6, right.table(b.Table), spare/6+left.width+gutter)
		}
	}
	return append(kept(c.figures(Figures{b.Figure})), c.table(b.Table)...)
}

// drawScene returns a figure with its top left corner at the origin.
func drawScene(s *figure.Scene) canvas {
	var c canvas
	c.op("q 1 j")
	pen := figure.Style{Width: -1}
	begin := func(style figure.Style) (paint string) {
		if style.Width > 0 {
			if style.Width != pen.Width {
				c.op("w", style.Width)
			}
			if style.Stroke != pen.Stroke {
				c.op("G", float64(style.Stroke)/255)
			}
			if style.Dash != pen.Dash {
				c.ops = append(c.ops, '[')
				if style.Dash > 0 {
					c.fixed(hundredths(style.Dash))
				}
				c.op("] 0 d")
			}
			pen.Width, pen.Stroke, pen.Dash = style.Width, style.Stroke, style.Dash
		}
		if style.Filled && style.Fill != pen.Fill {
			pen.Fill = style.Fill
			c.op("g", float64(style.Fill)/255)
		}
		switch {
		case style.Filled && style.Width > 0:
			return "B"
		case style.Filled:
			return "f"
		case style.Width > 0:
			return "S"
		}
		return "n"
	}
	for _, path := range s.Paths {
		paint, verb := begin(path.Style), "m"
		for _, p := range path.Points {
			c.op(verb, p.X, -p.Y)
			verb = "l"
		}
		if path.Closed {
			c.op("h")
		}
		c.op(paint)
	}
	for _, circle := range s.Circles {
		paint := begin(circle.Style)
		x, y, r := circle.Centre.X, -circle.Centre.Y, circle.Radius
		k := 0.5523 * r // makes a Bézier curve a quarter circle
		c.op("m", x+r, y)
		c.op("c", x+r, y+k, x+k, y+r, x, y+r)
		c.op("c", x-k, y+r, x-r, y+k, x-r, y)
		c.op("c", x-r, y-k, x-k, y-r, x, y-r)
		c.op("c h", x+k, y-r, x+r, y-k, x+r, y)
		c.op(paint)
	}
	c.op("Q")
	for _, label := range s.Labels {
		c.box(typeset.Measure(label.Math, label.Size, s.Language), label.At.X, label.At.Y)
	}
	return c
}
