package figure

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/solver/units"
)

var massStyle = Style{Width: 0.9, Filled: true, Fill: light}

// drawMass draws a lumped mass at p: a block between springs, and a disc on anything else. It returns its reach.
func (d *drawing) drawMass(p Point, size float64) (reach float64) {
	if d.m.Kind == model.Axial {
		d.box(massStyle, around(p, 8*size, 11*size))
		return 11 * size
	}
	d.circle(massStyle, p, 6.5*size)
	return 6.5 * size
}

func (d *drawing) drawMasses() {
	for _, lump := range d.m.Masses {
		p := d.nodes[lump.Node]
		reach := d.drawMass(p, 1)
		side := up
		if !d.straight {
			side = d.joints[lump.Node].freest(up)
		}
		d.label(tag{math: d.words.value(lump.Mass, units.Mass), size: textSize, rank: loadRank, anchor: p, spots: spotsAround(p, reach, side)})
	}
}

// The sizes of a shear building, whose storeys are all drawn alike.
const slabDepth, slabOverhang = 8.0, 6.0

// drawFloors draws a building of some width, whose floors have swayed by so much. A column that is
// clamped at both ends bends as 3t² − 2t³ over the share t of its height.
func (c *canvas) drawFloors(sways []float64, width, height float64, column, slab Style) {
	below := 0.0
	for i, sway := range sways {
		const pieces = 12
		foot, head := float64(i)*height, float64(i+1)*height-slabDepth
		for _, x := range [...]float64{0, width} {
			var points []Point
			for k := range pieces + 1 {
				t := float64(k) / pieces
				points = append(points, Point{x + below + (sway-below)*t*t*(3-2*t), foot + t*(head-foot)})
			}
			c.line(column, points...)
		}
		c.box(slab, rect{Point{sway - slabOverhang, head}, Point{sway + width + slabOverhang, head + slabDepth}})
		below = sway
	}
}

// drawBuilding draws a chain of springs and masses as the shear building that it stands for.
func drawBuilding(m *model.Model, floors []model.Level, l lang.Language) *Scene {
	const width, height = 104.0, 46.0
	c, words := newCanvas(rect{Point{}, Point{width, height * float64(len(floors))}}, lang.M("modes.title_building", len(floors)), l), newWording(m, l)
	c.drawFloors(make([]float64, len(floors)), width, height, Style{Width: 1.8}, massStyle)
	c.ground(Point{width / 2, 0}, down, width/2+16)
	for i, floor := range floors {
		top, id := float64(i+1)*height, m.Nodes[floor.Node].ID
		c.put(words.value(m.MassAt(floor.Node), units.Mass), textSize, Point{width / 2, top}, up)
		c.put(words.value(m.Elements[floor.Element].K, units.Stiffness), textSize, Point{-2, top - (height+slabDepth)/2}, left)
		c.put(nodeName(id), smallSize, Point{-slabOverhang - 1, top - slabDepth/2}, left)
		tail := Point{width + slabOverhang + 4, top - slabDepth/2}
		c.arrow(smallPointer, tail, tail.step(right, 18))
		c.put(notation.Sub("u", id), smallSize, tail.step(right, 18), right)
	}
	return c.finish()
}

// drawMode draws a mode shape over the structure at rest, with its entries.
func drawMode(s sketch.Mode, l lang.Language) *Scene {
	greatest := 0.0
	for _, move := range slices.Concat(s.Moves...) {
		greatest = max(greatest, orZero(flat(move).length()))
	}
	if floors := s.Model.Building(); floors != nil {
		return drawSwayedBuilding(s, floors, orZero(17/greatest), l)
	}
	return drawModel(s.Model, "modes.title_mode", l, smallFigure, nil, func(d *drawing) {
		d.drawMembers(func(int) look { return ghostLook })
		d.drawSupports()
		gain, drop := orZero(15/greatest), Point{}
		if d.m.Kind == model.Axial { // the moved springs would hide those at rest
			gain, drop.Y = orZero(10/greatest), d.bounds.low.Y-d.bounds.high.Y-6
		}
		for i, moves := range s.Moves {
			d.drawMoved(i, moves, gain, drop)
		}
		for _, e := range s.Entries {
			move := Point{}
			for _, other := range s.Entries {
				if other.Node == e.Node {
					move = move.add(flat(other.Move))
				}
			}
			p, side := d.nodes[e.Node].add(drop).step(move, gain), flat(e.Move).unit()
			if d.m.Kind == model.Axial {
				side = down
			}
			d.label(tag{math: e.Label, size: smallSize, rank: loadRank, anchor: p, spots: spotsAround(p, d.drawMass(p, 0.65), side)})
		}
		d.nameNodes(func(node int) bool { return d.m.MassAt(node) != nil })
	})
}

func drawSwayedBuilding(s sketch.Mode, floors []model.Level, gain float64, l lang.Language) *Scene {
	const width, height = 46.0, 32.0
	c := newCanvas(rect{Point{}, Point{width, height * float64(len(floors))}}, lang.M("modes.title_mode"), l)
	sways := make([]float64, len(floors))
	c.drawFloors(sways, width, height, Style{Width: 0.6, Stroke: light}, Style{Width: 0.6, Stroke: light})
	for _, e := range s.Entries {
		i := slices.IndexFunc(floors, func(f model.Level) bool { return f.Node == e.Node })
		sways[i] = gain * orZero(e.Move.X)
		c.put(e.Label, smallSize, Point{width + slabOverhang + math.Max(sways[i], 0) + 1, float64(i+1)*height - slabDepth/2}, right)
	}
	c.drawFloors(sways, width, height, Style{Width: 1.4}, massStyle)
	c.ground(Point{width / 2, 0}, down, width/2+22)
	return c.finish()
}
