package stiffness

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
)

// samples is the number of pieces in which a curve is drawn.
const samples = 24

// addSketches closes the correction with the deformed shape and the internal forces, unless
// the questions stop short of solving the structure.
func (s *solution) addSketches() {
	if !s.wants("ux", "uy", "rz", "ut", "Rx", "Ry", "Rn", "Mz", "N", "sigma", "fe", "U", "Mmax", "Mmin", "xMmax", "Vmax", "Nmax") {
		return
	}
	bends, varies := false, false
	for _, e := range s.members {
		bends = bends || e.Type == model.Bending
		parts := s.segments(e)
		varies = varies || len(parts) > 1 || len(e.spreads) > 0
	}
	s.g.Step(steps.Step{Title: lang.M("stiffness.results"), Closing: true, Explain: func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Figure{Sketch: s.deformed(v), Caption: lang.M("stiffness.deformed")}}
		if !bends && !varies {
			return append(items, steps.Figure{Sketch: s.barForces(v), Caption: s.caption(v, "bar_forces", "kN")})
		}
		show := func(caption, unit string, force func(segment) poly) {
			if diagram := s.diagram(v, force, caption == "moment"); len(diagram.Notes) > 0 {
				items = append(items, steps.Figure{Sketch: diagram, Caption: s.caption(v, caption, unit)})
			}
		}
		show("axial", "kN", axialOf)
		if bends {
			show("shear", "kN", shearOf)
			show("moment", "kN·m", momentOf)
		}
		return items
	}})
}

func (s *solution) caption(v *steps.Values, key, unit string) lang.Msg {
	if !allKnown(v.Model) {
		return lang.M("stiffness." + key)
	}
	return lang.M("stiffness.in_unit", lang.M("stiffness."+key), unit)
}

// inKilo writes a force or a moment for a figure whose caption gives the unit.
func inKilo(v *steps.Values, formula *node, value float64) lang.Math {
	if !allKnown(v.Model) {
		return closedForm(v, formula, 0)
	}
	return notation.Number(value / 1000)
}

func (s *solution) barForces(v *steps.Values) sketch.BarForces {
	drawing := sketch.BarForces{Model: v.Model}
	for _, e := range s.members {
		force := v.Precise(e.n)[0]
		drawing.Forces, drawing.Labels = append(drawing.Forces, force), append(drawing.Labels, inKilo(v, e.n.Ref(), force))
	}
	return drawing
}

// numeric is a poly with values for coefficients.
type numeric []float64

func (p poly) values(v *steps.Values) numeric {
	values := make(numeric, len(p))
	for i, c := range p {
		values[i] = v.Eval(c)
	}
	return values
}

func (p numeric) at(x float64) (y float64) {
	for _, c := range slices.Backward(p) {
		y = y*x + c
	}
	return y
}

// turningPoint returns where p turns between a and b, by ternary search.
func (p numeric) turningPoint(a, b, sign float64) float64 {
	for range 60 {
		if left, right := a+(b-a)/3, b-(b-a)/3; sign*p.at(left) < sign*p.at(right) {
			a = left
		} else {
			b = right
		}
	}
	return a
}

// diagram samples an internal force, and notes its values at the ends of segments and at peaks.
func (s *solution) diagram(v *steps.Values, force func(segment) poly, moment bool) sketch.Diagram {
	drawing := sketch.Diagram{Model: v.Model, Flip: moment, Curves: make([][]sketch.Point, len(s.members))}
	largest := 0.0
	for i, e := range s.members {
		for _, part := range e.cut {
			law := force(part)
			p, from, to := law.values(v), v.Eval(part.from), v.Eval(part.to)
			note := func(x float64, formula *node) {
				if formula != nil || allKnown(v.Model) {
					drawing.Notes = append(drawing.Notes, sketch.Note{Element: i, At: sketch.Point{X: x, Y: p.at(x)}, Label: inKilo(v, formula, p.at(x))})
				}
			}
			constant := !slices.ContainsFunc(p[min(1, len(p)):], func(c float64) bool { return c != 0 })
			width := (to - from) / samples
			for k := range samples + 1 {
				x := from + float64(k)*width
				y := p.at(x)
				drawing.Curves[i], largest = append(drawing.Curves[i], sketch.Point{X: x, Y: y}), max(largest, math.Abs(y))
				if before, after := y-p.at(x-width), p.at(x+width)-y; k > 0 && k < samples && before*after <= 0 && before != 0 {
					note(p.turningPoint(x-width, x+width, before), nil)
				}
			}
			if constant {
				note((from+to)/2, law.at(part.from))
			} else {
				note(from, law.at(part.from))
				note(to, law.at(part.to))
			}
		}
	}
	drawing.Notes = s.worthNoting(v, drawing.Notes, largest)
	return drawing
}

// worthNoting drops the zeros, and a value that is already written at the same place.
func (s *solution) worthNoting(v *steps.Values, notes []sketch.Note, largest float64) (kept []sketch.Note) {
	var places []sketch.Point
	noise := 1e-9 * max(largest, v.Scale(s.f, 0))
	for _, n := range notes {
		e := s.members[n.Element]
		x, y := v.Model.Position(e.Nodes[0])
		place := sketch.Point{X: x + n.At.X*v.Eval(e.cos), Y: y + n.At.X*v.Eval(e.sin)}
		repeated := false
		for i, other := range kept {
			near := math.Hypot(places[i].X-place.X, places[i].Y-place.Y) < 1e-6*v.Eval(e.length)
			repeated = repeated || near && other.Label == n.Label
		}
		if !repeated && math.Abs(n.At.Y) > noise {
			kept, places = append(kept, n), append(places, place)
		}
	}
	return kept
}

// deformed gives the displacements along each member. A beam's deflection from its chord is
// its curvature M/EI integrated twice.
func (s *solution) deformed(v *steps.Values) sketch.Deformed {
	drawing := sketch.Deformed{Model: v.Model}
	moveOf := func(n int) sketch.Point {
		return sketch.Point{X: v.Eval(s.joints[n].dofs[alongX].motion()), Y: v.Eval(s.joints[n].dofs[alongY].motion())}
	}
	for _, e := range s.members {
		if e.Type != model.Bending {
			var moves []sketch.Point
			for _, n := range e.Nodes {
				moves = append(moves, moveOf(n))
			}
			drawing.Moves = append(drawing.Moves, moves)
			continue
		}
		first, last := moveOf(e.Nodes[0]), moveOf(e.Nodes[1])
		cos, sin := v.Eval(e.cos), v.Eval(e.sin)
		sag := e.bentShape(v)
		moves := make([]sketch.Point, samples+1)
		for k := range moves {
			r := float64(k) / samples
			offset := sag[k] - r*sag[samples]
			moves[k] = sketch.Point{X: first.X + r*(last.X-first.X) - sin*offset, Y: first.Y + r*(last.Y-first.Y) + cos*offset}
		}
		drawing.Moves = append(drawing.Moves, moves)
	}
	return drawing
}

// bentShape returns a beam's deflection from the tangent at its first node, at even steps.
func (e *member) bentShape(v *steps.Values) (sag [samples + 1]float64) {
	width, rigidity := v.Eval(e.length)/samples, v.Eval(mul(e.E, e.I))
	part, slope := 0, 0.0
	moment := e.cut[0].moment.values(v)
	for k := range samples {
		x := (float64(k) + 0.5) * width
		for part+1 < len(e.cut) && x > v.Eval(e.cut[part].to) {
			part++
			moment = e.cut[part].moment.values(v)
		}
		turn := moment.at(x) / rigidity * width
		sag[k+1], slope = sag[k]+(slope+turn/2)*width, slope+turn
	}
	return sag
}
