package stiffness

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// shapes returns a member's shape functions in the distance from its first node: one for each
// node along it, or across a beam one for each of v, φ, v, φ.
func (e *element) shapes(d direction) []member.Poly {
	if d == alongX || e.Type != model.Bending {
		if e.Type == model.Bar3 {
			return member.Lagrange(num(0), e.middle, e.length)
		}
		return member.Lagrange(num(0), e.length)
	}
	// Halves of the coefficients of 1, r, r², r³, where r = x/L; a rotation's function is times L.
	halves := map[[2]bool][4][4]int{
		{false, false}: {{2, 0, -6, 4}, {0, 2, -4, 2}, {0, 0, 6, -4}, {0, 0, -2, 2}},
		{true, false}:  {{2, -3, 0, 1}, {}, {0, 3, 0, -1}, {0, -1, 0, 1}},
		{false, true}:  {{2, 0, -3, 1}, {0, 2, -3, 1}, {0, 0, 3, -1}, {}},
		{true, true}:   {{2, -2}, {}, {0, 2}, {}},
	}[e.Hinges]
	shapes := make([]member.Poly, 4)
	for i, coefficients := range halves {
		for power, half := range coefficients {
			shapes[i] = append(shapes[i], div(mul(frac(half, 2), pow(e.length, i%2)), pow(e.length, power)))
		}
	}
	return shapes
}

// addShapeFunctions adds those of the bars of an axial model, in its coordinate x.
func (s *solution) addShapeFunctions() error {
	if s.m.Kind != model.Axial {
		return nil
	}
	if !math.IsNaN(s.m.Value("x")) {
		if s.asked.Has(quantity.ShapeFunctions, quantity.StrainMatrix) {
			return lang.M("stiffness.x_taken")
		}
		return nil
	}
	for _, e := range s.members {
		if e.Type == model.Bar3 || e.Type == model.Bar && s.wants(quantity.ShapeFunctions, quantity.StrainMatrix) {
			s.addShapeFunctionsOf(e)
		}
	}
	return nil
}

func (s *solution) addShapeFunctionsOf(e *element) {
	var places []*node
	var labels []lang.Math
	for _, n := range e.Nodes {
		places, labels = append(places, add(s.m.Nodes[n].X)), append(labels, s.joints[n].dofs[alongX].label)
	}
	// A stand-in for x that is at no node.
	standIn := mul(frac(3719, 10000), call("max", call("abs", places[0]), call("abs", places[len(places)-1])))
	s.g.Variable(model.Param{Name: "x", Unit: units.SI(units.Length), Unknown: true}, standIn)

	x := algebra.Sym("x")
	shape, b := steps.For(quantity.ShapeFunctions.Of(e.ID)), steps.For(quantity.StrainMatrix.Of(e.ID))
	for _, p := range member.Lagrange(places...) {
		shape.Cells, b.Cells = append(shape.Cells, p.At(x)), append(b.Cells, p.Derivative().At(x))
	}
	shape.Rows, b.Rows, shape.Labels, b.Labels = len(places), len(places), labels, labels
	b.Dims = slices.Repeat([]units.Dim{units.Length.Pow(-1)}, len(places))
	e.shape, e.b = s.g.Add(shape), s.g.Add(b)
	if s.asked.Has(quantity.ShapeFunctions, quantity.StrainMatrix) {
		s.sampleShapes(e, places)
	}

	s.step("shapes", float64(len(places)), list(e.shape), func(v *steps.Values) []steps.Item {
		field := lang.Math("u(x) = a_0 + a_1 x")
		if e.Type == model.Bar3 {
			field += " + a_2 x^2"
		}
		var conditions, sum []lang.Math
		for i, place := range places {
			conditions = append(conditions, notation.F(`u\left(%s\right) = %s`, v.AmountOf(place, units.Length), labels[i]))
			sum = append(sum, notation.F(`N_{%d}\,%s`, i+1, labels[i]))
		}
		items := []steps.Item{
			steps.Say("stiffness.shape_field", e.ID, len(places), field),
			equation(notation.Join(`,\qquad `, conditions...)),
			steps.Say("stiffness.shape_solved", "u(x) = "+notation.Join(" + ", sum...)),
		}
		var functions []lang.Math
		for i := range places {
			functions = append(functions, notation.Chain(notation.F("N_{%d}", i+1), v.Number(e.shape.At(i), units.Dim{})))
		}
		return append(items, steps.Equation{Math: notation.Join(`,\qquad `, functions...), Of: e.shape.Name})
	})
	s.step("shapes", float64(len(places))/2, list(e.b), func(v *steps.Values) []steps.Item {
		cells := make([]lang.Math, len(places))
		for i := range cells {
			cells[i] = v.Number(e.b.At(i), e.b.Dim(i))
		}
		return []steps.Item{
			steps.Say("stiffness.shape_strain"),
			steps.Equation{Math: notation.Chain(e.b.Symbol, `\frac{\mathrm{d}[N]}{\mathrm{d}x}`, notation.Matrix(cells, len(cells))), Of: e.b.Name},
		}
	}, e.shape)
}

// sampleShapes lets a student's own shape functions be differentiated, and their B integrated,
// from five evenly spaced values. That is exact for functions up to the third degree.
func (s *solution) sampleShapes(e *element, nodes []*node) {
	first, run := nodes[0], sub(nodes[len(nodes)-1], nodes[0])
	var places []*node
	var values []*steps.Quantity
	for i := range 5 {
		place := add(first, mul(frac(i, 4), run))
		var cells []*node
		for _, p := range member.Lagrange(nodes...) {
			cells = append(cells, p.At(place))
		}
		places, values = append(places, place), append(values, s.g.Sample(e.shape, "x", place, cells))
	}
	e.heights = values
	through := member.Lagrange(num(0), frac(1, 4), frac(1, 2), frac(3, 4), num(1))
	slopes := func(share *node) []*node {
		cells := make([]*node, len(nodes))
		for k, p := range through {
			weight := div(p.Derivative().At(share), run)
			for i := range cells {
				cells[i] = add(cells[i], mul(weight, values[k].At(i)))
			}
		}
		return cells
	}
	offer(e.b, slopes(div(sub(algebra.Sym("x"), first), run))...)
	for i, place := range places {
		e.slopes = append(e.slopes, s.g.Sample(e.b, "x", place, slopes(frac(i, 4))))
	}
}

// boole holds the weights of Boole's rule, in ninetieths.
var boole = []int{7, 32, 12, 32, 7}

// integratedLoads returns the integral of q N over the samples of N, or nil unless all the
// member's loads are spread over the whole of it.
func (s *solution) integratedLoads(e *element) []*node {
	cells := make([]*node, len(e.Nodes))
	for _, l := range s.m.MemberLoads {
		if s.members[l.Element] != e {
			continue
		}
		if !l.Spread() || l.From != nil || l.To != nil || l.Axes != model.Global || len(e.loads.Points) > 0 || !e.freeExtension.IsZero() {
			return nil
		}
		for k, weight := range boole {
			q := add(mul(frac(4-k, 4), l.Qx[0]), mul(frac(k, 4), l.Qx[1]))
			for i := range cells {
				cells[i] = add(cells[i], mul(frac(weight, 90), e.length, q, e.heights[k].At(i)))
			}
		}
	}
	return cells
}

// integratedMatrix returns the integral of Bᵀ EA B over the samples of B, by Boole's rule.
func (e *element) integratedMatrix() (cells []*node) {
	for i := range e.Nodes {
		for j := range e.Nodes {
			var terms []*node
			for k, weight := range boole {
				terms = append(terms, mul(frac(weight, 90), e.slopes[k].At(i), e.slopes[k].At(j)))
			}
			cells = append(cells, mul(e.AxialRigidity(), e.length, add(terms...)))
		}
	}
	return cells
}
