package figure

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
)

// drawOscillator draws a mass on wheels tied to a wall by a spring, with its damper and its
// force or moving base. Where a weight or a static sag is given, the mass hangs instead.
func drawOscillator(m *model.Model, l lang.Language) *Scene {
	if m.Storey != nil {
		return drawStorey(m, l)
	}
	const gap, length, half, wheel = 78.0, 44.0, 22.0, 3.2
	c := newCanvas(around(Point{}, 160, 160), lang.M("figure.title_oscillator"), l)
	hangs := m.Given("sag") != nil
	along, across := right, up
	if hangs {
		along, across = down, left
	}
	at := func(x, y float64) Point { return along.times(x).step(across, y) }

	offset := 0.0
	if m.Damped() {
		offset = 11
		c.drawDamper(at(0, -offset), at(gap, -offset))
		if hangs {
			c.put("c", textSize, at(gap/2, -offset-6), across.neg())
		} else {
			c.put("c", textSize, at(gap/2-18, -offset), across.neg())
		}
	}
	c.spring(Style{Width: 0.9}, at(0, offset), at(gap, offset))
	c.put("k", textSize, at(gap/2, offset+coilReach), across)
	corners := boundsOf(at(gap, -half), at(gap+length, half)).corners()
	c.paint(Style{Width: 0.9, Filled: true, Fill: pale}, true, corners[:]...)
	c.put("m", textSize+1, at(gap+length/2, 0), Point{})

	floor, top, end := -half-2*wheel-0.8, half+10, gap+length+22
	if hangs {
		floor = -top
	} else {
		c.circle(whiteFilled, at(gap+10, -half-wheel-0.4), wheel)
		c.circle(whiteFilled, at(gap+length-10, -half-wheel-0.4), wheel)
	}
	switch {
	case m.BaseDriven():
		// The base is a rigid frame that carries the whole oscillator.
		outline := []Point{at(0, floor), at(0, top), at(-5, top), at(-5, floor)}
		if !hangs {
			outline = slices.Concat(outline[:3], []Point{at(-5, floor-5), at(end, floor-5), at(end, floor)})
			c.circle(whiteFilled, at(14, floor-5.4-wheel), wheel)
			c.circle(whiteFilled, at(end-19, floor-5.4-wheel), wheel)
			c.ground(at(end/2-2, floor-5.8-2*wheel), down, end/2+14)
		}
		c.paint(Style{Width: 0.8, Filled: true, Fill: light}, true, outline...)
		c.drawMotion(at(-2.5, top), along, across, `u_g(t)=u_{g0}\sin\omega t`)
	case hangs:
		c.ground(Point{}, up, top+4)
	default:
		c.ground(at(0, (top+floor)/2), left, (top-floor)/2)
		c.ground(at(end/2, floor), down, end/2)
	}
	c.drawMotion(at(gap+length/2+6, half), along, across, "u(t)")
	if m.ForceDriven() {
		tip := at(gap+length+arrowLength, 0)
		c.arrow(forcePointer, at(gap+length, 0), tip)
		c.put(`p(t)=p_0\sin\omega t`, textSize, tip, along)
	}
	return c.finish()
}

// drawMotion shows the positive direction of a displacement, from a point of a body's edge.
func (c *canvas) drawMotion(from, along, away Point, label lang.Math) {
	c.line(fine, from.step(away, 2), from.step(away, 16))
	tail := from.step(away, 12)
	c.arrow(smallPointer, tail, tail.step(along, 18))
	if along == right {
		c.put(label, smallSize, tail.step(along, 18), along)
	} else {
		c.put(label, smallSize, tail.step(along, 11).step(away, 2), away)
	}
}

// drawDamper draws a dashpot: a cylinder on the side of a, a piston on the side of b.
func (c *canvas) drawDamper(a, b Point) {
	along := b.sub(a).unit()
	at := func(x, y float64) Point { return a.towards(b, 0.5).step(along, x).step(along.normal(), y) }
	pen := Style{Width: 0.9}
	c.line(pen, a, at(-8, 0))
	c.line(pen, at(9, 5), at(-8, 5), at(-8, -5), at(9, -5))
	c.line(Style{Width: 1.6}, at(1, 3.6), at(1, -3.6))
	c.line(pen, at(1, 0), b)
}
