package engine

import (
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/method/frame"
)

// need is what some questions want of a method.
type need struct {
	bends  bool // the model is a beam or a frame
	degree int  // of indeterminacy, if it bends
	// Besides forces, they ask for: rotations of nodes, other motions or the energy, an elastic line,
	// or the working of the force method.
	turns, moves, line, gaps bool
}

func (n need) forcesOnly() bool { return !n.turns && !n.moves && !n.line && !n.gaps }

// needOf returns false if a name belongs to the stiffness method, or to no method at all.
func needOf(m *model.Model, asked []string) (n need, byHand bool) {
	for _, name := range quantity.ParseAll(slices.Concat(asked, definedNeeds(m, asked))) {
		switch {
		case slices.ContainsFunc(m.Defined, func(d model.Formula) bool { return d.Name == name.String() }):
		case frame.IsForce(name.Kind), name.Kind == quantity.Degree, name.Role == quantity.Strength, name.Role == quantity.Moving:
		case m.Kind == model.SpaceTruss && (name.Role == quantity.Geometry || name.Kind == quantity.Stability): // the joints start from these
		case name.Role == quantity.Property, name.Role == quantity.SectionStress, name.Role == quantity.Buckling:
		case name.Kind == quantity.Rz:
			n.turns = true
		case name.Kind == quantity.ElasticLine:
			n.line = true
		case name.Moves(), name.Role == quantity.Deflection, name.Kind == quantity.U:
			n.moves = true
		case name.Owner == quantity.Redundant:
			n.gaps = true
		default:
			return n, false
		}
	}
	if !slices.ContainsFunc(asked, func(name string) bool { return quantity.Parse(name).Kind != quantity.Degree }) {
		return n, false
	}
	if f, err := frame.New(m); err == nil {
		n.bends, n.degree = true, f.Degree()
	}
	return n, true
}

// defaultMethod returns the one that serves all the questions of m that name none, so that an error
// is carried from one to the next. It is the first of the simplest that answers them, or else the first
// method that applies. An exam of the first release keeps the latter, which it was marked by.
func defaultMethod(m *model.Model, numeric bool) string {
	var asked []string
	for _, q := range m.Questions {
		if q.Method == "" && !isStated(q) {
			asked = append(asked, q.Ask...)
		}
	}
	if asked == nil {
		return ""
	}
	if n, byHand := needOf(m, asked); byHand && !m.FirstRelease && m.Kind != model.Oscillator && !Large(m) {
		for _, choice := range simplest {
			if choice.suits(n) && answers(m, choice.method, numeric, asked) {
				return choice.method
			}
		}
	}
	how, _ := pick(m, "")
	return how.Name
}

// answers reports whether a method applies to m and yields all that is asked.
func answers(m *model.Model, method string, numeric bool, asked []string) bool {
	// The questions that name the method share its graph.
	var all []string
	for _, q := range m.Questions {
		if (q.Method == "" || q.Method == method) && !isStated(q) {
			all = append(all, q.Ask...)
		}
	}
	v, err := evaluate(m, request{method, all, numeric})
	return err == nil && !slices.ContainsFunc(asked, func(name string) bool { return v.Graph.Get(name) == nil || v.Graph.Get(name).Hidden })
}
