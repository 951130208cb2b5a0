package steps

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Grid is a vector or a matrix of formulas, which need not be a quantity.
type Grid struct {
	Cells []*algebra.Node // row by row; nil is 0
	Cols  int             // 0 for a vector
	Dim   func(cell int) units.Dim
	// Beside is written after the brackets and before the unit, such as the names of the rows.
	Beside lang.Math
}

// GridOf returns the cells of a vector or a matrix.
func GridOf(q *Quantity) Grid { return Grid{Cells: q.Refs(), Cols: q.Cols, Dim: q.Dim} }

// Grid writes a grid with no unit: in the working units or, where the step is worked in symbols, in
// closed form with its common factor in front. So is one whose symbols have no value.
func (v *Values) Grid(g Grid) lang.Math {
	known := !slices.ContainsFunc(g.Cells, func(n *algebra.Node) bool { return !v.KnownFormula(n) })
	if v.inSymbols {
		if closed := v.closedGrid(g); closed != "" {
			return closed
		}
	}
	values := make([]float64, len(g.Cells))
	for i, cell := range g.Cells {
		values[i] = v.ValueOf(cell) / v.Working(g.Dim(i)).Size()
	}
	if known {
		return numberGrid(values, g.Cols)
	}
	if factor, size := v.commonUnknowns(g); factor != nil {
		for i := range values {
			values[i] /= size
		}
		return notation.Factor(factor) + numberGrid(values, g.Cols)
	}
	cells := make([]lang.Math, len(g.Cells))
	for i, cell := range g.Cells {
		cells[i] = v.Number(cell, g.Dim(i))
	}
	return bracket(cells, g.Cols)
}

// commonUnknowns returns the product of symbols with no value that every cell is a multiple of, such
// as EI, and the value that stands in for it in the working units. It is nil if there is none.
func (v *Values) commonUnknowns(g Grid) (factor *algebra.Node, size float64) {
	var powers map[string]int
	for _, cell := range g.Cells {
		sum, ok := v.expand(algebra.Add(cell))
		if !ok || len(sum) > 1 || len(sum) == 1 && (len(sum[0].powers) == 0 || powers != nil && !maps.Equal(powers, sum[0].powers)) {
			return nil, 0
		}
		if len(sum) == 1 {
			powers = sum[0].powers
		}
	}
	var above, below []*algebra.Node
	size = 1
	for _, name := range v.inOrder(powers) {
		power := powers[name]
		size *= math.Pow(v.Symbol(name)/v.Working(v.dimOf(name)).Size(), float64(power))
		if power > 0 {
			above = append(above, algebra.Pow(algebra.Sym(name), power))
		} else {
			below = append(below, algebra.Pow(algebra.Sym(name), -power))
		}
	}
	return algebra.Div(algebra.Mul(above...), algebra.Mul(below...)), size
}

// closedGrid is empty unless every cell has a closed form that can be read as it stands.
func (v *Values) closedGrid(g Grid) (shown lang.Math) {
	formulas := make([]*algebra.Node, len(g.Cells))
	key := strings.Repeat("|", g.Cols)
	for i, cell := range g.Cells {
		formulas[i] = v.withoutLocals(algebra.Add(cell))
		key += formulas[i].String() + ";"
	}
	var closed closedCells
	err := v.exactly(func(s *closedSet) error {
		if _, done := s.grids[key]; !done {
			exprs, err := s.fromAll(formulas)
			if err != nil {
				return err
			}
			made := closedCells{shown: s.factored(exprs, g.Cols)}
			for _, e := range exprs {
				made.nodes = append(made.nodes, e.Node())
			}
			s.grids[key] = made
		}
		closed = s.grids[key]
		return nil
	})
	if err != nil {
		return ""
	}
	for i, n := range closed.nodes {
		if !v.faithful(n, g.Dim(i)) {
			return ""
		}
	}
	return closed.shown
}

// closedCells is a Grid in closed form, kept for the other variants of the blueprint.
type closedCells struct {
	nodes []*algebra.Node
	shown lang.Math
}

// factored writes a vector or a matrix with its common factor in front. Where that would put the
// shares of several loads or members over one denominator, each is written out instead: 12EI/L³ + k.
func (s *closedSet) factored(exprs []algebra.Expr, cols int) lang.Math {
	common, rest := s.field.Factor(exprs)
	factor := notation.Factor(common.Node())
	if common.IsZero() || len(rest) == 1 {
		factor, rest = "", exprs
	}
	cells, apart := make([]lang.Math, len(rest)), make([]lang.Math, len(rest))
	sums, fractions, fits := false, !hasSymbol(common.Node()) || cols == 0, true
	for i, e := range rest {
		cells[i], fractions = notation.Flat(e.Node()), fractions || e.Node().Op == algebra.OpDiv
	}
	for i, e := range exprs {
		terms := shares(e.Node())
		sums, fits = sums || len(terms) > 1, fits && terms != nil
		for _, term := range terms {
			reduced, err := s.from(term)
			apart[i], fits = notation.Sum(apart[i], notation.Flat(reduced.Node())), fits && err == nil
		}
	}
	// Nor is 1/L³ worth taking out of a frame's matrix, whose terms would then be EA·L² and 12EI.
	onlyBelow := common.Node().Op == algebra.OpDiv && !hasSymbol(common.Node().Args[0]) && hasSymbol(common.Node()) && cols > 2 && len(exprs) > cols
	if (sums && fractions || onlyBelow) && fits {
		return bracket(apart, cols)
	}
	return factor + bracket(cells, cols)
}

// shares multiplies out the sums of symbols in a closed form. It is nil if the form divides by such a
// sum, or would have more than a few terms.
func shares(n *algebra.Node) (terms []*algebra.Node) {
	const few = 4
	if !hasSymbol(n) {
		return []*algebra.Node{n}
	}
	parts := make([][]*algebra.Node, len(n.Args))
	for i, a := range n.Args {
		parts[i] = shares(a)
		if parts[i] == nil {
			return nil
		}
	}
	switch n.Op {
	case algebra.OpAdd:
		terms = slices.Concat(parts...)
	case algebra.OpNeg, algebra.OpMul, algebra.OpDiv:
		sum := max(0, slices.IndexFunc(parts, func(p []*algebra.Node) bool { return len(p) > 1 }))
		if n.Op == algebra.OpDiv && len(parts[1]) > 1 || slices.ContainsFunc(parts[sum+1:], func(p []*algebra.Node) bool { return len(p) > 1 }) {
			return nil
		}
		for _, term := range parts[sum] {
			args := slices.Clone(n.Args)
			args[sum] = term
			terms = append(terms, &algebra.Node{Op: n.Op, Args: args})
		}
	default:
		if !slices.ContainsFunc(parts, func(p []*algebra.Node) bool { return len(p) > 1 }) {
			terms = []*algebra.Node{n}
		}
	}
	if len(terms) > few {
		return nil
	}
	return terms
}

// Terms counts those that a formula has as a cell of a Grid. A number is one.
func (v *Values) Terms(formula *algebra.Node) int {
	if closed, ok := v.closedNode(formula); ok && v.inSymbols {
		return len(shares(closed))
	}
	return 1
}

// numberGrid puts the power of ten of very large or small numbers in front. Each keeps the digits
// that it has on its own.
func numberGrid(values []float64, cols int) lang.Math {
	largest := max(slices.Max(values), -slices.Min(values))
	power, front := 0.0, lang.Math("")
	if largest >= 1e5 && !math.IsInf(largest, 0) || largest > 0 && largest < 1e-2 {
		power = 3 * math.Floor(math.Log10(largest)/3)
		if largest > 1 {
			power = max(3, 3*math.Floor(math.Log10(largest/10)/3))
		} else if power < -3 && largest >= 1e-4 {
			power = -3
		}
		front = notation.F("10^{%d}", int(power))
	}
	cells := make([]lang.Math, len(values))
	for i, x := range values {
		_, rounded := notation.Rounded(x, notation.Significant)
		cells[i] = notation.Digits(rounded/math.Pow(10, power), 6)
	}
	return front + bracket(cells, cols)
}

func bracket(cells []lang.Math, cols int) lang.Math {
	if cols > 0 {
		return notation.Matrix(cells, cols)
	}
	return notation.Vector(cells...)
}

// GridWithUnit is Grid followed by its unit, or by the working units if its cells differ in dimension.
func (v *Values) GridWithUnit(g Grid) lang.Math {
	if v.inSymbols {
		if closed := v.closedGrid(g); closed != "" {
			return closed + g.Beside
		}
	}
	shown, unit := v.Grid(g)+g.Beside, v.Working(g.Dim(0))
	mixed, motions := false, true
	for i, cell := range g.Cells {
		known := v.KnownFormula(cell)
		mixed, motions = mixed || g.Dim(i) != g.Dim(0) || !known, motions && known && (g.Dim(i) == units.Length || g.Dim(i) == units.Dim{})
	}
	switch {
	case mixed && motions:
		return shown + notation.F(`\;(\text{%s, rad})`, v.Units().Length)
	case mixed:
		return shown + v.System()
	case g.Beside != "" && unit.Name != "":
		return shown + `\;(` + notation.Unit(unit) + ")"
	}
	return notation.WithUnit(shown, unit)
}

// Cell is Number for a table, whose fractions are written on one line.
func (v *Values) Cell(formula *algebra.Node, dim units.Dim) lang.Math {
	if closed, ok := v.closedInStep(algebra.Add(formula), dim); ok {
		return notation.Flat(closed)
	}
	return v.Number(formula, dim)
}

// Caption adds the working unit to that of a figure whose labels are Cells, if they are numbers.
func (v *Values) Caption(words lang.Msg, dim units.Dim) lang.Msg {
	if v.inSymbols {
		return words
	}
	return lang.M("steps.in_unit", words, notation.Unit(v.Working(dim)))
}

// Head writes the head of a column of Cells, with their unit if they are numbers.
func (v *Values) Head(symbol lang.Math, dim units.Dim, cells ...*algebra.Node) lang.Math {
	unit := v.Working(dim)
	inNumbers := func(cell *algebra.Node) bool {
		_, closed := v.closedInStep(algebra.Add(cell), dim)
		return !closed
	}
	switch {
	case unit.Name == "" || !slices.ContainsFunc(cells, inNumbers):
		return symbol
	case slices.ContainsFunc(cells, func(cell *algebra.Node) bool { return !v.KnownFormula(cell) }):
		return symbol + v.System()
	}
	return notation.F(`%s\;(%s)`, symbol, notation.Unit(unit))
}
