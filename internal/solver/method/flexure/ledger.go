package flexure

import (
	"slices"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/method/frame"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/algebra"
	"github.com/gusset/gusset/solver/units"
)

// strain is a way in which a member deforms.
type strain int

const (
	bending strain = iota
	stretching
)

func (k strain) law(f member.Forces) member.Law { return [...]member.Law{f.M, f.N}[k] }

func (k strain) rigidity(e model.Element) *node {
	return [...]*node{e.BendingRigidity(), e.AxialRigidity()}[k]
}

// column is a state as a ledger writes it.
type column struct {
	*frame.State
	symbols [2]lang.Math // of its moment and its axial force
}

// ledger sets some states side by side, stretch by stretch, to integrate their products.
type ledger struct {
	*Solver
	columns []column
	rows    [2][]*row // by strain
	pairs   []pair    // the products that have been taken
	axial   bool      // some have a term in the axial forces
}

// pair is the indexes of a state that strains the structure, and of one that works through it.
type pair struct{ causing, virtual int }

// row is a stretch of a member that deforms.
type row struct {
	element   int
	from, to  *node
	uniform   bool          // it is a whole bar under one force, whose term needs no integral and no table
	backward  bool          // x is written from the last node, as on the side of a free end
	polys     []member.Poly // by column
	integrals map[pair]*node
}

func (s *Solver) newLedger(columns ...column) *ledger {
	l := &ledger{Solver: s, columns: columns}
	for i, e := range s.Model.Elements {
		for _, k := range []strain{bending, stretching} {
			if k.rigidity(e) == nil || k == stretching && s.Bends(i) && !s.Plane() {
				continue
			}
			grid := member.Law{{From: zero, To: s.Axis(i).Length, Poly: member.Poly{one}}}
			for _, c := range columns {
				grid = grid.Times(s.Graph, k.merged(c.Laws(i)).Map(func(member.Poly) member.Poly { return member.Poly{one} }))
			}
			rows := make([]*row, len(grid))
			for at, stretch := range grid {
				rows[at] = &row{element: i, from: stretch.From, to: stretch.To, backward: k == bending && columns[0].FreeSide(i) == 1, integrals: map[pair]*node{}}
			}
			for _, c := range columns {
				for at, stretch := range grid.Times(s.Graph, k.merged(c.Laws(i))) {
					rows[at].polys = append(rows[at].polys, stretch.Poly)
				}
			}
			rows[0].uniform = !s.Bends(i) && member.LoadsOn(s.Graph, s.Model, i, s.Axis(i)).Axial().Empty()
			if rows[0].backward {
				slices.Reverse(rows)
			}
			l.rows[k] = append(l.rows[k], rows...)
		}
	}
	return l
}

// merged returns a law with no more stretches than its own loads make.
func (k strain) merged(f member.Forces) (law member.Law) {
	for _, stretch := range k.law(f) {
		if last := len(law) - 1; last >= 0 && law[last].Poly.At(two).String() == stretch.Poly.At(two).String() {
			law[last].To = stretch.To
		} else {
			law = append(law, stretch)
		}
	}
	return law
}

func (l *ledger) dim(k strain, column int) units.Dim { return l.columns[column].Dim(k == bending) }

func (l *ledger) integralDim(k strain, p pair) units.Dim {
	return l.dim(k, p.causing).Mul(l.dim(k, p.virtual)).Mul(units.Length)
}

// sum is the work of one state through the strains of another, by its kinds of term.
type sum struct {
	elastic  [2][]*node // by strain
	springs  []*node
	imposed  []*node
	settling []*node
	sameEI   []*node // the terms of bending, for whoever overlooks that the members differ
	rules    []lang.Math
	areas    []area
}

// area is that of a virtual moment diagram, over a member that a gradient curves.
type area struct {
	symbol lang.Math
	value  *node
	dim    units.Dim
}

// remarks says what the symbols of the rule stand for, and gives the areas.
func (s sum) remarks(v *steps.Values) (items []steps.Item) {
	var areas []lang.Math
	for _, a := range s.areas {
		areas = append(areas, a.symbol+" = "+v.Number(a.value, a.dim))
	}
	if areas != nil {
		items = append(items, steps.Row(areas...))
	}
	if s.settling != nil {
		items = append(items, steps.Say("flexure.settles"))
	}
	return items
}

func (s sum) total() *node {
	return add(slices.Concat(s.elastic[bending], s.elastic[stretching], s.springs, s.imposed, s.settling)...)
}

// slips returns the mistakes that are made in adding the terms up.
func (s sum) slips() (slips []steps.Slip) {
	slip := func(mistake string, applies bool, change func(*sum)) {
		if wrong := s; applies {
			change(&wrong)
			slips = append(slips, steps.Slipped(mistake, wrong.total()))
		}
	}
	bends := s.elastic[bending] != nil
	slip("rigidity", len(s.elastic[bending]) > 1, func(s *sum) { s.elastic[bending] = s.sameEI })
	slip("bending-only", bends && len(s.elastic[stretching])+len(s.springs) > 0, func(s *sum) { s.elastic[stretching], s.springs = nil, nil })
	slip("imposed-sign", len(s.imposed)+len(s.settling) > 0, func(s *sum) {
		s.imposed, s.settling = frame.Opposite(s.imposed), frame.Opposite(s.settling)
	})
	return slips
}

// elasticWork returns the work of a pair through the strains that forces cause.
func (l *ledger) elasticWork(p pair) (total sum) {
	l.pairs = append(l.pairs, p)
	dx := notation.F(`\,\mathrm{d}%s`, notation.Formula(l.Graph.Abscissa()))
	for k, rows := range l.rows {
		k := strain(k)
		var rigidities []*node
		var groups [][]*node
		integrates := false
		for _, r := range rows {
			a, b := r.polys[p.causing], r.polys[p.virtual]
			integral := a.Times(b).Integral(r.from, r.to)
			if a.Degree() < 0 || b.Degree() < 0 {
				continue
			}
			// By mistake, the area of one diagram is multiplied by the ordinate of the other at mid-length.
			middle := steps.Slipped("ordinate", mul(a.Integral(r.from, r.to), b.At(div(add(r.from, r.to), two))))
			var term *node
			if force := l.Index(frame.Tension, frame.End{Element: r.element}); r.uniform {
				term = times(l.columns[p.causing].Value(force), l.columns[p.virtual].Value(force), l.Amount(units.Length, r.to))
			} else {
				term = l.Amount(l.integralDim(k, p), integral, middle)
				r.integrals[p], integrates = term, true
			}
			rigidity := k.rigidity(l.Model.Elements[r.element])
			at := slices.IndexFunc(rigidities, func(other *node) bool { return l.Same(other, rigidity) })
			if at < 0 {
				at, rigidities, groups = len(groups), append(rigidities, rigidity), append(groups, nil)
			}
			groups[at] = append(groups[at], term)
		}
		for i, group := range groups {
			total.elastic[k] = append(total.elastic[k], div(add(group...), rigidities[i]))
			if k == bending {
				total.sameEI = append(total.sameEI, div(add(group...), rigidities[0]))
			}
		}
		l.axial = l.axial || k == stretching && groups != nil
		if groups != nil && !integrates {
			total.rules = append(total.rules, notation.F(`\sum \frac{%s\,L}{EA}`, l.product(k, p)))
		} else if groups != nil {
			total.rules = append(total.rules, notation.F(`\sum \int \frac{%s}{%s}%s`, l.product(k, p), [...]lang.Math{"EI", "EA"}[k], dx))
		}
	}
	for i, force := range l.Forces {
		stiffness := force.Stiffness
		if e := l.Model.Elements[force.Element]; force.Role == frame.Tension && e.Type == model.Spring {
			stiffness = e.K
		}
		if term := times(l.columns[p.causing].Value(i), l.columns[p.virtual].Value(i), one); stiffness != nil && !term.IsZero() {
			total.springs = append(total.springs, div(term, stiffness))
		}
	}
	return total
}

// times returns a·b·length, with a square where a and b are one force.
func times(a, b, length *node) *node {
	if a == b {
		return mul(algebra.Pow(a, 2), length)
	}
	return mul(a, b, length)
}

// work is elasticWork with what is imposed on the real structure: temperature, misfit and settlement.
func (l *ledger) work(p pair) sum {
	total, virtual := l.elasticWork(p), l.columns[p.virtual]
	dx := notation.F(`\,\mathrm{d}%s`, notation.Formula(l.Graph.Abscissa()))
	lengthened := false
	for i := range l.Model.Elements {
		length := l.Axis(i).Length
		if l.curvatures[i] != nil && !l.Graph.IsZero(virtual.Laws(i).M.Integral()) {
			a := area{notation.F(`\int_{%s} %s%s`, notation.ID(l.Model.Elements[i].ID), virtual.symbols[bending], dx), virtual.Laws(i).M.Integral(), virtual.Dim(true).Mul(units.Length)}
			total.areas, total.imposed = append(total.areas, a), append(total.imposed, mul(l.curvatures[i], l.Amount(a.dim, a.value)))
		}
		if l.growths[i] != nil && (l.Plane() || !l.Bends(i)) {
			mean := virtual.Laws(i).N[0].Poly.Coefficient(0)
			if l.Bends(i) {
				mean = div(virtual.Laws(i).N.Integral(), length)
			}
			lengthened, total.imposed = true, append(total.imposed, mul(l.Amount(virtual.Dim(false), mean), l.growths[i]))
		}
	}
	if total.areas != nil {
		total.rules = append(total.rules, notation.F(`\sum \kappa \int %s%s`, virtual.symbols[bending], dx))
	}
	if lengthened {
		l.axial = true
		total.rules = append(total.rules, notation.F(`\sum %s\,\Delta L`, virtual.symbols[stretching]))
	}
	for i, force := range l.Forces {
		if term := virtual.Value(i); force.Role == frame.Restraint && !term.IsZero() && !l.Vanishes(force.Settlement) {
			total.settling = append(total.settling, neg(mul(term, l.Amount(map[bool]units.Dim{false: units.Length}[force.Turns()], force.Settlement))))
		}
	}
	return total
}

// rule writes the sum as a textbook does. Springs are few, and each has its own term.
func (s sum) rule(v *steps.Values) lang.Math {
	terms := slices.Clone(s.rules)
	for _, term := range s.springs {
		terms = append(terms, frame.Rule(v, term))
	}
	if s.settling != nil {
		terms = append(terms, `-\sum r\,s`)
	}
	return frame.Sum(terms...)
}

// product writes that of the moments of a pair, or of its axial forces.
func (l *ledger) product(k strain, p pair) lang.Math {
	a, b := l.columns[p.causing].symbols[k], l.columns[p.virtual].symbols[k]
	if p.causing == p.virtual {
		return "{" + a + "}^{2}"
	}
	return a + `\,` + b
}

// tables writes the laws of every column, then the integrals of their products. A row that adds
// nothing is left out. If the two do not fit side by side, each has its table.
// A single row is written as equations.
func (l *ledger) tables(v *steps.Values) (items []steps.Item) {
	const widest = 5
	x := notation.Formula(l.Graph.Abscissa())
	for k, rows := range l.rows {
		k := strain(k)
		rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool {
			return !slices.ContainsFunc(l.pairs, func(p pair) bool { return v.Number(r.integrals[p], l.integralDim(k, p)) != "0" })
		})
		if len(rows) == 0 {
			continue
		}
		laws, integrals := l.frameOfTable(v, rows), steps.Table{Rows: make([][]any, len(rows))}
		if len(l.columns)+len(l.pairs) > widest {
			integrals = l.frameOfTable(v, rows)
		}
		for c, col := range l.columns {
			laws.Head = append(laws.Head, col.symbols[k])
			for i, r := range rows {
				laws.Rows[i] = append(laws.Rows[i], l.law(v, k, r, c))
			}
		}
		for _, p := range l.pairs {
			integrals.Head = append(integrals.Head, notation.F(`\int %s\,\mathrm{d}%s`, l.product(k, p), x))
			for i, r := range rows {
				integrals.Rows[i] = append(integrals.Rows[i], v.Number(r.integrals[p], l.integralDim(k, p)))
			}
		}
		if len(l.columns)+len(l.pairs) > widest {
			items = append(items, laws, integrals)
			continue
		}
		laws.Head = append(laws.Head, integrals.Head...)
		for i := range rows {
			laws.Rows[i] = append(laws.Rows[i], integrals.Rows[i]...)
		}
		if len(rows) > 1 {
			items = append(items, laws)
			continue
		}
		var equations []lang.Math
		for i, cell := range laws.Rows[0][2:] {
			equations = append(equations, notation.Chain(laws.Head[i+2].(lang.Math), cell.(lang.Math)))
		}
		items = append(items, steps.Say("flexure.one_row", laws.Rows[0][0], x, laws.Rows[0][1]), steps.Row(equations...))
	}
	return append(l.legend(v, items != nil), items...)
}

// legend says how the tables are to be read, if there are any, and which letters are axial forces.
func (l *ledger) legend(v *steps.Values, tabled bool) []steps.Item {
	var legend lang.Msg
	if tabled {
		legend = lang.M("flexure.legend", notation.Formula(l.Graph.Abscissa()))
	}
	if tabled && !v.InSymbols() {
		legend = lang.M("flexure.in_units", legend, v.Units().Force, v.Units().Length)
	}
	if l.axial && len(l.columns) > 1 {
		var symbols lang.List
		for _, c := range l.columns {
			symbols = append(symbols, c.symbols[stretching])
		}
		axial := lang.M("flexure.axial", symbols)
		if !tabled {
			return []steps.Item{steps.Text{Msg: axial}}
		}
		legend = lang.M("flexure.both", legend, axial)
	}
	if !tabled {
		return nil
	}
	return []steps.Item{steps.Text{Msg: legend}}
}

// frameOfTable returns the first columns of a table: each row's member and stretch.
func (l *ledger) frameOfTable(v *steps.Values, rows []*row) steps.Table {
	t := steps.Table{Head: []any{lang.M("flexure.member"), notation.Formula(l.Graph.Abscissa())}}
	for _, r := range rows {
		first, last := l.Model.Elements[r.element].Ends()
		from, to := r.from, r.to
		if length := l.Axis(r.element).Length; r.backward {
			first, last, from, to = last, first, sub(length, to), sub(length, from)
		}
		t.Rows = append(t.Rows, []any{
			notation.F(`%s\to %s`, l.NodeID(first), l.NodeID(last)),
			lang.M("flexure.range", v.Number(from, units.Length), v.Number(to, units.Length)),
		})
	}
	return t
}

// law writes that of a column on a row.
func (l *ledger) law(v *steps.Values, k strain, r *row, column int) lang.Math {
	p := r.polys[column]
	if r.backward {
		p = p.Of(member.Poly{l.Axis(r.element).Length, neg(one)})
	}
	return v.Polynomial(p, l.dim(k, column))
}

// line writes a sum by its rule, then by its terms.
func line(v *steps.Values, q *steps.Quantity, rule lang.Math) lang.Math {
	l := steps.LineOf(q)
	l.Formula, l.Rule = frame.Present(v, l.Formula), rule
	if v.InSymbols() && l.Formula.Op == algebra.OpAdd {
		l.Rule = notation.Chain(rule, frame.Total(v, l.Dim, l.Formula.Args...))
	}
	return v.Write(l)
}
