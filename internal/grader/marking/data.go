package marking

import (
	"slices"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// data says how the box reads a result such as -75/EI, or is nil if it takes none: a general
// formula is asked for, or the key holds no datum that could have been put in.
func (t *target) data() *answertext.Data {
	if t.Form == model.Symbolic || t.known() && !t.Quantity.Scalar() {
		return nil
	}
	params := t.Values.Params()
	holdsData := func(formula *algebra.Node) bool {
		return contains(formula, func(n *algebra.Node) bool {
			return n.Op == algebra.OpSym && !answertext.Stands(params[factsOf(t.Values).index[n.Name]])
		})
	}
	if dim, _ := t.keyDimension(0); t.closedForm() != nil && dim == t.Quantity.Dim(0) && !slices.ContainsFunc(t.closedForm(), holdsData) {
		return nil
	}
	working := t.Values.Model.Units()
	d := &answertext.Data{Systems: []model.Units{working}, Needed: !t.known()}
	if working.Customary() { // loads are often given in both
		d.Systems = append(d.Systems, model.Units{Force: "kip", Length: working.Length}, model.Units{Force: "lbf", Length: working.Length})
	}
	return d
}

// holdData keeps the data at the student's values, at the points where an answer that has them put
// in is compared with the key. Only the symbols that it leaves standing move.
func (t *target) holdData(a *answertext.Answer) {
	if !slices.ContainsFunc(a.Cells, func(c answertext.Cell) bool { return c.InData }) {
		return
	}
	params := t.Values.Params()
	t.points = []*steps.Values{}
	for trial := range pointCount {
		moved := factsOf(t.Values).move(params, trial)
		for i, p := range params {
			isIt := func(n *algebra.Node) bool { return n.Op == algebra.OpSym && n.Name == p.Name }
			if !p.Unknown && !slices.ContainsFunc(a.Cells, func(c answertext.Cell) bool { return contains(c.Expr, isIt) }) {
				moved[i] = p.Value
			}
		}
		if point := t.Values.At(moved); t.Values.Graph.Holds(point) {
			t.points = append(t.points, point)
		}
	}
}
