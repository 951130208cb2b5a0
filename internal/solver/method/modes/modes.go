// Package modes finds, after any method, how a few lumped masses vibrate on a structure that has no
// mass of its own.
//
// The coordinates are the independent translations of the masses, so the mass matrix M is diagonal. A
// free vibration φ·sin ωt satisfies (K − ω²M)·φ = 0, which has a solution only where the determinant
// vanishes. That is a polynomial in λ = ω², whose roots give the frequencies (roots.go), and the
// equations then give each shape from one of its entries (shapes.go).
//
// K is found as it is by hand. Springs and the storeys of a shear building are added up (springs.go).
// Anything else is loaded by a unit force at each mass, and K is the inverse of those flexibilities
// (flexibility.go).
package modes

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Short names keep the formulas readable.
type node = algebra.Node

var (
	zero, one, two = algebra.Int(0), algebra.Int(1), algebra.Int(2)
	add, mul       = algebra.Add, algebra.Mul
	sub, div, neg  = algebra.Sub, algebra.Div, algebra.Neg
)

// coordinate is a translation of a node, with all the mass that moves with it.
type coordinate struct {
	node      int
	direction model.Direction
	mass      *node
}

func (c coordinate) name(m *model.Model) quantity.Name {
	return c.direction.Displacement().Of(m.Nodes[c.node].ID)
}

// work is the graph being finished.
type work struct {
	g           *steps.Graph
	m           *model.Model
	asked       quantity.Names // of this package; nil where everything is asked for at once
	coordinates []coordinate
	mass, k     *steps.Quantity
	invariants  []*steps.Quantity // see addEquation
	roots       []*steps.Quantity // λ, from the lowest
	omegas      []*steps.Quantity
}

// Build adds its quantities if one of them is asked for. If asked is nil, it adds those that it can.
func Build(g *steps.Graph, asked []string) error {
	w := &work{g: g, m: g.Model}
	if asked == nil {
		if w.m.Masses != nil {
			_ = w.build() // what cannot be found is simply not listed
		}
		return nil
	}
	w.asked = slices.DeleteFunc(quantity.ParseAll(asked), func(n quantity.Name) bool { return n.Role != quantity.Vibration })
	if len(w.asked) == 0 {
		return nil
	}
	err := w.build()
	for _, name := range w.asked {
		switch {
		case g.Find(name) != nil:
			continue
		case err == nil && w.k != nil:
			err = lang.M("modes.no_such_mode", len(w.coordinates))
		case err == nil:
			continue // another method may give it
		}
		return lang.M("solve.cannot", name.String(), err)
	}
	return nil
}

func (w *work) build() error {
	if w.m.Masses == nil {
		return lang.M("modes.no_table")
	}
	route := w.bySprings
	if !w.isSprings() {
		route = w.byFlexibility
	}
	if err := route(); err != nil || w.k == nil {
		return err
	}
	w.addFlexibilityMatrix()
	w.addEquation()
	if err := w.addRoots(); err != nil {
		return err
	}
	w.addFrequencies()
	return w.addShapes()
}

// matrix returns a quantity over the coordinates, with a formula for each cell.
func (w *work) matrix(kind *quantity.Kind, cell func(i, j int) *node) steps.Quantity {
	q, n := steps.For(kind.Whole()), len(w.coordinates)
	q.Rows, q.Cols, q.Labels, q.Cells, q.Dims = n, n, w.labels(), w.cells(cell), slices.Repeat([]units.Dim{kind.Dim}, n*n)
	return q
}

func (w *work) cells(cell func(i, j int) *node) (cells []*node) {
	for i := range w.coordinates {
		for j := range w.coordinates {
			cells = append(cells, add(cell(i, j)))
		}
	}
	return cells
}

func (w *work) labels() (labels []lang.Math) {
	for _, c := range w.coordinates {
		labels = append(labels, steps.For(c.name(w.m)).Symbol)
	}
	return labels
}

// at returns the symbols of a matrix over the coordinates, by row and column.
func at(q *steps.Quantity) func(i, j int) *node {
	return func(i, j int) *node { return q.At(i*q.Cols + j) }
}

func (w *work) hide(symbol lang.Math, dim units.Dim, formula *node, slips ...steps.Slip) *steps.Quantity {
	return w.g.Add(w.g.Unnamed(symbol, dim).Is(add(formula), slips...))
}

func (w *work) step(heading string, weight float64, yields []*steps.Quantity, explain func(*steps.Values) []steps.Item) {
	w.g.Step(steps.Step{Title: lang.M("modes." + heading), Weight: weight, Yields: yields, Explain: explain})
}

// addMassMatrix adds M, once the coordinates are known.
func (w *work) addMassMatrix() error {
	switch n := len(w.coordinates); {
	case n == 0:
		return lang.M("modes.all_held")
	case n > model.MaxModes && w.m.Kind == model.Frame && slices.ContainsFunc(w.m.Elements, func(e model.Element) bool { return !e.Inextensible }):
		return lang.M("modes.too_many_stretch", n, model.MaxModes)
	case n > model.MaxModes:
		return lang.M("modes.too_many", n, model.MaxModes)
	}
	w.mass = w.g.Add(w.matrix(quantity.MassMatrix, func(i, j int) *node {
		if i == j {
			return w.coordinates[i].mass
		}
		return zero
	}))
	w.step("masses", 0.5, []*steps.Quantity{w.mass}, func(v *steps.Values) []steps.Item {
		return []steps.Item{steps.Say("modes.coordinates", notation.Join(`,\;`, w.labels()...)), writeMatrix(v, w.mass)}
	})
	return nil
}

// writeMatrix writes a matrix by its formulas, then by its values.
func writeMatrix(v *steps.Values, q *steps.Quantity) steps.Item {
	cells, named := make([]lang.Math, len(q.Cells)), false
	for i, cell := range q.Cells {
		cells[i] = v.Formula(cell)
		cell.EachSymbol(func(string) { named = true })
	}
	rule := notation.Matrix(cells, q.Cols)
	if !named {
		rule = ""
	}
	return steps.Equation{Math: notation.Chain(q.Symbol, rule, v.GridWithUnit(steps.GridOf(q))), Of: q.Name}
}

// addStiffnessMatrix adds K. It has a star where the structure's whole matrix is printed too.
func (w *work) addStiffnessMatrix(cell func(i, j int) *node, starred bool, slips ...steps.Slip) {
	q := w.matrix(quantity.StiffnessMatrix, cell)
	q.Slips = slips
	if starred {
		q.Symbol = `[K^{*}]`
	}
	w.k = w.g.Add(q)
}

// of names a quantity of a mode, given by its index.
func of(kind *quantity.Kind, mode int) quantity.Name { return kind.Of(strconv.Itoa(mode + 1)) }

// minor returns the determinant of a matrix without one row and one column. With -1 for both, it is
// that of the whole matrix.
func minor(size int, cell func(i, j int) *node, row, column int) *node {
	rest := func(i, j int) *node {
		if row >= 0 && i >= row {
			i++
		}
		if column >= 0 && j >= column {
			j++
		}
		return cell(i, j)
	}
	if row >= 0 {
		size--
	}
	if size == 0 {
		return one
	}
	var sum *node
	for j := range size {
		sum = add(sum, mul(rest(0, j), cofactor(size, rest, 0, j)))
	}
	return sum
}

func cofactor(size int, cell func(i, j int) *node, row, column int) *node {
	if (row+column)%2 == 1 {
		return neg(minor(size, cell, row, column))
	}
	return minor(size, cell, row, column)
}

func determinant(size int, cell func(i, j int) *node) *node { return minor(size, cell, -1, -1) }
