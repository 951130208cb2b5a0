package editor

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/crosscheck"
	"github.com/gusset/gusset/solver/algebra"
)

// Canvas is what to draw, in squares of the grid. As in SVG, y runs downward here.
type Canvas struct {
	Left, Top, Width, Height float64
	Pitch                    lang.Math
	Members                  []Member
	Marks                    []Mark
	// Mechanism says that the structure can move without straining. The members then have a second place.
	Mechanism error
}

// Member is a line from one node to another.
type Member struct {
	Type       model.ElementType
	Selected   bool
	From, To   Spot
	Start, End Spot // where a mechanism takes From and To
}

// Mark is a symbol at a place, with a label.
type Mark struct {
	Symbol   string // "node", "hinge", "point", "force", "couple", "spread", "label" or a type of support
	At       Spot
	Turn     float64 // in degrees, clockwise on the screen
	Label    string
	Selected bool
}

// Canvas lays the structure out, with one node or element selected.
func (d *Draft) Canvas(selected string) *Canvas {
	m := d.structure()
	pitch, _ := d.pitch()
	c := &Canvas{Pitch: notation.Formula(pitch)}
	low, high := Spot{-1, -7}, Spot{11, 2}
	if d.Kind() == model.Beam {
		low.Y = -3
	}
	spots := make([]Spot, len(m.Nodes))
	for node := range m.Nodes {
		at := d.spotOf(node)
		at.Y = 0 - at.Y
		spots[node], low, high = at, Spot{min(low.X, math.Floor(at.X-1)), min(low.Y, math.Floor(at.Y-2))}, Spot{max(high.X, math.Ceil(at.X+1)), max(high.Y, math.Ceil(at.Y+2))}
	}
	c.Left, c.Top, c.Width, c.Height = low.X-0.5, low.Y, high.X-low.X+1, high.Y-low.Y
	along := func(element int, share float64) Spot {
		first, last := m.Elements[element].Ends()
		a, b := spots[first], spots[last]
		return Spot{a.X + share*(b.X-a.X), a.Y + share*(b.Y-a.Y)}
	}
	shareOf := func(element int, distance *algebra.Node) float64 {
		_, run := d.extent(m.Elements[element], 0)
		_, rise := d.extent(m.Elements[element], 1)
		return m.Eval(distance) / math.Hypot(run, rise)
	}
	moved := c.swing(d, spots)
	var hinges []Mark
	for i, e := range m.Elements {
		first, last := e.Ends()
		c.Members = append(c.Members, Member{e.Type, selected == "elements/"+e.ID, spots[first], spots[last], moved[first], moved[last]})
		c.Marks = append(c.Marks, Mark{Symbol: "label", At: beside(spots[first], spots[last]), Label: e.ID})
		for end, hinged := range e.Hinges {
			if hinged {
				hinges = append(hinges, Mark{Symbol: "hinge", At: along(i, float64(end))})
			}
		}
	}
	for _, s := range m.Supports {
		mark := Mark{Symbol: string(s.Type), At: spots[s.Node], Turn: -m.Eval(s.Angle) * 180 / math.Pi}
		if i := slices.IndexFunc(m.Elements, func(e model.Element) bool { return slices.Contains(e.Nodes, s.Node) }); i >= 0 && s.Type == model.Fixed {
			middle := along(i, 0.5) // a wall faces its member
			mark.Turn = turnOf(mark.At.X-middle.X, middle.Y-mark.At.Y)
		}
		c.Marks = append(c.Marks, mark)
	}
	for _, load := range m.NodalLoads {
		c.addLoad(spots[load.Node], m.Eval(load.Fx), m.Eval(load.Fy), m.Eval(load.Mz))
	}
	for _, load := range m.MemberLoads {
		if load.At != nil {
			c.addLoad(along(load.Element, shareOf(load.Element, load.At)), m.Eval(load.Fx), m.Eval(load.Fy), m.Eval(load.Mz))
		} else if load.Spread() {
			const arrows = 8
			from, to := shareOf(load.Element, load.From), cmp.Or(shareOf(load.Element, load.To), 1)
			turn := turnOf(m.Eval(load.Qx[0])+m.Eval(load.Qx[1]), m.Eval(load.Qy[0])+m.Eval(load.Qy[1]))
			for k := range arrows + 1 {
				c.Marks = append(c.Marks, Mark{Symbol: "spread", At: along(load.Element, from+(to-from)*float64(k)/arrows), Turn: turn})
			}
		}
	}
	for _, p := range m.Points {
		c.Marks = append(c.Marks, Mark{Symbol: "point", At: along(p.Element, shareOf(p.Element, p.At)), Label: p.ID})
	}
	for node, n := range m.Nodes {
		c.Marks = append(c.Marks, Mark{Symbol: "node", At: spots[node], Label: n.ID, Selected: selected == "nodes/"+n.ID})
	}
	c.Marks = append(c.Marks, hinges...)
	return c
}

// beside returns a place for the name of a member: under it, and off its middle, where two may cross.
func beside(a, b Spot) Spot {
	const share, gap = 0.4, 0.3
	side := math.Copysign(gap/cmp.Or(a.distance(b), 1), b.X-a.X)
	return Spot{a.X + share*(b.X-a.X) - side*(b.Y-a.Y), a.Y + share*(b.Y-a.Y) + side*(b.X-a.X)}
}

// turnOf returns the turn that takes a downward arrow to the direction of a force.
func turnOf(fx, fy float64) float64 { return math.Atan2(-fx, 0-fy) * 180 / math.Pi }

func (c *Canvas) addLoad(at Spot, fx, fy, couple float64) {
	if fx != 0 || fy != 0 {
		c.Marks = append(c.Marks, Mark{Symbol: "force", At: at, Turn: turnOf(fx, fy)})
	}
	if couple > 0 {
		c.Marks = append(c.Marks, Mark{Symbol: "couple", At: at})
	} else if couple < 0 {
		c.Marks = append(c.Marks, Mark{Symbol: "clockwise", At: at})
	}
}

// swing returns where the nodes of a mechanism go, the farthest by half a square. Those of any
// other structure stay, and so do those of one that has no support yet.
func (c *Canvas) swing(d *Draft, spots []Spot) []Spot {
	if len(d.structure().Supports) == 0 {
		return spots
	}
	_, err := crosscheck.Solve(d.model)
	mechanism, moves := errors.AsType[*crosscheck.MechanismError](err)
	if !moves {
		return spots
	}
	c.Mechanism = mechanism
	moved := slices.Clone(spots)
	for node, shift := range mechanism.Motion {
		moved[node] = Spot{spots[node].X + shift[0]/2, spots[node].Y - shift[1]/2}
	}
	return moved
}
