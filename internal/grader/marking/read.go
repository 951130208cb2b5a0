package marking

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Read returns how a text would be read in a box, and tells nothing of whether it is right.
// A blank text gives the zero Reading, and an unreadable one the reason.
func Read(box engine.Box, text string, l lang.Language) (Reading, error) {
	if box.Kind() == quantity.HandAnswer {
		return Reading{}, nil
	}
	var r Result
	err := (&paper{rules: Rules{Language: l}}).target(box).read(text, &r, nil)
	return r.Reading, err
}

var axes = map[quantity.Axis]answertext.Axis{
	quantity.AlongMember: answertext.Axial, quantity.AlongX: answertext.Horizontal,
	quantity.AlongY: answertext.Vertical, quantity.AboutZ: answertext.Turning,
}

// axis returns the line along which words such as "down" or "hogging" give the answer its sign.
func (t *target) axis() answertext.Axis {
	q, m := t.Quantity, t.Values.Model
	if q.What.Kind == quantity.GreatestM {
		return answertext.Unsigned
	}
	if m.Kind == model.SpaceTruss && q.What.Owner == quantity.Node { // its figure has an up, but no right
		if q.What.Axis == m.Vertical().Displacement().Axis {
			return answertext.Vertical
		}
		return answertext.NoAxis
	}
	if q.What.States&quantity.BendingSign == 0 {
		return axes[q.What.Axis]
	}
	// A positive moment is a sagging one only in a member that runs from left to right.
	var rightwards, leftwards, upright bool
	for _, e := range m.Elements {
		if q.What.Owner != quantity.Element && e.Type == model.Bending || q.What.Owner == quantity.Element && e.ID == q.What.ID {
			first, last := e.Ends()
			run := t.Values.Eval(m.Nodes[last].X) - t.Values.Eval(m.Nodes[first].X)
			rightwards, leftwards, upright = rightwards || run > 0, leftwards || run < 0, upright || run == 0
		}
	}
	switch {
	case upright || rightwards == leftwards:
		return answertext.NoAxis
	case rightwards:
		return answertext.Sagging
	}
	return answertext.Hogging
}

// read fills in what r says of the text. Negligible gives the size of a zero. If it is nil, the key
// plays no part, since a reading that depended on it would give it away.
func (t *target) read(text string, r *Result, negligible func() float64) (err error) {
	// One text that the reader trips on goes to the teacher, and does not stop a whole class.
	defer func() {
		if bug := recover(); bug != nil {
			*r, err = Result{}, lang.M("marking.bug", fmt.Sprint(bug))
		}
	}()
	q := t.Quantity
	if q.Choices != nil {
		return t.readChoices(text, r)
	}
	if rows, cols, ok := answertext.Size(text); ok && q.What.Layout == quantity.Size {
		defer func() { r.Reading.Text, r.Reading.Math = rows+"×"+cols, lang.Math(rows+`\times `+cols) }()
		text = rows
		if rows != cols {
			text = "0" // no such matrix is oblong, and none is empty
		}
	}
	box := answertext.Box{
		Language: t.paper.rules.Language, Symbols: factsOf(t.Values).symbols, Value: t.Values.Symbol,
		Rows: q.Rows, Cols: q.Cols, Dims: q.Dims, Unit: t.Unit, Angle: q.Measure == quantity.Angle, Axis: t.axis(),
		Formula: t.Form == model.Symbolic, Number: t.Form == model.Numeric,
		Position: q.What.Role == quantity.Extreme && q.Measure == quantity.Length, FormulaDim: t.keyDimension, Data: t.data, Working: t.Values.Units,
		Negligible: func() float64 { return 0 },
	}
	if negligible != nil {
		box.Negligible = negligible
		box.Right = func(cell int, value float64) bool { return t.near(cell, value, t.key[cell], t.tolerance, 0) }
	}
	if t.Function() {
		box.Function, box.Data = &answertext.Function{X: t.Values.Model.Abscissa(), Units: t.Values.Units()}, nil
	}
	if t.ByCell {
		box.System = new(t.Values.Units())
	}
	if box.Dims == nil {
		box.Dims = slices.Repeat([]units.Dim{q.Dim(0)}, len(q.Cells))
	}
	r.answer, err = answertext.Read(text, &box)
	if r.answer.Cells != nil {
		r.Reading = t.show(&r.answer)
	}
	return err
}

// show writes out an answer as it was read.
func (t *target) show(a *answertext.Answer) (r Reading) {
	if known := t.known(); known || !a.Symbolic() {
		r.Values = make([]float64, len(a.Cells))
		for i, c := range a.Cells {
			r.Values[i] = c.Value
		}
	}
	if a.Rows == 0 {
		n := a.Cells[0].Written
		if a.Unit != nil && a.Unit.Name != "" && !n.IsZero() {
			n = measured(n, a.Unit)
		}
		r.Text, r.Math = n.String(), notation.Formula(n)
		return r
	}
	texts, shown := make([]string, len(a.Cells)), make([]lang.Math, len(a.Cells))
	for i, c := range a.Cells {
		texts[i], shown[i] = c.Written.String(), notation.Formula(c.Written)
	}
	r.Text, r.Math = gridText(texts, a.Cols), notation.Vector(shown...)
	if a.Cols > 0 {
		r.Math = notation.Matrix(shown, a.Cols)
	}
	factor, unit := a.Factor, a.Unit
	if factor != nil && factor.Op == algebra.OpUnit {
		factor, unit = nil, factor.Unit
	} else if factor != nil && factor.Op == algebra.OpMul && factor.Args[len(factor.Args)-1].Op == algebra.OpUnit {
		last := len(factor.Args) - 1
		factor, unit = algebra.Mul(factor.Args[:last]...), factor.Args[last].Unit
	}
	if factor != nil {
		text := factor.String()
		if factor.Op == algebra.OpAdd {
			text = "(" + text + ")"
		}
		r.Text, r.Math = text+"*"+r.Text, notation.Factor(factor)+r.Math
	}
	switch {
	case a.System != nil && t.Quantity.Mixed():
		r.Text, r.Math = r.Text+" "+systemText(*a.System), r.Math+notation.F(`\;\text{%s, %s}`, a.System.Force, a.System.Length)
	case unit != nil && unit.Name != "":
		r.Text, r.Math = r.Text+" "+unitText(t.Quantity, *unit), r.Math+`\;`+steps.UnitLabel(t.Quantity, *unit)
	}
	return r
}

// measured returns n with its unit. Unlike algebra.Mul, it keeps a factor of 1.
func measured(n *algebra.Node, unit *units.Unit) *algebra.Node {
	if n.Op == algebra.OpNeg {
		return algebra.Neg(measured(n.Args[0], unit))
	}
	return &algebra.Node{Op: algebra.OpMul, Args: []*algebra.Node{n, {Op: algebra.OpUnit, Unit: unit}}}
}

func systemText(u model.Units) string { return "(" + u.Force + ", " + u.Length + ")" }

// unitText names the unit of a vector or matrix: for cells that differ in dimension, their system.
func unitText(q *steps.Quantity, u units.Unit) string {
	switch {
	case q.Mixed() && u.Size() == 1000:
		return "(kN, m)"
	case q.Mixed() && u.Size() == 1:
		return "(SI)"
	}
	return u.Name
}

// gridText writes cells as [a, b; c, d]; with no columns they are a vector.
func gridText(cells []string, cols int) string {
	var rows []string
	for row := range slices.Chunk(cells, max(cols, 1)) {
		rows = append(rows, strings.Join(row, ", "))
	}
	return "[" + strings.Join(rows, "; ") + "]"
}
