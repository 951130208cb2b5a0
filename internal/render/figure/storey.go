package figure

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/units"
)

// drawStorey draws an oscillator that is a rigid roof on columns, with its damper across the
// first bay, and its force or the motion of its ground.
func drawStorey(m *model.Model, l lang.Language) *Scene {
	const height, roof, overhang, pinHeight = 78.0, 11.0, 7.0, 9.0
	s, words := m.Storey, newWording(m, l)
	bay := clamp(170/float64(s.Columns-1), 44, 120)
	width := bay * float64(s.Columns-1)
	c := newCanvas(rect{Point{}, Point{width, height}}, lang.M("figure.title_storey", s.Columns), l)
	floor := 0.0
	if s.Pinned {
		floor = -pinHeight
	}
	for i := range s.Columns {
		foot := Point{bay * float64(i), 0}
		c.box(Style{Width: edge, Filled: true, Fill: plainLook.fill}, rect{foot.step(left, 2), Point{foot.X + 2, height}})
		if s.Pinned {
			c.polygon(whiteFilled, foot, Point{foot.X - 6, floor}, Point{foot.X + 6, floor})
			c.circle(whiteFilled, foot, 2.8)
		}
	}
	c.ground(Point{width / 2, floor}, down, width/2+16)
	c.box(Style{Width: 0.9, Filled: true, Fill: light}, rect{Point{-overhang, height}, Point{width + overhang, height + roof}})
	mass := lang.Math("m")
	if m.Given("W") != nil {
		mass = "W"
	}
	c.put(mass, textSize, Point{width / 4, height + roof}, up)
	c.put(words.value(s.EI, units.Force.Mul(units.Length.Pow(2))), textSize, Point{-2, height / 2}, left)
	c.drawMotion(Point{0.6 * width, height + roof}, right, up, "u(t)")
	if m.Damped() {
		c.drawDamper(Point{2, 3}, Point{bay - 2, height})
		c.put("c", textSize, Point{bay/2 + 5, height/2 - 5}, Point{1, -1}.unit())
	}
	if m.ForceDriven() {
		tip := Point{-overhang - 1, height + roof/2}
		c.arrow(forcePointer, tip.step(left, arrowLength), tip)
		c.put(`p(t)=p_0\sin\omega t`, textSize, tip.step(left, arrowLength), left)
	}
	if m.BaseDriven() {
		c.drawMotion(Point{0, floor - hatchDepth}, right, down, `u_g(t)=u_{g0}\sin\omega t`)
	}
	x := width + 32
	for _, y := range [...]float64{0, height} {
		c.line(guide, Point{width + 19, y}, Point{x + 3, y})
		c.arrow(slimPointer, Point{x, height / 2}, Point{x, y})
	}
	c.put(words.value(s.Height, units.Length), textSize, Point{x, height / 2}, right)
	return c.finish()
}
