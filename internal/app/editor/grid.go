package editor

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// pitchName is the parameter that a square of the grid stands for.
const pitchName = "a"

// Spot is a place on the canvas, in squares of the grid, with y upward.
type Spot struct{ X, Y float64 }

func (s Spot) distance(to Spot) float64 { return math.Hypot(s.X-to.X, s.Y-to.Y) }

// reach is how near a node or a member must be to be meant, in squares.
const reach = 0.4

// pitch returns the side of a square, as a formula and in metres. A family without the parameter a
// gets half of its L, or else a round length.
func (d *Draft) pitch() (formula *algebra.Node, metres float64) {
	if d.model == nil {
		if d.doc.Get("params").Get(pitchName) != nil {
			return algebra.Sym(pitchName), 1
		}
		return algebra.Int(1), 1
	}
	var size float64
	for node := range d.model.Nodes {
		x, y := d.model.Position(node)
		size = max(size, math.Abs(x), math.Abs(y))
	}
	for _, formula := range []*algebra.Node{algebra.Sym(pitchName), algebra.Div(algebra.Sym("L"), algebra.Int(2))} {
		const mostSquares = 40
		isLength := func(p model.Param) bool {
			return p.Unit.Dim == units.Length && strings.Contains(formula.String(), p.Name)
		}
		if metres := d.model.Eval(formula); size < mostSquares*metres && slices.ContainsFunc(d.model.Params, isLength) {
			return formula, metres
		}
	}
	metres = math.Pow(10, math.Round(math.Log10(cmp.Or(size, 8)/8)))
	return algebra.Float(metres), metres
}

func coordinate(n model.Node, axis int) *algebra.Node {
	return algebra.Add([]*algebra.Node{n.X, n.Y}[axis])
}

// spotOf returns where a node is on the canvas.
func (d *Draft) spotOf(node int) Spot {
	_, pitch := d.pitch()
	x, y := d.model.Position(node)
	return Spot{x / pitch, y / pitch}
}

// simplified writes a formula of the parameters in its shortest form.
func (d *Draft) simplified(formula *algebra.Node) string {
	values := map[string]float64{pitchName: 1}
	for _, p := range d.structure().Params {
		values[p.Name] = p.Value
	}
	exact, err := algebra.NewField(values).From(algebra.Add(formula), func(string) (algebra.Expr, bool) { return algebra.Expr{}, false })
	if err != nil {
		return formula.String()
	}
	return exact.Node().String()
}

// extent returns how far an element reaches along an axis, as a positive formula and in metres.
func (d *Draft) extent(e model.Element, axis int) (*algebra.Node, float64) {
	first, last := e.Ends()
	extent := algebra.Sub(coordinate(d.model.Nodes[last], axis), coordinate(d.model.Nodes[first], axis))
	if d.model.Eval(extent) < 0 {
		extent = algebra.Neg(extent)
	}
	return extent, d.model.Eval(extent)
}

// nodeAt returns the node that is meant at a spot, or -1.
func (d *Draft) nodeAt(at Spot) int {
	nearest, least := -1, reach
	for node := range d.structure().Nodes {
		if gap := d.spotOf(node).distance(at); gap < least {
			nearest, least = node, gap
		}
	}
	return nearest
}

// elementAt returns the element that is meant at a spot, or -1, and how far along it that is, from 0 to 1.
func (d *Draft) elementAt(at Spot) (nearest int, share float64) {
	// A keyboard reaches only the corners of squares, which a sloping member may miss by half a diagonal.
	nearest, least := -1, 0.71
	for i, e := range d.structure().Elements {
		first, last := e.Ends()
		a, b := d.spotOf(first), d.spotOf(last)
		dx, dy := b.X-a.X, b.Y-a.Y
		along := min(max(((at.X-a.X)*dx+(at.Y-a.Y)*dy)/(dx*dx+dy*dy), 0), 1)
		if gap := at.distance(Spot{a.X + along*dx, a.Y + along*dy}); gap < least {
			nearest, least, share = i, gap, along
		}
	}
	return nearest, share
}

// distanceAlong writes the distance from an element's first node to a share of it, which is rounded
// to a square of the grid or to a simple fraction, and kept off the ends.
func (d *Draft) distanceAlong(element int, share float64) string {
	e := d.model.Elements[element]
	first, last := e.Ends()
	squares := d.spotOf(first).distance(d.spotOf(last))
	parts := 4
	if whole := math.Round(squares); whole > 1 && math.Abs(squares-whole) < 1e-6 {
		parts = int(whole)
	}
	run, _ := d.extent(e, 0)
	rise, _ := d.extent(e, 1)
	length := algebra.Call("sqrt", algebra.Add(algebra.Pow(run, 2), algebra.Pow(rise, 2)))
	return d.simplified(algebra.Mul(algebra.Frac(min(max(int(math.Round(share*float64(parts))), 1), parts-1), parts), length))
}

// snapped returns the corner of a square that is nearest to a spot. A beam stays on its line.
func (d *Draft) snapped(at Spot) Spot {
	if d.Kind() == model.Beam {
		at.Y = 0
	}
	return Spot{math.Round(at.X), math.Round(at.Y)}
}

// coordinates writes a spot. Where a node already has its x or its y, that formula is shared, so
// that the two stay in line whatever the values.
func (d *Draft) coordinates(at Spot) *value {
	pitch, _ := d.pitch()
	texts := make([]string, 2)
	for axis, squares := range []float64{at.X, at.Y} {
		formula := algebra.Mul(algebra.Int(int(squares)), pitch)
		for node, n := range d.structure().Nodes {
			if spot := d.spotOf(node); math.Abs([]float64{spot.X, spot.Y}[axis]-squares) < 1e-6 {
				formula = coordinate(n, axis)
			}
		}
		texts[axis] = d.simplified(formula)
	}
	return list(texts...)
}
