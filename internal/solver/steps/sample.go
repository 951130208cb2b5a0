package steps

import (
	"slices"
	"strconv"

	"github.com/gusset/gusset/solver/algebra"
)

// sampled is the value that a function takes at one value of its variable.
type sampled struct {
	variable string
	at       *algebra.Node
	*Quantity
}

// Sample adds the value of q, a function of a variable, at one place, with the given formulas.
// A student's own q takes their place (see Values.EachSample), which is how an error is carried
// through a derivative or an integral.
func (g *Graph) Sample(q *Quantity, variable string, at *algebra.Node, cells []*algebra.Node) *Quantity {
	name := q.Name + "@" + strconv.Itoa(len(q.samples))
	added := g.Add(Quantity{Name: name, Measure: q.Measure, Dims: q.Dims, Rows: q.Rows, Cols: q.Cols, Cells: cells, Hidden: true})
	added.uses = append(added.uses, q)
	q.samples = append(q.samples, sampled{variable, at, added})
	return added
}

// EachSample visits the samples of q, each with the values at its place.
func (v *Values) EachSample(q *Quantity, visit func(name string, there *Values)) {
	for _, s := range q.samples {
		params := slices.Clone(v.params)
		params[v.Graph.params[s.variable]] = v.Eval(s.at)
		visit(s.Name, v.At(params))
	}
}
