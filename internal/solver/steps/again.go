package steps

import (
	"slices"

	"github.com/gusset/gusset/solver/algebra"
)

// Again returns formulas as they would be if a parameter had another value. It adds a hidden
// copy of each quantity that they rest on, under a name that starts with prefix.
func (g *Graph) Again(prefix, param string, value *algebra.Node, formulas []*algebra.Node) []*algebra.Node {
	var used []*Quantity
	copies := map[*Quantity]*Quantity{}
	rewrite := func(formulas []*algebra.Node) (changed []*algebra.Node) {
		for _, f := range formulas {
			changed = append(changed, f.Replace(func(name string) *algebra.Node {
				if name == param {
					return value
				}
				if _, isParam := g.params[name]; isParam {
					return nil
				}
				q, cell := g.resolve(name)
				if copies[q] == nil {
					used = append(used, q)
					return nil
				}
				return copies[q].At(cell)
			}))
		}
		return changed
	}
	rewrite(formulas) // with no copy made yet, this only fills used
	for _, q := range g.Needs(used...) {
		cells, matrix := rewrite(q.Cells), rewrite(q.matrix)
		if q.AtSection && slices.Equal(cells, q.Cells) {
			continue // a section stays as it is under another load, and so does a student's error in it
		}
		c := Quantity{
			Name: prefix + q.Name, Symbol: q.Symbol, Measure: q.Measure, Dims: q.Dims,
			Rows: q.Rows, Cols: q.Cols, Cells: cells, matrix: matrix, Hidden: true, AtSection: q.AtSection,
		}
		for _, s := range q.Slips {
			c.Slips = append(c.Slips, Slip{s.Mistake, rewrite(s.Cells)})
		}
		copies[q] = g.Add(c)
	}
	return rewrite(formulas)
}
