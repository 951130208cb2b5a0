package figure

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/sketch"
)

// plotSize is the size of the area inside the axes of a graph.
var plotSize = Point{270, 125}

// scale is an axis of a graph.
type scale struct {
	low, high, step float64
	length          float64 // on the page
}

// newScale covers a range with about so many steps of 1, 2 or 5 times a power of ten.
func newScale(low, high, steps, length float64) scale {
	if !(high-low > 1e-9*math.Abs(high)) {
		low, high = min(orZero(low), 0), max(orZero(high), 0)
		if low == high {
			high = 1
		}
	}
	rough := (high - low) / steps
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range [...]float64{1, 2, 5, 10} {
		if factor*step >= rough*0.999 {
			step *= factor
			break
		}
	}
	return scale{low, high, step, length}
}

// rounded extends the scale to whole steps.
func (s scale) rounded() scale {
	s.low, s.high = s.step*math.Floor(s.low/s.step+1e-9), s.step*math.Ceil(s.high/s.step-1e-9)
	return s
}

func (s scale) at(x float64) float64 { return (x - s.low) / (s.high - s.low) * s.length }

// ticks returns the multiples of the step that are in range.
func (s scale) ticks() []float64 {
	var ticks []float64
	for k := math.Ceil(s.low/s.step - 1e-9); k*s.step <= s.high+1e-9*s.step; k++ {
		ticks = append(ticks, k*s.step+0)
	}
	return ticks
}

// drawFrame draws the grid and the two axes of a graph, with their numbers and names.
func (c *canvas) drawFrame(x, y scale, xTicks []float64, xName, yName lang.Math) {
	grid := Style{Width: 0.4, Stroke: pale}
	for _, tick := range y.ticks() {
		p := Point{0, y.at(tick)}
		c.paint(grid, false, p, p.step(right, x.length))
		c.line(hairline, p, p.step(left, 2.5))
		c.put(number(tick), tinySize, p.step(left, 2.5), left)
	}
	for _, tick := range xTicks {
		p := Point{x.at(tick), 0}
		c.line(hairline, p, p.step(down, 2.5))
		c.put(number(tick), tinySize, p.step(down, 3), down)
	}
	if y.low < 0 && y.high > 0 {
		c.line(Style{Width: 0.4, Stroke: middle}, Point{0, y.at(0)}, Point{x.length, y.at(0)})
	}
	c.arrow(smallPointer, Point{}, Point{x.length + 12, 0})
	c.arrow(smallPointer, Point{}, Point{0, y.length + 12})
	if c.measure(tag{math: xName, size: smallSize}).half.X < 20 {
		c.put(xName, smallSize, Point{x.length + 12, 2}, right)
	} else {
		c.put(xName, smallSize, Point{x.length / 2, c.bounds.low.Y - 2}, down)
	}
	c.put(yName, smallSize, Point{2, y.length + 12}, right)
}

func drawPlot(s sketch.Plot, l lang.Language) *Scene {
	drawable := func(p sketch.Point) bool { return finite(p.X) && finite(p.Y) }
	area := nowhere
	for _, curve := range s.Curves {
		for _, p := range curve.Points {
			if drawable(p) {
				area = area.union(boundsOf(flat(p)))
			}
		}
	}
	marks := slices.DeleteFunc(slices.Clone(s.Marks), func(m sketch.Mark) bool { return !drawable(m.At) })
	for _, mark := range marks {
		area = area.union(boundsOf(flat(mark.At)))
	}
	size, ticks := plotSize, Point{7, 6}
	if s.Small {
		size, ticks = size.times(0.55), ticks.times(0.6)
	}
	x := newScale(area.low.X, area.high.X, ticks.X, size.X)
	y := newScale(min(area.low.Y, 0), max(area.high.Y, 0), ticks.Y, size.Y).rounded()
	project := func(p sketch.Point) Point { return Point{x.at(p.X), y.at(p.Y)} }

	c := newCanvas(rect{high: size}, lang.M("figure.title_plot"), l)
	c.drawFrame(x, y, x.ticks(), s.XLabel, s.YLabel)
	for _, curve := range s.Curves {
		pen := Style{Width: 1.1}
		if curve.Dashed {
			pen = Style{Width: 0.7, Stroke: dark, Dash: 2.5}
		}
		var all, run []Point
		for i, p := range curve.Points {
			if drawable(p) {
				run = append(run, project(p))
			}
			if !drawable(p) || i == len(curve.Points)-1 {
				if len(run) > 1 {
					c.line(pen, run...)
				}
				all, run = append(all, run...), nil
			}
		}
		c.labelCurve(all, curve.Label)
	}
	for _, mark := range marks {
		p := project(mark.At)
		c.circle(solid, p, 2.2)
		c.label(tag{math: mark.Label, size: smallSize, rank: loadRank, anchor: p, spots: spotsAround(p, 2.2, Point{0.7, 0.7})})
	}
	return c.finish()
}

// labelCurve writes a label along a curve, wherever that stands clearest of the others.
func (c *canvas) labelCurve(points []Point, label lang.Math) {
	if len(points) < 2 {
		return
	}
	t := tag{math: label, size: smallSize, rank: valueRank, anchor: points[len(points)/2]}
	for k := 1.0; k < 20; k++ {
		position := k / 20 * float64(len(points)-1)
		a, b := points[int(position)], points[int(position)+1]
		p, side := a.towards(b, position-math.Floor(position)), b.sub(a).unit().normal().facing(up)
		cost := 3*math.Abs(k/20-0.4) + 0.15*c.ink.count(around(p, 5, 5))
		t.spots = append(t.spots, spot{p, side, cost}, spot{p, side.neg(), cost + 1})
	}
	t.doubt = func(centre Point, _ footprint) float64 {
		if centre.X < 0 || centre.Y < 0 {
			return 50
		}
		return 0
	}
	c.label(t)
}

func drawHistogram(s sketch.Histogram, l lang.Language) *Scene {
	width, most := s.Width, 1
	if !(width > 0) || !finite(width) {
		width = 1
	}
	for _, count := range s.Counts {
		most = max(most, count)
	}
	bins, from := max(1, len(s.Counts)), orZero(s.From)
	x := scale{low: from, high: from + width*float64(bins), length: plotSize.X}
	y := newScale(0, float64(most), float64(min(most, 5)), 0.8*plotSize.Y).rounded()
	var edges []float64
	for i := 0; i <= bins; i += (bins + 9) / 10 {
		edges = append(edges, from+width*float64(i))
	}
	c := newCanvas(rect{high: plotSize}, lang.M("figure.title_histogram"), l)
	c.drawFrame(x, y, edges, asMath(s.XLabel), asMath(s.YLabel))
	for i, count := range s.Counts {
		if count <= 0 {
			continue
		}
		bar := rect{Point{x.length * float64(i) / float64(bins), 0}, Point{x.length * float64(i+1) / float64(bins), y.at(float64(count))}}
		c.box(Style{Width: 0.5, Filled: true, Fill: light}, bar)
		c.label(tag{math: lang.Math(strconv.Itoa(count)), size: tinySize, spare: true, spots: []spot{{at: Point{bar.centre().X, bar.high.Y}, side: up}}})
	}
	return c.finish()
}
