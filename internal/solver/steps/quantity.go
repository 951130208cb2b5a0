package steps

import (
	"strconv"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Quantity is a result: a scalar, a vector or a matrix, with the formula of each cell.
type Quantity struct {
	Name   string    // as it is asked for, such as "uy.2"
	Symbol lang.Math // as it is printed, such as v_2
	Title  lang.Msg  // in words, such as "the vertical displacement of node 2"
	// What is Name as a value. Its kind is quantity.Unlisted unless the table has a row for it.
	What    quantity.Name
	Measure quantity.Measure

	// Rows and Cols are 0 for a scalar; only Cols is 0 for a vector.
	Rows, Cols int
	// Cells are formulas of the parameters and of earlier quantities (see Ref), row by row.
	Cells []*algebra.Node
	// Dims gives each cell's dimension, where Measure does not say it.
	Dims []units.Dim
	// Labels names the rows of a vector or matrix, such as the degrees of freedom.
	Labels []lang.Math
	// CellSymbol writes a cell of a vector in a formula, where its label would not do.
	CellSymbol func(cell int) lang.Math
	// Dictated lists the cells of a vector that the question itself fixes, as the 1 of a mode shape.
	Dictated []int
	// Choices makes the answer a name, such as a bar's. Each cell is then the score of one
	// choice, and any choice with the highest score is right.
	Choices []string
	// Words has how each choice is printed, as a lang.Msg or a lang.Math; it is nil for ids.
	Words []any
	// Several makes the answer a set: the choices whose cell is 1, as against 0.
	Several bool
	// Otherwise makes the last choice the only right one where the others score only round-off.
	Otherwise bool

	// Parts are the scalars that make up a function or a diagram, each with a box of its own, and
	// Stretches says where they hold. Whole leads back from a part.
	Parts     []*Quantity
	Stretches []Stretch
	Whole     *Quantity

	// Also lists other routes to the same value that a student may take, each laid out as
	// Cells. They may use later quantities, and serve only to carry errors.
	Also [][]*algebra.Node
	// Slips are the known mistakes that start here.
	Slips []Slip
	// Hidden marks a step of the arithmetic that cannot be asked for and is not listed.
	Hidden bool
	// AtSection marks one that is worked in the units of the cross-sections, as is a step that yields it.
	AtSection bool

	index    int
	shadowed bool // a parameter has the same name
	uses     []*Quantity
	samples  []sampled
	matrix   []*algebra.Node // if set, the quantity is the x of matrix·x = Cells
}

// For returns a quantity of the table, with its symbol, title and measure but no formula yet.
func For(name quantity.Name) Quantity {
	q := Quantity{Name: name.String(), What: name, Measure: name.Measure, Several: name.Layout == quantity.Set}
	if name.Kind == quantity.Unlisted {
		q.Symbol = notation.Symbol(q.Name)
		return q
	}
	q.Symbol = name.SymbolWith(notation.ID(name.ID))
	q.Title = lang.M(name.Title, name.ID)
	return q
}

// In returns q as it is worded in a kind of structure. Graph.Add does this by itself.
func (q Quantity) In(kind model.Kind) Quantity {
	if kind == model.SpaceTruss && q.What.TitleInSpace != "" {
		q.Title = lang.M(q.What.TitleInSpace, q.What.ID)
	}
	return q
}

// Named is For, from the text of the name.
func Named(name string) Quantity { return For(quantity.Parse(name)) }

// Slip is what a quantity becomes when a student makes a known mistake.
type Slip struct {
	// Mistake is a diagnosis, such as "length", or one way of making it, such as
	// "length/vertical". All the slips of one Mistake in a graph are made together.
	Mistake string
	Cells   []*algebra.Node
}

// Slipped returns the Slip that turns a quantity into the given cells.
func Slipped(mistake string, cells ...*algebra.Node) Slip { return Slip{mistake, cells} }

// Diagnosis returns the diagnosis that a Slip's Mistake belongs to.
func Diagnosis(mistake string) string {
	diagnosis, _, _ := strings.Cut(mistake, "/")
	return diagnosis
}

// Is returns q as a scalar with the given formula.
func (q Quantity) Is(formula *algebra.Node, slips ...Slip) Quantity {
	q.Cells, q.Slips = []*algebra.Node{formula}, slips
	return q
}

// Scalar reports whether q is a single value.
func (q *Quantity) Scalar() bool { return q.Rows == 0 }

// Ref returns the symbol that stands for a scalar in later formulas.
func (q *Quantity) Ref() *algebra.Node { return q.At(0) }

// At returns the symbol that stands for a cell, counted row by row.
func (q *Quantity) At(cell int) *algebra.Node {
	if q.Scalar() && !q.shadowed {
		return algebra.Sym(q.Name)
	}
	return algebra.Sym(q.Name + "[" + strconv.Itoa(cell) + "]")
}

// Refs returns the symbols of all the cells.
func (q *Quantity) Refs() []*algebra.Node {
	refs := make([]*algebra.Node, len(q.Cells))
	for i := range refs {
		refs[i] = q.At(i)
	}
	return refs
}

// Dim returns the dimension of a cell.
func (q *Quantity) Dim(cell int) units.Dim {
	if q.Dims != nil {
		return q.Dims[cell]
	}
	return q.Measure.Dim()
}

// Mixed reports whether the cells differ in dimension, as forces and moments do.
func (q *Quantity) Mixed() bool {
	for _, d := range q.Dims {
		if d != q.Dims[0] {
			return true
		}
	}
	return false
}

// Uses returns the quantities that the formula of q names.
func (q *Quantity) Uses() []*Quantity { return q.uses }

// Unnamed returns a step of the arithmetic with no formula yet, to be added next. One with no symbol
// is printed as its value.
func (g *Graph) Unnamed(symbol lang.Math, dim units.Dim) Quantity {
	return Quantity{
		Name: "unnamed." + strconv.Itoa(len(g.Quantities)), Symbol: symbol, Hidden: true,
		Measure: quantity.MeasureOf(dim, quantity.Force, quantity.Moment, quantity.Length), Dims: []units.Dim{dim},
	}
}
