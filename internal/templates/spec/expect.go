package spec

import (
	"slices"

	"github.com/gusset/gusset/internal/base/customary"
	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/templates/tomlfile"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Expected is an entry of [expect]: a result that was worked out by other means.
type Expected struct {
	Quantity   string
	Line       int
	Rows, Cols int    // 0 for a scalar; only Cols is 0 for a vector
	Cells      []Cell // row by row
}

// Cell is one expected value.
type Cell struct {
	Text string
	// Expr is over the model's parameters and x. It is nil, with the reason in Err, where Text
	// is no formula, which is no fault if the quantity is a name.
	Expr *algebra.Node
	Err  error
}

func (s *Blueprint) expected(section *value) ([]Expected, error) {
	r := &reader{Reader: &tomlfile.Reader{File: s.file}, Blueprint: s}
	var all []Expected
	var read func(prefix string, table *value)
	read = func(prefix string, table *value) {
		for _, v := range r.Table(table) {
			if v.Is(tomlfile.Table) { // uy.2 = ..., written without quotes
				read(prefix+v.Key+".", v)
			} else {
				all = append(all, r.readExpected(prefix+v.Key, v))
			}
		}
	}
	read("", section)
	slices.SortStableFunc(all, func(a, b Expected) int { return a.Line - b.Line })
	return all, r.Err()
}

func (r *reader) readExpected(name string, v *value) Expected {
	e := Expected{Quantity: name, Line: v.Line}
	if v.Is(tomlfile.Array) {
		e.Rows = len(v.Items)
	}
	for i, row := range v.List() {
		cols := 0
		if row.Is(tomlfile.Array) {
			cols = len(row.Items)
		}
		if i > 0 && cols != e.Cols {
			r.Fault(row, lang.M("spec.ragged", name))
		}
		e.Cols = cols
		for _, written := range row.List() {
			cell := Cell{Text: r.String(written)}
			if quantity.Parse(name).Dim.Time == units.Force.Time && !r.isDeclared("lb") { // a force is in it
				cell.Text = customary.Weighed(cell.Text)
			}
			cell.Expr, cell.Err = r.parseValue(cell.Text, "")
			if cell.Err != nil {
				cell.Expr, cell.Err = r.parse(cell.Text, func(name string) bool { return name == "x" })
			}
			cell.Expr = r.substitute(nil, cell.Expr)
			e.Cells = append(e.Cells, cell)
		}
	}
	return e
}
