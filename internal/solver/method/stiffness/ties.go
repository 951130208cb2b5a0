package stiffness

import (
	"math"
	"slices"
	"strconv"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/model"
	"github.com/gusset/gusset/internal/quantity"
	"github.com/gusset/gusset/internal/render/notation"
	"github.com/gusset/gusset/internal/solver/member"
	"github.com/gusset/gusset/internal/solver/steps"
	"github.com/gusset/gusset/solver/units"
)

// A member that does not deform has no stiffness in that way. It has a tie instead: an equation C·U = e
// between the displacements. An inextensible member keeps its length, and a rigid beam also keeps each
// end that is not hinged in line with its chord. The ties give the later unknowns from the earlier ones,
// which leaves a smaller system. Each tie has a force λ, the axial force or the end moment, which
// adds Cᵀ·λ to K·U; the rows of the unknowns that were tied then give λ.
//
// A tie that follows from the others adds no equation, and its force is taken as zero. The second solver
// knows which results rest on that choice, and those are never given.

// tie is one such equation.
type tie struct {
	member  *element
	weights map[slot]*node // of the member's local displacements
	rest    *node
	end     int   // whose rotation it holds, or -1 for the length
	force   *node // nil until it is solved, and where it follows from the others
}

// ties is all those of a structure.
type ties struct {
	solved []*tie    // those that give an unknown
	given  []unknown // the one that each gives
	shares []*steps.Quantity
	open   bool // some tie follows from the others
}

// on returns the weight of a displacement in global axes.
func (t *tie) on(d *dof) (weight *node) {
	for _, row := range t.member.rows {
		for _, at := range t.member.local {
			if row.dof == d {
				weight = add(weight, mul(t.weights[at], t.member.turn(at, row)))
			}
		}
	}
	return weight
}

// along returns the weight of an unknown that is not yet tied to any other.
func (t *tie) along(u unknown) (weight *node) {
	for _, d := range u.dofs {
		weight = add(weight, mul(t.on(d), d.share))
	}
	return weight
}

func (s *solution) tiesOf(e *element) (ties []*tie) {
	if e.Inextensible {
		weights := map[slot]*node{{end: 0, direction: alongX}: signed(-1), {end: 1, direction: alongX}: num(1)}
		ties = append(ties, &tie{member: e, weights: weights, rest: member.FreeExtension(s.m, e.index, e.length), end: -1})
	}
	for end, hinged := range e.Hinges {
		if e.Rigid && e.Type == model.Bending && !hinged { // φ - (v₂ - v₁)/L = 0
			chord := div(num(1), e.length)
			weights := map[slot]*node{{end: end, direction: aboutZ}: num(1), {end: 0, direction: alongY}: chord, {end: 1, direction: alongY}: neg(chord)}
			ties = append(ties, &tie{member: e, weights: weights, end: end})
		}
	}
	return ties
}

// pivots eliminates a matrix from its last column to its first. It returns, for each column, the row
// that is solved for it, or -1.
func pivots(v *steps.Values, matrix [][]*node, columns int) []int {
	rows, scales := make([][]float64, len(matrix)), make([]float64, len(matrix))
	for i, formulas := range matrix {
		for _, formula := range formulas {
			x := v.Eval(formula)
			rows[i], scales[i] = append(rows[i], x), max(scales[i], math.Abs(x))
		}
	}
	solvedBy := slices.Repeat([]int{-1}, columns)
	for column := columns - 1; column >= 0; column-- {
		for i, row := range rows {
			switch pivot := solvedBy[column]; {
			case math.Abs(row[column]) <= 1e-9*scales[i] || slices.Contains(solvedBy, i):
			case pivot < 0:
				solvedBy[column] = i
			default:
				times := row[column] / rows[pivot][column]
				for j := range row {
					row[j] -= times * rows[pivot][j]
				}
			}
		}
	}
	return solvedBy
}

// tieUnknowns takes out of the unknowns those that the ties give.
func (s *solution) tieUnknowns() {
	var all []*tie
	var matrix [][]*node
	for _, e := range s.members {
		e.ties = s.tiesOf(e)
		for _, t := range e.ties {
			row := make([]*node, len(s.unknowns))
			for j, u := range s.unknowns {
				row[j] = t.along(u)
			}
			all, matrix = append(all, t), append(matrix, row)
		}
	}
	if all == nil {
		return
	}
	var solvedBy []int
	columns := len(s.unknowns)
	s.g.Decide(func(v *steps.Values) bool {
		if solvedBy == nil { // this is the variant that the graph is built on
			solvedBy = pivots(v, matrix, columns)
		}
		return slices.Equal(solvedBy, pivots(v, matrix, columns))
	})
	var left []unknown
	for j, u := range s.unknowns {
		if solvedBy[j] >= 0 {
			s.ties.solved, s.ties.given = append(s.ties.solved, all[solvedBy[j]]), append(s.ties.given, u)
		} else {
			left = append(left, u)
		}
	}
	s.unknowns, s.ties.open = left, len(s.ties.solved) < len(all)
	if s.ties.solved != nil {
		s.solveTies()
	}
}

// solveTies finds how the tied unknowns move with each that is left, and with the settlements.
func (s *solution) solveTies() {
	var square []*node
	for _, t := range s.ties.solved {
		for _, u := range s.ties.given {
			square = append(square, add(t.along(u)))
		}
	}
	// solve returns the tied unknowns per unit of some cause, with nil for those that stay.
	solve := func(name string, per units.Dim, right func(*tie) *node) []*node {
		q, cells, moves := steps.Quantity{Name: "ties." + name, Hidden: true}, []*node{}, make([]*node, len(s.ties.given))
		for i, t := range s.ties.solved {
			cells, q.Dims = append(cells, add(right(t))), append(q.Dims, s.ties.given[i].name.Dim.Div(per))
			q.Labels = append(q.Labels, notation.F(`\lambda_{%d}`, i+1))
		}
		if !slices.ContainsFunc(cells, func(c *node) bool { return !c.IsZero() }) {
			return moves
		}
		solved := s.g.Solve(q, square, cells)
		s.ties.shares = append(s.ties.shares, solved)
		for i := range moves {
			if !s.alwaysZero(solved.At(i)) {
				moves[i] = solved.At(i)
			}
		}
		return moves
	}
	offsets := solve("start", units.Dim{}, func(t *tie) *node {
		rest := t.rest
		for _, d := range s.dofs {
			rest = sub(rest, mul(t.on(d), d.imposed))
		}
		return rest
	})
	for i, given := range s.ties.given {
		for _, d := range given.dofs {
			d.tied, d.offset = true, mul(offsets[i], d.share)
			d.still = d.start().IsZero()
		}
	}
	for j := range s.unknowns {
		u := &s.unknowns[j]
		moves := solve(strconv.Itoa(j), u.name.Dim, func(t *tie) *node { return neg(t.along(*u)) })
		for _, d := range u.dofs {
			d.unknown = j
		}
		u.ties = map[*dof]*node{}
		for i, move := range moves {
			for _, d := range s.ties.given[i].dofs {
				if move != nil {
					u.dofs, u.ties[d], d.still = append(u.dofs, d), move, false
				}
			}
		}
	}
}

// alwaysZero decides whether a formula is zero both here and at values close by, so that no closed
// form loses a term to a coincidence.
func (s *solution) alwaysZero(formula *node) bool {
	return s.g.Decide(func(v *steps.Values) bool {
		var nearby []float64
		for i, p := range v.Params() {
			nearby = append(nearby, p.Value*(1+1e-3*math.Sin(float64(i+1))))
		}
		return v.Eval(formula) == 0 && !(math.Abs(v.At(nearby).Eval(formula)) > 0)
	})
}

// addTieForces finds the force of each tie, from the equilibrium along the unknown that it gave.
func (s *solution) addTieForces() {
	if s.ties.solved == nil {
		return
	}
	q := steps.Quantity{Name: "ties.forces", Symbol: `\{\lambda\}`, Measure: quantity.Force, Hidden: true}
	var square, right []*node
	for i, u := range s.ties.given {
		var load *node
		for _, d := range u.dofs {
			load = sub(load, mul(d.share, add(s.unbalanced(d, s.loadAt(d)), mul(d.spring, sub(d.motion(), d.foot)))))
		}
		for _, t := range s.ties.solved {
			square = append(square, add(t.along(u)))
		}
		t := s.ties.solved[i]
		dim, label := units.Force, notation.F(`\lambda_{%s}`, notation.ID(t.member.ID))
		if t.end >= 0 {
			dim, label = units.Moment, notation.F(`\lambda_{%s,%s}`, notation.ID(t.member.ID), notation.ID(s.joints[t.member.Nodes[t.end]].id))
		}
		right, q.Dims, q.Labels = append(right, add(load)), append(q.Dims, dim), append(q.Labels, label)
	}
	forces := s.g.Solve(q, square, right)
	for i, t := range s.ties.solved {
		t.force = forces.At(i)
	}
	s.step("tie_forces", 1+float64(len(right))/4, list(forces), func(v *steps.Values) []steps.Item {
		var results []lang.Math
		for i, label := range forces.Labels {
			results = append(results, notation.Chain(label, v.AmountOf(forces.At(i), forces.Dim(i))))
		}
		items := []steps.Item{steps.Say("stiffness.tie_rule"), steps.Row(results...)}
		if s.ties.open {
			items = append(items, steps.Say("stiffness.tie_open"))
		}
		return items
	})
}

// forceOn returns what the ties ask of a node: a row of Cᵀ·λ.
func (all ties) forceOn(d *dof) (sum *node) {
	for _, t := range all.solved {
		sum = add(sum, mul(t.on(d), t.force))
	}
	return sum
}

// tieForce returns the part of an end force that the member's ties carry.
func (e *element) tieForce(at slot) (sum *node) {
	for _, t := range e.ties {
		sum = add(sum, mul(t.weights[at], t.force))
	}
	return add(sum)
}

// explainTies gives each tied displacement from the unknowns that are left.
func (s *solution) explainTies(v *steps.Values) []steps.Item {
	var equations []lang.Math
	for _, d := range s.dofs {
		if !d.tied {
			continue
		}
		var sum lang.Math
		term := func(factor *node, dim units.Dim, symbol lang.Math) {
			x := v.Eval(factor)
			switch {
			case x == 0:
				return
			case x < 0:
				sum, factor = sum+" - ", neg(factor)
			case sum != "":
				sum += " + "
			}
			if written := v.Number(factor, dim); symbol == "" {
				sum += v.AmountOf(factor, dim)
			} else if written != "1" {
				sum += notation.F(`\left(%s\right)`, written)
			}
			sum += symbol
		}
		for _, u := range s.unknowns {
			term(u.share(d), motionDim(d.direction).Div(u.name.Dim), steps.For(u.name).Symbol)
		}
		term(d.start(), motionDim(d.direction), "")
		if sum == "" {
			sum = "0"
		}
		equations = append(equations, d.label+" = "+sum)
	}
	if equations == nil {
		return nil
	}
	return []steps.Item{steps.Say("stiffness.ties"), steps.Row(equations...)}
}
