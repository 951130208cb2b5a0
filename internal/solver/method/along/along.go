// Package along finishes the work of any method that has found the forces on the members' ends. It
// adds what happens along the members: the values at named points, the functions of x, the key values
// of the diagrams and the extremes, each with its step of the correction.
//
// Forces follow from statics; package member states their signs. A deflection follows from the
// curvature v″ = M/EI + κ₀, integrated twice between the translations of the two ends. So no rotation
// of a node is needed, and a hinge is no special case.
package along

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// Solved is what a method knows of a structure. Its functions are called only for what is needed,
// and may add steps of their own.
type Solved struct {
	Member func(element int) Member
	// Translation gives the displacements of a node. It is nil for a method that finds none.
	Translation func(node int) (ux, uy *algebra.Node)
}

// Member is what a method knows of one element.
type Member struct {
	Axis   member.Axis
	Forces member.Forces
	// After lists what the correction must have shown before the forces are written out, or Axial, if it
	// is set, before N is.
	After, Axial []*steps.Quantity
	// Flank is set by a method that finds the forces by a cut. Otherwise they follow from those on the first end.
	Flank *Flank
	// Route, if set, rewrites a formula of the forces in the way that a student may also take, or gives nil.
	Route func(formula *algebra.Node) *algebra.Node
}

// Flank is the side of a cut that is kept: 0 for that of the first node. Beyond is what acts there besides
// the member's own loads, by its names, each at its place on the line of the member.
type Flank struct {
	Side   int
	Beyond []member.PointLoad
}

// Add adds those of the asked quantities that are this package's and that g does not have yet. If
// asked is nil, it adds the extremes and the values at the points.
func Add(g *steps.Graph, asked quantity.Names, solved Solved) error {
	w := &work{g: g, m: g.Model, asked: asked, solved: solved, spans: map[int]*span{}}
	w.addLaws()
	if err := w.addPoints(); err != nil {
		return err
	}
	w.addDiagrams()
	w.addExtremes()
	return nil
}

// work is the graph being finished.
type work struct {
	g      *steps.Graph
	m      *model.Model
	asked  quantity.Names
	solved Solved

	spans map[int]*span
	rule  *steps.Quantity // stands for the paragraph that states the signs
}

// span is a member, with what has been worked out for it so far.
type span struct {
	Member
	model.Element
	index int

	written map[*quantity.Kind]*steps.Quantity // see work.write
	size    *algebra.Node                      // see work.sizeOf
	line    *elasticLine
}

func (w *work) span(element int) *span {
	if w.spans[element] == nil {
		w.spans[element] = &span{Member: w.solved.Member(element), Element: w.m.Elements[element], index: element, written: map[*quantity.Kind]*steps.Quantity{}}
	}
	return w.spans[element]
}

// wanted reports whether a quantity is still to be added.
func (w *work) wanted(name quantity.Name) bool {
	if w.g.Find(name) != nil {
		return false
	}
	if w.asked == nil {
		return !name.InParts()
	}
	return slices.ContainsFunc(w.asked, func(asked quantity.Name) bool { return asked.WithPart(0) == name })
}

// force is one of N, V and M, with the kinds of quantity that are made from it.
type force struct {
	at, along, diagram *quantity.Kind
	of                 func(member.Forces, model.Convention) member.Law
}

var (
	axial  = force{quantity.NAt, quantity.NAlong, quantity.DiagramN, func(f member.Forces, _ model.Convention) member.Law { return f.N }}
	shear  = force{quantity.VAt, quantity.VAlong, quantity.DiagramV, member.Forces.Shear}
	moment = force{quantity.MAt, quantity.MAlong, quantity.DiagramM, func(f member.Forces, _ model.Convention) member.Law { return f.M }}
	forces = []force{axial, shear, moment}
)

// in reports whether an element carries the force along its length.
func (f force) in(m *model.Model, e model.Element) bool {
	if f.at == quantity.NAt {
		return e.Type != model.Spring && (e.Type != model.Bending || m.Kind == model.Frame)
	}
	return e.Type == model.Bending
}

func (f force) letter() lang.Math { return f.diagram.Symbol }

func (w *work) law(f force, s *span) member.Law { return f.of(s.Forces, w.m.Convention) }

// sizeOf returns the greatest force in a member, against which round-off is told from a value. A
// moment counts as divided by the length.
func (w *work) sizeOf(s *span) *algebra.Node {
	if s.size == nil {
		var sizes []*algebra.Node
		for i, stretch := range s.Forces.M {
			middle := algebra.Div(algebra.Add(stretch.From, algebra.Mul(algebra.Int(2), stretch.To)), algebra.Int(3))
			for _, x := range []*algebra.Node{stretch.From, middle} {
				for _, value := range []*algebra.Node{s.Forces.N[i].Poly.At(x), s.Forces.V[i].Poly.At(x), algebra.Div(stretch.Poly.At(x), s.Axis.Length)} {
					sizes = append(sizes, algebra.Call("abs", value))
				}
			}
		}
		s.size = w.hide("size."+s.ID, "", quantity.Force, algebra.Call("max", sizes...)).Ref()
	}
	return s.size
}

// scale is sizeOf, for values of one of the forces.
func (w *work) scale(f force, s *span) *algebra.Node {
	if f.at == quantity.MAt {
		return algebra.Mul(w.sizeOf(s), s.Axis.Length)
	}
	return w.sizeOf(s)
}

func (w *work) hide(name string, symbol lang.Math, measure quantity.Measure, formula *algebra.Node) *steps.Quantity {
	return w.g.Add(steps.Quantity{Name: "along." + name, Symbol: symbol, Measure: measure, Hidden: true}.Is(formula))
}

func (w *work) step(heading string, weight float64, yields, after []*steps.Quantity, explain func(*steps.Values) []steps.Item) {
	w.g.Step(steps.Step{Title: lang.M("along." + heading), Weight: weight, Yields: yields, After: after, Explain: explain})
}

// offer lists the method's other way to a result.
func (s *span) offer(q *steps.Quantity) {
	if s.Route == nil {
		return
	}
	if route := s.Route(q.Cells[0]); route != nil {
		q.Also = append(q.Also, []*algebra.Node{route})
	}
}

func abscissa(g *steps.Graph) lang.Math { return notation.Formula(g.Abscissa()) }

// place writes a distance along a member.
func place(v *steps.Values, x *algebra.Node) lang.Math { return v.AmountOf(x, units.Length) }

// result writes "symbol = result".
func result(v *steps.Values, q *steps.Quantity) lang.Math {
	return notation.Chain(q.Symbol, v.Amount(q.Ref(), q.Measure))
}
