package modes

import (
	"slices"

	"github.com/gusset/gusset/internal/base/rank"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/gerber"
	"github.com/gusset/gusset/internal/solver/method/stiffness"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

var compliance = units.Stiffness.Pow(-1)

// byFlexibility finds K as the inverse of δ, whose term i, j is the motion along i under a unit force
// along j. It finds nothing if that takes the stiffness method and the graph is another's.
func (w *work) byFlexibility() error {
	lying, across := w.m, model.AlongY
	if w.isMast() {
		lying, across = laidDown(w.m), model.AlongX
	}
	if beam, err := gerber.New(w.g, lying); err == nil && !lying.Constrained() {
		return w.byUnitLoads(beam, across)
	}
	if w.g.Method != stiffness.Method {
		return nil
	}
	return w.byReducedSystem()
}

// isMast reports whether a frame is one upright line of beams that keep their length, on a single clamp.
func (w *work) isMast() bool {
	m := w.m
	for i, e := range m.Elements {
		if !e.Inextensible || e.Rigid || !w.g.IsZero(m.Span(i, model.AlongX)) {
			return false
		}
	}
	return m.Kind == model.Frame && len(m.Supports) == 1 && m.Supports[0] == model.Support{Node: m.Supports[0].Node, Type: model.Fixed}
}

// laidDown returns a mast as a beam.
func laidDown(mast *model.Model) *model.Model {
	beam := mast.Unloaded()
	beam.Kind, beam.Nodes, beam.Elements = model.Beam, slices.Clone(mast.Nodes), slices.Clone(mast.Elements)
	for i, n := range mast.Nodes {
		beam.Nodes[i].X, beam.Nodes[i].Y = n.Y, zero
	}
	for i := range beam.Elements {
		beam.Elements[i].Inextensible = false
	}
	return beam
}

// byUnitLoads finds δ by virtual work for a determinate beam, whose masses move in one direction.
func (w *work) byUnitLoads(beam *gerber.Beam, across model.Direction) error {
	m := w.m
	for _, lump := range m.Masses {
		s := m.SupportAt(lump.Node)
		if s == nil || s.Ky != nil || len(beam.Owners(gerber.Effect{At: beam.Joint(slices.Index(beam.Nodes, lump.Node))})) == 0 {
			w.coordinates = append(w.coordinates, coordinate{lump.Node, across, lump.Mass})
		}
	}
	if err := w.addMassMatrix(); err != nil {
		return err
	}
	// under returns an effect of the unit force on a mass.
	under := func(i int, e gerber.Effect) *node {
		formula := beam.Ordinate(e, beam.Joint(slices.Index(beam.Nodes, w.coordinates[i].node)), gerber.Writing{})
		switch {
		case formula.IsZero():
			return zero
		case e.Turns:
			return w.hide("", units.Length, formula).Ref()
		}
		return w.hide("", units.Dim{}, formula).Ref()
	}
	n := len(w.coordinates)
	moments, lengths := make([][][2]*node, n), []*node{} // by force, by span and by end
	for span := range beam.Elements {
		lengths = append(lengths, w.hide("", units.Length, sub(beam.Joint(span+1).X, beam.Joint(span).X)).Ref())
		for i := range moments {
			var ends [2]*node
			for end := range ends {
				joint := beam.Joint(span + end)
				ends[end] = under(i, gerber.Effect{At: gerber.Inside(span, joint.ID, joint.X), Turns: true})
			}
			moments[i] = append(moments[i], ends)
		}
	}

	terms, sprung := make([]*steps.Quantity, n*n), false
	var yields []*steps.Quantity
	for i := range n {
		for j := i; j < n; j++ {
			var sum *node
			for span, element := range beam.Elements {
				sum = add(sum, productIntegral(moments[i][span], moments[j][span], lengths[span], m.Elements[element].BendingRigidity()))
			}
			for _, s := range m.Supports {
				for turns, k := range []*node{s.Ky, s.Krz} {
					if e := (gerber.Effect{At: beam.Joint(slices.Index(beam.Nodes, s.Node)), Turns: turns == 1}); k != nil {
						sum, sprung = add(sum, div(mul(under(i, e), under(j, e)), k)), true
					}
				}
			}
			terms[i*n+j] = w.hide(notation.F(`\delta_{%d%d}`, i+1, j+1), compliance, sum)
			terms[j*n+i], yields = terms[i*n+j], append(yields, terms[i*n+j])
		}
	}
	flexibility := w.g.Add(w.matrix(quantity.FlexibilityMatrix, func(i, j int) *node { return terms[i*n+j].Ref() }))
	w.step("flexibility", float64(len(yields)), append(slices.Clip(yields), flexibility), func(v *steps.Values) []steps.Item {
		items := []steps.Item{steps.Say("modes.unit_loads")}
		if sprung {
			items = append(items, steps.Say("modes.unit_springs"))
		}
		for i := range moments {
			items = append(items, w.drawMoments(v, beam, i, moments[i]))
		}
		for _, term := range yields {
			line := steps.LineOf(term)
			line.Stated = true
			items = append(items, steps.Equation{Math: v.Write(line)})
		}
		return append(items, valueOf(v, flexibility))
	})
	w.invert(flexibility, false)
	return nil
}

// productIntegral returns ∫ m·m′/EI over a span where both are straight, given their values at its ends.
func productIntegral(m, other [2]*node, length, rigidity *node) *node {
	over := func(divisor int, products *node) *node {
		return div(mul(length, products), mul(algebra.Int(divisor), rigidity))
	}
	alike, crossed := add(mul(m[0], other[0]), mul(m[1], other[1])), add(mul(m[0], other[1]), mul(m[1], other[0]))
	switch {
	case m == other:
		return over(3, add(alike, mul(m[0], m[1])))
	case crossed.IsZero():
		return over(3, alike)
	}
	return over(6, add(mul(two, alike), crossed))
}

func (w *work) drawMoments(v *steps.Values, beam *gerber.Beam, force int, moments [][2]*node) steps.Item {
	drawn := sketch.Diagram{Model: v.Model, Curves: make([][]sketch.Point, len(moments)), Small: true, Flip: sketch.Flips(v.Model.Convention, quantity.DiagramM)}
	for span, ends := range moments {
		element := beam.Elements[span]
		if beam.Backward(span) {
			ends = [2]*node{neg(ends[1]), neg(ends[0])}
		}
		for end, moment := range ends {
			at := sketch.Point{X: float64(end) * v.Eval(v.Model.Length(element)), Y: v.Eval(moment)}
			drawn.Curves[element] = append(drawn.Curves[element], at)
			if at.Y != 0 {
				drawn.Notes = append(drawn.Notes, sketch.Note{Element: element, At: at, Label: v.Cell(moment, units.Length)})
			}
		}
	}
	caption := lang.M("modes.unit_moment", notation.F(`\overline{M}_{%d}`, force+1), v.Model.Nodes[w.coordinates[force].node].ID)
	return steps.Figure{Sketch: drawn, Caption: v.Caption(caption, units.Length)}
}

func valueOf(v *steps.Values, q *steps.Quantity) steps.Item {
	return steps.Equation{Math: notation.Chain(q.Symbol, v.GridWithUnit(steps.GridOf(q))), Of: q.Name}
}

// invert adds K = δ⁻¹, by the cofactors.
func (w *work) invert(flexibility *steps.Quantity, starred bool) {
	n := len(w.coordinates)
	whole := w.hide(`\det[\delta]`, compliance.Pow(int8(n)), determinant(n, at(flexibility)))
	w.addStiffnessMatrix(func(i, j int) *node { return div(cofactor(n, at(flexibility), j, i), whole.Ref()) }, starred,
		steps.Slipped("termwise-inverse", w.cells(func(i, j int) *node { return div(one, at(flexibility)(i, j)) })...))
	w.step("stiffness", 1.5, []*steps.Quantity{whole, w.k}, func(v *steps.Values) (items []steps.Item) {
		rule := lang.Math(`[\delta]^{-1}`)
		if n == 2 {
			items = append(items, steps.Equation{Math: v.Line(whole)})
			rule += ` = \frac{1}{\det[\delta]}` + notation.Matrix([]lang.Math{`\delta_{22}`, `-\delta_{12}`, `-\delta_{21}`, `\delta_{11}`}, 2)
		}
		return append(items, steps.Equation{Math: notation.Chain(w.k.Symbol, rule, v.GridWithUnit(steps.GridOf(w.k))), Of: w.k.Name})
	})
}

// addFlexibilityMatrix adds δ = K⁻¹, where K was found without it.
func (w *work) addFlexibilityMatrix() {
	if n := len(w.coordinates); w.g.Find(quantity.FlexibilityMatrix.Whole()) == nil {
		q := w.g.Add(w.matrix(quantity.FlexibilityMatrix, func(i, j int) *node { return div(cofactor(n, at(w.k), j, i), determinant(n, at(w.k))) }))
		w.step("flexibility", 1, []*steps.Quantity{q}, func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Equation{Math: notation.Chain(q.Symbol, w.k.Symbol+"^{-1}", v.GridWithUnit(steps.GridOf(q))), Of: q.Name}}
		})
	}
}

// byReducedSystem finds δ from the matrix Kr of the stiffness method, or takes Kr itself if each of
// its unknowns is a coordinate.
func (w *work) byReducedSystem() error {
	shares, err := w.chooseCoordinates()
	if err == nil {
		err = w.addMassMatrix()
	}
	if err != nil {
		return err
	}
	reduced, n := w.g.Find(quantity.Kr.Whole()), len(shares)
	if slices.Equal(reduced.Labels, w.labels()) {
		w.addStiffnessMatrix(at(reduced), true)
		w.step("stiffness", 0.5, []*steps.Quantity{w.k}, func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Say("modes.all_massive"), valueOf(v, w.k)}
		})
		return nil
	}

	// By virtual work, a unit force along a coordinate loads each unknown by its share in that coordinate.
	motions := make([]*steps.Quantity, n)
	for j, loads := range shares {
		q := w.g.Unnamed(notation.F(`\{U_r\}^{(%d)}`, j+1), units.Dim{})
		q.Dims = nil
		for row := range loads {
			dim := compliance
			if reduced.Dim(row*len(loads)+row) != units.Stiffness { // it is a rotation
				dim = units.Force.Pow(-1)
			}
			q.Dims = append(q.Dims, dim)
		}
		motions[j] = w.g.Solve(q, reduced.Refs(), loads)
	}
	flexibility := w.g.Add(w.matrix(quantity.FlexibilityMatrix, func(i, j int) (sum *node) {
		for row, share := range shares[i] {
			sum = add(sum, mul(share, motions[j].At(row)))
		}
		return sum
	}))
	w.step("flexibility", float64(n), []*steps.Quantity{flexibility}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("modes.unit_solutions"), valueOf(v, flexibility)}
	})
	w.invert(flexibility, true)
	return nil
}

// chooseCoordinates takes each translation of a mass that is independent of those before it, and returns
// how each moves with the unknowns of the stiffness method. A translation that is c times a coordinate
// adds m·c² to its mass.
func (w *work) chooseCoordinates() (shares [][]*node, err error) {
	for _, lump := range w.m.Masses {
		for _, direction := range w.m.Kind.Translations() {
			c := coordinate{lump.Node, direction, lump.Mass}
			own := stiffness.Shares(w.g, c.name(w.m))
			follows := func(others ...[]*node) bool {
				return w.g.Decide(func(v *steps.Values) bool { return isCombination(v, own, others) })
			}
			if follows() {
				continue // it is held
			}
			i := slices.IndexFunc(shares, func(other []*node) bool { return follows(other) })
			switch {
			case i >= 0:
				unknown := slices.IndexFunc(shares[i], func(share *node) bool { return !w.g.IsZero(share) })
				ratio := w.hide("", units.Dim{}, div(own[unknown], shares[i][unknown]))
				w.coordinates[i].mass = add(w.coordinates[i].mass, mul(lump.Mass, algebra.Pow(ratio.Ref(), 2)))
			case follows(shares...):
				return nil, lang.M("modes.coupled_mass", w.m.Nodes[lump.Node].ID)
			default:
				shares, w.coordinates = append(shares, own), append(w.coordinates, c)
			}
		}
	}
	return shares, nil
}

// isCombination reports whether a vector is a linear combination of some independent others.
func isCombination(v *steps.Values, vector []*node, others [][]*node) bool {
	var basis rank.Basis
	added := false
	for _, formulas := range append(slices.Clip(others), vector) {
		values := make([]float64, len(formulas))
		for i, f := range formulas {
			values[i] = v.Eval(f)
		}
		added = basis.Add(values, 1e-9)
	}
	return !added
}
