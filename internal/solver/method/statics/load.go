package statics

import (
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// Load is a force on a node.
type Load struct {
	Node  int
	Force Vector // over the parameters

	used   Vector  // the same, over the quantities that a student may get wrong
	arrows []arrow // how it is drawn
}

type arrow struct {
	direction Vector
	size      *steps.Quantity
}

// UnitLoad returns a force of 1, with no dimension, in a direction of length 1.
func (w *Work) UnitLoad(node int, direction Vector) Load {
	return Load{node, direction, direction, []arrow{{direction, w.Hide(quantity.Other, one)}}}
}

func (w *Work) addLoads() {
	for _, l := range w.Model.NodalLoads {
		force := w.flat(Vector{X: algebra.Add(l.Fx), Y: algebra.Add(l.Fy), Z: algebra.Add(l.Fz)})
		load := Load{Node: l.Node, Force: force, used: force}
		if l.Force != nil && !w.Vanishes(force.X) && !w.Vanishes(force.Y) {
			d := Vector{X: algebra.Call("cos", l.Angle), Y: algebra.Call("sin", l.Angle)}
			x, y := slipsOf(d, l.Force, "sin-cos/load")
			load.used = Vector{X: w.Hide(quantity.Force, force.X, x...).Ref(), Y: w.Hide(quantity.Force, force.Y, y...).Ref()}
			load.arrows = []arrow{{d, w.Hide(quantity.Force, l.Force)}}
		} else {
			load.arrows = w.alongAxes(force)
		}
		w.Loads = append(w.Loads, load)
	}
}

func (w *Work) alongAxes(force Vector) (arrows []arrow) {
	for _, axis := range Axes[:w.axes] {
		if part := force.Dot(axis); !w.Vanishes(part) {
			arrows = append(arrows, arrow{axis, w.Hide(quantity.Force, part)})
		}
	}
	return arrows
}

// gathered adds up the loads of each node.
func (w *Work) gathered(loads []Load) (totals []Load) {
	for n := range w.Model.Nodes {
		total := Load{Node: n, Force: Vector{X: zero, Y: zero}, used: Vector{X: zero, Y: zero}}
		for _, l := range loads {
			if l.Node == n {
				total.Force, total.used = total.Force.Plus(l.Force), total.used.Plus(l.used)
			}
		}
		total.arrows = w.alongAxes(total.Force)
		if total.arrows != nil {
			totals = append(totals, total)
		}
	}
	return totals
}

// addCarried puts the total of the loads along a bar on its last node.
func (w *Work) addCarried(element int, total *algebra.Node) {
	d, length := chord(w.Model, element), w.Model.Length(element)
	d = d.times(algebra.Div(one, length))
	w.Loads = append(w.Loads, Load{w.Forces[element].far, d.times(total), w.directions[element].times(total), []arrow{{d, w.Hide(quantity.Force, total)}}})
}

func point(v *steps.Values, d Vector) sketch.Point {
	return sketch.Point{X: v.Eval(d.X), Y: v.Eval(d.Y), Z: v.Eval(d.Z)}
}

// Arrows draws a load the way that it acts, labelled with its size.
func (l Load) Arrows(v *steps.Values) []sketch.Arrow {
	var arrows []sketch.Arrow
	for _, a := range l.arrows {
		sign := signOf(v.Value(a.size))
		size := algebra.Mul(sign, a.size.Ref())
		label := v.AmountOf(size, a.size.Dim(0))
		if named, ok := v.Simplify(size); ok && leaves(named, algebra.OpSym) == 1 && leaves(a.size.Cells[0], algebra.OpUnit) == 0 && leaves(named, algebra.OpNum) <= 1 {
			label = notation.Formula(named) // as on the statement's figure
		}
		arrows = append(arrows, sketch.Arrow{Node: l.Node, Direction: point(v, a.direction.times(sign)), Label: label})
	}
	return arrows
}

// Arrows draws a force in its positive sense: on its support, or on both ends of its bar.
func (w *Work) Arrows(v *steps.Values, force int, label lang.Math) []sketch.Arrow {
	f := w.Forces[force]
	arrows := []sketch.Arrow{w.arrow(v, action{force, f.Node, false}, label)}
	if f.IsBar() {
		arrows = append(arrows, w.arrow(v, action{force, f.far, true}, label))
	}
	return arrows
}

func (w *Work) arrow(v *steps.Values, a action, label lang.Math) sketch.Arrow {
	return sketch.Arrow{Node: a.node, Direction: point(v, w.pull(a)), Label: label}
}

// pull returns the direction of an action.
func (w *Work) pull(a action) Vector {
	if a.reversed {
		return w.directions[a.force].times(algebra.Neg(one))
	}
	return w.directions[a.force]
}
