package modes

import (
	"math"
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/method/stiffness"
	"github.com/gusset/gusset/internal/solver/sketch"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// shape is that of one mode.
type shape struct {
	*steps.Quantity
	mode  int
	spare int // a row of the equations that it was not found from
}

// dynamic returns K − λM.
func (w *work) dynamic(lambda *node) func(i, j int) *node {
	return func(i, j int) *node {
		if i == j {
			return sub(at(w.k)(i, i), mul(lambda, at(w.mass)(i, i)))
		}
		return at(w.k)(i, j)
	}
}

// addShapes adds those that are unique, and closes the correction with the ones that are asked for.
func (w *work) addShapes() (err error) {
	var asked []shape
	for mode := range w.roots {
		if w.repeated(mode) {
			err = lang.M("modes.no_unique_shape")
			continue
		}
		if s := w.addShape(mode); w.asked == nil || slices.Contains(w.asked, s.What) {
			asked = append(asked, s)
		}
	}
	if asked != nil {
		var after []*steps.Quantity
		for _, s := range asked {
			after = append(after, s.Quantity)
		}
		w.g.Step(steps.Step{Title: lang.M("modes.shapes_title"), Closing: true, After: after, Explain: func(v *steps.Values) (items []steps.Item) {
			for _, s := range asked {
				items = append(items, w.draw(v, s)...)
			}
			return items
		}})
	}
	w.addCheck(asked)
	return err
}

// lastMoving returns the last coordinate that moves in a mode. The cofactors of K − λM are in
// proportion to φᵢ·φⱼ, so those of one row give the shape.
func (w *work) lastMoving(v *steps.Values, mode int) int {
	const still = 3e-7 // of the largest entry
	n := len(w.coordinates)
	size := func(i, j int) float64 { return math.Abs(v.Eval(cofactor(n, w.dynamic(w.roots[mode].Ref()), i, j))) }
	largest, last := 0, n-1
	for i := range n {
		if size(i, i) > size(largest, largest) {
			largest = i
		}
	}
	for size(largest, last) < still*size(largest, largest) {
		last--
	}
	return last
}

// move finds one entry of a shape from some rows of (K − λM)·φ = 0.
type move struct {
	entry   int
	rows    []int
	formula func(cell func(i, j int) *node) *node
}

// next returns the moves that find more of the entries that are nil. It looks, from the last row up, for a
// row that holds a single unknown, off its diagonal, where no term can vanish by chance.
func (w *work) next(entries []*node) []move {
	n, known := len(entries), slices.Clone(entries)
	byRow := func(entry, row int) []move {
		return []move{{entry, []int{row}, func(cell func(i, j int) *node) *node { return neg(div(rowSum(cell, row, known), cell(row, entry))) }}}
	}
	var unknown []int
	for j, entry := range known {
		if entry == nil {
			unknown = append(unknown, j)
		}
	}
	for row := n - 1; row >= 0; row-- {
		held := slices.DeleteFunc(slices.Clone(unknown), func(j int) bool { return j != row && w.g.IsZero(at(w.k)(row, j)) })
		if len(held) == 1 && held[0] != row {
			return byRow(held[0], row)
		}
	}
	if len(unknown) == 1 { // it is coupled to no other
		return byRow(unknown[0], unknown[0])
	}
	var moves []move
	for entry := range 2 { // by Cramer's rule on the first two rows
		moves = append(moves, move{entry, []int{0, 1}, func(cell func(i, j int) *node) *node {
			return div(cofactor(n, cell, 2, entry), cofactor(n, cell, 2, 2))
		}})
	}
	return moves
}

// rowSum returns a row of a matrix times a vector, in which nil is 0.
func rowSum(cell func(i, j int) *node, row int, vector []*node) (sum *node) {
	for j, entry := range vector {
		sum = add(sum, mul(cell(row, j), entry))
	}
	return add(sum)
}

func (w *work) addShape(mode int) shape {
	n, last := len(w.coordinates), steps.Settle(w.g, func(v *steps.Values) int { return w.lastMoving(v, mode) })
	symbol := func(entry int) lang.Math { return notation.F(`\phi_{%d%d}`, entry+1, mode+1) }
	// The graph goes through ω, which a student may have got wrong, and the correction through λ.
	cell := w.dynamic(algebra.Pow(w.omegas[mode].Ref(), 2))

	entries := slices.Repeat([]*node{zero}, n)
	clear(entries[:last])
	entries[last] = one
	var moves []move
	var yields []*steps.Quantity
	var used []int
	for slices.Contains(entries, nil) {
		for _, m := range w.next(entries) {
			found := w.hide(symbol(m.entry), units.Dim{}, m.formula(cell))
			moves, yields, used, entries[m.entry] = append(moves, m), append(yields, found), append(used, m.rows...), found.Ref()
		}
	}

	q := steps.For(of(quantity.ModeShape, mode))
	q.Rows, q.Cells, q.Labels, q.CellSymbol, q.Dictated = n, entries, w.labels(), symbol, []int{last}
	scaled := func(by int, entry func(int) *node) (cells []*node) {
		for j := range n {
			cells = append(cells, div(entry(j), entry(by)))
		}
		return cells
	}
	for row := range n { // leaving out any one row gives the shape, and another one for a wrong frequency
		q.Also = append(q.Also, scaled(last, func(j int) *node { return cofactor(n, cell, row, j) }))
	}
	if last > 0 {
		q.Slips = []steps.Slip{steps.Slipped("mode-scale", scaled(0, func(j int) *node { return entries[j] })...)}
	}
	s := shape{Quantity: w.g.Add(q), mode: mode}
	for slices.Contains(used, s.spare) {
		s.spare++
	}

	w.g.Step(steps.Step{Title: lang.M("modes.shape_title", mode+1), Weight: float64(n) / 2, Yields: append(slices.Clip(yields), s.Quantity), Explain: func(v *steps.Values) []steps.Item {
		system := notation.F(`\left(%s - %s[M]\right)%s = \{0\}`, w.k.Symbol, w.roots[mode].Symbol, s.Symbol)
		items := []steps.Item{steps.Say("modes.set_entry", symbol(last), system)}
		if last < n-1 {
			items = []steps.Item{steps.Say("modes.set_earlier_entry", symbol(last), system, notation.Join(`,\;`, s.Labels[last+1:]...))}
		}
		for i, m := range moves {
			line, note := steps.LineOf(yields[i]), lang.M("modes.row", m.rows[0]+1)
			line.Formula = m.formula(w.dynamic(w.roots[mode].Ref()))
			if len(m.rows) == 2 {
				note = lang.M("modes.first_rows")
			}
			items = append(items, steps.Equation{Math: v.Write(line), Note: note})
		}
		return append(items, valueOf(v, s.Quantity))
	}})
	return s
}

// draw shows a mode as the structure under the inertia forces λ·M·φ, which hold it in that very shape.
func (w *work) draw(v *steps.Values, s shape) []steps.Item {
	loaded, drawn := v.Model.Unloaded(), sketch.Mode{}
	for i, c := range w.coordinates {
		entry := v.Precise(s.Quantity)[i]
		force := algebra.Float(v.Value(w.roots[s.mode]) * v.Eval(c.mass) * entry)
		load, shown := model.NodalLoad{Node: c.node, Fx: force}, sketch.Entry{Node: c.node, Move: sketch.Point{X: entry}}
		if c.direction == model.AlongY {
			load.Fx, load.Fy, shown.Move = nil, force, sketch.Point{Y: entry}
		}
		if v.Known(s.Quantity) {
			shown.Label = notation.Number(entry)
		}
		loaded.NodalLoads, drawn.Entries = append(loaded.NodalLoads, load), append(drawn.Entries, shown)
	}
	var err error
	if drawn.Deformed, err = stiffness.Deformed(loaded); err != nil {
		return nil
	}
	drawn.Model = v.Model
	return []steps.Item{steps.Figure{Sketch: drawn, Caption: lang.M("modes.mode", s.mode+1)}}
}

// addCheck closes with the orthogonality of two shapes, with the spare row of one, or else with the
// product of the roots.
func (w *work) addCheck(shapes []shape) {
	check := steps.Step{Title: lang.M("modes.check"), Closing: true}
	switch n := len(w.coordinates); {
	case n == 1:
		return
	case len(shapes) >= 2:
		a, b := shapes[0], shapes[1]
		var sum *node
		for i := range n {
			sum = add(sum, mul(at(w.mass)(i, i), a.At(i), b.At(i)))
		}
		check.After = []*steps.Quantity{a.Quantity, b.Quantity}
		check.Explain = func(v *steps.Values) []steps.Item {
			return []steps.Item{steps.Equation{Math: v.Balance(notation.F(`%s^{T}[M]%s`, a.Symbol, b.Symbol), sum, units.Mass), Note: lang.M("modes.orthogonal")}}
		}
	case len(shapes) == 1:
		s := shapes[0]
		check.After = []*steps.Quantity{s.Quantity}
		check.Explain = func(v *steps.Values) []steps.Item {
			sum := sub(rowSum(at(w.k), s.spare, s.Refs()), mul(w.roots[s.mode].Ref(), at(w.mass)(s.spare, s.spare), s.At(s.spare)))
			return []steps.Item{steps.Equation{Math: v.Balance("", sum, units.Stiffness), Note: lang.M("modes.spare_row", s.spare+1)}}
		}
	default:
		var product []*node
		for _, root := range w.roots {
			product = append(product, root.Ref())
		}
		check.After = w.roots
		check.Explain = func(v *steps.Values) []steps.Item {
			last := w.invariants[n-1]
			return []steps.Item{steps.Equation{Math: notation.Chain(v.Write(steps.Line{Formula: mul(product...), Dim: last.Dim(0)}), last.Symbol)}}
		}
	}
	w.g.Step(check)
}
