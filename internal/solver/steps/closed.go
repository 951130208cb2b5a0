package steps

import (
	"errors"
	"slices"
	"sync"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/solver/algebra"
)

// closedForms caches a graph's exact results. A closed form may rest on a sign, as |a-b|
// does, so there is one set for each pattern of signs that the variants have shown.
type closedForms struct {
	sync.Mutex
	sets []*closedSet
}

type closedSet struct {
	graph   *Graph
	field   *algebra.Field
	point   []float64       // the parameters from which the field takes its signs
	results []*closedResult // by quantity
	// What corrections print besides the quantities, by the text of its formulas.
	simplified map[string]*algebra.Node
	grids      map[string]closedCells
	bound      []binding // a stack of what the formulas being worked out use
}

type binding struct {
	name string
	expr algebra.Expr
}

type closedResult struct {
	exprs []algebra.Expr // by cell
	done  []bool         // whether each of exprs is worked out
	err   error
	nodes []*algebra.Node
	shown lang.Math
}

var errNumeric = errors.New("closed forms are off")

// exactly runs work on a set of closed forms that holds for v.
func (v *Values) exactly(work func(*closedSet) error) error {
	g := v.Graph
	if g.Numeric {
		return errNumeric
	}
	g.closed.Lock()
	defer g.closed.Unlock()
	try := func(set *closedSet) (held bool, err error) {
		err = work(set)
		// A failure other than size may be that of the set's own values, such as a sign that is 0/0 there.
		shared := err == nil || errors.Is(err, algebra.ErrTooLarge) || slices.Equal(set.point, v.params)
		return shared && set.field.Holds(v.lookup), err
	}
	if v.closed != nil {
		if held, err := try(v.closed); held {
			return err
		}
	}
	for _, set := range g.closed.sets {
		if set != v.closed && set.field.Holds(v.lookup) {
			if held, err := try(set); held {
				v.closed = set
				return err
			}
		}
	}
	values := make(map[string]float64, len(g.params))
	for name, i := range g.params {
		values[name] = v.params[i]
	}
	v.closed = &closedSet{graph: g, field: algebra.NewField(values), point: v.params, results: make([]*closedResult, len(g.Quantities))}
	v.closed.simplified, v.closed.grids = map[string]*algebra.Node{}, map[string]closedCells{}
	err := work(v.closed)
	if err == nil || errors.Is(err, algebra.ErrTooLarge) {
		g.closed.sets = append(g.closed.sets, v.closed)
	}
	return err
}

// from returns the exact value of a formula of parameters and quantities.
func (s *closedSet) from(formula *algebra.Node) (algebra.Expr, error) {
	if formula.IsZero() {
		return algebra.Expr{}, nil
	}
	// The field is not re-entered: whatever the formula uses is worked out first.
	start := len(s.bound)
	defer func() { s.bound = s.bound[:start] }()
	lookup := func(name string) (algebra.Expr, bool) {
		for _, b := range s.bound[start:] {
			if b.name == name {
				return b.expr, true
			}
		}
		return algebra.Expr{}, false
	}
	var err error
	formula.EachSymbol(func(name string) {
		if _, done := lookup(name); done || err != nil {
			return
		}
		if q, cell := s.resolve(name); q != nil {
			var expr algebra.Expr
			expr, err = s.cell(q, cell)
			s.bound = append(s.bound, binding{name, expr})
		}
	})
	if err != nil {
		return algebra.Expr{}, err
	}
	if formula.Op == algebra.OpSym && len(s.bound) > start {
		return s.bound[start].expr, nil
	}
	return s.field.From(formula, lookup)
}

func (s *closedSet) resolve(name string) (*Quantity, int) {
	if _, isParam := s.graph.params[name]; isParam {
		return nil, 0
	}
	return s.graph.resolve(name)
}

func (s *closedSet) fromAll(formulas []*algebra.Node) (exprs []algebra.Expr, err error) {
	exprs = make([]algebra.Expr, len(formulas))
	for i, f := range formulas {
		exprs[i], err = s.from(f)
		if err != nil {
			return nil, err
		}
	}
	return exprs, nil
}

func (s *closedSet) result(q *Quantity) *closedResult {
	r := s.results[q.index]
	if r == nil {
		r = &closedResult{exprs: make([]algebra.Expr, len(q.Cells)), done: make([]bool, len(q.Cells))}
		s.results[q.index] = r
	}
	return r
}

func (s *closedSet) cell(q *Quantity, cell int) (algebra.Expr, error) {
	r := s.result(q)
	switch {
	case r.done[cell]:
		return r.exprs[cell], nil
	case r.err != nil:
	case q.matrix == nil && q.Cols > 0 && q.mirror(cell) < cell:
		r.exprs[cell], r.err = s.cell(q, q.mirror(cell))
		r.done[cell] = r.err == nil
	case q.matrix == nil:
		r.exprs[cell], r.err = s.from(q.Cells[cell])
		r.done[cell] = r.err == nil
	default:
		r.err = s.solve(q, r)
	}
	return r.exprs[cell], r.err
}

func (s *closedSet) solve(q *Quantity, r *closedResult) error {
	cells, err := s.fromAll(q.matrix)
	if err != nil {
		return err
	}
	right, err := s.fromAll(q.Cells)
	if err != nil {
		return err
	}
	n := len(right)
	rows := make([][]algebra.Expr, n)
	for i := range rows {
		rows[i] = cells[i*n : (i+1)*n]
	}
	x, err := s.field.Solve(rows, right)
	for i := range x {
		r.exprs[i], r.done[i] = x[i], err == nil
	}
	return err
}

// mirror returns the cell across the diagonal if it has the very same formula, or else cell.
func (q *Quantity) mirror(cell int) int {
	if across := cell%q.Cols*q.Cols + cell/q.Cols; q.Rows == q.Cols && q.Cells[across] == q.Cells[cell] {
		return across
	}
	return cell
}

// whole works out every cell of q.
func (s *closedSet) whole(q *Quantity) (*closedResult, error) {
	r := s.result(q)
	if r.nodes != nil {
		return r, nil
	}
	nodes := make([]*algebra.Node, len(q.Cells))
	for i := range nodes {
		e, err := s.cell(q, i)
		if err != nil {
			return nil, err
		}
		if q.Cols > 0 && q.matrix == nil && q.mirror(i) < i {
			nodes[i] = nodes[q.mirror(i)]
		} else {
			nodes[i] = e.Node()
		}
	}
	r.nodes = nodes
	return r, nil
}

// Exact returns the closed form of each cell of q, over the parameters. There is none where
// it outgrows the size budget, or the graph is Numeric.
func (v *Values) Exact(q *Quantity) (cells []*algebra.Node, ok bool) {
	err := v.exactly(func(s *closedSet) error {
		r, err := s.whole(q)
		if err == nil {
			cells = r.nodes
		}
		return err
	})
	return cells, err == nil
}

// Simplify returns the closed form of a formula of parameters and quantities.
func (v *Values) Simplify(formula *algebra.Node) (closed *algebra.Node, ok bool) {
	key := formula.String()
	err := v.exactly(func(s *closedSet) error {
		if s.simplified[key] == nil {
			e, err := s.from(formula)
			if err != nil {
				return err
			}
			s.simplified[key] = e.Node()
		}
		closed = s.simplified[key]
		return nil
	})
	return closed, err == nil
}

func hasNoValue(p model.Param) bool { return p.Unknown }

func (v *Values) unclosed(q *Quantity) bool {
	_, closed := v.Exact(q)
	return !closed
}

// Known reports whether q has a numeric value, which it lacks if it depends on a symbol with none.
func (v *Values) Known(q *Quantity) bool {
	params := v.Params()
	if !slices.ContainsFunc(params, hasNoValue) {
		return true
	}
	formulas, closed := v.Exact(q)
	if !closed && q.matrix == nil && v.symbolsCancel(q) { // as in the place of a peak, or in a mode shape
		return true
	}
	if !closed {
		formulas = v.grounds(q, map[*Quantity]bool{})
	}
	known := true
	for _, f := range formulas {
		f.EachSymbol(func(name string) {
			if i, ok := v.Graph.params[name]; ok && params[i].Unknown {
				known = false
			}
		})
	}
	return known
}

// grounds returns the formulas that q rests on, down to those that have a closed form, in which a symbol
// may have cancelled.
func (v *Values) grounds(q *Quantity, seen map[*Quantity]bool) []*algebra.Node {
	if seen[q] {
		return nil
	}
	seen[q] = true
	if cells, closed := v.Exact(q); closed {
		return cells
	}
	formulas := slices.Concat(q.Cells, q.matrix)
	for _, used := range q.uses {
		formulas = append(formulas, v.grounds(used, seen)...)
	}
	return formulas
}
