package steps

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// A beam is worked in kN and m, but nobody works out its section in metres. So a correction has a second
// system of units, model.SectionUnits, for the quantities that are AtSection. A value that goes from one
// system to the other is converted in plain sight.

// useSectionUnits chooses the working units until undo is called.
func (v *Values) useSectionUnits(on bool) (undo func()) {
	was := v.atSection
	v.atSection = on
	return func() { v.atSection = was }
}

// sectionInSymbols reports whether a property is worked in symbols because a dimension has no value.
func (v *Values) sectionInSymbols(q *Quantity) bool {
	if !q.Measure.OfSection() || v.Known(q) {
		return false
	}
	cells, closed := v.Exact(q)
	return closed && v.faithful(cells[0], q.Dim(0))
}

// Printed reports whether the correction of the model's questions works q out.
func (v *Values) Printed(q *Quantity) bool {
	if v.printed == nil {
		v.printed = v.Graph.leadingTo(v.asked(func(model.Form) bool { return true }))
	}
	return v.printed[q]
}

// Short reports whether a closed form can stand in a line for the value that it has.
func (v *Values) Short(closed *algebra.Node, dim units.Dim) bool {
	leaves, digits := size(closed)
	found, _, err := algebra.Dimension(closed, v.dimOf)
	return err == nil && found == dim && leaves <= shortLeaves && digits <= shortDigits
}

// ForSection writes the value of q in the units of the sections. It is empty if it is stated in them.
func (v *Values) ForSection(q *Quantity) lang.Math {
	defer v.useSectionUnits(true)()
	return v.inWorkingUnit(q)
}

func (v *Values) inWorkingUnit(q *Quantity) lang.Math {
	working := v.Working(q.Dim(0))
	if v.inSymbols || !v.Known(q) || v.Precise(q)[0] == 0 || sameSize(v.Unit(q), working) {
		return ""
	}
	return v.MeasureIn(q, working)
}

// BringToSection converts results of the structure to the units of the sections, if any needs it. Those
// that are nil are passed over.
func (v *Values) BringToSection(results ...*Quantity) []Item {
	var equations []lang.Math
	for _, q := range results {
		if q != nil && v.ForSection(q) != "" {
			equations = append(equations, notation.Chain(q.Symbol, v.Measure(q), v.ForSection(q)))
		}
	}
	if equations == nil {
		return nil
	}
	return []Item{Row(equations...)}
}

// BringToStructure converts a property of a section to the units of the structure and multiplies out its
// rigidity, if the work on the structure uses it.
func (v *Values) BringToStructure(property *Quantity) []Item {
	defer v.useSectionUnits(false)()
	uses := func(q *Quantity) bool { return !q.AtSection && slices.Contains(q.uses, property) }
	needed := slices.DeleteFunc(slices.Clone(v.Graph.Quantities), func(q *Quantity) bool { return !v.Printed(q) })
	if !v.Known(property) || !v.WantsNumbers() || !slices.ContainsFunc(needed, uses) {
		return nil
	}
	var equations []lang.Math
	if value := v.inWorkingUnit(property); value != "" {
		equations = append(equations, notation.Chain(property.Symbol, value))
	}
	for _, pair := range v.rigidities() {
		modulus, _ := v.param(pair[0])
		deforms := func(q *Quantity) bool { return uses(q) && q.names(modulus.Name) }
		if pair[1] == property.Name && !modulus.Unknown && slices.ContainsFunc(needed, deforms) {
			product, _ := v.rigidity(pair)
			equations = append(equations, notation.Chain(notation.Symbol(modulus.Name)+" "+property.Symbol,
				v.datum(modulus)+`\times `+v.Number(property.Ref(), property.Dim(0)), notation.WithUnit(product, v.Working(modulus.Unit.Dim.Mul(property.Dim(0))))))
		}
	}
	if equations == nil {
		return nil
	}
	return []Item{Row(equations...)}
}

// names reports whether the formula of q holds a symbol.
func (q *Quantity) names(symbol string) (found bool) {
	for _, cell := range slices.Concat(q.Cells, q.matrix) {
		cell.EachSymbol(func(name string) { found = found || name == symbol })
	}
	return found
}

// rigidities returns the products that are put in as one number. They belong to the units of the structure.
func (v *Values) rigidities() [][2]string {
	if v.atSection {
		return nil
	}
	return v.Graph.data().rigidities
}
