package engine

import (
	"cmp"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Box is the place for one answer.
type Box struct {
	Label    string // the question's number, and a letter if it has several boxes: "1", "2a"
	Question int    // an index in Model.Questions
	Quantity *steps.Quantity
	Values   *steps.Values // shared by the boxes of one method; nil unless Solved
	Form     model.Form

	// Unit is that of a bare number. It serves every cell of a vector or matrix.
	Unit units.Unit
	// ByCell says that cells of several dimensions are each in their own working unit, such as kip and
	// kip·ft. Unit is then that of the first.
	ByCell bool

	Points    float64 // on the family's own scale
	Tolerance float64 // a fraction; 0 for the exam's
}

// Kind returns the kind of answer that the box takes.
func (b Box) Kind() quantity.Answer {
	switch {
	case b.Quantity.Several:
		return quantity.SetAnswer
	case b.Quantity.Choices != nil:
		return quantity.ChoiceAnswer
	case !b.Solved():
		return quantity.HandAnswer
	case len(b.Quantity.Cells) > 1:
		return quantity.MatrixAnswer
	case b.Form == model.Numeric && !b.Function() || b.Quantity.Measure == quantity.Count:
		return quantity.NumberAnswer
	}
	return quantity.FormulaAnswer
}

// Calculated reports whether the answer is made of numbers or formulas.
func (b Box) Calculated() bool {
	kind := b.Kind()
	return kind == quantity.NumberAnswer || kind == quantity.FormulaAnswer || kind == quantity.MatrixAnswer
}

// Measured reports whether the answer is marked to a tolerance, which a count or a name is not.
func (b Box) Measured() bool { return b.Calculated() && b.Quantity.Measure != quantity.Count }

// TakesFormulas reports whether a formula, or a matrix of them, can be right.
func (b Box) TakesFormulas() bool { return b.Measured() && (b.Form != model.Numeric || b.Function()) }

// TakesNumbers reports whether a number in the box's unit, or a matrix of them, can be right.
func (b Box) TakesNumbers() bool {
	return b.Calculated() && b.Form != model.Symbolic && !b.Function() && b.Valued()
}

// Function reports whether the answer is a formula in the distance along a member. Numbers in it are
// in the box's unit and the working unit of length.
func (b Box) Function() bool { return b.Quantity.Stretch() != nil }

// Valued reports whether the answer can be written with no symbol but the x of a Function. The parts
// of a function or a diagram are judged together, so that no box is seen to be the one that is zero.
func (b Box) Valued() bool {
	if !b.Function() {
		return b.Values.Known(cmp.Or(b.Quantity.Whole, b.Quantity))
	}
	return !slices.ContainsFunc(b.Quantity.Whole.Stretches, func(s steps.Stretch) bool {
		return slices.ContainsFunc(s.Poly, func(c *algebra.Node) bool { return !b.Values.KnownFormula(c) })
	})
}

// UnitAt returns the unit of a bare number in one cell.
func (b Box) UnitAt(cell int) units.Unit {
	if b.ByCell {
		return b.Values.Working(b.Quantity.Dim(cell))
	}
	return b.Unit
}

// UnitLabel returns the unit to print beside the box.
func (b Box) UnitLabel() lang.Math {
	if b.ByCell {
		system := b.Values.Units()
		return notation.F(`\text{%s, %s}`, system.Force, system.Length)
	}
	return steps.UnitLabel(b.Quantity, b.Unit)
}

// Measure writes the right value in the unit of the box. It is empty where there is none.
func (b Box) Measure() lang.Math {
	if b.ByCell {
		return b.Values.Measure(b.Quantity)
	}
	return b.Values.MeasureIn(b.Quantity, b.Unit)
}
