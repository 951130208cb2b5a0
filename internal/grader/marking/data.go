package marking

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gusset/gusset/internal/grader/answertext"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// data says how the box reads a result such as -75/EI, or is nil if it takes none: a general
// formula is asked for, or the key holds no datum that could have been put in.
func (t *target) data() *answertext.Data {
	if t.Form == model.Symbolic || t.known() && !t.Quantity.Scalar() {
		return nil
	}
	params := t.Values.Params()
	d := &answertext.Data{Needed: !t.known()}
	d.Forces, d.Length = dataUnits(t.Values.Model)
	holdsData := func(formula *algebra.Node) bool {
		return contains(formula, func(n *algebra.Node) bool {
			return n.Op == algebra.OpSym && !answertext.Stands(params[factsOf(t.Values).index[n.Name]])
		})
	}
	if dim, _ := t.keyDimension(0); t.closedForm() != nil && dim == t.Quantity.Dim(0) && !slices.ContainsFunc(t.closedForm(), holdsData) {
		return nil
	}
	return d
}

// dataUnits returns the units of force and of length that a model's loads and spans are written in.
func dataUnits(m *model.Model) (forces []units.Unit, length units.Unit) {
	var written []units.Unit
	for _, n := range m.Nodes {
		for _, coordinate := range []*algebra.Node{n.X, n.Y} {
			if coordinate == nil {
				continue
			}
			contains(coordinate, func(n *algebra.Node) bool {
				if i := slices.IndexFunc(m.Params, func(p model.Param) bool { return p.Name == n.Name }); n.Op == algebra.OpSym && i >= 0 {
					written = append(written, m.Params[i].Unit)
				} else if n.Op == algebra.OpUnit {
					written = append(written, *n.Unit)
				}
				return false
			})
		}
	}
	for _, p := range m.Params {
		if !answertext.Stands(p) && (p.Unit.Dim == units.Force || p.Unit.Dim == units.Moment || p.Unit.Dim == units.Stiffness) {
			written = append(written, p.Unit)
		}
	}
	var lengthName string
	for _, u := range written {
		for _, name := range strings.FieldsFunc(compoundNames.Replace(u.Name), func(c rune) bool { return c == '*' || c == '/' }) {
			if simple, _ := units.Parse(name); simple.Dim == units.Force {
				forces = append(forces, simple)
			} else if simple.Dim == units.Length {
				lengthName = cmp.Or(lengthName, name)
			}
		}
	}
	if forces == nil && (lengthName == "ft" || lengthName == "in") {
		forces = []units.Unit{units.Must("kip"), units.Must("lbf")}
	} else if forces == nil {
		forces = []units.Unit{units.Must("kN")}
	}
	return forces, units.Must(cmp.Or(lengthName, "m"))
}

var compoundNames = strings.NewReplacer("klf", "kip/ft", "plf", "lbf/ft")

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
