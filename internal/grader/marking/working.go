package marking

import (
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/engine"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// working is the solution of an exercise in the form that the search for causes runs. The variants
// that have the same graphs share it.
type working struct {
	asked   []*steps.Quantity // by box: what tells it from the working of other questions
	program *steps.Program
	places  []place        // by box
	graphs  []*steps.Graph // by box: those of the freed model
	dials   []dial

	parts func() []part // see partsOf
}

// place says where a box is in the program.
type place struct {
	cells  []int              // for a choice, the score of each
	twins  []int              // the cells of the same quantity, by any method
	routes [][]steps.Register // the graph's other formulas for it
}

// A dial is one thing that a student may have got wrong, by a factor that is still to be found.
type dial struct {
	cells   []int    // those that the factor multiplies
	datum   lang.Msg // empty for an intermediate result, and for a group of data
	element string   // the one whose property it is, if any
	param   int      // its index in the model, or notParam
	isDatum bool
}

const notParam = -1

// workings holds those of one graph.
type workings struct {
	sync.Mutex
	list []*working
}

func workingOf(solution *steps.Values, boxes []engine.Box) *working {
	const kept = 8 // an exam has one; only the questions made up by Ask differ
	known := &factsOf(solution).workings
	known.Lock()
	defer known.Unlock()
	for _, w := range known.list {
		if slices.EqualFunc(w.asked, boxes, func(q *steps.Quantity, b engine.Box) bool { return q == b.Quantity }) {
			return w
		}
	}
	w := newWorking(solution.Model, boxes)
	known.list = append(known.list[max(len(known.list)-kept, 0):], w)
	return w
}

// counterparts returns the boxes that another model has in place of the given ones, or nil if it
// cannot be solved or lacks one.
func counterparts(m *model.Model, boxes []engine.Box) (found []engine.Box) {
	// No gate has passed this model: a fitted length may be negative. A method that trips on it
	// costs the student one candidate, and does not stop a class from being marked.
	defer func() {
		if recover() != nil {
			found = nil
		}
	}()
	ex, err := engine.Pose(m)
	if err != nil {
		return nil
	}
	found = make([]engine.Box, len(boxes))
	for i, b := range boxes {
		at := slices.IndexFunc(ex.Boxes, func(other engine.Box) bool {
			return other.Question == b.Question && other.Quantity.Name == b.Quantity.Name && len(other.Quantity.Cells) == len(b.Quantity.Cells)
		})
		if at < 0 {
			return nil
		}
		found[i] = ex.Boxes[at]
	}
	return found
}

func newWorking(m *model.Model, boxes []engine.Box) *working {
	w := &working{program: steps.NewProgram(), places: make([]place, len(boxes))}
	w.parts = sync.OnceValue(func() []part { return partsOf(m) })
	for _, b := range boxes {
		w.asked = append(w.asked, b.Quantity)
	}
	free, data := freed(m)
	if freeBoxes := counterparts(free, boxes); freeBoxes != nil {
		boxes = freeBoxes
	}
	for i, b := range boxes {
		w.graphs = append(w.graphs, b.Values.Graph)
		for cell := range b.Quantity.Cells {
			w.places[i].cells = append(w.places[i].cells, w.program.Cell(b.Values.Graph, b.Quantity, cell))
		}
	}
	// The other routes come last, so that fitting a dial never runs them.
	w.addDataDials(m, data)
	w.addResultDials()
	for i, b := range boxes {
		for _, route := range b.Quantity.Also {
			var registers []steps.Register
			for _, f := range route {
				registers = append(registers, w.program.Formula(b.Values.Graph, f))
			}
			w.places[i].routes = append(w.places[i].routes, registers)
		}
	}
	w.program.Seal()
	for at, c := range w.program.Cells {
		for i, b := range boxes {
			if c.Quantity != nil && c.Quantity.Name == b.Quantity.Name && len(c.Quantity.Cells) == len(w.places[i].cells) {
				w.places[i].twins = append(w.places[i].twins, at)
			}
		}
	}
	return w
}

// groups collects cells under keys, in the order in which the keys first come.
type groups[K comparable] struct {
	index map[K]int
	cells [][]int
}

func (g *groups[K]) add(key K, cell int) {
	if g.index == nil {
		g.index = map[K]int{}
	}
	if _, known := g.index[key]; !known {
		g.index[key], g.cells = len(g.cells), append(g.cells, nil)
	}
	g.cells[g.index[key]] = append(g.cells[g.index[key]], cell)
}

// addDials adds one for each set of cells that has none yet.
func (w *working) addDials(sets [][]int, isDatum bool) {
	for _, cells := range sets {
		if !slices.ContainsFunc(w.dials, func(d dial) bool { return slices.Equal(d.cells, cells) }) {
			w.dials = append(w.dials, dial{cells: cells, param: notParam, isDatum: isDatum})
		}
	}
}

// addDataDials adds each parameter, each local datum, and the local data that go together: those
// written alike, the components of one load, and all the loads.
func (w *working) addDataDials(m *model.Model, data []localDatum) {
	var together groups[string]
	for at, c := range w.program.Cells {
		d := dial{cells: []int{at}, param: slices.IndexFunc(m.Params, func(p model.Param) bool { return p.Name == c.Param }), isDatum: true}
		local := slices.IndexFunc(data, func(d localDatum) bool { return d.factor == c.Param })
		switch {
		case d.param != notParam:
			d.datum = lang.M("marking.reason", notation.Symbol(c.Param))
		case local >= 0:
			d.datum, d.element = data[local].words, data[local].element
			together.add(data[local].alike, at)
			if data[local].isLoad {
				together.add("", at)
				together.add(d.datum.Error(), at)
			}
		case c.Quantity != nil && c.Quantity.What.Kind == quantity.MemberLength: // it is read off the figure
			d.datum, d.element = lang.M("marking.length_of", c.Quantity.What.ID), c.Quantity.What.ID
		}
		if d.datum.Key != "" {
			w.dials = append(w.dials, d)
		}
	}
	w.addDials(together.cells, true)
}

// addResultDials adds each intermediate result: as a whole, by its cells of one dimension (the
// moments of a load vector), and cell by cell. A formula that is remembered wrongly spoils every
// result of its kind, so these go together too, unless one of them rests on another.
func (w *working) addResultDials() {
	const handSized = 9 // the most cells of a result that are tried one by one
	type key struct {
		stem     string
		quantity *steps.Quantity
		dim      units.Dim
		byDim    bool
		cell     int // from 1
	}
	var results groups[key]
	chained := map[string]bool{}
	for _, c := range w.program.Cells {
		if q := c.Quantity; q != nil {
			stem := quantity.Stem(q.Name)
			chained[stem] = chained[stem] || slices.ContainsFunc(q.Uses(), func(used *steps.Quantity) bool { return quantity.Stem(used.Name) == stem })
		}
	}
	for at, c := range w.program.Cells {
		q := c.Quantity
		if q == nil || q.Measure == quantity.Count {
			continue
		}
		results.add(key{quantity: q}, at)
		results.add(key{quantity: q, dim: q.Dim(c.Index), byDim: true}, at)
		if len(q.Cells) <= handSized {
			cell := c.Index
			if q.Rows == q.Cols && q.Cols > 0 { // a symmetric matrix is wrong on both sides
				cell = min(cell, cell%q.Cols*q.Cols+cell/q.Cols)
			}
			results.add(key{quantity: q, cell: cell + 1}, at)
		}
		if stem := quantity.Stem(q.Name); !chained[stem] {
			results.add(key{stem: stem}, at)
			results.add(key{stem: stem, dim: q.Dim(c.Index), byDim: true}, at)
		}
	}
	w.addDials(results.cells, false)
}
