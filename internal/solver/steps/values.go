package steps

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// Values is a Graph evaluated for one variant, each quantity when it is first wanted.
// It is not safe for concurrent use.
type Values struct {
	Graph *Graph
	Model *model.Model

	params []float64
	// A run is made for every account of every wrong answer, and needs few of the quantities.
	// So it has only a slot for each: 0 until it is wanted, unchanged, or 1 + its place in cells.
	slots  []int32
	cells  [][]float64
	lookup func(string) float64

	// Set by With.
	base    *Values
	mistake string
	given   Given

	closed    *closedSet
	needsWide bool // floats would lose too many digits for this variant
	wides     map[*Quantity][]wide

	// For printing.
	locals    map[string]local
	numeric   map[*Quantity]bool // a line that is worked in numbers takes their values
	precise   map[*Quantity][]float64
	cancel    map[*Quantity]bool // see symbolsCancel
	symbolic  map[*Quantity]bool // what a question wants in symbols rests on these
	unvalued  bool               // a length or a load has no value
	printed   map[*Quantity]bool // what the questions rest on
	atSection bool               // see useSectionUnits
	inSymbols bool               // of the step that is being written
}

// unchanged is the slot of a quantity that is as in the base.
const unchanged = -1

// Given holds a student's values, in SI, by the quantity's name. A NaN cell is not given.
type Given map[string][]float64

// Evaluate returns the graph's values for m, which must have the blueprint of g.Model.
func (g *Graph) Evaluate(m *model.Model) *Values {
	params := make([]float64, 0, len(m.Params)+len(g.Variables))
	for _, p := range m.Params {
		params = append(params, p.Value)
	}
	for _, standIn := range g.standIns {
		params = append(params, m.Eval(standIn))
	}
	return g.values(m, params, stiffnessContrast(m) > wideContrast)
}

func (g *Graph) values(m *model.Model, params []float64, needsWide bool) *Values {
	v := &Values{Graph: g, Model: m, params: params, needsWide: needsWide, slots: make([]int32, len(g.Quantities))}
	v.lookup = v.Symbol
	return v
}

// Params returns the model's parameters followed by the graph's variables.
func (v *Values) Params() []model.Param {
	if len(v.Graph.Variables) == 0 {
		return v.Model.Params
	}
	params := slices.Concat(v.Model.Params, v.Graph.Variables)
	for i, standIn := range v.Graph.standIns {
		params[len(v.Model.Params)+i].Value = v.Model.Eval(standIn)
	}
	return params
}

// At returns the right values at another point, given in the order of Params. They are only
// meaningful where Graph.Holds, and only for floats: Model stays that of v.
func (v *Values) At(params []float64) *Values { return v.Graph.values(v.Model, params, v.needsWide) }

// With runs the graph again at the same point with a known mistake made (or none, if it is
// empty) and with the given values in place of the computed ones. To learn what follows for a
// quantity from earlier answers, leave its own answer out of given. The result is for floats only.
func (v *Values) With(mistake string, given Given) *Values {
	if v.base != nil {
		v = v.base
	}
	again := v.At(v.params)
	again.base, again.mistake, again.given = v, mistake, given
	return again
}

// Redo makes a result of With start again with another mistake and other given values, in the
// same memory. The cells that it has returned so far stay as they are.
func (v *Values) Redo(mistake string, given Given) {
	clear(v.slots)
	v.cells, v.mistake, v.given = v.cells[:0], mistake, given
}

// Symbol returns the value of a parameter, or of a cell named by Quantity.At; NaN if unknown.
func (v *Values) Symbol(name string) float64 {
	if p, ok := v.Graph.places[name]; ok && p.quantity != nil {
		return v.Of(p.quantity)[p.index]
	} else if ok {
		return v.params[p.index]
	}
	if q, cell := v.Graph.resolve(name); q != nil {
		return v.Of(q)[cell]
	}
	return math.NaN()
}

// Eval returns the value of a formula of parameters and quantities, such as a cell of Also.
func (v *Values) Eval(formula *algebra.Node) float64 { return formula.Eval(v.lookup) }

// Value returns the value of a scalar.
func (v *Values) Value(q *Quantity) float64 { return v.Of(q)[0] }

// Of returns the cells of q in SI, which the caller must not change. They are NaN or
// infinite where a student's values leave no result.
func (v *Values) Of(q *Quantity) []float64 {
	if slot := v.slot(q); slot != unchanged {
		return v.cells[slot-1]
	}
	return v.base.Of(q)
}

func (v *Values) slot(q *Quantity) int32 {
	if v.slots[q.index] == 0 {
		cells := v.compute(q)
		v.slots[q.index] = unchanged
		if cells != nil {
			v.cells = append(v.cells, cells)
			v.slots[q.index] = int32(len(v.cells))
		}
	}
	return v.slots[q.index]
}

// Changed reports whether the mistake or the given values of With reach q.
func (v *Values) Changed(q *Quantity) bool {
	return v.base != nil && len(q.Cells) > 0 && v.slot(q) != unchanged
}

// compute returns nil for a quantity that is as in the base.
func (v *Values) compute(q *Quantity) []float64 {
	if v.needsWide && v.base == nil {
		cells := make([]float64, len(q.Cells))
		for i, w := range v.wideOf(q) {
			cells[i] = narrow(w)
		}
		return cells
	}
	formulas, slipped := q.Cells, false
	for _, s := range q.Slips {
		if s.Mistake == v.mistake {
			formulas, slipped = s.Cells, true
		}
	}
	given := v.given[q.Name]
	if len(given) != len(formulas) {
		given = nil
	}
	if v.base != nil && !slipped && given == nil && !slices.ContainsFunc(q.uses, v.Changed) {
		return nil
	}
	if given != nil && !slices.ContainsFunc(given, math.IsNaN) {
		return given
	}
	cells := v.evalAll(formulas)
	if q.matrix != nil {
		eliminate(v.evalAll(q.matrix), cells)
	}
	for i, x := range given {
		if !math.IsNaN(x) {
			cells[i] = x
		}
	}
	return cells
}

func (v *Values) evalAll(formulas []*algebra.Node) []float64 {
	values := make([]float64, len(formulas))
	for i, f := range formulas {
		values[i] = v.Eval(f) + 0 // adding 0 turns -0 into 0
	}
	return values
}

// eliminate overwrites b with the solution of a·x = b, by Gauss's method with row pivoting.
// Unknowns that are only round-off become 0; a singular system gives NaN.
func eliminate(a, b []float64) {
	const roundOff = 1e-13
	n := len(b)
	minus := func(x, y float64) float64 {
		if d := x - y; !(math.Abs(d) < roundOff*math.Abs(x)) {
			return d
		}
		return 0
	}
	weight := make([]float64, n)
	for i, x := range a {
		weight[i%n] = max(weight[i%n], math.Sqrt(math.Abs(x)))
	}
	for k := range n {
		pivot := k
		for i := k + 1; i < n; i++ {
			if math.Abs(a[i*n+k]) > math.Abs(a[pivot*n+k]) {
				pivot = i
			}
		}
		if a[pivot*n+k] == 0 {
			for i := range b {
				b[i] = math.NaN()
			}
			return
		}
		for j := k; j < n; j++ {
			a[k*n+j], a[pivot*n+j] = a[pivot*n+j], a[k*n+j]
		}
		b[k], b[pivot] = b[pivot], b[k]
		for i := k + 1; i < n; i++ {
			if f := a[i*n+k] / a[k*n+k]; f != 0 {
				for j := k + 1; j < n; j++ {
					a[i*n+j] = minus(a[i*n+j], f*a[k*n+j])
				}
				b[i] = minus(b[i], f*b[k])
			}
		}
	}
	largest := 0.0
	for i := n - 1; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			b[i] = minus(b[i], a[i*n+j]*b[j])
		}
		b[i] /= a[i*n+i]
		largest = max(largest, math.Abs(b[i])*weight[i])
	}
	for i := range b {
		if math.Abs(b[i])*weight[i] <= roundOff*largest {
			b[i] = 0
		}
	}
}
