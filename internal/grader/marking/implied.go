package marking

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
)

// An implication is what a wrong answer makes of another quantity, by reasoning that the graph
// has no formula for: symmetry, a derivative, or a step taken backwards.
type implication struct {
	name  string
	from  *earlier
	cells expectation
}

// implications returns the sets of implications that a student may have drawn on the way to a box.
func (p *paper) implications(t *target, used []*earlier) (sets [][]implication) {
	var bySymmetry, byCalculus, byWork, backwards []implication
	for _, e := range slices.Backward(p.earlier) {
		if !e.wrong() || e.implied {
			continue
		}
		bySymmetry = append(bySymmetry, t.mirrored(e)...)
		byCalculus = append(byCalculus, t.differentiated(e)...)
		byWork = append(byWork, t.worked(e)...)
		if len(backwards) < maxAlone {
			backwards = append(backwards, t.reversed(e, used)...)
		}
	}
	for _, set := range slices.AppendSeq([][]implication{bySymmetry, byCalculus, byWork}, slices.Chunk(backwards, 1)) {
		if set != nil {
			sets = append(sets, set)
		}
	}
	return sets
}

// open returns the quantity of that name if the box can rest on it and no answer gave it, or nil.
func (t *target) open(name string) *steps.Quantity {
	q := t.Values.Graph.Get(name)
	if q != t.Quantity && (!t.reach().quantities[q] || slices.ContainsFunc(t.paper.earlier, func(e *earlier) bool { return e.Quantity.Name == name })) {
		return nil
	}
	return q
}

func agree(x, y float64) bool { return math.Abs(x-y) <= 1e-6*math.Abs(y) }

// mirrored gives the mirror images of a result the same size, where the key does.
func (t *target) mirrored(e *earlier) (list []implication) {
	if !e.Quantity.Scalar() || e.key[0] == 0 {
		return nil
	}
	value := e.answer.Cells[0]
	for _, name := range e.images() {
		q := t.open(name)
		if q == nil || !agree(math.Abs(t.Values.Value(q)), math.Abs(e.key[0])) {
			continue
		}
		// One value written in box after box shows no sense of symmetry.
		if slices.ContainsFunc(t.paper.earlier, func(f *earlier) bool {
			return f.wrong() && f.answer.Cells[0].Value == value.Value && !agree(math.Abs(f.key[0]), math.Abs(e.key[0]))
		}) {
			return nil
		}
		sign := math.Copysign(1, t.Values.Value(q)/e.key[0])
		list = append(list, implication{name, e, func(point *steps.Values) []float64 { return []float64{sign * point.Eval(value.Expr)} }})
	}
	return list
}

// images names the same result at the nodes or elements that lie across the structure's axes.
func (e *earlier) images() []string {
	m := e.Values.Model
	what := e.Quantity.What
	if e.mirrors != nil || !what.Mirrors {
		return e.mirrors
	}
	// A node or an element is placed by the sum of its two ends.
	type place struct {
		id   string
		ends r3.Vec
	}
	var places []place
	low, high := m.Place(0), m.Place(0)
	for i, n := range m.Nodes {
		p := m.Place(i)
		low, high = r3.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}, r3.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
		places = append(places, place{n.ID, r3.Add(p, p)})
	}
	if what.Owner == quantity.Element {
		places = places[:0]
		for _, element := range m.Elements {
			first, last := element.Ends()
			places = append(places, place{element.ID, r3.Add(m.Place(first), m.Place(last))})
		}
	}
	e.mirrors = []string{}
	own := slices.IndexFunc(places, func(p place) bool { return p.id == what.ID })
	slack, middle := 2*roundOff*r3.Norm(r3.Sub(high, low)), r3.Add(low, high)
	facing := func(a, b, middle float64) bool { return math.Abs(a-b) <= slack || math.Abs(a+b-2*middle) <= slack }
	for i, p := range places {
		if own < 0 || i == own {
			continue
		}
		if a, b := p.ends, places[own].ends; facing(a.X, b.X, middle.X) && facing(a.Y, b.Y, middle.Y) && facing(a.Z, b.Z, middle.Z) {
			e.mirrors = append(e.mirrors, what.Of(p.id).String())
		}
	}
	return e.mirrors
}

// reversed finds what would have led to an earlier answer: the value of the box itself, or of a
// displacement that was not asked for and that both rest on, if there are few.
func (t *target) reversed(e *earlier, used []*earlier) (list []implication) {
	const few = 3
	box := t.Box
	box.Quantity = t.Values.Graph.Get(e.Quantity.Name)
	if box.Quantity == nil || box.Quantity == t.Quantity || e.derived || !e.Quantity.Scalar() {
		return nil
	}
	needs := reachOf(box).needs
	if t.Quantity.Scalar() && t.Quantity.Measure != quantity.Count && slices.Contains(needs, t.Quantity) {
		return []implication{solvedFor(t.Quantity, box.Quantity, e, used)}
	}
	for _, q := range needs {
		moves := q.Measure == quantity.Displacement || q.Measure == quantity.Rotation
		if moves && q.Scalar() && !q.Hidden && q != box.Quantity && t.open(q.Name) != nil && t.Values.Value(q) != 0 && slices.Contains(t.reach().needs, q) {
			list = append(list, solvedFor(q, box.Quantity, e, used))
			if len(list) > few {
				return nil
			}
		}
	}
	return list
}

// solvedFor gives a cause the value at which its effect is the answer e, if the step is linear.
func solvedFor(cause, effect *steps.Quantity, e *earlier, used []*earlier) implication {
	return implication{cause.Name, e, func(point *steps.Values) []float64 {
		given := history{used: used}.given(point)
		delete(given, effect.Name)
		outcome := func(x float64) float64 {
			given[cause.Name] = []float64{x}
			return point.With("", given).Value(effect)
		}
		want, start := e.at(point, point.Of(effect), false)[0], point.Value(cause)
		step := start
		if step == 0 {
			step = point.Scale(cause, 0)
		}
		first := outcome(start)
		x := start + step*(want-first)/(outcome(start+step)-first)
		if math.IsInf(x, 0) || !agree(outcome(x), want) {
			x = math.NaN()
		}
		return []float64{x}
	}}
}

// loadOn returns the nodal load that works through the displacement of a box, or nil.
func (t *target) loadOn() *algebra.Node {
	what := t.Quantity.What
	var parts []*algebra.Node
	for _, l := range t.Values.Model.NodalLoads {
		load, along := map[quantity.Axis]*algebra.Node{quantity.AlongX: l.Fx, quantity.AlongY: l.Fy, quantity.AlongZ: l.Fz, quantity.AboutZ: l.Mz}[what.Axis]
		if along && what.Moves() && t.Values.Model.Nodes[l.Node].ID == what.ID {
			parts = append(parts, load)
		}
	}
	if parts == nil {
		return nil
	}
	return algebra.Add(parts...)
}

// worked takes a displacement as twice the energy over the load, where that load is the only one.
func (t *target) worked(e *earlier) []implication {
	if e.Quantity.What.Kind != quantity.U {
		return nil
	}
	load := t.loadOn()
	if load == nil || !agree(2*e.key[0]/t.Values.Eval(load), t.key[0]) {
		return nil
	}
	return []implication{{t.Quantity.Name, e, func(point *steps.Values) []float64 {
		return []float64{2 * point.Eval(e.answer.Cells[0].Expr) / point.Eval(load)}
	}}}
}

// A calculation makes the cells of one quantity from the formulas of another.
type calculation func(formulas []*algebra.Node, point *steps.Values) []float64

// calculated applies a calculation to an answer, provided that it takes the one key to the other.
func (t *target) calculated(name string, e *earlier, calculate calculation) []implication {
	q := t.open(name)
	if q == nil || e.closedForm() == nil {
		return nil
	}
	key := t.Values.Of(q)
	slack := 1e-6 * max(slices.Max(key), -slices.Min(key))
	if !slices.EqualFunc(calculate(e.closedForm(), t.Values), key, func(x, y float64) bool { return math.Abs(x-y) <= slack }) {
		return nil
	}
	typed := make([]*algebra.Node, len(e.answer.Cells))
	for i, c := range e.answer.Cells {
		typed[i] = c.Expr
	}
	return []implication{{name, e, func(point *steps.Values) []float64 { return calculate(typed, point) }}}
}

// valueWith evaluates a formula at a point, but for one symbol.
func valueWith(f *algebra.Node, point *steps.Values, symbol string, value float64) float64 {
	return f.Eval(func(name string) float64 {
		if name == symbol {
			return value
		}
		return point.Symbol(name)
	})
}

// slope returns the derivative of a formula by a symbol, over a step that is small beside size.
func slope(f *algebra.Node, point *steps.Values, symbol string, at, size float64) float64 {
	step := 1e-4 * size
	return (valueWith(f, point, symbol, at+step) - valueWith(f, point, symbol, at-step)) / (2 * step)
}

// differentiated applies Castigliano's theorem to the student's own formula for the energy, or
// for a force.
func (t *target) differentiated(e *earlier) (list []implication) {
	name := t.Quantity.Name
	if e.Quantity.What.Kind == quantity.N {
		name = quantity.Name{Kind: quantity.UnderUnitLoad, Load: &t.Quantity.What, Force: &e.Quantity.What}.String()
	} else if e.Quantity.What.Kind != quantity.U {
		return nil
	}
	load := t.loadOn()
	if !e.answer.Symbolic() {
		return nil
	}
	load.EachSymbol(func(symbol string) {
		list = append(list, t.calculated(name, e, func(formulas []*algebra.Node, point *steps.Values) []float64 {
			at := point.Symbol(symbol)
			return []float64{slope(formulas[0], point, symbol, at, at) / slope(load, point, symbol, at, at)}
		})...)
	})
	return list
}
